"""What the server sends the host and the projector. None of it holds a hat or guess of an open round."""

from typing import Any, Literal

from hatroom_protocol.messages import Message, Open, Part, Result, Stage, Standing
from hatroom_protocol.questions import BoardAsking, Cue

__all__ = [
    "Board",
    "BoardPlayer",
    "BoardResult",
    "BrokerState",
    "ChatHistory",
    "ChatLine",
    "ClassInsight",
    "Debrief",
    "File",
    "FilePart",
    "Finding",
    "Handoff",
    "HostButton",
    "LessonProgress",
    "Phase",
    "Request",
    "Slide",
]

Phase = Literal["lobby", "huddle", "guessing", "reveal", "finished"]
BrokerState = Literal["connecting", "connected", "refused", "down"]


class BoardPlayer(Part):
    player: int
    name: str
    team: int | None
    online: bool
    removed: bool
    """Only the host is told of removed players."""
    answered: bool | None
    """Only for the host, and only while guessing."""
    table: int | None = None
    """The one that they have chosen, if teams are by table."""
    seat: int | None = None
    """Their place in the team, from 0."""
    listed: bool = False
    """For the host, like the rest: they hold a name on the class list."""
    recent: bool = False
    """They joined within the last minute."""
    muted: bool = False


class Request(Part):
    """Someone who waits for the host's word."""

    request: int
    name: str
    """Unless `listed` or `player` vouches for it, anyone may have typed it: do not show it unasked."""
    listed: bool = False
    player: int | None = None
    """Whose seat they ask for."""
    online: bool = False
    """That player is connected just now, so this may be a prank."""


class BoardResult(Result):
    names: tuple[str, ...]
    number: int | None = None
    """The one in a name such as Team 3 or Table 7, if it can stand for the name where space is short."""


class LessonProgress(Part):
    title: str
    step: int
    """Which of the lesson's stages this is, from 1."""
    steps: int
    minutes: float | None
    hints_left: int
    next_title: str | None


class HostButton(Part):
    """A control as the host's page draws it now."""

    name: str
    key: str | None
    """Those with a key form the row of controls, in this order."""
    label: str
    enabled: bool
    command: dict[str, Any] | None
    """To send as it is. `None` if there is something to ask for first."""
    confirm: str | None
    """A question for a host who may have pressed it by accident."""


class Finding(Part):
    """What the typed guesses of these teams show."""

    teams: tuple[int, ...]
    verdict: Open[Literal["optimal", "planned", "unclear"]]
    since_round: int | None
    label: str
    """The verdict in words, with its round counted from 1 in this stage, as on every screen."""
    evidence: str
    plan: str | None
    """The plan that fits, if one does. It is `None` in discovery, until the game is over."""


class ClassInsight(Part):
    """Who has found the plan in this stage, from revealed rounds alone."""

    round: int
    """The last one that it has read."""
    current: bool
    """False for a moment after each reveal, while that round is being read."""
    found: int
    """How many teams play as an optimal plan does."""
    headline: str
    move: Open[Literal["hint", "round", "ask", "move-on"]]
    """What the host might do next. `advice` says it in words."""
    team: int | None
    """The one to ask."""
    advice: str
    findings: tuple[Finding, ...]
    """Each team with a person in it is in one. The first to find the plan come first."""


class Board(Message):
    """The whole room at a glance. Each board replaces the last; a busy room sends a few a second."""

    type: Literal["board"] = "board"
    room: str
    phase: Open[Phase]
    round: int
    """The last one dealt; 0 before the first."""
    stage: Stage
    link: str
    links: tuple[str, ...]
    """For the host: every address at which players might reach this room."""
    locked: bool
    paused: bool
    seconds: float | None
    """From now to the deadline, or to the next deal."""
    players: tuple[BoardPlayer, ...]
    absent: tuple[str, ...]
    """For the host: those on the class list who have not joined."""
    bots: int
    """Bot seats, or in the lobby those that the host has added."""
    answered: int
    expected: int
    standings: tuple[Standing, ...]
    """Every team, best first."""
    results: tuple[BoardResult, ...]
    """Every team's round, during the reveal and after the last one."""
    # Not translated: values for programs, which a screen words for itself.
    bots_label: Open[Literal["optimal", "best found"]] | None
    """What the bots may be called; `None` in discovery."""
    bots_thinking: bool
    """The solver is still at work, and a deal would wait for it."""
    notice: str | None
    """For the host: something to know about the server or the teams."""
    lesson: LessonProgress | None
    broker: Open[BrokerState] | None
    """For the host: the state of the MQTT link, if there is one."""
    actions: tuple[str, ...]
    """For the host: the types of the commands that make sense now."""
    next: Open[Literal["start", "deal", "close", "stage"]] | None
    """The main action: `start` is a `start` command, and the others say what `next` would do."""
    next_round: int
    """The `round` to send with `next`."""
    address: str | None = None
    """For the host: the public address that they gave this room."""
    unreached: tuple[str, ...] = ()
    """For the host, once a minute has passed in which no other device reached the server: likely causes."""
    revealed: int = 0
    """How many rounds have been scored, in all stages."""
    buttons: tuple[HostButton, ...] = ()
    """For the host, like the rest."""
    requests: tuple[Request, ...] = ()
    """Those for a seat or a listed name come first, and a flood from one address last."""
    chat_lines: int = 0
    """How many have been written. `read_chat` fetches them."""
    own_tables: tuple[int, ...] = ()
    """The teams whose plan is a table of their own, which fits only their present size."""
    cures: tuple[HostButton, ...] = ()
    """Buttons that put right what `notice` says of the teams or of who gets in."""
    insight: ClassInsight | None = None
    """For the host, once a round of this stage has been revealed and read."""
    question: BoardAsking | None = None
    """The question that is on show, over the huddle, the reveal or the end."""
    questions_asked: int = 0
    """How many have been, so far. The export `answers` is of use if any has."""
    cue: Cue | None = None
    """For the host: the lesson's next step with a question. It comes before `next`, which passes it over."""
    team_sizes: tuple[int, ...] = ()
    """How many seats each team has, by its number. A seat that none of `players` holds is a bot's."""


class ChatLine(Part):
    line: int
    player: int
    name: str
    team: str
    text: str
    deleted: bool


class ChatHistory(Message):
    """The room's last thousand lines, oldest first. The JSON export has them all."""

    type: Literal["chat_history"] = "chat_history"
    lines: tuple[ChatLine, ...]


class Slide(Part):
    """One picture of the debrief and what it shows."""

    key: str
    title: str
    paragraphs: tuple[str, ...]
    svg: str | None
    """A whole SVG document. Show it as an image; `alt` says the same in words."""
    alt: str
    lines: tuple[str, ...]
    """The picture as plain text, at most 76 columns wide, for terminals and screen readers."""


class Debrief(Message):
    """The slide that is on show, over the board, until `slide` is `None`."""

    type: Literal["debrief"] = "debrief"
    slide: Slide | None
    index: int
    count: int


class Handoff(Message):
    """Open `/host#room=ROOM&code=CODE` within a minute. The code works once."""

    type: Literal["handoff"] = "handoff"
    code: str


class FilePart(Message):
    """For an `export` with `parts`: the next bytes of a file, whose last ones come in `file`."""

    type: Literal["file_part"] = "file_part"
    offset: int
    """How many bytes came before these."""
    base64: str
    """It has no padding, so the parts can be joined before they are decoded."""


class File(Message):
    type: Literal["file"] = "file"
    name: str
    media_type: str
    base64: str
    shape: str | None = None
    """For the export `students`: the kind of gradebook that it is made for."""
    unmatched: tuple[str, ...] = ()
    """For the export `students`: a sentence on each student who could not be matched."""
    offset: int = 0
    """How many bytes came before these, in `file_part`."""
