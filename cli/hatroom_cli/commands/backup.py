"""`hatroom backup`: a copy of the data folder."""

from pathlib import Path

import click

from hatroom_cli.flags import data_flag
from hatroom_cli.printing import echo
from hatroom_cli.program import refusing
from hatroom_words import tr


@click.command("backup")
@click.argument("folder", type=click.Path(path_type=Path, readable=False))
@data_flag
def command(folder: Path, data: Path | None) -> None:
    """Copy all that is stored into a new or empty FOLDER, even while a server runs.

    To restore it, start a server with --data FOLDER.
    """
    from hatroom_server import ServerError, default_data_folder
    from hatroom_server.storage.backup import back_up

    with refusing(ServerError):
        back_up(data or default_data_folder(), folder)
    echo(tr("Backed up to {folder}", folder=folder))
