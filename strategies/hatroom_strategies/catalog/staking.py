"""Strategies for the rule `most-right` that go through the seats in order, and stake what the score asks for.

A player can see whether the bets of the earlier seats come off, and so knows the score when their own turn
comes, though all speak at once.
"""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from hatroom_words import listing, number, phrase, tr, trn

from ..model.game import Game, View
from ..model.palette import color_label
from .base import Guess, Method, Recipe
from .sums import NumberingStrategy, SumRule, cyclic_product, numbered


class Doubling(NumberingStrategy):
    """Each squad stakes enough guesses to win back what the earlier ones lost, as a gambler doubles a bet.

    Everyone bets that the team's total is 0 or 1 more than a multiple of the number of colours. That leaves
    each player two colours, and a squad *scores* if its own total shows that it picks the true one. Once
    the team is far enough ahead the rest split between the two totals, and just half of them are right.

    Source: our own.
    """

    name = "doubling"
    # Translators: the title of a strategy in which each group of players stakes more than the one before.
    _title = phrase("Double or quits")

    def __init__(self, game: Game, order: Sequence[int]) -> None:
        super().__init__(game, order)
        self._scoring = {0} if game.colors == 2 else set(range(1, game.colors, 2))  # no two are adjacent
        self.needed = game.players // 2 + 1
        self.spare = game.players - self.needed  # the wrong guesses that a win can hold
        self.squads: list[int] = []
        needed, spare = self.needed, self.spare
        while spare:
            # One of a squad's two outcomes settles the plan, so the other fixes the next squad's size.
            self.squads.append(size := min(needed - spare, spare))
            needed, spare = (needed, spare - size) if size == needed - spare else (needed - size, spare)

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        numbers = self._numbers(view.hats)
        return self._color(self._bet(numbers, view.seat)[1] - sum(numbers))

    def _bet(self, numbers: Sequence[int], seat: int) -> tuple[range | None, int]:
        """The seat's squad, or None if the rest split, and the total that it bets on. Its own number is 0."""
        colors, start, needed, spare = self.game.colors, 0, self.needed, self.spare
        for size in self.squads:
            if needed <= spare or not spare or seat < start + size:
                break
            scored = sum(numbers[start : start + size]) % colors in self._scoring
            needed, spare, start = needed - size * scored, spare - size * (not scored), start + size
        if needed <= spare:
            return None, (seat - start) % 2
        squad = range(start, start + (min(needed - spare, spare) or needed))
        outside = sum(numbers) - sum(numbers[start : squad.stop])
        return squad, int((spare > 0 or colors == 2) and (1 - outside) % colors in self._scoring)

    def describe(self) -> str:
        colors = self.game.colors
        if _is_trio(self.game):
            return _trio_words(self.order[0])
        squads = tr(
            "In seat order, form squads of these sizes: {sizes}.",
            sizes=listing(map(number, [*self.squads, self.game.players - sum(self.squads)]), "commas"),
        )
        lead = self.needed - self.spare
        if colors == 2:
            words = tr(
                "Each squad bets that its own number of {color} hats is even, so you can see which earlier "
                "squads are right. Once their right guesses lead their wrong ones by {lead}, all later seats "
                "bet on the whole team's number instead: even, odd, even and so on. "
                "Once their wrong guesses reach {spare}, all later seats form one last squad.",
                color=color_label(self.order[1]),
                lead=lead,
                spare=self.spare,
            )
            return f"{squads} {words}"
        words = tr(
            "Divide every total by {colors} and keep the remainder. Say a colour that makes the team's total "
            "0 or 1: the one that makes your squad's total odd, or else the one for 0. Count the players of "
            "an earlier squad as right if its total is odd, and as wrong if not. Once the right lead the "
            "wrong by {lead}, all later seats bet on 0, 1, 0 and so on. Once the "
            "wrong reach {spare}, all later seats bet on 0.",
            colors=colors,
            lead=lead,
            spare=self.spare,
        )
        return f"{numbered(self.order)} {squads} {words}"

    def _why(self, view: View, say: str | None) -> str:
        if _is_trio(self.game):
            return _trio_why(view, self.order[0], say)
        numbers = self._numbers(view.hats)
        squad, total = self._bet(numbers, view.seat)
        if squad is None:
            part = tr("The earlier seats are ahead, so the rest of you split your bets.")
        else:
            part = trn("Your squad has {n} seat.", "Your squad has {n} seats.", len(squad))
        if self.game.colors > 2:
            return f"{part} {SumRule(self.game, total)._working(sum(numbers), say)}"
        if squad:
            words = phrase("Its number of {color} hats should be even, so say {say}.")
        elif total:
            words = phrase("You bet that the team's number of {color} hats is odd, so say {say}.")
        else:
            words = phrase("You bet that the team's number of {color} hats is even, so say {say}.")
        return f"{part} {tr(words, color=color_label(self.order[1]), say=say)}"

    def _formula(self) -> Method:
        game = self.game
        return Method(game.players * game.colors * (2 + game.total_weight.bit_length() // 200), self._win)

    def _win(self) -> Fraction:
        game, sums = self.game, _sums(self.game, self.order)
        needed, spare, won = self.needed, self.spare, 0
        undecided = sums[0]  # the weight of the earlier seats' hats that leave the plan open, by their total

        def settled(earlier: tuple[int, ...], needed: int, spare: int) -> int:
            if not spare and game.colors == 2:
                return sum(earlier) * sums[needed][0]
            totals = cyclic_product(earlier, sums[needed + spare])
            return totals[0] + (totals[1] if spare else 0)

        for size in self.squads:
            scored, missed = (
                cyclic_product(
                    undecided, tuple(it * ((n in self._scoring) == way) for n, it in enumerate(sums[size]))
                )
                for way in (True, False)
            )
            if size == needed - spare:
                won += settled(scored, needed - size, spare)
                undecided, spare = missed, spare - size
            else:
                won += settled(missed, needed, 0)
                undecided, needed = scored, needed - size
        return Fraction(won + settled(undecided, needed, 0), game.total_weight)

    def _recipe(self) -> Recipe:
        return {"kind": "doubling", "order": list(self.order)}


class OneByOne(NumberingStrategy):
    """Biased hats: say the likeliest colour, `order[0]`, until the rest can make sure or must all be right.

    Source: our own.
    """

    name = "one-by-one"
    _title = phrase("One by one")

    def guess(self, view: View, rng: Random | None = None) -> Guess:
        _, target, seen = self._bet(view)
        return self._color(target - seen)

    def _bet(self, view: View) -> tuple[int | None, int, int]:
        """The first seat of the rest, if they have taken over; their target; what this seat sees of it."""
        numbers = self._numbers(view.hats)
        needed, colors = self.game.players // 2 + 1, self.game.colors
        for start in range(view.seat + 1):
            left = self.game.players - start
            if needed == left or needed <= left // colors:
                return start, 0 if needed == left else (view.seat - start) % colors, sum(numbers[start:])
            needed -= numbers[start] == 0
        return None, 0, 0

    def describe(self) -> str:
        if _is_trio(self.game):
            return _trio_words(self.order[0])
        words = tr(
            "Go through the seats in order. Each says {color}, so you can see how many more right guesses "
            "the team needs. Once it needs all the seats that are left, those bet that their own hats add up "
            "to a multiple of {colors}. Once {colors} seats are left for each guess that it needs, those bet "
            "on that total's remainders in turn, from 0, and the win is sure.",
            color=color_label(self.order[0]),
            colors=self.game.colors,
        )
        return f"{numbered(self.order)} {words}"

    def _why(self, view: View, say: str | None) -> str:
        if _is_trio(self.game):
            return _trio_why(view, self.order[0], say)
        start, target, seen = self._bet(view)
        if start is None or start == self.game.players - 1:
            return tr("Bet on the likeliest colour, so say {say}.", say=say)
        rest = trn("Only the last seat counts.", "Only the last {n} seats count.", self.game.players - start)
        return f"{rest} {SumRule(self.game, target)._working(seen, say)}"

    def _formula(self) -> Method:
        game = self.game
        return Method(game.players * (game.players + 4 * game.colors), self._win)

    def _win(self) -> Fraction:
        game, sums = self.game, _sums(self.game, self.order)
        hit, any_hat = game.weights[self.order[0]], sum(game.weights)
        won = [1]  # for the seats that are left, the weight of their wins, by the right guesses needed
        for left in range(1, game.players + 1):
            sure = [any_hat**left] * (left // game.colors + 1)
            open_ = (
                hit * won[needed - 1] + (any_hat - hit) * won[needed] for needed in range(len(sure), left)
            )
            won = [*sure, *open_, sums[left][0]]
        return Fraction(won[game.players // 2 + 1], game.total_weight)

    def _recipe(self) -> Recipe:
        return {"kind": "one-by-one", "order": list(self.order)}


def _is_trio(game: Game) -> bool:
    """With three players and two colours `Doubling` and `OneByOne` are one plan, which has simpler words."""
    return (game.players, game.colors) == (3, 2)


def _trio_why(view: View, color: int, say: str | None) -> str:
    if view.seat == 0:
        return tr("The first seat always names one colour, so say {say}.", say=say)
    if view.seat == 1:
        return tr("The player in the next seat wears {say}, so say {say}.", say=say)
    if view.hats[0] == color:
        return tr(
            "The first seat is right. Bet that your hat differs from the second's, so say {say}.", say=say
        )
    return tr("The first seat is wrong. Bet that your hat matches the second's, so say {say}.", say=say)


def _trio_words(color: int) -> str:
    return tr(
        "The first seat says {color}, and the second says the third's colour. If the first wears {color}, "
        "the third says the opposite of the second's colour, so one of the two is right. If not, the third "
        "says the second's colour, so both are right whenever their hats match.",
        color=color_label(color),
    )


def _sums(game: Game, order: Sequence[int]) -> list[tuple[int, ...]]:
    """For each number of hats up to the team's, the weight of each remainder of their total."""
    one, sums = tuple(game.weights[color] for color in order), [(1, *[0] * (game.colors - 1))]
    for hats in range(game.players):
        sums.append((game.colors**hats,) * game.colors if game.fair else cyclic_product(sums[-1], one))
    return sums
