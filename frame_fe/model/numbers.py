"""Checks on the numbers that users give."""

from collections.abc import Iterable
from math import inf, isfinite
from numbers import Real
from typing import Any

from section_lib.errors import InputError

SAME_PLACE = 1e-9  # two positions along a member, as fractions of its length, that count as one
_PLAIN = (float, int)  # far quicker to tell than any Real


def finite(value: Any, what: str) -> float:
    """Return the value as a float, or say that it is not a usable number."""
    if (type(value) in _PLAIN or (type(value) is not bool and isinstance(value, Real))) and isfinite(value):
        return float(value)
    raise InputError(f"{what} is {value!r}. Give a finite number, in kN and m.")


def positive(value: Any, what: str, *, unlimited: bool = False) -> float:
    if type(value) in _PLAIN and 0 < value < 1e300:
        return float(value)
    if unlimited and isinstance(value, float) and value == inf:
        return inf
    number = finite(value, what)
    if number <= 0:
        raise InputError(f"{what} is {number:g}. Give a positive number.")
    return number


def fraction(value: Any, what: str) -> float:
    """Return a position along a member, moved onto an end that it misses only by rounding."""
    number = finite(value, what)
    if not -SAME_PLACE <= number <= 1 + SAME_PLACE:
        raise InputError(f"{what} is {number:g}. Give a fraction of the member's length, from 0 to 1.")
    return 0.0 if number < SAME_PLACE else 1.0 if number > 1 - SAME_PLACE else number


def pair(value: Any, what: str, *, or_one: bool = False) -> tuple[Any, Any]:
    """Return the two items of a pair. With `or_one`, a single number stands for both."""
    if type(value) is tuple and len(value) == 2:
        return value
    if isinstance(value, (float, int, str)) or not isinstance(value, Iterable):
        items = (value, value) if or_one else (value,)
    else:
        items = tuple(value)
    if len(items) != 2:
        raise InputError(f"{what} is {value!r}. Give {'one number or ' if or_one else ''}a pair of numbers.")
    return items[0], items[1]
