"""A lesson's questions in the host's terminal."""

import pytest

from hatroom_client.host import lines
from hatroom_client.host.screen import frame
from rigs.answers import CHOICE, LONGEST_CHOICE, LONGEST_NUMBER, PER_CENT, showings
from rigs.player import drawn
from rigs.screens import host_screen


async def test_space_asks_and_shows_and_a_double_press_hides_nothing(hosting, monkeypatch):
    teacher = await hosting("intro")
    ada, _ = await teacher.admit("Ada", "Bo")
    await teacher.does(" ", seeing="Pairs, no plan")
    await teacher.does("k", "y", seeing="to ask the class a question")
    await teacher.does(" ", seeing="0 of 2 have answered")
    await teacher.does(" ", seeing="Nobody has answered yet")
    await teacher.press("n")
    await ada.send("answer", asking=1, number=70)
    assert "70%" not in await teacher.sees("1 of 2 have answered")
    await teacher.does(" ", seeing="Middle answer: 70%")
    monkeypatch.setattr(frame, "SETTLING_SECONDS", 3600)
    await teacher.press(" ")
    await teacher.does("l", seeing="Locked")  # answered in order, so a deal would have come first
    assert teacher.board.phase == "huddle"
    monkeypatch.setattr(frame, "SETTLING_SECONDS", 0)
    await teacher.does(" ", seeing="Round 1 of")


@pytest.mark.parametrize("answers", [0, 1, 30])
@pytest.mark.parametrize("question", [CHOICE, PER_CENT])
async def test_every_showing_fits_the_smallest_screen_with_every_count_and_sentence(question, answers):
    for table in showings(question, answers):
        board = table.board()
        text, tally = drawn(host_screen(board)), board.question.tally
        assert "↑↓ more" not in text and question["text"] in text
        for bar in tally.bars if tally else ():
            [row] = [row for row in text.splitlines() if row[4:].startswith(f"{bar.label} ")]
            counts = [int(word) for word in row[4 + len(bar.label) :].split() if word.isdecimal()]
            assert counts == [count for count in (bar.before, bar.count) if count is not None]
            assert ("✓" in row, "◆" in row, "█" in row) == (bar.right, bar.happened, bar.count > 0)
        assert all(note in " ".join(text.split()) for note in (tally.notes if tally else ()))


@pytest.mark.parametrize("question", [LONGEST_CHOICE, LONGEST_NUMBER])
async def test_space_shows_the_rest_of_the_longest_texts_before_it_goes_on(question):
    *_, table = showings(question, 6)
    screen = host_screen(table.board())
    ending = question["explain"].split()[-1]
    assert "↑↓ more" in drawn(screen)
    screen.press(" ")
    assert screen.scroll > 0 and ending in drawn(screen)


def test_line_mode_says_each_showing_once_and_what_to_type():
    before, heard = None, []
    for table in showings(CHOICE, 3):
        board = table.board()
        heard.append(lines.news(before, board))
        assert lines.news(board, board) == []
        before = board
    assert "[4] Every round" in heard[0] and "3 of 3 have answered." in heard[0]
    assert heard[0][-1].startswith("Type question to show the answers")
    assert "1 round in 8: chosen by 2." in heard[1] and heard[1][-1] == "Type next to deal."
    assert any(line.startswith("Rounds that the bots won") for line in heard[2])
    assert "1 round in 2: chosen by 0 before, and by 2 after." in heard[4]
