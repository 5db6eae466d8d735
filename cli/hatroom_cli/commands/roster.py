"""`hatroom roster`: shows how a class list is read."""

from pathlib import Path

import click

from hatroom_cli.printing import echo
from hatroom_cli.program import refusing
from hatroom_words import tr


@click.command("roster")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--json", "as_json", is_flag=True, help="Print the names and teams as JSON.")
@click.option("--encoding", metavar="NAME", help="The encoding of an old text file, such as cp1251.")
@click.option(
    "--name-column",
    metavar="COLUMN",
    help="The column of names: its heading or its number, or two joined as 3+2, the given name first.",
)
def command(file: Path, as_json: bool, encoding: str | None, name_column: str | None) -> None:
    """Show how a class list is read.

    FILE has one name a line, or is a CSV, TSV, xlsx, xls or ods file such as a course system exports.
    If the reading is in doubt, the columns to choose from are shown and the exit status is 1.
    """
    import json

    from hatroom_server.errors import RosterError
    from hatroom_server.roster.reading import read_class_list

    with refusing(RosterError):
        class_list = read_class_list(file, encoding, name_column=name_column)
    if not as_json:
        echo("\n".join(class_list.preview()))
    else:
        if not class_list.doubt:  # a program would take a guess for the class
            echo(json.dumps([entry.model_dump() for entry in class_list.entries]))
        echo("".join(f"{note}\n" for note in class_list.notes), err=True, nl=False)
    if class_list.doubt:
        lines = ["", class_list.doubt, tr("Choose the names with --name-column and one of these numbers:")]
        for column in class_list.columns:
            lines.append(f"{column.number:>4}  {column.heading}: {' | '.join(column.samples)}")
        echo("\n".join(lines), err=True)
        raise SystemExit(1)
