"""Numbers, lists and dates, as the reader's language writes them. `shared/words.js` does the same.

English is written out here, since Babel and its data would cost an English server several MiB.
"""

import math
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from hatroom_words.direction import isolated
from hatroom_words.languages import ENGLISH, language


def number(value: float | Fraction, places: int = 3) -> str:
    """Such as 1,000 or 0.25, with at most `places` decimals."""
    if type(value) is int and 0 <= value < 1000:
        return str(value)  # the same in every language, and most numbers in a game are these
    if language() is ENGLISH:
        return _in_english(_rounded(value, places))
    from babel.numbers import format_decimal

    return format_decimal(_rounded(value, places), locale=language().locale, decimal_quantization=False)


def percent(share: float | Fraction, places: int = 1) -> str:
    """A share from 0 to 1. Never 0% for what can happen, nor 100% for what can fail: <0.1% and >99.9%."""
    sign, rounded, least = "", _rounded(share, places + 2), Decimal(1).scaleb(-places - 2)
    if rounded == 0 and share > 0:
        sign, rounded = "<", least
    elif rounded == 1 and share < 1:
        sign, rounded = ">", 1 - least
    if language() is ENGLISH:
        return f"{sign}{_in_english(100 * rounded)}%"
    from babel.numbers import format_percent

    return sign + format_percent(rounded, locale=language().locale, decimal_quantization=False)


def listing(things: Iterable[str], joined_by: Literal["and", "or", "commas"] = "and") -> str:
    """Such as "a, b and c", "a, b or c" or "a, b, c"."""
    things = list(map(isolated, things))
    if language() is ENGLISH:
        if joined_by == "commas" or len(things) < 2:
            return ", ".join(things)
        return f"{', '.join(things[:-1])} {joined_by} {things[-1]}"
    from babel.lists import format_list

    if joined_by == "commas":
        # What stands in the middle of a long list. CLDR's own styles have no commas in some languages.
        return listing("0" * 4).split("0")[2].join(things)
    return format_list(things, "or" if joined_by == "or" else "standard", language().locale)


def long_date(day: date) -> str:
    """Such as 5 January 2027."""
    if language() is ENGLISH:
        return f"{day.day} {day:%B %Y}"  # Python names months in English until a program calls `setlocale`
    from babel.dates import format_date

    return format_date(day, "long", language().locale)


def _in_english(value: Decimal) -> str:
    return f"{value.normalize():,f}"


def _rounded(value: float | Fraction, places: int) -> Decimal:
    """Halves round up, as at school. Babel by itself would round them to the even digit."""
    exact = Fraction(str(value)) if isinstance(value, float) else value
    return Decimal(math.floor(exact * 10**places + Fraction(1, 2))).scaleb(-places)
