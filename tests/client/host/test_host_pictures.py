"""The host's pictures, drawn from the boards of a room with no server."""

import json

import pytest
import segno

from hatroom_client.host import lines, words
from hatroom_client.terminal import block_art
from hatroom_client.terminal.layout import GOOD
from hatroom_protocol import RosterEntry, decode_message, encode
from hatroom_protocol.commands.host_controls import CONTROLS
from hatroom_protocol.text import CODE_LETTERS
from hatroom_server import load_lesson
from hatroom_server.lessons import built_in_lessons
from rigs.classes import HOSTILE_NAMES, names, play_blindly, seated
from rigs.player import drawn
from rigs.screens import host_screen
from rigs.table import Table

SIZES = [(80, 24), (100, 30), (132, 43), (200, 60)]


def boards(people, *, teams=(), **settings):
    """A board from each phase."""
    roster = tuple(RosterEntry(name=name, team=team) for name, team in zip(people, teams, strict=False))
    table = Table(roster=roster, **settings)
    for name in people:
        table.join(name)
    yield table.board()
    table.host("start")
    yield table.board()
    table.host("next")
    for player in sorted(table.room.awaited)[::2]:
        table.guess(player, color=0)
    yield table.board()
    table.host("next")
    yield table.board()
    table.host("end")
    yield table.board()


@pytest.mark.parametrize(
    ("people", "settings"),
    [
        (names(1), {}),
        (names(9), {"rule": "pass"}),
        (names(30), {"lesson": load_lesson("intro")}),
        (names(31), {"colors": 12, "team_size": 5, "guess_seconds": 30}),
        (names(300), {"weights": [7, 3]}),
        (names(200), {"team_size": 100}),
        (HOSTILE_NAMES, {"teams": [name for name in HOSTILE_NAMES[4:8] for _ in range(3)]}),
    ],
    ids=["alone", "3 teams", "lesson", "12 colours", "100 teams", "teams of 100", "hostile"],
)
async def test_every_phase_fits_without_scrolling(people, settings):
    for board in boards(people, **settings):
        screen = host_screen(board)
        for width, height in SIZES:
            text = drawn(screen, width, height)
            assert "↑↓ more" not in text, text
            assert board.room in text and "q quit" in text
            assert max(line.cell_len for line in screen.picture(width - 2, height - 5)) <= width - 2
        for width, height in [(1, 1), (20, 5), (40, 12), (79, 10)]:
            assert [line.cell_len for line in screen.draw(width, height)] == [width] * height


@pytest.mark.parametrize("name", built_in_lessons())
async def test_every_huddle_of_a_ready_lesson_fits_with_all_its_hints(name):
    lesson = load_lesson(name)
    table = seated(30, lesson=lesson)
    for stage in lesson.stages:
        for hint in stage.hints:
            table.host("hint")
            text = drawn(host_screen(table.board()))
            assert "↑↓ more" not in text
            assert hint in " ".join(text.split()) and stage.say in " ".join(text.split())
        if table.room.next_lesson_stage:
            table.host("next_stage")


@pytest.mark.parametrize("team_size", [2, 3])
async def test_a_class_of_thirty_sees_all_its_teams_on_the_smallest_screen(team_size):
    _, huddle, _, reveal, _ = boards(names(30), team_size=team_size)
    for board in (huddle, reveal):
        text = drawn(host_screen(board)).replace(":", " ")
        assert all(f"{team.name} " in text for team in board.standings), text


async def test_what_does_not_fit_is_counted_and_listed_elsewhere():
    *_, reveal, _ = boards(names(300))
    text = drawn(host_screen(reveal))
    shown = sum(f"{team.name} " in text for team in reveal.standings)
    assert f"and {100 - shown} more" in text
    listing = "\n".join(words.everyone(reveal))
    assert all(name in listing for name in names(300))


async def test_an_open_round_looks_the_same_whatever_the_hats_and_guesses():
    views, deals = set(), set()
    for seed in range(6):
        table = seated(["Ada", "Bo", "Cy"], seed=seed, colors=4)
        table.host("next")
        table.guess(0, color=seed % 4)
        board = table.board()
        deals.add(table.room.teams[0].hats)
        picture = tuple(line.markup for line in host_screen(board).draw(80, 24))
        views.add((picture, *lines.news(None, board), *words.everyone(board)))
    assert len(deals) > 1 and len(views) == 1


async def test_the_reveal_gives_each_hat_a_word_and_a_shape_and_the_real_score():
    table = play_blindly(seated(["Ada", "Bo", "Cy"], colors=3), 7)
    board = table.board()
    text, [result], [team] = drawn(host_screen(board)), board.results, board.standings
    worn = [board.stage.colors[hat] for hat in result.hats]
    assert " ".join(f"wore {color.name}" for color in worn) in " ".join(text.split())
    assert [letter for letter in text if letter in "●■▲"] == [color.symbol for color in worn]
    for label, wins in (("The class", team.wins), ("Optimal bots", team.bot_wins)):
        assert any(label in line and line.rstrip().endswith(f" {wins} of 7") for line in text.splitlines())


@pytest.mark.parametrize("people", [3, 30])
@pytest.mark.parametrize("phase", [None, "voting"])
async def test_a_board_with_values_from_a_later_version_is_still_drawn(people, phase):
    for known in boards(names(people)):
        later = json.loads(encode(known)) | {"next": "vote", "broker": "asleep", "bots_label": "clever"}
        later["phase"] = phase or known.phase
        later["stage"]["wanted"] = "close"
        later["stage"]["settings"]["rule"] = "majority"
        for result in later["results"]:
            result["marks"][0], result["sources"][0] = "close", "oracle"
        board = decode_message(json.dumps(later))
        text = drawn(host_screen(board))
        assert "broker asleep" in text and "q quit" in text and "to deal" not in text
        assert lines.news(None, board)[-1] == "Type help for the commands that work."
        assert words.everyone(board)
        assert all(control.to_send(board) for control in CONTROLS if control.word == "next")


@pytest.mark.parametrize("rule", ["all-right", "all-wrong"])
async def test_the_mark_that_helps_the_team_is_the_green_one(rule):
    table = seated(names(9), rule=rule)
    table.play(answer=lambda player: {"color": 0})
    board = table.board()
    picture = host_screen(board).picture(180, 60)
    green = {
        line.plain[span.start : span.end] for line in picture for span in line.spans if span.style == GOOD
    }
    assert {"right", "wrong"} == {mark for result in board.results for mark in result.marks}
    assert green & {"✓", "✗"} == {"✓" if rule == "all-right" else "✗"}


async def test_markup_in_a_name_stays_text():
    for board in list(boards(["[b]x[/]", "<i>&amp;"], team_size=2)):
        text = drawn(host_screen(board))
        assert "[b]x[/]" in text and "<i>&amp;" in text


@pytest.mark.parametrize("link", ["http://10.0.0.5:8765/KXQM", "https://hats.example.org:18443/KXQM"])
@pytest.mark.parametrize(("size", "scale"), [((80, 24), 1), ((160, 50), 2)])
async def test_the_qr_code_on_the_screen_is_the_links_dark_on_light(link, size, scale):
    screen = host_screen(Table(30).board().model_copy(update={"link": link}))
    patch = [
        line.plain[span.start : span.end]
        for line in screen.draw(*size)
        for span in line.spans
        if span.style == "#000000 on #ffffff"
    ]
    dots = [[cell in half for cell in row] for row in patch for half in ("▀█", "▄█")]
    modules = [[*map(bool, row)] for row in segno.make_qr(link, error="l").matrix_iter(border=2)]
    assert [row[::scale] for row in dots[::scale]][: len(modules)] == modules
    assert link in drawn(screen, *size)


async def test_a_window_too_small_for_the_qr_code_still_gives_the_link():
    text = drawn(host_screen(Table().board()), 60, 20)
    assert "Join at http://127.0.0.1/KXQM" in text and "A larger window" in text


def test_every_letter_of_a_code_and_every_digit_has_a_large_form_of_its_own():
    letters = f"{CODE_LETTERS}0123456789/"
    assert len({tuple(block_art.large(letter)) for letter in letters}) == len(letters)


def test_a_teams_list_counts_the_bots_beside_its_people():
    board = seated(4, fill_with_bots=True).board()
    listed = [people.split(", ") for _, people in words.teams(board).values()]
    bots = [int(it.split()[0]) for team in listed for it in team if it.endswith((" bot", " bots"))]
    assert sum(bots) == 2 and sum(map(len, listed)) == 4 + len(bots)
    released = board.model_copy(update={"team_sizes": ()})
    assert "bot" not in str(words.teams(released))
