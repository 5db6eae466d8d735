"""What a server publishes, and what it never does."""

import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

from hatroom_server import delete_room, tokens
from hatroom_server.live import simulated_class
from hatroom_server.mqtt import topics
from hatroom_server.storage.database import FILE_NAME
from rigs.broker import PASSWORDS
from rigs.league import PLAIN_GAME, league_where, linked_server, play_round, retain_all, room_topics
from rigs.wire import KEY, Wire, deal, running_server, seated_class


def topics_of(code, retained):
    return {topic.rpartition("/")[2] for topic in retained if f"/{code}/" in topic}


async def played_room(server, mosquitto):
    host, wires = await seated_class(server.port, 3)
    await play_round(host, wires, win=True)
    await mosquitto.until_retained(lambda retained: len(topics_of(host.room, retained)) == 4)
    return host


async def test_phases_reveals_and_standings_follow_the_game(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server, mosquitto.subscriber() as feed:
        host, wires = await seated_class(server.port, 6, rounds=2)
        room = f"hatroom/rooms/{host.room}"
        phase = await feed.expect(f"{room}/phase", phase="huddle")
        assert (phase["players"], phase["teams"], phase["game"]) == (6, 2, PLAIN_GAME)

        for number, win in enumerate([True, False], 1):
            told = await play_round(host, wires, win=win)
            results = (await feed.expect(f"{room}/reveal", round=number))["results"]
            for reveal in told:
                assert results[reveal["team"]].items() <= reveal.items()
                assert results[reveal["team"]]["won"] is win
            standings = await feed.expect(f"{room}/standings", round=number)
            nameless = [{key: row[key] for key in row if key != "name"} for row in told[0]["standings"]]
            assert standings["standings"] == nameless

        # Not from the feed: a phase that was waiting its turn may have come before the standings.
        retained = await mosquitto.until_retained(
            lambda found: found[f"{room}/phase"]["phase"] == "finished" and f"{room}/totals" in found
        )
        assert retained[f"{room}/standings"] == standings
        assert topics_of(host.room, retained) == {"server", "phase", "standings", "totals"}


async def test_a_rehearsal_never_reaches_the_broker_even_after_a_restart(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr(simulated_class, "PACE", 0.001)
    async with mosquitto.subscriber() as spy:
        async with linked_server(tmp_path, mosquitto) as server:
            host = await Wire.open(server.port)
            created = await host.ask("created", "create", key=KEY, rehearsal=True)
            while not (await host.expect("board"))["players"]:
                pass
            await host.send("start")
            await host.send("next")
            await host.expect("board", phase="reveal")
            await played_room(server, mosquitto)
        async with linked_server(tmp_path, mosquitto) as server:
            host = await Wire.resume(server.port, created["room"], created["token"])
            await host.send("next")
            await host.expect("board", phase="reveal", round=2)
            await played_room(server, mosquitto)
            await league_where(server.port, lambda league: league["rooms"] == 2)
        await spy.drain()
    assert "hatroom/rooms/" in str(spy.seen) and created["room"] not in str(spy.seen)


async def test_a_subscriber_to_everything_learns_nothing_before_the_reveal(tmp_path, mosquitto, monkeypatch):
    """Two games with other hats and other guesses are the same on the broker until they are revealed."""
    monkeypatch.setattr(tokens, "new_code", lambda: "KXQM")
    monkeypatch.setattr(topics, "HEARTBEAT_SECONDS", 600)  # it goes by the clock, and so falls anywhere
    overheard, revealed = [], []
    for seed in (1, 2):
        (data := tmp_path / str(seed) / "data").mkdir(parents=True)
        (data / "mqtt-identity.json").write_text(json.dumps({"server": "0" * 12, "peers": []}), "utf-8")
        async with linked_server(data.parent, mosquitto, seed=seed) as server:
            # The code is free only once this server has cleared the first game from the broker.
            await league_where(server.port, lambda league: league["rooms"] == 0)
            host, wires = await seated_class(server.port, 12, colors=12)
            await league_where(server.port, lambda league: '"huddle"' in json.dumps(league))
            async with mosquitto.subscriber() as spy:
                await spy.expect("hatroom/rooms/KXQM/phase", phase="huddle")
                await spy.drain()
                start = len(spy.seen)
                await wires[0].send("chat", text=f"Plan {seed}")
                await deal(host, wires)
                await spy.expect("hatroom/rooms/KXQM/phase", phase="guessing")
                for wire in wires[: 5 * seed]:
                    await wire.ask("accepted", "guess", round=1, color=seed)
                await wires[0].ask("accepted", "guess", round=1, strategy="optimal")
                await Wire.join(server.port, host.room, f"Latecomer {seed}")
                await host.send("next")
                results = (await spy.expect("hatroom/rooms/KXQM/reveal"))["results"]
        revealed.append([result["hats"] for result in results])
        # The announcement is said again when the clock passes a ten-minute mark.
        announced = [entry for entry in spy.seen[start:-1] if entry[0].endswith("/server")]
        assert all(payload.keys() == {"room", "server", "expires"} for _, payload, _ in announced)
        overheard.append([entry for entry in spy.seen[start:-1] if entry not in announced])

    assert revealed[0] != revealed[1]
    assert overheard[0] == overheard[1]
    assert [(topic, payload["phase"]) for topic, payload, _ in overheard[0]] == [
        ("hatroom/rooms/KXQM/phase", "guessing")
    ]


async def test_nothing_that_people_typed_and_no_secret_is_published(tmp_path, mosquitto):
    names = ["Ada Lovelace", "Emmy Noether", "Sofya Kovalevskaya"]
    async with mosquitto.subscriber() as spy, linked_server(tmp_path, mosquitto, seed=987654321) as server:
        host = await Wire.open(server.port)
        roster = [{"name": name, "team": "Hypatia and friends"} for name in names]
        created = await host.ask("created", "create", key=KEY, roster=roster)
        wires = [await Wire.join(server.port, created["room"], name) for name in names]
        await host.send("start")
        await host.send("stage", settings={"rounds": 1}, title="For Maryam's birthday")
        await wires[0].ask("chat", "chat", text="Whisper it")
        reveals = await play_round(host, wires, win=True)
        await spy.expect(f"hatroom/rooms/{created['room']}/phase", phase="finished")
        await spy.drain()

    assert reveals[0]["standings"][0]["name"] == "Hypatia and friends"
    everything = json.dumps(spy.seen)
    assert '"results"' in everything and '"standings"' in everything
    secrets = [KEY, PASSWORDS["server"], created["token"], "987654321", *(wire.token for wire in wires)]
    for private in [*" ".join(names).split(), "Hypatia", "Maryam", "Whisper", *secrets]:
        assert private not in everything


async def test_a_reveal_and_the_next_stage_in_one_commit_lose_no_score(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server, mosquitto.subscriber() as feed:
        host, wires = await seated_class(server.port, 3)
        await deal(host, wires)
        # The server shares this loop, so it reads both at once.
        await host.send("next")
        await host.send("stage", settings={"colors": 3})
        reveal = await feed.expect(f"hatroom/rooms/{host.room}/reveal")
        totals = await feed.expect(f"hatroom/rooms/{host.room}/totals")
    assert (reveal["stage"], len(reveal["results"])) == (1, 1)
    assert [(total["game"], total["deals"]) for total in totals["games"]] == [(PLAIN_GAME, 1)]


async def test_a_room_deleted_by_another_process_is_cleared(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server:
        doomed, kept = await played_room(server, mosquitto), await played_room(server, mosquitto)
        delete_room(tmp_path / "data", doomed.room)
        retained = await mosquitto.until_retained(lambda retained: not topics_of(doomed.room, retained))
    assert len(topics_of(kept.room, retained)) == 4


async def test_a_room_deleted_while_no_server_ran_is_cleared_at_the_next_start(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server:
        host = await played_room(server, mosquitto)
    delete_room(tmp_path / "data", host.room)
    assert topics_of(host.room, await mosquitto.retained())
    async with linked_server(tmp_path, mosquitto):
        await mosquitto.until_retained(lambda retained: not topics_of(host.room, retained))


async def test_a_room_expires_after_a_day_stays_stored_and_returns_when_played(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server:
        host = await played_room(server, mosquitto)
        before, clock = await mosquitto.retained(), server._rooms.now
        server._rooms.now = lambda: clock() + 24 * 3600 + 601
        await mosquitto.until_retained(lambda retained: not topics_of(host.room, retained))

        await Wire.join(server.port, host.room, "Next day")
        after = await mosquitto.until_retained(lambda retained: len(topics_of(host.room, retained)) == 4)
    topic = f"hatroom/rooms/{host.room}/totals"
    assert after[topic] == before[topic]


async def test_stored_rooms_are_restored_without_being_loaded_unless_they_are_old(tmp_path, mosquitto):
    async with running_server(tmp_path) as server:
        (recent, wires), (old, _) = await seated_class(server.port, 3), await seated_class(server.port, 3)
        await play_round(recent, wires, win=True)
    with closing(sqlite3.connect(tmp_path / "data" / FILE_NAME)) as database, database:
        database.execute("UPDATE rooms SET updated = updated - 25 * 3600 WHERE code = ?", (old.room,))

    async with linked_server(tmp_path, mosquitto) as server:
        retained = await mosquitto.until_retained(lambda retained: len(topics_of(recent.room, retained)) == 4)
        assert not server._rooms.live
    assert retained[f"hatroom/rooms/{recent.room}/standings"]["standings"][0]["wins"] == 1
    assert not topics_of(old.room, retained)


async def test_the_expired_rooms_of_a_server_that_never_returns_are_cleared_by_another(tmp_path, mosquitto):
    past = time.time() - 1
    await retain_all(
        mosquitto,
        room_topics("GGGG", server="a" * 12, online=False, expires=past),
        room_topics("KKKK", server="b" * 12, online=False),
        room_topics("LLLL", server="c" * 12, online=True, expires=past),
    )
    async with linked_server(tmp_path, mosquitto):
        retained = await mosquitto.until_retained(lambda found: f"hatroom/servers/{'a' * 12}" not in found)
    assert [len(topics_of(code, retained)) for code in ("GGGG", "KKKK", "LLLL")] == [0, 3, 3]


async def test_topics_that_someone_spoils_are_put_right(tmp_path, mosquitto):
    async with linked_server(tmp_path, mosquitto) as server:
        await played_room(server, mosquitto)
        before = await mosquitto.retained()
        for junk in (b"", b"{not json"):
            await retain_all(mosquitto, dict.fromkeys(reversed(sorted(before)), junk))
            await mosquitto.until_retained(lambda retained: retained == before)


def test_a_server_without_a_broker_imports_no_mqtt_library(tmp_path):
    program = """
import asyncio, pathlib, sys
from hatroom_server import Server, ServerConfig
async def main():
    async with Server(ServerConfig(data=pathlib.Path(sys.argv[1]), port=0)) as server:
        await server.open_room()
asyncio.run(main())
print(*sorted(name for name in sys.modules if "mqtt" in name))
"""
    result = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, check=True)
    assert result.stdout.split() == []
    assert not (tmp_path / "mqtt-identity.json").exists()
