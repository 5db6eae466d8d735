"""The debrief and downloads, which are made from the stored log while rooms play on."""

import asyncio
import base64
from collections.abc import Callable, Coroutine
from functools import partial
from pathlib import Path
from typing import Protocol, TypeVar
from weakref import WeakKeyDictionary

from hatroom_protocol import Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import File, FilePart, Slide
from hatroom_protocol.messages import Message
from hatroom_server.edge.channel import Channel
from hatroom_server.errors import RosterError, ServerError
from hatroom_server.history import read_history
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.rooms import Rooms
from hatroom_server.room.phases import require_phase
from hatroom_server.sessions.credentials import Client, Credentials
from hatroom_words import language, speaking, tr

MAX_ROWS = 100_000
"""Player-rounds in a debrief or download, which must be held in memory while other rooms play."""
_MOST_ROWS_IN_A_THREAD = 5_000  # for fewer, starting a process would take longer than the work
_LARGEST_WHOLE_FILE = 24 << 20  # as base64 it fills a host's backlog
_PART_BYTES = 192 << 10
"""Clients take five seconds without a whole message for a dead link. A multiple of 3, so that the parts'
base64 can be joined."""
_DRAIN_SECONDS = 0.01

_T = TypeVar("_T")
_downloading: WeakKeyDictionary[Channel, asyncio.Lock] = WeakKeyDictionary()


class Sender(Client, Protocol):
    """The session that the command came from."""

    credentials: Credentials

    def tell(self, message: Message) -> None: ...
    def later(self, work: Coroutine[None, None, None], *, in_order: bool) -> None: ...


async def show_debrief(live: LiveRoom, index: int, rooms: Rooms) -> None:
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
        decks[language()] = await _from_the_log(live, rooms, _slides)
    return decks[language()]


async def export(session: Sender, live: LiveRoom, command: cmd.Export, rooms: Rooms) -> None:
    channel = session.channel
    async with _downloading.setdefault(channel, asyncio.Lock()):  # or two files' parts would mix
        async with rooms.reporting:
            if not channel.open:
                return
            sent = command.upload and command.format == "students"
            upload, name = session.credentials.uploads.whole(session) if sent else (None, "")
            file, content = await _from_the_log(live, rooms, partial(_file, command, upload, name))
        start = 0
        while command.parts and channel.open and len(content) - start > _PART_BYTES:
            session.tell(FilePart(offset=start, base64=_base64(content[start : start + _PART_BYTES])))
            start += _PART_BYTES
            # Boards and pongs then never queue behind more than a part or two.
            while channel.open and (channel.outbox or channel.backlog > _PART_BYTES):
                await asyncio.sleep(_DRAIN_SECONDS)
        if not channel.open:
            return
        if len(content) - start > _LARGEST_WHOLE_FILE:
            raise _too_long(live)
        session.tell(file.model_copy(update={"offset": start, "base64": _base64(content[start:])}))


async def _from_the_log(live: LiveRoom, rooms: Rooms, make: Callable[[Path, str], _T]) -> _T:
    """`make` is given the data folder and the room's code."""
    room = live.room
    rows = (room.revealed + room.questions.askings) * room.headcount
    if rows > MAX_ROWS:
        raise _too_long(live)
    rooms.journal.commit()
    work = partial(make, rooms.log.folder, room.code)
    if rows <= _MOST_ROWS_IN_A_THREAD:
        return await asyncio.to_thread(work)
    from hatroom_server.sessions.apart import call_apart  # not at start-up: few games are this long

    return await asyncio.to_thread(call_apart, work)


def _too_long(live: LiveRoom) -> Refusal:
    words = tr("This game is too long for that; run `hatroom export {code}` instead.", code=live.room.code)
    return Refusal("too-large", words)


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _slides(data: Path, code: str) -> tuple[Slide, ...]:
    from hatroom_server.debrief import slides  # not at start-up: most rooms never need it

    return slides(read_history(data, code))


def _file(
    command: cmd.Export, upload: bytes | None, upload_name: str, data: Path, code: str
) -> tuple[File, bytes]:
    """The message, as yet empty, and the file's content."""
    from hatroom_server import exports
    from hatroom_server.exports.students import gradebook

    history, made = read_history(data, code), None
    if command.format == "students":
        try:
            made = gradebook(history, upload, upload_name, name_column=command.name_column)
        except (RosterError, ServerError) as error:
            raise Refusal("bad-upload" if upload is not None else "nothing-to-do", str(error)) from None
        file = made.file
    else:
        file = exports.export(history, command.format)
    message = File(
        name=file.name,
        media_type=file.media_type,
        base64="",
        shape=made.shape if made else None,
        unmatched=made.unmatched if made else (),
    )
    return message, file.content
