"""A room stores facts, and words them for whoever is shown them."""

import json

import pytest

from hatroom_protocol import Lesson, Refusal, encode
from hatroom_protocol.messages import Team
from hatroom_server.lessons import load_lesson
from hatroom_server.room.apply import replay
from hatroom_server.room.events import dump_events
from hatroom_server.room.views.player import screen
from hatroom_server.sessions.catalogue import catalogue
from hatroom_strategies import RULES
from hatroom_words import ENGLISH, speaking
from rigs.pseudo import bypasses, pseudo
from rigs.table import Table
from rigs.wire import KEY, Wire, running_server

pytestmark = pytest.mark.usefixtures("pseudo_language")

# Every other text in a message is for a person to read.
FOR_PROGRAMS = {
    *("type", "room", "link", "links", "phase", "next", "actions", "reason", "bots_label", "command", "rule"),
    *("shape", "hex", "wanted", "marks", "sources", "strategy", "key", "kind", "changes", "default"),
    "more_settings",
}


def texts(part):
    if isinstance(part, dict):
        named_for_programs = "label" in part or "words" in part
        for key, value in part.items():
            if key not in FOR_PROGRAMS and not (key == "name" and named_for_programs):
                yield from texts(value)
    elif isinstance(part, list):
        for value in part:
            yield from texts(value)
    elif isinstance(part, str):
        yield part


def played(**settings):
    table = Table(fill_with_bots=True, **settings)
    table.join("Άννα")
    boards = [table.board()]
    for command in ("start", "next"):
        table.host(command)
        boards.append(table.board())
    table.guess(0, strategy="plan")
    boards.append(table.board())
    table.host("end")
    return table, [*map(encode, [*boards, table.board()]), *table.frames[0]]


@pytest.mark.parametrize("rule", RULES)
def test_no_message_of_a_game_holds_english(rule):
    shown = "\n".join(texts([json.loads(frame) for frame in played(rule=rule)[1]]))
    assert pseudo("Team 1") in shown and pseudo("Bot 2") in shown and pseudo("Reveal now") in shown
    assert bypasses(shown) == []


def test_nor_does_what_a_form_is_built_from():
    shown = "\n".join(texts(json.loads(encode(catalogue()))))
    assert bypasses(shown, r"0\.7,0\.3", "70%,30%") == []  # weights are typed so in every language


def test_the_log_is_the_same_in_any_language_and_is_read_in_any():
    table, _ = played()
    with speaking(ENGLISH):
        assert dump_events(played()[0].log) == dump_events(table.log)
    room = replay("KXQM", table.log)
    with speaking(ENGLISH):
        team = next(message for message in screen(room, room.players[0], 0) if isinstance(message, Team))
    assert (team.name, team.seats[1].name, team.strategies[0].title.isascii()) == ("Team 1", "Bot 2", True)


@pytest.mark.parametrize(
    ("command", "fields"),
    [
        ("start", {}),
        ("hint", {}),
        ("add_time", {}),
        ("next", {"round": 9}),
        ("next_stage", {}),
        ("add_bots", {"count": -1}),
        ("remove", {"player": 9}),
        ("guess", {"round": 1, "color": 0}),
        ("configure", {"settings": {"colors": 3}}),
        ("configure", {"settings": {"colors": 30}}),
    ],
)
def test_refusals(command, fields):
    table = Table(3)
    table.host("start")
    with pytest.raises(Refusal) as refusal:
        table.host(command, **fields)
    assert bypasses(refusal.value.message, r"^settings\.colors") == []


async def test_a_built_in_lesson_is_translated_and_a_teachers_is_not(tmp_path):
    intro = load_lesson("intro")
    own = Lesson(title=intro.title, stages=intro.stages[:1])
    async with running_server(tmp_path) as server:
        host = await Wire.open(server.port)
        board = await host.ask("board", "create", key=KEY, built_in="intro")
        assert bypasses("\n".join(texts([board["lesson"], board["stage"]]))) == []
        await host.send("lesson", lesson=own.model_dump())
        while (board := await host.expect("board"))["lesson"]["steps"] != 1:
            pass
    assert (board["lesson"]["title"], board["stage"]["say"]) == (intro.title, intro.stages[0].say)
