"""HTTP long-polling: a channel made of POST requests, for networks that block WebSockets.

A request waits until its own channel is written to, and is answered with what was written. So it returns
when a socket would have had a message, and at no other moment that another client could choose.
"""

import secrets
from collections.abc import Callable
from functools import partial

from hatroom_protocol.polling import HOLD_SECONDS, Head, pack, unpack
from hatroom_server.edge.channel import Channel, Ending
from hatroom_server.edge.http import PLAIN_TEXT, HttpConnection, Request
from hatroom_server.edge.limits import MAX_UNADMITTED, SWEEP_SECONDS, Unadmitted

_HOLD_SWEEPS = HOLD_SECONDS // SWEEP_SECONDS
_GONE_SWEEPS = 3
_HEADERS = PLAIN_TEXT | {"Cache-Control": "no-store, no-transform"}  # Not translated: a header.


class Polling:
    """Every polled channel of a server."""

    def __init__(self, attach: Callable[[Channel], None]) -> None:
        self.channels: dict[str, PolledChannel] = {}
        self.unadmitted = Unadmitted(PolledChannel.drop)
        self._attach = attach

    # Not translated: only programs, and those who write them, read these answers.
    def requested(self, connection: HttpConnection, request: Request) -> None:
        refuse = partial(connection.respond_text, 400)
        try:
            head, frames = unpack(request.body)
        except ValueError:
            return refuse("The first line must be a JSON object; send {} for a new channel.")
        if not (request.too_large or request.body.endswith(b"\n") or b"\n" not in request.body):
            return refuse("The last line was cut short; end each line with a line feed.")
        if head.channel is None:
            if frames:  # a repeat of this request would open a second channel, and run its commands twice
                return refuse("Open a channel first, and send commands with its name.")
            opened = PolledChannel(self, connection.address)
            self.channels[opened.name] = opened
            self.unadmitted.add(opened, MAX_UNADMITTED)
            self._attach(opened)
            return opened.answer(connection)
        if channel := self.channels.get(head.channel):
            return channel.requested(connection, head, None if request.too_large else frames)
        connection.respond_text(410, "This channel has ended; open another, and resume.")

    def sweep(self) -> None:
        for channel in self.unadmitted.sweep():
            channel.close(Ending.MISBEHAVED)
            channel.drop()
        for channel in list(self.channels.values()):
            channel.sweep()

    def stop(self) -> None:
        for channel in list(self.channels.values()):
            channel.close(Ending.SERVER_STOPPED)


class PolledChannel(Channel):
    def __init__(self, polling: Polling, address: str) -> None:
        super().__init__(address)
        self.name = secrets.token_hex(16)
        self._polling = polling
        self._admitted = False
        self._taken = 0
        """Commands delivered to the receiver."""
        self._confirmed = 0
        """Messages that the client has said it has."""
        self._unconfirmed: list[bytes] = []
        self._backlog = 0
        self._waiting: HttpConnection | None = None
        self._parked: list[HttpConnection] = []
        """Requests that came during a hold. Leaving them unanswered is what slows a flood."""
        self._offered = 0
        """The number after the last command of the request that waits."""
        self._holds = 0
        self._quiet_sweeps = 0
        self._ending: Ending | None = None

    def requested(self, connection: HttpConnection, head: Head, frames: list[bytes] | None) -> None:
        """`frames` is `None` if they were too large to read."""
        confirmed = head.have - self._confirmed
        if head.first > self._taken or confirmed > len(self._unconfirmed):
            # Not translated: for whoever writes a client.
            return connection.respond_text(400, "`first` or `have` counts frames that were never sent.")
        self._heard_from()
        fresh = (frames or [])[self._taken - head.first :]
        if confirmed > 0:
            self._confirmed = head.have
            self._backlog -= sum(map(len, self._unconfirmed[:confirmed]))
            del self._unconfirmed[:confirmed]
        elif not fresh and self._receiver and not self._holds:
            self._receiver.received(None)
        if self._holds and self.open and frames is not None and (fresh or head.closed is None):
            return self._parked.append(connection)
        self._answer_waiting()  # the newer request takes its place
        self._offered = self._taken + len(fresh)
        self._deliver(fresh)
        if frames is None and self._receiver:
            self._receiver.oversized()
            self.close(Ending.TOO_LARGE)
        # A client that is leaving keeps its channel until it has sent again the commands that were held back.
        if head.closed is not None and self._taken == self._offered:
            self.drop()
        # A request that knows of fewer messages than an earlier one did is a late repeat.
        if self._unconfirmed or self._ending or confirmed < 0:
            return self.answer(connection)
        self._waiting = connection
        if self._admitted:
            connection.admit()

    def answer(self, connection: HttpConnection) -> None:
        head = Head(channel=self.name, first=self._confirmed, have=self._taken, closed=self._ending)
        self._heard_from()
        connection.respond(200, _HEADERS, pack(head, self._unconfirmed))

    @property
    def backlog(self) -> int:
        return self._backlog

    def admit(self) -> None:
        self._admitted = True
        self._polling.unadmitted.discard(self)

    def unadmit(self) -> None:
        self._admitted = False
        if self.open:
            self._polling.unadmitted.add(self, MAX_UNADMITTED)

    def write(self, *messages: bytes) -> None:
        if self._ending:
            return
        # Measured before the write, so that one large message alone never drops a reader.
        if self._backlog > self.backlog_cap:
            return self.drop()
        self._unconfirmed += messages
        self._backlog += sum(map(len, messages))
        self._answer_waiting()

    def close(self, why: Ending = Ending.NORMAL) -> None:
        """The channel is kept for a few sweeps, so that the last messages can be fetched."""
        self._heard_from()
        self._ending = self._ending or why
        self._answer_waiting()
        self._answer_parked()
        self._detach()

    def drop(self) -> None:
        self._polling.channels.pop(self.name, None)
        self._polling.unadmitted.discard(self)
        self.close()

    def hold(self) -> None:
        self._holds += 1

    def release(self) -> None:
        self._holds -= 1
        if not self._holds:
            if self._offered > self._taken:
                self._answer_waiting()
            self._answer_parked()

    def sweep(self) -> None:
        self._quiet_sweeps += 1
        if self._waiting is None:
            if self._quiet_sweeps >= _GONE_SWEEPS:
                self.drop()
        elif self._waiting.closing or self._quiet_sweeps >= _HOLD_SWEEPS:
            self._answer_waiting()

    def _deliver(self, frames: list[bytes]) -> None:
        """Commands that come during a hold are not kept. The client has them still, and sends them again."""
        for frame in frames:
            if self._holds or self._receiver is None:
                return
            self._taken += 1
            self._receiver.received(frame)

    def _heard_from(self) -> None:
        if not self._ending:
            self._quiet_sweeps = 0

    def _answer_parked(self) -> None:
        parked, self._parked = self._parked, []
        for connection in parked:
            self.answer(connection)

    def _answer_waiting(self) -> None:
        waiting, self._waiting = self._waiting, None
        if waiting:
            self.answer(waiting)
