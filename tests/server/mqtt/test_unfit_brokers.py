"""A broker that lacks something that a league needs. The cause is named."""

import asyncio
import json
import ssl
from contextlib import aclosing, suppress
from pathlib import Path

import pytest

from hatroom_server import Broker
from hatroom_server.mqtt import connection
from hatroom_server.mqtt.following import follow
from rigs.broker import PASSWORDS
from rigs.league import board_with_link, league_to_its_end, league_where, linked_server, play_round, told
from rigs.player import Relay
from rigs.wire import PATIENCE, Wire, running_server, seated_class


def through(relay):
    return Broker(f"mqtt://127.0.0.1:{relay.port}", user="server", password=PASSWORDS["server"])


async def first_verdict(broker):
    """The state in which `hatroom league` first finds its link, and the reason."""
    async with asyncio.timeout(PATIENCE), aclosing(follow(broker)) as tables:
        async for league, reason in tables:
            if league.broker != "connecting":
                return league.broker, reason


async def test_a_denied_subscription_is_refused_with_its_topic(tmp_path, mosquitto):
    # An acl_file never denies a subscription. Mosquitto's other kind of access rules does.
    plugin = next(Path("/usr/lib").glob("*/mosquitto_dynamic_security.so"), None)
    if plugin is None:
        pytest.skip("needs Mosquitto's dynamic security plugin")
    allowed = [{"acltype": "subscribePattern", "topic": "hatroom/servers/#", "allow": True}]
    rules = {
        "defaultACLAccess": {"subscribe": False},
        "roles": [{"rolename": "few", "acls": allowed}],
        "groups": [{"groupname": "all", "roles": [{"rolename": "few"}]}],
        "anonymousGroup": "all",
    }
    (mosquitto.folder / "rules.json").write_text(json.dumps(rules), encoding="utf-8")
    await mosquitto.restart_with(
        "allow_anonymous true", f"plugin {plugin}", "plugin_opt_config_file rules.json", access=""
    )

    words = "refused a subscription to hatroom/rooms/+/server"
    status, output, errors = await league_to_its_end("--mqtt", mosquitto.url, "--once", "--json")
    assert (status, output, errors.count("\n")) == (1, "", 1) and words in errors
    async with running_server(tmp_path, broker=Broker(mosquitto.url)) as server:
        assert words in (await board_with_link(server, "refused"))["notice"]


@pytest.mark.parametrize("more", ["", "topic read hatroom/#"])
async def test_a_login_that_may_write_only_its_echo_is_refused_with_the_topic(
    tmp_path, mosquitto, monkeypatch, more
):
    monkeypatch.setattr(connection, "ECHO_SECONDS", 0.4)
    await mosquitto.restart_with(access=f"user server\ntopic readwrite hatroom/echo/#\n{more}\n")
    async with running_server(tmp_path, broker=mosquitto.broker()) as server:
        state, reason = await first_verdict(mosquitto.broker())
        assert state == "refused" and "refused a message on hatroom/servers/" in reason
        host = await Wire.host(server.port)
        await told(host, f"refused a message on hatroom/rooms/{host.room}/server")


async def test_rooms_that_may_not_be_announced_are_found_out_when_one_opens(tmp_path, mosquitto, monkeypatch):
    monkeypatch.setattr(connection, "ECHO_SECONDS", 0.4)
    rules = "user server\ntopic read hatroom/#\ntopic write hatroom/echo/#\ntopic write hatroom/servers/#\n"
    await mosquitto.restart_with(access=rules)
    async with linked_server(tmp_path, mosquitto) as server:
        board = await board_with_link(server, "refused")
    assert f"refused a message on hatroom/rooms/{board['room']}/server" in board["notice"]


@pytest.mark.parametrize("user", PASSWORDS)
async def test_a_league_that_is_really_empty_is_not_refused_and_stays_empty(mosquitto, user):
    assert await first_verdict(mosquitto.broker(user)) == ("connected", None)
    assert not await mosquitto.retained()


class LikeAwsIot(Relay):
    """Sends a subscription no retained messages, as AWS IoT does if it has a wildcard."""

    async def _carry(self, reader, writer):
        from_broker = any(writer is to_client for to_client, _ in self._open)
        with suppress(OSError, asyncio.IncompleteReadError):
            while head := await reader.readexactly(2):
                while head[-1] & 0x80:  # the length has another seven bits
                    head += await reader.readexactly(1)
                length = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(head[1:]))
                packet = head + await reader.readexactly(length)
                if not (from_broker and head[0] & 0xF1 == 0x31):  # PUBLISH, with the flag RETAIN
                    writer.write(packet)
        writer.close()


async def test_a_broker_that_sends_wildcards_no_retained_messages_is_refused(
    tmp_path, mosquitto, monkeypatch
):
    monkeypatch.setattr(connection, "ECHO_SECONDS", 0.4)
    async with LikeAwsIot(mosquitto.port) as relay, running_server(tmp_path, broker=through(relay)) as server:
        board = await board_with_link(server, "refused")
    assert "sends no retained messages to hatroom/servers/+" in board["notice"]


async def test_a_message_too_large_is_named_and_the_rest_of_the_feed_goes_on(tmp_path, mosquitto, caplog):
    await mosquitto.restart_with("max_packet_size 2000")
    async with linked_server(tmp_path, mosquitto) as server:
        (host, wires), small = await seated_class(server.port, 90), await seated_class(server.port, 3)
        await play_round(host, wires, win=True)
        assert "max_packet_size" in await told(host, "too large for the broker")
        # The notice may come before the server has replaced the will that the one cut set off.
        await mosquitto.until_retained(lambda retained: any(it.get("online") for it in retained.values()))

        async with mosquitto.subscriber() as feed:
            await play_round(host, wires, win=True)
            await play_round(*small, win=True)
            await feed.expect(f"hatroom/rooms/{small[0].room}/reveal")
            await league_where(server.port, lambda league: '"wins": 60' in json.dumps(league))
            await feed.drain()
        assert all(payload.get("online", True) for _, payload, _ in feed.seen)
        assert caplog.text.count("has stopped answering") == caplog.text.count("too large") == 1

        await mosquitto.restart_with()
        await host.expect("board", broker="connected", notice=None)
        await mosquitto.until_retained(lambda retained: f"hatroom/rooms/{host.room}/standings" in retained)


class Full(Relay):
    """Has a place for one connection. Mosquitto's own `max_connections` miscounts after a refusal."""

    async def _pass_on(self, *ends):
        self.refusing = True
        await super()._pass_on(*ends)
        self.refusing = False


async def test_a_broker_with_no_place_for_a_trial_of_sizes_is_linked_again_after_a_cut(tmp_path, mosquitto):
    async with (
        Full(mosquitto.port) as relay,
        linked_server(tmp_path, mosquitto, broker=through(relay)) as server,
    ):
        mosquitto.freeze()
        host, _ = await seated_class(server.port, 3)
        mosquitto.kill()
        await mosquitto.start()
        await mosquitto.until_retained(lambda retained: f"hatroom/rooms/{host.room}/phase" in retained)


@pytest.mark.parametrize(
    ("settings", "tls", "cause"),
    [
        (["retain_available false"], True, "retained messages"),
        (["max_qos 0"], True, "QoS 1"),
        (["cafile ca.crt", "require_certificate true"], True, "client certificate"),
        ([], False, "needs mqtts://"),
    ],
)
async def test_a_hang_up_is_noticed_at_once_and_its_likely_causes_named(
    tmp_path, mosquitto, monkeypatch, settings, tls, cause
):
    monkeypatch.setattr(connection, "TIMEOUT_SECONDS", 600)  # so that only the hang-up can end the wait
    await mosquitto.restart_with(*settings)
    broker = mosquitto.tls_broker() if tls else Broker(f"mqtt://127.0.0.1:{mosquitto.tls_port}")
    async with running_server(tmp_path, broker=broker) as server:
        notice = (await board_with_link(server, "refused"))["notice"]
    assert "hung up" in notice and cause in notice and ("mqtts://" in notice) is not tls
    assert await first_verdict(broker) == ("refused", notice)


async def test_a_client_certificate_is_named_under_tls_1_2_too_where_the_handshake_fails(mosquitto):
    await mosquitto.restart_with("cafile ca.crt", "require_certificate true")
    broker = mosquitto.tls_broker()
    broker.tls.maximum_version = ssl.TLSVersion.TLSv1_2
    state, reason = await first_verdict(broker)
    assert state == "refused" and "client certificate" in reason


async def test_a_silent_broker_is_down_and_mqtts_is_not_advised_where_it_is_used(mosquitto, monkeypatch):
    monkeypatch.setattr(connection, "KEEPALIVE_SECONDS", 1)  # paho's limit on a handshake
    mosquitto.freeze()
    state, reason = await first_verdict(mosquitto.tls_broker())
    assert state == "down" and "No broker answers" in reason
