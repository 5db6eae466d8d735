"""The load driver plays a real server, parses nothing while its clock runs, and still checks every reveal."""

import sys
from contextlib import closing
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="It needs Linux.")]


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks" / "load")
    crowd, lines, served, switchboard = map(import_module, ("crowd", "lines", "served", "switchboard"))
    with served.serving() as server, closing(switchboard.Switchboard(server)) as board:
        yield SimpleNamespace(board=board, play=crowd.play, Crowd=crowd.Crowd, lines=lines)


@pytest.mark.parametrize("way", ["SocketLine", "PolledLine"])
def test_every_reveal_is_checked_and_only_after_the_clock_has_stopped(load, way):
    parsed, spoil = [], False

    class Watched(getattr(load.lines, way)):
        def _messages(self, data):
            for message in super()._messages(data):
                if b'"reveal"' in message and b'"guesses"' in message:
                    parsed.append(len(load.board.undealt))
                yield message.replace(b'"guesses":[', b'"guesses":[0,') if spoil else message

    crowds = [load.Crowd(load.board, 10, Watched) for _ in range(2)]
    load.play(load.board, crowds, 3)
    assert parsed == [0] * 60
    assert [wait.wall > 0 for crowd in crowds for wait in crowd.waits] == [True] * 6
    spoil = True
    with pytest.raises(SystemExit, match="wrong message"):
        load.play(load.board, crowds, 1)
