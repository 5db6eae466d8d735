"""A lesson's questions in a real browser: on a phone, on the host's page and in the desk's form."""

import tomllib

import pytest
from playwright.async_api import expect

from hatroom_server.lessons import load_lesson
from pages.classroom import choose_file, downloaded, press, see
from rigs.answers import CHOICE, PER_CENT, TYPED, lesson_with
from rigs.browser import LAPTOP, join, lan_url
from rigs.player import Relay

pytestmark = [pytest.mark.asyncio(loop_scope="module"), pytest.mark.slow, pytest.mark.timeout(300)]


async def test_the_main_key_goes_from_the_question_to_before_and_after(room):
    await room.open("Grace", "Alan", lesson=lesson_with(CHOICE))
    phone, host = await room.phone("Ada"), await room.host_page(LAPTOP)
    await room.command("start")

    async def key(button, then):
        await expect(host.get_by_role("button", name=button)).to_be_enabled()
        await host.keyboard.press("n")
        await see(host, then)

    await key("Ask the class", "0 of 3 answered")
    await expect(phone.get_by_role("heading", name=CHOICE["text"])).to_be_focused()
    for digit, label in (("4", "Every round"), ("1", "1 round in 8")):
        await phone.keyboard.press(digit)
        await see(phone, f"Your answer: {label}")
    await see(host, "1 of 3 answered")
    await key("Show the answers", "1 student answered")
    await expect(host.locator(".stick b")).to_have_text(["1", "0", "0", "0"])
    assert await host.locator("[data-right]").count() == 0
    await room.command("next")
    await room.answer()
    await press(phone, "red")
    await see(phone, "Stay here")
    await key("Look back", "Rounds that the bots won")
    await key("Ask again", "The same question again")
    await press(phone, "1 round in 2")
    await see(host, "1 of 3 answered")
    await key("Show the answers", CHOICE["explain"])
    for page in (host, phone):
        await expect(page.locator(".stick b")).to_have_text([*"10000100"])
        await expect(page.locator("[data-right]")).to_contain_text("1 round in 2")
        # The rows of a chart lie one below another, whatever other styles the page has.
        first, second = [await page.locator(".bars li").nth(at).bounding_box() for at in (0, 1)]
        assert second["y"] >= first["y"] + first["height"]
    await room.command("question")
    await see(phone, "Join as someone else")


async def test_nothing_is_lost_to_an_update_a_reload_or_a_lost_connection(room):
    await room.open("Grace", "Alan", lesson=lesson_with(PER_CENT, CHOICE, CHOICE))
    async with Relay(room.port) as relay:
        phone = await room.devices.open(f"{lan_url(relay.port)}/{room.code}")
        await join(phone, "Ada")

        async def go_offline():
            relay.refusing = True
            relay.cut()
            await see(phone, "Connection lost")

        await room.command("start")
        await press(phone, "Chat")
        await phone.get_by_label("Message to your team").fill("half a sent")
        await room.command("question")
        field = phone.get_by_label("A number from 0% to 100%")
        await field.fill("12,")
        await room.classmates[0].ask("chat", "chat", text="Hello")
        await see(phone, "1 new")
        await go_offline()
        relay.refusing = False
        await expect(phone.get_by_text("Connection lost")).to_be_hidden()
        await expect(field).to_be_focused()
        await phone.reload()
        await expect(field).to_have_value("12,")

        await go_offline()
        await field.fill("12,5")
        await field.press("Enter")
        await see(phone, "Sending…")
        await phone.goto("about:blank")
        relay.refusing = False
        await phone.go_back()
        await see(phone, "Your answer: 12.5%")
        assert (await room.board())["question"]["answered"] == 1

        for _ in range(2):
            await room.command("question")
        await see(phone, CHOICE["text"])
        await go_offline()
        await press(phone, "Every round")
        await room.command("question")
        relay.refusing = False
        await see(phone, "came too late")

        await go_offline()
        await room.command("skip_question")
        relay.refusing = False
        await see(phone, "Agree on a plan")
        await press(phone, "Chat")
        await expect(phone.get_by_label("Message to your team")).to_have_value("half a sent")


async def test_a_latecomer_without_a_seat_can_answer(room):
    await room.open("Grace", "Alan", "Emmy", lesson=lesson_with(CHOICE | {"when": "after"}))
    await room.start_and_deal()
    phone = await room.phone("Ada")
    await room.answer()
    await room.command("question")
    await press(phone, "1 round in 4")
    assert await phone.get_by_role("navigation").count() == 0  # there is no team, plan or chat
    await see(phone, "Your answer: 1 round in 4")


async def test_a_number_is_read_as_people_type_it(room):
    page = await room.devices.open(f"{room.url}/healthz", bypass_csp=True)
    read = await page.evaluate(
        """async (cases) => {
            document.documentElement.lang = "en";
            const { readNumber } = await import("/static/shared/numbers.js");
            return cases.map(([question, typed]) => readNumber(typed, question));
        }""",
        [list(case) for case in TYPED],
    )
    assert [(typed, got) for (_, typed, meant), got in zip(TYPED, read, strict=True) if got != meant] == []


EVERY_FIELD = """title = "Asking"
[[stage]]
title = "One"
[[stage.question]]
text = "How <b>far</b>?"
low = -2.5
high = 1e9
unit = "km"
answer = 0
within = 0.0000001
explain = "Near."
compare = "in-sync"
when = "after"
again = true
[[stage.question]]
text = "Which?"
choices = ["2", "1", "0"]
answer = "2"
"""


async def test_the_desk_keeps_questions_as_they_are_and_edits_them(room, tmp_path):
    page, _ = await room.desk("Noether")
    given, saved = tmp_path / "given.toml", tmp_path / "saved.toml"
    given.write_text(EVERY_FIELD, encoding="utf-8")

    async def download():
        saved.write_bytes((await downloaded(page, press(page, "Download as TOML"))).read_bytes())
        return saved

    await press(page, "Copy and edit")
    await choose_file(page, "Load a TOML file", "given.toml", given.read_bytes())
    await see(page, "Questions for the class (2)")
    await expect(page.get_by_label("What the class is asked").first).to_be_hidden()
    assert load_lesson(await download()) == load_lesson(given)

    fold = page.get_by_text("Questions for the class")
    await fold.click()
    await press(page, "Add a question")
    new = page.get_by_role("group", name="Question 3")
    await new.get_by_label("What the class is asked").fill("Why?")
    await new.get_by_label("Choice 2", exact=True).fill("Luck")
    await fold.click()
    await press(page, "Keep this lesson")
    await see(page, "Question 3 needs at least two choices")
    await new.get_by_role("button", name="Add a choice").click()
    await new.get_by_label("Choice 3", exact=True).fill("Parity")
    await new.get_by_label("Right answer", exact=True).last.check()
    await new.get_by_role("button", name="Ask earlier").click()
    await press(page, "Remove this question")
    await page.get_by_role("dialog").get_by_role("button", name="Remove").click()
    [stage] = tomllib.loads((await download()).read_text(encoding="utf-8"))["stage"]
    assert [(it["text"], it["choices"], it["answer"]) for it in stage["question"]] == [
        ("Why?", ["Luck", "Parity"], "Parity"),
        ("Which?", ["2", "1", "0"], "2"),
    ]
