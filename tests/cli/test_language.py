"""Which language a command speaks, and what no language may change."""

import ctypes
import io
import plistlib
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from hatroom_cli import main, system_language
from hatroom_cli.program import COMMANDS
from hatroom_protocol.league import Division, League
from hatroom_server import load_lesson
from hatroom_strategies import RULES
from hatroom_words import SHIPPED, find_language, speaking, tr, without_marks
from rigs.classes import one_round_revealed
from rigs.player import piped
from rigs.pseudo import bypasses
from rigs.terminals import stand_in_browser
from rigs.wire import Wire, running_server

OTHERS = [tag for tag in SHIPPED if tag != "en"]
GOAL = "Your team wins if everyone guesses right."


def said(tag, english, **places):
    with speaking(find_language(tag)):
        return without_marks(tr(english, **places))


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Runs `main` in this process, on pipes of the given encoding."""
    monkeypatch.chdir(tmp_path)

    def run(line, encoding="utf-8", **variables):
        out, err = (io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2))
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ended:
            for name, value in {"argv": ["hatroom", *line.split()], "stdout": out, "stderr": err}.items():
                patch.setattr(sys, name, value)
            for name, value in variables.items():
                patch.setenv(name, value)
            main()
        printed, complained = (stream.buffer.getvalue().decode(encoding) for stream in (out, err))
        return SimpleNamespace(status=ended.value.code, out=printed, err=complained)

    return run


@pytest.mark.parametrize(
    ("line", "variables", "tag"),
    [
        ("odds", {"LANG": "de_DE.UTF-8@euro"}, "de"),
        ("odds", {"LANG": "de_DE", "LC_MESSAGES": "fr_CA.UTF-8"}, "fr"),
        ("odds", {"LANG": "de_DE", "LC_MESSAGES": "fr_CA", "LC_ALL": "es_MX"}, "es"),
        ("odds", {"LC_ALL": "es_MX", "LANGUAGE": "sv::ja_JP:de"}, "ja"),
        ("odds", {"LANG": "de_DE", "LANGUAGE": "en_GB:de"}, "en"),
        ("odds", {"LANG": "de_DE", "LANGUAGE": "de", "LC_ALL": "C"}, "en"),
        ("odds", {"LANG": "POSIX", "LANGUAGE": "de"}, "en"),
        ("odds", {"LANG": "de_DE", "LC_ALL": "", "LC_TIME": "fr_FR"}, "de"),
        ("odds", {"LANG": "sv_SE.UTF-8"}, "en"),
        ("odds", {"LANG": "../../de"}, "en"),
        ("odds --language fr", {"LANG": "de_DE"}, "fr"),
        ("--language=FR-ca odds", {"LC_ALL": "C"}, "fr"),
        ("--language de odds --language es_ES.UTF-8", {}, "es"),
        ("odds --language en", {"LANG": "de_DE"}, "en"),
    ],
)
def test_the_flag_and_then_the_variables_choose_as_for_gettext(run, line, variables, tag):
    shown = run(line, **variables)
    assert (shown.status, shown.err, shown.out.splitlines()[1]) == (0, "", said(tag, GOAL))


@pytest.mark.parametrize("typed", ["sv", "de--", "\x1b[2J" + "x" * 999])
def test_an_unknown_tag_gives_english_and_one_line_that_lists_the_languages(run, typed):
    shown = run(f"odds --language {typed}", LANG="de_DE")
    assert shown.status == 0 and GOAL in shown.out
    [note] = shown.err.splitlines()
    assert ", ".join(SHIPPED) in note and note.isprintable() and len(note) < 200


@pytest.mark.parametrize(
    ("identifier", "tag"), [(0x0807, "de"), (0x0816, "pt"), (0x0804, "zh"), (0x3801, "ar")]
)
def test_windows_gives_its_display_language_unless_a_variable_names_one(monkeypatch, identifier, tag):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(system_language, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delenv("LANG")
    assert find_language(*system_language.system_languages()) is find_language(tag)
    monkeypatch.setenv("LANG", "fr_FR.UTF-8")
    assert system_language.system_languages() == ["fr-FR"]


@pytest.mark.parametrize("lang", ["", "C.UTF-8", "UTF-8"])
def test_a_mac_gives_its_preferred_languages_where_terminal_names_none(monkeypatch, tmp_path, lang):
    monkeypatch.setattr(system_language, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("LANG", lang)
    assert system_language.system_languages() == []
    file = tmp_path / "Library/Preferences/.GlobalPreferences.plist"
    file.parent.mkdir(parents=True)
    whole = plistlib.dumps({"AppleLanguages": ["sv-SE", "zh-Hans-DE"]}, fmt=plistlib.FMT_BINARY)
    file.write_bytes(whole)
    assert system_language.system_languages() == ["sv-SE", "zh-Hans-DE"]
    file.write_bytes(whole[:30])
    assert system_language.system_languages() == []


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_every_command_takes_the_flag_and_its_help_stays_english(run, name):
    english = run(f"{name} --help")
    assert "--language TAG" in english.out
    assert run(f"{name} --language ja --help", LANG="de_DE") == english


@pytest.mark.slow
def test_english_loads_no_catalogue():
    program = "import sys, hatroom_cli\ntry: hatroom_cli.main()\nfinally: print(*sys.modules)"
    ran = subprocess.run(
        [sys.executable, "-c", program, "bot", "a.txt"], capture_output=True, encoding="utf-8"
    )
    assert ".py" in ran.stderr and "hatroom_words" in ran.stdout and "babel" not in ran.stdout


@pytest.mark.parametrize(
    "line",
    [
        "--language de",
        "ωδδ",
        "oddz",
        "join",
        "teachers",
        "teachers ξ",
        "odds --ξ",
        "odds --color",
        "odds --players",
        "odds --players ξ",
        "odds --table=ξ",
        "odds ξ",
        "odds ξ ξ",
        "serve --port ξ",
        "serve --port 70000",
        "rooms --data ξ",
    ],
)
def test_clicks_own_complaints_are_translated(run, pseudo_language, line):
    Path("ξ").touch()
    shown = run(line)
    typed = r"'[^']+'", r"`.+`", "^hatroom:"
    assert shown.status == 2 and len(shown.err.splitlines()) == 1 and bypasses(shown.err, *typed) == []


@pytest.mark.parametrize("tag", OTHERS)
def test_a_complaint_keeps_its_spaces_and_shows_no_marks(run, tag):
    why = said(tag, "{value} is not a whole number.", value="'x'")
    complaint = said(tag, "Invalid value for {name}: {why}", name="'--seed'", why=why)
    advice = said(tag, "See `{command} --help`.", command="hatroom play")
    assert run(f"play --seed x --language {tag}").err == f"hatroom: {complaint} {advice}\n"


@pytest.mark.parametrize("tag", OTHERS)
def test_a_bad_value_is_named_with_its_cause(run, tag):
    cause = said(tag, "should be at most {le}", le=12)
    assert "--colors" in (err := run(f"play --colors 13 --language {tag}").err) and cause in err
    Path("own.toml").write_text('title = "A"\n[[stage]]\ntitle = "B"\ncolors = 13\n', encoding="utf-8")
    assert cause in run(f"lesson own.toml --language {tag}").err


@pytest.fixture
async def room(tmp_path):
    async with running_server(tmp_path) as server:
        host, _ = await one_round_revealed(server.port, rounds=1)
    return host.room


@pytest.mark.slow
def test_what_programs_read_is_the_same_in_any_language(run, room, monkeypatch):
    async def follow(_):
        game = {"rule": "pass", "colors": 2, "weights": None, "team_size": 3, "discovery": False}
        division = Division(**game, rule_title=RULES["pass"].title, rows=(), more=0)
        yield League(broker="connected", rooms=1, servers=1, divisions=[division]), None

    monkeypatch.setattr("hatroom_server.mqtt.following.follow", follow)
    Path("class.csv").write_text("Name,Team\nZoë,A\nZoë,A\n", encoding="utf-8")
    run("teachers add Ada --data data")
    lines = [
        "odds --json --table --weights 7,3",
        "arena gone.py --json",
        "explain --csv --rule pass",
        "roster class.csv --json",
        "rooms --json --data data",
        "teachers list --json --data data",
        "league --json --once --mqtt mqtt://127.0.0.1:1",
        *(f"export {room} --data data --format {it}" for it in ("csv", "json", "students", "answers")),
    ]
    for line in lines:
        english = run(line)
        assert english.out, english
        for tag in ("de", "ar"):
            for other in (run(f"{line} --language {tag}"), run(line, LANG=tag)):
                assert (other.status, other.out) == (english.status, english.out), line


@pytest.mark.slow
async def test_serve_tells_a_pipe_its_key_in_english_unless_the_flag_is_given():
    async with piped("serve", "--port", 0, env={"LANG": "de_DE"}) as server:
        await server.expect(r"Serving on (?s:.*)Key: ")
    async with piped("serve", "--port", 0, "--language", "de") as server:
        await server.expect(re.escape(said("de", "Key: {key}", key="")))


def test_a_legacy_encoding_gets_the_nearest_letters_or_else_english(run):
    french = run("explain --language fr", encoding="cp437")
    assert "équi" in french.out and "?" not in french.out and french.err == ""
    assert "nao" in run("lesson --language pt", encoding="cp437").out.split()
    assert said("fr", GOAL) in run("odds --language fr", encoding="cp1252").out
    assert said("ja", GOAL) in run("odds --language ja", encoding="cp932").out
    assert run("odds", encoding="cp1252", LANG="ja_JP") == run("odds")
    arabic = run("odds --language ar", encoding="cp1252")
    assert GOAL in arabic.out and "PYTHONIOENCODING" in arabic.err


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_files_are_written_in_the_language_and_work(run, room, encoding):
    for line in ("bot ada.py", "lesson --copy own.toml", f"export {room} --data data -o report.html"):
        shown = run(f"{line} --language ar", encoding=encoding)
        assert shown.status == 0 and shown.out == without_marks(shown.out)
    bot, lesson, report = (Path(it).read_text("utf-8") for it in ("ada.py", "own.toml", "report.html"))
    assert said("ar", "Your seat, counted from 0.") in bot and bot == without_marks(bot)
    compile(bot, "ada.py", "exec")
    assert "`hatroom lesson FILE`" in lesson and not re.search("[\u2066-\u2069]`", lesson)
    assert load_lesson("own.toml").title == said("ar", load_lesson("intro").title)
    assert said("ar", "Hatroom debrief") in report


def test_a_bots_own_process_reports_in_the_language(run):
    Path("shy.py").write_text("def guess(view): pass", encoding="utf-8")
    fault = "guess returned None, but nobody may pass under {rule}. Is a `return` missing?"
    assert said("fr", fault, rule="all-right") in run("odds --strategy shy.py --language fr").err


@pytest.mark.slow
@pytest.mark.parametrize(("flags", "query"), [(["--language", "de-AT"], "?language=de"), ([], "")])
async def test_a_page_is_told_the_language_only_by_the_flag_and_other_sockets_never(
    flags, query, tmp_path, monkeypatch
):
    note, env = stand_in_browser(tmp_path, monkeypatch), {"LANG": "de_DE"}
    server = ("--bind", "127.0.0.1", "--port", 0, *flags)
    async with piped("desk", "--no-browser", *server, env=env) as desk:
        assert (await desk.expect(r"/host(\S*)#desk="))[1] == query
    async with piped("host", *server, env=env) as host:
        _, port, code = re.split("[:/]", (await host.expect(r"127\.0\.0\.1:\d+/\w{4}"))[0])
        await host.expect(re.escape(said("de", GOAL)))
        for tag, named in (("en", {}), ("ja", {"language": "ja"})):
            wire = await Wire.open(int(port))
            stage = await wire.ask("stage", "join", room=code, name=tag, **named)
            assert stage["goal"] == said(tag, GOAL)
        host.type("web\nprojector\nquit")
        assert await host.ended() == 0
    web, projector = note.read_text(encoding="utf-8").split()
    assert f"/host{query}#room=" in web and projector.endswith(f"/projector{query}")
