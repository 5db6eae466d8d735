"""A room on a real server, whose host and classmates are raw sockets, for pages to play in."""

import re
from pathlib import Path

from playwright.async_api import expect

from hatroom_server.storage.teachers import add_teacher
from hatroom_words import SHIPPED, find_language
from rigs.browser import LAPTOP, PHONE, PROJECTOR, join, lan_url, spelling, worded
from rigs.faults import board_where
from rigs.wire import KEY, Wire

HOSTILE = (
    "<img src=x onerror=alert(1)>",
    "W" * 40,
    "مريم عبد الرحمن",
    "\u202eevil\x1b[31m [bold]=SUM(1)",
    "Z" + "\u0351\u036b\u0343" * 12,
    "<script>alert(1)</script>",
)


FROM_THE_LEFT = """(element, parts) => {
    const left = (part) => {
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), range = new Range();
        while (!walker.nextNode().data.includes(part));
        range.setStart(walker.currentNode, walker.currentNode.data.indexOf(part));
        range.setEnd(walker.currentNode, range.startOffset + part.length);
        return range.getBoundingClientRect().left;
    };
    return parts.sort((a, b) => left(a) - left(b));
}"""
"""For `evaluate` on an element: these parts of its text, in the order in which they stand."""

# Passes each message through `alter` before the page reads it, and keeps the commands that the page sends.
ALTERED = """
    const [parse, send] = [JSON.parse, WebSocket.prototype.send];
    JSON.parse = (text) => parse(text, (key, value) => (%s)(key, value) ?? value);
    window.sent = [];
    WebSocket.prototype.send = function (frame) { sent.push(parse(frame)); send.call(this, frame); };
"""


async def altered(room, url, alter, size=LAPTOP):
    page = await room.devices.new(size)
    await page.add_init_script(ALTERED % alter)
    await page.goto(url)
    return page


async def see(page, text):
    await expect(page.get_by_text(worded(text)).filter(visible=True).first).to_be_visible()
    return page


async def dialog(page):
    await expect(page.get_by_role("dialog")).to_be_visible()
    return page


async def no_dialog(page):
    await expect(page.get_by_role("dialog")).to_have_count(0)


async def press(page, name):
    """Clicks the button whose name starts so, in the dialog if one is open."""
    # One locator for both, so that it is looked up afresh if a dialog opens or closes during the wait.
    within = page.locator(".dialog, body:not(:has(.dialog))")
    await within.get_by_role("button", name=re.compile(f"^{spelling(name)}")).first.click()


async def switch(page, tag):
    """As someone who cannot read the page does it: by the globe, and the language's own name."""
    await page.locator(".globe").click()
    await page.get_by_role("button", name=SHIPPED[tag], exact=True).click()
    await expect(page.locator("html")).to_have_attribute("lang", find_language(tag).tag)


async def choose_file(page, label, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    await page.get_by_label(worded(label)).set_input_files(file)


async def downloaded(page, act):
    async with page.expect_download() as download:
        await act
    return Path(await (await download.value).path())


async def sign_in(page, key):
    await page.get_by_label(worded("Key")).fill(key)
    await press(page, "Sign in")


class Classroom:
    def __init__(self, server, devices):
        self.server, self.port, self.devices = server, server.port, devices
        self.url = lan_url(server.port)
        self.classmates = []
        self._wires = []

    @property
    def data(self):
        """Of a server in this process."""
        return self.server._config.data

    async def open(self, *names, lesson=None, roster=(), **settings):
        self.host = await self._kept(Wire.open(self.port))
        created = await self.host.ask(
            "created", "create", key=KEY, settings=settings, lesson=lesson, roster=roster
        )
        self.code, self.token, self.classmates = created["room"], created["token"], []
        await self.admit(*names)

    async def open_rehearsal(self, built_in="intro"):
        self.host = await self._kept(Wire.open(self.port))
        created = await self.host.ask("created", "create", key=KEY, rehearsal=True, built_in=built_in)
        self.code, self.token = created["room"], created["token"]

    async def adopt(self, page):
        """Takes up the room that a host's page has opened."""
        await expect(page.locator(".ticket")).to_be_visible()
        stored = await page.evaluate("history.state.host")
        self.code, self.token = stored["room"], stored["token"]
        await self.host_returns()

    async def host_returns(self):
        self.host = await self._kept(Wire.resume(self.port, self.code, self.token))

    @property
    def link(self):
        return f"{self.url}/{self.code}"

    async def admit(self, *names):
        for name in names:
            self.classmates.append(await self._kept(Wire.join(self.port, self.code, name)))

    async def asks(self, name, **fields):
        """A socket that waits for the host's word. `request` is its number."""
        wire = await self._kept(Wire.open(self.port))
        wire.request = (await wire.ask("pending", "join", room=self.code, name=name, **fields))["request"]
        return wire

    async def phone(self, name, size=PHONE, **options):
        page = await self.devices.open(self.link, size, **options)
        await join(page, name)
        return page

    async def projector(self, size=PROJECTOR):
        return await self.devices.open(f"{self.link}/projector", size)

    async def host_link(self):
        handoff = await self.host.ask("handoff", "handoff")
        return f"{self.url}/host#room={self.code}&code={handoff['code']}"

    async def host_page(self, size=PROJECTOR):
        """Returns once the page has traded its single-use link for the token, and so can be reloaded."""
        page = await self.devices.open(await self.host_link(), size)
        return await see(page, f"Room {self.code}")

    async def rehearse(self):
        """The host's page of a rehearsal whose class has come, and the phone in it."""
        await self.open_rehearsal()
        page = await see(await self.host_page(LAPTOP), "Sim Zoe")
        return page, page.frame_locator(".phone iframe")

    def desk_link(self):
        return self.server.desk_link(self.url)

    async def desk(self, name, size=LAPTOP):
        """A new teacher's desk on a new device, and their key."""
        key = add_teacher(self.data, name).key
        page = await self.devices.open(f"{self.url}/host", size)
        await press(page, "Sign in to your desk")
        await see(page, "Whoever runs the server")
        await sign_in(page, key)
        return await see(page, "Start a lesson"), key

    async def command(self, type, **fields):
        """Returns once the server has obeyed the host."""
        await self.host.send(type, **fields)
        await self.host.drain()

    async def waiting(self, count=1):
        """The host's list of requests, once it is so long."""
        await self.host_returns()
        return (await board_where(self.host, lambda board: len(board["requests"]) == count))["requests"]

    async def board(self):
        watcher = await Wire.watch(self.port, self.code)
        board = await watcher.expect("board")
        await watcher.close()
        return board

    async def start_and_deal(self):
        await self.command("start")
        await self.command("next")

    async def answer(self, classmates=None, **answer):
        """These classmates, or all, answer the open round; by default with the optimal strategy."""
        round = (await self.board())["round"]
        for classmate in self.classmates if classmates is None else classmates:
            await classmate.ask("accepted", "guess", round=round, **answer or {"strategy": "optimal"})

    async def _kept(self, opening):
        self._wires.append(await opening)
        return self._wires[-1]

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        for wire in self._wires:
            wire.vanish()
