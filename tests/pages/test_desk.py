"""The teacher's desk in a real browser."""

import asyncio
import csv
import io
import json
import random

import openpyxl
import pytest
from playwright.async_api import expect

from hatroom_protocol.limits import UPLOAD_PART_BYTES
from hatroom_server.lessons import load_lesson
from hatroom_server.storage.teachers import remove_teacher
from pages.classroom import HOSTILE, choose_file, downloaded, press, see, sign_in
from pages.tour import DOUBTFUL_LIST, NAMES
from rigs.browser import LAPTOP, join, lan_url
from rigs.filter import Filter
from rigs.wire import KEY

pytestmark = [pytest.mark.asyncio(loop_scope="module"), pytest.mark.timeout(300)]

GRADEBOOK = b"""Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"Lovelace, Ada",101,0007,al7,9B
"Hopper, Grace",102,0008,gh8,9B
"Turing, Alan",103,0009,at9,9B
"""
TABLET = {"width": 820, "height": 1180}
# Sends each command on a socket of its own, and gives the first answer to each.
ASK = """([url, commands]) => Promise.all(commands.map((command) => new Promise((answered) => {
    const socket = new WebSocket(url);
    socket.onopen = () => socket.send(JSON.stringify(command));
    socket.onmessage = ({ data }) => { answered(JSON.parse(data)); socket.close(); };
    socket.onerror = () => answered(null);
})))"""
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def rows_of(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


async def token_of(page):
    return await page.evaluate("JSON.parse(localStorage['hatroom.desk']).token")


async def ask(room, page, *commands):
    return await page.evaluate(ASK, [f"{room.url.replace('http', 'ws')}/ws", commands])


async def start(room, page):
    await press(page, "Start a lesson")
    await press(page, "Open the room")
    await room.adopt(page)


async def test_from_a_class_list_to_the_gradebook_with_the_browser_closed_between(room):
    page = await see(await room.devices.open(room.desk_link(), LAPTOP), "Start a lesson")
    assert page.url == f"{room.url}/host"
    await choose_file(page, "Choose a class list", "9B.csv", GRADEBOOK)
    await see(page, "3 students")
    await press(page, "Keep this list")
    await press(page, "Copy and edit")
    await see(page, "Guessing at random: 25% (1/4)")
    await page.get_by_label("Title of the lesson").fill("Monday")
    await page.get_by_label("What the class is told").fill("Good morning, 9B")
    await page.get_by_label("Colours", exact=True).fill("3")
    await see(page, "Guessing at random: 11.1% (1/9)")
    await press(page, "Keep this lesson")
    await start(room, page)
    phones = [await room.devices.open(room.link) for _ in range(2)]
    for phone, name in zip(phones, ("Ada Lovelace", "Grace Hopper"), strict=True):
        await press(phone, name)
        await see(phone, "You're in!")
    await press(page, "Start the game")
    await see(page, "Good morning, 9B")
    await press(page, "Deal the hats")
    for phone in phones:
        await press(phone, "yellow")
    await see(page, "of 1 deal")
    await press(page, "End game")
    await press(page, "End game")
    await see(page, "Game over")
    stored = await page.context.storage_state()
    await page.context.close()

    page = await room.devices.open(f"{room.url}/host", TABLET, storage_state=stored)
    await see(page, f"{room.code} · Monday")
    await press(page, "Gradebook")
    head, *rows = rows_of(await downloaded(page, press(page, "Download the marks")))
    played = {row[head.index("name")]: row[head.index("rounds")] for row in rows}
    assert played == {"Ada Lovelace": "1", "Grace Hopper": "1", "Alan Turing": "0"}
    filled = await downloaded(page, choose_file(page, "Choose your gradebook file", "9B.csv", GRADEBOOK))
    assert [row[2] for row in rows_of(filled)[-3:]] == ["0007", "0008", "0009"]
    await see(page, "Everyone was matched")
    await choose_file(page, "Choose your gradebook file", "9B.csv", GRADEBOOK.replace(b"Grace", b"Gail"))
    await expect(page.get_by_role("group", name="Not matched")).to_contain_text("Grace Hopper")
    await press(page, "Close")
    await press(page, "Desk")
    await press(page, "Debrief")
    await see(page, "Debrief 1 of")
    await press(page, "Desk")
    await press(page, "Delete")
    await press(page, "Delete")
    await expect(page.get_by_text("Past games")).to_be_hidden()
    await see(page, "Start a lesson")


async def test_a_link_works_once_and_signing_out_ends_the_token(room):
    link = room.desk_link()
    page = await see(await room.devices.open(link, LAPTOP), "Start a lesson")
    other = await see(await room.devices.open(link, LAPTOP), "Each link works once")
    await sign_in(other, "wrong")
    await see(other, "not known here")
    await sign_in(other, KEY)
    await press(other, "Open the room")
    await see(other, "Room code")
    token, tab = await token_of(page), await page.context.new_page()
    await tab.goto(f"{room.url}/host")
    await see(tab, "Running games")
    await press(page, "Sign out")
    for each in (page, tab):
        await expect(each.get_by_label("Key")).to_be_visible()
    assert token not in await page.evaluate("JSON.stringify([localStorage, history.state])")
    assert (await ask(room, page, {"type": "games", "key": token}))[0]["code"] == "bad-key"


async def test_back_does_not_lead_into_the_room_of_a_teacher_who_has_signed_out(room):
    page, _ = await room.desk("Noether")
    await start(room, page)
    await page.goto(f"{room.url}/")
    tab = await page.context.new_page()
    await tab.goto(f"{room.url}/host")
    await press(tab, "Sign out")
    await see(tab, "Whoever runs the server")
    await page.go_back()
    await see(page, "Whoever runs the server")
    assert room.token not in await page.evaluate("JSON.stringify([localStorage, history.state])")


async def test_a_second_teacher_reaches_nothing_of_the_firsts(room):
    first, key = await room.desk("Noether")
    assert key not in await first.evaluate("JSON.stringify([localStorage, sessionStorage, history.state])")
    await first.evaluate(DROP, ["9B.csv", GRADEBOOK.decode()])
    await see(first, "3 students")
    await press(first, "Keep this list")
    await press(first, "Copy and edit")
    await press(first, "Keep this lesson")
    await start(room, first)
    mine = [{"type": type, "key": key} for type in ("lists", "lessons", "games")]
    lists, lessons, _ = await ask(room, first, *mine)
    list_id, lesson_id = lists["lists"][0]["id"], lessons["lessons"][0]["id"]

    second, _ = await room.desk("Germain")
    shown = await second.inner_text("body")
    assert not any(text in shown for text in (room.code, "9B", "Copy of", "Noether"))
    lesson = {"title": "x", "stages": [{"title": "x"}]}
    tries = [
        *({"type": type, "room": room.code} for type in ("reopen", "delete_game")),
        *({"type": type, "id": list_id} for type in ("list", "delete_list")),
        *({"type": type, "id": lesson_id} for type in ("read_lesson", "delete_lesson")),
        {"type": "save_list", "id": list_id, "title": "x", "roster": []},
        {"type": "save_lesson", "id": lesson_id, "lesson": lesson},
    ]
    token = await token_of(second)
    answers = await ask(room, second, *(each | {"key": token} for each in tries))
    assert not any(text in json.dumps(answers) for text in ("joined", "9B", "Lovelace", "Copy of"))
    after = await ask(room, first, *mine)
    assert after[:2] == [lists, lessons] and after[2]["games"][0]["room"] == room.code

    # Nor on the first teacher's own browser, once that teacher has been removed with work unsaved.
    await press(first, "Desk")
    await press(first, "Edit")
    await first.get_by_label("Title of the lesson").fill("Private")
    remove_teacher(room.data, "Noether")
    await see(first, "You have been signed out")
    await sign_in(first, token)
    await see(first, "Germain")
    assert "Private" not in await first.evaluate("document.body.innerText + JSON.stringify(localStorage)")


async def test_a_page_of_another_origin_cannot_act_for_a_signed_in_teacher(room):
    page, _ = await room.desk("Noether")
    await start(room, page)
    # Even with the token, which that page has no way to read.
    delete = {"type": "delete_game", "key": await token_of(page), "room": room.code}

    async def serve(reader, writer):
        await reader.read(4096)
        writer.write(b"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<title>Elsewhere</title>")
        writer.close()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as mock:
        foreign = await page.context.new_page()
        await foreign.goto(lan_url(mock.sockets[0].getsockname()[1]))
        assert await foreign.evaluate("localStorage.length") == 0 and await page.context.cookies() == []
        assert await ask(room, foreign, delete) == [None]
        async with foreign.expect_response("**/poll") as posted:
            await foreign.evaluate(
                "([url, body]) => { fetch(url, { method: 'POST', mode: 'no-cors', body }).catch(() => {}) }",
                [f"{room.url}/poll", f"{{}}\n{json.dumps(delete)}"],
            )
        assert (await posted.value).status == 403
        async with foreign.expect_console_message(lambda message: "frame-ancestors" in message.text):
            await foreign.evaluate(
                "(src) => document.body.append(Object.assign(document.createElement('iframe'), { src }))",
                f"{room.url}/host",
            )
        await foreign.close()
    room.devices.faults[:] = [fault for fault in room.devices.faults if "frame-ancestors" not in fault]
    await press(page, "Desk")
    await see(page, f"{room.code} · All or nothing")


async def test_a_doubt_is_settled_and_corrections_outlive_bad_files_and_a_reload(room):
    page, _ = await room.desk("Noether", TABLET)
    await page.evaluate(DROP, ["9B.txt", DOUBTFUL_LIST])
    await see(page, "The names are right")
    await press(page, "Keep this list")
    await see(page, "Settle the doubt first")
    await page.get_by_label("Column of names").select_option(index=2)
    await expect(page.get_by_label("Name 1", exact=True)).to_have_value("Grace")
    await page.get_by_label("Name 1", exact=True).fill(HOSTILE[0])
    await page.get_by_label("Team of student 1").fill("Owls")
    await press(page, "Remove student 2")
    for content, refusal in (
        (b"x" * (4 * 2**20 + 1), "larger than 4 MB"),
        (b"%PDF-1.4\0" * 20_000, "bad.csv"),
    ):
        await choose_file(page, "Choose a file", "bad.csv", content)
        await press(page, "Discard them")
        await expect(page.locator(".problem")).to_contain_text(refusal)
    await page.reload()
    await press(page, "Go on editing")
    await expect(page.get_by_label("Name 1", exact=True)).to_have_value(HOSTILE[0])
    await press(page, "Keep this list")
    await start(room, page)
    await expect(page.locator(".player-list p")).to_have_text([HOSTILE[0], "Emmy", "Sofya", "Kurt"])


async def test_a_lesson_goes_through_toml_unchanged_and_unsaved_work_is_not_lost(room, tmp_path):
    page, _ = await room.desk("Noether")
    await press(page, "Copy and edit")
    await page.get_by_label("Title of the lesson").fill("All or nothing")
    saved = tmp_path / "saved.toml"
    saved.write_bytes((await downloaded(page, press(page, "Download as TOML"))).read_bytes())
    assert load_lesson(saved) == load_lesson("intro")
    await press(page, "Add a stage")
    await page.get_by_label("Title of the stage").fill("Mine")
    await page.get_by_label("Weights").fill("nonsense")
    await expect(page.locator(".odds .problem")).not_to_be_empty()
    await page.get_by_label("Weights").fill("3,1")
    await see(page, "(5/8)")
    await choose_file(page, "Load a TOML file", "broken.toml", b"title = ")
    await see(page, "broken.toml")
    await choose_file(page, "Load a TOML file", "saved.toml", saved.read_bytes())
    await press(page, "Cancel")
    await page.reload()
    await press(page, "Go on editing")
    await see(page, "2. Mine")
    await choose_file(page, "Load a TOML file", "saved.toml", saved.read_bytes())
    await press(page, "Discard them")
    await see(page, "2. Huddle")


async def test_a_rehearsal_starts_from_the_desk_and_a_running_game_is_entered_on_another_device(room):
    page, key = await room.desk("Noether")
    await press(page, "Rehearse")
    await press(page, "Begin the rehearsal")
    await join(page.frame_locator("iframe"), "Emmy")
    await page.reload()
    await see(page, "A student's phone")
    other = await room.devices.open(f"{room.url}/host#desk=used", TABLET)
    await sign_in(other, key)
    await see(other, "Rehearsal")
    await press(other, "Go back in")
    await see(other, "Start the game")


async def test_a_workbook_of_many_parts_is_read_where_only_polling_works(room):
    content, book = io.BytesIO(), openpyxl.Workbook()
    book.active.append(["Name", "Team", "Notes"])
    for at, name in enumerate(NAMES):
        book.active.append([name, "AB"[at % 2], random.Random(at).randbytes(15_000).hex()])
    book.save(content)
    assert len(content.getvalue()) > 10 * UPLOAD_PART_BYTES
    async with Filter(room.port, "refuses") as school:
        page = await room.devices.open(room.server.desk_link(lan_url(school.port)), TABLET)
        await choose_file(page, "Choose a class list", "9B.xlsx", content.getvalue())
        await see(page, "29 students")
        await press(page, "Keep this list")
        await see(page, "29 students · 2 teams")
