"""The league table, in which only like games meet, and the pages of a server that show it."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hatroom_protocol import Refusal
from hatroom_protocol.board import BrokerState
from hatroom_protocol.league import Division, League, LeagueRow, RowState
from hatroom_server.edge.channel import Channel
from hatroom_server.live.journal import by_language, frame
from hatroom_server.mqtt.directory import Directory
from hatroom_server.mqtt.topics import GameKind, Total
from hatroom_strategies import RULES
from hatroom_words import Language, speaking, trn

MAX_DIVISIONS = 30
MAX_ROWS = 100
MAX_WATCHERS = 200

_REDRAW_SECONDS = 0.5
_PAUSE_FACTOR = 50  # the pause after a redraw, in times its cost, so that a huge league delays no game
_BACKLOG_BYTES = 1 << 20
_OUT_OF_PLAY = ("finished", "played", "unavailable")


class _Entry(NamedTuple):
    """A row before it is known to be among those shown."""

    room: str
    name: str | None
    state: RowState
    deals: int = 0
    wins: int = 0
    bot_wins: int = 0
    in_sync: int = 0

    @property
    def lead(self) -> float:
        return (self.wins - self.bot_wins) / self.deals if self.deals else 0


def league(
    directory: Directory, broker: BrokerState, now: float, *, code_letters: int | None = None
) -> League:
    """`code_letters` cuts each room's code short, for a table that anybody may see."""
    games: defaultdict[GameKind, list[_Entry]] = defaultdict(list)
    rooms = set()
    for code in sorted(directory.phases):
        for game, entry in _entries(directory, code, code[:code_letters], now):
            games[game].append(entry)
            rooms.add(code)
    order = sorted(games, key=lambda game: (_busiest_first(games[game]), game.model_dump_json()))
    return League(
        broker=broker,
        rooms=len(rooms),
        servers=sum(presence.online for presence in directory.servers.values()),
        divisions=tuple(_division(game, games[game]) for game in order[:MAX_DIVISIONS]),
    )


def _entries(directory: Directory, code: str, shown: str, now: float) -> Iterator[tuple[GameKind, _Entry]]:
    announcement, phase = directory.room(code, now), directory.phases[code]
    if announcement is None or phase.server != announcement.server:
        return
    presence, totals = directory.servers.get(phase.server), directory.totals.get(code)
    name, online = (presence.name, presence.online) if presence else (None, False)
    played: dict[GameKind, Total | None] = {}
    if online and phase.phase != "finished":
        played = dict.fromkeys(phase.playing)
    if totals and totals.server == phase.server:
        played |= {total.game: total for total in totals.games}
    for game, total in played.items():
        state: RowState = phase.phase if game in phase.playing else "played"
        if not online and state not in _OUT_OF_PLAY:
            state = "unavailable"
        score = (total.deals, total.wins, total.bot_wins, total.in_sync) if total else ()
        yield game, _Entry(shown, name, state, *score)


def _busiest_first(entries: list[_Entry]) -> tuple[int, int]:
    """A sort key. Nothing in it changes from round to round, so the tables keep their places."""
    return -sum(entry.state not in _OUT_OF_PLAY for entry in entries), -len(entries)


def _division(game: GameKind, entries: list[_Entry]) -> Division:
    entries.sort(key=lambda entry: (not entry.deals, -entry.lead, -entry.deals))
    rows: list[LeagueRow] = []
    for place, entry in enumerate(entries[:MAX_ROWS], 1):
        rank = rows[-1].rank if rows and rows[-1].lead == entry.lead else place
        rows.append(LeagueRow(**entry._asdict(), lead=entry.lead, rank=rank if entry.deals else None))
    title = RULES[game.rule].title if game.rule in RULES else None  # another server may have more rules
    return Division(**dict(game), rule_title=title, rows=tuple(rows), more=len(entries) - len(rows))


class LeagueWatchers:
    """A server's channels that show the league, and the pace at which they are redrawn."""

    def __init__(self, draw: Callable[[], League]) -> None:
        self._draw = draw
        self._loop = asyncio.get_running_loop()
        self._channels: set[Channel] = set()
        self._shown: dict[Language, bytes] = {}
        self._timer: asyncio.Handle | None = None
        self._not_before = 0.0

    def add(self, channel: Channel) -> None:
        self._drop_closed()
        if len(self._channels) >= MAX_WATCHERS:
            words = trn(
                "{n} screen shows this league; close it.",
                "{n} screens show this league; close some of them.",
                MAX_WATCHERS,
            )
            raise Refusal("server-full", words)
        if table := self._shown.get(channel.language):
            channel.write(table)
        channel.backlog_cap = _BACKLOG_BYTES
        self._channels.add(channel)
        self.touch()

    def touch(self) -> None:
        """Something may have changed: redraw as soon as the pace allows."""
        if not self._channels:
            self._shown = {}
        elif self._timer is None:
            self._timer = self._loop.call_at(self._not_before, self._redraw)

    def _redraw(self) -> None:
        self._timer, began = None, time.thread_time()
        self._drop_closed()
        before, self._shown = self._shown, {}
        for spoken, channels in by_language(self._channels).items():
            with speaking(spoken):
                table = self._shown[spoken] = frame(self._draw())
            if table != before.get(spoken):
                for channel in channels:
                    channel.write(table)
        cost = time.thread_time() - began
        self._not_before = self._loop.time() + max(_REDRAW_SECONDS, _PAUSE_FACTOR * cost)

    def _drop_closed(self) -> None:
        self._channels = {channel for channel in self._channels if channel.open}
