"""When a real server reads the teams' runs."""

import asyncio
import threading

import pytest

from hatroom_server.live import reader
from hatroom_server.room import runs
from rigs.classes import play_blindly, play_by_the_sum, seated
from rigs.faults import board_where
from rigs.wire import Wire, running_server, seated_class


@pytest.fixture
def reads(monkeypatch):
    """The last round of each run that has been read."""
    made, real = [], runs.read_team
    monkeypatch.setattr(runs, "read_team", lambda game, it: made.append(it[-1].round) or real(game, it))
    return made


async def told(host):
    return (await board_where(host, lambda board: (board["insight"] or {}).get("current")))["insight"]


async def test_a_restart_tells_the_same_and_no_board_reads_again(tmp_path, reads):
    async with running_server(tmp_path) as server:
        host, wires = await seated_class(server.port, 6, rounds=None, pause_seconds=None)
        await play_by_the_sum(host, wires, 8)
        before = await told(await Wire.resume(server.port, host.room, host.token))
    assert (before["found"], before["round"]) == (2, 8)
    reads.clear()
    async with running_server(tmp_path) as server:
        for _ in range(3):
            assert await told(await Wire.resume(server.port, host.room, host.token)) == before
    assert reads == [8, 8]


async def test_a_flurry_of_reveals_is_read_once_and_never_by_the_board_itself(reads):
    table, done = seated(3), asyncio.Event()
    reading = reader.Reader(table.room, done.set)
    for _ in range(5):
        play_blindly(table, 1)
        reading.want()
        assert table.board().insight is None
    await done.wait()
    assert reads == [5] and table.board().insight.current
    assert not play_blindly(table, 1).board().insight.current


async def test_a_hall_is_read_in_slices_and_shown_all_at_once(reads, monkeypatch):
    monkeypatch.setattr(reader, "SLICE_SECONDS", 0)
    table, done, seen = play_blindly(seated(30), 1), asyncio.Event(), set()
    reader.Reader(table.room, done.set).want()
    while not done.is_set():
        assert table.board().insight is None
        seen.add(len(reads))
        await asyncio.sleep(0)
    assert seen >= set(range(1, 10))


async def test_the_loop_goes_on_while_a_team_is_slow_to_read(monkeypatch):
    table, done, real = play_blindly(seated(3), 1), asyncio.Event(), runs.read_team
    reading, loop, go_on = reader.Reader(table.room, done.set), asyncio.get_running_loop(), threading.Event()

    def slowly(game, rounds):
        go_on.clear()
        loop.call_soon_threadsafe(go_on.set)
        assert go_on.wait(5)
        return real(game, rounds)

    monkeypatch.setattr(runs, "read_team", slowly)
    for round in (1, 2):
        reading.want()
        await reading._task
        assert table.board().insight.round == round
        play_blindly(table, 1)


async def test_a_class_that_never_pauses_is_read_without_a_lull(monkeypatch):
    monkeypatch.setattr(reader, "HURRIED_SECONDS", 0.1)
    table, done = seated(3), asyncio.Event()
    reading = reader.Reader(table.room, done.set)
    async with asyncio.timeout(reader.LONGEST_WAIT_SECONDS / 2):
        while not done.is_set():
            play_blindly(table, 1)
            reading.want()
            await asyncio.sleep(0)
    reading.stop()
    assert table.board().insight.round > 1


async def test_many_classes_that_never_pause_wait_for_a_lull_as_one_hall_would():
    readers = [reader.Reader(play_blindly(seated(30), 1).room, lambda: None) for _ in range(5)]
    for reading in readers:
        reading.want()
    await asyncio.sleep(0)
    assert reader._longest_wait() == 50 * reader.WAIT_SECONDS_A_TEAM
    for reading in readers:
        reading.stop()
    await asyncio.sleep(0)
    assert reader._longest_wait() == reader.HURRIED_SECONDS


async def test_a_fault_in_the_inference_is_logged_and_the_next_reveal_is_read(monkeypatch, caplog):
    table, done = play_blindly(seated(3), 1), asyncio.Event()
    reading = reader.Reader(table.room, done.set)
    with monkeypatch.context() as broken:
        broken.setattr(runs, "read_team", lambda *_: 1 / 0)
        reading.want()
        await reading._task
    assert "could not be read" in caplog.text and not done.is_set()
    caplog.clear()
    play_blindly(table, 1)
    reading.want()
    await done.wait()
    assert table.board().insight.round == 2
