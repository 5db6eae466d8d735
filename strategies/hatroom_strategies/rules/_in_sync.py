"""What all-right and all-wrong share: every player must hit, so the team bets on one fact about the deal."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction

from hatroom_words import tr, trn

from ..catalog.base import Guess, Strategy
from ..catalog.sums import best_sum_rule, renumbered_sums
from ..catalog.xor import XorRule
from ..model.game import Game
from ..model.rules import Hats
from ..solver.programs import Cases, Program
from ._base import PlayableRule, depth_weights

_RENUMBERED_PLAYERS = 100  # in larger teams all numberings win alike, and each takes longer to count


class InSyncRule(PlayableRule):
    """A set of deals can be won exactly when no line holds too many of them."""

    aims_at_sync = True

    @abstractmethod
    def most_won(self, colors: int, possible: int) -> int:
        """On how many of the `possible` colours of a player's own hat one guess can hit."""

    @abstractmethod
    def guess_on_line(self, game: Game, won: Sequence[bool]) -> Guess:
        """The guess that hits wherever the colour of the player's own hat is marked as `won`."""

    def plans(self, game: Game) -> Iterator[Strategy]:
        yield best_sum_rule(game)
        if game.colors > 2 and not game.fair and game.players <= _RENUMBERED_PLAYERS:
            yield from renumbered_sums(game)
            yield from (XorRule(game, target) for target in range(4) if game.colors == 4)

    def bound(self, game: Game) -> Fraction:
        """The player with the greatest depth d has d equally likely colours, and hits `most_won` of them."""
        shallow = reached = 0
        bound = Fraction(0)
        for depth, weight in depth_weights(game).items():
            shallow += weight
            before, reached = reached, shallow**game.players
            bound += (reached - before) * Fraction(self.most_won(game.colors, depth), depth)
        return bound / game.total_weight

    def program_size(self, game: Game, complete: bool) -> int:
        return game.colors

    def program(self, cases: Cases) -> Program:
        game = cases.game
        program = Program(cases, cases.by_line(lambda won: self.guess_on_line(game, won)))
        most = self.most_won(game.colors, game.colors)
        program.rows = [(dict.fromkeys(line, 1), most) for line in cases.lines]
        return program

    def hints(self, game: Game) -> list[str]:
        if game.colors == 2:
            bet = tr("Count the blue hats in the deals that the bots win. What do those numbers share?")
        else:
            bet = tr("Number the colours from 0, and bet on the remainder that the sum of all hats leaves.")
        biased = tr("With biased hats, some bets come true more often than others. Win the likely deals.")
        return [
            *super().hints(game),
            tr("You cannot find out your own hat. But you can choose to be right at the same time."),
            tr(
                "Make one bet together, about all the hats. "
                "Then each of you guesses as if that bet were true."
            ),
            bet,
            *[biased] * (not game.fair),
        ]

    def lesson(self, game: Hats) -> str:
        if not game.fair:
            return tr(
                "A team scores only when its guesses come together. With biased hats that is not "
                "the whole story: a good plan must also win the likely deals."
            )
        return tr(
            "A plan is optimal here exactly when the team is never split. "
            "One split round proves that a plan is not optimal; a few wins prove little."
        )

    def limit(self, game: Hats, proved: bool) -> str:
        reason = trn(
            "The {deals} deals that differ only in your hat look the same to you, "
            "so at most one of them can be lit.",
            "The {deals} deals that differ only in your hat look the same to you, "
            "so at most {n} of them can be lit.",
            self.most_won(game.colors, game.colors),
            deals=game.colors,
        )
        if game.fair:
            result = tr("That is why no plan does better.")
        elif proved:
            result = tr("Within that limit, the bots light the likeliest set there is.")
        else:
            result = tr("Within that limit, the bots light the likeliest set that was found.")
        return f"{reason} {result}"
