"""Chromium made to lack what iOS 15.0 lacks still plays, and a browser that cannot play says so."""

import re

import pytest
from playwright.async_api import expect

from hatroom_server.pages.documents import Document
from pages.classroom import no_dialog, press, see
from rigs.browser import PHONE, PROJECTOR, assert_accessible, join

pytestmark = pytest.mark.asyncio(loop_scope="module")

UNABLE = "Hatroom cannot start in this browser"
PATHS = ["/", "/KXQM/projector", "/host", "/league"]
NEWER_SCRIPTS = """
    delete HTMLDialogElement.prototype.showModal;
    delete window.HTMLDialogElement;
    delete HTMLElement.prototype.inert;
    for (const name of ["at", "findLast", "findLastIndex", "toSorted", "toReversed", "with"])
        delete Array.prototype[name];
    delete String.prototype.at;
    delete Object.hasOwn;
    delete Object.groupBy;
    delete Promise.withResolvers;
    delete AbortSignal.timeout;
    delete window.structuredClone;
"""
NEWER_STYLES = re.compile(
    r"(?<=\d)([dsl]v[hw]|cq[whib])\b|:has\b|:focus-visible|::backdrop|\banywhere\b|\bclip(?=;)|"
    r"container-type|color-mix|accent-color|text-wrap"
)


@pytest.fixture
def old_device(room, rewrite):
    # A misspelt feature is unknown to Chromium, which then drops just what an old browser drops.
    rewrite(".css", lambda text: NEWER_STYLES.sub(r"\g<0>x", text))

    async def open(url, size=PHONE):
        page = await room.devices.new(size)
        await page.add_init_script(NEWER_SCRIPTS)
        await page.goto(url)
        return page

    return open


async def test_an_old_phone_plays_a_round_with_its_buttons_at_the_foot_of_the_screen(room, old_device):
    await room.open("Grace", "Alan")
    page = await old_device(room.link)
    await join(page, "Ada")
    await room.start_and_deal()
    await press(page, "Let a strategy guess")
    await press(page, "Our plan")
    await see(page, "You say")
    answer = await page.locator(".answer").bounding_box()
    assert answer["y"] + answer["height"] == pytest.approx(PHONE["height"], abs=1)
    await room.answer()
    await see(page, "Standings")
    figure = await page.locator(".verdict .figure").first.bounding_box()
    assert figure["width"] == pytest.approx(PHONE["height"] / 8, abs=1)


async def test_the_imitation_of_a_dialog_covers_the_page_keeps_the_focus_and_hands_it_back(room, old_device):
    await room.open("Grace", "Alan")
    page = await old_device(room.link)
    await join(page, "Ada")
    await room.start_and_deal()
    await press(page, "Let a strategy guess")
    buttons = page.get_by_role("dialog").get_by_role("button")
    await expect(buttons.first).to_be_focused()
    assert await page.locator("dialog").count() == 0
    assert await page.evaluate("document.elementFromPoint(1, innerHeight - 1).className") == "backdrop"
    await expect(page.get_by_role("dialog")).to_be_in_viewport(ratio=1)
    await assert_accessible(page)
    await page.keyboard.press("Shift+Tab")
    await expect(buttons.last).to_be_focused()
    await page.keyboard.press("Tab")
    await expect(buttons.first).to_be_focused()
    await page.keyboard.press("Escape")
    await no_dialog(page)
    await expect(page.get_by_role("button", name="Let a strategy guess")).to_be_focused()


async def test_an_old_browser_hosts_and_fills_a_projector(room, old_device):
    await room.open("Grace", "Alan", "Emmy")
    host = await old_device(await room.host_link(), PROJECTOR)
    projector = await old_device(f"{room.link}/projector", PROJECTOR)
    await press(host, "Settings")
    await press(host, "Close")
    await press(host, "Start the game")
    await see(projector, "Find your team")
    await room.command("next")
    await room.answer()
    await see(projector, "The bots won")
    await expect(projector.locator(".frame")).to_have_css("font-size", "24px")
    assert await projector.locator(".frame").bounding_box() == {"x": 0, "y": 0, **PROJECTOR}


async def test_the_socket_opens_where_self_does_not_cover_it(room, monkeypatch):
    strict = Document.policy
    monkeypatch.setattr(
        Document,
        "policy",
        lambda *given, **named: strict(*given, **named).replace("connect-src 'self'", "connect-src"),
    )
    await room.open()
    await see(await room.phone("Ada"), "You're in!")


@pytest.mark.parametrize("path", PATHS)
async def test_a_browser_with_scripts_off_is_told_so(room, path):
    page = await room.devices.open(room.url + path, java_script_enabled=False)
    await see(page, UNABLE)
    assert "JavaScript is turned off" in await page.locator("main").inner_text()


@pytest.mark.parametrize("path", PATHS)
async def test_a_browser_that_cannot_parse_the_script_is_told_that_it_is_too_old(room, rewrite, path):
    rewrite("dom.js", lambda text: f"{text}syntax of the future;\n")
    page = await see(await room.devices.open(room.url + path), UNABLE)
    words = await page.locator("main").inner_text()
    assert "Safari 15" in words and "turned off" not in words
    await assert_accessible(page)
    assert "Unexpected token" in room.devices.faults.pop()


async def test_a_browser_that_parses_the_script_but_not_the_styles_is_told_too(room):
    page = await room.devices.new()
    await page.add_init_script("CSS.supports = () => false")
    await page.goto(room.url)
    await assert_accessible(await see(page, UNABLE))
    assert "too old" in room.devices.faults.pop()


@pytest.mark.parametrize("path", PATHS)
async def test_a_good_browser_never_shows_that_message(room, path):
    page = await room.devices.new()
    # When parsing ends, the message is in the page and the modules have yet to run.
    await page.add_init_script("""document.addEventListener("readystatechange", () => {
        (window.shown ??= []).push(document.querySelector(".unable")?.checkVisibility() ?? "gone");
    })""")
    await page.goto(room.url + path)
    assert await page.evaluate("shown") == [False, "gone"]
