"""The terminal's main screens, from rooms with no server, in whatever language is being spoken."""

import asyncio
from collections import deque
from pathlib import Path
from types import SimpleNamespace

from rich.text import Text

from hatroom_client import Link
from hatroom_client.host import HostFiles
from hatroom_client.host.client import HostClient
from hatroom_client.host.screen.frame import HostScreen
from hatroom_client.league import LeagueScreen
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_protocol import decode_message
from hatroom_protocol.league import League
from hatroom_server import load_lesson
from hatroom_server.lessons import built_in_lessons
from hatroom_strategies import RULES
from rigs.table import Table

CUT = "✂"
_NAMES = ["Ada", "Zoë", "花子", "ليلى", "Bo", "Cy"]


def marking_cuts(monkeypatch):
    """From now on, text that is cut short ends in `CUT`, which no catalogue has, unlike the ellipsis."""
    truncate = Text.truncate

    def marked(text, width, **how):
        loses = Text(text.plain.rstrip()).cell_len > width
        truncate(text, width, **how)
        if loses:
            text.plain = text.plain[:-1] + CUT

    monkeypatch.setattr(Text, "truncate", marked)


def host_screen(board):
    client = SimpleNamespace(link=Link("http://127.0.0.1", board.room), send=lambda command: True)
    files = HostFiles(Path(), list, load_lesson, None, built_in_lessons)
    return HostScreen(HostClient(client, board, files, "key", deque()))


async def _opened(name, screen, *key_sequences):
    yield name, screen
    for keys in key_sequences:
        for key in keys:
            screen.press(key)
            await asyncio.sleep(0)
        if screen.dialog or keys == "v":
            yield f"{name}, after {keys}", screen
        while screen.dialog:
            screen.press("escape")
            await asyncio.sleep(0)


def _game(table, colors):
    yield "lobby"
    table.host("start")
    yield "huddle"
    table.host("next")
    yield "deal"
    table.guess(0, color=0)
    yield "guessed"
    table.play(answer=lambda player: {"color": player % colors})
    yield "reveal"
    table.play()
    table.host("end")
    yield "end"


async def _both(table, moments, *, menus):
    player, read = PlayerScreen(None), 0
    for moment in moments:
        for frame in table.frames[0][read:]:
            player.state.update(decode_message(frame))
        read = len(table.frames[0])
        keys = {"huddle": ["c", "t", "ts", "q"], "deal": ["s"], "reveal": ["v"]}.get(moment, [])
        async for shown in _opened(f"player: {moment}", player, *keys * menus):
            yield shown
        keys = {"lobby": ["g", "c", "s", "s2", "s3", "o", "b", "n"], "reveal": [*"msoefrxq"]}
        async for shown in _opened(
            f"host: {moment}", host_screen(table.board()), *keys.get(moment, []) * menus
        ):
            yield shown


def _class(people, **settings):
    table = Table(**settings)
    for number in range(people):
        table.join(_NAMES[number % 6] + f" {number}" * (number >= 6))
    return table


def game_screens(people, *, menus=True, **settings):
    """Each is a name and a screen, which must be drawn before the next is asked for."""
    table = _class(people, **settings)
    return _both(table, _game(table, settings.get("colors", 2)), menus=menus)


async def league_screens():
    states = ["lobby", "huddle", "guessing", "reveal", "finished", "played", "unavailable"]
    score = {"deals": 8, "wins": 1, "bot_wins": 4, "in_sync": 8, "lead": -3 / 8}
    rows = [{"room": "KXQM", "name": "7b", "rank": 1, "state": state} | score for state in states]
    game = {"rule": "pass", "rule_title": RULES["pass"].title, "colors": 2, "weights": [7, 1], "team_size": 3}

    async def updates():
        divisions = [game | {"discovery": True, "rows": rows, "more": 2}]
        yield League(broker="connected", rooms=9, servers=1, divisions=divisions), None

    screen = LeagueScreen(updates())
    await screen.follow()
    yield "league", screen
