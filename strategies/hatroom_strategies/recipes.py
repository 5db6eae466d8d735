"""Stores a strategy as JSON, so that a saved game meets the very same bots in every later release.

A recipe spells out the result of any search, and never says just "the best". So the meaning of a
kind is frozen: a strategy that guesses differently needs a new kind. It holds no words, since
those are made for each reader.
"""

import zlib
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from hatroom_words import tr

from .catalog.base import Builder, Recipe, Strategy, guess_problem
from .catalog.best_plan import BestPlan
from .catalog.carried import Carried, Spare
from .catalog.codes import CoveringCode
from .catalog.naive import Always, Copy, Majority, Minority, RandomGuess
from .catalog.squads import Squads
from .catalog.sums import Parity, RenumberedSum, SumRule, stored_order
from .catalog.tables import CountTable, Table, unpack
from .catalog.tally import Tally
from .catalog.xor import XorRule
from .model.counts import how_many_vectors
from .model.errors import GameError, quoted
from .model.game import Game
from .paper.plans import set_strategy
from .rules import rule_of

VERSION = 1

_Fields = Mapping[str, Any]


def to_recipe(strategy: Strategy) -> Recipe:
    """A built-in strategy as plain JSON data."""
    return {"version": VERSION, "game": _label(strategy.game), **strategy._recipe()}


def from_recipe(game: Game, recipe: _Fields) -> Strategy:
    """The strategy that `to_recipe` stored. It needs neither the solver nor the cache."""
    try:
        version, label = recipe["version"], recipe["game"]
        if (version, label) == (VERSION, _label(game)):
            return _build(game, recipe)
    except (LookupError, TypeError, ValueError, AttributeError, ZeroDivisionError, zlib.error) as error:
        raise GameError(tr("This strategy's recipe is damaged: make it again with to_recipe.")) from error
    if version != VERSION:
        raise GameError(
            tr(
                "This strategy's recipe has version {version}: upgrade Hatroom to read it.",
                version=quoted(version),
            )
        )
    raise GameError(tr("This strategy's recipe is for another game, {game}.", game=quoted(label)))


def _label(game: Game) -> str:
    return f"{game.rule.name} {game.players} {','.join(map(str, game.weights))}"


def _build(game: Game, fields: _Fields) -> Strategy:
    return {**rule_of(game).recipes, **_KINDS}[fields["kind"]](game, fields)


def _below(limit: int, value: object) -> int:
    if type(value) is not int or not 0 <= value < limit:
        raise ValueError(value)
    return value


def _best_plan(game: Game, fields: _Fields) -> Strategy:
    win, bound = (Fraction(*(int(part, 16) for part in fields[key].split("/"))) for key in ("win", "bound"))
    if not 0 <= win <= bound <= 1:
        raise ValueError(fields["win"], fields["bound"])
    return BestPlan(_build(game, fields["plan"]), win, bound)


def _carried(game: Game, fields: _Fields) -> Strategy:
    smaller = Game(game.rule, _below(game.players, fields["players"]), weights=game.weights)
    spare = Spare(fields["says"], Fraction(*map(int, fields["saves"].split("/"))))
    if guess_problem(game, spare.says) or not 0 <= spare.saves <= 1:
        raise ValueError(spare)
    return Carried(game, _build(smaller, fields["plan"]), spare)


def _parity(game: Game, fields: _Fields) -> Strategy:
    if not isinstance(odd := fields["odd"], bool):
        raise ValueError(odd)
    return Parity(game, _below(2, fields["color"]), odd)


def _renumbered_sum(game: Game, fields: _Fields) -> Strategy:
    return RenumberedSum(game, _below(game.colors, fields["target"]), stored_order(game, fields["order"]))


def _table(game: Game, fields: _Fields) -> Strategy:
    width = game.deals // game.colors
    cells = unpack(game, fields["cells"], width * game.players)
    return Table(game, [cells[start : start + width] for start in range(0, len(cells), width)])


def _count_table(game: Game, fields: _Fields) -> Strategy:
    return CountTable(game, unpack(game, fields["cells"], how_many_vectors(game.players - 1, game.colors)))


def _code(game: Game, fields: _Fields) -> Strategy:
    length, doublings = _below(17, fields["length"]), _below(10, fields["doublings"])
    _below(game.players + 1, ((length + 1) << doublings) - 1)
    code = [word for word, bit in enumerate(reversed(f"{int(fields['code'], 16):b}")) if bit == "1"]
    return CoveringCode(game, length, code, doublings, _below(2, fields["marked"]))


def _squads(game: Game, fields: _Fields) -> Strategy:
    bits = _below((game.players + 1).bit_length(), fields["bits"])
    return Squads(game, _below(game.colors, fields["marked"]), bits)


def _tally(game: Game, fields: _Fields) -> Strategy:
    calls = fields["calls"]
    if not 0 < len(calls) <= game.players or any(guess_problem(game, call) for call in calls):
        raise ValueError(calls)
    return Tally(game, _below(game.colors, fields["marked"]), calls)


_KINDS: dict[str, Builder] = {
    "optimal": _best_plan,
    "carried": _carried,
    "random": lambda game, _: RandomGuess(game),
    "majority": lambda game, _: Majority(game),
    "minority": lambda game, _: Minority(game),
    "copy": lambda game, _: Copy(game),
    "always": lambda game, fields: Always(game, _below(game.colors, fields["color"])),
    "sum": lambda game, fields: SumRule(game, _below(game.colors, fields["target"])),
    "parity": _parity,
    "renumbered-sum": _renumbered_sum,
    "xor": lambda game, fields: XorRule(game, _below(4, fields["target"])),
    "set": lambda game, fields: set_strategy(game, fields["members"]),
    "table": _table,
    "count-table": _count_table,
    "code": _code,
    "squads": _squads,
    "tally": _tally,
}
