"""The host's terminal shows who has found the plan at a glance, and the evidence on request."""

import pytest

from hatroom_client.host import insight, lines
from hatroom_server import load_lesson
from rigs.classes import play_blindly, play_by_the_sum, seated
from rigs.player import drawn
from rigs.screens import host_screen
from rigs.wire import Wire


def shown(table):
    table.insight()
    return drawn(host_screen(table.board()))


@pytest.mark.parametrize("teams", [10, 15, pytest.param(600, marks=pytest.mark.slow)])
async def test_the_line_fits_every_phase_of_the_smallest_screen(teams):
    size = 2 if teams == 15 else 3
    table = play_blindly(seated(size * teams, team_size=size), 8, knowing=0.4)
    for act in (None, "huddle", "next", "end"):
        if act:
            table.host(act)
        text = shown(table)
        assert f"★ {table.insight().found} of {teams} teams found the plan. Ask Team 1 to" in text
        assert "↑↓ more" not in text and "q quit" in text, text
        if teams < 600 and act in (None, "huddle"):
            assert text.count("★ Team") == table.insight().found, text
            assert all(f"{team.name} " in text.replace(":", " ") for team in table.room.teams), text


async def test_the_intro_lesson_still_fits_with_its_hints():
    table = seated(30, lesson=load_lesson("intro"))
    while table.room.next_lesson_stage:
        play_blindly(table, 1)
        while table.room.hints_left:
            table.host("hint")
        assert "↑↓ more" not in shown(table), shown(table)
        table.host("huddle")
        assert "↑↓ more" not in shown(table), shown(table)
        table.host("next_stage")


def test_line_mode_says_it_once_a_reveal_has_been_read():
    table = play_blindly(seated(9), 8, knowing=0.5)
    unread = table.board()
    table.insight()
    read = table.board()
    news = "2 of 3 teams found the plan. Found by: Team 1 and Team 2. Ask Team 1 to explain their plan."
    assert lines.news(unread, read) == [news]
    assert lines.news(read, read) == [] and news in lines.news(None, read)
    assert insight.news(play_blindly(table, 1).board()) == ""


async def test_a_key_shows_the_evidence(hosting):
    teacher = await hosting(rounds=None, pause_seconds=None, guess_seconds=None)
    wires = await teacher.admit("Ada", "Bo", "Cy")
    await teacher.does(" ", seeing="to deal the hats")
    host = await Wire.resume(teacher.server.port, teacher.board.room, teacher.host.client.token)
    await play_by_the_sum(host, wires, 8)
    await teacher.sees("1 of 1 team found the plan.")
    text = await teacher.does("*", seeing="Has found the plan, since round 1.")
    assert "Luck" in text and "Count the blue hats" in text
