"""A class list with its ids as they are written, so that marks can be put beside them. Nothing is kept."""

from dataclasses import dataclass

from hatroom_protocol.limits import MAX_PLAYERS
from hatroom_protocol.text import clean_text
from hatroom_server.errors import RosterError
from hatroom_server.roster.contents import ADDRESS
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_server.roster.findings import Findings
from hatroom_server.roster.reading import no_names, students_in_file
from hatroom_server.roster.rows import Row, too_many
from hatroom_server.roster.workbook import is_workbook
from hatroom_words import listing, tr


@dataclass(frozen=True)
class IdentifiedList:
    headings: tuple[str, ...]
    name_columns: tuple[int, ...]
    id_columns: tuple[int, ...]
    names: tuple[str, ...]
    """As a room would show them, except that namesakes are not numbered."""
    rows: tuple[Row, ...]
    """One for each name."""


def read_identified(
    content: bytes, file_name: str, encoding: str | None = None, name_column: int | str | None = None
) -> IdentifiedList:
    """Raises `RosterError`, also for a list that is in doubt without `name_column`."""
    findings, has_rows = Findings(name_column or None, for_marks=True), is_workbook(content)
    try:
        students = students_in_file(content, encoding, findings)
        if not students:
            raise no_names()
        if len(students) > MAX_PLAYERS:
            raise too_many()
    except Unreadable as fault:
        if not findings.doubts:
            raise RosterError(fault.in_file(file_name, has_rows=has_rows)) from None
    if findings.doubts:
        raise RosterError(_with_choices(findings.doubts[0].in_file(file_name, has_rows=has_rows), findings))
    names = tuple(clean_text(student.name) for student in students)
    rows = tuple(Row(student.line, student.cells) for student in students)
    ids = findings.id_columns
    if not ids:  # an address may stand in one cell with the name, as in a mail
        found = (ADDRESS.search(row.text) for row in rows)
        addresses = [address[0] if address else "" for address in found]
        if any(addresses):
            rows = tuple(Row(row.line, (address,)) for row, address in zip(rows, addresses, strict=True))
            return IdentifiedList(("email",), (), (0,), names, rows)
    made_up = {column: f"id_{number}" if number > 1 else "id" for number, column in enumerate(ids, 1)}
    header = Row(0, findings.headings)
    width = max([len(header.cells), *(column + 1 for column in ids)])
    headings = tuple(header.cell(column) or made_up.get(column, "") for column in range(width))
    return IdentifiedList(headings, findings.name_columns, ids, names, rows)


def _with_choices(doubt: str, findings: Findings) -> str:
    if not findings.columns:
        return doubt
    choices = listing((f"{it.number} {quoted(it.heading)}" for it in findings.columns), "commas")
    return tr(
        "{doubt} Correct the list, or choose the column of names: {choices}.", doubt=doubt, choices=choices
    )
