"""The link to the broker: one connection at a time, and another when it fails.

Each connection has a thread and an event loop of its own. aiomqtt needs a selector loop, which on Windows
holds too few sockets for a hall. And there a hung name lookup or handshake delays no round, nor the exit.
"""

import asyncio
import logging
import random
import secrets
import socket
import ssl
import threading
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any, Literal, NamedTuple, TypeVar

import aiomqtt
from aiomqtt.exceptions import MqttConnectError

from hatroom_protocol.board import BrokerState
from hatroom_server.broker import Broker
from hatroom_server.errors import RewordedError
from hatroom_words import phrase, tr

__all__ = ["Connection", "Link", "LinkError", "Post", "Trouble"]

KEEPALIVE_SECONDS = 10
"""The broker announces a server's death after one and a half times this much silence."""
TIMEOUT_SECONDS = 10.0
SHORTEST_DELAY, LONGEST_DELAY = 0.25, 3.0

_BAD_LOGIN = (134, 135)  # MQTT's reason codes: bad user name or password, not authorised
_INBOX_SIZE = 64
_log = logging.getLogger("hatroom")
_SILENT = logging.Logger("hatroom.mqtt", logging.CRITICAL + 1)

_Result = TypeVar("_Result")


class Post(NamedTuple):
    """A message to publish. Retained and empty, it clears its topic."""

    topic: str
    payload: bytes
    retain: bool = True


class LinkError(RewordedError):
    """Why there is no link. `down` may pass by itself; `refused` lasts until somebody changes a setting."""

    def __init__(self, state: Literal["down", "refused"], english: str, **places: object) -> None:
        super().__init__(english, **places)
        self.state = state


Trouble = LinkError  # its first name, which stays importable


class Connection:
    """Call it from the game's loop, where it calls `heard` too. A failure is raised as `LinkError`."""

    def __init__(self, broker: Broker, heard: Callable[[str, bytes], None]) -> None:
        self._broker, self._heard = broker, heard
        self._game_loop = asyncio.get_running_loop()
        self._client: aiomqtt.Client | None = None
        self._closed = False
        self._inbox_space = threading.Semaphore(_INBOX_SIZE)
        self._loop = asyncio.SelectorEventLoop()
        self._loop.set_default_executor(_SameThread())
        self._loop.set_exception_handler(lambda *_: None)  # it would only repeat what a call has raised
        threading.Thread(target=self._run, name="hatroom-mqtt", daemon=True).start()

    async def open(self, client_id: str, will: Post | None, topics: Sequence[str]) -> None:
        try:
            await self._in_thread(self._open(client_id, will, topics))
        except Exception as error:
            raise _not_opened(self._broker, error) from None

    async def publish(self, posts: Iterable[Post]) -> None:
        """Sends these in order, and waits until the broker has them all."""
        try:
            await self._in_thread(self._publish(list(posts)))
        except Exception:
            raise _lost(self._broker) from None

    async def until_lost(self) -> None:
        with suppress(Exception):
            await self._in_thread(self._listen())
        raise _lost(self._broker)

    def close(self) -> None:
        """Sends no DISCONNECT, so that the broker publishes the will however a server ends."""
        self._closed = True
        self._inbox_space.release()
        self._loop.call_soon_threadsafe(self._loop.stop)

    def _in_thread(self, work: Coroutine[Any, Any, _Result]) -> asyncio.Future[_Result]:
        return asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, self._loop))

    def _hear(self, topic: str, payload: bytes) -> None:
        self._inbox_space.release()
        if not self._closed:
            self._heard(topic, payload)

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

    async def _open(self, client_id: str, will: Post | None, topics: Sequence[str]) -> None:
        broker, hand_over = self._broker, self._hand_over

        class Inbox(asyncio.Queue[aiomqtt.Message]):
            def put_nowait(self, item: aiomqtt.Message) -> None:
                hand_over(item)

        self._client = aiomqtt.Client(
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
        await self._client.__aenter__()
        await self._client.subscribe([(topic, 0) for topic in topics])

    def _hand_over(self, message: aiomqtt.Message) -> None:
        """Waits while the game's loop is behind, so that a flood backs up in the broker and not here."""
        if not self._closed:
            self._inbox_space.acquire()
            self._game_loop.call_soon_threadsafe(self._hear, message.topic.value, message.payload)

    async def _publish(self, posts: list[Post]) -> None:
        assert self._client
        publish = self._client.publish
        await asyncio.gather(*(publish(post.topic, post.payload, 1, post.retain) for post in posts))

    async def _listen(self) -> None:
        assert self._client
        await anext(self._client.messages)  # the inbox keeps nothing, so this ends only with the connection


class Link:
    """Reconnects for as long as it runs. `changed` is called when `state` or `error` changes."""

    def __init__(
        self, broker: Broker, heard: Callable[[str, bytes], None], changed: Callable[[], None]
    ) -> None:
        self.broker = broker
        self.state: BrokerState = "connecting"
        self.error: LinkError | None = None
        self.client_id = f"hatroom{secrets.token_hex(8)}"
        """Kept from try to try, so that the broker drops our half-dead connection when the next one comes."""
        self._heard, self._changed = heard, changed

    def start(self, talk: Callable[[Connection], Awaitable[None]]) -> None:
        """Gives `talk` a new connection to open each time that it ends or fails."""
        self._task = asyncio.create_task(self._reconnect_for_ever(talk))

    async def stop(self) -> None:
        while not self._task.done():  # a task group drops a cancellation that meets a failure
            self._task.cancel()
            await asyncio.wait([self._task], timeout=0.1)

    async def _reconnect_for_ever(self, talk: Callable[[Connection], Awaitable[None]]) -> None:
        clock, delay = asyncio.get_running_loop().time, SHORTEST_DELAY
        while True:
            began = clock()
            try:
                with closing(Connection(self.broker, self._heard)) as connection:
                    await talk(connection)
            except* LinkError as group:
                error = group.exceptions[0]
                assert isinstance(error, LinkError)
                self._set(error)
            except* Exception:
                _log.exception(tr("The link to the broker had a fault, and will be made again."))
                self._set(LinkError("down", phrase("The link to the broker had a fault; the log says more.")))
            # A broker that accepts and at once hangs up must not reset the backoff.
            delay = SHORTEST_DELAY if clock() - began > LONGEST_DELAY else min(2 * delay, LONGEST_DELAY)
            await asyncio.sleep(random.uniform(delay / 2, delay))

    def mark_connected(self) -> None:
        self._set(None)

    def _set(self, error: LinkError | None) -> None:
        state: BrokerState = error.state if error else "connected"
        if state != self.state or (error and self.error and error.args != self.error.args):
            self.state, self.error = state, error
            self._changed()


class _SameThread(ThreadPoolExecutor):
    """Python waits at exit for a real pool's threads, and one may be stuck on a dead broker."""

    def submit(self, work: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        future: Future[_Result] = Future()
        try:
            future.set_result(work(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def _not_opened(broker: Broker, error: Exception) -> LinkError:
    # aiomqtt keeps only the text of a socket's error, but the error itself is still its context.
    cause, address = error.__context__, broker.address
    if isinstance(error, MqttConnectError):
        if error.rc not in _BAD_LOGIN:
            words = phrase("The broker at {address} turned the connection away ({cause}); see its log.")
            return LinkError("down", words, address=address, cause=str(error.rc))
        if broker.user:
            words = phrase(
                "The broker at {address} refused the user or the password; "
                "check --mqtt-user and HATROOM_MQTT_PASSWORD."
            )
        else:
            words = phrase(
                "The broker at {address} wants a user and a password; "
                "check --mqtt-user and HATROOM_MQTT_PASSWORD."
            )
        return LinkError("refused", words, address=address)
    match cause:
        case ssl.SSLCertVerificationError():
            words = phrase(
                "The certificate of the broker at {address} is not trusted ({cause}); "
                "check its host name and --mqtt-ca."
            )
            return LinkError("refused", words, address=address, cause=cause.verify_message.rstrip("."))
        case ssl.SSLError() | ConnectionResetError() if broker.tls:
            words = phrase(
                "The broker at {address} does not speak TLS there; check the port, or use mqtt://."
            )
        case socket.gaierror():
            words = phrase("No computer is called {host}; check --mqtt, and the network.")
        case ConnectionRefusedError():
            words = phrase("No broker answers at {address}; start it, or check --mqtt.")
        case _:
            words = phrase(
                "The broker at {address} does not answer; check the port, and whether it needs mqtts://."
            )
    return LinkError("down", words, address=address, host=broker.host)


def _lost(broker: Broker) -> LinkError:
    return LinkError("down", phrase("The broker at {address} has stopped answering."), address=broker.address)
