"""What programs read is the same whichever language asked for it."""

import io
import json

import openpyxl
import pytest

from hatroom_server.exports import export
from hatroom_server.exports.students import gradebook
from hatroom_server.lessons import load_lesson
from hatroom_words import ENGLISH, SHIPPED, find_language, speaking
from rigs.pictures import PEOPLE
from rigs.questions import answer, press
from rigs.table import Table

CLASS_LISTS = (
    None,
    "\n".join(["Name", *PEOPLE[:4], "Absent Friend"]).encode(),
    b"Student,ID,SIS User ID,Section\nAda Lovelace,1,a1,7b\nAbsent Friend,2,a2,7b\n",
)


def lesson_played():
    """A built-in lesson with its questions, chat, a team that is filled with bots, and an erased player."""
    table = Table(lesson=load_lesson("intro"), built_in="intro", fill_with_bots=True)
    for name in PEOPLE:
        table.join(name)
    while press(table):
        question = table.board().question
        for player in sorted(table.room.awaited):
            table.guess(player, **({"color": 0} if player % 2 else {"strategy": "random"}))
        for player in range(len(PEOPLE)) if question and question.open else ():
            answer(table, player, player % 2)
    for player in (0, 1):
        table.send(player, "chat", text=f"مرحبًا {player}")
    table.host("erase", player=1)
    return table


def files(tag):
    """The game is also played and read in that language, so that no words kept on the way go unnoticed."""
    with speaking(find_language(tag)):
        history = lesson_played().history()
        export(history, "html")
        made = [export(history, format) for format in ("json", "csv", "students", "answers", "xlsx")]
        made += [gradebook(history, content, "class.csv").file for content in CLASS_LISTS]
    return [(it.name, it.media_type, cells(it) if it.name.endswith("xlsx") else it.content) for it in made]


def cells(file):
    book = openpyxl.load_workbook(io.BytesIO(file.content), read_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


@pytest.fixture(scope="module")
def english():
    return files(ENGLISH.tag)


def test_the_game_has_all_that_could_be_translated(english):
    document = json.loads(english[0][2])
    assert document["answers"] and document["chat"] and document["insight"]
    assert any(None in deal["players"] for deal in document["deals"])
    assert {"Team 1", ""} <= {row[key] for row in document["rows"] for key in ("team", "name")}
    assert english[-1][0] == "hatroom-KXQM-canvas.csv"


@pytest.mark.slow
@pytest.mark.parametrize("tag", [tag for tag in SHIPPED if tag != "en"])
def test_every_data_file_and_its_name_are_as_in_english(english, tag):
    assert files(tag) == english
