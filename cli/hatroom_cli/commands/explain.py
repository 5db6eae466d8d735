"""`hatroom explain`: a strategy in words, as a set of count vectors, and as a decision matrix."""

import csv
import sys
from itertools import product
from random import Random

import click

from hatroom_cli import odds_report as report
from hatroom_cli.game_options import game_options, seconds_from
from hatroom_cli.odds_report import print_paragraph
from hatroom_cli.printing import echo
from hatroom_cli.study import print_hint, study
from hatroom_strategies import Game, Strategy, counts_won, decision_table, odds
from hatroom_strategies.catalog.lookup import lookup, needed_lookup
from hatroom_strategies.catalog.tables import MAX_CELLS
from hatroom_strategies.model.counts import counts_text, how_many_vectors
from hatroom_strategies.model.palette import color_label, color_name
from hatroom_words import listing, phrase, tr, trc

# The most of each that is worth printing.
_SEATS = 5
_SIGHTS = 256
_VECTORS = 1_000
_LISTED_DEALS = 64
_COUNTED_DEALS = 70_000


@click.command("explain")
@game_options
@click.option("--strategy", "name", default="optimal", show_default=True, metavar="S", help="As for `odds`.")
@click.option(
    "--seconds", type=seconds_from(0), metavar="S", help="Time limit for the solver.  [default: 10]"
)
@click.option("--csv", "as_csv", is_flag=True, help="Print only its whole table, as CSV.")
def command(game: Game, name: str, seconds: float | None, as_csv: bool) -> None:
    """Show how a strategy works.

    Prints it in words and on a deal, and for a small game its count vectors and decision matrix.

    \b
    hatroom explain --players 3 --colors 3 --strategy paper:S2
    hatroom explain --rule pass
    """
    if name.lower().endswith(".py"):
        words = phrase(
            "Only built-in strategies can explain themselves: try `hatroom odds --table --strategy {file}`."
        )
        raise click.ClickException(tr(words, file=name))
    found = study(game, name, seconds)
    plan = found.chosen
    if as_csv:
        _print_csv(plan)
        return
    report.print_game(game)
    report.print_worth(plan, found.result, odds(found.best))
    print_hint(found.best)
    if plan.is_random:
        print_paragraph(tr("Its guesses are not fixed, so it has no count vectors and no decision matrix."))
        return
    _print_reasoning(plan)
    echo()
    if game.deals <= _COUNTED_DEALS and how_many_vectors(game.players, game.colors) <= _VECTORS:
        _print_count_vectors(plan)
    else:
        print_paragraph(tr("The count vectors are too many to read: use fewer players or colours."))
    if table := needed_lookup(plan):
        report.print_lookup(table, _SIGHTS)
    elif game.deals // game.colors <= _SIGHTS:
        report.print_matrix(game, decision_table(plan))
    else:
        echo()
        print_paragraph(
            tr("The decision matrix is too long to read: `hatroom odds --table` prints larger ones.")
        )


def _print_csv(plan: Strategy) -> None:
    if plan.is_random:
        words = phrase("The strategy {name} has no decision table, because its guesses are not fixed.")
        raise click.ClickException(tr(words, name=plan.name))
    table = lookup(plan)
    game = table.plan.game
    if table.length * max(len(table.seats), game.players) > MAX_CELLS:
        words = phrase("This game's table would have over {most} entries: use fewer players or colours.")
        raise click.ClickException(tr(words, most=MAX_CELLS))
    sees = [f"sees_{at}" for at in range(1, game.players)]
    if table.by_counts:
        sees = [f"{color_name(color)}_seen".replace(" ", "_") for color in range(game.colors)]
    file = csv.writer(sys.stdout, lineterminator="\n")
    file.writerow([*sees, *(["says"] if table.shared else (f"seat_{seat}_says" for seat in table.seats))])
    for row in table.rows():
        said = ("pass" if guess is None else color_name(guess) for guess in row.says)
        file.writerow([*(row.sees if table.by_counts else map(color_name, row.sees)), *said])


def _wins(plan: Strategy, hats: tuple[int, ...]) -> bool:
    return plan.game.rule.won(hats, plan.guesses(hats))


def _print_reasoning(plan: Strategy) -> None:
    """A won deal shows best what the plan is for, and one of mixed hats shows more than one of a kind."""
    game, rng = plan.game, Random(0)
    hats = max((game.deal(rng) for _ in range(100)), key=lambda hats: (_wins(plan, hats), len(set(hats)) > 1))
    won = _wins(plan, hats)
    echo()
    words = phrase("On the deal {hats} it wins:") if won else phrase("On the deal {hats} it loses:")
    print_paragraph(tr(words, hats=report.seats_text(hats)))
    for seat in range(min(game.players, _SEATS)):
        reason = tr("Seat {seat}: {reason}", seat=seat, reason=plan.explain(game.view(hats, seat)))
        print_paragraph(reason, indent="  ", hang="  ")
    if game.players > _SEATS:
        echo("  " + tr("And so on."))
    if won:
        report.print_losing_deal(plan)


def _print_count_vectors(plan: Strategy) -> None:
    """The set that the team bets on: the deals it wins, or where it aims to be wrong, the deals it loses."""
    game = plan.game
    bets_on_wins = game.rule.wanted == "right"
    shares = {counts: won if bets_on_wins else 1 - won for counts, won in counts_won(plan).items()}
    members = [counts_text(counts) + f"({share})" * (share < 1) for counts, share in shares.items() if share]
    words = phrase("Count vectors on which it loses (hats of {colors}):")
    if bets_on_wins:
        words = phrase("Count vectors on which it wins (hats of {colors}):")
    print_paragraph(tr(words, colors=listing(map(color_label, range(game.colors)), "commas")))
    print_paragraph(" ".join(members) or trc("count vectors", "none"), indent="  ")
    if any(0 < share < 1 for share in shares.values()):
        print_paragraph(tr("A fraction is the share of those deals: it matters who wears which hat."))
        _print_deals(plan)


def _print_deals(plan: Strategy) -> None:
    """Where counts do not tell the whole story: the deals won or the deals lost, whichever are fewer."""
    game = plan.game
    deals: dict[bool, list[str]] = {True: [], False: []}
    for hats in product(range(game.colors), repeat=game.players):
        deals[_wins(plan, hats)].append(counts_text(hats))
    won = len(deals[True]) <= len(deals[False])
    if len(deals[won]) <= _LISTED_DEALS:
        words = phrase("Deals on which it loses (a digit a seat, with 0 for {first}, 1 for {second} ...):")
        if won:
            words = phrase("Deals on which it wins (a digit a seat, with 0 for {first}, 1 for {second} ...):")
        echo()
        print_paragraph(tr(words, first=color_label(0), second=color_label(1)))
        print_paragraph(" ".join(deals[won]), indent="  ")
