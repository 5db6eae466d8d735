"""Numbers, percentages and lists, as the reader's language writes them. `shared/words.js` does the same."""

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from hatroom_words.direction import isolated
from hatroom_words.languages import language


def number(value: float | Fraction, places: int = 3) -> str:
    """Such as 1,000 or 0.25, with at most `places` decimals."""
    if type(value) is int and 0 <= value < 1000:
        return str(value)  # the same in every language, and most numbers in a game are these
    from babel.numbers import format_decimal

    return format_decimal(_rounded(value, places), locale=language().locale, decimal_quantization=False)


def percent(share: float | Fraction, places: int = 1) -> str:
    """A share from 0 to 1. Never 0% for what can happen, nor 100% for what can fail: <0.1% and >99.9%."""
    from babel.numbers import format_percent

    sign, rounded, least = "", _rounded(share, places + 2), Decimal(1).scaleb(-places - 2)
    if rounded == 0 and share > 0:
        sign, rounded = "<", least
    elif rounded == 1 and share < 1:
        sign, rounded = ">", 1 - least
    return sign + format_percent(rounded, locale=language().locale, decimal_quantization=False)


def listing(things: Iterable[str], joined_by: Literal["and", "or", "commas"] = "and") -> str:
    """Such as "a, b and c", "a, b or c" or "a, b, c"."""
    from babel.lists import format_list

    things = list(map(isolated, things))
    if joined_by == "commas":
        # What stands in the middle of a long list. CLDR's own styles have no commas in some languages.
        return listing("0" * 4).split("0")[2].join(things)
    return format_list(things, "or" if joined_by == "or" else "standard", language().locale)


def _rounded(value: float | Fraction, places: int) -> Decimal:
    """Halves round up, as at school. Babel by itself would round them to the even digit."""
    exact = Fraction(str(value)) if isinstance(value, float) else value
    return Decimal(math.floor(exact * 10**places + Fraction(1, 2))).scaleb(-places)
