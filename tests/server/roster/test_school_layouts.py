"""Each kind of layout that school systems export, as a file and pasted. The names are made up."""

import json
from pathlib import Path

import pytest

from hatroom_server.errors import RosterError
from hatroom_server.roster.pasted import read_pasted_list
from hatroom_server.roster.reading import read_class_list, read_uploaded_list

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
PEOPLE = [("Ada", "Lovelace"), ("José", "Muñoz"), ("Zoë", "Müller"), ("Kofi", "Mensah")]
NAMES = [f"{first} {last}" for first, last in PEOPLE]


def rows(pattern, *only):
    """A line for each student, or for those at these places."""
    lines = [
        pattern.format(
            f=first,
            l=last,
            n=f"{first} {last}",
            u=login,
            U=login.upper(),
            e=f"{login}@x.example",
            i=1001 + at,
        )
        for at, (first, last) in enumerate(PEOPLE)
        for login in [(first[0] + last).lower().replace("ñ", "n").replace("ü", "u")]
    ]
    return "".join(f"{line}\n" for at, line in enumerate(lines) if not only or at in only)


def as_file(text, **choice):
    return read_uploaded_list(text.encode(), "class.csv", **choice)


def as_pasted(text, **choice):
    return read_pasted_list(text, False, **choice)


def names(class_list):
    return [entry.name for entry in class_list.entries]


both_ways = pytest.mark.parametrize("read", [as_file, as_pasted])


def in_another_process(name):
    return pytest.param(name, marks=pytest.mark.slow) if name in ("moodle.ods", "excel-97.xls") else name


@pytest.mark.parametrize("name", [in_another_process(name) for name in EXPECTED])
def test_a_sample_is_read_without_doubt_whatever_it_is_called(name):
    class_list = read_class_list(SAMPLES / name)
    assert (names(class_list), class_list.doubt) == (EXPECTED[name]["names"], None)
    assert [entry.team for entry in class_list.entries] == (EXPECTED[name]["teams"] or [None] * 5)
    assert read_uploaded_list((SAMPLES / name).read_bytes(), "list.pdf") == class_list


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.endswith((".csv", ".txt"))])
def test_a_sample_reads_the_same_when_pasted(name):
    pasted = as_pasted((SAMPLES / name).read_text(encoding="utf-8"))
    assert (pasted.entries, pasted.doubt) == (read_class_list(SAMPLES / name).entries, None)


LOGINS = {
    "no header and the surname first": rows("{l}, {f}\t{u}"),
    "in brackets": "Name\n" + rows("{l}, {f} ({u}{i})"),
    "under Name": "Name,Full name\n" + rows("{u},{n}"),
    "in capitals": "Student;Schülername\n" + rows("{U};{l}, {f}"),
    "beside both halves": "Name,Surname,Forename\n" + rows("{u},{l},{f}"),
    "beside a German Name": "Schüler;Vorname;Name\n" + rows("{f}.{l};{f};{l}"),
    "beside an unknown heading": "Name,Known as\n" + rows("{u},{n}"),
    "addresses under Participant": "Participant,Display name\n" + rows("{e},{n}"),
    "a long name that is whole": "name\tlongName\tforeName\n" + rows("{l}{f}\t{n}\t{f}"),
    "Chinese": "学生,姓名\n" + rows("s{i},{n}"),
    "no header": rows("{u}\t{n}"),
    "no header and an id": rows("{i}\t{n}\t{U}\t{e}"),
}
HALF_EMPTY = {
    "nicknames": "Name,Student\n" + rows("Addy,{n}", 0) + rows(",{n}", 1, 2, 3),
    "profiles": "identifier,github_username,name\n" + rows("{n},{u},{f}", 0, 1) + rows("{n},,", 2, 3),
    "each has half": "Name,Display name\n" + rows("{n},", 0, 1) + rows(",{n}", 2, 3),
    "halves": "Prénom;Nom de famille;Nom complet\n" + rows("{f};{l};{n}", 0) + rows(";;{n}", 1, 2, 3),
    "two given names": "Roepnaam;Voornaam;Achternaam\n" + rows("Addy;{f};{l}", 0) + rows(";{f};{l}", 1, 2, 3),
    "an unknown heading": "Nombre,Inscrito\n" + rows("{n},{n}", 0, 1) + rows(",{n}", 2, 3),
    "a given name and a whole one": "Name,Full name\n" + rows("{f},{n}"),
}
BLOCKS = {
    "a title": "Ms Noether's class\n\n" + rows("{n}"),
    "a meeting": "Topic,Host,Participants,ID\nHats,Emmy Noether,4,99\n\nName,Minutes\n" + rows("{n},50"),
    "with no gap": "Class,Students,ID\n9B,4,77\nName,Email\n" + rows("{n},{e}"),
    "labels and values": "Name:;Mathe 9b\nLehrer:;Emmy Noether\nSchüler:;4\n\nNr;Name;Vorname\n"
    + rows("{i};{l};{f}"),
    "the teacher": "First name,Last name,Email\nEmmy,Noether,en@x.example\n\nStudent\n" + rows("{n}"),
    "a long one": "".join(f"Setting {n},{n}\n" for n in range(40)) + "\nAlumno,Correo\n" + rows("{n},{e}"),
    "no header": "Course: Maths\nTeacher: Emmy Noether\nRoom: 4\nTerm: Autumn\nSchool: Elm\n\n" + rows("{n}"),
    "one below too": "Name,ID\n" + rows("{n},{i}") + "\nSection,Students,Grade\n9B,4,9\n",
}
OTHERS = {
    "a flag": "Name,Moderator\nEmmy Noether,TRUE\n" + rows("{n},FALSE"),
    "a compound word": "Name;Rolle/Status\nEva Roth;Kursadministrator\n" + rows("{n};Kursmitglied"),
    "a status of two words": "Name,Reg Status\n" + rows("{n},**Registered**") + "Al Ng,Drop/Delete\n",
    "attendance": "Name,Status\n" + rows("{n},Present", 0, 1, 2) + rows("{n},Absent", 3),
    "a label at the foot": rows("{i}. {n}") + "\nTeacher: Emmy Noether\n",
    "a count": "Teachers\nEmmy Noether\nClassmates\n4 students\n" + rows("{n}"),
    "marks in a mail": rows("{l}, {f} (Student) <{e}>;").replace("\n", " ") + "Ng, Al (Staff) <a@x.example>",
    "Canvas": "name,type\nEmmy Noether,TeacherEnrollment\n"
    + rows("{n},StudentEnrollment")
    + "Al Ng,TaEnrollment\n",
    "Spanish": "Nombre;Apellidos;Rol\n"
    + rows("{f};{l};Estudiante")
    + "Eva;Gil;Profesor sin permiso de edición\n",
    "French": "Profil;Nom;Prénom\nEnseignant(e);Roux;Eva\n" + rows("Élève;{l};{f}") + "Parent;Roux;Luc\n",
    "two roles": 'Name,Roles\nEmmy Noether,"Teacher, Manager"\n' + rows('{n},"Student, Tutor"'),
    "roles in a team": "Name,Role\n" + rows("{n},Leader", 0) + rows("{n},Scribe", 1, 2, 3),
    "no header": "Emmy Noether\tTeacher\n" + rows("{n}\tStudent"),
    "who left": "Name,Status\n" + rows("{n},Enrolled") + "Al Ng,Dropped\nBo Ek,Waitlisted\n",
    "marks": "Emmy Noether (Host)\n" + rows("{n} (Guest)") + "Al Ng - TA\n",
    "sections": "Teachers\nEmmy Noether\nAl Ng\nStudents\n" + rows("{n}"),
    "sections with headers": "Instructors\nName,Email\nEmmy Noether,en@x.example\n\nStudents\nName,Email\n"
    + rows("{n},{e}"),
    "a waiting list": "Name,ID\n" + rows("{n},{i}") + "\nWaitlist (2)\nName,ID\nAl Ng,7\nBo Ek,8\n",
    "machines": "Name\n" + rows("{n}") + "Fireflies.ai Notetaker\nDemo Student\n",
    "the host": "Topic,User Email\nHats,en@x.example\n\nName,User Email\nEmmy Noether,en@x.example\n"
    + rows("{n},{e}"),
}
TWICE = {
    "one row has no address": "Name,ID,Email\n" + rows("{n},{i},{e}") + rows("{n},{i},", 1),
    "two sections": "Course ID,Person ID,Name\n" + rows("7,{i},{n}") + rows("8,{i},{n}", 2),
    "an unknown heading": "Nimi;Sähköposti\n" + rows("{n};{e}") + rows("{n};{e}", 0),
    "written another way": "Name,Email\n" + rows("{n},{e}") + "MUNOZ Jose,JMunoz@x.example\n",
    "rejoined": "Name,Email,Join time\n"
    + rows("{n},{e},9:00")
    + "iPad,zmuller@x.example,9:10\n"
    + rows("{n},,9:20", 0),
    "a row for each day": "Date,Name,Present\n" + rows("1 May,{n},yes") + rows("2 May,{n},no"),
    "no header": rows("{n} <{e}>") + rows("{n} <{e}>", 3),
}
MAIL = {
    "a calendar": "Required attendees: " + rows("{n} <{e}>;").replace("\n", " "),
    "Gmail": rows("{n} <{e}>,").replace("\n", " "),
    "quoted": rows('"{l}, {f}" <{e}>,').replace("\n", " "),
    "unquoted with commas": rows("{l}, {f} <{e}>,").replace("\n", ""),
    "single quotes": rows("'{n}' <{e}>;").replace("\n", " "),
    "round brackets": rows("{n} ({e});").replace("\n", " "),
    "mailto": rows("{n} [mailto:{e}];").replace("\n", " "),
    "links": rows("{n} <{e}<mailto:{e}>>;").replace("\n", " "),
    "wrapped": rows("{f}|{l} <{e}>,").replace("\n", " ").replace("ë|", "ë\n ").replace("|", " "),
    "a whole head": "From: Emmy Noether <en@x.example>\nSent: Monday\nTo: "
    + rows("{n} <{e}>;", 0, 1)
    + "Cc: "
    + rows("{n} <{e}>;", 1, 2, 3)
    + "Subject: Hats\n\nDear all,\n",
    "names alone": rows("{l}, {f};").replace("\n", " "),
    "some names alone": (rows("{n} <{e}>;", 0) + rows("{l}, {f};", 1) + rows("{n} <{e}>;", 2, 3)).replace(
        "\n", " "
    ),
}
KINDS = {
    "login": LOGINS,
    "half empty": HALF_EMPTY,
    "block": BLOCKS,
    "others": OTHERS,
    "twice": TWICE,
    "mail": MAIL,
}
LAYOUTS = {f"{kind}: {name}": text for kind, texts in KINDS.items() for name, text in texts.items()}


@both_ways
@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_gives_the_class_and_no_doubt(read, text):
    class_list = read(text)
    assert (names(class_list), class_list.doubt) == (NAMES, None)


@both_ways
@pytest.mark.parametrize(
    "text",
    [
        "Name,ID\nWei Li,1\nAda Ng,2\nWei Li,3\n",
        "Name,Course ID\nWei Li,7\nAda Ng,7\nWei Li,7\n",
        "Name,Email\nWei Li,n/a\nAda Ng,a@x.example\nWei Li,n/a\n",
        "Name,ID,Email\nWei Li,1,home@x.example\nAda Ng,2,home@x.example\nWei Li,3,home@x.example\n",
        "Name,Email,Join time\nWei Li,w@x.example,9:00\nAda Ng,,9:00\nWei Li,l@x.example,9:01\n",
        "Wei Li <w@x.example>; Ada Ng <a@x.example>; Wei Li <l@x.example>",
        "Wei Li\nAda Ng\nWei Li\n",
    ],
)
def test_two_who_share_a_name_stay_two(read, text):
    assert names(read(text)) == ["Wei Li", "Ada Ng", "Wei Li (2)"]


@both_ways
@pytest.mark.parametrize(
    "filler",
    [".", "-", "--", "_", "*", "[blank]", "LNU", "FNU", "N/A", "NA", "(none)", "No Last Name", "NULL"],
)
@pytest.mark.parametrize(
    "layout",
    ["First name,Last name\nSukarno,{}", "Last,First\nSukarno,{}", 'Name\n"{}, Sukarno"', "Sukarno {}"],
)
def test_a_placeholder_is_no_part_of_a_name(read, layout, filler):
    assert names(read(layout.format(filler))) == ["Sukarno"]


@both_ways
def test_real_names_that_resemble_placeholders_and_roles_stay(read):
    listed = ["Li Na", "Jo Null", "Malcolm X", "Nan Ward", "Luc Parent", "Tom Lehrer", "Anh Ta", "Ada L."]
    assert names(read("\n".join(["Name", *listed]))) == listed
    assert names(read("Prénom,Nom\nMina,NA\nLuc,PARENT\nEva,ROUX")) == ["Mina NA", "Luc PARENT", "Eva ROUX"]
    assert names(read("Nombre,Apellido 1,Apellido 2\nAna,Ruiz,X")) == ["Ana Ruiz"]
    assert names(read("name;vorname\nlovelace;ada\nmensah;kofi")) == ["ada lovelace", "kofi mensah"]


@both_ways
@pytest.mark.parametrize(
    ("text", "note"),
    [
        (LOGINS["under Name"], '"Name" holds logins or numbers, and not names.'),
        (HALF_EMPTY["nicknames"], '"Name" is partly empty, so a fuller column is used.'),
        (BLOCKS["a meeting"], 'Left out "Hats Emmy Noether 4 99" (line 2). It stands above the header.'),
        (OTHERS["who left"], 'Left out "Al Ng" (line 6). Listed as "Dropped".'),
        (OTHERS["sections"], 'Left out "Al Ng" (line 3). It is in the section "Teachers".'),
        (TWICE["two sections"], 'Left out "Zoë Müller" (line 6). The same student is on line 4.'),
        (
            "Sukarno LNU",
            '"Sukarno LNU" (line 1) is shortened to "Sukarno", since the rest is no part of a name.',
        ),
    ],
)
def test_the_notes_say_what_was_left_out_and_why(read, text, note):
    assert note in read(text).notes


DOUBTS = {
    "unknown headings": ("Kood;Perenimi;Eesnimi\n" + rows("{i};{l};{f}"), "none of the headings"),
    "a role as a letter": ("Name,Course Role\n" + rows("{n},S", 0, 1, 2) + rows("{n},P", 3), 'listed as "P"'),
    "a rare status": (
        "Name,Estado actual\n" + rows("{n},", 0, 1, 2) + rows("{n},Otro", 3),
        'listed as "Otro"',
    ),
    "side by side": ("Name,Name\n" + rows("{n},Al Ng", 0) + rows("{n},", 1, 2, 3), "both"),
    "a form": ("Email,Who are you?\n" + rows("{e},{n}"), "none of the headings"),
    "two full columns": ("Name,Student\n" + rows("{f} Senior,{n}"), 'both "Name" and "Student"'),
    "parents under like headings": (
        "First,Last,First,Last\n" + rows("Pat{f},{l},{f},{l}"),
        "could hold the names",
    ),
    "codes beside an unknown heading": ("Name,Wer\n" + rows("x{i},{n}"), '"Name" seems to hold no names'),
    "an empty column": ("Name,Wer\n" + rows(",{n}"), '"Wer" may'),
    "an unknown surname": ("First name,Perenimi\n" + rows("{f},{l}"), '"Perenimi" may hold the rest'),
    "an unknown given name": ("Eesnimi,Name\n" + rows("{f},{l}"), '"Eesnimi" may hold the rest'),
    "a second list": (
        "Name,ID\n" + rows("{n},{i}") + "\nPupil,Year\nAl Ng,9\nBo Ek,9\n",
        "another list begins",
    ),
    "someone with no name": (
        "Name,Email\n" + rows("{n},{e}") + ",al@x.example\n",
        '"al@x.example" has no name',
    ),
    "a bare address": (MAIL["Gmail"] + "al@x.example", '"al@x.example" comes without a name'),
    "an unknown role": ("Name,Role\n" + rows("{n},Student", 0, 1, 2) + rows("{n},Rep", 3), 'listed as "Rep"'),
}
FILE_DOUBTS = {
    "no header": (rows("{l},{f}"), "no header says"),
}


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [pytest.param(read, *case, id=name) for name, case in DOUBTS.items() for read in (as_file, as_pasted)]
    + [pytest.param(as_file, *case, id=name) for name, case in FILE_DOUBTS.items()],
)
def test_a_doubt_is_named_and_one_of_the_columns_settles_it(read, text, words):
    doubted = read(text)
    assert words in doubted.doubt
    with pytest.raises(RosterError, match="choose the column"):
        doubted.sure_entries()
    settled = [read(text, name_column=column.number) for column in doubted.columns]
    assert NAMES in map(names, settled)
    for column, class_list in zip(doubted.columns, settled, strict=True):
        assert class_list.doubt is None
        assert tuple(names(class_list)[:3]) == column.samples


@both_ways
@pytest.mark.parametrize("choice", [3, "3", "Who", " who ", "2+1", "B + A"])
def test_a_column_is_chosen_by_number_or_heading(read, choice):
    assert names(read("A,B,Who,Name\n" + rows("{l},{f},{n},Pat {l}"), name_column=choice)) == NAMES


def test_a_chosen_heading_shows_that_the_first_row_is_a_header():
    assert names(as_file("Õpilane\n" + rows("{n}"), name_column="Õpilane")) == NAMES


@both_ways
@pytest.mark.parametrize("choice", [0, -1, 9, "Nobody", "1+", "²", "9" * 5_000], ids=lambda it: str(it)[:9])
def test_a_column_that_is_not_there_is_refused(read, choice):
    with pytest.raises(RosterError, match=r"there is no column .* from 1 to 2"):
        read("Name,ID\nAda,1\n", name_column=choice)


def test_a_guess_that_cannot_be_used_still_offers_the_other_columns():
    doubted = as_file("Name,Student\n" + rows("{f} of a very long line of very long names indeed,{n}"))
    assert (doubted.entries, [column.heading for column in doubted.columns]) == ((), ["Name", "Student"])
    assert doubted.preview()


def test_a_long_line_of_recipients_can_be_pasted():
    line = "; ".join(f"Lovelace{n}, Ada <ada{n}@x.example>" for n in range(300))
    assert len(read_pasted_list(line, True).entries) == 300


@both_ways
def test_a_line_of_bare_addresses_is_refused(read):
    with pytest.raises(RosterError, match="only addresses"):
        read("a@x.example; b@x.example; c@x.example")


def test_a_pasted_table_keeps_its_teams_beside_logins():
    pasted = read_pasted_list(rows("{f}\t{l}\t{u}\tOwls"), True)
    assert [(entry.name, entry.team) for entry in pasted.entries] == [(name, "Owls") for name in NAMES]
