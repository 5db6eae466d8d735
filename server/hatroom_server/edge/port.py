"""The listening port: accepts connections until it is closed, whatever becomes of any one of them.

A peer that has gone is no fault, so this also keeps asyncio from logging it as one.
"""

import asyncio
import errno
import logging
import re
import socket
from asyncio.proactor_events import BaseProactorEventLoop
from collections.abc import Callable
from contextlib import ExitStack

from hatroom_server.config import ServerConfig
from hatroom_server.edge.binding import lengthen_queue, listening_sockets
from hatroom_words import tr

ACCEPTS_PER_TURN = 16
RETRY_SECONDS = 0.25
"""The pause after an accept that failed for want of something, such as memory."""

_GONE = {errno.ENOTCONN, errno.ETIMEDOUT, errno.ENETRESET, errno.ENETUNREACH, errno.EHOSTUNREACH}
# Python gives these no exception class of their own, and most of them the errno EINVAL.
_GONE_ON_WINDOWS = {
    64,  # ERROR_NETNAME_DELETED, which is a reset
    121,  # ERROR_SEM_TIMEOUT
    1231,  # ERROR_NETWORK_UNREACHABLE
    1232,  # ERROR_HOST_UNREACHABLE
    1236,  # ERROR_CONNECTION_ABORTED
}
# Where the proactor loop lets such an error escape: shutting a socket that is dead already, the task that
# it starts beside each accept, and a read or write that nobody waits for any more.
_ESCAPES = re.compile(r"\._call_connection_lost\(|\.accept_coro\(|<_OverlappedFuture ")
_WRITE_AFTER_DISCONNECT = "socket.send() raised exception."  # Not translated: asyncio logs it.

_log = logging.getLogger("hatroom")


class Port:
    def __init__(self, connection: Callable[[], asyncio.BaseProtocol]) -> None:
        self._connection = connection

    async def open(self, config: ServerConfig) -> int:
        """Returns the port's number."""
        # Never removed: the filter is process-wide, the host's screen has an event loop of its own,
        # and the last connections end after the port has closed.
        logging.getLogger("asyncio").addFilter(_is_worth_logging)
        loop, sockets = asyncio.get_running_loop(), await listening_sockets(config)
        with ExitStack() as stack:
            for listening in sockets:
                stack.enter_context(listening)
            for listening in sockets:
                if isinstance(loop, BaseProactorEventLoop):
                    stack.callback(loop.create_task(self._accept_for_ever(listening)).cancel)
                    continue
                # uvloop accepts one connection a turn from each socket. On a busy server a hall would wait
                # so long that its phones gave up, so that loop listens on several copies of the socket.
                copies = (
                    0 if isinstance(loop, asyncio.BaseEventLoop) else ACCEPTS_PER_TURN // len(sockets) - 1
                )
                for each in [listening, *(stack.enter_context(listening.dup()) for _ in range(copies))]:
                    # asyncio has one number for the system's queue and for how many it accepts in a turn.
                    # It is given the second, and the queue is lengthened afterwards.
                    server = await loop.create_server(self._connection, sock=each, backlog=ACCEPTS_PER_TURN)
                    stack.callback(server.close)
                lengthen_queue(listening)
            self._stack = stack.pop_all()
        return int(sockets[0].getsockname()[1])

    def close(self) -> None:
        self._stack.close()

    async def _accept_for_ever(self, listening: socket.socket) -> None:
        """On Windows, asyncio's own server closes the port for good when one accept fails, and a phone that
        resets early is enough for that (CPython issue 93821)."""
        failing = False
        while True:
            try:
                await self._accept(listening)
                failing = False
            except Exception as error:
                if _is_disconnect(error):
                    await asyncio.sleep(0)  # an accept can fail at once, and the loop must get a turn
                    continue
                if not failing:
                    _log.exception(tr("The server could not let a device in, and keeps trying."))
                failing = True
                await asyncio.sleep(RETRY_SECONDS)

    async def _accept(self, listening: socket.socket) -> None:
        loop = asyncio.get_running_loop()
        accepted, _ = await loop.sock_accept(listening)
        try:
            # The proactor's sockets name no protocol, so asyncio would leave Nagle's delay on.
            accepted.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await loop.connect_accepted_socket(self._connection, accepted)
        except Exception:
            accepted.close()
            raise


def _is_disconnect(error: BaseException | None) -> bool:
    return isinstance(error, OSError) and (
        isinstance(error, ConnectionError)
        or error.errno in _GONE
        or getattr(error, "winerror", None) in _GONE_ON_WINDOWS
    )


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A reset that ends one of our own tasks is still a fault, so the place counts as well as the error."""
    message = record.getMessage()
    if record.exc_info:
        return not (_ESCAPES.search(message) and _is_only_a_disconnect(record.exc_info[1]))
    return message != _WRITE_AFTER_DISCONNECT


def _is_only_a_disconnect(error: BaseException | None) -> bool:
    """asyncio shuts a socket in a `finally`, so that error may have been raised over a bug of ours."""
    earlier = error and error.__context__
    return _is_disconnect(error) and (earlier is None or _is_only_a_disconnect(earlier))
