"""`hatroom serve` and `hatroom rooms`, run as a person would run them."""

import json
import logging
import os
import re
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from http.client import HTTPConnection
from unittest.mock import Mock

import pytest

from hatroom_client.host.room_choice import RoomFlags, game_to_resume
from hatroom_client.host.server_log import server_news
from hatroom_protocol import SettingsChange
from hatroom_server import stored_rooms
from rigs.faults import (
    bound_by_permissions,
    class_in,
    come_back,
    complaint,
    files_holding,
    hatroom,
    until_closed,
)
from rigs.process import HATROOM, ServerProcess
from rigs.wire import KEY, Wire, running_server


@contextmanager
def serving(**environment):
    """With no flag but a free port. Gives the process, its port and its first two lines."""
    command = [*HATROOM, "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, env=os.environ | environment, **pipes) as process:
        try:
            greeting = process.stdout.readline() + process.stdout.readline()
            yield process, int(re.match(r"Serving on http://127\.0\.0\.1:(\d+)", greeting)[1]), greeting
        finally:
            process.kill()


@pytest.fixture
async def games(tmp_path):
    """The codes of a finished game and a later, open one, both in `tmp_path / "data"`."""
    async with running_server(tmp_path) as server:
        return [(await class_in(phase, server.port))[0].room for phase in ("finished", "lobby")]


async def test_serve_stays_on_loopback_and_prints_a_key_that_works(hatroom_home):
    with serving() as (process, port, greeting):
        host = await Wire.host(port, process.stdout.readline().removeprefix("Key: ").strip())
        web = HTTPConnection("127.0.0.1", port)
        web.request("GET", "/healthz")
        assert web.getresponse().status == 200
    assert str(hatroom_home / "data") in greeting
    assert host.room in hatroom("rooms").stdout


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send these signals.")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
async def test_serve_stops_quietly_and_never_prints_a_key_that_it_was_given(stop):
    with serving(HATROOM_KEY="from the environment") as (process, port, greeting):
        host = await Wire.host(port, "from the environment")
        process.send_signal(stop)
        await until_closed(host)
        assert (process.wait(), process.stdout.read(), host.socket.close_code) == (0, "", 1001)
    assert "from the environment" not in greeting


def test_a_port_that_is_taken_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        port = squatter.getsockname()[1]
        assert re.search(f"Port {port} is taken.*--port", complaint(hatroom("serve", "--port", port)))


@pytest.mark.parametrize(
    ("flag", "value", "named"),
    [
        ("--port", "70000", "--port"),
        ("--bind", "x" * 70, "--bind"),  # too long for a name, so it is never looked up
        ("--public-url", "hats", "public URL"),
        ("--key", "", "--key"),
        ("--data", __file__, "--data"),
        ("--data", f"{__file__}/below", "--data"),
    ],
    ids=["port", "bind", "public URL", "key", "data is a file", "data is below a file"],
)
def test_a_bad_flag_gets_one_line(flag, value, named):
    assert named in complaint(hatroom("serve", "--port", 0, flag, value))


async def test_a_folder_in_use_gets_one_line_and_its_game_goes_on(tmp_path):
    async with ServerProcess(tmp_path) as server:
        _, wires = await class_in("guessing", server.port)
        line = complaint(hatroom("serve", "--port", 0, "--data", server.data))
        assert re.search("Another Hatroom server is using .*; stop it", line)
        await wires[2].ask("reveal", "guess", round=2, color=0)
        await server.restart()
        assert "reveal" in (await come_back(wires[2]))[1]


@pytest.mark.parametrize("pattern", ["data", "data/*", "data/*.sqlite3"])
async def test_a_read_only_folder_gets_one_line_can_be_listed_and_works_once_cured(tmp_path, games, pattern):
    data, under = tmp_path / "data", bound_by_permissions()
    locked = list(tmp_path.glob(pattern))
    for path in locked:
        path.chmod(0o500)
    for command in (("serve", "--port", 0), ("rooms", "--delete", games[0], "--yes")):
        assert "make it writable" in complaint(hatroom(*command, "--data", data, under=under))
    assert all(code in hatroom("rooms", "--data", data, under=under).stdout for code in games)
    for path in locked:
        path.chmod(0o700)
    assert hatroom("rooms", "--data", data, "--delete", games[0], "--yes", under=under).returncode == 0


@pytest.mark.skipif(not shutil.which("prlimit"), reason="Refusing every write needs prlimit.")
def test_a_disk_that_is_full_at_the_start_gets_one_line_and_loses_nothing(tmp_path, games):
    run = hatroom("serve", "--port", 0, "--data", tmp_path / "data", under=("prlimit", "--fsize=0"))
    assert "free some space" in complaint(run)
    assert {room.code for room in stored_rooms(tmp_path / "data")} == set(games)


def test_rooms_lists_games_as_a_table_or_as_json(tmp_path, games):
    heading, *rows = hatroom("rooms", "--data", tmp_path / "data").stdout.splitlines()
    assert heading.split() == ["Room", "Last", "played", "Players", "Rounds", "State"]
    assert [[row.split()[0], *row.split()[3:]] for row in rows] == [
        [games[1], "3", "0", "open"],
        [games[0], "3", "1", "finished"],
    ]
    listed = json.loads(hatroom("rooms", "--data", tmp_path / "data", "--json").stdout)
    assert [room["code"] for room in listed] == games[::-1]
    assert list(listed[0]) == ["code", "created", "updated", "finished", "players", "rounds", "rehearsal"]


async def test_rooms_marks_a_rehearsal(tmp_path):
    async with running_server(tmp_path) as server:
        await (await Wire.open(server.port)).ask("created", "create", key=KEY, rehearsal=True)
    assert hatroom("rooms", "--data", tmp_path / "data").stdout.rstrip().endswith("open (rehearsal)")
    assert stored_rooms(tmp_path / "data")[0].rehearsal is True


def test_a_rehearsal_does_not_hide_the_game_to_resume(tmp_path, games):
    last = stored_rooms(tmp_path / "data")[0]
    files = Mock(rooms=lambda: [replace(last, code="KXQM", rehearsal=True), last])
    assert game_to_resume(files, RoomFlags(SettingsChange(), resume="")) == last.code


def test_rooms_says_when_there_are_none():
    assert hatroom("rooms").stdout.startswith("No games are stored in ")
    assert hatroom("rooms", "--json").stdout == "[]\n"


def test_rooms_deletes_a_game_and_then_does_not_find_it(tmp_path, games):
    command = ("rooms", "--data", tmp_path / "data", "--delete", games[0].lower(), "--yes")
    assert hatroom(*command).stdout == f"Deleted {games[0]}.\n"
    assert files_holding(tmp_path, "Player 0") == []
    assert f"There is no room {games[0]}" in complaint(hatroom(*command))


@pytest.mark.skipif(os.name == "nt", reason="Closing standard input needs a POSIX shell.")
def test_with_its_input_closed_a_command_asks_nothing(tmp_path, games):
    data, closed = ("--data", tmp_path / "data"), ("sh", "-c", 'exec "$@" <&-', "sh")
    assert hatroom("rooms", *data, "--delete", games[0], under=closed).stdout == f"Deleted {games[0]}.\n"
    assert "There is no teacher" in complaint(hatroom("teachers", "remove", "Bo", *data, under=closed))


def test_deleting_a_game_erases_the_hosts_log_which_then_goes_on(tmp_path, games):
    data, log = tmp_path / "data", logging.getLogger("hatroom")
    with server_news(data):
        for _ in range(2):  # enough to start a second file
            log.error("A command failed.", exc_info=KeyError("Player 0" * 100_000))
        assert {"host.log", "host.log.1"} <= set(files_holding(data, "Player 0"))
        assert hatroom("rooms", "--data", data, "--delete", games[0], "--yes").returncode == 0
        log.warning("The disk works again.")
    assert files_holding(data, "Player 0") == []
    assert files_holding(data, "The disk works again.") == ["host.log"]


def test_a_log_that_cannot_be_erased_is_named(tmp_path, games):
    (tmp_path / "data" / "host.log").mkdir()
    line = complaint(hatroom("rooms", "--data", tmp_path / "data", "--delete", games[0], "--yes"))
    assert f"Deleted {games[0]}, but cannot erase {tmp_path / 'data' / 'host.log'}" in line
    assert [room.code for room in stored_rooms(tmp_path / "data")] == [games[1]]


@pytest.mark.parametrize(("typed", "left"), [(b"\n", 2), (b"y\n", 1)])
def test_at_a_terminal_rooms_asks_before_it_deletes(tmp_path, games, typed, left):
    keyboard, terminal = pytest.importorskip("pty").openpty()
    os.write(keyboard, typed)
    run = hatroom("rooms", "--data", tmp_path / "data", "--delete", games[0], stdin=terminal, input=None)
    os.close(keyboard)
    os.close(terminal)
    assert f"Erase {games[0]} (3 players, 1 round)?" in run.stdout
    assert len(stored_rooms(tmp_path / "data")) == left
