"""What one player is shown. Live play and resume use the same functions."""

from collections.abc import Iterator

from hatroom_protocol import messages as msg
from hatroom_server.room.cues import next_step
from hatroom_server.room.events import Guessed
from hatroom_server.room.plans import plan_named, strategy_of
from hatroom_server.room.state import Player, Room, Team, seat_name
from hatroom_server.room.views import public, questions, round_frames
from hatroom_server.room.views.public import Told
from hatroom_server.room.views.team import chat_log, for_player, team_view


def screen(room: Room, player: Player, now: float) -> Iterator[Told]:
    """All that draws the present screen."""
    yield from _game(room, player, now)
    yield from questions.on_screen(room, player)


def _game(room: Room, player: Player, now: float) -> Iterator[Told]:
    yield public.stage(room)
    team = player.team
    if team is None:
        yield without_seat(room, player)
        return
    yield for_player(team_view(room, team), room, team, player)
    yield chat_log(room, team)
    if room.phase == "guessing":
        yield _deal_so_far(room, team, player)
    else:
        yield from between_rounds(room, team, player)
    if room.phase == "finished":
        yield finished(room, team)
    elif clock_shows(room, now):
        yield public.clock(room, now)


def between_rounds(room: Room, team: Team, player: Player) -> Iterator[Told]:
    """The team's reveal, for those who played it in the seat that they have now."""
    outcome = team.outcome
    if (
        room.phase != "huddle"
        and outcome
        and outcome.seats[player.seat : player.seat + 1] == (player.number,)
    ):
        yield round_frames.Reveals(room).of(team, outcome)
    elif room.phase != "finished":
        yield huddle(team, player.seat)


def clock_shows(room: Room, now: float) -> bool:
    return room.clock.paused or bool(room.clock.seconds(now))


def without_seat(room: Room, player: Player) -> msg.Waiting | msg.Finished:
    if player.removed:
        return msg.Waiting(reason="removed", name=seat_name(player.name, 0))
    if room.phase == "finished":
        return finished(room)
    return msg.Waiting(
        reason="lobby" if room.phase == "lobby" else "late", name=player.name, table=player.table
    )


def huddle(team: Team, seat: int) -> msg.Huddle:
    return msg.Huddle(team=team.number, seat=seat)


def _deal_so_far(room: Room, team: Team, player: Player) -> Told:
    dealt = round_frames.deal(room, team, player.seat)
    if (guessed := room.guesses.get(player.number)) is None:
        return dealt
    why = None if guessed.strategy is None else delegated(room, guessed).why
    answer = {"answered": True, "guess": guessed.color, "strategy": guessed.strategy, "why": why}
    return msg.Deal.model_validate_json(dealt).model_copy(update=answer)


def delegated(room: Room, guessed: Guessed) -> msg.Accepted:
    """The answer to a guess that a strategy has made."""
    player = room.players[guessed.player]
    team = player.team
    assert team and guessed.strategy is not None
    delegate = strategy_of(room, team, plan_named(team, guessed.strategy))
    why = delegate.explain(team.game.view(team.hats, player.seat), guess=guessed.color)
    return msg.Accepted(round=room.round, color=guessed.color, strategy=guessed.strategy, why=why)


def finished(room: Room, team: Team | None = None) -> msg.Finished:
    standings = public.top(public.standings(room), team)
    return msg.Finished(standings=standings, questions=next_step(room) is not None)
