"""Chooses between a new room and a stored game."""

import select
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Protocol

from rich.cells import cell_len

from hatroom_client.error import ClientError
from hatroom_client.host.class_list import ClassList, column_lines, column_options, list_size
from hatroom_client.terminal.keyboards import with_yes_no, yes_or_no
from hatroom_client.terminal.lines import say
from hatroom_client.terminal.words import inert
from hatroom_protocol import Lesson, RosterEntry, SettingsChange
from hatroom_protocol.settings import SETTINGS
from hatroom_words import line_breaks, listing, plain_typed, tr, trn

_STILL_WANTED = timedelta(hours=1)
"""A game played more recently than this is probably still wanted, so resuming it is the default."""
_LONGEST_NOTES = 170


class StoredRoom(Protocol):
    @property
    def code(self) -> str: ...
    @property
    def updated(self) -> datetime: ...
    @property
    def finished(self) -> bool: ...
    @property
    def players(self) -> int: ...
    @property
    def rounds(self) -> int: ...
    @property
    def rehearsal(self) -> bool: ...


@dataclass(frozen=True)
class HostFiles:
    """The data folder, and the server package's readers of files, which refuse with a `ValueError`."""

    folder: Path
    rooms: Callable[[], Sequence[StoredRoom]]
    """The last one played first."""
    lesson: Callable[[str], Lesson]
    class_list: Callable[[Path, str | None], ClassList]
    """Takes the host's choice of column, if there is one."""
    ready_lessons: Callable[[], Mapping[str, Lesson]]
    """By the names that `lesson` takes."""


@dataclass(frozen=True)
class RoomFlags:
    """What the command line asks for."""

    settings: SettingsChange
    lesson: Lesson | None = None
    roster: tuple[RosterEntry, ...] = ()
    resume: str | None = None
    """A code, or empty for the last game."""
    new: bool = False
    roster_notes: tuple[str, ...] = ()

    def roster_news(self, *, briefly: bool) -> list[str]:
        """A full screen has only a few lines for it."""
        notes = " ".join(self.roster_notes)
        if briefly and line_breaks(notes, _LONGEST_NOTES, cells=cell_len):
            shorter = notes[: line_breaks(notes, _LONGEST_NOTES - 42, cells=cell_len)[0]].rstrip() + " …"
            return [list_size(self.roster), shorter, tr("`hatroom roster FILE` tells the rest.")]
        return [list_size(self.roster), *self.roster_notes] if self.roster_notes else []

    def ignored(self, *, resumed: bool) -> list[str]:
        """Says which flags have no effect, since a flag that is silently dropped looks like a fault."""
        typed = self.settings.model_dump()
        if resumed:
            asked = typed or self.lesson or self.roster
            return [tr("This game keeps its own settings, lesson and class list.")] if asked else []
        own = self.lesson.stages[0].settings.model_dump() if self.lesson else {}
        lost = [SETTINGS[name].flags[0] for name, it in typed.items() if own.get(name, it) != it]
        return [tr("The lesson overrules your flags for {settings}.", settings=listing(lost))] if lost else []


def game_to_resume(files: HostFiles, flags: RoomFlags) -> str | None:
    """The code of the stored game to go on with, or `None` for a new room. It may ask."""
    if flags.new or flags.resume:
        return flags.resume
    rooms = files.rooms()
    # A rehearsal, or an empty room opened by mistake, must not hide the game that the class is waiting in.
    last = next((room for room in rooms if room.players and not room.rehearsal), None)
    if flags.resume is not None:
        if not rooms:
            why = tr("No game is stored in {folder}; leave out --resume.", folder=files.folder)
            raise ClientError("no-such-room", why)
        return (last or rooms[0]).code
    if last is None or last.finished:
        return None
    age = datetime.now(UTC) - last.updated
    code, size = last.code, game_size(last)
    say(tr("Game {code} is unfinished: {size}, last played {ago}.", code=code, size=size, ago=_ago(age)))
    if _can_ask() and agrees(tr("Go on with it? No opens a new room."), by_default=age < _STILL_WANTED):
        return code
    say(tr("It is kept: --resume {code} goes on with it. This is a new room.", code=code))
    return None


def ask_name_column(read: ClassList) -> str:
    """Settles a doubt before the server starts. Without a terminal nobody can be asked, so it is an error."""
    options = column_options(read)
    if not _can_ask():
        columns = listing((f"{it.word} ({it.label})" for it in options), "commas")
        why = tr("{doubt} Choose the names with --name-column: {columns}.", doubt=read.doubt, columns=columns)
        raise ClientError("bad-roster", inert(why))
    say(read.doubt or "", *column_lines(read))
    question = tr("Which column has the names? Type its number:") + " "
    while (answer := _answer_to(question)) not in [option.word for option in options]:
        pass
    return answer


def game_size(room: StoredRoom) -> str:
    players = trn("{n} player", "{n} players", room.players)
    return listing([players, trn("{n} round", "{n} rounds", room.rounds)], "commas")


def agrees(question: str, *, by_default: bool) -> bool:
    while answer := _answer_to(with_yes_no(question, by_default=by_default)):
        if (meant := yes_or_no(answer)) is not None:
            return meant
    return by_default


def _can_ask() -> bool:
    return bool(sys.stdin) and sys.stdin.isatty() and sys.stdout.isatty()


def _answer_to(question: str) -> str:
    while True:
        try:
            return plain_typed(_typed_after(question)).strip().lower()
        except EOFError:
            raise KeyboardInterrupt from None
        except UnicodeError:
            continue


def _typed_after(question: str) -> str:
    print(inert(question), end="", flush=True)
    # `input` alone sleeps through a Ctrl+C that lands just before it blocks, or on the server's thread.
    while sys.platform != "win32" and not select.select([sys.stdin], [], [], 0.1)[0]:
        pass
    return input()


def _ago(age: timedelta) -> str:
    if age.days > 0:
        return trn("{n} day ago", "{n} days ago", age.days)
    hours, minutes = divmod(max(0, age // timedelta(minutes=1)), 60)
    if hours:
        return trn("{n} hour ago", "{n} hours ago", hours)
    return trn("{n} minute ago", "{n} minutes ago", minutes) if minutes else tr("just now")
