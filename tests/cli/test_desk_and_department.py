"""`hatroom desk`, and what the operator of a shared server runs beside it."""

import asyncio
import json
import os
import re
import shlex
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from configparser import ConfigParser
from contextlib import closing
from pathlib import Path

import pytest

from hatroom_server import stored_rooms
from hatroom_server.live import retention
from hatroom_server.storage.backup import back_up
from rigs.faults import class_in, complaint, files_holding, hatroom
from rigs.player import piped
from rigs.ports import free_port
from rigs.process import ServerProcess
from rigs.pseudo import bypasses
from rigs.terminals import run_first, stand_in_browser
from rigs.wire import Wire, running_server

UNIT = Path(__file__).parents[2] / "examples/systemd/hatroom.service"
DESK = ("desk", "--bind", "127.0.0.1")
LINK = r"http://127\.0\.0\.1:(\d+)/host#desk=(\w{32})"


@pytest.fixture
def opened(tmp_path, monkeypatch):
    return stand_in_browser(tmp_path, monkeypatch)


def sql(data, statement, *values):
    with closing(sqlite3.connect(data / "hatroom.sqlite3", isolation_level=None)) as database:
        return database.execute(statement, values).fetchall()


async def test_a_second_start_opens_the_running_desk_with_a_link_of_its_own(opened):
    async with piped(*DESK, "--port", 0) as desk:
        first = await desk.expect(LINK)
        again = hatroom(*DESK, "--port", 0)
        second = re.search(LINK, again.stdout)
        assert (again.returncode, "running already" in again.stdout) == (0, True)
        assert second[1] == first[1] and second[2] != first[2]
        assert sorted(opened.read_text(encoding="utf-8").split()) == sorted([first[0], second[0]])
        for link in (first, second):
            await (await Wire.open(int(link[1]))).ask("signed_in", "sign_in", link=link[2])
            assert await (await Wire.open(int(link[1]))).refused("sign_in", link=link[2])


async def test_after_a_crash_the_desk_starts_afresh_and_no_browser_means_none(opened):
    for _ in range(2):
        async with piped(*DESK, "--port", 0, "--no-browser") as desk:
            await desk.expect(LINK)
            assert "running already" not in desk.output
    assert not opened.exists()


async def test_the_desk_takes_a_spare_port_unless_one_was_asked_for(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other_program:
        ports = other_program.getsockname()[1], free_port()
        run_first(f"from hatroom_cli import host_port; host_port.PORTS = {ports}", tmp_path, monkeypatch)
        assert "is taken" in complaint(hatroom(*DESK, "--no-browser", "--port", ports[0]))
        async with piped(*DESK, "--no-browser") as desk:
            assert int((await desk.expect(LINK))[1]) == ports[1]


async def test_the_desk_gives_no_link_to_a_server_that_is_not_a_desk(tmp_path):
    async with running_server(tmp_path):
        run = hatroom(*DESK, "--port", 0, "--no-browser", "--data", tmp_path / "data")
    assert "Another Hatroom server" in complaint(run)


async def test_keys_are_given_replaced_and_taken_back_beside_a_running_server(tmp_path):
    async with ServerProcess(tmp_path) as server:

        def teachers(*words):
            return json.loads(hatroom("teachers", *words, "--data", server.data, "--json").stdout)

        added = teachers("add", "Ms Ávila")
        assert list(added) == ["name", "key"]
        await Wire.host(server.port, added["key"])
        assert [(it["name"], it["games"]) for it in teachers("list")] == [("Ms Ávila", 1)]
        assert files_holding(server.data, added["key"]) == []
        replaced = teachers("new-key", "ms ávila")
        await Wire.host(server.port, replaced["key"])
        assert teachers("remove", "Ms Ávila") == {"name": "Ms Ávila"}
        for old in (added, replaced):
            assert await (await Wire.open(server.port)).refused("create", key=old["key"])
        assert teachers("list") == []


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("teachers", "add"), "Give the teacher's name"),
        (("teachers", "add", " "), "visible characters"),
        (("teachers", "remove", "Bo"), "There is no teacher Bo"),
        (("teachers", "list", "Bo"), "takes no name"),
        (("rooms", "--host-link", "KXQM"), "There is no room KXQM"),
        (("rooms", "--host-link", "KXQM", "--delete", "KXQM"), "not both"),
        (("backup", "anywhere"), "Nothing is stored"),
        (("serve", "--port", 0, "--keep-days", 0), "--keep-days takes 1"),
        ((*DESK, "--data", f"{__file__}/below"), "--data"),
    ],
)
def test_a_mistake_gets_one_line(words, said):
    assert said in complaint(hatroom(*words))


async def test_a_host_link_makes_its_opener_the_host_once(tmp_path):
    async with ServerProcess(tmp_path) as server:
        room = (await Wire.host(server.port)).room
        link = hatroom("rooms", "--data", server.data, "--host-link", room.lower()).stdout
        code = re.fullmatch(rf"{server.url}/host#room={room}&code=(\w+)\n", link)[1]
        await (await Wire.open(server.port)).ask("board", "redeem", room=room, code=code)
        assert await (await Wire.open(server.port)).refused("redeem", room=room, code=code)


@pytest.mark.slow
async def test_backups_made_while_a_server_writes_are_whole_and_can_be_served(tmp_path):
    copies = [tmp_path / f"cópia {number}" / "data" for number in range(8)]
    async with running_server(tmp_path) as server:
        host, wires = await class_in("guessing", server.port)
        copying = asyncio.create_task(
            asyncio.to_thread(lambda: [back_up(tmp_path / "data", c) for c in copies])
        )
        while not copying.done():
            await (await Wire.host(server.port)).close()
        await copying
    for copy in copies:
        assert sql(copy, "PRAGMA integrity_check") == [("ok",)]
        assert set(sql(copy, "SELECT code FROM rooms")) == set(sql(copy, "SELECT room FROM log"))
    assert os.name == "nt" or (copy / "hatroom.sqlite3").stat().st_mode & 0o077 == 0
    async with running_server(copy.parent) as server:
        last = await Wire.resume(server.port, host.room, wires[2].token)
        await last.ask("reveal", "guess", round=2, color=0)


def test_a_backup_overwrites_nothing(tmp_path):
    hatroom("teachers", "add", "Bo")
    assert hatroom("backup", tmp_path / "copy").returncode == 0
    hatroom("teachers", "add", "Cy")
    for target in (tmp_path / "copy", tmp_path / "copy/hatroom.sqlite3"):
        assert "overwrites nothing" in complaint(hatroom("backup", target))
    assert sql(tmp_path / "copy", "SELECT name FROM teachers") == [("Bo",)]


@pytest.mark.skipif(not shutil.which("prlimit"), reason="Refusing a write needs prlimit.")
def test_a_backup_that_is_cut_short_leaves_nothing(tmp_path):
    hatroom("teachers", "add", "Bo")
    run = hatroom("backup", tmp_path / "copy", under=("prlimit", "--fsize=40000"))
    assert "No backup was made" in complaint(run)
    assert list((tmp_path / "copy").iterdir()) == []


def test_a_backup_leaves_an_older_schema_as_it_is(tmp_path):
    hatroom("teachers", "add", "Bo", "--data", tmp_path / "data")
    sql(tmp_path / "data", "PRAGMA user_version = 3")
    back_up(tmp_path / "data", tmp_path / "copy")
    assert (
        sql(tmp_path / "data", "PRAGMA user_version")
        == sql(tmp_path / "copy", "PRAGMA user_version")
        == [(3,)]
    )


async def test_old_games_are_deleted_without_a_trace_and_newer_ones_stay(tmp_path):
    data = tmp_path / "data"
    async with running_server(tmp_path) as server:
        old, newer = [(await class_in(phase, server.port))[0].room for phase in ("finished", "lobby")]
    for room, days in ((old, 30.1), (newer, 29.9)):
        sql(data, "UPDATE rooms SET updated = ? WHERE code = ?", time.time() - days * 86400, room)
    (data / "host.log").write_text("KeyError: Player 0", encoding="utf-8")
    async with ServerProcess(tmp_path, "--keep-days", "30") as server:
        assert [room.code for room in stored_rooms(data)] == [newer]
        assert files_holding(data, "Player 0") == []
        assert "Deleted 1 old game." in server.output()


@pytest.mark.slow
async def test_an_old_game_stays_for_as_long_as_anybody_is_in_it(tmp_path, monkeypatch):
    monkeypatch.setattr(retention, "CHECK_SECONDS", 0)
    async with running_server(tmp_path, keep_days=1) as server:
        host = await Wire.host(server.port)
        sql(tmp_path / "data", "UPDATE rooms SET updated = 0")
        server._sweep()
        assert len(stored_rooms(tmp_path / "data")) == 1
        server._rooms.unload(server._rooms.live[host.room])
        server._sweep()
        assert stored_rooms(tmp_path / "data") == []


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="It needs systemd.")
def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    unit = tmp_path / UNIT.name
    text = UNIT.read_text(encoding="utf-8").replace("/opt/hatroom/bin/hatroom", sys.executable)
    unit.write_text(text, encoding="utf-8")
    run = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, encoding="utf-8")
    assert (run.returncode, run.stdout + run.stderr) == (0, "")


@pytest.mark.skipif(os.name == "nt", reason="It stops the server with SIGTERM, as systemd does.")
async def test_the_units_command_line_serves_and_stops_cleanly(tmp_path):
    unit, port = ConfigParser(interpolation=None), free_port()
    unit.read(UNIT, encoding="utf-8")
    line = unit["Service"]["ExecStart"].replace("8765", str(port))
    _, *words = (word.replace("${STATE_DIRECTORY}", str(tmp_path)) for word in shlex.split(line))
    async with piped(*words) as server:
        await server.expect("Games are stored in")
        key = json.loads(hatroom("teachers", "add", "Bo", "--json", "--data", tmp_path / "data").stdout)[
            "key"
        ]
        await Wire.host(port, key)
        server.process.terminate()
        assert await server.ended() == 0


async def test_these_commands_print_no_words_past_the_catalogue(tmp_path, pseudo_language):
    async with piped(*DESK, "--port", 0, "--no-browser") as desk:
        await desk.expect(LINK)
        actions = [("list",), ("add", "Ζωή"), ("list",), ("remove", "Ζωή")]
        commands = [
            *(("teachers", *it) for it in actions),
            (*DESK, "--no-browser"),
            ("backup", tmp_path / "b"),
        ]
        shown = desk.output + "".join(hatroom(*command).stdout for command in commands)
    assert bypasses(shown, r"(http:)?/\S+|\b[0-9a-f]{32}\b|hatroom( \w+)?") == []
