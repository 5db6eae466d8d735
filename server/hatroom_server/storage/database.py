"""Opens the database, at the schema that this version knows."""

import errno
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import quote

from hatroom_server.errors import RewordedError, ServerError
from hatroom_words import phrase, tr

FILE_NAME = "hatroom.sqlite3"
_BUSY_TIMEOUT_MILLISECONDS = 10_000
_APPLICATION_ID = int.from_bytes(b"Hats")
# Windows writes a share as \\server\share or \\?\UNC\server\share. Any other \\?\ or \\.\ is a local disk.
_SHARE = re.compile(r"\\\\([?.]\\UNC\\|(?![?.]\\))", re.IGNORECASE)

MIGRATIONS: list[tuple[str, ...]] = [
    (
        f"PRAGMA application_id = {_APPLICATION_ID}",
        """CREATE TABLE rooms (
            code TEXT PRIMARY KEY,
            created REAL NOT NULL,
            updated REAL NOT NULL,
            finished INTEGER NOT NULL,
            players INTEGER NOT NULL,
            rounds INTEGER NOT NULL
        ) WITHOUT ROWID""",
        "CREATE TABLE log (id INTEGER PRIMARY KEY, room TEXT NOT NULL, events TEXT NOT NULL)",
        "CREATE INDEX log_by_room ON log (room)",
    ),
    ("ALTER TABLE rooms ADD COLUMN address TEXT",),
    # It has a row from an erasure until the files are scrubbed, in case of a crash in between.
    ("CREATE TABLE scrub_due (room TEXT NOT NULL)",),
    (
        # An id is never used again, so a new teacher inherits nothing. The folder's own teacher has no name.
        """CREATE TABLE teachers (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT,
            name_key TEXT NOT NULL UNIQUE,
            key_hash TEXT UNIQUE,
            added REAL NOT NULL
        )""",
        "ALTER TABLE rooms ADD COLUMN owner INTEGER",
        "ALTER TABLE rooms ADD COLUMN title TEXT",
        "ALTER TABLE rooms ADD COLUMN rehearsal INTEGER NOT NULL DEFAULT 0",
        "CREATE INDEX rooms_by_owner ON rooms (owner)",
        # Class lists and lessons. `summary` and `content` are JSON.
        """CREATE TABLE kept (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            teacher INTEGER NOT NULL,
            kind TEXT NOT NULL,
            updated REAL NOT NULL,
            summary TEXT NOT NULL,
            content TEXT NOT NULL
        )""",
        "CREATE INDEX kept_by_teacher ON kept (teacher, kind)",
        "CREATE TABLE sign_ins (hash TEXT PRIMARY KEY, teacher INTEGER NOT NULL, until REAL NOT NULL)",
        # A link signs a teacher in, or makes a room's host.
        "CREATE TABLE links (hash TEXT PRIMARY KEY, teacher INTEGER, room TEXT, until REAL NOT NULL)",
        # Host tokens that a room's log admits, but whose teacher's key has been revoked.
        "CREATE TABLE ended_tokens (hash TEXT PRIMARY KEY, room TEXT NOT NULL)",
        # A deleted game's code may be used again.
        """CREATE TRIGGER room_deleted AFTER DELETE ON rooms BEGIN
            DELETE FROM links WHERE room = old.code;
            DELETE FROM ended_tokens WHERE room = old.code;
        END""",
        "CREATE TABLE last_server (id INTEGER PRIMARY KEY CHECK (id = 1), url TEXT NOT NULL)",
    ),
    (),  # the events of a lesson's questions
]
"""Entry N takes a file from schema version N to N + 1. Append only. A new kind of event needs an entry too,
even an empty one, so that an older Hatroom refuses the file instead of misreading it."""


def default_data_folder() -> Path:
    """Where games are stored unless `--data` says otherwise."""
    if home := os.environ.get("HATROOM_HOME"):
        return Path(home) / "data"
    from platformdirs import user_data_path

    return user_data_path("hatroom", appauthor=False)


def require_local(folder: Path) -> None:
    """Refuses a network share. Resolving the path finds one behind a mapped drive letter too."""
    if _SHARE.match(str(folder.resolve())):
        words = phrase(
            "{folder} is on a network share, where the database cannot be locked safely and games could "
            "be lost; choose a folder on this computer with --data."
        )
        raise ServerError(tr(words, folder=folder))


def open_for_writing(folder: Path) -> sqlite3.Connection:
    """Creates or migrates the file. A newer or foreign one is refused before anything is written."""
    with explained(folder):
        path = folder / FILE_NAME
        if path.exists():
            # Merely closing a writable connection would fold a crashed server's WAL into the file.
            with closing(_open_read_only(path)) as read_only:
                _version(read_only, folder)
            if not os.access(path, os.W_OK):  # found here, before SQLite leaves read-only side files
                raise PermissionError(errno.EACCES, tr("{file} is read-only", file=FILE_NAME))
        else:
            path.touch(mode=0o600)  # it will hold names, and the hats of the open round
        database = sqlite3.connect(path, isolation_level=None, timeout=1)
        try:
            database.execute("PRAGMA journal_mode = WAL")
            # A commit then survives a crash at once, and a power cut once `DiskSync` has run.
            database.execute("PRAGMA synchronous = NORMAL")
            # Every room waits while a checkpoint syncs, so make one every 16 MiB and not every 4.
            database.execute("PRAGMA wal_autocheckpoint = 4000")
            # Without this, macOS may still hold a checkpoint in the drive's cache when the WAL is reused.
            database.execute("PRAGMA checkpoint_fullfsync = ON")
            database.execute("PRAGMA secure_delete = ON")
            # This connection appends, and so needs only the last pages. The default would keep 2 MiB.
            database.execute("PRAGMA cache_size = 64")
            # Writing even when nothing is to migrate finds a read-only file now, not in the lesson.
            with transaction(database):
                for migration in MIGRATIONS[_version(database, folder) :]:
                    for statement in migration:
                        database.execute(statement)
                database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        except BaseException:
            database.close()
            raise
        return database


def open_beside_server(folder: Path) -> sqlite3.Connection:
    """For a command's own change. No room waits on it, so it can wait long for its turn."""
    database = open_for_writing(folder)
    database.execute(f"PRAGMA busy_timeout = {_BUSY_TIMEOUT_MILLISECONDS}")
    return database


@contextmanager
def reading(folder: Path) -> Iterator[sqlite3.Connection | None]:
    """A connection that sees one moment of a running server's file; `None` if nothing is stored."""
    with explained(folder):
        require_local(folder)
        path = folder / FILE_NAME
        if not path.exists():
            yield None
            return
        with closing(_open_read_only(path)) as database:
            version = _version(database, folder)
            if 0 < version < len(MIGRATIONS):
                open_for_writing(folder).close()
            database.execute("BEGIN")
            yield database if version else None


@contextmanager
def transaction(database: sqlite3.Connection) -> Iterator[None]:
    database.execute("BEGIN IMMEDIATE")
    with database:  # commits, or rolls back
        yield


def delete_rows(database: sqlite3.Connection, code: str) -> None:
    """Of one game. Call it inside a transaction."""
    database.execute("DELETE FROM log WHERE room = ?", (code,))
    database.execute("DELETE FROM rooms WHERE code = ?", (code,))


def note_scrub_due(database: sqlite3.Connection) -> None:
    """The row names no room, since it outlasts the scrub in the file's free space."""
    database.execute("INSERT INTO scrub_due VALUES ('')")


def scrub(database: sqlite3.Connection) -> None:
    """`secure_delete` misses the copies left when rows moved between pages, and those in the WAL."""
    database.execute("VACUUM")
    reader_in_the_way, *_ = database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
    if reader_in_the_way:
        raise RewordedError(phrase("Another program is reading the database; close it."))


def open_as_it_is(folder: Path) -> sqlite3.Connection:
    """Read-only, and not migrated, so that a backup before an upgrade still suits the older Hatroom."""
    database = _open_read_only(folder / FILE_NAME)
    try:
        _version(database, folder)
    except BaseException:
        database.close()
        raise
    return database


def _open_read_only(path: Path) -> sqlite3.Connection:
    # SQLite can read a WAL file in a read-only folder only if told that it will not change. Beside a
    # read-only file it would leave read-only side files, which would remain after the user made it writable.
    writable = os.access(path.parent, os.W_OK) and os.access(path, os.W_OK)
    immutable = not writable and not path.with_name(f"{FILE_NAME}-wal").exists()
    # `as_uri` would turn the start of \\?\C:\ into a host's name, which SQLite refuses.
    name = quote(os.fsencode(path.resolve()), safe="")
    address = f"file:{name}?mode=ro{'&immutable=1' if immutable else ''}"
    return sqlite3.connect(address, uri=True, isolation_level=None)


def _version(database: sqlite3.Connection, folder: Path) -> int:
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    ours = database.execute("PRAGMA application_id").fetchone()[0] == _APPLICATION_ID
    if not ours and database.execute("SELECT 1 FROM sqlite_master").fetchone():
        words = phrase("{file} is not a Hatroom database; choose another folder with --data.")
        raise ServerError(tr(words, file=folder / FILE_NAME))
    if version > len(MIGRATIONS):
        words = phrase(
            "{file} was written by a newer Hatroom (schema {found}; this one knows {known}); "
            "upgrade Hatroom, or choose another folder with --data."
        )
        raise ServerError(tr(words, file=folder / FILE_NAME, found=str(version), known=len(MIGRATIONS)))
    return version


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    """Turns a failure of the disk or of SQLite into a `ServerError` that names the cure."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise _explain(error, folder) from error


def _explain(error: sqlite3.Error | OSError, folder: Path) -> ServerError:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")) or getattr(error, "errno", None) == errno.ENOSPC:
        words = phrase("The disk that holds {folder} is full or failing; free some space on it.")
    elif name.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
        words = phrase("{file} is damaged or not a database; move it away, or choose another --data.")
    elif name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        words = phrase("Another program is holding {file}; close it.")
    elif isinstance(error, FileExistsError | NotADirectoryError):
        words = phrase("{folder} is not a folder; choose another with --data.")
    else:
        words = phrase(
            "The data folder {folder} cannot be used ({cause}); make it writable, or choose another --data."
        )
    cause = error.strerror if isinstance(error, OSError) else error
    return RewordedError(words, folder=folder, file=folder / FILE_NAME, cause=cause)
