"""Cover concrete, which falls away without ending the section."""

from dataclasses import dataclass, field
from math import inf

import numpy as np

from section_lib.errors import InputError
from section_lib.materials.law import Array, Concrete
from section_lib.plausible import CONCRETE_STRAIN


@dataclass(frozen=True)
class Spalling(Concrete):
    """Follows `concrete` to its ultimate strain, then a line to no stress at `ultimate_strain`.

    Left at zero, that is 0.005, or 0.001 past the concrete's own ultimate strain if that is later.
    """

    concrete: Concrete
    ultimate_strain: float = field(default=0.0, kw_only=True)
    fc: float = field(init=False, repr=False)
    peak_strain: float = field(init=False, repr=False)
    unit_weight: float = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.concrete, Concrete):
            raise InputError("concrete: only a concrete law can spall.")
        object.__setattr__(self, "concrete", self.concrete._for_response())
        start = self.concrete.ultimate_strain
        end = CONCRETE_STRAIN.check("ultimate_strain", self.ultimate_strain or max(0.005, start + 0.001))
        if end <= start:
            raise InputError(f"ultimate_strain: spalling starts at {start:g}, so it must end later than that.")
        object.__setattr__(self, "ultimate_strain", end)
        for name in ("fc", "peak_strain", "unit_weight"):
            object.__setattr__(self, name, getattr(self.concrete, name))

    def compressive_stress(self, shortening: Array) -> Array:
        start = self.concrete.ultimate_strain
        left = np.interp(shortening, (start, self.ultimate_strain), (1, 0))
        return np.asarray(left * self.concrete.compressive_stress(np.minimum(shortening, start)))

    @property
    def corners(self) -> tuple[float, ...]:
        return (-self.ultimate_strain, *self.concrete.corners)

    @property
    def limits(self) -> tuple[float, float]:
        return (-inf, inf)

    @property
    def modulus(self) -> float:
        return self.concrete.modulus

    @property
    def characteristic_strength(self) -> float:
        return self.concrete.characteristic_strength

    def _before_spalling(self) -> Concrete:
        return self.concrete._before_spalling()
