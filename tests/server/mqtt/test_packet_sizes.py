"""The size of packet that the manual says a room needs."""

import math
import re
from pathlib import Path

import pytest
from pydantic_core import to_json

from hatroom_server.mqtt.connection import Post
from hatroom_server.mqtt.facts import Facts
from hatroom_server.mqtt.packet_limit import packet_size
from hatroom_server.mqtt.topics import room_topic
from hatroom_server.room.apply import apply
from hatroom_server.room.state import Room
from rigs.table import Table

MANUAL = Path(__file__).parents[3] / "docs" / "server" / "league.md"


def largest_packet(players, **settings):
    table, room, facts = Table(players, **settings), Room("KXQM"), Facts()
    table.play()
    for event in table.log:
        apply(room, event)
        facts.fold(room, event)
    about = {"room": room.code, "server": "a" * 12}
    posts = [
        Post(room_topic(room.code, fact.leaf), to_json(about | fact.fields())) for fact in facts.commit()
    ]
    return max(map(packet_size, posts))


@pytest.mark.parametrize("players", [30, 90, 300])
def test_the_manual_gives_the_size_that_a_room_needs(players):
    measured = largest_packet(players), largest_packet(players, team_size=2, colors=12)
    row = re.search(rf"(?m)^\| {players} \| (\d+) kB \| (\d+) kB \|$", MANUAL.read_text(encoding="utf-8"))
    assert [int(size) for size in row.groups()] == [math.ceil(size / 1000) for size in measured]
