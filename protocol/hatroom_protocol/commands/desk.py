"""What a teacher's desk sends. The answers are in `hatroom_protocol.desk`.

These need no room, and a host's or watcher's channel may send them too. Each gets one answer, or an `error`,
in the order of asking. A `key` that is wrong, has been revoked or is the server's shared one gets `bad-key`.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictInt, model_validator

from hatroom_protocol.commands.base import Code, InLanguage, ListedName, Secret
from hatroom_protocol.lesson import Lesson, Roster
from hatroom_protocol.text import Title
from hatroom_words import tr

__all__ = [
    "DeleteGame",
    "DeleteLesson",
    "DeleteList",
    "GetGames",
    "GetLesson",
    "GetLessonFile",
    "GetLessonOdds",
    "GetLessons",
    "GetList",
    "GetLists",
    "ReadUpload",
    "Reopen",
    "SaveLesson",
    "SaveList",
    "SignIn",
    "SignOut",
    "Upload",
]

_Id = Annotated[int, Field(strict=True, ge=0, lt=2**53)]


class DeskCommand(InLanguage):
    key: Secret = ""
    """A personal key, or the `token` of `signed_in`."""


class SignIn(DeskCommand):
    """Answered with `signed_in`, whose token a browser keeps in place of the key. A token is given back.

    The server's shared key is answered with no token: it only opens rooms, with `create`.
    """

    type: Literal["sign_in"] = "sign_in"
    link: Annotated[str | None, Field(max_length=512, repr=False)] = None
    """In place of `key`: the CODE of `/host#desk=CODE`. It works once, and then gets `bad-key`."""


class SignOut(DeskCommand):
    """Ends the token that is given as `key`. Answered with `signed_out`."""

    type: Literal["sign_out"] = "sign_out"


class GetGames(DeskCommand):
    """Answered with `games`."""

    type: Literal["games"] = "games"


class Reopen(DeskCommand):
    """Enters one of the teacher's games, running or past, as its host. Answered as `resume` is.

    Another teacher's room gets `no-such-room`.
    """

    type: Literal["reopen"] = "reopen"
    room: Code


class DeleteGame(DeskCommand):
    """Deletes a game for good, and sends away whoever is in it. Answered with `games`."""

    type: Literal["delete_game"] = "delete_game"
    room: Code


class GetLists(DeskCommand):
    """Answered with `lists`."""

    type: Literal["lists"] = "lists"


class GetList(DeskCommand):
    """Answered with `list`, or `not-kept`."""

    type: Literal["list"] = "list"
    id: _Id


class SaveList(DeskCommand):
    """Keeps a class list. Answered with `list`."""

    type: Literal["save_list"] = "save_list"
    id: _Id | None = None
    """The list to replace. Without it a new one is kept, whatever its title."""
    title: Title
    roster: Roster


class DeleteList(DeskCommand):
    """Answered with `lists`."""

    type: Literal["delete_list"] = "delete_list"
    id: _Id


class GetLessons(DeskCommand):
    """Answered with `lessons`. The built-in ones are in the `catalogue`."""

    type: Literal["lessons"] = "lessons"


class GetLesson(DeskCommand):
    """Answered with `lesson`: a kept one, or a built-in one to copy. (The command `lesson` is the host's.)"""

    type: Literal["read_lesson"] = "read_lesson"
    id: _Id | None = None
    built_in: ListedName | None = None

    @model_validator(mode="after")
    def _one_lesson(self) -> Self:
        if (self.id is None) == (self.built_in is None):
            raise ValueError(tr("give an id or a built_in"))
        return self


class SaveLesson(DeskCommand):
    """Keeps a lesson. Answered with `lesson`."""

    type: Literal["save_lesson"] = "save_lesson"
    id: _Id | None = None
    """The lesson to replace. Without it a new one is kept."""
    lesson: Lesson


class DeleteLesson(DeskCommand):
    """Answered with `lessons`."""

    type: Literal["delete_lesson"] = "delete_lesson"
    id: _Id


class GetLessonFile(DeskCommand):
    """Answered with `file`: the lesson as TOML, which loads back equal."""

    type: Literal["lesson_file"] = "lesson_file"
    lesson: Lesson


class GetLessonOdds(DeskCommand):
    """Answered with `lesson_odds`."""

    type: Literal["lesson_odds"] = "lesson_odds"
    lesson: Lesson


class Upload(DeskCommand):
    """One part of a file. Wait for `uploaded` before sending the next. A room's host needs no `key`.

    A file belongs to its channel, which holds one, in memory only, for `read_upload` or `export`. It is
    dropped when the channel closes, or after ten minutes unused; using it then gets `no-upload`.
    """

    type: Literal["upload"] = "upload"
    file_name: Annotated[str, Field(max_length=255)]
    size: _Id
    """Of the whole file, in bytes. Over `MAX_UPLOAD_BYTES` (4 MiB) it gets `too-large`."""
    offset: _Id = 0
    """0 begins a new file. After that it is the `received` of the last answer."""
    base64: Annotated[str, Field(repr=False)]
    """Up to `UPLOAD_PART_BYTES` (45,000) bytes of the file, which fit in a frame."""


class ReadUpload(DeskCommand):
    """Reads the uploaded file, as often as need be. A room's host needs no `key`.

    A `list` is answered with `roster_read`, and a `lesson` with `lesson` or the error `bad-lesson`.
    """

    type: Literal["read_upload"] = "read_upload"
    kind: Literal["list", "lesson"]
    name_column: StrictInt | None = None
    """As in `read_roster`."""
