"""`hatroom arena`: a class's bots, ranked beside the built-in strategies."""

import click

from hatroom_cli.bot_files import rank_files
from hatroom_cli.game_options import game_options, seconds_from
from hatroom_strategies import Game


@click.command("arena")
@click.argument("files", nargs=-1, required=True, metavar="FILE.py...")
@game_options
@click.option(
    "--seconds", type=seconds_from(1), default=30, metavar="S", help="Time limit for each bot.  [default: 30]"
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with fractions in full.")
def command(game: Game, files: tuple[str, ...], seconds: float, as_json: bool) -> None:
    """Rank bot files against each other and the built-in strategies.

    Each file plays every seat of its own team. A folder stands for the .py files in it or, if it has
    none, in its folders.

    Bots are not sandboxed: they run on this computer with your rights, so read them first.

    \b
    hatroom arena *.py
    hatroom arena homework --rule pass --players 7
    """
    rank_files(files, game, seconds=seconds, as_json=as_json)
