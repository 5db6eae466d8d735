"""A short game in real WebKit and in real Firefox. Each leaves its screenshots in the test's folder."""

import pytest

from hatroom_strategies import PALETTE
from hatroom_words import SHIPPED, find_language, speaking, tr
from pages.classroom import Classroom
from rigs.filter import Filter
from rigs.other_browsers import firefox, webkit
from rigs.wire import running_server

pytestmark = [
    pytest.mark.slow,
    pytest.mark.timeout(300),
    pytest.mark.parametrize("launch", [webkit, firefox]),
]


async def play(tab, room, url, folder):
    async def look(screen, text):
        await tab.see(text)
        await tab.settled()
        (folder / f"{screen}.png").write_bytes(await tab.screenshot())

    await room.open("Grace", "Alan")
    await tab.open(f"{url}/{room.code}")
    await look("name", "Your name")
    await tab.click("input")
    await tab.type("Ada")
    await tab.click("button", "Join")
    await tab.see("You're in!")
    await room.start_and_deal()
    await tab.click("button", "Let a strategy guess")
    await look("dialog", "Our plan")
    await tab.click(".dialog button", "Close")
    await tab.click("button", "blue")
    await tab.see("You say blue.")
    await tab.reload()
    await look("guess", "You say blue.")
    await room.answer(color=0)
    await look("reveal", "Standings")

    (result,) = (await room.board())["results"]
    assert dict(zip(result["names"], result["guesses"], strict=True)) == {"Ada": 1, "Grace": 0, "Alan": 0}
    shown = await tab.evaluate(
        "[...document.querySelectorAll('.verdict .wears')].map((hat) => hat.innerText)"
    )
    assert shown == [PALETTE[hat].name for hat in result["hats"]]
    # The styles are allowed by their hashes, which this browser must reckon as the server does.
    assert (
        await tab.evaluate("[...document.querySelectorAll('style')].map((style) => !!style.sheet)")
        == [True] * 5
    )

    await tab.open(f"{url}/{room.code}/projector")
    await look("projector", "The bots won")


async def test_a_player_joins_guesses_reloads_and_sees_the_reveal(launch, tmp_path):
    async with (
        launch(tmp_path / "browser") as tab,
        running_server(tmp_path, seed=1) as server,
        Classroom(server, devices=None) as room,
    ):
        await play(tab, room, f"http://127.0.0.1:{server.port}", tmp_path)


async def test_a_player_does_the_same_through_a_filter_that_refuses_upgrades(launch, tmp_path):
    async with (
        running_server(tmp_path, seed=1) as server,
        Filter(server.port, "refuses") as school,
        Classroom(server, devices=None) as room,
        launch(tmp_path / "browser") as tab,
    ):
        await play(tab, room, f"http://127.0.0.1:{school.port}", tmp_path)
        assert school.upgrades > 0


async def test_a_player_switches_to_arabic_and_plays_from_the_right(launch, tmp_path):
    async def look(screen, english):
        await tab.see(tr(english))
        await tab.settled()
        (tmp_path / f"{screen}.png").write_bytes(await tab.screenshot())
        assert await tab.evaluate("document.documentElement.scrollWidth <= innerWidth"), screen

    async with (
        launch(tmp_path / "browser") as tab,
        running_server(tmp_path, seed=1) as server,
        Classroom(server, devices=None) as room,
    ):
        await room.open("علي 2", "Bob")
        await room.command("lesson", built_in="programming")
        await tab.open(f"http://127.0.0.1:{server.port}/{room.code}")
        await tab.click(".globe")
        await tab.click(".dialog button", SHIPPED["ar"])
        with speaking(find_language("ar")):
            await look("name", "Your name")
            await tab.click("input")
            await tab.type("مريم")
            await tab.click("button", tr("Join"))
            await tab.see(tr("You're in!"))
            for command in ("start", "next_stage", "hint", "hint", "hint"):
                await room.command(command)
            await tab.reload()
            await look("huddle", "Right together")
            await room.command("next")
            await look("guess", "What colour is your hat?")
            await tab.click("button", tr("blue"))
            await room.answer(color=0)
            await look("reveal", "Standings")
        lefts = await tab.evaluate(
            "[...document.querySelector('.verdict').querySelectorAll('.wears')]"
            ".map((hat) => hat.getBoundingClientRect().left)"
        )
    assert lefts[0] > lefts[1] > lefts[2]
