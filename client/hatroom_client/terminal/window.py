"""Puts a `Screen` on the terminal with Textual, and gives the terminal back whatever happens."""

import asyncio
import os
from collections.abc import Sequence

from rich.color import Color as RichColor
from rich.segment import Segment
from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.color import Color
from textual.filter import LineFilter, NoColor
from textual.strip import Strip
from textual.widget import Widget

from hatroom_client.terminal.layout import CONSOLE, INK, PAPER
from hatroom_client.terminal.screen import Screen
from hatroom_client.terminal.shell import until_first
from hatroom_client.terminal.words import inert
from hatroom_words import columns_held

_WHITE = RichColor.parse("#ffffff")


async def show(screen: Screen) -> None:
    """Run a screen until it quits or fails."""
    window = Window(screen)
    # Without the mouse, the terminal's own selection works, and a link can be copied.
    drawing = asyncio.create_task(window.run_async(mouse=False))
    try:
        await until_first(screen.follow(), screen.ended, asyncio.shield(drawing))
    finally:
        # Asked to exit, never cancelled: only then does Textual restore the terminal in every case.
        await until_first(window.is_up.wait(), asyncio.shield(drawing))
        window.exit()
        await drawing
    if window.failure:
        raise window.failure


def _held(line: Text) -> Text:
    line.plain = columns_held(line.plain)  # as long as before, so the styles stay where they are
    return line


class _NoColorButQr(NoColor):
    """A QR code must be dark on light to scan, and a terminal's own colours may be either."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        bare = super().apply(segments, background)
        return [
            segment if segment.style and segment.style.bgcolor == _WHITE else plain
            for segment, plain in zip(segments, bare, strict=True)
        ]


class _Canvas(Widget):
    # Not translated: a style sheet.
    DEFAULT_CSS = f"_Canvas {{ width: 100%; height: 100%; color: {INK}; background: {PAPER}; }}"

    def __init__(self, source: Screen) -> None:
        super().__init__()
        self._source = source
        self._strips: list[Strip] | None = None

    def redraw(self) -> None:
        self._strips = None
        self.refresh()

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        if self._strips is None:
            self._strips = [
                Strip(Segment(inert(text), style) for text, style, _ in _held(line).render(CONSOLE))
                for line in self._source.draw(width, height)
            ]
        strip = self._strips[y] if y < len(self._strips) else Strip([])
        return strip.adjust_cell_length(width).apply_style(self.rich_style)


class Window(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    TITLE = "Hatroom"

    def __init__(self, source: Screen) -> None:
        self._colorless = bool(os.environ.get("NO_COLOR"))
        super().__init__()
        self.is_up = asyncio.Event()
        self.failure: Exception | None = None
        self._source = source
        self._canvas = _Canvas(source)
        self._last_tick: object = None

    def compose(self) -> ComposeResult:
        yield self._canvas

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [_NoColorButQr()] if self._colorless else []

    def on_mount(self) -> None:
        self._source.redraw = self._canvas.redraw
        self.set_interval(0.2, self._tick)
        self.is_up.set()

    async def on_key(self, event: events.Key) -> None:
        if event.key == "ctrl+c":
            self._source.quit()
            return
        self._source.press(event.character if event.character and event.is_printable else event.key)
        await asyncio.sleep(0)  # a dialogue puts its next question before the next key is read

    def on_paste(self, event: events.Paste) -> None:
        self._source.paste(event.text)

    def _tick(self) -> None:
        if (tick := self._source.ticking()) != self._last_tick:
            self._last_tick = tick
            self._canvas.redraw()

    def _handle_exception(self, error: Exception) -> None:
        # Textual's own report prints every local variable, tokens too, on what may be a projector.
        self.failure = self.failure or error
        self.is_up.set()
        self.panic()
