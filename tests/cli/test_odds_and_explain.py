"""`hatroom odds` and `hatroom explain` with the built-in strategies."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from hatroom_cli import study
from hatroom_cli.odds_report import percent_text
from hatroom_cli.program import hatroom
from hatroom_strategies import Game, strategy
from hatroom_strategies.best import cache
from rigs import oracle
from rigs.process import HATROOM


def run(line):
    result = CliRunner().invoke(hatroom, line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def words(line):
    return " ".join(run(line).stdout.split())


@pytest.mark.parametrize("weights", ["9,1", "0.9,0.1", "90%,10%"])
def test_json_holds_just_the_promised_fields(weights):
    printed = run(f"odds --rule all-right --players 3 --colors 2 --weights {weights} --json").stdout
    assert printed == '{"win": "189/250", "upper_bound": "189/250", "proved_optimal": true}\n'


@pytest.mark.parametrize(
    ("game", "name"),
    [
        (Game("all-right", 1, weights="1,2,1"), "optimal"),
        (Game("all-right", 3, weights="5,3,2"), "optimal"),
        (Game("all-wrong", 4, weights="3,7"), "optimal"),
        (Game("all-wrong", 3, 3), "copy"),
        (Game("pass", 5), "optimal"),
        (Game("pass", 3, 3), "optimal"),
    ],
    ids=str,
)
def test_the_table_wins_what_is_stated(game, name):
    flags = f"--rule {game.rule.name} --players {game.players} --weights {','.join(map(str, game.weights))}"
    answer = json.loads(run(f"odds {flags} --strategy {name} --seconds 150 --json --table").stdout)
    assert oracle.table_win_rate(game, answer["table"]) == Fraction(answer["win"])
    assert answer["proved_optimal"] == (answer["win"] == answer["upper_bound"]) == (name == "optimal")


def test_the_largest_game_prints_its_fractions_in_full():
    answer = json.loads(run("odds --players 1000 --weights 1,999999 --strategy always:red --json").stdout)
    assert answer["win"] == "1/1" + "0" * 6000
    assert "It wins 1.5625% (1/64) of rounds. That is proved optimal." in words(
        "odds --players 1000 --colors 64"
    )


def test_a_strategy_is_marked_among_the_others():
    text = words("odds --strategy majority")
    assert "optimal 50% 1/2" in text and "> majority 25% 1/4" in text and text.count("majority 25%") == 1
    assert text.endswith("It wins 25% (1/4) of rounds. The proved optimum is 50% (1/2).")


def test_an_open_game_is_never_called_optimal():
    text = words("odds --rule pass --players 10")
    assert "That is the best found; the upper bound for any strategy is 89.5508% (917/1024)." in text
    assert "optim" not in text.lower()


def test_a_gap_that_the_percentages_hide_is_spelt_out():
    text = words("odds --players 1000 --weights 9,1 --strategy odd")
    assert text.endswith("It wins 50% of rounds. The proved optimum is 50%. The gap is 1.23e-95 points.")


def test_more_time_is_advised_only_for_a_search_that_ran_out_of_it():
    assert "--seconds 60" in words("odds --weights 7,2,1 --players 4 --seconds 0")
    for finished in ("--weights 7,2,1 --players 12", "--weights 70001,20000,9999 --players 4"):
        text = words(f"odds {finished} --seconds 150")
        assert "That is the best found" in text and "more time" not in text


def test_the_time_advised_is_more_than_was_tried():
    cache.save(cache.Solved(strategy("optimal", Game("pass", 9, 3)), seconds=100))
    assert "--seconds 600" in words("odds --rule pass --players 9 --colors 3")


def test_parity_is_the_better_bet_of_two_colours():
    assert json.loads(run("odds --weights 1,9 --strategy parity --json").stdout)["win"] == "189/250"
    assert json.loads(run("odds --rule all-wrong --weights 9,1 --strategy parity --json").stdout)[
        "proved_optimal"
    ]


@pytest.mark.parametrize(("platform", "system"), [("win32", "Windows"), ("darwin", "macOS, Linux")])
def test_after_a_launcher_the_hint_gives_the_manuals_command(platform, system, monkeypatch, tmp_path):
    (tmp_path / "run.py").touch()
    monkeypatch.setitem(sys.modules, "highspy", None)
    as_launched = SimpleNamespace(prefix=tmp_path / ".venv", platform=platform, stderr=sys.stderr)
    monkeypatch.setattr("hatroom_cli.study.sys", as_launched)
    command = run("odds --weights 7,2,1 --json").stderr.split("`")[1]
    manual = (Path(__file__).parents[2] / "docs/teaching/starting.md").read_text(encoding="utf-8")
    assert f"| {system} | `{command}` |" in manual


def test_without_the_solver_the_hint_stays_out_of_the_json(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setitem(sys.modules, "highspy", None)
    result = run("odds --weights 7,2,1 --json")
    assert json.loads(result.stdout)["win"] == "109/250" and "[solve]" in result.stderr
    assert "> best found 43.6%" in words("odds --weights 7,2,1")


@pytest.mark.parametrize(
    ("chance", "text"),
    [("0", "0%"), ("1", "100%"), ("1/10", "10%"), ("1/1000000000", "1.00e-7%"), ("0.999999999", ">99.9999%")],
)
def test_a_percentage_reads_0_or_100_only_when_it_is(chance, text):
    assert percent_text(Fraction(chance)) == text


def test_a_long_wait_draws_a_bar_only_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(study, "_NOTICEABLE", -1)
    for terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        with study.progress_bar("Counting") as progress:
            progress(0.5)
        printed = capsys.readouterr()
        assert printed.out == "" and ("50%" in printed.err) == terminal


def test_explain_shows_words_reasoning_vectors_and_matrix():
    text = words("explain --players 4 --colors 3 --strategy paper:S2")
    assert "Give each colour a number" in text and "it wins: Seat 0: The hats you see add up to" in text
    assert "(hats of red, blue, yellow): 310 202 121 040 013 Decision" in text
    assert "Every seat says red red red blue red red blue red" in text


def test_explain_lists_the_deals_where_counts_do_not_settle_them():
    listed = words("explain --rule pass --players 7").partition("Deals on which it loses")[2]
    assert listed.partition(": ")[2].split()[:2] == ["0000000", "0001111"]


def test_explain_shows_the_set_that_all_wrong_avoids():
    assert "on which it loses (hats of red, blue): 30 12 Decision" in words("explain --rule all-wrong")


def test_explain_leaves_out_what_is_too_long_or_not_fixed():
    text = words("explain --players 1000 --colors 64")
    assert "too many to read" in text and "too long to read" in text and len(text) < 2000
    assert "no decision matrix" in words("explain --strategy random")


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("odds --rule most", "use all-right, all-wrong, pass"),
        ("odds --players 1001", "1 to 1,000 players"),
        ("odds --players three", "not a valid integer"),
        ("odds --colors 65", "2 to 64 colours"),
        ("odds --colors 3 --weights 7,3", "one weight for each colour"),
        ("odds --weights 7,0", "above 0"),
        ("odds --weights 7, 3", "argument (3). See"),
        ("odds --colors 3 --strategy parity", "use sum:0"),
        ("odds --strategy best", "use optimal, random"),
        ("odds --strategy random --table --json", "no decision table"),
        ("odds --players 50 --table", "use fewer players"),
        ("odds --rule all-wrong --players 1000 --colors 12 --strategy majority", "out of reach"),
        ("odds --seconds nan", "seconds from 0"),
        ("odds --strategy absent.py", "absent.py: there is no such file"),
        ("odds --strategy absent.py --seconds 0", "more than 0 seconds"),
        ("explain --strategy mine.py", "hatroom odds --table --strategy mine.py"),
        ("arena", "Missing argument"),
        ("arena mine.py --players 101", "at most 100 players"),
    ],
)
def test_a_bad_flag_gets_one_line_with_the_cure(line, cure):
    result = subprocess.run([*HATROOM, *line.split()], capture_output=True, encoding="utf-8")
    assert result.returncode in (1, 2) and result.stdout == ""
    assert result.stderr.startswith("hatroom: ") and result.stderr.count("\n") == 1 and cure in result.stderr
