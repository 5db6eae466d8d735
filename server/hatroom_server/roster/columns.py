"""Finds the students in a sheet that has a header."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from hatroom_server.roster.blocks import Block, same_headings
from hatroom_server.roster.contents import ADDRESS, address_in, most, mostly
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_server.roster.findings import Findings
from hatroom_server.roster.headings import Role, header_strength, plain, role_of
from hatroom_server.roster.name_columns import name_source
from hatroom_server.roster.names import Student
from hatroom_server.roster.people import (
    has_left,
    is_staff_role,
    is_usual,
    listed_as,
    why_no_person,
)
from hatroom_server.roster.repeats import each_once
from hatroom_server.roster.rows import Row
from hatroom_server.roster.sheets import Sheet
from hatroom_server.roster.table import Source, Table
from hatroom_words import listing, phrase, tr, trn

_NO_TEAM = {"", "nogroup", "nogroups", "noteam", "none", "na"}
_NO_TEAM |= {"keinegruppe", "keinegruppen", "aucungroupe", "singrupo", "singrupos", "nohaygrupos"}
_STAFF_FLAGS = {"moderator", "host", "teacher", "instructor", "staff", "admin"}
_YES = {"true", "yes", "ja", "oui", "sí", "sim"}
_ID_HEADING = re.compile(r"(?:\b|_)(?i:id|number|no|nr|code)\.?$|[a-z]I[dD]$|(?i:nummer)$")
_CODE = re.compile(r"[A-Za-z#._-]{0,20}(?:\d{4}|0\d)[\dA-Za-z]{0,30}|[a-z][a-z._]{1,30}\d{1,3}")


def students_under_header(sheet: Sheet, block: Block, findings: Findings) -> list[Student]:
    """The students in one block of the sheet, in order, each once."""
    header, above = sheet.rows[block.header], sheet.rows[: block.header]
    _leave_out_the_rest(sheet, block, findings)
    table = Table(header, list(_body(header, sheet.rows[block.header + 1 : block.end], findings)))
    source = name_source(table, findings)
    team = None if findings.for_marks else _team_column(table, "team", source)
    if team is None and not findings.for_marks:
        team = _team_column(table, "group", source)
    headings = listing(quoted(table.heading(column)) for column in source.columns)
    if team is None:
        findings.notes.append(tr("Names come from {headings}.", headings=headings))
    else:
        findings.notes.append(
            tr(
                "Names come from {headings}, and teams from {heading}.",
                headings=headings,
                heading=quoted(table.heading(team)),
            )
        )
    # A meeting's details give the address of its host, who is then listed among those who came.
    hosts = {address.casefold() for row in above for address in ADDRESS.findall(row.text)}
    ids = _id_columns(table)
    if findings.for_marks:
        ids = sorted({*ids, *_less_likely_ids(table, source)})
        findings.headings, findings.name_columns, findings.id_columns = header.cells, source.columns, (*ids,)
    students = []
    for row in student_rows(table, source, findings):
        if sheet.title is None:
            _check_split(row, header, source.columns)
        name, own = source.name(row), tuple(row.cell(column).casefold() for column in ids)
        if len(hosts) == 1 and hosts.intersection(own):
            findings.leave_out(
                name, row.line, tr("The details above the list give this address as their own.")
            )
        elif why := why_no_person(name):
            findings.leave_out(name, row.line, why)
        else:
            in_team = row.cell(team) if _is_team(row.cell(team)[:200]) else ""
            students.append(Student(row.line, name, in_team, own, row.cells))
    return each_once(teams_filled_down(students, findings.notes), findings, is_log="action" in table.roles)


def student_rows(table: Table, source: Source, findings: Findings) -> Iterator[Row]:
    """Those with a name, and with no role or status that rules them out."""
    columns = table.filled("role", "status")
    counts = {column: Counter(row.cell(column) for row in table.body) for column in columns}
    commonest = {column: count.most_common(1)[0] for column, count in counts.items()}
    # Such as "Moderator", with TRUE beside the few who are.
    flags = [
        column
        for column in table.headed(None)
        if plain(table.heading(column)).removeprefix("is") in _STAFF_FLAGS
        and not most(row.cell(column).casefold() in _YES for row in table.judged)
    ]
    doubted: set[str] = set()
    for row in table.body:
        name = source.name(row)
        ruled_out = [cell for cell in map(row.cell, columns) if is_staff_role(cell) or has_left(cell)]
        ruled_out += [table.heading(column) for column in flags if row.cell(column).casefold() in _YES]
        if not name:
            findings.leave_out(row.text, row.line, tr("It has no name."))
        elif ruled_out:
            findings.leave_out(name, row.line, listed_as(ruled_out[0]))
        else:
            for column in columns:
                # No list of words covers every system, but those who are not students are always few.
                cell, (usual, count) = row.cell(column), commonest[column]
                is_rare = cell != usual and 2 * count > len(table.body) and cell not in doubted
                if is_rare and plain(cell[:100]) and not is_usual(cell) and not why_no_person(name):
                    doubted.add(cell)
                    what = phrase("{name} is listed as {role} and was kept, but may not be in the class.")
                    findings.doubt(tr(what, name=quoted(name), role=quoted(cell)), row.line)
            yield row


def _id_columns(table: Table) -> list[int]:
    """Those headed as ids, and any of addresses or of codes. A course's code is the same in every row."""

    def holds_ids(column: int) -> bool:
        cells = table.cells(column)
        coded = table.header and _ID_HEADING.search(table.header.cell(column)[-60:])
        return mostly(address_in, cells) or bool(coded and 2 * len(set(cells)) > len(cells))

    return [*table.filled("id", "maybe-name"), *filter(holds_ids, table.headed(None))][:8]


def _less_likely_ids(table: Table, names: Source) -> Iterator[int]:
    """A gradebook is better off with a column too many than without the one that it matches students by."""
    for column, role in enumerate(table.roles):
        cells = table.cells(column)
        if not cells or column in names.columns:
            continue
        coded = mostly(_CODE.fullmatch, cells) or table.made_from(column, names.columns)
        numbered = role == "other" and _ID_HEADING.search(table.heading(column))
        if role == "id" or (
            role in (None, "name", "other") and 2 * len(set(cells)) > len(cells) and (coded or numbered)
        ):
            yield column


def _leave_out_the_rest(sheet: Sheet, block: Block, findings: Findings) -> None:
    for row in sheet.rows[: block.header]:
        findings.leave_out(row.text, row.line, tr("It stands above the header."))
    if below := sheet.rows[block.end :]:
        findings.leave_out(
            below[0].text, below[0].line, tr("Another table begins there, and is left out too.")
        )
    for other in sheet.blocks:
        if other.header != block.header and len(other.names - block.names) > 1:
            header = sheet.rows[other.header]
            what = tr("another list begins at {text}, and is left out.", text=quoted(header.text))
            findings.doubt(what, header.line)


def teams_filled_down(students: list[Student], notes: list[str]) -> list[Student]:
    """Where each team is named only beside its first member, as with merged cells, the rest join it."""
    named = [index for index, student in enumerate(students) if student.team]
    ends = [*named[1:], len(students)]
    once_each = len({students[index].team for index in named}) == len(named) > 1
    if not (
        once_each and named[0] == 0 and all(end - start > 1 for start, end in zip(named, ends, strict=True))
    ):
        return students
    notes.append(tr("Each team is named once, so the rows below it were put in that team."))
    return [
        student._replace(team=students[start].team)
        for start, end in zip(named, ends, strict=True)
        for student in students[start:end]
    ]


def _is_team(cell: str) -> bool:
    """A team may be called by an emoji alone, while a dash or a question mark means that there is none."""
    return plain(cell) not in _NO_TEAM if plain(cell) else bool(cell.strip("-–—?"))


def _body(header: Row, rows: Sequence[Row], findings: Findings) -> Iterator[Row]:
    for index, row in enumerate(rows):
        alone = len(row.cells) == 1 < len(header.cells)
        at_foot = index >= len(rows) - 3 and all(len(later.cells) == 1 for later in rows[index:])
        if alone and at_foot and re.search(r"\d{4}|\d \w|: ", row.cells[0]):
            findings.leave_out(row.text, row.line, tr("It reads like a footer."))
        elif same_headings(row, header) or (
            role_of(row.cells[0]) and all(map(role_of, row.cells[1:3])) and header_strength(row.cells) > 1
        ):
            findings.leave_out(row.text, row.line, tr("It repeats the header."))
        elif alone and role_of(row.text) == "name" and header_strength(row.cells):
            findings.leave_out(row.text, row.line, tr("It reads like a title."))
        else:
            yield row


def _team_column(table: Table, role: Role, names: Source) -> int | None:
    columns = [
        column for column in table.filled(role) or table.headed(role)[:1] if column not in names.columns
    ]
    teams = {frozenset(row.cell(column) for row in table.body): column for column in reversed(columns)}
    if len(teams) > 1:
        one, other = (quoted(table.heading(column)) for column in sorted(teams.values())[:2])
        what = tr("both {one} and {other} could hold the teams. Delete or rename one.", one=one, other=other)
        raise Unreadable(what, table.header.line if table.header else None)
    return min(columns, default=None)


def _check_split(row: Row, header: Row, name_columns: Sequence[int]) -> None:
    if len(row.cells) > header.width:
        what = trn(
            "this row has {n} cell and the header has {width}.",
            "this row has {n} cells and the header has {width}.",
            len(row.cells),
            width=header.width,
        )
        cure = tr("Put quotes round a name that holds a comma, or give every column a heading.")
        raise Unreadable(f"{what} {cure}", row.line)
    if any("\n" in row.cell(column) and re.search("[,;\t]", row.cell(column)) for column in name_columns):
        raise Unreadable(tr('a name runs on over several rows. Look for a stray quote (").'), row.line)
