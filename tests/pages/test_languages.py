"""Students play one game, each in their own language, and every language fits a phone."""

import json

import pytest
from playwright.async_api import expect

from hatroom_server import Broker
from hatroom_words import SHIPPED, find_language, speaking, tr
from pages.classroom import FROM_THE_LEFT, press, see
from pages.tour import TOURS
from rigs.answers import PER_CENT, lesson_with
from rigs.browser import PHONE, assert_accessible, cut_off, join, lan_url, worded
from rigs.ports import free_port
from rigs.wire import running_server

pytestmark = [pytest.mark.asyncio(loop_scope="module"), pytest.mark.timeout(600)]

LOCALES = ("en-US", "de-AT", "es-MX", "fr-CA", "nl-BE", "pt-BR", "ar-EG", "zh-CN", "ja-JP")


async def test_one_game_has_a_player_in_each_language(room):
    assert [locale[:2] for locale in LOCALES] == [*SHIPPED]
    await room.open()
    phones, fetched = {}, []
    for locale in LOCALES:
        phones[locale] = page = await room.devices.new(locale=locale)
        page.on("request", lambda request: request.method == "GET" and fetched.append(request.url))
        await page.goto(room.link)
        with speaking(find_language(locale)):
            await join(page, locale)
    await room.start_and_deal()
    for locale, page in phones.items():
        with speaking(find_language(locale)):
            await expect(page.get_by_role("heading")).to_have_text(tr("What colour is your hat?"))
            await page.get_by_role("button", name=tr("red"), exact=True).click()
    for locale, page in phones.items():
        with speaking(spoken := find_language(locale)):
            await expect(page.locator("caption")).to_have_text(tr("Standings"))
            await expect(page.locator("[data-own] .said").first).to_contain_text(
                tr("said {color}", color=tr("red"))
            )
        assert await page.evaluate("[document.documentElement.lang, document.dir]") == [
            spoken.tag,
            "rtl" if locale == "ar-EG" else "ltr",
        ]
        assert await cut_off(page) == []
    assert fetched == [room.link] * len(LOCALES)


@pytest.mark.parametrize("tag", ["de", "ja", "ar"])
@pytest.mark.parametrize("name", ["entry", "player", "crowded"])
async def test_the_phone_is_accessible_and_nothing_is_cut_off(room, name, tag):
    with speaking(find_language(tag)):
        async for screen, page in TOURS[name](room):
            if page.viewport_size == PHONE:
                assert await page.get_attribute("html", "lang") == tag
                assert await cut_off(page) == [], screen
                await assert_accessible(page)


@pytest.mark.parametrize(
    ("style", "fault"),
    [
        ("width: 3em; white-space: nowrap", "is wider than its button"),
        ("height: 1em; min-height: 0; width: 6em", "is taller than its button"),
        ("width: 3em", "breaks inside"),
        ("width: 60em", "scrolls sideways"),
    ],
)
async def test_text_that_is_cut_off_is_found(room, style, fault):
    page = await see(await room.devices.open(room.url), "Find the room")
    assert await cut_off(page) == []
    await page.locator("button.main").evaluate("(button, style) => button.style.cssText = style", style)
    assert fault in " ".join(await cut_off(page))


async def test_seats_run_as_the_reader_reads_and_a_name_does_not_turn_a_sentence(room):
    await room.open("مريم", "علي", team_size=4)
    english, arabic = await room.phone("Ada"), await room.devices.open(f"{room.link}?language=ar")
    with speaking(find_language("ar")):
        await join(arabic, "Alan")
    assert arabic.url == f"{room.link}?language=ar"
    await room.command("start")
    seats = [seat["name"] for seat in (await room.classmates[0].expect("team"))["seats"]]
    names = [name for name in seats if not name.isascii()]
    for page, order in ((english, names), (arabic, names[::-1])):
        assert await page.locator(".main-panel .lineup").evaluate(FROM_THE_LEFT, names) == order
    assert seats != ["مريم", "علي", "Ada", "Alan"]
    await expect((await room.projector()).locator(".teams div .name")).to_have_text(seats)
    for button in ("Plan", "Write our own table", "Seat by seat"):
        await press(english, button)
    assert await english.get_by_text("The hats of").evaluate(FROM_THE_LEFT, names) == names


async def test_code_that_is_copied_from_an_arabic_hint_is_python(room):
    await room.open("Grace", "Alan")
    await room.command("lesson", built_in="programming")
    with speaking(find_language("ar")):
        page = await room.phone("Ada")
        for command in ("start", "next_stage", "hint", "hint", "hint"):
            await room.command(command)
        await page.locator(".hint bdi", has_text="return").select_text()
        await page.keyboard.press("ControlOrMeta+c")
        await press(page, "Chat")
    await page.get_by_role("textbox").press("ControlOrMeta+v")
    assert (await page.get_by_role("textbox").input_value()).endswith(": return sum(view.others) % 2")


@pytest.mark.parametrize(
    ("tag", "table", "number"), [("ar", "١٢", "١٢٫٥"), ("ja", "１２", "１２．５"), ("de", "12", "12,5")]
)
async def test_codes_tables_and_answers_are_read_from_any_keyboard(room, tag, table, number):
    await room.open("Grace", lesson=lesson_with(PER_CENT), teams="chosen")
    with speaking(find_language(tag)):
        page, sent = await room.devices.new(), []
        page.on(
            "websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(json.loads(frame)))
        )
        await page.goto(room.url)

        async def enter(label, text):
            await page.get_by_label(worded(label)).fill(text)
            await page.get_by_label(worded(label)).press("Enter")

        await enter("Room code", "\u200f" + "".join(chr(ord(it) + 0xFEE0) for it in room.code.lower()))
        await join(page, "Ada")
        await enter("Your table's number", table)
        await see(page, "You are at table 12.")
        await room.command("start")
        await room.command("question")
        await enter("A number from", number)
        await expect(page.locator(".stored[data-in]")).to_be_visible()
    assert [each["number"] for each in sent if each["type"] == "answer"] == [12.5]


async def test_on_a_phone_a_broker_that_is_down_does_not_squeeze_the_leagues_title(room, tmp_path):
    nobody = Broker(f"mqtt://127.0.0.1:{free_port()}")
    async with running_server(tmp_path / "linked", broker=nobody) as server:
        with speaking(find_language("de")):
            page = await room.devices.open(f"{lan_url(server.port)}/league")
            assert await cut_off(await see(page, "Broker: down, retrying")) == []
