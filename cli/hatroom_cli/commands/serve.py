"""`hatroom serve`: many rooms, no screen."""

from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import server_flags
from hatroom_cli.printing import echo
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_server import ServerConfig


@click.command("serve")
@server_flags(bind="127.0.0.1")
def command(config: "ServerConfig") -> None:
    """Run a server for many rooms, with no screen.

    Hosts open rooms on its /host page, with the key. Without --key, one is made up and printed.
    `hatroom teachers` gives each teacher a key and a desk of their own.
    """
    from hatroom_cli.serving import serve_until_stopped
    from hatroom_server import Server

    async def greet(server: Server) -> None:
        url, page = server.urls[0], f"{server.urls[0]}/host"
        echo(tr("Serving on {url}; open a room at {page}", url=url, page=page))
        echo(tr("Games are stored in {folder}", folder=config.data))
        if config.key is None:
            echo(tr("Key: {key}", key=server.key))

    serve_until_stopped(Server(config), greet)
