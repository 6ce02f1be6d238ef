"""Hinge laws as the facets and backbone segments that the kernels read."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from frame_fe.solver.kernels import records
from frame_fe.solver.kernels.records import AXIAL, FLEXURE, SHEAR
from section_lib.hinges import HingeLaw, Points

Facet = tuple[float, float, float, float, float, int, int, int]
Segment = tuple[float, float, float, float, int, int, int]

_BLUNT = 1 - 1e-7


class FacetRange(NamedTuple):
    """Where a law's facets stand in the table. Those in bending come first, then axial, then shear."""

    first: int
    axial: int
    shear: int
    end: int
    law: HingeLaw
    box: tuple[float, ...]


@dataclass
class FacetTable:
    length: float  # a typical member's, to compare forces with moments
    facets: list[Facet] = field(default_factory=list)
    segments: list[Segment] = field(default_factory=lambda: [(0.0, inf, 1.0, 0.0, 0, 0, 0)])
    curved: bool = False  # a backbone scales a P-M surface, so its facets turn

    def add(self, law: HingeLaw) -> FacetRange:
        facets, first, per_force = self.facets, len(self.facets), 1 / self.length
        starts = [self._add_backbone(points) for points in law.backbones] if any(law.backbones) else None
        tension, compression = law.tension, law.compression
        if law.surface:
            sides = _sloping_sides(law.surface, self.length)
            forces = [force for force, _ in law.surface]
            # A blunt apex lets a purely axial load flow with no rotation.
            tension, compression = min(tension, _BLUNT * max(forces)), min(compression, -_BLUNT * min(forces))
            self.curved |= starts is not None
        else:
            sides = [(0.0, 1.0, law.sagging), (0.0, -1.0, law.hogging)]
        for axial, moment, strength in sides:
            if strength < inf:
                side = int(moment < 0)
                backbone = (side, FLEXURE, starts[side]) if starts else (-1, FLEXURE, 0)
                facets.append((axial, moment, 0.0, strength, 1 + abs(axial) * per_force, *backbone))
        axial_at = len(facets)
        for sign, strength in ((1.0, tension), (-1.0, compression)):
            if strength < inf:
                facets.append((sign, 0.0, 0.0, strength, per_force, -1, AXIAL, 0))
        shear_at = len(facets)
        if law.shear < inf:
            facets += [(0.0, 0.0, sign, law.shear, per_force, -1, SHEAR, 0) for sign in (1.0, -1.0)]
        reach = (-0.45 * compression, 0.02 * tension) if law.surface else (-compression, tension)
        moments = (-law.hogging, law.sagging)
        if law.surface:
            hogging, sagging = (min(r - a * n for a, m, r in sides if m == side for n in reach) for side in (-1, 1))
            moments = (-hogging, sagging)
        slack = 1 + 2e-10  # keeps a yielded station inside, whatever its rounding
        box = tuple(slack * side for side in (*reach, *moments, -law.shear, law.shear))
        return FacetRange(first, axial_at, shear_at, len(facets), law, box)

    def _add_backbone(self, points: Points) -> int:
        rows: list[tuple[float, float, float, float, int, int]] = []
        weakened, dropped = False, False
        for (start, scale), (end, next_scale) in pairwise(points or ((0.0, 1.0), (inf, 1.0))):
            if end == start:
                dropped = dropped or next_scale < scale
                continue
            if dropped and not rows:  # it reaches its first strength before it drops
                rows.append((0.0, 1e-9, 1.0, 0.0, records.YIELD, 0))
            slope = (next_scale - scale) / (end - start)
            event = records.HARDEN if slope > 0 else records.RESIDUAL if weakened else records.PLATEAU
            event = records.DROP if dropped else records.SOFTEN if slope < 0 else event
            weakened, dropped = weakened or dropped or slope < 0, False
            rows.append((start, end, scale, slope, event, weakened))
        rows = rows or [(0.0, 1e-9, 1.0, 0.0, records.YIELD, 0)]
        rows.append((0.0, inf, 0.0, 0.0, records.RUPTURE, 1))
        self.segments += [(*row, len(rows) - 1) for row in rows]
        return len(self.segments) - len(rows)


def as_placed(law: HingeLaw, share: float, flip: bool) -> HingeLaw:
    """Return the law of a section that keeps a share of its strength, and may be turned over."""
    if share != 1:
        strengths = {
            name: share * getattr(law, name) for name in ("sagging", "hogging", "tension", "compression", "shear")
        }
        law = replace(law, surface=tuple((share * n, share * m) for n, m in law.surface), **strengths)
    if flip:
        law = replace(
            law,
            sagging=law.hogging,
            hogging=law.sagging,
            surface=tuple((n, -m) for n, m in reversed(law.surface)),
            backbones=(law.backbones[1], law.backbones[0]),
            rotation_capacity=(law.rotation_capacity[1], law.rotation_capacity[0]),
            acceptance=tuple((name, hogging, sagging) for name, sagging, hogging in law.acceptance),
        )
    return law


def _sloping_sides(polygon: Points, length: float) -> list[tuple[float, float, float]]:
    """Return a N + m M <= r, with m = +-1, for each side. A side of constant N is an axial limit instead."""
    sides: list[tuple[float, float, float]] = []
    for (n0, m0), (n1, m1) in pairwise((*polygon, polygon[0])):
        if abs(n1 - n0) * length > 1e-9 * abs(m1 - m0):
            axial, moment = (m1 - m0) / abs(n1 - n0), 1.0 if n1 < n0 else -1.0
            if not any(moment == m and abs(axial - a) < 1e-12 * length for a, m, _ in sides[:1] + sides[-1:]):
                sides.append((axial, moment, axial * n0 + moment * m0))
    return sides
