"""Who the students of a game were, and how much each took part."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

from hatroom_server.exports.rows import csv_file, kept_as_text, rehearsal_mark
from hatroom_server.history import History

FULL_MARK = 100
COLUMNS = ("rounds", "counted", "typed", "delegated", "mark", "status")
"""They follow `name`. Programs rely on them: add new ones at the end, and change none."""


@dataclass(frozen=True)
class Participant:
    name: str
    listed_name: str | None
    """On the room's class list."""
    status: Literal["present", "removed", "absent"]
    rounds: int = 0
    counted: int = 0
    """Those of `rounds` that anyone in the room answered. The host may have skipped the others."""
    typed: int = 0
    delegated: int = 0
    mark: int | None = None
    """`None` if they had no chance to take part."""

    @property
    def cells(self) -> list[object]:
        return [getattr(self, column) for column in COLUMNS]


def participants(history: History) -> list[Participant]:
    """Those on the class list in its order, then the others as they joined.

    A seat that was handed over, or a player who was let back in, is one player in the log. Whoever joins
    afresh is another, whatever their name, since anyone can type a name.
    """
    tallies, listed = _tallies(history), history.class_list
    by_row: dict[int | None, list[Participant]] = defaultdict(list)
    for number, person in enumerate(history.people):
        tally, row = tallies[number], person.listed_as
        if not person.name or (person.removed and not tally["rounds"]):
            continue
        counted, answered = tally["counted"], tally["typed"] + tally["delegated"]
        by_row[row].append(
            Participant(
                name=person.name,
                listed_name=None if row is None else listed[row] or None,
                status="removed" if person.removed else "present",
                rounds=tally["rounds"],
                counted=counted,
                typed=tally["typed"],
                delegated=tally["delegated"],
                mark=(2 * FULL_MARK * answered + counted) // (2 * counted) if counted else None,
            )
        )
    missed = 0 if any(tally["counted"] for tally in tallies.values()) else None
    for row, name in enumerate(listed):
        if name and not by_row[row]:
            by_row[row].append(Participant(name, name, "absent", mark=missed))
    return [student for row in (*range(len(listed)), None) for student in by_row[row]]


def _tallies(history: History) -> dict[int, Counter[str]]:
    tallies: dict[int, Counter[str]] = defaultdict(Counter)
    for stage in history.stages:
        for round in stage.rounds:
            seats = [
                (tallies[player], source)
                for team in round.teams
                for player, source in zip(team.players, team.sources, strict=True)
                if player is not None
            ]
            counts = any(source in ("typed", "delegated") for _, source in seats)
            for tally, source in seats:
                tally["rounds"] += 1
                tally["counted"] += counts
                tally[source] += 1
    return tallies


def write_students(history: History) -> bytes:
    flag = rehearsal_mark(history)
    columns = ["simulated_mark" if history.rehearsal and it == "mark" else it for it in COLUMNS]
    rows = ([kept_as_text(it.name), *it.cells, *map(int, flag.values())] for it in participants(history))
    return csv_file([["name", *columns, *flag], *rows])
