"""The bending strength at a given axial load."""

from dataclasses import dataclass
from functools import lru_cache
from math import pi

from section_lib.analyses.bending import bending
from section_lib.plausible import finite
from section_lib.sections.section import FibreSection


@dataclass(frozen=True, slots=True)
class Strength:
    """The highest moments, as magnitudes, and the axial strengths.

    With unequal steel, close to `squash_load` or `tensile_strength`, one moment is negative: the section
    then carries the load only together with a moment of the other sense.
    """

    sagging: float
    hogging: float
    compression: float
    angle: float
    squash_load: float
    tensile_strength: float


@lru_cache(maxsize=4096)
def strength(section: FibreSection, compression: float, angle: float) -> Strength:
    """Return the peaks of the moment-curvature curves along and against the direction `angle`."""
    along = bending(section, angle)
    along.check_load(finite("compression", compression))
    least, greatest = along.load_range
    against = bending(section, angle + pi)
    return Strength(
        along.strength(compression), against.strength(compression), compression, angle, greatest, -least
    )
