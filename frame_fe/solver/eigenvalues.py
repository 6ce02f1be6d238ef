"""The lowest positive roots of K x = r G x, proved complete by a Sturm count."""

from typing import Any

import numpy as np

from frame_fe.solver.kernels.records import Array

_DENSE = 150  # equations
_WIDEST = 1e9  # a root this many times the lowest is rounding error
_SEARCH = 40  # steps of a factor of 4


class NoConvergence(ArithmeticError):
    """The roots could not be found, or not proved to be the lowest."""


def negative_pivots(matrix: Any) -> int:
    """Return how many eigenvalues of a symmetric matrix are not positive."""
    try:
        return int((_factor(matrix).U.diagonal() <= 0).sum())
    except RuntimeError:  # exactly singular
        return 1


def _factor(matrix: Any) -> Any:
    from scipy.sparse.linalg import splu

    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


def shift_below(stiffness: Any, load: Any, guess: float) -> float | None:
    """Return a value of between an eighth and a half of the lowest positive root, or None if there is no root."""
    above = negative_pivots(stiffness - guess * load) > 0
    for _ in range(_SEARCH if above else _SEARCH // 3):
        trial = guess / 4 if above else guess * 4
        if (negative_pivots(stiffness - trial * load) > 0) != above:
            return min(guess, trial) / 2
        guess = trial
    if above:
        raise NoConvergence
    return None


def lowest_roots(stiffness: Any, load: Any, count: int, shift: float = 0.0) -> tuple[Array, Array]:
    """Return up to `count` roots, rising, and their vectors as columns.

    K - shift G must be positive definite. A shift keeps negative roots, from members in tension, out of the way.
    """
    from scipy.sparse.linalg import ArpackError

    count = min(count, int((load.diagonal() != 0).sum()))
    for spare in (0, 4, 20, 80) if count else ():  # Lanczos can miss a repeated root
        try:
            inverses, vectors = _greatest(load, stiffness - shift * load, count + spare)
        except (ArpackError, np.linalg.LinAlgError, RuntimeError):
            continue
        kept = np.argsort(-inverses)[:count]
        kept = kept[inverses[kept] > abs(inverses).max() / _WIDEST]
        roots = shift + 1 / inverses[kept]
        if len(roots) and negative_pivots(stiffness - 0.9999 * roots[-1] * load) <= sum(roots < 0.99995 * roots[-1]):
            return roots, vectors[:, kept]
    raise NoConvergence


def _greatest(load: Any, stiffness: Any, count: int) -> tuple[Array, Array]:
    from scipy.linalg import eigh
    from scipy.sparse.linalg import LinearOperator, eigsh

    size = load.shape[0]
    if size <= max(_DENSE, 3 * count):
        values, vectors = eigh(load.toarray(), stiffness.toarray())
    else:
        inverse = LinearOperator(load.shape, _factor(stiffness).solve, dtype=float)
        start = np.random.default_rng(0).standard_normal(size)
        scale = abs(load.diagonal() / stiffness.diagonal()).max()  # ARPACK's tolerance is not wholly relative
        values, vectors = eigsh(
            load / scale, count, stiffness, Minv=inverse, which="LA", v0=start, tol=1e-10, maxiter=300
        )
        values = values * scale
    return values, vectors
