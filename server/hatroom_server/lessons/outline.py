"""A lesson at a glance, with each stage's settings as they will be once inherited."""

import json
from collections.abc import Iterator

from hatroom_protocol import Lesson, LessonQuestion, Settings
from hatroom_protocol.settings import SETTINGS
from hatroom_server.lessons.library import built_in_name
from hatroom_server.room.views.tally import Words, answer_words, right_answer
from hatroom_words import listing, number, tr, trn

_IN_GAME = ("rule", "colors", "weights", "team_size", "rounds")
"""What `_game` always says. Any other setting is shown by its label, where it is not at its default."""


def outline(lesson: Lesson) -> list[str]:
    """Plain lines: the title, then each stage with its game, its pace, its hints and its questions."""
    shown = tr if built_in_name(lesson) else str  # a teacher's own words are never translated
    facts = [trn("{n} stage", "{n} stages", len(lesson.stages))]
    if minutes := sum(stage.minutes or 0 for stage in lesson.stages):
        facts.append(tr("about {minutes} minutes before the debrief", minutes=number(minutes)))
    lines = [f"{shown(lesson.title)}: {listing(facts, 'commas')}"]
    settings = Settings()
    for place, stage in enumerate(lesson.stages, 1):
        settings, title = settings.changed(stage.settings), shown(stage.title)
        if stage.minutes:
            title = tr("{title} ({minutes} min)", title=title, minutes=number(stage.minutes))
        changed = [
            setting.shown(value)
            for name, setting in SETTINGS.items()
            if name not in _IN_GAME and (value := getattr(settings, name)) != setting.default
        ]
        details, hints = [_game(settings), listing(changed, "commas")], enumerate(stage.hints, 1)
        details += [tr("Say: {words}", words=shown(stage.say))] if stage.say else []
        details += [tr("Hint {number}: {hint}", number=at, hint=shown(hint)) for at, hint in hints]
        for at, question in enumerate(stage.questions, 1):
            details += [tr("Question {number}: {text}", number=at, text=shown(question.text))]
            details += [f"   {fact}" for fact in _question(question, shown)]
        lines += ["", f"{place}. {title}", *(f"   {detail}" for detail in details if detail)]
    return lines


def _question(question: LessonQuestion, shown: Words) -> Iterator[str]:
    if question.choices:
        yield " | ".join(map(shown, question.choices))
    else:
        yield tr(
            "{low} to {high}", low=number(question.low), high=answer_words(question, question.high, shown)
        )
    if question.answer is not None:
        yield right_answer(question, question.answer, shown)
    if question.explain:
        yield shown(question.explain)
    # As they are typed in the file, like the rule.
    keys = question.model_dump(include={"compare", "when", "again"}, exclude_defaults=True)
    if keys:
        yield listing([f"{key} = {json.dumps(value)}" for key, value in keys.items()], "commas")


def _game(settings: Settings) -> str:
    """The rule goes by the name that is typed in the file."""
    count, ratio = settings.colors, ":".join(map(str, settings.weights or ()))
    colors = trn("{n} colour", "{n} colours", count)
    if ratio:
        colors = trn("{n} colour weighted {ratio}", "{n} colours weighted {ratio}", count, ratio=ratio)
    rounds = trn("{n} round", "{n} rounds", settings.rounds) if settings.rounds else tr("unlimited rounds")
    return listing([settings.rule, colors, tr("teams of {size}", size=settings.team_size), rounds], "commas")
