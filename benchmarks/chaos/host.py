"""The teacher on the real client library: repeats each command until it has taken effect."""

import asyncio
from collections.abc import Callable

from hatroom_client import Client
from hatroom_protocol.board import Board
from hatroom_protocol.commands import Command

from .ledger import BrokenPromise, Ledger

_REPEAT_SECONDS = 0.25


class Host:
    def __init__(self, client: Client, ledger: Ledger, patience: float) -> None:
        self.board: Board | None = None
        self.send = client.send
        self._client, self._ledger, self._patience = client, ledger, patience

    async def watch(self) -> None:
        async for message in self._client:
            if isinstance(message, Board):
                self.board = message
                self._ledger.changed.set()
                if message.results:
                    for result in message.results:
                        self._ledger.revealed(message.round, result)
                    self._ledger.ranked(message.round, message.standings)

    async def insist(self, command: Command, done: Callable[[], object]) -> None:
        """Any fault may swallow a command."""
        await self.wait(done, meanwhile=lambda: self.send(command))

    async def wait(
        self,
        done: Callable[[], object],
        *,
        meanwhile: Callable[[], object] = lambda: None,
        otherwise: str = "round stuck",
    ) -> None:
        loop = asyncio.get_running_loop()
        give_up = loop.time() + self._patience
        while loop.time() < give_up:
            meanwhile()
            try:
                async with asyncio.timeout(_REPEAT_SECONDS):
                    return await self._ledger.until(done)
            except TimeoutError:
                continue
        awaited = [row.name for row in self.board.players if row.answered is False] if self.board else []
        raise BrokenPromise(
            f"{otherwise}: round {len(self._ledger.rounds)}, for {self._patience:g} s; "
            f"the host's last board awaits {', '.join(awaited) or 'nobody'}"
        )
