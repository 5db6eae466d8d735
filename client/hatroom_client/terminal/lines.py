"""Line mode: plain lines out and typed lines in, for screen readers and pipes."""

import asyncio
import codecs
import contextlib
import os
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from typing import Self

from hatroom_client.terminal.asking import Declined, Option
from hatroom_client.terminal.keyboards import search_key
from hatroom_client.terminal.words import inert
from hatroom_protocol.text import name_key
from hatroom_words import as_sentence, listing, plain_typed, tr

_LONGEST_LINE = 64 * 1024
_BACKLOG = 256
_SETTLING_SECONDS = 0.25


def say(*lines: str) -> None:
    for line in lines:
        print(inert(line), flush=True)


class Keyboard:
    """Lines of input as they come; `None` at its end."""

    def __init__(self, *, is_terminal: bool) -> None:
        self.is_terminal = is_terminal
        self._lines: asyncio.Queue[str | None] = asyncio.Queue()
        self._wanted = threading.Event()
        self._fed = asyncio.Event()

    @classmethod
    def standard(cls) -> Self:
        """Standard input, read by a thread because Windows cannot await it."""
        keyboard = cls(is_terminal=bool(sys.stdin and sys.stdin.isatty()))
        threading.Thread(target=keyboard._pump, args=[asyncio.get_running_loop()], daemon=True).start()
        return keyboard

    @property
    def has_more(self) -> bool:
        return not self._lines.empty()

    async def settle(self) -> None:
        """Wait for the lines that a pipe holds already, so that `has_more` can tell that it is a script."""
        if not self.is_terminal:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._fed.wait(), _SETTLING_SECONDS)

    def feed(self, *lines: str | None) -> None:
        for line in lines:
            self._lines.put_nowait(line)
        self._fed.set()
        self._ask_for_more()

    async def line(self) -> str | None:
        line = await self._lines.get()
        if line is None:
            self.feed(None)  # so that every later call gets the end too
        self._ask_for_more()
        return line

    def _ask_for_more(self) -> None:
        if self._lines.qsize() < _BACKLOG:
            self._wanted.set()

    def _pump(self, loop: asyncio.AbstractEventLoop) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has closed
            with contextlib.suppress(OSError, ValueError):
                # Lines that came together are fed together: a pause among them would end a script.
                for lines in _standard_lines():
                    self._wanted.clear()
                    loop.call_soon_threadsafe(self.feed, *map(str.strip, lines))
                    self._wanted.wait()
            loop.call_soon_threadsafe(self.feed, None)


def _standard_lines() -> Iterator[list[str]]:
    """The whole lines of each read."""
    if sys.stdin is None:
        return
    if sys.platform == "win32" and sys.stdin.isatty():
        yield from ([line] for line in sys.stdin)  # only Python's own reader gets Unicode from the console
        return
    # Not through sys.stdin: a thread that holds its lock makes the interpreter abort on the way out.
    chunk, rest = os.read(0, 4096), ""
    wide = chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    decoder = codecs.getincrementaldecoder("utf-16" if wide else "utf-8-sig")("replace")
    while chunk:
        *lines, rest = re.split(r"\r\n?|\n", rest + decoder.decode(chunk))
        yield lines
        rest, chunk = rest[:_LONGEST_LINE], os.read(0, 4096)
    if rest:
        yield [rest]


class LineAsk:
    """Answers questions from the rest of the line that was typed, and asks aloud for what is missing."""

    def __init__(self, keyboard: Keyboard, rest: str = "") -> None:
        self._keyboard = keyboard
        self._rest = rest.strip()

    async def choose(self, question: str, options: Sequence[Option]) -> str:
        own = {"yes": tr("yes"), "no": tr("no")}
        listed = (
            f"  {own.get(it.word, it.word)}: {as_sentence(it.label)} {it.detail}".rstrip() for it in options
        )
        await self._prompt_if_needed(question, *listed)
        words = [option.word for option in options]
        first, _, rest = self._rest.partition(" ")
        meant = {search_key(own[word]): word for word in words if word in own}.get(search_key(first))
        self._rest = f"{meant or plain_typed(first)} {rest}".strip()
        return self._take(words)

    async def search(self, question: str, names: Sequence[str], *, other: bool = False) -> str:
        """One of many names or, with `other`, whatever was typed."""
        numbers = {str(number): name for number, name in enumerate(names, start=1)}
        prompt = tr("{question} Type a name or its number.", question=question)
        await self._prompt_if_needed(prompt, *(f"  {number}. {name}" for number, name in numbers.items()))
        first, _, rest = self._rest.partition(" ")
        if plain_typed(first) in numbers and first not in names:
            self._rest = rest.strip()
            return numbers[plain_typed(first)]
        return await self.text(question) if other else self._take(names)

    async def text(self, question: str) -> str:
        await self._prompt_if_needed(question)
        answer, self._rest = self._rest, ""
        return answer

    async def confirm(self, question: str) -> None:
        """Asks nothing: unlike a single key, a whole word is not typed by accident."""

    async def show(self, title: str, lines: Sequence[str]) -> None:
        say(title, *filter(None, lines))

    def tell(self, news: str) -> None:
        say(news)

    async def _prompt_if_needed(self, *prompt: str) -> None:
        if not self._rest:
            say(*prompt)
            self._rest = await self._keyboard.line() or ""
        if not self._rest:
            raise Declined

    def _take(self, choices: Sequence[str]) -> str:
        """The choice that the line begins with; of `Ada` and `Ada (2)`, the longer."""
        words, by_key = self._rest.split()[:100], {name_key(choice): choice for choice in choices}
        for length in range(len(words), 0, -1):
            if choice := by_key.get(name_key(" ".join(words[:length]))):
                self._rest = "".join(self._rest.split(maxsplit=length)[length:])
                return choice
        offered = listing(choices[:40], "commas")
        say(tr("“{typed}” is not one of: {choices}.", typed=self._rest[:40], choices=offered))
        raise Declined
