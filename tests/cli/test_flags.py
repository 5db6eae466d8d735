"""The list of commands, and the flags that are made from the table of settings."""

import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from hatroom_cli.flags import game_flags
from hatroom_cli.program import COMMANDS

HELP = """
import sys
from hatroom_cli import main
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""

SERVE = """
import asyncio, sys
from pathlib import Path
from hatroom_server import Server, ServerConfig

async def start_and_stop(server, greet):
    async with server:
        await greet(server)

alone = Server(ServerConfig(data=Path(sys.argv[-1]), bind="127.0.0.1", port=0))
asyncio.run(start_and_stop(alone, lambda _: asyncio.sleep(0)))
before = set(sys.modules)
from hatroom_cli import main, serving
serving.serve_until_stopped = lambda *arguments: asyncio.run(start_and_stop(*arguments))
try:
    main()
finally:
    print(*set(sys.modules) - before, file=sys.stderr)
"""


@click.command()
@game_flags
def echo(settings):
    return settings.model_dump()


def test_help_lists_every_command_without_importing_one():
    run = subprocess.run([sys.executable, "-c", HELP, "--help"], capture_output=True, encoding="utf-8")
    assert all(f"  {name} " in run.stdout for name in COMMANDS)
    ours = {name for name in run.stderr.split() if name.startswith(("hatroom", "pydantic", "babel"))}
    assert ours == {"hatroom_cli", "hatroom_cli.program"}


def test_serve_loads_only_click_and_its_own_command_on_top_of_the_server(tmp_path):
    arguments = [sys.executable, "-c", SERVE, "serve", "--port", "0", "--data", tmp_path]
    run = subprocess.run(arguments, capture_output=True, encoding="utf-8")
    assert run.stdout.startswith("Serving on")
    added = run.stderr.split()
    assert {name.partition(".")[0] for name in added} - sys.stdlib_module_names == {"click", "hatroom_cli"}
    assert [name for name in added if ".commands." in name] == ["hatroom_cli.commands.serve"]


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        ("", {}),
        ("--rule All-Wrong --colours 3 --team-size 4", {"rule": "all-wrong", "colors": 3, "team_size": 4}),
        ("--weights 70%,30% --rounds 0", {"weights": (7, 3), "rounds": None}),
        ("--weights fair --rounds unlimited", {"weights": None, "rounds": None}),
        ("--guess-seconds .5 --pause-seconds 0", {"guess_seconds": 0.5, "pause_seconds": 0}),
        ("--fill-with-bots --stand-in", {"fill_with_bots": True, "stand_in": True}),
        ("--discovery --hide-odds --no-chat", {"discovery": True, "show_odds": False, "chat": False}),
    ],
)
def test_only_the_settings_that_were_typed_are_passed_on(flags, settings):
    assert CliRunner().invoke(echo, flags, standalone_mode=False).return_value == settings


@pytest.mark.parametrize("flags", ["--rounds -1", "--colors off", "--team-size 2.5", "--guess-seconds inf"])
def test_a_bad_value_is_refused_under_the_name_of_its_flag(flags):
    result = CliRunner().invoke(echo, flags)
    assert result.exit_code == 2 and f"{flags.split()[0]}: should be" in result.output
