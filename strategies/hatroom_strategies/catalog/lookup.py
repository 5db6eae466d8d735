"""Any fixed plan as a table for people: a row for each sight, or for each count of colours if that is all
that matters. Rows are made only as they are read, so the start of a huge table costs little.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from hatroom_words import listing, number, tr, trc, trn

from ..model.counts import count_vectors, how_many_vectors, sorted_hats
from ..model.game import Game, View
from ..model.palette import color_label
from .base import CountingStrategy, Guess, Strategy
from .tables import Table

_MOST_COMPARED = 2_000  # guesses to ask for, to learn whether rows or columns can be joined


class Row(NamedTuple):
    """`sees` is the hats in seat order, or how many there are of each colour. `says` has each column's."""

    sees: tuple[int, ...]
    says: tuple[Guess, ...]

    def words(self, by_counts: bool) -> tuple[str, ...]:
        """The cells under `Lookup.headings`."""
        sees = map(number, self.sees) if by_counts else [listing(map(color_label, self.sees), "commas")]
        return (*sees, *(trc("guess", "pass") if it is None else color_label(it) for it in self.says))


@dataclass(frozen=True)
class Lookup:
    """`plan` may be for only the first seats of `game`. Each of `seats` has a column, unless `shared`."""

    game: Game
    plan: Strategy
    seats: tuple[int, ...]
    by_counts: bool
    shared: bool

    @property
    def length(self) -> int:
        """How many rows there are."""
        game = self.plan.game
        return (
            how_many_vectors(game.players - 1, game.colors) if self.by_counts else game.deals // game.colors
        )

    def rows(self, most: int | None = None) -> Iterator[Row]:
        """In ascending order of what is seen."""
        game = self.plan.game
        for sees in islice(
            count_vectors(game.players - 1, game.colors) if self.by_counts else _sights(game), most
        ):
            hats = sorted_hats(sees) if self.by_counts else sees
            yield Row(sees, tuple(_says(self.plan, seat, hats) for seat in self.seats))

    def how_to_read(self) -> str:
        """What a row stands for."""
        if self.by_counts:
            words = tr("Count the hats you see of each colour, and find that row.")
        else:
            words = tr("Read the other hats from left to right, and skip your own.")
        if (seats := self.plan.game.players) == self.game.players:
            return words
        only = trn(
            "The table is for the first seat only.", "The table is for the first {n} seats only.", seats
        )
        return f"{only} {words}"

    def headings(self) -> tuple[list[str], list[str]]:
        """Over what is seen, and over what is said."""
        sees = [trc("heading over the hats that a seat sees", "Sees")]
        if self.by_counts:
            sees = [color_label(color) for color in range(self.game.colors)]
        if self.shared:
            return sees, [tr("Every seat says")]
        return sees, [tr("Seat {seat}", seat=seat) for seat in self.seats]

    def rest(self, shown: int) -> str | None:
        """How to get the whole, if more than `shown` rows make it."""
        if shown >= self.length:
            return None
        game = self.game
        weights = ",".join(map(str, game.weights))
        # Not translated: a command.
        command = (
            f"hatroom explain --csv --rule {game.rule.name} --players {game.players} --weights {weights}"
        )
        return tr(
            "Rows shown: {shown} of {rows}. For all of them, run `{command}`.",
            shown=shown,
            rows=self.length,
            command=command,
        )


def lookup(strategy: Strategy, seat: int | None = None) -> Lookup:
    """The table of a strategy that is not random, for the whole team or for one seat of it."""
    plan = strategy._tabled() or strategy._played()
    if isinstance(plan, CountingStrategy):
        return Lookup(strategy.game, plan, (0,), by_counts=True, shared=True)
    seats = tuple(range(plan.game.players)) if seat is None else (seat,)
    if isinstance(plan, Table):
        columns = [plan.rows[at] for at in seats]
    elif plan.game.deals // plan.game.colors * len(seats) <= _MOST_COMPARED:
        columns = [tuple(_says(plan, at, sees) for sees in _sights(plan.game)) for at in seats]
    else:
        return Lookup(strategy.game, plan, seats, by_counts=False, shared=False)
    by_counts = plan.game.players > 2 and all(_only_counts(plan.game, column) for column in set(columns))
    shared = seat is None and len(set(columns)) == 1
    return Lookup(strategy.game, plan, seats[:1] if shared else seats, by_counts, shared)


@lru_cache(maxsize=256)
def needed_lookup(strategy: Strategy, seat: int | None = None) -> Lookup | None:
    """The table of a strategy whose words only point to one, unless they say all that this seat needs."""
    plan = strategy._tabled()
    return None if plan is None or (seat or 0) >= plan.game.players else lookup(strategy, seat)


def _only_counts(game: Game, column: Sequence[Guess]) -> bool:
    """Whether sights with the same counts get the same guess. Counts are packed as the digits of a number."""
    places, counts = [game.players**color for color in range(game.colors)], [0]
    for _ in range(game.players - 1):
        counts = [packed + place for packed in counts for place in places]
    return len(set(zip(counts, column, strict=True))) == how_many_vectors(game.players - 1, game.colors)


def _sights(game: Game) -> Iterator[tuple[int, ...]]:
    return product(range(game.colors), repeat=game.players - 1)


def _says(plan: Strategy, seat: int, hats: Sequence[int]) -> Guess:
    return plan.guess(View(plan.game, seat, (*hats[:seat], None, *hats[seat:])))
