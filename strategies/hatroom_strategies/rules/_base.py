"""What a rule's file provides: a subclass of `PlayableRule`, and an instance of it named `RULE`.

Only `wins` is required. Every other default is true of any rule, if weak. The rule's title and its words in
the debrief are declared on `Rule`. CONTRIBUTING.md has a whole example.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import ClassVar

from hatroom_words import tr

from ..catalog.base import Builder, Strategy
from ..catalog.carried import Spare
from ..catalog.naive import Always
from ..catalog.sums import best_sum_rule
from ..model.game import Game
from ..model.rules import Rule
from ..solver.programs import Cases, Program


class PlayableRule(Rule, ABC):
    """A rule, and what is known about playing it well.

    It is made from its name in flags and stored games, its goal as a `phrase`, `aims_right` (whether right
    guesses help the team, or wrong ones) and `can_pass`.
    """

    order = 100  # its place in menus
    aims_at_sync = False
    recipes: ClassVar[Mapping[str, Builder]] = {}  # by `kind`, for strategies that the rule's file defines

    @abstractmethod
    def wins(self, right: int, wrong: int, passed: int) -> bool: ...

    def plans(self, game: Game) -> Iterator[Strategy]:
        """Every strategy that might be the best without a search, the simplest first. The bots play the best.

        None may be random. A room stores its bots, so a new strategy needs a `_recipe` whose kind is in
        `recipes`. Give it a `_formula` too: without one it is passed over where its deals are too many to
        count between rounds. Where that leaves no plan, the bots play `general_plans`.
        """
        return general_plans(game)

    def spare(self, game: Game) -> Spare | None:
        """What a seat does that a smaller team's plan leaves out, if such plans carry over unharmed.

        The bots then play the best plan of any smaller team too, so `plans` need offer only what is new at
        this size. It must not depend on the team's size.
        """
        return None

    def local_search(self, game: Game) -> Callable[[Strategy], Iterator[Strategy]] | None:
        """A way from one plan to others, perhaps better, without the solver: brief, and always the same."""
        return None

    def bound(self, game: Game) -> Fraction:
        """Odds that no strategy can beat, by proof alone. Bots that reach them are called optimal.

        docs/teaching/mathematics.md has the arguments.
        """
        return Fraction(1)

    def hints(self, game: Game) -> list[str]:
        """For someone who tries the game alone, the gentlest first. None names the plan outright."""
        return [tr("Watch the bots when they lose. How many of them are wrong?")]

    def program_size(self, game: Game, complete: bool) -> int | None:
        """The entries that `program` has for each line of such `Cases`, or None if solving them is no use."""
        return None

    def program(self, cases: Cases) -> Program:
        """The integer program that finds the best strategy. It is asked for only if it has a size."""
        raise NotImplementedError


def depth_weights(game: Game) -> dict[int, int]:
    """Draw each hat in two steps: a depth d, with these weights, then one of the d likeliest colours, evenly.

    Telling the team all the depths cannot hurt it, so what limits a team that knows them limits every plan.
    """
    ranked = [*sorted(game.weights, reverse=True), 0]
    return {d: d * (ranked[d - 1] - ranked[d]) for d in range(1, len(ranked)) if ranked[d - 1] > ranked[d]}


def rounded_down(game: Game, bound: Fraction) -> Fraction:
    """Any strategy's odds are a whole number over `total_weight`, so a bound may be rounded down to one."""
    if game.total_weight >= 2**20:  # rounding would gain next to nothing, and make the fraction long
        return bound
    return Fraction(math.floor(bound * game.total_weight), game.total_weight)


def general_plans(game: Game) -> Iterator[Strategy]:
    """Plans whose odds have a formula under any rule."""
    yield best_sum_rule(game)
    for weight in (max(game.weights), min(game.weights)):
        yield Always(game, game.weights.index(weight))
