"""The team wins if someone guesses right. With as many players as colours, this is the rainbow puzzle."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import Any, ClassVar

from hatroom_words import phrase, tr

from ..catalog.base import Builder, Guess, Method, Recipe, Strategy
from ..catalog.carried import Spare
from ..catalog.sums import (
    NumberingStrategy,
    SumRule,
    by_likelihood,
    numbered,
    remainders_in_turn,
    renumbered_sums,
    reordered,
    stored_order,
    sum_weights,
)
from ..model.game import Game, View
from ..model.palette import color_label
from ..model.rules import Hats
from ._enough_right import EnoughRightRule


class Rainbow(NumberingStrategy):
    """The seats bet on the `remainders` of the team's total in turn.

    Source: folklore.
    """

    name = "rainbow"
    # Translators: the title of a strategy in which each player bets on a different sum.
    _title = phrase("Rainbow")

    def __init__(self, game: Game, remainders: Sequence[int], order: Sequence[int]) -> None:
        super().__init__(game, order)
        self.remainders = tuple(remainders)
        self._bets = [self.remainders[seat % len(self.remainders)] for seat in range(game.players)]

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        return self._color(self._bets[view.seat] - sum(self._numbers(view.hats)))

    def guesses(self, hats: Sequence[int], rng: Random | None = None) -> tuple[Guess, ...]:
        numbers = self._numbers(hats)
        total = sum(numbers)
        return tuple([self._color(bet - total + own) for own, bet in zip(numbers, self._bets, strict=True)])

    def describe(self) -> str:
        if self.game.colors == self.game.players == len(set(self._bets)) == 2 and self._bets[0] == 0:
            return tr(
                "The first seat says the colour it sees, and the second says the other colour. "
                "The hats either match or differ, so exactly one of you is right."
            )
        if len(set(self._bets)) == self.game.colors:
            outcome = tr("Every remainder is taken, so someone is always right.")
        else:
            outcome = tr("No two of you are ever right together, so no right guess is wasted.")
        return f"{remainders_in_turn(self.order, self.remainders)} {outcome}"

    def _why(self, view: View, say: str | None) -> str:
        bet = self._bets[view.seat]
        working = SumRule(self.game, bet)._working(sum(self._numbers(view.hats)), say)
        return " ".join([tr("Your remainder is {remainder}.", remainder=bet), working])

    def _formula(self) -> Method:
        return Method(50 + SumRule(self.game, 0)._formula().effort, self._win)

    def _win(self) -> Fraction:
        if len(taken := set(self._bets)) == self.game.colors:
            return Fraction(1)
        weights = sum_weights(reordered(self.game, self.order))
        return Fraction(sum(weights[remainder] for remainder in taken), self.game.total_weight)

    def _recipe(self) -> Recipe:
        return {"kind": "rainbow", "remainders": list(self.remainders), "order": list(self.order)}


class ShortRainbow(NumberingStrategy):
    """Fewer players than colours: m players who wear only the first m colours of `order` play the rainbow.

    Each finds the largest such group on the bet that they belong to it, and its true members all find the
    same one. So the team wins exactly when there is a group, and then just one player is right.

    Source: our own.
    """

    name = "short-rainbow"
    _title = phrase("Rainbow of the likeliest colours")

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        size, place, seen = self._group(view)
        return self.order[(place - seen) % size]

    def _group(self, view: View) -> tuple[int, int, int]:
        """The group's size, how many of it sit before this seat, and the sum of the others' numbers."""
        group = {seat: self._number_of[hat] for seat, hat in enumerate(view.hats) if hat is not None}
        while max(group.values(), default=0) > len(group):
            group = {seat: value for seat, value in group.items() if value <= len(group)}
        return len(group) + 1, sum(seat < view.seat for seat in group), sum(group.values())

    def describe(self) -> str:
        words = tr(
            "Start with the whole team as your group. Leave out anyone you see whose number is the group's "
            "size or more, until nobody's is. Your remainder is how many of the group sit before you. Say "
            "the colour with the lowest number that would make the group's total leave your remainder when "
            "divided by its size."
        )
        return f"{numbered(self.order)} {words}"

    def _why(self, view: View, say: str | None) -> str:
        size, place, seen = self._group(view)
        if size == 1:
            return tr("You are alone in your group, so say {say}.", say=color_label(self.order[0]))
        return tr(
            "Your group's size is {size} and your remainder is {remainder}. "
            "The others in it add up to {seen}, so say {say}.",
            size=size,
            remainder=place,
            seen=seen,
            say=say,
        )

    def _formula(self) -> Method:
        return Method(20 + self.game.players**3 // 4, self._win)

    def _win(self) -> Fraction:
        """A deal is lost when, for every m, fewer than m players wear the first m colours."""
        game, size = self.game, self.game.players
        weights, lost = [game.weights[color] for color in self.order], [1]  # by the players who have a hat
        for most, weight in enumerate(weights[:size]):
            lost = [
                sum(
                    ways * math.comb(size - before, worn - before) * weight ** (worn - before)
                    for before, ways in enumerate(lost[: worn + 1])
                )
                for worn in range(most + 1)
            ]
        rest = sum(weights[size:])
        total = sum(ways * rest ** (size - worn) for worn, ways in enumerate(lost))
        return 1 - Fraction(total, game.total_weight)

    def _recipe(self) -> Recipe:
        return {"kind": "short-rainbow", "order": list(self.order)}


def rainbow(game: Game, order: Sequence[int] | None = None) -> Rainbow:
    """The rainbow on every remainder or, if the seats are too few, on the likeliest ones."""
    order, remainders = order or range(game.colors), list(range(game.colors))
    if game.players < game.colors:
        weights = sum_weights(reordered(game, order))
        remainders = sorted(sorted(remainders, key=lambda it: -weights[it])[: game.players])
    return Rainbow(game, remainders, order)


def _stored_rainbow(game: Game, fields: Mapping[str, Any]) -> Rainbow:
    remainders = fields["remainders"]
    if not remainders or any(type(it) is not int or not 0 <= it < game.colors for it in remainders):
        raise ValueError(remainders)
    return Rainbow(game, remainders, stored_order(game, fields["order"]))


def _stored_short_rainbow(game: Game, fields: Mapping[str, Any]) -> ShortRainbow:
    if game.players > game.colors:
        raise ValueError(game.players)
    return ShortRainbow(game, stored_order(game, fields["order"]))


class OneRight(EnoughRightRule):
    order = 4
    recipes: ClassVar[Mapping[str, Builder]] = {
        "rainbow": _stored_rainbow,
        "short-rainbow": _stored_short_rainbow,
    }

    @property
    def title(self) -> str:
        # Translators: the name of the rule under which one right guess wins.
        return tr("Someone right")

    def wins(self, right: int, wrong: int, passed: int) -> bool:
        return right > 0

    def plans(self, game: Game) -> Iterator[Strategy]:
        yield rainbow(game)
        if game.players < game.colors and not game.fair:
            yield from (rainbow(game, plan.order) for plan in renumbered_sums(game))
            yield ShortRainbow(game, by_likelihood(game))

    def spare(self, game: Game) -> Spare:
        """The others ignore this seat's hat, so its guess is a chance of its own."""
        return Spare(by_likelihood(game)[0], max(game.chances))

    def bound(self, game: Game) -> Fraction:
        if game.players >= game.colors:
            return Fraction(1)
        if game.players == 2:  # docs/teaching/mathematics.md proves that no plan beats it
            return ShortRainbow(game, by_likelihood(game))._win()
        return super().bound(game)

    def hints(self, game: Game) -> list[str]:
        return [
            tr("Watch the bots when they win. How many of them are right?"),
            self.lesson(game),
            tr("Give each colour a number, and let each player make a different bet about the team's total."),
        ]

    def lesson(self, game: Hats) -> str:
        return tr(
            "One right guess wins a deal, and a second adds nothing. "
            "So it pays to be right on different deals from your teammates."
        )

    def limit(self, game: Hats, proved: bool) -> str:
        return tr(
            "Of the deals that differ only in your hat, your guess is right on just one. "
            "The art is to light a deal that no teammate lights."
        )


RULE = OneRight(
    "one-right", phrase("Your team wins if someone guesses right."), aims_right=True, can_pass=False
)
