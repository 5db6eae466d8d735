"""Arranges styled lines on a grid of cells. Text is never read as markup."""

import io
from collections.abc import Iterable, Sequence
from typing import Literal

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from hatroom_words import line_breaks, trc

Lines = list[Text]
Keys = Sequence[tuple[str, str]]
"""Each key, with what it does in the reader's language."""

INK, PAPER = "#e8eaf2", "#14161f"
MUTED = "#9aa1b8"
FAINT = "#565d75"
ACCENT = "bold #8fb8ff"
GOOD = "bold #5fd7a0"
BAD = "bold #ff8f87"
WARM = "#ffd479"
BAR = "on #262b3d"

CONSOLE = Console(file=io.StringIO(), color_system="truecolor", no_color=False)


def _text(text: Text | str, style: str = "") -> Text:
    return Text.assemble(Text(text, style) if isinstance(text, str) else text)


def fit(text: Text | str, width: int, align: Literal["left", "center", "right"] = "left") -> Text:
    """One line of exactly this width."""
    line = _text(text)
    line.truncate(max(1, width), overflow="ellipsis")
    line.align(align, max(0, width))
    return line


def wrap(text: Text | str, width: int, style: str = "") -> Lines:
    lines = [
        line
        for paragraph in _text(text, style).split(allow_blank=True)
        for line in paragraph.divide(line_breaks(paragraph.plain, max(1, width), cells=cell_len))
    ]
    for line in lines:
        line.rstrip()
    return lines


def centered(lines: Iterable[Text], width: int) -> Lines:
    return [fit(line, width, "center") for line in lines]


def spread(left: Text, right: Text, width: int) -> Text:
    """One at each end of a line; the left one gives way."""
    return fit(fit(left, width - right.cell_len - 1) + " " + right, width)


def beside(*blocks: Lines, gap: int = 2) -> Lines:
    widths = [max((line.cell_len for line in block), default=0) for block in blocks]
    return [
        Text(" " * gap).join(
            fit(block[row] if row < len(block) else "", width)
            for block, width in zip(blocks, widths, strict=True)
        )
        for row in range(max(map(len, blocks), default=0))
    ]


def packed(items: Iterable[Text], width: int, gap: int = 2) -> Lines:
    """As many items to a line as fit, none of them split."""
    lines: Lines = []
    for item in items:
        if lines and lines[-1].cell_len + gap + item.cell_len <= width:
            lines[-1] = lines[-1] + " " * gap + item
        else:
            lines.append(_text(item))
    return lines


def columns(cells: Sequence[Text], width: int, widest: int) -> Lines:
    """Cells in reading order, in as many columns of at most `widest` as fit."""
    each = min(widest, width, max((cell.cell_len for cell in cells), default=1))
    across = max(1, (width + 2) // (each + 2))
    return [
        fit(Text("  ").join(fit(cell, each) for cell in cells[at : at + across]), across * (each + 2) - 2)
        for at in range(0, len(cells), across)
    ]


def box(title: Text | str, lines: Lines, width: int, height: int = 0, edge: str = FAINT) -> Lines:
    """A title too long for the top edge goes on along the bottom one."""
    whole = _text(title, "bold")
    top, *rest = whole.divide(line_breaks(whole.plain, max(1, width - 6), cells=cell_len)[:1])

    def border(corners: str, words: Text) -> Text:
        label = Text(" ") + words + " " * (not words.plain.endswith(" ") or not rest) if words else Text()
        label.truncate(max(1, width - 4), overflow="ellipsis")
        line = "─" * (width - 3 - label.cell_len)
        return Text.assemble((f"{corners[0]}─", edge), label, (line + corners[1], edge))

    rows = lines + [Text()] * (height - 2 - len(lines))
    return [
        border("╭╮", top),
        *(Text.assemble(("│ ", edge), fit(row, width - 4), (" │", edge)) for row in rows),
        border("╰╯", Text().join(rest)),
    ]


def stack(sections: Iterable[Lines], height: int) -> Lines:
    """Sections one under another, with a blank line between as many of them as there is space for."""
    filled = [section for section in sections if section]
    spare = height - sum(map(len, filled))
    lines: Lines = []
    for number, section in enumerate(filled):
        lines += [Text(), *section] if 0 < number <= spare else section
    return lines


def first_that_fits(drafts: Iterable[Lines], height: int) -> Lines:
    """The first draft that needs no scrolling, or else the last."""
    lines: Lines = []
    for lines in drafts:
        if len(lines) <= height:
            break
    return lines


def key_hint(key: str, label: Text | str) -> Text:
    """The keys that have a name, such as `enter`, are named in the reader's language."""
    names = {
        "enter": trc("key", "enter"),
        "esc": trc("key", "esc"),
        "space": trc("key", "space"),
        "tab": trc("key", "tab"),
    }
    return Text.assemble((names.get(key, key), ACCENT), " ", label)
