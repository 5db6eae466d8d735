"""What goes wrong for a student with a phone, and what must hold."""

import json
import re
from datetime import datetime

import pytest
from playwright.async_api import expect

from pages.classroom import press, see
from rigs.browser import join, lan_url
from rigs.faults import eventually, refuse_late
from rigs.player import Relay

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def same_after_reload(page, text):
    await see(page, text)
    before = await page.locator("main").inner_text()
    await page.reload()
    await expect(page.locator("main")).to_have_text(before, use_inner_text=True)


async def relayed_phone(room, relay):
    page = await room.devices.new()
    await page.clock.install()
    await page.goto(f"{lan_url(relay.port)}/{room.code}")
    await join(page, "Ada")
    return page


def go_silent(relay):
    """As Wi-Fi does: nothing is closed, and nothing new gets through."""
    relay.lose()
    relay.refusing = True


async def guess_into_silence(room, relay, page):
    await room.start_and_deal()
    await see(page, "What colour")
    go_silent(relay)
    await press(page, "blue")


async def test_a_reload_in_any_phase_gives_the_same_screen_with_nothing_to_type(room):
    await room.open("Grace", "Alan", rounds=2)
    page = await room.phone("Ada")
    await same_after_reload(page, "You're in!")
    await room.command("start")
    await same_after_reload(page, "Agree on a plan")
    await room.command("next")
    await same_after_reload(page, "What colour")
    await press(page, "blue")
    await same_after_reload(page, "You say blue.")
    await room.answer()
    await same_after_reload(page, "Standings")
    await room.command("next")
    await room.command("next")
    await same_after_reload(page, "Game over")
    assert len((await room.board())["players"]) == 3


async def test_scanning_again_takes_the_seat_and_the_old_tab_does_not_fight_for_it(room):
    await room.open("Grace", team_size=2)
    old = await room.phone("Ada")
    await room.start_and_deal()
    new = await old.context.new_page()
    await new.goto(room.link)
    await see(old, "You are playing somewhere else")
    await old.evaluate("dispatchEvent(new Event('online'))")
    await press(new, "red")
    await see(new, "You say red.")
    await press(old, "Play here")
    await see(old, "You say red.")
    await see(new, "You are playing somewhere else")
    await expect(new.get_by_text("Join as someone else")).to_have_count(0)
    await same_after_reload(old, "You say red.")


async def test_a_silent_network_is_noticed_and_a_guess_made_meanwhile_arrives(room):
    await room.open("Grace", team_size=2)
    async with Relay(room.port) as relay:
        page = await relayed_phone(room, relay)
        await guess_into_silence(room, relay, page)
        silent = relay.connections
        await see(page, "Sending…")
        await page.clock.run_for(12_000)
        await see(page, "Connection lost")
        relay.refusing = False
        await see(page, "You say blue.")
        await expect(page.get_by_text("Connection lost")).to_have_count(0)

        relay.cut(silent)  # the old socket's close comes late, and leaves the new one alone
        await room.answer(color=0)
        await expect(page.locator(".verdict [data-own]")).to_contain_text("said blue")
        assert all(player["online"] for player in (await room.board())["players"])


async def test_a_phone_that_slept_through_a_round_does_not_send_its_guess_into_the_next(room):
    await room.open("Grace", team_size=2)
    async with Relay(room.port) as relay:
        page = await relayed_phone(room, relay)
        await guess_into_silence(room, relay, page)
        await room.command("next")
        await room.command("next")
        relay.refusing = False
        await page.clock.set_system_time(datetime(2099, 1, 1))  # on waking, only the wall clock has moved
        await see(page, "Round 2 of 10")
        await see(page, "You can change your guess")
        assert (await room.board())["answered"] == 0


async def test_a_message_that_could_not_be_sent_is_handed_back(room):
    await room.open("Grace", team_size=2)
    async with Relay(room.port) as relay:
        page = await relayed_phone(room, relay)
        await room.command("start")
        await press(page, "Chat")
        go_silent(relay)
        await page.get_by_label("Message to your team").fill("Even reds?")
        await press(page, "Send")
        await expect(page.get_by_label("Message to your team")).to_have_value("")
        await page.clock.run_for(12_000)
        await expect(page.get_by_label("Message to your team")).to_have_value("Even reds?")


async def test_a_late_receipt_for_one_message_does_not_vouch_for_the_next(room):
    await room.open("Grace", team_size=2)
    page, links, pongs = await room.devices.new(), [], []

    def hold_pongs(link):
        links.append(link)
        server = link.connect_to_server()
        link.on_message(lambda frame: None if "Lost" in frame else server.send(frame))
        server.on_message(lambda frame: pongs.append(frame) if '"pong"' in frame else link.send(frame))

    await page.route_web_socket(re.compile("/ws"), hold_pongs)
    await page.goto(room.link)
    await join(page, "Ada")
    await room.command("start")
    await press(page, "Chat")
    field = page.get_by_label("Message to your team")
    for text in ("Delivered", "Lost"):
        await field.fill(text)
        await press(page, "Send")
        await expect(field).to_have_value("")
    await eventually(lambda: pongs)
    links[-1].send(pongs[0])
    await links[-1].close()
    await expect(field).to_have_value("Lost")


async def test_a_flurry_of_taps_joins_once_and_counts_the_last_guess(room):
    await room.open("Grace", team_size=2)
    page = await room.devices.open(room.link)
    await page.get_by_label("Your name").fill("Ada")
    await page.get_by_role("button", name="Join").evaluate("(join) => { join.click(); join.click(); }")
    await see(page, "You're in!")
    await room.start_and_deal()
    await see(page, "What colour")
    await expect(page.get_by_role("alert")).to_be_empty()
    # Enough to run past the server's allowance, so the last one has to be sent again.
    await page.locator(".choices button").evaluate_all(
        "([red, blue]) => { for (let n = 0; n < 90; n++) red.click(); blue.click(); }"
    )
    await see(page, "You say blue.")
    board = await room.board()
    assert (len(board["players"]), board["answered"]) == (2, 1)


async def test_a_latecomer_is_told_why_they_wait_and_is_seated_between_rounds(room):
    await room.open("Grace", "Alan", team_size=2)
    await room.start_and_deal()
    page = await room.phone("Ada")
    await see(page, "You get a seat between rounds")
    await room.answer()
    await room.command("next")
    await see(page, "Round 2 of 10")


async def test_a_player_who_is_moved_to_a_latecomers_team_is_told_so(room):
    await room.open(team_size=2)
    pages = [await room.phone(name) for name in ("Ada", "Alan", "Grace")]
    await room.command("start")
    await room.admit("Emmy")
    moved = pages.pop([player["team"] for player in (await room.board())["players"]].index(1))
    await see(moved, "You have moved to Team 2")
    await room.command("next")
    for page in (moved, *pages):
        await see(page, "What colour")
        await expect(page.get_by_text("You have moved")).to_have_count(int(page is moved))
    await room.command("next")
    await room.command("next")
    await see(moved, "Round 2 of 10")
    await expect(moved.get_by_text("You have moved")).to_have_count(0)


async def test_a_teammate_who_goes_to_a_latecomer_is_not_drawn_as_a_bot_in_the_reveal(room):
    await room.open(team_size=2)
    pages = [await room.phone(name) for name in ("Ada", "Alan", "Grace")]
    await room.start_and_deal()
    await room.admit("Emmy")
    await room.command("next")
    stayed = pages[[player["team"] for player in (await room.board())["players"]].index(0)]
    await stayed.reload()
    await expect(stayed.locator(".verdict li")).to_have_count(3)
    await expect(stayed.locator(".verdict")).not_to_contain_text("Bot")


async def test_a_phone_on_its_side_shows_the_way_in_and_the_buttons_without_scrolling(room):
    await room.open("Grace", team_size=2)
    page = await room.devices.open(room.url, {"width": 640, "height": 300})
    await expect(page.get_by_role("button", name="Find the room")).to_be_in_viewport(ratio=1)
    await page.goto(room.link)
    await join(page, "Ada")
    await expect(page.get_by_text("You're in!")).to_be_in_viewport(ratio=1)
    await room.start_and_deal()
    await see(page, "What colour")  # the huddle, which comes first, has lineups of its own
    for shown in (".lineup", ".choices"):
        await expect(page.locator(shown)).to_be_in_viewport(ratio=1)


async def test_a_player_who_never_answers_sees_why_the_round_was_lost(room):
    await room.open("Grace", team_size=2, guess_seconds=0.2)
    page = await room.phone("Ada")
    await room.start_and_deal()
    await see(page, "A missing guess loses the round.")


async def test_two_players_with_one_name_can_be_told_apart(room):
    await room.open("ada", team_size=2)
    page = await room.phone("Ada ")
    await press(page, "No, I am someone else")
    await see(page, "Ada (2)")


async def test_a_wrong_code_is_named_and_a_carelessly_typed_one_works(room):
    await room.open()
    page = await room.devices.open(f"{room.url}/aaaa")
    await see(page, "No room has that code")
    await page.get_by_label("Room code").fill(f" {room.code.lower()} ")
    await press(page, "Find the room")
    await join(page, "Ada")
    assert page.url == room.link


async def test_a_locked_room_says_so_and_admits_once_it_is_unlocked(room):
    await room.open()
    page = await room.devices.open(room.link)
    await page.get_by_label("Your name").fill("Ada")
    await room.command("lock")
    await press(page, "Join")
    await see(page, "This room is locked")
    await room.command("lock", locked=False)
    await press(page, "Join")
    await see(page, "You're in!")


async def test_a_token_that_the_room_does_not_know_leads_back_to_the_name(room):
    await room.open()
    page = await room.devices.open(room.url)
    await page.evaluate(
        """(key) => localStorage.setItem(key, '{"token": "old"}')""", f"hatroom.player.{room.code}"
    )
    await page.goto(room.link)
    await join(page, "Ada")
    await see(page, "You're in!")


async def test_the_countdown_is_the_servers_whatever_the_devices_clock_says(room):
    await room.open("Grace", team_size=2, guess_seconds=3000)
    page = await room.devices.new()
    await page.clock.install(time=datetime(2001, 1, 1))
    await page.goto(room.link)
    await join(page, "Ada")
    await room.start_and_deal()
    await expect(page.get_by_role("timer")).to_have_text(re.compile(r"^4\d:\d\d$"))
    await room.command("pause")
    minutes, seconds = divmod(-int(-(await room.board())["seconds"] // 1), 60)
    await expect(page.get_by_role("timer")).to_have_text(f"Paused {minutes}:{seconds:02}")


@pytest.mark.parametrize(("path", "text"), [("", "Your name"), ("/projector", "Room code")])
async def test_a_page_follows_its_room_to_another_server(room, path, text):
    await room.open()
    moved = json.dumps({"type": "moved", "url": f"ws://127.0.0.1:{room.port}/ws"})
    page = await room.devices.new()
    await page.route_web_socket(
        re.compile("classroom"), lambda wrong: wrong.on_message(lambda _: wrong.send(moved))
    )
    await page.goto(f"{room.link}{path}", wait_until="commit")
    await page.wait_for_url(f"http://127.0.0.1:{room.port}/{room.code}{path}")
    await see(page, text)


@pytest.mark.parametrize("code", ["round-closed", "wrong-phase"])
async def test_the_late_refusal_of_something_earlier_leaves_a_guess_to_be_sent_again(room, code):
    await room.open("Grace", team_size=2)
    async with Relay(room.port) as relay:
        page = await relayed_phone(room, relay)
        await room.start_and_deal()
        await see(page, "What colour")
        relay.lose(down=False)
        await press(page, "blue")
        refuse_late(room.server, room.code, code)
        await see(page, "Too late")
        relay.cut()
        await see(page, "You say blue.")
        assert (await room.board())["answered"] == 1
