"""The solver's process ends at the deadline, on an interrupt, and with its parent."""

import subprocess
import sys
from fractions import Fraction
from types import SimpleNamespace

import pytest

from hatroom_strategies import RULES, Game, odds, optimal, strategy
from hatroom_strategies.rules import rule_of
from hatroom_strategies.solver import highs
from hatroom_strategies.solver.programs import deal_cases

GAME = Game(weights="7,2,1")
FOR_EVER = "import threading; threading.Event().wait()"


@pytest.fixture
def stand_in(monkeypatch):
    """Call it with the code that takes the worker's place. It returns the processes, as they start."""

    def use(code):
        started, start = [], subprocess.Popen
        monkeypatch.setattr(highs, "_COMMAND", [sys.executable, "-c", code])
        monkeypatch.setattr(
            subprocess, "Popen", lambda *it, **how: started.append(start(*it, **how)) or started[-1]
        )
        return started

    return use


def test_a_solver_that_never_reads_nor_returns_is_ended(stand_in):
    started = stand_in(FOR_EVER)
    game = Game(players=6, weights="7,2,1")  # its program is more than a pipe holds
    assert odds(optimal(game, seconds=0.5)) == odds(strategy("optimal", game))
    assert started and all(process.poll() is not None for process in started)


def test_what_it_told_before_the_deadline_is_kept(stand_in, monkeypatch):
    stand_in(
        f"""print('noise\\n{{"columns": "101"}}\\n{{"bounds": [440, 450.2]}}', flush=True); {FOR_EVER}"""
    )
    heard, loads = [], highs.json.loads
    monkeypatch.setattr(highs, "time", SimpleNamespace(monotonic=lambda: len(heard)))  # a second a line
    monkeypatch.setattr(
        highs, "json", SimpleNamespace(dumps=str, loads=lambda it: heard.append(it) or loads(it))
    )
    answer = highs.solve(rule_of(GAME).program(deal_cases(GAME)), None, 3, lambda: None)
    assert answer == highs.Answer([True, False, True], Fraction(450, 1000), finished=False)


def test_an_interrupt_ends_it(stand_in):
    def interrupt(share):
        raise KeyboardInterrupt

    started = stand_in(FOR_EVER)
    with pytest.raises(KeyboardInterrupt):
        optimal(GAME, seconds=10_000, progress=interrupt)
    assert [process.poll() is not None for process in started] == [True]


def test_a_solver_that_dies_is_reported_and_not_cached(stand_in, hatroom_home, caplog):
    stand_in("raise SystemExit(1)")
    assert odds(optimal(GAME, seconds=10_000)) == odds(strategy("optimal", GAME))
    assert "The solver failed" in caplog.text and not list(hatroom_home.rglob("*.json"))


# The worker gets this process's standard error, so that pipe ends only when both have.
PARENT = """
import subprocess, time
from hatroom_strategies import Game
from hatroom_strategies.rules import rule_of
from hatroom_strategies.solver import highs, programs

subprocess.DEVNULL = None
game = Game("pass", 6, 3)
with highs._worker(highs.request(rule_of(game).program(programs.deal_cases(game)), None, 100)) as lines:
    print(lines.get() is not None, flush=True)
    time.sleep(100)
"""


@pytest.mark.slow
def test_a_killed_parent_leaves_no_orphan():
    with subprocess.Popen(
        [sys.executable, "-c", PARENT], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as parent:
        assert parent.stdout.readline().strip() == b"True"
        parent.kill()
        parent.communicate(timeout=60)


@pytest.mark.parametrize("rule", RULES)
def test_the_start_is_the_known_plan_in_every_column(rule):
    game = Game(rule, 3, weights="5,3,2,1")
    cases, known = deal_cases(game), strategy("optimal", game)
    program = rule_of(game).program(cases)
    start = program.start(cases, known)
    assert len(start) == len(program.whole)
    assert all(
        sum(start[column] * value for column, value in row.items()) <= most for row, most in program.rows
    )
    assert (
        sum(cost for cost, won in zip(program.costs, start, strict=False) if won)
        == odds(known).win * program.scale
    )
