"""The students' export: who gets a row, what their mark is, and the way back into each gradebook."""

import csv
import io
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from hatroom_protocol import RosterEntry
from hatroom_server.errors import RosterError
from hatroom_server.exports.students import gradebook
from hatroom_server.room.events import SeatHandedOver
from hatroom_server.roster.reading import read_uploaded_list
from rigs.pseudo import bypasses
from rigs.table import Table

SAMPLES = Path(__file__).parents[1] / "roster" / "samples"
ADA, BO, CY, DI = "Ada Lovelace", "Bo Diaz", "Cy Young", "Di Chen"


def joined(*names, listed=(), **settings):
    table = Table(roster=tuple(RosterEntry(name=name) for name in listed), team_size=2, **settings)
    for name in names:
        table.join(name)
    return table


def play(table, *silent, rounds=1, **answer):
    if table.room.phase == "lobby":
        table.host("start")
    for _ in range(rounds):
        while table.room.phase != "guessing":
            table.host("next")
        for player in sorted(table.room.awaited - set(silent)):
            table.guess(player, **(answer or {"color": 0}))
        if table.room.phase == "guessing":
            table.host("next")
    return table


def marked(table, text=None, **options):
    return gradebook(table.history(), text.encode() if isinstance(text, str) else text, "α", **options)


def lines(book):
    return book.file.content.decode("utf-8-sig").splitlines()


def column(book, heading):
    return [row[heading] for row in csv.DictReader(lines(book))]


def test_the_mark_is_the_share_of_their_own_rounds_that_a_student_answered():
    table = play(joined(BO, ADA, listed=[ADA, BO, CY, DI]), 0)
    table.join(CY)
    play(play(table), strategy="optimal")
    play(table, 0, 1, 2)
    assert lines(marked(table)) == [
        "name,rounds,counted,typed,delegated,mark,status",
        "Ada Lovelace,4,3,2,1,100,present",
        "Bo Diaz,4,3,1,1,67,present",
        "Cy Young,3,2,1,1,100,present",
        "Di Chen,0,0,0,0,0,absent",
    ]


def test_luck_changes_nothing_and_a_stand_in_earns_nothing():
    books = {marked(play(joined(ADA, BO, seed=seed, stand_in=True), 1, rounds=5)) for seed in range(5)}
    assert [column(book, "mark") for book in books] == [["100", "0"]]


def test_nobody_has_a_mark_before_a_round_is_revealed():
    assert column(marked(joined(ADA, listed=[ADA, BO])), "mark") == ["", ""]


def test_the_erased_have_no_row_and_nor_has_someone_removed_before_they_played():
    table = joined(ADA, BO, "Rude Word", listed=[ADA, BO, CY, DI])
    table.host("remove", player=2)
    play(table).host("erase", player=0)
    table.host("erase", absent=CY)
    assert column(marked(table), "name") == [BO, DI]


def test_a_seat_that_is_handed_over_or_given_back_is_one_row():
    table = play(joined(ADA, BO))
    table.run([SeatHandedOver(0, "another phone")])
    table.host("remove", player=1)
    table.host("readmit", player=1)
    assert column(marked(play(table)), "typed") == ["2", "2"]


def test_whoever_joins_under_a_removed_players_name_may_be_someone_else():
    table = play(joined(ADA, BO, listed=[ADA, BO]))
    table.host("remove", player=0)
    table.join(ADA)
    book = marked(play(table))
    assert column(book, "status") == ["removed", "present", "present"]
    assert "may be one student" in book.unmatched[0]
    book = marked(table, f"Name,ID\n{ADA},1\n{BO},2")
    assert column(book, "mark") == ["", "100"]
    assert '"Ada Lovelace" (removed, mark 100)' in book.unmatched[0]


@pytest.mark.parametrize(
    ("shape", "given", "expected"),
    [
        (
            "canvas",
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (78)\n    Points Possible,,,,,10\n"
            '"Lovelace, Ada",501,007,ada,M 1,9\n"Student, Test",9,,x,M 1,',
            [
                "Student,ID,SIS User ID,SIS Login ID,Section,Hatroom KXQM",
                "Points Possible,,,,,100",
                '"Lovelace, Ada",501,007,ada,M 1,100',
            ],
        ),
        (
            "canvas",
            "sis user id,lastname,firstname,id\n007,Lovelace,Ada,501",
            [
                "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Hatroom KXQM",
                "Points Possible,,,,,,100",
                "Lovelace,Ada,501,007,,,100",
            ],
        ),
        (
            "moodle",
            "First name,Last name,ID number,Email address,Quiz\nAda,Lovelace,007,Ada@X.example,9",
            [
                "First name,Last name,ID number,Email address,Hatroom KXQM",
                "Ada,Lovelace,007,Ada@X.example,100",
            ],
        ),
        (
            "blackboard",
            "Last Name\tFirst Name\tUsername\tTotal |4471\nLovelace\tAda\tada\t9".encode("utf-16"),
            ['"Last Name","First Name","Username","Hatroom KXQM"', '"Lovelace","Ada","ada","100"'],
        ),
        (
            "brightspace",
            "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#007,#ada,Lovelace,Ada,#",
            ["OrgDefinedId,Username,Hatroom KXQM Points Grade,End-of-Line Indicator", "#007,#ada,100,#"],
        ),
    ],
)
def test_each_system_gets_its_own_shape(shape, given, expected):
    book = marked(play(joined(ADA, BO)), given)
    assert (book.shape, book.file.name, lines(book)) == (shape, f"hatroom-KXQM-{shape}.csv", expected)
    assert book.unmatched == ('"Bo Diaz" (mark 100) is in the game, but not in your file.',)


@pytest.mark.parametrize(
    ("given", "heading", "ids"),
    [
        (f"Name;Matricule;Team;Group\n{ADA};00123;1;2\n{BO};00124;1;2", "Matricule", ["00123", "00124"]),
        (f"007\t{ADA}\n008\t{BO}", "id", ["007", "008"]),
        ("Lovelace, Ada <Ada@X.example>; Diaz, Bo <b@x.example>", "email", ["Ada@X.example", "b@x.example"]),
        (f"Name,ID\n{ADA},1E5\n{BO},-12", "ID", ["1E5", "-12"]),
        (f"Name,ID\n{ADA},=1+1\n{BO},a;@b", "ID", ["'=1+1", "a;'@b"]),
        (f"<table><tr><th>ID<th>Name<tr><td>01<td>{ADA}<tr><td>02<td>{BO}</table>", "ID", ["01", "02"]),
    ],
)
def test_ids_come_back_as_written_unless_they_are_formulas(given, heading, ids):
    book = marked(play(joined(ADA, BO)), given)
    assert (book.shape, column(book, heading), column(book, "mark")) == ("plain", ids, ["100", "100"])


def test_zeros_that_an_xlsx_shows_by_a_format_are_kept():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Name", "ID"], [ADA, 123], [], [BO, 45], [CY, 6.0]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B4"].number_format = "00000", r"00\-000"
    book.save(file)
    assert column(marked(joined(), file.getvalue()), "ID") == ["00123", "00-045", "6"]


def test_zeros_that_an_ods_shows_by_a_format_are_kept():
    cell = '<table:table-cell office:value-type="{}"><text:p>{}</text:p></table:table-cell>'.format
    rows = [cell("string", "Name") + cell("string", "ID"), cell("string", ADA)]
    rows[1] += cell('float" office:value="123', "00123")
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    file = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "moodle.ods") as sample, zipfile.ZipFile(file, "w") as copy:
        for name in sample.namelist():
            part = sample.read(name)
            if name == "content.xml":
                start, end = part.index(b"<table:table-row"), part.rindex(b"</table:table>")
                part = part[:start] + table.encode() + part[end:]
            copy.writestr(name, part)
    assert column(marked(joined(), file.getvalue()), "ID") == ["00123"]


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_every_list_that_opens_a_room_takes_its_marks_back(path):
    try:
        names = [entry.name for entry in read_uploaded_list(path.read_bytes(), "").sure_entries()]
    except RosterError:
        return
    book = marked(play(joined(*names[:2], listed=names)), path.read_bytes())
    assert len(lines(book)) == len(names) + 1 + (book.shape == "canvas")
    assert all("another student of that name" in sentence for sentence in book.unmatched)


@pytest.mark.parametrize("listed", [(), (ADA, f"{ADA} (2)", BO)])
@pytest.mark.parametrize("came", [(ADA,), (ADA, f"{ADA} (2)")])
def test_namesakes_get_no_mark(listed, came):
    table = play(joined(BO, *came, listed=listed))
    book = marked(table, f"Name,ID,Email\n{ADA},1,home@x.example\n{ADA},2,home@x.example\n{BO},3,b@x.example")
    assert (column(book, "ID"), column(book, "mark")) == (["1", "2", "3"], ["", "", "100"])
    assert ["another student of that name" in sentence for sentence in book.unmatched] == [True, True]


def test_two_players_of_one_name_are_not_taken_for_the_one_in_the_file():
    book = marked(play(joined(ADA, ADA)), f"Name,ID\n{ADA},1")
    assert column(book, "mark") == [""] and "several of that name" in book.unmatched[0]


@pytest.mark.parametrize(("listed", "marks"), [(False, ["", "", "100"]), (True, ["0", "100", "100"])])
def test_only_a_class_list_tells_apart_names_that_differ_by_an_accent(listed, marks):
    names = ["José Ruiz", "Jose Ruiz", BO]
    table = play(joined("Jose Ruiz", "diaz, BO", listed=names * listed))
    assert column(marked(table, "\n".join(["Name", *names])), "mark") == marks


def test_a_zero_is_only_for_someone_who_is_known_to_have_been_absent():
    table = play(joined("Ada", BO, listed=[ADA, BO, CY]))
    file = "\n".join(["Name", ADA, BO, CY, DI])
    book = marked(table, file)
    assert column(book, "mark") == ["", "100", "0", ""]
    assert book.unmatched == (
        '"Ada Lovelace" (line 2) has no mark: they may have played under another name. '
        'In the game: "Ada" (mark 100).',
        '"Di Chen" (line 5) has no mark: nobody of that name is in the game.',
        '"Ada" (mark 100) is in the game, but not in your file.',
    )
    table.host("end")
    table.host("rename", player=0, name=ADA)
    assert column(marked(table, file), "mark") == ["100", "100", "0", ""]


def test_a_list_in_doubt_is_refused_with_its_choices():
    table, file = play(joined(ADA, BO)), f"ID,Wer\n1,{ADA}\n2,{BO}"
    with pytest.raises(RosterError, match='choose the column of names: 2 "Wer"'):
        marked(table, file)
    assert column(marked(table, file, name_column=2), "mark") == ["100", "100"]


@pytest.mark.parametrize("content", [b"", b"Name\n", b"%PDF-1.7", b"PK\x03\x04", b"\0\1\2"])
def test_a_file_with_no_class_in_it_is_refused(content):
    with pytest.raises(RosterError, match=r"^α"):
        marked(joined(), content)


def test_a_rehearsal_gives_no_ids_and_no_column_of_real_marks():
    history = replace(play(joined(ADA, BO)).history(), rehearsal=True)
    book = gradebook(history, f"Student,ID,Section\n{ADA},501,M".encode(), "a.csv")
    assert "rehearsal" in book.file.name and "rehearsal" in book.unmatched[0]
    assert lines(book)[:2] == [
        "name,rounds,counted,typed,delegated,simulated_mark,status,rehearsal",
        "Ada Lovelace,1,1,1,0,100,present,1",
    ]


def test_the_sentences_are_translated_and_the_file_is_not(pseudo_language):
    table = play(joined("Άννα", "Άννα", "Ζωή", "Έλλη", listed=["Ζωή Ήτα", "Ήρα"]))
    book = marked(table, "ФИО\nΆννα\nΖωή Ήτα\nΈλλη\nΈλλη\nΒήτα")
    assert bypasses("\n".join([*book.unmatched, *marked(table).unmatched])) == []
    assert column(book, "status") == ["unmatched"] * 5
