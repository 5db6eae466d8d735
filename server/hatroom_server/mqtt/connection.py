"""One connection to the broker, on a thread and an event loop of its own.

aiomqtt needs a selector loop, which on Windows holds too few sockets for a hall. And on its own thread a hung
name lookup or handshake delays no round, nor the exit.
"""

import asyncio
import logging
import secrets
import socket
import threading
from collections.abc import Callable, Coroutine, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import aiomqtt

from hatroom_server.broker import Broker
from hatroom_server.mqtt import link_errors

KEEPALIVE_SECONDS = 10
"""The broker announces a server's death after one and a half times this much silence."""
TIMEOUT_SECONDS = 10.0
ECHO_SECONDS = 5.0

_INBOX_SIZE = 64
_KEEPALIVE_TIMEOUT = 141  # the reason code with which paho itself gives up on a silent broker
_SILENT = logging.Logger("hatroom.mqtt", logging.CRITICAL + 1)

_Result = TypeVar("_Result")


class Post(NamedTuple):
    """A message to publish. Retained and empty, it clears its topic."""

    topic: str
    payload: bytes
    retain: bool = True


def new_client_id() -> str:
    return f"hatroom{secrets.token_hex(8)}"


class Connection:
    """Call it from the game's loop, where it calls `heard` too. A failure is raised as `LinkError`."""

    def __init__(self, broker: Broker, heard: Callable[[str, bytes], None] = lambda *_: None) -> None:
        self._broker, self._heard = broker, heard
        self._awaited: dict[asyncio.Event, dict[tuple[str, bytes], None]] = {}
        """For each wait under way, the topics and payloads that have yet to come back, in order."""
        self._retained_heard = 0
        self._game_loop = asyncio.get_running_loop()
        self._hung_up: asyncio.Future[None] = self._game_loop.create_future()
        self._client: _Client | None = None
        self._closed = False
        self._inbox_space = threading.Semaphore(_INBOX_SIZE)
        self._loop = asyncio.SelectorEventLoop()
        self._loop.set_default_executor(_SameThread())
        self._loop.set_exception_handler(lambda *_: None)  # it would only repeat what a call has raised
        threading.Thread(target=self._run, name="hatroom-mqtt", daemon=True).start()

    async def open(self, client_id: str, will: Post | None = None, topics: Sequence[str] = ()) -> None:
        try:
            await self._in_thread(self._log_in(client_id, will))
        except Exception as error:
            if self._hung_up.done():
                raise link_errors.hung_up_at_login(self._broker) from None
            raise link_errors.not_opened(self._broker, error) from None
        if topics and (denied := await self._while_open(self._subscribe(topics))):
            raise link_errors.not_subscribed(self._broker, denied[0])

    async def publish(self, posts: Iterable[Post]) -> None:
        """Sends these in order, and waits until the broker has them all."""
        await self._while_open(self._publish(list(posts)))

    async def unheard(self, posts: Sequence[Post], seconds: float | None = None) -> list[str]:
        """Publishes these on topics that it subscribes to, and gives the topics that never come back.

        A broker acknowledges what its access rules drop, so only this shows that a post was taken.
        """
        return await self._unheard_after(lambda: self._publish(list(posts)), posts, seconds)

    async def publish_checked(self, posts: Sequence[Post]) -> None:
        if topics := await self.unheard(posts):
            raise link_errors.dropped(self._broker, topics[0])

    async def check_retained(self, wildcard: str, post: Post) -> None:
        """Raises unless the broker sends retained messages, such as this one, to a wildcard subscription."""
        if self._retained_heard:
            return
        if await self._unheard_after(lambda: self._subscribe([wildcard]), [post]):
            raise link_errors.nothing_retained(self._broker, wildcard)

    async def until_lost(self) -> None:
        await self._while_open(self._listen())

    def close(self) -> None:
        """Sends no DISCONNECT, so that the broker publishes the will however a server ends."""
        self._closed = True
        self._inbox_space.release()
        self._loop.call_soon_threadsafe(self._loop.stop)

    async def _unheard_after(
        self,
        work: Callable[[], Coroutine[Any, Any, object]],
        posts: Sequence[Post],
        seconds: float | None = None,
    ) -> list[str]:
        all_back = asyncio.Event()
        missing = self._awaited[all_back] = dict.fromkeys((post.topic, post.payload) for post in posts)
        try:
            await self._while_open(work())
            heard = -1
            # Retained messages are ahead in the queue, and a large league's take a while.
            while missing and heard < (heard := self._retained_heard):
                with suppress(TimeoutError):
                    async with asyncio.timeout(seconds or ECHO_SECONDS):
                        await all_back.wait()
        finally:
            del self._awaited[all_back]
        return [topic for topic, _ in missing]

    async def _while_open(self, work: Coroutine[Any, Any, _Result]) -> _Result:
        try:
            return await self._in_thread(work)
        except Exception:
            raise link_errors.lost(self._broker, hung_up=self._hung_up.done()) from None

    async def _in_thread(self, work: Coroutine[Any, Any, _Result]) -> _Result:
        """A hang-up ends it at once. aiomqtt would leave a login or a publication waiting for its timeout."""
        result = asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, self._loop))
        either: list[asyncio.Future[Any]] = [result, self._hung_up]
        try:
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            if not result.done():
                raise ConnectionAbortedError
            return result.result()
        finally:
            if not result.cancel() and not result.cancelled():
                result.exception()  # else asyncio logs one that came together with our cancellation

    def _hear(self, topic: str, payload: bytes, retained: bool) -> None:
        self._inbox_space.release()
        if self._closed:
            return
        self._heard(topic, payload)
        self._retained_heard += retained
        for all_back, missing in self._awaited.items():
            missing.pop((topic, payload), None)
            if not missing:
                all_back.set()

    def _note_hang_up(self) -> None:
        if not self._hung_up.done():  # paho may report it twice
            self._hung_up.set_result(None)

    # The rest runs on the connection's own thread.

    def _run(self) -> None:
        loop = self._loop
        loop.run_forever()
        # Cancel repeatedly, since Python 3.11's `wait_for` can swallow a cancellation.
        while tasks := asyncio.all_tasks(loop):
            for task in tasks:
                task.cancel()
            loop.run_until_complete(asyncio.wait(tasks, timeout=0.1))
        loop.close()
        # aiomqtt has no public way to do this, and leaves the socket open when a login times out.
        if self._client and (open_socket := self._client._client.socket()):
            open_socket.close()

    async def _log_in(self, client_id: str, will: Post | None) -> None:
        broker, hand_over = self._broker, self._hand_over

        class Inbox(asyncio.Queue[aiomqtt.Message]):
            def put_nowait(self, item: aiomqtt.Message) -> None:
                hand_over(item)

        self._client = _Client(
            broker.host,
            broker.port,
            username=broker.user,
            password=broker.password,
            tls_context=broker.tls,
            identifier=client_id,
            will=will and aiomqtt.Will(will.topic, will.payload, qos=1, retain=will.retain),
            keepalive=KEEPALIVE_SECONDS,
            timeout=TIMEOUT_SECONDS,
            queue_type=Inbox,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
            logger=_SILENT,
        )
        self._client.on_hang_up = lambda: self._game_loop.call_soon_threadsafe(self._note_hang_up)
        await self._client.__aenter__()

    async def _subscribe(self, topics: Sequence[str]) -> list[str]:
        """Gives those that are denied, for which aiomqtt raises nothing."""
        assert self._client
        codes = await self._client.subscribe([(topic, 0) for topic in topics])
        return [topic for topic, code in zip(topics, codes, strict=True) if code != 0]

    def _hand_over(self, message: aiomqtt.Message) -> None:
        """Waits while the game's loop is behind, so that a flood backs up in the broker and not here."""
        if not self._closed:
            self._inbox_space.acquire()
            heard = message.topic.value, message.payload, message.retain
            self._game_loop.call_soon_threadsafe(self._hear, *heard)

    async def _publish(self, posts: list[Post]) -> None:
        assert self._client
        publish = self._client.publish
        await asyncio.gather(*(publish(post.topic, post.payload, 1, post.retain) for post in posts))

    async def _listen(self) -> None:
        assert self._client
        await anext(self._client.messages)  # the inbox keeps nothing, so this ends only with the connection


class _Client(aiomqtt.Client):
    """Reports a hang-up, which aiomqtt ignores if it comes before the login is answered."""

    on_hang_up: Callable[[], object]

    def _on_disconnect(
        self, client: Any, userdata: Any, flags: Any, reason_code: Any, properties: Any = None
    ) -> None:
        super()._on_disconnect(client, userdata, flags, reason_code, properties)
        login = self._connected
        was_turned_away = login.done() and (login.cancelled() or login.exception())
        if not was_turned_away and reason_code != _KEEPALIVE_TIMEOUT:
            self.on_hang_up()


class _SameThread(ThreadPoolExecutor):
    """Python waits at exit for a real pool's threads, and one may be stuck on a dead broker."""

    def submit(self, work: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        future: Future[_Result] = Future()
        try:
            future.set_result(work(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future
