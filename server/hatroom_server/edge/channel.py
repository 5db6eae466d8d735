"""What the rest of the server knows of a client: messages in and out, by whichever way it came."""

from abc import ABC, abstractmethod
from enum import IntEnum
from typing import Protocol

from hatroom_protocol.limits import MAX_FRAME_BYTES
from hatroom_words import find_language

PLAYER_BACKLOG_BYTES = 256 * 1024
LARGEST_READ = 2 * MAX_FRAME_BYTES
"""Up to here an oversized command is read and refused, so that the channel can stay open."""


class Ending(IntEnum):
    """Why the server closed a channel. The numbers are WebSocket's close codes."""

    NORMAL = 1000
    SERVER_STOPPED = 1001
    MISBEHAVED = 1008
    TOO_LARGE = 1009
    RECONNECT = 1012


class Receiver(Protocol):
    """What a channel tells the rest of the server."""

    def received(self, data: bytes | None) -> None:
        """A whole command; or `None` for traffic that holds none, which also counts against the rate."""

    def oversized(self) -> None: ...

    def closed(self) -> None: ...


class Channel(ABC):
    """One client's conversation. Each message is the bytes of one JSON object."""

    def __init__(self, address: str) -> None:
        self.address = address
        self.language = find_language()
        """English until the client names one, whatever the server's own is."""
        self.outbox: list[bytes] = []
        """Messages that wait for a commit."""
        self.backlog_cap = PLAYER_BACKLOG_BYTES
        """A client that falls this many bytes behind is dropped."""
        self.plain_agent = ""
        """The `User-Agent` of a WebSocket that asked for no extension."""
        self._receiver: Receiver | None = None

    @property
    def open(self) -> bool:
        return self._receiver is not None

    @property
    def backlog(self) -> int:
        """Bytes that have been written, and that the client has yet to take."""
        return 0

    def attach(self, receiver: Receiver) -> None:
        self._receiver = receiver

    def flush(self) -> None:
        messages, self.outbox = self.outbox, []
        self.write(*messages)

    @abstractmethod
    def admit(self) -> None:
        """It has entered a room, and the limits on `Unadmitted` clients no longer apply."""

    @abstractmethod
    def unadmit(self) -> None:
        """It waited at a room's door and was turned away, so those limits apply again."""

    @abstractmethod
    def write(self, *messages: bytes) -> None:
        """Sends at once, ahead of the outbox."""

    @abstractmethod
    def close(self, why: Ending = Ending.NORMAL) -> None:
        """What has been written still arrives."""

    @abstractmethod
    def hold(self) -> None:
        """Delivers nothing more to the receiver until as many calls of `release`."""

    @abstractmethod
    def release(self) -> None: ...

    def _detach(self) -> None:
        receiver, self._receiver = self._receiver, None
        if receiver:
            receiver.closed()
