"""The keys for people, files, addresses and the browser, against a real server."""

import csv
import sys
from urllib.parse import parse_qs, urlsplit

import pytest

from hatroom_client.host.controls import files, sharing
from hatroom_server.sessions import reports
from rigs.terminals import stand_in_browser
from rigs.wire import KEY, Wire


async def test_a_rude_name_is_changed_and_leaves_the_screen(hosting):
    teacher = await hosting()
    _, rude = await teacher.admit("Ada", "Rude word")
    screen = await teacher.does("r", *"rud", "enter", *"Sam", "enter", seeing="Renamed")
    assert "Sam" in screen and "Rude" not in screen
    await rude.expect("waiting", name="Sam")
    await teacher.does("r", "enter", *"x" * 41, "enter", seeing="use at most 40 characters")


async def test_a_second_seat_is_removed_locked_out_and_let_back_in(hosting):
    teacher = await hosting()
    _, twin = await teacher.admit("ada", "Ada ")
    await teacher.sees("Ada (2)")
    assert "Ada (2)" not in await teacher.does("x", "enter", seeing="Lock the room")
    await twin.expect("waiting", reason="removed")

    await teacher.does("l", seeing="· locked")
    stranger = await Wire.open(teacher.server.port)
    assert await stranger.refused("join", room=teacher.board.room, name="Ada again") == "room-locked"
    await teacher.does("u", "enter", seeing="Ada (2) is back in")
    await twin.expect("waiting", reason="lobby")
    await teacher.does("l", seeing="Unlocked")
    await stranger.ask("joined", "join", room=teacher.board.room, name="Cy")


async def test_two_removed_players_of_one_name_are_told_apart(hosting):
    teacher = await hosting()
    for _ in range(2):
        await teacher.admit("Sam")
        await teacher.does("x", "enter", seeing="Nobody yet")
    await teacher.does("u", *"earlier", "enter", seeing="Sam is back in")
    assert [player.removed for player in teacher.board.players] == [False, True]


async def test_the_host_sees_who_is_away_and_who_came_late(hosting):
    teacher = await hosting()
    ada, _ = await teacher.deal_to("Ada", "Bo")
    ada.vanish()
    await teacher.sees("! Ada (away)")
    late = await Wire.join(teacher.server.port, teacher.board.room, "Cy")
    await teacher.sees("Waiting for a seat: Cy")
    await teacher.does("tab", seeing="Yet to answer: Ada (away), Bo. Without a seat: Cy.")
    await late.close()


async def test_bots_are_added_and_taken_away(hosting):
    teacher = await hosting()
    await teacher.does("b", "5", "enter", seeing="The room has 5 bots")
    await teacher.does("b", *"-2", "enter", seeing="The room has 3 bots")
    await teacher.does("b", *"lots", "enter", seeing="Type the number of bots")
    await teacher.does("b", *"5000", "enter", seeing="at most 100")
    assert teacher.board.bots == 3


async def test_a_board_that_was_already_on_its_way_does_not_miscount_the_bots(hosting):
    teacher = await hosting()
    await teacher.press("b", "2", "enter")
    teacher.host._hear(teacher.board)  # as when somebody has just joined
    assert "The room has 2 bots" in await teacher.sees("The room has")
    await teacher.does("b", "0", "enter", seeing="The room has 2 bots")


async def test_a_class_list_and_a_lesson_are_loaded_in_the_lobby(hosting, tmp_path):
    (tmp_path / "year 9.txt").write_text("Ada\nBo\n", encoding="utf-8")
    teacher = await hosting()
    await teacher.does("c", *"nothing.txt", "enter", seeing="nothing.txt")
    await teacher.does("c", *"'year 9.txt'", "enter", seeing="Not here: Ada and Bo")
    await teacher.does("g", "1", seeing="Lesson: All or nothing")
    await teacher.does("g", "4", seeing="Lesson: Someone right")
    await teacher.does("g", "6", seeing="Teams of 3, 10 rounds")


async def played_once(hosting):
    teacher = await hosting(rounds=1)
    [zoe] = await teacher.deal_to("Zoë")
    await zoe.send("guess", round=1, color=0)
    await teacher.sees("f to save")
    return teacher


async def test_saving_results_twice_keeps_both_files_and_one_sent_in_parts_is_whole(
    hosting, tmp_path, monkeypatch
):
    teacher = await played_once(hosting)
    await teacher.does("f", "3", seeing="Saved")
    monkeypatch.setattr(reports, "_PART_BYTES", 99)
    await teacher.does("f", "3", seeing="Saved")
    first, second = (path.read_text(encoding="utf-8-sig") for path in tmp_path.glob("*.csv"))
    assert first == second
    assert any("Zoë" in row for row in csv.reader(first.splitlines()))


async def test_a_folder_that_refuses_the_results_leads_to_another(hosting, tmp_path, monkeypatch):
    def write(folder, file, really=files._write):
        if folder.name != "stick":
            raise OSError(28, "No space left on device")
        return really(folder, file)

    (tmp_path / "stick").mkdir()
    monkeypatch.setattr(files, "_write", write)
    teacher = await played_once(hosting)
    await teacher.does("f", "1", seeing="No space left on device")
    await teacher.does(*"stick", "enter", seeing="Saved")
    assert [path.suffix for path in (tmp_path / "stick").iterdir()] == [".xlsx"]


async def test_another_address_goes_into_the_link_and_the_qr_code(hosting, server):
    teacher = await hosting()
    await teacher.does("a", seeing="only this address")
    server._rooms.urls += (f"http://localhost:{server.port}",)
    await teacher.does("l", seeing="Locked")
    before = [line[:30] for line in teacher.text.splitlines()[1:17]]
    await teacher.does("a", "2", seeing=f"Join at http://localhost:{server.port}/{teacher.board.room}")
    assert [line[:30] for line in teacher.text.splitlines()[1:17]] != before


async def test_the_token_shows_only_after_a_yes(hosting):
    teacher = await hosting()
    token = teacher.host.client.token
    assert token not in teacher.text and KEY not in teacher.text
    assert token not in await teacher.does("t", seeing="Show the host token?")
    await teacher.does("y", seeing=token)
    assert token not in await teacher.does("escape", seeing="Nobody yet")


async def becomes_host(port, url):
    fields = {name: value for name, [value] in parse_qs(urlsplit(url).fragment).items()}
    assert urlsplit(url).path == "/host"
    page = await Wire.open(port)
    return (await page.ask("joined", "redeem", **fields))["role"] == "host"


@pytest.mark.skipif(sys.platform == "win32", reason="BROWSER is split as a POSIX shell would")
async def test_one_key_opens_the_host_page_and_one_the_projector(hosting, tmp_path, monkeypatch, capfd):
    note = stand_in_browser(tmp_path, monkeypatch)
    monkeypatch.setattr(sharing, "_OPENING_SECONDS", 60)
    teacher = await hosting()
    screen = await teacher.does("w", seeing="The host page is opening")
    await teacher.does("v", seeing="The projector page is opening")

    page, projector = note.read_text(encoding="utf-8").split()
    assert teacher.host.client.token not in page and page[-20:] not in screen
    assert await becomes_host(teacher.server.port, page)
    assert projector == f"{teacher.board.link}/projector"
    assert "chatter" not in capfd.readouterr().out


async def test_without_a_browser_the_link_is_shown_on_request(hosting, monkeypatch):
    monkeypatch.setattr(sharing, "_run_opener", lambda url: False)
    teacher = await hosting()
    assert "code=" not in await teacher.does("w", seeing="No browser opened")
    await teacher.does("y", seeing="works once")
    [url] = (line.plain.strip() for line in teacher.screen.draw(120, 24) if "/host#" in line.plain)
    assert await becomes_host(teacher.server.port, url)
