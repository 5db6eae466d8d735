"""What a room remembers. Only `apply` changes it, and of the rounds played it keeps only the latest."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain
from random import Random
from typing import Any

from hatroom_protocol import Lesson, LessonStage, RosterEntry, Settings
from hatroom_protocol.board import Phase
from hatroom_server.room.events import Answers, Countdown, Group, Guessed, Seats, Table
from hatroom_server.room.names import NameIndex
from hatroom_server.room.questions import Questions
from hatroom_server.room.runs import ROUNDS_KEPT, Run
from hatroom_strategies import Game, Odds, Strategy, from_recipe, odds
from hatroom_words import Language, language, tr, trc

CHAT_LINES = 30
CHAT_LINES_FOR_HOST = 1000


def bot_name(seat: int) -> str:
    return tr("Bot {number}", number=str(seat + 1))


def seat_name(name: str | None, seat: int) -> str:
    """`None` is a bot's, and an erased player's is empty."""
    return bot_name(seat) if name is None else name or trc("player", "(removed)")


def team_name(number: int, group: Group) -> str:
    return group if group and isinstance(group, str) else _numbered_team(number, group, language())


@lru_cache(maxsize=4096)  # every reveal names every team
def _numbered_team(number: int, group: Group, _: Language) -> str:
    if isinstance(group, int):
        return tr("Table {number}", number=str(group))
    return tr("Team {number}", number=str(number + 1))


@dataclass(slots=True)
class Player:
    number: int
    name: str
    listed_as: int | None
    removed: bool = False
    team: "Team | None" = None
    seat: int = 0
    table: int | None = None
    joined_at: float = 0
    muted: bool = False
    erased: bool = False
    names_had: list[str] = field(default_factory=list)
    """This one too. Erasing the player must find them all."""
    wrote_in: set[int] = field(default_factory=set)
    """The numbers of the teams whose chat they have written in, so that a removal need not search all."""


@dataclass(slots=True)
class Line:
    """Of chat."""

    number: int
    player: int
    team: tuple[int, Group]
    text: str
    """Empty once it has been erased."""
    deleted: bool = False


@dataclass(frozen=True, slots=True)
class Plan:
    strategy: str
    table: Table | None = None


@dataclass(slots=True)
class Score:
    rounds: int = 0
    wins: int = 0
    bot_wins: int = 0
    in_sync: int = 0


@dataclass(slots=True)
class Outcome:
    """A team's last revealed round."""

    round: int
    seats: Seats
    hats: tuple[int, ...]
    answers: Answers
    won: bool
    in_sync: bool
    bots_won: bool


@dataclass(slots=True)
class Team:
    number: int
    group: Group
    game: Game
    plan: Plan
    seats: Seats = ()
    labels: tuple[str | None, ...] = ()
    """The names that teammates see; `None` is a bot. They change only between rounds, to keep the secret."""
    labelled: Seats = ()
    """Whose names they are."""
    muted: frozenset[int] = frozenset()
    """The players who have been told so. It changes with `labels`."""
    stale_round: int = 0
    """The last round during which a rename or a removal had to wait."""
    hats: tuple[int, ...] = ()
    """The secret: this round's deal."""
    score: Score = field(default_factory=Score)
    outcome: Outcome | None = None
    run: Run | None = None
    chat: deque[Line] = field(default_factory=lambda: deque(maxlen=CHAT_LINES))
    arranged: bool = False
    """The host has moved someone into it or out of it."""

    @property
    def name(self) -> str:
        return team_name(self.number, self.group)

    @property
    def players(self) -> list[int]:
        return [player for player in self.seats if player is not None]


@dataclass(frozen=True)
class Bots:
    """The optimal bots for one size of team."""

    game: Game
    recipe: dict[str, Any]

    @cached_property
    def strategy(self) -> Strategy:
        return from_recipe(self.game, self.recipe)

    @cached_property
    def odds(self) -> Odds:
        return odds(self.strategy)


@dataclass(slots=True)
class Stage:
    number: int = 1
    settings: Settings = field(default_factory=Settings)
    title: str | None = None
    in_lesson: int | None = None
    """Which of the lesson's stages it is, from 1."""
    first_round: int = 1
    hints_released: int = 0
    bots: dict[int, Bots] = field(default_factory=dict)

    @property
    def last_round(self) -> int | None:
        rounds = self.settings.rounds
        return None if rounds is None else self.first_round + rounds - 1


@dataclass(slots=True)
class Room:
    code: str
    salt: str = ""
    rehearsal: bool = False
    """The server plays a simulated class in it."""
    phase: Phase = "lobby"
    round: int = 0
    """The last one dealt."""
    revealed: int = 0
    """How many rounds have been scored."""
    rounds_kept: int = ROUNDS_KEPT
    """Of each team's run."""
    stage: Stage = field(default_factory=Stage)
    clock: Countdown = field(default_factory=Countdown)
    locked: bool = False
    link: str | None = None
    address: str | None = None
    """A public base URL that the host has given."""

    lesson: Lesson | None = None
    built_in: str | None = None
    lesson_reached: int = 0
    """The last of the lesson's stages to be opened, from 1."""
    own_settings: Settings = field(default_factory=Settings)
    """The last settings that did not come from a lesson."""
    questions: Questions = field(default_factory=Questions)
    roster: tuple[RosterEntry, ...] = ()
    list_index: NameIndex = field(default_factory=NameIndex)

    host_tokens: set[str] = field(default_factory=set)
    tokens: dict[str, int] = field(default_factory=dict)
    players: list[Player] = field(default_factory=list)
    revoked: set[str] = field(default_factory=set)
    """The hashes of tokens whose seats were handed over."""
    present: int = 0
    """How many players have not been removed."""
    likenesses: Counter[str] = field(default_factory=Counter)
    """Of the names of those present."""
    claimed: set[int] = field(default_factory=set)
    """The class list's rows that are in use."""
    unseated: set[int] = field(default_factory=set)
    added_bots: int = 0
    teams: list[Team] = field(default_factory=list)
    drawn_by: str = "listed"
    """The setting `teams` as it was when they were drawn."""
    relisted: set[int] = field(default_factory=set)
    """Seated players whose row on the class list has changed, so that they may belong to another team."""
    chat: deque[Line] = field(default_factory=lambda: deque(maxlen=CHAT_LINES_FOR_HOST))
    lines_said: int = 0

    dealt_at: float = 0
    """By the system's clock, for reports."""
    open_since: float = 0
    """The same moment by `World.now`, for timing."""
    deal_unnumbered: bool = False
    luck: int = 0
    guesses: dict[int, Guessed] = field(default_factory=dict)
    awaited: set[int] = field(default_factory=set)
    """The seated players who have not guessed in the open round."""

    @property
    def headcount(self) -> int:
        return self.present + self.added_bots

    @property
    def next_round(self) -> int:
        """The round that the host's `next` would close or deal."""
        return self.round if self.phase == "guessing" else self.round + 1

    @property
    def stage_played(self) -> bool:
        """Has this stage had a deal?"""
        return self.round >= self.stage.first_round

    @property
    def stage_over(self) -> bool:
        """Has this stage had its last deal?"""
        last = self.stage.last_round
        return last is not None and self.round >= last

    @property
    def explains_bots(self) -> bool:
        """May a screen or a file give the answer away?"""
        return self.phase == "finished" or not self.stage.settings.discovery

    @property
    def lesson_stage(self) -> LessonStage | None:
        return self.lesson.stages[self.stage.in_lesson - 1] if self.lesson and self.stage.in_lesson else None

    @property
    def next_lesson_stage(self) -> LessonStage | None:
        return next(iter(self.lesson.stages[self.lesson_reached :]), None) if self.lesson else None

    @property
    def hints_left(self) -> int:
        return len(self.lesson_stage.hints) - self.stage.hints_released if self.lesson_stage else 0

    @property
    def sizes_without_bots(self) -> list[int]:
        sizes = {len(team.seats) for team in self.teams} or {self.stage.settings.team_size}
        return sorted(sizes - self.stage.bots.keys())

    @property
    def title_is_the_lessons(self) -> bool:
        """Whether the stage's title is among `lesson_words`, and not one that the host typed."""
        return self.lesson_stage is not None and self.stage.title == self.lesson_stage.title

    @property
    def stage_title(self) -> str | None:
        title = self.stage.title
        return self.lesson_words(title) if title and self.title_is_the_lessons else title

    def lesson_words(self, text: str) -> str:
        """What a teacher wrote is shown as written, and a built-in lesson in the reader's language."""
        return tr(text) if self.built_in else text

    def names_of(self, seats: Seats) -> tuple[str | None, ...]:
        return tuple(None if player is None else self.players[player].name for player in seats)

    def lines(self) -> Iterator[Line]:
        """All that are remembered, some of them twice: a quiet team still shows what the host's have lost."""
        return chain(self.chat, *(team.chat for team in self.teams))

    def teams_written_in(self, player: Player) -> list[Team]:
        return [self.teams[number] for number in sorted(player.wrote_in)]

    def lines_by(self, player: Player) -> list[Line]:
        chats = (self.chat, *(team.chat for team in self.teams_written_in(player)))
        return [line for chat in chats for line in chat if line.player == player.number]

    def coin(self, team: Team, seat: int) -> Random:
        """The chance that a random strategy uses for this seat in this round."""
        return Random(f"{self.luck}/{team.number}/{seat}")
