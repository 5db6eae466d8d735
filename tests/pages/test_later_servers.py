"""A page left open while its server is upgraded copes with new values, settings and controls."""

import json

import pytest
from playwright.async_api import expect

from pages.classroom import altered, press, see
from rigs.browser import PHONE, join

pytestmark = pytest.mark.asyncio(loop_scope="module")

UNKNOWN = """(key, value) => {
    if (["marks", "sources"].includes(key)) return value.map(() => "novel");
    if (["phase", "next", "reason", "state", "rule", "shape", "wanted", "bots_label", "broker"].includes(key))
        return "novel";
}"""


async def assert_no_gaps(page):
    text = await page.locator("body").text_content()
    assert not any(gap in text for gap in ("undefined", "null", "NaN", "{"))


async def test_a_game_is_played_through_unknown_values(room):
    await room.open("Grace", team_size=2)
    phone = await altered(room, room.link, UNKNOWN, PHONE)
    await join(phone, "Ada")
    await see(phone, "Waiting for the host")
    host = await altered(room, await room.host_link(), UNKNOWN)
    projector = await altered(room, f"{room.link}/projector", UNKNOWN)
    await see(host, "Broker: novel")
    await press(host, "Start the game")
    await see(projector, "Team 1")
    await room.command("next")
    await press(phone, "blue")
    await room.answer()
    await see(phone, "said blue: novel")
    await press(host, "Settings")
    for page in (phone, host, projector):
        await assert_no_gaps(page)


async def test_a_league_shows_an_unknown_rule_and_state_by_name(room):
    row = {
        "room": "BB",
        "name": None,
        "state": "novel",
        "rank": 1,
        "deals": 2,
        "wins": 1,
        "bot_wins": 1,
        "lead": 0,
    }
    game = {"rule": "majority", "rule_title": None, "colors": 2, "weights": None, "team_size": 3}
    league = {"type": "league", "broker": "slow", "rooms": 1, "servers": 1}
    league["divisions"] = [game | {"discovery": False, "rows": [row], "more": 0}]
    alter = f'(_, value) => value?.type === "error" ? {json.dumps(league)} : null'
    page = await altered(room, f"{room.url}/league", alter)
    for text in ("majority, 2 colours, teams of 3", "novel", "Broker: slow"):
        await see(page, text)
    await assert_no_gaps(page)


async def test_a_new_setting_of_any_kind_gets_a_field_and_is_sent(room):
    plain = {"help": "", "changes": "any-time", "low": None, "high": None, "blank": None, "choices": []}
    choices = [{"name": name, "title": name.title(), "words": ""} for name in ("dark", "light")]
    defaults = {"switch": False, "whole": 1, "number": 1, "choice": "dark", "text": "", "novel": "a"}
    fields = [
        plain | {"name": kind, "kind": kind, "label": f"New {kind}", "default": default, "choices": choices}
        for kind, default in defaults.items()
    ]
    alter = f"""(key, value) => key === "more_settings" ? {{ whole: 5 }}
        : key === "settings" && Array.isArray(value) ? [...value, ...{json.dumps(fields)}] : null"""
    await room.open()
    page = await altered(room, await room.host_link(), alter)
    await press(page, "Settings")
    await expect(page.get_by_label("New whole")).to_have_value("5")
    await page.get_by_label("New switch").check()
    await page.get_by_label("New choice").select_option("Light")
    for kind, typed in {"whole": "6", "number": "0.5", "text": "7", "novel": "b"}.items():
        await page.get_by_label(f"New {kind}").fill(typed)
    await press(page, "Apply")
    sent = await page.evaluate("sent.find(({ type }) => type === 'configure').settings")
    assert sent == {"switch": True, "whole": 6, "number": 0.5, "choice": "light", "text": "7", "novel": "b"}


async def test_a_new_control_gets_a_button_unless_it_needs_a_dialog_that_the_page_lacks(room):
    plain = {"enabled": True, "command": {"type": "add_bots", "count": 1}, "confirm": None}
    buttons = [
        plain | {"name": "keyed", "key": "z", "label": "Keyed"},
        plain | {"name": "keyless", "key": None, "label": "Keyless", "confirm": "Really?"},
        plain | {"name": "asking", "key": "y", "label": "Asking", "command": None},
        plain | {"name": "asking-too", "key": None, "label": "Asking too", "command": None},
    ]
    alter = f'(key, value) => key === "buttons" ? [...value, ...{json.dumps(buttons)}] : null'
    await room.open()
    page = await see(await altered(room, await room.host_link(), alter), "Keyed")
    await page.keyboard.press("z")
    await see(page, "and 1 bot")
    await press(page, "Keyless")
    await see(page, "Really?")
    await press(page, "Keyless")
    await see(page, "and 2 bots")
    await expect(page.get_by_text("Asking")).to_have_count(0)
