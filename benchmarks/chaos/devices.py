"""Everyone's device, each on a network of its own, and the ways in which a seat moves to another."""

import asyncio
import secrets
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from enum import Enum
from itertools import cycle
from typing import Any

from hatroom_client import Client, ClientError
from hatroom_protocol.commands import Admit

from .host import Host
from .ledger import BrokenPromise, Ledger
from .player import Player
from .relay import Relay
from .victim import Victim

_HEARTBEAT_SECONDS = 1.0


class Way(Enum):
    DISPUTED = "by the host's word, with the old device on"
    FLAT_BATTERY = "by the host's word, after a flat battery and `name-taken`"
    TOKEN = "by their token"
    TICKET = "by their ticket"


BY_WORD = (Way.DISPUTED, Way.FLAT_BATTERY)


@dataclass
class _Device:
    client: Client
    ticket: str
    relay: Relay
    player: Player
    playing: asyncio.Task[None]


class Devices:
    def __init__(
        self, room: str, victim: Victim, ledger: Ledger, tasks: asyncio.TaskGroup, seed: int
    ) -> None:
        self.relays: list[Relay] = []
        """Those in use, the host's first."""
        self._room, self._victim, self._ledger, self._tasks, self._seed = room, victim, ledger, tasks, seed
        self._filtered = cycle((False, False, True))
        self._seated: dict[str, _Device] = {}
        self._revoked: list[_Device] = []
        self._listeners: list[asyncio.Task[None]] = []
        self._open = AsyncExitStack()

    def player(self, name: str) -> Player:
        return self._seated[name].player

    async def open_host(self, token: str, patience: float) -> Host:
        client = self._client(await self._network(), token=token)
        self._host = Host(await self._open.enter_async_context(client), self._ledger, patience)
        self._listeners.append(self._tasks.create_task(self._host.watch()))
        return self._host

    async def join(self, name: str) -> None:
        relay, ticket = await self._network(), secrets.token_urlsafe()
        client = await self._open.enter_async_context(self._client(relay, name, ticket=ticket))
        self._play(name, client, ticket, relay)

    async def hand_over(self, name: str, way: Way, kill: Callable[[], Awaitable[None]] | None) -> None:
        """Returns when the new device shows the round. `kill` strikes just as the host gives the word."""
        old, relay = self._seated[name], await self._network()
        old.player.leaving = True
        if way is not Way.DISPUTED:
            old.playing.cancel()
            old.player.retire()
            old.relay.silence()  # so the server still holds the old connection
            await self._switch_off(old)
        if way is Way.FLAT_BATTERY:
            await _refused(self._client(relay, name, unique=True), "name-taken", f"name given twice: {name}")
        ticket = secrets.token_urlsafe() if way in BY_WORD else old.ticket
        if way is Way.TOKEN:
            client = self._client(relay, token=old.client.token)
        else:
            client = self._client(relay, name, ticket=ticket, reclaim=way in BY_WORD)
        entering = self._tasks.create_task(self._enter(name, client))
        if way in BY_WORD:
            await self._give_the_word(name, way, entering, kill)
        await self._host.wait(entering.done, otherwise="hand-over stuck")
        old.player.retire()
        new = self._play(name, client, ticket, relay)
        await self._host.wait(lambda: new.shows == len(self._ledger.rounds), otherwise="hand-over stuck")
        if way in BY_WORD:
            await self._try_old_secrets(old, "at once")
            self._revoked.append(old)
        if way is Way.DISPUTED:
            await self._host.wait(old.playing.done, otherwise="old device plays on")
            await self._switch_off(old)
        self._ledger.tally[f"seats moved {way.value}"] += 1
        self._ledger.tally["seats moved to a device that polls"] += relay.refuses_upgrades

    async def after_restart(self) -> None:
        while self._revoked:
            await self._try_old_secrets(self._revoked.pop(), "after a kill -9")

    async def close(self) -> None:
        for task in self._listeners:
            task.cancel()
        await self._open.aclose()

    async def _give_the_word(
        self, name: str, way: Way, entering: asyncio.Task[None], kill: Callable[[], Awaitable[None]] | None
    ) -> None:
        host = self._host

        def requests() -> list[int]:
            return [it.request for it in host.board.requests if it.name == name] if host.board else []

        def admit() -> None:
            # "Admit all" names a list, and leaves out a seat whose holder is online.
            for number in requests():
                host.send(Admit(request=number) if way is Way.DISPUTED else Admit(requests=(number,)))

        await host.wait(lambda: requests() or entering.done(), otherwise="hand-over stuck")
        if entering.done():
            raise BrokenPromise(f"seat taken without the host's word: {name}")
        if kill:
            admit()
            await kill()
        await host.wait(entering.done, meanwhile=admit, otherwise="hand-over stuck")

    async def _enter(self, name: str, client: Client) -> None:
        try:
            await self._open.enter_async_context(client)
        except ClientError as error:
            raise BrokenPromise(f"player shut out: the new device of {name} got {error.code}") from None
        self._ledger.changed.set()

    async def _try_old_secrets(self, old: _Device, when: str) -> None:
        link, name = f"http://127.0.0.1:{self._victim.port}/{self._room}", old.player.name
        await _refused(Client(link, token=old.client.token), "bad-token", f"old token works: {name}, {when}")
        await _refused(
            Client(link, name, ticket=old.ticket), "bad-token", f"old ticket works: {name}, {when}"
        )
        self._ledger.tally[f"old tokens and tickets refused {when}"] += 2

    async def _switch_off(self, device: _Device) -> None:
        self.relays.remove(device.relay)
        device.relay.stop()
        await device.client.__aexit__()

    def _play(self, name: str, client: Client, ticket: str, relay: Relay) -> Player:
        player = Player(name, client, self._ledger, self._seed, polls=relay.refuses_upgrades)
        self._listeners.append(playing := self._tasks.create_task(player.play()))
        self._seated[name] = _Device(client, ticket, relay, player, playing)
        self._ledger.tally["devices that had to poll"] += relay.refuses_upgrades
        return player

    async def _network(self) -> Relay:
        relay = Relay(lambda: self._victim.port, refuses_upgrades=next(self._filtered))
        await relay.start()
        self._open.callback(relay.close)
        self.relays.append(relay)
        return relay

    def _client(self, relay: Relay, name: str | None = None, **entry: Any) -> Client:
        return Client(f"{relay.url}/{self._room}", name, heartbeat=_HEARTBEAT_SECONDS, **entry)


async def _refused(client: Client, code: str, otherwise: str) -> None:
    try:
        async with client:
            raise BrokenPromise(otherwise)
    except ClientError as error:
        if error.code != code:
            raise BrokenPromise(f"unexpected refusal: {error.code} in place of {code}") from None
