"""Finds the command that was asked for, and turns any refusal into one line."""

import importlib
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

# Not translated: `--help`. Listed here, so that it need not import the commands and all that they need.
COMMANDS = {
    "desk": "Host games for a class, from your browser.",
    "host": "Host a game for a class, from this terminal.",
    "join": "Join a game from this terminal.",
    "play": "Try the puzzle alone, with bots for teammates.",
    "serve": "Run a server for many rooms, with no screen.",
    "teachers": "Give out and take back a server's personal keys.",
    "rooms": "List past games, delete one, or make a link for its host.",
    "backup": "Copy all that is stored, even while a server runs.",
    "export": "Save a game's results, or its debrief.",
    "roster": "Show how a class list is read.",
    "lesson": "Check and outline a lesson, or copy one to change.",
    "league": "Show every room on an MQTT broker against its bots.",
    "odds": "Show the exact odds of a strategy.",
    "explain": "Show how a strategy works.",
    "bot": "Write a starter bot in Python.",
    "arena": "Rank bots written in Python.",
}

_HELP_FLAGS = ["-h", "--help"]
_ALWAYS_ENGLISH = {"help", "version"}
_FOR_PROGRAMS = {"as_json", "as_csv"}
_OTHER_SPACES = "\u00a0\u202f\u3000"
_SENTENCE_ENDS = (".", "?", "?)", "\u3002", "\uff1f", "\u061f")

# Not translated: `--help`. `main` reads the flag, before click does.
_LANGUAGE_FLAG = click.Option(
    ["--language"],
    metavar="TAG",
    expose_value=False,
    help="Such as de, ja or en.  [default: the system's]",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"hatroom_cli.commands.{cmd_name}").command
        if _LANGUAGE_FLAG not in command.params:
            command.params.append(_LANGUAGE_FLAG)
        return command


@click.group(
    cls=_Commands,
    params=[_LANGUAGE_FLAG],
    context_settings={"help_option_names": _HELP_FLAGS, "max_content_width": 100},
)
@click.version_option(package_name="hatroom")
def hatroom() -> None:
    """The hat game, live in a classroom, against bots that play optimally.

    New here? Try `hatroom play`, then `hatroom desk` or `hatroom host`.
    """


def main() -> None:
    """Run the command line and exit with its status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks the hats' shapes
    try:
        name, flags = _early_flags(sys.argv[1:])
        if not sys.argv[1:] or flags.keys() & _ALWAYS_ENGLISH:
            status = _run()
        else:
            from hatroom_cli.language_choice import choosing

            # What `serve` prints into a pipe or a log is searched by scripts, for its address and its key.
            by_system = name != "serve" or bool(sys.stdout and sys.stdout.isatty())
            for_programs = bool(flags.keys() & _FOR_PROGRAMS)
            with choosing(flags.get("language"), by_system=by_system, for_programs=for_programs):
                status = _run()
    except (click.Abort, KeyboardInterrupt):
        status = 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    sys.exit(status)


@contextmanager
def refusing(*errors: type[Exception]) -> Iterator[None]:
    """Ends the command on any of these errors, with its message and no traceback."""
    try:
        yield
    except errors as error:
        raise click.ClickException(str(error)) from None


def _early_flags(arguments: list[str]) -> tuple[str | None, dict[str, Any]]:
    """The command's name and all flags, read leniently: a mistake among them is told in their language."""

    def read(command: click.Command, words: list[str], *, anywhere: bool) -> tuple[dict[str, Any], list[str]]:
        lenient = click.Context(
            command,
            resilient_parsing=True,
            ignore_unknown_options=True,
            allow_interspersed_args=anywhere,
            help_option_names=_HELP_FLAGS,
        )
        flags, rest, given = command.make_parser(lenient).parse_args(list(words))
        return flags | ({"help": True} if command.get_help_option(lenient) in given else {}), rest

    before, rest = read(hatroom, arguments, anywhere=False)
    name = rest[0] if rest else None
    command = hatroom.get_command(click.Context(hatroom), name or "") or hatroom
    return name, before | read(command, rest[1:], anywhere=True)[0]


def _run() -> int:
    try:
        status = hatroom.main(prog_name="hatroom", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.ClickException as error:
        click.echo(f"hatroom: {_one_line(error)}", err=True)
        return error.exit_code
    return status if isinstance(status, int) else 0


def _one_line(error: click.ClickException) -> str:
    from hatroom_cli.usage_errors import translated
    from hatroom_words import tr, without_marks

    words = re.sub(f"[^\\S{_OTHER_SPACES}]+", " ", error.format_message()).strip()
    if isinstance(error, click.UsageError):
        words = without_marks(translated(words))
        if error.ctx:
            words += "." * (not words.endswith(_SENTENCE_ENDS))
            words += " " + tr("See `{command} --help`.", command=error.ctx.command_path)
    return "".join(it if it.isprintable() or it in _OTHER_SPACES else "?" for it in without_marks(words))
