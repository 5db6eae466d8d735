"""A game as the solver sees it: cases to win or lose, joined by lines.

A line is one thing a player can see, and lists the cases that it may turn out to be, by the colour of
the player's own hat. A strategy is one guess a line. The rule says which sets of cases one can win.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from ..catalog.base import Guess, Strategy
from ..catalog.tables import CountTable, Table, decision_table
from ..model.counts import changed, count_vectors, counts_weight, sorted_hats
from ..model.game import Game

# Finer weights are rounded up to parts of this, so that the program's bound is still a bound on the game.
_FINEST = 10**18

Reader = Callable[[Sequence[bool]], Strategy]  # from the value of each column in the solver's answer


@dataclass(frozen=True)
class Cases:
    """`samples` holds a deal of each case. Only `complete` cases allow every strategy, and so can prove."""

    game: Game
    complete: bool
    samples: Sequence[tuple[int, ...]]
    weights: Sequence[int]
    lines: Sequence[Sequence[int]]
    from_guesses: Callable[[list[Guess]], Strategy]

    def wins_of(self, plan: Strategy) -> list[bool]:
        """Which cases a plan wins."""
        return [self.game.rule.won(hats, plan.guesses(hats)) for hats in self.samples]

    def by_line(self, guess: Callable[[list[bool]], Guess]) -> Reader:
        """For a rule under which each line's guess follows from which of its cases are won."""
        return lambda won: self.from_guesses([guess([won[case] for case in line]) for line in self.lines])


class Program:
    """Maximise the cost of the won cases. Columns run from 0 to 1, and the first stand for the cases."""

    def __init__(self, cases: Cases, read: Reader) -> None:
        total = cases.game.total_weight
        self.read = read
        self.scale = min(total, _FINEST)  # the cost that stands for a certain win
        self.can_prove = cases.complete and self.scale == total
        self.costs = [-(-weight * self.scale // total) for weight in cases.weights]
        self.whole = [True] * len(self.costs)  # for each column, whether it must be 0 or 1
        self.guesses: list[range] = []  # for each line, the columns of its guesses, if there are any
        self.rows: list[tuple[dict[int, int], int]] = []  # coefficients by column, and the most their sum is

    def add_columns(self, count: int, *, whole: bool) -> range:
        """The numbers of `count` new columns, which cost nothing."""
        self.whole += [whole] * count
        return range(len(self.whole) - count, len(self.whole))

    def add_guesses(self, line: Sequence[int], *, whole: bool) -> range:
        """A column for each colour that may be said on the next line."""
        self.guesses.append(self.add_columns(len(line), whole=whole))
        return self.guesses[-1]

    def start(self, cases: Cases, plan: Strategy) -> list[bool]:
        """The first columns as `plan` has them, for `complete` cases. The solver finds any that are left."""
        start = cases.wins_of(plan)
        if self.guesses and self.guesses[0].start == len(start):
            said = (guess for row in decision_table(plan) for guess in row)
            start += [color == guess for guess in said for color in range(cases.game.colors)]
        return start


def deal_cases(game: Game) -> Cases:
    """A case for every deal, and a line for every entry of the decision table."""
    colors, width = game.colors, game.deals // game.colors
    deals = list(product(range(colors), repeat=game.players))
    lines = [
        range(first := index // place * place * colors + index % place, first + place * colors, place)
        for place in (colors**after for after in reversed(range(game.players)))
        for index in range(width)
    ]

    def table(cells: list[Guess]) -> Strategy:
        return Table(game, [cells[start : start + width] for start in range(0, len(cells), width)])

    return Cases(game, True, deals, [game.weight(hats) for hats in deals], lines, table)


def count_cases(game: Game) -> Cases:
    """A case for every count vector: far smaller, but it holds only strategies that ignore who wears what."""
    vectors = list(count_vectors(game.players, game.colors))
    case = {counts: number for number, counts in enumerate(vectors)}
    lines = [
        [case[changed(seen, color, 1)] for color in range(game.colors)]
        for seen in count_vectors(game.players - 1, game.colors)
    ]
    samples = list(map(sorted_hats, vectors))
    weights = [counts_weight(game, counts) for counts in vectors]
    return Cases(game, False, samples, weights, lines, lambda cells: CountTable(game, cells))
