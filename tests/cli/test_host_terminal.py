"""`hatroom host` on a real pty: the full screen, closing it by accident, and the way back."""

import re
import signal
import sys
from contextlib import asynccontextmanager

import pytest

from rigs.faults import come_back
from rigs.player import on_terminal
from rigs.process import free_port
from rigs.terminals import FULL_SCREEN, HOST, LINK, assert_shell_is_usable, run_first
from rigs.wire import Wire

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")


def host_command(*flags, port=0, env=None):
    return on_terminal(*HOST, "--port", port, *flags, env=env)


@asynccontextmanager
async def in_a_round(port=0, env=None):
    """The host's screen and two players, of whom the first has answered."""
    async with host_command(port=port, env=env) as host:
        link = await host.expect(LINK)
        wires = [await Wire.join(int(link[1]), link[2], name) for name in ("Ada", "Bo")]
        await host.expect("2 here")
        host.write(b" ")
        await host.expect("to deal the hats")
        host.write(b" ")
        await wires[0].expect("deal")
        await wires[0].ask("accepted", "guess", round=1, color=1)
        await host.expect("1 of 2 have answered")
        yield host, wires


@pytest.mark.parametrize("no_color", ["", "1"])
async def test_a_round_is_hosted_on_the_full_screen(no_color):
    async with in_a_round(env={"NO_COLOR": no_color}) as (host, _):
        host.write(b" ")
        await host.expect("The team lost")
        host.write(b"\x03")
        await host.expect("Quit")
        host.write(b"\x03")
        assert await host.ended() == 0
        assert_shell_is_usable(host)
    assert host.output.index("Room code: ") < host.output.index(FULL_SCREEN)
    inks = set(re.findall(r"[\[;][34]8;(5;\d+|2;\d+;\d+;\d+)", host.output))
    only_the_qr_code = inks <= {"5;16", "5;231", "2;0;0;0", "2;255;255;255"}
    assert inks and only_the_qr_code == bool(no_color)


@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM", "SIGKILL"])
async def test_a_host_closed_by_accident_is_offered_the_game_as_it_stood(name):
    port = free_port()
    async with in_a_round(port) as (host, (ada, _)):
        host.process.send_signal(getattr(signal, name))
        await host.ended()
        if name != "SIGKILL":
            assert_shell_is_usable(host)
    async with host_command(port=port) as host:
        await host.expect(rf"Game {ada.room} is unfinished: 2 players(?s:.*)\[Y/n\]")
        host.type("")
        assert (await host.expect(LINK))[2] == ada.room
        await host.expect("1 of 2 have answered")
        _, screen = await come_back(ada)
        assert screen["deal"]["guess"] == 1


async def test_saying_no_by_mistake_does_not_bury_the_game():
    async with in_a_round() as (_, (ada, _)):
        pass
    async with host_command("--plain") as host:
        await host.expect("Y/n")
        host.type("what?")
        await host.expect("Y/n")
        host.type("N")
        assert (await host.expect(LINK))[2] != ada.room
        host.type("quit")
        assert await host.ended() == 0
        assert FULL_SCREEN not in host.output
    async with host_command() as host:
        await host.expect(f"Game {ada.room} is unfinished(?s:.*)Y/n")
        host.process.send_signal(signal.SIGINT)
        assert await host.ended() == 130


async def test_a_fault_in_the_full_screen_leaves_the_game_running_in_plain_lines(tmp_path, monkeypatch):
    run_first("from hatroom_client.host.screen import play\nplay.huddle = None\n", tmp_path, monkeypatch)
    async with host_command() as host:
        link = await host.expect(LINK)
        ada = await Wire.join(int(link[1]), link[2], "Ada")
        await host.expect("1 here")
        host.write(b" ")
        await host.expect("the game goes on in plain lines")
        assert_shell_is_usable(host)
        assert "Traceback" not in host.output
        host.type("next")
        await ada.expect("deal")


async def test_a_class_list_in_doubt_is_settled_before_the_screen_opens(tmp_path):
    file = tmp_path / "class.csv"
    file.write_text("Name,Student\nAda Lovelace,Grace Hopper\nAlan Turing,Emmy Noether\n", encoding="utf-8")
    async with host_command("--roster", file) as host:
        for answer in ("7", "2"):
            await host.expect("Which column has the names")
            host.type(answer)
        await host.expect("Not here: Grace Hopper")
