"""Tables of (strain, stress) magnitudes, joined by straight lines. The last point is failure."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from section_lib.errors import InputError
from section_lib.materials.law import Array, Concrete, Steel
from section_lib.materials.parabola import check_concrete
from section_lib.plausible import CONCRETE_STRESS, MODULUS, STEEL_STRAIN, STEEL_STRESS, UNIT_WEIGHT, finite

Table = Sequence[Sequence[float]]


def _from_origin(name: str, table: Table) -> tuple[tuple[float, float], ...]:
    if any(not hasattr(point, "__len__") or len(point) != 2 for point in table):
        raise InputError(f"{name}: each point must be a pair, strain then stress.")
    points = [(finite(name, strain), finite(name, stress)) for strain, stress in table]
    if points[:1] != [(0, 0)]:
        points.insert(0, (0.0, 0.0))
    if any(value < 0 for point in points for value in point):
        raise InputError(f"{name}: give strains and stresses as positive magnitudes.")
    if len(points) < 2 or not points[1][1]:
        raise InputError(f"{name}: the first point after the origin must carry some stress.")
    for (before, _), (after, _) in pairwise(points):
        if after <= before:
            raise InputError(f"{name}: strains must rise, but {after:g} follows {before:g}.")
    return tuple(points)


def _read(table: Table, strain: Array) -> Array:
    return np.asarray(np.interp(strain, *np.transpose(table)))


@dataclass(frozen=True, kw_only=True)
class ConcreteTable(Concrete):
    """Concrete in compression. The modulus is `Ec`, else the first slope."""

    points: Table
    Ec: float | None = None
    unit_weight: float = 25.0
    fc: float = field(init=False, repr=False)
    peak_strain: float = field(init=False, repr=False)
    ultimate_strain: float = field(init=False, repr=False)

    def __post_init__(self) -> None:
        points = _from_origin("points", self.points)
        peak_strain, fc = max(points, key=lambda point: point[1])
        object.__setattr__(self, "points", points)
        object.__setattr__(self, "fc", CONCRETE_STRESS.check("points", fc))
        object.__setattr__(self, "peak_strain", peak_strain)
        object.__setattr__(self, "ultimate_strain", points[-1][0])
        check_concrete(self, self.Ec)

    def compressive_stress(self, shortening: Array) -> Array:
        return _read(self.points, shortening)

    @property
    def corners(self) -> tuple[float, ...]:
        return tuple(-strain for strain, _ in self.points)

    @property
    def modulus(self) -> float:
        return self.Ec or self.points[1][1] / self.points[1][0]


@dataclass(frozen=True, kw_only=True)
class SteelTable(Steel):
    """Steel in tension; `compression` is its own table, or else the same.

    It yields at the last point that lies within 2 % of the first slope.
    """

    points: Table
    compression: Table = ()
    unit_weight: float = 78.5
    fy: float = field(init=False, repr=False)
    E: float = field(init=False, repr=False)

    def __post_init__(self) -> None:
        points = _from_origin("points", self.points)
        pushed = _from_origin("compression", self.compression) if len(self.compression) else points
        for name, table in (("points", points), ("compression", pushed)):
            STEEL_STRESS.check(name, max(stress for _, stress in table))
            STEEL_STRAIN.check(name, table[-1][0])
            object.__setattr__(self, name, table)
        modulus = MODULUS.check("points (the first slope)", points[1][1] / points[1][0])
        object.__setattr__(self, "E", modulus)
        object.__setattr__(self, "fy", max(f for strain, f in points if f >= 0.98 * modulus * strain))
        UNIT_WEIGHT.check("unit_weight", self.unit_weight)

    def stress(self, strain: ArrayLike) -> Array:
        strain = np.asarray(strain, float)
        return _read(self.points, strain) - _read(self.compression, -strain)

    @property
    def corners(self) -> tuple[float, ...]:
        return (*(-strain for strain, _ in self.compression), *(strain for strain, _ in self.points))

    @property
    def limits(self) -> tuple[float, float]:
        return (-self.compression[-1][0], self.points[-1][0])
