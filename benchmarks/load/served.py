"""A real `hatroom serve` on loopback, and what Linux says that it has used."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

HATROOM = [str(Path(sys.executable).with_name("hatroom"))]
KEY = "benchmark"


@dataclass(frozen=True)
class Served:
    pid: int
    port: int

    def cpu_seconds(self) -> float:
        """User and system time, of all threads. The clock's number is what clock_getcpuclockid(3) gives."""
        return time.clock_gettime(~self.pid << 3 | 2)

    def mib(self, field: str) -> float:
        """`VmRSS` is the memory held now, and `VmHWM` the most ever held."""
        status = Path(f"/proc/{self.pid}/status").read_text(encoding="ascii")
        return int(re.findall(rf"{field}:\s+(\d+)", status)[0]) / 1024


@contextmanager
def started(command: str, awaited: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Runs `hatroom COMMAND` until it prints something that matches, and gives its pid and the match."""
    with TemporaryDirectory() as data:
        flags = ["--bind", "127.0.0.1", "--port", "0", "--data", data, "--key", KEY]
        with subprocess.Popen(
            [*HATROOM, command, *flags], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8"
        ) as process:
            try:
                matches = (re.search(awaited, line) for line in process.stdout or ())
                if (found := next(filter(None, matches), None)) is None:
                    sys.exit(f"`hatroom {command}` did not start.")
                yield process.pid, found
            finally:
                process.kill()


@contextmanager
def serving() -> Iterator[Served]:
    with started("serve", r"127\.0\.0\.1:(\d+)") as (pid, found):
        yield Served(pid, int(found[1]))
