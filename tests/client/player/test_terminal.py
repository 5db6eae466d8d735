"""The full screen on a real pty: it plays, honours NO_COLOR, and always gives the terminal back."""

import re
import signal
import sys

import pytest

from rigs.player import Relay, link_to, on_terminal
from rigs.terminals import assert_shell_is_usable, run_first
from rigs.wire import Wire, running_server

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")

COLOR = re.compile(r"\x1b\[(?:\d+;)*(?:[34][0-8]|9[0-7]|10[0-7])[;m]")


@pytest.mark.parametrize("no_color", ["", "1"])
async def test_a_newcomer_plays_a_game_with_single_keys(no_color, tmp_path, hatroom_home):
    async with on_terminal(
        "play", "--rounds", 2, env={"NO_COLOR": no_color, "TMPDIR": str(tmp_path)}
    ) as game:
        for words, key in [
            ("your guess", b"r"),
            ("next round", b"\r"),
            ("your guess", b"f"),
            ("again", b"q"),
        ]:
            await game.expect(words)
            assert not game.is_as_found()
            game.write(key)
        assert await game.ended() == 0
        assert_shell_is_usable(game)
    assert re.search(r"Your team has won \d of 2 rounds, and the bots \d\.\s*$", game.output)
    assert bool(COLOR.search(game.output)) == (not no_color)
    assert not [*tmp_path.iterdir(), *hatroom_home.iterdir()]


async def test_the_countdown_runs_with_no_key_and_no_message():
    async with on_terminal("play", "--guess-seconds", 600) as game:
        first = await game.expect(r" (\d+):(\d\d) ")
        later = await game.expect(rf"(?!{first[0]}) (\d+):(\d\d) ")
    assert tuple(map(int, later.groups())) < tuple(map(int, first.groups()))


async def test_a_fault_in_the_screen_leaves_the_shell_usable(tmp_path, monkeypatch):
    broken = "from hatroom_client.player.screen import controls\ncontrols.PlayerScreen.act = lambda *_: 1 / 0"
    run_first(broken, tmp_path, monkeypatch)
    async with on_terminal("play") as game:
        await game.expect("your guess")
        game.write(b"r")
        await game.expect("ZeroDivisionError")
        assert await game.process.wait() == 1
        assert_shell_is_usable(game)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"])
async def test_a_signal_leaves_the_shell_usable_and_no_files(name, tmp_path):
    async with on_terminal("play", env={"TMPDIR": str(tmp_path)}) as game:
        await game.expect("your guess")
        game.process.send_signal(getattr(signal, name))
        assert await game.ended() == 128 + getattr(signal, name)
        assert_shell_is_usable(game)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("keys", "status"), [(b"\x03", 0), (b"\x1b", 1)], ids=["ctrl+c", "escape"])
async def test_leaving_at_the_name_leaves_the_shell_usable(server, keys, status):
    async with on_terminal("join", link_to(await Wire.host(server.port))) as ada:
        await ada.expect("What is your name")
        ada.write(keys)
        assert await ada.ended() == status
        assert_shell_is_usable(ada)


async def test_q_asks_first_and_works_while_the_connection_is_lost(server):
    host = await Wire.host(server.port)
    async with Relay(server.port) as wifi, on_terminal("join", link_to(host, wifi.port)) as ada:
        await ada.expect("What is your name")
        ada.write("Zoë\r".encode())
        await ada.expect("Zoë(?s:.*)You are in")
        wifi.refusing = True
        wifi.cut()
        await ada.expect("Connection lost")
        ada.write(b"q")
        await ada.expect("Leave the game")
        ada.write(b"y")
        assert await ada.ended() == 0
        assert_shell_is_usable(ada)


async def test_a_room_that_is_gone_ends_in_one_line_on_a_usable_shell(server, tmp_path):
    host = await Wire.host(server.port)
    async with (
        running_server(tmp_path / "empty") as empty,
        Relay(server.port) as wifi,
        on_terminal("join", link_to(host, wifi.port), "--name", "Ada") as ada,
    ):
        await ada.expect("You are in")
        wifi.target = empty.port
        wifi.cut()
        assert await ada.ended() == 1
        assert_shell_is_usable(ada)
    assert re.search(r"hatroom: There is no room with that code.*\s*$", ada.output)
