"""A phone that brings its code to the wrong server, and the league's page."""

import pytest
from playwright.async_api import expect

from pages.classroom import switch
from rigs.browser import PHONE, PROJECTOR, Devices, assert_accessible, chromium, join, lan_url
from rigs.league import linked_server, looked_up, play_round, retain_all, room_topics
from rigs.wire import Wire, running_server, seated_class


@pytest.fixture
async def devices():
    async with chromium() as browser, Devices(browser) as devices:
        yield devices


async def test_a_browser_follows_a_move_by_link_and_by_typed_code(tmp_path, mosquitto, devices):
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "b", mosquitto) as b:
        host = await Wire.host(a.port)
        await looked_up(b.port, host.room, "moved")

        scanned = await devices.open(f"{lan_url(b.port)}/{host.room}")
        typed = await devices.open(lan_url(b.port))
        await typed.get_by_label("Room code").fill(host.room.lower())
        await typed.keyboard.press("Enter")
        for page, name in ((scanned, "Ada"), (typed, "Emmy")):
            await expect(page).to_have_url(f"{a.local_url}/{host.room}")
            await join(page, name)
        while [player["name"] for player in (await host.expect("board"))["players"]] != ["Ada", "Emmy"]:
            pass


async def test_a_chosen_language_goes_along_to_the_other_server(tmp_path, mosquitto, devices):
    async with linked_server(tmp_path / "a", mosquitto) as a, linked_server(tmp_path / "b", mosquitto) as b:
        host = await Wire.host(a.port)
        await looked_up(b.port, host.room, "moved")
        scanned = await devices.open(f"{lan_url(b.port)}/{host.room}?language=de")
        typed = await devices.open(lan_url(b.port))
        await switch(typed, "de")
        await typed.get_by_role("textbox").fill(host.room)
        await typed.get_by_role("textbox").press("Enter")
        for page in (scanned, typed):
            await expect(page).to_have_url(f"{a.local_url}/{host.room}?language=de")
            await expect(page.locator("html")).to_have_attribute("lang", "de")


async def test_a_phone_waits_for_a_dead_server_and_goes_there_when_it_is_back(tmp_path, mosquitto, devices):
    async with linked_server(tmp_path / "b", mosquitto) as b:
        async with linked_server(tmp_path / "a", mosquitto) as a:
            code, _ = await a.open_room()
        await looked_up(b.port, code, "room-unavailable")
        page = await devices.open(f"{lan_url(b.port)}/{code}")
        await expect(page.get_by_text("server is down")).to_be_visible()
        async with linked_server(tmp_path / "a", mosquitto) as a:
            await expect(page).to_have_url(f"{a.local_url}/{code}")


async def test_a_phone_is_told_that_two_rooms_have_its_code(tmp_path, mosquitto, devices):
    rival = {"hatroom/rooms/KXQM/rival": {"room": "KXQM", "server": "b" * 12, "expires": 1e10}}
    await retain_all(mosquitto, room_topics("KXQM"), rival)
    async with linked_server(tmp_path, mosquitto) as server:
        page = await devices.open(f"{lan_url(server.port)}/KXQM")
        await expect(page.get_by_text("Two rooms have that code")).to_be_visible()


async def test_the_page_is_live_keeps_names_as_text_and_gives_away_no_code(tmp_path, mosquitto, devices):
    name = "<img src=x onerror=alert(1)>"
    async with (
        linked_server(tmp_path / "a", mosquitto, league_name=name) as a,
        linked_server(tmp_path / "b", mosquitto) as b,
    ):
        page, frames = await devices.new(PROJECTOR), []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
        await page.goto(f"{lan_url(b.port)}/league")
        await expect(page.get_by_text("No rooms yet")).to_be_visible()
        await assert_accessible(page)

        host, wires = await seated_class(a.port, 6)
        await play_round(host, wires, win=True)
        row = page.get_by_role("row").filter(has_text=name)
        await expect(row.locator(".wins")).to_have_text("2")
        await expect(page.get_by_role("heading", level=2)).to_have_text("All right, 2 colours, teams of 3")

        mosquitto.kill()
        await expect(page.get_by_text("Broker: down")).to_be_visible()
        await expect(row).to_be_visible()
        await assert_accessible(page)
    assert any(name in frame for frame in frames)
    assert not any(host.room in frame for frame in frames)


async def test_a_large_league_turns_pages_that_fit_a_projector_and_scrolls_on_a_phone(
    tmp_path, mosquitto, devices
):
    rooms = [
        room_topics(
            f"BB{first}{second}",
            (9, 1, 4, {"colors": 2 + number // 40}),
            server=f"{number:012}",
            name=f"Set {number}",
        )
        for number, (first, second) in enumerate(
            (first, second) for first in "BCDFGHJ" for second in "BCDFGHJ"
        )
    ]
    await retain_all(mosquitto, *rooms)
    async with linked_server(tmp_path, mosquitto) as server:
        page, names = await devices.open(f"{lan_url(server.port)}/league", PROJECTOR), set()
        await page.get_by_role("button", name="Pause").click()
        for _ in range(2):
            names.update(await page.locator("bdi").all_text_contents())
            assert await page.evaluate("document.documentElement.scrollHeight") == PROJECTOR["height"]
            await page.keyboard.press("ArrowRight")
        assert names == {f"Set {number}" for number in range(49)}
        await assert_accessible(page)

        await page.set_viewport_size(PHONE)
        await expect(page.locator("bdi")).to_have_count(49)
        assert await page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


async def test_a_server_without_a_broker_says_that_it_is_in_no_league(tmp_path, devices):
    async with running_server(tmp_path) as server:
        page = await devices.open(f"{lan_url(server.port)}/league", PROJECTOR)
        await expect(page.get_by_text("in no league")).to_be_visible()
