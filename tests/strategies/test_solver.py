"""`optimal` where no formula is enough: with the solver, without it, in a hurry, and from the cache."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from hatroom_strategies import (
    RULES,
    Game,
    GameError,
    decision_table,
    needs_solver,
    odds,
    optimal,
    solver_installed,
    strategy,
)
from hatroom_strategies.best import search
from hatroom_strategies.solver import highs
from rigs import oracle

pytestmark = pytest.mark.slow  # the solver is a program of its own

EASY, EASY_WIN = Game(weights="7,2,1"), Fraction(56, 125)
HARD = Game(players=7, weights="7,2,1")
PATIENCE = 150  # the limit is no part of these tests; the benchmark times them


@pytest.fixture
def runs(monkeypatch):
    """The programs that reach HiGHS."""
    programs, solve = [], highs.solve
    monkeypatch.setattr(
        highs, "solve", lambda program, *rest: programs.append(program) or solve(program, *rest)
    )
    return programs


@pytest.mark.parametrize(
    "row", oracle.reference("optima"), ids=lambda row: oracle.game_id(oracle.game_of(row))
)
def test_each_known_optimum_is_reached_and_proved(row):
    best = optimal(oracle.game_of(row), seconds=PATIENCE)
    result = odds(best)
    assert result.win == result.upper_bound == oracle.plan_win_rate(best) == Fraction(row["win"])
    assert result.proved_optimal and best.title == "Optimal"


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("weights", ["6,5,1", "2,9,4", "97,2,1"])
def test_the_solver_agrees_with_trying_every_table(rule, weights):
    game = Game(rule, 2, weights=weights)
    result = odds(optimal(game, seconds=PATIENCE))
    assert result.proved_optimal and result.win == oracle.best_of_all_tables(game)


def test_counting_colours_can_fall_short_so_it_proves_nothing(monkeypatch):
    monkeypatch.setattr(search, "_searches", lambda game: [search.count_cases])
    result = odds(optimal(Game(weights="5,3,2"), seconds=PATIENCE))
    assert result.win == Fraction("0.340") < Fraction("0.345") <= result.upper_bound


def test_a_formula_spares_the_solver(runs):
    for game in (Game(colors=12), Game(weights="9,1"), Game("pass", 12), Game(players=500, weights="7,2,1")):
        assert not needs_solver(game) and optimal(game) is strategy("optimal", game)
    assert runs == []


def test_the_library_imports_neither_the_solver_nor_the_network():
    code = (
        "import sys, hatroom_strategies; print({'highspy', 'numpy', 'socket', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_without_the_extra_the_label_is_honest_and_nothing_is_cached(monkeypatch, hatroom_home):
    assert solver_installed()
    monkeypatch.setitem(sys.modules, "highspy", None)
    best = optimal(EASY)
    assert not solver_installed() and best.title == "Best found"
    assert odds(best).win == Fraction(109, 250) < EASY_WIN <= odds(best).upper_bound
    assert not list(hatroom_home.rglob("*.json"))


def test_a_cached_result_needs_no_solver(monkeypatch):
    solved = optimal(EASY, seconds=PATIENCE)
    monkeypatch.setitem(sys.modules, "highspy", None)
    again = optimal(EASY)
    assert odds(again) == odds(solved) and decision_table(again) == decision_table(solved)


def test_out_of_time_gives_the_best_found_with_a_bound():
    heard = []
    best, known = optimal(HARD, seconds=0.5, progress=heard.append), odds(strategy("optimal", HARD))
    result = odds(best)
    assert known.win <= result.win < result.upper_bound <= known.upper_bound
    assert best.title == "Best found" and not result.proved_optimal
    assert result.win == oracle.plan_win_rate(best)
    assert heard == sorted(heard) and heard[-1] == 1


def test_an_unfinished_search_runs_again_only_for_more_time(runs):
    optimal(HARD, seconds=0)
    assert not runs
    optimal(HARD, seconds=0.3)
    runs.clear()
    optimal(HARD, seconds=0.3)
    assert not runs
    optimal(HARD, seconds=1)
    assert runs


def test_an_exception_from_progress_stops_the_search():
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        optimal(HARD, seconds=10_000, progress=stop)


def test_two_games_are_solved_at_once():
    with ThreadPoolExecutor() as pool:
        plans = pool.map(lambda game: optimal(game, seconds=PATIENCE), [EASY, Game(weights="5,3,2")])
    assert [odds(plan).win for plan in plans] == [EASY_WIN, Fraction(69, 200)]


def test_the_solvers_word_is_recounted(monkeypatch):
    """It claims every deal, and then a bound below what a sum rule wins."""
    claim = lambda program, *_: highs.Answer([True] * len(program.costs), Fraction(1, 10), True)  # noqa: E731
    monkeypatch.setattr(highs, "solve", claim)
    best = optimal(EASY)
    assert odds(best).win == oracle.plan_win_rate(best) == Fraction(109, 250)
    assert not odds(best).proved_optimal


def claim_more(text):
    stored = json.loads(text)
    stored["result"]["recipe"] |= {"win": "1/2", "bound": "1/2"}
    return json.dumps(stored)


@pytest.mark.parametrize("damage", [lambda text: text[:50], lambda _: "[]", lambda _: "", claim_more])
def test_a_damaged_cache_is_solved_again(damage, hatroom_home, runs):
    optimal(EASY, seconds=PATIENCE)
    (file,) = hatroom_home.rglob("*.json")
    file.write_text(damage(file.read_text(encoding="utf-8")), encoding="utf-8")
    runs.clear()
    assert odds(optimal(EASY, seconds=PATIENCE)).win == EASY_WIN and runs


def test_a_cache_that_cannot_be_written_is_no_error(hatroom_home):
    (hatroom_home / "cache").write_text("a file in the folder's place", encoding="utf-8")
    assert odds(optimal(EASY, seconds=PATIENCE)).proved_optimal


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_bad_time_limit_is_refused(seconds):
    with pytest.raises(GameError, match="0 or more seconds"):
        optimal(EASY, seconds=seconds)


LEAVE_WHILE_SOLVING = """
import sys, threading, time
from hatroom_strategies import Game, optimal

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(1)

sys.keeps_python_shutting_down = SlowToGo()
busy = threading.Event()
game = Game("all-right", players=6, weights=[5, 3, 2])
options = {"seconds": 100, "progress": lambda share: share > 0.02 and busy.set()}
threading.Thread(target=optimal, args=[game], kwargs=options, daemon=True).start()
sys.exit(not busy.wait(60))
"""


def test_a_program_can_exit_while_the_solver_works_and_nothing_is_cached(hatroom_home):
    ended = subprocess.run([sys.executable, "-c", LEAVE_WHILE_SOLVING], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")
    assert not [path for path in hatroom_home.rglob("*") if path.is_file()]
