"""A WebSocket, on websockets' sans-I/O layer."""

from collections import deque
from functools import lru_cache
from typing import cast

from websockets.exceptions import PayloadTooBig
from websockets.frames import Frame, Opcode, apply_mask  # type: ignore[attr-defined]
from websockets.protocol import Protocol, Side

from hatroom_server.edge.channel import LARGEST_READ, Channel, Ending
from hatroom_server.edge.connection import Connection, Connections

_PING_SWEEPS = 3
_DEAD_SWEEPS = 8
_CLOSING_SWEEPS = 4
_PING = Frame(Opcode.PING, b"").serialize(mask=False)
_WHOLE_TEXT = 0x81
_MASKED = 0x80


@lru_cache(maxsize=1024)
def text_header(size: int) -> bytes:
    """What websockets puts before a text of this size. A round's messages come in few sizes."""
    whole = Frame(Opcode.TEXT, bytes(size)).serialize(mask=False)
    return whole[: len(whole) - size]


class Socket(Channel, Connection):
    def __init__(self, connections: Connections, address: str) -> None:
        Channel.__init__(self, address)
        Connection.__init__(self, connections)
        self._parser = Protocol(Side.SERVER, max_size=LARGEST_READ)
        self._unparsed = 0
        """How many bytes of an unfinished frame the parser holds."""
        self._between_messages = True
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
        self._write(b"".join([text_header(len(message)) + message for message in messages]))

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
        """Nearly every read is one whole, short text frame (RFC 6455, section 5.2), which needs no parser."""
        size = len(data) - 6  # two bytes of header, and four of mask
        whole = 0 < size < 126 and data[0] == _WHOLE_TEXT and data[1] == _MASKED | size
        if whole and self._between_messages and self._receiver and not self._holds:
            self._receiver.received(apply_mask(data[6:], data[2:6]))
        else:
            self._parse(data)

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

    def _parse(self, data: bytes) -> None:
        parser = self._parser
        parser.receive_data(data)
        frames = cast("list[Frame]", parser.events_received())
        # A frame whose length was padded leaves this too high for good, which only costs its sender time.
        self._unparsed += len(data) - sum(len(frame.serialize(mask=False)) + 4 for frame in frames)
        self._between_messages = not self._unparsed and parser.current_size is None
        for frame in frames:
            if self._holds and self._held is not None:
                self._held.append(frame)
            else:
                self._deliver(frame)
        if parser.writes:
            if self._receiver and isinstance(parser.parser_exc, PayloadTooBig):
                self._receiver.oversized()
            self._send_parser_output()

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
