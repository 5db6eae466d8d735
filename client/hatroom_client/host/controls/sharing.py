"""Ways into the room: the link's address, the browser pages and the host's secrets."""

import asyncio
import os
import subprocess
import sys

from hatroom_client.host import words
from hatroom_client.host.client import HostClient
from hatroom_client.terminal.asking import Ask, Option
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import Handoff
from hatroom_words import phrase, tr

_OPENER = "import sys, webbrowser; sys.exit(not webbrowser.open(input()))"  # Not translated: Python.
_OPENING_SECONDS = 4


async def choose_link(host: HostClient, ask: Ask) -> None:
    board = host.board
    if len(board.links) == 1:
        return ask.tell(tr("The server has only this address. Phones must be on the same network as it."))
    options = [
        Option(str(number), tr("{link} (shown now)", link=link) if link == board.link else link)
        for number, link in enumerate(board.links, start=1)
    ]
    number = await ask.choose(tr("If phones cannot open the link, try another address:"), options)
    await host.order(cmd.ChooseLink(link=board.links[int(number) - 1]))


async def set_public_address(host: HostClient, ask: Ask) -> None:
    first = phrase("Paste a public address, such as a tunnel's, that leads to {link}:")
    again = phrase("Paste a public address, such as a tunnel's, that leads to {link}, or type {off}:")
    pasted = await ask.text(tr(again if host.board.address else first, link=host.client.link.base, off="off"))
    await host.order(cmd.SetAddress(url=None if pasted.lower() == "off" else pasted))


async def explain_unreached(host: HostClient, ask: Ask) -> None:
    await ask.show(tr(words.UNREACHED), words.causes(host.board))


async def open_host_page(host: HostClient, ask: Ask) -> None:
    if await _open_browser(host.client.link.base + await _handoff(host)):
        ask.tell(tr("The host page is opening in your browser. Leave this terminal open: it runs the game."))
        return
    await ask.confirm(tr("No browser opened. Show a link instead? Whoever opens it first becomes a host."))
    link = host.board.link.rpartition("/")[0] + await _handoff(host)
    await ask.show(tr("The host page"), [tr("This link works once, within a minute:"), "", link])


async def open_projector(host: HostClient, ask: Ask) -> None:
    if await _open_browser(f"{host.client.link}/projector{_query(host)}"):
        ask.tell(tr("The projector page is opening in your browser."))
    else:
        link = f"{host.board.link}/projector{_query(host)}"
        ask.tell(tr("No browser opened. The projector page is {link}", link=link))


async def show_token(host: HostClient, ask: Ask) -> None:
    token = tr("Host token of this room: {token}", token=host.client.token)
    key = tr("Key that opens more rooms: {key}", key=host.key)
    await ask.show(tr("For your eyes only"), [token, "", key])


async def _handoff(host: HostClient) -> str:
    handoff = await host.request(cmd.GetHandoff(), Handoff)
    return f"/host{_query(host)}#room={host.board.room}&code={handoff.code}"


def _query(host: HostClient) -> str:
    return f"?language={host.page_language}" if host.page_language else ""


async def _open_browser(url: str) -> bool:
    try:
        return await asyncio.to_thread(_run_opener, url)
    except OSError:
        return False


def _run_opener(url: str) -> bool:
    """In a process of its own, because a browser prints to the terminal that it inherits."""
    opener = subprocess.Popen(
        [sys.executable, "-I", "-c", _OPENER],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={name: value for name, value in os.environ.items() if name != "TERM"},  # no text browsers
        start_new_session=True,
    )
    try:
        opener.communicate(f"{url}\n".encode(), _OPENING_SECONDS)
    except subprocess.TimeoutExpired:
        return True  # with some browsers, `webbrowser.open` returns only when they are closed
    return opener.returncode == 0
