"""A number as people type it. The pages' `shared/numbers.js` reads the same forms."""

import re
import unicodedata

from hatroom_protocol.questions import Asking
from hatroom_words import number, plain_typed

LONGEST = 40
# Only within one number are these a thousands separator, a minus and a fraction's bar: the last two also
# stand in Japanese words.
_SIGNS = str.maketrans("\u066c\u2212\u2044\u30fc\u30fb", " -/-/")
_FRACTION = re.compile(r"(?:(\d+) )?(\d+) ?/ ?(\d+)")
_SIMPLE = re.compile(r"\d+[.,]?\d*|[.,]\d+")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")


def read_number(typed: str, question: Asking) -> float | None:
    """`None` unless it is within the question's bounds."""
    if len(typed) > LONGEST:
        return None
    text, unit = _plain(typed), _plain(question.unit or "")
    per_cent = unit == "%"
    if not per_cent:
        text = text.replace(unit, "", 1)
    signed = "%" in text
    text = re.sub(r"^%|%$", "", text, count=1).strip()
    sign = -1 if text.startswith("-") else 1
    text = re.sub(r"^[-+] ?", "", text)
    readings = _decimals(text)
    if (fraction := _FRACTION.fullmatch(text)) and (below := int(fraction[3])):
        # To a question in per cent, 1/2 is 50, and 33 1/3 is itself.
        scale = 100 if per_cent and not fraction[1] and not signed else 1
        readings = [int(fraction[1] or 0) + scale * int(fraction[2]) / below]
    if signed and not per_cent and question.high <= 1:
        readings = [value / 100 for value in readings]
    elif signed and not per_cent and (unit or question.high != 100):
        return None
    return next((sign * it + 0.0 for it in readings if question.low <= sign * it <= question.high), None)


def _plain(typed: str) -> str:
    """With our digits and signs, and single spaces."""
    apart = re.sub("[¼-¾⅐-⅞]", r" \g<0>", typed)  # or 1½ would become 11/2
    letters = plain_typed(unicodedata.normalize("NFKC", apart)).lower().translate(_SIGNS)
    visible = (it for it in letters if unicodedata.category(it) != "Cf")
    return " ".join("".join(visible).split())


def _decimals(text: str) -> list[float]:
    """1,500 has two readings, and that of the reader's language comes first."""
    simple = [float(text.replace(",", "."))] if _SIMPLE.fullmatch(text) else []
    if not (found := _GROUPED.fullmatch(text)):
        return simple
    grouped = float(f"{found[1].replace(found[2], '')}.{found[3] or 0}")
    return [*simple, grouped] if found[2] in number(0.5) else [grouped, *simple]
