"""`hatroom league`: every room on a broker, against its bots."""

from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import broker_flags
from hatroom_cli.program import refusing
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_server import Broker


@click.command("league")
@broker_flags
@click.option("--plain", is_flag=True, help="Print each new table instead of filling the screen.")
@click.option("--json", "as_json", is_flag=True, help="Print each new table as a line of JSON.")
@click.option("--once", is_flag=True, help="Print the table as it stands, and exit.")
def command(broker: "Broker | None", plain: bool, as_json: bool, once: bool) -> int:
    """Show a live table of all rooms on a broker, each against its own bots.

    Rooms join it when `hatroom host` or `hatroom serve` is given the same --mqtt. Those servers also
    show it as a page, at /league.
    """
    if broker is None:
        raise click.UsageError(tr("Name the league's broker, as in --mqtt mqtt://HOST:1883."))

    from hatroom_client import ClientError
    from hatroom_client.league import show_league
    from hatroom_client.terminal.shell import run
    from hatroom_server.mqtt.following import follow

    with refusing(ClientError):
        return run(show_league(follow(broker), plain=plain, as_json=as_json, once=once))
