"""What a server needs of the other servers. Alone, it needs nothing; with a broker, `mqtt` answers."""

import asyncio
from collections.abc import Container, Iterable

from hatroom_protocol import Refusal
from hatroom_protocol.board import BrokerState
from hatroom_server.edge.channel import Channel
from hatroom_server.room.apply import replay
from hatroom_server.room.events import Event
from hatroom_server.room.state import Room
from hatroom_words import tr


class Network:
    """A server with no broker. No method may hold up a round."""

    state: BrokerState | None = None

    async def claim(self, code: str) -> bool:
        """May this server open a room with this code?"""
        return True

    def owner(self, code: str) -> str | None:
        """The base URL of the other server that has this room. Raises `Refusal` if that one is down."""
        return None

    def shares(self, code: str) -> bool:
        """Has another server announced this code?"""
        return False

    async def read(self, code: str, log: Iterable[Event]) -> Room:
        """A stored room, read in a thread, since a long log would hold up every other room."""
        return await asyncio.to_thread(replay, code, log)

    def applied(self, room: Room, event: Event) -> None:
        """The room stands as this event left it. Nothing of it may be shown before `committed`."""

    def committed(self, room: Room) -> None:
        """Every event applied so far is stored, and the room stands as the last of them left it."""

    def sweep(self, in_memory: Container[str], *, check_deleted: bool) -> None:
        """Called every few seconds. `check_deleted` says that another process has changed the database."""

    def notice(self, code: str) -> str | None:
        """What this room's host should know about the broker."""
        return None

    def show_league(self, channel: Channel) -> None:
        """Sends the league to this channel, now and whenever it changes."""
        raise Refusal("nothing-to-do", tr("This server is in no league; start it with --mqtt."))
