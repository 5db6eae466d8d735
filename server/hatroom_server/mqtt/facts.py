"""The public facts of each of this server's rooms, folded from its events.

They are built from allowed fields, and none is text that a person typed: a team's name on a class list or
a stage's title may name students. Nothing is added between a deal and its reveal.
"""

import asyncio
import logging
import math
from collections import Counter
from collections.abc import Callable, Container, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hatroom_server.errors import ServerError
from hatroom_server.mqtt.topics import LIFE_SECONDS, MAX_GAMES, GameKind
from hatroom_server.room import events as ev
from hatroom_server.room.apply import apply
from hatroom_server.room.state import Room
from hatroom_server.room.views import public
from hatroom_server.storage.games import StoredRoom, read_log, stored_rooms
from hatroom_server.storage.log import Log
from hatroom_strategies import Game
from hatroom_words import tr

Fields = Callable[[], dict[str, object]]
"""A payload's fields. They are fixed when it is made, but built only if it is sent."""

_PRIVATE = (ev.Said, ev.PlanChosen)
_EXPIRY_GRAIN = 600  # seconds

_log = logging.getLogger("hatroom")


@dataclass(frozen=True, slots=True)
class Fact:
    leaf: str
    fields: Fields
    seats: int = 0
    """For a reveal: a measure of the memory that it holds."""


class Facts:
    def __init__(self) -> None:
        self.retained: dict[str, Fact] = {}
        """The latest committed fact on each retained topic."""
        self._uncommitted: list[Fact] = []
        self._totals: dict[tuple[Game, bool], Counter[str]] = {}

    def fold(self, room: Room, event: ev.Event) -> None:
        if isinstance(event, ev.Revealed):
            self._count(room)
            self._uncommitted += _reveal(room), _standings(room), self._totals_now()
        if isinstance(event, ev.Dealt) or (room.phase != "guessing" and not isinstance(event, _PRIVATE)):
            self._uncommitted.append(_phase(room))

    def commit(self) -> list[Fact]:
        """The facts to publish, now that their events are stored. An unchanged phase is left out."""
        facts, self._uncommitted = self._uncommitted, []
        latest = {fact.leaf: fact for fact in facts if fact.leaf != "reveal"}
        old, new = self.retained.get("phase"), latest.get("phase")
        if old and new and old.fields() == new.fields():
            del latest["phase"]
        self.retained |= latest
        return [*(fact for fact in facts if fact.leaf == "reveal"), *latest.values()]

    def _count(self, room: Room) -> None:
        discovery = room.stage.settings.discovery
        for team in room.teams:
            if team.outcome and team.players:
                # Taken out and put back, so that the game played longest ago is first.
                total = self._totals.pop((team.game, discovery), None) or Counter()
                self._totals[team.game, discovery] = total
                total["deals"] += 1
                total["wins"] += team.outcome.won
                total["bot_wins"] += team.outcome.bots_won
                total["in_sync"] += team.outcome.in_sync
        for game in list(self._totals)[:-MAX_GAMES]:
            del self._totals[game]

    def _totals_now(self) -> Fact:
        totals = [(game, dict(total)) for game, total in self._totals.items()]
        return Fact("totals", lambda: {"games": [{"game": _kind(*game), **total} for game, total in totals]})


def _replay(code: str, log: Iterable[ev.Event]) -> tuple[Room, Facts]:
    room, facts = Room(code), Facts()
    for event in log:
        apply(room, event)
        facts.fold(room, event)
        facts.commit()
    return room, facts


def _fit_to_announce(data: Path, now: float) -> list[StoredRoom]:
    recent = (room for room in stored_rooms(data) if now < room.updated.timestamp() + LIFE_SECONDS)
    return [room for room in recent if not _is_rehearsal(data, room.code)]


def _is_rehearsal(data: Path, code: str) -> bool:
    with suppress(ServerError):  # a damaged log is reported when its facts are read
        for first in read_log(data, code):
            return isinstance(first, ev.Opened) and first.rehearsal
    return False


def _kind(game: Game, discovery: bool) -> GameKind:
    return GameKind(
        rule=game.rule.name,
        colors=game.colors,
        weights=None if game.fair else game.weights,
        team_size=game.players,
        discovery=discovery,
    )


def _round(room: Room) -> Fields:
    stage, number, settings = room.stage.number, room.round, room.stage.settings
    return lambda: {"stage": stage, "round": number, "game": _kind(settings.game(), settings.discovery)}


def _phase(room: Room) -> Fact:
    which, state = _round(room), {"phase": room.phase, "players": room.present, "teams": len(room.teams)}
    settings = room.stage.settings
    sizes = sorted({len(team.seats) for team in room.teams})[:MAX_GAMES] or [settings.team_size]

    @cache
    def fields() -> dict[str, object]:
        playing = [_kind(settings.game(size), settings.discovery) for size in sizes]
        return which() | state | {"playing": playing}

    return Fact("phase", fields)


def _reveal(room: Room) -> Fact:
    which, outcomes = _round(room), [(team.number, team.outcome) for team in room.teams if team.outcome]
    return Fact(
        "reveal",
        lambda: which() | {"results": [public.result_fields(*outcome) for outcome in outcomes]},
        seats=sum(len(outcome.hats) for _, outcome in outcomes),
    )


def _standings(room: Room) -> Fact:
    which, rows = _round(room), public.standings(room).values()
    allowed = ("team", "rank", "rounds", "wins", "bot_wins", "in_sync")
    return Fact(
        "standings", lambda: which() | {"standings": [{key: row[key] for key in allowed} for row in rows]}
    )


class OwnRooms:
    """This server's rooms that have not expired and are no rehearsals, whether in memory or only stored."""

    def __init__(self, log: Log) -> None:
        self.expiry: dict[str, int] = {}
        self.facts: dict[str, Facts] = {}
        """For every room in memory, and for each room in `expiry` whose log has been read."""
        self._log = log

    def touch(self, code: str, when: float) -> bool:
        """Has its expiry moved? It is rounded up, so that few events need a new announcement."""
        expiry = math.ceil((when + LIFE_SECONDS) / _EXPIRY_GRAIN) * _EXPIRY_GRAIN
        moved = expiry > self.expiry.get(code, 0)
        if moved:
            self.expiry[code] = expiry
        return moved

    async def list_stored(self, now: float) -> None:
        for room in await asyncio.to_thread(_fit_to_announce, self._log.folder, now):
            if self._log.holds(room.code):
                self.touch(room.code, room.updated.timestamp())

    async def read(self, code: str, log: Iterable[ev.Event]) -> Room:
        """For a room that is coming into play."""
        room, facts = await asyncio.to_thread(_replay, code, log)
        self.facts[code] = facts
        return room

    async def read_facts_only(self, code: str) -> None:
        try:
            _, facts = await asyncio.to_thread(_replay, code, read_log(self._log.folder, code))
            # If there are facts by now, the room came into play meanwhile, and they are at least as new.
            self.facts.setdefault(code, facts)
        except Exception as error:
            _log.warning("%s %s", tr("Room {code} is left out of the league.", code=code), error)
            self.expiry.pop(code, None)

    def sweep(self, now: float, in_memory: Container[str], *, check_deleted: bool) -> None:
        self.expiry = {
            code: expiry
            for code, expiry in self.expiry.items()
            if now < expiry and (not check_deleted or self._log.holds(code))
        }
        self.facts = {
            code: facts for code, facts in self.facts.items() if code in self.expiry or code in in_memory
        }
