"""In the pseudo-language, no screen, dialogue or line of the host's holds an English word."""

import re
from datetime import timedelta

import pytest

from hatroom_client.host import lines, room_choice, words
from hatroom_client.host.controls import sharing
from hatroom_client.host.screen import frame
from hatroom_protocol import Lesson, RosterEntry
from hatroom_protocol.commands.host_controls import CONTROLS
from hatroom_protocol.settings import SETTINGS
from rigs.player import drawn
from rigs.pseudo import bypasses, pseudo
from rigs.screens import host_screen
from rigs.table import Table
from rigs.wire import KEY

pytestmark = pytest.mark.usefixtures("pseudo_language")

NAMES = r"Hatroom|QR|CSV|JSON|\b[B-Z]{4}\b"
"""Ours, those of formats, and a room's code."""
STAGE = {"title": "Ένα", "say": "Γεια", "minutes": 2.5, "hints": ["Α", "Β"], "settings": {"rounds": 1}}
LESSON = Lesson.model_validate({"title": "Καπέλα", "stages": [STAGE, STAGE]})
TROUBLES = {"broker": "down", "locked": True, "paused": True, "bots_thinking": True, "unreached": ("Α",) * 30}


def typed(*more):
    return rf"\b({'|'.join([control.word for control in CONTROLS] + list(more))})\b"


def boards(players, **settings):
    """Each phase, with somebody missing, somebody away and somebody late."""
    table = Table(roster=[RosterEntry(name="Ζωή")], **settings)
    yield table.board()
    for number in range(players):
        table.join(f"Άννα {number}")
    table.host("add_bots", count=1)
    yield table.board()
    table.host("start")
    yield table.board()
    if "lesson" in settings:
        table.host("hint")
    table.host("next")
    table.online.remove(0)
    table.join("Ίρις")
    yield table.board()
    for player in sorted(table.room.awaited)[2:]:
        table.guess(player, color=None if table.board().stage.can_pass and player % 2 else 0)
    yield table.board()
    table.host("next")
    yield table.board()
    table.host("end")
    yield table.board()


@pytest.mark.parametrize(
    ("players", "settings"),
    [
        (2, {"guess_seconds": 7.5, "discovery": True, "rounds": None}),
        (8, {"rule": "pass", "weights": [7, 1]}),
        (29, {"lesson": LESSON}),
        (40, {"team_size": 8, "rule": "all-wrong"}),
        (200, {}),
    ],
)
async def test_every_picture_and_what_line_mode_says_of_it(players, settings):
    before = None
    for calm in boards(players, **settings):
        for board in (calm, calm.model_copy(update=TROUBLES)):
            screen = host_screen(board)
            pictures = [drawn(screen, *size) for size in [(60, 20), (80, 24), (200, 60)]]
            assert bypasses("\n".join([*pictures, *words.everyone(board)]), NAMES) == []
            told = [*lines.news(None, board), *lines.news(before, board)]
            assert bypasses("\n".join(told), typed("help", "status")) == []
            before = board


async def test_every_dialogue(hosting, server, tmp_path, monkeypatch):
    monkeypatch.setattr(sharing, "_run_opener", lambda url: False)
    (tmp_path / "τάξη").write_text("Άννα\nΖωή\n", encoding="utf-8")
    teacher = await hosting(rounds=1)
    offs = "|".join(setting.off for setting in SETTINGS.values() if setting.off)
    examples = rf"\b({offs})\b|0\.7,0\.3|70%,30%"
    allowed = re.escape(teacher.host.client.token), KEY, r"https?://\S+|/\S+", NAMES, examples

    async def does(*keys, seeing):
        await teacher.does(*keys, seeing=pseudo(seeing))
        assert bypasses(drawn(teacher.screen, 180, 60), *allowed) == []

    async def walks_a_menu(key, question):
        await does(key, seeing=question)
        for _ in SETTINGS:
            await does("down", seeing=question)

    await does("?", seeing="Keys")
    await does("escape", "h", seeing="does nothing just now")
    await walks_a_menu("g", "Which lesson?")
    await does("5", seeing="The lesson's file")
    await does("escape", "c", seeing="The class list's file")
    await does(*"τάξη", "enter", seeing="The class list has 2 names")
    await walks_a_menu("s", "The game:")
    await walks_a_menu("2", "Rule:")
    await does("1", "3", seeing="Colours?")
    await does(*"99", "enter", seeing="Nothing has changed")
    await does("escape", seeing="Nobody yet")
    await walks_a_menu("o", "Change which option?")
    await does("2", *"7.5", "enter", seeing="Seconds to guess: 7,5")
    await does("o", "2", *"off", "enter", seeing="Seconds to guess:")
    await does("b", "α", "enter", seeing="Type the number of bots")
    await does("b", *"5000", "enter", seeing="Nothing has changed")
    await does("b", "2", "enter", seeing="The room has 2 bots")
    await does("b", seeing="A number such as")
    await does("escape", "a", seeing="only this address")
    server._rooms.urls += (f"http://localhost:{server.port}",)
    await does("l", seeing="Locked:")
    await does("a", seeing="(shown now)")
    await does("escape", "l", seeing="Unlocked:")
    await does("n", seeing="Paste a public address")
    await does("escape", "v", seeing="The projector page is")
    await does("w", seeing="No browser opened")
    await does("y", seeing="works once")
    await does("escape", "t", seeing="Show the host token?")
    await does("y", seeing="For your eyes only")

    await teacher.press("escape")
    await teacher.admit("Άννα", seeing=pseudo("1 here"))
    await does("r", seeing="Rename whom?")
    await does("enter", *"α" * 41, "enter", seeing="Nothing has changed")
    await does("r", "enter", *"Ίρις", "enter", seeing="Renamed")
    await does("x", seeing="Remove whom?")
    await does("enter", seeing="Removed")
    await does("u", seeing="Let whom back in?")
    await does("enter", seeing="is back in")
    await does("q", seeing="Quit?")
    await does("n", " ", seeing="to deal the hats")
    await does("s", seeing="A new stage")
    await does("escape", " ", seeing="have answered")
    await does("j", seeing="back to the game")
    await does("tab", seeing="Yet to answer")
    await does("escape", "e", seeing="This round is dropped")
    await does("n", " ", seeing="Nobody has answered yet")
    await does("y", seeing="for the debrief")
    await walks_a_menu("f", "Save the results as")
    await does("4", seeing="Saved")
    await does("d", seeing="go on")
    assert bypasses("\n".join(lines._slide(teacher.host.debrief) + lines._slide(None)), typed()) == []
    await does("escape", seeing="to play on")
    server._rooms.live[teacher.board.room].boards.hosts[0].abort()
    await does(seeing="reconnecting")


async def test_the_warning_about_a_fresh_reveal(monkeypatch):
    monkeypatch.setattr(frame, "SETTLING_SECONDS", float("inf"))
    *_, reveal, _ = boards(3)
    screen = host_screen(reveal)
    screen.press(" ")
    assert pseudo("only just closed") in drawn(screen) and bypasses(drawn(screen), NAMES) == []


@pytest.mark.parametrize("minutes", [0, 5, 120, 10_000])
def test_the_age_of_a_stored_game(minutes):
    assert bypasses(room_choice._ago(timedelta(minutes=minutes))) == []
