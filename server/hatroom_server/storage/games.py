"""Stored games: list, read and delete them, whether or not a server is running."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from hatroom_protocol.text import clean_text, room_code
from hatroom_server.errors import RewordedError, ServerError
from hatroom_server.room.events import Event, load_events
from hatroom_server.storage.database import (
    delete_rows,
    explained,
    open_beside_server,
    reading,
    scrub,
    transaction,
)
from hatroom_words import phrase, tr


@dataclass(frozen=True)
class StoredRoom:
    """A game in the data folder."""

    code: str
    created: datetime
    updated: datetime
    finished: bool
    players: int
    rounds: int
    """Those revealed."""
    rehearsal: bool = False


def stored_rooms(data: Path) -> list[StoredRoom]:
    """Every stored game, the last one played first."""
    return _rooms(data, "ORDER BY updated DESC")  # Not translated: SQL.


def stored_room(data: Path, code: str) -> StoredRoom:
    code = clean_text(room_code(code))
    for room in _rooms(data, "WHERE code = ?", code):  # Not translated: SQL.
        return room
    words = phrase("There is no room {code} in {folder}; `hatroom rooms` lists those stored.")
    raise ServerError(tr(words, code=code[:40], folder=data))


def _rooms(data: Path, clause: str, *values: str) -> list[StoredRoom]:
    with reading(Path(data)) as database:
        query = f"SELECT code, created, updated, finished, players, rounds, rehearsal FROM rooms {clause}"
        return [
            StoredRoom(
                code, _moment(created), _moment(updated), bool(finished), players, rounds, bool(rehearsal)
            )
            for code, created, updated, finished, players, rounds, rehearsal in (
                database.execute(query, values) if database else ()
            )
        ]


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def read_log(data: Path, code: str) -> Iterator[Event]:
    with reading(data) as database:
        query = "SELECT events FROM log WHERE room = ? ORDER BY id"
        for (text,) in database.execute(query, (code,)) if database else ():
            try:
                events = load_events(text)
            except ValueError as error:
                words = phrase("The log of room {code} is damaged; restore it from a backup.")
                raise RewordedError(words, code=code) from error
            yield from events


def delete_room(data: Path, code: str) -> None:
    """Erase a game, names and all. A server that is running it closes it within seconds."""
    code = stored_room(data, code).code
    with explained(data), closing(open_beside_server(Path(data))) as database:
        with transaction(database):
            delete_rows(database, code)
        try:
            with explained(data):
                scrub(database)
        except ServerError as error:
            words = phrase(
                "Room {code} is deleted, but traces of it may stay in the files until a later deletion "
                "succeeds."
            )
            raise ServerError(f"{tr(words, code=code)} {error}") from error
