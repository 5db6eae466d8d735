"""HTTP long-polling. One request always waits at the server; a newer one, made to send, takes its place.

Every request repeats the commands that the server has not confirmed, and says which messages have arrived.
So whichever request is lost, the next one makes up for it, and the heartbeat ensures a next one.
"""

import asyncio
import ssl
import sys
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from importlib.util import find_spec

import httpx

from hatroom_client.ways.way import HttpStatus
from hatroom_protocol.limits import MAX_FRAME_BYTES
from hatroom_protocol.polling import HOLD_SECONDS, Head, pack, unpack

_MOST_REQUESTS = 4
_MOST_FAILURES = 3
_RETRY_SECONDS = 0.2
_REPLACED_SECONDS = 1
"""The server answers a request as soon as a newer one arrives. One that is still out after this is lost."""
_MOST_UNREAD = 1000
_NORMAL_CLOSE = 1000

_cleaners: set[asyncio.Task[None]] = set()
"""The event loop does not keep a task alive, and nothing else refers to these once their way has closed."""

# httpcore imports this optional module several times a request, and Python searches the disk for a missing
# module each time. With `None` in its place, the import fails at once.
if find_spec("sniffio") is None:
    sys.modules["sniffio"] = None  # type: ignore[assignment]


async def open_polling(socket_url: str, proxy: str | None) -> "Polling":
    polling = Polling(f"http{socket_url.removeprefix('ws').removesuffix('ws')}poll", proxy)
    try:
        await polling.open()
    except BaseException:
        polling.abort()
        raise
    return polling


class Polling:
    def __init__(self, url: str, proxy: str | None) -> None:
        self._url = url
        # The system's roots, as for a socket. They are slow to load, and plain http has no use for them.
        secure = url.startswith("https")
        # Not translated: an HTTP header.
        self._http = httpx.AsyncClient(
            proxy=proxy,
            trust_env=False,
            verify=ssl.create_default_context() if secure else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
            timeout=HOLD_SECONDS + 10,
            headers={"Content-Type": "text/plain; charset=utf-8"},
        )
        self._channel: str | None = None
        self._unconfirmed: list[bytes] = []
        self._confirmed = self._have = self._failures = 0
        self._inbox: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._requests: dict[int, asyncio.Task[None]] = {}
        self._newest = 0
        self._due = self._leaving = False
        self._ended = asyncio.Event()
        cleaner = asyncio.create_task(self._free_connections_at_the_end())
        _cleaners.add(cleaner)
        cleaner.add_done_callback(_cleaners.discard)

    async def open(self) -> None:
        self._channel = (await self._post(pack(Head())))[0].channel
        self._ask_soon()

    def send(self, frame: str) -> None:
        self._unconfirmed.append(frame.encode())
        self._ask_soon()

    async def receive(self) -> bytes | None:
        if self._ended.is_set() and self._inbox.empty():
            return None
        if self._inbox.qsize() == _MOST_UNREAD - 1:
            self._ask_if_due()
        return await self._inbox.get()

    async def close(self) -> None:
        self._leaving = True
        self._ask_soon()
        await self._ended.wait()

    def abort(self) -> None:
        self._ended.set()
        self._inbox.put_nowait(None)

    async def _free_connections_at_the_end(self) -> None:
        try:
            await self._ended.wait()
            await self._cancel_requests()
            if self._channel:
                # Close it at the server, or a `resume` delayed by a proxy could take the seat back later.
                closing = Head(channel=self._channel, have=self._have, closed=_NORMAL_CLOSE)
                with suppress(OSError, HttpStatus):
                    async with asyncio.timeout(1):
                        await self._post(pack(closing))
        finally:  # this task is cancelled if the program ends first
            self.abort()
            await self._cancel_requests()
            await self._http.aclose()

    async def _cancel_requests(self) -> None:
        for request in self._requests.values():
            request.cancel()
        await asyncio.gather(*self._requests.values(), return_exceptions=True)

    def _ask_soon(self) -> None:
        """Soon and not now, so that commands which are sent together share a request."""
        if not self._due:
            self._due = True
            asyncio.get_running_loop().call_soon(self._ask_if_due)

    def _ask_if_due(self) -> None:
        # Stop polling when the reader stalls: the server then drops this client, as it does a slow socket.
        reading = self._leaving or self._inbox.qsize() < _MOST_UNREAD
        if self._due and reading and len(self._requests) < _MOST_REQUESTS and not self._ended.is_set():
            self._due = False
            if older := self._requests.get(self._newest):
                asyncio.get_running_loop().call_later(_REPLACED_SECONDS, older.cancel)
            self._newest += 1
            request = self._requests[self._newest] = asyncio.create_task(self._ask(self._newest))
            request.add_done_callback(partial(self._asked, self._newest))

    def _asked(self, number: int, _: object) -> None:
        del self._requests[number]
        self._due |= number == self._newest
        asyncio.get_running_loop().call_soon(self._ask_if_due)

    async def _ask(self, number: int) -> None:
        frames = _one_request_of(self._unconfirmed)
        closed = _NORMAL_CLOSE if self._leaving and len(frames) == len(self._unconfirmed) else None
        head = Head(channel=self._channel, first=self._confirmed, have=self._have, closed=closed)
        try:
            answer, messages = await self._post(pack(head, frames))
        except (OSError, HttpStatus) as error:
            if number == self._newest:  # a newer request repeats all that an older one carried
                self._failures += 1
                gone = isinstance(error, HttpStatus) and error.status == HTTPStatus.GONE
                if gone or self._failures > _MOST_FAILURES:
                    return self.abort()
                await asyncio.sleep(_RETRY_SECONDS)
            return
        if self._ended.is_set():
            return
        self._failures = 0
        if answer.have > self._confirmed:
            del self._unconfirmed[: answer.have - self._confirmed]
            self._confirmed = answer.have
        for message in messages[self._have - answer.first :]:
            self._have += 1
            self._inbox.put_nowait(message)
        if answer.closed is not None:
            self._channel = None  # so there is no need to say goodbye
            self.abort()

    async def _post(self, body: bytes) -> tuple[Head, list[bytes]]:
        try:
            response = await self._http.post(self._url, content=body)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ConnectionError(str(error)) from error
        try:
            head, messages = unpack(response.content)
        except ValueError:
            raise HttpStatus(response.status_code) from None
        # A filter may answer with a page of its own, or with JSON.
        ours = head.channel is not None and self._channel in (None, head.channel)
        if not (ours and head.first <= self._have and response.content.endswith(b"\n")):
            raise HttpStatus(response.status_code)
        return head, messages


def _one_request_of(frames: list[bytes]) -> list[bytes]:
    """As many as one request may carry, and at least one."""
    size = 0
    for count, frame in enumerate(frames):
        size += len(frame) + 1
        if count and size > MAX_FRAME_BYTES:
            return frames[:count]
    return frames[:]
