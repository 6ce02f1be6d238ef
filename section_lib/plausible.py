"""Refusal of values that are absurd in kN and m, with the spelling that was probably meant."""

from collections.abc import Collection
from dataclasses import dataclass
from math import isfinite
from numbers import Real

from section_lib import units
from section_lib.errors import InputError, suggestion


def finite(name: str, value: object) -> float:
    """Return the value as a float, if it is a finite number."""
    if type(value) is float and isfinite(value):
        return value
    if isinstance(value, bool) or not isinstance(value, Real) or not isfinite(value):
        hint = " In a script, multiply by a constant of section_lib.units." if isinstance(value, str) else ""
        raise InputError(f"{name}: expected a finite number, not {value!r}.{hint}")
    return float(value)


def positive(name: str, value: object) -> float:
    """Return the value as a float, if it is a finite number above zero."""
    if (number := finite(name, value)) <= 0:
        raise InputError(f"{name}: must be above zero, not {number:g}.")
    return number


def within(name: str, value: object, low: float, high: float) -> float:
    """Return the value as a float, if it lies in the closed range."""
    if not low <= (number := finite(name, value)) <= high:
        raise InputError(f"{name}: must lie between {low:g} and {high:g}, not {number:g}.")
    return number


def whole(name: str, value: object, low: int = 1, high: int = 2000) -> int:
    """Return the value as an int, if it is a whole number in the closed range."""
    if (number := within(name, value, low, high)) != int(number):
        raise InputError(f"{name}: must be a whole number, not {number:g}.")
    return int(number)


def direction(angle: object) -> float:
    """Return an angle, unless it looks like degrees. A whole turn and its opposite direction are allowed."""
    if abs(number := finite("angle", angle)) > 9.5:
        raise InputError(f'angle: it is in radians. Did you mean "{number:g} deg" ({number:g} * deg in a script)?')
    return number


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a word that is not among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f'{name}: there is no "{value}". {suggestion(str(value), choices)}')


@dataclass(frozen=True, slots=True)
class Range:
    """The values that a kind of quantity can take, and the units it is often written in."""

    what: str
    unit: str
    low: float
    high: float
    spellings: tuple[str, ...]

    def check(self, name: str, value: object) -> float:
        """Return the value as a float, if it is plausible."""
        if type(value) is float and self.low <= value <= self.high:
            return value
        number = positive(name, value)
        if self.low <= number <= self.high:
            return number
        cure = f"It must lie between {self.low:g} and {self.high:g} {self.unit}".rstrip() + "."
        for spelling in self.spellings:
            if self.low <= number * getattr(units, spelling) <= self.high:
                written = spelling.replace("2", "^2")
                cure = f'Did you mean "{number:g} {written}" ({number:g} * {spelling} in a script)?'
                break
        given = f"{number:g} {self.unit}".rstrip()
        raise InputError(f"{name}: {given} is absurd for {self.what}. {cure}")

    def optional(self, name: str, value: object) -> None:
        """Check a value that may be left out."""
        if value is not None:
            self.check(name, value)


CONCRETE_STRESS = Range("concrete", "kPa", 1e3, 3e5, ("MPa", "Pa"))
STEEL_STRESS = Range("steel", "kPa", 5e4, 4e6, ("MPa", "Pa"))
MODULUS = Range("a modulus", "kPa", 1e6, 1e9, ("GPa", "MPa", "Pa"))
CONCRETE_STRAIN = Range("a concrete strain (3.5 per mille is 0.0035)", "", 1e-4, 0.19, ())
STEEL_STRAIN = Range("a steel strain", "", 1e-4, 0.9, ("percent",))
UNIT_WEIGHT = Range("a unit weight", "kN/m^3", 1, 200, ())
DIMENSION = Range("a section", "m", 0.01, 9.99, ("mm", "cm"))
WALL_LENGTH = Range("a wall", "m", 0.1, 50, ("mm", "cm"))
PLATE = Range("a plate", "m", 5e-4, 0.3, ("mm",))
COVER = Range("a cover", "m", 1e-3, 0.5, ("mm", "cm"))
SPACING = Range("a spacing", "m", 0.01, 2, ("mm", "cm"))
BAR_DIAMETER = Range("a bar", "m", 1e-3, 0.1, ("mm",))
BAR_AREA = Range("an area of bars", "m^2", 1e-7, 0.3, ("mm2", "cm2"))
MEMBER_LENGTH = Range("a member", "m", 1e-3, 200, ("mm",))
