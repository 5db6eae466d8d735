"""Exports one long game as CSV and as a workbook. Fails if the workbook takes over six times as long.

    python benchmarks/export.py [--players 300] [--rounds 200] [--repeats 3]

A real server stores the game, in which everyone types random guesses. Each export is then one run of
`hatroom export`, start-up included; the formats take turns, and the median counts. Last, the host downloads
the workbook while a class of thirty plays in another room. It needs Linux.
"""

import argparse
import asyncio
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from websockets.asyncio.client import ClientConnection, connect

HATROOM = [sys.executable, "-m", "hatroom_cli"]
KEY = "benchmark"
MOST_TIMES_CSV = 6
CLASS = 30
PAUSE = 0.15
"""Seconds between the class's rounds."""


async def send(socket: ClientConnection, type: str, **fields: object) -> None:
    await socket.send(json.dumps({"type": type, **fields}))


async def expect(socket: ClientConnection, type: str) -> dict[str, Any]:
    while (message := json.loads(await socket.recv()))["type"] != type:
        if message["type"] == "error":
            sys.exit(message["message"])
    return message


class Room(NamedTuple):
    code: str
    host: ClientConnection
    players: list[ClientConnection]

    async def play_round(self, random: Random) -> float:
        """The seconds from the host's command to the last reveal."""
        began = time.perf_counter()
        await send(self.host, "next")
        for player in self.players:
            dealt = await expect(player, "deal")
            await send(player, "guess", round=dealt["round"], color=random.randrange(2))
        for player in self.players:
            await expect(player, "reveal")
        return time.perf_counter() - began


@asynccontextmanager
async def started_room(url: str, size: int) -> AsyncIterator[Room]:
    async with AsyncExitStack() as stack:
        host, *players = [
            await stack.enter_async_context(connect(url, proxy=None, max_size=None, max_queue=None))
            for _ in range(size + 1)
        ]
        await send(host, "create", key=KEY, settings={"rounds": None})
        code = (await expect(host, "created"))["room"]
        for number, player in enumerate(players):
            await send(player, "join", room=code, name=f"Student {number}")
            await expect(player, "joined")
        await send(host, "start")
        yield Room(code, host, players)


@contextmanager
def serving(data: Path) -> Iterator[str]:
    """Gives the address of its socket."""
    flags = ["--bind", "127.0.0.1", "--port", "0", "--data", str(data), "--key", KEY]
    with subprocess.Popen(
        [*HATROOM, "serve", *flags], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8"
    ) as server:
        try:
            for line in server.stdout or ():
                if found := re.search(r"127\.0\.0\.1:\d+", line):
                    yield f"ws://{found[0]}/ws"
                    return
            sys.exit("`hatroom serve` did not start.")
        finally:
            server.kill()


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mib: float
    file_mib: float


def export(data: Path, code: str, file: Path) -> Cost:
    began = time.perf_counter()
    command = [*HATROOM, "export", code, "--data", str(data), "-o", str(file)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        said = process.stderr.read() if process.stderr else ""
        _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(said)
    seconds = time.perf_counter() - began
    return Cost(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, file.stat().st_size / 2**20)


def compare(data: Path, code: str, repeats: int) -> float:
    """How many times as long the workbook takes."""
    runs = [[export(data, code, data / f"game.{it}") for it in ("csv", "xlsx")] for _ in range(repeats)]
    csv, xlsx = (Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True))
    print(f"{'':6}{'seconds':>10}{'CPU s':>10}{'peak MiB':>10}{'file MiB':>10}")
    ratios = [ours / plain for ours, plain in zip(xlsx, csv, strict=True)]
    for label, figures in (("csv", csv), ("xlsx", xlsx), ("ratio", ratios)):
        print(f"{label:6}" + "".join(f"{figure:10.2f}" for figure in figures), flush=True)
    return xlsx.seconds / csv.seconds


async def download_beside_a_class(url: str, host: ClientConnection, random: Random) -> None:
    async def download() -> None:
        await send(host, "export", format="xlsx", parts=True)
        await expect(host, "file")

    async def play_during(what: str, work: asyncio.Task[None]) -> None:
        began, rounds = time.perf_counter(), []
        while not work.done():
            rounds.append(1000 * await room.play_round(random))
            await asyncio.wait([work], timeout=PAUSE)
        await work
        print(
            f"A round of {CLASS} during {time.perf_counter() - began:.1f} s of {what}: "
            f"median {median(rounds):.0f} ms, longest {max(rounds):.0f} ms, of {len(rounds)}"
        )

    await send(host, "ping")
    await expect(host, "pong")  # reading the long game's boards would hold up this program, and so the class
    async with started_room(url, CLASS) as room:
        await play_during("quiet", asyncio.create_task(asyncio.sleep(3)))
        await play_during("download", asyncio.create_task(download()))


async def measure(data: Path, players: int, rounds: int, repeats: int) -> float:
    random = Random(0)
    with serving(data) as url:
        async with started_room(url, players) as room:
            for _ in range(rounds):
                await room.play_round(random)
            print(f"{players} players, {rounds} rounds, {players * rounds:,} rows", flush=True)
            ratio = await asyncio.to_thread(compare, data, room.code, repeats)
            await download_beside_a_class(url, room.host, random)
    return ratio


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name, default in (("players", 300), ("rounds", 200), ("repeats", 3)):
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default: {default}")
    with TemporaryDirectory() as data:
        return int(asyncio.run(measure(Path(data), **vars(parser.parse_args()))) > MOST_TIMES_CSV)


if __name__ == "__main__":
    sys.exit(main())
