"""A room in memory, with its players' channels and its timer."""

import asyncio
import logging
import math
import time
from collections.abc import Callable, Iterable
from random import Random, SystemRandom
from typing import Any

from hatroom_protocol import Refusal
from hatroom_protocol.board import Board
from hatroom_protocol.commands import Guess
from hatroom_server.edge.channel import Channel, Ending
from hatroom_server.live import first_release
from hatroom_server.live.boards import Boards
from hatroom_server.live.journal import Journal, error_frame, frame, refusal_for
from hatroom_server.live.reader import Reader
from hatroom_server.live.requests import Requests
from hatroom_server.room import events as ev
from hatroom_server.room.apply import apply
from hatroom_server.room.decisions import answers, rounds, unfold
from hatroom_server.room.decisions.joining import replaced
from hatroom_server.room.state import Room
from hatroom_server.room.views import player as player_view
from hatroom_server.room.views.board import Surroundings, board, joined_lately
from hatroom_server.room.views.notices import Notices
from hatroom_server.room.views.public import Told
from hatroom_server.room.views.round_frames import accepted
from hatroom_server.room.world import World
from hatroom_strategies import Game
from hatroom_words import Language, speaking, tr

UNREACHED_SECONDS = 60

_log = logging.getLogger("hatroom")
_ENDS_A_SCREEN = frozenset(
    {ev.Dealt, ev.StageOpened, ev.HuddleCalled, ev.Finished, ev.QuestionAsked, ev.AnswersShown, ev.Erased}
)


def room_fault() -> Refusal:
    return Refusal("internal-error", tr("The room had a fault; reconnect to go on."))


class LiveRoom:
    def __init__(
        self,
        room: Room,
        journal: Journal,
        *,
        seed: int | None,
        now: Callable[[], float],
        frozen_for: Callable[[], float],
        recipe: Callable[[Game], dict[str, Any] | None],
        surroundings: Callable[["LiveRoom"], Surroundings],
        applied: Callable[[Room, ev.Event], None],
        failed: Callable[["LiveRoom"], None],
    ) -> None:
        """`applied` is told of each event. `failed` must unload this room, which may be half changed."""
        self.room = room
        self.players: dict[int, Channel] = {}
        self.boards = Boards(journal, self._board)
        self.requests = Requests(self.boards.touch)
        self.handoffs: dict[str, tuple[float, str]] = {}
        """When each single-use code, hashed, runs out, and the hash of the host token that asked for it."""
        self.version = 0
        """Counts events."""
        self.unreached = False
        """Whether the room has waited so long for any other device that its host should get advice."""
        self.last_used = now()
        self._journal, self._now, self._frozen_for = journal, now, frozen_for
        self._applied, self._failed = applied, failed
        self._surroundings = surroundings
        self._reader = Reader(room, self.boards.touch, lambda: {it.language for it in self.boards.hosts})
        self._stopped = False
        self._notices = Notices(room, self._language_of)
        rng = SystemRandom() if seed is None else Random(f"{seed}/{room.round}")
        self._world = World(0, rng, self.players, recipe)
        self._loaded = self.world.now
        self._left_at: dict[int, float] = {}
        self._first_release: dict[Channel, bool] = {}
        """The channels of the first release's client, and whether each has been told that it is too old."""
        self._returning_until = 0.0
        self._timer: asyncio.Handle | None = None
        self._timer_due: float | None = None

    @property
    def world(self) -> World:
        """After a freeze its time stands still until `wake`, so that nothing falls due in between."""
        world = self._world
        # In this order, a freeze between the two calls makes the time too early, and so closes no round.
        world.now = self._now() - self._frozen_for()
        world.drift = time.time() - world.now
        return world

    @property
    def stalled(self) -> bool:
        """While the disk fails, `run` drops what it is given."""
        return self._journal.failure is not None

    @property
    def channels(self) -> list[Channel]:
        return [
            *self.players.values(),
            *self.boards.hosts,
            *self.boards.watchers,
            *(it.channel for it in self.requests),
        ]

    def run(self, events: Iterable[ev.Event] = ()) -> None:
        """Applies and records these events and those that follow from them, and queues their messages."""
        self._run(events, self.world)

    def guess(self, player: int, command: Guess) -> None:
        """For a connected player, while the disk works. Raises `Refusal` before anything has changed."""
        room, world = self.room, self.world
        [event] = answers.guess(room, room.players[player], command, world)
        if command.strategy is not None or len(room.awaited) <= 1 or self._stopped:
            return self._run([event], world)
        # Typed, and not the last: nothing follows from it but its acknowledgement.
        apply(room, event)
        self._record(event)
        self._journal.send(self.players[player], accepted(room.round, command.color))
        self.boards.touch()

    def _record(self, event: ev.Event) -> None:
        self._journal.record(self.room, event)
        self._applied(self.room, event)
        self.version += 1

    def _run(self, events: Iterable[ev.Event], world: World) -> None:
        journal, room, channels = self._journal, self.room, self.players
        if journal.failure or self._stopped:
            return
        try:
            for event in unfold(room, events, world):
                self._record(event)
                if self._first_release and not first_release.can_follow(room):
                    self._dismiss_first_release()
                for players, message in self._notices.after(event, world.now):
                    data = frame(message)
                    for player in players:
                        if channel := channels.get(player):
                            journal.send(channel, data)
                if type(event) in _ENDS_A_SCREEN:
                    self._screen_ended(event)
        except Exception:
            # The room may be half changed. Its log is not: clients that come back get it afresh from there.
            with speaking(None):
                _log.exception(tr("Room {code} failed, and will be read again from its log.", code=room.code))
            self._failed(self)
            return
        self.boards.touch()
        if room.clock.due != self._timer_due:
            self._set_timer(room.clock.due, world.now)

    def seat(self, player: int, channel: Channel) -> None:
        """Gives a player this channel, in place of any other, and sends it the present screen."""
        if old := self.players.get(player):
            self.replace(old)
        self.players[player] = channel
        self._left_at.pop(player, None)
        with speaking(channel.language):
            self.tell(channel, *player_view.screen(self.room, self.room.players[player], self.world.now))
        self.run()

    def admit_first_release(self, channel: Channel) -> None:
        """Call it before the greeting. A program that is only like that client may read on, and is served."""
        self._first_release[channel] = too_old = not first_release.can_follow(self.room)
        if too_old:
            self._journal.send(channel, error_frame(first_release.too_old(self.room)))

    def replace(self, old: Channel) -> None:
        old.write(refusal_for(old, replaced))
        old.close()

    def leave(self, channel: Channel, player: int | None) -> None:
        self.last_used = self._now()
        cannot_return = self._first_release.pop(channel, False)
        if player is None:
            self.boards.remove(channel)
        elif self.players.get(player) is channel:  # otherwise they are already back on a new channel
            del self.players[player]
            self._left_at[player] = -math.inf if cannot_return else self.world.now
            self.boards.touch()

    def tell(self, channel: Channel, *messages: Told) -> None:
        for message in messages:
            self._journal.send(channel, frame(message))

    def close_round_if_deserted(self) -> None:
        def left_at(player: int) -> float:
            return self._left_at.get(player, self._loaded)

        world = self.world
        if not self.players or world.now < self._returning_until:
            return
        if events := rounds.close_if_deserted(self.room, left_at, world):
            self.run(events)

    def redraw_if_joins_have_aged(self, since: float) -> None:
        """The host's board says who joined in the last minute."""
        now = self.world.now
        if any(joined_lately(it, now - since) and not joined_lately(it, now) for it in self.room.players):
            self.boards.touch()

    def note_unreached(self, unreached: bool) -> None:
        unreached = unreached and self.world.now >= self._loaded + UNREACHED_SECONDS
        if unreached != self.unreached:
            self.unreached = unreached
            self.boards.touch()

    def wake(self, away: float) -> None:
        """The server was frozen or asleep for `away` seconds, which count against no player."""
        world = self.world
        self._loaded += away
        self._left_at = {player: left + away for player, left in self._left_at.items()}
        self._returning_until = world.now + rounds.time_to_return(away)
        self.run(rounds.resume_clock(self.room, away, world))

    def stop(self) -> None:
        self._stopped = True
        self.boards.hosted(False)
        self.boards.cancel()
        self._reader.stop()
        self._set_timer(None, 0)

    def evict(self, why: Callable[[], Refusal]) -> None:
        for channel in self.channels:
            channel.write(refusal_for(channel, why))
            channel.close(Ending.RECONNECT)

    def _language_of(self, player: int) -> Language | None:
        channel = self.players.get(player)
        return channel.language if channel else None

    def _board(self, host: bool) -> Board:
        if host:
            self._reader.want()
        return board(self.room, self.world, self._surroundings(self), host=host)

    def _dismiss_first_release(self) -> None:
        for channel in [channel for channel, told in self._first_release.items() if not told]:
            self._first_release[channel] = True
            channel.close(Ending.RECONNECT)

    def _screen_ended(self, event: ev.Event) -> None:
        if isinstance(event, ev.Erased):
            self.boards.decks = {}
        self.boards.show_slide(None)
        if isinstance(event, ev.Finished):
            self.boards.redraw()
            self.boards.tell(lambda: player_view.finished(self.room))

    def _set_timer(self, due: float | None, now: float) -> None:
        if self._timer:
            self._timer.cancel()
        # A time already past is a deal that waits for a player or the solver; their arrival runs the room.
        ahead = due is not None and due > now
        self._timer_due = due
        self._timer = (
            asyncio.get_running_loop().call_later(due - now, self._timer_fired) if due and ahead else None
        )

    def _timer_fired(self) -> None:
        self._timer_due = None  # so that a timer which fired a moment early is set again
        self.run()
