"""From a teacher's file to the names and teams that a room keeps."""

import os
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pydantic import ValidationError
from rich.cells import cell_len, set_cell_size

from hatroom_protocol import RosterEntry
from hatroom_protocol.limits import MAX_NAME_LENGTH, MAX_PLAYERS, MAX_TEAM_SIZE
from hatroom_protocol.text import name_key
from hatroom_server.errors import RosterError
from hatroom_server.roster.columns import students_under_header
from hatroom_server.roster.decoding import Unreadable, check_size, decode, quoted, read_bytes
from hatroom_server.roster.findings import Findings, NameColumn
from hatroom_server.roster.mail import students_in_mail
from hatroom_server.roster.names import Student, team_name
from hatroom_server.roster.people import without_other_sections
from hatroom_server.roster.plain_list import students_in_plain_list
from hatroom_server.roster.rows import too_many
from hatroom_server.roster.sheets import Sheet, has_header, text_sheet
from hatroom_server.roster.web_page import declared_encoding, is_web_page, web_page_sheet
from hatroom_server.roster.workbook import is_workbook, worksheets, wrong_format
from hatroom_words import listing, phrase, tr, trn

_MAX_BYTES = 4 * 1024 * 1024
_OTHER_FORMATS = {
    (b"%pdf",): phrase("this is a PDF."),
    (b"{\\rtf",): phrase("this is rich text."),
    (b"mime-version:",): phrase("this is a saved mail or web archive."),
    (b'[{"', b'{"'): phrase("this is JSON."),
}
_EXCEL_ERRORS = ("#N/A", "#REF!", "#NAME?", "#VALUE!")
_REFUSED = {
    "name": (
        phrase("the name {text} is too long; use at most {most} characters."),
        phrase("the name {text} is empty; type at least one visible character."),
    ),
    "team": (
        phrase("the team {text} is too long; use at most {most} characters."),
        phrase("the team {text} is empty; type at least one visible character."),
    ),
}


@dataclass(frozen=True)
class ClassList:
    entries: tuple[RosterEntry, ...]
    notes: tuple[str, ...]
    """How the file was read, for a teacher to check: its encoding, the columns used, the rows left out."""
    doubt: str | None = None
    """Why `entries` is only a guess, and may be empty. Reading again with a `name_column` settles it."""
    columns: tuple[NameColumn, ...] = ()
    """What could hold the names, the likeliest first."""

    def sure_entries(self) -> tuple[RosterEntry, ...]:
        """For a caller that cannot ask the teacher: a doubt is raised as a `RosterError`."""
        if self.doubt:
            raise RosterError(
                tr("{doubt} Correct the list, or choose the column of names.", doubt=self.doubt)
            )
        return self.entries

    def preview(self) -> list[str]:
        """Plain lines: each student beside their team, then the count and the notes."""
        width = max((cell_len(entry.name) for entry in self.entries), default=0)
        lines = [
            f"{number:>4}  {set_cell_size(entry.name, width)}  {entry.team or ''}".rstrip()
            for number, entry in enumerate(self.entries, 1)
        ]
        if teams := len({entry.team for entry in self.entries} - {None}):
            students = trn("{n} student", "{n} students", len(lines))
            count = trn("{people}, {n} fixed team.", "{people}, {n} fixed teams.", teams, people=students)
        else:
            count = trn("{n} student, no fixed teams.", "{n} students, no fixed teams.", len(lines))
        return [*lines, "", count, *self.notes]


def read_roster(
    path: str | os.PathLike[str], encoding: str | None = None, *, name_column: int | str | None = None
) -> tuple[RosterEntry, ...]:
    """The students in a text file or a spreadsheet, in its order, each with a name of their own.

    `name_column` is a heading or a number from 1, or several joined by `+`, the given name first. A list
    that is in doubt without it is refused.
    """
    return read_class_list(path, encoding, name_column=name_column).sure_entries()


def read_class_list(
    path: str | os.PathLike[str], encoding: str | None = None, *, name_column: int | str | None = None
) -> ClassList:
    """`read_roster`, with notes on how the file was read, and with any doubt in place of a refusal."""
    return read_uploaded_list(list_content(path), os.fspath(path), encoding, name_column=name_column)


def list_content(path: str | os.PathLike[str]) -> bytes:
    """Raises `RosterError` if the file cannot be read, or is too large for a class list."""
    try:
        return read_bytes(Path(path), _MAX_BYTES)
    except Unreadable as fault:
        raise RosterError(fault.in_file(os.fspath(path))) from None


def read_uploaded_list(
    content: bytes, file_name: str, encoding: str | None = None, *, name_column: int | str | None = None
) -> ClassList:
    """`read_class_list` for a file's bytes. The name is used only in messages."""
    students = partial(students_in_file, content, encoding)
    return class_list(students, file_name, name_column, has_rows=is_workbook(content))


def students_in_file(content: bytes, encoding: str | None, findings: Findings) -> list[Student]:
    check_size(content, _MAX_BYTES)
    # The content decides, since course systems give text files and web pages the ending .xls.
    if is_workbook(content):
        return students_in(_chosen_sheet(worksheets(content), findings.notes), findings)
    text = _text(content, encoding or declared_encoding(content), findings.notes)
    if is_web_page(text):
        return students_in(web_page_sheet(text), findings)
    return students_in_mail(text, findings) or students_in(text_sheet(text), findings)


def class_list(
    students: Callable[[Findings], list[Student]],
    place: str,
    choice: int | str | None,
    *,
    has_rows: bool = False,
) -> ClassList:
    """What `students` finds, checked. A refusal or a doubt begins with `place`."""
    findings = Findings(None if choice == "" else choice)
    try:
        entries = _checked_entries(students(findings), findings.notes)
    except Unreadable as fault:
        # The fault may lie in a wrong guess, which the teacher can put right if there is another column.
        if not findings.doubts or len(findings.columns) < 2:
            cause = findings.doubts[0] if findings.doubts and not findings.columns else fault
            raise RosterError(cause.in_file(place, has_rows=has_rows)) from None
        entries = ()
    # One choice settles every doubt, so those after the first are shown among the notes.
    doubts = [doubt.in_file(place, has_rows=has_rows) for doubt in findings.doubts]
    if doubts and not findings.columns:
        raise RosterError(doubts[0])
    return ClassList(entries, (*findings.notes, *doubts[1:]), doubts[0] if doubts else None, findings.columns)


def students_in(sheet: Sheet, findings: Findings) -> list[Student]:
    sheet = Sheet(without_other_sections(sheet.rows, findings), sheet.title)
    if sheet.blocks:
        return students_under_header(sheet, sheet.blocks[0], findings)
    return students_in_plain_list(sheet, findings)


def _text(content: bytes, encoding: str | None, notes: list[str]) -> str:
    start = b"".join(content[:40].removeprefix(b"\xef\xbb\xbf").lower().split())
    for signatures, what in _OTHER_FORMATS.items():
        if start.startswith(signatures):
            raise wrong_format(tr(what))
    cure = tr('Save the file as "CSV UTF-8" or .xlsx, or name its encoding with --encoding.')
    text, used = decode(content, cure, encoding, has_header)
    if not encoding and not used.startswith("utf"):
        note = phrase("The file is not UTF-8 and was read as {page}. If a name looks wrong, give --encoding.")
        notes.append(tr(note, page=used))
    return text


def _chosen_sheet(sheets: list[Sheet], notes: list[str]) -> Sheet:
    likely = [sheet for sheet in sheets if sheet.header is not None] or sheets
    titles = [quoted(sheet.title or "") for sheet in likely[:4]] + ["..."] * (len(likely) > 4)
    if len({sheet.rows for sheet in likely}) > 1:
        what = tr("the sheets {titles} could each be the class list.", titles=listing(titles, "commas"))
        cure = tr("Hide the others, or save the one you want as CSV.")
        raise Unreadable(f"{what} {cure}")
    if len(sheets) > 1:
        notes.append(tr("Read the sheet {title}.", title=titles[0]))
    return likely[0] if likely else Sheet(())


def _checked_entries(students: Iterable[Student], notes: list[str]) -> tuple[RosterEntry, ...]:
    """Each under a name of their own, within the limits of a room and of a team."""
    kept: list[RosterEntry] = []
    spellings: dict[str, str] = {}
    for student in students:
        entry = _entry(student)
        if entry.team:
            entry = entry.model_copy(update={"team": spellings.setdefault(name_key(entry.team), entry.team)})
        kept.append(entry)
        if len(kept) > MAX_PLAYERS:
            raise too_many()
    if not kept:
        raise no_names()
    for team, size in Counter(entry.team for entry in kept).items():
        if team and size > MAX_TEAM_SIZE:
            what = trn(
                "{team} has {n} member, and a team holds {most}. Split it, or delete the column of teams.",
                "{team} has {n} members, and a team holds {most}. Split it, or delete the column of teams.",
                size,
                team=quoted(team),
                most=MAX_TEAM_SIZE,
            )
            raise Unreadable(what)
    return _numbered_namesakes(kept, notes)


def no_names() -> Unreadable:
    return Unreadable(tr("there are no names in it. Put one on each line, or under the heading Name."))


def _entry(student: Student) -> RosterEntry:
    for text in (student.name, student.team):
        if "\ufffd" in text or any(error in text for error in _EXCEL_ERRORS):
            what = tr("{text} was damaged before it was saved. Type it again.", text=quoted(text))
            raise Unreadable(what, student.line)
    team = team_name(student.team)
    try:
        return RosterEntry(name=student.name, team=team or None)
    except ValidationError as error:
        field = str(error.errors()[0]["loc"][0])
        text = student.name if field == "name" else team
        too_long, empty = _REFUSED[field]
        what = too_long if len(text) > MAX_NAME_LENGTH else empty
        raise Unreadable(tr(what, text=quoted(text), most=MAX_NAME_LENGTH), student.line) from None


def _numbered_namesakes(entries: list[RosterEntry], notes: list[str]) -> tuple[RosterEntry, ...]:
    """The second Ada becomes "Ada (2)", since students pick their name from the list."""
    keys = [name_key(entry.name) for entry in entries]
    taken = set(keys)
    seen: set[str] = set()
    # Long names are cut to make room for the number, so those that begin alike share one count.
    numbered: Counter[str] = Counter()
    for index, (entry, key) in enumerate(zip(entries, keys, strict=True)):
        if key in seen:
            name, stem = entry.name, name_key(entry.name[: MAX_NAME_LENGTH - len(f" ({MAX_PLAYERS})")])
            while (new_key := name_key(name)) in taken:
                numbered[stem] += 1
                number = f" ({numbered[stem] + 1})"
                name = entry.name[: MAX_NAME_LENGTH - len(number)].rstrip() + number
            taken.add(new_key)
            entries[index] = entry.model_copy(update={"name": name})
            old, new = quoted(entry.name), quoted(name)
            notes.append(tr("{name} is on the list again, and becomes {new}.", name=old, new=new))
        seen.add(key)
    return tuple(entries)
