"""Reads the teams' runs for a host's board: after the reveal has gone out, and a few teams at a time.

One team can take a second, so nothing is read on the event loop. But while a thread computes, the loop waits
for the interpreter after every write. So all rooms share one thread, which rests after each short slice.
"""

import asyncio
import logging
import math
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor

from hatroom_server.room.runs import Reading, Run
from hatroom_server.room.state import Room
from hatroom_words import Language, speaking, tr

AFTER_REVEAL_SECONDS = 0.05
HURRIED_SECONDS = 2.0
"""Reveals that come closer together are a program's. Nobody could follow them: wait for a lull."""
WAIT_SECONDS_A_TEAM = 0.1
LONGEST_WAIT_SECONDS = 60.0
SLICE_SECONDS = 0.002

_log = logging.getLogger("hatroom")
_thread = ThreadPoolExecutor(1, "hatroom-reader")
_unread: dict["Reader", int] = {}
"""The rooms that wait for that thread, and how many teams each has."""


class Reader:
    def __init__(
        self, room: Room, done: Callable[[], None], languages: Callable[[], Collection[Language]] = tuple
    ) -> None:
        """`done` is called when there are new readings to show, and `languages` gives the hosts'."""
        self._room, self._done, self._languages = room, done, languages
        self._loop = asyncio.get_running_loop()
        self._revealed = 0
        self._noticed_at = -math.inf
        self._due = 0.0
        self._task: asyncio.Task[None] | None = None

    def want(self) -> None:
        """A host's board is being drawn. A room without a host is never read."""
        if fresh := self._room.revealed - self._revealed:
            now = self._loop.time()
            gap = now - self._noticed_at
            hurried = gap < HURRIED_SECONDS * fresh
            self._due = now + max(AFTER_REVEAL_SECONDS, min(3 * gap, HURRIED_SECONDS) if hurried else 0)
            self._revealed, self._noticed_at = self._room.revealed, now
            self._task = self._task or self._loop.create_task(self._catch_up())

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    async def _catch_up(self) -> None:
        try:
            read_up_to = None
            while read_up_to != self._revealed:
                since, _unread[self] = self._loop.time(), len(self._room.teams)
                while (wait := min(self._due, since + _longest_wait()) - self._loop.time()) > 0:
                    await asyncio.sleep(wait)
                read_up_to = self._revealed
                await self._read()
        except Exception:
            with speaking(None):
                _log.exception(tr("The teams' plans could not be read. The game goes on."))
        finally:
            self._task = None
            _unread.pop(self, None)

    async def _read(self) -> None:
        runs = [run for team in self._room.teams if (run := team.run) and not run.is_read]
        # Copies, as the next reveal may come meanwhile.
        waiting = iter([Run(run.game, run.seats, run.last_round, run.packed.copy()) for run in runs])
        made: list[Reading] = []
        while len(made) < len(runs):
            if made:
                await asyncio.sleep(SLICE_SECONDS / 2)  # a frame takes several turns of the loop to go out
            explain, languages = self._room.explains_bots, self._languages()
            made += await self._loop.run_in_executor(_thread, _read_slice, waiting, explain, languages)
        for run, reading in zip(runs, made, strict=True):  # together, so that no board counts half a class
            run.shown = reading
        if made:
            self._done()


def _longest_wait() -> float:
    """For a lull. One class is cheap to read, so its host hears soon even if no lull comes. Many are not."""
    wait = WAIT_SECONDS_A_TEAM * sum(_unread.values())
    return min(max(wait, HURRIED_SECONDS), LONGEST_WAIT_SECONDS)


def _read_slice(runs: Iterator[Run], explain: bool, languages: Collection[Language]) -> list[Reading]:
    made, rest_at = [], time.perf_counter() + SLICE_SECONDS
    for run in runs:
        made.append(run.read())
        for spoken in languages:
            with speaking(spoken):
                made[-1].words(explain=explain)  # here, so that no board has to word them all
        if time.perf_counter() >= rest_at:
            break
    return made
