"""Those who wait to get in, or for a seat that they had on another device."""

from collections.abc import Sequence
from contextlib import suppress

from hatroom_client.host import words
from hatroom_client.host.asking import Browsed, HostAsk, Row
from hatroom_client.host.client import HostClient
from hatroom_client.terminal.asking import Declined
from hatroom_client.terminal.keyboards import search_key
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import Board, Request
from hatroom_protocol.text import name_key
from hatroom_words import phrase, plain_typed, tr, trn

_FORMS = phrase("Type {admit} or {decline} and a number, or {admit_all} or {decline_all}.")
# Not translated: these are typed.
_TYPED = {"admit": "admit", "decline": "decline", "admit_all": "admit-all", "decline_all": "decline-all"}
_OTHERS = -1


async def work_through(host: HostClient, ask: HostAsk, *, all_names: bool) -> bool:
    """Until nobody waits. True if the host wants to answer everybody at once.

    Without `all_names`, a seat can be handed over without putting strangers' names on a projector.
    """
    answered: set[int] = set()

    def unanswered() -> dict[int, Request]:
        ordered = (*words.vouched(host.board), *host.board.requests)
        return {it.request: it for it in ordered if it.request not in answered}

    def rows() -> list[Row]:
        known = {it.request for it in words.vouched(host.board)}
        waiting = unanswered()
        shown = [_row(it) for it in waiting.values() if all_names or it.request in known]
        hidden = len(waiting) - len(shown)
        others = trn("Show {n} other name", "Show {n} other names", hidden)
        return shown + [Row(_OTHERS, others)] * bool(hidden)

    verbs = {"enter": tr("admit"), "ctrl+x": tr("decline"), "tab": tr("all at once")}
    title = tr("Who waits. Each of them sees their number:")
    requests = Browsed(title, rows, verbs, tr(_FORMS, **_TYPED))
    while True:
        verb, key = await ask.browse(requests)
        if verb == "tab":
            return True
        all_names |= key == _OTHERS
        if request := unanswered().get(key):
            with suppress(Declined):
                if verb == "enter":
                    await _make_sure(ask, host.board, request)
                host.send(cmd.Admit(request=key) if verb == "enter" else cmd.Decline(request=key))
                answered.add(key)
                ask.tell(_outcome([request]) if verb == "enter" else tr("Declined."))
        if not unanswered():
            return False


async def admit(host: HostClient, ask: HostAsk) -> None:
    typed = await ask.text(tr("Admit whom? Type numbers, or a name."))
    who, _, last = typed.rpartition(" ")
    sure = who and search_key(last) in ("yes", search_key(tr("yes"))) and not _named(host.board, typed)
    requests = _meant(ask, host.board, who if sure else typed)
    for request in [] if sure else requests:
        await _make_sure(ask, host.board, request)
    await _answer(host, cmd.Admit, requests)
    ask.tell(_outcome(requests))


async def decline(host: HostClient, ask: HostAsk) -> None:
    typed = await ask.text(tr("Decline whom? Type numbers, or a name."))
    await _answer(host, cmd.Decline, _meant(ask, host.board, typed))
    ask.tell(tr("Declined."))


async def _answer(host: HostClient, kind: type[cmd.Admit | cmd.Decline], requests: Sequence[Request]) -> None:
    numbers = tuple(it.request for it in requests)
    # The server passes over those of several that have gone, but refuses a single one.
    command = kind(request=numbers[0]) if len(numbers) == 1 else kind(requests=numbers)
    await host.order(command, lambda now: all(it.request not in numbers for it in now.requests))


async def _make_sure(ask: HostAsk, board: Board, request: Request) -> None:
    """A seat whose holder is online, or a name that several ask for, may be a prank."""
    rivals = [it for it in words.vouched(board) if (it.name, it.player) == (request.name, request.player)]
    if request.online:
        question = phrase("{name} is still online, and would lose the seat. Hand it to #{number}?")
    elif len(rivals) > 1:
        question = phrase("Several say that they are {name}. Does the right one's screen show #{number}?")
    else:
        return
    await ask.insist(tr(question, name=request.name, number=request.request))


def _meant(ask: HostAsk, board: Board, typed: str) -> list[Request]:
    """Numbers are always those of requests: a stranger could take a number for a name."""
    numbers = [word.removeprefix("#") for word in plain_typed(typed).replace(",", " ").split()]
    if numbers and all(map(str.isdecimal, numbers)):
        by_number = {str(it.request): it for it in board.requests}
        if all(number in by_number for number in numbers):
            return [by_number[number] for number in dict.fromkeys(numbers)]
    elif len(named := _named(board, typed)) == 1:
        return named
    elif named:
        ask.tell(tr("Several ask under that name, so give the number on the right one's screen."))
        raise Declined
    ask.tell(tr("No such request waits. Type {requests} for the list.", requests="requests"))
    raise Declined


def _named(board: Board, typed: str) -> list[Request]:
    return [it for it in board.requests if name_key(it.name) == name_key(typed)]


def _outcome(admitted: Sequence[Request]) -> str:
    if len(admitted) == 1 and admitted[0].player is not None:
        return tr("The seat of {name} is handed over.", name=admitted[0].name)
    return tr("Admitted.")


def _row(request: Request) -> Row:
    if request.player is None:
        note = tr("on the class list") if request.listed else ""
    else:
        note = tr("wants the seat; holder ONLINE") if request.online else tr("wants the seat; holder offline")
    return Row(request.request, f"#{request.request} {request.name}", note)
