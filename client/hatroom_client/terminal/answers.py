"""A lesson's question and the class's answers, for the player and the host: as sentences and as a picture."""

from collections.abc import Iterator
from fractions import Fraction

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.terminal.layout import (
    ACCENT,
    GOOD,
    MUTED,
    WARM,
    Lines,
    beside,
    first_that_fits,
    fit,
    packed,
    stack,
    wrap,
)
from hatroom_protocol.questions import Asking, Bar, Tally
from hatroom_words import labelled, number, percent, tr

_RIGHT, _HAPPENED, _NOW, _BEFORE = "✓◆█▒"
_SHORT_LABEL = 14


def with_unit(value: float, question: Asking) -> str:
    if question.unit == "%":
        return percent(Fraction(repr(value)) / 100, 3)
    return (
        tr("{number} {unit}", number=number(value), unit=question.unit) if question.unit else number(value, 6)
    )


def bounds(question: Asking) -> str:
    low, high = (with_unit(value, question) for value in (question.low, question.high))
    return tr("A number from {low} to {high}", low=low, high=high)


def question_title(question: Asking) -> str:
    if question.open:
        return tr("The same question again") if question.again else tr("Question")
    return tr("Before and after") if question.again else tr("The class's answers")


def spoken(question: Asking) -> list[str]:
    """For line mode."""
    heading = labelled(question_title(question), question.text)
    if (tally := question.tally) is None:
        return [heading, *(numbered_choices(question) or [bounds(question)])]
    # Of eleven ranges of numbers, most are often empty, and would only be read out in vain.
    bars = (it for it in tally.bars if question.choices or it.count or it.before or it.right or it.happened)
    return [heading, *map(_spoken_bar, bars), *(text.plain for text in _findings(tally))]


def numbered_choices(question: Asking) -> list[str]:
    return [f"[{at}] {choice}" for at, choice in enumerate(question.choices, start=1)]


def _spoken_bar(bar: Bar) -> str:
    if bar.before is None:
        return tr("{answer}: chosen by {count}.", answer=bar.label, count=bar.count)
    return tr(
        "{answer}: chosen by {before} before, and by {count} after.",
        answer=bar.label,
        before=bar.before,
        count=bar.count,
    )


def _findings(tally: Tally) -> list[Text]:
    happened = [Text(tally.happened.words, ACCENT)] if tally.happened else []
    return [*happened, *map(Text, tally.notes), *([Text(tally.explain, WARM)] if tally.explain else [])]


def answers_picture(question: Asking, tally: Tally, foot: Lines, width: int, height: int) -> Lines:
    """The roomiest arrangement that fits above `foot`. With the longest texts none does, and it scrolls."""
    width = min(width, 110)
    heading, findings = wrap(question.text, width, "bold"), _findings(tally)

    def told(width: int) -> Lines:
        return [row for text in findings for row in wrap(text, width)]

    def drafts() -> Iterator[Lines]:
        yield stack([heading, _chart(tally, width), told(width), foot], height)
        if max(cell_len(bar.label) for bar in tally.bars) <= _SHORT_LABEL:
            for left in (width * 3 // 5, width * 4 // 9):
                yield stack([heading, beside(_chart(tally, left), told(width - left - 2)), foot], height)
        run_on = wrap(Text(" ").join(findings), width)
        yield stack([heading, _chart(tally, width, cut=True), run_on, foot], height)

    return first_that_fits(drafts(), height)


def _chart(tally: Tally, width: int, *, cut: bool = False) -> Lines:
    """A row for each bar. A long label gets rows of its own, unless it is `cut` short."""
    askings = [([bar.count for bar in tally.bars], tally.answered, _NOW, ACCENT)]
    if tally.answered_before is not None:
        askings.insert(0, ([bar.before or 0 for bar in tally.bars], tally.answered_before, _BEFORE, MUTED))
    # Lengths are shares, since the two askings may have had different numbers of answers.
    longest = max(max(counts) / (total or 1) for counts, total, _, _ in askings) or 1
    digits = max(cell_len(number(max(counts))) for counts, *_ in askings)
    labels = max(cell_len(bar.label) for bar in tally.bars) + 3
    own_rows = labels > width // 2 and not cut
    labels = 3 if own_rows else min(labels, width * 3 // 5)
    each = (width - labels) // len(askings)
    rows = []
    for at, bar in enumerate(tally.bars):
        label = Text.assemble(
            (_RIGHT if bar.right else " ", GOOD), (_HAPPENED if bar.happened else " ", WARM)
        )
        label.append(f" {bar.label}", GOOD if bar.right else "")
        rows += wrap(label, width) if own_rows else []
        row = fit("" if own_rows else label, labels)
        for counts, total, block, style in askings:
            length = round(counts[at] / (total or 1) / longest * (each - digits - 2))
            stick = (block * max(length, counts[at] > 0), style)
            row += fit(Text.assemble(f" {number(counts[at]):>{digits}} ", stick), each)
        rows.append(row)
    key = [
        (_BEFORE, MUTED, tr("Before"), len(askings) > 1),
        (_NOW, ACCENT, tr("After"), len(askings) > 1),
        (_RIGHT, GOOD, tr("Right answer"), any(bar.right for bar in tally.bars)),
        (_HAPPENED, WARM, tr("What happened"), any(bar.happened for bar in tally.bars)),
    ]
    entries = (Text.assemble((sign, style), (f" {word}", MUTED)) for sign, style, word, used in key if used)
    return rows + packed(entries, width)
