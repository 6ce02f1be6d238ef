"""A section as the tables that the kernels read."""

from dataclasses import dataclass
from functools import lru_cache
from math import cos, inf, sin

import numpy as np

from section_lib.analyses.kernels import Tables, uniform_forces
from section_lib.materials.law import Array, Material, Steel
from section_lib.materials.pieces import quadratic_pieces, softens
from section_lib.sections import rings
from section_lib.sections.section import FibreSection

# A law without a limit stops at this strain, where a steel shape is within 1e-5 of its plastic moment.
_CEILING = 1.0
NO_LIMIT = "no strain limit"


@dataclass(frozen=True, slots=True, eq=False)
class SectionTables:
    """The tables about the centroid, and what follows from them alone.

    causes: the name of each gauge's limit in compression and in tension.
    yield_gauges: gauges whose limit is first yield. strains, forces: the response to uniform strain.
    """

    tables: Tables
    causes: tuple[tuple[str, str], ...]
    yield_gauges: Array
    softens: bool
    size: float
    strains: Array
    forces: Array

    @property
    def squash(self) -> float:
        """The highest compression."""
        return -float(self.forces.min())

    @property
    def tension(self) -> float:
        """The highest tension."""
        return float(self.forces.max())


def turn(table: Array, angle: float, pairs: int = 1) -> Array:
    """Return a table whose leading pairs of coordinates are turned so that the direction `angle` is up."""
    if not angle:
        return table
    turned = table.copy()
    rotation = np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    for column in range(0, 2 * pairs, 2):
        turned[:, column : column + 2] = table[:, column : column + 2] @ rotation
    return turned


@lru_cache(maxsize=256)
def tabulate(section: FibreSection) -> SectionTables:
    """Return the tables of a section."""
    body = section.body
    cores = [(core.outline, core.law) for core in section.cores if core.law]
    regions: list[tuple[rings.Ring, Material]] = [(ring, body) for ring in (section.outline, *section.holes)]
    for outline, core_law in cores:
        regions += [(outline, core_law), (outline[::-1], body)]
    bars = [((bar.x, bar.y), bar.area, bar.steel or section.steel) for bar in section.bars]
    spots: list[tuple[rings.Point, float, Material]] = list(bars)
    if section.displace_concrete:
        spots += [(at, -area, section.material_at(*at) if cores else body) for at, area, _ in bars]

    laws = list(dict.fromkeys([law for _, law in regions] + [law for _, _, law in spots]))
    pieces = [quadratic_pieces(law) for law in laws]
    ends = np.cumsum([len(rows) for rows in pieces]).tolist()
    span = {law: (end - len(rows), end) for law, rows, end in zip(laws, pieces, ends, strict=True)}
    edges = np.array([(*a, *b, *span[law]) for ring, law in regions for a, b in rings.sides(ring)], float)
    points = np.array([(*at, area, *span[law]) for at, area, law in spots], float).reshape(-1, 5)

    watched = [(at, body, "concrete crushing") for at in section.outline]
    watched += [(at, law, "core crushing") for outline, law in cores for at in outline]
    watched += [(at, law, "") for at, _, law in bars]
    gauges = np.array(
        [(*at, 1 / max(law.limits[0], -_CEILING), 1 / min(law.limits[1], _CEILING)) for at, law, _ in watched]
    )
    yield_gauges = _yield_gauges(section)
    for coordinates in (edges[:, :2], edges[:, 2:4], points[:, :2], gauges[:, :2], yield_gauges[:, :2]):
        coordinates -= section.centroid

    pivots = np.zeros((0, 2))
    lowest, highest = 1 / gauges[:, 2].min(), 1 / gauges[:, 3].max()
    if (concrete := section.concrete) is body and concrete.uniform_limit < -concrete.limits[0]:
        pivots = np.array(
            [[1 - concrete.uniform_limit / concrete.ultimate_strain, -1 / concrete.uniform_limit]]
        )
        lowest = max(lowest, -concrete.uniform_limit)
    tables = (edges, points, np.concatenate(pieces), gauges, pivots)

    softening = any(map(softens, laws))
    knots = np.unique(np.clip(np.append(tables[2][:, :2], 0.0), lowest, highest))
    parts = 32 if softening else 2
    strains = np.interp(np.arange((len(knots) - 1) * parts + 1) / parts, np.arange(len(knots)), knots)
    forces = np.empty_like(strains)
    uniform_forces(tables, strains, forces)
    causes = tuple(_causes(law, crushing) for _, law, crushing in watched)
    return SectionTables(
        tables, causes, yield_gauges, softening, max(rings.extent(section.outline)), strains, forces
    )


def _causes(law: Material, crushing: str) -> tuple[str, str]:
    pushed = law.compression_failure if isinstance(law, Steel) else crushing
    return (pushed if law.limits[0] > -inf else NO_LIMIT, "steel strain" if law.limits[1] < inf else NO_LIMIT)


def _yield_gauges(section: FibreSection) -> Array:
    """First yield is that of a bar in tension or the concrete's peak strain; in a steel shape, of either face."""
    if section.concrete is None:
        inverse = 1 / section.steel.yield_strain
        return np.array([(*at, -inverse, inverse) for at in section.outline])
    faces = [(*at, -1 / section.concrete.peak_strain, 0.0) for at in section.outline]
    return np.array(
        faces + [(bar.x, bar.y, 0.0, 1 / (bar.steel or section.steel).yield_strain) for bar in section.bars]
    )
