"""What a room remembers of its lesson's questions. It grows with the lesson, and not with the rounds."""

from collections import Counter
from dataclasses import dataclass, field

from hatroom_protocol import LessonQuestion
from hatroom_protocol.questions import Tally
from hatroom_words import Language

Place = tuple[int, int]
"""Of a question: the lesson's stage from 1, and its place in that stage from 0."""


@dataclass(slots=True)
class Poll:
    """One asking of a question. An answer is a number, or a choice's place."""

    number: int
    open: bool = True
    answers: dict[int, float] = field(default_factory=dict)
    """By player."""
    set_aside: dict[int, float] = field(default_factory=dict)
    """Those of removed players, which count again if they are let back in."""
    sent: Counter[int] = field(default_factory=Counter)
    """How many answers each player has given."""


@dataclass(slots=True)
class Share:
    count: int = 0
    total: int = 0


@dataclass(slots=True)
class Asked:
    """A question that has been asked, once or twice."""

    question: LessonQuestion
    place: Place
    stage: int
    happened: Share
    """What it is tied to, so far."""
    polls: list[Poll] = field(default_factory=list)
    looked_back: bool = False
    told: bool = False
    """The class has been shown the right answer."""
    tallies: dict[Language, tuple[object, Tally]] = field(default_factory=dict, compare=False)
    """Kept so that a hall which reconnects does not count and word the answers once for each phone.

    Each has the moment that it was made for.
    """


@dataclass(slots=True)
class Questions:
    asked: dict[Place, Asked] = field(default_factory=dict)
    showing: Asked | None = None
    """On the screens, with its last poll."""
    skipped: set[tuple[str, Place]] = field(default_factory=set)
    """Each with the action of the cue that was passed over."""
    shares: dict[tuple[int, str], Share] = field(default_factory=dict)
    """By the lesson's stage and the measure. Only those that a question names are counted."""
    played: dict[int, int] = field(default_factory=dict)
    """The lesson's stages that have questions and have had a reveal, each with its number in the game."""
    askings: int = 0
    cues: int = 0
    """Changes whenever the host's cue may have, so that a late command cannot land on another."""

    @property
    def open_poll(self) -> Poll | None:
        return self.showing.polls[-1] if self.showing and self.showing.polls[-1].open else None

    def share(self, step: int, measure: str | None) -> Share:
        return self.shares.setdefault((step, measure), Share()) if measure else Share()

    def take_off(self) -> None:
        if poll := self.open_poll:
            poll.open = False
        self.showing = None
        self.cues += 1
