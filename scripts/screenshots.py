"""Takes the pictures in docs/images from a real game, or with --all a picture of every screen.

It needs the `test` extra, Chromium and, for the league, Mosquitto. With pngquant on PATH the docs' pictures
are smaller. The players are scripted.
"""

import argparse
import asyncio
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from scenes.league import league  # noqa: E402
from scenes.terminals import SIDE_BY_SIDE, host_terminal, player_terminal  # noqa: E402

from pages import tour  # noqa: E402
from pages.classroom import Classroom  # noqa: E402
from rigs.browser import PHONE, PROJECTOR, Devices, chromium, lan_url  # noqa: E402
from rigs.ports import free_port  # noqa: E402
from rigs.wire import running_server  # noqa: E402

TOURS = tour.TOURS | {"league": league, "host-terminal": host_terminal, "terminal": player_terminal}
WIDE = {"width": 1280, "height": 720}
FOR_DOCS = {
    "player/phone-delegated": ("phone-guess", PHONE),
    "player/phone-reveal": ("phone-reveal", PHONE),
    "board/projector-lobby": ("projector-lobby", WIDE),
    "board/projector-reveal": ("projector-reveal", WIDE),
    "board/projector-debrief-2": ("projector-debrief", WIDE),
    "host/host-reveal": ("host", WIDE),
    "desk/desk-home": ("desk", WIDE),
    "league/league": ("league", WIDE),
    "host-terminal/lobby-and-reveal": ("host-terminal", SIDE_BY_SIDE),
    "terminal/deal-and-reveal": ("terminal", SIDE_BY_SIDE),
}


async def walk(names, seed, picture):
    with tempfile.TemporaryDirectory() as folder:
        port = free_port()
        serving = running_server(Path(folder), seed=seed, port=port, public_url=lan_url(port))
        async with serving as server, chromium() as browser:
            for name in names:
                async with Devices(browser) as devices, Classroom(server, devices) as room:
                    async for screen, page in TOURS[name](room):
                        await picture(name, screen, page)


async def save(page, size, path):
    own = page.viewport_size
    await page.set_viewport_size(size)
    await page.evaluate("new Promise(requestAnimationFrame)")
    await page.screenshot(path=path)
    await page.set_viewport_size(own)
    print(path)


async def for_docs(name, screen, page):
    if wanted := FOR_DOCS.get(f"{name}/{screen}"):
        path = ROOT / "docs" / "images" / f"{wanted[0]}.png"
        await save(page, wanted[1], path)
        if shutil.which("pngquant"):
            subprocess.run(["pngquant", "--nofs", "--strip", "--force", "--output", path, path], check=True)


async def at_both_sizes(folder, name, screen, page):
    for size in (PHONE, PROJECTOR):
        await save(page, size, folder / str(size["width"]) / f"{name}-{screen}.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", type=Path, metavar="FOLDER", help="every screen, at 360x640 and 1920x1080")
    parser.add_argument("--seed", type=int, default=5, help="decides the teams and the hats")
    parser.add_argument("--tour", action="append", choices=TOURS, help="only this tour; may be repeated")
    flags = parser.parse_args()
    if flags.all:
        asyncio.run(walk(flags.tour or tour.TOURS, flags.seed, partial(at_both_sizes, flags.all)))
    else:
        pictured = dict.fromkeys(screen.partition("/")[0] for screen in FOR_DOCS)
        asyncio.run(walk(flags.tour or pictured, flags.seed, for_docs))
