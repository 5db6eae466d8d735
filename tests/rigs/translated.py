"""Lets a tour that names English words walk through the pages in a shipped language."""

import re

from hatroom_words import language
from hatroom_words.languages import CONTEXT_END

_PLACE = re.compile(r"\{(\w+)\}")


def translations_of(english):
    """A pattern for the sentence that this English is, or else for any that it is a part of.

    It also finds the English itself, which may be something that was typed.
    """
    entries = {key: key.rpartition(CONTEXT_END)[2] for key in language().translations}
    filled = {key: found for key, text in entries.items() if (found := _places(text, english)) is not None}
    exact = {key: {} for key, text in entries.items() if text == english}
    keys = exact or filled | {key: {} for key, text in entries.items() if english in text}
    patterns = [_pattern(text, places) for key, places in keys.items() for text in _forms(key)]
    return f"(?:{'|'.join([re.escape(english), *patterns])})"


def _places(template, english):
    """What fills the template's places to make this English, if only numbers and codes are needed."""
    if template.split("{")[0] not in english or "{" not in template:
        return None
    parts = _PLACE.split(template)
    pattern = "".join(r"(\d+|[A-Z]{4})" if at % 2 else re.escape(part) for at, part in enumerate(parts))
    found = re.fullmatch(pattern + "s?", english)
    return found and dict(zip(parts[1::2], found.groups(), strict=True))


def _forms(key):
    found = language().translations[key]
    return [found] if isinstance(found, str) else set(found.values())


def _pattern(text, places):
    parts = _PLACE.split(text)
    return "".join(
        f"\u2068?{places.get(part, '.*')}\u2069?"
        if at % 2
        else r"\s".join(map(re.escape, re.split(r"\s", part)))
        for at, part in enumerate(parts)
    )
