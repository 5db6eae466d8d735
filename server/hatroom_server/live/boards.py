"""The host's and the projector's channels in one room, and the pace at which they are redrawn."""

import asyncio
import math
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from hatroom_protocol.board import Board, Debrief, Slide
from hatroom_protocol.messages import Message
from hatroom_server.edge.channel import Channel
from hatroom_server.live.journal import Journal, by_language, frame
from hatroom_words import Language, language, speaking

MAX_HOSTS = 8
MAX_WATCHERS = 200

_INTERVAL = 0.2
_RACING_INTERVAL = 1.0  # when whole rounds go by between two boards, programs play and nobody can follow
_INTERVAL_PER_PLAYER = 0.0004  # a board's cost grows with the room, so a large one is drawn less often
_WATCHER_BACKLOG_BYTES = 1 << 20
_HOST_BACKLOG_BYTES = 32 << 20  # room for a download

_Sent = TypeVar("_Sent", bound=Message)


class Boards:
    def __init__(self, journal: Journal, draw: Callable[[bool], Board]) -> None:
        """`draw(True)` makes the host's board, and `draw(False)` the projector's."""
        self.hosts: list[Channel] = []
        self.watchers: list[Channel] = []
        self.hosted: Callable[[bool], None] = lambda _: None
        """Told whether any host is here, whenever one comes or goes."""
        self.decks: dict[Language, tuple[Slide, ...]] = {}
        """The debrief, in each language that it has been wanted in."""
        self.decks_version = 0
        """The room's version when the first of them was made."""
        self._journal, self._draw = journal, draw
        self._loop = asyncio.get_running_loop()
        # By whether they are the hosts'. Apart, so that watchers in many languages do not slow the host.
        self._timers: dict[bool, asyncio.Handle] = {}
        self._not_before = {True: 0.0, False: 0.0}
        self._revealed = {True: math.inf, False: math.inf}
        """How many rounds had been, on the last board."""
        self._slide: int | None = None

    def add(self, channel: Channel, *, host: bool) -> None:
        (self.hosts if host else self.watchers).append(channel)
        channel.backlog_cap = _HOST_BACKLOG_BYTES if host else _WATCHER_BACKLOG_BYTES
        if host:
            self.hosted(True)
        self._journal.send(channel, frame(self._draw(host)))
        if self._slide is not None:
            self._send([channel], self._debrief)

    def remove(self, channel: Channel) -> None:
        for channels in (self.hosts, self.watchers):
            if channel in channels:
                channels.remove(channel)
        if not self.hosts:
            self.hosted(False)

    def touch(self) -> None:
        """Something has changed: redraw as soon as the pace allows."""
        if self.hosts and True not in self._timers:
            self._redraw_soon(host=True)
        if self.watchers and False not in self._timers:
            self._redraw_soon(host=False)

    def redraw(self) -> None:
        self._redraw(host=True)
        self._redraw(host=False)

    def tell(self, message: Callable[[], Message]) -> None:
        self._send(self.hosts + self.watchers, message)

    def show_slide(self, index: int | None) -> None:
        """`None` ends the debrief. A screen whose language has no deck yet waits for `deck_made`."""
        if index is not None or self._slide is not None:
            self._slide = index
            self._send(self.hosts + self.watchers, self._debrief)

    def waiting_for_deck(self) -> Language | None:
        languages = by_language(self.hosts + self.watchers) if self._slide is not None else ()
        return next((spoken for spoken in languages if spoken not in self.decks), None)

    def deck_made(self, spoken: Language) -> None:
        if self._slide is not None:
            self._send(by_language(self.hosts + self.watchers).get(spoken, []), self._debrief)

    def cancel(self) -> None:
        while self._timers:
            self._timers.popitem()[1].cancel()

    def _redraw_soon(self, host: bool) -> None:
        self._timers[host] = self._loop.call_at(self._not_before[host], self._redraw, host)

    def _redraw(self, host: bool) -> None:
        if timer := self._timers.pop(host, None):
            timer.cancel()
        channels = self.hosts if host else self.watchers
        if not self._journal.failure and (boards := self._send(channels, partial(self._draw, host))):
            rows = sum(len(board.players) for board in boards)
            racing = boards[0].revealed > self._revealed[host] + 1
            interval = _RACING_INTERVAL if racing else _INTERVAL
            self._not_before[host] = self._loop.time() + interval + _INTERVAL_PER_PLAYER * rows
            self._revealed[host] = boards[0].revealed

    def _debrief(self) -> Debrief | None:
        if self._slide is None:
            return Debrief(slide=None, index=0, count=0)
        if not (deck := self.decks.get(language())):
            return None
        index = min(self._slide, len(deck) - 1)
        return Debrief(slide=deck[index], index=index, count=len(deck))

    def _send(self, channels: list[Channel], make: Callable[[], _Sent | None]) -> list[_Sent]:
        """Makes and encodes the message once for each language, and gives those that were sent."""
        sent = []
        for spoken, readers in by_language(channels).items():
            with speaking(spoken):
                message = make()
            if message is not None:
                sent.append(message)
                data = frame(message)
                for channel in readers:
                    self._journal.send(channel, data)
        return sent
