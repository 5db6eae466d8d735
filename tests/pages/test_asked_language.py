"""Which language an HTTP request is answered in, and what a page in that language weighs."""

import json

import pytest

from hatroom_server.pages import asked_language, respond
from hatroom_words import SHIPPED, find_language, program_speaking, speaking, tr
from rigs.poller import Http, fetch
from rigs.wire import running_server


@pytest.mark.parametrize(
    ("header", "tag"),
    [
        ("", "en"),
        ("pt-BR,pt;q=0.9,en;q=0.8", "pt"),
        ("en;q=0.5, DE-at ; Q=0.7", "de"),
        ("tlh, ru;q=0.9, ja;q=0.1", "ja"),
        ("fr, es", "fr"),
        ("en-US,de;q=0.9", "en"),
        ("de;q=0", "en"),
        ("*, zh-Hans-CN;q=0.2", "zh"),
        ("de;q=nan, fr;q=7, es;q=-1, ;;;, ../../nl, \x00, ar;q=0.001", "ar"),
        pytest.param("x," * 15_000, "en", id="many"),
        pytest.param(" " * 15_000 + "de" * 7_000, "en", id="long"),
    ],
)
def test_the_browsers_best_shipped_language_is_taken(header, tag):
    assert asked_language("/", "", {"accept-language": header}) is find_language(tag)


@pytest.mark.parametrize(
    ("path", "query", "tag"),
    [
        ("/KXQM", "", "ja"),
        ("/HOST/", "", "de"),
        ("/KXQM/projector", "", "ar"),
        ("/KXQM/phone", "", "fr"),
        ("/league", "", "fr"),
        ("/host", "from=mail&language=pt-BR", "pt"),
        ("/host", "language=en", "en"),
        ("/host", "language=%00", "de"),
    ],
)
def test_the_address_comes_before_each_pages_own_choice_and_that_before_the_browser(path, query, tag):
    cookie = "xhatroom.phone=es; hatroom.host=de; hatroom.player=ja; hatroom.projector=ar; hatroom.league=xx"
    assert asked_language(path, query, {"accept-language": "fr", "cookie": cookie}) is find_language(tag)


async def test_no_cache_can_give_a_page_to_a_reader_of_another_language(tmp_path):
    async with running_server(tmp_path) as server:
        german = (await fetch(server.port, "GET /", Accept_Language="de")).headers
        assert german["content-language"] == "de"
        assert {"Accept-Language", "Cookie", "Accept-Encoding"} == set(german["vary"].split(", "))
        for tag, status in (("de", 304), ("nl", 200)):
            again = await fetch(server.port, "GET /", Accept_Language=tag, If_None_Match=german["etag"])
            assert (again.status, again.headers["content-language"]) == (status, tag)


@pytest.mark.parametrize(
    ("start", "english"),
    [
        ("PUT /", "Use GET."),
        ("GET /poll", "Use POST."),
        ("GET /ws", "This is a WebSocket. Where those fail, use poll."),
        ("GET /a/b/c", "Nothing is here. To join a game, open the link on the host's screen."),
    ],
)
async def test_an_error_is_in_the_requests_language_and_never_the_servers(tmp_path, start, english):
    with speaking(find_language("de")):
        german = tr(english)
    assert german != english
    with program_speaking(find_language("ja")):
        async with running_server(tmp_path) as server:
            http = await Http.open(server.port)  # one connection, as from a proxy that a class shares
            assert (await http.ask(start, Accept_Language="de")).body.decode().strip() == german
            assert (await http.ask(start)).body.decode().strip() == english
            http.writer.close()


@pytest.mark.parametrize("tag", SHIPPED)
def test_the_players_page_is_under_100_kb_and_holds_no_other_language(tag):
    def sentence(spoken):
        with speaking(find_language(spoken)):
            return tr("What colour is your hat?")

    with speaking(find_language(tag)):
        page, words = (respond(path, gzip=False, link_for=str).body for path in ("/KXQM", "/words/player"))
    assert len(page) < 100_000
    assert [each for each in SHIPPED if sentence(each).encode() in page] == [tag]
    assert sentence(tag) in json.loads(words)["translations"].values()
