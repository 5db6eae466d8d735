"""All that a host can do: each command. `host_controls` has the controls that send them.

A command declared here needs a control there, and its decision in the server.
"""

# ruff: noqa: E731 - `useful` is a column of each declaration, and a method would take three lines

from collections.abc import Callable
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from hatroom_protocol.board import Board
from hatroom_protocol.commands.base import (
    BETWEEN_ROUNDS,
    HATS_OFF,
    IN_PLAY,
    UNFINISHED,
    Command,
    ListedName,
)
from hatroom_protocol.commands.controls import HostCommand
from hatroom_protocol.lesson import Lesson, Roster
from hatroom_protocol.limits import MAX_PLAYERS, MAX_SECONDS, MAX_TEAM_SIZE
from hatroom_protocol.settings import SettingsChange
from hatroom_protocol.text import Name, Title
from hatroom_words import tr

__all__ = [
    "AddBots",
    "AddTime",
    "Admit",
    "CallHuddle",
    "ChangeStage",
    "ChooseLink",
    "Configure",
    "Decline",
    "DeleteLine",
    "End",
    "Erase",
    "Export",
    "GetHandoff",
    "LoadLesson",
    "LoadRoster",
    "Lock",
    "Move",
    "Mute",
    "Next",
    "NextQuestion",
    "NextStage",
    "Pause",
    "ReadChat",
    "Readmit",
    "ReleaseHint",
    "Remove",
    "Rename",
    "SetAddress",
    "ShowDebrief",
    "SkipQuestion",
    "Start",
]


_Numbers = Annotated[tuple[StrictInt, ...], Field(max_length=MAX_PLAYERS)]


def _one_or_many(one: int | None, many: tuple[int, ...] | None) -> list[int]:
    return list(dict.fromkeys([*([] if one is None else [one]), *(many or ())]))


class Start(HostCommand):
    """Draws teams from those who are here, and opens the huddle."""

    type: Literal["start"] = "start"
    phases = ("lobby",)


class Next(HostCommand):
    """Deals, or closes the round; after the last round of a lesson's stage, opens the next stage."""

    type: Literal["next"] = "next"
    phases = IN_PLAY
    round: StrictInt | None = None
    """The round to deal or to close."""
    phase: Literal["huddle", "guessing", "reveal"] | None = None
    """The phase on the host's screen. With `round`, it makes any repeat harmless."""


class CallHuddle(HostCommand):
    """From a reveal back to the huddle."""

    type: Literal["huddle"] = "huddle"
    phases = ("reveal",)
    useful = lambda board: board.next != "stage"


class Pause(HostCommand):
    """Stops or restarts the clock. While it is stopped only the host closes or deals a round."""

    type: Literal["pause"] = "pause"
    phases = IN_PLAY
    paused: StrictBool = True


class AddTime(HostCommand):
    """Moves the running countdown."""

    type: Literal["add_time"] = "add_time"
    phases = ("guessing", "reveal")
    useful = lambda board: board.seconds is not None
    seconds: Annotated[float, Field(strict=True, gt=0, le=MAX_SECONDS)] = 15


class ChangeStage(HostCommand):
    """Opens a stage with a score of its own. A stage without a round yet is replaced."""

    type: Literal["stage"] = "stage"
    phases = HATS_OFF
    settings: SettingsChange = Field(default_factory=SettingsChange)
    title: Title | None = None
    shuffle: StrictBool = False
    """Draws new teams, which otherwise happens only when the team size changes."""


class Configure(HostCommand):
    """Changes any setting that the score does not depend on, and keeps the score."""

    type: Literal["configure"] = "configure"
    phases = UNFINISHED
    settings: SettingsChange


class NextStage(HostCommand):
    """Skips to the lesson's next stage."""

    type: Literal["next_stage"] = "next_stage"
    phases = HATS_OFF
    useful = lambda board: board.lesson and board.lesson.next_title
    step: StrictInt | None = None
    """The lesson's stage to open, from 1, so that a repeat is harmless."""


class ReleaseHint(HostCommand):
    """Shows the class the stage's next hint."""

    type: Literal["hint"] = "hint"
    phases = BETWEEN_ROUNDS
    useful = lambda board: board.lesson and board.lesson.hints_left


class NextQuestion(HostCommand):
    """Does what the board's `cue` says: asks the lesson's question, or shows the class's answers."""

    type: Literal["question"] = "question"
    phases = (*BETWEEN_ROUNDS, "finished")
    useful = lambda board: board.cue
    cue: StrictInt | None = None
    """The one on the host's screen, so that a repeat is harmless."""


class SkipQuestion(HostCommand):
    """Passes over the board's `cue`, and takes any question off the screens. Answers are kept."""

    type: Literal["skip_question"] = "skip_question"
    phases = (*BETWEEN_ROUNDS, "finished")
    useful = lambda board: board.cue
    cue: StrictInt | None = None


class LoadLesson(HostCommand):
    """In the lobby: the lesson to follow, or none."""

    type: Literal["lesson"] = "lesson"
    phases = ("lobby",)
    lesson: Lesson | None = None
    built_in: ListedName | None = None


class LoadRoster(HostCommand):
    """In the lobby: the class list."""

    type: Literal["roster"] = "roster"
    phases = ("lobby",)
    roster: Roster


class AddBots(HostCommand):
    """Adds bot seats. In the lobby a negative count takes some away."""

    type: Literal["add_bots"] = "add_bots"
    phases = ("lobby", *BETWEEN_ROUNDS)
    count: Annotated[int, Field(strict=True, ge=-MAX_TEAM_SIZE, le=MAX_TEAM_SIZE)] = 1


class Rename(HostCommand):
    """Gives a player another name."""

    type: Literal["rename"] = "rename"
    player: StrictInt
    name: Name


class Remove(HostCommand):
    """Takes a player, or several, out of the game and their lines out of the chat. Bots keep their seats."""

    type: Literal["remove"] = "remove"
    player: StrictInt | None = None
    players: _Numbers | None = None

    @property
    def chosen(self) -> list[int]:
        return _one_or_many(self.player, self.players)

    @model_validator(mode="after")
    def _someone(self) -> Self:
        if self.player is None and self.players is None:
            raise ValueError(tr("give a player or players"))
        return self


class Erase(HostCommand):
    """Removes a player, and wipes their names, lines and answers from the data folder. Rounds stay."""

    type: Literal["erase"] = "erase"
    player: StrictInt | None = None
    absent: Name | None = None
    """In place of `player`: a name on the class list that nobody has taken."""

    @model_validator(mode="after")
    def _one_person(self) -> Self:
        if (self.player is None) == (self.absent is None):
            raise ValueError(tr("give a player or an absent name"))
        return self


class _Answer(Command):
    """To one of the board's `requests`, or to several. Of several, those that have gone are passed over."""

    useful: ClassVar[Callable[[Board], object]] = lambda board: board.requests
    request: StrictInt | None = None
    requests: _Numbers | None = None

    @property
    def chosen(self) -> list[int]:
        return _one_or_many(self.request, self.requests)

    @model_validator(mode="after")
    def _some_request(self) -> Self:
        if self.request is None and self.requests is None:
            raise ValueError(tr("give a request or requests"))
        return self


class Admit(_Answer, HostCommand):
    """Lets in someone who waits, or several, or hands over the seat that they ask for."""

    type: Literal["admit"] = "admit"


class Decline(_Answer, HostCommand):
    """Turns away someone who waits, or several."""

    type: Literal["decline"] = "decline"


class Move(HostCommand):
    """Moves a player to a team (`None` for a new one), or has them change places with the player `swap`."""

    type: Literal["move"] = "move"
    phases = BETWEEN_ROUNDS
    player: StrictInt
    team: StrictInt | None = None
    swap: StrictInt | None = None
    reset_plan: StrictBool = False
    """Without it, a move that would outgrow the team's own table is refused with `would-reset-plan`."""


class ReadChat(HostCommand):
    """Answered with `chat_history`: the room's latest lines, deleted ones too."""

    type: Literal["read_chat"] = "read_chat"
    useful = lambda board: board.chat_lines


class DeleteLine(HostCommand):
    """Takes a line of chat off the team's screens. Exports keep it, marked."""

    type: Literal["delete_line"] = "delete_line"
    useful = lambda board: board.chat_lines
    line: StrictInt


class Mute(HostCommand):
    """Turns one player's chat off, or on again."""

    type: Literal["mute"] = "mute"
    player: StrictInt
    muted: StrictBool = True


class Readmit(HostCommand):
    """Lets a removed player back in."""

    type: Literal["readmit"] = "readmit"
    player: StrictInt


class Lock(HostCommand):
    """Refuses new players, or admits them again. Those with a token can always return."""

    type: Literal["lock"] = "lock"
    locked: StrictBool = True


class End(HostCommand):
    """Finishes the game. A round still open is dropped, unscored."""

    type: Literal["end"] = "end"
    phases = UNFINISHED


class ChooseLink(HostCommand):
    """Picks which of the board's `links` is shown and put in the QR code."""

    type: Literal["link"] = "link"
    link: Annotated[str, Field(max_length=512)]


class SetAddress(HostCommand):
    """Gives the room a public address, such as a tunnel's, and puts it in the link. `None` takes it away."""

    type: Literal["address"] = "address"
    url: Annotated[str | None, Field(max_length=512)]


class GetHandoff(HostCommand):
    """Answered with `handoff`: lets another screen become a host without the token in a URL."""

    type: Literal["handoff"] = "handoff"


class ShowDebrief(HostCommand):
    """Puts a slide of the debrief (from 0) on the host's and projector's screens; `None` takes it off."""

    type: Literal["debrief"] = "debrief"
    phases = HATS_OFF
    useful = lambda board: board.revealed
    slide: Annotated[int, Field(strict=True, ge=0, le=10_000)] | None = 0


class Export(HostCommand):
    """Answered with `file`: the results of every revealed round."""

    type: Literal["export"] = "export"
    useful = lambda board: board.revealed or board.chat_lines or board.questions_asked
    format: Literal["csv", "xlsx", "json", "html", "students", "answers"]
    upload: StrictBool = False
    """With `students`: fills in the gradebook that this channel has sent with `upload`."""
    name_column: StrictInt | None = None
    """Which of that file's columns holds the names, as in `read_upload`."""
    parts: StrictBool = False
    """A long file may begin with `file_part`s. Otherwise one over 24 MiB gets `too-large`."""


HOST_COMMANDS = {command.model_fields["type"].default: command for command in HostCommand.__subclasses__()}
