"""The `Network` of a server with a broker. It answers from memory, so no room ever waits for the broker."""

import asyncio
import logging
from collections.abc import Container, Iterable
from contextlib import suppress
from typing import NamedTuple, Self

from hatroom_protocol import Refusal
from hatroom_server.broker import Broker
from hatroom_server.edge.channel import Channel
from hatroom_server.live.network import Network
from hatroom_server.live.rooms import Rooms
from hatroom_server.mqtt.directory import Directory
from hatroom_server.mqtt.facts import Facts, OwnRooms
from hatroom_server.mqtt.league import LeagueWatchers, league
from hatroom_server.mqtt.link_errors import LinkError
from hatroom_server.mqtt.membership import Membership
from hatroom_server.room.events import Event
from hatroom_server.room.state import Room
from hatroom_words import phrase, tr

_FIRST_TRY_SECONDS = 2
_LAST_SEND_SECONDS = 1
_PUBLIC_LETTERS = 2  # a whole code would let anyone who sees the page join the room, or read its names
_FIRST_OF_TWO = phrase("Another server has a room with this code. Have players use this room's own link.")
_SECOND_OF_TWO = phrase(
    "Another server has a room with this code. This room's own link works, but it is out of the league; "
    "a new room would be in it."
)
_TOO_LARGE = phrase(
    "This room's messages of {size} bytes are too large for the broker, and are left out; "
    "raise its max_packet_size and restart it."
)

_log = logging.getLogger("hatroom")


class _Notice(NamedTuple):
    words: str
    size: int = 0

    def __str__(self) -> str:
        return tr(self.words, size=self.size)


class BrokerNetwork(Network):
    """Linked while it is entered, as an async context manager."""

    def __init__(self, rooms: Rooms, broker: Broker, name: str | None) -> None:
        self.state = "connecting"
        self._rooms = rooms
        self._own, self._directory = OwnRooms(rooms.log), Directory()
        self._member = Membership(broker, name, rooms, self._own, self._directory, self._changed)
        self._watchers = LeagueWatchers(
            lambda: league(
                self._directory, self._member.link.state, rooms.now(), code_letters=_PUBLIC_LETTERS
            )
        )
        self._tried = asyncio.Event()
        self._error: LinkError | None = None
        self._notices: dict[str, _Notice] = {}

    async def __aenter__(self) -> Self:
        self._member.start()
        self._first_try_ends = asyncio.get_running_loop().time() + _FIRST_TRY_SECONDS
        return self

    async def __aexit__(self, *_: object) -> None:
        self._rooms.journal.commit()
        with suppress(TimeoutError):
            async with asyncio.timeout(_LAST_SEND_SECONDS):
                if publisher := self._member.publisher:
                    await publisher.all_sent()
        await self._member.link.stop()

    async def claim(self, code: str) -> bool:
        if not self._tried.is_set():  # the first room of a new server waits a moment, to meet the others
            with suppress(TimeoutError):
                async with asyncio.timeout_at(self._first_try_ends):
                    await self._tried.wait()
        in_use = code in self._directory.announcements or code in self._directory.rivals
        return self._member.remember_peers().may_give(code) and not in_use

    def owner(self, code: str) -> str | None:
        now, identity = self._rooms.now(), self._member.identity
        announcement, rival = self._directory.room(code, now), self._directory.rival(code, now)
        if code in self._own.expiry or (announcement and announcement.server == identity.server):
            return None
        if announcement and rival and rival.server != identity.server:
            why = tr("Two rooms have that code; use the link on your host's screen.")
            raise Refusal("room-unavailable", why)
        presence = self._directory.online(announcement.server) if announcement else None
        # An expired room here may have the same code. The other server's wins only while it is up.
        if presence and presence.url not in self._rooms.urls:
            return presence.url
        if self._rooms.log.holds(code):
            return None
        if announcement or rival:
            raise Refusal("room-unavailable", tr("That room's server is down; try again when it is back."))
        if self.state == "connecting" or (self.state != "connected" and not identity.may_give(code)):
            why = tr(
                "That room is not here, and the other servers cannot be asked just now; "
                "check the code, or use the link on the host's screen."
            )
            raise Refusal("room-unavailable", why)
        return None

    def shares(self, code: str) -> bool:
        first = self._directory.announcements.get(code)
        return first is not None and first.server != self._member.identity.server

    async def read(self, code: str, log: Iterable[Event]) -> Room:
        return await self._own.read(code, log)

    def applied(self, room: Room, event: Event) -> None:
        if room.rehearsal:
            return
        if (facts := self._own.facts.get(room.code)) is None:
            facts = self._own.facts[room.code] = Facts()
        facts.fold(room, event)

    def committed(self, room: Room) -> None:
        if room.rehearsal:
            return
        code, publisher = room.code, self._member.publisher
        was_listed = code in self._own.expiry
        news, moved = self._own.facts[code].commit(), self._own.touch(code, self._rooms.now())
        if publisher and not was_listed:
            publisher.restore(code)
        if publisher and (news or moved):
            publisher.queue(code, news, announce=moved)

    def sweep(self, in_memory: Container[str], *, check_deleted: bool) -> None:
        self._own.sweep(self._rooms.now(), in_memory, check_deleted=check_deleted)
        self._watchers.touch()
        before = self._notices
        self._notices = {code: notice for code in self._own.expiry if (notice := self._notice_for(code))}
        for code, notice in self._notices.items():
            if code not in before or before[code].words != notice.words:
                # Translators: the notice is a whole sentence.
                _log.warning(tr("Room {code}: {notice}", code=code, notice=str(notice)))
        if self._notices != before:
            self._rooms.run_all()

    def notice(self, code: str) -> str | None:
        notice = self._error if self.state == "refused" else self._notices.get(code)
        return str(notice) if notice else None

    def show_league(self, channel: Channel) -> None:
        self._watchers.add(channel)

    def _notice_for(self, code: str) -> _Notice | None:
        if self.shares(code):
            return _Notice(_SECOND_OF_TWO)
        rival = self._directory.rival(code, self._rooms.now())
        if rival and rival.server != self._member.identity.server:
            return _Notice(_FIRST_OF_TWO)
        size = self._member.limit.too_large.get(code)
        return _Notice(_TOO_LARGE, size) if size else None

    def _changed(self) -> None:
        link = self._member.link
        self._watchers.touch()
        if (link.state, link.error) != (self.state, self._error):
            self.state, self._error = link.state, link.error
            self._tried.set()
            if link.error:
                _log.warning("%s %s", link.error, tr("Games go on, and the link is tried again."))
            else:
                _log.warning(tr("Linked to the broker at {address}.", address=link.broker.address))
            self._rooms.run_all()
