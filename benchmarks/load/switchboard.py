"""Reads all the driver's sockets. Reading is apart from parsing, so that parsing can wait for the clock."""

import select
import socket
import time
from collections.abc import Callable
from typing import NamedTuple

from served import Served

PATIENCE = 120
# A batch of reads shares one moment, taken after the last of them, so batches are kept short.
_BATCH = 32


class Moment(NamedTuple):
    """The time, and the CPU seconds that each side had used by then."""

    wall: float
    server: float
    driver: float

    def since(self, earlier: "Moment") -> "Moment":
        return Moment(*(now - then for now, then in zip(self, earlier, strict=True)))


Reader = Callable[[bytes, Moment], None]


class Switchboard:
    def __init__(self, server: Served) -> None:
        self.port = server.port
        self.unparsed: set[Callable[[], None]] = set()
        """A line that has bytes to parse leaves its parser here."""
        self.undealt: set[object] = set()
        """A line takes itself out of this when its next deal passes by."""
        self._server = server
        self._epoll = select.epoll()
        self._sockets: dict[int, tuple[socket.socket, Reader]] = {}

    def now(self) -> Moment:
        return Moment(time.perf_counter(), self._server.cpu_seconds(), time.process_time())

    def connect(self, reader: Reader) -> socket.socket:
        connection = socket.create_connection(("127.0.0.1", self.port))
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.setblocking(False)
        self._epoll.register(connection, select.EPOLLIN)
        self._sockets[connection.fileno()] = connection, reader
        return connection

    def read(self, seconds: float) -> bool:
        """Reads one batch, and says whether anything came in time."""
        ready = [self._sockets[number] for number, _ in self._epoll.poll(seconds, _BATCH)]
        arrivals = [(reader, connection.recv(1 << 16)) for connection, reader in ready]
        now = self.now()
        for reader, data in arrivals:
            if not data:
                raise SystemExit("The server closed a connection that was in use.")
            reader(data, now)
        return bool(arrivals)

    def parse_until(self, done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while True:
            while self.unparsed:
                self.unparsed.pop()()
            if done():
                return
            if time.monotonic() > deadline:
                raise SystemExit(f"The server has owed a message for {PATIENCE} seconds.")
            self.read(1)

    def close(self) -> None:
        for connection, _ in self._sockets.values():
            connection.close()
        self._epoll.close()
