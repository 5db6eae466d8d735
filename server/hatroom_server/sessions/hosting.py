"""A host's commands. Most go to the pure room; those here need the disk or the server."""

import asyncio
import base64
from collections.abc import Coroutine
from pathlib import Path
from typing import Protocol

from hatroom_protocol import Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import File, Handoff, Slide
from hatroom_protocol.messages import Message
from hatroom_server import tokens
from hatroom_server.errors import ServerError
from hatroom_server.history import read_history
from hatroom_server.lessons.library import built_in_name
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.rooms import Rooms
from hatroom_server.public_url import pasted_url
from hatroom_server.room.decisions import decide_for_host, joining
from hatroom_server.room.erasure import Erasure
from hatroom_server.room.events import AddressSet, Erased, HostAdmitted, LinkChosen
from hatroom_server.room.phases import require_phase
from hatroom_server.room.views.board import chat_history
from hatroom_server.roster import RosterError
from hatroom_server.sessions.catalogue import lesson_in
from hatroom_server.sessions.credentials import Client, Credentials
from hatroom_words import language, speaking, tr

HANDOFF_SECONDS = 60
MAX_ROWS = 100_000
"""Player-rounds in a debrief or download, which the server must hold in memory while other rooms play."""
_MAX_ROWS_AS = {"xlsx": 20_000, "json": 20_000}  # a workbook is slow to write, and JSON is large


class Sender(Client, Protocol):
    """The session that the command came from."""

    credentials: Credentials

    def tell(self, message: Message) -> None: ...
    def later(self, work: Coroutine[None, None, None], *, in_order: bool) -> None: ...


def carry_out(session: Sender, live: LiveRoom, command: cmd.Command, rooms: Rooms) -> None:
    token_hash = session.credentials.host_token_hash(session)
    match command:
        case cmd.GetHandoff():
            code, now = tokens.new_token(), rooms.now()
            live.handoffs = {old: it for old, it in live.handoffs.items() if it[0] > now}
            live.handoffs[tokens.hashed(code)] = now + HANDOFF_SECONDS, token_hash
            session.tell(Handoff(code=code))
        case cmd.ShowDebrief(slide=None):
            live.boards.show_slide(None)
        case cmd.ShowDebrief(slide=int(index)):
            session.later(_show_debrief(live, index, rooms), in_order=False)
        case cmd.Export():
            session.later(_export(session, live, command, rooms), in_order=False)
        case cmd.ReadChat():
            session.tell(chat_history(live.room))
        case cmd.Admit() | cmd.Decline():
            _answer(live, command)
            live.boards.redraw()
        case cmd.Erase():
            *_, erased = events = decide_for_host(live.room, command, live.world)
            assert isinstance(erased, Erased)
            erasure = Erasure.of(live.room, erased)
            rooms.journal.erase(live.room, erasure)
            live.run(events)
            _answer(live, cmd.Decline(requests=_requests_naming(live, erasure)))
            live.boards.redraw()
        case cmd.ChooseLink():
            if command.link not in rooms.surroundings(live).links:
                raise Refusal("bad-message", tr("link: choose one of the board's links."))
            live.run([LinkChosen(command.link)])
            live.boards.redraw()
        case cmd.SetAddress(url=text):
            try:
                live.run([AddressSet(None if text is None else pasted_url(text, live.room.code))])
            except ServerError as error:
                raise Refusal("bad-message", str(error)) from None
            live.boards.redraw()
        case _:
            if isinstance(command, cmd.LoadLesson):
                lesson = lesson_in(command)
                command = cmd.LoadLesson(lesson=lesson, built_in=built_in_name(lesson))
            live.run(decide_for_host(live.room, command, live.world))
            live.boards.redraw()


def _answer(live: LiveRoom, command: cmd.Admit | cmd.Decline) -> None:
    requests = list(filter(None, map(live.requests.take, command.chosen)))
    if not requests and command.request is not None:
        raise Refusal("no-such-request", tr("That request has gone; they may have stopped waiting."))
    for request in requests:
        with speaking(request.channel.language):
            try:
                if isinstance(command, cmd.Decline):
                    raise Refusal("declined", tr("The host has not let you in; speak to them."))
                live.run(joining.let_in(live.room, request.who, live.world.now))
            except Refusal as refusal:
                request.settled(refusal)
            else:
                request.settled(None)


def _requests_naming(live: LiveRoom, erasure: Erasure) -> tuple[int, ...]:
    """They would keep an erased name on the host's board."""
    return tuple(
        it.number
        for it in live.requests
        if erasure.covers(it.who.name) or (it.who.holder is not None and it.who.holder == erasure.player)
    )


def admit_host(live: LiveRoom) -> str:
    """Another host token. Only hashes are stored, so an old one cannot be handed out again."""
    token = tokens.new_token()
    live.run([HostAdmitted(tokens.hashed(token))])
    return token


async def _show_debrief(live: LiveRoom, index: int, rooms: Rooms) -> None:
    require_phase(live.room.phase, cmd.ShowDebrief.phases)
    async with rooms.reporting:
        if live.boards.decks_version != live.version:
            live.boards.decks, live.boards.decks_version = {}, live.version
        slides = await _deck(live, rooms)
    require_phase(live.room.phase, cmd.ShowDebrief.phases)  # a deal may have come meanwhile
    if not slides:
        raise Refusal("nothing-to-do", tr("There is nothing to show until a round has been revealed."))
    live.boards.show_slide(index)
    await make_missing_decks(live, rooms)


async def make_missing_decks(live: LiveRoom, rooms: Rooms) -> None:
    """For the screens that are in another language than the host who opened the debrief."""
    async with rooms.reporting:
        while spoken := live.boards.waiting_for_deck():
            with speaking(spoken):
                await _deck(live, rooms)
            live.boards.deck_made(spoken)


async def _deck(live: LiveRoom, rooms: Rooms) -> tuple[Slide, ...]:
    # An erasure meanwhile throws the decks away, and this one with them, since it may hold the name.
    while language() not in (decks := live.boards.decks):
        decks[language()] = await asyncio.to_thread(_slides, _folder(live, rooms, MAX_ROWS), live.room.code)
    return decks[language()]


async def _export(session: Sender, live: LiveRoom, command: cmd.Export, rooms: Rooms) -> None:
    async with rooms.reporting:
        folder = _folder(live, rooms, _MAX_ROWS_AS.get(command.format, MAX_ROWS))
        sent = command.upload and command.format == "students"
        content, name = session.credentials.uploads.whole(session) if sent else (None, "")
        session.tell(await asyncio.to_thread(_file, folder, live.room.code, command, content, name))


def _folder(live: LiveRoom, rooms: Rooms, most_rows: int) -> Path:
    """Where a thread can read all of this room's log."""
    room = live.room
    if (room.revealed + room.questions.askings) * room.headcount > most_rows:
        words = tr("This game is too long for that; run `hatroom export {code}` instead.", code=room.code)
        raise Refusal("too-large", words)
    rooms.journal.commit()
    return rooms.log.folder


def _slides(data: Path, code: str) -> tuple[Slide, ...]:
    from hatroom_server.debrief import slides  # not at start-up: most rooms never need it

    return slides(read_history(data, code))


def _file(data: Path, code: str, command: cmd.Export, upload: bytes | None, upload_name: str) -> File:
    from hatroom_server.exports import export
    from hatroom_server.exports.students import gradebook

    history, made = read_history(data, code), None
    if command.format == "students":
        try:
            made = gradebook(history, upload, upload_name, name_column=command.name_column)
        except (RosterError, ServerError) as error:
            raise Refusal("bad-upload" if upload is not None else "nothing-to-do", str(error)) from None
        file = made.file
    else:
        file = export(history, command.format)
    return File(
        name=file.name,
        media_type=file.media_type,
        base64=base64.b64encode(file.content).decode(),
        shape=made.shape if made else None,
        unmatched=made.unmatched if made else (),
    )
