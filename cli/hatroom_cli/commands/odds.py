"""`hatroom odds`: the exact chance that a strategy wins."""

import json

import click

from hatroom_cli import odds_report as report
from hatroom_cli.game_options import game_options, seconds_from
from hatroom_cli.printing import echo
from hatroom_cli.study import built_in_odds, print_hint, study
from hatroom_strategies import Game, decision_table, odds
from hatroom_strategies.catalog.lookup import needed_lookup

_ROWS = 16


@click.command("odds")
@game_options
@click.option("--strategy", "name", default="optimal", show_default=True, metavar="S", help="See above.")
@click.option("--table", is_flag=True, help="Add the decision matrix.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with fractions in full.")
@click.option(
    "--seconds",
    type=seconds_from(0),
    metavar="S",
    help="Time limit for the solver, or for grading a FILE.py.  [default: 10, or 120]",
)
def command(game: Game, name: str, table: bool, as_json: bool, seconds: float | None) -> None:
    """Show the exact odds of a strategy.

    A strategy is optimal, random, always:COLOUR, majority, minority, copy, sum:TARGET, parity, even, odd,
    hamming, rainbow, one of the paper's sets such as paper:S2, or your own bot in a FILE.py (which is not
    sandboxed).

    \b
    hatroom odds --players 10 --colors 3
    hatroom odds --rule all-wrong --weights 7,3 --strategy majority
    """
    if name.lower().endswith(".py"):
        from hatroom_cli.bot_files import grade_file

        grade_file(name, game, seconds=seconds, as_json=as_json, table=table)
        return

    found = study(game, name, seconds)
    matrix = decision_table(found.chosen) if table else None
    if as_json:
        echo(json.dumps(report.json_fields(found.result) | ({"table": matrix} if table else {})))
    else:
        win = found.result.win
        report.print_game(game)
        report.print_ranking(
            (report.label(found.chosen), win, report.chance_cells(win)), built_in_odds(found.best)
        )
        report.print_worth(found.chosen, found.result, odds(found.best))
        if not table and (lookup := needed_lookup(found.chosen)):
            report.print_lookup(lookup, _ROWS)
    print_hint(found.best, as_json=as_json)
    if matrix and not as_json:
        report.print_matrix(game, matrix)
