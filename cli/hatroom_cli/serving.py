"""Runs a server with no screen, for `serve` and `desk`."""

import asyncio
import logging
import signal
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress

from hatroom_server import Server
from hatroom_words import without_marks


class _Unmarked(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return without_marks(super().format(record))


def serve_until_stopped(server: Server, greet: Callable[[Server], Awaitable[None]]) -> None:
    async def serve() -> None:
        loop, stop = asyncio.get_running_loop(), asyncio.Event()
        signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(stop.set))
        async with server:
            await greet(server)
            await stop.wait()

    log = logging.StreamHandler()
    log.setFormatter(_Unmarked("%(asctime)s %(message)s"))
    logging.basicConfig(handlers=[log])
    with suppress(KeyboardInterrupt):
        if sys.platform == "win32":
            asyncio.run(serve())
        else:
            import uvloop  # less CPU for a busy server, but there is none for Windows

            uvloop.run(serve())
