"""A real `hatroom serve` is killed without warning, and started again on the same folder."""

import asyncio
import sqlite3
from contextlib import closing

import pytest

from hatroom_client import Client
from hatroom_protocol import commands, messages
from hatroom_server.storage.database import FILE_NAME
from rigs.faults import (
    PHASES,
    board_where,
    class_in,
    come_back,
    play_round,
    rooms_in_memory,
    skip_time,
)
from rigs.player import hear
from rigs.process import ServerProcess
from rigs.wire import Wire, deal, running_server, seated_class


async def screens(host, wires):
    """Every player's screen and then the host's, with the new sockets that they came on."""
    returned = [await come_back(wire) for wire in (*wires, host)]
    host, shown = returned[-1]
    if shown["board"]["revealed"] and not shown["board"]["insight"]:  # it follows, once it has been read
        shown["board"] = await board_where(host, lambda board: board["insight"])
    return [wire for wire, _ in returned], [screen for _, screen in returned]


async def test_rooms_in_every_phase_come_back_as_they_stood(tmp_path):
    async with ServerProcess(tmp_path) as server:
        rooms = {phase: await class_in(phase, server.port) for phase in PHASES}
        before = {phase: await screens(*room) for phase, room in rooms.items()}
        for _ in range(2):  # the second kill finds the rooms just recovered
            await server.restart()
            for phase, room in rooms.items():
                _, after = await screens(*room)
                assert after == before[phase][1]
                assert after[-1]["board"]["phase"] == phase


@pytest.mark.usefixtures("either_way")
async def test_a_round_goes_on_with_its_hats_its_guesses_and_the_score(tmp_path):
    async with ServerProcess(tmp_path) as server:
        host, wires = await seated_class(server.port, 3)
        await play_round(host, wires)
        await host.send("stage", settings={"rule": "all-wrong", "colors": 12})
        await wires[0].expect("huddle")
        [first, *_] = await play_round(host, wires)
        deals = await deal(host, wires)
        await wires[0].ask("accepted", "guess", round=3, color=3)
        await wires[0].ask("accepted", "guess", round=3, color=7)
        await wires[1].ask("accepted", "guess", round=3, color=11)
        await server.restart()
        last, _ = await come_back(wires[2])
        reveal = await last.ask("reveal", "guess", round=3, color=5)
    assert [reveal["guesses"][wire.seat] for wire in wires] == [7, 11, 5]
    for wire, dealt in zip(wires, deals, strict=True):
        assert dealt["hats"] == [
            None if seat == wire.seat else hat for seat, hat in enumerate(reveal["hats"])
        ]
    [standing] = reveal["standings"]
    assert (standing["rounds"], standing["wins"]) == (2, first["won"] + reveal["won"])


async def test_the_client_library_returns_by_itself_and_delivers_a_guess_made_in_the_outage(tmp_path):
    async with ServerProcess(tmp_path) as server:
        host = await Wire.host(server.port)
        async with Client(f"{server.url}/{host.room}", "Ada") as client:
            await host.send("start")
            await host.send("next")
            dealt = await hear(client, messages.Deal)
            server.kill()
            client.send(commands.Guess(round=1, color=1))
            await server.start()
            assert await hear(client, messages.Deal) == dealt
            assert (await hear(client, messages.Reveal)).guesses[dealt.seat] == 1


async def test_a_deadline_that_passed_while_the_server_was_down_is_given_again(tmp_path):
    async with running_server(tmp_path) as server:
        host, wires = await seated_class(server.port, 3, guess_seconds=600)
        await deal(host, wires)
    async with running_server(tmp_path) as server:
        skip_time(server, 86_400)
        wires[0].port = server.port
        wire, screen = await come_back(wires[0])
        assert screen["clock"]["seconds"] > 500
        await wire.ask("accepted", "guess", round=1, color=0)


async def test_a_paused_clock_stays_paused(tmp_path):
    async with running_server(tmp_path) as server:
        host, wires = await seated_class(server.port, 3, guess_seconds=600)
        await deal(host, wires)
        await host.send("pause")
        paused = await wires[0].expect("clock", paused=True)
    async with running_server(tmp_path) as server:
        wires[0].port = server.port
        assert (await come_back(wires[0]))[1]["clock"] == paused


async def test_old_rooms_are_not_read_until_someone_asks(tmp_path, caplog):
    """Reading any of the old ones would fail, and be logged."""
    async with running_server(tmp_path) as server:
        host = await Wire.host(server.port)
        for _ in range(200):
            await server.open_room()
    with closing(sqlite3.connect(tmp_path / "data" / FILE_NAME)) as database, database:
        assert database.execute("UPDATE log SET events = '?' WHERE room != ?", (host.room,)).rowcount == 200
    async with running_server(tmp_path) as server:
        server._sweep()
        assert rooms_in_memory(server) == set()
        await Wire.resume(server.port, host.room, host.token)
        assert rooms_in_memory(server) == {host.room}
    assert caplog.records == []


async def test_a_class_that_returns_all_at_once_finds_one_room(tmp_path):
    async with running_server(tmp_path) as server:
        host, wires = await seated_class(server.port, 30)
    async with running_server(tmp_path) as server:
        host, *wires = await asyncio.gather(
            *(Wire.resume(server.port, wire.room, wire.token) for wire in (host, *wires))
        )
        assert {reveal["team"] for reveal in await play_round(host, wires)} == set(range(10))
