"""Hatroom's server, its stored games, and the readers of a teacher's files."""

from typing import TYPE_CHECKING

from hatroom_server.broker import Broker
from hatroom_server.config import ServerConfig
from hatroom_server.errors import RosterError, ServerError
from hatroom_server.lessons import LessonError, load_lesson
from hatroom_server.server import Server
from hatroom_server.storage.database import default_data_folder
from hatroom_server.storage.games import StoredRoom, delete_room, stored_rooms

if TYPE_CHECKING:
    from hatroom_server.roster.reading import read_roster
else:

    def __getattr__(name: str) -> object:
        """A server that is given no class list need not load the readers."""
        if name != "read_roster":
            raise AttributeError(f"{__name__}.{name}")
        from hatroom_server.roster.reading import read_roster

        return read_roster


__all__ = [
    "Broker",
    "LessonError",
    "RosterError",
    "Server",
    "ServerConfig",
    "ServerError",
    "StoredRoom",
    "default_data_folder",
    "delete_room",
    "load_lesson",
    "read_roster",
    "stored_rooms",
]
