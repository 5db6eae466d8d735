"""The link to the broker: one connection at a time, and another when it fails."""

import asyncio
import logging
import random
from collections.abc import Awaitable, Callable
from contextlib import closing

from hatroom_protocol.board import BrokerState
from hatroom_server.broker import Broker
from hatroom_server.mqtt.connection import Connection, Post, new_client_id
from hatroom_server.mqtt.link_errors import LinkError
from hatroom_words import phrase, tr

__all__ = ["Connection", "Link", "LinkError", "Post", "Trouble"]

SHORTEST_DELAY, LONGEST_DELAY = 0.25, 3.0

Trouble = LinkError  # its first name, which stays importable

_log = logging.getLogger("hatroom")


class Link:
    """Reconnects for as long as it runs. `changed` is called when `state` or `error` changes."""

    def __init__(
        self, broker: Broker, heard: Callable[[str, bytes], None], changed: Callable[[], None]
    ) -> None:
        self.broker = broker
        self.state: BrokerState = "connecting"
        self.error: LinkError | None = None
        self.client_id = new_client_id()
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
