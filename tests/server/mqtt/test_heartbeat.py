"""A broker that crashes keeps "online" and forgets the will. The dead are found out, and the living kept."""

import asyncio
import json
import time
from contextlib import aclosing, asynccontextmanager

import pytest

from hatroom_server.live import rooms
from hatroom_server.mqtt import directory, link, topics
from hatroom_server.mqtt.following import follow
from rigs.broker import eventually
from rigs.league import linked_server, looked_up, retain_all, room_topics
from rigs.wire import PATIENCE

LONGEST_WAIT = link.LONGEST_DELAY + directory.AWAY_BEATS * topics.HEARTBEAT_SECONDS
OLD = "hatroom/servers/" + "a" * 12


@pytest.fixture(autouse=True)
def quick_heartbeat(monkeypatch):
    monkeypatch.setattr(topics, "HEARTBEAT_SECONDS", 0.15)


@asynccontextmanager
async def crashed_with_a_room(folder, mosquitto):
    """Gives the code of a room whose server stops while the broker is dead. The broker then returns."""
    async with linked_server(folder, mosquitto) as server:
        code, _ = await server.open_room()
        yield code
        stored = mosquitto.folder / "store" / "mosquitto.db"
        await eventually(lambda: stored.exists() and f"{code}/phase".encode() in stored.read_bytes())
        mosquitto.kill()
    await mosquitto.start()


@pytest.fixture
async def persistent(mosquitto):
    (store := mosquitto.folder / "store").mkdir()
    store.chmod(0o777)
    await mosquitto.restart_with("persistence true", f"persistence_location {store}/", "autosave_interval 1")
    return mosquitto


def test_the_real_pace_finds_the_dead_within_90_seconds():
    assert LONGEST_WAIT < 90


async def test_a_server_that_stopped_during_a_brokers_crash_is_away_and_its_rooms_expire(
    tmp_path, persistent
):
    async with linked_server(tmp_path / "b", persistent) as b:
        async with crashed_with_a_room(tmp_path / "a", persistent) as code:
            await looked_up(b.port, code, "moved")
        await looked_up(b.port, code, "room-unavailable")
        topic = "hatroom/servers/" + (await persistent.retained())[f"hatroom/rooms/{code}/server"]["server"]
        await persistent.until_retained(lambda retained: not retained[topic]["online"])

        clock = b._rooms.now
        b._rooms.now = lambda: clock() + 24 * 3600 + 601
        await persistent.until_retained(lambda retained: code not in str(retained) and topic not in retained)
        await looked_up(b.port, code, "no-such-room")


async def test_a_display_finds_that_out_with_no_server_to_tell_it(tmp_path, persistent):
    async with crashed_with_a_room(tmp_path, persistent):
        pass
    states = []
    async with asyncio.timeout(PATIENCE), aclosing(follow(persistent.broker("display"))) as tables:
        async for league, _ in tables:
            if league.broker == "connected":
                states.append(league.servers)
                if not league.servers:
                    break
    assert states == [1, 0]


@pytest.mark.parametrize("years", [-30, 30])
async def test_a_server_that_is_there_is_never_dropped_whatever_its_clock_says(
    tmp_path, mosquitto, monkeypatch, years
):
    async with linked_server(tmp_path / "b", mosquitto) as b:
        monkeypatch.setattr(rooms, "steady_clock", lambda: lambda: time.time() + years * 365 * 86400)
        async with linked_server(tmp_path / "a", mosquitto) as a, mosquitto.subscriber() as spy:
            (at_a, _), (at_b, _) = await a.open_room(), await b.open_room()
            server = (await spy.expect(f"hatroom/rooms/{at_a}/server"))["server"]
            for _ in range(directory.AWAY_BEATS + 2):
                await spy.expect(f"hatroom/servers/{server}")
            assert all(payload and payload.get("online", True) for _, payload, _ in spy.seen)
            await looked_up(b.port, at_a, "moved")
            await looked_up(a.port, at_b, "moved")


async def test_a_released_server_is_asked_and_is_dropped_only_when_it_stops_answering(tmp_path, mosquitto):
    """It has no heartbeat, but says its presence again whenever it hears another under its ID."""
    room = room_topics("KXQM")
    await retain_all(mosquitto, room)
    async with mosquitto.subscriber() as old, linked_server(tmp_path, mosquitto) as server:
        for _ in range(directory.AWAY_BEATS):
            question = await old.expect(OLD, question=True)
            # An earlier start would make it take a new ID.
            assert question["online"] and question["started"] > time.time()
            await old.retain(OLD, json.dumps(room[OLD]).encode())
        assert all(payload["online"] for topic, payload, _ in old.seen if topic == OLD)
        await old.expect(OLD, online=False)
        await looked_up(server.port, "KXQM", "room-unavailable")
        await old.retain(OLD, room[OLD])
        await looked_up(server.port, "KXQM", "moved")
