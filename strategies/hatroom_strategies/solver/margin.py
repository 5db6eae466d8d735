"""Turns the solver's floating-point bound into one that holds for the exact odds.

Every plan's cost in a `Program` is a whole number. So a bound, widened by all that the solver's tolerances
could hide, may be rounded down to one. docs/programming/solver.md has the argument.
"""

import math
from fractions import Fraction

from .programs import Program

TOLERANCE = 1e-8  # how far HiGHS may miss a whole number, a row, or the sign of a reduced cost
_SAFETY = 10
_NUDGE = 0.05 / math.sqrt(2)
_LARGEST = 10**8  # with larger costs, floating point could not keep to the tolerance


def unit(program: Program) -> float:
    """The cost that HiGHS is given as 1."""
    return max(1.0, program.scale / _LARGEST)


def margin(program: Program) -> float:
    """In units of cost. A column that is off moves the total by its share, and a reduced cost by itself."""
    return _SAFETY * TOLERANCE * (program.scale + len(program.whole) * unit(program))


def margin_proves(program: Program) -> bool:
    """Whether the margin is small enough for a finished search to prove its plan."""
    return margin(program) <= 0.5


def gap(program: Program) -> float:
    """A branch that promises no more than this above the best plan is dropped.

    Where `margin_proves`, gap, margin and nudge stay below one unit together. Elsewhere they come to more.
    """
    return 0.9 - margin(program) if margin_proves(program) else margin(program)


def nudged_costs(program: Program) -> list[float]:
    """The costs, raised by a few hundredths of a unit in all, so that they are not whole.

    Given whole costs, HiGHS drops every branch that falls short of the next whole number by as little as
    its tolerance, which would leave no margin.
    """
    return [cost * (1 + _NUDGE / program.scale) / unit(program) for cost in program.costs]


def safe_bound(program: Program, found: float, bound: float) -> Fraction:
    """Odds that no plan beats, from the cost of the solver's best plan and its bound on the open branches."""
    found, bound = found * unit(program), bound * unit(program)
    if not 0 < bound < program.scale:
        return Fraction(1)
    dropped = found + gap(program) if math.isfinite(found) else 0
    return Fraction(min(math.floor(max(bound, dropped) + margin(program)), program.scale), program.scale)
