"""Reads a bot file, however its editor saved it, and words what is wrong with one."""

import codecs
import io
import os
import tokenize
from dataclasses import dataclass
from pathlib import Path

from hatroom_words import tr, without_marks

from .. import GameError

LARGEST = 1_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


class BotError(GameError):
    """A bot file could not be read, raised an exception, hung or made a bad guess."""


def printable(text: str) -> str:
    """A bot's own words, without the control characters that would steer a terminal."""
    return "".join(it if it.isprintable() or it in "\u00a0\u202f" else " " for it in without_marks(text))


@dataclass(frozen=True)
class Source:
    name: str  # as the user typed it
    path: Path
    text: str

    def error(self, problem: str, line: int | None = None) -> BotError:
        where = tr("{file}, line {line}", file=self.name, line=str(line)) if line else self.name
        return BotError(printable(f"{where}: {problem}"))


def read_source(path: str | os.PathLike[str]) -> Source:
    name, file = os.fspath(path), Path(path).absolute()
    refusal = Source(name, file, "").error
    try:
        if not file.is_file():
            # Translators: this, and every fault of a bot that starts in lower case, follows "FILE: ".
            raise refusal(tr("there is no such file. Check its name and your current folder."))
        with file.open("rb") as stream:
            raw = stream.read(LARGEST + 1)
    except OSError as error:
        raise refusal(tr("cannot read it ({reason}).", reason=error.strerror)) from None
    if len(raw) > LARGEST:
        raise refusal(tr("it is over 1 MB, too large for a bot. Keep its data in another file."))
    # Colour names are ASCII, so a wrongly guessed code page can only garble a comment or a print.
    text = raw.decode(_encoding(raw), errors="replace").lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text or text.startswith("{\\rtf"):
        raise refusal(tr("it is not plain text. Save it from a code editor, as a .py file."))
    return Source(name, file, text)


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw[:2]:
        return "utf-16-le" if raw[0] else "utf-16-be"
    try:
        declared, _ = tokenize.detect_encoding(io.BytesIO(raw).readline)
        raw.decode(declared)
    except (SyntaxError, UnicodeError, LookupError):
        return "cp1252"
    return declared
