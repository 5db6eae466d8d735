"""From frames to models and back."""

from functools import cache, reduce
from operator import or_
from types import ModuleType
from typing import Annotated, Any, cast

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from hatroom_protocol import board, commands, desk, league, messages, questions
from hatroom_protocol.commands import Command
from hatroom_protocol.commands.base import InLanguage
from hatroom_protocol.messages import Message
from hatroom_protocol.refusal import ErrorCode, Refusal, first_fault
from hatroom_words import tr

_CODE_FOR_FIELD: dict[object, ErrorCode] = {
    "settings": "bad-settings",
    "lesson": "bad-lesson",
    "name": "bad-name",
    "text": "bad-chat",
    "color": "bad-guess",
    "strategy": "bad-strategy",
    "table": "bad-strategy",
    "choice": "bad-answer",
    "number": "bad-answer",
}


def encode(frame: Command | Message) -> str:
    """A command or message as the text of one frame."""
    return frame.model_dump_json()


def decode_command(frame: str | bytes) -> Command:
    """Read a client's frame, or raise a `Refusal` that names what is wrong with it."""
    try:
        return cast(Command, _reader(commands).validate_json(frame))
    except ValidationError as error:
        fault = error.errors(include_url=False, include_input=False)[0]
        if fault["type"] == "union_tag_invalid":
            raise Refusal("unknown-type", tr("The server does not know this type of message.")) from None
        if not fault["loc"]:
            raise Refusal("bad-message", tr('Send one JSON object with a "type" in each frame.')) from None
        field = fault["loc"][1] if len(fault["loc"]) > 1 else None
        raise Refusal(_CODE_FOR_FIELD.get(field, "bad-message"), first_fault(error, skip=1)) from None


def language_named(frame: str | bytes) -> str | None:
    """The tag in a command that `decode_command` has refused, so that the refusal can be worded in it."""
    try:
        command = InLanguage.model_validate_json(frame)
    except ValidationError:
        return None
    return command.language if command.type in _types_with_language() else None


@cache
def _types_with_language() -> frozenset[str]:
    return frozenset(
        it.model_fields["type"].default for it in frames_in(commands) if issubclass(it, InLanguage)
    )


def decode_message(frame: str | bytes) -> Message | None:
    """Read a server's frame: `None` for a type from a later version, `ValueError` if it is malformed."""
    try:
        return cast(Message, _reader(messages, board, league, desk, questions).validate_json(frame))
    except ValidationError as error:
        if error.errors()[0]["type"] == "union_tag_invalid":
            return None
        raise ValueError(
            tr("The server sent a malformed message. {fault}", fault=first_fault(error))
        ) from None


def frames_in(*modules: ModuleType) -> list[type[BaseModel]]:
    return [
        model for module in modules for name in module.__all__ if _is_frame(model := getattr(module, name))
    ]


@cache
def _reader(*modules: ModuleType) -> TypeAdapter[Any]:
    frames: Any = Annotated[reduce(or_, frames_in(*modules)), Field(discriminator="type")]
    return TypeAdapter(frames)


def _is_frame(model: object) -> bool:
    """Parts have no `type`, and the base classes do not fix theirs."""
    tag = model.model_fields.get("type") if isinstance(model, type) and issubclass(model, BaseModel) else None
    return tag is not None and not tag.is_required()
