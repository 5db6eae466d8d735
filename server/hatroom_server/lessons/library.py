"""Finds a lesson by its built-in name or its path, and copies one for a teacher to change."""

import json
import os
from functools import cache
from pathlib import Path
from typing import get_args

from hatroom_protocol import Lesson, LessonQuestion
from hatroom_protocol.lesson import Measure
from hatroom_protocol.settings import SETTINGS, Setting
from hatroom_server.lessons.parsing import parse_lesson
from hatroom_server.roster.decoding import Unreadable, check_size, decode, read_bytes
from hatroom_words import listing, phrase, tr, without_marks

_MAX_BYTES = 256 * 1024
_STAGE_HELP = {
    "title": phrase("The stage's name."),
    "say": phrase("Shown to the class."),
    "hints": phrase("You release them one by one."),
    "minutes": phrase("A guide for you; nothing is timed by it."),
}
_QUESTION_HELP = {
    "text": phrase("The question."),
    "choices": phrase("A list of answers to pick from. Without it the answer is a number."),
    "low": phrase("The least number."),
    "high": phrase("The greatest number."),
    "unit": phrase("Shown beside a number."),
    "answer": phrase("The right choice, written out, or the right number."),
    "within": phrase("A number this near is right too."),
    "explain": phrase("Shown with the right answer."),
    "compare": phrase("Shown beside the answers after the stage."),
    "when": phrase("Whether it is asked before the stage's rounds or after them."),
    "again": phrase("It is asked once more when the game is over."),
}
_QUESTION_VALUES = {
    "compare": [f'"{measure}"' for measure in get_args(Measure)],
    "when": ['"before"', '"after"'],
    "again": ["true", "false"],
}


class LessonError(ValueError):
    """A lesson cannot be used. The message is one line that names the place and the cure."""


def load_lesson(name_or_path: str | os.PathLike[str]) -> Lesson:
    """A built-in lesson such as `intro`, or the one in a TOML file."""
    return _read(name_or_path)[0]


def read_uploaded_lesson(content: bytes, file_name: str) -> Lesson:
    """`load_lesson` for a file's bytes. The name is used only in messages."""
    try:
        check_size(content, _MAX_BYTES)
        return parse_lesson(decode(content, tr("Save the file as UTF-8."))[0])
    except Unreadable as fault:
        raise LessonError(fault.in_file(file_name)) from None


def translated(lesson: Lesson) -> Lesson:
    """A built-in lesson in the reader's language."""
    stages = (
        stage.model_copy(
            update={
                "title": tr(stage.title),
                "say": stage.say and tr(stage.say),
                "hints": tuple(map(tr, stage.hints)),
                "questions": tuple(map(_translated_question, stage.questions)),
            }
        )
        for stage in lesson.stages
    )
    return lesson.model_copy(update={"title": tr(lesson.title), "stages": tuple(stages)})


def _translated_question(question: LessonQuestion) -> LessonQuestion:
    texts = {
        "text": tr(question.text),
        "choices": tuple(map(tr, question.choices)),
        "unit": tr(question.unit) if question.unit and question.unit != "%" else question.unit,
        "explain": question.explain and tr(question.explain),
    }
    return question.model_copy(update=texts)


def lesson_texts(lesson: Lesson) -> list[str]:
    """All in it that a built-in lesson has translated. The sign `%` stays, since it has a meaning."""
    texts: list[str | None] = [lesson.title]
    for stage in lesson.stages:
        texts += [stage.title, stage.say, *stage.hints]
        for question in stage.questions:
            texts += [question.text, *question.choices, question.unit, question.explain]
    return [text for text in dict.fromkeys(texts) if text and text != "%"]


def built_in_lessons() -> dict[str, Lesson]:
    """The lessons that come with Hatroom, by name."""
    return {name: load_lesson(name) for name in _built_in_files()}


known_lessons = cache(built_in_lessons)


def built_in_name(lesson: Lesson | None) -> str | None:
    """The name of the built-in lesson that this one equals, if any."""
    if lesson is None:  # so that a room with no lesson opens without reading them all
        return None
    return next((name for name, known in known_lessons().items() if known == lesson), None)


def copy_lesson(name_or_path: str | os.PathLike[str], target: Path) -> None:
    """Write a lesson's source to a file that does not exist yet. A built-in one gets a guide to the keys."""
    lesson, source = _read(name_or_path)
    if os.fspath(name_or_path).strip().lower() in _built_in_files():
        source = key_guide() + _translated(source, lesson)
    try:
        with target.open("x", encoding="utf-8") as file:
            file.write(source)
    except FileExistsError:
        what = tr("{file} exists already. Choose another name for the copy.", file=target)
        raise LessonError(what) from None
    except OSError as error:
        what = tr("Cannot write {file} ({why}). Choose another place.", file=target, why=error.strerror)
        raise LessonError(what) from None


def key_guide() -> str:
    """A comment that tells a teacher every key of a lesson file."""
    keys = {key: tr(help) for key, help in _STAGE_HELP.items()}
    keys |= {name: f"{tr(setting.help)} ({_values(setting)})" for name, setting in SETTINGS.items()}
    asking = {key: tr(help) for key, help in _QUESTION_HELP.items()}
    asking |= {key: f"{asking[key]} ({listing(values, 'or')})" for key, values in _QUESTION_VALUES.items()}
    width = max(map(len, keys)) + 3
    lines = [
        tr(
            "Check your changes with `hatroom lesson FILE`, and teach them with `hatroom host --lesson FILE`."
        ),
        tr("A setting holds until a later stage changes it, and teams stay until their size changes."),
        "",
        *(f"  {key:{width}}{help}" for key, help in keys.items()),
        "",
        tr("Begin each question with a line that reads [[stage.question]]."),
        "",
        *(f"  {key:{width}}{help}" for key, help in asking.items()),
    ]
    return "".join(f"# {without_marks(line)}".rstrip() + "\n" for line in lines) + "\n"


def _values(setting: Setting) -> str:
    """What may follow the key, with words and numbers as TOML spells them."""
    if setting.choices:
        values = [f'"{choice}"' for choice in setting.choices()]
    elif setting.kind == "switch":
        values = ["true", "false"]
    elif setting.kind == "text":
        values = [tr("text in quotes")]
    elif setting.low is None or setting.high is None:
        values = [tr("a number")]
    else:
        values = [tr("{low} to {high}", low=str(setting.low), high=str(setting.high))]
    return listing([*values, f'"{setting.off}"'] if setting.off else values, "or")


def _translated(source: str, lesson: Lesson) -> str:
    """Only the lesson's texts are replaced, since a setting's value may happen to be in the catalogue too."""
    for text in lesson_texts(lesson):
        english, shown = (json.dumps(it, ensure_ascii=False) for it in (text, tr(text)))  # valid TOML too
        source = source.replace(english, shown)
    return source


def _built_in_files() -> dict[str, Path]:
    """The intro comes first, since screens offer the first to a newcomer."""
    files = sorted(Path(__file__).parent.glob("*.toml"), key=lambda file: (file.stem != "intro", file.stem))
    return {file.stem: file for file in files}


def _read(name_or_path: str | os.PathLike[str]) -> tuple[Lesson, str]:
    given = os.fspath(name_or_path)
    built_in = _built_in_files()
    path = built_in.get(given.strip().lower(), Path(given))
    try:
        if path.stem == given and not os.path.lexists(path):
            what = phrase("there is no such lesson. Give a TOML file, or one of: {names}.")
            raise Unreadable(tr(what, names=listing(built_in, "commas")))
        source = decode(read_bytes(path, _MAX_BYTES), tr("Save the file as UTF-8."))[0]
        return parse_lesson(source), source
    except Unreadable as fault:
        raise LessonError(fault.in_file(given)) from None
