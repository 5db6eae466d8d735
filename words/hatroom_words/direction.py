"""Keeps a name, a code or a formula from turning the sentence round it. `shared/words.js` does the same.

The marks are Unicode's isolates, which draw nothing. English from `tr` has none, as programs read it.
"""

import re

from hatroom_words.languages import language

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_NEEDS_NO_ISOLATE = re.compile(f"[0-9]*|[{_RIGHT_TO_LEFT}][{_RIGHT_TO_LEFT} ]*")
# A name may end in a number, and a namesake's in "(2)". A share, a fraction or a decimal is the sentence's.
_OWN_NUMBER = r"(?: ?[0-9]+(?![0-9A-Za-z]|\s?%|[.,/][0-9]))?(?: \([0-9]+\))?"
# An Arabic comma or a space belongs to a run only between its letters.
_RUN = re.compile(
    f"[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT} 0-9\u200c\u200d]*[{_RIGHT_TO_LEFT}])?{_OWN_NUMBER}"
)
_MARKS = re.compile("[\u061c\u200e\u200f\u2066-\u2069]")
# The first space of the gap, or before the rule, that ends a column whose last letter is right to left.
_COLUMN_END = re.compile(f"([{_RIGHT_TO_LEFT}][\\W\\d]*?) (?=[ │║─·])")
_BEGINS_RIGHT_TO_LEFT = re.compile(f"^ (?=[\\W\\d]*[{_RIGHT_TO_LEFT}])")
_LEFT_TO_RIGHT_BLANK = "\u2800"


def isolated(text: str) -> str:
    """For a place in a right-to-left sentence. It runs as its first letter does, or else left to right."""
    if not language().right_to_left or _NEEDS_NO_ISOLATE.fullmatch(text):
        return text
    return f"\u2068{text}\u2069"


def with_runs_isolated(shown: str) -> str:
    """For a left-to-right screen, where an Arabic name would take the numbers and commas after it along."""
    if shown.isascii() or language().right_to_left:
        return shown
    return _RUN.sub("\u2067\\g<0>\u2069", shown)


def columns_held(line: str) -> str:
    """For a row of a terminal, which may reorder Arabic by the line and yet ignore every mark.

    It would then take neighbouring columns for one run, and swap them. The empty Braille cell looks like a
    space but counts as a left-to-right letter, so one after such a column keeps it in its place.
    """
    held = _COLUMN_END.sub(f"\\1{_LEFT_TO_RIGHT_BLANK}", line)
    return _BEGINS_RIGHT_TO_LEFT.sub(_LEFT_TO_RIGHT_BLANK, held)


def without_marks(text: str) -> str:
    """For wherever the marks would be drawn, counted or run as code."""
    return _MARKS.sub("", text)
