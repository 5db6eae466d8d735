"""The host's page, and the projector beside it."""

import csv
import io
import re

import pytest
from playwright.async_api import expect

from hatroom_protocol import Settings
from hatroom_protocol.settings import SETTINGS
from hatroom_server.edge import addresses
from pages.classroom import downloaded, no_dialog, press, see
from pages.tour import NAMES
from rigs.browser import LAPTOP, join
from rigs.wire import KEY

pytestmark = pytest.mark.asyncio(loop_scope="module")

ROLES = {"choice": "combobox", "whole": "spinbutton", "number": "spinbutton", "text": "textbox"}


async def setup_form(room, key=KEY):
    page = await room.devices.open(f"{room.url}/host", LAPTOP)
    await page.get_by_label("Server key").fill(key)
    return page


async def apply(page):
    await press(page, "Apply")
    await no_dialog(page)


async def test_the_form_starts_from_the_servers_own_defaults(room):
    page = await setup_form(room)
    await page.get_by_text("Joining, names and teams").click()
    for setting in SETTINGS.values():
        if setting.kind == "switch":
            await expect(page.get_by_role("checkbox", name=setting.label)).to_be_checked(
                checked=setting.default
            )
        else:
            field = page.get_by_role(ROLES[setting.kind], name=setting.label, exact=True)
            await expect(field).to_have_value("" if setting.default is None else str(setting.default))
    await press(page, "Open the room")
    await room.adopt(page)
    stage = (await room.board())["stage"]
    assert stage["settings"] | stage["more_settings"] == Settings().model_dump()


async def test_a_game_is_set_up_without_flags_and_a_refusal_loses_nothing_typed(room):
    page = await setup_form(room, "wrong")
    await page.get_by_role("combobox", name="Rule").select_option("All wrong")
    for label, value in {"Weights": "5,3,2", "Team size": "4", "Seconds to guess": "45"}.items():
        await page.get_by_label(label).fill(value)
    await page.get_by_label("Rounds", exact=True).fill("")
    await page.get_by_label("Team chat").uncheck()
    await press(page, "Open the room")
    await see(page, "3 weights do not fit 2 colours")
    await page.get_by_label("Colours").fill("3")
    await press(page, "Open the room")
    await see(page, "That is not this server's key")
    await page.get_by_label("Server key").fill(KEY)
    await press(page, "Open the room")
    await room.adopt(page)
    assert (
        Settings(**(await room.board())["stage"]["settings"]).model_dump()
        == Settings(
            rule="all-wrong", weights=[5, 3, 2], team_size=4, guess_seconds=45, rounds=None, chat=False
        ).model_dump()
    )
    assert KEY not in await page.evaluate("JSON.stringify([localStorage, sessionStorage, history.state])")


async def test_a_class_list_pasted_from_a_spreadsheet_gives_names_and_teams(room):
    page = await setup_form(room)
    await page.get_by_label("Each line ends with a team").check()
    await page.get_by_label("Class list (optional)").fill(f"Ada\tOwls\n\n{'x' * 41}\tOwls")
    await press(page, "Open the room")
    await expect(page.locator(".problem")).to_contain_text("Line 3 of the class list is too long")
    pasted = (
        '\ufeffAda\tLovelace\tOwls\r\n\t\t\r\n"Hopper, Grace", Owls\nZoë  Ng; Larks \nAlan\tTuring\tLarks\n'
    )
    await page.get_by_label("Class list (optional)").fill(pasted)
    await see(page, "4 names in 2 teams, starting with Ada Lovelace")
    await press(page, "Open the room")
    await room.adopt(page)
    await room.admit("Ada Lovelace", "Hopper, Grace", "Zoë Ng", "Alan Turing")
    await room.command("start")
    board = await room.board()
    teams = {row["team"]: row["name"] for row in board["standings"]}
    assert [teams[player["team"]] for player in board["players"]] == ["Owls", "Owls", "Larks", "Larks"]


async def test_a_class_list_with_a_heading_row_is_loaded_in_the_lobby(room):
    await room.open()
    page = await room.host_page()
    await press(page, "Lesson and class list")
    await page.get_by_label("Class list (optional)").fill(
        "Last name\tFirst name\nLovelace\tAda\nTuring\tAlan"
    )
    await apply(page)
    await expect(page.locator(".player-list p")).to_have_text(["Ada Lovelace", "Alan Turing"])


async def test_a_class_list_too_large_for_a_frame_is_refused_without_being_sent(room):
    page = await setup_form(room)
    await page.get_by_label("Class list (optional)").fill(f"{'x' * 999}\n" * 70)
    await press(page, "Open the room")
    await expect(page.locator(".problem")).to_contain_text("That is too much to send")


async def test_a_host_link_works_once_and_leaves_nothing_in_the_address_bar(room):
    await room.open("Grace")
    link = await room.host_link()
    page = await room.devices.open(link, LAPTOP)
    await see(page, "Start the game")
    assert page.url == f"{room.url}/host"
    await see(await room.devices.open(link), "That host link has been used")
    again = await page.context.new_page()
    await again.goto(link)
    await see(again, "Start the game")


async def test_the_host_hands_the_room_to_another_device(room):
    await room.open("Grace")
    page = await room.host_page()
    await press(page, "Links")
    await press(page, "Show a host link")
    await see(await room.devices.open(await page.get_by_label("Host link").input_value()), "Start the game")


async def test_the_game_goes_on_while_the_hosts_page_is_closed(room):
    await room.open("Grace", "Alan", team_size=2)
    page = await room.host_page()
    await press(page, "Start the game")
    await press(page, "Deal the hats")
    await see(page, "0 of 2 answered")
    await page.reload()
    await see(page, "0 of 2 answered")
    await page.close()
    await room.answer()
    page = await page.context.new_page()
    await page.goto(f"{room.url}/host")
    await see(page, "The bots won")


async def test_a_double_click_deals_one_round_and_leaves_it_open(room):
    await room.open("Grace", "Alan", team_size=2)
    await room.command("start")
    page = await room.devices.new(LAPTOP)
    await page.clock.install()
    await page.goto(await room.host_link())
    await see(page, "Deal the hats")
    await page.clock.pause_at(await page.evaluate("Date.now() / 1000 + 30"))
    await press(page, "Deal the hats")
    await see(page, "Reveal now")
    await page.get_by_role("button", name="Reveal now").click(force=True)
    await press(page, "Lock room")
    await see(page, "Unlock room")
    assert (await room.board())["phase"] == "guessing"


async def test_the_host_renames_removes_readmits_locks_and_adds_bots(room):
    await room.open()
    phone, page = await room.phone("Rude word"), await room.host_page()
    await press(page, "Rude word")
    await page.get_by_label("Name", exact=True).fill("Sam")
    await press(page, "Rename")
    await see(phone, "Sam")
    for action, told in (("Remove from the game", "The host took you out"), ("Let back in", "You're in!")):
        await no_dialog(page)
        await press(page, "Sam")
        await press(page, action)
        await see(phone, told)
    await no_dialog(page)
    for button, shown in (("Add bot", "and 1 bot"), ("Add bot", "and 2 bots"), ("Drop bot", "and 1 bot")):
        await press(page, button)
        await see(page, shown)
    await press(page, "Lock room")
    await see(await room.devices.open(room.link), "The host has locked this room")


async def test_a_lesson_is_run_from_the_keyboard(room):
    await room.open("Grace")
    phone, page = await room.phone("Ada"), await room.host_page()
    await press(page, "Lesson and class list")
    await page.get_by_role("combobox", name="Lesson").select_option("intro")
    await apply(page)

    async def key(letter, button, then):
        await expect(page.get_by_role("button", name=button)).to_be_enabled()
        await page.keyboard.press(letter)
        await see(page, then)

    await key("n", "Start the game", "Stage 1 of")
    await key("k", "Skip", "Stage 2 of")
    await key("i", "Hint", "Hint 1")
    await see(phone, "Hint 1")
    await key("n", "Ask the class", "0 of 2 answered")
    await key("n", "Show the answers", "0 students answered")
    await key("n", "Deal the hats", "0 of 2 answered")
    await key("p", "Pause", "Paused")
    left = (await room.board())["seconds"]
    await key("t", "+15 s", "Paused")
    await press(page, "Lock room")  # answered in order, so the time has been added by then
    await see(page, "Unlock room")
    assert (await room.board())["seconds"] == pytest.approx(left + 15, abs=0.02)
    await key("n", "Reveal now", "The bots won")
    await key("h", "Huddle", "Stage 2 of")


async def test_a_new_pace_keeps_the_score_and_a_new_game_opens_a_stage(room):
    await room.open("Grace", "Alan", team_size=2)
    await room.start_and_deal()
    await room.answer()
    page = await room.host_page()
    await press(page, "Settings")
    await page.get_by_label("Rounds", exact=True).fill("1")
    await press(page, "Apply")
    await see(page, "ask for more, or end the game")
    await page.get_by_label("Rounds", exact=True).fill("5")
    await apply(page)
    board = await room.board()
    assert (board["stage"]["stage"], board["stage"]["last_round"], board["standings"][0]["rounds"]) == (
        1,
        5,
        1,
    )
    await press(page, "Settings")
    await page.get_by_label("Colours").fill("3")
    await page.get_by_label("Title of the new stage").fill("Harder")
    await apply(page)
    stage = (await room.board())["stage"]
    assert (stage["stage"], stage["title"], len(stage["colors"])) == (2, "Harder", 3)


async def test_while_hats_are_on_only_the_settings_that_leave_the_round_alone_can_be_changed(room):
    await room.open("Grace", "Alan", team_size=2)
    await room.start_and_deal()
    page = await room.host_page()
    await press(page, "Settings")
    for setting in SETTINGS.values():
        field = page.get_by_label(re.compile(f"^{setting.label}"))
        await expect(field).to_be_enabled(enabled=setting.changes == "any-time")


async def test_drawing_new_teams_opens_a_stage_with_teams_of_the_same_size(room):
    await room.open(*NAMES[:12])
    await room.start_and_deal()
    await room.answer()
    page, before = await room.host_page(), await room.board()
    await press(page, "Settings")
    await page.get_by_label("Draw new teams").check()
    await expect(page.get_by_label("Start a new stage")).to_be_checked()
    await apply(page)
    after = await room.board()
    old, new = ([player["team"] for player in board["players"]] for board in (before, after))
    assert (after["stage"]["stage"], sorted(new)) == (2, sorted(old))
    assert new != old


async def test_the_debrief_asks_first_while_the_class_is_still_discovering(room):
    await room.open("Grace", "Alan", team_size=2, discovery=True)
    await room.start_and_deal()
    await room.answer(color=0)
    page = await room.host_page()
    await see(page, "The bots won")
    await page.keyboard.press("d")
    await see(page, "hints at what the class has yet to discover")
    await expect(page.locator(".slide")).to_have_count(0)
    await press(page, "Debrief")
    await see(page, "Debrief 1 of 5")
    await room.command("end")
    await see(page, "Game over")
    await expect(page.locator(".controls .main")).to_have_text("DebriefN")
    await press(page, "Debrief")
    await see(page, "Debrief 1 of 7")


@pytest.mark.parametrize("key", ["n", "d", "PageDown"])
async def test_after_the_game_the_main_key_and_its_own_both_show_the_debrief(room, key):
    await room.open("Grace", "Alan", team_size=2, rounds=1)
    await room.start_and_deal()
    await room.answer()
    page = await see(await room.host_page(), "Game over")
    await page.keyboard.press(key)
    await see(page, "Debrief 1 of")


async def test_the_host_ends_the_game_shows_the_debrief_and_downloads_the_results(room, monkeypatch):
    await room.open("Zoë", "=SUM(1)", "李明")
    await room.start_and_deal()
    await room.answer()
    page, projector = await room.host_page(), await room.projector()
    await press(page, "End game")
    await press(page, "End game")
    await no_dialog(page)
    await press(page, "Debrief")
    await see(page, "Debrief 1 of")
    await page.keyboard.press("PageDown")
    await see(projector, "Debrief 2 of")
    await projector.reload()
    await projector.locator(".slide img").evaluate("(picture) => picture.decode()")
    await press(page, "Back to the game")
    await see(projector, "Game over")

    await press(page, "Download")
    monkeypatch.setattr("hatroom_server.sessions.reports._PART_BYTES", 99)
    content = (await downloaded(page, press(page, "CSV"))).read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")  # without which Excel garbles accents
    cells = {cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row}
    assert {"Zoë", "李明"} <= cells
    assert not any(cell.startswith("=") for cell in cells)

    await no_dialog(page)
    await press(page, "New game")
    await press(page, f"Back to room {room.code}")
    await see(page, "Game over")


async def test_the_host_picks_another_address_for_the_qr_code(room, monkeypatch):
    urls = ("http://192.0.2.1:8765", room.url)
    monkeypatch.setattr(addresses, "base_urls", lambda *_: urls)
    room.server._find_addresses()
    await room.open()
    page, projector = await room.host_page(), await room.projector()
    await see(projector, f"192.0.2.1:8765/{room.code}")
    before = await projector.get_by_alt_text("QR code").screenshot()
    await press(page, "Links")
    await page.get_by_label("Join link in the QR code").select_option(room.link)
    await see(projector, room.link.removeprefix("http://"))
    await projector.get_by_alt_text("QR code").evaluate("(picture) => picture.decode()")
    assert await projector.get_by_alt_text("QR code").screenshot() != before
    await join(await room.devices.open(f"http://{await projector.locator('.link').inner_text()}"), "Ada")
    await see(projector, "Ada")


async def test_neither_screen_shows_a_hat_or_a_guess_before_the_reveal(room):
    await room.open("Grace", "Alan", "Emmy")
    await room.start_and_deal()
    pages = [await room.host_page(), await room.projector()]
    drawn = []
    for color in (0, 1):
        await room.answer(room.classmates[:1], color=color)
        for page in pages:
            await page.reload()
            await see(page, "1 of 3 answered")
            await expect(page.locator(".lineup, .hat-row")).to_have_count(0)
        drawn.append([await page.locator("body").inner_html() for page in pages])
    assert drawn[0] == drawn[1]


async def test_the_projector_lists_a_teams_bots_in_the_seats_where_its_phones_show_them(room):
    await room.open("Grace", "Alan", team_size=4)
    await room.command("add_bots", count=2)
    await room.command("start")
    first = [(await classmate.expect("team"))["seat"] for classmate in room.classmates].index(0)
    await room.command("remove", player=first)
    seats = [seat["name"] for seat in (await room.classmates[1 - first].expect("team"))["seats"]]
    assert seats == ["Bot 1", ("Alan", "Grace")[first], "Bot 3", "Bot 4"]
    for page in (await room.projector(), await room.host_page()):
        await expect(page.locator(".teams div .name")).to_have_text(seats)
