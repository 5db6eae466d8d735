"""What the server, its stored games and the readers of class lists raise."""

from hatroom_words import tr


class ServerError(Exception):
    """The server cannot start, or stored games cannot be reached. Says why, and what to do."""


class RosterError(ValueError):
    """A class list cannot be used. The message is one line that names the place and the cure."""


class RewordedError(ServerError):
    """Keeps a `phrase` and its places, since the log and each host may read it in another language."""

    def __init__(self, english: str, /, **places: object) -> None:
        super().__init__(tr(english, **places))
        self._english, self._places = english, places

    def __str__(self) -> str:
        return tr(self._english, **self._places)
