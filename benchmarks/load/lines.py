"""A player's line to the server, by either way. It keeps what arrives, and parses it only when told to."""

import json
from collections.abc import Callable, Iterator
from typing import Any

from switchboard import Moment, Switchboard
from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.uri import parse_uri

Message = dict[str, Any]
Listener = Callable[["Line", Message, Moment], None]

_DEAL = b'"deal"'
# What Chrome sends, since the server's cost grows with the headers.
_REQUEST = (
    "POST /poll HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nConnection: keep-alive\r\nContent-Length: {length}\r\n"
    "User-Agent: Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/140.0.0.0 Mobile Safari/537.36\r\nContent-Type: text/plain;charset=UTF-8\r\nAccept: */*\r\n"
    "Origin: http://127.0.0.1:{port}\r\nReferer: http://127.0.0.1:{port}/\r\n"
    "Accept-Encoding: gzip, deflate\r\nAccept-Language: en-GB,en;q=0.9\r\n\r\n{body}"
)


class Line:
    def __init__(self, board: Switchboard, hello: Message, heard: Listener) -> None:
        self.deal: Message = {}
        self.wins = 0
        self._board, self._hello, self._heard = board, hello, heard
        self._kept: list[tuple[bytes, Moment]] = []
        self._tail = b""
        self._open()

    def send(self, message: Message) -> None:
        self.write(self.prepare(message))

    def prepare(self, message: Message) -> bytes:
        raise NotImplementedError

    def write(self, prepared: bytes) -> None:
        raise NotImplementedError

    def _open(self) -> None:
        raise NotImplementedError

    def _messages(self, data: bytes) -> Iterator[bytes]:
        """Those that end in these bytes."""
        raise NotImplementedError

    def _keep(self, data: bytes, moment: Moment) -> None:
        self._kept.append((data, moment))
        self._board.unparsed.add(self._parse)
        recent = self._tail + data
        self._tail = recent[1 - len(_DEAL) :]
        if _DEAL in recent:
            self._board.undealt.discard(self)

    def _parse(self) -> None:
        kept, self._kept = self._kept, []
        for data, moment in kept:
            for message in self._messages(data):
                self._heard(self, json.loads(message), moment)


class SocketLine(Line):
    def prepare(self, message: Message) -> bytes:
        return Frame(Opcode.TEXT, json.dumps(message).encode()).serialize(mask=True)

    def write(self, prepared: bytes) -> None:
        self._socket.sendall(prepared)

    def _open(self) -> None:
        self._parser = ClientProtocol(parse_uri(f"ws://127.0.0.1:{self._board.port}/ws"), max_size=None)
        self._socket = self._board.connect(self._keep)
        self._parser.send_request(self._parser.connect())
        self._flush()

    def _messages(self, data: bytes) -> Iterator[bytes]:
        self._parser.receive_data(data)
        for event in self._parser.events_received():
            if not isinstance(event, Frame):
                self.send(self._hello)
            elif event.opcode is Opcode.TEXT:
                yield bytes(event.data)
        self._flush()

    def _flush(self) -> None:
        for data in self._parser.data_to_send():
            self.write(data)


class PolledLine(Line):
    """Polls as the page does, on two kept-alive connections: one waits, and the other is for sending.

    The next poll depends on an answer's first line, so that much is parsed at once.
    """

    def prepare(self, message: Message) -> bytes:
        return json.dumps(message).encode()

    def write(self, prepared: bytes) -> None:
        self._unconfirmed.append(prepared.decode())
        self._ask()

    def _open(self) -> None:
        self._head: Message = {"first": 0, "have": 0}
        self._unconfirmed: list[str] = []
        self._idle = [_Lane(self._board, self._answered) for _ in range(2)]
        self._ask()

    def _messages(self, data: bytes) -> Iterator[bytes]:
        yield data

    def _ask(self) -> None:
        self._due = not self._idle
        if self._idle:
            body = "\n".join([json.dumps(self._head), *self._unconfirmed, ""])
            request = _REQUEST.format(port=self._board.port, length=len(body), body=body)
            self._newest = self._idle.pop(0)
            self._newest.socket.sendall(request.encode())

    def _answered(self, lane: "_Lane", body: bytes, moment: Moment) -> None:
        self._idle.append(lane)
        first_line, *messages = body.splitlines()
        head = json.loads(first_line)
        if "channel" not in self._head:
            self._head["channel"] = head["channel"]
            self._unconfirmed.append(json.dumps(self._hello))
        if head["have"] > self._head["first"]:
            del self._unconfirmed[: head["have"] - self._head["first"]]
            self._head["first"] = head["have"]
        for message in messages[self._head["have"] - head["first"] :]:
            self._head["have"] += 1
            self._keep(message, moment)
        if lane is self._newest or self._due:
            self._ask()


class _Lane:
    """One HTTP connection. It reads only what Hatroom sends, so that the driver costs little."""

    def __init__(self, board: Switchboard, answered: Callable[["_Lane", bytes, Moment], None]) -> None:
        self.socket = board.connect(self._arrived)
        self._answered = answered
        self._unread = b""

    def _arrived(self, data: bytes, moment: Moment) -> None:
        self._unread += data
        head, found, body = self._unread.partition(b"\r\n\r\n")
        if found and len(body) == int(head.partition(b"Content-Length: ")[2].split()[0]):
            self._unread = b""
            self._answered(self, body, moment)
