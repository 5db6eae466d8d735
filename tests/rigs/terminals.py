"""For tests that run the command: a host on pipes, a patched program, a stand-in browser, a tidy shell."""

import os
import shlex
import sys
from contextlib import asynccontextmanager

from rigs.player import piped

HOST = ("host", "--bind", "127.0.0.1")
LINK = r"Join at http://127\.0\.0\.1:(\d+)/(\w{4})"
FULL_SCREEN = "\x1b[?1049h"


@asynccontextmanager
async def hosted(*flags, port=0, script=None):
    """`hatroom host` on pipes, with its `port` and `room`. Given `port=None`, it chooses one itself."""
    async with piped(*HOST, *(() if port is None else ("--port", port)), *flags, script=script) as host:
        link = await host.expect(rf"{LINK}\r?\n")
        host.port, host.room = int(link[1]), link[2]
        yield host


def run_first(code, folder, monkeypatch):
    """Every Python that the test starts from now on begins with this code."""
    (folder / "sitecustomize.py").write_text(code, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


def stand_in_browser(folder, monkeypatch):
    """The file in which it notes each link. It prints to its terminal too, as real ones do."""
    note, browser = folder / "opened", folder / "browser.py"
    code = f"import sys; print('chatter'); print(sys.argv[1], file=open({str(note)!r}, 'a'))"
    browser.write_text(code, encoding="utf-8")
    monkeypatch.setenv("BROWSER", shlex.join([sys.executable, str(browser), "%s"]))
    return note


def assert_shell_is_usable(program):
    assert program.is_as_found()
    last = program.output.rfind
    assert last("\x1b[?1049l") > last(FULL_SCREEN) >= 0, "still on the alternate screen"
    assert last("\x1b[?25h") > last("\x1b[?25l"), "the cursor is hidden"
    assert last("\x1b[?2004l") > last("\x1b[?2004h"), "pastes are still bracketed"
