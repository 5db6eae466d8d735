"""A host's commands. Most go to the pure room; those here need the disk or the server."""

from hatroom_protocol import Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import Handoff
from hatroom_server import tokens
from hatroom_server.errors import ServerError
from hatroom_server.lessons.library import built_in_name
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.live.rooms import Rooms
from hatroom_server.public_url import pasted_url
from hatroom_server.room.decisions import decide_for_host, joining
from hatroom_server.room.erasure import Erasure
from hatroom_server.room.events import AddressSet, Erased, HostAdmitted, LinkChosen
from hatroom_server.room.views.board import chat_history
from hatroom_server.sessions import reports
from hatroom_server.sessions.catalogue import lesson_in
from hatroom_words import speaking, tr

HANDOFF_SECONDS = 60


def carry_out(session: reports.Sender, live: LiveRoom, command: cmd.Command, rooms: Rooms) -> None:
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
            session.later(reports.show_debrief(live, index, rooms), in_order=False)
        case cmd.Export():
            session.later(reports.export(session, live, command, rooms), in_order=False)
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
