"""Appends to the event log. It locks the data folder, so that only one server does."""

import logging
import sqlite3
from collections.abc import Container, Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from hatroom_server.errors import ServerError
from hatroom_server.room.erasure import PERSONAL, Erasure
from hatroom_server.room.events import dump_events, load_events
from hatroom_server.storage.database import (
    delete_rows,
    explained,
    note_scrub_due,
    open_for_writing,
    require_local,
    scrub,
    transaction,
)
from hatroom_server.storage.desks import Desks
from hatroom_server.storage.disk_sync import DiskSync
from hatroom_server.storage.host_log import erase_log
from hatroom_words import phrase, speaking, tr

_log = logging.getLogger("hatroom")


class Summary(NamedTuple):
    """A room's row in the list of games, so that listing them reads no log."""

    updated: float
    finished: bool
    players: int
    rounds: int
    address: str | None = None
    title: str | None = None
    rehearsal: bool = False


class Batch(NamedTuple):
    """What one room adds in one commit."""

    code: str
    events: str
    """As JSON."""
    summary: Summary
    new: bool
    erasures: tuple[Erasure, ...] = ()
    owner: int | None = None
    """The teacher whose new room it is."""


class Log:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with ExitStack() as stack, explained(folder):
            require_local(folder)
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            stack.enter_context(closing(_lock(folder)))
            self._database = stack.enter_context(closing(open_for_writing(folder)))
            self._disk = stack.enter_context(closing(DiskSync(folder)))
            self.scrub_due = self._read_scrub_due()
            self._held = stack.pop_all()
        self._data_version = self._read_data_version()
        self.desks = Desks(self._database, folder, self.sync_soon)

    def close(self) -> None:
        self._held.close()

    def append(self, batches: Iterable[Batch]) -> None:
        """Commits all of them or, raising `ServerError`, none."""
        execute = self._database.execute
        with explained(self.folder), transaction(self._database):
            for code, events, summary, new, erasures, owner in batches:
                if new:
                    execute(
                        "INSERT INTO rooms (code, created, owner, updated, finished, players, rounds, "
                        "address, title, rehearsal) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        (code, summary.updated, owner, *summary),
                    )
                else:
                    execute(
                        "UPDATE rooms SET updated = ?, finished = ?, players = ?, rounds = ?, address = ?, "
                        "title = ?, rehearsal = ? WHERE code = ?",
                        (*summary, code),
                    )
                # The SELECT finds nothing if another process has just deleted the room, so no row is added.
                execute(
                    "INSERT INTO log (room, events) SELECT code, ? FROM rooms WHERE code = ?", (events, code)
                )
                if erasures:
                    self._erase(code, erasures)

    def delete(self, code: str) -> None:
        with explained(self.folder), transaction(self._database):
            delete_rows(self._database, code)
            self.scrub_soon()
        self._data_version = -1  # so that the next sweep tidies up as after another process's deletion

    def scrub_soon(self) -> None:
        with explained(self.folder):
            note_scrub_due(self._database)
        self.scrub_due = True

    def scrub(self) -> None:
        """Takes what was erased out of the files' free space. Raises `ServerError`, and then stays due."""
        with explained(self.folder):
            scrub(self._database)
            self._erase_host_log()
            self._database.execute("DELETE FROM scrub_due")
        self.scrub_due = False

    def _erase_host_log(self) -> None:
        try:
            erase_log(self.folder)
        except OSError as error:  # trying again would rewrite the database each time
            words = phrase("Cannot erase {file} ({why}), which may quote a name; remove it yourself.")
            with speaking(None):
                _log.warning(tr(words, file=error.filename, why=error.strerror))

    def _erase(self, code: str, erasures: tuple[Erasure, ...]) -> None:
        tags = [f'"type":"{kind.__dataclass_fields__["type"].default}"' for kind in PERSONAL]
        query = (
            f"SELECT id, events FROM log WHERE room = ? AND ({' OR '.join(['instr(events, ?)'] * len(tags))})"
        )
        for row, text in self._database.execute(query, (code, *tags)).fetchall():
            events = before = load_events(text)
            for erasure in erasures:
                events = list(map(erasure.from_event, events))
            if events != before:
                self._database.execute("UPDATE log SET events = ? WHERE id = ?", (dump_events(events), row))
        self.scrub_soon()

    def delete_games(self, before: float, spared: Container[str]) -> list[str]:
        """Deletes those last changed before that time, and returns their codes. A scrub is then due."""
        with explained(self.folder), transaction(self._database):
            old = self._database.execute("SELECT code FROM rooms WHERE updated < ?", (before,)).fetchall()
            codes = [code for (code,) in old if code not in spared]
            for code in codes:
                delete_rows(self._database, code)
                note_scrub_due(self._database)
        self.scrub_due |= bool(codes)
        return codes

    def sync_soon(self) -> None:
        """Makes what is committed outlast a power cut, without waiting for the disk."""
        self._disk.ask()

    def holds(self, code: str) -> bool:
        with explained(self.folder):
            return bool(self._database.execute("SELECT 1 FROM rooms WHERE code = ?", (code,)).fetchone())

    def addresses(self) -> dict[str, str]:
        """The public address of each room that has one."""
        with explained(self.folder):
            return dict(self._database.execute("SELECT code, address FROM rooms WHERE address IS NOT NULL"))

    def record_url(self, url: str) -> None:
        """Where the server is reached, for commands that print links beside it."""
        with explained(self.folder):
            self._database.execute("INSERT OR REPLACE INTO last_server VALUES (1, ?)", (url,))

    def changed_by_others(self) -> bool:
        """Has another process written since this was last asked?"""
        before, self._data_version = self._data_version, self._read_data_version()
        if changed := before != self._data_version:
            self.scrub_due = self._read_scrub_due()
        return changed

    def _read_scrub_due(self) -> bool:
        with explained(self.folder):
            return bool(self._database.execute("SELECT 1 FROM scrub_due").fetchone())

    def _read_data_version(self) -> int:
        with explained(self.folder):
            return int(self._database.execute("PRAGMA data_version").fetchone()[0])


def _lock(folder: Path) -> sqlite3.Connection:
    """An open transaction on a file of its own: a lock that works everywhere and dies with its process."""
    lock = sqlite3.connect(folder / "server.lock", isolation_level=None, timeout=0)
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorname == "SQLITE_BUSY":
            words = phrase(
                "Another Hatroom server is using {folder}; stop it, or choose another folder with --data."
            )
            raise ServerError(tr(words, folder=folder)) from None
        raise
    return lock
