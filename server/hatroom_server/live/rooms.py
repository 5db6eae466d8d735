"""The rooms in memory. A stored room is read when someone asks for it, and dropped when all have left."""

import asyncio
from collections.abc import Callable
from functools import partial

from hatroom_protocol import Lesson, Refusal, RosterEntry, Settings
from hatroom_server import tokens
from hatroom_server.edge.limits import SWEEP_SECONDS
from hatroom_server.errors import ServerError
from hatroom_server.lessons.library import built_in_name
from hatroom_server.live.bots import OptimalBots, solver_hint
from hatroom_server.live.journal import Journal, refusal_for
from hatroom_server.live.live_room import LiveRoom, room_fault
from hatroom_server.live.network import Network
from hatroom_server.live.simulated_class import SimulatedClass
from hatroom_server.live.sleep import FreezeDetector, SleepBlocker, steady_clock
from hatroom_server.room.decisions import rounds, stages
from hatroom_server.room.state import Room
from hatroom_server.room.views.board import Surroundings, chosen_link
from hatroom_server.storage.games import read_log
from hatroom_server.storage.log import Log
from hatroom_words import tr, trn

MAX_LIVE_ROOMS = 2_000
IDLE_SECONDS = 60


class Rooms:
    def __init__(
        self,
        log: Log,
        seed: int | None,
        *,
        notice: Callable[[], str | None],
        advice: Callable[[], tuple[str, ...]],
    ) -> None:
        """`notice` words any warning about the server, and `advice` why other devices may not reach it.

        They are called as a board is drawn, so that they speak its reader's language.
        """
        self.log = log
        self.now = steady_clock()
        self.live: dict[str, LiveRoom] = {}
        self.journal = Journal(
            log,
            committed=self._committed,
            stalled=self._stalled,
            scrub_changed=self._redraw_all,
            broken=self._broken,
        )
        self.network = Network()
        self.urls: tuple[str, ...] = ()
        self.addresses = log.addresses()
        """Every stored room's public address, since a page's origin is checked before it names its room."""
        self.notice, self._advice = notice, advice
        self.reporting = asyncio.Lock()
        """Debriefs and exports are made one at a time."""
        self.reading_lists = asyncio.Lock()
        self._seed = seed
        self._bots = OptimalBots(self.run_all)
        self._freezes, self._sleep_blocker = FreezeDetector(self._woke), SleepBlocker()
        self._loading: dict[str, asyncio.Task[Room]] = {}

    async def open(
        self,
        settings: Settings,
        lesson: Lesson | None,
        roster: tuple[RosterEntry, ...],
        *,
        rehearsal: bool = False,
        owner: int | None = None,
    ) -> tuple[LiveRoom, str]:
        """A new room, and its host's token."""
        code, token = await self._free_code(), tokens.new_token()
        live = self._add(Room(code))
        self.journal.set_owner(live.room, owner)
        live.run(
            stages.open_room(
                tokens.new_token(),
                tokens.hashed(token),
                settings,
                lesson,
                roster,
                built_in_name(lesson),
                rehearsal=rehearsal,
            )
        )
        self._simulate_class(live)
        return live, token

    async def find(self, code: str) -> LiveRoom | None:
        while code not in self.live:
            if not self.log.holds(code):
                return None
            if code not in self._loading:
                reading = self.network.read(code, read_log(self.log.folder, code))
                self._loading[code] = asyncio.create_task(reading)
            loading = self._loading[code]
            try:
                room = await asyncio.shield(loading)
            finally:
                first = loading.done() and self._loading.get(code) is loading and self._loading.pop(code)
            if first:  # several may have waited for this read, and only one adds the room
                live = self._add(room)
                self._simulate_class(live)
                live.run(rounds.restart_clock(room, live.world))
                if self.live.get(code) is not live:
                    raise Refusal("internal-error", tr("This room has a fault; the server's log says more."))
        return self.live[code]

    def elsewhere(self, code: str) -> str | None:
        """The base URL of the other server that has this room. Raises `Refusal` if that one is down."""
        return None if code in self.live else self.network.owner(code)

    def unload(self, live: LiveRoom, why: Callable[[], Refusal] | None = None) -> None:
        self.journal.commit()  # so that reading it again finds all of it
        self._drop(live, why)

    def delete(self, code: str) -> None:
        self.journal.commit()
        self.require_storage()
        self.log.delete(code)
        if live := self.live.get(code):
            self._drop(live, _deleted)
        self.journal.scrub()

    def stop(self) -> None:
        self.journal.commit()
        self.journal.cancel()
        self._bots.stop()
        self._freezes.stop()
        self._sleep_blocker.stop()
        for live in list(self.live.values()):
            self._drop(live, None)

    def require_storage(self) -> None:
        if self.journal.failure:
            raise _storage_failed()

    def run_all(self) -> None:
        for live in list(self.live.values()):
            live.run()

    def sweep(self, *, reached: bool) -> None:
        """`reached` says whether any other device has reached the server."""
        if self.journal.failure:
            return
        self.journal.scrub()
        check_deleted = self.log.changed_by_others()
        if check_deleted:
            self.addresses = self.log.addresses()
        for live in list(self.live.values()):
            if check_deleted and not self._stored(live):
                self.unload(live, _deleted)
            elif live.channels:
                live.close_round_if_deserted()
                live.redraw_if_joins_have_aged(2 * SWEEP_SECONDS)
                live.note_unreached(not reached)
            elif self.now() > live.last_used + IDLE_SECONDS:
                self.unload(live)
        self.network.sweep(self.live.keys() | self._loading.keys(), check_deleted=check_deleted)

    def delete_unused(self, *, before: float) -> int:
        """Deletes the games last changed before that time, except those in memory, and counts them."""
        in_use = self.live.keys() | self._loading.keys()
        if deleted := self.log.delete_games(before, in_use):
            self.addresses = self.log.addresses()
            self.network.sweep(in_use, check_deleted=True)
            self.journal.scrub()
        return len(deleted)

    def surroundings(self, live: LiveRoom) -> Surroundings:
        room = live.room
        notice = self.notice() or self.network.notice(room.code) or solver_hint(room.stage.settings.game())
        if failure := self.journal.scrub_failure:
            notice = tr("Traces of an erased person stay in the files for now. {reason}", reason=failure)
        waiting = tuple((request.number, request.who) for request in live.requests)
        advice = self._advice() if live.unreached else ()
        return Surroundings(self._links(room.code, room.address), notice, self.network.state, advice, waiting)

    def link_for(self, code: str) -> str:
        """Any code has a link, or else asking for QR codes would tell a guesser which are in use."""
        if live := self.live.get(code):
            return chosen_link(live.room, self._links(code, live.room.address))
        return self._links(code, None)[0]

    def _links(self, code: str, address: str | None) -> tuple[str, ...]:
        return tuple(f"{url}/{code}" for url in dict.fromkeys((address, *self.urls)) if url)

    def _stored(self, live: LiveRoom) -> bool:
        self.journal.commit()
        return self.log.holds(live.room.code)

    def _add(self, room: Room) -> LiveRoom:
        self.require_storage()
        if len(self.live) >= MAX_LIVE_ROOMS:
            idle = next((live for live in self.live.values() if not live.channels), None)
            if idle is None:
                raise Refusal(
                    "server-full",
                    trn(
                        "This server is running {n} room; try again later.",
                        "This server is running {n} rooms; try again later.",
                        MAX_LIVE_ROOMS,
                    ),
                )
            self.unload(idle)
        live = self.live[room.code] = LiveRoom(
            room,
            self.journal,
            seed=self._seed,
            now=lambda: self.now(),
            frozen_for=self._freezes.frozen_for,
            recipe=self._bots.recipe,
            surroundings=self.surroundings,
            applied=self.network.applied,
            failed=lambda live: self.unload(live, room_fault),
        )
        self._keep_awake_for(room)
        return live

    def _simulate_class(self, live: LiveRoom) -> None:
        if live.room.rehearsal:
            live.boards.hosted = SimulatedClass(live, self._seed).attend

    async def _free_code(self) -> str:
        for _ in range(3_000):  # in a league, most codes belong to other servers
            code = tokens.new_code()
            # Looked at again after the wait, in which another channel may have taken it.
            if not self._taken(code) and await self.network.claim(code) and not self._taken(code):
                return code
        raise Refusal(
            "server-full", tr("No room code is free; delete old games with `hatroom rooms --delete`.")
        )

    def _taken(self, code: str) -> bool:
        return code in self.live or self.log.holds(code)

    def _committed(self, room: Room) -> None:
        self._keep_awake_for(room)
        if room.address:
            self.addresses[room.code] = room.address
        else:
            self.addresses.pop(room.code, None)
        self.network.committed(room)

    def _keep_awake_for(self, room: Room) -> None:
        self._sleep_blocker.note(room.code, is_open=room.code in self.live and room.phase != "finished")

    def _drop(self, live: LiveRoom, why: Callable[[], Refusal] | None) -> None:
        live.stop()
        self.live.pop(live.room.code, None)
        self._keep_awake_for(live.room)
        if why:
            live.evict(why)

    def _broken(self, room: Room) -> None:
        if live := self.live.get(room.code):
            self._drop(live, room_fault)

    def _redraw_all(self) -> None:
        for live in self.live.values():
            live.boards.touch()

    def _woke(self, away: float) -> None:
        for live in list(self.live.values()):
            live.wake(away)

    def _stalled(self, failure: ServerError | None) -> None:
        for live in list(self.live.values()):
            if failure is None:
                live.run(rounds.restart_clock(live.room, live.world))
                continue
            for channel in live.channels:
                reason = failure if channel in live.boards.hosts else None
                channel.write(refusal_for(channel, partial(_storage_failed, reason)))


def _deleted() -> Refusal:
    return Refusal("no-such-room", tr("This game has been deleted."))


def _storage_failed(reason: ServerError | None = None) -> Refusal:
    """Only a host is given the reason."""
    if reason:
        # Translators: the reason is a whole sentence that ends with its cure, such as freeing some space.
        return Refusal("storage-failed", tr("{reason} The game waits until then.", reason=reason))
    return Refusal(
        "storage-failed", tr("The server cannot store the game just now, so the game waits; tell the host.")
    )
