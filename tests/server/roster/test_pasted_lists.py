"""A class list pasted on the host's page, which anyone who reaches the server can send."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hatroom_server.errors import RosterError
from hatroom_server.roster.pasted import read_pasted_list

ADA, ALAN = "Ada Lovelace", "Alan Turing"
OWLS = [(ADA, "Owls"), (ALAN, "Larks")]
ALONE = [(ADA, None), (ALAN, None)]


@pytest.mark.parametrize(
    ("text", "teams", "expected"),
    [
        ("", False, []),
        (' \n\t\t\r\n"",;\n', True, []),
        ("Ada Lovelace\rAlan  Turing,\n", False, ALONE),
        ("Ada\tLovelace\r\n\t\r\nAlan\tTuring\t\r\n", False, ALONE),
        ("Ada\tLovelace\t\nAlan Turing", True, ALONE),
        ("Ada Lovelace, Owls\nAlan Turing;Larks", True, OWLS),
        ('"Ada"\t"Lovelace"\t"Owls"\n"Alan Turing\tLarks', True, OWLS),
        (
            '\ufeffAda\tLovelace\tOwls\r\n\t\t\r\n"Hopper, Grace", Owls\nZoe\u0308  Ng; Larks \n',
            True,
            [(ADA, "Owls"), ("Hopper, Grace", "Owls"), ("Zoë Ng", "Larks")],
        ),
        ("Hopper, Grace\nSum\nClass 7B", False, [("Hopper, Grace", None), ("Sum", None), ("Class 7B", None)]),
        ("Adi, Owls\nGiven, Owls", True, [("Adi", "Owls"), ("Given", "Owls")]),
        ("Adi\nAda\nada", False, [("Adi", None), ("Ada", None), ("ada (2)", None)]),
        ("Name\nAda Lovelace\nAlan Turing", False, ALONE),
        ("Surname\tFirst name\tEmail\nLovelace\tAda\ta@x.example\nTuring\tAlan\t", False, ALONE),
        ("Team\tName\nOwls\tAda Lovelace\nLarks\tAlan Turing", False, OWLS),
        ("First\tLast\tHouse\nAda\tLovelace\tOwls\nAlan\tTuring\tLarks", True, OWLS),
        ("Name\nAda Lovelace\tOwls\nAlan Turing\tLarks", True, OWLS),
    ],
)
def test_pasted_lines_give_names_and_teams(text, teams, expected):
    assert [(entry.name, entry.team) for entry in read_pasted_list(text, teams).sure_entries()] == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"Ada\tOwls\n\n{'x' * 41}\tOwls", "Line 3 of the class list is too long"),
        ("Ada\tOwls\n\tOwls", "Line 2 of the class list has a team but no name"),
        ("Ada\n#REF!", 'Class list, line 2: "#REF!" was damaged'),
        pytest.param("A\n" * 2_001, "2,000", id="one too many"),
        pytest.param("A\n" * 30_000, "at most 2,000 names", id="far too many"),
    ],
)
def test_a_refusal_names_the_line_and_no_file(text, words):
    with pytest.raises(RosterError, match=words):
        read_pasted_list(text, True).sure_entries()


PIECES = [
    "Name",
    "Team",
    "First",
    "Ada",
    "\ud800",
    "\x00",
    "\u200b",
    "sep=",
    ",",
    ";",
    "|",
    "\t",
    '"',
    "\n",
    " ",
]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join), st.booleans())
def test_any_text_is_read_or_refused_in_one_line(text, teams):
    try:
        read_pasted_list(text, teams).sure_entries()
    except RosterError as refusal:
        assert str(refusal).isprintable()
