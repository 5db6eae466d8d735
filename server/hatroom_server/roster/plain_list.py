"""Finds the students in a sheet with no header, and doubts one that could be read in two ways."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from hatroom_server.roster.blocks import Block
from hatroom_server.roster.columns import student_rows, students_under_header, teams_filled_down
from hatroom_server.roster.contents import address_in, is_name, is_whole_name, mostly
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_server.roster.findings import Findings
from hatroom_server.roster.headings import plain, role_of, roles_in
from hatroom_server.roster.name_columns import guesses_among, offer, singles
from hatroom_server.roster.names import Student, name_parts
from hatroom_server.roster.people import why_no_person
from hatroom_server.roster.repeats import each_once
from hatroom_server.roster.rows import Row
from hatroom_server.roster.sheets import Sheet
from hatroom_server.roster.table import Source, Table
from hatroom_words import phrase, tr

# Translators: a class list may have its headings in English or in your language.
_ADD_HEADER = phrase("Add a header above the names, such as Name,Team or Last name,First name.")
BULLET = re.compile(r"^(\d{1,4}[.)]|[-*•·])\s+")
_TITLE = re.compile(
    r"\d|:|\b(class|roster|list|period|register|students|course|export|report|klassenliste|liste|lista)\b",
    re.IGNORECASE,
)
_NUMBER_OR_ADDRESS = re.compile(r"[^\s@]+@|\D?[\d.]+$")
_DETAIL = re.compile(
    r"(class|course|subject|teacher|instructor|school|room|term|semester|date|klasse|kurs|fach|lehrkraft|schule"
    r"|raum|datum|classe|cours|professeur|curso|asignatura|profesora?|fecha|turma) ?[:,;\t]",
    re.IGNORECASE,
)


def students_in_plain_list(sheet: Sheet, findings: Findings) -> list[Student]:
    """One student a row. A row such as `Team Red:` puts those below it in that team."""
    rows = without_details(sheet.rows, findings) if not _is_header(sheet.rows, findings) else sheet.rows
    rows = _without_title(list(_without_totals(rows, findings)), findings)
    if _is_header(rows, findings):
        return students_under_header(
            Sheet(tuple(rows), sheet.title), Block(0, len(rows), frozenset()), findings
        )
    listed = [Row(row.line, (BULLET.sub("", row.cells[0]), *row.cells[1:])) for row in rows]
    table = Table(None, [row for row in listed if not _team_heading(row)])
    source, team = _columns(table, findings)
    if len(source.columns) == 1 and not findings.doubts:
        _check_commas([Row(row.line, (row.cell(source.columns[0]),)) for row in table.body])
    kept = {row.line for row in student_rows(table, source, findings)}
    if findings.for_marks:
        aside = columns_aside(table) - {*source.columns, team}
        findings.id_columns = tuple(it for it in sorted(aside) if table.cells(it) and not table.roles[it])
    students, heading = [], ""
    for row in listed:
        if _team_heading(row):
            heading = row.cells[0].rstrip(": ")
        elif row.line in kept:
            own = (address_in(row.text), *codes_in(table, row, source))
            students.append(Student(row.line, source.name(row), row.cell(team) or heading, own, row.cells))
    if len(students) > 3 and [is_whole_name(it.name) for it in students] == [
        False,
        *[True] * len(students[1:]),
    ]:
        first = quoted(students[0].name)
        findings.notes.append(tr("{text} is taken for a student. If it is a heading, delete it.", text=first))
    return each_once(teams_filled_down(students, findings.notes), findings)


def without_details(rows: Sequence[Row], findings: Findings) -> Sequence[Row]:
    """Without a first paragraph of details, such as "Course: Maths" and "Teacher: Greta Lind"."""
    gaps = (at for at in range(1, min(len(rows), 15)) if rows[at].line > rows[at - 1].line + 1)
    above = rows[: next(gaps, 0)]
    may_be_title = len(above) < 3 and not any(map(_is_title, rows[len(above) :][:50]))
    details = sum(
        bool(_DETAIL.match("\t".join(row.cells)) or (may_be_title and _is_title(row))) for row in above
    )
    if not details or 2 * details < len(above):
        return rows
    for row in above:
        findings.leave_out(row.text, row.line, tr("It stands above the list."))
    return rows[len(above) :]


def columns_aside(table: Table) -> set[int]:
    """The columns of counters, ids, logins, addresses and roles, in a table with no header."""
    filled = [column for column in range(table.width) if table.cells(column)]
    worded = [column for column in filled if mostly(is_name, table.cells(column)) and not table.roles[column]]
    aside = {column for column in range(table.width) if column not in filled or table.roles[column]}
    for column in filled:
        cells = table.cells(column)
        # Numbers that repeat may be teams.
        codes = mostly(address_in, cells) or 3 * len(set(cells)) > 2 * len(cells)
        beside_names = codes and set(worded) - {column} and table.holds_logins(column, worded[:6])
        if beside_names or (len(set(cells)) == len(cells) and all(map(_NUMBER_OR_ADDRESS.match, cells))):
            aside.add(column)
    return aside


def codes_in(table: Table, row: Row, source: Source) -> tuple[str, ...]:
    """Any other cell that is long enough to be a login or an id, and not a counter or a mark."""
    cells = (row.cell(column) for column in range(min(table.width, 8)) if column not in source.columns)
    return tuple(
        cell if re.fullmatch(r"[a-z.]*\d{4,}|[a-z][a-z.]{3,}\d*", cell[:60]) else "" for cell in cells
    )


def _is_header(rows: Sequence[Row], findings: Findings) -> bool:
    """Whether the first row heads the others, though no heading in it is known to stand over names."""
    if not rows or _team_heading(rows[0]):
        return False
    first, below = rows[0], rows[1:50]
    chosen = {
        plain(part) for part in str(findings.choice or "")[:200].split("+") if not part.strip().isdecimal()
    }
    if (chosen - {""}) & {plain(cell[:60]) for cell in first.cells}:
        return True
    if len(below) > 1 and first.line + 1 < below[0].line and _DETAIL.match("\t".join(first.cells)):
        return False
    if any(_DETAIL.match("\t".join(row.cells)) for row in below[:1]):
        return False
    over_codes = len(below) > 1 and any(
        is_name(cell) and all(re.search(r"[\d@]", row.cell(column)) for row in below)
        for column, cell in enumerate(first.cells)
    )
    return bool(roles_in(first.cells)) or (over_codes and not first.is_lone and "@" not in first.text)


def _without_totals(rows: Sequence[Row], findings: Findings) -> Iterator[Row]:
    for row in rows:
        if why := why_no_person(row.text):
            findings.leave_out(row.text, row.line, why)
        else:
            yield row


def _names_a_team(text: str) -> bool:
    words = text.rstrip(":").split()
    return 2 <= len(words) <= 4 and role_of(words[0]) in ("team", "group")


def _team_heading(row: Row) -> bool:
    return len(row.cells) == 1 and _names_a_team(row.cells[0])


def _is_title(row: Row) -> bool:
    is_text = row.is_lone and not _team_heading(row) and not address_in(row.text)
    return is_text and bool(_TITLE.search(BULLET.sub("", row.text)))


def _without_title(rows: list[Row], findings: Findings) -> list[Row]:
    """Drop the first few rows if they read like a title, and the names below do not."""
    titled = [_is_title(row) for row in rows]
    count = titled.index(False) if False in titled else 0
    if count > 4 or any(titled[count:]):
        return rows
    for row in rows[:count]:
        findings.leave_out(row.text, row.line, tr("It reads like a title."))
    return rows[count:]


def _columns(table: Table, findings: Findings) -> tuple[Source, int | None]:
    """The columns of names and that of teams."""
    if table.width == 1:
        return offer(table, singles([0]), findings), None
    teams = [c for c in range(table.width) if (cells := table.cells(c)) and all(map(_names_a_team, cells))]
    names = sorted(set(range(table.width)) - columns_aside(table) - set(teams))
    if len(names) != 1 or len(teams) > 1:
        row = max(table.body, key=lambda row: len(row.cells))
        what = tr("no header says what the columns of {text} are.", text=_quoted_row(row))
        findings.doubt(f"{what} {tr(_ADD_HEADER)}", row.line)
    worded = [column for column in names if mostly(is_name, table.cells(column))][:6]
    sources = guesses_among(table, worded) or singles(names[:6] or [0])
    return offer(table, sources, findings), teams[0] if len(teams) == 1 else None


def _check_commas(rows: Sequence[Row]) -> None:
    """`Lovelace, Ada` is one name, but `Ada Lovelace, Red` is a name and a team."""
    split = [(row, pieces) for row in rows if len(pieces := name_parts(row.cell(0))[0]) > 1]
    for row, pieces in split:
        if len(pieces) > 2:
            what = phrase("{text} is more than one name. Put one on each line. Or: {cure}")
            raise Unreadable(tr(what, text=_quoted_row(row), cure=tr(_ADD_HEADER)), row.line)
    # Given names mostly differ, while a team's name is shared by all its members.
    seconds = Counter(pieces[1].casefold() for _, pieces in split)
    unshared = sum(count == 1 for count in seconds.values())
    labels = any(re.search(r"\d", second) or _names_a_team(second) for second in seconds)
    if split and (labels or unshared < min(len(split) / 2, 20)):
        row = split[0][0]
        what = tr('{text} could be "last name, first name" or "name, team".', text=_quoted_row(row))
        raise Unreadable(f"{what} {tr(_ADD_HEADER)}", row.line)


def _quoted_row(row: Row) -> str:
    return quoted(", ".join(row.cells))
