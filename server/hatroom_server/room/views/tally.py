"""The class's answers to a question in bars and sentences, for the screens and for the debrief."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from hatroom_protocol import LessonQuestion
from hatroom_protocol.questions import Bar, Happened, Tally
from hatroom_server.room.answer_counts import Counts, count_answers, scale_of
from hatroom_server.room.questions import Asked
from hatroom_words import language, number, percent, phrase, tr, trn

Words = Callable[[str], str]
"""Shows a lesson's text: translated if the lesson is built in, and otherwise as written."""

_HAPPENED = {
    "teams-won": phrase("Rounds that the teams won: {count} of {total} ({share})."),
    "bots-won": phrase("Rounds that the bots won: {count} of {total} ({share})."),
    "in-sync": phrase("Rounds that the teams were in sync: {count} of {total} ({share})."),
    "guesses-right": phrase("Guesses that were right: {count} of {total} ({share})."),
}


def tally(asked: Asked, words: Words) -> Tally:
    """Of the last poll, which must be closed, and beside it the first if it is the second."""
    moment, kept = (len(asked.polls), asked.told, asked.happened.total), asked.tallies.get(language())
    if kept is None or kept[0] != moment:
        kept = asked.tallies[language()] = moment, _tally(asked, words)
    return kept[1]


def _tally(asked: Asked, words: Words) -> Tally:
    question, scale = asked.question, scale_of(asked.question)
    twice, tell = len(asked.polls) > 1, asked.told
    first = asked.polls[0].answers
    now = count_answers(question, asked.polls[-1].answers, first if twice else {})
    before = count_answers(question, first, {}) if twice else None
    happened = _happened(asked)
    right = scale.bar_of(question.answer) if tell and question.answer is not None else None
    share = 100 * happened.count / happened.total if happened and question.unit == "%" else None
    marked = scale.bar_of(share) if share is not None and question.low <= share <= question.high else None
    bars = (
        Bar(
            label=answer_words(question, scale.value_of(bar), words),
            count=count,
            before=before.bars[bar] if before else None,
            right=bar == right,
            happened=bar == marked,
        )
        for bar, count in enumerate(now.bars)
    )
    return Tally(
        bars=tuple(bars),
        answered=now.answered,
        answered_before=before.answered if before else None,
        happened=happened,
        notes=tuple(_notes(question, now, before, words, tell=tell)),
        explain=words(question.explain) if tell and question.explain else None,
    )


def answer_words(question: LessonQuestion, value: float, words: Words) -> str:
    if question.choices:
        return words(question.choices[int(value)])
    if question.unit == "%":
        return percent(Fraction(repr(value)) / 100, 3)
    if question.unit:
        # Translators: a number with its unit, such as 3 rounds.
        return tr("{number} {unit}", number=number(value), unit=words(question.unit))
    return number(value)


def right_answer(question: LessonQuestion, answer: float, words: Words) -> str:
    right = answer_words(question, answer, words)
    if question.within:
        return tr(
            "Right answer: {answer}, give or take {margin}.", answer=right, margin=number(question.within)
        )
    return tr("Right answer: {answer}", answer=right)


def _happened(asked: Asked) -> Happened | None:
    measure, count, total = asked.question.compare, asked.happened.count, asked.happened.total
    if measure is None or not total:
        return None
    words = tr(_HAPPENED[measure], count=count, total=total, share=percent(count / total))
    return Happened(measure=measure, count=count, total=total, words=words)


def _notes(
    question: LessonQuestion, now: Counts, before: Counts | None, words: Words, *, tell: bool
) -> Iterator[str]:
    def shown(value: float) -> str:
        return answer_words(question, value, words)

    if before:
        yield tr(
            "Answers: {before} at first, {after} at the end.", before=before.answered, after=now.answered
        )
    else:
        yield trn("{n} student answered.", "{n} students answered.", now.answered)
    if now.middle is not None and before and before.middle is not None:
        yield tr(
            "Middle answer: {before} at first, {after} at the end.",
            before=shown(before.middle),
            after=shown(now.middle),
        )
    elif now.middle is not None:
        yield tr("Middle answer: {answer}.", answer=shown(now.middle))
    marked = tell and question.answer is not None
    if tell and question.answer is not None:
        yield right_answer(question, question.answer, words)
    # Those who answered only once would make a change of audience look like a change of mind.
    if now.both and marked:
        yield trn(
            "{n} student answered both times: {before} right at first, {after} right at the end.",
            "{n} students answered both times: {before} right at first, {after} right at the end.",
            now.both,
            before=now.right_before,
            after=now.right_after,
        )
    elif now.both:
        yield trn(
            "{n} student answered both times: {changed} with a new answer.",
            "{n} students answered both times: {changed} with a new answer.",
            now.both,
            changed=now.changed,
        )
    elif now.answered and marked:
        yield tr("Answers that were right: {count} of {total}.", count=now.right, total=now.answered)
