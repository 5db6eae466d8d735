"""One client's network: a TCP relay on loopback that can be cut, stalled or silenced, and may filter."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field


@dataclass(eq=False)
class _Route:
    to_client: asyncio.StreamWriter
    to_server: asyncio.StreamWriter
    silent: bool = False
    """Bytes vanish, and neither end hears that the other has closed."""
    moving: asyncio.Event = field(default_factory=asyncio.Event)

    def abort(self) -> None:
        self.to_client.transport.abort()
        self.to_server.transport.abort()


class Relay:
    def __init__(self, server_port: Callable[[], int | None], *, refuses_upgrades: bool) -> None:
        self._server_port, self.refuses_upgrades = server_port, refuses_upgrades
        self._routes: list[_Route] = []

    async def start(self) -> None:
        self._listener = await asyncio.start_server(self._carry, "127.0.0.1", 0)
        self.url = f"http://127.0.0.1:{self._listener.sockets[0].getsockname()[1]}"
        """What the client uses in place of the server's."""

    def stop(self) -> None:
        """The client is gone for good. The server is told, unless the network was silenced."""
        self._listener.close()
        for route in self._routes:
            route.to_client.transport.abort()

    def close(self) -> None:
        self.stop()
        self.cut()

    def cut(self) -> None:
        """Both ends are told."""
        for route in self._routes:
            route.abort()

    def abandon(self) -> None:
        """Only the client is told, so it comes back while the server still holds its old socket."""
        self.silence()
        for route in self._routes:
            route.to_client.transport.abort()

    def silence(self) -> None:
        """Neither end is told. Only the client's heartbeat can find out."""
        for route in self._routes:
            route.silent = True

    def stall(self, seconds: float) -> None:
        """Bytes wait, in both directions, and then arrive in a rush."""
        for route in self._routes:
            route.moving.clear()
            asyncio.get_running_loop().call_later(seconds, route.moving.set)

    async def _carry(self, from_client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
        # A cancelled handler is logged as an error by Python 3.11's streams.
        with suppress(OSError, asyncio.CancelledError):
            start = await from_client.read(1 << 16)
            if self.refuses_upgrades and start.startswith(b"GET /ws "):
                to_client.write(b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n")
            elif port := self._server_port():
                from_server, to_server = await asyncio.open_connection("127.0.0.1", port)
                to_server.write(start)
                route = _Route(to_client, to_server)
                route.moving.set()
                self._routes.append(route)
                await asyncio.gather(
                    _pump(route, from_client, to_server), _pump(route, from_server, to_client)
                )
                self._routes.remove(route)
                route.abort()
        to_client.transport.abort()


async def _pump(route: _Route, source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
    with suppress(OSError):
        while data := await source.read(1 << 16):
            await route.moving.wait()
            if not route.silent and not sink.is_closing():
                sink.write(data)
    if not route.silent:
        route.abort()
