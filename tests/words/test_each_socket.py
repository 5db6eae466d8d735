"""Each socket is spoken to in the language that it named, whoever else is in the room."""

import asyncio
import json
import re
from base64 import b64decode
from unittest.mock import patch

import pytest

from hatroom_server import delete_room, tokens
from hatroom_server.live import boards
from hatroom_server.room.views.round_frames import Reveals
from hatroom_server.sessions import throttle
from hatroom_server.storage.database import explained
from hatroom_server.storage.log import Log
from hatroom_words import SHIPPED, find_language, program_speaking, speaking, tr
from rigs.faults import pass_time
from rigs.player import requests_on
from rigs.wire import KEY, Wire, deal, running_server, seated_class, wires_by

NO_ROOM = "There is no room with that code; check it against the host's screen."


@pytest.fixture
async def server(tmp_path, monkeypatch):
    monkeypatch.setattr("hatroom_server.server.SWEEP_SECONDS", 3600)
    monkeypatch.setattr(throttle, "BURST", 1000)
    async with running_server(tmp_path) as server:
        yield server


def said(tag, english, **places):
    with speaking(find_language(tag)):
        words = tr(english, **places)
    assert tag == "en" or words != english.format(**places)
    return words


async def refusal(server, type, **fields):
    wire = await Wire.open(server.port)
    return await wire.ask("error", type, **fields)


@pytest.mark.parametrize(
    ("type", "fields", "english"),
    [
        ("create", {"key": "wrong"}, "That is not this server's key; ask whoever runs it."),
        ("join", {"room": "AAAA", "name": "Ada"}, NO_ROOM),
        ("resume", {"room": "AAAA", "token": "0" * 32}, NO_ROOM),
        ("watch", {"room": "AAAA"}, NO_ROOM),
        ("look", {"room": "AAAA"}, NO_ROOM),
        ("league", {}, "This server is in no league; start it with --mqtt."),
        ("games", {}, "That key opens no desk here; ask whoever runs this server for yours."),
    ],
)
async def test_the_refusal_of_the_very_command_is_in_its_language(server, type, fields, english):
    translated, plain = (
        await refusal(server, type, **fields, language="pt-BR"),
        await refusal(server, type, **fields),
    )
    assert (translated["message"], plain["message"]) == (said("pt", english), english)
    assert translated["code"] == plain["code"]


async def test_even_if_the_command_is_not_valid(server):
    wire = await Wire.open(server.port)
    error = await wire.ask("error", "join", room="AAAA", name=" ", language="ja")
    assert error["code"] == "bad-name"
    assert said("ja", "is empty; type at least one visible character").rstrip("。") in error["message"]
    assert (await wire.ask("error", "look", room="AAAA"))["message"] == said("ja", NO_ROOM)


@pytest.mark.parametrize(
    "tag", ["tlh", "", "de_DE", "de-", "../de", "de\n", "de-" + "a" * 5000, 7, ["de"], {}]
)
async def test_an_unknown_or_malformed_tag_gives_english_and_is_not_refused(server, tag):
    host, wire = await Wire.host(server.port), await Wire.open(server.port)
    await wire.ask("room", "look", room=host.room, language="de")
    await wire.ask("joined", "join", room=host.room, name="Ada", language=tag)
    assert (await wire.expect("stage"))["colors"][0]["label"] == "red"


@pytest.mark.parametrize("way", ["socket", "polling"])
async def test_it_holds_until_the_socket_names_another(server, way):
    async with wires_by(way):
        host, wire = await Wire.host(server.port), await Wire.open(server.port)
        await wire.ask("room", "look", room=host.room, language="DE-at")
        token = (await wire.ask("joined", "join", room=host.room, name="Ada", language=None))["token"]
        red = (await wire.expect("stage"))["colors"][0]
        assert (red["name"], red["label"]) == ("red", said("de", "red"))
        await wire.ask("error", "guess", language="fr")  # no such field, so it is ignored
        assert (await wire.ask("catalogue", "catalogue"))["lessons"]["intro"]["title"] == said(
            "de", (await host.ask("catalogue", "catalogue"))["lessons"]["intro"]["title"]
        )
        again = await Wire.resume(server.port, host.room, token)
        assert (await again.expect("stage"))["colors"][0]["label"] == "red"
        assert (await wire.expect("error"))["message"] == said(
            "de", "Another screen has taken this one's place."
        )


async def test_the_servers_own_language_reaches_its_log_and_no_socket(tmp_path, monkeypatch, caplog):
    def full_disk(*_):
        with explained(tmp_path):
            raise OSError(28, "No space")

    def why(tag):
        return said(
            tag, "The disk that holds {folder} is full or failing; free some space on it.", folder=tmp_path
        )

    with program_speaking(find_language("nl")):
        async with running_server(tmp_path) as server:
            host = await Wire.host(server.port)
            french = await Wire.resume(server.port, host.room, host.token, language="fr")
            player = await Wire.open(server.port)
            with monkeypatch.context() as patched:
                patched.setattr(Log, "append", full_disk)
                await player.send("join", room=host.room, name="Ada", language="zh")
                assert why("en") in (await host.expect("error"))["message"]
                assert why("fr") in (await french.expect("error"))["message"]
    assert why("nl") in caplog.text


async def test_what_a_host_causes_is_told_to_each_in_their_own(server, tmp_path):
    host = await Wire.open(server.port)
    room = (await host.ask("created", "create", key=KEY, settings={"admission": "approved"}, language="de"))[
        "room"
    ]
    spanish, arabic = await Wire.open(server.port), await Wire.open(server.port)
    await spanish.ask("pending", "join", room=room, name="Ana", language="es")
    await arabic.ask("pending", "join", room=room, name="Omar", language="ar")
    ana, omar = await requests_on(host, "Ana", "Omar")
    await host.send("decline", request=ana["request"])
    await host.send("admit", request=omar["request"])
    assert (await spanish.expect("error"))["message"] == said(
        "es", "The host has not let you in; speak to them."
    )
    assert (await arabic.expect("stage"))["colors"][0]["label"] == said("ar", "red")
    await asyncio.to_thread(delete_room, tmp_path / "data", room)
    await pass_time(server, 5)
    for wire, tag in ((host, "de"), (arabic, "ar")):
        assert (await wire.expect("error"))["message"] == said(tag, "This game has been deleted.")


async def test_a_teachers_words_are_shown_as_written_even_if_the_catalogue_has_them(server):
    lesson = {"title": "Lesson", "stages": [{"title": "Hints", "say": "red", "hints": ["Yes"]}]}
    host, [wire] = await seated_class(server.port, 1, lesson=lesson)
    await host.send("hint")
    await wire.expect("stage", hints=["Yes"])
    stage = await (await Wire.resume(server.port, host.room, wire.token, language="ja")).expect("stage")
    assert (stage["title"], stage["say"], stage["hints"]) == ("Hints", "red", ["Yes"])
    assert stage["colors"][0]["label"] == said("ja", "red")


async def test_a_reveal_is_encoded_once_for_each_language_of_a_team(server):
    host = await Wire.host(server.port, team_size=6)
    tags = ["de", "de-CH", "ar", "en-US", "tlh", None]
    wires = [await Wire.join(server.port, host.room, f"P{at}", language=tag) for at, tag in enumerate(tags)]
    await host.send("start")
    await deal(host, wires)
    with patch.object(Reveals, "of", autospec=True, side_effect=Reveals.of) as encoded:
        await host.send("next")
        reveals = [await wire.expect("reveal") for wire in wires]
    assert encoded.call_count == 3
    names = [said(tag, "Team {number}", number="1") for tag in ("ar", "en")]
    assert [reveal["standings"][0]["name"] for reveal in reveals[2:]] == [names[0], *[names[1]] * 3]


async def test_each_screen_has_the_debrief_in_its_own_language_even_if_it_comes_late(server):
    host, wires = await seated_class(server.port, 3)
    early = await Wire.watch(server.port, host.room, language="ja")
    await deal(host, wires)
    await host.send("next")
    await host.ask("debrief", "debrief", slide=1)
    late = await Wire.watch(server.port, host.room, language="ar")
    shown = {"ja": await early.expect("debrief"), "ar": await late.expect("debrief")}
    assert re.search("[ぁ-ん]", json.dumps(shown["ja"], ensure_ascii=False))
    for tag, debrief in shown.items():
        theirs = await Wire.resume(server.port, host.room, host.token, language=tag)
        assert await theirs.expect("debrief") == debrief != host.seen[-1]
    await host.send("next")
    assert [(await wire.expect("debrief"))["slide"] for wire in (early, late)] == [None, None]


async def test_of_the_downloads_only_the_report_is_translated(server):
    host, wires = await seated_class(server.port, 3)
    await deal(host, wires)
    await host.send("next")
    arabic = await Wire.resume(server.port, host.room, host.token, language="ar")
    for format in ("csv", "json", "students"):
        assert await arabic.ask("file", "export", format=format) == await host.ask(
            "file", "export", format=format
        )
    report = await arabic.ask("file", "export", format="html")
    assert 'lang="ar"' in b64decode(report["base64"]).decode()


async def lesson_played(folder, tags):
    """All that each player is sent in two stages of a lesson, and then a board in their language."""

    async def do(wire, type, **fields):
        await wire.send(type, **fields)
        await wire.send("ping")
        while (await wire.read())["type"] != "pong":
            pass

    with patch.object(tokens, "new_code", lambda: "KXQM"), patch.object(throttle, "BURST", 1000):
        async with running_server(folder, seed=5, public_url="http://127.0.0.1:1") as server:
            host = await Wire.open(server.port)
            await host.ask("created", "create", key=KEY, built_in="intro", language=tags[-1])
            wires = [
                await Wire.join(server.port, "KXQM", f"{at}", language=tag) for at, tag in enumerate(tags)
            ]
            await do(host, "start")
            await do(host, "pause")
            for round in (1, 2):
                await do(host, "question")
                await do(host, "question")
                await do(host, "hint")
                await do(host, "configure", settings={"discovery": False, "show_odds": True})
                await do(wires[0], "plan", strategy="optimal")
                await do(host, "next")
                for wire in wires:
                    await do(wire, "guess", round=round, strategy="optimal")
                await do(host, "next_stage")
            await do(host, "move", player=1, swap=5)
            await do(host, "remove", player=2)
            await do(host, "readmit", player=2)
            await do(host, "end")
            heard = []
            for wire, tag in zip(wires, tags, strict=True):
                await wire.drain()
                projector = await Wire.watch(server.port, "KXQM", language=tag)
                told = [it for it in wire.seen if it["type"] not in ("joined", "clock", "pong")]
                heard.append([*told, await projector.expect("board")])
    return heard


@pytest.mark.slow
async def test_in_a_room_of_nine_languages_each_hears_what_a_room_of_their_own_would(tmp_path):
    mixed = await lesson_played(tmp_path / "mixed", list(SHIPPED))
    assert {"question", "team", "accepted", "reveal", "waiting", "finished"} <= {
        it["type"] for it in mixed[0]
    }
    for at, tag in enumerate(SHIPPED):
        alike = await lesson_played(tmp_path / tag, [tag] * len(SHIPPED))
        assert mixed[at] == alike[at], tag
    # A sentence that was cached in the first room would be the same in both, so look at the letters too.
    sentences = {
        tag: json.dumps(heard, ensure_ascii=False) for tag, heard in zip(SHIPPED, mixed, strict=True)
    }
    for tag, text in sentences.items():
        assert bool(re.search("[ء-ي]", text)) == (tag == "ar"), tag
        assert bool(re.search("[一-龥]", text)) == (tag in ("zh", "ja")), tag
        assert tag not in ("ar", "zh", "ja") or not re.findall("[a-z]{2,} [a-z]{2,} [a-z]{2,}", text), tag


async def test_watchers_in_many_languages_wait_longer_for_their_boards_but_the_host_does_not(server):
    host, _ = await seated_class(server.port, 3)
    watchers = [await Wire.watch(server.port, host.room, language=tag) for tag in SHIPPED]
    with patch.object(boards, "_INTERVAL_PER_PLAYER", 100):
        await host.send("lock")
        await watchers[-1].expect("board", locked=True)
    due = server._rooms.live[host.room].boards._not_before
    now = asyncio.get_running_loop().time()
    assert due[True] - now < 301 < 2000 < due[False] - now
