"""Count vectors: how many hats of each colour a deal holds, whoever wears them."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise

from .game import Game

Counts = tuple[int, ...]


def count_vectors(hats: int, colors: int) -> Iterator[Counts]:
    """Every way to share `hats` hats among the colours, in ascending order."""
    places = hats + colors - 1
    for bars in combinations(range(places), colors - 1):
        yield tuple(right - left - 1 for left, right in pairwise((-1, *bars, places)))


def how_many_vectors(hats: int, colors: int) -> int:
    """The length of `count_vectors`."""
    return math.comb(hats + colors - 1, colors - 1)


def arrangements(counts: Sequence[int]) -> int:
    """How many deals have these counts."""
    return math.prod(map(math.comb, accumulate(counts), counts))


def sorted_hats(counts: Sequence[int]) -> tuple[int, ...]:
    """The first of the deals that have these counts."""
    return tuple(color for color, count in enumerate(counts) for _ in range(count))


def counts_weight(game: Game, counts: Sequence[int]) -> int:
    """The weight of all deals with these counts together."""
    return arrangements(counts) * math.prod(map(pow, game.weights, counts))


def changed(counts: Counts, color: int, by: int) -> Counts:
    """The same counts with `by` more hats of one colour."""
    return (*counts[:color], counts[color] + by, *counts[color + 1 :])


def counts_text(counts: Sequence[int]) -> str:
    """The paper's notation: 210, or 10.0.0 where a count has two digits."""
    return ("." if max(counts, default=0) > 9 else "").join(map(str, counts))
