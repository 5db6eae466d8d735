"""Two servers that had not met drew one code."""

import sqlite3
from contextlib import closing

import pytest

from hatroom_server import delete_room, tokens
from hatroom_server.storage.database import FILE_NAME
from rigs.league import linked_server, looked_up, play_round, retain_all, room_topics, told
from rigs.player import piped
from rigs.wire import Wire, running_server, seated_class

CODE = "KXQM"
SHARED = "Another server has a room with this code"


@pytest.fixture
async def seats(tmp_path, monkeypatch):
    """The tokens, the host's first, of a room with the same code in each of the folders a and b."""
    found = {}
    with monkeypatch.context() as patch:
        patch.setattr(tokens, "new_code", lambda: CODE)
        for name in "ab":
            async with running_server(tmp_path / name) as server:
                host, wires = await seated_class(server.port, 3)
                found[name] = [wire.token for wire in (host, *wires)]
    return found


async def resumed(server, seats):
    host, *wires = [await Wire.resume(server.port, CODE, token) for token in seats]
    return host, wires


async def test_both_games_go_on_both_hosts_are_told_and_nobody_is_sent_astray(tmp_path, mosquitto, seats):
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "c", mosquitto) as c:
        await looked_up(c.port, CODE, "moved")
        first = await resumed(a, seats["a"])
        async with linked_server(tmp_path / "b", mosquitto) as b:
            second = await resumed(b, seats["b"])
            assert "out of the league" not in await told(first[0], SHARED)
            assert "out of the league" in await told(second[0], SHARED)
            await play_round(*second, win=False)
            await play_round(*first, win=True)
            totals = f"hatroom/rooms/{CODE}/totals"
            assert (await mosquitto.until_retained(lambda found: totals in found))[totals]["games"][0]["wins"]
            assert "Two rooms" in (await looked_up(c.port, CODE, "room-unavailable"))["message"]
        await mosquitto.until_retained(lambda retained: "'online': False" in str(retained))
        assert await (await Wire.open(c.port)).refused("resume", room=CODE, token=seats["b"][1]) == (
            "room-unavailable"
        )


async def test_a_host_in_line_mode_is_told(tmp_path, mosquitto, seats):
    await retain_all(mosquitto, room_topics(CODE))
    where = "--bind", "127.0.0.1", "--port", 0, "--data", tmp_path / "a" / "data"
    async with piped("host", "--resume", CODE, *where, *mosquitto.flags()) as host:
        await host.expect(SHARED)


@pytest.mark.parametrize(("deleted", "kept"), ["ab", "ba"])
async def test_when_either_room_goes_the_other_has_the_code(tmp_path, mosquitto, seats, deleted, kept):
    async with (
        linked_server(tmp_path / "a", mosquitto) as a,
        linked_server(tmp_path / "b", mosquitto) as b,
        linked_server(tmp_path / "c", mosquitto) as c,
    ):
        server = {"a": a, "b": b}[kept]
        host = await Wire.resume(server.port, CODE, seats[kept][0])
        await told(host, SHARED)
        await looked_up(c.port, CODE, "room-unavailable")
        delete_room(tmp_path / deleted / "data", CODE)
        await host.expect("board", notice=None)
        await mosquitto.until_retained(lambda retained: f"hatroom/rooms/{CODE}/rival" not in retained)
        assert str(server.port) in (await looked_up(c.port, CODE, "moved"))["url"]


async def test_last_weeks_game_is_resumed_by_its_own_people_only(tmp_path, mosquitto, seats):
    with closing(sqlite3.connect(tmp_path / "b" / "data" / FILE_NAME)) as database, database:
        database.execute("UPDATE rooms SET updated = updated - 7 * 86400")
    async with linked_server(tmp_path / "a", mosquitto), linked_server(tmp_path / "b", mosquitto) as b:
        await (await Wire.open(b.port)).ask("moved", "resume", room=CODE, token=seats["a"][1])
        host, wires = await resumed(b, seats["b"])
        await play_round(host, wires, win=True)
        await told(host, SHARED)


async def test_the_expired_rival_of_a_server_that_never_returns_is_cleared(tmp_path, mosquitto):
    rival = {f"hatroom/rooms/{CODE}/rival": {"room": CODE, "server": "b" * 12, "expires": 1}}
    await retain_all(mosquitto, room_topics(CODE), rival)
    async with linked_server(tmp_path, mosquitto) as server:
        await looked_up(server.port, CODE, "moved")
        await mosquitto.until_retained(lambda retained: not retained.keys() & rival)
