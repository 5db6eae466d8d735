"""The rows of an export, and that each format carries them and their names unharmed."""

import base64
import csv
import io
import json
import re

import openpyxl
import pytest

from hatroom_server import ServerError
from hatroom_server.exports import export, export_room, workbook
from hatroom_strategies import color_name
from rigs.classes import hostile_class, intro_lesson, one_round_revealed, play_blindly, played, seated
from rigs.table import Table
from rigs.wire import deal, running_server

COLUMNS = (
    "room,stage,stage_title,rule,colors,weights,round,dealt_utc,team,team_size,seat,player,name,hat,guess,"
    "right,source,strategy,plan,team_right,team_won,in_sync,bot_guess,bots_won,removed"
)
OTHER_SCRIPTS = ["Zoë Müller", "Łukasz", "李小龙", "محمد", "Иван", "Ada 🎩"]


def csv_rows(history):
    return list(csv.DictReader(io.StringIO(export(history, "csv").content.decode("utf-8-sig"), newline="")))


def document(history):
    return json.loads(export(history, "json").content)


def book(history):
    return openpyxl.load_workbook(io.BytesIO(export(history, "xlsx").content))


def name_cells(history):
    return [row[COLUMNS.split(",").index("name")] for row in book(history)["Guesses"].iter_rows(min_row=2)]


def class_named(names):
    return play_blindly(seated(names), 1).history()


def test_there_is_one_row_for_each_player_and_round_and_it_says_what_the_reveal_said():
    table = play_blindly(seated(7, colors=3, fill_with_bots=True), 4, knowing=0.3)
    rows = {(row["player"], row["round"]): row for row in document(table.history())["rows"]}
    assert len(rows) == len(csv_rows(table.history())) == 7 * 4
    for player in table.room.players:
        for reveal in table.told(player.number, "reveal"):
            hat, guess = reveal["hats"][player.seat], reveal["guesses"][player.seat]
            expected = {
                "name": player.name,
                "team": f"Team {reveal['team'] + 1}",
                "seat": player.seat + 1,
                "hat": color_name(hat),
                "guess": color_name(guess),
                "right": hat == guess,
                "team_right": sum(a == b for a, b in zip(reveal["hats"], reveal["guesses"], strict=True)),
                "team_won": reveal["won"],
                "bot_guess": color_name(reveal["bots"]["guesses"][player.seat]),
                "bots_won": reveal["bots"]["won"],
            }
            assert expected.items() <= rows[player.number + 1, reveal["round"]].items()


def test_a_row_says_whether_the_guess_was_typed_delegated_stood_in_for_or_missing():
    table = seated(3, rule="pass")
    for stand_in in (False, True):
        table.host("configure", settings={"stand_in": stand_in})
        table.host("next")
        table.guess(0, color=None)
        table.guess(1, strategy="Always:Blue\x1f")
        table.host("next")
    rows = sorted(csv_rows(table.history()), key=lambda row: (row["round"], row["player"]))
    assert [(row["source"], row["strategy"], row["guess"]) for row in rows[:3]] == [
        ("typed", "", "pass"),
        ("delegated", "always:blue", "blue"),
        ("missing", "", ""),
    ]
    assert (rows[0]["right"], rows[2]["right"]) == ("", "")
    assert (rows[5]["source"], rows[5]["strategy"]) == ("stand-in", "optimal")
    totals = {row[1]: row[5:] for row in book(table.history())["Players"].values}
    assert totals["Name"] == ("Passes", "Typed", "Typed and right", "Delegated", "Stood in for", "Missing")
    assert totals["Ada Lovelace"] == (2, 2, 0, 0, 0, 0)
    assert totals["Chloé Nowak"][1:] == (0, 0, 0, 1, 1)


def test_the_three_tables_hold_the_same_rows():
    history = intro_lesson(6)
    as_csv, as_json = csv_rows(history), document(history)["rows"]
    heading, *as_xlsx = book(history)["Guesses"].values
    assert ",".join(heading) == ",".join(as_csv[0]) == ",".join(as_json[0]) == COLUMNS
    assert (as_csv[-1]["weights"], as_json[0]["dealt_utc"]) == ("red 4 blue 1", "2027-01-15T08:00:00Z")
    for text, typed, cells in zip(as_csv, as_json, as_xlsx, strict=True):
        assert list(text.values()) == ["" if cell is None else str(cell) for cell in cells]
        assert list((typed | {"dealt_utc": cells[7]}).values()) == list(cells)


def test_the_json_holds_every_seat_of_each_deal_and_the_bots_odds():
    table = play_blindly(seated(2, fill_with_bots=True, weights=[9, 1]), 1)
    exported, (reveal,) = document(table.history()), table.told(0, "reveal")
    (only,) = exported["deals"]
    assert (only["hats"], only["guesses"]) == (reveal["hats"], reveal["guesses"])
    assert only["sources"][only["players"].index(None)] == "bot"
    assert exported["stages"][0]["bots"][0]["win"] == "189/250"


def test_excel_opens_the_export_with_accents_and_other_scripts_intact():
    history = class_named(OTHER_SCRIPTS)
    content = export(history, "csv").content
    assert content.startswith(b"\xef\xbb\xbfroom,")
    assert content.count(b"\r\n") == content.count(b"\n") == 7
    assert {row["name"] for row in csv_rows(history)} == set(OTHER_SCRIPTS)
    assert {cell.value for cell in name_cells(history)} == set(OTHER_SCRIPTS)
    assert {row["name"] for row in document(history)["rows"]} == set(OTHER_SCRIPTS)


NOT_TEXT = ["=SUM(1)", "+1+1", "-2", "@cmd", "＝1+1", "#N/A", "007", "1/2", "1e5", "3:30 pm", "Mar 5", "TRUE"]
NOT_TEXT += ["50%", "$5", "123456789012345678", "'quoted"]
TEXT = ["Ada", "May", "April Mae", "7", "R2D2", "7B", "O'Brien", 'Al "Big", Jr', "a=b", "a;b", "Team 1"]


def test_in_csv_only_what_a_spreadsheet_would_run_or_rewrite_is_marked_as_text():
    names = {row["name"] for row in csv_rows(class_named(NOT_TEXT + TEXT))}
    assert names == {*(f"'{name}" for name in NOT_TEXT), *TEXT}


@pytest.mark.parametrize("separator", [",", ";"])
def test_no_csv_cell_is_a_formula_whichever_separator_the_spreadsheet_expects(separator):
    for history in (hostile_class(1), class_named(["a;=1+1;", 'b;"=1+1', "c,=1+1", "d; @x"])):
        text = export(history, "csv").content.decode("utf-8-sig")
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@"))] == []


def test_in_xlsx_every_name_is_a_text_cell_just_as_it_was_typed():
    cells = name_cells(class_named(NOT_TEXT + TEXT))
    assert {(cell.value, cell.data_type) for cell in cells} == {(name, "s") for name in NOT_TEXT + TEXT}
    assert {cell.data_type for sheet in book(hostile_class()) for row in sheet for cell in row} == set("snd")


def test_the_totals_show_shares_as_percentages_and_counts_as_they_are():
    table = seated(3)
    table.play(1)
    headings, cells = book(table.history())["Teams"].rows
    shares = [
        heading.value for heading, cell in zip(headings, cells, strict=True) if "%" in cell.number_format
    ]
    assert shares == ["Win rate", "95% from", "95% to", "Chance", "Bots' odds"]


def test_a_game_too_long_for_excel_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "EXCEL_ROWS", 7)
    assert book(played(3, 2))["Guesses"].max_row == 7
    with pytest.raises(ServerError, match="more rows than Excel's 7; export it as csv"):
        export(played(7, 1), "xlsx")


def contents(history):
    sheets = [list(sheet.values) for sheet in book(history)]
    others = "csv", "json", "html", "students", "answers"
    return sheets, [export(history, format).content for format in others]


def test_an_open_round_changes_no_export():
    table = play_blindly(seated(6), 2)
    before = contents(table.history())
    table.host("next")
    table.guess(0, color=1)
    assert contents(table.history()) == before


def test_discovery_keeps_the_bots_strategy_out_of_every_export():
    table = play_blindly(seated(6, discovery=True), 2)
    assert not re.search(r"(?i)\beven\b|optim", repr(contents(table.history())))
    table.host("end")
    assert repr(contents(table.history())).count("Count the blue hats") == 2


def test_a_game_with_no_reveal_exports_its_headings():
    history = Table(3).history()
    assert export(history, "csv").content.decode("utf-8-sig") == f"{COLUMNS}\r\n"
    assert (book(history)["Guesses"].max_row, document(history)["rows"]) == (1, [])
    assert b"No round has been revealed" in export(history, "html").content


async def test_a_running_game_exports_its_revealed_rounds_from_disk_and_over_the_wire(tmp_path):
    async with running_server(tmp_path) as server:
        host, wires = await one_round_revealed(server.port)
        await deal(host, wires)
        await wires[0].ask("accepted", "guess", round=2, color=1)
        sent = await host.ask("file", "export", format="json")
        read = export_room(tmp_path / "data", f" {host.room.lower()} ", "json")
    assert (sent["name"], base64.b64decode(sent["base64"])) == (f"hatroom-{host.room}.json", read.content)
    assert [row["round"] for row in json.loads(read.content)["rows"]] == [1, 1, 1]


@pytest.mark.parametrize(
    ("rule", "counted"), [("all-right", True), ("one-right", False), ("most-right", False)]
)
def test_the_totals_count_rounds_in_sync_only_where_the_standings_do(rule, counted):
    history = played(3, 2, rule=rule)
    team = dict(zip(*book(history)["Teams"].values, strict=True))
    assert (team["In sync"] is not None, b">In sync<" in export(history, "html").content) == (
        counted,
        counted,
    )
    assert {row["in_sync"] for row in csv_rows(history)} <= {"0", "1"}
