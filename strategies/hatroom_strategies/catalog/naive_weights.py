"""The total weight of the deals that each naive plan wins, without visiting them."""

import math
from collections import Counter
from operator import mul

from ..model.counts import counts_weight
from ..model.game import Game


def one_color(game: Game) -> int:
    """All hats alike: the only deals on which `majority` or `copy` are all right."""
    return sum(int(weight**game.players) for weight in game.weights)


def evenly_spread(game: Game) -> int:
    """Counts as level as can be, the first colours taking the spares: where `minority` is all right."""
    each, spare = divmod(game.players, game.colors)
    return counts_weight(game, [each + (color < spare) for color in range(game.colors)])


def neighbors_differ(game: Game) -> int:
    """No two neighbours round the table alike: where `copy` is all wrong.

    That is the trace of M**players for the matrix M of steps to another colour. det(1 - xM) has the
    coefficients (1 - k) * e_k, e_k being the weights' elementary symmetric sums, and Newton's
    identities turn those into traces.
    """
    steps = [(k - 1) * total for k, total in enumerate(_symmetric_sums(game))][1:]
    traces: list[int] = []
    for n in range(1, game.players + 1):
        own = n * steps[n - 1] if n <= len(steps) else 0
        traces.append(own + sum(map(mul, steps, reversed(traces))))
    return traces[-1]


def neighbors_win(game: Game) -> int:
    """The deals that `copy` wins under any rule, from the weight of each number of like neighbours.

    As in `neighbors_differ`, but a step to the same colour is allowed and marked by y + 1. With the
    weights' symmetric sums e_k, det(1 - xM) has the coefficients (-1)**k * e_k * y**(k - 1) * (y + k).
    """
    size, symmetric = game.players, _symmetric_sums(game)
    traces = [[0]]  # each a polynomial in y, the lowest power first
    for n in range(1, size + 1):
        trace = [0] * (n + 1)
        for k in range(1, min(n, game.colors) + 1):
            factor = symmetric[k] if k % 2 else -symmetric[k]
            earlier = traces[n - k] if k < n else [n]
            for power, (low, high) in enumerate(zip([*earlier, 0], [0, *earlier], strict=True), k - 1):
                trace[power] += factor * (k * low + high)
        traces.append(trace)
    by_right: list[int] = []  # the same polynomial in y + 1, by Horner's rule
    for coefficient in reversed(traces[size]):
        by_right = [a - b for a, b in zip([coefficient, *by_right], [*by_right, 0], strict=True)]
    return sum(by_right[right] for right in game.winning)


def _symmetric_sums(game: Game) -> list[int]:
    """For each k from 0, the sum of all products of the weights of k different colours."""
    sums = [1]
    for weight in game.weights:
        sums = [a + weight * b for a, b in zip([*sums, 0], [0, *sums], strict=True)]
    return sums


def majority_most_right(game: Game) -> int:
    """More than half wear one colour, and see no tie with an earlier one: `majority` is mostly right."""
    size, everything, won = game.players, sum(game.weights), 0
    for color, weight in enumerate(game.weights):
        for worn in range(size // 2 + 1, size + 1):
            rest = (everything - weight) ** (size - worn)
            if worn - 1 == size - worn:
                ties = sum(earlier ** (size - worn) for earlier in game.weights[:color])
                rest -= ties if size > 1 else color > 0
            won += math.comb(size, worn) * weight**worn * rest
    return won


def fewest_worn(game: Game) -> range:
    """How often the rarest colour may be worn on a deal that `minority` wins."""
    return range(max(0, (min(game.winning, default=0) - 1) // game.colors), game.players // game.colors + 1)


def minority_wins(game: Game) -> int:
    """The deals that `minority` wins under any rule, a colour at a time.

    Right are the wearers of the rarest colours, and of those worn once more that come before all of them.
    """
    won = 0
    for fewest in fewest_worn(game):
        # By the seats that have no hat yet, the right guesses, and whether a rarest colour has come.
        ways = Counter({(game.players, 0, False): 1})
        for later, weight in zip(reversed(range(game.colors)), game.weights, strict=True):
            after: Counter[tuple[int, int, bool]] = Counter()
            for (free, right, found), before in ways.items():
                for worn in range(fewest if later else free, free - later * fewest + 1):
                    hit = worn == fewest or (worn == fewest + 1 and not found)
                    key = free - worn, right + worn * hit, found or worn == fewest
                    after[key] += before * math.comb(free, worn) * weight**worn
            ways = after
        won += sum(weight for (_, right, found), weight in ways.items() if found and right in game.winning)
    return won


def minority_all_wrong(game: Game) -> int:
    """Some colour is absent, and each colour before it is worn at least twice.

    By inclusion and exclusion: "at least twice" is "any number", less "none", less "once". A term is
    keyed by the weight of the colours so pinned down, and by how many players wear those.
    """
    players, everything = game.players, sum(game.weights)
    terms: dict[tuple[int, int], int] = {(0, 0): 1}
    closed: Counter[tuple[int, int]] = Counter()
    for weight in game.weights:
        grown = Counter(terms)
        for (pinned, wearers), factor in terms.items():
            closed[pinned + weight, wearers] += factor
            grown[pinned + weight, wearers] -= factor
            if wearers < players:
                grown[pinned + weight, wearers + 1] -= factor * weight * (players - wearers)
        terms = grown
    # Terms that pin the same weight share nearly all of one huge power.
    shared = max(players - game.colors, 0)
    small: Counter[int] = Counter()
    for (pinned, wearers), factor in closed.items():
        small[everything - pinned] += factor * (everything - pinned) ** (players - wearers - shared)
    return sum(factor * int(free**shared) for free, factor in small.items())


def majority_all_wrong(game: Game) -> int:
    """All deals but those where the leading colour still leads with one of its hats out of sight."""
    players = game.players
    choose = [[math.comb(n, k) for k in range(n + 1)] for n in range(players + 1)]

    def with_color(ways: list[int], powers: list[int]) -> list[int]:
        """`ways[n]` weighs the hats of n players; admit one more colour, worn under len(powers) times."""
        return [sum(map(mul, map(mul, choose[n], powers), ways[n::-1])) for n in range(len(ways))]

    someone_right = 0
    for lead in range(1, players + 1):
        rest = players - lead
        before, after = [1] + [0] * rest, [0] * (rest + 1)  # the leading colour is yet to come, or has come
        for weight in game.weights:
            powers = [weight**worn for worn in range(lead)]
            leading = weight**lead
            after = [a + leading * b for a, b in zip(with_color(after, powers), before, strict=True)]
            before = with_color(before, powers[:-1])  # an earlier colour would win the tie
        someone_right += choose[players][lead] * after[rest]
    return game.total_weight - someone_right
