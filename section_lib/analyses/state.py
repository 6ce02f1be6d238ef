"""The strains and stresses in a section at one point of its response."""

from dataclasses import dataclass, field
from math import atan2, cos, hypot, inf, sin
from typing import TypeVar

from section_lib.materials.law import Array
from section_lib.sections.section import FibreSection

Place = TypeVar("Place", float, Array)


@dataclass(frozen=True, slots=True)
class BarState:
    """One bar. Strain and stress are positive in tension."""

    x: float
    y: float
    area: float
    strain: float
    stress: float


@dataclass(frozen=True, slots=True)
class SectionState:
    """A plane of strain in equilibrium. Strain and stress are positive in tension.

    `curvature` and `moment` are in the direction `angle`; `lateral_curvature` is a quarter turn on.
    """

    section: FibreSection = field(repr=False)
    compression: float
    angle: float
    curvature: float
    moment: float
    axial_strain: float
    lateral_curvature: float

    def strain(self, x: Place, y: Place) -> Place:
        """Return the strain at a point, or at arrays of points, in the coordinates the section was drawn in."""
        dx, dy = x - self.section.centroid[0], y - self.section.centroid[1]
        c, s = cos(self.angle), sin(self.angle)
        return self.axial_strain - self.curvature * (dx * s + dy * c) - self.lateral_curvature * (dx * c - dy * s)

    def stress(self, x: float, y: float) -> float:
        """Return the stress in the concrete (in a steel shape, the steel) at a point."""
        return float(self.section.material_at(x, y).stress(self.strain(x, y)))

    @property
    def bars(self) -> tuple[BarState, ...]:
        """The strain and stress of every bar."""
        states = []
        for bar in self.section.bars:
            strain = self.strain(bar.x, bar.y)
            stress = float((bar.steel or self.section.steel).stress(strain))
            states.append(BarState(bar.x, bar.y, bar.area, strain, stress))
        return tuple(states)

    @property
    def extreme_strains(self) -> tuple[float, float]:
        """The lowest and highest strain on the outline."""
        strains = [self.strain(*corner) for corner in self.section.outline]
        return (min(strains), max(strains))

    @property
    def neutral_axis_angle(self) -> float:
        """The direction from the neutral axis to the compressed side, measured as `angle` is."""
        return self.angle + atan2(self.lateral_curvature, self.curvature)

    @property
    def neutral_axis_depth(self) -> float:
        """The distance from the most compressed fibre to the neutral axis; infinite under uniform strain."""
        gradient = hypot(self.curvature, self.lateral_curvature)
        return -self.extreme_strains[0] / gradient if gradient else inf
