"""What a client sends. The server ignores fields that it does not know, except among settings.

The host's commands are declared in `host` and the desk's in `desk`. Import them from here too.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from hatroom_protocol.commands import desk, host
from hatroom_protocol.commands.base import (
    ALWAYS,
    BETWEEN_ROUNDS,
    Code,
    Command,
    InLanguage,
    ListedName,
    Secret,
)
from hatroom_protocol.commands.desk import *  # noqa: F403
from hatroom_protocol.commands.host import *  # noqa: F403 - so that a new one is declared in one file
from hatroom_protocol.lesson import Lesson, Number, Roster
from hatroom_protocol.limits import MAX_PLAN_DEALS, MAX_TABLE, MAX_TEAM_SIZE
from hatroom_protocol.settings import Settings
from hatroom_protocol.text import ChatText, Name
from hatroom_words import tr

__all__ = [
    "Answer",
    "ChooseTable",
    "Command",
    "Create",
    "GetCatalogue",
    "Guess",
    "Join",
    "Look",
    "Ping",
    "ReadRoster",
    "Redeem",
    "Resume",
    "Say",
    "SetPlan",
    "Watch",
    "WatchLeague",
]
__all__ += host.__all__
__all__ += desk.__all__

_Table = Annotated[int, Field(strict=True, ge=0, le=MAX_TABLE)]
_Row = Annotated[tuple[StrictInt | None, ...], Field(max_length=MAX_PLAN_DEALS)]


# Before a socket is in a room.


class Ping(Command):
    """Answered with `pong`, at any time: a heartbeat that browsers can see."""

    type: Literal["ping"] = "ping"


class GetCatalogue(InLanguage):
    """Answered with `catalogue`, at any time: what a set-up form can offer."""

    type: Literal["catalogue"] = "catalogue"


class ReadRoster(InLanguage):
    """Answered with `roster_read`, at any time: the class list that pasted text holds."""

    type: Literal["read_roster"] = "read_roster"
    text: str
    teams: StrictBool = False
    """Each line ends with a team."""
    name_column: StrictInt | None = None
    """The `number` of one of the answer's `columns`, which settles its `doubt`."""


class Look(InLanguage):
    """Answered with `room`: checks a code, and lists the free names of a class list."""

    type: Literal["look"] = "look"
    room: Code


class Create(InLanguage):
    """Opens a room; this socket becomes its host."""

    type: Literal["create"] = "create"
    key: Secret = ""
    """A personal key or a sign-in token makes the room that teacher's. The shared key makes it nobody's."""
    settings: Settings = Field(default_factory=Settings)
    lesson: Lesson | None = None
    built_in: ListedName | None = None
    """The name of a lesson in the `catalogue`, in place of `lesson`."""
    roster: Roster = ()
    rehearsal: StrictBool = False
    """The server plays a simulated class in the room, and `roster` is left out."""


class Join(InLanguage):
    """Takes a place in a room."""

    type: Literal["join"] = "join"
    room: Code
    name: Name
    ticket: Annotated[str | None, Field(min_length=16, max_length=128, repr=False)] = None
    """A random secret. Joining again with it gives the same place, in case `joined` was lost."""
    reclaim: StrictBool = False
    """Asks the host for the seat of the player who has this name. Answered with `pending`."""
    unique: StrictBool = False
    """Refuses with `name-taken` a name that a player has, instead of numbering it."""
    table: _Table | None = None
    """As the command `table` gives it, which comes too late once the game has started."""


class Resume(InLanguage):
    """Returns to a room, as whoever the token stands for."""

    type: Literal["resume"] = "resume"
    room: Code
    token: Secret


class Watch(InLanguage):
    """Follows a room as a projector does."""

    type: Literal["watch"] = "watch"
    room: Code


class WatchLeague(InLanguage):
    """Answered with `league`, and again whenever it changes, if the server has a broker."""

    type: Literal["league"] = "league"


class Redeem(InLanguage):
    """Trades the single-use code of a `handoff`, or of `hatroom rooms --host-link`, for a host token."""

    type: Literal["redeem"] = "redeem"
    room: Code
    code: Secret


# From a player.


class Guess(Command):
    """A colour (`None` passes), or a strategy to guess with: one on the menu, or `plan`."""

    type: Literal["guess"] = "guess"
    phases = ALWAYS  # outside guessing it is refused in words about its round
    round: StrictInt
    color: StrictInt | None = None
    strategy: ListedName | None = None

    @model_validator(mode="after")
    def _one_answer(self) -> Self:
        if self.color is not None and self.strategy is not None:
            raise ValueError(tr("give a color or a strategy, not both"))
        if self.color is None and self.strategy is None and "color" not in self.model_fields_set:
            raise ValueError(tr("give a color or a strategy"))
        return self


class Answer(Command):
    """To the open question: a choice's place from 0, or a number. Answered with `answered`."""

    type: Literal["answer"] = "answer"
    phases = ALWAYS  # when no question is open it is refused in words about the question
    asking: StrictInt
    choice: StrictInt | None = None
    number: Number | None = None


class ChooseTable(Command):
    """Where the player sits, if the setting `teams` is `chosen`. `None` leaves it to chance."""

    type: Literal["table"] = "table"
    phases = ("lobby",)
    table: _Table | None


class Say(Command):
    """A line of team chat."""

    type: Literal["chat"] = "chat"
    phases = (*BETWEEN_ROUNDS, "finished")
    text: ChatText


class SetPlan(Command):
    """The team's plan: a strategy by name, or a table with one row for all seats or a row for each."""

    type: Literal["plan"] = "plan"
    phases = BETWEEN_ROUNDS
    strategy: ListedName | None = None
    table: Annotated[tuple[_Row, ...], Field(min_length=1, max_length=MAX_TEAM_SIZE)] | None = None

    @model_validator(mode="after")
    def _one_plan(self) -> Self:
        if (self.strategy is None) == (self.table is None):
            raise ValueError(tr("give a strategy or a table"))
        return self
