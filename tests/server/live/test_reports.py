"""The debrief and downloads, as the host asks for them on the socket."""

import base64
import csv

import pytest

from hatroom_server.exports import export_room
from hatroom_server.sessions import reports
from rigs.wire import Wire, deal, running_server, seated_class, wires_by


async def after_one_round(server):
    host, wires = await seated_class(server.port, 3)
    await deal(host, wires)
    await host.send("next")
    await host.expect("board", phase="reveal")
    return host


async def test_a_slide_stays_on_every_board_until_the_next_deal(tmp_path):
    async with running_server(tmp_path) as server:
        host = await after_one_round(server)
        shown = await host.ask("debrief", "debrief", slide=9999)
        assert shown["index"] == shown["count"] - 1
        projector = await Wire.watch(server.port, host.room)
        assert await projector.expect("debrief") == shown
        await host.send("next")
        assert (await projector.expect("debrief"))["slide"] is None
        assert await host.refused("debrief", slide=0) == "wrong-phase"


async def test_a_download_in_a_round_holds_only_those_revealed(tmp_path):
    async with running_server(tmp_path) as server:
        host = await after_one_round(server)
        await host.send("next")
        file = await host.ask("file", "export", format="csv")
    rows = csv.DictReader(base64.b64decode(file["base64"]).decode("utf-8-sig").splitlines())
    assert [row["round"] for row in rows] == ["1"] * 3


async def test_a_game_too_long_to_hold_in_memory_is_refused_with_the_cure(tmp_path, monkeypatch):
    monkeypatch.setattr(reports, "MAX_ROWS", 2)
    async with running_server(tmp_path) as server:
        host = await after_one_round(server)
        error = await host.ask("error", "export", format="csv")
    assert error["code"] == "too-large"
    assert f"hatroom export {host.room}" in error["message"]


@pytest.mark.parametrize("way", ["socket", "polling"])
async def test_files_that_are_asked_for_together_come_in_parts_one_after_the_other(
    tmp_path, monkeypatch, way
):
    monkeypatch.setattr(reports, "_PART_BYTES", 300)
    async with running_server(tmp_path) as server, wires_by(way):
        host = await after_one_round(server)
        for format in ("xlsx", "csv"):
            await host.send("export", format=format, parts=True)
        for format in ("xlsx", "csv"):
            host.seen.clear()
            await host.expect("file")
            parts = [message for message in host.seen if message["type"] in ("file_part", "file")]
            content = export_room(tmp_path / "data", host.room, format).content
            assert base64.b64decode("".join(part["base64"] for part in parts)) == content
            assert [part["offset"] for part in parts] == list(range(0, len(content), 300))


async def test_a_file_too_large_for_one_message_needs_parts(tmp_path, monkeypatch):
    monkeypatch.setattr(reports, "_PART_BYTES", 300)
    monkeypatch.setattr(reports, "_LARGEST_WHOLE_FILE", 300)
    async with running_server(tmp_path) as server:
        host = await after_one_round(server)
        assert await host.refused("export", format="json") == "too-large"
        assert (await host.ask("file", "export", format="json", parts=True))["offset"] > 0


@pytest.mark.slow
async def test_a_process_gives_a_long_game_the_same_slides_and_refusals_in_the_hosts_language(
    tmp_path, monkeypatch
):
    async def answers(server):
        opened = await after_one_round(server)
        await opened.close()
        host = await Wire.resume(server.port, opened.room, opened.token, language="de")
        slide = (await host.ask("debrief", "debrief", slide=0))["slide"]
        await host.send("upload", file_name="9B.csv", size=6, base64=base64.b64encode(b"%PDF-1").decode())
        refusal = await host.ask("error", "export", format="students", upload=True)
        return slide["title"], refusal["code"], refusal["message"]

    async with running_server(tmp_path) as server:
        in_a_thread = await answers(server)
        monkeypatch.setattr(reports, "_MOST_ROWS_IN_A_THREAD", 0)
        monkeypatch.setattr(reports, "read_history", None)  # in this process only
        assert await answers(server) == in_a_thread
    assert in_a_thread[1] == "bad-upload"
