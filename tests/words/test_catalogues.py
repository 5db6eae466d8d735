"""Every shipped catalogue says all that the template does, no more, and with the same places."""

import gettext
import io
import re
import subprocess
from collections import Counter
from functools import cache

import pytest
from babel.messages.pofile import read_po
from pydantic import TypeAdapter

from hatroom_protocol import Lesson
from hatroom_protocol.text import Name
from hatroom_server.lessons.library import (
    built_in_lessons,
    copy_lesson,
    lesson_texts,
    load_lesson,
    translated,
)
from hatroom_server.room.names import MADE_UP
from hatroom_server.roster.reading import read_uploaded_list
from hatroom_strategies import PALETTE
from hatroom_words import SHIPPED, find_language, speaking, tr, trn, without_marks
from hatroom_words.languages import CATALOGUES, PLACE
from rigs.programs import program

each_language = pytest.mark.parametrize("tag", [tag for tag in SHIPPED if tag != "en"])
# What a person must type stays as it is: flags, and whatever stands in backticks.
TYPED = re.compile(r"`[^`]+`|(?<![-a-zA-Z])--[a-z][-a-z]*")


@cache
def text_of(name):
    return (CATALOGUES / name).read_text(encoding="utf-8")


@cache
def parsed(text):
    return read_po(io.StringIO(text), abort_invalid=True)


def forms(texts):
    return [texts] if isinstance(texts, str) else list(texts)


def faults(template, catalogue):
    wanted, given = (
        {(it.context, it.id): it for it in parsed(text) if it.id} for text in (template, catalogue)
    )
    counts_served = Counter(map(gettext.c2py(parsed(catalogue).plural_expr), range(200)))
    found = [("stale", english) for _, english in given.keys() - wanted.keys()]
    for key in wanted:
        entry, english = given.get(key), forms(key[1])[-1]
        if entry is None or not all(forms(entry.string)):
            found.append(("missing", english))
        elif entry.fuzzy:
            found.append(("stale", english))
        else:
            for at, text in enumerate(map(without_marks, forms(entry.string))):
                # A form for one count alone, as Arabic has for two, may say it in a word. So may a singular
                # that also serves 0, as in French, where the English one does.
                singular = at == 0 and counts_served[at] == 2 and "{n}" not in entry.id[0]
                free = {"{n}"} if entry.pluralizable and (counts_served[at] == 1 or singular) else set()
                if set(PLACE.findall(text)) | free != set(PLACE.findall(english)) | free:
                    found.append(("places", english))
                elif set(TYPED.findall(text)) != set(TYPED.findall(english)):
                    found.append(("typed", english))
    return found


def test_each_catalogue_is_offered_and_no_other():
    assert {file.stem for file in CATALOGUES.glob("*.po")} == SHIPPED.keys() - {"en"}


@each_language
def test_nothing_is_missing_or_stale_and_the_places_are_those_of_the_english(tag):
    assert faults(text_of("hatroom.pot"), text_of(f"{tag}.po")) == []


TEMPLATE = (
    'msgid "{name} ran `x`."\nmsgstr ""\n\n'
    'msgid "{n} hat"\nmsgid_plural "{n} hats"\nmsgstr[0] ""\nmsgstr[1] ""\n'
)
SOUND = (
    'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=(n != 1);\\n"\n\n'
    'msgid "{name} ran `x`."\nmsgstr "{name} startete `x`."\n\n'
    'msgid "{n} hat"\nmsgid_plural "{n} hats"\nmsgstr[0] "ein Hut"\nmsgstr[1] "{n} Hüte"\n'
)


@pytest.mark.parametrize(
    ("old", "new", "found"),
    [
        ("startete", "rief", []),
        ("{name} startete `x`.", "", ["missing"]),
        ("{n} Hüte", "", ["missing"]),
        ("ran", "started", ["stale", "missing"]),
        ("{n} hats", "{n} caps", ["stale", "missing"]),
        ('msgid "{name}', '#, fuzzy\nmsgid "{name}', ["stale"]),
        ("{name} startete", "{Name} startete", ["places"]),
        ("{name} startete", "Jemand startete", ["places"]),
        ("{n} Hüte", "Hüte", ["places"]),
        ("(n != 1)", "(n > 1)", ["places"]),
        ("startete `x`", "startete `y`", ["typed"]),
    ],
)
def test_each_kind_of_fault_is_found(old, new, found):
    assert [kind for kind, _ in faults(TEMPLATE, SOUND.replace(old, new))] == found


@each_language
def test_gettexts_own_tools_accept_it_and_find_it_up_to_date(tag, tmp_path):
    file = CATALOGUES / f"{tag}.po"
    for command in (
        [program("msgfmt", "gettext"), "--check", "--output-file", tmp_path / "made.mo", file],
        [program("msgcmp", "gettext"), file, CATALOGUES / "hatroom.pot"],
    ):
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert (done.returncode, done.stderr[:2000]) == (0, "")


@each_language
def test_its_plural_rule_is_the_one_that_browsers_follow(tag):
    form_of, spoken = gettext.c2py(parsed(text_of(f"{tag}.po")).plural_expr), find_language(tag)
    pairs = {(spoken.locale.plural_form(count), form_of(count)) for count in range(1000)}
    assert len(pairs) == len(dict(pairs)) == len({form for _, form in pairs})
    with speaking(spoken):
        assert "1234" in re.sub(r"\D", "", trn("{n} student answered.", "{n} students answered.", 1234))


@each_language
def test_its_isolates_are_closed_and_only_a_right_to_left_language_has_any(tag):
    spoken = find_language(tag)
    for entry in parsed(text_of(f"{tag}.po")):
        for text in forms(entry.string):
            assert text.count("\u2066") == text.count("\u2069"), entry.id
            assert spoken.right_to_left or text == without_marks(text), entry.id


@each_language
def test_the_hints_use_the_words_of_its_glossary(tag):
    """By their first letters, since words bend."""
    glossary = dict(re.findall(r"^# ([a-z ]+): (.+)", text_of(f"{tag}.po"), re.MULTILINE))
    assert {"odd", "even", "remainder", "pass", "all wrong"} <= glossary.keys()
    texts = [text for lesson in built_in_lessons().values() for text in lesson_texts(lesson)]
    for word, in_english in (
        ("odd", r"\bodd\b"),
        ("even", r"\b(is|an|or) even\b"),
        ("remainder", "remainder"),
    ):
        stem = "(?<![a-zí])" + re.match(r"\w{1,4}", glossary[word])[0].lower()
        using = [text for text in texts if re.search(in_english, text)]
        with speaking(find_language(tag)):
            assert using and [text for text in using if not re.search(stem, tr(text).lower())] == [], word


@each_language
def test_the_lessons_keep_their_code_and_can_be_copied(tag, tmp_path):
    with speaking(find_language(tag)):
        for name, lesson in built_in_lessons().items():
            for text in lesson_texts(lesson):
                assert text.partition(": return ")[2] in tr(text)
            copy_lesson(name, tmp_path / name)
            copy = load_lesson(tmp_path / name)
            assert copy == Lesson.model_validate(translated(lesson).model_dump())
            assert [stage.settings for stage in copy.stages] == [stage.settings for stage in lesson.stages]


@each_language
def test_no_two_colours_or_made_up_names_are_alike_and_each_name_may_join(tag):
    with speaking(find_language(tag)):
        colours, names = [tr(color.name) for color in PALETTE], list(map(tr, MADE_UP))
    assert (len(set(colours)), len(set(names))) == (len(PALETTE), len(MADE_UP))
    assert TypeAdapter(list[Name]).validate_python(names) == names


@each_language
def test_a_class_list_may_be_headed_with_the_words_that_its_screens_use(tag):
    with speaking(find_language(tag)):
        read = read_uploaded_list(
            f"{tr('Name')},{tr('Team')}\nAda Byron,A\nBen Okri,A\n".encode(), "class.csv"
        )
    assert ([(it.name, it.team) for it in read.entries], read.doubt) == (
        [("Ada Byron", "A"), ("Ben Okri", "A")],
        None,
    )
