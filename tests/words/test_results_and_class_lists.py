"""In the pseudo-language the debrief, the report and the class-list reader hold no English. Data does."""

import io
import re
from html import unescape

import openpyxl
import pytest

from hatroom_server import RosterError, ServerError, load_lesson
from hatroom_server.debrief import slides
from hatroom_server.exports import export
from hatroom_server.roster.pasted import read_pasted_list
from hatroom_server.roster.reading import read_class_list
from hatroom_words import ENGLISH, speaking
from rigs.classes import play_blindly, seated
from rigs.pseudo import bypasses

pytestmark = pytest.mark.usefixtures("pseudo_language")


def played(people, rounds=3, **settings):
    return play_blindly(seated([f"Άννα {n}" for n in range(people)], **settings), rounds)


def nobody_answers(**settings):
    table = played(6, 0, **settings)
    table.host("next")
    table.host("next")
    return table


def many_stages():
    table = played(4, 1, team_size=2)
    for stage in range(12):
        table.host("stage", settings={"colors": 2 + stage % 2})
        play_blindly(table, 1)
    table.host("remove", player=0)
    return table


def built_in_lesson():
    table = played(6, 4, lesson=load_lesson("intro"), built_in="intro")
    return play_blindly(table, 4)


GAMES = {
    "one team": lambda: played(2, 1, team_size=2),
    "many teams of two sizes": lambda: played(61),
    "bot seats": lambda: played(4, fill_with_bots=True),
    "biased": lambda: played(6, weights=[7, 2, 1], rule="all-wrong"),
    "large teams": lambda: played(14, rule="pass", team_size=7),
    "biased pass": lambda: played(8, rule="pass", team_size=4, weights=[3, 2, 1]),
    "discovery": lambda: played(6, discovery=True),
    "nobody answers": nobody_answers,
    "nobody answers under pass": lambda: nobody_answers(rule="pass"),
    "many stages": many_stages,
    "a built-in lesson": built_in_lesson,
}


def words_in(markup):
    markup = re.sub(r"<style>.*?</style>", "", markup, flags=re.DOTALL)
    labels = re.findall(r'aria-label="([^"]*)"', markup)
    return unescape("\n".join([re.sub(r"<[^>]*>", "\n", markup), *labels]))


@pytest.mark.parametrize("game", GAMES)
def test_the_slides_and_the_report(game):
    history = GAMES[game]().history()
    for slide in slides(history):
        shown = "\n".join([slide.title, *slide.paragraphs, slide.alt, *slide.lines, words_in(slide.svg)])
        assert bypasses(shown) == [], slide.key
    report = export(history, "html").content.decode()
    assert '<html lang="ru" dir="ltr">' in report
    assert bypasses(words_in(report), history.code, r"(?s)Theo van Uem.*?arXiv:[\d.]+") == []


@pytest.mark.parametrize(
    "game", ["bot seats", "biased pass", "discovery", "many stages", "a built-in lesson"]
)
def test_csv_json_and_xlsx_are_the_same_in_every_language(game):
    def data(table):
        book = openpyxl.load_workbook(io.BytesIO(export(table.history(), "xlsx").content))
        sheets = {sheet.title: list(sheet.values) for sheet in book}
        return sheets, export(table.history(), "csv").content, export(table.history(), "json").content

    with speaking(ENGLISH):
        english = data(GAMES[game]())
    assert data(GAMES[game]()) == english


def test_an_export_that_fails(tmp_path):
    history = played(3, 1).history()
    for attempt in (lambda: export(history, "φ"), lambda: export(history, "csv").save(tmp_path / "α" / "β")):
        with pytest.raises(ServerError) as raised:
            attempt()
        allowed = (
            re.escape(str(tmp_path)),
            "csv|xlsx|json|html|students|answers",
            "No such file or directory",
        )
        assert bypasses(str(raised.value), *allowed) == []


@pytest.mark.parametrize(
    "text",
    [
        "Τάξη 7\nИмя;Фамилия;Команда\nΆννα;Βήτα;1\nΆννα;Βήτα;\n;;2\nΈλλη;Δέλτα;2\nΖωή;Ήτα;\n",
        "ФИО;Команда\nΆννα;1\nΒήτα;\nΈλλη;2\nΖωή;\n",
        "Άννα\n---\nΈλλη\n",
    ],
)
def test_the_preview_of_a_class_list(tmp_path, text):
    (tmp_path / "α").write_text(text, encoding="utf-8")
    class_list = read_class_list(tmp_path / "α")
    assert class_list.notes and bypasses("\n".join(class_list.preview())) == []


@pytest.mark.parametrize(
    "content",
    [
        *(b"", b"%PDF-1.7", b"\0\1\2", b"PK\3\4", "Άννα".encode()[:-1]),
        *(
            text.encode()
            for text in (
                *("Команда\n1\n", "α" * 41, "Άννα;Βήτα\nΈλλη;Δέλτα\n", "Άννα, Βήτα, Έλλη\n", "Άννα, 1\n"),
                *("ФИО,Команда\nΆννα,1,2\n", 'ФИО,Команда\n"Άννα,1\n', "ФИО,Ученик\nΆννα,Έλλη\n", "\ufffd"),
            )
        ),
    ],
)
def test_a_class_list_that_is_refused(tmp_path, content):
    (tmp_path / "α").write_bytes(content)
    with pytest.raises(RosterError) as raised:
        read_class_list(tmp_path / "α").sure_entries()
    assert bypasses(str(raised.value), re.escape(str(tmp_path))) == []


@pytest.mark.parametrize("text", ["α" * 41, ",1", "α\n" * 2_002, "ФИО,Команда\nΆννα,1,2"], ids=len)
def test_a_pasted_list_that_is_refused(text):
    with pytest.raises(RosterError) as raised:
        read_pasted_list(text, teams=True).sure_entries()
    assert bypasses(str(raised.value)) == []
