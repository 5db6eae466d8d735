"""Lets a session into a room, by a key, a room's code, a token or a handoff."""

import asyncio
from contextlib import suppress
from typing import Literal

from hatroom_protocol import Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol import messages as msg
from hatroom_protocol.limits import MAX_GAMES
from hatroom_server import tokens
from hatroom_server.live import first_release
from hatroom_server.live.boards import MAX_HOSTS, MAX_WATCHERS
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.requests import Request
from hatroom_server.live.rooms import Rooms
from hatroom_server.room.apply import replay
from hatroom_server.room.decisions import joining
from hatroom_server.room.state import Room
from hatroom_server.room.views.board import free_names
from hatroom_server.room.views.player import finished
from hatroom_server.sessions import hosting, reports
from hatroom_server.sessions.catalogue import lesson_in
from hatroom_server.sessions.session import Session
from hatroom_server.sessions.throttle import AddressDelays, TryQueue
from hatroom_server.storage.games import read_log
from hatroom_words import tr, trn

_MISSES = ("bad-key", "bad-token", "no-such-room")
_ForRoom = cmd.Look | cmd.Join | cmd.Resume | cmd.Watch | cmd.Redeem | cmd.Reopen


def no_such_room() -> Refusal:
    return Refusal("no-such-room", tr("There is no room with that code; check it against the host's screen."))


def bad_personal_key() -> Refusal:
    return Refusal("bad-key", tr("That key opens no desk here; ask whoever runs this server for yours."))


class Admission:
    def __init__(self, rooms: Rooms, key: str) -> None:
        self._rooms = rooms
        self._key = key
        self._delays = AddressDelays()
        self._page_delays = AddressDelays()
        self._turns = TryQueue(lambda: rooms.now())

    def redirect(self, address: str, code: str) -> str | None:
        """Where a request for this room's page belongs, if not here."""
        if code in self._rooms.live:
            return None
        if self._take_turn_for_page(address):
            with suppress(Refusal):  # serve the page anyway: its channel will get the same refusal
                if owner := self._rooms.elsewhere(code):
                    self._turns.give_back(address)
                    return owner
        self._page_delays.count_miss(address, self._rooms.now())
        return None

    def link_for_qr(self, address: str, shown: str, code: str) -> str:
        """The link to draw as a QR code. `shown` is the one that the page says it is showing.

        A room's own link would show that its code is in use, so a page that names no link must take a turn.
        """
        rooms = self._rooms
        base, _, named = shown.rpartition("/")
        if named == code and (base in rooms.urls or base in rooms.addresses.values()):
            return shown
        return rooms.link_for(code) if self._take_turn_for_page(address) else f"{rooms.urls[0]}/{code}"

    def _take_turn_for_page(self, address: str) -> bool:
        """Takes a turn for a page whose answer could tell whether a code is in use.

        A page cannot wait for a turn. If none is free, it gets the answer that an unused code would get.
        """
        return not self._page_delays.delay(address, self._rooms.now()) and self._turns.take_at_once()

    async def enter(self, session: Session, command: cmd.Command) -> None:
        address = session.channel.address
        # A token cannot be guessed, so one that works never waits, and a seated class is not slowed.
        # A refusal or a redirection waits before it is sent, since it shows whether the code is in use.
        has_token = isinstance(command, cmd.Resume | cmd.Redeem | cmd.Reopen)
        known = isinstance(command, cmd.WatchLeague) or getattr(command, "room", "") == session.known_room
        has_turn = not has_token and not known
        if has_turn:
            await self._wait_for_turn(address)
            if not session.channel.open:  # nobody would hear the answer
                return self._turns.give_back(address)
        owner = refusal = None
        try:
            owner = await self._enter(session, command)
        except Refusal as error:
            refusal = error
        if has_token and (owner or refusal):
            await self._wait_for_turn(address)
            has_turn = True
        if refusal and refusal.code in _MISSES:
            self._delays.count_miss(address, self._rooms.now())
        elif has_turn:
            self._turns.give_back(address)
        if refusal:
            raise refusal
        if owner:
            session.tell(msg.Moved(url=f"ws{owner.removeprefix('http')}/ws"))

    async def check_slowly(self, session: Session, key: str | None = None) -> bool:
        """For a try that is no teacher's: is it the shared key? That may be guessable, so it waits too."""
        address = session.channel.address
        await self._wait_for_turn(address)
        if right := key is not None and tokens.same_secret(key, self._key):
            self._turns.give_back(address)
        else:
            self._delays.count_miss(address, self._rooms.now())
        return right

    async def _wait_for_turn(self, address: str) -> None:
        if delay := self._delays.delay(address, self._rooms.now()):
            await asyncio.sleep(delay)
        await self._turns.take(address)

    async def _enter(self, session: Session, command: cmd.Command) -> str | None:
        """Lets the session in, or gives the base URL of the server that can."""
        if not isinstance(command, cmd.Look):
            session.stop_asking()
        if isinstance(command, cmd.Create):
            await self._create(session, command)
        elif isinstance(command, cmd.WatchLeague):
            self._rooms.network.show_league(session.channel)
            session.channel.admit()
        else:
            assert isinstance(command, _ForRoom)
            if isinstance(command, cmd.Reopen):
                self._require_owner(session, command)
            if owner := await self._elsewhere(command):
                return owner
            await self._enter_room(session, command)
        return None

    async def _elsewhere(self, command: _ForRoom) -> str | None:
        """Another server may use the code of an old game stored here. That game's own people stay."""
        rooms, code = self._rooms, command.room
        if rooms.network.shares(code) and code not in rooms.live and rooms.log.holds(code):
            if isinstance(command, cmd.Reopen | cmd.Redeem):
                return None
            if isinstance(command, cmd.Resume):
                room = await asyncio.to_thread(replay, code, read_log(rooms.log.folder, code))
                if tokens.hashed(command.token) in {*room.tokens, *room.host_tokens}:
                    return None
        return rooms.elsewhere(code)

    async def _enter_room(self, session: Session, command: _ForRoom) -> None:
        live = await self._rooms.find(command.room)
        if live is None:
            raise no_such_room()
        self._rooms.require_storage()
        if not session.channel.open:
            return
        room = live.room
        match command:
            case cmd.Look():
                session.known_room = room.code
                session.tell(_room_info(room))
            case cmd.Join():
                self._join(session, live, command)
            case cmd.Resume():
                self._resume(session, live, command.token)
            case cmd.Redeem():
                if not self._redeemed(live, command.code):
                    raise Refusal(
                        "bad-token", tr("That link has been used or has run out; open the host page again.")
                    )
                self._resume(session, live, hosting.admit_host(live))
            case cmd.Reopen():
                self._require_owner(session, command)  # again, since reading the room takes time
                self._resume(session, live, hosting.admit_host(live))
            case cmd.Watch():
                if len(live.boards.watchers) >= MAX_WATCHERS:
                    raise Refusal(
                        "room-full",
                        trn(
                            "This room has {n} watcher; close it.",
                            "This room has {n} watchers; close some of them.",
                            MAX_WATCHERS,
                        ),
                    )
                self._show_board(session, live, "watcher", msg.Watching())

    def _require_owner(self, session: Session, command: cmd.Reopen) -> None:
        if (teacher := session.credentials.teacher(session, command.key)) is None:
            raise bad_personal_key()
        if not self._rooms.log.desks.owns(teacher, command.room):
            raise no_such_room()

    def _redeemed(self, live: LiveRoom, code: str) -> bool:
        desks = self._rooms.log.desks
        if handoff := live.handoffs.pop(tokens.hashed(code), None):
            until, asked_by = handoff
            return until >= self._rooms.now() and not desks.has_ended(asked_by)
        return desks.use_host_link(live.room.code, code)

    def _join(self, session: Session, live: LiveRoom, command: cmd.Join) -> None:
        room = live.room
        if session.first_release and not first_release.can_follow(room):
            raise first_release.too_old(room)  # before it has a seat that nobody would play
        token = tokens.token_for_ticket(room.salt, command.ticket) if command.ticket else tokens.new_token()
        if tokens.hashed(token) not in room.tokens:
            who = joining.newcomer(room, command, tokens.hashed(token), live.players)
            if who.needs_word:
                return self._ask_host(session, live, who, token)
            live.run(joining.let_in(room, who, live.world.now))
        self._resume(session, live, token)

    def _ask_host(self, session: Session, live: LiveRoom, who: joining.Newcomer, token: str) -> None:
        def settled(refusal: Refusal | None) -> None:
            session.asking = None
            if refusal is None:
                self._resume(session, live, token)
            else:
                session.channel.unadmit()
                session.tell(msg.Error(code=refusal.code, message=refusal.message))

        session.asking, session.known_room = live, live.room.code
        session.channel.admit()
        session.tell(msg.Pending(request=live.requests.add(Request(who, session.channel, settled))))

    async def _create(self, session: Session, command: cmd.Create) -> None:
        teacher = session.credentials.teacher(session, command.key)
        if teacher and self._rooms.log.desks.count_games(teacher) >= MAX_GAMES:
            words = tr("A desk keeps up to {most} games; delete some old ones.", most=MAX_GAMES)
            raise Refusal("desk-full", words)
        if not teacher and not tokens.same_secret(command.key, self._key):
            raise Refusal("bad-key", tr("That is not this server's key; ask whoever runs it."))
        live, token = await self._rooms.open(
            command.settings,
            lesson_in(command),
            command.roster,
            rehearsal=command.rehearsal,
            owner=teacher.id if teacher else None,
        )
        if session.channel.open:
            session.credentials.hosts_with(session, token)
            self._show_board(session, live, "host", msg.Created(room=live.room.code, token=token))

    def _resume(self, session: Session, live: LiveRoom, token: str) -> None:
        room, token_hash = live.room, tokens.hashed(token)
        if token_hash in room.tokens:
            self._admit(session, live, "player", msg.Joined(token=token, room=room.code, role="player"))
            session.player = room.tokens[token_hash]
            live.seat(session.player, session.channel)
        elif token_hash in room.host_tokens:
            session.credentials.hosts_with(session, token)
            if len(live.boards.hosts) >= MAX_HOSTS:
                live.replace(live.boards.hosts[0])
            self._show_board(session, live, "host", msg.Joined(token=token, room=room.code, role="host"))
        else:
            raise Refusal("bad-token", tr("This room does not know that token; join it again."))

    def _show_board(
        self, session: Session, live: LiveRoom, role: Literal["host", "watcher"], greeting: msg.Message
    ) -> None:
        self._admit(session, live, role, greeting)
        live.boards.add(session.channel, host=role == "host")
        if live.boards.waiting_for_deck():
            session.later(reports.make_missing_decks(live, self._rooms), in_order=False)
        if live.room.phase == "finished":
            live.tell(session.channel, finished(live.room))

    def _admit(
        self,
        session: Session,
        live: LiveRoom,
        role: Literal["player", "host", "watcher"],
        greeting: msg.Message,
    ) -> None:
        if self._rooms.live.get(live.room.code) is not live:
            raise Refusal("internal-error", tr("The room had a fault; try again."))
        session.live, session.role = live, role
        session.channel.admit()
        if session.first_release:
            live.admit_first_release(session.channel)
        live.tell(session.channel, greeting)


def _room_info(room: Room) -> msg.RoomInfo:
    settings = room.stage.settings
    makes_up = settings.names == "made-up" and settings.admission != "listed"
    return msg.RoomInfo.model_validate(
        {
            "room": room.code,
            "locked": room.locked,
            "finished": room.phase == "finished",
            "names": () if room.locked else free_names(room),
            "admission": settings.admission,
            "made_up": joining.made_up_name(room, tokens.new_token()) if makes_up else None,
            "ask_table": room.phase != "lobby" and room.drawn_by == "chosen",
            "rehearsal": room.rehearsal,
        }
    )
