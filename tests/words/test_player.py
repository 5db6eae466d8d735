"""In the pseudo-language, nothing that a terminal shows to a player holds an English word."""

import asyncio
import re
import socket
import ssl

import pytest

from hatroom_client import Client, ClientError, Disconnected, Link, channel, look
from hatroom_client.league import LeagueScreen, show_league
from hatroom_client.player.bot import play_as_bot
from hatroom_client.player.lines import narration, typed
from hatroom_client.player.lines.joining import LineArrival
from hatroom_client.player.questions import Request
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_client.player.state import PlayerState
from hatroom_client.terminal.lines import Keyboard, LineAsk
from hatroom_client.ways.way import HttpStatus
from hatroom_protocol import RosterEntry, decode_message
from hatroom_protocol.league import League
from hatroom_protocol.messages import Pending
from rigs.player import drawn, link_to, piped, sitting
from rigs.process import free_port
from rigs.pseudo import bypasses, pseudo
from rigs.table import Table
from rigs.wire import PATIENCE, Wire, running_server

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("pseudo_language")]

COMMAND_WORDS = rf"\b({'|'.join(narration.TYPED)})\b"
GAMES = [
    {"team_size": 3, "guess_seconds": 30, "pause_seconds": 30},
    {"team_size": 2, "rule": "pass", "weights": [7, 3], "chat": False},
    {"team_size": 6, "colors": 4, "rule": "all-wrong", "stand_in": False},
    {"team_size": 8, "colors": 12, "rule": "pass", "stand_in": True},
    {"team_size": 30},
]


@pytest.fixture
async def server(tmp_path):
    async with running_server(tmp_path, seed=1) as server:
        yield server


def messages_of_a_game(settings):
    """All that the first player of two teams is sent, with every kind of guess and every way to wait."""
    table = Table(rounds=4, **settings)
    for number in range(2 * settings["team_size"]):
        table.join(f"Μαθητής {number}")
    table.host("start")
    if settings.get("chat", True):
        table.send(0, "chat", text="Γεια")
    table.play()
    if settings["team_size"] == 3:
        table.send(0, "plan", table=[[0, 0, 0, 1]])
    table.play(answer=lambda player: {"color": None if settings.get("rule") == "pass" else player % 2})
    table.host("next")
    table.host("pause")
    table.host("pause", paused=False)
    table.host("next")
    table.play()
    table.host("stage", settings={"rounds": None})
    table.play()
    table.host("remove", player=0)
    return map(decode_message, table.frames[0])


@pytest.mark.parametrize("settings", GAMES, ids=lambda game: f"teams of {game['team_size']}")
async def test_every_screen_of_a_game_and_all_that_a_key_opens(settings):
    screen, shown = PlayerScreen(None), set()
    shown.add(drawn(screen))
    for message in [*messages_of_a_game(settings), Disconnected("")]:
        screen._update(message)
        screen._ignore_keys_until = 0
        shown |= {drawn(screen), drawn(screen, 120, 40), drawn(screen, 50, 12)}
        if message is screen.state.phase:
            for keys in ["?", "e", "v", "c", "t", "ts", "s", "x", "f", "q", ["tab"], ["enter"]]:
                for key in [*keys, "escape"]:
                    screen.press(key)
                    await asyncio.sleep(0)
                    shown.add(drawn(screen))
    assert screen.ended.result() is None  # by q at the end, and not by an error in a dialogue
    assert bypasses("\n".join(shown), "Hatroom") == []
    for words in ("What is your guess?", "How to play", "Every guess", "Standings", "Game over"):
        assert any(pseudo(words) in picture for picture in shown)


@pytest.mark.parametrize("settings", GAMES, ids=lambda game: f"teams of {game['team_size']}")
def test_all_that_line_mode_says_of_a_game_and_answers_to_a_line(settings):
    state, said = PlayerState(), []
    lines = [*narration.TYPED.keys() - {"seat", "quit"}, "ξ", "red", "plan ξ", "table ξ", "table seat 0"]
    for message in [*messages_of_a_game(settings), Disconnected("")]:
        said += narration.narrate(state, message)
        for line in lines if message is state.phase else []:
            try:
                meaning = typed.understand(state, line)
            except typed.NotUnderstood as error:
                meaning = [str(error)]
            said += meaning if isinstance(meaning, list) else []
        names = [choice.name for choice in state.team.strategies] if state.team else []
        assert bypasses("\n".join(said), COMMAND_WORDS, *sorted(names, key=len, reverse=True)) == []
        said.clear()


async def test_a_colour_is_typed_as_it_is_shown_or_in_english():
    script = f"{pseudo('blue')}\nblue\n{pseudo('pass')}\npass\n".encode()
    async with piped("play", "--rounds", 4, "--rule", "pass", script=script) as game:
        assert await game.ended() == 0
    assert game.output.count(pseudo("Your guess is blue.")) == game.output.count(pseudo("You pass.")) == 2
    assert bypasses(game.output, COMMAND_WORDS, r"\b[A-Z]{4}\b") == []


async def test_the_questions_on_the_way_in(server, capsys):
    code, _ = await server.open_room(roster=[RosterEntry(name="Άννα")])
    link, shown = Link(server.local_url, code), []
    async with sitting(link) as anna:
        shown.append(await anna.sees("Άννα"))
        await anna.press(*"ξ" * 41)
        shown.append(anna.text)
        await anna.press("enter")
        shown.append(await anna.sees(pseudo("too long")))
        await anna.press("enter")
        shown.append(await anna.sees(pseudo("You are in")))
    async with sitting(link) as anna:
        shown.append(await anna.sees(pseudo("Back in your seat")))
        other = await Wire.resume(server.port, code, anna.screen._client.token)
        shown.append(await anna.sees(pseudo("play here")))
        await other.close()
    async with sitting(link, "Βίκυ") as vicky:
        await vicky.sees(pseudo("You are in"))
    async with sitting(link) as somebody:
        shown.append(await somebody.sees(pseudo("Who is playing?")))
    keyboard = Keyboard(is_terminal=False)
    keyboard.feed("1")
    await LineAsk(keyboard).search("", ["Άννα"])
    assert bypasses("\n".join([*shown, capsys.readouterr().out]), "Hatroom", code) == []


async def test_waiting_for_the_host_made_up_names_and_tables(server, capsys):
    host = await Wire.host(server.port, teams="chosen")
    await Wire.join(server.port, host.room, "Άννα")
    shown = []

    async def sees(english, *keys):
        shown.append(await anna.sees(pseudo(english)))
        await anna.press(*keys)

    await host.ask("board", "configure", settings={"admission": "approved"})
    async with sitting(link_to(host)) as anna:
        await sees("What is your name?", "tab")
        await sees("What was your name", "escape")
        await sees("What is your name?", *"Άννα", "enter")
        await sees("Is that you?", "1")
        await host.ask("board", "configure", settings={"names": "made-up"})
        await sees("Your number is", "escape")
        await sees("Another name", "1")
        await sees("let you in")
        await host.send("admit", request=1)
        await sees("which table is yours", "t", "ξ", "enter")
        await sees("A table has a number", "3", "enter")
        await sees("You sit at table")
        await host.send("start")
        await host.send("mute", player=1)
        await sees("turned your chat off")
        await host.send("move", player=1)
        await sees("another team now")
    keyboard = Keyboard(is_terminal=True)
    keyboard.feed("Άννα")
    lines = LineArrival(keyboard)
    await lines.name("", (), other=True)
    for news in (Pending(), Disconnected("")):
        lines.show_request(Request("Άννα", True, news))
    shown.append(re.sub("reclaim|cancel", "", capsys.readouterr().out))
    assert bypasses("\n".join(shown), "Hatroom", host.room) == []


async def test_a_bot(server, capsys):
    host = await Wire.host(server.port, rounds=1, discovery=True)
    playing = asyncio.create_task(play_as_bot(link_to(host), None, "even"))
    while not (await host.expect("board"))["players"]:
        pass
    await host.send("start")
    await host.send("next")
    await asyncio.wait_for(playing, PATIENCE)
    said = capsys.readouterr().out
    assert pseudo("hidden for now") in said and bypasses(said, "even", host.room) == []


async def test_the_errors_of_the_library():
    nobody, said = f"127.0.0.1:{free_port()}/KXQM", []
    for link in ["ξ" * 600, "KXQM", "127.0.0.1:ξ/ξ", "ξ@127.0.0.1/ξ", "127.0.0.1/ξ", nobody]:
        with pytest.raises(ClientError) as error:
            await look(link)
        said.append(str(error.value))
    for name in (" ", "ξ" * 41):
        with pytest.raises(ClientError) as error:
            Client(nobody, name)
        said.append(str(error.value))
    untrusted = ssl.SSLCertVerificationError()
    untrusted.verify_message = "ξ"
    faults = [untrusted, ssl.SSLError(), socket.gaierror(), HttpStatus(403), OSError(), EOFError()]
    said += [channel._why_unreachable("ξ", fault) for fault in faults]
    assert len(set(said)) == len(said) and bypasses("\n".join([*said, str(channel.Lost(""))])) == []


async def test_the_league(capsys):
    states = ["lobby", "huddle", "guessing", "reveal", "finished", "played", "unavailable"]
    score = {"deals": 8, "wins": 1, "bot_wins": 4, "in_sync": 1, "lead": -3 / 8}
    rows = [{"room": "KXQM", "name": "Τάξη", "rank": 1, "state": state} | score for state in states]
    game = {"rule": "pass", "rule_title": "Πάσο", "colors": 2, "weights": [7, 1], "team_size": 3}
    full = [game | {"discovery": True, "rows": rows, "more": 2}]

    async def updates(broker, divisions, trouble=None):
        yield League(broker=broker, rooms=9, servers=1, divisions=divisions), trouble

    shown = []
    for case in [
        ("connecting", []),
        ("connected", []),
        ("connected", full),
        ("down", full, "ξ"),
        ("refused", []),
    ]:
        screen = LeagueScreen(updates(*case))
        await screen.follow()
        shown.append(drawn(screen))
        await show_league(updates(*case), plain=True, as_json=False, once=False)
    assert bypasses("\n".join([*shown, *capsys.readouterr()]), "KXQM") == []
