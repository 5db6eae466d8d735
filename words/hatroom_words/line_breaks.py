"""Where a text may be broken into the lines of a terminal, in scripts with spaces and without."""

import re
from collections.abc import Callable, Iterator

_IDEOGRAPH = "\u2e80-\u9fff\uf900-\ufaff\uff01-\uff60"
_CLOSING = "、。，．：；！？）」』】》〉”’…・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ.,:;!?)%"
_OPENING = "（「『【《〈“‘("
_BREAK = re.compile(
    f"(?<= )(?! )|(?<![ {_OPENING}])(?:(?<=[{_IDEOGRAPH}])|(?=[{_IDEOGRAPH}]))(?![ {_CLOSING}\u3099\u309a])"
)
_COMMAND = re.compile("`[^`]+`")


def line_breaks(
    text: str,
    width: int,
    *,
    cells: Callable[[str], int],
    first: int | None = None,
    fold: bool = True,
) -> list[int]:
    """Where each line but the first begins. `cells` measures a text, as rich's `cell_len` does.

    `first` is the first line's width, if it differs. A no-break space holds, and a `command` that fits a line
    stays on one, so that it can be copied. With `fold`, a word longer than a line is broken too.
    """
    breaks: list[int] = []
    used, room = 0, first or width
    for start, word in _words(text, width):
        length = cells(word.rstrip(" "))
        if used and used + length > room:
            breaks.append(start)
            used, room = 0, width
        begun = 0
        if fold and length > room:
            for end in range(2, len(word.rstrip(" ")) + 1):
                if cells(word[begun:end]) > room and cells(word[end - 1]):
                    begun, room = end - 1, width
                    breaks.append(start + begun)
        used += cells(word[begun:])
    return breaks


def _words(text: str, width: int) -> Iterator[tuple[int, str]]:
    """Each with the spaces after it, and its place."""
    commands = [found.span() for found in _COMMAND.finditer(text) if len(found[0]) < width - 2]
    start, indent = 0, len(text) - len(text.lstrip(" "))
    for found in _BREAK.finditer(text):
        at = found.start()
        if indent < at < len(text) and not any(begin < at < end for begin, end in commands):
            yield start, text[start:at]
            start = at
    yield start, text[start:]
