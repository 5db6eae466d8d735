"""The questions on the way in, and the wait for the host, in line mode."""

import asyncio
from collections.abc import Sequence

from hatroom_client.player.lines.narration import TYPED
from hatroom_client.player.questions import RECLAIM, Request
from hatroom_client.terminal.asking import Declined, Option
from hatroom_client.terminal.lines import Keyboard, LineAsk, say
from hatroom_protocol.messages import Pending
from hatroom_words import plain_typed, tr


class LineArrival(LineAsk):
    def __init__(self, keyboard: Keyboard) -> None:
        super().__init__(keyboard)
        self.is_person = keyboard.is_terminal
        self._request: Request | None = None

    async def choose(self, question: str, options: Sequence[Option]) -> str:
        """A mistyped word is asked for again. Only an empty line backs out."""
        while True:
            try:
                return await super().choose(question, options)
            except Declined:
                if not (self._rest and self.is_person):
                    raise
            finally:
                self._rest = ""  # it is no answer to the next question

    async def name(self, question: str, class_list: Sequence[str], *, other: bool) -> str:
        """Takes any name, since the server finds it on the list despite accents or the order of its words."""
        if self.is_person:
            question += " " + tr("If you had a seat on another device, type {reclaim}.", reclaim=RECLAIM)
        name = await (self.search(question, class_list, other=True) if class_list else self.text(question))
        self._rest = ""
        return RECLAIM if name.lower() == RECLAIM else name

    def show_request(self, request: Request | None) -> None:
        self._request = request
        self._say_request()

    async def until_cancelled(self) -> None:
        if not self.is_person:
            await asyncio.Event().wait()  # its lines are for the game
        while (line := await self._keyboard.line()) is not None:
            if plain_typed(line).lower() in ("cancel", "quit", "exit"):
                return
            self._say_request()

    def _say_request(self) -> None:
        if self._request is None:
            return
        if not isinstance(news := self._request.news, Pending):
            return say(self._request.trouble)
        number = tr("Your number is {request}. The host sees it too.", request=news.request)
        leave = [tr("Type {cancel} to stop waiting.", **TYPED)] * self.is_person
        say(" ".join([self._request.words, number, *leave]))
