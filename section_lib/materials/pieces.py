"""Any law as quadratic pieces, which the kernels integrate exactly."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from section_lib.errors import InputError
from section_lib.materials.law import Material

Piece = tuple[float, float, float, float, float, float]

_TOLERANCE = 1e-4  # of the highest stress; laws made of lines and parabolas are reproduced exactly
_FAR = 1e9
_STATIONS = np.linspace(0, 1, 5)
_ENDS = np.array([1 - _STATIONS, _STATIONS])


@lru_cache(maxsize=256)
def quadratic_pieces(law: Material) -> tuple[Piece, ...]:
    """Return (from, to, origin, c0, c1, c2): stress = c0 + c1 d + c2 d^2, where d = strain - origin."""
    pending = list(pairwise(sorted(set(law.corners))))
    pieces: list[Piece] = []
    allowed = 0.0
    while pending:
        spans, pending = pending, []
        stresses = law.stress(np.array(spans) @ _ENDS).tolist()
        allowed = max(allowed, _TOLERANCE * max(abs(value) for row in stresses for value in row))
        for (left, right), (start, early, middle, late, end) in zip(spans, stresses, strict=True):
            width = right - left
            misfits = (early - (3 * start + 6 * middle - end) / 8, late - (3 * end + 6 * middle - start) / 8)
            if abs(misfits[0]) <= allowed and abs(misfits[1]) <= allowed:
                slope, bend = (
                    (4 * middle - 3 * start - end) / width,
                    2 * (start - 2 * middle + end) / width**2,
                )
                pieces.append((left, right, left, start, slope, bend))
            elif width > 1e-10 and len(spans) < 2000:
                pending += [(left, left + width / 2), (left + width / 2, right)]
            else:
                name = type(law).__name__
                raise InputError(f"{name}: the stress must be finite and continuous. Give each jump a slope.")
    pieces.sort()
    first, last = pieces[0], pieces[-1]
    below = (-_FAR, first[0], first[0], first[3], 0.0, 0.0)
    above = (last[1], _FAR, last[1], last[3] + _rise(last), 0.0, 0.0)
    return tuple(piece for piece in (below, *pieces, above) if abs(piece[3]) > 1e-6 * allowed or piece[4])


def _rise(piece: Piece) -> float:
    left, right, _, _, slope, bend = piece
    return (right - left) * (slope + bend * (right - left))


def softens(pieces: Sequence[Piece]) -> bool:
    """Tell whether the stress anywhere falls as the strain grows."""
    return any(_rise(piece) < -1e-9 * abs(piece[3]) for piece in pieces)
