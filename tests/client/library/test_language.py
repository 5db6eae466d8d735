"""The language that the library, and the terminal player built on it, name to the server."""

import json
from contextlib import nullcontext

import pytest

from hatroom_client import Client, ClientError, Link, channel, look
from hatroom_protocol.messages import Stage
from hatroom_words import find_language, speaking, tr
from rigs.filter import Filter
from rigs.player import hear, link_to, sitting
from rigs.wire import Wire

GOAL = "Your team wins if everyone guesses right."


@pytest.fixture
def first_commands(monkeypatch):
    sent, ask = [], channel.Channel._ask

    def noting(self, command):
        sent.append(json.loads(channel.encode(command)))
        return ask(self, command)

    monkeypatch.setattr(channel.Channel, "_ask", noting)
    monkeypatch.setattr(channel, "_first_choice", {})
    return sent


async def test_without_the_argument_it_names_none_even_in_a_german_program(server, first_commands):
    link = link_to(await Wire.host(server.port))
    with speaking(find_language("de")):
        await look(link)
        async with Client(link), Client(link, "Ada") as ada:
            assert (await hear(ada, Stage)).goal == GOAL
    assert [it["type"] for it in first_commands if "language" not in it] == ["look", "watch", "join"]


@pytest.mark.parametrize("polled", [False, True], ids=["socket", "polling"])
async def test_the_language_outlasts_a_lost_connection(server, first_commands, polled):
    host = await Wire.host(server.port)
    async with (
        Filter(server.port, "refuses") if polled else nullcontext(server) as way,
        Client(link_to(host, way.port), "Ada", language="fr-CA") as ada,
    ):
        before = await hear(ada, Stage)
        ada._channel.abort()
        after = await hear(ada, Stage)
    with speaking(find_language("fr")):
        assert before.goal == after.goal == tr(GOAL) != GOAL
    assert first_commands[-1]["type"] == "resume"


async def test_a_refusal_is_in_the_language_and_keeps_its_code(server):
    errors = []
    for tag in (None, "ja"):
        with pytest.raises(ClientError) as refused:
            await look(Link(server.local_url, "ZZZZ"), language=tag)
        errors.append((refused.value.code, str(refused.value).isascii()))
    assert errors == [("no-such-room", True), ("no-such-room", False)]


def test_a_bad_table_keeps_its_code_whatever_the_languages_colon():
    with speaking(find_language("ja")), pytest.raises(ClientError) as refused:
        Client("127.0.0.1:1/KXQM", "Ada", table=-1)
    assert refused.value.code == "bad-message"


async def test_the_terminal_player_names_its_language_in_every_first_command(server, first_commands):
    link = link_to(await Wire.host(server.port))
    with speaking(find_language("es")):
        async with sitting(link) as ada:
            await ada.sees(tr("What is your name?"))
            await ada.press(*"Ada", "enter")
            await ada.sees(tr(GOAL))
        async with sitting(link, "Ada") as ada:
            await ada.sees(tr(GOAL))
    assert {(it["type"], it["language"]) for it in first_commands} == {
        (kind, "es") for kind in ("look", "join", "resume")
    }
