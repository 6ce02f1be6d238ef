"""The same sections in structuralcodes, in N and mm about the gross centroid."""

from math import pi, sqrt

from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection


def in_structuralcodes(section, **options):
    """Its bars displace no concrete, so the section given must not either."""
    assert not section.displace_concrete
    ours, (x0, y0) = section.concrete, section.centroid
    law = ParabolaRectangle(fc=ours.fc / 1e3, eps_0=-ours.peak_strain, eps_u=-ours.ultimate_strain, n=ours.exponent)
    bars = ElasticPlastic(E=section.steel.E / 1e3, fy=section.steel.fy / 1e3, eps_su=section.steel.ultimate_strain)
    outline = Polygon([((x - x0) * 1e3, (y - y0) * 1e3) for x, y in section.outline])
    geometry = SurfaceGeometry(outline, GenericMaterial(density=2500, constitutive_law=law), concrete=True)
    steel = GenericMaterial(density=7850, constitutive_law=bars)
    for bar in section.bars:
        centre = ((bar.x - x0) * 1e3, (bar.y - y0) * 1e3)
        geometry = add_reinforcement(geometry, centre, sqrt(4 * bar.area / pi) * 1e3, steel)
    return BeamSection(geometry, **options)
