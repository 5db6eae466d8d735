"""How soon a phone on a slow network can type its name, and how soon a reload is back in its seat.

It runs `hatroom serve` and Chromium, with a delaying relay between them on loopback, and needs the `test`
extra. Each time is the page's own, from the start of navigation until the element is in the page.
A reload "after sleep" finds that the connection which brought the page has been closed.
"""

import argparse
import asyncio
import sys
from collections.abc import Callable
from contextlib import AsyncExitStack, suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.async_api import Browser, Page

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from rigs.browser import Devices, chromium, lan_url
from rigs.filter import Filter
from rigs.process import ServerProcess
from rigs.wire import Wire

FIRST_WINDOW = 10 * 1460
"""The bytes that TCP sends on a new or rested connection before it waits for an acknowledgement."""
STOPWATCH = """
    window.times = {};
    new MutationObserver(() => {
        for (const selector of ["input", ".portrait"])
            if (document.querySelector(selector)) times[selector] ??= performance.now();
    }).observe(document, { childList: true, subtree: true });
"""


class SlowNetwork:
    """Bytes take half a round trip each way, and a new connection takes a whole one before it carries any."""

    def __init__(self, target: int, round_trip: float, slow_start: bool) -> None:
        self._target, self._round_trip, self._slow_start = target, round_trip, slow_start
        self._idle: set[asyncio.StreamWriter] = set()

    async def __aenter__(self) -> "SlowNetwork":
        self._listener = await asyncio.start_server(self._connected, "127.0.0.1", 0)
        self.port: int = self._listener.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_: object) -> None:
        self._listener.close()

    def close_idle(self) -> None:
        """As happens to a phone that sleeps, with each connection that is neither a socket nor a poll."""
        for writer in self._idle:
            writer.close()

    async def _connected(self, from_browser: asyncio.StreamReader, to_browser: asyncio.StreamWriter) -> None:
        def asked(data: bytes) -> None:
            self._idle.discard(to_browser)
            if data.startswith(b"GET") and not data.startswith(b"GET /ws"):
                self._idle.add(to_browser)

        self._idle.add(to_browser)
        # A cancelled handler is logged as an error by Python 3.11's streams.
        with suppress(asyncio.CancelledError):
            await asyncio.sleep(self._round_trip)
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self._target)
            await asyncio.gather(
                self._carry(from_browser, to_server, asked), self._carry(from_server, to_browser)
            )

    async def _carry(
        self,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        seen: Callable[[bytes], None] = lambda _: None,
    ) -> None:
        loop = asyncio.get_running_loop()
        last = 0.0
        with suppress(OSError):
            while data := await reader.read(1 << 20):
                seen(data)
                # Strictly later than the one before, since timers that are due together run in any order.
                last = max(last + 1e-6, loop.time() + self._round_trip * (0.5 + self._waits(len(data))))
                loop.call_at(last, lambda data=data: writer.is_closing() or writer.write(data))
        loop.call_at(max(last + 1e-6, loop.time() + self._round_trip / 2), writer.close)

    def _waits(self, size: int) -> int:
        """The round trips that slow start adds: the window doubles with each."""
        return ((size - 1) // FIRST_WINDOW + 1).bit_length() - 1 if self._slow_start else 0


async def seconds_until(page: Page, selector: str) -> float:
    time = await page.wait_for_function("(selector) => times[selector]", arg=selector)
    return await time.json_value() / 1000


async def visit(browser: Browser, network: SlowNetwork, room: str, name: str, tag: str) -> dict[str, float]:
    async with Devices(browser) as devices:
        page = await devices.new(locale=tag)
        await page.add_init_script(STOPWATCH)
        await page.goto(f"{lan_url(network.port)}/{room}")
        times = {"cold": await seconds_until(page, "input")}
        await page.get_by_role("textbox").fill(name)
        await page.get_by_role("textbox").press("Enter")
        await page.locator(".portrait").wait_for()
        await page.reload()
        times["reload"] = await seconds_until(page, ".portrait")
        network.close_idle()
        await asyncio.sleep(1)
        await page.reload()
        times["after sleep"] = await seconds_until(page, ".portrait")
        return times


async def main(runs: int, round_trip: float, slow_start: bool, tag: str) -> None:
    print(f"Median seconds (least to most) of {runs}, at a round trip of {round_trip * 1000:.0f} ms")
    with TemporaryDirectory() as folder:
        async with ServerProcess(Path(folder), "--bind", "127.0.0.1") as server, chromium() as browser:
            for upgrades in ("work", "refuses", "swallows"):
                host = await Wire.host(server.port)
                async with AsyncExitStack() as stack:
                    port = server.port
                    if upgrades != "work":
                        port = (await stack.enter_async_context(Filter(port, upgrades))).port
                    network = await stack.enter_async_context(SlowNetwork(port, round_trip, slow_start))
                    visits = [await visit(browser, network, host.room, f"Ada {n}", tag) for n in range(runs)]
                await host.close()
                print("WebSockets work" if upgrades == "work" else f"A filter {upgrades} them")
                for load in visits[0]:
                    times = [each[load] for each in visits]
                    print(f"  {load:14}{median(times):.2f} ({min(times):.2f} to {max(times):.2f})")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--round-trip", type=float, default=300, metavar="MS")
    parser.add_argument(
        "--slow-start", action="store_true", help="also charge a long answer TCP's slow start"
    )
    parser.add_argument("--language", default="en", metavar="TAG", help="the browser's")
    flags = parser.parse_args()
    asyncio.run(main(flags.runs, flags.round_trip / 1000, flags.slow_start, flags.language))
