"""Ways to make things go wrong round a test's own server, and to look at what became of it."""

import asyncio
import os
import shutil
import subprocess

import pytest
from websockets.exceptions import ConnectionClosed

from hatroom_protocol import Refusal
from hatroom_server.edge.limits import SWEEP_SECONDS
from hatroom_server.live.journal import error_frame
from rigs.process import HATROOM
from rigs.wire import PATIENCE, Wire, deal, seated_class


def skip_time(server, seconds):
    """Moves an in-process server's clock on, and wakes the rooms as their timers would."""
    rooms = server._rooms
    now = rooms.now
    rooms.now = lambda: now() + seconds
    rooms.run_all()


def refuse_late(server, room, code):
    """Every player gets the refusal of something that they sent before the deal, on a slow network."""
    for channel in server._rooms.live[room].players.values():
        channel.write(error_frame(Refusal(code, "Too late: that was before the deal.")))


async def pass_time(server, seconds, awake=()):
    """The same with housekeeping. Sockets that are not `awake` may be taken for dead."""
    for _ in range(seconds // SWEEP_SECONDS):
        for wire in awake:
            await wire.drain()
        skip_time(server, SWEEP_SECONDS)
        server._sweep()
        await asyncio.sleep(0)


def rooms_in_memory(server):
    return set(server._rooms.live)


def socket_count(server):
    return len(server._connections.open)


async def eventually(look):
    """The first true answer of `look`, for what sends no signal when it changes."""
    async with asyncio.timeout(2 * PATIENCE):
        while not (answer := await result if asyncio.iscoroutine(result := look()) else result):
            await asyncio.sleep(0.03)
    return answer


async def until_closed(wire):
    """Reads to the end, and returns the codes of the errors on the way."""
    start = len(wire.seen)
    with pytest.raises(ConnectionClosed):
        while True:
            await wire.read()
    return [message["code"] for message in wire.seen[start:] if message["type"] == "error"]


async def come_back(wire):
    """A new socket for the same token, and the screen that it is sent, by type."""
    again = await Wire.resume(wire.port, wire.room, wire.token)
    return again, {message["type"]: message for message in await again.drain()}


async def board_where(host, condition):
    while not condition(board := await host.expect("board")):
        pass
    return board


async def play_round(host, wires):
    """Everyone delegates to the optimal strategy. Returns the reveals."""
    for wire, dealt in zip(wires, await deal(host, wires), strict=True):
        await wire.send("guess", round=dealt["round"], strategy="optimal")
    return [await wire.expect("reveal") for wire in wires]


PHASES = ("lobby", "huddle", "guessing", "reveal", "finished")


async def class_in(phase, port):
    """A host and three players, with all that the phase can hold: chat, a plan, a score and a guess."""
    if phase == "lobby":
        host = await Wire.host(port)
        return host, [await Wire.join(port, host.room, name) for name in ("Ada", "Bo", "Cy")]
    host, wires = await seated_class(port, 3, colors=5)
    await wires[0].ask("chat", "chat", text="Sum to zero?")
    await wires[1].ask("team", "plan", strategy="random")
    if phase != "huddle":
        await play_round(host, wires)
    if phase == "guessing":
        await deal(host, wires)
        await wires[0].ask("accepted", "guess", round=2, color=4)
        await wires[1].ask("accepted", "guess", round=2, strategy="plan")
    if phase == "finished":
        await host.ask("finished", "end")
    return host, wires


def hatroom(*arguments, under=(), **options):
    """Runs the command to its end. `under` is a program that starts it."""
    command = [*under, *HATROOM, *map(str, arguments)]
    options = {"input": "", "timeout": 2 * PATIENCE} | options
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def complaint(run):
    """The one line that a failed command printed."""
    assert run.returncode != 0, run.stdout
    [line] = run.stderr.splitlines()
    return line


def bound_by_permissions():
    """An `under` for `hatroom` that makes file modes count, since root would write through them."""
    if not hasattr(os, "geteuid"):
        pytest.skip("File modes need a POSIX system.")
    if os.geteuid() != 0:
        return ()
    if not shutil.which("setpriv"):
        pytest.skip("Root needs setpriv to give up its right to write anywhere.")
    return ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")


def files_holding(folder, text):
    return [path.name for path in folder.rglob("*") if path.is_file() and text.encode() in path.read_bytes()]
