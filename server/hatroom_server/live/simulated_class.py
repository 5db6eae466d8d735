"""The class of a rehearsal. Each student has a channel like any player's, so sees only what a player sees.

They are here only while a host is, so a forgotten rehearsal costs nothing and leaves memory like any room.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random

from hatroom_protocol import Refusal, decode_message
from hatroom_protocol.commands import Command
from hatroom_protocol.questions import Asking
from hatroom_server.edge.channel import Channel, Ending
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.requests import Request
from hatroom_server.live.simulated_student import SimulatedStudent
from hatroom_server.room.decisions import decide_for_player, joining
from hatroom_strategies import Game, Strategy
from hatroom_words import language, speaking, tr, without_marks

PACE = 1.0
"""Multiplies every wait."""
# Not translated: first names, short enough to fit under a hat on the board.
FIRST_NAMES = (
    *("Ada", "Ben", "Cai", "Dev", "Eli", "Fay", "Gus", "Hal", "Ivo", "Jun", "Kit", "Lea"),
    *("Mo", "Nia", "Ola", "Pia", "Qi", "Raj", "Sol", "Tia", "Uma", "Vik", "Wen", "Zoe"),
)

_JOIN_SECONDS = 0.2, 4.0
_RETRY_SECONDS = 2.0


class SimulatedClass:
    def __init__(self, live: LiveRoom, seed: int | None) -> None:
        self._live, self._seed = live, seed
        self._present: list[_Device] = []

    def attend(self, hosted: bool) -> None:
        """Brings the class in or sends it home."""
        if not hosted:
            present, self._present = self._present, []
            for device in present:
                device.close()
        elif not self._present:
            self._present = [_Device(self._live, number, self._seed) for number in range(len(FIRST_NAMES))]
            for device in self._present:
                device.arrive()


class _Device(Channel):
    """One student's channel, which ends in this process."""

    def __init__(self, live: LiveRoom, number: int, seed: int | None) -> None:
        super().__init__("simulated")
        self.language = language()  # of the host who brought the class in
        self._live, self._number = live, number
        # No token hashes to this, so nobody can resume the seat and read a teammate's hat from it.
        self._token_hash = f"simulated-{number}"
        self._rng = Random(None if seed is None else f"{seed}/{number}/{live.room.round}")
        self._student = SimulatedStudent(number, self._rng, self._best_plan, self._right_answer)
        self._player: int | None = None
        self._timers: set[asyncio.TimerHandle] = set()
        self._closed = False

    @property
    def open(self) -> bool:
        return not self._closed

    def arrive(self) -> None:
        room = self._live.room
        if self._token_hash in room.tokens:
            self._sit()
        elif self._token_hash not in room.revoked:  # else the host has given the seat to a person
            self._after(self._rng.uniform(*_JOIN_SECONDS), self._join)

    def write(self, *messages: bytes) -> None:
        # Later, since this is called in the middle of a commit that serves every room.
        asyncio.get_running_loop().call_soon(self._read, messages)

    def close(self, why: Ending = Ending.NORMAL) -> None:
        self._closed = True
        while self._timers:
            self._timers.pop().cancel()
        self._live.requests.withdraw(self)
        if self._player is not None:
            self._live.leave(self, self._player)

    def admit(self) -> None: ...
    def unadmit(self) -> None: ...
    def hold(self) -> None: ...
    def release(self) -> None: ...

    def _join(self) -> None:
        live, room = self._live, self._live.room
        # Translators: the name of a simulated student. It must be plain that this is no real person.
        name = without_marks(tr("Sim {name}", name=FIRST_NAMES[self._number]))
        settings = room.stage.settings
        table = self._number // settings.team_size + 1 if settings.teams == "chosen" else None
        who = joining.Newcomer(name, self._token_hash, table)
        if not room.locked:
            if settings.admission == "approved" and room.phase != "finished":
                live.requests.add(Request(who, self, self._settled))
                return
            with suppress(Refusal):
                live.run(joining.let_in(room, who, live.world.now))
        if self._token_hash in room.tokens:
            self._sit()
        else:
            self._after(_RETRY_SECONDS, self._join)

    def _settled(self, refusal: Refusal | None) -> None:
        if refusal is None:
            self._sit()

    def _sit(self) -> None:
        self._player = self._live.room.tokens.get(self._token_hash)
        if self._player is not None and self.open:
            self._live.seat(self._player, self)

    def _read(self, frames: tuple[bytes, ...]) -> None:
        for frame in frames if self.open else ():
            for wait, decide in self._student.hear(decode_message(frame)):
                self._after(wait, partial(self._send, decide))

    def _send(self, decide: Callable[[], list[Command]]) -> None:
        live = self._live
        assert self._player is not None
        if live.stalled:
            return self._after(_RETRY_SECONDS, partial(self._send, decide))
        with suppress(Refusal):  # too late, or chat is off: a student shrugs
            for command in decide():
                live.run(decide_for_player(live.room, self._player, command, live.world))

    def _best_plan(self, game: Game) -> Strategy | None:
        bots = self._live.room.stage.bots.get(game.players)
        return bots.strategy if bots and bots.game == game else None

    def _right_answer(self, asking: Asking) -> float | None:
        lesson = self._live.room.lesson
        questions = (question for stage in (lesson.stages if lesson else ()) for question in stage.questions)
        return next((it.answer for it in questions if asking.text in (it.text, tr(it.text))), None)

    def _after(self, seconds: float, act: Callable[[], None]) -> None:
        def due() -> None:
            self._timers.discard(timer)
            with speaking(self.language):
                act()

        if self.open:
            timer = asyncio.get_running_loop().call_later(seconds * PACE, due)
            self._timers.add(timer)
