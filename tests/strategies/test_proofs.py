"""What "proved optimal" rests on: a margin for coarse weights, and whole numbers for fine ones."""

import json
from fractions import Fraction

import pytest

from hatroom_cli.odds_report import bound_text
from hatroom_strategies import RULES, Game, Odds, odds, optimal, strategy
from hatroom_strategies.best import cache
from hatroom_strategies.best.known import best_known, better
from hatroom_strategies.catalog.best_plan import BestPlan
from hatroom_strategies.rules import rule_of
from hatroom_strategies.solver import certificate, highs, margin, worker
from hatroom_strategies.solver.programs import deal_cases
from rigs import oracle


def program_of(game):
    return rule_of(game).program(deal_cases(game))


def exact_search(game, request=None):
    """From no plan at all, so that the search must find the best one itself."""
    program, found = program_of(game), []
    request = request or highs.request(program, None, 100) | {"exact_costs": program.costs}
    size = len(program.whole)
    relaxed = worker.load(request | {"whole": [False] * size})
    relaxed.setOptionValue("presolve", "off")
    bound = certificate.prove(relaxed, request, [0] * size, found.append)
    return Fraction(bound, program.scale), program.read([value > 0.5 for value in found[-1]])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("weights", ["999998,1,1", "333334,333333,333332", "0.500001,0.499998,0.000001"])
def test_the_exact_search_agrees_with_trying_every_table(rule, weights):
    game = Game(rule, 2, weights=weights)
    bound, plan = exact_search(game)
    assert bound == oracle.plan_win_rate(plan) == oracle.best_of_all_tables(game)


def test_prices_for_the_wrong_costs_cannot_lower_the_exact_bound():
    game = Game(players=2, weights="700001,200000,99998")
    program = program_of(game)
    request = highs.request(program, None, 100)
    bound, _ = exact_search(game, request | {"costs": request["costs"][::-1]})
    assert bound == oracle.best_of_all_tables(game)


def test_fine_weights_are_proved_in_whole_numbers():
    game = Game(players=2, weights="700001,200000,99998")
    assert not margin.margin_proves(program_of(game))
    result = odds(optimal(game, seconds=150))
    assert result.proved_optimal and result.win == oracle.best_of_all_tables(game)


@pytest.mark.parametrize(
    ("players", "weights", "proves"),
    [
        (3, "7,2,1", True),
        (6, "7,2,1", True),
        (3, "167,2,1", True),
        (3, "168,2,1", False),
        (4, "999998,1,1", False),
    ],
)
def test_the_solvers_own_word_proves_only_up_to_five_million_units(players, weights, proves):
    program = program_of(Game(players=players, weights=weights))
    cost = program.scale // 3
    claimed = cost / margin.unit(program)
    bound = margin.safe_bound(program, claimed, claimed) * program.scale
    assert margin.margin_proves(program) == (bound == cost) == proves
    assert cost <= bound <= cost + program.scale / 10**6


@pytest.mark.parametrize("bound", [float("inf"), float("-inf"), float("nan"), 0.0])
def test_a_bound_that_is_no_number_bounds_nothing(bound):
    assert margin.safe_bound(program_of(Game(weights="7,2,1")), 400.0, bound) == 1


@pytest.mark.parametrize("game", [Game(weights="7,2,1"), Game("pass", 3, 3)])
def test_highs_does_not_take_the_costs_for_whole_and_prune_without_a_margin(game, tmp_path):
    program = program_of(game)

    def noticed(name, costs):
        request, log = highs.request(program, None, 100), tmp_path / name
        request["options"] |= {"output_flag": True, "log_to_console": False, "log_file": str(log)}
        worker.load(request | {"costs": costs}).run()
        return "Objective function is integral" in log.read_text(encoding="utf-8")

    assert noticed("whole", list(map(float, program.costs)))
    assert not noticed("nudged", margin.nudged_costs(program))


def test_a_released_cache_keeps_its_plan_and_loses_its_proof(hatroom_home):
    game = Game(weights="5,3,2")
    solved = optimal(game, seconds=150)
    (file,) = hatroom_home.rglob("*.json")
    file.write_text(json.dumps(json.loads(file.read_bytes()) | {"version": 1}), encoding="utf-8")
    kept = odds(optimal(game, seconds=0))
    assert kept.win == odds(solved).win < kept.upper_bound == odds(strategy("optimal", game)).upper_bound
    assert odds(optimal(game, seconds=150)).proved_optimal and cache.load(game).best.proved


def test_a_better_plan_refutes_an_earlier_bound():
    known = best_known(Game(weights="5,3,2"))
    claimed, more = BestPlan(known.plan, known.win, known.win), Fraction(69, 200)
    assert better(claimed, known.plan, more, Fraction(1)).bound == known.bound


def test_an_open_bound_is_shown_rounded_up():
    assert bound_text(Odds(Fraction(1, 4), Fraction(1, 3), False)) == "33.3334% (1/3)"
    assert bound_text(Odds(Fraction(1, 3), Fraction(1, 3), True)) == "33.3333% (1/3)"
