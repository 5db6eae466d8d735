"""The host's page with a real class: requests, removals, chat, teams and the school's lists."""

import pytest
from playwright.async_api import expect

from pages.classroom import Classroom, no_dialog, press, see
from pages.tour import DOUBTFUL_LIST, NAMES
from rigs.browser import LAPTOP, PHONE, lan_url
from rigs.filter import Filter
from rigs.wire import KEY, running_server

pytestmark = pytest.mark.asyncio(loop_scope="module")

SECTIONS = [{"name": name, "team": "AB"[at % 2]} for at, name in enumerate(NAMES[:12])]


async def teams(room):
    return {player["name"]: player["team"] for player in (await room.board())["players"]}


@pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])
async def test_one_tap_hands_over_a_seat_in_mid_round_and_an_online_holder_is_pointed_out(room, size):
    await room.open("Grace", "Alan", team_size=2)
    await room.start_and_deal()
    page = await room.host_page(size)
    asker = await room.asks("grace", reclaim=True)
    await see(page, "this player is online")
    await room.classmates[0].close()
    await see(page, "now offline")
    await expect(page.get_by_role("button", name="Hand over")).to_be_in_viewport()
    await press(page, "Hand over")
    await asker.expect("deal")
    await expect(page.locator(".requests")).to_have_count(0)
    assert list(await teams(room)) == ["Grace", "Alan"]


async def test_beside_the_board_a_double_tap_settles_one_request(room):
    await room.open(roster=SECTIONS, admission="approved")
    page = await room.host_page(LAPTOP)
    askers = [await room.asks(name) for name in NAMES[:5]]
    await see(page, "5 waiting")
    first = page.get_by_role("button", name="Admit").first
    await expect(first).to_be_enabled()
    box = await first.bounding_box()
    await first.click()
    await see(page, "4 waiting")
    await page.mouse.click(box["x"] + 9, box["y"] + 9)
    await expect(page.locator(".request .name")).to_have_text([NAMES[3], *NAMES[1:3]])
    assert list(await teams(room)) == ["Grace"]
    await press(page, "Decline")
    assert (await askers[3].expect("error"))["code"] == "declined"


async def test_a_typed_name_is_drawn_only_in_the_list_and_admit_all_takes_only_those_on_show(room):
    await room.open(admission="approved")
    page = await room.host_page(LAPTOP)
    leaver, _, _ = [await room.asks(name) for name in NAMES[:3]]
    await see(page, "3 waiting")
    assert "Grace" not in await page.locator("body").inner_html()
    await press(page, "Open the list")
    place = await page.locator(".request", has_text="Emmy").bounding_box()
    rude = await room.asks("Rude word")
    await leaver.close()
    await see(page, "Show new (1)")
    await see(page, "No longer waiting")
    assert await page.locator(".request", has_text="Emmy").bounding_box() == place
    assert "Rude" not in await page.locator("body").inner_html()
    await press(page, "Admit all")
    await see(page, "2 players")
    assert list(await teams(room)) == ["Alan", "Emmy"]
    await press(page, "Show new")
    await press(page, "Decline all")
    assert (await rude.expect("error"))["code"] == "declined"
    await no_dialog(page)


async def test_a_request_is_found_in_a_flood_by_name_or_number(room):
    await room.open(admission="approved")
    page = await room.host_page(LAPTOP)
    for at in range(98):
        await room.asks(f"Prank {at}")
    await press(page, "Open the list")
    jose, ada = await room.asks("José"), await room.asks("Ada")
    await see(page, "100 waiting")
    for sought, asker in (("jose", jose), (str(ada.request), ada)):
        await page.get_by_label("Find a name or number").fill(sought)
        await expect(page.locator(".request")).to_have_count(1)
        await press(page, "Admit")
        await asker.expect("joined")
    await page.get_by_label("Find a name or number").fill("")
    await press(page, "Decline all")
    await expect(page.locator(".requests")).to_have_count(0)


async def test_many_are_removed_by_picking_and_by_the_ready_buttons(room):
    await room.open("Grace", "Odd", "Alan", "Emmy", "One", "Sofya", "Three", roster=SECTIONS)
    page = await room.host_page(LAPTOP)
    await press(page, "Remove several")
    await page.locator(".pick", has_text="One").get_by_role("button").click()
    await page.get_by_role("checkbox", name="Sofya").uncheck()
    await page.get_by_role("checkbox", name="Alan").check()
    await press(page, "Remove 3 players")
    await no_dialog(page)
    assert list(await teams(room)) == ["Grace", "Odd", "Emmy", "Sofya"]
    for label, question, left in (
        ("Remove all who are not", "the 1 player who is not", 3),
        ("Remove all who joined", "the 3 players who joined", 0),
    ):
        await press(page, "Remove several")
        await press(page, label)
        await see(page, question)
        await press(page, label)
        await no_dialog(page)
        assert len(await teams(room)) == left


async def test_the_present_the_removed_and_the_absent_are_erased_after_a_question(room):
    await room.open("Grace", "Alan", roster=SECTIONS[:4])
    await room.command("remove", player=1)
    page = await room.host_page(LAPTOP)
    await press(page, "Emmy")
    await page.keyboard.press("Enter")  # keeps them
    await no_dialog(page)
    for name in NAMES[:3]:
        await press(page, name)
        if name != "Emmy":
            await press(page, "Erase this person")
        await see(page, f"Erase {name} for good?")
        await press(page, "Erase for good")
        await no_dialog(page)
        await expect(page.get_by_text(name)).to_have_count(0)
    await see(page, "Not here yet (1)")


@pytest.mark.parametrize("way", ["socket", "polling"])
async def test_the_chat_is_fetched_on_demand_and_kept_fresh_and_lines_are_deleted_and_muted(room, way):
    await room.open("Grace", "Alan", team_size=2)
    await room.command("start")
    grace, alan = room.classmates
    await grace.ask("chat", "chat", text="<b>first</b>")
    async with Filter(room.port, "refuses") as school:
        url = lan_url(school.port if way == "polling" else room.port)
        page = await room.devices.open((await room.host_link()).replace(room.url, url), LAPTOP)
        await see(page, "Deal the hats")
        assert "first" not in await page.locator("body").inner_html()
        await press(page, "Chat")
        await see(page, "<b>first</b>")
        await grace.send("chat", text="second")
        await see(page, "second")
        await see(page, "Newest (1)")
        await press(page, "Delete")
        await alan.expect("chat_log", lines=[{"type": "chat", "name": "Grace", "text": "second"}])
        await expect(page.locator("del")).to_have_text("<b>first</b>")
        await press(page, "Mute")
        await grace.expect("team", muted=True)
        await press(page, "Unmute")
        await grace.expect("team", muted=False)
        await room.command("erase", player=0)  # from another of the host's screens
        await expect(page.locator(".line")).to_have_count(0)


async def test_players_are_swapped_and_moved_and_a_teams_own_table_is_not_reset_unasked(room):
    roster = [{"name": name, "team": ("Owls", "Larks")[at // 2]} for at, name in enumerate(NAMES[:4])]
    await room.open(*NAMES[:4], roster=roster, team_size=2)
    await room.command("start")
    await room.classmates[0].send("plan", table=[[0, 1], [1, 0]])
    page, before = await room.host_page(LAPTOP), await teams(room)
    await press(page, "Arrange teams")
    await see(page, "has its own plan")
    await press(page, "Alan")
    await press(page, "Emmy")
    owls = page.locator(".lineup-row", has_text="Owls")
    await expect(owls).to_contain_text("Emmy")
    assert await teams(room) == before | {"Alan": before["Emmy"], "Emmy": before["Alan"]}
    await see(page, "Tap the player to move")
    await press(page, "Alan")
    for answer in ("Go back and swap", "Move, and reset the plan"):
        await expect(owls).to_contain_text("has its own plan")
        await owls.get_by_role("button", name="Move here").click()
        await press(page, answer)
    await expect(owls).to_contain_text("Alan")
    await expect(owls).not_to_contain_text("has its own plan")
    await press(page, "Grace")
    await press(page, "Move to a new team")
    await expect(page.locator(".lineup-row")).to_have_count(3)
    await room.command("next")
    await see(page, "only between rounds")


@pytest.mark.parametrize("played", [False, True])
async def test_the_notice_of_oversized_teams_leads_to_its_cure(room, played):
    await room.open(*NAMES[:12], roster=SECTIONS)
    await room.command("start")
    if played:
        await room.command("next")
        await room.answer()
    page = await see(await room.host_page(LAPTOP), "teams of up to 6, not 3")
    await press(page, "Ignore the list's teams")
    if played:
        await press(page, "Draw new teams now")
        await see(page, "a score of its own")
        await press(page, "Draw new teams now")
    await expect(page.locator(".warning")).to_have_count(0)
    assert len(set((await teams(room)).values())) == 4


async def test_the_notice_of_a_missing_list_leads_to_either_cure(room):
    await room.open(admission="listed")
    page = await room.host_page(LAPTOP)
    assert (await room.board())["cures"] == []  # the projector's
    await press(page, "Load a class list")
    await see(page, "Paste one name a line")
    await press(page, "Close")
    await press(page, "Let anyone in")
    await expect(page.locator(".warning")).to_have_count(0)
    await room.admit("Ada")


async def test_a_list_in_doubt_opens_no_room_until_a_column_is_chosen(room):
    page = await room.devices.open(f"{room.url}/host", LAPTOP)
    await page.get_by_label("Server key").fill(KEY)
    await page.get_by_label("Class list (optional)").fill(DOUBTFUL_LIST)
    await press(page, "Open the room")
    await expect(page.locator(".problem")).to_contain_text("The class list is in doubt")
    await expect(page.locator(".doubt")).to_contain_text("Kurt")
    await expect(page.locator(".notes")).to_contain_text("Olga")
    await page.get_by_label("Column of names").select_option("1")
    await expect(page.locator(".doubt")).to_be_empty()
    await press(page, "Open the room")
    await expect(page.locator(".player-list p")).to_have_text(
        [f"{name} Ng" for name in ("Grace", "Alan", "Emmy", "Sofya", "Kurt")]
    )


async def test_tables_are_set_up_in_the_folded_settings_and_shown_on_the_projector(room):
    page = await room.devices.open(f"{room.url}/host", LAPTOP)
    await page.get_by_label("Server key").fill(KEY)
    await expect(page.get_by_label("Who gets in")).to_be_hidden()
    await page.get_by_text("Joining, names and teams").click()
    await page.get_by_role("combobox", name="Teams").select_option("By table")
    await expect(page.locator("summary")).to_contain_text("By table")
    await press(page, "Open the room")
    await room.adopt(page)
    projector = await see(await room.projector(), "Choose your table")
    await room.admit(*NAMES[:4])
    for classmate, table in zip(room.classmates, (10, 0, 10), strict=False):
        await classmate.send("table", table=table)
    await expect(projector.locator(".tables li")).to_have_text(
        ["Table 0Alan", "Table 10GraceEmmy", "No table yetSrinivasa"]
    )


async def test_after_a_restart_an_open_list_does_not_admit_whoever_now_has_an_old_number(room, tmp_path):
    folder = tmp_path / "restarted"
    async with running_server(folder) as server, Classroom(server, room.devices) as before:
        await before.open(admission="approved")
        page, grace = await before.host_page(LAPTOP), await before.asks("Grace")
        await press(page, "Open the list")
    async with running_server(folder, port=before.port) as server, Classroom(server, room.devices) as after:
        after.code = before.code
        assert (await after.asks("Rude word")).request == grace.request
        grace = await after.asks("Grace")
        await see(page, "Show new (2)")
        for name in ("Admit", "Admit all"):
            await expect(page.get_by_role("button", name=name, exact=True)).to_be_disabled()
        await page.get_by_label("Find a name or number").fill("grace")
        await press(page, "Admit all")
        await grace.expect("joined")
        assert list(await teams(after)) == ["Grace"]
