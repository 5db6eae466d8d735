"""The host's connection, behind both the screen and line mode: the latest board, and commands sent."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from typing import Self, TypeVar

from hatroom_client.client import Client, Disconnected
from hatroom_client.countdown import Countdown
from hatroom_client.error import ClientError
from hatroom_client.host.room_choice import HostFiles
from hatroom_client.terminal.asking import Declined
from hatroom_client.terminal.shell import until_first
from hatroom_client.terminal.words import NOT_SENT
from hatroom_protocol.board import Board, Debrief, File, FilePart
from hatroom_protocol.commands import Command
from hatroom_protocol.messages import Error, Joined, Message
from hatroom_words import tr

_M = TypeVar("_M", bound=Message)
_NEWS_SECONDS = 0.25


class Refused(Declined):
    """The server has refused a command, and the host has been told why."""

    def __init__(self, code: str) -> None:
        self.code = code


class HostClient:
    def __init__(self, client: Client, board: Board, files: HostFiles, key: str, news: deque[str]) -> None:
        self.client, self.board, self.files, self.key = client, board, files, key
        self.countdown = Countdown(board.seconds, board.paused)
        self.debrief: Debrief | None = None
        self.fault = ""
        """Why no command can work just now: a lost connection or a failing disk."""
        self.phase_began = self.question_began = 0.0
        self.page_language: str | None = None
        """The tag for pages that are opened from here. Without it they take the browser's language."""
        self.leaving = asyncio.Event()
        self.changed: Callable[[], None] = lambda: None
        self.tell: Callable[[str], None] = lambda _: None
        self._news = news
        self._waiting: list[asyncio.Queue[Message | Disconnected]] = []
        self._file_parts: list[str] = []

    @classmethod
    async def open(cls, client: Client, files: HostFiles, key: str, news: deque[str]) -> Self:
        """Waits for the first board, so that there always is one."""
        while not isinstance(message := await anext(client), Board):
            pass
        return cls(client, message, files, key, news)

    async def follow(self) -> None:
        """Listen until the host leaves."""
        await until_first(self._listen(), self._pass_on_news(), self.leaving.wait())

    def send(self, command: Command) -> None:
        """Without waiting, for a list that stays open: meanwhile a key would go to the screen behind it."""
        if not self.client.send(command):
            self.tell(tr(NOT_SENT))
            raise Declined

    async def order(self, command: Command, until: Callable[[Board], bool] = lambda _: True) -> None:
        """Send a command and wait for the board that shows it, so that the next one starts from there.

        The server answers with a board at once, but an older one may be on its way; `until` skips those.
        """
        await self.request(command, Board, until)

    async def request(
        self, command: Command, kind: type[_M], until: Callable[[_M], bool] = lambda _: True
    ) -> _M:
        """The answer to a command. A refusal is told to the host, and raises `Declined`."""
        self.send(command)
        inbox: asyncio.Queue[Message | Disconnected] = asyncio.Queue()
        self._waiting.append(inbox)
        try:
            while not isinstance(message := await inbox.get(), Error | Disconnected):
                if isinstance(message, kind) and until(message):
                    return message
        finally:
            self._waiting.remove(inbox)
        raise Refused(message.code) if isinstance(message, Error) else Declined

    async def _listen(self) -> None:
        while True:
            try:
                self._hear(await anext(self.client))
            except ClientError as error:
                if error.code != "replaced":
                    raise
                # Too many host pages are open. Leaving would stop the server, so take the place back.
                self._hear(Disconnected(str(error)))
                await asyncio.sleep(1)
                self.client.reconnect()

    def _hear(self, message: Message | Disconnected) -> None:
        match message:
            case Board():
                if (message.phase, message.round) != (self.board.phase, self.board.round):
                    self.phase_began = time.monotonic()
                if message.question and message.cue != self.board.cue:
                    self.question_began = time.monotonic()
                self.board, self.fault = message, ""
                self.countdown = Countdown(message.seconds, message.paused)
            case Debrief():
                self.debrief = message if message.slide else None
            case FilePart():
                self._file_parts = [*(self._file_parts if message.offset else ()), message.base64]
                return
            case File() if message.offset:
                whole, self._file_parts = "".join([*self._file_parts, message.base64]), []
                message = message.model_copy(update={"offset": 0, "base64": whole})
            case Joined():
                self.debrief = None
            case Disconnected():
                self.fault = tr("This screen has lost the game, and is reconnecting.")
            case Error(code="storage-failed") if self.fault:
                self.tell(self.fault)  # the first refusal named the cause; later ones say "tell the host"
            case Error(code="storage-failed"):
                self.fault = message.message
            case Error():
                self.tell(message.message)
        self.changed()
        for inbox in self._waiting:
            inbox.put_nowait(message)

    async def _pass_on_news(self) -> None:
        while True:
            lines = dict.fromkeys(self._news.popleft() for _ in range(len(self._news)))
            # The server logs its notice too, and the board shows that already.
            notice = self.board.notice
            if news := " ".join(line for line in lines if not (notice and notice in line)):
                self.tell(news)
            await asyncio.sleep(_NEWS_SECONDS)
