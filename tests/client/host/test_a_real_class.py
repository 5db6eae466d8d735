"""Requests, removing many, erasure, chat, moving people and class lists in doubt, on the full screen."""

import pytest

from hatroom_client.host import words as host_words
from hatroom_client.host.lines import RequestNews, news
from hatroom_client.host.screen import frame
from hatroom_protocol.board import Request
from hatroom_protocol.settings import SETTINGS
from rigs.player import drawn
from rigs.pseudo import bypasses, pseudo
from rigs.table import Table
from rigs.wire import Wire

IN_DOUBT = "Name,Student\nAda Lovelace,Grace Hopper\nAlan Turing,Emmy Noether\n"


async def asks(teacher, name, **fields):
    wire = await Wire.open(teacher.server.port)
    wire.number = (await wire.ask("pending", "join", room=teacher.board.room, name=name, **fields))["request"]
    return wire


async def more(teacher, words, *keys, seeing):
    """Picks a line of the menu that `m` opens."""
    menu = await teacher.does("m", seeing="│ › 1")
    digit = next(line for line in menu.splitlines() if words in line).split("│")[1].strip(" ›")[0]
    return await teacher.does(digit, *keys, seeing=seeing)


async def test_a_dead_phones_seat_is_handed_over_with_two_keys_in_mid_round(hosting):
    teacher = await hosting()
    ada, _ = await teacher.deal_to("Ada", "Bo")
    await ada.close()
    new = await asks(teacher, "ada", reclaim=True)
    assert "1 waits" in await teacher.sees("#0 asks for the seat of Ada, who is offline. Press z.")
    await teacher.does("z", "enter", seeing="0 of 2 have answered")
    await new.expect("deal")
    await teacher.sees("The seat of Ada is handed over")


async def test_an_enter_too_many_for_a_request_does_not_start_the_game(hosting, monkeypatch):
    teacher = await hosting(admission="approved")
    monkeypatch.setattr(frame, "SETTLING_SECONDS", 60)
    await asks(teacher, "Ada")
    await teacher.sees("1 waits")
    await teacher.does("z", "enter", "enter", seeing="1 here")
    await teacher.does("z", "enter", "l", seeing="Locked")
    assert teacher.board.phase == "lobby"


async def test_a_seat_whose_holder_is_online_needs_a_yes_and_is_left_out_of_admit_all(hosting):
    teacher = await hosting()
    [ada] = await teacher.admit("Ada")
    prank = await asks(teacher, "Ada", reclaim=True)
    await teacher.sees("who is still online")
    await teacher.does("z", "enter", "enter", seeing="would lose the seat")
    await teacher.does("n", seeing="holder ONLINE")
    assert "Admit all" not in await teacher.does("tab", seeing="Decline all who wait")
    await teacher.does("escape", "z", "enter", "y", seeing="handed over")
    await prank.expect("joined")
    await ada.expect("error", code="replaced")


async def test_a_strangers_name_is_drawn_only_when_asked_for(hosting):
    teacher = await hosting()
    await teacher.admit("Ada")
    await teacher.does("o", *["up"] * 3, "enter", "3", seeing="Who gets in: Those I admit")
    rude = await asks(teacher, "Rude word")
    assert "Rude" not in await teacher.does("escape", seeing="1 person waits to get in. Press z.")
    await asks(teacher, "Ada", reclaim=True)
    await teacher.sees("2 wait")
    assert "Rude" not in await teacher.does("z", seeing="Show 1 other name")
    await teacher.does("down", "enter", seeing="#0 Rude word")
    assert "Rude" not in await teacher.does("down", "ctrl+x", seeing="Declined")
    await rude.expect("error", code="declined")


async def test_rows_stay_put_as_requests_come_and_go(hosting):
    teacher = await hosting(admission="approved")
    ada, _ = await asks(teacher, "Ada"), await asks(teacher, "Rude word")
    await teacher.sees("2 wait")
    await teacher.does("z", seeing="› #0 Ada")
    await ada.close()
    await teacher.sees("› (gone)")
    cy = await asks(teacher, "Cy")
    await teacher.sees("#2 Cy")
    await teacher.does("enter", "enter", "down", "down", "enter", "enter", seeing="1 waits")
    await cy.expect("joined")
    assert "(gone)" not in await teacher.does("#", seeing="› #1 Rude word")
    assert [player.name for player in teacher.board.players] == ["Cy"]
    assert teacher.board.phase == "lobby"


async def test_one_is_found_in_a_flood_and_the_rest_are_declined_at_once(hosting):
    teacher = await hosting(admission="approved")
    flood = [await asks(teacher, f"Bot {number}") for number in range(40)]
    zoe = await asks(teacher, "Zoë")
    flood += [await asks(teacher, f"Bot {number}") for number in range(40, 80)]
    await teacher.sees("81 wait")
    await teacher.does("z", *"zoe", seeing=f"› #{zoe.number} Zoë")
    await teacher.does("enter", seeing="80 wait")
    await zoe.expect("joined")
    await teacher.does("tab", "2", seeing="Declined")
    assert teacher.board.requests == ()


async def test_all_are_admitted_at_once(hosting):
    teacher = await hosting(admission="approved")
    waiting = [await asks(teacher, name) for name in ("Ada", "Bo")]
    await teacher.sees("2 wait")
    await teacher.does("z", "tab", "1", seeing="2 here")
    for wire in waiting:
        await wire.expect("joined")


def test_line_mode_reports_a_flood_in_a_few_lines_and_a_hand_over_promptly():
    board, news, told = Table(1).board(), RequestNews(), []
    for tick in range(100):
        flood = [Request(request=tick * 100 + at, name="Rude") for at in range(100)]
        seat = [Request(request=99_999, name="Ada", player=0)] * (tick >= 50)
        lines = news.due(board.model_copy(update={"requests": (*seat, *flood)}), tick / 10)
        assert ("seat of Ada" in " ".join(lines)) == (tick == 50)
        told += lines
    assert len(told) == 4 and "Rude" not in " ".join(told)


async def test_several_are_marked_and_removed(hosting):
    teacher = await hosting()
    await teacher.admit("Ada", "Bo", "Cy", "Di")
    await teacher.does("x", "tab", *"bo", "tab", seeing="2 marked")
    await teacher.does("enter", seeing="Removed")
    assert [player.name for player in teacher.board.players if player.removed] == ["Bo", "Di"]


async def test_the_unlisted_and_then_the_newest_are_removed(hosting, tmp_path):
    (tmp_path / "list").write_text("Ada\nBo\n", encoding="utf-8")
    teacher = await hosting()
    await teacher.does("c", *"list", "enter", seeing="has 2 names")
    await teacher.admit("Ada", "X", "Y")
    await more(teacher, "not on the class list", seeing="Remove the 2 players who are not")
    await teacher.does("y", seeing="1 here")
    await more(teacher, "last minute", "y", seeing="Nobody yet")


async def test_a_present_a_removed_and_an_absent_person_are_erased(hosting, tmp_path):
    (tmp_path / "list").write_text("Ada\nBo\nCy\n", encoding="utf-8")
    teacher = await hosting()
    await teacher.does("c", *"list", "enter", seeing="has 3 names")
    await teacher.admit("Ada", "Bo", "Di")
    await teacher.does("x", *"bo", "enter", seeing="Removed")
    await more(teacher, "Erase", *"ada", "enter", seeing="Erase Ada for good?")
    await teacher.does("n", seeing="2 here")
    for name in ("Ada", "Bo", "Cy"):
        assert name not in await more(teacher, "Erase", *name, "enter", "y", seeing="Erased")
    assert ([player.name for player in teacher.board.players], teacher.board.absent) == (["Di"], ())
    # The board's list of players now has gaps, so a player's number is not their place in it.
    await teacher.does("x", "enter", seeing="Removed")
    await teacher.does("u", "enter", seeing="Di is back in")


async def test_the_chat_is_shown_on_demand_and_a_line_deleted_and_its_writer_muted(hosting):
    teacher = await hosting()
    ada, bo = await teacher.admit("Ada", "Bo")
    await teacher.does(" ", seeing="to deal the hats")
    await ada.ask("chat", "chat", text="hello")
    await bo.send("chat", text="[b]abuse " + "and more " * 25 + "END")
    await ada.expect("chat")
    await teacher.does("l", seeing="Locked")
    assert "abuse" not in teacher.text
    assert "END" in await more(teacher, "Read the chat", seeing="› #1 Bo (Team 1): [b]abuse")
    await teacher.does("ctrl+x", "tab", seeing="#1 Bo (Team 1, muted, deleted)")
    assert await bo.refused("chat", text="again") == "chat-closed"
    assert "abuse" not in await teacher.does("escape", "tab", seeing="Muted: Bo.")
    await teacher.press("escape")
    await more(teacher, "on again", "enter", seeing="No longer muted: Bo")
    await more(teacher, "chat off", *"ada", "enter", seeing="Muted: Ada")


async def at_two_tables(hosting, names=("Ada", "Bo", "Cy", "Di"), seeing=str):
    teacher = await hosting(teams="chosen", team_size=2)
    wires = await teacher.admit(*names, seeing=seeing("4 here"))
    for wire, table in zip(wires, (3, 3, 10, 10), strict=True):
        await wire.send("table", table=table)
    await teacher.sees(f"{names[2]}, {names[3]}" if seeing is str else names[3])
    await wires[3].expect("waiting", table=10)
    return teacher, wires


async def test_tables_are_shown_and_people_are_swapped_and_moved(hosting):
    teacher, _ = await at_two_tables(hosting)
    assert "Table 3: Ada, Bo" in await teacher.sees("Table 10: Cy, Di")
    await teacher.does(" ", seeing="to deal the hats")
    await more(teacher, "Move", *"ada", "enter", *"cy", "enter", seeing=": Ada, Di")
    await more(teacher, "Move", *"bo", "enter", *"ada", seeing="swap, into")
    await teacher.does("down", "enter", seeing=": Ada, Bo, Di")
    await more(teacher, "Move", *"bo", "enter", *"ada", "enter", seeing="Bo is in")  # his own team
    await more(teacher, "Move", *"di", "enter", *"new", "enter", seeing="Di is in Team 3")


async def test_a_move_that_would_cost_a_team_its_table_is_asked_about(hosting):
    teacher, (ada, *_) = await at_two_tables(hosting)
    await teacher.does(" ", seeing="to deal the hats")
    await ada.ask("team", "plan", table=[[0, 1], [1, 0]])
    for answer, seeing in (("n", "Cy, Di"), ("y", "Ada, Bo, Cy")):
        await more(teacher, "Move", *"cy", "enter", *"ada", "down", "enter", seeing="loses the table")
        await teacher.does(answer, seeing=seeing)


async def test_the_teams_notice_leaves_the_qr_code_and_the_keys_in_view(hosting, tmp_path):
    rows = "".join(f"Student {chr(65 + at)},Lab {at % 2}\n" for at in range(26))
    (tmp_path / "list.csv").write_text(f"Name,Group\n{rows}", encoding="utf-8")
    teacher = await hosting(admission="approved")
    await teacher.does("c", *"list.csv", "enter", seeing="has 26 names")
    await teacher.press("escape")
    await asks(teacher, "Student A")
    await teacher.sees("1 waits")
    await teacher.does("z", "enter", seeing="1 here")
    await asks(teacher, "Student B")
    await teacher.press("escape")
    await teacher.sees("Student B asks")
    screen = await teacher.sees("set Teams to At random")
    assert "space start" in screen and "q quit" in screen and "A larger window" not in screen


async def test_every_option_can_be_reached_on_a_small_screen(hosting):
    teacher = await hosting()
    await teacher.press("o")
    for setting in (it for it in SETTINGS.values() if it.changes != "with-stage"):
        assert "esc back" in await teacher.sees(f" {setting.label}: ")
        assert setting.label in next(line for line in teacher.text.splitlines() if "›" in line)
        await teacher.press("down")
    await teacher.does("up", "enter", "2", seeing="Teams: At random")


async def test_a_class_list_in_doubt_waits_for_the_hosts_choice(hosting, tmp_path):
    (tmp_path / "list.csv").write_text(IN_DOUBT, encoding="utf-8")
    teacher = await hosting()
    await teacher.does("c", seeing="xls or ods")
    await teacher.does(*"list.csv", "enter", seeing="Which column has the names?")
    await teacher.does("escape", seeing="Nobody yet")
    assert teacher.board.absent == ()
    await teacher.does("c", *"list.csv", "enter", seeing="Which column has the names?")
    await teacher.does("2", seeing="has 2 names")
    assert teacher.board.absent == ("Grace Hopper", "Emmy Noether")
    await teacher.does("escape", "c", *"list.csv --name-column 1", "enter", seeing="has 2 names")
    assert teacher.board.absent == ("Ada Lovelace", "Alan Turing")


@pytest.mark.usefixtures("pseudo_language")
async def test_in_the_pseudo_language(hosting):
    teacher, (anna, *_) = await at_two_tables(hosting, ("Άννα", "Ζωή", "Ίρις", "Νίκη"), pseudo)

    async def does(*keys, seeing):
        await teacher.does(*keys, seeing=pseudo(seeing))
        allowed = r"Hatroom|QR|\b[B-Z]{4}\b|\S*127\.0\.0\.1\S*|ctrl\+x"
        assert bypasses(drawn(teacher.screen, 180, 60), allowed) == []

    await does(seeing="Table 10")
    await does("o", *["up"] * 3, "enter", seeing="Class list only")
    await does("3", " ", seeing="to deal the hats")
    await anna.ask("chat", "chat", text="γεια")
    await anna.ask("team", "plan", table=[[0, 1], [1, 0]])
    await asks(teacher, "Λία")
    await does("escape", seeing="1 person waits")
    await asks(teacher, "Ζωή", reclaim=True)
    await does(seeing="still online")
    await does("z", seeing="Show 1 other name")
    await does("enter", seeing="would lose the seat")
    await does("n", "tab", seeing="Decline all who wait")
    await does("2", seeing="Declined")
    await does("m", seeing="More to do")
    await does("1", *"Ίρις", "enter", seeing="swap with whom")
    await does(*"Άννα", "down", "enter", seeing="loses the table")
    await does("y", seeing="is in")
    await does("m", "2", seeing="latest first")
    await does("ctrl+x", "tab", seeing="muted")
    await does("escape", "m", "4", "enter", seeing="No longer muted")
    await does("x", "tab", "ψ", seeing="Nothing matches")
    await does("escape", "m", "up", "enter", "enter", seeing="for good")
    await does("y", seeing="Erased")


def test_line_mode_reads_out_teams_that_are_drawn_again_within_a_huddle():
    table = Table(9)
    table.host("start")
    before = table.board()
    table.host("stage", settings={}, shuffle=True)
    now = table.board()
    assert news(before, now) == [f"{name}: {people}" for name, people in host_words.teams(now).values()]
    assert news(now, now) == []
