"""A rehearsal: the simulated class, what it may know, and the mark on all that comes of it."""

import asyncio
import base64
import csv
import io
import json
from random import Random

import pytest
from openpyxl import load_workbook

from hatroom_client.terminal.screen import product_text
from hatroom_client.terminal.words import stage_news
from hatroom_protocol import decode_message
from hatroom_server.history import read_history
from hatroom_server.live import simulated_class
from hatroom_server.live.simulated_student import SimulatedStudent
from hatroom_strategies import strategy
from rigs.faults import eventually
from rigs.wire import KEY, Wire, running_server

pytestmark = pytest.mark.slow
CLASS = 24


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(simulated_class, "PACE", 0.005)


async def board_with(wire, wanted):
    while not wanted(board := await wire.expect("board")):
        pass
    return board


def online(board):
    return sum(player["online"] for player in board["players"])


async def opened(server, **fields):
    host = await Wire.open(server.port)
    created = await host.ask("created", "create", key=KEY, rehearsal=True, **fields)
    host.room, host.token = created["room"], created["token"]
    return host


async def rehearsal(server, **fields):
    host = await opened(server, **fields)
    host.board = await board_with(host, lambda board: online(board) == CLASS)
    return host


async def until_the_class_is_quiet(server, host):
    """Every student has done all that the last board's news made them think of."""
    simulated = server._rooms.live[host.room].boards.hosted.__self__
    await eventually(lambda: not any(device._timers for device in simulated._present))


async def play(host, round):
    await host.send("next")
    return await board_with(host, lambda it: it["revealed"] == round)


async def test_the_class_is_simulated_whatever_list_is_given(tmp_path):
    async with running_server(tmp_path) as server:
        roster = [{"name": "Real Student"}]
        host = await rehearsal(server, roster=roster, settings={"admission": "listed", "names": "made-up"})
        assert all(player["name"].startswith("Sim ") for player in host.board["players"])
        assert (host.board["absent"], host.board["notice"]) == ([], None)
        assert await host.refused("roster", roster=roster) == "nothing-to-do"
        teacher = await Wire.open(server.port)
        assert (await teacher.ask("room", "look", room=host.room))["rehearsal"]
        assert (await teacher.ask("stage", "join", room=host.room, name="Me"))["rehearsal"]


async def test_a_real_room_gets_no_class_and_no_mark(tmp_path):
    async with running_server(tmp_path) as server:
        host = await Wire.host(server.port)
        await asyncio.sleep(0.1)
        board = await (await Wire.watch(server.port, host.room)).expect("board")
        assert (board["players"], board["stage"]["rehearsal"]) == ([], False)


async def test_the_class_waits_to_be_admitted_and_sits_at_tables(tmp_path):
    async with running_server(tmp_path) as server:
        host = await opened(server, settings={"admission": "approved", "teams": "chosen"})
        board = await board_with(host, lambda it: len(it["requests"]) == CLASS)
        for request in board["requests"]:
            await host.send("admit", request=request["request"])
        board = await board_with(host, lambda it: online(it) == CLASS)
        assert {player["table"] for player in board["players"]} == set(range(1, 9))


async def test_teams_find_the_plan_one_by_one_through_the_intro_lesson(tmp_path):
    async with running_server(tmp_path, seed=3) as server:
        host = await rehearsal(server, built_in="intro")
        await host.send("start")
        board = await host.expect("board", phase="huddle")
        while board["phase"] != "finished":
            if board["next"] == "stage":
                await host.send("next")
                board = await host.expect("board", phase="huddle")
            elif board["phase"] == "reveal" and "hint" in board["actions"]:
                hints = board["stage"]["hints"]
                await host.send("hint")
                await board_with(host, lambda it, hints=hints: it["stage"]["hints"] != hints)
            await until_the_class_is_quiet(server, host)
            board = await play(host, board["revealed"] + 1)
    history = read_history(tmp_path / "data", host.room)
    planned = [
        [sum(team.plan.name != "random" for team in round.teams) for round in stage.rounds]
        for stage in history.stages
    ]
    assert planned[0] == [0, 0, 0, 0]
    assert planned[3] == sorted(planned[3]) and len(set(planned[3])) >= 4
    planners = [team for team in history.stages[3].rounds[-1].teams if team.plan.name != "random"]
    assert len(planners) == 6 and all(team.in_sync and team.won == team.bots_won for team in planners)
    teams = [team for stage in history.stages for round in stage.rounds for team in round.teams]
    assert {source for team in teams for source in team.sources} == {"typed", "delegated"}
    assert 10 < len(history.chat) < 150


@pytest.mark.parametrize(
    "settings",
    [
        {"rule": "pass"},
        {"rule": "one-right", "colors": 4},
        {"rule": "most-right"},
        {"rule": "all-wrong", "colors": 5, "team_size": 8},
        {"team_size": 24, "discovery": True},
    ],
)
async def test_the_class_plays_any_game(tmp_path, settings):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server, settings=settings)
        await host.send("start")
        for round in range(1, 7):
            board = await play(host, round)
        if not settings.get("discovery"):
            finders = [result for result in board["results"] if result["team"] not in (1, 2)]
            assert finders and all(result["guesses"] == result["bots"]["guesses"] for result in finders)


async def test_the_class_follows_a_plan_that_the_teacher_chooses(tmp_path):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server)
        teacher = await Wire.join(server.port, host.room, "Me")
        await host.send("start")
        await teacher.expect("huddle")
        await teacher.ask("team", "plan", strategy="always:blue")
        for round in range(1, 7):
            await host.send("next")
            await teacher.expect("deal")
            reveal = await teacher.ask("reveal", "guess", round=round, color=1)
            assert set(reveal["guesses"]) == {1}


async def test_the_class_rests_without_a_host_and_comes_back_after_a_restart(tmp_path, monkeypatch):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server)
        monkeypatch.setattr(simulated_class, "PACE", 1000)
        await host.send("start")
        await host.send("next")
        await host.expect("board", phase="guessing")
        projector = await Wire.watch(server.port, host.room)
        await host.close()
        await board_with(projector, lambda board: online(board) == 0)
    monkeypatch.setattr(simulated_class, "PACE", 0.005)
    async with running_server(tmp_path) as server:
        projector = await Wire.watch(server.port, host.room)
        assert online(await projector.expect("board")) == 0
        host = await Wire.resume(server.port, host.room, host.token)
        board = await host.expect("board", phase="reveal")
        assert online(board) == len(board["players"]) == CLASS


async def test_an_erased_student_stays_away(tmp_path):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server)
        await host.send("erase", player=0)
        await host.drain()
    async with running_server(tmp_path) as server:
        host = await Wire.resume(server.port, host.room, host.token)
        await asyncio.sleep(0.1)
        board = await (await Wire.watch(server.port, host.room)).expect("board")
        assert len(board["players"]) == CLASS - 1


async def test_the_secret_holds_beside_simulated_teammates(tmp_path):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server)
        stranger = await Wire.open(server.port)
        assert await stranger.refused("resume", room=host.room, token="simulated-0") == "bad-token"
        teacher = await Wire.join(server.port, host.room, "Me")
        await host.send("start")
        await host.send("next")
        deal = await teacher.expect("deal")
        board = await board_with(host, lambda it: it["answered"] == CLASS)
        assert deal["hats"][deal["seat"]] is None and board["results"] == []
        assert await teacher.drain() == []


async def test_no_wait_of_a_student_depends_on_the_hats_it_sees(tmp_path):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server, settings={"discovery": True})
        teacher = await Wire.join(server.port, host.room, "Me")
        await host.send("start")
        await host.send("next")
        await teacher.expect("deal")
    *before, deal = teacher.seen

    def waits(color):
        student = SimulatedStudent(1, Random(1), lambda game: strategy("optimal", game))
        hats = [None if hat is None else color for hat in deal["hats"]]
        heard = [*before, *(deal | {"hats": hats, "round": round} for round in range(1, 20))]
        return [wait for it in heard for wait, _ in student.hear(decode_message(json.dumps(it)))]

    assert waits(0) == waits(1) and len(set(waits(0))) >= 19


async def test_every_export_slide_and_terminal_is_marked(tmp_path):
    async with running_server(tmp_path) as server:
        host = await rehearsal(server)
        await host.send("start")
        board = await play(host, 1)
        assert (await host.ask("debrief", "debrief", slide=1))["slide"]["title"].startswith("Rehearsal: ")
        files = {}
        for format in ("csv", "json", "xlsx", "html"):
            await asyncio.sleep(0.3)  # exports are rationed
            file = await host.ask("file", "export", format=format)
            assert file["name"] == f"hatroom-rehearsal-{host.room}.{format}"
            files[format] = base64.b64decode(file["base64"])
    assert [row["rehearsal"] for row in csv.DictReader(files["csv"].decode().splitlines())] == ["1"] * CLASS
    assert json.loads(files["json"])["rehearsal"] is True
    for sheet in load_workbook(io.BytesIO(files["xlsx"])):
        assert [row[-1] for row in sheet.values][:2] == ["rehearsal", 1]
    assert b"<title>Rehearsal: " in files["html"] and b"<h1>Rehearsal: " in files["html"]
    stage = decode_message(json.dumps(board["stage"]))
    assert "Rehearsal" in product_text(stage).plain and "rehearsal" in stage_news(None, stage)[0]
