"""What a server holds in memory before it is needed."""

import subprocess
import sys

import pytest

import hatroom_server

LOADED = "import sys, hatroom_server; {}; print('hatroom_server.roster.reading' in sys.modules)"


@pytest.mark.parametrize(("use", "loaded"), [("Server", "False"), ("read_roster", "True")])
def test_the_readers_of_class_lists_are_loaded_only_when_they_are_asked_for(use, loaded):
    program = LOADED.format(f"hatroom_server.{use}")
    assert subprocess.check_output([sys.executable, "-c", program], encoding="utf-8").strip() == loaded


def test_a_mistyped_name_is_still_missing():
    assert not hasattr(hatroom_server, "read_rooster")
