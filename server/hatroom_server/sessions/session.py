"""One client's conversation: validates and paces each frame, and hands it to whoever decides it."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from functools import lru_cache
from typing import Literal

from hatroom_protocol import Refusal, decode_command
from hatroom_protocol import commands as cmd
from hatroom_protocol.codec import language_named
from hatroom_protocol.commands.base import InLanguage
from hatroom_protocol.commands.desk import DeskCommand
from hatroom_protocol.limits import MAX_FRAME_BYTES
from hatroom_protocol.messages import Message, Pong
from hatroom_server.edge.channel import Channel, Ending
from hatroom_server.errors import ServerError
from hatroom_server.live import first_release
from hatroom_server.live.journal import error_frame, frame, refusal_for
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.rooms import Rooms
from hatroom_server.room.decisions import decide_for_player
from hatroom_server.sessions import hosting, throttle
from hatroom_server.sessions.catalogue import catalogue, roster_in
from hatroom_server.sessions.credentials import Credentials
from hatroom_words import find_language, speaking, tr

_log = logging.getLogger("hatroom")

_ENTERING = frozenset({"create", "look", "join", "resume", "watch", "redeem", "league", "reopen"})
_COSTS: dict[str, float]
_COSTS = {"chat": 3, "table": 3, "read_chat": 1, "plan": 3, "catalogue": 3, "read_roster": 3, "export": 6}
_COSTS |= {"upload": 0.25, "read_upload": 3, "delete_game": 3}
_HOST_COST = 0.02  # a program that hosts may deal as fast as its bots answer
_REST_EVERY, _REST_SECONDS = 50, 0.1
_GIVE_UP_AFTER = 5_000
_BYTES_PER_COST = 4096


class Session:
    __slots__ = (
        "_allowance",
        "_desk",
        "_enter",
        "_rooms",
        "_tasks",
        "asking",
        "channel",
        "credentials",
        "first_release",
        "known_room",
        "live",
        "player",
        "role",
    )

    def __init__(
        self,
        channel: Channel,
        rooms: Rooms,
        enter: Callable[["Session", cmd.Command], Coroutine[None, None, None]],
        desk: Callable[["Session", DeskCommand], Coroutine[None, None, None]],
        credentials: Credentials,
        tasks: set[asyncio.Task[None]],
    ) -> None:
        """`enter` answers the commands that lead into a room, and `desk` those of a teacher's desk.

        The server cancels `tasks` when it stops.
        """
        self.channel, self.credentials = channel, credentials
        self.live: LiveRoom | None = None
        self.asking: LiveRoom | None = None
        """The room whose host has yet to answer."""
        self.role: Literal["player", "host", "watcher"] | None = None
        self.player: int | None = None
        self.known_room: str | None = None
        """A code that this client has been told is right."""
        self.first_release = False
        """Whether it asked to enter just as the first release's client does."""
        self._rooms, self._enter, self._desk, self._tasks = rooms, enter, desk, tasks
        self._allowance = throttle.Allowance(self._rooms.now(), throttle.BURST, throttle.PER_SECOND)

    def received(self, data: bytes | None) -> None:
        if data and self._took_first_guess(data):
            return
        with speaking(self.channel.language):
            try:
                if data is None:
                    self._pace(1, quietly=True)
                else:
                    self._read(data)
            except Exception as error:
                self._refuse(error)

    def oversized(self) -> None:
        self.channel.write(refusal_for(self.channel, _too_large))

    def stop_asking(self) -> None:
        if self.asking:
            self.asking.requests.withdraw(self.channel)
            self.asking = None
            self.channel.unadmit()

    def closed(self) -> None:
        self.stop_asking()
        self.credentials.forget(self)
        if self.live:
            self.live.leave(self.channel, self.player)

    def tell(self, message: Message) -> None:
        self._send(frame(message))

    def refund(self, size: int) -> None:
        """Gives back what a frame's size cost, for a part of a file that was wanted."""
        self._allowance.refund(size // _BYTES_PER_COST)

    def later(self, work: Coroutine[None, None, None], *, in_order: bool = True) -> None:
        """Runs something that must wait. `in_order` reads no more of this channel until it is done."""

        def done(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            if not task.cancelled() and isinstance(error := task.exception(), Exception):
                self._refuse(error)
            if in_order:
                self.channel.release()

        if in_order:
            self.channel.hold()
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(done)

    def _took_first_guess(self, data: bytes) -> bool:
        """A round's first guess is most of what a server reads. It is free, and needs no routing or words.

        One that fails has changed nothing, and goes the way of any other command to be paced and refused.
        """
        live, player = self.live, self.player
        if live is None or player is None or player not in live.room.awaited or live.stalled:
            return False
        try:
            if len(data) >= _BYTES_PER_COST or (guess := _guess_in(data)) is None:
                return False
            live.guess(player, guess)
        except Exception:
            return False
        return True

    def _read(self, data: bytes) -> None:
        if weight := len(data) // _BYTES_PER_COST:
            self._pace(weight)  # before it is parsed, which is where a large frame costs us
        try:
            if len(data) > MAX_FRAME_BYTES:
                raise _too_large()
            command = decode_command(data)
        except Refusal:
            self._pace(1)
            if len(data) <= MAX_FRAME_BYTES and self._takes_up(language_named(data)):
                return self.received(data)
            raise
        if isinstance(command, InLanguage) and self._takes_up(command.language):
            return self.received(data)
        if self.live is None and command.type in _ENTERING:
            self.first_release = first_release.recognises(self.channel, data)
        hosts = self.role == "host" and not isinstance(command, DeskCommand)
        self._pace(_COSTS.get(command.type, _HOST_COST if hosts else 1))
        self._dispatch(command)

    def _takes_up(self, tag: str | None) -> bool:
        """Whether the command changes this channel's language. It is then read again, in that language."""
        before = self.channel.language
        if tag is not None:
            self.channel.language = find_language(tag)
        return self.channel.language is not before

    def _pace(self, cost: float, *, quietly: bool = False) -> None:
        allowance = self._allowance
        if allowance.spend(cost, self._rooms.now()):
            return
        if allowance.refused > _GIVE_UP_AFTER:
            self.channel.close(Ending.MISBEHAVED)
        elif allowance.refused % _REST_EVERY == 0 or cost > _COSTS["export"]:
            # Refusing costs time too, so stop reading for a moment: the flood then queues at its sender.
            self.channel.hold()
            asyncio.get_running_loop().call_later(_REST_SECONDS, self.channel.release)
        if not quietly:
            raise Refusal("rate-limited", tr("Too many messages at once; wait a moment and try again."))

    def _dispatch(self, command: cmd.Command) -> None:
        live, kind = self.live, command.type
        if kind == "ping":
            return self.tell(Pong())
        if kind == "catalogue":
            return self.tell(catalogue())
        if isinstance(command, cmd.ReadRoster):
            return self.later(self._read_roster(command))
        self._rooms.require_storage()
        if kind in _ENTERING:
            if live:
                raise Refusal(
                    "already-joined", tr("This socket is already in a room; open another for that.")
                )
            self.later(self._enter(self, command))
        elif isinstance(command, DeskCommand):
            if self.player is not None:  # `games` would show when a teammate answers
                raise Refusal("not-host", tr("A player's socket has no desk; open another for that."))
            self.later(self._desk(self, command))
        elif live is None:
            raise Refusal("not-joined", tr("Enter a room first, with join, resume, create or watch."))
        elif self.player is not None:
            live.run(decide_for_player(live.room, self.player, command, live.world))
        elif self.role == "host":
            hosting.carry_out(self, live, command, self._rooms)
        else:
            raise Refusal("not-host", tr("A watcher can only watch."))

    async def _read_roster(self, command: cmd.ReadRoster) -> None:
        async with self._rooms.reading_lists:  # one at a time, so that no sender can take every thread
            self.tell(await asyncio.to_thread(roster_in, command))

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, Refusal):
            if isinstance(error, ServerError):
                with speaking(None):
                    _log.error(str(error))
                error = Refusal("storage-failed", tr("The server cannot read this game; tell the host."))
            else:
                with speaking(None):
                    _log.error(tr("A command failed."), exc_info=error)
                error = Refusal("internal-error", tr("The server had a fault; nothing has changed."))
        self._send(error_frame(error))

    def _send(self, data: bytes) -> None:
        """For answers that show nothing unstored, and so need not wait while the disk is failing."""
        journal = self._rooms.journal
        if journal.failure:
            self.channel.write(data)
        else:
            journal.send(self.channel, data)


@lru_cache(maxsize=256)
def _guess_in(data: bytes) -> cmd.Guess | None:
    """A round has few different guesses, and each is validated once."""
    command = decode_command(data)
    return command if isinstance(command, cmd.Guess) else None


def _too_large() -> Refusal:
    words = tr("A frame holds at most {size} KiB; send less.", size=MAX_FRAME_BYTES // 1024)
    return Refusal("frame-too-large", words)
