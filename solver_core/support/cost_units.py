"""Converting whole costs to the user's units, for output. No decision reads the rounded ones."""

import math
from decimal import Decimal
from fractions import Fraction

_DIGITS = 3


def as_number(cost: Fraction | int) -> float:
    """For JSON and the API: an `int` if it is whole, or else the nearest float."""
    return int(cost) if cost.denominator == 1 else float(cost)


def in_units(cost: float, unit: Fraction) -> float:
    """A cost of the SAS+ task, in the units of the user's PDDL."""
    return cost if unit == 1 or abs(cost) == math.inf else as_number(Fraction(cost) * unit)


def amount(cost: float | Fraction) -> str:
    """For people: at most three decimals, or three significant digits if that is more."""
    if cost == math.inf:
        return "∞"
    if cost == int(cost):
        return str(int(cost))
    decimals = max(_DIGITS, _DIGITS - 1 - Decimal(float(cost)).adjusted())
    return f"{float(cost):.{decimals}f}".rstrip("0").rstrip(".")
