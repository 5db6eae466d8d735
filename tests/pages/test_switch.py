"""The switch between languages changes the words and nothing else."""

from functools import partial

import pytest
from playwright.async_api import expect

from hatroom_words import find_language, speaking, tr
from pages.classroom import press, see, switch
from rigs.answers import PER_CENT, lesson_with
from rigs.broker import eventually
from rigs.browser import LAPTOP, join, lan_url
from rigs.filter import Filter
from rigs.player import Relay

pytestmark = pytest.mark.asyncio(loop_scope="module")

REFUSE_STORAGE = """const refused = { get() { throw new DOMException("", "SecurityError"); }, set() {} };
Object.defineProperties(window, { localStorage: refused, sessionStorage: refused });
Object.defineProperty(document, "cookie", refused);"""


def said(tag, english, **places):
    with speaking(find_language(tag)):
        return tr(english, **{name: tr(text) for name, text in places.items()})


async def expect_language(page, tag):
    await expect(page.locator("html")).to_have_attribute("lang", find_language(tag).tag)


@pytest.mark.parametrize("way", ["socket", "polling without storage"])
async def test_it_keeps_the_seat_and_the_guess_and_no_teammate_notices(room, way):
    await room.open("Grace", "Alan")
    async with Filter(room.port, "refuses") as school:
        page = await room.devices.new()
        if way != "socket":
            await page.add_init_script(REFUSE_STORAGE)
        await page.goto(room.link if way == "socket" else f"{lan_url(school.port)}/{room.code}")
        await join(page, "Ada")
        await room.start_and_deal()
        await press(page, "blue")
        await see(page, "You say blue.")
        await room.classmates[0].drain()
        await switch(page, "ar")
        await see(page, said("ar", "You say {color}.", color="blue"))
        assert await room.classmates[0].drain() == []
        await page.reload()
        await see(page, said("ar", "You say {color}.", color="blue"))
        await room.answer()
        await see(page, said("ar", "Standings"))


async def test_a_guess_that_is_on_its_way_arrives(room):
    await room.open("Grace", "Alan")
    async with Relay(room.port) as relay:
        page = await room.devices.open(f"{lan_url(relay.port)}/{room.code}")
        await join(page, "Ada")
        await room.start_and_deal()
        await see(page, "What colour")
        relay.lose()
        await press(page, "blue")
        await see(page, "Sending…")
        # The connection that brought the page is lost too, so the words take another way.
        await page.route("**/words/*", lambda route: pass_by(route, room.port))
        await switch(page, "de")
        await see(page, said("de", "You say {color}.", color="blue"))


async def pass_by(route, port):
    path = route.request.url.split("/", 3)[3]
    await route.fulfill(response=await route.fetch(url=f"http://127.0.0.1:{port}/{path}"))


async def test_it_keeps_what_is_typed_and_the_place_at_the_door(room):
    await room.open("Grace", lesson=lesson_with(PER_CENT))
    await room.command("configure", settings={"admission": "approved"})
    page = await room.devices.open(room.link)
    await page.get_by_label("Your name").fill("Ad")
    await switch(page, "ja")
    await expect(page.get_by_label(said("ja", "Your name"))).to_have_value("Ad")
    await page.get_by_role("textbox").press("Enter")
    [request] = await room.waiting()
    sockets = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda _: sockets.append(socket)))
    await switch(page, "de")
    await eventually(lambda: sockets)
    await room.command("admit", request=request["request"])
    await see(page, said("de", "You're in!"))
    await room.command("start")
    await room.command("question")
    await page.locator(".question-panel input").fill("12")
    await switch(page, "en")
    await see(page, "Press Send when you are ready.")
    await expect(page.get_by_label("A number from")).to_have_value("12")


async def test_a_refusal_is_reworded_and_a_failed_switch_changes_nothing(room):
    page = await room.devices.open(f"{room.url}/AAAA")
    refusal = "No room has that code. Check the four letters on the host's screen."
    await see(page, refusal)
    await switch(page, "de")
    await see(page, said("de", refusal))
    await page.route("**/words/*", lambda route: route.fulfill(json={"blocked": True}))
    await page.locator(".globe").press("Enter")
    await expect(page.get_by_role("button", name="Deutsch", pressed=True)).to_be_focused()
    await page.keyboard.press("Tab")
    await page.keyboard.press("Enter")
    await see(page, said("de", "That was not sent. Try again when the connection is back."))
    await expect_language(page, "de")


async def read_alike(*pages):
    return len({await page.locator("body").inner_text() for page in pages}) == 1


async def test_each_page_of_one_browser_remembers_its_own_and_reads_as_if_loaded_so(room):
    await room.open("Grace", "Alan", "Emmy")
    await room.command("start")
    page = await room.host_page(LAPTOP)
    chosen = {"host": "de", f"{room.code}/projector": "ar", "league": "fr", room.code: "ja"}
    for path, tag in chosen.items():
        await page.goto(f"{room.url}/{path}")
        await expect_language(page, "en")
        await switch(page, tag)
        loaded = await page.context.new_page()
        await loaded.goto(f"{room.url}/{path}")
        await expect_language(loaded, tag)
        await eventually(partial(read_alike, page, loaded))
        await loaded.close()


async def test_the_phone_of_a_rehearsal_has_its_own(room):
    page, phone = await room.rehearse()
    await switch(phone, "ar")
    await switch(page, "de")
    await page.reload()
    await expect_language(page, "de")
    await expect_language(phone, "ar")
    await page.goto(room.link)
    await expect_language(page, "en")


async def test_the_desk_keeps_a_lesson_that_is_being_written(room):
    page = await room.devices.open(room.desk_link(), LAPTOP)
    await press(page, "Copy and edit")
    await page.get_by_label("Title of the lesson").fill("Parity")
    await switch(page, "de")
    await expect(page.get_by_label(said("de", "Title of the lesson"))).to_have_value("Parity")
