"""Plans in which each seat bets on the total of the hats: parity, sums, XOR and the rainbow."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import combinations, permutations
from operator import xor
from typing import NamedTuple

from hatroom_words import listing, number, tr

from ..catalog.base import Strategy
from ..catalog.sums import Parity, RenumberedSum, SumRule, remainders_in_turn, reordered, sum_weights
from ..catalog.xor import XorRule
from ..model.game import Game
from ..rules.one_right import Rainbow
from .evidence import Fit, Seen, latest, run_length, surprise, surprise_of
from .simple import Worded

_RENUMBERED_COLORS = 6  # seven colours have 120 numberings that differ
_MOST_SQUADS = 120


class _Adding(NamedTuple):
    """A way to total hats: the colour c counts as `numbers[c]`."""

    numbers: tuple[int, ...]
    by_xor: bool = False

    @property
    def order(self) -> list[int]:
        return [self.numbers.index(value) for value in range(len(self.numbers))]

    def bets(self, it: Seen, counted: Sequence[int] | None = None) -> Iterator[tuple[int, int | None]]:
        """For each typed guess, the total of the `counted` seats that would make it right."""
        numbers = self.numbers
        hats = it.hats if counted is None else [it.hats[seat] for seat in counted]
        total = reduce(xor, hats) if self.by_xor else sum(map(numbers.__getitem__, hats))
        for seat, guess in it.said.items():
            if guess is None:
                yield seat, None
            elif self.by_xor:
                yield seat, total ^ it.hats[seat] ^ guess
            else:
                yield seat, (total - numbers[it.hats[seat]] + numbers[guess]) % len(numbers)


def bet_fits(game: Game, seen: Sequence[Seen]) -> Iterator[Fit]:
    """For each way to total, the run of one bet for the whole team, and that of a bet for each seat."""
    addings, each = _addings(game.colors), math.log2(game.colors)
    for adding in addings:
        # The plain numbering is what most teams use, so it has half of the allowance.
        which = 1 + (len(addings) > 1) + (math.log2(len(addings) - 1) if adding is not addings[0] else 0)
        for shared in (True, False):
            rounds, bets = _steady_bets(adding, seen, shared)
            if rounds > 1:
                bits = surprise(game, latest(seen, rounds)) - which - each * (1 if shared else len(bets))
                yield Fit(rounds, bits, *_best_with(game, adding, bets))


def squad_fit(game: Game, seen: Sequence[Seen]) -> Fit | None:
    """As many seats as colours take a remainder each, so that one is always right. The rest are spare.

    It is for rules under which that wins whatever the spare seats say.
    """
    size, plain = game.colors, _addings(game.colors)[0]
    few = math.comb(game.players, size) <= _MOST_SQUADS
    squads = list(combinations(range(game.players), size)) if few else [tuple(range(size))]
    best = None
    for squad in squads:
        for counted, share in ((squad, 7 / 8), (None, 1 / 8)):  # they total their own hats, or all
            rounds, bets = _steady_bets(plain, seen, False, squad, counted)
            if rounds > 1 and len(set(bets.values())) == size:
                bits = _squad_bits(game, latest(seen, rounds), squad) + math.log2(share)
                if best is None or bits > best.bits:
                    best = Fit(rounds, bits, _squad_plan(game, bets) if counted else None, Fraction(1))
    return best and best.less(math.log2(len(squads) * math.factorial(size)))


def _squad_bits(game: Game, run: Sequence[Seen], squad: Sequence[int]) -> float:
    """Spare seats are evidence too if each keeps to one colour."""
    spare = {(seat, guess) for it in run for seat, guess in it.said.items() if seat not in squad}
    alone = surprise_of(game, (it.said[seat] for it in run for seat in squad if seat in it.said))
    steady = len(spare) == len(dict(spare))
    return max(alone, surprise(game, run) - len(spare) * math.log2(game.colors) if steady else 0) - 1


def _steady_bets(
    adding: _Adding,
    seen: Sequence[Seen],
    shared: bool,
    squad: Sequence[int] | None = None,
    counted: Sequence[int] | None = None,
) -> tuple[int, dict[int, int]]:
    """For how many of the latest rounds each seat kept to one bet, and those bets."""
    bets: dict[int, int] = {}

    def fits(it: Seen) -> bool:
        if squad:
            it = it._replace(said={seat: it.said[seat] for seat in squad if seat in it.said})
        now = {}
        for seat, bet in adding.bets(it, counted):
            if bet is None or bets.get(seat, bet) != bet:
                return False
            now[seat] = bet
        if shared and len({*now.values(), *bets.values()}) > 1:
            return False
        bets.update(now)
        return True

    return run_length(seen, fits), bets


def _best_with(game: Game, adding: _Adding, bets: dict[int, int]) -> tuple[Strategy | None, Fraction]:
    """The plan and its odds. Seats that typed nothing join a bet or take the free ones, whichever is best."""
    chances, taken = _chances(game, adding), list(bets.values())
    free = sorted(set(range(game.colors)) - set(taken), key=lambda total: -chances[total])

    def completed(spare: list[int]) -> list[int]:
        rest = iter(spare + taken[:1] * game.players)
        return [bets[seat] if seat in bets else next(rest) for seat in range(game.players)]

    def win(totals: list[int]) -> Fraction:
        right = Counter(totals)
        return sum((it for total, it in enumerate(chances) if right[total] in game.winning), Fraction(0))

    totals = completed([]) if len(bets) == game.players else max(completed([]), completed(free), key=win)
    return _plan(game, adding, totals), win(totals)


@lru_cache(maxsize=256)
def _chances(game: Game, adding: _Adding) -> tuple[Fraction, ...]:
    """The chance of each total."""
    if not adding.by_xor:
        return tuple(Fraction(it, game.total_weight) for it in sum_weights(reordered(game, adding.order)))
    weights = list(game.weights)
    for _ in range(game.players - 1):
        weights = [sum(weights[to ^ hat] * it for hat, it in enumerate(game.weights)) for to in range(4)]
    return tuple(Fraction(it, game.total_weight) for it in weights)


def _plan(game: Game, adding: _Adding, totals: list[int]) -> Strategy | None:
    order, shared = adding.order, len(set(totals)) == 1
    if adding.by_xor:
        return XorRule(game, totals[0]) if shared else None
    if shared and game.colors == 2:
        return Parity(game, 1, bool(totals[0]))
    if shared:
        return SumRule(game, totals[0]) if order == sorted(order) else RenumberedSum(game, totals[0], order)
    # The rainbow's own words would claim that no two seats are right together.
    return Worded(game, Rainbow(game, totals, order).guesses, lambda: remainders_in_turn(order, totals))


def _squad_plan(game: Game, bets: dict[int, int]) -> Strategy:
    squad = sorted(bets)

    def say(hats: Sequence[int]) -> list[int]:
        total = sum(hats[seat] for seat in squad)
        return [(bets[at] - total + hat) % game.colors if at in bets else 0 for at, hat in enumerate(hats)]

    def words() -> str:
        who = tr(
            "Only seats {seats} take part, and the other hats are ignored.",
            seats=listing(number(seat + 1) for seat in squad),
        )
        return f"{who} {remainders_in_turn(range(game.colors), [bets[seat] for seat in squad])}"

    return Worded(game, say, words)


@cache
def _addings(colors: int) -> tuple[_Adding, ...]:
    """The ways that differ, the plain one first. Shifting or scaling all numbers changes no plan."""
    if colors > _RENUMBERED_COLORS:
        return (_Adding(tuple(range(colors))),)
    units = [unit for unit in range(1, colors) if math.gcd(unit, colors) == 1]
    numberings = {
        min((0, *(unit * value % colors for value in rest)) for unit in units)
        for rest in permutations(range(1, colors))
    }
    by_xor = [_Adding((0, 1, 2, 3), by_xor=True)] if colors == 4 else []
    return (*map(_Adding, sorted(numberings)), *by_xor)
