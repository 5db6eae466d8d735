"""What can happen in a room. Their JSON is the stored format: add fields with defaults, rename nothing."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from hatroom_protocol import Lesson, RosterEntry, Settings
from hatroom_protocol.messages import Source

Seats = tuple[int | None, ...]
"""The player in each seat, or `None` for a bot."""
Group = str | int | None
"""What holds a team together: its name on the class list, or the number of its table."""
Guesses = tuple[int | None, ...]
Table = tuple[Guesses, ...]


@dataclass(frozen=True, slots=True)
class Opened:
    salt: str
    """Mixed with a join ticket to make a token."""
    rehearsal: bool = False
    type: Literal["opened"] = "opened"


@dataclass(frozen=True, slots=True)
class HostAdmitted:
    token_hash: str
    type: Literal["host-admitted"] = "host-admitted"


@dataclass(frozen=True, slots=True)
class LessonLoaded:
    lesson: Lesson | None
    built_in: str | None = None
    """Its name, if it is one of Hatroom's own, whose words are in the catalogue."""
    type: Literal["lesson-loaded"] = "lesson-loaded"


@dataclass(frozen=True, slots=True)
class RosterLoaded:
    roster: tuple[RosterEntry, ...]
    type: Literal["roster-loaded"] = "roster-loaded"


@dataclass(frozen=True, slots=True)
class StageOpened:
    stage: int
    settings: Settings
    title: str | None = None
    step: int | None = None
    """Which of the lesson's stages it is, from 1, if it is one of them."""
    redraw: bool = False
    """New teams are drawn for it, in the event that follows."""
    type: Literal["stage-opened"] = "stage-opened"


@dataclass(frozen=True, slots=True)
class Configured:
    settings: Settings
    type: Literal["configured"] = "configured"


@dataclass(frozen=True, slots=True)
class HintReleased:
    type: Literal["hint-released"] = "hint-released"


@dataclass(frozen=True, slots=True)
class BotsChosen:
    """The optimal bots' strategy for teams of one size, fixed for the rest of the stage."""

    size: int
    recipe: dict[str, Any]
    type: Literal["rival-chosen"] = "rival-chosen"  # the stored name


@dataclass(frozen=True, slots=True)
class Joined:
    player: int
    name: str
    token_hash: str
    listed_as: int | None = None
    """The player's row on the class list."""
    table: int | None = None
    at: float = 0
    """By `World.now`."""
    type: Literal["joined"] = "joined"


@dataclass(frozen=True, slots=True)
class Renamed:
    player: int
    name: str
    type: Literal["renamed"] = "renamed"


@dataclass(frozen=True, slots=True)
class Listed:
    """The player's claim moves to this row of the class list, or is given up."""

    player: int
    row: int | None
    type: Literal["listed"] = "listed"


@dataclass(frozen=True, slots=True)
class SeatHandedOver:
    """This token stands for the player now, and no earlier one does."""

    player: int
    token_hash: str
    type: Literal["seat-handed-over"] = "seat-handed-over"


@dataclass(frozen=True, slots=True)
class TableChosen:
    player: int
    table: int | None
    type: Literal["table-chosen"] = "table-chosen"


@dataclass(frozen=True, slots=True)
class Muted:
    player: int
    muted: bool
    type: Literal["muted"] = "muted"


@dataclass(frozen=True, slots=True)
class Erased:
    """The commit that stores this also blanks the person's names and lines in the events before it."""

    player: int | None
    rows: tuple[int, ...]
    """Theirs on the class list."""
    type: Literal["erased"] = "erased"


@dataclass(frozen=True, slots=True)
class Removed:
    player: int
    type: Literal["removed"] = "removed"


@dataclass(frozen=True, slots=True)
class Readmitted:
    player: int
    type: Literal["readmitted"] = "readmitted"


@dataclass(frozen=True, slots=True)
class Locked:
    locked: bool
    type: Literal["locked"] = "locked"


@dataclass(frozen=True, slots=True)
class LinkChosen:
    link: str
    type: Literal["link-chosen"] = "link-chosen"


@dataclass(frozen=True, slots=True)
class AddressSet:
    url: str | None
    type: Literal["address-set"] = "address-set"


@dataclass(frozen=True, slots=True)
class BotsAdded:
    count: int
    type: Literal["bots-added"] = "bots-added"


@dataclass(frozen=True, slots=True)
class Lineup:
    team: int
    seats: Seats
    group: Group = None


@dataclass(frozen=True, slots=True)
class TeamsDrawn:
    """Replaces every team."""

    teams: tuple[Lineup, ...]
    type: Literal["teams-drawn"] = "teams-drawn"


@dataclass(frozen=True, slots=True)
class Seated:
    """Changes or adds these teams, for late arrivals. A player may move from one of them to another."""

    teams: tuple[Lineup, ...]
    by_host: bool = False
    """The host arranged them, so nobody is taken from them to even out the sizes."""
    type: Literal["seated"] = "seated"


@dataclass(frozen=True, slots=True)
class HuddleCalled:
    type: Literal["huddle-called"] = "huddle-called"


@dataclass(frozen=True, slots=True)
class Said:
    player: int
    text: str
    type: Literal["said"] = "said"


@dataclass(frozen=True, slots=True)
class LineDeleted:
    line: int
    """Which `Said` of the room it was, from 0."""
    type: Literal["line-deleted"] = "line-deleted"


@dataclass(frozen=True, slots=True)
class PlanChosen:
    team: int
    strategy: str
    table: Table | None = None
    type: Literal["plan-chosen"] = "plan-chosen"


@dataclass(frozen=True, slots=True)
class Countdown:
    """To the deadline, or in a reveal to the next deal: running until `due`, or paused with `left`."""

    due: float | None = None
    paused: bool = False
    left: float | None = None

    def seconds(self, now: float) -> float | None:
        return self.left if self.due is None else max(0.0, self.due - now)

    @classmethod
    def of(cls, seconds: float | None, now: float, *, paused: bool = False) -> "Countdown":
        if paused:
            return cls(paused=True, left=seconds)
        return cls(due=None if seconds is None else now + seconds)


@dataclass(frozen=True, slots=True)
class ClockSet:
    clock: Countdown
    type: Literal["clock-set"] = "clock-set"


@dataclass(frozen=True, slots=True)
class Dealt:
    round: int
    at: float
    """By the system's clock."""
    hats: tuple[tuple[int, ...], ...]
    """By team, then by seat."""
    luck: int
    """Seeds each seat's own coin, so one seat's use of chance cannot move another's."""
    clock: Countdown
    unnumbered: bool = False
    """The host dealt it with a `next` that named no round."""
    drift: float = 0
    """How far `at` was ahead of the clock that countdowns run on."""
    type: Literal["dealt"] = "dealt"


@dataclass(slots=True)  # not frozen, like `Answers`, since that would make each four times as slow to create
class Guessed:
    player: int
    color: int | None
    strategy: str | None = None
    type: Literal["guessed"] = "guessed"


@dataclass(slots=True)
class Answers:
    """What one team said, and what the optimal bots said on its deal."""

    guesses: Guesses
    sources: tuple[Source, ...]
    bot_guesses: Guesses


@dataclass(frozen=True, slots=True)
class Revealed:
    round: int
    teams: tuple[Answers, ...]
    clock: Countdown
    type: Literal["revealed"] = "revealed"


@dataclass(frozen=True, slots=True)
class QuestionAsked:
    """For the first time or the second. A deal, a new stage or the end closes it too."""

    step: int
    """Which of the lesson's stages has it, from 1."""
    question: int
    """Its place in that stage, from 0."""
    type: Literal["question-asked"] = "question-asked"


@dataclass(frozen=True, slots=True)
class Answered:
    """To the open question."""

    player: int
    value: float | None
    """A number, or a choice's place. `None` once the player has been erased."""
    type: Literal["answered"] = "answered"


@dataclass(frozen=True, slots=True)
class AnswersShown:
    step: int
    question: int
    looking_back: bool
    """They are shown once more, after the stage."""
    type: Literal["answers-shown"] = "answers-shown"


@dataclass(frozen=True, slots=True)
class CuePassed:
    """The host passed over this step with a question, and none is on the screens now."""

    step: int
    question: int
    action: str
    type: Literal["cue-passed"] = "cue-passed"


@dataclass(frozen=True, slots=True)
class Finished:
    type: Literal["finished"] = "finished"


Event = (
    Opened
    | HostAdmitted
    | LessonLoaded
    | RosterLoaded
    | StageOpened
    | Configured
    | HintReleased
    | BotsChosen
    | Joined
    | Renamed
    | Listed
    | SeatHandedOver
    | TableChosen
    | Muted
    | Erased
    | Removed
    | Readmitted
    | Locked
    | LinkChosen
    | AddressSet
    | BotsAdded
    | TeamsDrawn
    | Seated
    | HuddleCalled
    | Said
    | LineDeleted
    | PlanChosen
    | ClockSet
    | Dealt
    | Guessed
    | Revealed
    | QuestionAsked
    | Answered
    | AnswersShown
    | CuePassed
    | Finished
)


@cache
def _reader() -> TypeAdapter[list[Event]]:
    return TypeAdapter(list[Annotated[Event, Field(discriminator="type")]])


@cache
def _writer(kind: type) -> TypeAdapter[list[Event]]:
    return TypeAdapter(list[kind])  # type: ignore[valid-type]


def dump_events(events: list[Event]) -> str:
    """Each run of one kind is written as such: through the union it would take nearly three times as long."""
    runs = [_writer(kind).dump_json(list(run))[1:-1] for kind, run in groupby(events, type)]
    return (b"[%b]" % b",".join(runs)).decode()


def load_events(text: str) -> list[Event]:
    return _reader().validate_json(text)
