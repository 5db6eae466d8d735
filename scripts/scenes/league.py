"""Servers on one Mosquitto, each with a scripted class."""

from contextlib import AsyncExitStack

from pages.classroom import Classroom, see
from pages.tour import NAMES
from rigs.broker import Mosquitto
from rigs.browser import LAPTOP
from rigs.league import league_where, linked_server

ROUNDS = 8
CLASSES = {
    "Sample class A": (2, "optimal"),
    "Sample class B": (2, "random"),
    "Sample class C": (2, "random"),
    "Sample class D": (3, "optimal"),
    "Sample class E": (3, "random"),
}
"""How many colours each plays with, and how its students guess."""


async def league(room):
    async with Mosquitto() as mosquitto, AsyncExitStack() as running:
        for seed, (name, (colors, strategy)) in enumerate(CLASSES.items()):
            linked = linked_server(room.data / name, mosquitto, league_name=name, seed=seed)
            server = await running.enter_async_context(linked)
            playing = await running.enter_async_context(Classroom(server, room.devices))
            await playing.open(*NAMES[:12], colors=colors, rounds=ROUNDS + seed % 2)
            await playing.command("start")
            for _ in range(ROUNDS):
                await playing.command("next")
                await playing.answer(strategy=strategy)

        def has_every_deal(league):
            deals = [row["deals"] for division in league["divisions"] for row in division["rows"]]
            return deals == [4 * ROUNDS] * len(CLASSES)

        await league_where(server.port, has_every_deal)
        yield "league", await see(await room.devices.open(f"{playing.url}/league", LAPTOP), "Sample class A")
