"""The sum rule and its two-colour form, parity: everyone bets on the same fact about the whole deal."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from random import Random

from hatroom_words import listing, number, phrase, tr

from ..model.game import Game, View
from ..model.palette import PALETTE, color_label, color_name
from .base import Guess, Method, Recipe, Strategy, bet_win
from .wording import amount, bet_outcome


class SumRule(Strategy):
    """Guess as if the colours' numbers added up to `target`, modulo the number of colours.

    Source: folklore. With three colours it plays as the sets of [van Uem], section I.4.
    """

    # Translators: {detail} is a number.
    _title = phrase("Sum rule, target {detail}")
    spoiler = True

    def __init__(self, game: Game, target: int) -> None:
        super().__init__(game)
        self.target = target
        self.name = f"sum:{target}"

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        return self._missing(sum(view.others))

    def _missing(self, seen: int) -> int:
        return (self.target - seen) % self.game.colors

    def guesses(self, hats: Sequence[int], rng: Random | None = None) -> tuple[Guess, ...]:
        miss, colors = self.target - sum(hats), self.game.colors
        return tuple([(hat + miss) % colors for hat in hats])

    def describe(self) -> str:
        return self._instructions(range(self.game.colors))

    def _instructions(self, order: Sequence[int]) -> str:
        if self.target:
            words = phrase(
                "Add up the hats you see, and say the colour that would make the team's total "
                "{target} more than a multiple of {colors}."
            )
        else:
            words = phrase(
                "Add up the hats you see, and say the colour that would make the team's total "
                "a multiple of {colors}."
            )
        bet = tr(words, target=self.target, colors=self.game.colors)
        return f"{numbered(order)} {bet} {bet_outcome(self.game)}"

    def _why(self, view: View, say: str | None) -> str:
        return self._working(sum(view.others), say)

    def _working(self, seen: int, say: str | None) -> str:
        own = self._missing(seen)
        words = phrase("Adding {own} makes {total}, a multiple of {colors}, so say {say}.")
        if self.target:
            words = phrase(
                "Adding {own} makes {total}, {target} more than a multiple of {colors}, so say {say}."
            )
        adding = tr(words, own=own, total=seen + own, target=self.target, colors=self.game.colors, say=say)
        return " ".join([tr("The hats you see add up to {seen}.", seen=seen), adding])

    def _formula(self) -> Method:
        game = self.game
        bits = 0 if game.fair else game.total_weight.bit_length() * game.colors
        return Method(20 + int(bits**1.6 / 10_000), self._win)

    def _win(self) -> Fraction:
        return bet_win(self.game, Fraction(sum_weights(self.game)[self.target], self.game.total_weight))

    def _recipe(self) -> Recipe:
        return {"kind": "sum", "target": self.target}


class Parity(SumRule):
    """With two colours: guess as if the number of hats of `color` were even, or odd.

    Source: [van Uem], section I.3, and Theorem II.1 for biased hats.
    """

    def __init__(self, game: Game, color: int, odd: bool) -> None:
        super().__init__(game, (odd if color else game.players + odd) % 2)
        self.color, self.odd = color, odd
        self.name = ("odd" if odd else "even") + ("" if color else f":{color_name(color)}")
        self._title = phrase("Odd number of {color}") if odd else phrase("Even number of {color}")

    def _title_places(self) -> dict[str, object]:
        return super()._title_places() | {"color": color_label(self.color)}

    def describe(self) -> str:
        if self.odd:
            words = phrase(
                "Count the {color} hats you see. If that number is odd, say {other}; if not, say {color}. "
                "You all bet that the team's number of {color} hats is odd."
            )
        else:
            words = phrase(
                "Count the {color} hats you see. If that number is even, say {other}; if not, say {color}. "
                "You all bet that the team's number of {color} hats is even."
            )
        bet = tr(words, color=color_label(self.color), other=color_label(1 - self.color))
        return f"{bet} {bet_outcome(self.game)}"

    def _why(self, view: View, say: str | None) -> str:
        seen = view.counts[self.color]
        hats = amount(seen, self.color)
        if not seen:
            return tr("You see {hats}, and zero is even, so say {say}.", hats=hats, say=say)
        if seen % 2:
            return tr("You see {hats}, which is odd, so say {say}.", hats=hats, say=say)
        return tr("You see {hats}, which is even, so say {say}.", hats=hats, say=say)

    def _recipe(self) -> Recipe:
        return {"kind": "parity", "color": self.color, "odd": self.odd}


class NumberingStrategy(Strategy):
    """A strategy that adds hats up, with the number n given to the colour `order[n]`."""

    spoiler = True

    def __init__(self, game: Game, order: Sequence[int]) -> None:
        super().__init__(game)
        self.order = tuple(order)
        self._number_of: dict[int | None, int] = {None: 0} | {color: n for n, color in enumerate(order)}

    def _numbers(self, hats: Sequence[int | None]) -> list[int]:
        """The hat that a seat cannot see counts as 0."""
        return [self._number_of[hat] for hat in hats]

    def _color(self, value: int) -> int:
        return self.order[value % self.game.colors]


class RenumberedSum(NumberingStrategy):
    """The sum rule, with the colours numbered in another order.

    Source: our own.
    """

    name = "renumbered-sum"
    _title = phrase("Sum rule, renumbered")

    def __init__(self, game: Game, target: int, order: Sequence[int]) -> None:
        super().__init__(game, order)
        self._plain = SumRule(reordered(game, order), target)

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        return self._color(self._plain.target - sum(self._numbers(view.hats)))

    def guesses(self, hats: Sequence[int], rng: Random | None = None) -> tuple[Guess, ...]:
        numbers = self._numbers(hats)
        miss = self._plain.target - sum(numbers)
        return tuple([self._color(own + miss) for own in numbers])

    def describe(self) -> str:
        return self._plain._instructions(self.order)

    def _why(self, view: View, say: str | None) -> str:
        return self._plain._working(sum(self._numbers(view.hats)), say)

    def _formula(self) -> Method:
        return self._plain._formula()

    def _recipe(self) -> Recipe:
        return {"kind": "renumbered-sum", "target": self._plain.target, "order": list(self.order)}


def by_likelihood(game: Game) -> list[int]:
    """The colours, the likeliest first."""
    return sorted(range(game.colors), key=lambda color: -game.weights[color])


def stored_order(game: Game, order: Sequence[object]) -> list[int]:
    """A recipe's list of all the colours. ValueError if it is not one."""
    colors = [color for color in order if type(color) is int]
    if len(colors) != len(order) or sorted(colors) != list(range(game.colors)):
        raise ValueError(order)
    return colors


def renumbered_sums(game: Game) -> Iterator[RenumberedSum]:
    """Numberings that bunch the likely sums: likely colours get numbers near 0, or numbers in a subgroup."""
    size = game.colors
    ranked = by_likelihood(game)
    near_zero = sorted(range(size), key=lambda n: min(n, size - n))
    in_subgroups = sorted(range(size), key=lambda n: -math.gcd(n, size))
    for numbers in (near_zero, in_subgroups):
        order = [ranked[numbers.index(value)] for value in range(size)]
        yield RenumberedSum(game, best_sum_rule(reordered(game, order)).target, order)


def numbered(order: Sequence[int]) -> str:
    """The sentence that gives the number n to the colour `order[n]`."""
    named = order[: len(PALETTE)] if list(order) == sorted(order) else order
    numbering = listing((f"{color_label(color)} {value}" for value, color in enumerate(named)), "commas")
    if len(named) < len(order):
        numbering = tr("{colors} and so on", colors=numbering)
    return tr("Give each colour a number: {numbering}.", numbering=numbering)


def remainders_in_turn(order: Sequence[int], remainders: Sequence[int]) -> str:
    """The words of a plan in which each seat bets on a remainder of its own."""
    bets = tr(
        "The seats take these remainders in turn: {remainders}. Add up the hats you see, and say the "
        "colour that would make the team's total leave your remainder when divided by {colors}.",
        remainders=listing(map(number, remainders), "commas"),
        colors=len(order),
    )
    return f"{numbered(order)} {bets}"


def reordered(game: Game, order: Sequence[int]) -> Game:
    """The same game, in which colour n has the chance of the colour `order[n]`."""
    return Game(game.rule, game.players, weights=[game.weights[color] for color in order])


def best_sum_rule(game: Game) -> SumRule:
    """The sum rule with the best target. With two colours this is van Uem's Theorem II.1, or its flip."""
    hit_wins = game.players in game.winning
    if game.colors == 2:
        rarer = 0 if game.weights[0] < game.weights[1] else 1
        return Parity(game, rarer, odd=not (hit_wins or game.fair))
    weights = sum_weights(game)
    return SumRule(game, weights.index(max(weights) if hit_wins else min(weights)))


@lru_cache(maxsize=64)
def sum_weights(game: Game) -> tuple[int, ...]:
    """For each remainder, the weight of the deals whose hats add up to it."""
    if game.fair:
        return (game.deals // game.colors,) * game.colors
    power = game.weights
    for bit in f"{game.players:b}"[1:]:
        power = cyclic_product(power, power)
        if bit == "1":
            power = cyclic_product(power, game.weights)
    return power


def cyclic_product(left: tuple[int, ...], right: tuple[int, ...]) -> tuple[int, ...]:
    """Multiply two polynomials modulo x**len - 1, by one product of the integers they are packed in."""
    width = (max(sum(left), 1) * max(sum(right), 1)).bit_length() // 8 + 1
    size = width * len(left)
    first, second = (
        int.from_bytes(b"".join(n.to_bytes(width) for n in side)) for side in (left[::-1], right[::-1])
    )
    product = first * (first if left is right else second)
    folded = ((product >> 8 * size) + (product & ((1 << 8 * size) - 1))).to_bytes(size)
    return tuple(int.from_bytes(folded[end - width : end]) for end in range(size, 0, -width))
