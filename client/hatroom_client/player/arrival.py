"""Getting into a room: back into the seat that was ours, into one from another device, or into a new one."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager

from hatroom_client.client import Client, Disconnected, look
from hatroom_client.error import ClientError
from hatroom_client.link import Link
from hatroom_client.player import questions
from hatroom_client.player.questions import ArrivalAsk
from hatroom_client.player.seats import SavedSeat, new_seat, saved_seats
from hatroom_client.terminal.asking import Declined, Option
from hatroom_client.terminal.shell import until_first
from hatroom_protocol.commands import ChooseTable
from hatroom_protocol.messages import Pending
from hatroom_protocol.text import name_key
from hatroom_words import language, phrase, tr

Arrival = Callable[[ArrivalAsk], AbstractAsyncContextManager[Client]]
"""Gives a connected player, perhaps after asking who they are."""

_NAME_ERRORS = ("bad-name", "name-taken")
_SECOND_CHANCES = (*_NAME_ERRORS, "not-listed", "no-such-player", "declined", "cancelled")
"""After these a person is asked again. A pipe is asked again only for another name."""
_SEAT_GONE = phrase("Your seat is no longer on this computer: the host may have given it to another device.")


@asynccontextmanager
async def arrive(
    link: Link, name: str | None, ask: ArrivalAsk, *, reclaim: bool = False, table: int | None = None
) -> AsyncIterator[Client]:
    """A connected player. With `reclaim`, in the seat that this name has on another device."""
    async with AsyncExitStack() as held:
        client, seat = await _Arriving(link, name, ask, reclaim, table, held).get_in()
        try:
            yield client
        except ClientError as error:
            if error.code != "bad-token":
                raise
            seat.forget()
            raise ClientError(error.code, f"{tr(_SEAT_GONE)} " + tr("To play here, join again.")) from None


class _Arriving:
    def __init__(
        self,
        link: Link,
        name: str | None,
        ask: ArrivalAsk,
        reclaim: bool,
        table: int | None,
        held: AsyncExitStack,
    ) -> None:
        self._link, self._ask, self._held = link, ask, held
        self._name, self._reclaim, self._table = name, reclaim, table
        self._table_is_known = table is not None

    async def get_in(self) -> tuple[Client, SavedSeat]:
        seat, trouble = await self._own_seat(), ""
        while True:
            seat = seat or await self._new_seat(trouble)
            self._held.callback(seat.release)
            try:
                return await (self._resume(seat) if seat.token else self._join(seat)), seat
            except ClientError as error:
                # Any other fault may pass, and the seat is still ours.
                if error.code == "bad-token" or not (seat.token or error.code in ("unreachable", "replaced")):
                    seat.forget()
                if error.code == "bad-token":  # handed over, or it was another room that had this code
                    self._ask.tell(tr(_SEAT_GONE))
                elif self._name is None and error.code in (
                    _SECOND_CHANCES if self._ask.is_person else _NAME_ERRORS
                ):
                    trouble = str(error)
                else:
                    raise
            seat = None

    async def _own_seat(self) -> SavedSeat | None:
        """A seat that nobody is playing, if the name, the window or the player says that it is theirs."""
        # Whoever was numbered by mistake, and now asks for their real seat, must not get the numbered one.
        seats = [seat for seat in saved_seats(self._link) if seat.reclaim or not self._reclaim]
        if self._name is not None:
            named = [seat for seat in seats if name_key(seat.name) == name_key(self._name)]
            named.sort(key=lambda seat: not seat.is_from_this_terminal)
            return next((seat for seat in named if seat.claim()), None)
        free = [seat for seat in seats if seat.is_free()]
        mine = [seat for seat in free if seat.is_from_this_terminal]
        if free and len(mine) != 1:
            numbered = {str(number): seat for number, seat in enumerate(free, start=1)}
            options = [Option(key, tr("Go on as {name}", name=seat.name)) for key, seat in numbered.items()]
            options.append(Option("new", tr("Somebody else")))
            try:
                chosen = await self._ask.choose(tr("Who is playing?"), options)
            except Declined:
                raise _no_name() from None
            mine = [numbered[chosen]] if chosen in numbered else []
        return next((seat for seat in mine if seat.claim()), None)

    async def _new_seat(self, trouble: str) -> SavedSeat:
        name, reclaim = self._name, self._reclaim
        try:
            if name is None:
                name, reclaim = await questions.who(self._link, self._ask, trouble, reclaim=reclaim)
        except Declined:
            raise _no_name() from None
        seat = new_seat(self._link, name)
        seat.reclaim = reclaim
        # Looked up only now, since the game may have started while the name was typed.
        if (
            self._ask.is_person
            and not (reclaim or self._table_is_known)
            and (await look(self._link, language=language().tag)).ask_table
        ):
            self._table_is_known = True
            try:
                self._table = await questions.table(self._ask)
            except Declined:
                self._table = None
        seat.table = self._table
        return seat

    async def _resume(self, seat: SavedSeat) -> Client:
        client = await self._connect(seat)
        self._ask.tell(tr("Back in your seat. Not {name}? Leave, and join with --name.", name=seat.name))
        if self._table not in (None, seat.table):
            client.send(ChooseTable(table=self._table))
            seat.table = self._table
            seat.save()
        return client

    async def _join(self, seat: SavedSeat) -> Client:
        if self._table is not None:
            seat.table = self._table
        # Saved first: with its ticket, a player killed while joining gets the same seat.
        if not seat.save():
            self._ask.tell(tr("This computer cannot save your seat, so keep this window open."))
        try:
            return await self._connect(seat, unique=not (seat.reclaim or self._has_namesake_here(seat)))
        except ClientError as error:
            if error.code != "name-taken":
                raise
        if self._ask.is_person:
            return await self._join_as_asked(seat)
        advice = tr("If that seat is yours, join with --reclaim.")
        try:
            client = await self._connect(seat)
        except ClientError as error:
            if error.code == "name-taken":
                raise ClientError(error.code, f"{_taken(seat)} {advice}") from None
            raise
        self._ask.tell(f"{_taken(seat)} " + tr("You join as another player.") + f" {advice}")
        return client

    async def _join_as_asked(self, seat: SavedSeat) -> Client:
        self._name = None  # even a name from the command line may now have to be changed
        try:
            seat.reclaim = await questions.is_that_you(self._ask, _taken(seat))
        except Declined:
            raise ClientError("cancelled", "") from None
        seat.save()
        try:
            return await self._connect(seat)
        except ClientError as error:
            if error.code == "name-taken":
                raise ClientError(error.code, tr("That name is taken, so choose another.")) from None
            raise

    def _has_namesake_here(self, seat: SavedSeat) -> bool:
        """A player who is at this computer just now has lost no device."""
        return any(
            other.ticket != seat.ticket
            and name_key(other.name) == name_key(seat.name)
            and not other.is_free()
            for other in saved_seats(self._link)
        )

    async def _connect(self, seat: SavedSeat, *, unique: bool = False) -> Client:
        asked = asyncio.Event()

        def on_pending(news: Pending | Disconnected) -> None:
            asked.set()
            self._ask.show_request(questions.Request(seat.name, seat.reclaim, news))

        async def until_cancelled() -> None:
            await asked.wait()
            await self._ask.until_cancelled()

        client = Client(
            self._link,
            seat.name,
            token=seat.token,
            ticket=seat.ticket,
            reclaim=seat.reclaim,
            unique=unique,
            table=seat.table,
            on_pending=on_pending,
            language=language().tag,
        )
        try:
            await until_first(self._held.enter_async_context(client), until_cancelled())
        finally:
            self._ask.show_request(None)
        if client.token is None:
            raise ClientError("cancelled", tr("You have stopped waiting."))
        seat.token = client.token
        seat.save()
        return client


def _taken(seat: SavedSeat) -> str:
    return tr("{name} is already in this room.", name=seat.name)


def _no_name() -> ClientError:
    return ClientError("bad-name", tr("You need a name to join. Type one when asked, or add --name NAME."))
