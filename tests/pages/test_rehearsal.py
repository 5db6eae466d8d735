"""The host's page of a rehearsal, with a student's phone in it."""

import pytest
from playwright.async_api import expect

from hatroom_server.live import simulated_class
from pages.classroom import press, see
from rigs.browser import LAPTOP, assert_accessible, join

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]
SEAT = "localStorage.getItem(`hatroom.player.${history.state.host.room}`)"


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(simulated_class, "PACE", 0.05)


async def test_the_teacher_plays_on_the_phone_and_every_screen_is_marked(room):
    page, phone = await room.rehearse()
    await see(phone, "Rehearsal, with a simulated class")
    await expect(phone.get_by_label("Your name")).to_be_visible()
    assert await page.evaluate("document.activeElement.tagName") != "IFRAME"
    await join(phone, "Me")
    await press(page, "Start")
    await see(phone, "Huddle")
    await press(page, "Deal")
    await expect(phone.get_by_role("button", name="red")).to_be_visible()
    assert await page.evaluate("document.activeElement.tagName") != "IFRAME"
    await page.reload()
    await phone.get_by_role("button", name="red").click()
    await room.host.expect("board", phase="reveal")
    await see(phone, "Rehearsal, with a simulated class")
    await assert_accessible(page)
    for screen in (page, await room.projector()):
        await expect(screen.locator(".strip")).to_contain_text("Rehearsal")
    await room.host.send("debrief", slide=0)
    await see(page, "Rehearsal: ")


async def test_the_phone_leaves_the_browsers_own_seat_alone(room):
    page, phone = await room.rehearse()
    tab = await page.context.new_page()
    await tab.goto(room.link)
    await join(tab, "In a tab")
    await see(tab, "In a tab")
    await assert_accessible(tab)
    seat = await page.evaluate(SEAT)
    await join(phone, "On the phone")
    await see(page, "On the phone")
    await see(tab, "In a tab")
    assert seat == await page.evaluate(SEAT) is not None
    await tab.goto(f"{room.link}/phone")  # outside the frame, it gives nobody a second seat
    await see(tab, "In a tab")


async def test_a_real_room_has_no_phone(room):
    await room.open("Ada")
    page = await room.host_page(LAPTOP)
    await expect(page.locator("iframe, .rehearsal")).to_have_count(0)
