"""Reads the relative chances of the colours, however people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from hatroom_words import percent, phrase, plain_typed, tr, without_marks

from .errors import GameError, quoted

MAX_COLORS = 64
MAX_TOTAL = 1_000_000  # exact odds have this to the power of the team size as their denominator

Weights = str | Sequence[int | float | str | Fraction]

_NUMBER = re.compile(r"([0-9]{1,20}/[0-9]{1,20}|[0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,20})%?")


def parse_weights(weights: Weights) -> tuple[int, ...]:
    """The smallest whole numbers in the same ratio: "70%,30%" gives (7, 3)."""
    parts = _split(weights) if isinstance(weights, str) else weights
    if not isinstance(parts, Sequence) or not 2 <= len(parts) <= MAX_COLORS:
        raise GameError(
            tr(
                "Give one weight for each of 2 to {most} colours, such as 7,3 or 0.7,0.3 or 70%,30%.",
                most=MAX_COLORS,
            )
        )
    shares = [_share(part) for part in parts]
    _check_percentages(parts, shares)
    scale = math.lcm(*(share.denominator for share in shares))
    whole = [int(share * scale) for share in shares]
    divisor = math.gcd(*whole)
    if sum(whole) // divisor > MAX_TOTAL:
        raise GameError(
            tr(
                "Those weights are too fine: as whole numbers they must add up to {most} at most.",
                most=MAX_TOTAL,
            )
        )
    return tuple(weight // divisor for weight in whole)


def _split(text: str) -> list[str]:
    text = plain_typed(unicodedata.normalize("NFKC", without_marks(text)))
    text = " ".join(text.split()).replace(" %", "%")
    if ";" in text:  # whoever separates with semicolons may write decimal commas
        return [part.replace(",", ".") for part in text.split(";")]
    return re.split(r" ?[,:] ?| ", text)


def _share(part: object) -> Fraction:
    share = Fraction(0)
    if isinstance(part, str) and _NUMBER.fullmatch(text := part.strip()) and not re.search(r"/0+%?$", text):
        share = Fraction(text.removesuffix("%"))
    elif isinstance(part, float) and math.isfinite(part):
        share = Fraction(part).limit_denominator(MAX_TOTAL)  # 1/3 as a float means a third
    elif isinstance(part, int | Fraction) and not isinstance(part, bool):
        share += part
    if share.numerator <= 0:
        raise GameError(
            tr(
                "Each weight must be a number above 0, such as 7,3 or 0.7,0.3 or 70%,30%; {given} is not.",
                given=quoted(part),
            )
        )
    return share


def _check_percentages(parts: Sequence[object], shares: list[Fraction]) -> None:
    marked = [isinstance(part, str) and part.rstrip().endswith("%") for part in parts]
    if any(marked) and not all(marked):
        raise GameError(tr("Write every weight as a percentage or none, such as 7,3 or 0.7,0.3 or 70%,30%."))
    if all(marked) and not 99 <= (total := sum(shares, Fraction())) <= 101:  # 33%,33%,33% stands for thirds
        problem = phrase("The percentages add up to {total}: make them add up to {whole}.")
        raise GameError(tr(problem, total=percent(total / 100, 4), whole=percent(1)))
