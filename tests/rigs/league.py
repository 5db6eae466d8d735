"""Servers in a league, rounds with a known result, and rooms that exist only on the broker."""

import asyncio
import time
from contextlib import asynccontextmanager

from rigs.broker import eventually
from rigs.process import HATROOM
from rigs.wire import Wire, deal, running_server

PLAIN_GAME = {"rule": "all-right", "colors": 2, "weights": None, "team_size": 3, "discovery": False}


@asynccontextmanager
async def linked_server(folder, mosquitto, **config):
    """A server in this process, once its link is up."""
    async with running_server(folder, **{"broker": mosquitto.broker()} | config) as server:
        await league_where(server.port, lambda league: league["broker"] == "connected")
        yield server


async def board_with_link(server, state):
    """A new room's board, once the link is in this state."""
    host = await Wire.host(server.port)
    return await host.expect("board", broker=state)


async def told(host, words):
    """The host's next notice with these words."""
    while words not in (notice := (await host.expect("board"))["notice"] or ""):
        pass
    return notice


async def league_command(*flags):
    pipes = {"stdout": asyncio.subprocess.PIPE, "stderr": asyncio.subprocess.PIPE}
    return await asyncio.create_subprocess_exec(*HATROOM, "league", *flags, **pipes)


async def league_to_its_end(*flags):
    """The status, output and errors of `hatroom league`, which must end by itself."""
    process = await league_command(*flags)
    output, errors = await process.communicate()
    return process.returncode, output.decode(), errors.decode()


async def league_where(port, test):
    """The first league from this server that passes the test."""
    wire = await Wire.open(port)
    await wire.send("league")
    while not test(league := await wire.expect("league")):
        pass
    await wire.close()
    return league


async def looked_up(port, code, expected):
    """Asks for a room until the answer has this type, or is an error with this code."""

    async def look():
        wire = await Wire.open(port)
        await wire.send("look", room=code)
        answer = await wire.read()
        await wire.close()
        return answer if expected in (answer["type"], answer.get("code")) else None

    return await eventually(look)


async def play_round(host, wires, *, win):
    """Under all-right, in which teammates tell each other their hats. Gives each player's reveal."""
    deals = await deal(host, wires)
    for wire, own in zip(wires, deals, strict=True):
        mate = next(other for other in deals if other["team"] == own["team"] and other is not own)
        hat = mate["hats"][own["seat"]]
        await wire.send("guess", round=own["round"], color=hat if win else int(not hat))
    return [await wire.expect("reveal") for wire in wires]


def room_topics(code, *scores, server="a" * 12, name=None, phase="reveal", online=True, expires=None):
    """What another server would retain. A score is deals, wins, bots' wins and how the game differs."""
    games = [
        {"game": PLAIN_GAME | game, "deals": deals, "wins": wins, "bot_wins": bot_wins, "in_sync": wins}
        for deals, wins, bot_wins, game in scores
    ]
    game = games[-1]["game"] if games else PLAIN_GAME
    about, room = {"room": code, "server": server}, f"hatroom/rooms/{code}"
    presence = {"server": server, "name": name, "url": "http://127.0.0.1:1", "online": online, "started": 1}
    counts = {"stage": 1, "round": 1, "players": 3, "teams": 1}
    return {
        f"{room}/server": about | {"expires": expires or time.time() + 3600},
        f"{room}/phase": about | counts | {"phase": phase, "game": game, "playing": [game]},
        f"{room}/totals": about | {"games": games},
        f"hatroom/servers/{server}": presence,
    }


async def retain_all(mosquitto, *rooms):
    async with mosquitto.subscriber() as subscriber:
        for topics in rooms:
            for topic, payload in topics.items():
                await subscriber.retain(topic, payload)
