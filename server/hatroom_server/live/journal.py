"""Holds back every frame until the events before it are committed.

One commit serves all that happened in one turn of the event loop, in every room. It runs on the loop, so
nothing can come between a commit and its frames.
"""

import asyncio
import logging
import time
from collections.abc import Callable, Iterable, Iterator

from hatroom_protocol import Refusal
from hatroom_protocol.messages import Error
from hatroom_server.edge.channel import Channel
from hatroom_server.errors import ServerError
from hatroom_server.room.erasure import Erasure
from hatroom_server.room.events import Event, Finished, Opened, Revealed, dump_events
from hatroom_server.room.state import Room
from hatroom_server.room.views.public import Told
from hatroom_server.storage.log import Batch, Log, Summary
from hatroom_words import Language, speaking, tr

RETRY_SECONDS = 1.0
_WORTH_A_SYNC = (Revealed, Finished)

_log = logging.getLogger("hatroom")


def frame(message: Told) -> bytes:
    return message if isinstance(message, bytes) else message.__pydantic_serializer__.to_json(message)


def error_frame(refusal: Refusal) -> bytes:
    return frame(Error(code=refusal.code, message=refusal.message))


def refusal_for(channel: Channel, refusal: Callable[[], Refusal]) -> bytes:
    """For someone other than the sender of the command in hand, so in their own language."""
    with speaking(channel.language):
        return error_frame(refusal())


def by_language(channels: Iterable[Channel]) -> dict[Language, list[Channel]]:
    groups: dict[Language, list[Channel]] = {}
    for channel in channels:
        groups.setdefault(channel.language, []).append(channel)
    return groups


class Journal:
    def __init__(
        self,
        log: Log,
        *,
        committed: Callable[[Room], None],
        stalled: Callable[[ServerError | None], None],
        broken: Callable[[Room], None],
        scrub_changed: Callable[[], None],
    ) -> None:
        """`stalled` is told why when the disk begins to fail, and `None` when it works again.

        `broken` is told of a room whose events can never be stored, and must drop its queued frames.
        """
        self.failure: ServerError | None = None
        self._log = log
        self._committed, self._stalled, self._broken = committed, stalled, broken
        self._scrub_changed = scrub_changed
        self._loop = asyncio.get_running_loop()
        self._events: dict[str, tuple[Room, list[Event]]] = {}
        self._erasures: dict[str, list[Erasure]] = {}
        self._owners: dict[str, int | None] = {}
        self.scrub_failure: ServerError | None = None
        self._to_flush: list[Channel] = []
        self._worth_a_sync = False
        self._soon: asyncio.Handle | None = None

    def record(self, room: Room, event: Event) -> None:
        if isinstance(event, _WORTH_A_SYNC):
            self._worth_a_sync = True
        if pending := self._events.get(room.code):
            pending[1].append(event)
        else:
            self._events[room.code] = room, [event]
            self._schedule()

    def set_owner(self, room: Room, teacher: int | None) -> None:
        """Of a new room. It is stored in the same commit as the room, so that no crash can part them."""
        self._owners[room.code] = teacher

    def erase(self, room: Room, erasure: Erasure) -> None:
        """The next commit applies it to all of the room's log."""
        self._erasures.setdefault(room.code, []).append(erasure)

    def scrub(self) -> None:
        """It runs on the loop, since it holds the whole database. The game goes on even if it fails."""
        if not self._log.scrub_due:
            return
        try:
            self._log.scrub()
            self.scrub_failure = None
        except ServerError as error:
            self.scrub_failure = error
        self._scrub_changed()

    def send(self, channel: Channel, data: bytes) -> None:
        if not channel.outbox:
            self._to_flush.append(channel)
            self._schedule()
        channel.outbox.append(data)

    def commit(self) -> None:
        """If the disk fails, events and frames stay queued, and it is tried again until it works."""
        self.cancel()
        try:
            if batches := list(self._batches()):
                self._log.append(batches)
        except ServerError as error:
            self._soon = self._loop.call_later(RETRY_SECONDS, self.commit)
            self._set_failure(error)
            return
        self._owners = {}
        if self._erasures:
            self._erasures = {}
            self.scrub()
        to_flush, stored, self._to_flush, self._events = self._to_flush, self._events, [], {}
        for channel in to_flush:
            channel.flush()
        if self._worth_a_sync:
            self._worth_a_sync = False
            self._log.sync_soon()
        try:
            for room, _ in stored.values():
                self._committed(room)
        finally:
            self._set_failure(None)

    def cancel(self) -> None:
        if self._soon:
            self._soon.cancel()
            self._soon = None

    def _schedule(self) -> None:
        if self._soon is None:
            self._soon = self._loop.call_soon(self.commit)

    def _batches(self) -> Iterator[Batch]:
        for room, events in list(self._events.values()):
            try:
                text = dump_events(events)
            except Exception:
                with speaking(None):
                    _log.exception(tr("Room {code} made an event that cannot be stored.", code=room.code))
                del self._events[room.code]
                self._broken(room)
                continue
            title = room.lesson.title if room.lesson else None
            summary = Summary(
                time.time(),
                room.phase == "finished",
                room.present,
                room.revealed,
                room.address,
                title,
                room.rehearsal,
            )
            yield Batch(
                room.code,
                text,
                summary,
                isinstance(events[0], Opened),
                tuple(self._erasures.get(room.code, ())),
                self._owners.get(room.code),
            )

    def _set_failure(self, failure: ServerError | None) -> None:
        if (failure is None) != (self.failure is None):
            self.failure = failure
            with speaking(None):
                if failure:
                    # Translators: the reason is a whole sentence that ends with its cure.
                    _log.warning(tr("{reason} Games wait until then.", reason=failure))
                else:
                    _log.warning(tr("The disk works again."))
            self._stalled(failure)
