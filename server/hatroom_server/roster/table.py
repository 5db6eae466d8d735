"""Rows of people: what each column holds, and how a name is made from the columns."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from hatroom_protocol.text import clean_text
from hatroom_server.roster.contents import (
    alike,
    is_login,
    is_made_from,
    is_name,
    most,
    mostly,
)
from hatroom_server.roster.headings import Role, is_about_others, role_of
from hatroom_server.roster.names import joined_name, whole_name
from hatroom_server.roster.people import holds_roles
from hatroom_server.roster.rows import Row
from hatroom_words import tr

_JUDGED_ROWS = 60
_MOST_COLUMNS = 6
"""Of one kind, since each is compared with the others."""


class Source(NamedTuple):
    """The columns that a name is made of."""

    whole: tuple[int, ...] = ()
    """The first that is filled is used. Beside only one half of the name, it may be the other half."""
    first: int | None = None
    surname: tuple[int, ...] = ()

    @property
    def columns(self) -> tuple[int, ...]:
        if self.first is None:
            return (*self.whole[:1], *self.surname)
        return (self.first, *(self.surname or self.whole[:1]))

    def name(self, row: Row) -> str:
        written = next(filter(None, map(row.cell, self.whole)), "")[:400]
        first = row.cell(self.first)[:400]
        # Mexican lists write X where there is no second surname.
        filler = "-–—.X" if len(self.surname) > 1 else "-–—."
        last = " ".join(cell for cell in map(row.cell, self.surname) if cell.strip(filler))[:400]
        if first and last:
            return joined_name(first, last)
        whole = whole_name(written)
        half = (first or last).casefold().split()
        if not half or set(half) < set(whole.casefold().split()):
            return whole
        return joined_name(first or written, last or written)


class Table:
    """Rows of people, and what each column holds."""

    def __init__(self, header: Row | None, body: Sequence[Row]) -> None:
        self.header, self.body = header, body
        self.width = max((len(row.cells) for row in ([header] if header else body)), default=1)
        # Spread over the whole list, since a column may be filled only in part.
        self.judged = body[:: len(body) // _JUDGED_ROWS + 1]
        self.roles = [self._role(column) for column in range(self.width)]

    def _role(self, column: int) -> Role | None:
        role = role_of(self.header.cell(column)) if self.header else None
        if self.header and self.header.cell(column) == "名字" and "名前" in self.header.cells:
            role = "last"  # in Japanese; in Chinese it is the given name
        if role in (None, "status", "other") and self.width > 1 and holds_roles(self.cells(column)):
            return "role"
        return role

    def cells(self, column: int) -> list[str]:
        return [cell for row in self.judged if (cell := row.cell(column))]

    def headed(self, *roles: Role | None) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def filled(self, *roles: Role | None) -> list[int]:
        columns = (column for column in self.headed(*roles) if any(row.cell(column) for row in self.body))
        return list(islice(columns, _MOST_COLUMNS))

    def heading(self, column: int) -> str:
        written = clean_text(self.header.cell(column)[:60]) if self.header else ""
        return written or tr("Column {number}", number=str(column + 1))

    def title(self, source: Source) -> str:
        return " + ".join(map(self.heading, source.columns))

    @cached_property
    def unheaded_names(self) -> list[int]:
        """Columns that hold what may be the students' names, under no heading that says so."""
        columns = (
            column
            for column in self.headed(None, "maybe-name")
            if mostly(lambda cell: is_name(cell) and not is_login(cell), cells := self.cells(column))
            and 3 * len(set(cells)) > 2 * min(len(cells), 20)
            and not (self.header and is_about_others(self.header.cell(column)))
        )
        return list(islice(columns, _MOST_COLUMNS))

    def holds_logins(self, column: int, names: Sequence[int]) -> bool:
        """Whether it holds logins or numbers, given the other columns that may hold the names."""
        others = [other for other in names if other != column]
        by_case = any(not cell.islower() for other in others for cell in self.cells(other))
        if mostly(lambda cell: not is_name(cell) or is_login(cell, by_case=by_case), self.cells(column)):
            return True
        return self.made_from(column, [other for other in others if not mostly(is_login, self.cells(other))])

    def made_from(self, column: int, others: Sequence[int]) -> bool:
        rows = (row for row in self.judged if row.cell(column))
        return most(is_made_from(row.cell(column), " ".join(map(row.cell, others))) for row in rows)

    def agree(self, one: Source, other: Source) -> bool | None:
        """Whether the two name the same people, or `None` if no row has both."""
        both = [pair for row in self.judged if all(pair := (one.name(row), other.name(row)))]
        return most(alike(*pair) for pair in both) if both else None

    def count(self, source: Source) -> int:
        return sum(any(map(row.cell, source.columns)) for row in self.body)
