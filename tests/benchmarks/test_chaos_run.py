"""A short chaos run passes, and its checker fails when the storage under the real server is broken."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from hatroom_server.storage.database import open_for_writing
from hatroom_strategies import RULES

CHECKOUT = Path(__file__).parents[2]


def chaos(flags, data):
    command = [sys.executable, "-m", "benchmarks.chaos", *flags.split(), "--data", str(data)]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, encoding="utf-8")


def sabotage(data, when, statement):
    """A trigger in the file itself, so the server is as users run it and believes that it has stored all."""
    (data / "seed-1").mkdir()
    with closing(open_for_writing(data / "seed-1")) as database:
        database.execute(
            f"CREATE TRIGGER bug AFTER INSERT ON log WHEN {when} BEGIN {statement} WHERE id = NEW.id; END"
        )


def holds(event):
    return f"""NEW.events LIKE '%"{event}"%'"""


def test_a_short_run_keeps_every_promise(tmp_path):
    run = chaos("--parts 2 --players 9 --rounds 8 --kills 2 --hand-overs 4", tmp_path)
    assert (run.returncode, run.stderr) == (0, ""), run.stdout
    rows = (line.split(maxsplit=1) for line in run.stdout.splitlines()[:-1])
    counts = {what: int(count) for count, what in rows}
    assert counts["kill -9s"] == 4
    assert counts["team results recounted, and found on disk"] == 48
    assert counts["acknowledgements checked that came by polling"] > 0
    assert counts["old tokens and tickets refused at once"] == 8
    assert [count for what, count in counts.items() if what.startswith("seats moved by")] == [2] * 4
    assert {what.split()[-1] for what in counts if what.startswith("rounds stored under")} == set(RULES)


@pytest.mark.parametrize(
    ("when", "statement", "verdict"),
    [
        (f"{holds('guessed')} AND NOT {holds('revealed')}", "DELETE FROM log", "accepted guess lost"),
        (
            holds("dealt"),
            "UPDATE log SET events = replace(replace(events, '[0,', '[1,'), ',1]', ',0]')",
            "hats changed",
        ),
        (holds("dealt"), "UPDATE log SET events = 'torn'", "round stuck"),
    ],
    ids=["guesses dropped", "hats altered", "log torn"],
)
def test_the_checker_sees_what_a_restart_gets_wrong(tmp_path, when, statement, verdict):
    sabotage(tmp_path, when, statement)
    patience = 10 if verdict == "round stuck" else 60
    run = chaos(f"--players 24 --rounds 6 --kills 6 --hand-overs 0 --patience {patience}", tmp_path)
    assert run.returncode == 1
    assert run.stdout.startswith(f"FAILED: {verdict}"), run.stdout + run.stderr


@pytest.mark.parametrize("kills", [0, 6], ids=["found on the disk", "found in play"])
def test_the_checker_sees_a_result_that_was_stored_wrong(tmp_path, kills):
    flipped = """replace(events, '"bot_guesses":[0', '"bot_guesses":[1')"""
    sabotage(tmp_path, holds("revealed"), f"UPDATE log SET events = {flipped}")
    run = chaos(f"--players 12 --rounds 8 --kills {kills} --hand-overs 0", tmp_path)
    assert run.returncode == 1
    assert run.stdout.startswith("FAILED: score wrong"), run.stdout + run.stderr
    assert ("not stored as it was played" in run.stdout) == (kills == 0)


def test_the_checker_sees_a_seat_that_goes_back_to_its_old_device(tmp_path):
    as_newcomer = """replace(events, '"type":"seat-handed-over"', '"player":3,"name":"X","type":"joined"')"""
    first = f"""{holds("seat-handed-over")} AND NOT EXISTS (SELECT 1 FROM log WHERE instr(events, '"X"'))"""
    sabotage(tmp_path, first, f"UPDATE log SET events = {as_newcomer}")
    run = chaos("--players 3 --rounds 2 --kills 2 --hand-overs 2", tmp_path)
    assert run.returncode == 1
    assert run.stdout.startswith("FAILED: old token works"), run.stdout + run.stderr
