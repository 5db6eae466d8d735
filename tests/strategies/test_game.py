"""Games, weights, deals, views and rules."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hatroom_strategies import PALETTE, RULES, Game, GameError, color_name, in_sync, parse_weights
from rigs import oracle


@pytest.mark.parametrize(
    "weights",
    [
        *["7,3", "0.7,0.3", "70%,30%", " 70 % , 30 % ", "7:3", "7 3", ".7,.3", "0,7;0,3", "7/10,3/10"],
        *["٧،٣", "٠٫٧؛٠٫٣", "\u2066٧٠٪،٣٠٪\u2069", "７、３", "７０％，３０％", "０。７　０。３"],
        *[[14, 6], (0.7, 0.3), [Fraction(7, 10), "0.3"]],
    ],
    ids=str,
)
def test_weights_read_alike_however_they_are_written(weights):
    assert parse_weights(weights) == (7, 3)


def test_thirds_are_fair():
    assert Game(weights="33%,33%,33%") == Game(weights=[1 / 3] * 3) == Game(colors=3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"rule": "most"}, "use all-right, all-wrong, pass"),
        ({"players": 0}, "1 to 1,000 players"),
        ({"players": 1001}, "1 to 1,000 players"),
        ({"players": 10**5000}, "a number that large"),
        ({"players": 2.0}, "1 to 1,000 players"),
        ({"colors": 1}, "2 to 64 colours"),
        ({"colors": 65}, "2 to 64 colours"),
        ({"colors": 3, "weights": "7,3"}, "3 colours but 2 weights"),
        ({"weights": "7"}, "one weight for each"),
        ({"weights": [1] * 65}, "one weight for each"),
        ({"weights": "1,0"}, "above 0"),
        ({"weights": "1,-1"}, "above 0"),
        ({"weights": "1,1/0"}, "above 0"),
        ({"weights": "1,1e999999999"}, "above 0"),
        ({"weights": [1, float("nan")]}, "above 0"),
        ({"weights": [1, True]}, "above 0"),
        ({"weights": "70%,3"}, "every weight as a percentage or none"),
        ({"weights": "70%,20%"}, "add up to 90%"),
        ({"weights": "1000000,1"}, "too fine"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_game_is_refused_with_the_cure(arguments, words):
    with pytest.raises(GameError, match=words):
        Game(**arguments)


@given(st.text("0123456789,;:./% -e\n\x1b٣", max_size=14) | st.lists(st.floats() | st.integers(), max_size=3))
def test_any_weights_are_read_or_refused_in_one_line(weights):
    try:
        assert min(parse_weights(weights)) >= 1
    except GameError as error:
        assert str(error).isprintable()


def test_deals_come_with_exactly_the_games_chances():
    class Counting(Random):
        draws = iter(range(1000))

        def randrange(self, stop):
            assert stop == 1000
            return next(self.draws)

    game, rng = Game(weights="7,2,1"), Counting()
    dealt = Counter(game.deal(rng) for _ in range(1000))
    assert dealt == {(a, b, c): (7, 2, 1)[a] * (7, 2, 1)[b] * (7, 2, 1)[c] for a, b, c in oracle.deals(game)}


def test_a_view_holds_nothing_of_its_own_hat():
    game = Game(players=4, colors=3)
    (view,) = {game.view((2, own, 0, 2), 1) for own in (0, 1, 2, None)}
    assert (view.hats, view.others, view.counts, view.index) == ((2, None, 0, 2), (2, 0, 2), (1, 0, 2), 20)


@pytest.mark.parametrize(
    ("hats", "seat"), [((0, 0), 0), ((0, 0, 2), 0), ((0, None, 0), 0), ((0, 0, 0), 3), ((0, 0, 0), -1)]
)
def test_a_view_of_no_real_deal_is_refused(hats, seat):
    with pytest.raises(GameError):
        Game().view(hats, seat)


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_judges_every_round_as_its_words_say(rule):
    for hats, guesses in product(product(range(3), repeat=3), product([0, 1, 2, None], repeat=3)):
        assert RULES[rule].won(hats, guesses) == oracle.won(rule, hats, guesses)


def test_in_sync_is_all_right_or_all_wrong():
    for hats, guesses in product(product(range(3), repeat=3), product([0, 1, 2, None], repeat=3)):
        together = oracle.won("all-right", hats, guesses) or oracle.won("all-wrong", hats, guesses)
        assert in_sync(hats, guesses) == together


def test_no_two_colours_share_a_name_a_shape_a_symbol_or_a_hue():
    for field in ("name", "shape", "symbol", "hex"):
        assert len({getattr(color, field) for color in PALETTE}) == 12
    assert len(set(map(color_name, range(64)))) == 64
