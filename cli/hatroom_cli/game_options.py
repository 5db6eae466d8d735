"""The flags that describe a game to the commands which study one."""

import functools
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

from hatroom_cli.flags import with_options
from hatroom_cli.program import refusing
from hatroom_strategies import RULES, Game, GameError
from hatroom_words import tr

_MOST_SECONDS = 1_000_000
*_FIRST_RULES, _LAST_RULE = RULES

_OPTIONS = (
    click.option(
        "--rule",
        default="all-right",
        show_default=True,
        metavar="R",
        help=f"{', '.join(_FIRST_RULES)} or {_LAST_RULE}.",
    ),
    click.option(
        "--players", "--team-size", type=int, default=3, show_default=True, metavar="N", help="1 to 1,000."
    ),
    click.option(
        "--colors", "--colours", type=int, metavar="Q", help="2 to 64.  [default: 2, or one a weight]"
    ),
    click.option(
        "--weights", metavar="W", help="Chances of the colours: 7,3 or 0.7,0.3 or 70%,30%.  [default: fair]"
    ),
)


def game_options(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command one argument, `game`, from the game flags. Any GameError becomes a one-line refusal."""

    @functools.wraps(function)
    def with_game(rule: str, players: int, colors: int | None, weights: str | None, **flags: Any) -> None:
        with refusing(GameError):
            function(game=Game(rule.lower(), players, colors, weights), **flags)

    return with_options(with_game, _OPTIONS)


def seconds_from(least: int) -> Callable[[str], float]:
    """The type of the flag --seconds. click's own FloatRange would let "nan" through."""

    def read(text: str) -> float:
        with suppress(ValueError):
            if least <= (seconds := float(str(text).replace(",", "."))) <= _MOST_SECONDS:
                return seconds
        raise ValueError(
            tr("give a number of seconds from {least} to {most}.", least=least, most=_MOST_SECONDS)
        )

    return read
