"""Class lists in the shapes that teachers have. The course-system samples copy layouts, not real classes."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hatroom_server.errors import RosterError
from hatroom_server.roster.reading import read_class_list, read_roster

NAMES = ["Ada Lovelace", "José Muñoz", "Zoë Müller"]
TEAMS = [("Ada Lovelace", "Red"), ("José Muñoz", "Red"), ("Zoë Müller", "Blue")]


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "class.csv"
        path.write_bytes(text.encode(encoding) if isinstance(text, str) else text)
        return path

    return save


def names(path, encoding=None):
    return [entry.name for entry in read_roster(path, encoding)]


LISTS = {
    "one a line": "Ada Lovelace\nJosé Muñoz\nZoë Müller",
    "blank rows and padding": "\n  Ada  Lovelace \r\n\r\nJosé\xa0Muñoz\r\n,,\r\nZoë Müller\r\n\r\n",
    "old mac line ends": "Ada Lovelace\rJosé Muñoz\rZoë Müller\r",
    "a title and no header": "Class 7B, autumn\n\nAda Lovelace\nJosé Muñoz\nZoë Müller\n",
    "a title that is a heading": "Students\n\nNAME\nAda Lovelace\nJosé Muñoz\nZoë Müller\n",
    "numbered": "1. Ada Lovelace\n2) José Muñoz\n- Zoë Müller\n",
    "counters and addresses": "1\tAda Lovelace\ta@x.example\n2\tJosé Muñoz\tj@x.example\n3\tZoë Müller\n",
    "from an address book": "Ada Lovelace <a@x.example>;\nJosé Muñoz <j@x.example>;\nZoë Müller\n",
    "last, first": "Lovelace, Ada\nMuñoz, José\nMüller, Zoë\n",
    "last, first in quotes": '"Lovelace, Ada"\n"Muñoz, José"\n"Müller, Zoë"\n',
    "last, first under a heading": "Student\nLovelace, Ada\nMuñoz, José\nMüller, Zoë\n",
    "pasted from a chat": "```csv\nName\n\x1b[32mAda Lovelace\x1b[0m\nJosé Muñoz\nZoë Müller\n```\n",
    "a line break in a cell": 'Name\n"Ada\nLovelace"\nJosé Muñoz\nZoë Müller\n',
    "numbers under Student": "Student,Name\n101,Ada Lovelace\n102,José Muñoz\n103,Zoë Müller\n",
    "whole and given": "Name,First name\nAda Lovelace,Ada\nJosé Muñoz,José\nZoë Müller,Zoë\n",
    "a printed list": "No,Name\n1,Ada Lovelace\nNo,Name\n2,José Muñoz\n3,Zoë Müller\n,Total: 3\n",
    "a footer": "Name,ID\nAda Lovelace,1\nJosé Muñoz,2\nZoë Müller,3\n\nPrinted on 2026-09-01\n",
    "German": "Nr.;Name;Vorname\n1;Lovelace;Ada\n2;Muñoz;José\n3;Müller;Zoë\n",
    "French": "NOM;PRENOM\nLovelace;Ada\nMuñoz;José\nMüller;Zoë\n",
    "Spanish": "Nombre,Apellido(s)\nAda,Lovelace\nJosé,Muñoz\nZoë,Müller\n",
    "Russian": "Фамилия\tИмя\nLovelace\tAda\nMuñoz\tJosé\nMüller\tZoë\n",
    "both halves in one heading": "Name, Vorname;Klasse\nLovelace, Ada;9b\nMuñoz, José;9b\nMüller, Zoë;9b\n",
    "both halves in Polish": "Lp.;Nazwisko i imię\n1;Lovelace, Ada\n2;Muñoz, José\n3;Müller, Zoë\n",
    "Moodle in German": "Vorname / Nachname\tRollen\tGruppen\nAda Lovelace\tTeilnehmer/in\tKeine Gruppen\n"
    "José Muñoz\tTeilnehmer/in\tKeine Gruppen\nZoë Müller\tTeilnehmer/in\tKeine Gruppen\n"
    "Emmy Noether\tTrainer/in\tKeine Gruppen\n",
    "Canvas": "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7)\n,,,,,Manual Posting\n"
    '    Points Possible,,,,,10\n"Lovelace, Ada",1,a,al,P3,9\n"Muñoz, José",2,b,jm,P3,\n'
    '"Müller, Zoë",3,c,zm,P3,7\n"Student, Test",9,,,P3,\n',
    "Google Classroom": "Last Name,First Name,Email Address,Quiz\nDate,,,1-Sep\nPoints,,,10\n"
    "Lovelace,Ada,a@x.example,9\nMuñoz,José,j@x.example,\nMüller,Zoë,z@x.example,7\n",
    "Blackboard": '"Last Name"\t"First Name"\t"Username"\n"Lovelace"\t"Ada"\t"al"\n"Muñoz"\t"José"\t"jm"\n'
    '"Müller"\t"Zoë"\t"zm"\n"Noether_PreviewUser"\t"Emmy"\t"en_previewuser"\n',
    "Teams attendance": "1. Summary\nMeeting title\tHats\nAttended participants\t4\n\n2. Participants\n"
    "Name\tFirst Join\tEmail\tRole\nEmmy Noether\t9/1/26, 9:00\te@x.example\tOrganizer\n"
    "Ada Lovelace\t9/1/26, 9:01\ta@x.example\tAttendee\nJosé Muñoz\t9/1/26, 9:01\tj@x.example\tPresenter\n"
    "Zoë Müller\t9/1/26, 9:02\tz@x.example\tAttendee\n\n3. In-Meeting Activities\n"
    "Name\tJoin Time\tEmail\tRole\nSomeone Else\t9/1/26, 9:01\ts@x.example\tAttendee\n",
    "Teams log": "Full Name\tUser Action\nAda Lovelace\tJoined\nAda Lovelace\tLeft\nJosé Muñoz\tJoined\n"
    "Zoë Müller\tJoined\n",
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_a_list_without_teams_reads_like_the_clean_one(saved, text):
    assert [(entry.name, entry.team) for entry in read_roster(saved(text))] == [(n, None) for n in NAMES]


TABLES = {
    "clean": "name,team\nAda Lovelace,Red\nJosé Muñoz,Red\nZoë Müller,Blue\n",
    "sep line": "sep=|\nName|Team\nAda Lovelace|Red\nJosé Muñoz|Red\nZoë Müller|Blue\n",
    "title and gaps": "Teacher name;Emmy\n;\nTEAM ; NAME\n"
    "Red;Ada Lovelace\n\nred.;José Muñoz\nBlue;Zoë Müller\n",
    "Moodle": '"First name","Last name","ID number","Email address",Groups\nAda,Lovelace,,a@x.example,Red\n'
    "José,Muñoz,,j@x.example,Red\nZoë,Müller,,z@x.example,Blue\n",
    "Canvas groups": 'name,login_id,group_name\n"Lovelace, Ada",al,Red\n"Muñoz, José",jm,Red\n'
    '"Müller, Zoë",zm,Blue\n"Lovelace, Ada",al,\n',
    "Blackboard groups": "Group Code,User Name,Student Id,First Name,Last Name\nRed,al,,Ada,Lovelace\n"
    "Red,jm,,José,Muñoz\nBlue,zm,,Zoë,Müller\n",
    "team outranks group": "Group,Name,Team\n7B,Ada Lovelace,Red\n7B,José Muñoz,Red\n7B,Zoë Müller,Blue\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_a_table_with_teams_reads_like_the_clean_one(saved, text, encoding):
    entries = read_roster(saved(text.replace("\n", "\r\n"), encoding))
    assert [(entry.name, entry.team) for entry in entries] == TEAMS


def test_headings_in_a_plain_list_make_teams(saved):
    entries = read_roster(saved("Team Red:\nAda\nAlan\n\nTeam 2\nGrace\n"))
    assert [entry.team for entry in entries] == ["Team Red", "Team Red", "Team 2"]


def test_a_team_named_only_beside_its_first_member_takes_the_rows_below(saved):
    merged = read_class_list(saved("Team,Name\nRed,Ada\n,Alan\nBlue,Grace\n,Emmy\n,Kurt\n"))
    assert [entry.team for entry in merged.entries] == ["Red", "Red", "Blue", "Blue", "Blue"]
    assert "named once" in merged.notes[-1]
    partly = read_roster(saved("Team,Name\nRed,Ada\n,Alan\nRed,Grace\n,Emmy\n"))
    assert [entry.team for entry in partly] == ["Red", None, "Red", None]


def test_the_first_name_is_not_taken_for_a_title(saved):
    assert names(saved("Ada\n\nAlan\nGrace\n")) == ["Ada", "Alan", "Grace"]
    assert names(saved("Player 1\nPlayer 2\n")) == ["Player 1", "Player 2"]


@pytest.mark.parametrize("name", ["Adi", "Given", "Nimi"])
def test_a_name_that_is_a_heading_in_another_language_stays_a_name(saved, name):
    for listed in ([name, "Ada", "Alan"], ["Ada", name, "Alan"]):
        assert names(saved("\n".join(listed))) == listed
        assert names(saved("\n".join(["Name", *listed]))) == listed
        assert names(saved("".join(f"{each}\t{each}@x.example\n" for each in listed))) == listed
    assert names(saved(f"{name};Sähköposti\nAda;a@x.example\n")) == ["Ada"]


def test_every_row_that_is_left_out_is_noted(saved):
    assert read_class_list(saved("Ada\nSum\n")).notes == (
        'Left out "Sum" (line 2). It reads like a total, a remark or a system\'s own account.',
    )
    assert (
        'Left out "Maths" (line 1). It stands above the header.'
        in read_class_list(saved("Maths\nName\nAda\n")).notes
    )


def test_suffixes_and_east_asian_names_keep_their_order(saved):
    assert names(saved("Ada King, Jr.\nByron, George, III\n")) == ["Ada King, Jr.", "George Byron III"]
    for header in ("姓,名", "名字,名前", "姓氏,名字"):
        assert names(saved(f"{header}\n山田,花子\n")) == ["山田花子"]


def test_a_surname_in_two_columns_is_kept_whole(saved):
    dutch = "Roepnaam;Tussenvoegsel;Achternaam\nAda;van der;Berg\nJan;;Smit\n"
    assert names(saved(dutch)) == ["Ada van der Berg", "Jan Smit"]
    for surnames in ("Primer apellido;Segundo apellido", "Apellido Paterno;Apellido Materno"):
        spanish = f"{surnames};Nombre(s)\nMuñoz;Peña;José\nRuiz;;Ana\n"
        assert names(saved(spanish)) == ["José Muñoz Peña", "Ana Ruiz"]


def test_two_students_of_one_name_are_told_apart(saved):
    class_list = read_class_list(saved("Name,ID\nAda,1\nada ,2\nAda (2),3\nAda,1\n"))
    assert [entry.name for entry in class_list.entries] == ["Ada", "ada (3)", "Ada (2)"]
    assert any("ada (3)" in note for note in class_list.notes)


def test_odd_names_stay_text_without_control_codes(saved):
    text = "Name\n=SUM(1)\n<script>\n[bold]Al\nAda\u202e\x1b\n"
    assert names(saved(text)) == ["=SUM(1)", "<script>", "[bold]Al", "Ada"]


CODE_PAGES = {
    "cp1252": "Name\nSøren O’Brien\nFrançois Lefèvre\nJoão Simões\nBjörn Weiß\n",
    "cp1250": "Name\nMichał Wałęsa\nJiří Dvořák\nIvan Kovačić\n",
    "cp1254": "Name\nAyşe Yılmaz\nİpek Doğan\n",
    "cp1251": "Имя\nИван Петров\nОльга Смирнова\n",
    "cp1253": "Όνομα\nΝίκος Παππάς\n",
    "cp932": "氏名\n山田さくら\n",
    "gbk": "姓名\n王芳\n",
    "cp949": "이름\n김민준\n",
    "mac_roman": "Name\nJosé Müller\n",
}


@pytest.mark.parametrize("page", CODE_PAGES)
def test_a_code_page_is_told_from_the_names(saved, page):
    class_list = read_class_list(saved(CODE_PAGES[page], page))
    assert [entry.name for entry in class_list.entries] == CODE_PAGES[page].split("\n")[1:-1]
    assert page in class_list.notes[0]


@pytest.mark.parametrize(
    ("page", "text", "name"),
    [
        ("cp1251", "№;Фамилия;Имя\n1;Иванов;Пётр\n", "Пётр Иванов"),
        ("cp1252", "Nº;Nome;Turma\n1;João Simões;7.º B\n", "João Simões"),
        ("cp1250", "Nr.;Nume\n1;Ştefan Mureşan Bălţi\n", "Ştefan Mureşan Bălţi"),
    ],
)
def test_a_number_sign_does_not_hide_the_code_page(saved, page, text, name):
    assert names(saved(text, page)) == [name]


def test_an_ambiguous_code_page_is_named_and_can_be_given(saved):
    path = saved("Иван\nМура\n", "cp1251")
    with pytest.raises(
        RosterError, match=r'line 1: the encoding is ambiguous.*"Иван" \(cp1251\).*--encoding'
    ):
        read_roster(path)
    assert names(path, "cp1251") == ["Иван", "Мура"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no names"),
        ("Name,Team\n", "no names"),
        ("Ada,Lovelace\nAlan,Turing\n", "line 1: no header says"),
        ("Ada Lovelace, Red\nAlan Turing, Red\n", 'could be "last name, first name" or "name, team"'),
        ("Ada, Alan, Grace\n", "more than one name"),
        ("Email\na@x.example\n", "Head that column Name"),
        ("Name,Student\nAda,Alan\n", 'both "Name" and "Student"'),
        ("Name,Team\nLovelace, Ada,Red\n", "line 2: this row has 3 cells"),
        ('Name,Team\nAda,Red\n"Alan,Red\nGrace,Blue\n', "line 3: a quote"),
        ("Name,ID,Team\nAda,1,Red\nAda,1,Blue\n", 'line 3: "Ada" is in both'),
        ("Ada\n" + "A" * 41, "line 2: the name .* at most 40"),
        ("Name\n#REF!\n", "damaged"),
        ("José\n".encode() + "Zoë\n".encode("cp1252"), "line 2: this is not UTF-8"),
        ("Zoë\nJosé".encode()[:-1], "middle of a letter"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or password-protected"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00", "not a text file"),
        pytest.param("Name,Team\n" + "".join(f"A{n},Red\n" for n in range(101)), "101 members", id="team"),
        pytest.param("".join(f"A{n}\n" for n in range(2_001)), "more than 2,000", id="students"),
        pytest.param("A\n" * 1_000_000, "more than 2,000", id="rows"),
        pytest.param("A" * 5_000_000, "larger than 4,096 KiB", id="bytes"),
    ],
)
def test_a_refusal_is_one_line_that_names_the_file_and_the_cause(saved, content, words):
    with pytest.raises(RosterError, match=rf"class\.csv.*{words}") as refusal:
        read_roster(saved(content))
    assert str(refusal.value).isprintable()


def test_a_missing_file_a_folder_and_an_unknown_encoding_are_refused(saved, tmp_path):
    for path, encoding, words in [
        (tmp_path / "none.csv", None, "no such file"),
        (tmp_path, None, "folder"),
        (saved("Ada"), "klingon", "not an encoding"),
        (saved("Ada"), "zlib", "not an encoding"),
    ]:
        with pytest.raises(RosterError, match=words):
            read_roster(path, encoding)


def test_a_full_room_is_read(saved):
    assert len(read_roster(saved("Name\n" + "Ada\n" * 2_000))) == 2_000


PIECES = ["Name", "Team", "First", "Last", "Ada", "é", "1", "sep=", ",", ";", "\t", '"', "\n", " ", "Team 1"]


@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join).map(str.encode))
def test_any_file_is_read_or_refused_by_name(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(content)
    try:
        assert read_roster(path)
    except RosterError as refusal:
        assert "any.csv" in str(refusal)


@given(
    st.lists(st.text("abcé\"';|<=", min_size=1, max_size=8), min_size=1, max_size=6, unique=True),
    st.sampled_from(",;\t"),
)
def test_what_a_csv_writer_wrote_is_read_back(tmp_path_factory, endings, separator):
    rows = [(f"X{ending}x", "Red") for ending in endings]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([("Name", "Team"), *rows])
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_bytes(text.getvalue().encode())
    assert [(entry.name, entry.team) for entry in read_roster(path)] == rows
