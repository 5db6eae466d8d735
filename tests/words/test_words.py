"""Sentences, plurals, lists and numbers, in English and from a catalogue."""

import asyncio
import subprocess
import sys
from datetime import date
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from hatroom_words import (
    ENGLISH,
    Language,
    find_language,
    language,
    languages,
    listing,
    long_date,
    number,
    percent,
    plain_typed,
    speaking,
    tr,
    trc,
    trn,
    with_runs_isolated,
    without_marks,
)
from hatroom_words.languages import read_catalogue

POLISH = r"""
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Language: pl\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\n"

#: a.js
msgid "{name} has {count}."
msgstr "{count} ma {name}."

#: a.py
msgid "{n} hat"
msgid_plural "{n} hats"
msgstr[0] "{n} kapelusz"
msgstr[1] "{n} kapelusze"
msgstr[2] "{n} kapeluszy"

msgctxt "button"
msgid "Pass"
msgstr "Pas"

#, fuzzy
msgid "Unsure"
msgstr "Niepewne"

msgid "Empty"
msgstr ""
"""


@pytest.fixture
def polish(tmp_path):
    (tmp_path / "pl.po").write_text(POLISH, encoding="utf-8")
    return read_catalogue(tmp_path / "pl.po")


@pytest.mark.parametrize(
    ("share", "places", "shown"),
    [
        (0, 1, "0%"),
        (1, 1, "100%"),
        (Fraction(3, 8), 1, "37.5%"),
        (Fraction(1, 8), 0, "13%"),
        (0.285, 0, "29%"),
        (Fraction(1, 3), 4, "33.3333%"),
        (Fraction(1, 2**4000), 1, "<0.1%"),
        (0.9999, 1, ">99.9%"),
        (0.004, 0, "<1%"),
    ],
)
def test_a_percentage_rounds_halves_up_and_never_claims_certainty(share, places, shown):
    assert percent(share, places) == shown


def test_english_needs_no_catalogue():
    assert [trn("{n} hat", "{n} hats", n) for n in (0, 1, 2000)] == ["0 hats", "1 hat", "2,000 hats"]
    assert [number(value) for value in (-3, 2.0, 0.25, 1234.5)] == ["-3", "2", "0.25", "1,234.5"]
    assert [listing("abc", way) for way in ("and", "or", "commas")] == ["a, b and c", "a, b or c", "a, b, c"]
    assert (listing([]), listing(["a"])) == ("", "a")


def test_english_is_written_as_babel_would_write_it():
    rng = Random(1)
    values = [0, -0.0001, 1, 1000, 10**20, 999.9995, 1e-9, Fraction(-7, 3)]
    values += [rng.uniform(-1, 1) * 10 ** rng.randrange(-4, 12) for _ in range(100)]

    def written():
        return (
            [write(value, places) for write in (number, percent) for value in values for places in (0, 1, 4)],
            [listing("abcde"[:size], way) for size in range(6) for way in ("and", "or", "commas")],
            [long_date(date(2027, month, 2 * month)) for month in range(1, 13)],
        )

    with speaking(Language(ENGLISH.tag)):
        by_babel = written()
    assert written() == by_babel


def test_what_fills_a_place_stays_text():
    assert tr("{name} has {count}.", name="{count}", count="{0.__class__}") == "{count} has {0.__class__}."
    assert listing(["{0}", "{1}", "{"]) == "{0}, {1} and {"


def test_a_catalogue_decides_order_plurals_lists_and_numbers(polish):
    with speaking(polish):
        assert tr("{name} has {count}.", name="Ada", count=20_000) == "20\xa0000 ma Ada."
        hats = [trn("{n} hat", "{n} hats", n) for n in (1, 2, 5, 22)]
        assert hats == ["1 kapelusz", "2 kapelusze", "5 kapeluszy", "22 kapelusze"]
        assert (trc("button", "Pass"), tr("Pass")) == ("Pas", "Pass")
        assert (tr("Unsure"), tr("Empty")) == ("Unsure", "Empty")
        assert (listing("abc"), percent(0.125)) == ("a, b i c", "12,5%")
    assert language() is ENGLISH


async def test_a_thread_speaks_the_language_of_whoever_started_it(polish):
    with speaking(polish):
        assert await asyncio.to_thread(trc, "button", "Pass") == "Pas"


@pytest.mark.parametrize(
    ("tags", "found"),
    [
        (["pt-BR"], "pt"),
        (["ZH-hans-CN"], "zh"),
        (["tr", "nl-BE", "de"], "nl"),
        (["en-US", "de"], "en-GB"),
        ([], "en-GB"),
    ],
)
def test_the_first_tag_that_is_shipped_decides(tags, found):
    assert find_language(*tags).tag == found


def test_a_right_to_left_sentence_isolates_what_runs_the_other_way():
    with speaking(find_language("ar")):
        filled = [tr("{a}", a=it) for it in ("Ada", "1/8", -3, 12, "علي حسن")]
        assert filled == ["\u2068Ada\u2069", "\u20681/8\u2069", "\u2068-3\u2069", "12", "علي حسن"]
        assert listing(["Ada", "علي"], "commas") == "\u2068Ada\u2069 وعلي"
        assert with_runs_isolated("علي 3") == "علي 3"
    assert tr("{a}: 3", a="علي") == "علي: 3"
    assert with_runs_isolated("علي حسن, عمر: 3") == "\u2067علي حسن\u2069, \u2067عمر\u2069: 3"
    assert list(map(without_marks, filled[:2])) == ["Ada", "1/8"]


@pytest.mark.parametrize(
    ("name", "rest"),
    [
        *((name, ", Bob: 3") for name in ("علي 2", "علي12", "علي (2)", "علي 2 (3)", "الصف 9 ب")),
        ("علي 2", ". Bob"),
        *(("علي", rest) for rest in (" 25%", " 25\xa0%", " 1/2", " 0,5", " (25 min)", " (1/2)")),
    ],
)
def test_a_right_to_left_name_keeps_its_own_number_and_no_other(name, rest):
    assert with_runs_isolated(f"Ada, {name}{rest}") == f"Ada, \u2067{name}\u2069{rest}"


BROKEN = [POLISH.replace("{count} ma", broken) for broken in ("{liczba} ma", "{count ma", "{count.real} ma")]


@pytest.mark.parametrize("content", [None, 'msgid "a"\nmsgstr "b"\n', "not a catalogue", *BROKEN])
def test_a_catalogue_on_trial_that_cannot_be_read_is_named(tmp_path, monkeypatch, content):
    if content:
        (tmp_path / "de.po").write_text(content, encoding="utf-8")
    monkeypatch.setattr(languages, "TRIAL_FILE", str(tmp_path / "de.po"))
    with pytest.raises(SystemExit, match=r"HATROOM_CATALOGUE: cannot read .*de\.po"):
        tr("Pass")


def test_a_catalogue_may_be_saved_by_an_editor_on_windows(tmp_path, polish):
    (tmp_path / "pl.po").write_text(POLISH.lstrip(), encoding="utf-8-sig", newline="\r\n")
    assert read_catalogue(tmp_path / "pl.po").translations == polish.translations


@pytest.mark.parametrize(
    ("content", "fault"), [(BROKEN[0], "{name} has {count}."), (POLISH.replace("msgctxt", "ctx"), "line 19 ")]
)
def test_a_slip_in_a_shipped_catalogue_is_told_once_and_english_stands_in(
    tmp_path, monkeypatch, capsys, content, fault
):
    (tmp_path / "pl.po").write_text(content, encoding="utf-8")
    monkeypatch.setitem(languages.SHIPPED, "pl", "Polski")
    monkeypatch.setattr(languages, "CATALOGUES", tmp_path)
    monkeypatch.setattr(languages, "_shipped", cache(languages._shipped.__wrapped__))
    assert [find_language("pl"), find_language("pl-PL")] == [ENGLISH, ENGLISH]
    [told] = capsys.readouterr().err.splitlines()
    assert "pl.po" in told and fault in told


def test_english_does_not_load_babel():
    program = (
        "import datetime, sys, hatroom_words as w; w.trn('{n} a', '{n} b', 3000); w.percent(0.5);"
        "w.listing('abc'); w.long_date(datetime.date.today()); print('babel' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_typed_digits_and_signs_become_ascii_and_words_stay():
    assert plain_typed("٧٫٥٪؛ ۳،؟ ＲＥＤ\u3000１。５、％") == "7.5%; 3,? RED 1.5,%"
    assert plain_typed("グレー ² ½ Zoë") == "グレー ² ½ Zoë"
