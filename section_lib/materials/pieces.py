"""Any law as quadratic pieces, which the kernels integrate exactly."""

from functools import lru_cache

import numpy as np

from section_lib.errors import InputError
from section_lib.materials.law import Array, Material

_TOLERANCE = 1e-4  # of the highest stress; laws made of lines and parabolas are reproduced exactly
_FAR = 1e9
_STATIONS = np.linspace(0, 1, 5)


@lru_cache(maxsize=512)
def quadratic_pieces(law: Material) -> Array:
    """Return rows (from, to, origin, c0, c1, c2): stress = c0 + c1 d + c2 d^2, d = strain - origin."""
    knots = np.array(sorted(set(law.corners)))
    for _ in range(24):
        widths = np.diff(knots)
        stress = law.stress(knots[:-1, None] + widths[:, None] * _STATIONS)
        start, quarter, middle, three_quarters, end = stress.T
        misfit = np.maximum(
            abs(quarter - (3 * start + 6 * middle - end) / 8),
            abs(three_quarters - (3 * end + 6 * middle - start) / 8),
        )
        rough = ~(misfit <= _TOLERANCE * abs(stress).max())
        if not rough.any() or len(knots) > 5000:
            break
        knots = np.sort(np.concatenate([knots, (knots[:-1] + widths / 2)[rough]]))
    if rough.any():
        raise InputError(
            f"{type(law).__name__}: the stress must be finite and continuous. Give each jump a slope."
        )
    pieces = np.zeros((len(knots) + 1, 6))
    pieces[0, :4] = -_FAR, knots[0], knots[0], start[0]
    pieces[-1, :4] = knots[-1], _FAR, knots[-1], end[-1]
    slope, bend = (4 * middle - 3 * start - end) / widths, 2 * (start - 2 * middle + end) / widths**2
    pieces[1:-1] = np.array([knots[:-1], knots[1:], knots[:-1], start, slope, bend]).T
    return np.asarray(pieces[pieces[:, 3:].any(axis=1)])


@lru_cache(maxsize=512)
def softens(law: Material) -> bool:
    """Tell whether the stress anywhere falls as the strain grows."""
    start, end, _, level, slope, bend = quadratic_pieces(law).T
    width = np.minimum(end - start, 1)
    return bool((width * (slope + bend * width) < -1e-9 * abs(level).max()).any())
