"""Prints what bot files are worth: one for `odds`, or a class's for `arena`."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

import click

from hatroom_cli import odds_report as report
from hatroom_cli.printing import echo
from hatroom_cli.study import beside_best, best_to_compare, built_in_odds, print_hint, progress_bar
from hatroom_strategies import Game, Odds, fraction_text, odds, table_strategy
from hatroom_strategies.lab import Entry, Grade, grade, rank
from hatroom_words import percent, tr, trc, trn

_PRINTS_SHOWN = 20
_LEFT_OUT_SHOWN = 40


def grade_file(path: str, game: Game, *, seconds: float | None, as_json: bool, table: bool) -> None:
    """Grade one file, and report as for a built-in strategy."""
    result = _graded(path, game, seconds)
    if table and result.table is None:
        raise click.ClickException(
            tr(
                "{file} has no decision matrix, being random or in too large a game: leave out --table.",
                file=path,
            )
        )
    best = best_to_compare(game)
    top = odds(best)
    if as_json:
        echo(json.dumps(_fields(result, top) | ({"table": result.table} if table else {})))
    else:
        report.print_game(game)
        report.print_ranking((_masked(path), Fraction(result.win), _cells(result)), built_in_odds(best))
        _print_grade(game, result, top)
    print_hint(best, as_json=as_json)
    if table and result.table and not as_json:
        report.print_matrix(game, result.table)


def rank_files(names: Sequence[str], game: Game, *, seconds: float, as_json: bool) -> None:
    """Rank the files. One that fails is listed with its fault; it is an error only if all do."""
    left_out: list[str] = []
    paths = list(dict.fromkeys(_files(names, left_out)))
    best = best_to_compare(game)
    with progress_bar(tr("Grading bots")) as progress:
        entries = rank(paths, game, seconds=seconds, best=best, progress=progress)
    top = odds(best)
    if as_json:
        echo(json.dumps([_entry_fields(entry, top) for entry in entries]))
    else:
        report.print_game(game)
        _print_places(entries, top)
    if left_out:
        shown = [*map(_masked, left_out[:_LEFT_OUT_SHOWN]), *["…"] * (len(left_out) > _LEFT_OUT_SHOWN)]
        echo("\n  ".join(["\n" + tr("Left out, since only .py files are bots:"), *shown]), err=True)
    print_hint(best, as_json=as_json)
    if all(entry.built_in or entry.error for entry in entries):
        raise click.ClickException(tr("No bot could be graded: mend the faults listed, and try again."))


def _graded(path: str, game: Game, seconds: float | None) -> Grade:
    printed: dict[str, None] = {}  # each view is asked about many times, so most lines are repeats

    def on_print(line: str) -> None:
        if len(printed) < _PRINTS_SHOWN:
            printed[line] = None

    try:
        with progress_bar(tr("Grading")) as progress:
            limit = 120 if seconds is None else seconds
            return grade(path, game, seconds=limit, progress=progress, on_print=on_print)
    finally:
        for line in printed:
            echo(tr("printed: {line}", line=line), err=True)


def _files(names: Sequence[str], left_out: list[str]) -> Iterator[str]:
    """Whatever else a folder holds is added to `left_out`, since it may be a student's misnamed work."""
    for name in names:
        if not Path(name).is_dir():
            yield name
            continue
        inside = _visible(Path(name))
        if not any(map(_is_bot, inside)):  # a learning platform's download has a folder for each student
            inside = [it for entry in inside for it in (entry.is_dir() and _visible(entry)) or [entry]]
        if not any(map(_is_bot, inside)):
            raise click.ClickException(
                tr("The folder {name} holds no .py file: name the bots themselves.", name=name)
            )
        yield from (str(file) for file in inside if _is_bot(file))
        left_out += (str(entry) for entry in inside if not _is_bot(entry))


def _visible(folder: Path) -> list[Path]:
    """Without what Python and macOS add: a ._NAME.py beside each file of an archive is no Python."""
    return [it for it in sorted(folder.glob("[!.]*")) if it.name not in ("__pycache__", "__MACOSX")]


def _is_bot(entry: Path) -> bool:
    return entry.suffix.lower() == ".py" and entry.is_file()


def _print_grade(game: Game, result: Grade, top: Odds) -> None:
    echo()
    if isinstance(result.win, Fraction) and result.table:
        wins = trn(
            "It wins {chance} of rounds, counted over {n} deal.",
            "It wins {chance} of rounds, counted over all {n} deals.",
            result.deals,
            chance=report.chance_text(result.win),
        )
        report.print_paragraph(f"{wins} {report.standing(beside_best(result.win, top), top)}")
        if result.win < top.win:
            report.print_losing_deal(table_strategy(game, result.table))
    else:
        about, interval = _cells(result)
        wins = trn(
            "It wins {chance} of rounds ({interval}), estimated from {n} deal because the bot "
            "is random or the game is large.",
            "It wins {chance} of rounds ({interval}), estimated from {n} deals because the bot "
            "is random or the game is large.",
            result.deals,
            chance=about,
            interval=interval,
        )
        report.print_paragraph(f"{wins} {report.standing(None, top)}")


def _print_places(entries: Sequence[Entry], top: Odds) -> None:
    rows = [(trc("in a ranking", "Place"), *report.headings(), "")]
    for entry in entries:
        if entry.grade:
            name = tr("best found") if entry.name == "optimal" and not top.proved_optimal else entry.name
            optimal = trc("note on a bot", "optimal") if entry.grade.win == top.upper_bound else ""
            note = tr("built in") if entry.built_in else optimal
            rows.append((str(entry.place), _masked(name), *_cells(entry.grade), note))
    echo()
    report.print_columns(rows)
    echo()
    if any(entry.grade and entry.grade.interval for entry in entries):
        report.print_paragraph(tr("An estimate shares its place with any result that lies in its interval."))
    report.print_paragraph(report.standing(None, top))
    if faults := [entry.error for entry in entries if entry.error]:
        echo("\n" + tr("Not ranked:"))
        for fault in faults:
            report.print_paragraph(fault, indent="  ", hang="  ")


def _masked(name: str) -> str:
    """A file's name may hold control characters, which would steer the terminal."""
    return name if name.isprintable() else ascii(name)


def _cells(result: Grade) -> tuple[str, str]:
    if result.interval is None:
        return report.chance_cells(Fraction(result.win))
    places = 1 if result.interval[1] >= 0.01 else 3
    win, low, high = (percent(share, places) for share in (result.win, *result.interval))
    interval = tr("{sure} interval {low} to {high}", sure=percent(0.95), low=low, high=high)
    return tr("about {amount}", amount=win), interval


def _fields(result: Grade, top: Odds) -> dict[str, object]:
    if result.interval is None:
        return report.json_fields(beside_best(Fraction(result.win), top))
    return {
        "win": f"{result.win:.6f}",
        "upper_bound": fraction_text(top.upper_bound),
        "proved_optimal": False,
        "interval": [round(end, 6) for end in result.interval],
        "deals": result.deals,
    }


def _entry_fields(entry: Entry, top: Odds) -> dict[str, object]:
    outcome = _fields(entry.grade, top) if entry.grade else {"error": entry.error}
    return {"place": entry.place, "name": entry.name, "built_in": entry.built_in, **outcome}
