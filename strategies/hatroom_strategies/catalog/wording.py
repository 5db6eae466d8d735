"""Noun phrases and sentences that the strategies share when they explain themselves."""

from collections.abc import Sequence
from decimal import Decimal

from hatroom_words import listing, number, phrase, tr, trn

from ..model.game import Game
from ..model.palette import color_label

_AMOUNTS = (
    # Translators: how many hats of a colour someone sees, as in "no red", "one red" or "two blue".
    *(phrase("no {color}"), phrase("one {color}"), phrase("two {color}"), phrase("three {color}")),
    *(phrase("four {color}"), phrase("five {color}"), phrase("six {color}"), phrase("seven {color}")),
    *(phrase("eight {color}"), phrase("nine {color}"), phrase("ten {color}")),
)


def amount(count: int, color: int) -> str:
    """Such as "two red" or "no blue"."""
    if count < len(_AMOUNTS):
        return tr(_AMOUNTS[count], color=color_label(color))
    # Translators: more than ten hats of a colour, as in "12 red".
    return trn("{n} {color}", "{n} {color}", count, color=color_label(color))


def hats_seen(counts: Sequence[int]) -> str:
    """Such as "two red and one blue"."""
    return listing(amount(count, color) for color, count in enumerate(counts) if count) or tr("no hats")


def seen_and_said(hats: str, say: str | None) -> str:
    """The plainest reason for a guess, or for a pass."""
    words = phrase("You see {hats}, so say {say}.") if say else phrase("You see {hats}, so pass.")
    return tr(words, hats=hats, say=say)


def bet_outcome(game: Game) -> str:
    """What comes of the whole team betting that something is so."""
    if game.players in game.winning:
        return tr("Whenever it really is, everyone is right at once.")
    return tr("Whenever it is not, everyone is wrong at once.")


def scientific(value: Decimal, places: int) -> str:
    """Such as 1.23e-95, with the reader's decimal sign."""
    return f"{value:.{places}e}".replace(".", number(0.5).strip("05"))
