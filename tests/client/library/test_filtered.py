"""The client library behind a filter that blocks WebSockets."""

import asyncio
import sys
from itertools import count
from random import Random
from types import SimpleNamespace

import pytest

from hatroom_client import Client, ClientError, Disconnected, channel, look
from hatroom_client.ways import polling
from hatroom_client.ways.socket import Socket
from hatroom_protocol.commands import Guess, Rename, Say
from hatroom_protocol.messages import Accepted, Chat, Deal, Huddle, Joined
from rigs.faults import board_where, eventually
from rigs.filter import Filter, Meddler
from rigs.player import hear, link_to
from rigs.wire import PATIENCE, Wire, wires_by


@pytest.fixture(autouse=True)
def nothing_remembered(monkeypatch):
    monkeypatch.setattr(channel, "_first_choice", {})


@pytest.mark.parametrize("manner", ["refuses", "swallows"])
async def test_it_falls_back_by_itself_and_tries_the_upgrade_only_once(server, manner):
    host = await Wire.host(server.port)
    async with Filter(server.port, manner) as school:
        link = link_to(host, school.port)
        assert (await look(link)).room == host.room
        async with Client(link, "Ada") as ada:
            await host.send("start")
            await host.send("next")
            await hear(ada, Deal)
            ada.send(Guess(round=1, color=1))
            assert (await hear(ada, Accepted)).color == 1
        assert school.upgrades == 1


async def test_a_socket_that_has_worked_is_tried_first_again(server):
    link = link_to(await Wire.host(server.port))
    async with Client(link, "Ada") as ada:
        await hear(ada, Joined)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("hatroom_server.edge.http.HttpConnection.upgrade", lambda http, *_: http.abort())
            ada._channel._way._connection.transport.abort()
            await hear(ada, Joined)
        assert isinstance(ada._channel._way, polling.Polling)
        ada._channel.abort()
        await hear(ada, Joined)
        assert isinstance(ada._channel._way, Socket)


async def test_a_filter_that_blocks_both_ways_is_named(server):
    host = await Wire.host(server.port)
    async with Filter(server.port, "refuses") as school:

        async def block(_, to_client, __):
            to_client.write(b'HTTP/1.1 200 OK\r\nContent-Length: 17\r\n\r\n{"blocked":true}\n')

        school._pass_plain = block
        with pytest.raises(ClientError, match="answers HTTP 403") as raised:
            await look(link_to(host, school.port))
    assert raised.value.code == "unreachable"


@pytest.mark.parametrize("fault", Meddler.FAULTS)
async def test_messages_arrive_once_and_in_order_though_every_third_or_so_meets_a(server, monkeypatch, fault):
    monkeypatch.setattr(polling, "_RETRY_SECONDS", 0)
    host, rng, numbers = await Wire.host(server.port, team_size=2), Random(1), count()
    mate = await Wire.join(server.port, host.room, "Bo")
    async with (
        Meddler(server.port, lambda: fault if next(numbers) % 3 == 1 else None) as school,
        Client(link_to(host, school.port), "Ada", heartbeat=1) as ada,
    ):
        await host.send("start")
        await hear(ada, Huddle)
        lines, heard = [f"Line {number}" for number in range(8)], []
        for line in lines:
            ada.send(Say(text=line))
            await asyncio.sleep(rng.choice([0, 0.01]))
        async with asyncio.timeout(PATIENCE):
            while lines[-1] not in heard:
                message = await anext(ada)
                assert not isinstance(message, Disconnected)
                heard += [message.text] if isinstance(message, Chat) else []
    assert heard == lines == [message["text"] for message in await mate.drain() if message["type"] == "chat"]
    assert school.done[fault]


async def test_what_is_sent_just_before_leaving_arrives_and_the_host_sees_the_player_go(server):
    host = await Wire.host(server.port)
    async with Filter(server.port, "refuses") as school:
        async with Client(link_to(host, school.port), "Ada") as ada:
            await Wire.join(server.port, host.room, "Bo")
            await host.send("start")
            await host.send("next")
            await hear(ada, Deal)
            ada.send(Guess(round=1, color=1))
        await board_where(host, lambda board: board["answered"] and not board["players"][0]["online"])


async def test_a_channel_that_is_given_up_is_closed_so_that_no_late_request_can_use_it(server):
    way = await polling.open_polling(f"ws://127.0.0.1:{server.port}/ws", None)
    (channel,) = server._site.polling.channels.values()
    channel.sweep = lambda: None
    way.abort()
    await eventually(lambda: not channel.open)


async def test_more_commands_than_one_request_holds_all_arrive(server):
    host = await Wire.host(server.port)
    await Wire.join(server.port, host.room, "Ada")
    async with (
        Filter(server.port, "refuses") as school,
        Client(link_to(host, school.port), token=host.token) as teacher,
    ):
        for number in range(900):
            teacher.send(Rename(player=0, name=f"{'🎩' * 35} {number}"))
        await eventually(lambda: server._rooms.live[host.room].room.players[0].name.endswith("899"))
        assert server._rooms.live[host.room].version > 900


async def test_a_reader_who_pauses_holds_few_messages_and_then_gets_them_all(server, monkeypatch):
    monkeypatch.setattr(polling, "_MOST_UNREAD", 2)
    async with wires_by("polling"):
        reader = await Wire.open(server.port)
        way = reader.socket.transport
        for number in (1, 2):
            await reader.send("ping")
            await eventually(lambda number=number: way._have == number)
        for _ in range(8):
            await reader.send("ping")
        await eventually(lambda: not way._requests)
        assert way._have == 2
        assert [await reader.read() for _ in range(10)] == [{"type": "pong"}] * 10


async def test_a_poll_does_not_search_the_disk_for_a_module(server, monkeypatch):
    sought = []
    spy = SimpleNamespace(find_spec=lambda name, *_: sought.append(name))
    async with wires_by("polling"):
        host = await Wire.host(server.port)
        monkeypatch.setattr(sys, "meta_path", [spy, *sys.meta_path])
        await host.drain()
    assert "sniffio" not in sought
