"""What one-right and most-right share: nobody passes, and so many right guesses win, whatever the rest."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ..catalog.base import Strategy
from ..model.game import Game
from ..solver.programs import Cases, Program
from ._base import PlayableRule, depth_weights, rounded_down

_FINEST_SHARE = 840  # parts of a right guess: every depth up to 8 divides it, and others are rounded up
_LAYER_STEPS = 60_000  # about ten milliseconds


class EnoughRightRule(PlayableRule):
    """Right guesses are scarce: a good plan spends none on a loss, and no more than it must on a win."""

    def bound(self, game: Game) -> Fraction:
        """Each win uses up the right guesses that it needs, and no guess beats the likeliest colour."""
        needed = min(game.winning)
        bound = min(Fraction(1), game.players * max(game.chances) / needed)
        if not game.fair:
            bound = min(bound, _layer_bound(game, needed))
        return rounded_down(game, bound)

    def program_size(self, game: Game, complete: bool) -> int:
        return 2 * game.colors

    def program(self, cases: Cases) -> Program:
        """A column for each guess on each line: one a line is made, and a won case has enough right ones."""

        def read(chosen: Sequence[bool]) -> Strategy:
            return cases.from_guesses([max(colors, key=lambda c: chosen[guesses[c]]) for guesses in columns])

        needed, colors = min(cases.game.winning), range(cases.game.colors)
        program = Program(cases, read)
        columns = [program.add_guesses(line, whole=True) for line in cases.lines]
        right: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for line, guesses in zip(cases.lines, columns, strict=True):
            program.rows.append((dict.fromkeys(guesses, 1), 1))
            for color, case, guess in zip(colors, line, guesses, strict=True):
                # Where only counts are looked at, all who wear a colour see the same and are right together.
                right[case][guess] = -1 if cases.complete else -min(cases.samples[case].count(color), needed)
        program.rows += [({case: needed} | guesses, 0) for case, guesses in right.items()]
        return program


def _layer_bound(game: Game, needed: int) -> Fraction:
    """A player of depth d is right one time in d at best, and a win takes `needed` of those shares."""
    depths = depth_weights(game)
    parts = min(math.lcm(*depths), _FINEST_SHARE, _LAYER_STEPS // (game.players * needed * len(depths)))
    if not parts:
        return Fraction(1)
    enough, weights = needed * parts, {0: 1}  # by the sum of the shares so far
    for _ in range(game.players):
        after: defaultdict[int, int] = defaultdict(int)
        for depth, chance in depths.items():
            share = -(-parts // depth)
            for shares, weight in weights.items():
                after[min(shares + share, enough)] += weight * chance
        weights = after
    return Fraction(sum(shares * weight for shares, weight in weights.items()), enough * game.total_weight)
