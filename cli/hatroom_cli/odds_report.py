"""Prints odds and decision matrices as plain text."""

import math
import shutil
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product

import click
from rich.cells import cell_len

from hatroom_cli.printing import echo, table_lines
from hatroom_strategies import Game, Odds, Strategy, fraction_text, losing_deal, odds
from hatroom_strategies.catalog.lookup import Lookup
from hatroom_strategies.catalog.wording import scientific
from hatroom_strategies.model.palette import color_label
from hatroom_words import labelled, line_breaks, listing, percent, phrase, tr, trc, trn, without_marks

Matrix = Sequence[Sequence[int | None]]

_LONGEST_FRACTION = 10**18
_TINY = Fraction(1, 10**6)  # less than four decimals of a percentage can show


def percent_text(chance: Fraction) -> str:
    """A percentage to four decimals. A smaller one gets an exponent, so that poor plans can be compared."""
    if 0 < chance < _TINY:
        return percent(0).replace("0", _points(chance))  # keeps the sign where the reader's language puts it
    return percent(chance, 4)


def _points(chance: Fraction) -> str:
    return scientific(Decimal(chance.numerator * 100) / chance.denominator, 2)


def chance_text(chance: Fraction) -> str:
    """Such as "75.6% (189/250)", or the percentage alone where the fraction is too long to read."""
    return percent_text(chance) + _exact_text(chance)


def bound_text(best: Odds) -> str:
    """An open bound is rounded up, so that it is still true."""
    if best.proved_optimal or best.upper_bound < _TINY:
        return chance_text(best.upper_bound)
    return percent_text(math.ceil(best.upper_bound / _TINY) * _TINY) + _exact_text(best.upper_bound)


def _exact_text(chance: Fraction) -> str:
    return f" ({chance})" if 1 < chance.denominator < _LONGEST_FRACTION else ""


def chance_cells(chance: Fraction) -> tuple[str, str]:
    """The columns Wins and Exactly."""
    return percent_text(chance), str(chance) if chance.denominator < _LONGEST_FRACTION else tr("(see --json)")


def headings() -> tuple[str, str, str]:
    """Over a strategy's name and its `chance_cells`."""
    return tr("Strategy"), trc("how often a strategy wins", "Wins"), tr("Exactly")


def seats_text(colors: Sequence[int | None]) -> str:
    """Hats or guesses in seat order; of a large team, the first twenty."""
    names = [
        trc("what a player said", "pass") if color is None else color_label(color) for color in colors[:20]
    ]
    # Past the palette, a name has a space in it.
    return (", " if any(" " in name for name in names) else " ").join(names) + " ..." * (len(colors) > 20)


def label(plan: Strategy) -> str:
    """A strategy's name, except that `optimal` is "best found" until it is proved."""
    return tr("best found") if plan.name == "optimal" and not odds(plan).proved_optimal else plan.name


def json_fields(result: Odds) -> dict[str, object]:
    """The fields that `odds --json` promises."""
    win, bound = fraction_text(result.win), fraction_text(result.upper_bound)
    return {"win": win, "upper_bound": bound, "proved_optimal": result.proved_optimal}


def print_paragraph(text: str, indent: str = "", hang: str = "") -> None:
    """Text wrapped to the terminal. Lines after the first are indented by `hang` as well."""
    width = max(min(shutil.get_terminal_size().columns, 100) - 1, 20)
    text = " ".join(without_marks(text).splitlines())
    cuts = line_breaks(
        text, width - len(indent + hang), cells=cell_len, first=width - len(indent), fold=False
    )
    lines = (text[start:end].strip(" ") for start, end in pairwise([0, *cuts, len(text)]))
    echo(indent + f"\n{indent}{hang}".join(lines))


def print_game(game: Game) -> None:
    """A heading that says which game this is."""
    if game.fair:
        hats = trn("{n} fair colour", "{n} fair colours", game.colors)
    else:
        hats = listing((f"{color_label(c)} {percent_text(p)}" for c, p in enumerate(game.chances)), "commas")
    heading = trn(
        "{rule}, {n} player, {hats}",
        "{rule}, {n} players, {hats}",
        game.players,
        rule=game.rule.name,
        hats=hats,
    )
    print_paragraph(heading)
    print_paragraph(game.rule.goal)


def print_ranking(chosen: tuple[str, Fraction, tuple[str, str]], others: Mapping[str, Fraction]) -> None:
    """Strategies by their odds. `chosen`, which is marked, is a name, its odds and its two columns."""
    name, win, cells = chosen
    lines = [(win, (">", name, *cells))]
    lines += [(win, ("", other, *chance_cells(win))) for other, win in others.items() if other != name]
    lines.sort(key=lambda line: -line[0])
    echo()
    print_columns([("", *headings()), *(row for _, row in lines)])


def print_worth(chosen: Strategy, result: Odds, best: Odds) -> None:
    """The strategy in words, and its worth."""
    echo()
    print_paragraph(labelled(chosen.title, chosen.describe()))
    echo()
    wins = tr("It wins {chance} of rounds.", chance=chance_text(result.win))
    print_paragraph(f"{wins} {standing(result, best)}")


def standing(result: Odds | None, best: Odds) -> str:
    """The best that can be done, and how an exact result stands to it."""
    if result and result.proved_optimal:
        return tr("That is proved optimal.")
    reached, bound = best.win, bound_text(best)
    if best.proved_optimal:
        reached = result.win if result else reached
        words = tr("The proved optimum is {bound}.", bound=bound)
    elif result and result.win >= best.win:
        reached = result.win
        words = tr("That is the best found; the upper bound for any strategy is {bound}.", bound=bound)
    else:
        words = tr(
            "The best found wins {best}; the upper bound for any strategy is {bound}.",
            best=chance_text(best.win),
            bound=bound,
        )
    if 0 < (gap := best.upper_bound - reached) < _TINY:  # the two percentages may read the same
        words += " " + tr("The gap is {gap} points.", gap=_points(gap))
    return words


def print_losing_deal(plan: Strategy) -> None:
    """A deal on which the plan fails, if one is found and is short enough to follow."""
    if plan.game.players <= 12 and (hats := losing_deal(plan)):
        words = phrase("One deal that it loses is {hats}, where the team says {guesses}.")
        print_paragraph(tr(words, hats=seats_text(hats), guesses=seats_text(plan.guesses(hats))))


def print_matrix(game: Game, table: Matrix) -> None:
    """A decision matrix, turned so that each sight is a line. Seats that all agree share one column."""
    alike = all(row == table[0] for row in table)
    seats = table[:1] if alike else table
    columns = [tr("Every seat says")] if alike else [tr("Seat {seat}", seat=n) for n in range(game.players)]
    rows = [(trc("heading over the hats that a seat sees", "Sees"), *columns)]
    for index, seen in enumerate(product(range(game.colors), repeat=game.players - 1)):
        sight = seats_text(seen) or trc("hats in sight", "nothing")
        rows.append((sight, *(seats_text([row[index]]) for row in seats)))
    echo("\n" + tr("Decision matrix (the other hats, in seat order):"))
    print_columns([("", *row) for row in rows])


def print_lookup(lookup: Lookup, most: int) -> None:
    """The first rows of a plan's table, and how to get the rest."""
    sees, says = lookup.headings()
    rows = []
    for row in lookup.rows(most):
        first, *others = row.words(lookup.by_counts)
        rows.append((first if lookup.by_counts else seats_text(row.sees), *others))
    echo()
    print_paragraph(lookup.how_to_read())
    print_columns([("", *row) for row in [(*sees, *says), *rows]])
    if rest := lookup.rest(len(rows)):
        echo(rest)  # not wrapped, so that its command can be copied


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """A table under a bold heading."""
    lines = table_lines(rows)
    echo("\n".join([click.style(lines[0], bold=True), *lines[1:]]))
