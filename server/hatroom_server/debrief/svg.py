"""A slide's picture, as SVG that needs no style sheet, font, script or id: several can share a page.

Topics draw from left to right. For a reader of Arabic, `Picture` mirrors where everything stands, but
leaves words, hats and ticks the right way round.
"""

import re
from html import escape
from typing import Literal

from hatroom_server.debrief.lettering import directed, overhang, shortened, width_of
from hatroom_strategies import PALETTE
from hatroom_words import ENGLISH, language

WIDTH, HEIGHT = 1600, 760
LEFT, RIGHT = 40, WIDTH - 40

INK = "#1d1745"
MUTED = "#5c5878"
DARK = "#37325c"
FAINT = "#dedbea"
WASH = "#f4f2fa"
WHITE = "#ffffff"
CLASS, CLASS_PALE = "#5a3fd0", "#c9bff5"
BOTS, BOTS_PALE = "#08766c", "#a9e0d8"
GOLD, GOLD_PALE = "#946200", "#ffedb3"
WRONG = "#b3243f"

Anchor = Literal["start", "middle", "end"]

# A colour is always drawn with its shape, as on the players' screens. Each fits within ±11.
_SHAPES = {
    "circle": "M-9 0A9 9 0 1 0 9 0 9 9 0 1 0-9 0",
    "square": "M-8-8H8V8H-8z",
    "triangle": "M0-10 10 8h-20z",
    "diamond": "M0-11 9 0 0 11-9 0z",
    "star": "M0-11 3-4 11-3 5 2 7 10 0 6-7 10-5 2-11-3-3-4z",
    "cross": "M-3-10h6v7h7v6H3v7h-6V3h-7v-6h7z",
    "heart": "M0 10C-20-3-6-15 0-5 6-15 20-3 0 10",
    "moon": "M1-10A10 10 0 1 0 10 4 8 8 0 0 1 1-10",
    "ring": "M-10 0A10 10 0 1 0 10 0 10 10 0 1 0-10 0M-5 0A5 5 0 1 1 5 0 5 5 0 1 1-5 0",
    "hexagon": "M-5-9H5l5 9-5 9H-5l-5-9z",
    "bolt": "M4-11-8 2h6l-2 9L8-3H2z",
    "flower": "M-3-4A4 4 0 1 1 3-4 4 4 0 1 1 5 2 4 4 0 1 1 0 5 4 4 0 1 1-5 2 4 4 0 1 1-3-4",
}
_SMALLEST_HAT = 56
_SMALLEST_LABEL = 20
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Picture:
    """Shapes are drawn in order, on white, under a caption that names the game."""

    def __init__(self, caption: str, space: float = RIGHT - LEFT) -> None:
        self._parts: list[str] = []
        self.mirrored = language().right_to_left
        self.box(0, 0, WIDTH, HEIGHT, WHITE, rx=24)
        self.text(LEFT, 38, caption, 28, MUTED, space=space)

    def add(self, tag: str, /, **attributes: object) -> None:
        """A shape."""
        mirror = f"matrix(-1 0 0 1 {WIDTH} 0)" if self.mirrored else ""
        self._parts.append(_element(tag, **attributes, transform=mirror))

    def place(self, x: float, y: float, scale: float, parts: str) -> None:
        """A drawing round its own origin, which is never turned over."""
        transform = f"translate({self._across(x):.1f} {y:.1f})scale({scale:.2f})"
        self._parts.append(_element("g", parts, transform=transform))

    def box(self, x: float, y: float, width: float, height: float, fill: str, **style: object) -> None:
        self.add("rect", x=x, y=y, width=width, height=height, fill=fill, **style)

    def line(
        self, x1: float, y1: float, x2: float, y2: float, stroke: str, width: float, dash: str = ""
    ) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, stroke_width=width, stroke_dasharray=dash)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float,
        fill: str = INK,
        anchor: Anchor = "start",
        *,
        bold: bool = False,
        space: float = WIDTH,
    ) -> None:
        """One line, whose middle is at the height `y`. A long translation is made smaller to fit `space`."""
        size = min(size, space / (width_of(words, 1, bold=bold) or 1))
        self._parts.append(_text(self._across(x), y, words, size, fill, anchor, bold))

    def heading(self, x: float, y: float, words: str, size: float, fill: str, space: float = WIDTH) -> None:
        """Bold, and centred on `x`."""
        self.text(x, y, words, size, fill, "middle", bold=True, space=space)

    def figure(self, x: float, y: float, words: str, size: float, fill: str) -> None:
        """A bold number, with a white rim that keeps it clear of any line behind it."""
        rim = {"stroke": WHITE, "stroke_width": 10, "stroke_linejoin": "round", "paint_order": "stroke"}
        self._parts.append(_element("g", _text(self._across(x), y, words, size, fill, "middle", True), **rim))

    def label(
        self,
        x: float,
        y: float,
        width: float,
        words: str,
        size: float,
        fill: str = INK,
        anchor: Anchor = "start",
        *,
        bold: bool = False,
    ) -> None:
        """Text that a user wrote, kept within the `width` that begins at `x`.

        The viewer's fonts are unknown, so it is shortened by an estimate, and clipped in case that was short.
        """
        if language() is not ENGLISH:  # the spaces were made for English, so others are first made smaller
            fits = (width - 1) / (width_of(words, 1, bold=bold) or 1)
            size = min(size, max(fits, _SMALLEST_LABEL))
        words = shortened(directed(words), size, width, bold=bold)  # so the ellipsis is at the name's own end
        within = {"start": 0, "middle": width / 2, "end": width}[anchor]
        if self.mirrored:
            x, within = WIDTH - x - width, width - within
        margin = overhang(words)
        x, within, width = x - margin, within + margin, width + 2 * margin
        text = _text(within, 0.7 * size, words, size, fill, anchor, bold)
        self._parts.append(_element("svg", text, x=x, y=y - 0.7 * size, width=width, height=1.4 * size))

    def svg(self, alt: str) -> str:
        return _element(
            "svg",
            "".join(self._parts),
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {WIDTH} {HEIGHT}",
            width=WIDTH,
            height=HEIGHT,
            role="img",
            aria_label=alt,
            font_family="Arial, Helvetica, 'Liberation Sans', sans-serif",
            # Its own, or the page's would move each text to the other side of its anchor.
            direction=language().direction,
            **{"xml:lang": language().tag},  # Chinese and Japanese draw the same signs differently
        )

    def _across(self, x: float) -> float:
        return WIDTH - x if self.mirrored else x


def _element(tag: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. Attributes are escaped, and left out if empty."""
    written = "".join(
        f' {name.replace("_", "-")}="{_value(value)}"' for name, value in attributes.items() if value != ""
    )
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def _value(value: object) -> str:
    return f"{round(value, 1):g}" if isinstance(value, float) else escape(xml_safe(str(value)))


def _text(x: float, y: float, words: str, size: float, fill: str, anchor: Anchor, bold: bool) -> str:
    return _element(
        "text",
        escape(xml_safe(directed(words))),
        x=x,
        y=y + 0.35 * size,
        font_size=size,
        fill=fill,
        text_anchor="" if anchor == "start" else anchor,
        font_weight="bold" if bold else "",
    )


def hat(picture: Picture, x: float, y: float, size: float, color: int) -> None:
    """A top hat that fills the square round (x, y), or a plain tile where a hat would be too small."""
    fill = PALETTE[color].hex
    if size < _SMALLEST_HAT:
        parts = _element("rect", x=-14, y=-14, width=28, height=28, rx=5, fill=fill) + _emblem(color, "")
        return picture.place(x, y, size / 30, parts)
    outline = {"stroke": INK, "stroke_width": 2.5, "stroke_linejoin": "round"}
    parts = (
        _element("path", d="M-25-27q25-12 50 0l-5 45h-40z", fill=fill, **outline)
        + _element("path", d="M-21 5q21 6 42 0l-1 14h-40z", fill=INK)
        + _element("path", d="M-40 12q7-4 20 1 20 5 40 0 13-5 20-1c2 21-82 21-80 0z", fill=fill, **outline)
        + _emblem(color, "translate(0 -12)scale(1.25)")
    )
    picture.place(x, y, size / 86, parts)


def mark(picture: Picture, x: float, y: float, size: float, *, right: bool, wanted: bool) -> None:
    """A tick or a cross. Its colour says whether the rule wanted that, since some want wrong guesses."""
    path = "M-8 0l5 7 11-14" if right else "M-7-7 7 7M7-7-7 7"
    stroke = BOTS if wanted else WRONG
    drawn = _element("path", d=path, fill="none", stroke=stroke, stroke_width=4, stroke_linecap="round")
    picture.place(x, y, size / 20, drawn)


def _emblem(color: int, transform: str) -> str:
    red, green, blue = bytes.fromhex(PALETTE[color].hex[1:])
    pale = 0.3 * red + 0.59 * green + 0.11 * blue > 150
    return _element("path", d=_SHAPES[PALETTE[color].shape], fill=INK if pale else WHITE, transform=transform)


def xml_safe(text: str) -> str:
    """One of these characters in a name would make the whole document unreadable."""
    return _NOT_IN_XML.sub("\ufffd", text)
