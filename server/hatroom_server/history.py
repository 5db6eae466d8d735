"""A room's revealed rounds as plain records, folded from its event log, for the debrief and exports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from hatroom_protocol import Settings
from hatroom_protocol.limits import MAX_ROUNDS
from hatroom_protocol.messages import Source
from hatroom_server.room.apply import apply
from hatroom_server.room.erasure import GONE
from hatroom_server.room.events import Event, Group, Guesses, LineDeleted, Removed, Revealed, Said, Seats
from hatroom_server.room.plans import strategy_of
from hatroom_server.room.questions import Asked
from hatroom_server.room.runs import Reading, Run
from hatroom_server.room.state import Bots, Line, Room, Team, team_name
from hatroom_server.storage.games import read_log, stored_room
from hatroom_strategies import Game, Strategy
from hatroom_words import tr


@dataclass(frozen=True, slots=True)
class TeamRound:
    """One team's deal. The tuples run by seat."""

    team: int
    group: Group
    game: Game
    players: Seats
    """Numbers in `History.people`; `None` is a bot."""
    hats: tuple[int, ...]
    guesses: Guesses
    sources: tuple[Source, ...]
    strategies: tuple[str | None, ...]
    """The name of the strategy that guessed for the seat, if one did."""
    plan: Strategy
    won: bool
    in_sync: bool
    bot_guesses: Guesses
    bots_won: bool

    @property
    def name(self) -> str:
        return team_name(self.team, self.group)


@dataclass(frozen=True, slots=True)
class Round:
    number: int
    dealt: datetime
    teams: tuple[TeamRound, ...]


@dataclass(frozen=True, slots=True)
class TeamInsight:
    """What one team's guesses showed at a stage's last reveal."""

    team: int
    group: Group
    only_bots: bool
    reading: Reading

    @property
    def name(self) -> str:
        return team_name(self.team, self.group)


@dataclass
class StageRecord:
    number: int
    title: str | None
    settings: Settings
    bots: dict[int, Bots]
    """The optimal bots' `strategy` and `odds`, by the size of the team."""
    rounds: list[Round] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    """By team, at the last reveal."""
    title_is_the_lessons: bool = False

    @cached_property
    def insights(self) -> list[TeamInsight]:
        return [
            TeamInsight(team.team, team.group, set(team.players) == {None}, run.read())
            for team, run in zip(self.rounds[-1].teams, self.runs, strict=True)
        ]


@dataclass(frozen=True)
class Person:
    name: str
    """The last one they had, or empty if they have been erased."""
    removed: bool
    listed_as: int | None = None
    """Their row in `History.class_list`. Someone who was removed may share it with a later player."""


@dataclass(frozen=True)
class History:
    code: str
    lesson: str | None
    finished: bool
    explain_bots: bool
    """False while discovery is on and the game goes on."""
    people: tuple[Person, ...]
    stages: tuple[StageRecord, ...]
    """Those with a revealed round."""
    built_in: bool
    """The lesson came with Hatroom."""
    chat: tuple[Line, ...] = ()
    """Deleted lines too, but not erased ones."""
    rehearsal: bool = False
    """The class was simulated."""
    class_list: tuple[str, ...] = ()
    """The names on the last list loaded. An erased one is empty."""
    questions: tuple[Asked, ...] = ()
    """Those that were asked, in that order. A poll that is still open is left out."""

    @property
    def file_stem(self) -> str:
        """What the name of each of its exports starts with."""
        return f"hatroom-rehearsal-{self.code}" if self.rehearsal else f"hatroom-{self.code}"

    def lesson_words(self, text: str) -> str:
        return tr(text) if self.built_in else text

    def shown_title(self, stage: StageRecord) -> str | None:
        return self.lesson_words(stage.title) if stage.title and stage.title_is_the_lessons else stage.title


def read_history(data: Path, code: str) -> History:
    """Raises `ServerError` if there is no such room."""
    code = stored_room(data, code).code
    return fold_history(code, read_log(data, code))


def fold_history(code: str, log: Iterable[Event]) -> History:
    room = Room(code, rounds_kept=MAX_ROUNDS)
    stages: dict[int, StageRecord] = {}
    chat: list[Line] = []
    undeleted: dict[int, list[Line]] = defaultdict(list)
    for event in log:
        apply(room, event)
        # The room forgets old lines, and so cannot mark them.
        if isinstance(event, Said):
            chat.append(room.chat[-1])
            undeleted[event.player].append(chat[-1])
        elif isinstance(event, LineDeleted):
            chat[event.line].deleted = True
        elif isinstance(event, Removed):
            for line in undeleted.pop(event.player, ()):
                line.deleted = True
        if isinstance(event, Revealed):
            stage = room.stage
            record = stages.setdefault(
                stage.number, StageRecord(stage.number, stage.title, stage.settings, stage.bots)
            )
            teams = tuple(_team_round(room, team) for team in room.teams)
            record.rounds.append(Round(event.round, datetime.fromtimestamp(room.dealt_at, UTC), teams))
            record.title_is_the_lessons = room.title_is_the_lessons
            record.runs = [team.run for team in room.teams if team.run]
    finished = room.phase == "finished"
    return History(
        code=code,
        lesson=room.lesson.title if room.lesson else None,
        finished=finished,
        explain_bots=room.explains_bots,
        people=tuple(Person(player.name, player.removed, player.listed_as) for player in room.players),
        stages=tuple(stages.values()),
        built_in=bool(room.built_in),
        chat=tuple(line for line in chat if line.text),
        class_list=tuple("" if entry.name == GONE else entry.name for entry in room.roster),
        rehearsal=room.rehearsal,
        questions=tuple(_closed_questions(room)),
    )


def _closed_questions(room: Room) -> Iterator[Asked]:
    """The end of the game tells every right answer, but for a question that the class is answering."""
    for asked in room.questions.asked.values():
        if polls := [poll for poll in asked.polls if not poll.open]:
            told = asked.told or (room.phase == "finished" and len(polls) == len(asked.polls))
            yield replace(asked, polls=polls, told=told)


def _team_round(room: Room, team: Team) -> TeamRound:
    outcome = team.outcome
    assert outcome
    answers = outcome.answers
    named = (
        room.guesses[player].strategy if player in room.guesses else None if source == "missing" else "plan"
        for player, source in zip(outcome.seats, answers.sources, strict=True)
    )
    return TeamRound(
        team=team.number,
        group=team.group,
        game=team.game,
        players=outcome.seats,
        hats=outcome.hats,
        guesses=answers.guesses,
        sources=answers.sources,
        strategies=tuple(team.plan.strategy if name == "plan" else name for name in named),
        plan=strategy_of(room, team, team.plan),
        won=outcome.won,
        in_sync=outcome.in_sync,
        bot_guesses=answers.bot_guesses,
        bots_won=outcome.bots_won,
    )
