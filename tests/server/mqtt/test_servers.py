"""Any code at any server leads to its room."""

import asyncio
import itertools
import shutil
from http.client import HTTPConnection

import pytest

from hatroom_client import Client
from hatroom_protocol.text import CODE_LETTERS
from hatroom_server import tokens
from hatroom_server.mqtt.identity import Identity
from rigs.broker import eventually
from rigs.league import league_where, linked_server, looked_up, play_round, retain_all, room_topics
from rigs.process import HATROOM, ServerProcess
from rigs.wire import PATIENCE, Wire, running_server, seated_class


async def get(port, path):
    def request():
        connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.getheader("Location")

    return await asyncio.to_thread(request)


@pytest.mark.parametrize("where", ["hats.example.org", "school.example/hats"])
async def test_each_server_sends_a_code_on_to_the_public_url_of_the_other(tmp_path, mosquitto, where):
    async with (
        linked_server(tmp_path / "a", mosquitto, public_url=f"https://{where}") as a,
        linked_server(tmp_path / "b", mosquitto) as b,
    ):
        (at_a, _), (at_b, _) = await a.open_room(), await b.open_room()
        assert (await looked_up(b.port, at_a, "moved"))["url"] == f"wss://{where}/ws"
        assert (await looked_up(a.port, at_b, "moved"))["url"] == f"ws://127.0.0.1:{b.port}/ws"
        wire = await Wire.open(a.port)
        for type, fields in {"join": {"name": "Ada"}, "resume": {"token": "x"}, "watch": {}}.items():
            await wire.ask("moved", type, room=f" {at_b.lower()} ", **fields)

        assert await get(b.port, f"/{at_a}") == (307, f"https://{where}/{at_a}")
        assert await get(a.port, f"/{at_b}/projector") == (307, f"{b.local_url}/{at_b}/projector")
        assert await get(a.port, f"/{at_a}") == (200, None)
        assert await wire.refused("look", room="AAAA") == "no-such-room"


async def test_players_are_sent_to_the_address_that_the_host_has_picked(tmp_path, mosquitto):
    async with (
        linked_server(tmp_path / "a", mosquitto, public_url="http://127.0.0.1:1") as a,
        linked_server(tmp_path / "b", mosquitto) as b,
    ):
        host = await Wire.host(a.port)

        async def sent_to(url):
            return (await looked_up(b.port, host.room, "moved"))["url"] == url

        assert await sent_to("ws://127.0.0.1:1/ws")
        await host.send("link", link=f"{a.local_url}/{host.room}")
        await eventually(lambda: sent_to(f"ws://127.0.0.1:{a.port}/ws"))
        await a.open_room()  # one host's choice must not send another's class astray
        await eventually(lambda: sent_to("ws://127.0.0.1:1/ws"))


async def test_redirects_do_not_let_a_guesser_try_codes_at_full_speed(tmp_path, mosquitto):
    await retain_all(mosquitto, room_topics("KXQM"))
    async with linked_server(tmp_path, mosquitto) as server:
        assert (await get(server.port, "/KXQM"))[0] == 307
        for first, second in itertools.product("BCDFGHJKLMNP", repeat=2):
            await get(server.port, f"/BB{first}{second}")
        assert (await get(server.port, "/KXQM"))[0] == 200
        await looked_up(server.port, "KXQM", "moved")


async def test_a_terminal_follows_a_move_and_plays(tmp_path, mosquitto):
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "b", mosquitto) as b:
        host = await Wire.host(a.port, rounds=1)
        await looked_up(b.port, host.room, "moved")
        command = [*HATROOM, "join", f"{b.local_url}/{host.room}", "--name", "Ada", "--plain"]
        pipes = {"stdin": asyncio.subprocess.PIPE, "stdout": asyncio.subprocess.PIPE}
        terminal = await asyncio.create_subprocess_exec(*command, **pipes)
        try:
            while not (await host.expect("board"))["players"]:
                pass
            await host.send("start")
            await host.send("next")
            async with asyncio.timeout(PATIENCE):
                await terminal.stdout.readuntil(b"Round 1")
            terminal.stdin.write(b"red\n")
            board = await host.expect("board", phase="finished")
        finally:
            if terminal.returncode is None:
                terminal.kill()
            await terminal.communicate()
    result = board["results"][0]
    assert result["sources"][result["names"].index("Ada")] == "typed"


async def test_a_killed_servers_rooms_are_unavailable_and_back_when_it_restarts(tmp_path, mosquitto):
    async with (
        ServerProcess(tmp_path / "a", *mosquitto.flags()) as a,
        linked_server(tmp_path / "b", mosquitto) as b,
    ):
        host, wires = await seated_class(a.port, 3)
        await play_round(host, wires, win=True)

        def row_is(state):
            def test(league):
                rows = [row for division in league["divisions"] for row in division["rows"]]
                return [(row["state"], row["wins"]) for row in rows] == [(state, 1)]

            return test

        await league_where(b.port, row_is("reveal"))
        async with Client(f"{b.local_url}/{host.room}", token=wires[0].token) as player:
            a.kill()
            assert (await league_where(b.port, row_is("unavailable")))["servers"] == 1
            await looked_up(b.port, host.room, "room-unavailable")
            assert await get(b.port, f"/{host.room}") == (200, None)
            await eventually(lambda: not player.connected)

            await a.start()
            assert (await league_where(b.port, row_is("reveal")))["servers"] == 2
            await looked_up(b.port, host.room, "moved")
            await eventually(lambda: player.connected)
        assert sum("/servers/" in topic for topic in await mosquitto.retained()) == 2


async def test_a_server_that_is_stopped_says_so_and_may_return_at_another_address(tmp_path, mosquitto):
    async with linked_server(tmp_path / "b", mosquitto) as b:
        async with linked_server(tmp_path / "a", mosquitto) as a:
            code, _ = await a.open_room()
        await looked_up(b.port, code, "room-unavailable")
        async with linked_server(tmp_path / "a", mosquitto, public_url="http://hall.test:81"):
            assert (await looked_up(b.port, code, "moved"))["url"] == "ws://hall.test:81/ws"


async def test_servers_that_have_met_share_no_code_even_if_they_restart_without_the_broker(
    tmp_path, mosquitto, monkeypatch
):
    async with linked_server(tmp_path / "a", mosquitto), linked_server(tmp_path / "b", mosquitto):
        await eventually(lambda: all(Identity(tmp_path / name / "data").peers for name in "ab"))
    mosquitto.kill()

    opened = []
    for name in "ab":
        same_draws = map("".join, itertools.product(CODE_LETTERS, repeat=4))
        monkeypatch.setattr(tokens, "new_code", same_draws.__next__)
        async with running_server(tmp_path / name, broker=mosquitto.broker()) as server:
            opened.append({(await server.open_room())[0] for _ in range(30)})
    assert len(opened[0] | opened[1]) == 60


async def test_a_code_that_is_announced_is_not_given_again(tmp_path, mosquitto, monkeypatch):
    taken = [f"BBB{letter}" for letter in CODE_LETTERS]
    await retain_all(mosquitto, *(room_topics(code) for code in taken))
    monkeypatch.setattr(tokens, "new_code", itertools.chain(taken, iter(tokens.new_code, None)).__next__)
    async with linked_server(tmp_path, mosquitto) as server:
        assert (await server.open_room())[0] not in taken


async def test_servers_copied_from_one_data_folder_become_two(tmp_path, mosquitto):
    async with linked_server(tmp_path / "a", mosquitto):
        pass
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "b", mosquitto) as b:
        await league_where(a.port, lambda league: league["servers"] == 2)
        (at_a, _), (at_b, _) = await a.open_room(), await b.open_room()
        assert str(a.port) in (await looked_up(b.port, at_a, "moved"))["url"]
        assert str(b.port) in (await looked_up(a.port, at_b, "moved"))["url"]


async def test_a_server_never_sends_a_player_on_to_its_own_address(tmp_path, mosquitto):
    await retain_all(mosquitto, room_topics("KXQM"))
    async with linked_server(tmp_path, mosquitto, public_url="http://127.0.0.1:1") as server:
        assert await (await Wire.open(server.port)).refused("look", room="KXQM") == "room-unavailable"
