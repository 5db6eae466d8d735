"""`hatroom rooms`: the stored games."""

from pathlib import Path

import click

from hatroom_cli.flags import data_flag
from hatroom_cli.printing import confirm, echo, echo_table, someone_types
from hatroom_cli.program import refusing
from hatroom_words import phrase, tr, trc


@click.command("rooms")
@data_flag
@click.option("--delete", metavar="ROOM", help="Erase this game, names and all.")
@click.option("--host-link", metavar="ROOM", help="Print a link that makes its opener the host, once.")
@click.option("--yes", is_flag=True, help="Delete without asking.")
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
def command(data: Path | None, delete: str | None, host_link: str | None, yes: bool, as_json: bool) -> None:
    """List past games, delete one, or make a link for its host."""
    import json
    from dataclasses import asdict
    from datetime import datetime

    from hatroom_server import ServerError, default_data_folder, delete_room, stored_rooms
    from hatroom_server.storage import teachers
    from hatroom_server.storage.games import stored_room

    data = data or default_data_folder()
    if delete is not None and host_link is not None:
        raise click.UsageError(tr("Give --delete or --host-link, not both."))
    with refusing(ServerError):
        if host_link is not None:
            link = teachers.host_link(data, host_link)
            return echo(json.dumps({"link": link}) if as_json else link)
        if delete is not None:
            room = stored_room(data, delete)
            if not yes and someone_types():
                from hatroom_client.host.room_choice import game_size

                confirm(tr("Erase {code} ({size})?", code=room.code, size=game_size(room)))
            delete_room(data, room.code)
            _erase_log(data, room.code)
            return echo(tr("Deleted {code}.", code=room.code))
        rooms = stored_rooms(data)
    if as_json:
        return echo(json.dumps([asdict(room) for room in rooms], default=datetime.isoformat))
    if not rooms:
        return echo(tr("No games are stored in {folder}.", folder=data))
    rows = [(tr("Room"), tr("Last played"), tr("Players"), tr("Rounds"), tr("State"))]
    for room in rooms:
        state = trc("a game", "finished") if room.finished else trc("a game", "open")
        if room.rehearsal:
            state = tr("{state} (rehearsal)", state=state)
        played = f"{room.updated.astimezone():%Y-%m-%d %H:%M}"
        rows.append((room.code, played, str(room.players), str(room.rounds), state))
    echo_table(rows, "<<>>")


def _erase_log(data: Path, code: str) -> None:
    from hatroom_server.storage.host_log import erase_log

    try:
        erase_log(data)
    except OSError as error:
        left = phrase(
            "Deleted {code}, but cannot erase {file} ({why}), which may quote a name; remove it yourself."
        )
        raise click.ClickException(tr(left, code=code, file=error.filename, why=error.strerror)) from None
