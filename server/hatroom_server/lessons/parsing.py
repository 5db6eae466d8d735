"""From the text of a lesson file to a `Lesson`, or to the line and the key that are wrong."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from hatroom_protocol import Lesson, LessonQuestion, LessonStage, Settings, SettingsChange
from hatroom_protocol.limits import MAX_LESSON_STAGES, MAX_QUESTIONS
from hatroom_protocol.refusal import fault_alone, first_fault
from hatroom_protocol.settings import SETTINGS, Setting
from hatroom_protocol.text import name_key
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_words import listing, phrase, tr, trn

_Model = TypeVar("_Model", bound=BaseModel)

_STAGE_KEYS = tuple(key for key in LessonStage.model_fields if key not in ("settings", "questions"))
_QUESTION_KEYS = tuple(LessonQuestion.model_fields)
# A key may be spelled as its flag is. A switch's flag may mean the opposite, so those are left out.
_SPELLINGS = {"stages": "stage", "questions": "question"} | {
    flag.lstrip("-").replace("-", "_"): setting.name
    for setting in SETTINGS.values()
    if setting.kind != "switch"
    for flag in setting.flags
}
_NUMBER_OR_OFF = {
    "int_type": phrase('should be a whole number, or "{off}".'),
    "float_type": phrase('should be a number, or "{off}".'),
}
_STAGE_HEADER = re.compile(r"\s*\[\[\s*[\"']?stages?[\"']?\s*\]\]", re.IGNORECASE)
_QUESTION_HEADER = re.compile(r"\s*\[\[?[\s\"']*stages?[\s\"']*\.[\s\"']*questions?[\s\"']*\]", re.IGNORECASE)
_STRAY_QUESTION = re.compile(r"\s*\[\[\s*questions?\s*\]\]\s*$", re.IGNORECASE)
_ASSIGNMENT = re.compile(r"\s*[\"']?([\w-]+)[\"']?\s*=")


@dataclass(frozen=True)
class _Section:
    """The top of the file, a stage or a question, with its numbered lines: tomllib keeps no positions."""

    stage: int | None
    lines: list[tuple[int, str]]
    question: int | None = None

    def fault(self, what: str, key: object = None) -> Unreadable:
        assigned = ((number, _ASSIGNMENT.match(text)) for number, text in self.lines)
        line = next((number for number, match in assigned if match and _key(match[1]) == key), None)
        if self.stage is None:
            return Unreadable(what, line)
        if self.question:
            what = tr("question {number}: {problem}", number=self.question, problem=what)
        what = tr("stage {number}: {problem}", number=self.stage, problem=what)
        return Unreadable(what, line or (self.lines[0][0] if self.lines else None))


def parse_lesson(source: str) -> Lesson:
    """Check every stage. Settings above the first stage count as that stage's own."""
    source = source.replace("\xa0", " ")  # no-break spaces come with text that is copied from a web page
    lines = _split(list(enumerate(source.split("\n"), 1)), _STAGE_HEADER)
    top = _Section(None, lines[0])
    for number, line in enumerate(source.split("\n"), 1):
        if _STRAY_QUESTION.match(line):
            raise Unreadable(tr("Begin each question with a line that reads [[stage.question]]."), number)
    document = _known_keys(_toml(source), ("title", "stage", *SETTINGS), top)
    tables = document.get("stage")
    if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise top.fault(tr("there are no stages. Begin each with a line that reads [[stage]]."), "stage")
    if len(tables) > MAX_LESSON_STAGES:
        count = trn("there is {n} stage.", "there are {n} stages.", len(tables))
        raise top.fault(f"{count} " + tr("Keep at most {most}.", most=MAX_LESSON_STAGES))
    if "title" not in document:
        raise top.fault(tr('the lesson has no title. Put title = "My lesson" above the first stage.'))
    opening = _settings(document, top)
    stages = []
    for number, table in enumerate(tables, 1):
        # Stages written as inline tables have no header lines to count.
        section = _Section(number, lines[number] if len(lines) == len(tables) + 1 else [])
        stages.append(_stage(table, section, opening if number == 1 else SettingsChange()))
    return _checked(Lesson, {"title": document["title"], "stages": stages}, top)


def _toml(source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        what, _, place = str(error).rpartition(" (at ")
        lines = source.rstrip("\n").split("\n")
        line = min(int(found[1]), len(lines)) if (found := re.match(r"line (\d+)", place)) else len(lines)
        # Translators: the fault is in Python's own words, which are English.
        fault = tr("{fault} in {text}.", fault=what[:80], text=quoted(lines[line - 1]))
        raise Unreadable(f"{fault} {_cure(what, lines[line - 1])}", line) from None
    except (RecursionError, ValueError):
        raise Unreadable(tr("a value is far too long or too deeply nested. Use plain values.")) from None


def _cure(what: str, line: str) -> str:
    if re.search(r"(=|^)\s*\[?\s*[“”„‘’]", line):
        return tr('Use straight quotes ("), not curly ones.')
    if "overwrite" in what or "twice" in what:
        return tr("Give each key once in a stage, and begin each stage with [[stage]].")
    return tr(
        'Write key = value, with text in "quotes", true or false in lower case, and lists in [brackets].'
    )


def _split(lines: list[tuple[int, str]], header: re.Pattern[str]) -> list[list[tuple[int, str]]]:
    sections: list[list[tuple[int, str]]] = [[]]
    for number, line in lines:
        if header.match(line):
            sections.append([])
        sections[-1].append((number, line))
    return sections


def _key(written: str) -> str:
    key = written.strip().lower().replace("-", "_")
    return _SPELLINGS.get(key, key)


def _known_keys(table: dict[str, Any], known: Collection[str], section: _Section) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for written, value in table.items():
        key = _key(written)
        if key in fields:
            raise section.fault(tr("{key} is given twice, in two spellings. Keep one.", key=key), key)
        if key not in known:
            if section.question and key in (*_STAGE_KEYS, *SETTINGS):
                cure = tr("Move it above the stage's questions.")
            elif key == "question" or (key in _QUESTION_KEYS and not section.question):
                cure = tr("Begin each question with a line that reads [[stage.question]].")
            elif key in _STAGE_KEYS:
                cure = tr("Move it below a [[stage]] line.")
            elif close := difflib.get_close_matches(key[:40], known, n=1):
                cure = tr("Did you mean {key}?", key=close[0])
            else:
                cure = tr("Use one of: {keys}.", keys=listing(known, "commas"))
            raise section.fault(tr("{text} is not a key here. {cure}", text=quoted(written), cure=cure), key)
        fields[key] = value
    return fields


def _stage(table: dict[str, Any], section: _Section, opening: SettingsChange) -> LessonStage:
    own_lines, *question_lines = _split(section.lines, _QUESTION_HEADER)
    section = _Section(section.stage, own_lines)
    fields = _known_keys(table, (*_STAGE_KEYS, "question", *SETTINGS), section)
    questions = _questions(fields.get("question", []), section, question_lines)
    if "title" not in fields:
        raise section.fault(tr('it has no title. Add title = "My stage".'))
    if isinstance(fields.get("hints"), str):
        fields["hints"] = [fields["hints"]]
    if "minutes" in fields:
        fields["minutes"] = _unquoted(fields["minutes"])
    own = _settings(fields, section)
    # `changed` knows which settings depend on each other.
    both = Settings().changed(opening).changed(own)
    settings = both.model_dump(include=opening.model_fields_set | own.model_fields_set)
    told = {key: fields[key] for key in _STAGE_KEYS if fields.get(key, "") != "" or key == "title"}
    return _checked(LessonStage, told | {"settings": settings, "questions": questions}, section)


def _questions(tables: object, stage: _Section, lines: list[list[tuple[int, str]]]) -> list[LessonQuestion]:
    tables = [tables] if isinstance(tables, dict) else tables
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise stage.fault(tr("Begin each question with a line that reads [[stage.question]]."), "question")
    questions = []
    for number, table in enumerate(tables, 1):
        # Questions written as inline tables have no header lines to count.
        section = _Section(
            stage.stage, lines[number - 1] if len(lines) == len(tables) else stage.lines, number
        )
        if number > MAX_QUESTIONS:
            raise section.fault(tr("Keep at most {most}.", most=MAX_QUESTIONS))
        questions.append(_question(table, section))
    return questions


def _question(table: dict[str, Any], section: _Section) -> LessonQuestion:
    fields = _known_keys(table, _QUESTION_KEYS, section)
    if "text" not in fields:
        raise section.fault(tr('it has no text. Add text = "My question?".'))
    fields = {key: value for key, value in fields.items() if value != "" or key == "text"}
    for key in fields.keys() & {"unit", "compare", "when"}:
        if isinstance(fields[key], str) and (key != "unit" or fields[key].strip() == "％"):
            fields[key] = _word(fields[key]).replace("_", "-").replace(" ", "-")
    choices = fields.get("choices")
    if choices and isinstance(choices, list):
        fields["choices"] = choices = list(map(_as_text, choices))
        if "answer" in fields:
            keys = [name_key(choice) if isinstance(choice, str) else None for choice in choices]
            right = _as_text(fields["answer"])
            if not isinstance(right, str) or name_key(right) not in keys:
                raise section.fault(
                    "answer: " + tr("the right answer should be one of the choices") + ".", "answer"
                )
            fields["answer"] = keys.index(name_key(right))
    for key in fields.keys() & {"low", "high", "answer", "within", "again"}:
        if isinstance(fields[key], str):
            fields[key] = _unquoted(_word(fields[key]))
    return _checked(LessonQuestion, fields, section)


def _as_text(choice: object) -> object:
    """People leave the quotes off a choice that is a number."""
    return str(choice) if type(choice) in (int, float) else choice


def _word(written: str) -> str:
    return unicodedata.normalize("NFKC", written).strip().lower()  # CJK keyboards type full-width letters


def _settings(fields: dict[str, Any], section: _Section) -> SettingsChange:
    named = {key: _value(SETTINGS[key], written) for key, written in fields.items() if key in SETTINGS}
    return _checked(SettingsChange, named, section)


def _value(setting: Setting, written: object) -> object:
    if not isinstance(written, str):
        return written
    word = _word(written)
    if word == setting.off:
        return None
    if setting.choices:
        return next((choice for choice in setting.choices() if choice.lower() == word), word)
    return written if setting.kind == "text" else _unquoted(word)


def _unquoted(value: object) -> object:
    """People put quotes round numbers too. "1,000" and "1.000" could mean two things, and stay text."""
    if isinstance(value, str) and re.fullmatch(r"true|false|-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,2})?", value):
        return tomllib.loads(f"value = {value}")["value"]
    return value


def _checked(model: type[_Model], fields: dict[str, Any], section: _Section) -> _Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        key, *within = fault["loc"] or (_conflicting_key(model, fields),)
        what = fault_alone(error) if fault["loc"] else first_fault(error)
        off = SETTINGS[key].off if isinstance(key, str) and key in SETTINGS else None
        if off and fault["type"] in _NUMBER_OR_OFF:
            what = tr(_NUMBER_OR_OFF[fault["type"]], off=off)
        place = tr("hint {number}", number=int(within[0]) + 1) if key == "hints" and within else key
        raise section.fault(f"{place}: {what}" if place else what, key) from None


def _conflicting_key(model: type[BaseModel], fields: dict[str, Any]) -> str:
    """For an error between fields, which pydantic gives no place: the last key without which all is well."""
    for key in reversed(fields):
        with suppress(ValidationError):
            model.model_validate({other: value for other, value in fields.items() if other != key})
            return key
    return ""
