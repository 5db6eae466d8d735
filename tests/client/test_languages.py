"""The terminal in the shipped languages: what fits, what the keys do, and what may be typed."""

import asyncio
import re

import pytest
from rich.cells import cell_len

from hatroom_client.host.asking import HostLineAsk
from hatroom_client.host.typed import typed_value
from hatroom_client.player.lines import typed
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_client.player.screen.guessing import shown_keys
from hatroom_client.terminal.asking import Declined
from hatroom_client.terminal.keyboards import with_yes_no, yes_or_no
from hatroom_client.terminal.layout import box, wrap
from hatroom_client.terminal.lines import Keyboard
from hatroom_client.terminal.window import Window
from hatroom_protocol import decode_message
from hatroom_protocol.settings import SETTINGS
from hatroom_words import SHIPPED, columns_held, find_language, speaking, tr, trc, without_marks
from rigs.player import drawn
from rigs.screens import CUT, game_screens, league_screens, marking_cuts
from rigs.table import Table

every_language = pytest.mark.parametrize("tag", SHIPPED)


def dealt(**settings):
    """A player's screen in an open round, and the commands that it sends."""
    table, screen, sent = Table(3, **settings), PlayerScreen(None), []
    table.host("start")
    table.host("next")
    for frame in table.frames[0]:
        screen.state.update(decode_message(frame))
    screen._send = sent.append
    return screen, sent


def unspaced(text):
    return "".join(without_marks(text).split())


@pytest.mark.slow
@every_language
async def test_the_main_screens_lose_nothing_at_80_by_24(tag, monkeypatch):
    marking_cuts(monkeypatch)
    seen = {}
    with speaking(find_language(tag)):
        for screens in (
            game_screens(3),
            game_screens(30, menus=False, rule="pass", colors=4, guess_seconds=30),
            game_screens(10, menus=False, team_size=5, colors=12, rule="pass"),
            game_screens(16, menus=False, team_size=8, colors=3, rule="all-wrong"),
            league_screens(),
        ):
            async for name, screen in screens:
                picture = seen[name] = drawn(screen)
                assert CUT not in picture and tr("↑↓ more") not in picture, f"{name}\n{picture}"
                assert [cell_len(line) for line in picture.split("\n")] == [80] * 24, picture
                keys = (screen.dialog or screen).keys()
                assert all(caption in picture for _, caption in keys), picture
        assert unspaced(tr("What is your guess?")) in unspaced(seen["player: deal"])
    assert len(seen) > 25


@every_language
@pytest.mark.parametrize("colors", [2, 4, 12])
async def test_each_key_that_is_shown_guesses_its_colour_and_a_letter_begins_its_word(tag, colors):
    with speaking(find_language(tag)):
        screen, sent = dealt(colors=colors, rule="pass")
        keys, stage, picture = shown_keys(screen.state.stage), screen.state.stage, drawn(screen)
        for key in keys:
            screen.press(key)
    assert [guess.color for guess in sent] == [*range(colors), None]
    for key, color in zip(keys, stage.colors, strict=False):
        assert re.search(f"{re.escape(key)} +{color.symbol} +{re.escape(color.label)}", picture), picture
        assert not key.isalpha() or color.label.lower().startswith(key)


@pytest.mark.parametrize(("tag", "keys"), [("ar", "١٢حق"), ("ja", "１２ｐＲ")])
async def test_an_arabic_or_a_japanese_keyboard_can_guess_and_pass(tag, keys):
    with speaking(find_language(tag)):
        screen, sent = dealt(rule="pass")
        for key in keys:
            screen.press(key)
    assert [guess.color for guess in sent] == [0, 1, None, 0]


async def test_typed_text_is_left_as_it_is():
    screen = PlayerScreen(None)
    asking = asyncio.create_task(screen.text(""))
    await asyncio.sleep(0)
    for key in [*"حسن٢ｐ", "enter"]:
        screen.press(key)
    assert await asking == "حسن٢ｐ"


@every_language
async def test_yes_and_no_are_given_by_the_keys_shown_or_in_words(tag, capsys):
    with speaking(find_language(tag)):
        screen = PlayerScreen(None)
        for at, meant in enumerate((True, False)):
            asking = asyncio.create_task(screen.confirm(""))
            await asyncio.sleep(0)
            key, word = screen.dialog.keys()[at]
            screen.press("غ")  # on the cap of Y
            screen.press(key)
            [answer] = await asyncio.gather(asking, return_exceptions=True)
            assert isinstance(answer, Declined) != meant
            assert key in with_yes_no("", by_default=False).lower()
            assert {yes_or_no(it) for it in (key, word, "YES" if meant else "n")} == {meant}
        for word in (tr("yes"), "yes"):
            await HostLineAsk(Keyboard(is_terminal=False), word).insist("")
        with pytest.raises(Declined):
            await HostLineAsk(Keyboard(is_terminal=False), tr("no")).insist("")
    assert capsys.readouterr().out == ""


@every_language
async def test_line_mode_takes_the_readers_words_and_a_script_means_what_it_does_in_english(tag):
    def guessed(lines):
        return [typed.understand(state, line).color for line in lines]

    with speaking(find_language(tag)):
        state = dealt(colors=12, rule="pass")[0].state
        colors, everything = state.stage.colors, [*range(12), None]
        assert guessed([*(color.label for color in colors), trc("guess", "pass")]) == everything
        assert guessed([*(color.name for color in colors), "pass"]) == everything
        assert guessed(["٣", "１１", "ＲＥＤ"]) == [3, 11, 0]
        state = dealt(colors=4, rule="pass")[0].state
        assert guessed("rbygp") == [0, 1, 2, 3, None]
        state = dealt()[0].state
        red, blue = (color.label for color in state.stage.colors)
        assert typed.understand(state, f"table {red}、{blue}، b ٠").table == ((0, 1, 1, 0),)


@every_language
def test_a_setting_is_typed_in_the_readers_digits_and_words(tag):
    with speaking(find_language(tag)):
        for name, text, meant in [
            ("guess_seconds", "١٫٥", 1.5),
            ("guess_seconds", "１，５", 1.5),
            ("guess_seconds", trc("switch", "off"), None),
            ("rounds", trc("rounds", "unlimited"), None),
            ("weights", "٧،٣", "7,3"),
            ("chat", trc("switch", "on"), True),
            ("chat", tr("no"), False),
            ("chat", "off", False),
        ]:
            assert typed_value(SETTINGS[name], text) == meant


@pytest.mark.parametrize(
    ("text", "width", "lines"),
    [
        ("赤 の帽子は「二つ」です。はい", 11, ["赤 の帽子は", "「二つ」で", "す。はい"]),
        ("你看到 red 帽子，对吗", 15, ["你看到 red 帽", "子，对吗"]),
        ("il gagne 50\u00a0% : oui", 11, ["il gagne", "50\u00a0% : oui"]),
        ("run `hatroom odds` now", 17, ["run", "`hatroom odds`", "now"]),
        ("a 0123456789\n\n  b", 4, ["a", "0123", "4567", "89", "", "  b"]),
        ("مَعًا \u2068ab\u2069 cd", 6, ["مَعًا \u2068ab\u2069", "cd"]),
    ],
)
def test_text_wraps_by_cells_and_where_its_script_allows(text, width, lines):
    assert [line.plain for line in wrap(text, width)] == lines


def test_a_title_too_long_for_its_box_goes_on_at_the_foot():
    assert [line.plain for line in box("one two three", [], 14)] == ["╭─ one two ──╮", "╰─ three ────╯"]


async def test_a_left_to_right_blank_ends_each_arabic_column_and_no_mark_is_drawn():
    assert columns_held(" أحمر 1  أزرق │ red  2").replace("\u2800", "_") == "_أحمر 1_ أزرق_│ red  2"
    with speaking(find_language("ar")):
        window = Window(dealt()[0])
        async with window.run_test(size=(80, 24)):
            painted = [window.screen.children[0].render_line(row).text for row in range(24)]
        assert f"{tr('red')}\u2800" in "".join(painted)
    assert [cell_len(line) for line in painted] == [80] * 24
    assert painted == list(map(without_marks, painted))
