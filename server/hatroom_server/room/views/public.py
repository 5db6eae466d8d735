"""What anyone may know: the stage, the score and rounds already revealed."""

from itertools import islice
from typing import Any, TypeVar

from hatroom_protocol import messages as msg
from hatroom_server.room.events import Guesses
from hatroom_server.room.state import Outcome, Room, Team
from hatroom_strategies import PALETTE, RULES
from hatroom_words import tr

TOP_TEAMS = 10

Fields = dict[str, Any]
"""A part of a message, with its model's fields in its model's order."""
Told = msg.Message | bytes
"""A message, or one that is JSON already."""
_Row = TypeVar("_Row")


def stage(room: Room) -> msg.Stage:
    settings, planned = room.stage.settings, room.lesson_stage
    game = settings.game()
    return msg.Stage(
        stage=room.stage.number,
        title=room.stage_title,
        say=room.lesson_words(planned.say) if planned and planned.say else None,
        hints=tuple(map(room.lesson_words, planned.hints[: room.stage.hints_released])) if planned else (),
        goal=game.rule.goal,
        can_pass=game.rule.can_pass,
        colors=tuple(
            msg.HatColor(
                name=color.name,
                label=tr(color.name),
                shape=color.shape,
                symbol=color.symbol,
                hex=color.hex,
                chance=float(chance),
            )
            for color, chance in zip(PALETTE, game.chances, strict=False)
        ),
        first_round=room.stage.first_round,
        last_round=room.stage.last_round,
        settings=settings,
        wanted=game.rule.wanted,
        aims_at_sync=game.rule.aims_at_sync,
        rehearsal=room.rehearsal,
    )


def clock(room: Room, now: float) -> msg.Clock:
    seconds = room.clock.seconds(now)
    return msg.Clock(seconds=None if seconds is None else round(seconds, 2), paused=room.clock.paused)


def standings(room: Room) -> dict[int, Fields]:
    """Every team's `Standing` by its number, best first. Wins rank first, then perhaps rounds in sync."""
    by_sync = RULES[room.stage.settings.rule].ranks_by_sync
    merits = sorted([(-it.score.wins, -it.score.in_sync * by_sync, it.number) for it in room.teams])
    rows: dict[int, Fields] = {}
    rank, above = 0, None
    for place, (wins, in_sync, number) in enumerate(merits, 1):
        team = room.teams[number]
        if above != (wins, in_sync):
            rank, above = place, (wins, in_sync)
        rows[number] = {
            "team": number,
            "name": team.name,
            "rank": rank,
            "rounds": team.score.rounds,
            "wins": team.score.wins,
            "bot_wins": team.score.bot_wins,
            "in_sync": team.score.in_sync,
        }
        if not by_sync:
            rows[number]["by_sync"] = False
    return rows


def top(standings: dict[int, _Row], own: Team | None) -> list[_Row]:
    rows = list(islice(standings.values(), TOP_TEAMS))
    if own and own.number not in islice(standings, TOP_TEAMS):
        rows.append(standings[own.number])
    return rows


def result_fields(team: int, outcome: Outcome) -> Fields:
    """The fields of a `Result`, for the messages that extend it."""
    hats, answers = outcome.hats, outcome.answers
    team_marks = marks(hats, answers.guesses)
    if "missing" in answers.sources:
        pairs = zip(team_marks, answers.sources, strict=True)
        team_marks = ["missing" if source == "missing" else mark for mark, source in pairs]
    return {
        "team": team,
        "hats": hats,
        "guesses": answers.guesses,
        "marks": team_marks,
        "sources": answers.sources,
        "won": outcome.won,
        "in_sync": outcome.in_sync,
        "bots": {
            "guesses": answers.bot_guesses,
            "marks": marks(hats, answers.bot_guesses),
            "won": outcome.bots_won,
        },
    }


def marks(hats: tuple[int, ...], guesses: Guesses) -> list[msg.Mark]:
    return [
        "pass" if guess is None else "right" if guess == hat else "wrong"
        for hat, guess in zip(hats, guesses, strict=True)
    ]
