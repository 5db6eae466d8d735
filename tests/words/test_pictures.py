"""The slides and the report in every shipped language, as real browsers draw them."""

import re
from datetime import date
from functools import cache
from html import escape

import pytest
import pytest_asyncio
from babel.dates import format_date
from rich.cells import cell_len

from hatroom_server.debrief import slides
from hatroom_server.debrief.lettering import shortened, width_of, wrapped
from hatroom_server.debrief.svg import Picture
from hatroom_server.debrief.text import COLUMNS, cell, folded
from hatroom_server.exports import export
from hatroom_words import SHIPPED, find_language, listing, percent, speaking, tr, trc, without_marks
from rigs.browser import LAPTOP, PHONE, Devices, assert_accessible, assert_nothing_cut_off, chromium
from rigs.classes import played
from rigs.other_browsers import firefox
from rigs.pictures import GAMES, PEOPLE, TEAMS, TEXT_BOXES, faults, history_of

in_browser = pytest.mark.asyncio(loop_scope="module")
NAME = re.compile("|".join(name[:2] for name in (*PEOPLE, *TEAMS)))

# The words of each element that the selector finds, in the order in which they stand from the left.
FROM_THE_LEFT = """(selector) => [...document.querySelectorAll(selector)].map((element) => {
    const node = element.firstChild, range = new Range();
    const placed = [...node.data.matchAll(/[\\p{L}\\p{N}]+|[!%…]/gu)].map((word) => {
        range.setStart(node, word.index);
        range.setEnd(node, word.index + word[0].length);
        return [range.getBoundingClientRect().left, word[0]];
    });
    return placed.sort((a, b) => a[0] - b[0]).map(([, word]) => word);
})"""


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def page():
    async with chromium() as browser, Devices(browser) as devices:
        yield await devices.new(LAPTOP)


@cache
def deck(game, tag):
    with speaking(find_language(tag)):
        return slides(history_of(game))


def sheet(tag, games=GAMES, direction="ltr"):
    shown = (
        f'<article id="{escape(game)} {it.key}">{it.svg}</article>'
        for game in games
        for it in deck(game, tag)
    )
    return f'<!doctype html><html dir="{direction}"><meta charset="utf-8">{"".join(shown)}'


async def measured(page, markup):
    await page.set_content(markup)
    return await page.evaluate(TEXT_BOXES)


def is_balanced(text):
    return len(re.findall("[\u2066-\u2068]", text)) == text.count("\u2069")


def test_the_games_have_every_kind_of_slide_and_every_rule():
    kinds = {slide.key.partition("-")[0] for game in GAMES for slide in deck(game, "en")}
    assert kinds == {
        "stages",
        "wins",
        "together",
        "accuracy",
        "found",
        "deal",
        "table",
        "grid",
        "plans",
        "answers",
    }
    assert len({stage.settings.rule for game in GAMES for stage in history_of(game).stages}) == 5


@pytest.mark.slow
@in_browser
@pytest.mark.parametrize("tag", SHIPPED)
async def test_no_words_are_cut_off_meet_or_leave_the_picture(page, tag):
    boxes = await measured(page, sheet(tag))
    assert faults(boxes) == []
    words = {text["words"] for _, texts in boxes for text in texts}
    assert all(map(is_balanced, words))
    assert [it for it in words if "…" in it and not NAME.search(it)] == []


@pytest.mark.parametrize("tag", SHIPPED)
def test_screens_in_any_language_share_one_index_and_a_terminal_loses_no_words(tag):
    for game in GAMES:
        assert [slide.key for slide in deck(game, tag)] == [slide.key for slide in deck(game, "en")]
        for slide in deck(game, tag):
            assert len(slide.lines) <= 16 and max(map(cell_len, slide.lines)) <= COLUMNS
            assert all(map(is_balanced, slide.lines))
            assert [
                it for it in slide.lines if without_marks(it)[1:].endswith("…") and not NAME.search(it)
            ] == []


@in_browser
async def test_the_measure_finds_each_kind_of_fault(page):
    picture = Picture("")
    picture.text(1590, 100, "beyond", 30)
    picture.text(100, 200, "one", 30)
    picture.text(120, 210, "other", 30)
    picture.text(100, 300, "squeezed", 30, space=30)
    picture.label(100, 400, 100, "framed", 30)
    markup = picture.svg("").replace("framed", "framed too tightly")
    found = faults(await measured(page, f"<article>{markup}</article>"))
    assert [fault.split()[1] for fault in found] == ["beyond", "other", "squeezed", "framed"]


@in_browser
@pytest.mark.parametrize("tag", ["en", "ar"])
async def test_a_picture_is_the_same_whichever_way_its_page_runs(page, tag):
    async def places(direction):
        boxes = await measured(page, sheet(tag, ["named teams"], direction))
        return [text[side] for _, texts in boxes for text in texts for side in ("left", "right")]

    assert await places("rtl") == pytest.approx(await places("ltr"), abs=0.5)


@in_browser
async def test_arabic_pictures_are_mirrored_but_not_their_words_or_hats(page):
    async def shapes(tag):
        await page.set_content(sheet(tag, ["named teams", "a small table"]))
        return await page.evaluate("""[...document.querySelectorAll("article > svg > :not(text, svg)")]
            .filter((shape) => !shape.querySelector("text")).map((shape) => {
                const { a, e } = shape.getCTM(), { x, width } = shape.getBBox();
                return shape.localName === "g" ? e : e + a * (x + width / 2);
            })""")

    english = await shapes("en")
    assert await shapes("ar") == pytest.approx([1600 - x for x in english], abs=0.5)
    turned = "[...document.querySelectorAll('text, g')].filter((it) => it.getCTM().a < 0).length"
    assert await page.evaluate(turned) == 0
    assert set(re.findall("[←→]", "".join(it.svg for it in deck("a small table", "ar")))) == {"←"}


@in_browser
@pytest.mark.parametrize("tag", ["en", "ar"])
async def test_names_and_formulas_run_their_own_way_and_lists_the_readers(page, tag):
    with speaking(find_language(tag)):
        picture = Picture(f"3/8 ({percent(0.375)})")
        for row, name in enumerate(["Owls!", "فريق 7", listing(["علي", "نور", "7"], "commas")], 1):
            picture.label(40, 100 * row, 900, name, 30)
        picture.label(40, 500, 110, "الصقور الذهبية", 30)
        await page.set_content(picture.svg(""))
    odds, owls, seven, names, cut = await page.evaluate(FROM_THE_LEFT, "text")
    assert (odds, owls, seven, cut[0]) == (["3", "8", "37", "5", "%"], ["Owls", "!"], ["7", "فريق"], "…")
    read = "".join(names if tag == "en" else reversed(names))
    assert read.index("علي") < read.index("نور") < read.index("7")


@pytest.mark.slow
async def test_firefox_draws_arabic_and_japanese_as_soundly(tmp_path):
    games = ["named teams", "biased", "a table with passes", "a teacher's choices"]
    async with firefox(tmp_path) as tab:
        for tag in ("ar", "ja"):
            (file := tmp_path / f"{tag}.html").write_text(sheet(tag, games), encoding="utf-8")
            await tab.open(file.as_uri())
            boxes = await tab.evaluate(TEXT_BOXES)
            assert boxes and faults(boxes) == []
            caption = boxes[0][1][0]
            assert (caption["right"] if tag == "ar" else 1600 - caption["left"]) == pytest.approx(1560, abs=4)


@pytest.mark.slow
@in_browser
@pytest.mark.parametrize("tag", ["de", "ja", "ar"])
async def test_the_report_is_in_its_language_fits_a_phone_and_is_accessible(page, tag):
    history = history_of("rainbow" if tag == "de" else "biased")
    with speaking(find_language(tag)):
        await page.set_content(export(history, "html").content.decode())
        heading = tr(history.lesson or "The hat game")
        share = percent(history.stages[0].bots[history.stages[0].settings.team_size].odds.win)
    await page.set_viewport_size(PHONE)
    root = await page.evaluate("[document.documentElement.lang, document.dir, document.fonts.size]")
    assert root == [tag, "rtl" if tag == "ar" else "ltr", 0]
    day = format_date(date.fromtimestamp(1_800_000_000), "long", tag)
    header = without_marks(await page.locator("header").text_content())
    assert heading in header and without_marks(day) in header
    assert share in map(without_marks, await page.locator("td").all_text_contents())
    await assert_nothing_cut_off(page, "svg, .table")
    await assert_accessible(page)
    await page.set_viewport_size(LAPTOP)


@in_browser
async def test_an_arabic_name_does_not_turn_a_cell_of_the_english_report(page):
    await page.set_content(export(played(["علي", "نور", "هدى"], 1), "html").content.decode())
    members = without_marks(await page.locator("td").nth(1).text_content()).split(", ")
    assert len(members) == 3 and (await page.evaluate(FROM_THE_LEFT, "td"))[1] == members


def test_the_class_is_not_addressed_as_one_player():
    with speaking(find_language("de")):
        one, many = tr("You"), trc("the whole class", "You")
    for slide in deck("biased", "de")[:2]:
        assert f">{many}<" in slide.svg and f">{one}<" not in slide.svg


def test_text_without_spaces_is_wrapped_and_marks_take_no_space():
    sentence = "見えている帽子の合計は9です。" * 6
    assert "".join(lines := wrapped(sentence, 30, 300)) == "".join(folded(sentence)) == sentence
    assert max(width_of(line, 30) for line in lines) <= 300
    assert max(map(cell_len, folded(sentence))) <= COLUMNS
    assert width_of("\u2068مُحَمَّد\u2069", 30) == width_of("محمد", 30)


def test_cutting_and_wrapping_leave_no_isolate_open():
    text = "فاز \u2068The \u2066Wise\u2069 Old Owls\u2069 في الجولة"
    for width in range(2, 30):
        parts = [cell(text, width), shortened(text, 2, width, bold=False), *wrapped(text, 2, width)]
        assert all(map(is_balanced, parts))
