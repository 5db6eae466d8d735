"""The room as the projector and the host see it. Neither is shown an open round's hats or guesses."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from typing import Any, Literal

from hatroom_protocol import commands as cmd
from hatroom_protocol.board import (
    Board,
    BoardPlayer,
    BoardResult,
    BrokerState,
    ChatHistory,
    ChatLine,
    HostButton,
    LessonProgress,
    Request,
)
from hatroom_protocol.commands.host import HOST_COMMANDS
from hatroom_protocol.commands.host_controls import CONTROLS
from hatroom_protocol.text import name_key
from hatroom_server.room.decisions.joining import Newcomer
from hatroom_server.room.state import Player, Room, Team, seat_name, team_name
from hatroom_server.room.views import public, questions
from hatroom_server.room.views.insight import class_insight
from hatroom_server.room.world import World
from hatroom_words import phrase, tr

RECENT_SECONDS = 60
_IN_PAGE_ORDER = sorted(CONTROLS, key=lambda control: control.button.rank if control.button else 0)


@dataclass(frozen=True)
class Surroundings:
    """What a board says of the server, and of those who wait to get in."""

    links: tuple[str, ...]
    notice: str | None = None
    broker: BrokerState | None = None
    unreached: tuple[str, ...] = ()
    waiting: tuple[tuple[int, Newcomer], ...] = ()
    """With the numbers of their requests."""


def board(room: Room, world: World, around: Surroundings, *, host: bool) -> Board:
    guessing = room.phase == "guessing"
    notice, cures = _team_notice(room) if host else (None, ())
    shown = Board(
        room=room.code,
        phase=room.phase,
        round=room.round,
        stage=public.stage(room),
        link=chosen_link(room, around.links),
        links=around.links if host else (),
        locked=room.locked,
        paused=room.clock.paused,
        seconds=public.clock(room, world.now).seconds,
        players=tuple(
            _player(room, player, world, host=host)
            for player in room.players
            if not player.removed or (host and not player.erased)
        ),
        absent=free_names(room) if host else (),
        bots=sum(team.seats.count(None) for team in room.teams) if room.teams else room.added_bots,
        answered=len(room.guesses) if guessing else 0,
        expected=len(room.guesses) + len(room.awaited) if guessing else 0,
        standings=tuple(public.standings(room).values()),
        results=_results(room) if room.phase in ("reveal", "finished") else (),
        bots_label=_bots_label(room),
        bots_thinking=room.phase != "finished" and bool(room.sizes_without_bots),
        notice=" ".join(filter(None, (notice, around.notice))) or None if host else None,
        lesson=_progress(room),
        broker=around.broker if host else None,
        actions=(),
        next=_next(room),
        next_round=room.next_round,
        address=room.address if host else None,
        unreached=around.unreached if host and _waits_for_people(room, world) else (),
        revealed=room.revealed,
        question=questions.on_board(room, world.online),
        questions_asked=len(room.questions.asked),
        cue=questions.cue(room) if host else None,
        team_sizes=tuple(len(team.seats) for team in room.teams),
    )
    if not host:
        return shown
    for_host = {
        "requests": tuple(_request(number, who, world) for number, who in around.waiting),
        "cures": cures,
        "insight": class_insight(room),
        "chat_lines": room.lines_said,
        "own_tables": tuple(team.number for team in room.teams if team.plan.table),
    }
    return _with_controls(shown.model_copy(update=for_host))


def chat_history(room: Room) -> ChatHistory:
    lines = (
        ChatLine(
            line=it.number,
            player=it.player,
            name=room.players[it.player].name,
            team=team_name(*it.team),
            text=it.text,
            deleted=it.deleted,
        )
        for it in room.chat
        if it.text
    )
    return ChatHistory(lines=tuple(lines))


def joined_lately(player: Player, now: float) -> bool:
    return now < player.joined_at + RECENT_SECONDS


def _player(room: Room, player: Player, world: World, *, host: bool) -> BoardPlayer:
    return BoardPlayer(
        player=player.number,
        name=player.name,
        team=player.team.number if player.team else None,
        online=player.number in world.online,
        removed=player.removed,
        answered=player.number in room.guesses if host and room.phase == "guessing" and player.team else None,
        table=player.table if room.stage.settings.teams == "chosen" else None,
        seat=player.seat if player.team else None,
        listed=host and player.listed_as is not None,
        recent=host and joined_lately(player, world.now),
        muted=host and player.muted,
    )


def _request(number: int, who: Newcomer, world: World) -> Request:
    online = who.holder is not None and who.holder in world.online
    return Request(request=number, name=who.name, listed=who.listed, player=who.holder, online=online)


def _team_notice(room: Room) -> tuple[str | None, tuple[HostButton, ...]]:
    """What is amiss, and the buttons that would put it right."""
    settings = room.stage.settings
    if settings.admission == "listed" and not room.roster and not room.rehearsal:
        load = _cure(room, "roster", tr("Load a class list"), None, cmd.LoadRoster.phases)
        notice = tr("Only the class list gets in, and there is none. Load one, or change who gets in.")
        return notice, (load, _configuring(room, tr("Let anyone in"), admission="open"))
    if room.teams and settings.teams != room.drawn_by:
        return tr("New teams will be drawn for the next stage."), (_redrawing(room),)
    listed = room.roster if settings.teams == "listed" else ()
    sizes = Counter(name_key(entry.team) for entry in listed if entry.team).values()
    size, largest = settings.team_size, max(sizes, default=0)
    if largest > 0 and (size not in sizes or largest >= 2 * size):
        words = phrase(
            "The class list makes teams of up to {largest}, not {size}. To ignore it, set Teams to At random."
        )
        ignore = _configuring(room, tr("Ignore the list's teams"), teams="random")
        return tr(words, largest=largest, size=size), (ignore,)
    if any(not team.players for team in room.teams) and not room.added_bots:
        return tr("Some teams have only bots left. A new stage with new teams drops them."), (
            _redrawing(room),
        )
    return None, ()


def _configuring(room: Room, label: str, **settings: str) -> HostButton:
    return _cure(room, "set", label, {"type": "configure", "settings": settings}, cmd.Configure.phases)


def _redrawing(room: Room) -> HostButton:
    question = (
        tr("Start a new stage with new teams? It has a score of its own.") if room.stage_played else None
    )
    command = {"type": "stage", "shuffle": True}
    return _cure(room, "stage", tr("Draw new teams now"), command, cmd.ChangeStage.phases, question)


def _cure(
    room: Room,
    name: str,
    label: str,
    command: dict[str, Any] | None,
    phases: Container[str],
    confirm: str | None = None,
) -> HostButton:
    return HostButton(
        name=name, key=None, label=label, enabled=room.phase in phases, command=command, confirm=confirm
    )


def chosen_link(room: Room, links: tuple[str, ...]) -> str:
    """The host's choice, unless the machine has since lost that address."""
    return room.link if room.link in links else links[0]


def free_names(room: Room) -> tuple[str, ...]:
    return tuple(entry.name for row, entry in enumerate(room.roster) if row not in room.claimed)


def _waits_for_people(room: Room, world: World) -> bool:
    """Someone who plays on the host's own computer is not told how to let others in."""
    if room.rehearsal:
        return False
    return room.phase == "lobby" or (room.phase != "finished" and not world.online)


def _results(room: Room) -> tuple[BoardResult, ...]:
    by_table = any(isinstance(team.group, int) for team in room.teams)

    def number(team: Team) -> int | None:
        if isinstance(team.group, int):
            return team.group
        return None if team.group or by_table else team.number + 1  # or Team 3 could pass for Table 3

    return tuple(
        BoardResult.model_validate(
            public.result_fields(team.number, team.outcome)
            | {"names": [seat_name(name, at) for at, name in enumerate(room.names_of(team.outcome.seats))]}
            | {"number": number(team)}
        )
        for team in room.teams
        if team.outcome
    )


# Not translated: these are values for programs, which a screen words for itself.
def _bots_label(room: Room) -> Literal["optimal", "best found"] | None:
    bots = room.stage.bots.values()
    if room.stage.settings.discovery or not bots:
        return None
    return "optimal" if all(best.odds.proved_optimal for best in bots) else "best found"


def _progress(room: Room) -> LessonProgress | None:
    if room.lesson is None:
        return None
    return LessonProgress(
        title=room.lesson_words(room.lesson.title),
        step=room.lesson_reached,
        steps=len(room.lesson.stages),
        minutes=room.lesson_stage.minutes if room.lesson_stage else None,
        hints_left=room.hints_left,
        next_title=room.lesson_words(room.next_lesson_stage.title) if room.next_lesson_stage else None,
    )


def _with_controls(shown: Board) -> Board:
    """What the host may do follows from the rest of the board, as the protocol declares it."""
    allowed = (kind for kind, it in HOST_COMMANDS.items() if shown.phase in it.phases and it.useful(shown))
    shown = shown.model_copy(update={"actions": tuple(allowed)})
    buttons = filter(None, (control.on_page(shown) for control in _IN_PAGE_ORDER))
    return shown.model_copy(update={"buttons": tuple(buttons)})


def _next(room: Room) -> Literal["start", "deal", "close", "stage"] | None:
    match room.phase:
        case "lobby":
            return "start"
        case "guessing":
            return "close"
        case "finished":
            return None
        case _:
            return "stage" if room.stage_over else "deal"
