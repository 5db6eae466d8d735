"""The table of teams against the bots."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.terminal.layout import ACCENT, FAINT, MUTED, Lines, fit
from hatroom_protocol.messages import Standing
from hatroom_words import tr

_SHORT_NAME = 9


def standings_table(
    standings: Sequence[Standing],
    width: int,
    *,
    own: int | None = None,
    extra: Callable[[Standing], Text] | None = None,
    extra_title: str = "",
) -> Lines:
    """A heading and a row for each team: rank, name, an `extra` column if given, and the score."""
    extras = [extra(standing) if extra else Text() for standing in standings]
    extra_width = max(cell_len(extra_title), *(cell.cell_len for cell in extras), 0)
    digits = max((len(str(standing.rank)) for standing in standings), default=1)
    by_sync = all(standing.by_sync for standing in standings)
    by_sync = by_sync and width >= least_width(standings, extra_width)
    titles = _titles(by_sync)
    names = max(cell_len(tr("Team")), *(cell_len(standing.name) for standing in standings), 0) + 2
    names = max(6, min(names, width - digits - 2 - extra_width - cell_len("".join(titles))))
    heading = " " * (digits + 2), fit(tr("Team"), names), fit(extra_title, extra_width), "".join(titles)
    rows = [Text.assemble(*heading, style=MUTED)]
    for standing, cell in zip(standings, extras, strict=True):
        mine = standing.team == own
        name = fit(Text(standing.name, ACCENT if mine else ""), names - 1) + " "
        in_sync = [f"{standing.in_sync}/{standing.rounds}"] * by_sync
        scores = under(titles, standing.wins, standing.bot_wins, *in_sync)
        rank = (f"{standing.rank:>{digits}}{'›' if mine else ' '} ", ACCENT if mine else MUTED)
        rows.append(Text.assemble(rank, name, fit(cell, extra_width), (scores, "bold" if mine else "")))
    return rows


def least_width(standings: Sequence[Standing], extra_width: int) -> int:
    """In less than this "In sync" gives way, so that Team 10 can still be told from Team 1."""
    names = min(_SHORT_NAME, max((cell_len(standing.name) for standing in standings), default=0)) + 1
    digits = max((len(str(standing.rank)) for standing in standings), default=1)
    titles = _titles(all(standing.by_sync for standing in standings))
    return digits + 2 + names + extra_width + cell_len("".join(titles))


def _titles(by_sync: bool) -> list[str]:
    """A short word, as Chinese has, must still be as wide as the figures under it."""
    titles = [(tr("Wins"), 1, 4), (tr("Bots"), 2, 4), *[(tr("In sync"), 2, 6)] * by_sync]
    return [" " * (gap + max(0, least - cell_len(title))) + title for title, gap, least in titles]


def under(titles: Sequence[str], *figures: object) -> str:
    """Each figure aligned with the right end of its title, however wide the language makes that."""
    return "".join(str(figure).rjust(cell_len(title)) for title, figure in zip(titles, figures, strict=True))


def meter(part: int, whole: int, width: int, style: str) -> Text:
    filled = round(width * part / whole) if whole else 0
    return Text.assemble(("█" * filled, style), ("░" * (width - filled), FAINT))


def race(rows: Sequence[tuple[str, int, str]], rounds: int, width: int) -> Lines:
    """A bar for each label, wins and style, out of the rounds played."""
    labels = max(cell_len(label) for label, _, _ in rows) + 1
    tail = cell_len(tr("{wins} of {rounds}", wins=rounds, rounds=rounds)) + 1
    return [
        fit(label, labels)
        + meter(wins, rounds, width - labels - tail, style)
        + fit(tr("{wins} of {rounds}", wins=wins, rounds=rounds), tail, "right")
        for label, wins, style in rows
    ]
