"""What the class answered to a lesson's question, beside what happened and beside its second answers."""

from rich.cells import cell_len

from hatroom_protocol.board import Slide
from hatroom_protocol.limits import MAX_CHOICES
from hatroom_protocol.questions import Bar, Tally
from hatroom_server.debrief import svg
from hatroom_server.debrief.lettering import width_of, wrapped
from hatroom_server.debrief.svg import Picture
from hatroom_server.debrief.text import bar, cell, make_slide, table
from hatroom_server.history import History
from hatroom_server.room.questions import Asked
from hatroom_server.room.views.tally import tally
from hatroom_words import listing, number, tr

_TOP, _BOTTOM = 120, 744
_TALLEST_ROW = 140
_BARS_END, _NOTES = 1020, 1130


def slides(history: History) -> list[Slide]:
    """One for each question that anybody answered."""
    return [_slide(it, history) for it in history.questions if any(poll.answers for poll in it.polls)]


def _slide(asked: Asked, history: History) -> Slide:
    counted = tally(asked, history.lesson_words)
    twice = counted.answered_before is not None
    notes = [*counted.notes, *([counted.happened.words] if counted.happened else [])]
    picture = Picture(tr("Stage {number}", number=asked.stage))
    _draw_bars(picture, counted, 470 if asked.question.choices else 200)
    _draw_notes(picture, notes, counted)
    if twice:
        for x, fill, words in ((380, svg.CLASS_PALE, tr("At first")), (700, svg.CLASS, tr("At the end"))):
            picture.box(x, 60, 32, 32, fill, rx=6)
            picture.text(x + 44, 76, words, 32, space=260)
    given = [
        f"{it.label}: {' → '.join(number(count) for count, _ in _series(it, counted))}" for it in counted.bars
    ]
    return make_slide(
        "answers-{}-{}".format(*asked.place),
        tr("What changed in your answers?") if twice else tr("What did you answer?"),
        [history.lesson_words(asked.question.text), counted.explain or ""],
        picture,
        " ".join([listing(given, "commas") + ".", *notes]),
        [*_lines(counted), *notes],
    )


def _series(row: Bar, counted: Tally) -> list[tuple[int, float]]:
    """Each count with its share of that time's answers, since not as many may have answered both times."""
    times = [(row.before or 0, counted.answered_before)] * (counted.answered_before is not None)
    return [(count, count / (total or 1)) for count, total in [*times, (row.count, counted.answered)]]


def _largest_share(counted: Tally) -> float:
    return max(share for row in counted.bars for _, share in _series(row, counted))


def _draw_bars(picture: Picture, counted: Tally, label_width: float) -> None:
    height, start = min(_TALLEST_ROW, (_BOTTOM - _TOP) / len(counted.bars)), svg.LEFT + label_width + 70
    unit = (_BARS_END - start) / _largest_share(counted)
    for at, row in enumerate(counted.bars):
        top, series = _TOP + at * height, _series(row, counted)
        if row.happened:
            picture.box(svg.LEFT - 12, top, _NOTES - svg.LEFT - 18, height, svg.GOLD_PALE, rx=10)
        size = 36 if width_of(row.label, 36, bold=True) <= label_width else 26
        lines = wrapped(row.label, size * 1.08, label_width) if height > 100 else [row.label]
        lines[2:] = [" ".join(lines[2:])] if lines[2:] else []
        for place, line in enumerate(lines):
            y = top + height / 2 + 1.2 * size * (place - (len(lines) - 1) / 2)
            picture.label(svg.LEFT, y, label_width, line, size, svg.INK, "end", bold=row.right)
        if row.right:
            svg.mark(picture, start - 35, top + height / 2, 36, right=True, wanted=True)
        thick = 0.8 * height / len(series)
        for place, (count, share) in enumerate(series):
            y, fill = (
                top + 0.1 * height + place * thick,
                svg.CLASS if place == len(series) - 1 else svg.CLASS_PALE,
            )
            picture.box(start, y + 1, max(share * unit, 3), thick - 2, fill)
            if count:
                picture.text(
                    start + share * unit + 12, y + thick / 2, number(count), min(36, thick + 4), bold=True
                )


def _draw_notes(picture: Picture, notes: list[str], counted: Tally) -> None:
    y, width = _TOP + 10, svg.RIGHT - _NOTES
    for note in notes:
        lines = wrapped(note, 28, width)
        if counted.happened and note == counted.happened.words:
            picture.box(_NOTES - 12, y - 24, width + 24, 36 * len(lines) + 12, svg.GOLD_PALE, rx=10)
        for line in lines:
            picture.label(_NOTES, y, width, line, 28)
            y += 36
        y += 20


def _lines(counted: Tally) -> list[str]:
    """A number's empty bars are left out, so that the slide fits a terminal."""
    twice, most = counted.answered_before is not None, _largest_share(counted)
    rows: list[tuple[str, ...]] = [("", "", tr("At first"), tr("At the end"))] if twice else []
    width = min(30, max(cell_len(row.label) for row in counted.bars))
    for row in counted.bars:
        if row.count or row.before or row.right or len(counted.bars) <= MAX_CHOICES:
            drawn = (
                f"{count:>4} {bar(share / most, 15 if twice else 34)}"
                for count, share in _series(row, counted)
            )
            rows.append((cell(row.label, width), "✓" if row.right else "", *drawn))
    return table(rows, (width, 1, 20, 20)[: 3 + twice])
