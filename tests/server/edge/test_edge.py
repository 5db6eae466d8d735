import asyncio
import socket
import sys
from contextlib import ExitStack

import pytest
from websockets.frames import Frame, Opcode

from hatroom_server.edge.limits import shortage
from hatroom_server.edge.port import ACCEPTS_PER_TURN
from hatroom_server.edge.socket import text_header
from rigs.wire import PATIENCE, Wire, running_server


async def http(port, request):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(f"{request} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n".encode())
    head, _, body = (await reader.read()).partition(b"\r\n\r\n")
    writer.close()
    return int(head.split()[1]), body


async def test_healthz_answers_get_and_head(tmp_path):
    async with running_server(tmp_path) as server:
        assert await http(server.port, "GET /healthz") == (200, b"ok\n")
        assert await http(server.port, "HEAD /healthz") == (200, b"")
        assert (await http(server.port, "POST /healthz"))[0] == 405


async def test_a_command_may_come_in_fragments(tmp_path):
    async with running_server(tmp_path) as server:
        wire = await Wire.open(server.port)
        await wire.socket.send(['{"type":', '"pi', 'ng"}'])
        assert await wire.read() == {"type": "pong"}


@pytest.mark.skipif(sys.platform == "win32", reason="its loop accepts one connection at a time")
async def test_a_crowd_is_accepted_in_few_turns_of_the_loop_and_the_port_is_then_freed(tmp_path):
    crowd, turns = 4 * ACCEPTS_PER_TURN, 0
    async with running_server(tmp_path) as server:
        with ExitStack() as phones:
            for _ in range(crowd):
                phones.enter_context(socket.create_connection(("127.0.0.1", server.port), PATIENCE))
            while len(server._connections.open) < crowd and turns < crowd:
                turns += 1
                await asyncio.sleep(0)
    assert turns < crowd / 4
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", server.port), PATIENCE)


@pytest.mark.parametrize("length", [0, 1, 125, 126, 65_535, 65_536])
def test_our_frames_are_those_that_websockets_makes(length):
    data = b"%" * length
    assert text_header(length) + data == Frame(Opcode.TEXT, data).serialize(mask=False)


def test_too_few_open_files_are_reported_with_the_cure():
    assert "ulimit" in shortage(256)
    assert shortage(10_000) is None
