"""A WebSocket, read by websockets' sans-I/O parser."""

from collections import deque
from struct import Struct
from typing import cast

from websockets.exceptions import PayloadTooBig
from websockets.frames import Frame, Opcode
from websockets.protocol import Protocol, Side

from hatroom_server.edge.channel import LARGEST_READ, Channel, Ending
from hatroom_server.edge.connection import Connection, Connections

_PING_SWEEPS = 3
_DEAD_SWEEPS = 8
_CLOSING_SWEEPS = 4
_PING = Frame(Opcode.PING, b"").serialize(mask=False)
_MEDIUM_HEADER = Struct("!BBH")


def text_frame(data: bytes) -> bytes:
    """The short headers are made here (RFC 6455, section 5.2), as this runs for every message of a round."""
    if len(data) < 126:
        return b"\x81%c%b" % (len(data), data)
    if len(data) < 1 << 16:
        return _MEDIUM_HEADER.pack(0x81, 126, len(data)) + data
    return Frame(Opcode.TEXT, data).serialize(mask=False)


class Socket(Channel, Connection):
    def __init__(self, connections: Connections, address: str) -> None:
        Channel.__init__(self, address)
        Connection.__init__(self, connections)
        self._parser = Protocol(Side.SERVER, max_size=LARGEST_READ)
        self._fragments = b""
        self._holds = 0
        self._held: deque[Frame] | None = None

    @property
    def open(self) -> bool:
        return self._receiver is not None and not self.closing

    @property
    def backlog(self) -> int:
        return self._transport.get_write_buffer_size()

    def admit(self) -> None:
        self._connections.admitted(self)

    def unadmit(self) -> None:
        if self.open:
            self._connections.arrived(self)

    def write(self, *messages: bytes) -> None:
        self._write(b"".join(map(text_frame, messages)))

    def close(self, why: Ending = Ending.NORMAL) -> None:
        if self.open:
            self._parser.fail(why)
            self._send_parser_output()
        self._detach()

    def hold(self) -> None:
        self._holds += 1
        if self._held is None:
            self._held = deque()
        self._transport.pause_reading()

    def release(self) -> None:
        self._holds -= 1
        while self._held and not self._holds:
            self._deliver(self._held.popleft())
        if not self._holds:
            self._held = None
            self._transport.resume_reading()

    def read(self, data: bytes) -> None:
        parser = self._parser
        parser.receive_data(data)
        for frame in cast("list[Frame]", parser.events_received()):
            if self._holds and self._held is not None:
                self._held.append(frame)
            else:
                self._deliver(frame)
        if parser.writes:
            if self._receiver and isinstance(parser.parser_exc, PayloadTooBig):
                self._receiver.oversized()
            self._send_parser_output()

    def sweep(self) -> None:
        if self.quiet_sweeps > (_DEAD_SWEEPS if self.open else _CLOSING_SWEEPS):
            self.abort()
        elif self.quiet_sweeps > _PING_SWEEPS:
            self._write(_PING)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._detach()

    def _write(self, data: bytes) -> None:
        if self.closing:
            return
        # Measured before the write, so that one large message alone never drops a reader.
        if self._transport.get_write_buffer_size() > self.backlog_cap:
            self.abort()
        else:
            self._transport.write(data)

    def _deliver(self, frame: Frame) -> None:
        if self._receiver is None or self.closing:
            return
        if frame.opcode is Opcode.TEXT and frame.fin:
            return self._receiver.received(bytes(frame.data))
        whole = None
        if frame.opcode in (Opcode.TEXT, Opcode.BINARY, Opcode.CONT):
            self._fragments += frame.data
            if frame.fin:
                whole, self._fragments = self._fragments, b""
        self._receiver.received(whole)

    def _send_parser_output(self) -> None:
        for data in self._parser.data_to_send():
            if data:
                self._write(data)
            elif not self.closing:
                self._stop_writing()
                self._detach()
