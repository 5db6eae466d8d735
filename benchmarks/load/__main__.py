"""Loads a real server over loopback, and prints what it cost. Linux only.

python benchmarks/load              every measure, in about three minutes
python benchmarks/load hall class   only these
"""

import gc
import math
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

from crowd import Crowd, play
from lines import Line, PolledLine, SocketLine
from served import HATROOM, Served, serving, started
from switchboard import Switchboard


@contextmanager
def seated(
    rooms: int, players: int, way: type[Line] = SocketLine
) -> Iterator[tuple[Served, list[Crowd], Callable[[int], None]]]:
    """Gives the server, its rooms, and a function that plays so many rounds in all of them."""
    with serving() as server, closing(Switchboard(server)) as board:
        crowds = [Crowd(board, players, way) for _ in range(rooms)]
        # A full collection of the driver's heap would stop it for longer than a small room waits.
        gc.collect()
        gc.freeze()
        yield server, crowds, partial(play, board, crowds)
        gc.unfreeze()


def throughput(rooms: int, players: int, rounds: int, way: type[Line] = SocketLine, askers: int = 0) -> str:
    with seated(rooms, players, way) as (server, crowds, play_rounds):
        if askers:
            crowds[0].flood(askers)
        play_rounds(math.ceil(rounds / 3))
        before = server.cpu_seconds()
        play_rounds(rounds)
        cost = (server.cpu_seconds() - before) / (rooms * players * rounds)
        peak = server.mib("VmHWM")
    waits = sorted(wait for crowd in crowds for wait in crowd.waits[-rounds:])
    median, p99 = (1000 * waits[math.ceil(share * len(waits)) - 1].wall for share in (0.5, 0.99))
    wall, server_cpu, driver_cpu = map(sum, zip(*waits, strict=True))
    return (
        f"{rooms} x {players} players, {rounds} rounds: {cost * 1e6:.0f} µs a player-round, "
        f"peak {peak:.0f} MiB, last guess to last reveal {median:.1f} ms (p99 {p99:.1f}), "
        f"in which the server was {server_cpu / wall:.0%} busy and the driver {driver_cpu / wall:.0%}"
    )


def endurance() -> str:
    with seated(1, 30) as (server, _, play_rounds):
        play_rounds(1_000)
        early = server.mib("VmRSS")
        play_rounds(9_000)
        return f"1 x 30 players: {early:.1f} MiB at round 1,000, {server.mib('VmRSS'):.1f} at round 10,000"


def erasing() -> str:
    waits = []
    for rounds in (30, 3_000):
        with seated(1, 30) as (_, (crowd,), play_rounds):
            play_rounds(rounds)
            waits.append(f"{1000 * crowd.erase_one():.0f} ms after {rounds:,} rounds")
    return f"1 x 30 players: {', '.join(waits)}"


def start_up() -> str:
    helps, hosts = [], []
    for _ in range(9):
        start = time.perf_counter()
        subprocess.run([*HATROOM, "--help"], check=True, stdout=subprocess.DEVNULL)
        helps.append(time.perf_counter() - start)
        start = time.perf_counter()
        with started("host", r"127\.0\.0\.1:\d+/[A-Z]{4}"):
            hosts.append(time.perf_counter() - start)
    return f"--help {statistics.median(helps):.2f} s, host to a join code {statistics.median(hosts):.2f} s"


MEASURES: dict[str, Callable[[], str]] = {
    "class": partial(throughput, 1, 30, 1_500),
    "school": partial(throughput, 34, 30, 60),
    "district": partial(throughput, 334, 30, 9),
    "year": partial(throughput, 1, 200, 300),
    "hall": partial(throughput, 1, 2_000, 30),
    "polled-class": partial(throughput, 1, 30, 600, PolledLine),
    "polled-school": partial(throughput, 34, 30, 21, PolledLine),
    "flood": partial(throughput, 1, 30, 1_500, askers=300),
    "erase": erasing,
    "endurance": endurance,
    "start-up": start_up,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(MEASURES)
    if not set(names) <= MEASURES.keys():
        sys.exit(f"{__doc__}\nThe measures are {', '.join(MEASURES)}.")
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if "district" in names and 0 <= most_files < 10_500:
        sys.exit(f"`district` needs 10,500 open files, and the hard limit (ulimit -Hn) is {most_files}.")
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    for name in names:
        print(f"{name:13} {MEASURES[name]()}", flush=True)
