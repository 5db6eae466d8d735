"""Answers for a set-up form. Anyone may ask, so a lesson is listed without its words and hints."""

from collections.abc import Callable
from dataclasses import asdict
from typing import TYPE_CHECKING

from hatroom_protocol import Lesson, Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol.messages import (
    Catalogue,
    LessonOffer,
    RosterColumn,
    RosterRead,
    RosterRow,
    SettingField,
    StrategyChoice,
)
from hatroom_protocol.settings import SETTINGS, Setting
from hatroom_server.errors import RosterError
from hatroom_server.lessons.library import known_lessons, translated
from hatroom_strategies import RULES
from hatroom_words import listing, tr

if TYPE_CHECKING:
    from hatroom_server.roster.reading import ClassList


def catalogue() -> Catalogue:
    offers = {name: offer(translated(lesson)) for name, lesson in known_lessons().items()}
    rules = {name: rule.goal for name, rule in RULES.items()}
    return Catalogue(rules=rules, lessons=offers, settings=tuple(map(_field, SETTINGS.values())))


def offer(lesson: Lesson) -> LessonOffer:
    minutes = sum(stage.minutes or 0 for stage in lesson.stages)
    return LessonOffer(title=lesson.title, stages=len(lesson.stages), minutes=minutes)


def _field(setting: Setting) -> SettingField:
    choices = setting.choices() if setting.choices else {}
    return SettingField(
        **{name: getattr(setting, name) for name in ("name", "kind", "default", "changes", "low", "high")},
        label=tr(setting.label),
        help=tr(setting.help),
        blank=setting.blank and tr(setting.blank),
        choices=tuple(StrategyChoice(name=name, title=it[0], words=it[1]) for name, it in choices.items()),
    )


def roster_in(command: cmd.ReadRoster) -> RosterRead:
    from hatroom_server.roster.pasted import read_pasted_list

    return _roster_read(
        lambda: read_pasted_list(command.text, command.teams, name_column=command.name_column)
    )


def roster_in_file(content: bytes, name: str, name_column: int | None) -> RosterRead:
    from hatroom_server.roster.reading import read_uploaded_list

    return _roster_read(lambda: read_uploaded_list(content, name, name_column=name_column))


def _roster_read(reading: Callable[[], "ClassList"]) -> RosterRead:
    try:
        read = reading()
    except RosterError as error:
        return RosterRead(roster=(), fault=str(error))
    return RosterRead(
        roster=tuple(RosterRow(name=it.name, team=it.team) for it in read.entries),
        fault=None,
        notes=read.notes,
        doubt=read.doubt,
        columns=tuple(RosterColumn(**asdict(column)) for column in read.columns),
    )


def lesson_in(command: cmd.Create | cmd.LoadLesson) -> Lesson | None:
    if command.built_in is None:
        return command.lesson
    return built_in_lesson(command.built_in if command.lesson is None else "")


def built_in_lesson(name: str) -> Lesson:
    if name not in known_lessons():
        names = listing(known_lessons(), "commas")
        raise Refusal("bad-lesson", tr("Give either a lesson or, as built_in, one of: {names}.", names=names))
    return known_lessons()[name]
