"""Whole games behind filters that block WebSockets."""

import re
from itertools import count

import pytest
from playwright.async_api import expect

from pages.classroom import Classroom, downloaded, press, see
from rigs.browser import LAPTOP, Devices, join, lan_url
from rigs.faults import board_where, eventually, files_holding
from rigs.filter import Filter, Meddler
from rigs.player import piped
from rigs.process import ServerProcess
from rigs.squid import squid
from rigs.wire import KEY

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def play_through_a_kill(server, devices, url, bot_url, **browser_options):
    """A host's page, a projector, two phones and a terminal bot. Returns the secrets that they held."""
    host = await devices.open(f"{url}/host", LAPTOP, **browser_options)
    await host.get_by_label("Server key").fill(KEY)
    await host.get_by_label("Rounds", exact=True).fill("2")
    await press(host, "Open")
    async with Classroom(server, devices) as room:
        await room.adopt(host)
        room.host.vanish()
        projector = await devices.open(f"{url}/{room.code}/projector", LAPTOP, **browser_options)
        ada, emmy = [await devices.open(f"{url}/{room.code}", **browser_options) for _ in range(2)]
        await join(ada, "Ada")
        await join(emmy, "Emmy")
        async with piped("join", f"{bot_url}/{room.code}", "--name", "Robo", "--bot", "optimal") as bot:
            await see(projector, "3 players")
            await press(host, "Start the game")
            await press(host, "Deal the hats")
            await press(ada, "blue")
            await see(ada, "You say blue.")
            await see(projector, "2 of 3 answered")

            server.kill()
            for page in (ada, emmy, host, projector):
                await see(page, "Connection lost")
            await press(emmy, "red")
            await server.start()
            await see(projector, "The bots won")
            (result,) = (await room.board())["results"]
            said = dict(zip(result["names"], result["guesses"], strict=True))
            assert (said["Ada"], said["Emmy"], "missing" in result["sources"]) == (1, 0, False)

            await expect(host.get_by_text("Connection lost")).to_have_count(0)
            await press(host, "Deal the hats")
            await see(ada, "Round 2 of 2")
            await ada.reload()
            for phone in (ada, emmy):
                await press(phone, "red")
            for page in (ada, emmy, host, projector):
                await see(page, "Game over")
            await bot.expect("Game over")
        await press(host, "Download")
        assert b"Emmy" in (await downloaded(host, press(host, "CSV"))).read_bytes()
        return [KEY, room.token, await ada.evaluate("Object.values(history.state)[0].token")]


@pytest.mark.parametrize("manner", ["refuses", "swallows"])
async def test_a_class_plays_a_game_through_a_killed_server_and_a_filter_that(browser, tmp_path, manner):
    async with (
        ServerProcess(tmp_path) as server,
        Filter(server.port, manner) as school,
        Devices(browser) as devices,
    ):
        await play_through_a_kill(server, devices, lan_url(school.port), f"http://127.0.0.1:{school.port}")


async def test_a_class_plays_a_game_through_squid_which_logs_no_secret(browser, tmp_path):
    async with ServerProcess(tmp_path) as server, squid(server.port) as proxy, Devices(browser) as devices:
        through = {"server": f"http://127.0.0.1:{proxy.port}", "bypass": "<-loopback>"}
        secrets = await play_through_a_kill(server, devices, server.url, proxy.unasked_url, proxy=through)
        log = (proxy.folder / "access.log").read_text(encoding="utf-8")
        assert re.search(r"TCP_DENIED/403 \d+ CONNECT", log) and re.search(r"/426 \d+ GET \S+/ws", log)
        assert set(re.findall(r"(TCP_[A-Z_]+?)(?:_ABORTED)?/200 \d+ POST (?:\S+)/poll ", log)) == {"TCP_MISS"}
        for secret in secrets:
            assert files_holding(proxy.folder, secret) == []


async def test_a_page_remembers_that_only_polling_works_and_in_time_tries_a_socket_again(room):
    await room.open()
    async with Filter(room.port, "refuses") as school:
        page = await room.devices.open(f"{lan_url(school.port)}/{room.code}")
        await join(page, "Ada")
        await page.reload()
        await see(page, "You're in!")
        assert school.upgrades == 1
        await page.evaluate("localStorage['hatroom.polled'] -= 13 * 3600 * 1000")
        await page.reload()
        await see(page, "You're in!")
        assert school.upgrades == 2
        await page.goto("about:blank")
        await board_where(room.host, lambda board: board["players"] and not board["players"][0]["online"])


@pytest.mark.parametrize(
    "socket",
    ["undefined", "function () { throw new DOMException('', 'SecurityError'); }"],
    ids=["missing", "forbidden"],
)
async def test_a_browser_plays_though_its_websocket_is(room, socket):
    await room.open()
    page = await room.devices.new()
    await page.add_init_script(f"window.WebSocket = {socket}")
    await page.goto(room.link)
    await join(page, "Ada")
    await see(page, "You're in!")


async def test_a_page_falls_back_from_a_socket_that_opens_and_carries_nothing(room):
    await room.open()
    page = await room.devices.new()
    await page.route_web_socket(re.compile("/ws"), lambda link: link.on_message(lambda _: None))
    await page.goto(room.link)
    await join(page, "Ada")
    await see(page, "You're in!")


async def test_a_sixth_polling_tab_can_still_send(room):
    """Five requests that are never answered stand in for the other tabs."""
    await room.open()
    others = []

    class Crowded(Meddler):
        async def _pass_plain(self, from_client, to_client, head):
            if not head.startswith(b"POST /other"):
                return await super()._pass_plain(from_client, to_client, head)
            others.append(to_client)
            await from_client.read()

    async with Crowded(room.port, lambda: None) as school:
        page = await room.devices.open(f"{lan_url(school.port)}/{room.code}")
        await see(page, "Your name")
        await page.evaluate(
            "() => { for (const n of '12345') fetch(`other${n}`, {method: 'POST'}).catch(Date) }"
        )
        await eventually(lambda: len(others) == 5)
        channels = set(room.server._site.polling.channels)
        await join(page, "Ada")
        assert set(room.server._site.polling.channels) == channels


async def test_chat_arrives_once_and_in_order_whatever_befalls_single_requests(room):
    await room.open("Grace", team_size=2)
    numbers = count()

    def every_third():
        turn, step = divmod(next(numbers), 3)
        return Meddler.FAULTS[turn] if step == 2 and turn < len(Meddler.FAULTS) else None

    async with Meddler(room.port, every_third) as school:
        page = await room.devices.open(f"{lan_url(school.port)}/{room.code}")
        await join(page, "Ada")
        await room.command("start")
        await press(page, "Chat")
        channels, lines = set(room.server._site.polling.channels), [f"Line {n}." for n in range(14)]
        for line in lines:
            await page.get_by_label("Message to your team").fill(line)
            await press(page, "Send")
            await see(page, line)
        assert re.findall(r"Line \d+\.", await page.locator("main").inner_text()) == lines
        assert [each["text"] for each in await room.classmates[0].drain() if each["type"] == "chat"] == lines
        assert set(school.done) >= set(Meddler.FAULTS)
        assert set(room.server._site.polling.channels) == channels
