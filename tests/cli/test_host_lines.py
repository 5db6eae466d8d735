"""`hatroom host` on pipes: typed commands, stored games and bad flags."""

import pytest

from rigs.faults import bound_by_permissions, come_back, complaint, hatroom
from rigs.process import free_port
from rigs.terminals import HOST, hosted
from rigs.wire import Wire


async def says(host, line, answer):
    host.type(line)
    return await host.expect(answer)


def scripted(script, *flags):
    run = hatroom(*HOST, "--port", 0, *flags, input=f"{script}\nquit\n")
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


async def test_a_game_is_hosted_by_typed_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with hosted("--rounds", 1, "--team-size", 2) as host:
        ada, bo = [await Wire.join(host.port, host.room, name) for name in ("Ada", "[b]\x1b[2JBo")]
        await host.expect(r"\[b\]\[2JBo\. 2 here")
        host.type("rename [b][2JBo Bo Ng\nstart\nnext")  # at once, as a script would
        await host.expect(r"Team 1: Ada, Bo Ng(?s:.*)Round 1 of 1 is dealt")
        await ada.send("guess", round=1, strategy="optimal")
        await host.expect("1 of 2 have answered. Waiting for Bo Ng")
        assert "wore" not in host.output
        await bo.send("guess", round=1, strategy="optimal")
        reveal = await ada.expect("reveal")
        verdict, hat = "won" if reveal["won"] else "lost", ("red", "blue")[reveal["hats"][seat(ada)]]
        await host.expect(f"Team 1 {verdict}, bots {verdict}:.* Ada wore {hat}")
        await says(host, "debrief", r"Debrief 1 of \d")
        await says(host, "export json", "Saved")
        await says(host, "export students", "-students.csv")
        await says(host, "quit", f"--resume {host.room}")
        assert await host.ended() == 0
    assert "\x1b" not in host.output
    assert "Bo Ng" in next(tmp_path.glob("*.json")).read_text(encoding="utf-8")


def seat(wire):
    return next(message["seat"] for message in wire.seen if message["type"] == "deal")


def test_every_slip_gets_a_line_and_the_next_command_still_works():
    slips = {
        "dance": "There is no command “dance”",
        "hint": "“hint” does nothing just now",
        "stage colors": "Give each setting and then its value",
        "stage colours 40": "Colours: should be at most 12",
        "stage rule fair-ish": "must be one of all-right",
        "stage weights 1,2 colors 3": "2 weights do not fit 3 colours",
        "set guess-seconds nan": "Seconds to guess: should be a valid number",
        "set discovery maybe": "Discovery: should be true or false",
        "set rounds " + "9" * 5000: "Rounds: should be a valid integer",
        "bots ²": "Type the number of bots",
        "roster no\0where.csv": "where.csv",
        "lesson file nowhere.toml": "nowhere.toml",
    }
    output = scripted("\n".join([*slips, "STAGE weights=70%, 30% --team-size 4", "status"]))
    assert [words for words in slips.values() if words not in output] == []
    assert "Hats are 70% red and 30% blue" in output and "Teams of 4" in output


def test_a_lesson_and_an_old_class_list_come_from_flags(tmp_path):
    (tmp_path / "class.txt").write_bytes("Иван\nОльга\n".encode("cp1251"))
    flags = ("--lesson", "intro", "--roster", tmp_path / "class.txt", "--encoding", "cp1251", "--rounds", 9)
    output = scripted("who", *flags)
    assert "stage 1 of 7" in output and "Not here yet: Иван, Ольга." in output
    assert "The lesson overrules your flags for --rounds." in output


async def test_it_keeps_serving_after_its_input_has_ended():
    async with hosted(script=b"bots 2\n") as host:
        await host.expect("The room has 2 bots")
        ada = await Wire.join(host.port, host.room, "Ada")
        await host.expect("Joined: Ada")
        await ada.close()
        await host.expect("Away: Ada")


async def test_output_that_nobody_reads_does_not_hold_up_the_class():
    async with hosted() as host:
        token = (await says(host, "token", r"this room: (\S+)\s"))[1]
        page = await Wire.resume(host.port, host.room, token)
        host.type("lock\n" + "qr\n" * 2000 + "end")  # megabytes of output, which is left in the pipe
        await page.expect("board", locked=True)
        await page.send("lock", locked=False)
        await page.expect("board", locked=False)
        ada = await Wire.join(host.port, host.room, "Ada")
        await page.send("start")
        await ada.expect("huddle")
        for round in range(1, 6):
            await page.send("next")
            await ada.expect("deal", round=round)
            await ada.ask("reveal", "guess", round=round, color=0)
        await says(host, "", "The game is over")


async def test_a_killed_host_gets_the_round_back_under_the_same_code():
    port = free_port()
    async with hosted("--colors", 5, port=port) as first:
        ada, _bo = [await Wire.join(port, first.room, name) for name in ("Ada", "Bo")]
        first.type("start\nnext")
        dealt = await ada.expect("deal")
        await ada.ask("accepted", "guess", round=1, color=4)

    # With nobody to ask it opens a new room, and says how to get the old one.
    assert f"--resume {first.room} goes on with it" in scripted("")
    assert first.room not in scripted("", "--new")
    for flags in (["--resume"], ["--resume", f" {first.room.lower()} "]):
        async with hosted(*flags, port=port) as again:
            assert again.room == first.room
            await again.expect("1 of 2 have answered")
            _, screen = await come_back(ada)
            assert (screen["deal"]["hats"], screen["deal"]["guess"]) == (dealt["hats"], 4)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--resume"], "No game is stored"),
        (["--resume", "ZZZZ"], "`hatroom rooms` lists them"),
        (["--resume", "--new"], "not both"),
        (["--lesson", "outro"], "no such lesson"),
        (["--roster", "nowhere.csv"], "nowhere.csv"),
        (["--encoding", "cp1251"], "--roster"),
        (["--colors", "13"], "--colors"),
    ],
)
def test_a_bad_flag_gets_one_line(flags, words):
    assert words in complaint(hatroom(*HOST, "--port", 0, *flags))


async def test_a_data_folder_in_use_gets_one_line_and_no_offer_of_its_game():
    async with hosted() as first:
        ada = await Wire.join(first.port, first.room, "Ada")
        second = hatroom(*HOST, "--port", 0)
        assert "Another Hatroom server" in complaint(second) and not second.stdout
        await ada.ask("pong", "ping")


def test_a_read_only_data_folder_gets_one_line(tmp_path):
    (tmp_path / "data").mkdir(mode=0o500)
    run = hatroom(*HOST, "--port", 0, "--data", tmp_path / "data", under=bound_by_permissions())
    assert "--data" in complaint(run)


async def test_requests_are_answered_by_typed_commands():
    async with hosted("--admission", "approved") as host:

        async def asks(name, **fields):
            wire = await Wire.open(host.port)
            await wire.ask("pending", "join", room=host.room, name=name, **fields)
            return wire

        flood = [await asks(f"Rude {number}") for number in range(50)]
        ada = await asks("Ada")
        await host.expect("Type requests for the list")
        await says(host, "lock\nunlock", "Unlocked")  # answered with a board that has every request
        await says(host, "admit ada", "Admitted")
        await ada.expect("joined")
        assert "Rude" not in host.output and host.output.count("to get in") <= 2
        await says(host, "requests", r"#29 Rude 29\s+And 20 more")
        await says(host, "requests rude 49", r"number:\s+#49 Rude 49\s+Type admit")
        await says(host, "admit 777", "No such request")
        await says(host, "decline 0, #1", "Declined")
        await flood[1].expect("error", code="declined")
        await says(host, "decline-all", "Declined")

        phone = await asks("Ada", reclaim=True)
        await host.expect("#51 asks for the seat of Ada, who is still online")
        await says(host, "admit 51", "would lose the seat")
        await says(host, "no\nadmit 51 yes", "handed over")
        await phone.expect("joined")


async def test_people_are_moved_muted_removed_and_erased_by_typed_commands():
    async with hosted("--teams", "chosen", "--team-size", 2) as host:
        names = ("Ada", "Bo", "Ng, Cy", "Di")
        wires = [await Wire.join(host.port, host.room, name, table=at // 2) for at, name in enumerate(names)]
        await host.expect("Di at table 1")
        await says(host, "start", "Huddle")
        await wires[0].ask("chat", "chat", text="psst")
        await says(host, "lock", "Locked")
        assert "psst" not in host.output
        await says(host, "chat", r"#0 Ada \(.*\): psst")
        await says(host, "delete 7", "no such line")
        await says(host, "delete 0\nmute Ada\nchat ada", r"muted, deleted\): psst")
        await says(host, "unmute Ada", "No longer muted: Ada")
        await says(host, "move Ada Di", "Ada is in")
        await says(host, "move Ada new team", "Ada is in Team 3")
        await says(host, "move Ada 1", "“1” is not one of")
        await says(host, "move Ada table 1", "Ada is in Table 1")
        await says(host, "remove Ada, Nobody", "“Nobody” is not one of")
        await says(host, "remove Ng, Cy, Bo", "Removed")
        await says(host, "erase Bo", "Erase Bo for good")
        await says(host, "no\nerase Bo yes", "Erased")
        await says(host, "status", r"Joined: Ada and Di\.")
        await says(host, "remove-new", "Removed")


def test_a_class_list_in_doubt_is_refused_on_a_pipe_until_its_column_is_named(tmp_path):
    file = tmp_path / "class.csv"
    file.write_text("Name,Student\nAda Lovelace,Grace Hopper\nAlan Turing,Emmy Noether\n", encoding="utf-8")
    run = hatroom(*HOST, "--port", 0, "--roster", file, input="quit\n")
    assert (run.returncode, run.stdout) == (1, "")
    assert "--name-column" in run.stderr and "2 (Student)" in run.stderr
    assert "Not here yet: Grace Hopper" in scripted("who", "--roster", file, "--name-column", "Student")
    assert "Not here yet: Grace Hopper" in scripted(f"roster {file}\n2\nwho")
