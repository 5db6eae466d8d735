"""How wide a line of a picture is, where it may be broken or cut, and which way it runs.

SVG neither measures nor wraps text, and the viewer's fonts are unknown. So widths are estimated: for Arial,
and for Arabic by DejaVu Sans and Noto Sans, which are wider than Arial's.
"""

import re
import unicodedata
from itertools import pairwise

from rich.cells import cell_len

from hatroom_words import isolated, language, line_breaks, with_runs_isolated, without_marks

_EMS = {
    **dict.fromkeys(" !',./:;I[]\\fijlt|", 0.28),
    **dict.fromkeys('"()-r', 0.35),
    **dict.fromkeys("cksvxyzJ", 0.5),
    **dict.fromkeys("%@MWmw…", 0.94),
    **dict.fromkeys("\u00a0\u202f", 0.28),
    # Arabic letters, as they are when joined to the next.
    **dict.fromkeys("ابتثلنيى،", 0.33),
    **dict.fromkeys("ءدذرزعغفقكمهوة", 0.55),
    **dict.fromkeys("سشصضطظ", 0.9),
}
_ARABIC = re.compile("[\u0621-\u064a]")
# Half an em more, as these letters have a tail at the end of a word.
_TAIL = re.compile("[بتثسشصضفقكلنيىئ](?![\u064b-\u0652]*[\u0621-\u064a])")
_STRONG = {"L": "L", "R": "R", "AL": "R"}
_ISOLATES, _END_OF_ISOLATE, _RIGHT_TO_LEFT_MARK = "\u2066\u2067\u2068", "\u2069", "\u200f"


def width_of(text: str, size: float, *, bold: bool = False) -> float:
    ems = sum(map(_ems, text))
    if not text.isascii() and _ARABIC.search(text):
        return (ems + 0.5 * len(_TAIL.findall(text))) * size * (1.18 if bold else 1)
    return ems * size * (1.08 if bold else 1)


def overhang(text: str) -> int:
    """How far its ink may reach past either end of a line, as that of Arabic letters does."""
    return 4 if _ARABIC.search(text) else 0


def shortened(text: str, size: float, width: float, *, bold: bool) -> str:
    """The text, cut short with an ellipsis if it would be wider than `width`."""
    if width_of(text, size, bold=bold) <= width:
        return text
    while text and width_of(f"{text}…", size, bold=bold) > width:
        text = text[:-1]
    return closed(f"{text.rstrip(' ' + _ISOLATES)}…")


def short_name(name: str, size: float, width: float, *, bold: bool = False) -> str:
    """Ada Lovelace if there is space, else Ada L."""
    first, *rest = name.split()
    # Most Arabic family names begin with the article, whose first letter also looks like a 1.
    words = (word.removeprefix("ال") or word for word in reversed(rest))
    initial = next((word[0] for word in words if word[0].isalpha()), None)
    if initial is None or width_of(name, size, bold=bold) <= width:
        return name
    return " ".join([first, initial, *(word for word in rest[-1:] if not word[0].isalpha())])


def wrapped(text: str, size: float, width: float) -> list[str]:
    """A word that is too long has a line to itself."""
    breaks = line_breaks(
        text, round(100 * width), fold=False, cells=lambda it: round(width_of(it, 100 * size))
    )
    lines = broken_at(text, breaks)
    if language().right_to_left and _directions(text)[:1] == ["R"]:
        # Otherwise a line that begins with a formula would be taken for a left-to-right one.
        return [_RIGHT_TO_LEFT_MARK + line for line in lines]
    return lines


def broken_at(text: str, breaks: list[int]) -> list[str]:
    """An isolate that is open at the end of a line is closed there, and opened again on the next."""
    spans = pairwise([0, *breaks, len(text)])
    return [closed(_still_open(text[:start]) + text[start:end].rstrip(" ")) for start, end in spans if text]


def closed(text: str) -> str:
    """For a text that was cut: an isolate left open would turn whatever follows it."""
    return text + _END_OF_ISOLATE * len(_still_open(text))


def directed(text: str) -> str:
    """A whole label, cell or paragraph, marked so that it reads rightly in the reader's direction.

    A name or a formula that stands alone runs its own way, and one in a sentence does not turn the rest.
    """
    if without_marks(text) != text:  # it has been seen to, since what users type has no marks
        return text
    if language().right_to_left:
        return isolated(text)
    if text.isascii() or "R" not in (directions := _directions(text)):
        return text
    if "L" in directions or not text[0].isalpha() or ", " in text or "、" in text:
        return with_runs_isolated(text)
    return text if text.replace(" ", "").isalpha() else f"\u2067{text}{_END_OF_ISOLATE}"


def _directions(text: str) -> list[str]:
    """L or R, for each letter that has a direction of its own."""
    return [_STRONG[kind] for kind in map(unicodedata.bidirectional, text) if kind in _STRONG]


def _still_open(text: str) -> str:
    marks = ""
    for letter in text:
        if letter in _ISOLATES:
            marks += letter
        elif letter == _END_OF_ISOLATE:
            marks = marks[:-1]
    return marks


def _ems(letter: str) -> float:
    base = unicodedata.normalize("NFD", letter)[0]
    if base.isascii() or base in _EMS:
        return _EMS.get(base, 0.72 if base.isupper() else 0.57)
    # These languages' fonts give a sign one em. Elsewhere a wide one may be an emoji, which takes more.
    square = language().tag in ("ja", "zh") and unicodedata.category(letter) != "So"
    return (0, 0.8 if base.isupper() else 0.64, 1 if square else 1.2)[cell_len(letter)]
