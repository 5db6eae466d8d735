"""The team wins if more than half guess right. Good plans win narrowly, and lose with everyone wrong."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import ClassVar

from hatroom_words import listing, phrase, tr

from ..catalog.base import Builder, CountingStrategy, Guess, Method, Recipe, Strategy
from ..catalog.naive import Copy, Majority
from ..catalog.staking import Doubling, OneByOne
from ..catalog.sums import (
    best_sum_rule,
    by_likelihood,
    reordered,
    stored_order,
)
from ..model.counts import Counts
from ..model.game import Game
from ..model.palette import color_label
from ..model.rules import Hats
from . import all_right
from ._enough_right import EnoughRightRule

_BIASED_PLAYERS = 128  # in larger teams, the odds of these plans with biased hats take too long to count


class LikelyMajority(CountingStrategy):
    """Say the commonest colour in sight; of several, the first in `order`. Good where two colours lead.

    Source: folklore.
    """

    name = "likely-majority"
    _title = phrase("Follow the majority")

    def __init__(self, game: Game, order: Sequence[int]) -> None:
        super().__init__(game)
        self.order = tuple(order)

    def from_counts(self, seen: Counts) -> Guess:
        return max(self.order, key=seen.__getitem__)

    def describe(self) -> str:
        return tr(
            "Say the colour you see most. In a tie, prefer the colours in this order: {colors}.",
            colors=listing(map(color_label, self.order), "commas"),
        )

    def _formula(self) -> Method | None:
        return Majority(reordered(self.game, self.order))._formula()

    def _recipe(self) -> Recipe:
        return {"kind": "likely-majority", "order": list(self.order)}


class MostRight(EnoughRightRule):
    order = 5
    recipes: ClassVar[Mapping[str, Builder]] = {
        "doubling": lambda game, fields: Doubling(game, stored_order(game, fields["order"])),
        "likely-majority": lambda game, fields: LikelyMajority(game, stored_order(game, fields["order"])),
        "one-by-one": lambda game, fields: OneByOne(game, stored_order(game, fields["order"])),
    }

    @property
    def title(self) -> str:
        # Translators: the name of the rule under which more than half must guess right.
        return tr("Most right")

    def wins(self, right: int, wrong: int, passed: int) -> bool:
        return right > wrong + passed

    def plans(self, game: Game) -> Iterator[Strategy]:
        if game.players <= 2:  # more than half is everyone
            yield from all_right.RULE.plans(game)
            yield Copy(game)
        elif game.fair:
            yield Doubling(game, range(game.colors))
        elif game.players > _BIASED_PLAYERS:
            yield from super().plans(game)
            yield Majority(game)
        else:
            order = by_likelihood(game)
            yield best_sum_rule(game)
            yield LikelyMajority(game, order)
            yield OneByOne(game, order)
            yield Doubling(game, order)
            if game.colors > 2:  # there a squad scores on odd totals, so the likeliest colour should count 1
                yield Doubling(game, [order[1], order[0], *order[2:]])

    def bound(self, game: Game) -> Fraction:
        return all_right.RULE.bound(game) if game.players <= 2 else super().bound(game)

    def hints(self, game: Game) -> list[str]:
        if game.players <= 2:
            return all_right.RULE.hints(game)
        return [
            *super().hints(game),
            self.lesson(game),
            tr("You can see whether the first seat's guess will be right. If it will not, bet together."),
        ]

    def lesson(self, game: Hats) -> str:
        return tr(
            "A narrow win counts as much as a clear one, and right guesses on a lost deal count for nothing. "
            "So it pays to win narrowly, and to lose with everyone wrong."
        )

    def limit(self, game: Hats, proved: bool) -> str:
        return tr(
            "Of the deals that differ only in your hat, your guess is right on just one. "
            "The art is to give each lit deal only the right guesses that it needs."
        )


RULE = MostRight(
    "most-right", phrase("Your team wins if more than half guess right."), aims_right=True, can_pass=False
)
