"""Every way in which the server says no."""

import re
from collections.abc import Mapping
from typing import Literal

from pydantic import ValidationError

from hatroom_protocol.text import clean_text
from hatroom_words import as_sentence, listing, number, phrase, tr

ErrorCode = Literal[
    # The frame
    "bad-message",
    "unknown-type",
    "frame-too-large",
    "rate-limited",
    # Getting in
    "bad-key",
    "bad-token",
    "bad-name",
    "no-such-room",
    "room-unavailable",
    "room-locked",
    "room-finished",
    "room-full",
    "name-taken",
    "not-listed",
    "declined",
    "server-full",
    "already-joined",
    "not-joined",
    "replaced",
    "update-needed",
    # Playing
    "not-seated",
    "wrong-phase",
    "wrong-round",
    "round-closed",
    "bad-guess",
    "bad-strategy",
    "strategy-hidden",
    "bad-chat",
    "chat-closed",
    "bad-answer",
    "question-closed",
    # Hosting
    "not-host",
    "bad-settings",
    "bad-lesson",
    "no-players",
    "no-such-player",
    "no-such-request",
    "would-reset-plan",
    "nothing-to-do",
    "too-large",
    # The desk
    "not-kept",
    "desk-full",
    "no-upload",
    "bad-upload",
    # The server
    "storage-failed",
    "internal-error",
]


class Refusal(Exception):
    """A stable code, and words that say what to do."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        super().__init__(message)
        self.code: ErrorCode = code
        self.message = message


# pydantic's own messages are in English only, and speak of tuples and inputs. Each follows a field's name.
_FAULTS = {
    "extra_forbidden": phrase("is not a known field; check its spelling"),
    "missing": phrase("is required"),
    "greater_than": phrase("should be greater than {gt}"),
    "greater_than_equal": phrase("should be at least {ge}"),
    "less_than_equal": phrase("should be at most {le}"),
    "finite_number": phrase("should be a finite number"),
    "int_type": phrase("should be a valid integer"),
    "float_type": phrase("should be a valid number"),
    "bool_type": phrase("should be true or false"),
    "string_type": phrase("should be text"),
    "string_too_short": phrase("is too short; use at least {min_length} characters"),
    "string_too_long": phrase("is too long; use at most {max_length} characters"),
    "tuple_type": phrase("should be a list"),
    "too_short": phrase("the list is too short; it should have at least {min_length}"),
    "too_long": phrase("the list is too long; it should have at most {max_length}"),
    "model_type": phrase("should be an object"),
    "literal_error": phrase("should be one of {expected}"),
}


def first_fault(error: ValidationError, *, skip: int = 0, labels: Mapping[str, str] = {}) -> str:
    """The first thing wrong, as `field: what`, leaving out `skip` leading parts of its place.

    `labels` has what to call a field, in place of its name.
    """
    place, what = _place_and_fault(error, skip)
    if place:
        # Translators: a field's name, and what is wrong with it.
        return tr("{field}: {fault}.", field=labels.get(place, place), fault=what)
    return as_sentence(what[:1].upper() + what[1:])


def fault_alone(error: ValidationError) -> str:
    """The end of a sentence that names the field itself, such as "is too long."."""
    return as_sentence(_place_and_fault(error, 0)[1])


def _place_and_fault(error: ValidationError, skip: int) -> tuple[str, str]:
    fault = error.errors(include_url=False, include_input=False)[0]
    place = clean_text(".".join(str(part)[:40] for part in fault["loc"][skip:]))
    facts = fault.get("ctx", {})
    if fault["type"] in _FAULTS:
        shown = {name: number(it) if isinstance(it, float) else it for name, it in facts.items()}
        if "expected" in shown:
            shown["expected"] = listing(re.findall(r"'[^']*'", shown["expected"]), "or")
        what = tr(_FAULTS[fault["type"]], **shown)
    else:
        what = str(facts["error"]) if fault["type"] == "value_error" else tr("is not of the right kind")
    return place, clean_text(what[:300]).rstrip(".。")
