"""Chooses the language of one run, from `--language`, the system, and what the output can write."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import click

from hatroom_cli.system_language import system_languages
from hatroom_words import ENGLISH, SHIPPED, Language, find_language, program_speaking, shipped_tag, speaking

_NEAREST = "hatroom-nearest"
_PLAIN_SIGNS = dict(zip("“”„«»‘’‚–—−·×→¿¡،؛؟\u2800", '"""""\'\'\'---.x>?!,;? ', strict=True))
_PLAIN_LETTERS = {"ß": "ss", "œ": "oe", "Œ": "OE"}


class Choice(NamedTuple):
    flag: str | None = None
    """The shipped tag that `--language` named."""
    for_files: Language | None = None
    """Files are UTF-8, so they keep the language that the terminal may have had to give up."""


_choice: ContextVar[Choice] = ContextVar("choice")


@contextmanager
def choosing(typed: str | None, *, by_system: bool, for_programs: bool) -> Iterator[None]:
    """`typed` is the value of `--language`. Output `for_programs` is English whatever was asked for."""
    flag = None if typed is None else shipped_tag(typed.replace("_", "-").partition(".")[0])
    if typed is not None and flag is None:
        shipped = ", ".join(SHIPPED)
        # Not translated: no language is known.
        _note(f"There is no language {typed[:40]!a}, so this is English. The languages are {shipped}.")
    tags = system_languages() if typed is None and by_system else [flag or "en"]
    spoken = wanted = ENGLISH if for_programs else find_language(*tags)
    if wanted is not ENGLISH and not _prepare_streams(SHIPPED.get(wanted.tag, "")):
        spoken = ENGLISH
        if flag:
            # Not translated: it could not be written.
            _note(f"This output cannot write '{flag}', so it is English. Set PYTHONIOENCODING=utf-8.")
    token = _choice.set(Choice(flag, wanted))
    try:
        with program_speaking(spoken):
            yield
    finally:
        _choice.reset(token)


def chosen() -> Choice:
    return _choice.get(Choice())


def writing_a_file() -> AbstractContextManager[None]:
    return speaking(chosen().for_files)


def _note(words: str) -> None:
    click.echo(f"hatroom: {words}", err=True)


def _prepare_streams(sample: str) -> bool:
    """Lets a legacy encoding drop the accents that it lacks. False if it lacks the sample's whole script."""
    codecs.register_error(_NEAREST, _nearest)
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    if any(b"?" in sample.encode(stream.encoding, _NEAREST) for stream in streams):
        return False
    for stream in streams:
        stream.reconfigure(errors=_NEAREST)
    return True


def _nearest(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return "", error.start + 1
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _PLAIN_SIGNS.get(letter) or _PLAIN_LETTERS.get(letter) or bare or "?", error.start + 1
