"""Teachers and their keys, and single-use links. All of it works beside a running server.

Only hashes of secrets are stored, and a server looks them up at each use, so a change holds at once.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from pydantic import TypeAdapter

from hatroom_protocol.limits import MAX_NAME_LENGTH
from hatroom_protocol.text import Name, clean_text, name_key
from hatroom_server.errors import ServerError
from hatroom_server.room.events import HostAdmitted, load_events
from hatroom_server.storage.database import (
    explained,
    note_scrub_due,
    open_beside_server,
    reading,
    require_local,
    transaction,
)
from hatroom_server.storage.games import stored_room
from hatroom_server.tokens import hashed, new_token
from hatroom_words import phrase, tr

DESK_LINK_SECONDS = 60 * 60
HOST_LINK_SECONDS = 24 * 60 * 60


@dataclass(frozen=True)
class TeacherKey:
    """A personal key, which can be shown only now."""

    name: str
    key: str = field(repr=False)


@dataclass(frozen=True)
class StoredTeacher:
    name: str
    added: datetime
    games: int


def add_teacher(data: Path, name: str) -> TeacherKey:
    """Makes the data folder if need be. Raises `ServerError`, as all here do."""
    try:
        name = TypeAdapter(Name).validate_python(name)
    except ValueError:
        words = tr("A teacher's name has 1 to {most} visible characters.", most=MAX_NAME_LENGTH)
        raise ServerError(words) from None
    key = new_token()
    with _changing(data) as database:
        query = "INSERT OR IGNORE INTO teachers (name, name_key, key_hash, added) VALUES (?, ?, ?, ?)"
        if not database.execute(query, (name, name_key(name), hashed(key), time.time())).rowcount:
            raise ServerError(tr("There is already a teacher called {name}; choose another name.", name=name))
    return TeacherKey(name, key)


def stored_teachers(data: Path) -> list[StoredTeacher]:
    """Those with a personal key, by name."""
    query = """SELECT name, added, (SELECT count(*) FROM rooms WHERE owner = teachers.id)
        FROM teachers WHERE name IS NOT NULL ORDER BY name_key"""
    with reading(Path(data)) as database:
        rows = database.execute(query) if database else ()
        return [StoredTeacher(name, datetime.fromtimestamp(added, UTC), games) for name, added, games in rows]


def replace_key(data: Path, name: str) -> TeacherKey:
    """For a lost or leaked key: ends all that the old one gave, and keeps the games, lists and lessons."""
    teacher, name = _named(data, name)
    key = new_token()
    with _changing(data) as database:
        _end_access(database, teacher)
        database.execute("UPDATE teachers SET key_hash = ? WHERE id = ?", (hashed(key), teacher))
    return TeacherKey(name, key)


def remove_teacher(data: Path, name: str) -> str:
    """Ends a teacher's access and deletes their lists and lessons. Returns the name as it was stored.

    Their games stay, on nobody's desk, and `host_link` opens them.
    """
    teacher, name = _named(data, name)
    with _changing(data) as database:
        _end_access(database, teacher)
        database.execute("DELETE FROM teachers WHERE id = ?", (teacher,))
        if database.execute("DELETE FROM kept WHERE teacher = ?", (teacher,)).rowcount:
            note_scrub_due(database)
    return name


def host_link(data: Path, code: str) -> str:
    """A link that makes its opener the host of a stored game. It works once, within a day."""
    code = stored_room(data, code).code
    with _changing(data) as database:
        secret = _new_link(database, HOST_LINK_SECONDS, room=code)
        return f"{_base_url(database, data)}/host#room={code}&code={secret}"


def desk_link(data: Path, base: str | None = None) -> str:
    """A link that signs in as the data folder's own teacher. It works once, within an hour.

    `base` is the server's address, by default the one that it last recorded.
    """
    with _changing(data) as database:
        query = "INSERT OR IGNORE INTO teachers (name_key, added) VALUES ('', ?)"
        database.execute(query, (time.time(),))
        (teacher,) = database.execute("SELECT id FROM teachers WHERE name IS NULL").fetchone()
        secret = _new_link(database, DESK_LINK_SECONDS, teacher=teacher)
        return f"{base or _base_url(database, data)}/host#desk={secret}"


@contextmanager
def _changing(data: Path) -> Iterator[sqlite3.Connection]:
    data = Path(data)
    with explained(data):
        require_local(data)
        data.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(open_beside_server(data)) as database:
            database.execute("PRAGMA synchronous = FULL")  # a power cut must not bring back a revoked key
            with transaction(database):
                yield database


def _named(data: Path, name: str) -> tuple[int, str]:
    with reading(Path(data)) as database:
        query = "SELECT id, name FROM teachers WHERE name_key = ? AND name IS NOT NULL"
        for teacher, stored in database.execute(query, (name_key(name),)) if database else ():
            return teacher, stored
    words = phrase("There is no teacher {name} in {folder}; `hatroom teachers list` names them.")
    raise ServerError(tr(words, name=clean_text(name)[:MAX_NAME_LENGTH], folder=data))


def _end_access(database: sqlite3.Connection, teacher: int) -> None:
    """A browser also holds the host tokens of the teacher's games, so those end too."""
    owned = "SELECT code FROM rooms WHERE owner = ?"
    database.execute("DELETE FROM sign_ins WHERE teacher = ?", (teacher,))
    database.execute(f"DELETE FROM links WHERE teacher = ? OR room IN ({owned})", (teacher, teacher))
    query = f"SELECT room, events FROM log WHERE room IN ({owned}) AND instr(events, 'host-admitted')"
    for room, text in database.execute(query, (teacher,)).fetchall():
        with suppress(ValueError):  # a damaged log lets nobody in
            ended = [(it.token_hash, room) for it in load_events(text) if isinstance(it, HostAdmitted)]
            database.executemany("INSERT OR IGNORE INTO ended_tokens VALUES (?, ?)", ended)


def _new_link(
    database: sqlite3.Connection, seconds: float, *, teacher: int | None = None, room: str | None = None
) -> str:
    secret, now = new_token(), time.time()
    database.execute("DELETE FROM links WHERE until < ?", (now,))
    database.execute("INSERT INTO links VALUES (?, ?, ?, ?)", (hashed(secret), teacher, room, now + seconds))
    return secret


def _base_url(database: sqlite3.Connection, data: Path) -> str:
    for (url,) in database.execute("SELECT url FROM last_server"):
        return str(url)
    words = phrase("The server's address is not known yet; start the server on {folder}, and ask again.")
    raise ServerError(tr(words, folder=data))
