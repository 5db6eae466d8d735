"""Keeps every test out of the user's folders, language and power settings, and seeds Hypothesis.

It also gives `--quick` its meaning, chooses how many workers `-n auto` starts, and fails skips in CI.
"""

import os
import signal
import sys

import pytest
from hypothesis import HealthCheck, settings

from rigs import pseudo, slow

LONGEST_QUICK_SECONDS = 3
SPARE_WORKERS = 2
"""Beyond one for each core, since many tests mostly wait for a timer or a socket."""

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# wakepy then calls neither the system nor D-Bus. Set for good, since a server's thread may outlive its test.
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"

# Every program that a test starts speaks English. To Windows and a Mac, C.UTF-8 says nothing of the language.
for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
    os.environ.pop(name, None)
os.environ["LANG"] = "C.UTF-8" if sys.platform == "linux" else "en_US.UTF-8"

# Under nohup or in the background these are ignored, and so would be in every program that a test starts.
# A handler that does nothing is not inherited.
for number in signal.Signals:
    if number.name in ("SIGHUP", "SIGINT", "SIGQUIT") and signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)


@pytest.fixture(autouse=True)
def hatroom_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HATROOM_HOME", str(home))
    monkeypatch.delenv("HATROOM_KEY", raising=False)
    monkeypatch.delenv("HATROOM_CATALOGUE", raising=False)
    monkeypatch.setattr("hatroom_words.languages.TRIAL_FILE", None)
    return home


@pytest.fixture(scope="session")
def pseudo_catalogue(tmp_path_factory):
    return pseudo.write_catalogue(tmp_path_factory.mktemp("words") / "pseudo.po")


@pytest.fixture
def pseudo_language(hatroom_home, pseudo_catalogue, monkeypatch):
    """This process, and every program that it starts, speaks the made-up language of `rigs.pseudo`."""
    monkeypatch.setenv("HATROOM_CATALOGUE", str(pseudo_catalogue))
    monkeypatch.setattr("hatroom_words.languages.TRIAL_FILE", str(pseudo_catalogue))


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that are marked slow")


@pytest.hookimpl(tryfirst=True)  # before `-m` reads the marks
def pytest_collection_modifyitems(config, items):
    for item in filter(slow.is_slow, items):
        item.add_marker("slow")
    if config.option.quick:
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """Workers take seconds to start and hide what a test prints, so a few chosen tests run without them."""
    cores = yield
    one_file = len(config.args) == 1 and config.args[0].endswith(".py")
    by_name = config.option.keyword or all("::" in argument for argument in config.args)
    if one_file or by_name or config.option.capture == "no":
        return 0
    busy = config.option.quick or "PYTEST_XDIST_AUTO_NUM_WORKERS" in os.environ  # quick tests seldom wait
    return cores if busy else cores + SPARE_WORKERS


def pytest_terminal_summary(config, terminalreporter):
    if config.option.quick:
        for report in terminalreporter.stats.get("passed", ()):
            if report.duration > LONGEST_QUICK_SECONDS:
                advice = "If it always does, mark it `slow`."
                terminalreporter.write_line(f"{report.nodeid} took {report.duration:.0f} s. {advice}")


def pytest_sessionfinish(session):
    """With workers, it is the main process that hears of every skip, and whose exit status counts."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and not hasattr(session.config, "workerinput") and reporter.stats.get("skipped"):
        reporter.write_line("\nA skipped test fails in CI.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
