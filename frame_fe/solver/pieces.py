"""Every piece of every element in one table, for forces and shapes anywhere along the members."""

from typing import NamedTuple

import numpy as np

from frame_fe.solver.kernels.records import Array
from frame_fe.solver.kinds import Zone
from frame_fe.solver.layout import NO_PLACE
from frame_fe.solver.system import System


class Pieces(NamedTuple):
    """One row for each stretch over which the forces are single polynomials, in the order of the elements."""

    element: Array
    start: Array
    end: Array
    axial: Array  # [piece, case, term]
    moment: Array
    length: Array  # of the element
    compliance: Array  # 1 / EA, 1 / EI, 1 / GAv; zero on a rigid arm
    facets: Array  # first and end
    sites: Array  # at the start, inside and at the end; -1 for none
    first: Array  # for each element, and one more: its first piece


def pieces_of(system: System) -> Pieces:
    if "pieces" not in system.cache:
        kinds = system.catalogue.kinds
        rows = np.array(
            [
                (piece.start, piece.end, *piece.terms, *places, *_made_of(None if zone is None else zones[zone]))
                for kind, zones in zip(kinds, system.catalogue.zones, strict=True)
                for piece, zone, *places in kind.pieces
            ]
        )
        sizes, kind_of = np.array([len(kind.pieces) for kind in kinds]), system.elements["kind"]
        element, within = spread(sizes[kind_of])
        rows = rows[(sizes.cumsum() - sizes)[kind_of][element] + within]
        places = rows[:, 16:19].astype(int)
        system.cache["pieces"] = Pieces(
            *(
                element,
                rows[:, 0],
                rows[:, 1],
                rows[:, 2:8].reshape(-1, 2, 3),
                rows[:, 8:16].reshape(-1, 2, 4),
            ),
            *(system.kinds["length"][kind_of][element], rows[:, 19:22], rows[:, 22:24].astype(int)),
            np.where(places == NO_PLACE, -1, places + system.elements["first_site"][element, None]),
            np.concatenate([[0], sizes[kind_of].cumsum()]),
        )
    pieces: Pieces = system.cache["pieces"]
    return pieces


def _made_of(zone: Zone | None) -> tuple[float, ...]:
    if zone is None:
        return (0.0,) * 5
    return (*(1 / stiffness for stiffness in zone.properties[:3]), zone.facets.first, zone.facets.end)


def spread(counts: Array) -> tuple[Array, Array]:
    """Return (i, k) for each i and each k below counts[i]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (counts.cumsum() - counts)[owner]


def piece_facets(pieces: Pieces) -> tuple[Array, Array]:
    """Return every pair of a piece and a facet of its hinge law."""
    piece, within = spread(pieces.facets[:, 1] - pieces.facets[:, 0])
    return piece, pieces.facets[piece, 0] + within


def section_forces(pieces: Pieces, q: Array, factors: Array) -> Array:
    """Return first-order N, M and V as cubics: [piece, force, term]."""
    forces, q = np.zeros((len(pieces.start), 3, 4)), q[pieces.element]
    forces[:, 0, :3], forces[:, 1] = factors @ pieces.axial, factors @ pieces.moment
    forces[:, :2, 0] += q[:, :2]
    forces[:, 1, 1] += q[:, 2] - q[:, 1]
    forces[:, 2, :3] = forces[:, 1, 1:] * (1, 2, 3) / pieces.length[:, None]
    return forces


def evaluate(terms: Array, x: Array) -> Array:
    """Return polynomials, [row, term], at positions [row] or [row, point]."""
    # With the points first, each step runs along the rows, which are many, and not along a row's few points.
    places = np.ascontiguousarray(x.T)
    total = np.zeros(places.shape)
    for term in np.ascontiguousarray(terms.T[::-1]):
        total *= places
        total += term
    return total.T


def peak_within(cubics: Array, start: Array, end: Array) -> Array:
    """Return where each cubic has a maximum between start and end, or else the start."""
    _, c1, c2, c3 = cubics.T
    with np.errstate(all="ignore"):
        root = np.sqrt(c2 * c2 - 3 * c3 * c1)
        x = np.where(c2 < 0, c1 / (root - c2), -(c2 + root) / (3 * c3))
        return np.where((x > start) & (x < end), x, start)
