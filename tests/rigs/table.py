"""A pure room with a fake clock: plays commands as the server does, and keeps the log and every frame."""

import json
from collections import defaultdict
from contextlib import contextmanager
from random import Random

import pytest

from hatroom_protocol import Refusal, Settings, decode_command, decode_message, encode
from hatroom_protocol.messages import FreshDeal
from hatroom_server.history import fold_history
from hatroom_server.live.journal import frame
from hatroom_server.room.decisions import decide_for_host, decide_for_player, joining, stages, unfold
from hatroom_server.room.erasure import Erasure
from hatroom_server.room.events import Erased
from hatroom_server.room.state import Room
from hatroom_server.room.views import player as player_view
from hatroom_server.room.views.board import Surroundings, board
from hatroom_server.room.views.notices import Notices
from hatroom_server.room.world import World
from hatroom_strategies import strategy, to_recipe


class Table:
    """`Table(6, colors=3)` has six players in the lobby. A refused command raises `Refusal`."""

    def __init__(self, players=0, *, seed=0, lesson=None, roster=(), built_in=None, **settings):
        self.room = Room("KXQM")
        self.online = set()
        self.world = World(
            1_800_000_000.0, Random(seed), self.online, lambda game: to_recipe(strategy("optimal", game))
        )
        self.log = []
        self.frames = defaultdict(list)
        self._notices = Notices(self.room)
        self.run(stages.open_room("salt", "host", Settings(**settings), lesson, roster, built_in))
        for number in range(players):
            self.join(f"Player {number}")

    def run(self, events=()):
        for event in unfold(self.room, events, self.world):
            self.log.append(event)
            for players, message in self._notices.after(event, self.world.now):
                for player in self.online.intersection(players):
                    self.frames[player].append(encoded(message))

    def join(self, name, **fields):
        """The host admits whoever must wait."""
        command = _command("join", {"room": self.room.code, "name": name, **fields})
        who = joining.newcomer(self.room, command, f"token {len(self.log)}", self.online)
        [joined] = joining.let_in(self.room, who, self.world.now)
        self.run([joined])
        self.resume(joined.player)
        return joined.player

    def resume(self, player):
        self.online.add(player)
        self.frames[player] += self.screen(player)
        self.run()

    def screen(self, player):
        return list(map(encoded, player_view.screen(self.room, self.room.players[player], self.world.now)))

    def host(self, type, **fields):
        events = decide_for_host(self.room, _command(type, fields), self.world)
        erasures = [Erasure.of(self.room, event) for event in events if isinstance(event, Erased)]
        self.run(events)
        for erasure in erasures:
            self.log = list(map(erasure.from_event, self.log))

    def send(self, player, type, **fields):
        self.run(decide_for_player(self.room, player, _command(type, fields), self.world))

    def guess(self, player, **answer):
        self.send(player, "guess", round=self.room.round, **answer)

    def play(self, rounds=1, answer=lambda player: {"strategy": "optimal"}):
        """Starts if need be, then deals and has every seated player answer."""
        if self.room.phase == "lobby":
            self.host("start")
        for _ in range(rounds):
            while self.room.phase != "guessing":
                self.host("next")
            for player in sorted(self.room.awaited):
                self.guess(player, **answer(player))

    def wait(self, seconds):
        self.world.now += seconds
        self.run()

    def told(self, player, type=None):
        return [
            message for message in map(json.loads, self.frames[player]) if type in (None, message["type"])
        ]

    def board(self, *, host=True):
        return board(self.room, self.world, Surroundings(("http://127.0.0.1/KXQM",)), host=host)

    def insight(self):
        """What the host is told once the last reveal has been read."""
        for team in self.room.teams:
            if team.run:
                team.run.shown = team.run.read()
        return self.board().insight

    def history(self):
        return fold_history(self.room.code, self.log)


def encoded(message):
    """As the server sends it. One written without its model must be just what the model would write."""
    text = frame(message).decode()
    if isinstance(message, bytes):
        fresh = json.loads(text)["type"] == "deal"
        assert encode(FreshDeal.model_validate_json(text) if fresh else decode_message(text)) == text
    return text


@contextmanager
def refused(code):
    with pytest.raises(Refusal) as refusal:
        yield refusal
    assert refusal.value.code == code


def _command(type, fields):
    return decode_command(json.dumps({"type": type, **fields}))
