"""How soon a board is drawn again. The loop's timers are read, and never waited for."""

import asyncio
from unittest.mock import Mock

import pytest

from hatroom_server.live.boards import Boards
from rigs.table import Table


@pytest.mark.parametrize(("rounds", "seconds"), [(0, 0.2), (1, 0.2), (2, 1.0)])
async def test_boards_slow_down_only_while_whole_rounds_go_by_unseen(rounds, seconds, monkeypatch):
    table = Table(3, rounds=None)
    table.play(5)
    monkeypatch.setattr(asyncio.get_running_loop(), "time", lambda: 100.0)
    boards = Boards(Mock(failure=None), lambda host: table.board(host=host))
    boards.add(Mock(), host=True)

    def next_board_after(played):
        table.play(played)
        boards.redraw()
        boards.touch()
        return boards._timers[True].when() - 100

    waits = [next_board_after(played) for played in (0, rounds, 1)]
    boards.cancel()
    assert waits == pytest.approx([0.2, seconds, 0.2], abs=0.01)
