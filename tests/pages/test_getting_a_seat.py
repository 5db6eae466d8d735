"""A student gets in, gets a seat back, and has one seat however many tabs they open."""

import asyncio
import re

import pytest
from playwright.async_api import expect

from pages.classroom import Classroom, no_dialog, press, see
from rigs.browser import Devices, join
from rigs.process import ServerProcess
from rigs.wire import Wire

pytestmark = pytest.mark.asyncio(loop_scope="module")

ELSEWHERE = "You are playing somewhere else"
NO_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });"""
FULL_STORAGE = """Storage.prototype.setItem = function (key) {
    if (this === localStorage) throw new DOMException("", "QuotaExceededError"); }"""
DEVICES = {
    "socket": "",
    "polling": "window.WebSocket = undefined",
    "blocked": NO_STORAGE,
    "full": FULL_STORAGE,
}


async def device(room, kind):
    page = await room.devices.new()
    await page.context.add_init_script(DEVICES[kind])
    await page.goto(room.link)
    return page


async def tab_beside(page, url):
    tab = await page.context.new_page()
    await tab.goto(url)
    return tab


async def names(room):
    return [player["name"] for player in (await room.board())["players"]]


async def admit(room, page):
    await see(page, "Show the host this number")
    (request,) = await room.waiting()
    await expect(page.locator(".request b")).to_have_text(str(request["request"]))
    await room.command("admit", request=request["request"])


@pytest.mark.parametrize("kind", DEVICES)
async def test_a_new_phone_takes_the_seat_in_mid_round_and_the_old_one_can_ask_for_it_back(room, kind):
    await room.open("Grace", team_size=2)
    old, new = await device(room, kind), await device(room, kind)
    await join(old, "Ada")
    await room.start_and_deal()
    await press(old, "blue")
    await see(old, "You say blue.")
    await join(new, "ada")
    await press(new, "Yes")
    await admit(room, new)
    await see(new, "You say blue.")
    await see(old, ELSEWHERE)
    await press(old, "Play here")
    await see(old, "no longer has a seat here")
    await new.reload()
    await see(new, "You say blue.")
    await press(old, "Join")
    await press(old, "Yes")
    await admit(room, old)
    await see(old, "You say blue.")
    assert await names(room) == ["Grace", "Ada"]


@pytest.mark.parametrize("closing", ["lock", "end"])
async def test_a_seat_can_be_asked_for_in_a_closed_room_with_made_up_names(room, closing):
    await room.open("Grace", "Alan", names="made-up")
    await room.command("start")
    await room.command(closing)
    page = await room.devices.open(room.link)
    await press(page, "I had a seat")
    await page.get_by_label("The name you played under").fill("Nobody")
    await press(page, "Ask the host")
    await see(page, "Nobody in this room has that name")
    name = (await names(room))[0]
    await page.get_by_label("The name you played under").fill(name.lower())
    await press(page, "Ask the host")
    await admit(room, page)
    await expect(page.locator(".who")).to_contain_text(name)


async def test_a_namesake_of_someone_on_the_list_is_sent_back_for_another_name(room):
    await room.open("Ada", roster=[{"name": "Ada"}, {"name": "Grace"}], admission="listed")
    page = await room.phone("Ada")
    await press(page, "No, I am someone else")
    await see(page, "Someone has taken that name")
    await page.get_by_label("Your name").fill("Zed")
    await press(page, "Join")
    await see(page, "not on the class list")
    await press(page, "Grace")
    await see(page, "You're in!")


@pytest.mark.parametrize("kind", ["socket", "polling", "blocked"])
async def test_a_request_can_be_withdrawn_or_declined_and_outlasts_a_reload(room, kind):
    await room.open(admission="approved")
    page = await device(room, kind)
    await join(page, "Ada")
    await press(page, "Stop waiting")
    await room.waiting(0)
    await join(page, "Ada")
    (request,) = await room.waiting()
    await room.command("decline", request=request["request"])
    await see(page, "Not let in")
    await page.reload()
    await join(page, "Emmy")
    await page.reload()
    await admit(room, page)
    await see(page, "You're in!")
    assert await names(room) == ["Emmy"]


async def test_a_request_is_made_again_after_a_restart(browser, tmp_path):
    async with (
        ServerProcess(tmp_path) as server,
        Devices(browser) as devices,
        Classroom(server, devices) as room,
    ):
        await room.open(admission="approved")
        page = await see(await room.phone("Ada"), "Show the host this number")
        server.kill()
        await see(page, "Connection lost")
        await server.start()
        await admit(room, page)
        await see(page, "You're in!")


async def test_someone_who_is_crowded_out_asks_again_by_themselves(room):
    await room.open(admission="approved")
    others = [await Wire.open(room.port) for _ in range(3)]
    await others[0].ask("pending", "join", room=room.code, name="Ada")
    page = await see(await room.phone("Ada"), "Show the host this number")
    for other in others[1:]:
        await other.ask("pending", "join", room=room.code, name="Ada")
    await see(page, "This page will ask again")
    for other in others:
        await other.close()
    await admit(room, page)
    await see(page, "You're in!")


async def test_a_made_up_name_can_be_swapped_and_is_replaced_if_someone_takes_it_first(room):
    await room.open(names="made-up")
    page = await see(await room.devices.open(room.link), "You will be called")
    await expect(page.get_by_role("textbox")).to_have_count(0)
    offer = page.locator(".offer .name")
    first = await offer.inner_text()
    await room.admit(first)  # so that chance cannot offer it again
    await press(page, "Another name")
    await expect(offer).not_to_have_text(first)
    second = await offer.inner_text()
    await room.admit(second)
    await press(page, "Join")
    await see(page, "Here is another")
    await expect(offer).not_to_have_text(second)
    third = await offer.inner_text()
    await press(page, "Join")
    await see(page, "You're in!")
    assert await names(room) == [first, second, third]


async def test_friends_who_name_one_table_are_a_team_even_if_one_lingers_until_the_game_has_begun(room):
    await room.open("Grace", "Alan", "Emmy", teams="chosen")
    ada, late = await room.phone("Ada"), await room.devices.new()
    await late.clock.install()
    await late.goto(room.link)
    await ada.get_by_label("Your table's number").fill("7")
    await press(ada, "Sit here")
    await press(ada, "Place me at random")
    await see(ada, "Without a table")
    await ada.get_by_label("Your table's number").fill("0")
    await press(ada, "Sit here")
    await see(ada, "You are at table 0.")
    for classmate, table in zip(room.classmates, (0, 1, 1), strict=True):
        await classmate.ask("waiting", "table", table=table)
    await see(late, "Your name")
    await room.command("start")
    await late.clock.run_for(10_000)
    await late.get_by_label("Your table's number").fill("0")
    await join(late, "Kurt")
    await see(late, "Agree on a plan")
    team = {player["name"]: player["team"] for player in (await room.board())["players"]}
    assert team["Ada"] == team["Grace"] == team["Kurt"] != team["Alan"]


async def test_chat_follows_what_the_host_deletes_renames_mutes_and_removes(room):
    await room.open("Grace", "Alan")
    page = await room.phone("Ada")
    await room.command("start")
    await press(page, "Chat")
    await see(page, "the host can read this chat")
    for classmate, text in zip([*room.classmates, room.classmates[0]], ("One", "Two", "Three"), strict=True):
        await classmate.send("chat", text=text)
        await see(page, text)
    await room.command("delete_line", line=0)
    await room.command("rename", player=0, name="Emmy")
    lines = page.locator(".log p")
    await expect(lines).to_have_text(["AlanTwo", "EmmyThree"])
    await room.command("remove", player=1)
    await expect(lines).to_have_text(["EmmyThree"])
    await page.get_by_label("Message to your team").fill("Half a thought")
    await room.command("mute", player=2)
    await see(page, "turned your chat off")
    await expect(page.get_by_role("textbox")).to_have_count(0)
    await room.command("mute", player=2, muted=False)
    await expect(page.get_by_role("textbox")).to_have_value("Half a thought")


async def test_a_player_is_told_of_a_move_to_another_seat_or_team_whatever_they_are_looking_at(room):
    await room.open("Grace", "Alan", team_size=2)
    page = await room.phone("Ada")
    await room.command("start")
    first = [(await classmate.expect("team"))["seat"] for classmate in room.classmates].index(0)
    await room.command("move", player=first)
    await expect(page.locator(".hint")).to_contain_text("Your seat in the team has changed")
    await press(page, "Plan")
    await press(page, "Change the plan")
    await room.command("move", player=2, swap=first)
    await expect(page.locator(".hint").filter(visible=True)).to_contain_text("You have moved to Team")
    await no_dialog(page)


@pytest.mark.parametrize(("kind", "count"), [("socket", 8), ("polling", 3)])
async def test_tabs_that_open_and_join_at_once_get_one_seat_and_one_of_them_keeps_it(room, kind, count):
    await room.open()
    context = (await room.devices.new()).context
    await context.add_init_script(DEVICES[kind])
    tabs = [await context.new_page() for _ in range(count)]

    async def one_plays():
        for _ in range(100):
            titles = [await tab.get_by_role("heading").inner_text() for tab in tabs]
            if sorted(titles) == [*[ELSEWHERE] * (count - 1), "You're in!"]:
                return
            await asyncio.sleep(0.2)
        raise AssertionError(titles)

    await asyncio.gather(*(tab.goto(room.link) for tab in tabs))
    for number, tab in enumerate(tabs):
        await tab.get_by_label("Your name").fill(f"Ada {number}")
    at = await tabs[0].evaluate("Date.now() + 1000")
    submit = "(at) => setTimeout(() => document.querySelector('form')?.requestSubmit(), at - Date.now())"
    await asyncio.gather(*(tab.evaluate(submit, at) for tab in tabs))
    await one_plays()
    await asyncio.gather(*(tab.reload() for tab in tabs))
    await one_plays()
    assert len(await names(room)) == 1


async def test_a_removed_player_stays_out_from_a_tab_opened_earlier_and_after_closing_the_browser(room):
    await room.open()
    spare = await see(await room.devices.open(room.link), "Your name")
    page = await tab_beside(spare, room.link)
    await join(page, "Ada")
    await see(spare, ELSEWHERE)
    await room.command("remove", player=0)
    await press(spare, "Play here")
    await press(await see(spare, "The host took you out"), "Use another code")
    await spare.get_by_label("Room code").fill(room.code)
    await press(spare, "Find the room")
    await see(spare, "The host took you out")
    reopened = await room.devices.open(room.link, storage_state=await spare.context.storage_state())
    await see(reopened, "The host took you out")


async def test_a_second_tab_takes_over_the_request_and_does_not_make_another(room):
    await room.open(admission="approved")
    first = await see(await room.phone("Ada"), "Show the host this number")
    second = await tab_beside(first, room.link)
    await see(first, ELSEWHERE)
    await admit(room, second)
    await see(second, "You're in!")
    await press(first, "Play here")
    await see(first, "You're in!")


async def test_a_tab_that_was_cut_off_does_not_take_the_seat_from_the_one_opened_meanwhile(room):
    await room.open()
    old, links = await room.devices.new(), []

    def carry(link):
        links.append(link)
        link.connect_to_server()

    await old.route_web_socket(re.compile("/ws"), carry)
    await old.route("**/poll", lambda route: route.abort())
    await old.goto(room.link)
    await join(old, "Ada")
    await see(old, "You're in!")
    await old.evaluate("window.Real = WebSocket; window.WebSocket = undefined")
    await links[-1].close()
    await see(old, "Connection lost")
    new = await see(await tab_beside(old, room.link), "You're in!")
    await old.evaluate("() => { window.WebSocket = Real; }")
    await see(old, ELSEWHERE)
    await expect(new.get_by_text(ELSEWHERE)).to_have_count(0)


async def test_the_next_student_at_a_computer_is_not_held_by_a_finished_game(room):
    await room.open("Grace", team_size=2)
    page = await room.phone("Ada")
    await room.command("start")
    await room.command("end")
    await press(page, "Join as someone else")
    await expect(page.get_by_label("Your name")).to_have_value("")
    await room.command("stage", settings={})
    await join(page, "Emmy")
    await see(page, "Agree on a plan")
    await room.command("end")
    await see(page, "Game over")
    await page.goto("about:blank")
    await room.command("stage", settings={})
    later = await tab_beside(page, room.link)
    await expect(later.locator(".portrait")).to_have_text("Emmy")
    await press(later, "No, I am someone else")
    await join(later, "Kurt")
    await see(later, "Agree on a plan")
    assert await names(room) == ["Grace", "Ada", "Emmy", "Kurt"]


async def test_a_seat_that_was_left_hours_ago_is_offered_and_not_assumed(room):
    await room.open()
    page = await see(await room.phone("Ada"), "You're in!")
    await page.goto("about:blank")
    await page.context.add_init_script("Date.now = ((now) => () => now() + 3 * 3600_000)(Date.now)")
    later = await see(await tab_beside(page, room.link), "Is that you?")
    await press(later, "Yes")
    await see(later, "You're in!")
    assert await names(room) == ["Ada"]


async def test_a_long_class_list_can_be_searched_where_other_names_are_made_up(room):
    await room.open(roster=[{"name": f"Student {number}"} for number in range(200)], names="made-up")
    page = await room.devices.open(room.link)
    await page.get_by_label("Search the class list").fill("199")
    await page.keyboard.press("Enter")
    await press(page, "Student 199")
    await see(page, "You're in!")
    assert await names(room) == ["Student 199"]
