"""`hatroom export`: a stored game's results as a file."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import data_flag
from hatroom_cli.language_choice import writing_a_file
from hatroom_cli.printing import echo
from hatroom_cli.program import refusing
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_server.exports import Format

_FORMATS: "tuple[Format, ...]" = ("csv", "xlsx", "json", "html", "students", "answers")


@click.command("export")
@click.argument("room")
@data_flag
@click.option(
    "--format",
    "chosen",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="html is the debrief as a report; students is a CSV with a mark for each student;"
    " answers is a CSV of the answers to a lesson's questions."
    "  [default: as FILE ends, or csv]",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False, allow_dash=True),
    metavar="FILE",
    help="Where to write.  [default: standard output; hatroom-ROOM.xlsx for xlsx]",
)
@click.option(
    "--roster",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Your class list or gradebook. Its ids come back with the marks, ready to import.",
)
@click.option("--name-column", metavar="COLUMN", help="The roster's names: a heading, or a number from 1.")
@click.option("--encoding", metavar="NAME", help="The roster's encoding, if it is guessed wrongly.")
def command(
    room: str,
    data: Path | None,
    chosen: "Format | None",
    output: Path | None,
    roster: Path | None,
    name_column: str | None,
    encoding: str | None,
) -> None:
    """Save a game's results, or its debrief.

    ROOM is the game's code; `hatroom rooms` lists them. The game may still be running.
    """
    from hatroom_server import ServerError, default_data_folder
    from hatroom_server.errors import RosterError
    from hatroom_server.exports import export
    from hatroom_server.exports.students import gradebook
    from hatroom_server.history import read_history
    from hatroom_server.roster.reading import list_content

    suffix = output.suffix[1:].lower() if output else None
    chosen = chosen or next((known for known in _FORMATS if known == suffix), "csv")
    if roster and chosen != "students":
        raise click.UsageError(tr("--roster is for the gradebook; add --format students."))
    if not roster and (name_column or encoding):
        raise click.UsageError(
            tr("--name-column and --encoding are for a class list; give one with --roster.")
        )
    if chosen in ("students", "answers") and suffix in ("xlsx", "xls", "ods", "json", "html"):
        raise click.UsageError(tr("This export is CSV; give it a name that ends in .csv."))
    with refusing(ServerError, RosterError):
        history = read_history(data or default_data_folder(), room)
        if chosen == "students":
            content = list_content(roster) if roster else None
            if roster and output and output.exists() and output.samefile(roster):
                raise click.UsageError(tr("That would replace your class list; write to another file."))
            marks = gradebook(history, content, str(roster), name_column, encoding=encoding)
            file, unmatched = marks.file, marks.unmatched
        else:
            with writing_a_file():
                file, unmatched = export(history, chosen), ()
        if output == Path("-") or (output is None and chosen != "xlsx"):
            click.echo(file.content, nl=False)
        else:
            echo(tr("Wrote {file}.", file=file.save(output or Path())), err=True)
    for sentence in unmatched:
        echo(sentence, err=True)
