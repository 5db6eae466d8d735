"""Every deal of a small game, with those that the bots win lit."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter
from hatroom_server.debrief.svg import Picture, hat
from hatroom_server.debrief.text import COLUMNS, ROWS, exactly, folded, make_slide
from hatroom_strategies import PALETTE, Game, color_name
from hatroom_words import first_few, isolated, listing, percent, tr, trc, trn

_MOST_HATS = 1024
_MOST_NOTED = 32
_TOP, _BOTTOM = 76, 740


class _Deal(NamedTuple):
    hats: tuple[int, ...]
    won: bool
    note: str


def fits(game: Game) -> bool:
    return game.deals * game.players <= _MOST_HATS


def slide(chapter: Chapter, size: int) -> Slide:
    bots = chapter.bots[size]
    game, deals = bots.game, []
    for hats in product(range(game.colors), repeat=size):
        guesses = bots.strategy.guesses(hats)
        deals.append(_Deal(hats, game.rule.won(hats, guesses), _note(game, hats, guesses)))
    lit = [deal for deal in deals if deal.won]
    picture = Picture(chapter.caption(size))
    _draw(picture, deals)
    ways = trn(
        "There is {n} way to deal the hats, and the bots win the {lit} that are lit.",
        "There are {n} ways to deal the hats, and the bots win the {lit} that are lit.",
        len(deals),
        lit=len(lit),
    )
    odds = exactly(bots.odds.win)
    if game.fair:
        share = tr("All are equally likely, so they win {odds}.", odds=odds)
    else:
        share = tr("Some are likelier than others; the lit ones come {odds} of the time.", odds=odds)
    named = first_few(["-".join(tr(color_name(color)) for color in deal.hats) for deal in lit], 17)
    alt = trn("A grid of all {n} deal.", "A grid of all {n} deals.", len(deals))
    return make_slide(
        chapter.key("grid", size),
        tr("Every deal there could be"),
        [f"{ways} {share}", game.rule.limit(game, bots.odds.proved_optimal)],
        picture,
        f"{alt} " + tr("The bots win {count}: {deals}.", count=len(lit), deals=named),
        [chapter.caption(size), *_lines(game, deals)],
    )


def _note(game: Game, hats: Sequence[int], guesses: Sequence[int | None]) -> str:
    marks = [guess == hat for hat, guess in zip(hats, guesses, strict=True) if guess is not None]
    right, wrong = marks.count(True), marks.count(False)
    if len(hats) in (right, wrong):
        told = trc("guesses", "all right") if right else trc("guesses", "all wrong")
    else:
        counts = [trn("{n} right", "{n} right", right)] if right else []
        counts += [trn("{n} wrong", "{n} wrong", wrong)] if wrong else []
        told = listing(counts, "commas") or trc("guesses", "all pass")
    if game.fair:
        return told
    chance = percent(Fraction(game.weight(hats), game.total_weight))
    return f"{isolated(chance)} · {told}" if game.deals <= 9 else chance


def _draw(picture: Picture, deals: Sequence[_Deal]) -> None:
    seats, noted = len(deals[0].hats), len(deals) <= _MOST_NOTED
    width, height = svg.RIGHT - svg.LEFT, _BOTTOM - _TOP

    def hat_size(across: int) -> float:
        down = height / math.ceil(len(deals) / across)
        return min(150, width / across / (seats + 0.7), down * (0.55 if noted else 0.76))

    # A full rectangle shows the pattern best, and is worth somewhat smaller hats.
    across = max(range(1, 33), key=lambda n: hat_size(n) * (1 if len(deals) % n else 1.25))
    size, wide, high = hat_size(across), width / across, height / math.ceil(len(deals) / across)
    gap = min(12, high / 10)
    for index, deal in enumerate(deals):
        left, top = svg.LEFT + index % across * wide, _TOP + index // across * high
        frame = (left + gap / 2, top + gap / 2, wide - gap, high - gap)
        if deal.won:
            picture.box(*frame, svg.GOLD_PALE, rx=gap * 1.5, stroke=svg.GOLD, stroke_width=max(2, gap / 3))
        else:
            picture.box(*frame, svg.DARK, rx=gap * 1.5)
        type_size = max(20, min(36, high / 4.4)) if noted else 0
        y = top + (high - type_size * 1.2) / 2
        for seat, color in enumerate(deal.hats):
            hat(picture, left + wide / 2 + (seat - (seats - 1) / 2) * size, y, size, color)
        if not deal.won:
            picture.box(*frame, svg.DARK, rx=gap * 1.5, opacity="0.3")
        if noted:
            ink = svg.INK if deal.won else svg.FAINT
            x, below = left + wide / 2, y + size / 2 + type_size * 0.6
            picture.text(x, below, deal.note, type_size, ink, "middle", bold=deal.won, space=wide - gap)


def _lines(game: Game, deals: Sequence[_Deal]) -> list[str]:
    key = listing((f"{color.symbol} {tr(color.name)}" for color in PALETTE[: game.colors]), "commas")
    across = COLUMNS // (game.players + 3)
    across = max((n for n in range(across // 2, across + 1) if len(deals) % n == 0), default=across)
    cells = [
        ("[{}]" if deal.won else " {} ").format("".join(PALETTE[color].symbol for color in deal.hats))
        for deal in deals
    ]
    rows = [" ".join(cells[start : start + across]) for start in range(0, len(cells), across)]
    if len(rows) > ROWS:
        left_out = len(cells) - (ROWS - 1) * across
        rows[ROWS - 1 :] = [trn("… and {n} more deal", "… and {n} more deals", left_out)]
    return [*folded(tr("The bots win the deals in [brackets]. {colors}.", colors=key)), *rows]
