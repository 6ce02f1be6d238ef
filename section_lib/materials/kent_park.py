"""The concrete of Kent and Park (1971), as modified by Scott, Park and Priestley (1982)."""

from dataclasses import dataclass
from math import sqrt
from typing import Self

import numpy as np

from section_lib.errors import InputError
from section_lib.materials.law import Array, Concrete
from section_lib.materials.parabola import check_concrete
from section_lib.plausible import CONCRETE_STRESS, DIMENSION, SPACING, STEEL_STRESS, positive, within
from section_lib.units import MPa


@dataclass(frozen=True, kw_only=True)
class KentPark(Concrete):
    """A parabola to the peak, then f = fc [1 - Z (strain - peak_strain)], never below 0.2 fc.

    `softening` is Z; left out, it is that of plain concrete.
    """

    fc: float
    peak_strain: float = 0.002
    ultimate_strain: float = 0.004
    softening: float | None = None
    Ec: float | None = None
    unit_weight: float = 25.0

    def __post_init__(self) -> None:
        check_concrete(self, self.Ec)
        positive("softening", self._slope)

    @classmethod
    def confined(
        cls, concrete: Concrete, *, hoop_ratio: float, hoop_fy: float, core_width: float, spacing: float
    ) -> Self:
        """Return the confined concrete. `hoop_ratio` is by volume; the core is measured outside the hoops."""
        restraint = within("hoop_ratio", hoop_ratio, 0, 0.2) * STEEL_STRESS.check("hoop_fy", hoop_fy)
        gain = 1 + restraint / concrete.fc
        closeness = sqrt(DIMENSION.check("core_width", core_width) / SPACING.check("spacing", spacing))
        return cls(
            fc=gain * concrete.fc,
            peak_strain=0.002 * gain,
            ultimate_strain=0.004 + 0.9 * restraint / (300 * MPa),
            softening=_softening(concrete.fc, 0.75 * hoop_ratio * closeness, 0.002 * gain),
            Ec=concrete.modulus,
            unit_weight=concrete.unit_weight,
        )

    def compressive_stress(self, shortening: Array) -> Array:
        u = shortening / self.peak_strain
        falling = np.maximum(1 - self._slope * (shortening - self.peak_strain), 0.2)
        return self.fc * np.where(u < 1, u * (2 - u), falling)

    @property
    def _slope(self) -> float:
        return _softening(self.fc, 0.0, 0.002) if self.softening is None else self.softening

    @property
    def corners(self) -> tuple[float, ...]:
        return (*super().corners, -min(self.peak_strain + 0.8 / self._slope, self.ultimate_strain))

    @property
    def modulus(self) -> float:
        return self.Ec or 2 * self.fc / self.peak_strain


def _softening(fc: float, from_hoops: float, peak_strain: float) -> float:
    strength = CONCRETE_STRESS.check("fc", fc) / MPa
    if strength <= 7:
        raise InputError(f"fc: the Kent-Park law needs more than 7 MPa, not {strength:g}. Use another law.")
    to_half_strength = (3 + 0.29 * strength) / (145 * strength - 1000) + from_hoops - peak_strain
    if to_half_strength <= 0:
        raise InputError("hoops: these are too strong for their spacing in the Kent-Park law. Use Mander.")
    return 0.5 / to_half_strength
