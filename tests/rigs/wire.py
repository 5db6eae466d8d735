"""A server in this process, and raw sockets that speak to it in plain JSON as an outside program would."""

import asyncio
import json
from contextlib import asynccontextmanager
from typing import ClassVar
from unittest.mock import patch

from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed

from hatroom_client.ways import polling
from hatroom_server import Server, ServerConfig
from rigs.ports import free_port

KEY = "test key"
PATIENCE = 30


@asynccontextmanager
async def running_server(folder, **config):
    defaults = {"data": folder / "data", "port": free_port(), "key": KEY}
    async with Server(ServerConfig(**defaults | config)) as server:
        yield server


class Polled:
    """Long-polling, with as much of a WebSocket's face as tests use."""

    opened: ClassVar = []

    def __init__(self, way):
        self.transport = way
        self.opened.append(way)

    async def send(self, frame):
        self.transport.send(frame)

    async def recv(self):
        if (frame := await self.transport.receive()) is None:
            raise ConnectionClosed(None, None)
        return frame.decode()

    async def close(self):
        await self.transport.close()


class Wire:
    """One channel. `seen` holds every message that it has read, and `room` and `token` what it was given."""

    polled = False
    """Whether new ones use long-polling. `wires_by` sets it."""

    def __init__(self, socket, port):
        self.socket, self.port, self.seen = socket, port, []
        self.room = self.token = None

    @classmethod
    async def open(cls, port, **options):
        address = f"ws://127.0.0.1:{port}/ws"
        if cls.polled:
            return cls(Polled(await polling.open_polling(address, None), **options), port)
        defaults = {
            "proxy": None,
            "max_size": None,
            "max_queue": None,
            "ping_interval": None,
            "open_timeout": PATIENCE,
        }
        return cls(await connect(address, **defaults | options), port)

    @classmethod
    async def host(cls, port, key=KEY, **settings):
        return await cls._enter(port, "created", "create", key=key, settings=settings)

    @classmethod
    async def join(cls, port, room, name, **fields):
        return await cls._enter(port, "joined", "join", room=room, name=name, **fields)

    @classmethod
    async def resume(cls, port, room, token, **fields):
        return await cls._enter(port, "joined", "resume", room=room, token=token, **fields)

    @classmethod
    async def watch(cls, port, room, **fields):
        return await cls._enter(port, "watching", "watch", room=room, **fields)

    @classmethod
    async def _enter(cls, port, answer, type, **fields):
        wire = await cls.open(port)
        greeting = await wire.ask(answer, type, **fields)
        wire.room, wire.token = greeting.get("room", fields.get("room")), greeting.get("token")
        return wire

    async def send(self, type, **fields):
        await self.socket.send(json.dumps({"type": type, **fields}))

    async def read(self):
        async with asyncio.timeout(PATIENCE):
            self.seen.append(json.loads(await self.socket.recv()))
        return self.seen[-1]

    async def expect(self, type, **fields):
        """Reads up to the next message of this type with these fields. An unexpected error fails."""
        while True:
            message = await self.read()
            if message["type"] == type and all(message.get(name) == value for name, value in fields.items()):
                return message
            assert message["type"] != "error", message

    async def ask(self, answer, type, **fields):
        await self.send(type, **fields)
        return await self.expect(answer)

    async def refused(self, type, **fields):
        """The code of the error that this command gets."""
        return (await self.ask("error", type, **fields))["code"]

    async def drain(self):
        """Everything that the server had sent by now, and that was not yet read."""
        start = len(self.seen)
        await self.ask("pong", "ping")
        return self.seen[start:-1]

    async def close(self):
        await self.socket.close()

    def vanish(self):
        self.socket.transport.abort()


@asynccontextmanager
async def wires_by(way):
    """Inside, each new `Wire` is a "socket" or uses "polling". Pollers are stopped at the end."""
    with patch.object(Wire, "polled", way == "polling"):
        try:
            yield
        finally:
            while Polled.opened:
                Polled.opened.pop().abort()
            await asyncio.gather(*(each for each in polling._cleaners if each in asyncio.all_tasks()))


async def seated_class(port, players, lesson=None, **settings):
    """A host and its players, in the huddle. Each player has `team` and `seat`."""
    host = await Wire.host(port, **settings)
    wires = [await Wire.join(port, host.room, f"Player {number}") for number in range(players)]
    if lesson:
        await host.send("lesson", lesson=lesson)
    await host.send("start")
    for wire in wires:
        huddle = await wire.expect("huddle")
        wire.team, wire.seat = huddle["team"], huddle["seat"]
    return host, wires


async def deal(host, wires):
    await host.send("next")
    return [await wire.expect("deal") for wire in wires]
