"""Listing and deleting games, with and without a server running."""

import asyncio
from contextlib import closing
from datetime import UTC, datetime
from random import Random

import pytest

from hatroom_server import ServerError, delete_room, stored_rooms
from hatroom_server.room.events import Said, dump_events
from hatroom_server.storage.database import reading
from hatroom_server.storage.log import Batch, Log, Summary
from rigs.faults import class_in, files_holding, play_round, rooms_in_memory, until_closed
from rigs.process import ServerProcess
from rigs.wire import Wire, running_server, seated_class


async def test_games_are_listed_last_played_first_while_the_server_runs(tmp_path):
    began = datetime.now(UTC)
    async with running_server(tmp_path) as server:
        first, wires = await seated_class(server.port, 4)
        second, _ = await class_in("finished", server.port)
        for _ in range(2):
            await play_round(first, wires)
        listed = stored_rooms(tmp_path / "data")
    assert [(room.code, room.players, room.rounds, room.finished) for room in listed] == [
        (first.room, 4, 2, False),
        (second.room, 3, 1, True),
    ]
    assert began < listed[0].created < listed[1].created < listed[1].updated < listed[0].updated


def test_listing_a_folder_that_does_not_exist_makes_nothing(tmp_path):
    assert stored_rooms(tmp_path / "nowhere") == []
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("state", ["running", "killed"])
async def test_deleting_a_game_leaves_no_name_in_any_file(tmp_path, state):
    async with ServerProcess(tmp_path) as server:
        kept, _ = await class_in("reveal", server.port)
        host = await Wire.host(server.port)
        await host.send("roster", roster=[{"name": "Absent Quagmire"}])
        wire = await Wire.join(server.port, host.room, "Joined Quagmire")
        await host.send("start")
        await host.send("rename", player=0, name="Renamed Quagmire")
        await wire.expect("huddle")
        await wire.ask("chat", "chat", text="Quagmire says hello")
        if state == "killed":
            server.kill()
        assert files_holding(tmp_path, "Quagmire")
        delete_room(server.data, f" {host.room.lower()} ")
        assert files_holding(tmp_path, "Quagmire") == []
    assert [room.code for room in stored_rooms(server.data)] == [kept.room]


def test_nor_does_deleting_games_that_shared_their_pages_with_others(tmp_path):
    """Each deletion moves the other games' rows, and SQLite leaves copies where they were."""
    codes, rng = [letter * 4 for letter in "BCDFGHJKLM"], Random(1)
    summary = Summary(0, False, 1, 1)
    with closing(Log(tmp_path)) as log:
        log.append([Batch(code, "[]", summary, new=True) for code in codes])
        for code in rng.choices(codes, k=6000):
            line = Said(0, f"Pupil of {code}" + "." * rng.choice((10, 60, 300, 900, 1500)))
            log.append([Batch(code, dump_events([line]), summary, new=False)])
    for code in codes:
        assert files_holding(tmp_path, f"Pupil of {code}")
        delete_room(tmp_path, code)
        assert files_holding(tmp_path, f"Pupil of {code}") == []


async def test_a_deletion_that_a_reader_keeps_from_erasing_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("hatroom_server.storage.database._BUSY_TIMEOUT_MILLISECONDS", 10)
    async with running_server(tmp_path) as server:
        code, _ = await server.open_room()
    with reading(tmp_path / "data") as database:
        database.execute("SELECT * FROM log").fetchall()
        with pytest.raises(ServerError, match=r"is deleted, but traces.*close it"):
            delete_room(tmp_path / "data", code)


async def test_a_game_deleted_in_play_is_closed_and_does_not_return(tmp_path):
    async with running_server(tmp_path) as server:
        (host, wires), other = await seated_class(server.port, 3), await seated_class(server.port, 3)
        await asyncio.to_thread(delete_room, tmp_path / "data", host.room)
        await wires[0].send("chat", text="Quagmire")
        await wires[0].read()
        server._sweep()
        assert await until_closed(wires[1]) == ["no-such-room"]
        stranger = await Wire.open(server.port)
        assert await stranger.refused("resume", room=host.room, token=host.token) == "no-such-room"
        await play_round(*other)
        assert rooms_in_memory(server) == {other[0].room}
    assert files_holding(tmp_path, "Quagmire") == []


@pytest.mark.parametrize("code", ["BCDF", "%", "' OR 1=1 --", "", "\udc80"])
async def test_deleting_a_room_that_is_not_there_deletes_nothing(tmp_path, code):
    async with running_server(tmp_path) as server:
        real, _ = await server.open_room()
    with pytest.raises(ServerError, match="There is no room"):
        delete_room(tmp_path / "data", code.replace(real, "CBDF"))
    assert len(stored_rooms(tmp_path / "data")) == 1
