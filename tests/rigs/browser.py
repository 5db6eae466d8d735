"""Real Chromium, which reaches nothing but loopback, and tabs that keep every fault they see.

async with chromium() as browser, Devices(browser) as devices:
    page = await devices.open(f"{lan_url(port)}/KXQM")
    await expect(page.get_by_role("heading")).to_have_text("...")
    await assert_accessible(page)
"""

import os
import re
import shutil
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import async_playwright, expect

from hatroom_words import ENGLISH, SHIPPED, language
from rigs.pseudo import pseudo
from rigs.translated import translations_of

PHONE = {"width": 360, "height": 640}
LAPTOP = {"width": 1366, "height": 768}
PROJECTOR = {"width": 1920, "height": 1080}
LAN_HOST = "classroom.test"
PATIENCE_MS = 30_000

_FEATURES_OFF = (
    # Each window would load two hidden pages for its address bar, which cost more than ours.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup"),
    # Our switch replaces Playwright's, so what matters of its list is repeated here.
    *("AimEnabled", "DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades"),
    *("LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PaintHolding"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "PreconnectToSearch", "ThirdPartyStoragePartitioning"),
)
_FLAGS = [
    f"--disable-features={','.join(_FEATURES_OFF)}",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=PATIENCE_MS)


def lan_url(port):
    """Loopback under a name that Chromium does not trust, as it does not trust a laptop's LAN address."""
    return f"http://{LAN_HOST}:{port}"


@asynccontextmanager
async def chromium():
    names = (os.environ.get("HATROOM_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on PATH; install it, or name it in HATROOM_CHROMIUM.")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            await browser.close()


class Devices:
    """Each has storage of its own. Leaving fails if a page threw, broke its policy or looked outside."""

    def __init__(self, browser):
        self.faults = []
        self._browser, self._contexts = browser, []

    async def new(self, size=PHONE, **options):
        """A blank tab on a new device. `options` are those of Playwright's `new_context`."""
        # The language that the test speaks, and never the machine's.
        usual = {"reduced_motion": "reduce", "locale": language().tag}
        context = await self._browser.new_context(viewport=size, **usual | options)
        self._contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda fault: self.faults.append(f"{fault.error}\n{fault.error.stack}"))
        context.on("console", self._logged)
        context.on("request", self._requested)
        return await context.new_page()

    async def open(self, url, size=PHONE, **options):
        page = await self.new(size, **options)
        await page.goto(url)
        return page

    def _logged(self, message):
        # Chromium logs a server that is down as an error, and tests take servers down.
        expected = message.text.startswith(("WebSocket connection to", "Failed to load resource"))
        if message.type == "error" and not expected:
            self.faults.append(message.text)

    def _requested(self, request):
        url = urlsplit(request.url)
        if url.scheme not in ("data", "blob") and url.hostname not in (LAN_HOST, "127.0.0.1"):
            self.faults.append(f"Asked for {request.url}")

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        for context in self._contexts:
            await context.close()
        assert not self.faults, "\n".join(self.faults)


async def assert_accessible(page):
    results = await Axe().run(page)
    assert results.violations_count == 0, results.generate_report()


def spelling(english):
    """A pattern for the text. In the pseudo-language any letter may also be Latin, as those of names are."""
    if language() is ENGLISH:
        return re.escape(english)
    if language().tag in SHIPPED:
        return translations_of(english)
    return "".join(f"[{each}{pseudo(each)}]" if each.isalpha() else re.escape(each) for each in english)


def worded(english):
    """What to give a locator, so that it finds the text in the language that the test speaks."""
    return english if language() is ENGLISH else re.compile(spelling(english), re.IGNORECASE)


async def join(page, name):
    """From the form that asks for a name to the screen after it."""
    field = page.get_by_label(worded("Your name"))
    await field.fill(name)
    await field.press("Enter")
    await expect(field).to_be_hidden()


_CUT_OFF = """(allowed) => {
    const found = new Set();
    const SLACK = 1.5;
    const wide = document.documentElement.scrollWidth - innerWidth;
    if (wide > SLACK) found.add(`the page scrolls sideways by ${wide} px`);
    const walker = document.createTreeWalker(document.querySelector(".dialog") ?? document.body, 4);
    for (let node; (node = walker.nextNode()); ) {
        const text = node.data.trim(), parent = node.parentElement;
        if (!text || parent.closest(`.unseen, option, textarea, noscript, ${allowed}`)) continue;
        if (!parent.checkVisibility({ visibilityProperty: true })) continue;
        const range = new Range();
        range.selectNodeContents(node);
        const lines = [...range.getClientRects()].filter((line) => line.width > SLACK);
        const fault = (what) => found.add(`"${text.slice(0, 60)}" ${what}`);
        const sticksOut = (box) =>
            lines.some((line) => line.left < box.left - SLACK || line.right > box.right + SLACK);
        // A line's box is taller than its letters, most of all in Arabic and Japanese fonts.
        const hangsOut = (box) =>
            lines.some((it) => it.top + it.height / 4 < box.top || it.bottom - it.height / 4 > box.bottom);
        let [scrollsAcross, scrollsDown] = [false, false];
        for (let box = parent; box !== document.body; box = box.parentElement) {
            const { overflowX, overflowY, display } = getComputedStyle(box);
            if (display === "inline" || display === "contents") continue;
            const edges = box.getBoundingClientRect();
            const name = [box.localName, ...box.classList].join(".");
            const framed = box.matches("button, .button, .card, td, th, li");
            scrollsAcross ||= /auto|scroll/.test(overflowX) && box.matches("[data-scrolls-sideways]");
            scrollsDown ||= /auto|scroll/.test(overflowY);
            if (!scrollsAcross && (framed || overflowX !== "visible") && sticksOut(edges))
                fault(`is wider than its ${name}`);
            if (!scrollsDown && (framed || overflowY !== "visible") && hangsOut(edges))
                fault(`is taller than its ${name}`);
        }
        if (!scrollsAcross && sticksOut({ left: 0, right: innerWidth })) fault("leaves the screen");
        // Chromium has no dictionary here, so only a very long word is left to a real browser's hyphens.
        const longest = getComputedStyle(parent).hyphens === "auto" ? 15 : Infinity;
        for (const word of node.data.matchAll(/[\\p{sc=Latin}]{2,}|[\\p{sc=Arabic}]{2,}/gu)) {
            if (word[0].length > longest) continue;
            range.setStart(node, word.index);
            range.setEnd(node, word.index + word[0].length);
            const parts = [...range.getClientRects()];
            if (parts.at(-1)?.top > parts[0]?.top + parts[0]?.height / 2) fault(`breaks inside ${word[0]}`);
        }
    }
    return [...found];
}"""


async def cut_off(page, allowed=".name"):
    """Each text that is clipped, leaves its box or the screen, or breaks inside a word with no hyphen.

    `allowed` selects what may be, as a name that ends in an ellipsis. Text may scroll down, but sideways
    only within `[data-scrolls-sideways]`. If a dialog is open, only that is read.
    """
    return await page.evaluate(_CUT_OFF, allowed)


async def assert_nothing_cut_off(page, allowed=".name"):
    found = await cut_off(page, allowed)
    assert not found, "\n".join(found)
