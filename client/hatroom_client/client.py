"""A client that keeps its place in a room across lost connections."""

import asyncio
import random
import secrets
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Self, TypeVar

from pydantic import ValidationError

from hatroom_client.channel import Channel, Lost
from hatroom_client.error import ClientError
from hatroom_client.link import Link
from hatroom_client.pending_answer import PendingAnswer
from hatroom_client.pending_guess import PendingGuess
from hatroom_protocol.commands import Answer, Command, Guess, Join, Look, Resume, Watch
from hatroom_protocol.messages import Error, Joined, Message, Pending, RoomInfo
from hatroom_protocol.refusal import fault_alone, first_fault
from hatroom_words import tr

_T = TypeVar("_T")

HEARTBEAT_SECONDS = 3.0
_LONGEST_DELAY = 3.0
_FIRST_TRIES = 5
_TEMPORARY = frozenset(
    {"storage-failed", "room-unavailable", "server-full", "rate-limited", "internal-error"}
)


@dataclass(frozen=True)
class Disconnected:
    """The connection is lost, and the client is trying again. `joined` or `watching` says that it is back."""

    reason: str


async def look(link: Link | str, *, language: str | None = None) -> RoomInfo:
    """Check that a room exists without joining it, and learn the free names on its class list."""
    link = _as_link(link)
    ask = partial(Channel.enter, link.socket_url, Look(room=link.room, language=language), HEARTBEAT_SECONDS)
    channel, answer = await _try_a_few_times(ask, lambda error: error.code == "rate-limited")
    await channel.close()
    if not isinstance(answer, RoomInfo):
        why = tr("{where} does not answer as Hatroom does. Check the link.", where=link.base)
        raise ClientError("not-hatroom", why)
    return answer


class Client:
    """Enter it with `async with`, read it with `async for`, and answer with `send`.

    With a `token` it returns to that place, a player's or the host's. With a `name` it joins as a new
    player; the same `ticket` gives the same place again. With neither it watches, as a projector does.

    `reclaim`, `unique` and `table` are those of the command `join`. Where the host must agree, entering waits
    for as long as that takes, and `on_pending` hears of each `Pending` and `Disconnected` meanwhile.
    Cancelling the task that enters withdraws the request.

    `language` is a BCP 47 tag for the server's words. Without it none is named, and they are English.
    """

    def __init__(
        self,
        link: Link | str,
        name: str | None = None,
        *,
        token: str | None = None,
        ticket: str | None = None,
        heartbeat: float = HEARTBEAT_SECONDS,
        reclaim: bool = False,
        unique: bool = False,
        table: int | None = None,
        on_pending: Callable[[Pending | Disconnected], object] = lambda _: None,
        language: str | None = None,
    ) -> None:
        self.link = _as_link(link)
        self.token = token
        self._heartbeat = heartbeat
        self._on_pending = on_pending
        self._language = language
        self._first: Command = Watch(room=self.link.room, language=language)
        if name is not None:
            try:
                self._first = Join(
                    room=self.link.room,
                    name=name,
                    ticket=ticket or secrets.token_urlsafe(24),
                    reclaim=reclaim,
                    unique=unique,
                    table=table,
                    language=language,
                )
            except ValidationError as error:
                field, fault = error.errors()[0]["loc"][0], fault_alone(error)
                why = tr("The name {fault}", fault=fault) if field == "name" else first_fault(error)
                raise ClientError("bad-message" if field == "table" else "bad-name", why) from None
        self._url = self._other_url = self.link.socket_url
        self._channel: Channel | None = None
        self._task: asyncio.Task[None] | None = None
        self._pending = PendingGuess()
        self._unstored = PendingAnswer()
        self._inbox: asyncio.Queue[Message | Disconnected | Exception] = asyncio.Queue(maxsize=1000)

    @property
    def connected(self) -> bool:
        return self._channel is not None

    @property
    def unacknowledged(self) -> Guess | None:
        """The guess that is on its way, or waits for the connection to return."""
        return self._pending.guess

    def send(self, command: Command) -> bool:
        """Send a command. False means that it was dropped, because there is no connection just now.

        A guess is never dropped: it is sent again until it is answered or its round has closed. An answer
        to a question waits for the connection likewise.
        """
        if isinstance(command, Guess):
            self._pending.hold(command)
            self._send_guess()
            return True
        if isinstance(command, Answer):
            self._unstored.answer = command
        if self._channel is not None:
            self._channel.send(command)
        return self.connected or isinstance(command, Answer)

    def reconnect(self) -> None:
        """Start again after iteration raised; after `replaced`, this takes the seat back."""
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._run())

    async def __aenter__(self) -> Self:
        # A mistyped link must fail at once, so only a server that did answer gets more tries.
        channel, answer = await _try_a_few_times(
            self._ask, lambda error: isinstance(error, Lost) or error.code in _TEMPORARY
        )
        if isinstance(answer, Pending):
            channel, answer = await self._wait_for_host(channel, answer)
        await self._enter(channel, answer)
        self.reconnect()
        return self

    async def __aexit__(self, *_: object) -> None:
        channel, self._channel = self._channel, None
        if self._task is not None:
            self._task.cancel()
        if channel is not None:
            await channel.close()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Message | Disconnected:
        item = await self._inbox.get()
        if isinstance(item, Exception):
            raise item
        return item

    async def _run(self) -> None:
        clock = asyncio.get_running_loop().time
        delays = _delays()
        while True:
            was_up, since = False, clock()
            try:
                channel = self._channel or await self._enter(*await self._ask())
                was_up = True
                await self._listen(channel)
            except Exception as error:
                self._drop()
                if not self._is_temporary(error):
                    await self._inbox.put(error)
                    return
                if was_up:
                    await self._inbox.put(Disconnected(str(error)))
                else:
                    self._try_the_other_server()
            # A server that accepts and at once closes must not reset the backoff.
            if was_up and clock() - since > _LONGEST_DELAY:
                delays = _delays()
            await asyncio.sleep(next(delays))

    async def _wait_for_host(self, channel: Channel, answer: Message) -> tuple[Channel, Message]:
        """A request ends with its channel, so the same `join` is sent on each new one."""
        delays = _delays()
        while isinstance(answer, Pending):
            try:
                answer = await self._hosts_answer(channel, answer)
            except ClientError as error:
                if not self._is_temporary(error):
                    raise
                self._on_pending(Disconnected(str(error)))
                channel, answer = await self._ask_until_answered(delays)
        return channel, answer

    async def _hosts_answer(self, channel: Channel, pending: Pending) -> Joined:
        try:
            self._on_pending(pending)
            while not isinstance(message := await channel.receive(), Joined):
                if isinstance(message, Error):
                    raise ClientError(message.code, message.message)
            return message
        except BaseException:
            await channel.close()  # with a goodbye, so that the request leaves the host's screen at once
            raise

    async def _ask_until_answered(self, delays: Iterator[float]) -> tuple[Channel, Message]:
        while True:
            await asyncio.sleep(next(delays))
            try:
                return await self._ask()
            except ClientError as error:
                if not self._is_temporary(error):
                    raise
                self._try_the_other_server()

    def _try_the_other_server(self) -> None:
        """After `moved`, either server may be down, and the link's may know a newer address for the room."""
        self._url, self._other_url = self._other_url, self._url

    def _is_temporary(self, error: Exception) -> bool:
        code = error.code if isinstance(error, ClientError) else None
        # After `moved`, the link's server may say `no-such-room` only because it has lost its broker.
        from_another_server = self._url != self._other_url and self._url == self.link.socket_url
        return code in _TEMPORARY or code == "unreachable" or (code == "no-such-room" and from_another_server)

    async def _ask(self) -> tuple[Channel, Message]:
        command = self._first
        if self.token is not None:
            command = Resume(room=self.link.room, token=self.token, language=self._language)
        channel, answer = await Channel.enter(self._url, command, self._heartbeat)
        self._url, self._other_url = channel.url, self.link.socket_url
        return channel, answer

    async def _enter(self, channel: Channel, answer: Message) -> Channel:
        if isinstance(answer, Joined):
            self.token = answer.token
        self._channel = channel
        await self._inbox.put(answer)
        return channel

    async def _listen(self, channel: Channel) -> None:
        while True:
            message = await channel.receive()
            if isinstance(message, Error) and message.code == "replaced":
                raise ClientError(message.code, message.message)
            if isinstance(message, Error) and message.code in _TEMPORARY and self.unacknowledged:
                self._pending.failed()
                asyncio.get_running_loop().call_later(1, self._send_guess)
            if self._pending.update(message):
                self._send_guess()
            if answer := self._unstored.update(message):
                channel.send(answer)
            await self._inbox.put(message)

    def _send_guess(self) -> None:
        if self._channel is not None and self._pending.guess is not None:
            self._channel.send(self._pending.guess)
            self._pending.sent()

    def _drop(self) -> None:
        if self._channel is not None:
            self._channel.abort()
        self._channel = None
        self._pending.failed()


async def _try_a_few_times(
    attempt: Callable[[], Awaitable[_T]], is_temporary: Callable[[ClientError], bool]
) -> _T:
    for delay in islice(_delays(), _FIRST_TRIES - 1):
        try:
            return await attempt()
        except ClientError as error:
            if not is_temporary(error):
                raise
        await asyncio.sleep(delay)
    return await attempt()


def _as_link(link: Link | str) -> Link:
    return link if isinstance(link, Link) else Link.parse(link)


def _delays() -> Iterator[float]:
    """Short, because a round is short; jittered, so that a class does not return in one instant."""
    ceiling = 0.25
    while True:
        yield random.uniform(ceiling / 2, ceiling)
        ceiling = min(2 * ceiling, _LONGEST_DELAY)
