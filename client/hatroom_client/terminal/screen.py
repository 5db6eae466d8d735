"""A full screen as plain data: keys go in and styled lines come out. `window` puts it on a terminal."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Sequence
from typing import Any

from rich.text import Text

from hatroom_client.countdown import Countdown
from hatroom_client.terminal.asking import Declined, Option
from hatroom_client.terminal.dialogs import MOVES, Confirm, Dialog, Menu, Page, Prompt
from hatroom_client.terminal.keyboards import plain_key
from hatroom_client.terminal.layout import (
    BAD,
    BAR,
    MUTED,
    WARM,
    Keys,
    Lines,
    fit,
    key_hint,
    packed,
    spread,
    wrap,
)
from hatroom_client.terminal.words import time_left
from hatroom_protocol.messages import Stage
from hatroom_words import plain_typed, tr

_NEWS_SECONDS = 8
_STATUS_LINES = 4


class Screen:
    """A title bar, a picture that scrolls if it must, a line of news, and the keys that work now."""

    widest = 110

    def __init__(self) -> None:
        self.redraw: Callable[[], None] = lambda: None
        self.ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self.dialog: Dialog | None = None
        self.scroll = 0
        self._dialogue: asyncio.Task[None] | None = None
        self._news = ""
        self._news_ends = 0.0

    # What each kind of screen provides.

    async def follow(self) -> None:
        """Listen to the server for as long as the screen is up."""
        raise NotImplementedError

    def title(self) -> tuple[Text, Text]:
        raise NotImplementedError

    def picture(self, width: int, height: int) -> Lines:
        raise NotImplementedError

    def keys(self) -> Keys:
        raise NotImplementedError

    def act(self, key: str) -> None:
        raise NotImplementedError

    def trouble(self) -> Text | str:
        """A problem to show until it is over, such as a lost connection; or else nothing."""
        raise NotImplementedError

    # What the window calls.

    def press(self, key: str) -> None:
        self._news = ""
        dialog = self.dialog
        if not self.is_typing():
            # Whoever begins an Arabic word as their answer has not pressed Y, though it is on that cap.
            key = plain_typed(key) if isinstance(dialog, Confirm) else plain_key(key)
        if key in MOVES and (dialog is None or isinstance(dialog, Page)):
            self.scroll += MOVES[key]
        elif dialog is None:
            self.act(key)
        elif key == "escape":
            dialog.decline()
        elif not dialog.answer.done():
            dialog.press(key)
        self.redraw()

    def paste(self, text: str) -> None:
        """Pasted text goes only where text is typed: as keys it could do anything."""
        if self.is_typing():
            for letter in " ".join(text[:1000].split()):
                self.press(letter)

    def is_typing(self) -> bool:
        return isinstance(self.dialog, Prompt)

    def ticking(self) -> object:
        """The parts that change with time alone. The window polls this, and redraws when it differs."""
        return self.title(), self._current_news()

    def quit(self) -> None:
        if not self.ended.done():
            self.ended.set_result(None)

    def draw(self, width: int, height: int) -> Lines:
        keys = (self.dialog or self).keys()
        foot = [Text(" ") + line for line in packed((key_hint(*key) for key in keys), width - 2)]
        trouble, news = self.trouble(), self._current_news()
        status = wrap(news or trouble, width - 2, WARM if news else BAD)[:_STATUS_LINES]
        space = max(1, height - 1 - len(status) - len(foot))
        inner = max(20, min(width - 2, self.widest))
        body = self.dialog.draw(inner, space) if self.dialog else self.picture(inner, space)
        hidden = max(0, len(body) - space)
        if hidden:
            more = Text(tr("↑↓ more"), MUTED)
            if status[-1].cell_len + more.cell_len >= width - 2 and space > 1:
                status, space, hidden = [*status, Text()], space - 1, hidden + 1
            status[-1] = spread(status[-1], more, width - 2)
        self.scroll = max(0, min(self.scroll, hidden))
        body = body[self.scroll : self.scroll + space]
        margin = (width - max((line.cell_len for line in body), default=0)) // 2
        above = (space - len(body)) // 3
        lines = [
            _bar(Text(" ") + spread(*self.title(), width - 2), width),
            *[Text()] * above,
            *(Text(" " * margin) + line for line in body),
            *[Text()] * (space - above - len(body)),
            *(Text(" ") + line for line in status),
            *(_bar(line, width) for line in foot),
        ]
        return [fit(line, width) for line in lines[:height]]

    # Dialogues, and the questions they ask.

    def begin(self, dialogue: Coroutine[Any, Any, None]) -> None:
        """Run a dialogue while the screen goes on following the game."""
        self._dialogue = asyncio.create_task(dialogue)
        self._dialogue.add_done_callback(self._dialogue_ended)

    async def put(self, dialog: Dialog) -> str:
        if self.dialog:
            self.dialog.decline()
        self.dialog, self.scroll = dialog, 0
        self.redraw()
        try:
            return await dialog.answer
        finally:
            if self.dialog is dialog:
                self.dialog, self.scroll = None, 0
            self.redraw()

    async def choose(self, question: str, options: Sequence[Option]) -> str:
        return await self.put(Menu(question, options))

    async def text(self, question: str) -> str:
        return await self.put(Prompt(question))

    async def confirm(self, question: str) -> None:
        await self.put(Confirm(question))

    async def show(self, title: str, lines: Sequence[str]) -> None:
        await self.put(Page(title, lines))

    def tell(self, news: str) -> None:
        self._news, self._news_ends = news, time.monotonic() + _NEWS_SECONDS
        self.redraw()

    def _current_news(self) -> str:
        return self._news if time.monotonic() < self._news_ends else ""

    def _dialogue_ended(self, task: asyncio.Task[None]) -> None:
        error = None if task.cancelled() else task.exception()
        if error and not isinstance(error, Declined) and not self.ended.done():
            self.ended.set_exception(error)


def _bar(line: Text, width: int) -> Text:
    bar = fit(line, width)
    bar.stylize_before(BAR)
    return bar


def product_text(stage: Stage | None) -> Text:
    """The start of a title, which a narrow terminal cuts last."""
    if stage and stage.rehearsal:
        return Text.assemble((f" {tr('Rehearsal')} ", f"bold reverse {WARM}"))
    return Text.assemble(("Hatroom", "bold"))


def clock_text(countdown: Countdown) -> Text:
    """The countdown for a title bar; it turns urgent for its last five seconds."""
    if not (left := time_left(countdown)):
        return Text()
    urgent = countdown.left is not None and countdown.left <= 5 and not countdown.paused
    return Text.assemble("  ", (f" {left} ", f"bold reverse {BAD if urgent else WARM}"))
