"""An HTTP connection, read and written by h11. It is kept alive, and may become a WebSocket."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from email.utils import formatdate
from functools import lru_cache
from http import HTTPStatus
from urllib.parse import urlsplit

import h11
from websockets import http11
from websockets.datastructures import Headers
from websockets.server import ServerProtocol

from hatroom_server.edge.channel import LARGEST_READ
from hatroom_server.edge.connection import Connection, Connections
from hatroom_server.edge.socket import Socket
from hatroom_server.pages import asked_language, language_headers
from hatroom_words import Language, find_language, phrase, speaking, tr

PLAIN_TEXT = {  # Not translated: headers.
    "Content-Type": "text/plain; charset=utf-8",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
}

_LARGEST_HEAD = 32 * 1024
_LARGEST_BODY = LARGEST_READ + 1024
_IDLE_SWEEPS = 4


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    query: str
    host: str
    """The name and port that the client asked for."""
    headers: dict[str, str]
    """By their names in lower case. The values of a repeated one are joined with commas."""
    body: bytes
    too_large: bool
    """The body is only the start of what the client is sending."""

    @property
    def language(self) -> Language:
        return asked_language(self.path, self.query, self.headers)

    @property
    def accepts_gzip(self) -> bool:
        weights = {}
        for offer in self.headers.get("accept-encoding", "").lower().replace(" ", "").split(","):
            coding, _, weight = offer.partition(";q=")
            weights[coding] = weight or "1"
        return bool(weights.get("gzip", weights.get("*", "0")).strip("0."))


class HttpConnection(Connection):
    """Each request is handed to `requested`, which must see to one call of `respond`, now or later."""

    def __init__(
        self, connections: Connections, requested: Callable[["HttpConnection", Request], None]
    ) -> None:
        super().__init__(connections)
        self._requested = requested
        self._http = h11.Connection(h11.SERVER, max_incomplete_event_size=_LARGEST_HEAD)
        self._head: h11.Request | None = None
        self._body = bytearray()
        self._busy = False
        """No further request is read yet: one is being answered, or more input waits for its turn."""
        self._backed_up = self._has_answered = False

    @property
    def address(self) -> str:
        return self._host_at("peername")

    @property
    def local_address(self) -> str:
        return self._host_at("sockname")

    def admit(self) -> None:
        """Until it is answered, this request counts as in a room, and is not dropped to let a newcomer in."""
        self._connections.admitted(self)

    def respond(self, status: int, headers: Mapping[str, str], body: bytes) -> None:
        if self.closing:
            return
        http, head = self._http, self._head
        fields = [*headers.items(), ("Date", _date(int(time.time())))]
        if status != HTTPStatus.NOT_MODIFIED:  # where it would be taken for the length of the page
            fields.append(("Content-Length", str(len(body))))
        if http.their_state in (h11.SEND_BODY, h11.ERROR):  # the next request's start cannot be found
            fields.append(("Connection", "close"))
        data = http.send(h11.Response(status_code=status, reason=HTTPStatus(status).phrase, headers=fields))
        if head is None or head.method != b"HEAD":
            data += http.send(h11.Data(body))
        self._transport.write(data + http.send(h11.EndOfMessage()))
        if http.our_state is not h11.DONE or http.their_state is not h11.DONE:
            self._transport.resume_reading()
            return self._stop_writing()
        http.start_next_cycle()
        self._head, self._has_answered = None, True
        self._connections.arrived(self)
        self._busy = self._backed_up or bool(http.trailing_data[0])
        if not self._busy:
            self._transport.resume_reading()
        elif not self._backed_up:
            # In a later turn, so that a client who sends many requests at once holds nobody up.
            asyncio.get_running_loop().call_soon(self._read_next)

    def respond_text(self, status: int, words: str, **headers: str) -> None:
        self.respond(status, PLAIN_TEXT | headers, f"{words}\n".encode())

    def respond_in(self, spoken: Language, status: int, english: str, **headers: str) -> None:
        """`english` is a `phrase`."""
        # Answering starts the next read, which would inherit the language and pass it on to a socket.
        with speaking(spoken):
            words = tr(english)
        self.respond_text(status, words, **language_headers(spoken), **headers)

    def upgrade(self, request: Request, attach: Callable[[Socket], None]) -> None:
        """Hands the connection to a new `Socket`, or else answers why not."""
        spaced = ((name, value.replace("\t", " ")) for name, value in request.headers.items())
        fields = Headers((name, value) for name, value in spaced if value.isprintable())
        answer = ServerProtocol().accept(http11.Request(request.path, fields, method=request.method))
        if answer.status_code != HTTPStatus.SWITCHING_PROTOCOLS:
            advice = {name: answer.headers[name] for name in ("Allow", "Upgrade") if name in answer.headers}
            words = phrase("This is a WebSocket. Where those fail, use poll.")
            return self.respond_in(request.language, answer.status_code, words, **advice)
        socket = Socket(self._connections, self.address)
        if "Sec-WebSocket-Extensions" not in fields:
            socket.plain_agent = " ".join(fields.get_all("User-Agent"))[:80]
        self._connections.left(self)
        self._transport.write(answer.serialize())
        self._transport.set_protocol(socket)
        self._transport.resume_reading()
        socket.connection_made(self._transport)
        attach(socket)
        socket.read(self._http.trailing_data[0])

    def read(self, data: bytes) -> None:
        self._http.receive_data(data)
        if self._busy:
            self._transport.pause_reading()
        else:
            self._read_request()

    def sweep(self) -> None:
        # Idle between requests, it stays as long as `Unadmitted` allows, which saves a reload a round trip.
        idle = self._has_answered and not (self.bytes_read or self._busy or self.closing)
        if self.quiet_sweeps > _IDLE_SWEEPS and not idle:
            self.abort()

    def pause_writing(self) -> None:
        self._backed_up = True

    def resume_writing(self) -> None:
        self._backed_up = False
        if self._head is None:
            asyncio.get_running_loop().call_soon(self._read_next)

    def _read_next(self) -> None:
        if not self.closing:
            self._busy = False
            self._read_request()

    def _read_request(self) -> None:
        try:
            request = self._next_request()
        except h11.RemoteProtocolError as error:
            status = error.error_status_hint
            self.respond_in(
                find_language(), status, phrase("This is not an HTTP request that Hatroom can read.")
            )
            if status == HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE:
                self.abort()  # the client might send headers for ever
            return
        if request is None:
            self._transport.resume_reading()
        else:
            self._busy = True
            self._requested(self, request)

    def _next_request(self) -> Request | None:
        http = self._http
        while isinstance(event := http.next_event(), h11.Event):
            if isinstance(event, h11.Request):
                self._head = event
            elif isinstance(event, h11.Data):
                self._body += event.data
            if self._head and (isinstance(event, h11.EndOfMessage) or len(self._body) > _LARGEST_BODY):
                body, self._body = bytes(self._body), bytearray()
                return _request(self._head, body)
        if http.they_are_waiting_for_100_continue:
            self._transport.write(http.send(h11.InformationalResponse(status_code=100, headers=[])))
        return None

    def _host_at(self, which: str) -> str:
        return str((self._transport.get_extra_info(which) or ("",))[0])


def _request(head: h11.Request, body: bytes) -> Request:
    headers: dict[str, str] = {}
    for raw_name, raw_value in head.headers:
        name, value = raw_name.decode("ascii"), raw_value.decode("latin-1")
        headers[name] = f"{headers[name]}, {value}" if name in headers else value
    path, _, query = head.target.decode("ascii").partition("?")
    host = headers.get("host", "")
    if not path.startswith("/"):  # a whole URL, as proxies send it, whose host overrides the header
        try:
            url = urlsplit(path)
        except ValueError as error:
            raise h11.RemoteProtocolError(str(error)) from None
        path, host = url.path or "/", url.netloc
    return Request(head.method.decode(), path, query, host.lower(), headers, body, len(body) > _LARGEST_BODY)


@lru_cache(maxsize=1)
def _date(second: int) -> str:
    return formatdate(second, usegmt=True)
