"""Every word on the pages comes from the catalogue, and numbers and lists print as in Python."""

import json
import re

import pytest

from hatroom_server.pages import modules, respond
from hatroom_server.pages.documents import assets
from hatroom_words import (
    Language,
    isolated,
    listing,
    number,
    percent,
    speaking,
    tr,
    trc,
    trn,
    with_runs_isolated,
    without_marks,
)
from pages.classroom import press, see
from pages.tour import NAMES, TOURS
from rigs.answers import CHOICE
from rigs.broker import Mosquitto
from rigs.browser import PROJECTOR, lan_url
from rigs.league import linked_server, retain_all, room_topics
from rigs.pseudo import bypasses

in_a_browser = pytest.mark.asyncio(loop_scope="module")

READ = """() => {
    const found = [document.title];
    for (const element of document.querySelectorAll("body *")) {
        if (!element.matches("noscript, code, .languages [lang]"))
            found.push(...[...element.childNodes].map((node) => node.nodeValue));
        for (const name of ["aria-label", "aria-description", "title", "placeholder", "alt"])
            found.push(element.getAttribute(name));
        for (const part of ["::before", "::after"])
            found.push(getComputedStyle(element, part).content.match(/".*"/)?.[0]);
    }
    return found.filter(Boolean).join("\\n");
}"""
TYPED_IN_THE_TOURS = (
    r"What if we all bet.*|So if I see one red.*|Make one bet together.*|Same game, same team.*",
    r"What are the bots doing\?|Parity|Mad Hatters of Table|Kovalevskaya|\bNg\b|du Châtelet",
    r'Preferred name|(?<=")(Name|Teacher)(?=")|\bName(?=:)',
    "|".join(map(re.escape, [CHOICE["text"], CHOICE["explain"], *CHOICE["choices"]])),
    r"<img src.*>|<script>.*>|evil.*SUM|W{9,}|M{9,}",
    "|".join(["Ada", *NAMES]),
)
FILE_NAME = r"hatroom-\S+\.csv"
NOT_WORDS = (FILE_NAME, r"\bHatroom\b", r"\b[A-Z]{4}\b", r"(http://)?classroom\.test\S*", r"--[a-z]+")
EXAMPLES_OF_WEIGHTS = r"0\.7,0\.3|70%,30%"


async def english_on(page, *allowed):
    assert await page.get_attribute("html", "lang") == "ru"
    return bypasses(await page.evaluate(READ), *TYPED_IN_THE_TOURS, *NOT_WORDS, EXAMPLES_OF_WEIGHTS, *allowed)


@in_a_browser
@pytest.mark.timeout(600)
@pytest.mark.parametrize("name", TOURS)
async def test_no_screen_bypasses_the_catalogue(pseudo_language, room, name):
    found = {screen: await english_on(page) async for screen, page in TOURS[name](room)}
    faults = [f"{screen}: {words}" for screen, words in found.items() if words]
    assert not faults, "\n".join(faults)


@in_a_browser
async def test_nor_does_the_league(pseudo_language, room, tmp_path):
    page = await see(await room.devices.open(f"{room.url}/league", PROJECTOR), "in no league")
    assert await english_on(page) == []
    async with Mosquitto() as mosquitto, linked_server(tmp_path / "linked", mosquitto) as server:
        await page.goto(f"{lan_url(server.port)}/league")
        assert await english_on(await see(page, "No rooms yet")) == []
        games = [{"weights": [5, 3]}, {"discovery": True}, {"rule": "pass"}, {"rule": "all-wrong"}]
        games += [{"colors": colors} for colors in range(3, 11)]
        phases = ["lobby", "huddle", "guessing", "reveal", "finished"]
        scores = [(2000, 900, 1000, game) for game in games]
        rooms = [
            room_topics(f"BBB{'BCDFG'[at]}", *scores[at::5], phase=each) for at, each in enumerate(phases)
        ]
        await retain_all(mosquitto, *rooms)
        await see(page, "5 rooms")
        await press(page, "Pause")
        for _ in range(2):
            assert await english_on(page, "BB··") == []
            await page.keyboard.press("ArrowRight")
        mosquitto.kill()
        assert await english_on(await see(page, "Broker: down"), "BB··") == []


@in_a_browser
async def test_english_in_a_text_an_attribute_or_a_style_is_found(pseudo_language, room, rewrite):
    rewrite("base.css", lambda text: text + 'h1::after { content: "styled"; }')
    rewrite("entry.js", lambda text: text.replace('tr("Find the room")', '"Find", { title: "titled" }'))
    assert await english_on(await see(await room.devices.open(room.url), "Find")) == [
        "Find",
        "styled",
        "titled",
    ]


def body_of(path):
    return respond(path, gzip=False, link_for=str).body.decode()


@pytest.mark.parametrize("path", ["/", "/KXQM/projector", "/host", "/league", "/a/b/c"])
def test_what_is_shown_without_a_script_is_translated(pseudo_language, path):
    text = re.sub(r"<(script|style|code)\b.*?</\1>|<[^>]*>", " ", body_of(path), flags=re.DOTALL)
    assert text.strip() and bypasses(text, "Hatroom") == []


def test_a_page_carries_only_its_own_translations_and_none_can_become_markup():
    hostile = "</script><b>&"
    words = dict.fromkeys(["Your name", "Server key", "Hatroom cannot start in this browser"], hostile)
    with speaking(Language("ar", words, right_to_left=True)):
        page = body_of("/")
    assert '<html lang="ar" dir="rtl">' in page and hostile not in page
    carried = list(json.loads(re.search('id="translations">(.*?)</script>', page)[1]).values())
    assert carried.count(hostile) == 1 and '"Your name"' not in page and "Server key" not in page
    assert '<html lang="en-GB" dir="ltr">' in body_of("/") and '"Your name"' in body_of("/")


TRANSLATIONS = {
    "Round {n}": "{n}. R",
    "button\x04Pass": "P",
    "{n} team": {
        "zero": "{n} z",
        "two": "{n} t",
        "one": "{n} a",
        "few": "{n} b",
        "many": "{n} c",
        "other": "{n} d",
    },
}
NUMBERS = (0, 7, 999, 1000, 12345, 1234567, -3, -1500, 0.25, 1.0005, 2 / 3, 1e-7, -1e-7, 1234.5678)
SHARES = (0, 1, 0.5, 0.125, 1 / 3, 0.0625, 0.1005, 0.0005, 0.00049, 1e-30, 0.9994, 0.9995, 1 - 1e-12)
CALLS = [
    *((number, value, *places) for value in NUMBERS for places in ((), (0,), (1,))),
    *((percent, share, *places) for share in SHARES for places in ((), (0,), (2,))),
    *((listing, list("wxyz"[:size]), way) for size in range(5) for way in ("and", "or", "commas")),
    *((trn, "{n} team", "{n} teams", n) for n in (0, 1, 2, 5, 21, 1001)),
    *((trn, "{n} bot", "{n} bots", n) for n in (0, 1, 21)),
    (tr, "Round {n}", {"n": 1200}),
    (tr, "{a} and {b}", {"a": "{b} $&", "b": "1200"}),
    (trc, "button", "Pass"),
    (trc, "rule", "Pass"),
    *(
        (call, text)
        for call in (isolated, with_runs_isolated, without_marks)
        for text in ("", "12", "Ada", "مريم عبد", "مريم, 3 and علي (2)", "\u2066a\u2069\u200f")
    ),
    (with_runs_isolated, "علي 2, علي2 (3), الصف 9 ب, علي 25\xa0%, علي 1/2, علي 0.5, علي 9B, علي (2 min)"),
]


@in_a_browser
@pytest.mark.parametrize("tag", ["en-GB", "ru", "fr", "de", "es", "ar", "ja"])
async def test_the_pages_functions_give_what_pythons_do(room, rewrite, tag):
    names = {with_runs_isolated: "withRunsIsolated", without_marks: "withoutMarks"}
    calls = [f"{names.get(call, call.__name__)}({json.dumps(given)[1:-1]})" for call, *given in CALLS]
    rewrite("words.js", lambda text: f"{text}window.results = [{', '.join(calls)}];\n")
    with speaking(Language(tag, TRANSLATIONS, right_to_left=tag == "ar")):
        body = body_of("/")
        expected = [
            call(*given[:-1], **given[-1]) if isinstance(given[-1], dict) else call(*given)
            for call, *given in CALLS
        ]
    page = await room.devices.new()
    await page.route(f"{room.url}/", lambda route: route.fulfill(body=body, content_type="text/html"))
    await page.route_web_socket("**/ws", lambda _: None)
    await page.route("**/poll", lambda route: route.abort())
    await page.goto(room.url)
    # In Arabic a browser puts left-to-right marks beside a minus or a per cent sign, and Babel does not.
    assert [text.replace("\u200e", "") for text in await page.evaluate("results")] == expected


_TEXT = r'"[^"\\]*"'
IN_THE_CATALOGUE = re.compile(rf"\b(?:(?:tr|phrase)\(\s*{_TEXT}|tr[nc]\(\s*{_TEXT},\s*{_TEXT})(?=\s*[,)])")
TOKEN = re.compile(r"""//.*|/\*.*?\*/|/\^?\[.*?\].*?/|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|`[^`\n]*`""")
PROSE = re.compile(r"[A-Za-z]{2,}[,.:;]? [a-z]{2,}\b|^\W[A-Z][a-z]+\b(?!-)|\{\} [a-z]{3,}|[A-Za-z]{3,} \{\}")
NOT_SHOWN = {
    '"Files"',
    '"Escape"',
    '"ArrowLeft"',
    '"ArrowRight"',
    '"best found"',
    '"This browser is too old."',
}
SELECTOR_OR_QUERY = re.compile(r"input, select|min-width")
NOT_TRANSLATED = {'"Hatroom"', '"hatroom host --roster"'}


def strays(source):
    """The strings that look like English, and are not given to the catalogue as plain literals."""
    texts = [
        token
        for token in TOKEN.findall(IN_THE_CATALOGUE.sub("(", modules.without_comments(source)))
        if token[0] != "/" and token not in NOT_SHOWN | NOT_TRANSLATED and not SELECTOR_OR_QUERY.search(token)
    ]
    places = [place for text in texts for place in re.findall(r"\$\{(.*?)\}", text)]
    found = [text for text in texts if PROSE.search(re.sub(r"\$\{.*?\}", "{}", text))]
    return found + [stray for place in places for stray in strays(place)]


def test_no_sentence_in_a_script_stands_outside_the_catalogue():
    found = {name: strays(text.decode()) for name, text in assets().items() if name.endswith(".js")}
    assert {name: texts for name, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    "line",
    [
        'notify("That was not sent.");',
        'button("Close", close);',
        "h('p', {}, `${wins} wins`);",
        "tr(`Round ${n}`);",
        'tr("Round " + n);',
        'tr(won ? "Won" : "Lost");',
        'tr("Hello, {who}.", { who: "the host" });',
        'notify(`${won ? "Won" : ""}.`);',
    ],
)
def test_a_stray_sentence_is_found(line):
    assert strays(line)
