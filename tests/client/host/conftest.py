"""A teacher in front of the host's screen, with a real server and no terminal."""

import asyncio
from collections import deque
from contextlib import AsyncExitStack

import pytest

from hatroom_client import Client, Link
from hatroom_client.host import HostFiles
from hatroom_client.host.client import HostClient
from hatroom_client.host.screen import frame
from hatroom_client.host.screen.frame import HostScreen
from hatroom_protocol import Settings
from hatroom_server import load_lesson
from hatroom_server.lessons import built_in_lessons
from hatroom_server.roster.reading import read_class_list
from rigs.player import Sitter
from rigs.wire import Wire


def class_list(path, column):
    return read_class_list(path, name_column=column)


class Teacher(Sitter):
    def __init__(self, host, server, news):
        screen = HostScreen(host)
        screen.state = self.host = host
        super().__init__(screen)
        self.server, self.news = server, news

    @property
    def board(self):
        return self.host.board

    async def admit(self, *names, seeing=None):
        wires = [await Wire.join(self.server.port, self.board.room, name) for name in names]
        await self.sees(seeing or f"{len(names)} here")
        return wires

    async def deal_to(self, *names):
        """From an empty lobby to the first round."""
        wires = await self.admit(*names)
        await self.does(" ", seeing="to deal the hats")
        await self.does(" ", seeing=f"0 of {len(names)} have answered")
        return wires

    async def does(self, *keys, seeing):
        await self.press(*keys)
        return await self.sees(seeing)

    async def stop(self):
        self.following.cancel()
        await asyncio.gather(self.following, return_exceptions=True)
        if self.screen.ended.done():
            self.screen.ended.result()  # a dialogue that raised


@pytest.fixture
async def hosting(server, tmp_path, monkeypatch):
    """`await hosting(rounds=2)` opens a room and gives its teacher."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(frame, "SETTLING_SECONDS", 0)
    async with AsyncExitStack() as stack:

        async def open_room(lesson=None, **settings):
            code, token = await server.open_room(Settings(**settings), lesson and load_lesson(lesson))
            client = await stack.enter_async_context(Client(Link(server.local_url, code), token=token))
            files = HostFiles(tmp_path, list, load_lesson, class_list, built_in_lessons)
            news = deque()
            teacher = Teacher(await HostClient.open(client, files, server.key, news), server, news)
            stack.push_async_callback(teacher.stop)
            return teacher

        yield open_room
