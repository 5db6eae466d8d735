"""A class list that was pasted on the host's page. Anyone may send one, so the work is bounded."""

import re
from collections.abc import Sequence

from hatroom_protocol.limits import MAX_NAME_LENGTH, MAX_PLAYERS
from hatroom_protocol.text import clean_text
from hatroom_server.errors import RosterError
from hatroom_server.roster.blocks import HEADER_WITHIN
from hatroom_server.roster.columns import student_rows, students_under_header
from hatroom_server.roster.contents import ADDRESS, address_in, is_name, most
from hatroom_server.roster.decoding import quoted, tidied
from hatroom_server.roster.findings import Findings
from hatroom_server.roster.headings import NAME_ROLES, header_strength, role_of, roles_in
from hatroom_server.roster.mail import students_in_mail
from hatroom_server.roster.name_columns import offer, singles
from hatroom_server.roster.names import Student, whole_name
from hatroom_server.roster.people import why_no_person, without_other_sections
from hatroom_server.roster.plain_list import BULLET, codes_in, columns_aside, without_details
from hatroom_server.roster.reading import ClassList, class_list, students_in
from hatroom_server.roster.repeats import each_once
from hatroom_server.roster.rows import Row, make_row
from hatroom_server.roster.sheets import Sheet, text_sheet
from hatroom_server.roster.table import Source, Table
from hatroom_words import phrase, tr

_LONGEST_LINE = 1_000  # normalising a run of accents takes time in the square of its length


def read_pasted_list(text: str, teams: bool, *, name_column: int | str | None = None) -> ClassList:
    """The class in text pasted on the host's page, where `teams` says that each line ends with a team.

    Under a heading row it is read as a file is. Without one it was most likely typed, so a word that only
    resembles a title or a total is a student, and names keep their order.
    """
    text = tidied(text)
    if not any(_joined_cells(line[:_LONGEST_LINE]) for line in text.split("\n")):
        return ClassList((), ())
    return class_list(lambda findings: _students(text, teams, findings), tr("Class list"), name_column)


def _students(text: str, teams: bool, findings: Findings) -> list[Student]:
    if students := students_in_mail(text, findings, needs_address=teams):
        return students
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LONGEST_LINE:
            raise _too_long(number)
        if _joined_cells(line):
            rows.append(Row(number, (line,)))
        if len(rows) > MAX_PLAYERS + 1:
            raise RosterError(tr("A class list holds at most {most} names.", most=MAX_PLAYERS))
    if any(_is_heading_row(rows, at) for at in range(min(len(rows), HEADER_WITHIN))):
        aside = Findings()
        sheet = Sheet(without_other_sections(text_sheet(text).rows, aside))
        if sheet.blocks:
            findings.notes += aside.notes
            return students_under_header(
                _with_team_column(sheet) if teams else sheet, sheet.blocks[0], findings
            )
    if _is_exported(rows, teams):
        return students_in(text_sheet(text), findings)
    return _typed_students(without_other_sections(without_details(rows, findings), findings), teams, findings)


def _is_heading_row(lines: Sequence[Row], at: int) -> bool:
    """Stricter than for a file: "Adi, Owls" is a student, though the word is a heading in Turkish."""
    cells = [cell for cell in re.split(r"[\t;,|]", lines[at].text) if cell.strip()]
    strength = header_strength(cells)
    if strength != 1:
        return strength > 1
    is_sure = header_strength([next(cell for cell in cells if role_of(cell))]) > 0
    over_addresses = any("@" in below.text for below in lines[1:2]) and "@" not in lines[0].text
    return is_sure or (at == 0 and (over_addresses or all(map(role_of, cells))))


def _is_exported(lines: Sequence[Row], teams: bool) -> bool:
    """Whether a program wrote this table, though no heading in it is known to stand over names."""
    split = [(row.text, re.split(r"\t|[;,|](?! )", row.text)) for row in lines[:HEADER_WITHIN]]
    wide = [(text, cells) for text, cells in split if len(cells) > 1]
    if 2 * len(wide) <= len(split):
        return False
    first, headings = wide[0]
    if not re.search(r"[@\d]", first):
        coded = len(wide) > 2 and all(re.search(r"@|(^|[\t;,|])\d+[\t;,|]", text) for text, _ in wide[1:])
        if coded or "id" in roles_in(headings):
            return True
    return not teams and most(len(cells) > 2 and "\t" not in text for text, cells in split)


def _with_team_column(sheet: Sheet) -> Sheet:
    """The last column holds the teams, whatever its heading, unless another is known to."""
    at = sheet.blocks[0].header
    header = sheet.rows[at]
    roles = [role_of(cell) for cell in header.cells]
    if "team" in roles or "group" in roles:
        return sheet
    kept = header.cells if roles[-1] in NAME_ROLES else header.cells[:-1]
    header = header._replace(cells=(*kept, "Team"), width=max(header.width, len(kept) + 1))
    return Sheet((*sheet.rows[:at], header, *sheet.rows[at + 1 :]))


def _typed_students(lines: Sequence[Row], teams: bool, findings: Findings) -> list[Student]:
    """The cells of a line are joined into one name, apart from columns of logins, addresses and roles."""
    rows, team_of = [], {}
    is_bulleted = most(bool(BULLET.match(row.text)) for row in lines)
    for number, (written,), _ in lines:
        line = BULLET.sub("", written) if is_bulleted else written
        cut = re.fullmatch(r"(.*)\t(.*)" if "\t" in line else r"(.*)[,;](.*)", line) if teams else None
        name, team_of[number] = (cut[1], _joined_cells(cut[2])) if cut else (line, "")
        rows.append(make_row(number, [_joined_cells(cell) for cell in name.split("\t")]))
        if not rows[-1].cells:
            raise RosterError(tr("Line {line} of the class list has a team but no name.", line=str(number)))
    table = Table(None, rows)
    # Lines of differing lengths were typed, and are no table.
    is_table = table.width > 1 and most(len(row.cells) == table.width for row in rows)
    aside = columns_aside(table) if is_table else set()
    used = [column for column in range(table.width) if column not in aside] or list(range(table.width))
    joined = Source((), used[0], tuple(used[1:]))
    source = offer(table, [joined, *singles(range(table.width)[:6])], findings)
    for column in range(table.width):
        if findings.choice is None and column not in used and table.cells(column):
            heading = quoted(table.heading(column))
            findings.notes.append(tr("{heading} is left out, since it holds no names.", heading=heading))
    students = []
    for row in student_rows(table, source, findings):
        name = " ".join(filter(None, map(row.cell, source.columns))) if source == joined else source.name(row)
        if " " in name and (why := why_no_person(name)):  # one word, such as Sum, may be a name
            findings.leave_out(name, row.line, why)
            continue
        if is_name(name) and (ADDRESS.search(name) or aside):
            name = whole_name(name)
        if max(len(name), len(team_of[row.line])) > MAX_NAME_LENGTH:
            raise _too_long(row.line)
        ids = (address_in(row.text), *codes_in(table, row, source))
        students.append(Student(row.line, name, team_of[row.line], ids))
    return each_once(students, findings)


def _joined_cells(text: str) -> str:
    """A spreadsheet puts tabs between the cells that are copied from it, and quotes round some."""
    return clean_text(text.replace('"', " ")).strip(" ,;")


def _too_long(line: int) -> RosterError:
    what = phrase("Line {line} of the class list is too long: a name has at most {most} characters.")
    return RosterError(tr(what, line=str(line), most=MAX_NAME_LENGTH))
