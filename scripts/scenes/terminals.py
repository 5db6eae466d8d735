"""The terminal's screens in a real game, drawn cell by cell on a page so that Chromium can picture them."""

import asyncio
import html
import json

from rich.cells import cell_len
from rich.style import Style

from hatroom_client import Client
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_client.terminal.layout import CONSOLE, INK, PAPER
from hatroom_protocol import decode_message
from pages.tour import NAMES
from rigs.broker import eventually
from rigs.faults import board_where
from rigs.screens import host_screen

COLUMNS, ROWS = 80, 24
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 12
SIDE_BY_SIDE = {"width": 2 * COLUMNS * CELL_WIDTH + 3 * MARGIN, "height": ROWS * CELL_HEIGHT + 2 * MARGIN}

_STYLE = f"""
body {{ display: flex; gap: {MARGIN}px; margin: {MARGIN}px; background: #3b4058; }}
div {{ display: grid; grid: repeat({ROWS}, {CELL_HEIGHT}px) / repeat({COLUMNS}, {CELL_WIDTH}px); }}
span {{ font: 15px / {CELL_HEIGHT}px "DejaVu Sans Mono", Menlo, Consolas, monospace; }}
"""
# A font's blocks leave seams, through which a QR code does not scan. So they are painted, as terminals do.
_BLOCKS = {"█": "{ink}, {ink}", "▀": "{ink} 50%, {paper} 0", "▄": "{paper} 50%, {ink} 0"}


def _cell(letter, style):
    ink = style.color.get_truecolor().hex if style.color else INK
    paper = style.bgcolor.get_truecolor().hex if style.bgcolor else PAPER
    if style.reverse:
        ink, paper = paper, ink
    if letter in _BLOCKS:
        letter, paper = "", f"linear-gradient({_BLOCKS[letter].format(ink=ink, paper=paper)})"
    weight = "bold" if style.bold else "normal"
    look = f"color: {ink}; background: {paper}; font-weight: {weight}"
    return f'<span style="{look}; grid-column: span {cell_len(letter) or 1}">{html.escape(letter)}</span>'


def _terminal(screen):
    cells = []
    for line in screen.draw(COLUMNS, ROWS):
        line.truncate(COLUMNS, pad=True)
        for text, style, _ in line.render(CONSOLE):
            cells += (_cell(letter, style or Style()) for letter in text)
    return f"<div>{''.join(cells)}</div>"


async def _page(room, *terminals):
    page = await room.devices.new(SIDE_BY_SIDE)
    await page.set_content(f"<!doctype html><style>{_STYLE}</style>{''.join(terminals)}")
    return page


async def _hosts(room, test):
    board = await board_where(room.host, test)
    return _terminal(host_screen(decode_message(json.dumps(board))))


async def host_terminal(room):
    await room.open("Ada", *NAMES[:23])
    lobby = await _hosts(room, lambda board: len(board["players"]) == 24)
    await room.command("start")
    for _ in range(5):
        await room.command("next")
        await room.answer(strategy="random")
    reveal = await _hosts(room, lambda board: board["revealed"] == 5)
    yield "lobby-and-reveal", await _page(room, lobby, reveal)


async def player_terminal(room):
    await room.open("Grace", "Alan")
    screen = PlayerScreen(lambda _: Client(f"http://127.0.0.1:{room.port}/{room.code}", "Ada"))

    async def until(phase):
        await eventually(lambda: screen.state.phase and screen.state.phase.type == phase)
        return _terminal(screen)

    following = asyncio.create_task(screen.follow())
    await until("waiting")
    await room.command("start")
    await room.classmates[0].ask("chat", "chat", text="What if we all bet that the number of blues is even?")
    for _ in range(6):
        await room.command("next")
        deal = await until("deal")
        screen.act("o")
        await room.answer()
        reveal = await until("reveal")
    following.cancel()
    await asyncio.wait([following])
    yield "deal-and-reveal", await _page(room, deal, reveal)
