"""`hatroom league`, with a display's login."""

import asyncio
import json

import pytest

from hatroom_client import league as display
from hatroom_protocol.league import League
from rigs.league import league_command, league_to_its_end, linked_server, play_round, retain_all, room_topics
from rigs.wire import PATIENCE, seated_class


async def test_it_follows_two_servers_through_a_broker_restart(tmp_path, mosquitto):
    async with (
        linked_server(tmp_path / "a", mosquitto, league_name="Year 9") as a,
        linked_server(tmp_path / "b", mosquitto) as b,
    ):
        # Equal weights are the same game as none, and a leftover player makes a team of another size.
        winners, losers = await seated_class(a.port, 3, weights=[5, 5]), await seated_class(b.port, 7)
        process = await league_command(*mosquitto.flags("display"), "--json")

        async def until(expected):
            async with asyncio.timeout(2 * PATIENCE):
                while True:
                    divisions = json.loads(await process.stdout.readline())["divisions"]
                    rows = [(each["team_size"], row) for each in divisions for row in each["rows"]]
                    found = {
                        (size, row["room"], row["name"], row["deals"], row["wins"]) for size, row in rows
                    }
                    if found == expected:
                        return

        try:
            await play_round(*winners, win=True)
            await play_round(*losers, win=False)
            lost = {(size, losers[0].room, None, 1, 0) for size in (3, 4)}
            await until({(3, winners[0].room, "Year 9", 1, 1), *lost})
            mosquitto.kill()
            await play_round(*winners, win=True)
            await mosquitto.start()
            await until({(3, winners[0].room, "Year 9", 2, 2), *lost})
        finally:
            process.terminate()
            _, errors = await process.communicate()
    assert b"Trying again" in errors and b"Traceback" not in errors


async def test_once_prints_the_table_in_which_names_stay_text(mosquitto):
    await retain_all(
        mosquitto,
        room_topics("KXQM", (40, 5, 21, {"weights": [7, 3]}), name="[bold]\x1b[2J9"),
        {"hatroom/rooms/BBBB/totals": b"[" * 5000, "hatroom/servers/x": b"\xff"},
    )
    status, output, errors = await league_to_its_end(*mosquitto.flags("display"), "--once")
    lines = [" ".join(line.split()) for line in output.splitlines()]
    assert (status, errors, lines[0]) == (0, "", "League: 1 room, 1 server up")
    assert "All right, 2 colours (70%, 30%), teams of 3" in lines
    assert "1 KXQM [bold][2J9 reveal 40 5 21 13% -40" in lines


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("password", "refused the user or the password"),
        ("down", "No broker answers"),
        ("tls on the plain port", "does not speak TLS"),
    ],
)
async def test_a_broker_that_cannot_be_used_gets_one_line(mosquitto, fault, words):
    flags = {
        "password": [*mosquitto.flags(), "--mqtt-password", "hunter2"],
        "down": [*mosquitto.flags(), "--once"],
        "tls on the plain port": ["--mqtt", f"mqtts://127.0.0.1:{mosquitto.port}", "--once"],
    }[fault]
    if fault == "down":
        mosquitto.kill()
    status, output, errors = await league_to_its_end(*flags)
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert words in errors and "hunter2" not in errors


async def test_a_table_taller_than_the_screen_turns_its_pages_until_someone_scrolls(monkeypatch):
    monkeypatch.setattr(display, "_PAGE_SECONDS", 0)
    score = {"state": "unavailable", "deals": 9, "wins": 1, "bot_wins": 4, "in_sync": 2, "lead": -1 / 3}
    rows = [{"room": f"R{rank:03}", "name": "漢" * 40, "rank": rank} | score for rank in range(1, 51)]
    game = {"rule": "pass", "colors": 2, "weights": None, "team_size": 3, "discovery": False}

    async def news():
        divisions = [game | {"rows": rows, "more": 0}]
        yield League(broker="connected", rooms=50, servers=1, divisions=divisions), None

    shown = display.LeagueScreen(news())
    await shown.follow()

    def page():
        return "\n".join(line.plain for line in shown.draw(80, 24))

    pages = "\n".join(page() for _ in range(4))
    assert pages.count("Pass, 2 colours, teams of 3") == 4
    for row in rows:
        assert any(row["room"] in line and "-33" in line for line in pages.splitlines())
    shown.press("down")
    assert page() == page()


@pytest.mark.parametrize(("rule", "counted"), [("all-right", True), ("one-right", False)])
def test_deals_in_sync_are_shown_only_under_a_rule_that_ranks_by_them(rule, counted):
    score = {"deals": 4, "wins": 2, "bot_wins": 3, "in_sync": 3, "lead": -0.25}
    row = {"room": "KXQM", "name": None, "rank": 1, "state": "reveal"} | score
    game = {"rule": rule, "colors": 2, "weights": None, "team_size": 3, "discovery": False}
    league = League(broker="connected", rooms=1, servers=1, divisions=[game | {"rows": [row], "more": 0}])
    shown = display._plain(league)
    assert ("In sync" in shown, "75%" in shown, "-25" in shown) == (counted, counted, True)
