"""Every screen passes axe, and keeps to the screen that it is on."""

import pytest

from pages.classroom import altered, see
from pages.tour import TOURS
from rigs.browser import LAPTOP, PHONE, PROJECTOR, assert_accessible

pytestmark = [pytest.mark.asyncio(loop_scope="module"), pytest.mark.timeout(600)]

SPILLS = """async () => {
    await new Promise(requestAnimationFrame);
    const all = (selector) => [...document.querySelectorAll(selector)];
    const boxes = all("html, main, section, dialog, button, .frame");
    const wide = boxes.filter((e) => e.scrollWidth > e.clientWidth + 1);
    const cut = all(".fit, .frame").filter((e) => e.scrollHeight > e.clientHeight + 2);
    return [...wide, ...cut].map((e) => e.outerHTML.slice(0, 120));
}"""


@pytest.mark.parametrize("name", TOURS)
async def test_every_screen_is_accessible_and_nothing_spills_on_a_phone_or_a_projector(room, name):
    async for screen, page in TOURS[name](room):
        await assert_accessible(page)
        own = page.viewport_size
        for size in (PHONE, PROJECTOR):
            await page.set_viewport_size(size)
            assert await page.evaluate(SPILLS) == [], f"{screen} at {size}"
        await page.set_viewport_size(own)


async def test_the_players_page_is_accessible_on_a_laptop_where_all_its_panels_show(room):
    await room.open("Grace", "Alan")
    page = await room.phone("Ada", PROJECTOR)
    await room.start_and_deal()
    await room.command("next")
    for panel in ("Result", "Plan", "Chat"):
        await page.get_by_role("region", name=panel).wait_for()
    await assert_accessible(page)


@pytest.mark.parametrize("wins", [88_888, 888_888])
async def test_a_halls_wins_fit_their_box_on_the_hosts_page(room, wins):
    await room.open("Grace", "Alan", "Ada")
    page = await altered(room, await room.host_link(), f'(key) => key === "wins" ? {wins} : null', PROJECTOR)
    await room.start_and_deal()
    await room.command("next")
    await see(page, "Wins so far")
    for size in (PHONE, LAPTOP, PROJECTOR):
        await page.set_viewport_size(size)
        assert await page.evaluate(SPILLS.replace("html, main", ".race, .sides, .sides b, html, main")) == []
