"""`hatroom play`: practise alone, on a private server that leaves nothing behind."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import game_flags
from hatroom_cli.printing import someone_types
from hatroom_cli.program import refusing
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_protocol import SettingsChange


@click.command("play")
@game_flags
@click.option("--solved", is_flag=True, help="Skip the puzzle: your team begins with the bots' plan.")
@click.option("--seed", type=int, metavar="N", help="Repeatable hats, for a demo.")
@click.option("--plain", is_flag=True, help="Plain lines, for screen readers and pipes.")
def command(settings: "SettingsChange", solved: bool, seed: int | None, plain: bool) -> int:
    """Try the puzzle alone, with bots for teammates. Nothing is stored, and no network is needed.

    Find a plan as good as the bots', with hints on request. Piped input skips the puzzle, unless you add
    --discovery.
    """
    from tempfile import TemporaryDirectory

    from hatroom_client import ClientError, Link
    from hatroom_client.player.session import practise
    from hatroom_client.terminal.shell import run
    from hatroom_protocol import Settings
    from hatroom_server import Server, ServerConfig, ServerError

    if solved and settings.discovery:
        raise click.UsageError(tr("Give --solved or --discovery, not both."))
    # A script may name any strategy, so discovery, which hides some, is only for a person.
    puzzle = not solved and someone_types()

    async def play(folder: Path) -> None:
        async with Server(ServerConfig(data=folder, port=0, seed=seed)) as server:
            chosen = Settings(fill_with_bots=True, discovery=puzzle).changed(settings)
            # There is no class list, and no host to admit the player.
            room, host_token = await server.open_room(chosen.model_copy(update={"admission": "open"}))
            await practise(Link(server.local_url, room), host_token, plain=plain)

    try:
        scratch = TemporaryDirectory(prefix="hatroom-", ignore_cleanup_errors=True)
    except OSError:
        why = tr("Cannot make a temporary folder; free some space, or set TMPDIR.")
        raise click.ClickException(why) from None
    with refusing(ClientError, ServerError), scratch as folder:
        return run(play(Path(folder)))
