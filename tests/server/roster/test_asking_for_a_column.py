"""`hatroom roster` on a list that is in doubt, and the words of every reading."""

import json

import pytest
from click.testing import CliRunner

from hatroom_cli.commands import roster
from hatroom_server.errors import RosterError
from hatroom_server.roster.reading import read_roster
from rigs.pseudo import bypasses


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        (tmp_path / "9").write_text(text, encoding="utf-8")
        return CliRunner().invoke(roster.command, ["9", *flags])

    return run


TWO = "Name,Student\nPat Ng,Ada Lovelace\nSam Ek,Alan Turing\n"


def test_the_doubt_is_shown_with_the_columns_to_choose_from(run):
    shown = run(TWO)
    assert shown.exit_code == 1
    assert 'both "Name" and "Student" could hold the names' in shown.stderr
    assert "2  Student: Ada Lovelace | Alan Turing" in shown.stderr


def test_a_program_is_given_no_guess(run):
    assert (run(TWO, "--json").exit_code, run(TWO, "--json").stdout) == (1, "")
    with pytest.raises(RosterError, match="could hold the names"):
        read_roster("9")
    assert read_roster("9", name_column=2)[0].name == "Ada Lovelace"


@pytest.mark.parametrize("column", ["2", "student"])
def test_a_name_column_settles_it(run, column):
    shown = run(TWO, "--json", "--name-column", column)
    assert shown.exit_code == 0
    assert [entry["name"] for entry in json.loads(shown.stdout)] == ["Ada Lovelace", "Alan Turing"]


@pytest.mark.parametrize(
    "text",
    [
        "Курс 1\nФИО;Ученик;Роль\nЯна;Ия Ким;студент\nЕва;Лев -;студент\nЯн;Юля;учитель\n;;1\n",
        "Ким,Ия\nЛи,Лев\n",
        "Ия Ким <1@2.рф>; 3@4.рф; Ия Ким <1@2.рф>",
        "<table><tr><td>Ия",
    ],
)
def test_every_word_comes_from_the_catalogue(run, pseudo_language, text):
    shown = run(text)
    assert shown.exit_code == 1
    assert bypasses(shown.output, "Error") == []
