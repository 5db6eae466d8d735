"""The player's page, from the link to the last reveal."""

import re

import pytest
from playwright.async_api import expect

from hatroom_strategies import PALETTE
from pages.classroom import HOSTILE, no_dialog, press, see
from rigs.browser import join

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def tab_to(page, name):
    """Moves the focus with the Tab key alone."""
    for _ in range(40):
        await page.keyboard.press("Tab")
        focused = await page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.innerText")
        if re.match(rf"(\w\s+)?{name}", focused) and await page.locator(":is(button, input):focus").count():
            return
    raise AssertionError(f"Tab never reaches {name}")


async def test_the_whole_page_is_one_request_under_100_kb_and_works_without_a_secure_context(room):
    await room.open("Grace")
    page, responses = await room.devices.new(), []
    page.on("response", lambda response: responses.append(response))
    await page.goto(room.link)
    await join(page, "Ada")
    await room.start_and_deal()
    await room.command("next")
    await see(page, "Standings")
    assert await page.evaluate("isSecureContext") is False
    assert [response.url for response in responses if response.request.method == "GET"] == [room.link]
    assert len(await responses[0].body()) < 100_000


async def test_a_game_can_be_played_by_keyboard_alone(room):
    await room.open("Grace", team_size=2, rounds=2)
    page = await room.devices.open(room.url)
    keys = page.keyboard
    for label, text in (("Room code", room.code), ("Your name", "Ada")):
        await expect(page.get_by_label(label)).to_be_focused()
        await keys.type(f"{text}\n")
    await see(page, "You're in!")
    await room.command("start")
    await expect(page.get_by_role("heading", name="Huddle")).to_be_focused()
    await tab_to(page, "Chat")
    await keys.press("Enter")
    await tab_to(page, "Message to your team")
    await keys.type("1 means red\n")
    await room.classmates[0].expect("chat", name="Ada", text="1 means red")

    await room.command("next")
    await expect(page.get_by_role("heading", name="What colour")).to_be_focused()
    await keys.press("1")
    await see(page, "You say red.")
    await tab_to(page, "blue")
    await keys.press("Space")
    await see(page, "You say blue.")
    await room.answer(color=0)
    assert sorted((await room.classmates[0].expect("reveal"))["guesses"]) == [0, 1]

    await room.command("next")
    await see(page, "Round 2 of 2")
    await tab_to(page, "Let a strategy guess")
    await keys.press("Enter")
    await tab_to(page, "Always blue")
    await keys.press("Enter")
    await expect(page.get_by_role("button", name="Let a strategy guess")).to_be_focused()
    await room.answer(color=1)
    assert (await room.classmates[0].expect("reveal"))["guesses"] == [1, 1]
    await see(page, "Game over")


@pytest.mark.parametrize(("colors", "keys", "guess"), [(2, "b", 1), (2, "by", 1), (4, "g", 3), (5, "2r", 1)])
async def test_the_terminals_initials_guess_too_with_up_to_four_colours(room, colors, keys, guess):
    await room.open("Grace", team_size=2, colors=colors)
    page = await room.phone("Ada")
    await page.reload()  # so that typing the name was not a moment ago
    await see(page, "You're in!")
    await room.start_and_deal()
    await see(page, "What colour")
    await page.keyboard.type(keys)
    await see(page, f"You say {PALETTE[guess].name}.")


async def test_the_rest_of_a_chat_line_is_not_taken_for_a_guess(room):
    await room.open("Grace", team_size=2)
    page = await room.phone("Ada")
    await room.command("start")
    await press(page, "Chat")
    await page.evaluate("performance.now = () => window.now; window.now = 1e6")
    await page.get_by_label("Message to your team").fill("I say ")
    await room.command("next")
    await see(page, "What colour")
    for key in "maybe red":
        await page.evaluate("now += 500")
        await page.keyboard.press(key)
    await see(page, "You can change your guess")
    await page.evaluate("now += 1000")
    await page.keyboard.press("b")
    await see(page, "You say blue.")


@pytest.mark.parametrize(("rule", "wanted"), [("all-right", "right"), ("all-wrong", "wrong")])
async def test_the_mark_that_the_rule_wants_is_green(room, rule, wanted):
    await room.open("Grace", team_size=2, rule=rule)
    page = await room.phone("Ada")
    await room.start_and_deal()
    await room.answer(color=0)
    await press(page, "blue")
    await see(page, "Standings")
    green = await page.locator(".between .main-panel .said").evaluate_all("""(all) => all.map((said) => {
        const style = getComputedStyle(said);
        return [said.dataset.mark, style.getPropertyValue("--verdict") === style.getPropertyValue("--good")];
    })""")
    assert len(green) == 4 and all(is_green == (mark == wanted) for mark, is_green in green)


async def test_the_page_draws_the_hats_that_the_seat_sees_and_then_the_result(room):
    await room.open("Grace", "Alan", colors=3)
    page = await room.phone("Ada")
    await room.start_and_deal()
    await see(page, "What colour")
    seen = await page.locator(".wears").all_inner_texts()
    await press(page, "yellow")
    await room.answer()
    await see(page, "Standings")
    (result,) = (await room.board())["results"]
    own, hats = result["names"].index("Ada"), [PALETTE[hat].name for hat in result["hats"]]
    assert seen == [*hats[:own], "hidden", *hats[own + 1 :]]
    assert await page.locator(".verdict .wears").all_inner_texts() == hats
    await expect(page.locator(".verdict [data-own]")).to_contain_text(f"said yellow: {result['marks'][own]}")
    await see(page, "Your team wins!" if result["won"] else "Not this time")
    await see(page, f"The bots {'won' if result['bots']['won'] else 'lost'} this deal")


async def test_a_player_may_pass_only_under_the_rule_that_allows_it(room):
    await room.open("Grace", team_size=2, rule="pass")
    page = await room.phone("Ada")
    await room.start_and_deal()
    await press(page, "Pass")
    await see(page, "You pass.")
    await page.reload()
    await expect(page.get_by_role("button", name="Pass")).to_have_attribute("aria-pressed", "true")
    await room.answer(color=0)
    await expect(page.locator(".verdict [data-own]")).to_contain_text("passed")
    await room.command("stage", settings={"rule": "all-right"})
    await room.command("next")
    await see(page, "What colour")
    await expect(page.get_by_role("button", name="Pass")).to_have_count(0)


async def test_a_teams_own_table_gets_its_odds_and_its_bot_follows_it(room):
    await room.open(rule="pass")
    page = await room.phone("Ada")
    await room.command("add_bots", count=2)
    await room.command("start")
    await press(page, "Plan")
    await press(page, "Write our own table")
    await page.get_by_label("If I see red, red,").select_option("blue")
    await page.reload()  # the half-filled table is kept
    await press(page, "Plan")
    await press(page, "Write our own table")
    await expect(page.get_by_role("button", name="3 rows to fill in")).to_be_disabled()
    for seen in ("red, blue", "blue, red", "blue, blue"):
        await page.get_by_label(f"If I see {seen},").select_option("Pass")
    await press(page, "Use this table")
    await see(page, "This plan wins 3/8 (37.5%)")  # the three deals with one blue hat
    await see(page, "Best possible 3/4 (75%)")
    await see(page, "A deal that it loses")
    await room.command("next")
    await press(page, "Let a strategy guess")
    await press(page, "Our plan")
    await see(page, "Standings")
    (result,) = (await room.board())["results"]
    assert result["guesses"] == [1 if sum(result["hats"]) == hat else None for hat in result["hats"]]


async def test_a_table_by_seat_reaches_the_server_in_seat_order(room):
    await room.open("Grace", "Alan", colors=3, show_odds=False)
    page = await room.phone("Ada")
    await room.command("start")
    await press(page, "Plan")
    await expect(page.get_by_text("This plan wins")).to_have_count(0)
    await press(page, "Write our own table")
    await page.get_by_label("Fill the empty rows with").select_option("red")
    await press(page, "Seat by seat")
    await page.get_by_label("Whose table").select_option(index=2)
    await page.get_by_label("If I see blue, yellow,").select_option("yellow")
    await press(page, "Use this table")
    await no_dialog(page)
    *_, team = (message for message in await room.classmates[0].drain() if message["type"] == "team")
    assert team["plan"]["table"] == [[0] * 9, [0] * 9, [0, 0, 0, 0, 0, 2, 0, 0, 0]]


async def test_discovery_keeps_the_answer_off_the_page_until_the_host_unlocks_it(room):
    await room.open("Grace", team_size=2, discovery=True)
    page = await room.phone("Ada")
    await room.command("start")
    await press(page, "Plan")
    await press(page, "Change the plan")
    await see(page, "Always red")
    assert "optimal" not in (await page.locator("body").text_content()).lower()
    await room.command("configure", settings={"discovery": False})
    await press(page, "Optimal")
    await see(page, "This plan wins 1/2")


async def test_a_student_picks_a_name_from_the_class_list(room):
    await room.open(roster=[{"name": name} for name in ("Évariste Galois", "Eva Tardos", "Alan Turing")])
    page = await room.devices.open(room.link)
    await page.get_by_label("Your name").fill("eva")
    await expect(page.locator(".names button")).to_have_text(["Évariste Galois", "Eva Tardos"])
    await room.admit("Eva Tardos")
    await press(page, "Eva Tardos")
    await press(page, "No, I am someone else")
    await see(page, "Someone has taken that name")
    await press(page, "Évariste Galois")
    await see(page, "You're in!")
    assert [player["name"] for player in (await room.board())["players"]] == ["Eva Tardos", "Évariste Galois"]


async def test_a_half_typed_message_outlasts_a_round_and_a_reload(room):
    await room.open("Grace", team_size=2)
    page = await room.phone("Ada")
    await room.command("start")
    await room.classmates[0].ask("chat", "chat", text="Any ideas?")
    await press(page, "Chat 1 new")
    await page.get_by_label("Message to your team").fill("What if")
    await room.command("next")
    await see(page, "What colour")
    await room.command("next")
    await page.reload()
    await press(page, "Chat")
    await expect(page.get_by_label("Message to your team")).to_have_value("What if")
    await see(page, "Any ideas?")


async def test_names_and_chat_stay_text_on_every_page(room):
    await room.open(*HOSTILE, team_size=7)
    pages = [await room.phone("Ada"), await room.projector(), await room.host_page()]
    await room.command("start")
    await room.classmates[0].ask("chat", "chat", text="<b onclick=x>bold</b> &amp; \u202e=SUM(1)")
    for page in pages:
        await see(page, "<img src=x onerror=alert(1)>")
        await see(page, "<script>alert(1)</script>")
        assert await page.locator("body script, body img[onerror]").count() == 0
        assert not {"\u202e", "\x1b"} & set(await page.locator("body").text_content())
    await press(pages[0], "Chat")
    await see(pages[0], "<b onclick=x>bold</b> &amp; =SUM(1)")


async def test_every_hat_has_a_word_and_a_shape_of_its_own(room):
    await room.open("Grace", team_size=2, colors=12)
    page = await room.phone("Ada")
    await room.start_and_deal()
    shapes = set()
    for color in PALETTE:
        button = page.get_by_role("button", name=color.name, exact=True)
        shapes.add(await button.locator("path").last.get_attribute("d"))
    assert len(shapes - {""}) == 12
    await expect(page.get_by_role("status").filter(has_text="Grace wears")).to_have_count(1)
