"""A socket reads the commonest frame without websockets' parser, and must agree with it on everything."""

from itertools import pairwise
from unittest.mock import Mock

from hypothesis import example, given, settings
from hypothesis import strategies as st
from websockets.frames import Frame, Opcode

from hatroom_server.edge.connection import Connections
from hatroom_server.edge.socket import Socket


def framed(payload, opcode=Opcode.TEXT, fin=True):
    return Frame(opcode, payload, fin).serialize(mask=True)


def opened():
    socket, told = Socket(Connections(1000), "127.0.0.1"), Mock()
    told.transport.get_write_buffer_size.return_value = 0
    socket.connection_made(told.transport)
    socket.attach(told.receiver)
    return socket, told


def all_that_follows(reads, *, parser_only):
    socket, told = opened()
    for data in reads:
        if not socket.closing:
            (socket._parse if parser_only else socket.read)(data)
    return told.mock_calls


SHORT = framed(b"short")
NO_MASK = bytes(4)
pieces = st.one_of(
    st.builds(framed, st.sampled_from([0, 1, 124, 125, 126, 127, 300]).map(lambda size: b"x" * size)),
    st.builds(framed, st.just(b"part"), st.sampled_from([Opcode.TEXT, Opcode.CONT]), st.booleans()),
    st.sampled_from([SHORT, framed(b"", fin=False), framed(b"p", Opcode.PING), framed(b"b", Opcode.BINARY)]),
    st.just(b"\x81\xfe\x00\x01" + NO_MASK + b"x"),  # a short length, written the long way
    st.just(bytes([0x81, 0x80 | len(SHORT)]) + NO_MASK),  # a header alone: what comes next is its text
    st.binary(min_size=1, max_size=8),
)


@settings(max_examples=150)
@given(st.lists(pieces, max_size=6), st.lists(st.integers(0, 100), max_size=2))
@example([bytes([0x81, 0x80 | len(SHORT)]) + NO_MASK, SHORT, SHORT], [])
@example([framed(b"", fin=False), SHORT], [])
@example([b"\x81\xfe\x00\x78" + NO_MASK + b"x" * 120 + SHORT[:4]], [])
def test_any_reads_have_the_effect_that_the_parser_alone_would_give(parts, cuts):
    stream = b"".join(parts)
    ends = {0, *(len(b"".join(parts[: at + 1])) for at in range(len(parts))), *cuts}
    reads = [stream[start:end] for start, end in pairwise(sorted(ends)) if stream[start:end]]
    assert all_that_follows(reads, parser_only=False) == all_that_follows(reads, parser_only=True)


def test_the_short_way_is_taken_again_after_a_frame_that_came_in_pieces():
    socket, told = opened()
    long = framed(b"x" * 300)
    for data in (long[:1], long[1:200], long[200:]):
        socket.read(data)
    socket._parser = None
    socket.read(SHORT)
    assert [call.args[0] for call in told.receiver.received.call_args_list] == [b"x" * 300, b"short"]


def test_a_short_frame_waits_its_turn_while_the_socket_is_held():
    socket, told = opened()
    socket.hold()
    socket.read(SHORT)
    told.receiver.received.assert_not_called()
    socket.release()
    told.receiver.received.assert_called_once_with(b"short")
