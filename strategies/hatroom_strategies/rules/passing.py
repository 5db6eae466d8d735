"""Ebert's game: players may pass, and the team wins if someone is right and nobody is wrong."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction

from hatroom_words import phrase, tr, trc

from ..catalog.base import Guess, Strategy
from ..catalog.carried import Spare
from ..catalog.codes import CoveringCode, hamming
from ..catalog.squads import Squads
from ..catalog.tally import best_tally
from ..covering import LONGEST, covering_code
from ..model.counts import how_many_vectors
from ..model.game import Game
from ..model.rules import Hats
from ..solver.programs import Cases, Program, count_cases, deal_cases
from ._annealing import annealed
from ._base import PlayableRule, rounded_down

# K(n, 1), the size of the smallest binary covering code of radius 1, from OEIS A000983. At 10 it is open,
# and 107 is the least that it can be.
_SMALLEST_CODES = {1: 1, 2: 2, 3: 2, 4: 4, 5: 7, 6: 12, 7: 16, 8: 32, 9: 62, 10: 107}
_SHIFT_STEPS = 120_000  # some tens of milliseconds, which is all that a server can wait between rounds
_TALLY_SEATS = 40  # more seats gain little, and squads soon overtake them


class Pass(PlayableRule):
    order = 3
    ranks_by_sync = True  # stored games were ranked so
    charted = "wrong"  # a good plan bunches its mistakes

    @property
    def title(self) -> str:
        return trc("rule", "Pass")

    def wins(self, right: int, wrong: int, passed: int) -> bool:
        return right > 0 and wrong == 0

    def plans(self, game: Game) -> Iterator[Strategy]:
        likeliest = game.weights.index(max(game.weights))
        if game.weights != (1, 1) and game.players <= _TALLY_SEATS:
            yield best_tally(game, likeliest, game.players)
        if game.colors == 2:
            yield hamming(game)
            yield from _covering_code(game)
        for bits in range(1, (game.players + 1).bit_length()):
            if game.weights != (1, 1) and game.players % (2**bits - 1) == 0:
                yield Squads(game, likeliest, bits)

    def spare(self, game: Game) -> Spare:
        return Spare(None, Fraction(0))

    def local_search(self, game: Game) -> Callable[[Strategy], Iterator[Strategy]] | None:
        return _annealed if _cases_to_anneal(game) else None

    def bound(self, game: Game) -> Fraction:
        bound = _covering_bound(game.players) if game.weights == (1, 1) else _speaking_bound(game)
        return rounded_down(game, bound)

    def program_size(self, game: Game, complete: bool) -> int | None:
        if game.colors > 2:
            return game.colors**2
        # The solver beats neither the stored codes for fair hats, nor the best tally with a table of counts.
        return 2 if complete and not game.fair else None

    def program(self, cases: Cases) -> Program:
        program = Program(cases, cases.by_line(speak_if_alone))
        (_add_covering_rows if cases.game.colors == 2 else _add_guess_columns)(cases, program)
        return program

    def hints(self, game: Game) -> list[str]:
        return [
            *super().hints(game),
            tr("One right guess is enough to win, and many wrong ones cost no more than one."),
            tr(
                "Choose a few deals to lose on purpose. Speak only if the deal might be one of them, "
                "and bet that it is not."
            ),
        ]

    def lesson(self, game: Hats) -> str:
        return tr(
            "One wrong guess loses a deal as surely as many, and one right guess is enough to win. "
            "So it pays to bunch the wrong guesses into few deals, and to spread the right ones thinly."
        )

    def limit(self, game: Hats, proved: bool) -> str:
        return tr(
            "A guess that wins a lit deal is wrong on the dark one that differs only in that player's hat. "
            "The art is to let each dark deal pay for many lit ones."
        )


RULE = Pass(
    "pass",
    phrase("You may pass. Your team wins if someone is right and nobody is wrong."),
    aims_right=True,
    can_pass=True,
)


def _covering_code(game: Game) -> Iterator[CoveringCode]:
    """The code that loses least with fair hats, if it needs every seat. A mild bias hardly hurts it."""
    shapes = []
    for length in range(2, min(game.players, LONGEST) + 1):
        doublings = ((game.players + 1) // (length + 1)).bit_length() - 1
        seats, bits = ((length + 1) << doublings) - 1, length + doublings
        if game.fair or seats << bits <= _SHIFT_STEPS:
            shapes.append((len(covering_code(length)) / 2**bits, length, doublings, seats))
    for _, length, doublings, seats in sorted(shapes)[:1]:
        if seats == game.players:
            code = CoveringCode(game, length, covering_code(length), doublings)
            yield code if game.fair else code.shifted()


def speak_if_alone(won: list[bool]) -> Guess:
    """The guess on a line of which these cases are won."""
    return won.index(True) if sum(won) == 1 else None


def _cases_to_anneal(game: Game) -> list[Callable[[Game], Cases]]:
    """Past these sizes a short search gains nothing, and with few colours neither do tables of counts."""
    deals = game.players <= 8 and game.deals <= 7_000 and game.weights != (1, 1)
    counts = game.players <= 11 and game.colors > 3 and how_many_vectors(game.players, game.colors) <= 1_100
    return [*[deal_cases] * deals, *[count_cases] * counts]


def _annealed(plan: Strategy) -> Iterator[Strategy]:
    for make_cases in _cases_to_anneal(plan.game):
        cases = make_cases(plan.game)
        start = cases.wins_of(plan) if cases.complete else [False] * len(cases.weights)
        yield cases.by_line(speak_if_alone)(annealed(cases, start))


def _covering_bound(players: int) -> Fraction:
    """The lost deals form a covering code: known sizes, else the sphere bound (van Wee's if even)."""
    if players in _SMALLEST_CODES:
        return 1 - Fraction(_SMALLEST_CODES[players], 2**players)
    return 1 - Fraction(1, players + players % 2)


def _speaking_bound(game: Game) -> Fraction:
    """A win needs a right guess, and a loss holds at most `players` wrong ones.

    No guess is right more often than the likeliest colour comes, which limits the wins to each loss.
    """
    likeliest = max(game.chances)
    return game.players * likeliest / (game.players * likeliest + 1 - likeliest)


def _add_covering_rows(cases: Cases, program: Program) -> None:
    """With two colours, a case can be won when one of its neighbours is lost."""
    near: defaultdict[int, set[int]] = defaultdict(set)
    for line in cases.lines:
        for case in line:
            near[case].update(line)
    program.rows = [(dict.fromkeys(around, 1), len(around) - 1) for around in near.values()]


def _add_guess_columns(cases: Cases, program: Program) -> None:
    """A column for each guess on each line: it loses the line's other cases, and a win needs a right one."""
    right: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for line in cases.lines:
        guesses = program.add_guesses(line, whole=False)
        for case, guess in zip(line, guesses, strict=True):
            right[case][guess] = -1
            program.rows.append(({case: 1} | {other: 1 for other in guesses if other != guess}, 1))
    program.rows += [({case: 1} | guesses, 0) for case, guesses in right.items()]
