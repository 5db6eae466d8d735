"""How often the class won, beside the bots on the same deals, chance and the best that can be done."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter, single_stages
from hatroom_server.debrief.lettering import width_of, wrapped
from hatroom_server.debrief.svg import Picture
from hatroom_server.debrief.tallies import CONFIDENCE, Record, random_win, record, team_records
from hatroom_server.debrief.text import ROWS, bar, cell, exactly, make_slide, table
from hatroom_server.history import History
from hatroom_words import isolated, percent, phrase, tr, trc, trn

_NAMED_ROWS = 16
_TOP, _BOTTOM = 116, 706
_START, _END = 420, 1260
_SCORE_X, _BOTS_X = 1415, 1555
_CAPTION = 1040  # its width, which leaves space for the legend

# Each sentence has a second form, for when the best odds are proved.
_RANDOM = (
    phrase("Guessing at random wins {odds}."),
    phrase("Guessing at random wins {odds}, and no plan can beat {best}."),
)
_RANDOM_IN_TEAMS = (
    phrase("In teams of {size}, guessing at random wins {odds}."),
    phrase("In teams of {size}, guessing at random wins {odds}, and no plan can beat {best}."),
)
_ONE_GUESS = (
    phrase("One guess while the rest pass wins {odds}."),
    phrase("One guess while the rest pass wins {odds}, and no plan can beat {best}."),
)


class _Band(NamedTuple):
    row: Record
    top: float
    height: float


def of_teams(chapter: Chapter) -> Slide:
    teams, total = team_records(chapter), record(tr("All teams"), chapter.plays)
    best, picture = _best_label(chapter.history, [total]), Picture(chapter.caption(), _CAPTION)
    count = trn("{n} team, one a line", "{n} teams, one a line", len(teams))
    _draw(picture, total if len(teams) > 1 else None, teams, count, best)
    you = trn(
        "You won {wins} of {n} deal ({rate}).",
        "You won {wins} of {n} deals ({rate}).",
        total.rounds,
        wins=total.wins,
        rate=percent(total.rate, 0),
    )
    rate = percent(total.bot_rate, 0)
    bots = tr("With the very same hats the bots won {wins} ({rate}).", wins=total.bot_wins, rate=rate)
    luck = tr("Wins are partly luck: a team's true rate is probably somewhere in its interval.")
    rows, odds = [total, *teams] if len(teams) > 1 else teams, _odds_to_compare(chapter)
    rest = trn(
        "… and {n} more team, which the report lists",
        "… and {n} more teams, which the report lists",
        len(rows) - ROWS + 1,
    )
    return make_slide(
        chapter.key("wins"),
        tr("You against the bots"),
        [f"{you} {bots}", f"{odds} {luck}"],
        picture,
        " ".join([tr("Win rates."), _in_words(rows), odds]),
        [chapter.caption(), *_lines(rows, rest, best)],
    )


def of_stages(history: History) -> Slide:
    shown = history.shown_title
    rows = [
        record(f"{stage.number}. {shown(stage)}" if stage.title else chapter.name, chapter.plays)
        for chapter, stage in zip(single_stages(history), history.stages, strict=True)
    ]
    rounds = trn("{n} round", "{n} rounds", sum(len(stage.rounds) for stage in history.stages))
    caption = " · ".join([trn("{n} stage", "{n} stages", len(rows)), rounds, tr("all teams together")])
    best, picture = _best_label(history, rows), Picture(caption, _CAPTION)
    _draw(picture, None, rows, trn("{n} stage, one a line", "{n} stages, one a line", len(rows)), best)
    deals, wins = sum(row.rounds for row in rows), sum(row.wins for row in rows)
    you = trn("You won {wins} of {n} deal in all.", "You won {wins} of {n} deals in all.", deals, wins=wins)
    bots = tr("With the very same hats the bots won {wins}.", wins=sum(row.bot_wins for row in rows))
    luck = tr(
        "Chance is a team that guesses at random. Where did you leave it behind? "
        "Over a few rounds luck can carry anyone, the bots too, above or below their true odds."
    )
    rest = trn(
        "… and {n} more stage, which the report lists",
        "… and {n} more stages, which the report lists",
        len(rows) - ROWS + 1,
    )
    alt = tr("Win rates by stage.") + f" {_in_words(rows)}"
    lines = [caption, *_lines(rows, rest, best)]
    return make_slide("stages", tr("Stage by stage"), [f"{you} {bots}", luck], picture, alt, lines)


def _best_label(history: History, rows: Sequence[Record]) -> str | None:
    if not history.explain_bots:
        return None
    return tr("Optimum") if all(row.proved for row in rows) else tr("Best found")


def _odds_to_compare(chapter: Chapter) -> str:
    size, rule, explain = chapter.sizes[0], chapter.game.rule, chapter.history.explain_bots
    odds = chapter.bots[size].odds
    best, bound = exactly(odds.win), exactly(odds.upper_bound)
    plans = [(_RANDOM_IN_TEAMS if len(chapter.sizes) > 1 else _RANDOM, random_win(chapter.game))]
    if rule.can_pass and rule.wins(1, 0, size - 1) and not rule.wins(0, 1, size - 1):
        plans.append((_ONE_GUESS, max(chapter.game.chances)))
    told = [tr(alone, size=size, odds=exactly(win)) for (alone, _), win in plans]
    if explain and odds.proved_optimal:
        (_, with_best), win = plans[-1]
        told[-1] = tr(with_best, size=size, odds=exactly(win), best=best)
    elif explain and bound == best:  # once they are rounded
        told.append(tr("The best plan found wins {odds}, and none can do noticeably better.", odds=best))
    elif explain:
        told.append(tr("The best plan found wins {odds}, and none can beat {bound}.", odds=best, bound=bound))
    return " ".join(told)


def _in_words(rows: Sequence[Record]) -> str:
    one = phrase("{name}: {wins} of {deals} (interval {range}), bots {bots}.")
    told = [
        tr(one, name=row.name, wins=row.wins, deals=row.rounds, range=_interval(row), bots=row.bot_wins)
        for row in rows[: _NAMED_ROWS + 1]
    ]
    more = len(rows) - len(told)
    return " ".join([*told, trn("And {n} more.", "And {n} more.", more)] if more else told)


def _interval(row: Record) -> str:
    low, high = row.interval
    return f"{round(100 * low)}–{percent(round(high, 2), 0)}"  # rounded first, or it could end in ">99%"


def _lines(rows: Sequence[Record], rest: str, best: str | None) -> list[str]:
    """`rest` is the last line if not all the rows fit."""
    # Translators: short for "interval", over a column of eight letters.
    interval = tr("{level} int.", level=percent(CONFIDENCE))
    cells = [["", trc("the whole class", "You"), "", interval, tr("Bots"), trc("luck", "Chance"), best or ""]]
    for row in rows if len(rows) <= ROWS else rows[: ROWS - 1]:
        own = [cell(row.name, 19), percent(row.rate, 0), bar(row.rate, 12), _interval(row)]
        cells.append([*own, percent(row.bot_rate, 0), percent(row.chance), percent(row.best) if best else ""])
    return table(cells, (19, -4, 12, -8, -5, -7, -10)) + [rest] * (len(rows) > ROWS)


def _draw(
    picture: Picture, total: Record | None, rows: Sequence[Record], count: str, best: str | None
) -> None:
    """Win rates on one scale, with `total` above the `rows`. `count` stands in for too many rows' names.

    `best` labels the bots' exact odds, and `None` hides them.
    """
    head = 0 if total is None else min(145, max(56, (_BOTTOM - _TOP) / (len(rows) + 1)))
    pitch = min(145, (_BOTTOM - _TOP - head) / len(rows))
    first = (_TOP + _BOTTOM - head - pitch * len(rows)) / 2
    bottom = first + head + pitch * len(rows)
    bands = [_Band(row, first + head + index * pitch, pitch) for index, row in enumerate(rows)]
    named = len(rows) <= _NAMED_ROWS
    if total:
        picture.box(svg.LEFT - 16, first, svg.RIGHT - svg.LEFT + 32, head, svg.WASH, rx=12)
        bands.insert(0, _Band(total, first, head))
    for quarter in range(5):
        picture.line(_x(quarter / 4), first, _x(quarter / 4), bottom, svg.FAINT, 2)
        picture.text(_x(quarter / 4), bottom + 28, percent(quarter / 4, 0), 28, svg.MUTED, "middle")
    for row, top, height in bands:
        low, high = row.interval
        thick = min(36, 0.32 * height) if named or row is total else height - 3 * (height > 9)
        y = top + (height - thick) / 2
        picture.box(_x(low), y, _x(high) - _x(low), thick, svg.CLASS_PALE, rx=thick / 2 * (height > 9))
    _odds_lines(picture, bands, lambda row: row.chance, svg.MUTED, "9 7")
    if best:
        _odds_lines(picture, bands, lambda row: row.best, svg.GOLD, "")
    for row, top, height in bands:
        y, radius = top + height / 2, min(17, max(5.5, height * 0.27))
        _diamond(picture, _x(row.bot_rate), y, radius * 1.7)
        picture.add("circle", cx=_x(row.rate), cy=y, r=radius, fill=svg.CLASS)
        if named or row is total:
            _figures(picture, row, y, min(38, height * 0.78), bold=row is total)
    if not named:
        for index, line in enumerate(wrapped(count, 38, 235)):
            picture.text(svg.LEFT, (first + bottom) / 2 + 46 * index, line, 38, space=_START - svg.LEFT - 32)
    _headings(picture, [row for row, _, _ in bands], best, first - 22)
    _legend(picture)


def _x(share: float | Fraction) -> float:
    return _START + float(share) * (_END - _START)


def _odds_lines(
    picture: Picture, bands: Sequence[_Band], odds: Callable[[Record], Fraction], stroke: str, dash: str
) -> None:
    """Rows with the same odds share one line, so that its dashes run on."""
    for x, alike in groupby(bands, lambda band: _x(odds(band.row))):
        run = list(alike)
        picture.line(x, run[0].top, x, run[-1].top + run[-1].height, stroke, 5, dash)


def _diamond(picture: Picture, x: float, y: float, reach: float) -> None:
    # It is wider than a team's dot, so both show when they won equally often.
    side = f"{reach:.1f}"
    path = f"M{x:.1f} {y - reach:.1f}l{side} {side}-{side} {side}-{side}-{side}z"
    picture.add("path", d=path, fill=svg.BOTS_PALE, stroke=svg.BOTS, stroke_width=max(1.5, reach / 6))


def _figures(picture: Picture, row: Record, y: float, size: float, *, bold: bool) -> None:
    space = _START - svg.LEFT - 32
    name_size = min(size, max(28, (space - 1) / width_of(row.name, 1, bold=bold)))
    picture.label(svg.LEFT, y, space, row.name, name_size, bold=bold)
    picture.text(_SCORE_X, y, percent(row.rate, 0), size, svg.CLASS, "end", bold=True)
    picture.text(_BOTS_X, y, percent(row.bot_rate, 0), size, svg.BOTS, "end", bold=True)


def _headings(picture: Picture, rows: Sequence[Record], best: str | None, y: float) -> None:
    """Labels the lines of the odds. A label moves left if it would overlap the one on its right."""
    limit = _SCORE_X - 90.0
    lines = [
        (best, svg.GOLD, [row.best for row in rows]),
        (trc("luck", "Chance"), svg.MUTED, [row.chance for row in rows]),
    ]
    for name, fill, odds in lines:
        if name:
            words = f"{name} {isolated(percent(odds[0]))}" if len(set(odds)) == 1 else name
            width = width_of(words, 30, bold=True)
            centre = min(_x(odds[0]), limit - width / 2)
            picture.heading(centre, y, words, 30, fill)
            limit = centre - width / 2 - 16
    picture.text(_SCORE_X, y, trc("the whole class", "You"), 30, svg.CLASS, "end", bold=True, space=84)
    picture.text(_BOTS_X, y, tr("Bots"), 30, svg.BOTS, "end", bold=True, space=124)


def _legend(picture: Picture) -> None:
    y, x = 38, svg.RIGHT - 470
    picture.box(x, y - 7, 64, 14, svg.CLASS_PALE, rx=7)
    picture.add("circle", cx=x + 32, cy=y, r=12, fill=svg.CLASS)
    you = tr("you, with {level} interval", level=percent(CONFIDENCE))
    picture.text(x + 74, y, you, 28, svg.CLASS, space=290)
    _diamond(picture, svg.RIGHT - 86, y, 16)
    picture.text(svg.RIGHT - 60, y, tr("bots"), 28, svg.BOTS, space=90)
