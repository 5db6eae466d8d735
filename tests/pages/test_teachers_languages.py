"""The projector, the host's page, the desk and the league in other languages, and with other keyboards."""

import pytest
from playwright.async_api import expect

from hatroom_server.lessons import load_lesson
from hatroom_words import without_marks
from pages.classroom import FROM_THE_LEFT, no_dialog, switch
from pages.teachers_tour import NAMES, SCREEN, TOURS, Reader, names
from rigs.browser import PHONE, assert_accessible, cut_off

pytestmark = [pytest.mark.asyncio(loop_scope="module"), pytest.mark.slow, pytest.mark.timeout(300)]

FOUR_BY_THREE = {"width": 1024, "height": 768}
MAY_BE_CUT = ".name, .figures .lineup :is(.wears, small, .said)"  # the latter are only for screen readers
WALKS = [(name, tag) for name in ("lesson", "desk") for tag in ("de", "ja", "ar")]
WALKS += [("dialogs", "ja"), ("crowds", "de"), ("league", "de")]  # each in the language that is hardest on it
MAIN_SCREENS = {"projector-reveal", "host-reveal", "desk-home", "desk-lesson", "projector-league-of-6"}


@pytest.mark.parametrize(("name", "tag"), WALKS)
async def test_nothing_is_cut_off_and_the_main_screens_pass_axe(room, name, tag):
    faults = []
    async for screen, page in TOURS[name](room, tag):
        if screen in MAIN_SCREENS:
            await assert_accessible(page)
        for size in (FOUR_BY_THREE if screen.startswith("projector") else PHONE, SCREEN):
            await page.set_viewport_size(size)
            await page.evaluate("new Promise(requestAnimationFrame)")
            faults += [f"{screen} at {size['width']}: {it}" for it in await cut_off(page, MAY_BE_CUT)]
        for action in await page.locator(".dialog .main, body:not(:has(.dialog)) .main").all():
            await expect(action).to_be_in_viewport()
    assert not faults, "\n".join(faults)


async def key(page, key, code):
    """As a keyboard layout sends it. Playwright's own keyboard is American."""
    await page.locator("body").dispatch_event("keydown", {"key": key, "code": code})


async def test_host_and_projector_differ_in_one_game_and_the_join_link_has_no_language(room):
    await room.open(*NAMES[:6])
    host, projector = Reader(room, "de"), Reader(room, "ar")
    await host.open((await room.host_link()).replace("#", "?language=de#"))
    await projector.projector()
    for reader in (host, projector):
        await reader.see("Room code")
        await expect(reader.page.locator(".link")).to_have_text(
            (await room.board())["link"].removeprefix("http://")
        )
        assert "language" not in await reader.page.locator(".ticket img").get_attribute("src")
    await host.press("Links")
    await host.press("Show a host link for another device")
    assert "language" not in await host.field("Host link, good for one use").input_value()
    await host.close()
    await room.start_and_deal()
    await room.answer(color=0)
    sides = []
    for reader in (host, projector):
        await reader.see("Wins so far")
        await expect(reader.page.locator(".results h2").first).to_contain_text(
            reader.tr("Team {number}", number="1")
        )
        race, results = [await reader.page.locator(it).bounding_box() for it in (".race", ".results")]
        sides.append("left" if race["x"] < results["x"] else "right")
    assert sides == ["right", "left"]


async def test_a_projector_takes_the_hosts_chosen_language_until_it_has_its_own(room):
    async def opened():
        async with page.context.expect_page() as popup:
            await page.locator(".toolbar a").click()
        await expect((await popup.value).locator(".ticket")).to_be_visible()
        return await popup.value

    await room.open()
    page = await room.host_page()
    await switch(page, "ja")
    projector = await opened()
    await expect(projector.locator("html")).to_have_attribute("lang", "ja")
    await switch(projector, "de")
    await expect((await opened()).locator("html")).to_have_attribute("lang", "de")
    await expect(page.locator("html")).to_have_attribute("lang", "ja")


async def test_shortcuts_follow_any_keyboard_and_arrows_follow_the_text(room):
    await room.open(*NAMES[:3])
    host = Reader(room, "ar")
    page = await host.host()
    # Arabic, Japanese kana, an input method, and Dvorak, whose own letter counts and not its place.
    for sent in (("س", "KeyS"), ("と", "KeyS"), ("Process", "KeyS"), ("s", "Semicolon")):
        await key(page, *sent)
        await expect(page.get_by_role("dialog", name=host.tr("Settings"))).to_be_visible()
        await host.close()
    await key(page, "o", "KeyS")
    await no_dialog(page)
    await room.start_and_deal()
    await room.answer(color=0)
    count = (await room.host.ask("debrief", "debrief"))["count"]
    await host.see("Debrief {n} of {total}", n=1, total=count)
    for pressed, slide in (("ArrowLeft", 2), ("PageDown", 3), ("ArrowRight", 2)):
        await page.keyboard.press(pressed)
        await host.see("Debrief {n} of {total}", n=slide, total=count)


async def test_settings_take_any_digits_and_a_decimal_comma_and_refuse_the_rest(room):
    await room.open()
    host = Reader(room, "de")
    page = await host.host()
    await page.keyboard.press("s")
    typed = {"Rounds": "１２", "Seconds to guess": "12,5", "Weights": "٧،٣", "Team size": "٤٫٥"}
    for label, text in typed.items():
        await host.field(label).fill("")
        await host.field(label).locator("input").press_sequentially(text)
    await host.press("Apply")
    await expect(page.locator("input:invalid")).to_be_focused()
    await host.field("Team size").fill("٤")
    await page.keyboard.press("ArrowUp")
    await host.press("Apply")
    await no_dialog(page)
    settings = (await room.board())["stage"]["settings"]
    assert [settings[it] for it in ("rounds", "guess_seconds", "weights", "team_size")] == [
        12,
        12.5,
        [7, 3],
        5,
    ]
    await page.reload()
    await host.find(".controls")
    await page.keyboard.press("s")
    await expect(host.field("Seconds to guess").locator("input")).to_have_value("12,5")


async def test_names_are_found_however_they_are_typed(room):
    await room.open(*NAMES, "Strauß")
    page = await room.host_page()
    sought = {"احمد": "أحمد", "فَاطمه": "فاطمة", "たなか": NAMES[4], "ﾕｳｷ": NAMES[4], "佐藤さくら": NAMES[1]}
    for typed, name in (sought | {"ＪＵＲ": "Jürgen", "strauss": "Strauß"}).items():
        await page.get_by_label("Find a player").fill(typed)
        await expect(page.locator(".player-list li button > .name")).to_have_text([name])


async def test_a_student_finds_a_name_on_the_class_list_as_the_host_does(room):
    await room.open(roster=[{"name": name} for name in NAMES])
    page = await room.devices.open(room.link)
    for typed, name in {"فاطمه": "فاطمة", "たなか": NAMES[4], "佐藤さくら": NAMES[1]}.items():
        await page.get_by_label("Your name").fill(typed)
        await expect(page.locator(".names button")).to_have_text([name])


async def test_a_name_that_is_composed_in_an_input_method_is_not_disturbed(room):
    await room.open("Ada")
    page = await room.host_page()
    await page.get_by_role("button", name="Ada").click()
    await page.get_by_label("Name", exact=True).fill("")
    method = await page.context.new_cdp_session(page)
    for text in ("s", "さ", "さと", "佐藤"):
        await method.send("Input.imeSetComposition", {"text": text, "selectionStart": 1, "selectionEnd": 1})
        await room.command("add_bots")  # a new board redraws the page
    await method.send("Input.insertText", {"text": "佐藤"})
    await expect(page.get_by_label("Name", exact=True)).to_have_value("佐藤")


async def test_a_tile_shows_a_number_only_for_a_team_without_a_name(room):
    crowd = names(64)
    await room.open(*crowd, team_size=2, roster=[{"name": it, "team": "Class 1"} for it in crowd[:2]])
    page = await Reader(room, "ja").projector()
    await room.start_and_deal()
    await room.answer(color=0)
    await expect(page.locator(".tiles .name")).to_have_text(["Class 1", *map(str, range(2, 33))])


async def test_a_copy_of_a_built_in_lesson_is_translated_and_is_taught(room):
    teacher = Reader(room, "ar")
    page = await teacher.open(room.desk_link())
    await teacher.press("Copy and edit")
    await teacher.press("Keep this lesson")
    await teacher.press("Start a lesson")
    await teacher.press("Open the room")
    await room.adopt(page)
    await room.admit(*NAMES[:2])
    await room.command("start")
    intro = load_lesson("intro")
    board = await room.board()
    assert board["lesson"]["title"] == without_marks(
        teacher.tr("Copy of {title}", title=teacher.tr(intro.title))
    )
    assert board["stage"]["say"] == teacher.tr(intro.stages[0].say) != intro.stages[0].say
    await teacher.see(intro.stages[0].say)


async def test_a_teachers_arabic_reads_from_the_right_within_an_english_line(room):
    title = "الجولة 2: ماذا"
    await room.open(lesson={"title": "Parity", "stages": [{"title": "One"}, {"title": title}]})
    page = await room.host_page()
    words = ["Next", "ماذا", "الجولة"]
    assert await page.locator(".controls p").evaluate(FROM_THE_LEFT, words[::-1]) == words
