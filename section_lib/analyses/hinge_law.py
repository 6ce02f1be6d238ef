"""From a section to the hinge law of a frame."""

from dataclasses import dataclass, field
from functools import lru_cache
from math import inf, pi

import numpy as np

from section_lib.analyses.bending import bending
from section_lib.analyses.moment_curvature import MomentCurvature
from section_lib.analyses.plastic_hinge import PlasticHinge, priestley_hinge_length
from section_lib.analyses.polyline import simplify
from section_lib.analyses.tables import NO_LIMIT
from section_lib.analyses.yield_polygon import yield_polygon
from section_lib.errors import InputError
from section_lib.hinges import HingeLaw, Points
from section_lib.plausible import MEMBER_LENGTH, one_of, within
from section_lib.sections.section import FibreSection

_SPAN_OVER_DEPTH = 4  # the shear span assumed when no length is given


@dataclass(frozen=True, slots=True)
class SectionHinge:
    """All that a frame takes from a section. `distance` is that of the P-M polygon from its curve, if any."""

    law: HingeLaw
    axial_stiffness: float
    bending_stiffness: float
    compression: float
    distance: float | None
    section: FibreSection = field(repr=False)


def both_ways(section: FibreSection, compression: float) -> tuple[MomentCurvature, MomentCurvature]:
    """Return the sagging and the hogging response."""
    return section.moment_curvature(compression), section.moment_curvature(compression, angle=pi)


@lru_cache(maxsize=256)
def hinge_law(
    section: FibreSection,
    kind: str,
    compression: float,
    backbone: bool,
    hinge_length: float | None,
    shear_span: float | None,
    tolerance: float,
) -> HingeLaw:
    """Return the law that `FibreSection.hinge_law` describes."""
    one_of("hinge", kind, ("moment", "pm"))
    within("tolerance", tolerance, 1e-4, 0.2)
    hinge = _plastic_hinge(section, hinge_length, shear_span)
    strength = section.strength(compression)
    sagging, hogging = both_ways(section, compression)
    if min(strength.sagging, strength.hogging) <= 0:
        raise InputError(f"compression: under {compression:g} kN the section cannot bend both ways. Reduce the load.")
    surface = yield_polygon(section, compression=compression, tolerance=tolerance).corners if kind == "pm" else ()
    backbones: tuple[Points, Points] = ((), ())
    shares = (1.0, 1.0)
    if backbone:
        shares = (
            sagging.first_yield.moment / sagging.peak_moment,
            hogging.first_yield.moment / hogging.peak_moment,
        )
        if surface:  # one share for both senses keeps the polygon convex
            shares = (max(shares), max(shares))
            surface = tuple((force, moment * shares[0]) for force, moment in surface)
        backbones = (
            _backbone(sagging, shares[0], hinge, tolerance),
            _backbone(hogging, shares[1], hinge, tolerance),
        )
    least, greatest = bending(section, 0.0).load_range
    if surface:
        least, greatest = -max(surface)[0], -min(surface)[0]
    return HingeLaw(
        sagging=strength.sagging * shares[0],
        hogging=strength.hogging * shares[1],
        tension=-least,
        compression=greatest,
        surface=surface,
        backbones=backbones,
        rotation_capacity=(_capacity(sagging, hinge, backbones[0]), _capacity(hogging, hinge, backbones[1])),
    )


def _plastic_hinge(section: FibreSection, hinge_length: float | None, shear_span: float | None) -> PlasticHinge:
    MEMBER_LENGTH.optional("hinge_length", hinge_length)
    MEMBER_LENGTH.optional("shear_span", shear_span)
    if hinge_length and not shear_span:
        return PlasticHinge(hinge_length, hinge_length)
    span = shear_span or _SPAN_OVER_DEPTH * section.depth
    return PlasticHinge.in_cantilever(span, min(hinge_length or priestley_hinge_length(section, shear_span=span), span))


def _capacity(response: MomentCurvature, hinge: PlasticHinge, backbone: Points) -> float:
    if response.limit == NO_LIMIT:
        return inf
    if backbone:
        return backbone[-1][0]
    return hinge.plastic * max(response.ultimate.curvature - response.idealised_yield.curvature, 0)


def _backbone(response: MomentCurvature, share: float, hinge: PlasticHinge, tolerance: float) -> Points:
    """Return the chord rotation that an elastic member lacks, from `share` of the peak moment onwards."""
    curvature, moment = np.array(response.curve).T
    elastic = hinge.elastic * (moment - moment[0]) / response.stiffness
    rotation = hinge.chord_rotation(curvature, response.idealised_yield.curvature) - elastic
    ratio = moment / (share * response.peak_moment)
    start = int(np.argmax(ratio >= 1 - 1e-9))
    rotation, ratio = np.append(0, rotation[start:]), np.append(1, ratio[start:])
    onward = np.append(True, rotation[1:] > np.maximum.accumulate(rotation)[:-1] + 1e-7)
    rotation, ratio = rotation[onward], ratio[onward]
    if len(rotation) < 2:  # brittle: it breaks as it yields
        return ((0.0, 1.0), (0.0, 0.0))
    chosen = simplify(rotation, ratio, [int(ratio.argmax())], tolerance / share)
    return tuple(zip(rotation[chosen].tolist(), np.maximum(ratio[chosen], 0).tolist(), strict=True))
