"""Who is told what when an event has been applied.

During a round only `Guessed` (told to the guesser alone) and the host's clock and settings reach a seated
player. Whatever else happens then is told to nobody else until the round closes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from hatroom_protocol import messages as msg
from hatroom_protocol.questions import Question
from hatroom_server.room import events as ev
from hatroom_server.room.cues import next_step
from hatroom_server.room.state import Line, Room, Team
from hatroom_server.room.views import player as view
from hatroom_server.room.views import public, questions, round_frames
from hatroom_server.room.views.public import Told
from hatroom_server.room.views.team import chat_line, chat_log, for_player, team_view
from hatroom_words import Language, language, speaking

Notice = tuple[Sequence[int], Told]
"""Some players, and a message for each of them."""


class Notices:
    """Follows a room from event to event. It remembers the seats it last told of, and what must wait."""

    def __init__(
        self, room: Room, language_of: Callable[[int], Language | None] = lambda _: language()
    ) -> None:
        """`language_of` gives a player's, or `None` for one who is away, for whom nothing need be worded."""
        self._room, self._language_of = room, language_of
        self._seated_in = {player.number: player.team for player in room.players if player.team}
        self._seats = {player.number: player.seat for player in room.players}
        self._stale_chats: set[int] = set()
        self._question_up = room.questions.showing is not None

    def after(self, event: ev.Event, now: float) -> Iterable[Notice]:
        tell = _TELL.get(type(event))
        return tell(self, event, now) if tell else ()

    def _worded(self, players: Iterable[int], make: Callable[[], msg.Message]) -> Iterator[Notice]:
        """A message with words in it is made once for each language that it is read in."""
        for spoken, readers in self._by_language(players).items():
            with speaking(spoken):
                message = make()
            yield readers, message

    def _by_language(self, players: Iterable[int]) -> dict[Language, list[int]]:
        groups: dict[Language, list[int]] = {}
        for player in players:
            if spoken := self._language_of(player):
                groups.setdefault(spoken, []).append(player)
        return groups

    def _guessed(self, event: ev.Guessed, _: float) -> Iterable[Notice]:
        if event.strategy is None:  # it has no words
            return (((event.player,), round_frames.accepted(self._room.round, event.color)),)
        return self._worded((event.player,), partial(view.delegated, self._room, event))

    def _dealt(self, _: ev.Dealt, now: float) -> Iterator[Notice]:
        room = self._room
        yield from self._question_if_gone()
        for team in room.teams:
            for seat, player in enumerate(team.seats):
                if player is not None:
                    yield (player,), round_frames.deal(room, team, seat)
        yield from self._clock_if_shown(now)

    def _revealed(self, _: ev.Revealed, now: float) -> Iterator[Notice]:
        yield from self._lagging_teams()
        reveals: dict[Language, round_frames.Reveals] = {}
        for team in self._room.teams:
            assert team.outcome
            for spoken, readers in self._by_language(team.players).items():
                if spoken not in reveals:
                    with speaking(spoken):
                        reveals[spoken] = round_frames.Reveals(self._room)
                yield readers, reveals[spoken].of(team, team.outcome)
        yield from self._clock_if_shown(now)

    def _finished(self, _: ev.Finished, __: float) -> Iterator[Notice]:
        yield from self._question_if_gone()
        yield from self._lagging_teams()
        yield from self._the_end()

    def _the_end(self) -> Iterator[Notice]:
        standings = cache(lambda _: public.standings(self._room))  # ranked once for each language
        more = next_step(self._room) is not None

        def finished(team: Team | None) -> msg.Finished:
            return msg.Finished(standings=public.top(standings(language()), team), questions=more)

        for team in self._room.teams:
            yield from self._worded(team.players, partial(finished, team))
        yield from self._worded(sorted(self._room.unseated), partial(finished, None))

    def _question(self, _: ev.QuestionAsked | ev.AnswersShown, __: float) -> Iterator[Notice]:
        room = self._room
        self._question_up = True
        present = [player.number for player in room.players if not player.removed]
        yield from self._worded(present, lambda: Question(question=questions.asking(room)))
        for player in present:
            yield from self._own_answer(player)

    def _answered(self, event: ev.Answered, _: float) -> Iterator[Notice]:
        return self._own_answer(event.player)

    def _own_answer(self, player: int) -> Iterator[Notice]:
        if answer := questions.own_answer(self._room, player):
            yield (player,), answer

    def _cue_passed(self, _: ev.CuePassed, __: float) -> Iterator[Notice]:
        yield from self._question_if_gone()
        if self._room.phase == "finished" and next_step(self._room) is None:
            yield from self._the_end()

    def _question_if_gone(self) -> Iterator[Notice]:
        if self._question_up and self._room.questions.showing is None:
            self._question_up = False
            yield range(len(self._room.players)), Question(question=None)

    def _presence_changed(self, event: ev.Removed | ev.Readmitted, now: float) -> Iterator[Notice]:
        """Other phones keep the counts that they have: a hall would be told anew for each of many removed."""
        yield from self._player_changed(event, now)
        player = self._room.players[event.player]
        if player.removed and self._question_up:
            yield (player.number,), Question(question=None)
        yield from self._for_one(player.number, questions.on_screen(self._room, player))

    def _clock_set(self, _: ev.ClockSet, now: float) -> Iterator[Notice]:
        yield list(self._seated_in), public.clock(self._room, now)

    def _said(self, event: ev.Said, _: float) -> Iterator[Notice]:
        team = self._seated_in[event.player]
        yield team.players, chat_line(self._room, team.chat[-1])

    def _plan_chosen(self, event: ev.PlanChosen, _: float) -> Iterator[Notice]:
        return self._teams([self._room.teams[event.team]])

    def _bots_chosen(self, event: ev.BotsChosen, _: float) -> Iterator[Notice]:
        return self._teams(team for team in self._room.teams if len(team.seats) == event.size)

    def _stage(self, _: ev.Event, __: float) -> Iterator[Notice]:
        yield from self._question_if_gone()
        yield from self._worded(range(len(self._room.players)), partial(public.stage, self._room))

    def _configured(self, event: ev.Configured, now: float) -> Iterator[Notice]:
        yield from self._stage(event, now)
        if self._room.phase != "guessing":
            yield from self._teams(self._room.teams)

    def _stage_opened(self, event: ev.StageOpened, now: float) -> Iterator[Notice]:
        room = self._room
        yield from self._stage(event, now)
        for player in sorted(room.unseated):
            yield from self._without_seat(player)
        if not event.redraw:  # else `TeamsDrawn` follows, and a huddle now would name the wrong seats
            yield from self._teams(room.teams)
            yield from self._huddle_called(event, now)

    def _huddle_called(self, _: ev.Event, __: float) -> Iterator[Notice]:
        for player, team in self._seated_in.items():
            yield (player,), view.huddle(team, self._room.players[player].seat)

    def _teams_drawn(self, event: ev.TeamsDrawn, now: float) -> Iterator[Notice]:
        self._seated_in.clear()
        return self._seated(event, now)

    def _seated(self, event: ev.Seated | ev.TeamsDrawn, now: float) -> Iterator[Notice]:
        room = self._room
        for team in (room.teams[lineup.team] for lineup in event.teams):
            yield from self._teams([team])
            newcomers = [player for player in team.players if self._seated_in.get(player) is not team]
            self._seated_in.update(dict.fromkeys(newcomers, team))
            yield newcomers, chat_log(room, team)
            for player in (room.players[number] for number in team.players):
                # Taking a seat out of a team renumbers those after it.
                if player.number in newcomers or self._seats[player.number] != player.seat:
                    self._seats[player.number] = player.seat
                    yield from self._for_one(player.number, view.between_rounds(room, team, player))
            if view.clock_shows(room, now):
                yield newcomers, public.clock(room, now)

    def _player_changed(
        self, event: ev.Renamed | ev.Removed | ev.Readmitted | ev.TableChosen | ev.Muted, _: float
    ) -> Iterator[Notice]:
        room = self._room
        player, team = room.players[event.player], self._seated_in.get(event.player)
        if player.team is None:
            self._seated_in.pop(player.number, None)
            yield from self._without_seat(player.number)
        if team and room.phase != "guessing":
            yield from self._teams([team])
        yield from self._chats_with(lambda line: line.player == player.number, room.teams_written_in(player))

    def _line_deleted(self, event: ev.LineDeleted, _: float) -> Iterator[Notice]:
        return self._chats_with(lambda line: line.number == event.line, self._room.teams)

    def _erased(self, event: ev.Erased, _: float) -> Iterator[Notice]:
        if event.player is not None:
            yield from self._without_seat(event.player)
        yield from self._chats_with(lambda _: True, self._room.teams)

    def _chats_with(self, changed: Callable[[Line], bool], teams: Iterable[Team]) -> Iterator[Notice]:
        """A player who has moved has lines in the chat of their old team too."""
        for team in teams:
            if any(map(changed, team.chat)):
                if self._room.phase == "guessing":
                    self._stale_chats.add(team.number)
                else:
                    yield team.players, chat_log(self._room, team)

    def _lagging_teams(self) -> Iterator[Notice]:
        room = self._room
        yield from self._teams(team for team in room.teams if team.stale_round == room.round > 0)
        while self._stale_chats:
            team = room.teams[self._stale_chats.pop()]
            yield team.players, chat_log(room, team)

    def _teams(self, teams: Iterable[Team]) -> Iterator[Notice]:
        room = self._room
        for team in teams:
            for spoken, players in self._by_language(team.players).items():
                with speaking(spoken):
                    shared = team_view(room, team)
                    views = [((it,), for_player(shared, room, team, room.players[it])) for it in players]
                yield from views

    def _without_seat(self, player: int) -> Iterator[Notice]:
        return self._worded((player,), partial(view.without_seat, self._room, self._room.players[player]))

    def _for_one(self, player: int, unmade: Iterator[Told]) -> list[Notice]:
        """`unmade` is a generator that has not begun, so that its words are made here."""
        if (spoken := self._language_of(player)) is None:
            return []
        with speaking(spoken):
            return [((player,), message) for message in unmade]

    def _clock_if_shown(self, now: float) -> Iterator[Notice]:
        if view.clock_shows(self._room, now):
            yield list(self._seated_in), public.clock(self._room, now)


_TELL: dict[type, Callable[[Notices, Any, float], Iterable[Notice]]] = {
    ev.Guessed: Notices._guessed,
    ev.Dealt: Notices._dealt,
    ev.Revealed: Notices._revealed,
    ev.Finished: Notices._finished,
    ev.ClockSet: Notices._clock_set,
    ev.Said: Notices._said,
    ev.PlanChosen: Notices._plan_chosen,
    ev.BotsChosen: Notices._bots_chosen,
    ev.HintReleased: Notices._stage,
    ev.Configured: Notices._configured,
    ev.StageOpened: Notices._stage_opened,
    ev.HuddleCalled: Notices._huddle_called,
    ev.TeamsDrawn: Notices._teams_drawn,
    ev.Seated: Notices._seated,
    ev.Renamed: Notices._player_changed,
    ev.Removed: Notices._presence_changed,
    ev.Readmitted: Notices._presence_changed,
    ev.TableChosen: Notices._player_changed,
    ev.Muted: Notices._player_changed,
    ev.LineDeleted: Notices._line_deleted,
    ev.Erased: Notices._erased,
    ev.QuestionAsked: Notices._question,
    ev.AnswersShown: Notices._question,
    ev.Answered: Notices._answered,
    ev.CuePassed: Notices._cue_passed,
}
