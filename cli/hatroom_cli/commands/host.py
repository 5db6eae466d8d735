"""`hatroom host`: a server, one room and the host's screen."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import game_flags, port_is_fixed, server_flags
from hatroom_cli.language_choice import chosen
from hatroom_cli.program import refusing
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_protocol import SettingsChange
    from hatroom_server import ServerConfig


@click.command("host")
@click.option(
    "--lesson",
    metavar="NAME|FILE",
    help="Follow a lesson: intro, passing, programming, rainbow or a TOML file.",
)
@click.option(
    "--roster", type=click.Path(path_type=Path, readable=False), metavar="FILE", help="A class list."
)
@click.option("--encoding", metavar="NAME", help="The encoding of an old class list, such as cp1251.")
@click.option(
    "--name-column",
    metavar="COLUMN",
    help="The class list's column of names: its heading or its number, or two joined as 3+2.",
)
@click.option(
    "--resume", is_flag=False, flag_value="", metavar="[CODE]", help="Go on with the last game, or this one."
)
@click.option("--new", is_flag=True, help="Open a new room without offering an unfinished game.")
@click.option("--plain", is_flag=True, help="Plain lines instead of a full screen.")
@game_flags
@server_flags(bind="0.0.0.0")
def command(
    settings: "SettingsChange",
    config: "ServerConfig",
    lesson: str | None,
    roster: Path | None,
    encoding: str | None,
    name_column: str | None,
    resume: str | None,
    new: bool,
    plain: bool,
) -> int:
    """Host a game: shows a link, a code and a QR code for the class to join by.

    The keys are on the screen. Everything is stored as it happens, so if you close it by accident,
    the same command offers the game back.
    """
    if new and resume is not None:
        raise click.UsageError(tr("Give --resume or --new, not both."))
    if encoding and not roster:
        raise click.UsageError(tr("--encoding is for a class list; give one with --roster."))
    if name_column and not roster:
        raise click.UsageError(tr("--name-column is for a class list; give one with --roster."))

    from hatroom_cli.host_port import ServerOnAnyPort
    from hatroom_client import ClientError
    from hatroom_client.host import HostFiles, RoomFlags, ask_name_column, run_host
    from hatroom_server import LessonError, RosterError, Server, load_lesson, stored_rooms
    from hatroom_server.lessons import built_in_lessons
    from hatroom_server.roster.reading import read_class_list

    files = HostFiles(
        folder=config.data,
        rooms=lambda: stored_rooms(config.data),
        lesson=load_lesson,
        class_list=lambda path, column: read_class_list(path, encoding, name_column=column),
        ready_lessons=built_in_lessons,
    )
    with refusing(ClientError, LessonError, RosterError):
        read = None if roster is None else files.class_list(roster, name_column)
        if roster and read and read.doubt:
            read = files.class_list(roster, ask_name_column(read))
        flags = RoomFlags(
            settings,
            lesson=None if lesson is None else files.lesson(lesson),
            roster=read.entries if read else (),
            roster_notes=tuple(read.notes) if read else (),
            resume=resume,
            new=new,
        )
        server = Server(config) if port_is_fixed(config) else ServerOnAnyPort(config, flags)
        return run_host(server, files, flags, plain=plain, page_language=chosen().flag)
