"""A simply supported element under its span loads, exactly.

Positions run from 0 to 1 between the faces of the rigid arms, and beyond that range on the arms themselves.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from frame_fe.model.loads import SpanLoad

# Four Gauss points integrate the square of a cubic moment exactly.
_GAUSS = (
    (0.06943184420297371, 0.17392742256872692),
    (0.33000947820757187, 0.32607257743127305),
    (0.6699905217924281, 0.32607257743127305),
    (0.9305681557970263, 0.17392742256872692),
)
_UNLOADED = (0.0,) * 7


class Piece(NamedTuple):
    """A stretch over which the forces are single polynomials."""

    start: float
    end: float
    terms: tuple[float, ...]  # N (3 terms) for each case, then M (4 terms) for each case
    at_start: tuple[float, ...]  # N, M, V for each case
    at_end: tuple[float, ...]
    bulges: bool  # a force can peak inside it
    # The integrals of products of forces, for unit stiffness, as in KIND: flexibility, free_strain, compliance.
    by_axial: tuple[float, ...]
    by_bending: tuple[float, ...]
    by_shear: tuple[float, ...]


class Statics(NamedTuple):
    pieces: tuple[Piece, ...]
    end_loads: tuple[float, ...]  # along, across and moment at each node, for each case


def statics(length: float, breaks: tuple[float, ...], cases: Sequence[Sequence[SpanLoad]]) -> Statics:
    """Solve for loads in local axes, whose positions are all among the breaks."""
    solved = [_solve(length, breaks, loads) for loads in cases]
    pieces = tuple(
        _piece(length, start, end, held, pushed)
        for (start, end), held, pushed in zip(pairwise(breaks), solved[0][0], solved[1][0], strict=True)
    )
    return Statics(pieces, solved[0][1] + solved[1][1])


def _solve(
    length: float, breaks: tuple[float, ...], loads: Sequence[SpanLoad]
) -> tuple[list[tuple[float, ...]], tuple[float, ...]]:
    """Return N and M in each piece, with M zero at the faces and N zero on average, and the loads on the nodes."""
    if not loads:
        return [_UNLOADED] * (len(breaks) - 1), (0.0,) * 6
    n0 = n1 = n2 = m0 = m1 = m2 = m3 = mean = at_first_face = at_last_face = 0.0
    rows: list[tuple[float, ...]] = []
    for i, x in enumerate(breaks):
        for start, end, px, py, px_end, py_end in loads:  # Macaulay's terms
            if start == end == x:
                n0, m0, m1 = n0 - px, m0 - py * length * x, m1 + py * length
            elif x in (start, end):
                sign = length if x == start else -length
                a1, b1 = sign * (px_end - px) / (end - start), sign * length * (py_end - py) / (end - start)
                a0, b0 = sign * px - a1 * start, sign * length * py - b1 * start
                n0, n1, n2 = n0 + x * (a0 + a1 * x / 2), n1 - a0, n2 - a1 / 2
                m0, m1 = m0 + x * x * (b0 / 2 + b1 * x / 3), m1 - x * (b0 + b1 * x / 2)
                m2, m3 = m2 + b0 / 2, m3 + b1 / 6
        if not any(load.start <= x < load.end for load in loads):  # rounding must not leave a load behind
            n1 = n2 = m2 = m3 = 0.0
        rows.append((n0, n1, n2, m0, m1, m2, m3))
        if x == 0:
            at_first_face = m0
        if x == 1:
            at_last_face = m0 + m1 + m2 + m3
        if 0 <= x < 1:
            y = breaks[i + 1]
            mean += (y - x) * (n0 + n1 * (x + y) / 2 + n2 * (x * x + x * y + y * y) / 3)
    tilt = at_last_face - at_first_face
    rows = [(r[0] - mean, r[1], r[2], r[3] - at_first_face, r[4] - tilt, r[5], r[6]) for r in rows]
    force, moment, shear = _forces(rows.pop(), breaks[-1], length)
    return rows, (-mean, tilt / length, -at_first_face - tilt * breaks[0], -force, shear, -moment)


def _forces(terms: tuple[float, ...], x: float, length: float) -> tuple[float, float, float]:
    n0, n1, n2, m0, m1, m2, m3 = terms
    return (
        n0 + x * (n1 + x * n2),
        m0 + x * (m1 + x * (m2 + x * m3)),
        (m1 + x * (2 * m2 + 3 * x * m3)) / length,
    )


def _piece(length: float, start: float, end: float, held: tuple[float, ...], pushed: tuple[float, ...]) -> Piece:
    size, middle = (end - start) * length, (start + end) / 2
    square = (start * start + start * end + end * end) / 3
    axial = [size] + [0.0] * 12
    bending = [0.0, size * (1 - 2 * middle + square), size * (middle - square), size * square] + [0.0] * 9
    shear = [0.0, size / length**2, -size / length**2, size / length**2] + [0.0] * 9
    if held is not _UNLOADED or pushed is not _UNLOADED:
        for point, weight in _GAUSS:
            x, w = start + point * (end - start), weight * size
            (n0, m0, v0), (n1, m1, v1) = _forces(held, x, length), _forces(pushed, x, length)
            for at, n, m, v in ((4, w * n0, w * m0, w * v0 / length), (7, w * n1, w * m1, w * v1 / length)):
                axial[at] += n
                bending[at + 1] += m * (1 - x)
                bending[at + 2] += m * x
                shear[at + 1] -= v
                shear[at + 2] += v
            for sums, a, b in ((axial, n0, n1), (bending, m0, m1), (shear, v0, v1)):
                sums[10] += w * a * a
                sums[11] += w * a * b
                sums[12] += w * b * b
    return Piece(
        start,
        end,
        held[:3] + pushed[:3] + held[3:] + pushed[3:],
        _forces(held, start, length) + _forces(pushed, start, length),
        _forces(held, end, length) + _forces(pushed, end, length),
        bool(held[2] or held[5] or held[6] or pushed[2] or pushed[5] or pushed[6]),
        tuple(axial),
        tuple(bending),
        tuple(shear),
    )
