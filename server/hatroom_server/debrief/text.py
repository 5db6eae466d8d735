"""A slide as a whole, its picture as plain text for a terminal, and the wording that slides share."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from textwrap import wrap

from rich.cells import cell_len, set_cell_size

from hatroom_protocol.board import Slide
from hatroom_server.debrief.lettering import broken_at, closed
from hatroom_server.debrief.svg import Picture
from hatroom_words import ENGLISH, language, line_breaks, percent, tr

COLUMNS = 76
ROWS = 10
"""Of a table: with the slide's words it then fits a terminal of 24 lines."""
_SHORTEST_NAME = 8
_LONGEST_DENOMINATOR = 1_024


def make_slide(
    key: str, title: str, paragraphs: Iterable[str], picture: Picture, alt: str, lines: Iterable[str]
) -> Slide:
    return Slide(
        key=key,
        title=title,
        paragraphs=tuple(filter(None, paragraphs)),
        svg=picture.svg(alt),
        alt=alt,
        lines=fitted(lines),
    )


def fitted(lines: Iterable[str]) -> tuple[str, ...]:
    return tuple(cell(part, COLUMNS).rstrip() for line in lines for part in _within_a_line(line))


def _within_a_line(line: str) -> list[str]:
    """The English was written to fit, so only a long name is cut. A longer translation takes another line."""
    line = line.rstrip(" ")
    return [line] if language() is ENGLISH or cell_len(line) <= COLUMNS else folded(line)


def cell(text: str, width: int) -> str:
    """Padded, or cut short with an ellipsis, to exactly this many columns."""
    if cell_len(text) <= width:
        return set_cell_size(text, width)
    return closed(set_cell_size(text, width - 1) + "…")


def table(rows: Sequence[Sequence[str]], widths: Sequence[int], gap: str = " ") -> list[str]:
    """A negative width aligns its column right. A column grows to hold its widest text.

    Where long headings would push figures off the line, blank space goes, and then the ends of the names.
    """
    padded = list(zip(*rows, strict=True))
    given = [max(abs(least), *map(cell_len, column)) for column, least in zip(padded, widths, strict=True)]
    texts = [[text.rstrip(" ") for text in column] for column in padded]
    needed = [max(map(cell_len, column)) for column in texts]
    for _ in range(sum(given) + len(gap) * (len(given) - 1) - COLUMNS):
        loosest = max(range(len(given)), key=lambda at: given[at] - needed[at])
        if given[loosest] > needed[loosest]:
            given[loosest] -= 1
        elif widths[0] > 0 and given[0] > _SHORTEST_NAME:
            given[0] -= 1
    columns = [
        [" " * (width - cell_len(text)) + text if least < 0 else cell(text, width) for text in column]
        for column, least, width in zip(texts, widths, given, strict=True)
    ]
    return [gap.join(row) for row in zip(*columns, strict=True)]


def bar(share: float, width: int) -> str:
    """A share too small for one block still gets a sliver."""
    return ("█" * round(share * width) or "▏" * (share > 0)).ljust(width)


def folded(text: str, indent: str = "") -> list[str]:
    if cell_len(text) == len(text) and language() is ENGLISH:  # which may also be broken after a hyphen
        return wrap(text, COLUMNS, initial_indent=indent, subsequent_indent=indent)
    return [
        indent + line for line in broken_at(text, line_breaks(text, COLUMNS - len(indent), cells=cell_len))
    ]


def exactly(chance: Fraction) -> str:
    """Such as "3/8 (37.5%)", or "about 37.5%" if the fraction is too long to take in."""
    rounded = percent(chance)
    if chance.denominator > _LONGEST_DENOMINATOR:
        return rounded if rounded.startswith(("<", ">")) else tr("about {amount}", amount=rounded)
    return f"{chance} ({rounded})" if chance.denominator > 1 else rounded
