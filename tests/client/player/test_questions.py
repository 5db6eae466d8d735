"""A lesson's questions in the player's terminal."""

import pytest

from hatroom_client.player.lines import narration, typed
from hatroom_client.player.numbers import read_number
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_client.player.state import PlayerState
from hatroom_protocol import decode_message
from hatroom_protocol.questions import Asking
from rigs.answers import CHOICE, LONGEST_CHOICE, LONGEST_NUMBER, PER_CENT, TYPED, lesson_with, showings
from rigs.player import Relay, drawn, link_to, on_terminal, piped, sitting
from rigs.wire import KEY, Wire


async def hosting(server, *questions):
    host = await Wire.open(server.port)
    host.room = (await host.ask("created", "create", key=KEY, lesson=lesson_with(*questions)))["room"]
    return host


async def tell(host, *commands):
    for command in commands:
        await host.send(command)
        await host.drain()


def test_a_number_is_read_as_people_type_it():
    read = [read_number(text, Asking.model_construct(**question)) for question, text, _ in TYPED]
    assert [(text, got) for (_, text, meant), got in zip(TYPED, read, strict=True) if got != meant] == []


async def test_keys_answer_and_the_game_stays_within_reach(server):
    host = await hosting(server, CHOICE, PER_CENT)
    async with sitting(link_to(host), "Ada") as ada:
        await ada.sees("You are in")
        await tell(host, "start")
        await ada.sees("Press enter to talk")
        await ada.press("enter", *"bet on ")
        await tell(host, "question")
        await ada.sees("Press esc to see it")
        await ada.press("2", "enter")
        await ada.sees("Ada: bet on 2")
        await ada.press("escape", "4", "9", "3")
        await ada.sees("Your answer: 1 round in 2")
        await ada.press("escape")
        await ada.sees("Press enter to talk")
        await tell(host, "question")
        await ada.sees("1 student answered")
        await tell(host, "question")
        await ada.sees("A number from 0% to 100%")
        await ada.press(*"1/8q", "enter")
        await ada.sees("not a number in this range")
        await ada.press("backspace", "enter")
        await ada.sees("Your answer: 12.5%")
        await ada.press("3")
        await tell(host, "next")
        await ada.sees("What is your guess?")
        await ada.press("1")
        await ada.sees("Stop typing for a moment")


@pytest.mark.parametrize(("command", "shown"), [("question", "students answered"), ("next", "your guess?")])
async def test_the_complaint_about_a_number_goes_with_its_question(server, command, shown):
    host = await hosting(server, PER_CENT)
    async with sitting(link_to(host), "Ada") as ada:
        await ada.sees("You are in")
        await tell(host, "start", "question")
        await ada.sees("A number from")
        await ada.press(*"101", "enter")
        await ada.sees("not a number in this range")
        await tell(host, command)
        assert "not a number" not in await ada.sees(shown)


async def test_an_answer_given_offline_arrives_or_is_known_to_be_late(server):
    host = await hosting(server, PER_CENT)
    async with Relay(server.port) as relay, sitting(link_to(host, relay.port), "Ada") as ada:
        await ada.sees("You are in")
        await tell(host, "start", "question")
        await ada.sees("A number from")
        for number, meanwhile, news in (("25", (), "Your answer: 25%"), ("75", ["question"], "too late")):
            await ada.press(number[0])
            relay.refusing = True
            relay.cut()
            await ada.sees("onnection")
            await ada.press(number[1], "enter")
            await ada.sees("Sending…")
            await tell(host, *meanwhile)
            relay.refusing = False
            await ada.sees(news)
        await ada.sees("Your answer: 25%")


@pytest.mark.parametrize("question", [CHOICE, PER_CENT, LONGEST_CHOICE, LONGEST_NUMBER])
async def test_every_showing_fits_or_scrolls_to_its_end(question):
    for table in showings(question, 6):
        screen, asked = PlayerScreen(None), table.board().question
        for frame in table.frames[1]:
            screen._update(decode_message(frame))
        if asked.open or len(question["text"]) < 200:
            assert "↑↓ more" not in drawn(screen)
        screen.scroll = 99
        assert "Your answer:" in drawn(screen)
        for width, height in [(1, 1), (20, 5), (40, 12)]:
            assert [line.cell_len for line in screen.draw(width, height)] == [width] * height


def test_line_mode_takes_a_choice_by_place_or_words_and_says_what_is_wrong():
    state, table = PlayerState(), next(showings(CHOICE, 0))
    assert typed.understand(state, "answer 1") == ["No question is open."]
    said = [line for frame in table.frames[0] for line in narration.narrate(state, decode_message(frame))]
    assert said[-3:] == ["[3] 1 round in 2", "[4] Every round", "Type answer and a number."]
    assert [typed.understand(state, f"answer {it}").choice for it in ("2", "٣", "EVERY round")] == [1, 2, 3]
    for wrong in ("0", "5", "red"):
        assert typed.understand(state, f"answer {wrong}")[0] == "That is not a number in this range."


@pytest.mark.slow
@pytest.mark.parametrize(("script", "answered"), [(b"1\n", 0), (b"answer 4\n1\n", 1)])
async def test_a_scripts_number_stays_a_guess_and_only_its_word_answers(server, script, answered):
    host = await hosting(server, CHOICE)
    async with piped("join", f"127.0.0.1:{server.port}/{host.room}", "--name", "Ada", script=script) as ada:
        await ada.expect("You are in")
        await tell(host, "start", "question")
        await ada.expect("Your answer: Every round" if answered else "Type answer")
        await tell(host, "question")
        await ada.expect(f"{answered} students? answered")
        await tell(host, "next")
        assert await ada.ended() == 0
    assert "and said blue" in ada.output


@pytest.mark.slow
async def test_a_person_in_line_mode_types_the_bare_number(server):
    host = await hosting(server, PER_CENT)
    async with on_terminal("join", f"127.0.0.1:{server.port}/{host.room}", "--name", "Ada", "--plain") as ada:
        await ada.expect("You are in")
        await tell(host, "start", "question")
        await ada.expect("Type answer")
        ada.type("1/2")
        await ada.expect("Your answer: 50%")
