"""`hatroom teachers`: the personal keys of a shared server."""

import json
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import data_flag
from hatroom_cli.printing import confirm, echo, echo_table, someone_types
from hatroom_cli.program import refusing
from hatroom_words import phrase, tr

if TYPE_CHECKING:
    from hatroom_server.storage.teachers import TeacherKey


@click.command("teachers")
@click.argument("action", type=click.Choice(["add", "list", "new-key", "remove"]))
@click.argument("name", required=False)
@data_flag
@click.option("--yes", is_flag=True, help="Remove without asking.")
@click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
def command(action: str, name: str | None, data: Path | None, yes: bool, as_json: bool) -> None:
    """Give each teacher a personal key to their own desk. A running server obeys at once.

    \b
    add NAME      Print a new teacher's key. It is shown only this once.
    list          Name the teachers.
    new-key NAME  Replace a lost or leaked key, and keep all else.
    remove NAME   End a teacher's access, and delete their lists and lessons.
    """
    from hatroom_server import ServerError, default_data_folder
    from hatroom_server.storage import teachers

    data = data or default_data_folder()
    with refusing(ServerError):
        if action == "list":
            if name is not None:
                raise click.UsageError(tr("`list` takes no name."))
            _list(data, as_json)
        elif name is None:
            raise click.UsageError(tr("Give the teacher's name, in quotes if it has a space."))
        elif action == "remove":
            if not yes and not as_json and someone_types():
                confirm(tr("Remove {name}, with their class lists and lessons?", name=name))
            name = teachers.remove_teacher(data, name)
            words = phrase("Removed {name}. Their games stay; `hatroom rooms` lists them.")
            echo(json.dumps({"name": name}) if as_json else tr(words, name=name))
        else:
            _show_key(
                (teachers.add_teacher if action == "add" else teachers.replace_key)(data, name), as_json
            )


def _show_key(teacher: "TeacherKey", as_json: bool) -> None:
    if as_json:
        return echo(json.dumps(asdict(teacher)))
    echo(tr("The key of {name}: {key}", name=teacher.name, key=teacher.key))
    echo(tr("It signs in on the server's /host page. Pass it on now: it cannot be shown again."))


def _list(data: Path, as_json: bool) -> None:
    from hatroom_server.storage.teachers import stored_teachers

    teachers = stored_teachers(data)
    if as_json:
        return echo(json.dumps([asdict(teacher) for teacher in teachers], default=datetime.isoformat))
    if not teachers:
        return echo(tr("No teachers are stored in {folder}.", folder=data))
    rows = [(f"{it.added.astimezone():%Y-%m-%d}", str(it.games), it.name) for it in teachers]
    echo_table([(tr("Added"), tr("Games"), tr("Teacher")), *rows], "<>")
