"""The bots' table, where their plan is one that words cannot spell out."""

import math
from collections.abc import Sequence

from rich.cells import cell_len

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter
from hatroom_server.debrief.lettering import width_of
from hatroom_server.debrief.svg import Picture, hat
from hatroom_server.debrief.text import COLUMNS, ROWS, make_slide, table
from hatroom_strategies import PALETTE
from hatroom_strategies.catalog.lookup import Lookup, Row, needed_lookup
from hatroom_strategies.model.palette import color_label
from hatroom_words import number, tr, trc

_TOP, _BOTTOM = 70, 744
_LINES = 14
_LARGEST = 2.2  # times the size at which the most rows fit
_CELL, _ARROW, _GAP = 44, 40, 40
_DASH, _MOST_EMS = "–", 2.2


def of_bots(chapter: Chapter, size: int) -> Lookup | None:
    return needed_lookup(chapter.bots[size].strategy)


def slide(chapter: Chapter, size: int) -> Slide:
    lookup = of_bots(chapter, size)
    assert lookup
    seen = lookup.game.colors if lookup.by_counts else lookup.plan.game.players - 1
    width = (seen + len(lookup.seats)) * _CELL + _ARROW
    across = max(1, (svg.RIGHT - svg.LEFT + _GAP) // (width + _GAP))
    rows = list(lookup.rows(across * _LINES))
    tall = math.ceil(len(rows) / math.ceil(len(rows) / _LINES))
    blocks = [rows[start : start + tall] for start in range(0, len(rows), tall)]
    whole = len(blocks) * (width + _GAP) - _GAP
    zoom = min(_LARGEST, (svg.RIGHT - svg.LEFT) / whole, (_BOTTOM - _TOP) / ((tall + 1) * _CELL))
    caption = chapter.caption(size)
    if _pass_sign() == _DASH and any(None in row.says for row in rows):
        caption += f" · {_DASH} " + trc("guess", "pass")
    picture = Picture(caption)
    for index, block in enumerate(blocks):
        _draw(picture, lookup, block, svg.WIDTH / 2 + (index * (width + _GAP) - whole / 2) * zoom, zoom)
    title = tr("The bots' table")
    columns = "" if lookup.shared else tr("Each numbered column is what that seat says.")
    words = [" ".join(filter(None, [lookup.how_to_read(), columns])), lookup.rest(len(rows)) or ""]
    return make_slide(
        chapter.key("table", size), title, words, picture, f"{title}. {words[0]}", _lines(lookup, rows)
    )


def _pass_sign() -> str:
    """A longer word would be too small to read in a cell, so it stands once, in the caption."""
    word = trc("guess", "pass")
    return word if width_of(word, 1) <= _MOST_EMS else _DASH


def _draw(picture: Picture, lookup: Lookup, rows: Sequence[Row], left: float, zoom: float) -> None:
    cell, seen, tile, letters = _CELL * zoom, len(rows[0].sees), 36 * zoom, 28 * zoom
    arrow, head = left + seen * cell + _ARROW * zoom / 2, _TOP + cell / 2
    sees = [left + (at + 0.5) * cell for at in range(seen)]
    says = [arrow + _ARROW * zoom / 2 + (at + 0.5) * cell for at in range(len(lookup.seats))]
    right = says[-1] + cell / 2
    if lookup.by_counts:
        for color, x in enumerate(sees):
            hat(picture, x, head, tile, color)
    else:
        picture.heading(left + seen * cell / 2, head, lookup.headings()[0][0], letters, svg.INK, seen * cell)
    if not lookup.shared:
        for seat, x in zip(lookup.seats, says, strict=True):
            picture.heading(x, head, number(seat), letters, svg.BOTS)
    picture.line(left, _TOP + cell, right, _TOP + cell, svg.INK, 3)
    for line, row in enumerate(rows, 1):
        y = head + line * cell
        picture.line(left, y + cell / 2, right, y + cell / 2, svg.FAINT, 2)
        for value, x in zip(row.sees, sees, strict=True):
            if lookup.by_counts:
                picture.text(x, y, number(value), letters, anchor="middle")
            else:
                hat(picture, x, y, tile, value)
        picture.text(arrow, y, "←" if picture.mirrored else "→", letters, svg.MUTED, "middle")
        for guess, x in zip(row.says, says, strict=True):
            if guess is None:
                picture.text(x, y, _pass_sign(), letters, svg.MUTED, "middle", space=tile)
            else:
                hat(picture, x, y, tile, guess)


def _lines(lookup: Lookup, rows: Sequence[Row]) -> list[str]:
    """In symbols, with as many blocks side by side as fit."""
    colors = [PALETTE[color].symbol for color in range(lookup.game.colors)]
    head = [*(colors if lookup.by_counts else [""] * len(rows[0].sees)), " "]
    head += [""] if lookup.shared else map(number, lookup.seats)
    body = [
        [
            *(number(value) if lookup.by_counts else colors[value] for value in row.sees),
            "→",
            *("-" if guess is None else colors[guess] for guess in row.says),
        ]
        for row in rows
    ]
    heading, *lines = table([head, *body], [-1] * len(head))
    across = max(1, (COLUMNS + 4) // (cell_len(heading) + 4))
    blocks = [[heading, *lines[start : start + ROWS]] for start in range(0, len(lines), ROWS)][:across]
    key = [f"{symbol} {color_label(color)}" for color, symbol in enumerate(colors)]
    key += ["- " + trc("guess", "pass")] * lookup.game.rule.can_pass
    side_by_side = [
        "    ".join(block[at] for block in blocks if at < len(block)) for at in range(len(blocks[0]))
    ]
    return ["  ".join(key), *side_by_side, *["…"] * (len(lines) > across * ROWS)]
