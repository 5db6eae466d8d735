"""The layouts in which course systems import marks. A file's headings tell which system it came from."""

from collections.abc import Sequence

from hatroom_server.exports.participation import COLUMNS, FULL_MARK, Participant
from hatroom_server.exports.rows import csv_file, defused, kept_as_text
from hatroom_server.roster.headings import plain, role_of
from hatroom_server.roster.identified import IdentifiedList

# Not translated: the importers look for these very words.
_CANVAS_IDS = ("SIS User ID", "SIS Login ID", "Integration ID", "Root Account")
# Not translated: as above.
_BLACKBOARD = ("Last Name", "First Name", "Username", "Student ID")
# Not translated: as above.
_POINTS_POSSIBLE, _POINTS_GRADE, _END_OF_LINE = "Points Possible", "Points Grade", "End-of-Line Indicator"
_MOODLE_IDS = {"idnumber", "emailaddress", "emailadresse", "adressedecourriel", "direcciondecorreo"}


def shaped(file: IdentifiedList, found: Sequence[Participant | None], item: str) -> tuple[str, bytes]:
    """The shape's name and the CSV. `found` runs by the file's rows, and `item` heads the marks."""
    places = {plain(heading): column for column, heading in reversed(list(enumerate(file.headings)))}
    marks = [student.mark if student else None for student in found]

    def has(*headings: str) -> list[str]:
        return [heading for heading in headings if plain(heading) in places]

    def cells(columns: Sequence[int | None]) -> list[list[str]]:
        return [[defused(row.cell(column)) for column in columns] for row in file.rows]

    def marked(columns: Sequence[int | None], *last: str) -> list[list[object]]:
        return [[*row, mark, *last] for row, mark in zip(cells(columns), marks, strict=True)]

    def under(headings: Sequence[str]) -> list[int | None]:
        return [places.get(plain(heading)) for heading in headings]

    def written(columns: Sequence[int]) -> list[str]:
        return [defused(file.headings[column]) for column in columns]

    if (ids := has("OrgDefinedId", "Username")) and has("OrgDefinedId", _END_OF_LINE):
        # Brightspace asks for no names or addresses in an import.
        return "brightspace", csv_file(
            [[*ids, f"{item} {_POINTS_GRADE}", _END_OF_LINE], *marked(under(ids), "#")]
        )
    if headings := _canvas_headings(file.headings, has(*_CANVAS_IDS)):
        points = [_POINTS_POSSIBLE, *[""] * (len(headings) - 1), FULL_MARK]
        return "canvas", csv_file([[*headings, item], points, *marked(under(headings))])
    if len(has(*_BLACKBOARD[:3])) == 3 and (
        places.keys() & {"studentid", "lastaccess", "availability"}
        or any(heading.rpartition("|")[2].isdecimal() and "|" in heading for heading in file.headings)
    ):
        headings = has(*_BLACKBOARD)
        return "blackboard", csv_file([[*headings, item], *marked(under(headings))], quote_all=True)
    if places.keys() & _MOODLE_IDS and "first" in map(role_of, file.headings):
        own = {column for heading, column in places.items() if heading in _MOODLE_IDS}
        columns = sorted({*file.name_columns, *file.id_columns, *own})
        return "moodle", csv_file([[*written(columns), item], *marked(columns)])
    rows = (
        [*row, kept_as_text(name), *(student.cells if student else [*[""] * (len(COLUMNS) - 1), "unmatched"])]
        for row, name, student in zip(cells(file.id_columns), file.names, found, strict=True)
    )
    # In WebUntis it is the logins that are headed "name".
    headings = [f"{it} (id)" if it in ("name", *COLUMNS) else it for it in written(file.id_columns)]
    return "plain", csv_file([[*headings, "name", *COLUMNS], *rows])


def _canvas_headings(written: Sequence[str], ids: list[str]) -> list[str]:
    """Empty unless the file is from Canvas, which finds these columns by their order."""
    headings = [plain(heading) for heading in written]
    for start in (["Student", "ID"], ["LastName", "FirstName", "ID"]):
        first = [plain(heading) for heading in start]
        in_order = headings[: len(first)] == first and "section" in headings
        if in_order or (ids and set(first) <= set(headings)):
            needed = _CANVAS_IDS[:2] if set(ids) - {_CANVAS_IDS[1]} else ()
            return [*start, *(it for it in _CANVAS_IDS if it in ids or it in needed), "Section"]
    return []
