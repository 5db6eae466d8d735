"""Prints the commands' sentences and tables."""

import sys
from collections.abc import Sequence

import click

from hatroom_words import columns_held, without_marks


def echo(text: str = "", *, err: bool = False, nl: bool = True) -> None:
    """Without direction marks: few terminals obey them, and they would be copied along with a command."""
    click.echo(without_marks(text), err=err, nl=nl)


def someone_types() -> bool:
    """Python has no `sys.stdin` at all where a script or a service has closed it."""
    return bool(sys.stdin and sys.stdin.isatty())


def confirm(question: str) -> None:
    """Ends the command unless the answer is yes. click's own takes only English."""
    from hatroom_client.host.room_choice import agrees

    if not agrees(question, by_default=False):
        raise click.Abort


def table_lines(rows: Sequence[Sequence[str]], sides: str = "") -> list[str]:
    """`sides` has a < or a > for each of the first columns. The others stand to the left."""
    from rich.cells import cell_len

    widths = [max(1, *map(cell_len, column)) for column in zip(*rows, strict=True)]

    def padded(cell: str, width: int, side: str) -> str:
        gap = " " * (width - cell_len(cell))
        return gap + cell if side == ">" else cell + gap

    sides = sides.ljust(len(widths), "<")
    lines = [without_marks("  ".join(map(padded, row, widths, sides))).rstrip() for row in rows]
    return list(map(columns_held, lines)) if sys.stdout.isatty() else lines


def echo_table(rows: Sequence[Sequence[str]], sides: str) -> None:
    echo("\n".join(table_lines(rows, sides)))
