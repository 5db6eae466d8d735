"""What `odds`, `explain` and `arena` start from: a strategy's odds, beside the best for its game."""

import functools
import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from hatroom_cli.odds_report import label, print_paragraph
from hatroom_cli.printing import echo
from hatroom_strategies import (
    Game,
    Odds,
    Strategy,
    choices,
    needs_solver,
    odds,
    optimal,
    quick_win,
    solver_installed,
    strategy,
)
from hatroom_strategies.best.search import seconds_searched
from hatroom_words import phrase, tr

_NOTICEABLE = 0.5  # seconds


@dataclass(frozen=True)
class Study:
    """`result` carries the solver's bound, where there is one."""

    chosen: Strategy
    result: Odds
    best: Strategy


def study(game: Game, name: str, seconds: float | None) -> Study:
    """Count and solve, with progress bars."""
    chosen = strategy(name, game)
    if chosen.name == "optimal":
        best = _solved(game, 10 if seconds is None else seconds)
        return Study(best, odds(best), best)
    with progress_bar(tr("Counting deals")) as progress:
        win = odds(chosen, progress).win
    best = best_to_compare(game) if seconds is None else _solved(game, seconds)
    return Study(chosen, beside_best(win, odds(best)), best)


def beside_best(win: Fraction, best: Odds) -> Odds:
    """An exact result under the best strategy's bound, which the solver may have tightened."""
    return Odds(win, best.upper_bound, win == best.upper_bound)


def best_to_compare(game: Game) -> Strategy:
    """The best that a short search finds: here it is only a yardstick, and not worth a long wait."""
    return _solved(game, 2)


def built_in_odds(best: Strategy) -> dict[str, Fraction]:
    """The odds of the best strategy and of those on the menu, where they are quick to count."""
    plans = (best, *choices(best.game)[1:])
    return {label(plan): win for plan in plans if (win := quick_win(plan)) is not None}


# Not translated: commands to type.
def _command_that_adds_the_solver() -> str:
    """Nobody activates the `.venv` that run.py makes, so a bare `pip` would install somewhere else."""
    venv = Path(sys.prefix)
    if venv.name != ".venv" or not (venv.parent / "run.py").is_file():
        return 'pip install ".[solve]"'
    python = r".venv\Scripts\python" if sys.platform == "win32" else ".venv/bin/python"
    return f"{python} -m pip install -c constraints.txt highspy"


def print_hint(best: Strategy, *, as_json: bool = False) -> None:
    """Say what might close the gap, if one is open. Standard output stays pure JSON."""
    if odds(best).proved_optimal or not needs_solver(best.game):
        return
    if not solver_installed():
        hint = phrase("The solver may do better. To add it, run `{command}` in Hatroom's folder.")
        echo(tr(hint, command=_command_that_adds_the_solver()), err=as_json)
    elif not as_json and math.isfinite(tried := seconds_searched(best.game)):
        more = max(60, math.ceil(6 * tried))
        hint = phrase("The solver may do better with more time, as in `hatroom odds --seconds {seconds}`.")
        print_paragraph(tr(hint, seconds=str(more)))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A callback for shares from 0 to 1. It draws on a terminal, once the wait is noticeable."""
    began = time.monotonic()
    with ExitStack() as stack:

        @functools.cache
        def bar() -> Callable[[float], None]:
            from rich.console import Console
            from rich.progress import Progress

            display = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            task = display.add_task(label, total=1)
            return lambda done: display.update(task, completed=done)

        def report(done: float) -> None:
            if time.monotonic() - began > _NOTICEABLE and sys.stderr.isatty():
                bar()(done)

        yield report


def _solved(game: Game, seconds: float) -> Strategy:
    with progress_bar(tr("Solving")) as progress:
        return optimal(game, seconds=seconds, progress=progress)
