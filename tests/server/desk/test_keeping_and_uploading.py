"""What a desk keeps, and the files that it sends and gets."""

import base64
import csv
import io
from pathlib import Path
from unittest.mock import patch

import pytest

from hatroom_protocol import Lesson, decode_message
from hatroom_protocol.limits import MAX_UPLOAD_BYTES
from hatroom_server import load_lesson, read_roster, stored_rooms
from hatroom_server.sessions import credentials, desk, uploads
from rigs.desk import LESSON, ROSTER, Desk
from rigs.faults import files_holding, play_round
from rigs.wire import KEY, Wire, seated_class

SAMPLES = Path(__file__).parents[1] / "roster" / "samples"


async def test_a_list_is_kept_replaced_and_deleted_without_a_trace(server, data, ada):
    kept = await ada.ask("list", "save_list", title="7B", roster=ROSTER[:1])
    assert (await ada.ask("list", "save_list", id=kept["id"], title="8B", roster=ROSTER))["id"] == kept["id"]
    [row] = (await ada.get("lists"))["lists"]
    assert (row["title"], row["students"], row["teams"]) == ("8B", 2, 1)
    assert (await ada.get("list", id=kept["id"]))["roster"] == ROSTER
    assert await ada.refused("read_lesson", id=kept["id"]) == "not-kept"
    assert files_holding(data, "Quennell")
    assert (await ada.ask("lists", "delete_list", id=kept["id"]))["lists"] == []
    server._sweep()
    assert not files_holding(data, "Quennell")


async def test_a_name_taken_off_a_kept_list_leaves_no_trace(server, data, ada):
    kept = await ada.ask("list", "save_list", title="7B", roster=ROSTER)
    await ada.ask("list", "save_list", id=kept["id"], title="7B", roster=ROSTER[1:])
    server._sweep()
    assert not files_holding(data, "Quennell")


async def test_a_deleted_game_leaves_not_even_its_code(server, data, ada):
    with patch("hatroom_server.tokens.new_code", return_value="KXQM"):
        await Wire.host(server.port, ada.key)
    await ada.ask("games", "delete_game", room="KXQM")
    assert not files_holding(data, "KXQM")


async def test_a_built_in_lesson_is_copied_kept_saved_and_loaded(ada):
    copy = (await ada.ask("lesson", "read_lesson", built_in="intro"))["lesson"]
    assert Lesson.model_validate(copy) == load_lesson("intro")
    kept = await ada.ask("lesson", "save_lesson", lesson=copy | {"title": "con/../Mine"})
    assert [row["title"] for row in (await ada.get("lessons"))["lessons"]] == ["con/../Mine"]
    file = await ada.ask("file", "lesson_file", lesson=kept["lesson"])
    assert file["name"] == "lesson-con-mine.toml"
    await ada.upload(base64.b64decode(file["base64"]), file["name"])
    assert (await ada.ask("lesson", "read_upload", kind="lesson"))["lesson"] == kept["lesson"]
    assert (await ada.ask("lessons", "delete_lesson", id=kept["id"]))["lessons"] == []
    assert await ada.refused("read_lesson", built_in="../intro") == "bad-lesson"


async def test_each_stage_has_the_odds_of_its_inherited_settings(ada):
    stages = (await ada.get("lesson_odds", lesson=LESSON))["stages"]
    assert [(it["random"], it["bots"], it["bots_proved"]) for it in stages] == [
        ("1/16", "1/2", True),
        ("1/81", "1/3", True),
    ]
    assert stages[1]["settings"]["team_size"] == 4


async def test_a_full_desk_refuses_more_but_still_replaces(ada, bob):
    with patch.object(desk, "MAX_KEPT", 1):
        kept = await ada.ask("list", "save_list", title="7B", roster=ROSTER)
        assert await ada.refused("save_list", title="8B", roster=ROSTER) == "desk-full"
        await ada.ask("list", "save_list", id=kept["id"], title="8B", roster=ROSTER)
        await bob.ask("list", "save_list", title="8B", roster=ROSTER)


async def test_deleting_a_running_game_sends_its_people_away_and_leaves_no_name(server, data, ada):
    host = await Wire.host(server.port, ada.key)
    player = await Wire.join(server.port, host.room, "Zoe Quennell")
    assert (await ada.ask("games", "delete_game", room=host.room))["games"] == stored_rooms(data) == []
    assert (await player.expect("error"))["code"] == "no-such-room"
    assert await ada.refused("resume", room=host.room, token=host.token) == "no-such-room"
    assert not files_holding(data, "Quennell")


async def test_a_workbook_is_read_as_from_the_command_line_and_is_not_stored(data, ada):
    await ada.upload((SAMPLES / "moodle.ods").read_bytes(), "moodle.ods")
    read = await ada.ask("roster_read", "read_upload", kind="list")
    names = [entry.name for entry in read_roster(SAMPLES / "moodle.ods")]
    assert [row["name"] for row in read["roster"]] == names
    assert not files_holding(data, names[0])


async def test_an_unreadable_file_is_refused_by_name(ada):
    await ada.upload(b"%PDF-1.7 and so on", "class.pdf")
    assert "class.pdf" in (await ada.ask("roster_read", "read_upload", kind="list"))["fault"]
    refusal = await ada.ask("error", "read_upload", kind="lesson")
    assert refusal["code"] == "bad-lesson" and "class.pdf" in refusal["message"]
    await ada.upload(b"")
    assert (await ada.ask("roster_read", "read_upload", kind="list"))["fault"]


@pytest.mark.slow
async def test_the_largest_file_is_not_rate_limited(ada):
    await ada.upload(b"\n" * MAX_UPLOAD_BYTES)
    assert await ada.refused("read_upload", kind="lesson") == "bad-lesson"
    assert await ada.refused("upload", file_name="a", size=MAX_UPLOAD_BYTES + 1, base64="") == "too-large"


@pytest.mark.parametrize("wrong", [{"offset": 2}, {"size": 3}, {"base64": "QUJD"}, {"base64": "é!"}])
async def test_a_part_that_does_not_fit_ends_the_upload(ada, wrong):
    part = {"file_name": "a", "size": 2, "base64": "QQ=="}
    await ada.ask("uploaded", "upload", **part)
    assert await ada.refused("read_upload", kind="list") == "no-upload"
    assert await ada.refused("upload", **part | {"offset": 1} | wrong) == "bad-upload"
    assert await ada.refused("upload", **part | {"offset": 1}) == "no-upload"


async def test_an_upload_does_not_pass_to_the_next_teacher_on_the_channel(ada, bob):
    await ada.upload(b"Zoe Quennell\n")
    assert await ada.refused("read_upload", key=bob.key, kind="list") == "no-upload"


async def test_memory_for_uploads_is_bounded_and_given_back(server, ada, bob):
    second = await Desk.of(server.port, ada.key)
    with patch.multiple(uploads, MAX_HELD_BYTES_EACH=10, MAX_HELD_BYTES=15):
        await ada.upload(b"Ann\nBea\n")
        await second.upload(b"Cat\nDee\n")
        assert await ada.refused("read_upload", kind="list") == "no-upload"
        assert await bob.refused("upload", file_name="a", size=8, base64="") == "server-full"
        with patch.object(uploads, "IDLE_SECONDS", -1):
            server._sweep()
        await bob.upload(b"Eve\nFay\n")


async def test_only_so_many_of_a_teachers_idle_desks_are_held(server, ada):
    with patch.object(credentials, "MAX_DESKS", 1):
        await ada.get("games")
        await (await Desk.of(server.port, ada.key)).get("games")
        assert len(server._credentials._keys) == 1
        await ada.get("games")


async def test_a_host_fills_in_a_gradebook_whose_ids_are_never_stored(server, data):
    host, players = await seated_class(server.port, 3)
    await play_round(host, players)
    page = await Desk.resume(server.port, host.room, host.token)
    page.key = KEY
    plain = await page.ask("file", "export", format="students")
    rows = csv.DictReader(io.StringIO(base64.b64decode(plain["base64"]).decode("utf-8-sig")))
    assert [(row["name"], row["rounds"]) for row in rows] == [(f"Player {n}", "1") for n in range(3)]
    assert await page.refused("export", format="students", upload=True) == "no-upload"
    await page.upload(b"Name,Student ID\nPlayer 0,00770077\nPlayer 1,00770078\n")
    filled = await page.ask("file", "export", format="students", upload=True)
    assert b"00770077" in base64.b64decode(filled["base64"]) and filled["shape"]
    assert "Player 2" in str(filled["unmatched"])
    assert not files_holding(data, "00770077")
    await page.upload(b"%PDF-1.7")
    assert await page.refused("export", format="students", upload=True) == "bad-upload"


async def test_python_clients_read_the_answers(ada):
    await ada.send("save_lesson", lesson=LESSON)
    assert Lesson.model_validate(decode_message(await ada.socket.recv()).lesson) == Lesson(**LESSON)
