"""Plays one round twice, by each way in, with one thing changed, and compares the bytes that were sent."""

import asyncio
import json
from base64 import b64decode
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hatroom_server import tokens
from hatroom_server.room.views import round_frames
from hatroom_server.sessions import throttle
from hatroom_strategies import Game
from hatroom_words import SHIPPED
from rigs import generated
from rigs.classes import play_by_the_sum
from rigs.desk import LESSON, Desk
from rigs.faults import board_where
from rigs.questions import CHOICE
from rigs.wire import Wire, deal, running_server, seated_class

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True, scope="module", params=["socket", "polling"])
def either_way(request):
    with patch.object(Wire, "polled", request.param == "polling"):
        yield


ASKING = {"title": "Ask", "stages": [{"title": "One", "questions": [CHOICE]}]}
RETURN = {"type": "return"}
PASTED = {"type": "read_roster", "text": "Yours is red"}
UPLOAD = {"type": "upload", "file_name": "Yours is red", "size": 1, "base64": "QQ=="}
DESK_ACTS = [
    {"type": "games"},
    {"type": "reopen", "room": "KXQM"},
    {"type": "save_list", "title": "Yours is red", "roster": [{"name": "Red"}]},
    {"type": "lists"},
    {"type": "save_lesson", "lesson": LESSON},
    {"type": "lesson_odds", "lesson": LESSON},
    UPLOAD,
    {"type": "read_upload", "kind": "list"},
]
SWITCHES = [{"type": kind, "language": tag} for tag in SHIPPED for kind in ("return", "catalogue")]
player_acts = st.one_of(
    st.sampled_from(SWITCHES),
    generated.answers.map(lambda answer: {"type": "guess", "round": 1, **answer}),
    generated.talk,
    st.sampled_from([RETURN, {"type": "guess", "round": 2, "color": 0}, {"type": "export"}]),
    st.just(PASTED),
    st.sampled_from(DESK_ACTS),
)
APPROVED = {"type": "configure", "settings": {"admission": "approved"}}
ADDRESS = {"type": "address", "url": "https://tunnel.test"}
host_acts = st.one_of(
    st.just(ADDRESS),
    *(
        generated.host_commands[name]
        for name in ("rename", "configure", "lock", "stage", "mute", "delete_line", "move")
    ),
    *(generated.host_commands[name] for name in ("question", "skip_question")),
    st.sampled_from([{"type": "read_chat"}, APPROVED]),
)
ABOUT_A_TEAMMATE = [
    {"type": "mute"},
    {"type": "delete_line", "line": 0},
    {"type": "remove"},
    {"type": "erase"},
]
scripts = st.lists(
    st.one_of(
        st.tuples(st.sampled_from(["me", "teammate"]), player_acts),
        st.tuples(st.just("host"), host_acts),
        st.tuples(st.just("desk"), st.sampled_from(DESK_ACTS)),
        st.tuples(st.just("stranger"), generated.names),
        st.tuples(st.just("about the teammate"), st.sampled_from(ABOUT_A_TEAMMATE)),
        st.tuples(st.just("claimant"), st.sampled_from(["admit", "decline", "wait"])),
    ),
    max_size=12,
)
rooms = st.builds(
    lambda chosen, size: (
        chosen | {"team_size": size, "guess_seconds": None, "weights": chosen["weights"][:2]}
        if len(set(chosen["weights"])) > 2  # no solver: it is slow to start, and only changes the bots
        else chosen | {"team_size": size, "guess_seconds": None}
    ),
    generated.settings.filter(
        lambda chosen: chosen["rule"].startswith("all-") or chosen["weights"] == [1, 1]
    ),
    st.integers(3, 4),
)
EVERYTHING = [
    ("teammate", {"type": "guess", "round": 1, "strategy": "optimal"}),
    ("me", {"type": "guess", "round": 1, "strategy": "optimal"}),
    ("teammate", {"type": "chat", "text": "yours is red"}),
    ("teammate", PASTED),
    *(("host", {"type": kind}) for kind in ("question", "skip_question")),
    *((who, {"type": "answer", "asking": 1, "choice": 0}) for who in ("teammate", "me")),
    ("me", PASTED),
    *((who, act) for who in ("desk", "teammate", "me") for act in DESK_ACTS),
    ("teammate", RETURN),
    ("stranger", "Yours is red"),
    ("host", ADDRESS),
    ("teammate", {"type": "table", "table": 1}),
    *(("claimant", answer) for answer in ("wait", "decline", "admit")),
    ("host", APPROVED),
    ("stranger", "Yours is blue"),
    ("host", {"type": "read_chat"}),
    *(("about the teammate", act) for act in ABOUT_A_TEAMMATE),
    ("me", RETURN),
    ("me", {"type": "guess", "round": 1, "strategy": "random"}),
]


async def frames_until_quiet(wire):
    await wire.send("ping")
    frames = []
    while (frame := await wire.socket.recv()) != '{"type":"pong"}':
        assert '"rate-limited"' not in frame  # it may be the ping's, and then no pong comes
        frames.append(frame)
    return frames


async def one_round(chosen, script, *, shift=0):
    """The bytes sent to seat 0, and to a fresh host's and projector's screens. Seat 2 never answers."""
    real_deal, mine = Game.deal, []

    def shifted(game, rng):
        first, *rest = real_deal(game, rng)
        return (first + shift) % game.colors, *rest

    with (
        TemporaryDirectory() as folder,
        patch.object(Game, "deal", shifted),
        patch.object(tokens, "new_code", lambda: "KXQM"),
        # With a ping before each act, a long script on a quick machine is more than a channel may send.
        patch.object(throttle, "BURST", 1000),
    ):
        async with running_server(Path(folder), seed=3, public_url="http://127.0.0.1:1") as server:
            host, wires = await seated_class(server.port, chosen["team_size"], lesson=ASKING, **chosen)
            me, teammate, *_ = sorted(wires, key=lambda wire: wire.seat)
            actors = {"me": me, "teammate": teammate, "host": host}
            await host.send("question")  # it is still open when the hats are dealt
            await teammate.expect("question")
            await teammate.ask("answered", "answer", asking=1, choice=1)
            await teammate.send("chat", text="Before the deal")
            await frames_until_quiet(teammate)
            await me.drain()
            await host.send("next")
            await teammate.expect("deal")
            for who, act in script:
                mine += await frames_until_quiet(actors["me"])
                if who == "stranger":
                    wire = actors[object()] = await Wire.open(server.port)
                    await wire.send("join", room=host.room, name=act)
                elif who == "desk":
                    if "desk" not in actors:
                        actors["desk"] = await Desk.own(server)
                    wire = actors["desk"]
                    await wire.send(**act)
                elif who == "about the teammate":
                    wire = host
                    await wire.send(**act, player=wires.index(teammate))
                elif who == "claimant":
                    wire = actors[object()] = await Wire.open(server.port)
                    await wire.send(
                        "join", room=host.room, name=f"Player {wires.index(teammate)}", reclaim=True
                    )
                    if (asked := await wire.read())["type"] == "pending" and act != "wait":
                        await host.send(act, request=asked["request"])
                        if (answer := await wire.read())["type"] == "joined":
                            wire.token, actors["teammate"] = answer["token"], wire
                elif act["type"] == "return":
                    await actors[who].close()
                    token, spoken = actors[who].token, act.get("language")
                    wire = actors[who] = await Wire.resume(server.port, host.room, token, language=spoken)
                else:
                    wire = actors[who]
                    await wire.send(**act)
                if who != "me":
                    await frames_until_quiet(wire)
            mine += await frames_until_quiet(actors["me"])
            screens = (
                await Wire.resume(server.port, host.room, host.token),
                await Wire.watch(server.port, host.room),
            )
            boards = [await wire.expect("board") | {"links": None} for wire in screens]
    assert boards[0]["phase"] == "guessing"
    assert json.loads(mine[0])["question"] is None
    assert json.loads(mine[1])["hats"][0] is None
    return mine, boards


@settings(max_examples=30)
@given(rooms, scripts)
@example({"team_size": 3, "colors": 3}, EVERYTHING)
def test_changing_only_my_hat_changes_no_byte_sent_to_me_or_the_boards(chosen, script):
    assert asyncio.run(one_round(chosen, script)) == asyncio.run(one_round(chosen, script, shift=1))


@settings(max_examples=30)
@given(rooms, scripts)
@example({"team_size": 3, "colors": 3}, EVERYTHING)
def test_nothing_that_another_player_does_changes_a_byte_sent_to_me(chosen, script):
    without = [(who, act) for who, act in script if who in ("me", "host", "about the teammate")]
    assert asyncio.run(one_round(chosen, script))[0] == asyncio.run(one_round(chosen, without))[0]


@pytest.mark.parametrize("tag", SHIPPED)
def test_the_secret_holds_in_each_language(tag):
    chosen, back = {"team_size": 3, "colors": 3}, RETURN | {"language": tag}
    guess = {"type": "guess", "round": 1, "strategy": "optimal"}
    mine = [("me", back), ("me", guess), ("me", guess | {"round": 2}), ("me", back)]
    both = [turn for act in mine for turn in (("teammate", back), ("teammate", guess), act)]
    alone = asyncio.run(one_round(chosen, mine))[0]
    assert alone == asyncio.run(one_round(chosen, both, shift=1))[0]


def test_what_the_host_does_about_a_teammate_reaches_me_only_with_the_reveal():
    chosen, script = {"team_size": 3}, [("about the teammate", act) for act in ABOUT_A_TEAMMATE]
    assert asyncio.run(one_round(chosen, script))[0] == asyncio.run(one_round(chosen, []))[0]


async def shown_to_the_desk(folder, shift):
    """In mid-round, with this added to every hat and to the one guess that has been made."""
    real_deal = Game.deal

    def shifted(game, rng):
        return tuple((hat + shift) % game.colors for hat in real_deal(game, rng))

    with patch.object(Game, "deal", shifted), patch.object(tokens, "new_code", lambda: "KXQM"):
        async with running_server(folder, seed=3) as server:
            host, wires = await seated_class(server.port, 3)
            await deal(host, wires)
            await wires[0].ask("accepted", "guess", round=1, color=shift)
            desk = await Desk.own(server)
            [game] = (await desk.get("games"))["games"]
            await desk.ask("joined", "reopen", room=host.room)
            shown = [game | {"created": None, "updated": None}]
            shown.append(await desk.ask("file", "export", format="students"))
            await desk.upload(b"Name,ID\nPlayer 0,1\nPlayer 1,2\n")
            return [*shown, await desk.ask("file", "export", format="students", upload=True)]


async def test_the_desk_and_the_gradebook_show_no_hat_or_guess_of_the_open_round(tmp_path):
    assert await shown_to_the_desk(tmp_path / "a", 0) == await shown_to_the_desk(tmp_path / "b", 1)


async def told_of_the_plan(folder, shift):
    """After six rounds by the plan, and with this added to the seventh's hats and to one guess in it."""
    async with running_server(folder, seed=3) as server:
        host, wires = await seated_class(server.port, 3, rounds=None, pause_seconds=None)
        await play_by_the_sum(host, wires, 6)
        real_deal = Game.deal
        with patch.object(Game, "deal", lambda *it: tuple((hat + shift) % 2 for hat in real_deal(*it))):
            await deal(host, wires)
        await wires[0].ask("accepted", "guess", round=7, color=shift)
        board = await board_where(host, lambda it: it["answered"] and (it["insight"] or {}).get("current"))
        exported = json.loads(b64decode((await host.ask("file", "export", format="json"))["base64"]))
        assert [await wire.drain() for wire in wires] == [[]] * 3
        return board["insight"], exported["insight"]


async def test_who_has_found_the_plan_does_not_vary_with_the_open_round(tmp_path):
    told = await told_of_the_plan(tmp_path / "a", 0)
    assert (told[0]["found"], told[0]["round"]) == (1, 6)
    assert told == await told_of_the_plan(tmp_path / "b", 1)


def test_the_comparison_catches_a_leak():
    def leaky_deal(room, team, seat):
        return real_deal(room, team, seat).replace(b"]", b",%d]" % team.hats[seat])

    real_deal, chosen = round_frames.deal, {"team_size": 3}
    with patch.object(round_frames, "deal", leaky_deal):
        assert asyncio.run(one_round(chosen, [])) != asyncio.run(one_round(chosen, [], shift=1))
