"""FibreSection: a shape, its materials and its bars, as an immutable value."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from section_lib.errors import InputError
from section_lib.materials.law import Concrete, Material, Steel
from section_lib.materials.spalling import Spalling
from section_lib.sections import rings
from section_lib.sections.bars import Bar
from section_lib.sections.hoops import Core, Hoops
from section_lib.sections.rings import Point, Ring

if TYPE_CHECKING:
    from section_lib.analyses.moment_curvature import MomentCurvature
    from section_lib.analyses.strength import Strength
    from section_lib.hinges import HingeLaw


@dataclass(frozen=True, kw_only=True)
class FibreSection:
    """A cross-section, with x to the right and y up. Build one with `rectangle` or another shape.

    Moments are about the gross centroid. A moment at `angle` 0 is sagging: it compresses the top. The
    compressed side turns clockwise with the angle: pi / 2 compresses the right, and pi is hogging.
    `concrete` is None in a steel shape. `dimensions` holds the names and values the shape was given.
    """

    shape: str
    dimensions: tuple[tuple[str, float], ...]
    outline: Ring
    holes: tuple[Ring, ...] = ()
    concrete: Concrete | None
    steel: Steel
    bars: tuple[Bar, ...] = ()
    hoops: Hoops | None = None
    cores: tuple[Core, ...] = ()
    displace_concrete: bool = True

    @cached_property
    def area(self) -> float:
        """The gross area."""
        return rings.area(self.outline, *self.holes)

    @cached_property
    def centroid(self) -> Point:
        """The centre of the gross area."""
        return rings.centroid(self.outline, *self.holes)

    @property
    def width(self) -> float:
        """The overall width."""
        return rings.extent(self.outline)[0]

    @property
    def depth(self) -> float:
        """The overall depth, in the plane of the frame."""
        return rings.extent(self.outline)[1]

    @property
    def bar_area(self) -> float:
        """The area of all the bars."""
        return sum(bar.area for bar in self.bars)

    @property
    def weight(self) -> float:
        """The weight per metre. A concrete's unit weight includes its bars."""
        return (self.concrete or self.steel).unit_weight * self.area

    @property
    def axial_stiffness(self) -> float:
        """The elastic modulus times the gross area."""
        return (self.concrete or self.steel).modulus * self.area

    @cached_property
    def body(self) -> Material:
        """The law outside any confined core: the steel, the concrete, or the cover that spalls."""
        confined = any(core.law for core in self.cores)
        if self.concrete and confined and not isinstance(self.concrete, Spalling):
            return Spalling(self.concrete)
        return self.concrete or self.steel

    def inertia(self, angle: float = 0.0) -> float:
        """Return the gross second moment of area for bending at an angle."""
        return rings.second_moment(*(rings.turned(ring, self.centroid, angle) for ring in (self.outline, *self.holes)))

    def material_at(self, x: float, y: float) -> Material:
        """Return the law of the concrete (in a steel shape, the steel) at a point."""
        solid = (self.outline, *self.holes)
        if not rings.contains((x, y), *solid) and rings.clearance((x, y), *solid) > 1e-3 * self.depth:
            raise InputError(f"The point ({x:g}, {y:g}) is outside the section.")
        return next((core.law for core in self.cores if core.law and rings.contains((x, y), core.outline)), self.body)

    def for_response(self) -> FibreSection:
        """Return the section with a law that holds before failure, in place of a rectangular block."""
        law = self.concrete.for_response() if self.concrete else None
        return self if law is self.concrete else replace(self, concrete=law)

    # The analyses load the compiler, so each is imported when first used.

    def strength(self, compression: float = 0.0, *, angle: float = 0.0) -> Strength:
        """Return the highest moments in the direction `angle` (sagging) and against it (hogging)."""
        from section_lib.analyses.strength import strength

        return strength(self, compression, angle)

    def moment_curvature(
        self, compression: float = 0.0, *, angle: float = 0.0, points: int = 100, residual: float = 0.8
    ) -> MomentCurvature:
        """Return the response to a moment in the direction `angle`, under a constant axial load.

        It ends at a strain limit, when the moment has fallen to `residual` times its peak, or when the axial
        load can no longer be carried.
        """
        from section_lib.analyses.moment_curvature import moment_curvature

        return moment_curvature(self, compression, angle, points, residual)

    def bending_stiffness(self, compression: float = 0.0) -> float:
        """Return the secant stiffness to first yield, as the mean of sagging and hogging."""
        from section_lib.analyses.hinge_law import both_ways

        return sum(response.stiffness for response in both_ways(self, compression)) / 2

    def hinge_law(
        self,
        kind: str = "moment",
        *,
        compression: float = 0.0,
        backbone: bool = False,
        hinge_length: float | None = None,
        shear_span: float | None = None,
        tolerance: float = 0.005,
    ) -> HingeLaw:
        """Return a hinge with a pair of moments ("moment") or a convex P-M polygon ("pm").

        compression: the load at which moments and rotations are taken; the polygon has corners there.
        backbone: follow the moment-curvature curve from first yield, and not a plateau at the peak.
        hinge_length: by default 0.08 shear_span + 0.022 db fy (mm, MPa); in a steel shape, its depth.
        shear_span: from the hinge to the point of no moment. With neither length, four times the depth.
        tolerance: how far the polygon or the backbone may stray from the curve, over the highest moment.
        """
        from section_lib.analyses.hinge_law import hinge_law

        return hinge_law(self, kind, compression, backbone, hinge_length, shear_span, tolerance)
