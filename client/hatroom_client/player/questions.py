"""What a player is asked on the way in, written once for the screen and for line mode."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from hatroom_client.client import Disconnected, look
from hatroom_client.link import Link
from hatroom_client.terminal.asking import Ask, Declined, Option
from hatroom_protocol.commands import ChooseTable
from hatroom_protocol.limits import MAX_TABLE
from hatroom_protocol.messages import Pending, RoomInfo
from hatroom_words import language, phrase, plain_typed, tr

RECLAIM = "reclaim"
"""Given in place of a name by someone who had a seat on another device."""
HAD_A_SEAT = phrase("I had a seat on another device")


class Request(NamedTuple):
    """Ours, while it waits for the host's word."""

    name: str
    reclaim: bool
    news: Pending | Disconnected

    @property
    def words(self) -> str:
        if self.reclaim:
            return tr("Waiting for the host to give you the seat of {name}.", name=self.name)
        return tr("Waiting for the host to let you in.")

    @property
    def trouble(self) -> str:
        if isinstance(self.news, Pending):
            return ""
        return f"{self.news.reason} " + tr("Asking again…")


class ArrivalAsk(Ask, Protocol):
    @property
    def is_person(self) -> bool:
        """False for a pipe or a bot. A question that a script does not expect would eat its next line."""

    async def name(self, question: str, class_list: Sequence[str], *, other: bool) -> str:
        """A name from the list, with `other` any name, or `RECLAIM`."""

    def show_request(self, request: Request | None) -> None:
        """`None` once there is nothing more to wait for."""

    async def until_cancelled(self) -> None:
        """Returns if the person gives up waiting for the host."""


async def who(link: Link, ask: ArrivalAsk, trouble: str, *, reclaim: bool) -> tuple[str, bool]:
    """A name, and whether it has a seat on another device. `trouble` says why the last answer failed."""
    while True:
        name = RECLAIM if reclaim else await _name(link, ask, trouble)
        if name != RECLAIM:
            return name, False
        question = tr("What was your name on the other device?")
        try:
            return await ask.text(f"{trouble} {question}".strip() if reclaim else question), True
        except Declined:
            if reclaim:
                raise


async def _name(link: Link, ask: ArrivalAsk, trouble: str) -> str:
    room = await look(link, language=language().tag)
    while room.made_up and ask.is_person:
        question = f"{trouble} " + tr("Names are made up in this game.")
        match await ask.choose(question.strip(), _made_up_options(room)):
            case "join":
                return room.made_up
            case "another":
                room, trouble = await look(link, language=language().tag), ""
            case "list":
                try:
                    return await ask.name(tr("What is your name?"), room.names, other=False)
                except Declined:
                    continue
            case _:
                return RECLAIM
    return await ask.name((f"{trouble} " + tr("What is your name?")).strip(), room.names, other=True)


def _made_up_options(room: RoomInfo) -> list[Option]:
    return [
        *[Option("list", tr("Find my name on the class list"))] * bool(room.names),
        Option("join", tr("Join as {name}", name=room.made_up)),
        Option("another", tr("Another name")),
        Option(RECLAIM, tr(HAD_A_SEAT)),
    ]


async def is_that_you(ask: Ask, taken: str) -> bool:
    options = [
        Option("yes", tr("Yes, ask the host for my seat")),
        Option("no", tr("No, I am someone else")),
    ]
    return await ask.choose(f"{taken} " + tr("Is that you?"), options) == "yes"


async def table(ask: Ask) -> int | None:
    question = tr("Which table do you sit at? Type its number, or - for any team.")
    choice = table_in(await ask.text(question))
    while choice is None:
        choice = table_in(await ask.text(f"{table_limits()} {question}"))
    return choice.table


def table_in(typed: str) -> ChooseTable | None:
    """`None` if it is neither a table's number nor a dash."""
    if plain_typed(typed) in ("-", "\u30fc"):  # a Japanese keyboard types the second for the first
        return ChooseTable(table=None)
    fits = typed.isdecimal() and len(typed) < 10 and int(typed) <= MAX_TABLE
    return ChooseTable(table=int(typed)) if fits else None


def table_limits() -> str:
    return tr("A table has a number, up to {most}.", most=MAX_TABLE)
