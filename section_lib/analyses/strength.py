"""The bending strength at a given axial load."""

from dataclasses import dataclass, field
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
    section: FibreSection = field(repr=False)


@lru_cache(maxsize=256)
def strength(section: FibreSection, compression: float, angle: float) -> Strength:
    """Return the peaks of the moment-curvature curves along and against the direction `angle`."""
    along, against = bending(section, angle), bending(section, angle + pi)
    moments = along.strength(finite("compression", compression)), against.strength(compression)
    return Strength(*moments, compression, angle, along.data.squash, along.data.tension, section)
