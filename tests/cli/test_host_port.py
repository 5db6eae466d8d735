"""Which port `hatroom host` takes when the usual one cannot be had."""

import socket
from contextlib import asynccontextmanager

import pytest

from rigs import terminals
from rigs.faults import come_back, complaint, hatroom
from rigs.process import free_port
from rigs.terminals import HOST, run_first
from rigs.wire import Wire

OTHER_PORTS = """
from hatroom_cli import host_port
from hatroom_cli.commands.host import command
host_port.PORTS = {ports}
next(option for option in command.params if option.name == "port").default = host_port.PORTS[0]
"""


@pytest.fixture
def other_program():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        yield listening


@pytest.fixture
def ports(other_program, tmp_path, monkeypatch):
    """The usual port, which the other program has, and a spare. The real ones may be in use here."""
    ports = other_program.getsockname()[1], free_port()
    run_first(OTHER_PORTS.format(ports=ports), tmp_path, monkeypatch)
    return ports


@asynccontextmanager
async def hosted(*flags):
    async with terminals.hosted(*flags, port=None) as host:
        yield host
        host.type("quit")
        assert await host.ended() == 0


async def test_a_spare_port_is_taken_and_kept_for_as_long_as_its_game_may_go_on(ports, other_program):
    usual, spare = ports
    async with hosted() as host:
        await host.expect(f"Port {usual} is taken by another program, so the link has port {spare}")
        ada = await Wire.join(spare, host.room, "Ada")
    other_program.close()

    async with hosted("--resume") as host:
        await host.expect(f"The link has port {spare}, as last time")
        await come_back(ada)
    async with hosted() as host:  # at a terminal, this would offer the game back
        assert host.port == spare
    async with hosted("--new") as host:
        assert host.port == usual
    async with hosted("--resume") as host:
        assert host.port == usual


async def test_with_no_game_to_go_on_the_usual_port_is_taken_again(ports, other_program, hatroom_home):
    (hatroom_home / "data").mkdir()
    (hatroom_home / "data" / "host.port").write_bytes(b"\xff damaged")
    async with hosted() as host:
        assert host.port == ports[1]
    other_program.close()
    async with hosted() as host:
        assert host.port == ports[0]


def test_a_port_that_was_asked_for_is_never_swapped(ports):
    for command in ((*HOST, "--port", ports[0]), (*HOST, "--public-url", "https://hats.example.org")):
        line = complaint(hatroom(*command, input="quit\n"))
        assert f"Port {ports[0]} is taken" in line and "--port" in line
