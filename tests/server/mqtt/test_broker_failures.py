"""The broker is down, killed, frozen or unwilling, and the games go on."""

import asyncio
import gc
import logging
import threading

import pytest
from paho.mqtt.client import MQTTMessage

from hatroom_server import Broker
from hatroom_server.mqtt import connection, directory, publisher, topics
from hatroom_server.mqtt.connection import Post
from hatroom_server.mqtt.facts import Fact
from hatroom_server.mqtt.topics import GameKind
from rigs.broker import PASSWORDS, Mosquitto, eventually
from rigs.league import board_with_link, league_where, linked_server, looked_up, play_round
from rigs.process import ServerProcess
from rigs.wire import Wire, running_server, seated_class


async def until_wins_are_retained(mosquitto, host, wins):
    def are_right(retained):
        standings = retained.get(f"hatroom/rooms/{host.room}/standings")
        totals = retained.get(f"hatroom/rooms/{host.room}/totals")
        return (
            standings and totals and standings["standings"][0]["wins"] == totals["games"][0]["wins"] == wins
        )

    await mosquitto.until_retained(are_right)


async def test_a_game_starts_without_the_broker_and_is_published_when_it_comes(tmp_path, mosquitto):
    mosquitto.kill()
    async with running_server(tmp_path, broker=mosquitto.broker()) as server:
        host, wires = await seated_class(server.port, 3)
        await host.expect("board", broker="down")
        await play_round(host, wires, win=True)
        await mosquitto.start()
        await host.expect("board", broker="connected")
        await until_wins_are_retained(mosquitto, host, 1)


async def test_after_a_broker_restart_the_retained_state_is_right_again(tmp_path, mosquitto):
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "b", mosquitto) as b:
        host, wires = await seated_class(a.port, 3)
        await play_round(host, wires, win=True)
        await until_wins_are_retained(mosquitto, host, 1)
        before = await mosquitto.retained()

        mosquitto.kill()
        await host.expect("board", broker="down")
        await play_round(host, wires, win=True)
        await (await Wire.open(b.port)).ask("moved", "look", room=host.room)
        await league_where(b.port, lambda league: league["broker"] == "down")
        newer, _ = await b.open_room()
        assert await (await Wire.open(a.port)).refused("look", room=newer) == "room-unavailable"

        await mosquitto.start()
        await until_wins_are_retained(mosquitto, host, 2)
        await mosquitto.until_retained(lambda retained: retained.keys() > before.keys())
        await looked_up(a.port, newer, "moved")


async def test_a_server_that_dies_while_the_broker_is_down_is_found_out(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr(directory, "GRACE_SECONDS", 0.2)
    async with linked_server(tmp_path / "b", mosquitto) as b:
        async with linked_server(tmp_path / "a", mosquitto) as a:
            code, _ = await a.open_room()
            await looked_up(b.port, code, "moved")
            mosquitto.kill()
        await mosquitto.start()
        await looked_up(b.port, code, "room-unavailable")


async def test_a_frozen_broker_holds_up_no_round_and_little_memory(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr(connection, "TIMEOUT_SECONDS", 600)
    monkeypatch.setattr(connection, "KEEPALIVE_SECONDS", 600)
    monkeypatch.setattr(topics, "HEARTBEAT_SECONDS", 600)
    monkeypatch.setattr(publisher, "MAX_WAITING_SEATS", 30)
    async with linked_server(tmp_path, mosquitto) as server:
        host, wires = await seated_class(server.port, 3, rounds=None)

        async def held_after(rounds):
            """Our own facts and payloads, and the messages queued inside the MQTT library."""
            for _ in range(rounds):
                await play_round(host, wires, win=True)
            gc.collect()
            things = gc.get_objects()
            return sum(type(thing) in (Fact, GameKind, Post, MQTTMessage) for thing in things)

        mosquitto.freeze()
        early, late = await held_after(20), await held_after(100)
        assert 10 < late <= early
        mosquitto.thaw()
        await until_wins_are_retained(mosquitto, host, 120)


async def test_a_broker_that_stays_silent_is_given_up_and_leaves_no_thread(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr(connection, "TIMEOUT_SECONDS", 2)
    async with linked_server(tmp_path, mosquitto) as server:
        host, wires = await seated_class(server.port, 3)
        mosquitto.freeze()
        await play_round(host, wires, win=True)
        await host.expect("board", broker="down")
        await server.open_room()
        mosquitto.thaw()
        await until_wins_are_retained(mosquitto, host, 1)
        await league_where(server.port, lambda league: (league["servers"], league["rooms"]) == (1, 2))
    await eventually(lambda: all(thread.name != "hatroom-mqtt" for thread in threading.enumerate()))


async def test_a_wrong_password_is_named_to_the_host_and_never_logged(tmp_path, mosquitto, caplog):
    caplog.set_level(logging.DEBUG)
    broker = Broker(mosquitto.url, user="server", password="not the password")
    async with running_server(tmp_path, broker=broker) as server:
        board = await board_with_link(server, "refused")
        assert "refused the user or the password" in board["notice"]
        assert (await (await Wire.watch(server.port, board["room"])).expect("board"))["notice"] is None
        await play_round(*await seated_class(server.port, 3), win=True)
    assert (
        caplog.text.count("refused the user or the password; check --mqtt-user and HATROOM_MQTT_PASSWORD. G")
        == 1
    )
    assert "not the password" not in caplog.text + repr(broker)
    assert not await mosquitto.retained()


async def test_the_access_rules_keep_out_strangers_and_let_a_display_only_read(
    tmp_path, mosquitto, monkeypatch
):
    async with running_server(tmp_path, broker=Broker(mosquitto.url)) as server:
        assert "wants a user and a password" in (await board_with_link(server, "refused"))["notice"]
    monkeypatch.setattr(connection, "ECHO_SECONDS", 0.5)
    async with running_server(tmp_path, broker=mosquitto.broker("display")) as server:
        assert "refused a message on hatroom/echo/" in (await board_with_link(server, "refused"))["notice"]
    async with mosquitto.subscriber("server") as trespasser:
        await trespasser.retain("lights/hall", b"off")
    assert not await mosquitto.retained()


async def test_serve_links_over_tls_with_its_login_from_the_environment(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setenv("HATROOM_MQTT_USER", "server")
    monkeypatch.setenv("HATROOM_MQTT_PASSWORD", PASSWORDS["server"])
    flags = "--mqtt", mosquitto.tls_url, "--mqtt-ca", str(mosquitto.ca_file), "--league-name", "Year 9"
    async with ServerProcess(tmp_path, *flags) as server:
        host, wires = await seated_class(server.port, 3)
        await play_round(host, wires, win=True)
        await until_wins_are_retained(mosquitto, host, 1)
        assert "Year 9" in [payload.get("name") for payload in (await mosquitto.retained()).values()]

        mosquitto.freeze()
        server.process.terminate()
        assert await asyncio.to_thread(server.process.wait, 30) == 0
    assert f"Linked to the broker at 127.0.0.1:{mosquitto.tls_port}" in server.output()
    assert PASSWORDS["server"] not in server.output() and "Traceback" not in server.output()


@pytest.mark.parametrize("fault", ["the system's CAs", "another CA", "another host name"])
async def test_a_certificate_that_does_not_check_out_is_refused(tmp_path, mosquitto, fault):
    async with Mosquitto() as other:
        url, ca_file = {
            "the system's CAs": (mosquitto.tls_url, None),
            "another CA": (mosquitto.tls_url, other.ca_file),
            "another host name": (f"mqtts://localhost:{mosquitto.tls_port}", mosquitto.ca_file),
        }[fault]
        broker = Broker(url, user="server", password=PASSWORDS["server"], ca_file=ca_file)
    async with running_server(tmp_path, broker=broker) as server:
        assert "is not trusted" in (await board_with_link(server, "refused"))["notice"]
    assert not await mosquitto.retained()
