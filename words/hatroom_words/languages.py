"""A language, read from its gettext catalogue, and which language the running code speaks.

Babel is imported only for a language other than English, since it costs time at the start, and memory.
"""

import codecs
import gettext
import io
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel import Locale

SHIPPED = {  # Not translated: each language is named in itself.
    "en": "English",
    "de": "Deutsch",
    "es": "Español",
    "fr": "Français",
    "nl": "Nederlands",
    "pt": "Português",
    "ar": "العربية",
    "zh": "简体中文",
    "ja": "日本語",
}
"""By tag, in the order of a menu. Each but English has the file `TAG.po` in `CATALOGUES`."""
CATALOGUES = Path(__file__).parent / "catalogues"
TRIAL_FILE = os.environ.get("HATROOM_CATALOGUE")
"""A `.po` file for the whole program to speak, so that a translator can try it."""


_TAG = re.compile(r"([A-Za-z]{2,3})(?:-[A-Za-z0-9]{1,8}){0,16}")

PLACE = re.compile(r"\{\w+\}")

CONTEXT_END = "\x04"
"""Stands between a context and its English in a key, as in gettext's own files."""

Translation = str | dict[str, str]
"""A sentence, or one for each of the language's plural categories, such as `one` and `other`."""


@dataclass(frozen=True, eq=False)
class Language:
    tag: str
    """BCP 47. It decides how plurals, lists and numbers go."""
    translations: Mapping[str, Translation] = field(default_factory=dict, repr=False)
    """By the English, which is used where there is no entry."""
    right_to_left: bool = False

    @property
    def direction(self) -> str:
        """As HTML and SVG spell it."""
        return "rtl" if self.right_to_left else "ltr"

    @cached_property
    def locale(self) -> "Locale":
        from babel import Locale

        return Locale.parse(self.tag, sep="-")


ENGLISH = Language("en-GB")

_spoken: ContextVar[Language | None] = ContextVar("language", default=None)
_programs_own: Language | None = None


def language() -> Language:
    """The reader's. A cache of anything with words in it must have this in its key."""
    return _spoken.get() or _programs_own or (_on_trial(TRIAL_FILE) if TRIAL_FILE else ENGLISH)


def find_language(*tags: str) -> Language:
    """The first of these BCP 47 tags that is shipped, so `pt` for `pt-BR`. If none is, English.

    A catalogue on trial answers to every tag.
    """
    if TRIAL_FILE:
        return _on_trial(TRIAL_FILE)
    return _shipped(next(filter(None, map(shipped_tag, tags)), "en"))


def shipped_tag(tag: str) -> str | None:
    """The key in `SHIPPED` that a BCP 47 tag asks for, if any."""
    found = _TAG.fullmatch(tag)
    return found[1].lower() if found and found[1].lower() in SHIPPED else None


@contextmanager
def speaking(spoken: Language | None) -> Iterator[None]:
    """Words made inside, and in the tasks and `to_thread` calls started inside, are in this language.

    `None` is the program's own, as for a server's log.
    """
    token = _spoken.set(spoken)
    try:
        yield
    finally:
        _spoken.reset(token)


@contextmanager
def program_speaking(spoken: Language) -> Iterator[None]:
    """Sets the language of whoever runs the program. It holds in every thread, outside `speaking`."""
    global _programs_own
    before, _programs_own = _programs_own, spoken
    try:
        yield
    finally:
        _programs_own = before


def read_catalogue(file: Path) -> Language:
    """Reads a `.po` file. Entries that are empty or marked fuzzy are left out, as `msgfmt` leaves them."""
    from babel.messages.pofile import read_po

    content = file.read_bytes().removeprefix(codecs.BOM_UTF8)  # which editors on Windows add
    catalogue = read_po(io.BytesIO(content), abort_invalid=True)
    if catalogue.locale is None:
        raise ValueError('its header must name a known language, as in "Language: de"')
    forms = _form_of_each_category(catalogue.locale, catalogue.plural_expr)
    translations: dict[str, Translation] = {}
    for entry in catalogue:
        english = entry.id if isinstance(entry.id, str) else entry.id[0]
        texts = [entry.string] if isinstance(entry.string, str) else list(entry.string or ())
        if not (english and texts and all(texts)) or entry.fuzzy:
            continue
        _require_fillable(english, [english] if isinstance(entry.id, str) else [*entry.id, "{n}"], texts)
        key = f"{entry.context}{CONTEXT_END}{english}" if entry.context else english
        translations[key] = (
            {name: texts[at] for name, at in forms.items()} if entry.pluralizable else texts[0]
        )
    tag = str(catalogue.locale).replace("_", "-")
    return Language(tag, translations, catalogue.locale.text_direction == "rtl")


def _require_fillable(english: str, originals: list[str], texts: list[str]) -> None:
    """Found now, since otherwise it would fail in a lesson, when the sentence is first needed."""
    known = PLACE.findall("".join(originals))
    rest = PLACE.sub(lambda place: "" if place[0] in known else place[0], "".join(texts))
    if "{" in rest or "}" in rest:
        raise ValueError(f'the translation of "{english}" has a place or a brace that the English lacks')


def _form_of_each_category(locale: "Locale", expression: str) -> dict[str, int]:
    """gettext numbers its plural forms, while Babel and browsers name them. Sample counts join the two."""
    form_of = gettext.c2py(expression)
    forms = {locale.plural_form(count): form_of(count) for count in (1_000_000, *range(200, -1, -1))}
    return {"other": max(forms.values())} | forms  # in Russian or Polish no whole number is `other`


@cache
def _shipped(tag: str) -> Language:
    """Teachers correct these files, and a slip in one must not keep its readers out of the game."""
    found = ENGLISH if tag == "en" else _read_or_fault(CATALOGUES / f"{tag}.po")
    if isinstance(found, Language):
        return found
    print(f"hatroom: English stands in for {tag}: {found}", file=sys.stderr)
    return ENGLISH


@cache
def _on_trial(file: str) -> Language:
    found = _read_or_fault(Path(file))
    if isinstance(found, Language):
        return found
    raise SystemExit(f"hatroom: HATROOM_CATALOGUE: {found}")


def _read_or_fault(file: Path) -> Language | str:
    from babel.messages.pofile import PoFileError

    try:
        return read_catalogue(file)
    except PoFileError as error:
        return f"cannot read {file}: line {error.lineno + 1} is malformed"  # Babel counts from 0
    except (OSError, LookupError, ValueError) as error:
        return f"cannot read {file}: {error}"
