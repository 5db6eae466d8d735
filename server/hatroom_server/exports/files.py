"""Makes an export in the format that was asked for, and saves it without harming what is there."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Literal

from hatroom_server.errors import ServerError
from hatroom_server.exports.participation import write_students
from hatroom_server.exports.report import write_report
from hatroom_server.exports.rows import write_answers, write_csv, write_json
from hatroom_server.exports.workbook import write_workbook
from hatroom_server.exports.xlsx import XLSX
from hatroom_server.history import History, read_history
from hatroom_words import listing, phrase, tr

Format = Literal["csv", "xlsx", "json", "html", "students", "answers"]

CSV = "text/csv;charset=utf-8"
_FORMATS: dict[Format, tuple[str, Callable[[History], bytes]]] = {
    "csv": (CSV, write_csv),
    "xlsx": (XLSX, write_workbook),
    "json": ("application/json", write_json),
    "html": ("text/html;charset=utf-8", write_report),
    "students": (CSV, write_students),
    "answers": (CSV, write_answers),
}


@dataclass(frozen=True)
class ExportedFile:
    name: str
    media_type: str
    content: bytes = field(repr=False)

    def save(self, target: str | os.PathLike[str]) -> Path:
        """Write to this file, or under a name that is still free in this folder. Returns the file's path."""
        path = Path(target)
        try:
            if path.is_dir():
                path = _free_name(path / self.name)
            if path.exists() and not path.is_file():  # a pipe or a device
                path.write_bytes(self.content)
            else:
                _replace(path.resolve(), self.content)
        except OSError as error:
            what = phrase(
                "Cannot write {path} ({why}); close any program that has it open, or choose another place."
            )
            raise ServerError(tr(what, path=path, why=error.strerror)) from error
        return path


def export(history: History, format: Format) -> ExportedFile:
    """Raises `ServerError` if the game does not fit the format."""
    if format not in _FORMATS:
        what = phrase("There is no format {format}; use one of {known}.")
        raise ServerError(tr(what, format=repr(format), known=listing(_FORMATS, "commas")))
    media_type, write = _FORMATS[format]
    ending = f"-{format}.csv" if format in ("students", "answers") else f".{format}"
    return ExportedFile(f"{history.file_stem}{ending}", media_type, write(history))


def export_room(data: str | os.PathLike[str], code: str, format: Format) -> ExportedFile:
    """A stored game's results, whether or not a server is running it. Raises `ServerError`."""
    return export(read_history(Path(data), code), format)


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _replace(path: Path, content: bytes) -> None:
    """A full disk must not leave half a file where a whole one was."""
    draft = path.with_name(f".hatroom-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
