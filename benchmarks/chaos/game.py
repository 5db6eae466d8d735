"""Plays the game, and decides when each fault strikes."""

import asyncio
import json
from collections import Counter
from collections.abc import Callable
from contextlib import AsyncExitStack, nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from pathlib import Path
from random import Random

from websockets.asyncio.client import connect

from hatroom_protocol import SettingsChange, commands
from hatroom_server.history import read_history

from .devices import BY_WORD, Devices, Way
from .ledger import BrokenPromise, Ledger, Outcome, RoundRecord
from .victim import KEY, Victim

STAGES = (
    SettingsChange(rule="all-right", colors=2),
    SettingsChange(rule="all-wrong", colors=3, guess_seconds=600),
    SettingsChange(rule="pass", colors=2, guess_seconds=None),
    SettingsChange(rule="one-right", colors=4),
    SettingsChange(rule="most-right", colors=2),
    SettingsChange(rule="all-right", weights=(7, 3)),
)
_TEAM_SIZE = 3
_DEAL, _GUESSES, _REVEAL, _WORD = "as a round was dealt", "among the guesses", "in a reveal", "in a hand-over"
_ANSWERED, _UNANSWERED, _BETWEEN = "after their guess was accepted", "before their guess", "between rounds"
# Five of these against four ways, so that every twenty hand-overs hold every pair.
_MOVE_TIMES = (_ANSWERED, _BETWEEN, _UNANSWERED, _ANSWERED, _ANSWERED)


@dataclass(frozen=True)
class Script:
    """A round has at most one kill and one hand-over, so the class is back in play before the next."""

    players: int
    rounds: int
    kills: int
    hand_overs: int
    seed: int
    patience: float


def play_part(script: Script, data: Path) -> tuple[Counter[str], str | None]:
    """Gives what happened, and the first broken promise if there was one."""
    game, first = ChaosGame(script, data), None
    try:
        asyncio.run(game.play())
    except* BrokenPromise as broken:
        first = str(broken.exceptions[0])
    return game.ledger.tally, first


class ChaosGame:
    def __init__(self, script: Script, data: Path) -> None:
        self.ledger = Ledger()
        self._script, self._data = script, data
        self._rng = Random(script.seed)
        self._victim = Victim(data, script.seed)
        self._names = [f"Player {number}" for number in range(script.players)]

    async def play(self) -> None:
        script = self._script
        async with asyncio.TaskGroup() as tasks, AsyncExitStack() as stack:
            stack.push_async_callback(self._victim.kill)
            await self._victim.start()
            room, token = await self._create_room()
            self._devices = Devices(room, self._victim, self.ledger, tasks, script.seed)
            stack.push_async_callback(self._devices.close)
            host = self._host = await self._devices.open_host(token, script.patience)
            for name in self._names:
                await self._devices.join(name)
            await host.insist(commands.Start(), lambda: len(self.ledger.seats) == script.players)
            await self._play_rounds()
            await host.insist(commands.End(), lambda: host.board and host.board.phase == "finished")
        self._audit(room)

    async def _play_rounds(self) -> None:
        script, rng = self._script, self._rng
        numbers = range(1, script.rounds + 1)
        kills = set(rng.sample(numbers, script.kills))
        hand_overs, moves = set(rng.sample(numbers, script.hand_overs)), zip(cycle(Way), cycle(_MOVE_TIMES))
        stage = 0
        for number in numbers:
            before, stage = stage, 1 + (number - 1) * len(STAGES) // max(len(numbers), len(STAGES))
            if stage != before:
                await self._open_stage(stage)
            self.ledger.rounds[number] = RoundRecord(STAGES[stage - 1].rule, stage != before)
            way, move = next(moves) if number in hand_overs else (None, None)
            [kill] = rng.choices((_DEAL, _GUESSES, _REVEAL, _WORD), (1, 3, 1, 5 * (way in BY_WORD)))
            await self._play_round(number, kill if number in kills else None, way, move)

    async def _open_stage(self, stage: int) -> None:
        host, change = self._host, commands.ChangeStage(settings=STAGES[stage - 1])
        await host.insist(change, lambda: host.board and host.board.stage.stage == stage)

    async def _play_round(self, number: int, kill: str | None, way: Way | None, move: str | None) -> None:
        rng, host, ledger, record = self._rng, self._host, self.ledger, self.ledger.rounds[number]
        dawdler, mover = rng.sample(self._names, 2)

        def revealed() -> bool:
            return len(record.outcomes) == len(self._names) // _TEAM_SIZE

        async def part_way() -> None:
            guesses = rng.randint(1, len(self._names) - 1)
            await host.wait(lambda: record.accepted >= guesses or revealed())

        async def hand_over() -> None:
            assert way
            strike = partial(self._kill_soon, _WORD) if kill == _WORD else None
            await self._devices.hand_over(mover, way, strike)
            ledger.tally[f"seats moved {move}"] += 1

        deal = commands.Next(round=number, phase="huddle" if record.opens_stage else "reveal")
        kept_open = kill == _GUESSES or move in (_ANSWERED, _UNANSWERED)
        with self._devices.player(dawdler).dawdling() if kept_open else nullcontext():
            with self._devices.player(mover).dawdling() if move == _UNANSWERED else nullcontext():
                if kill == _DEAL:
                    host.send(deal)
                    await self._kill_soon(_DEAL)
                await host.insist(deal, lambda: record.hats or record.outcomes)
                host.send(deal)  # a double click
                if move == _ANSWERED:
                    await host.wait(lambda: ledger.answers(mover, number).accepted >= 0)
                if move in (_ANSWERED, _UNANSWERED):
                    await hand_over()
            while rng.random() < 0.5:
                await part_way()
                self._break_a_network()
            if kill == _GUESSES:
                await part_way()
                await self._kill(_GUESSES)
        record.closed_early = rng.random() < 0.1
        if record.closed_early:
            await part_way()
            await host.insist(commands.Next(round=number, phase="guessing"), revealed)
            ledger.tally["rounds that the host closed without waiting"] += 1
        await host.wait(revealed)
        if kill == _REVEAL:
            await self._kill(_REVEAL)
        if move == _BETWEEN:
            await hand_over()

    def _break_a_network(self) -> None:
        relay, seconds = self._rng.choice(self._devices.relays), self._rng.uniform(0.05, 0.6)
        faults: dict[str, Callable[[], None]] = {
            "networks cut": relay.cut,
            "networks cut, with the server not told": relay.abandon,
            "networks stalled": lambda: relay.stall(seconds),
            "networks silenced, with nobody told": relay.silence,
        }
        [fault] = self._rng.choices(list(faults), (8, 4, 7, 1))
        faults[fault]()
        self.ledger.tally[fault] += 1

    async def _kill_soon(self, moment: str) -> None:
        """Before the server has read the command just sent, or while it acts on it, or after."""
        await asyncio.sleep(self._rng.uniform(0, 0.005))
        await self._kill(moment)

    async def _kill(self, moment: str) -> None:
        await self._victim.kill()
        self.ledger.tally["kill -9s"] += 1
        self.ledger.tally[f"kill -9s {moment}"] += 1
        await self._victim.start()
        await self._devices.after_restart()

    async def _create_room(self) -> tuple[str, str]:
        settings = {"rounds": None, "team_size": _TEAM_SIZE}
        async with connect(f"ws://127.0.0.1:{self._victim.port}/ws", proxy=None) as socket:
            await socket.send(json.dumps({"type": "create", "key": KEY, "settings": settings}))
            created = json.loads(await socket.recv())
        return created["room"], created["token"]

    def _audit(self, room: str) -> None:
        stored = {}
        for stage in read_history(self._data, room).stages:
            self.ledger.tally[f"rounds stored under {stage.settings.rule}"] += len(stage.rounds)
            for played in stage.rounds:
                stored[played.number] = {
                    it.team: Outcome(it.hats, it.guesses, it.sources, it.won, it.bot_guesses, it.bots_won)
                    for it in played.teams
                }
        self.ledger.audit(stored)
