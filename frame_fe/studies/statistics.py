"""Probabilities with their intervals, lognormal fragilities, and the influence of an input."""

from dataclasses import dataclass
from math import exp, isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]

INTERVAL, _TAIL = "95 % interval", 0.025


@dataclass(frozen=True, slots=True)
class Probability:
    """The probability of collapse, with the exact binomial (Clopper-Pearson) 95 % interval.

    A failed sample may have gone either way. `estimate` leaves it out, and is None if all failed; `lower` counts it
    as standing and `upper` as collapsed, so the interval holds whatever made those samples fail.
    """

    estimate: float | None
    lower: float
    upper: float
    collapses: int
    failed: int
    samples: int


def probability(collapses: int, failed: int, samples: int) -> Probability:
    from scipy.special import betaincinv

    most = collapses + failed
    lower = float(betaincinv(collapses, samples - collapses + 1, _TAIL)) if collapses else 0.0
    upper = float(betaincinv(most + 1, samples - most, 1 - _TAIL)) if most < samples else 1.0
    estimate = collapses / (samples - failed) if failed < samples else None
    return Probability(estimate, lower, upper, collapses, failed, samples)


def fit_capacities(capacities: Array) -> tuple[float, float] | None:
    """Return the median and the dispersion of lognormal capacities, if all are positive and finite."""
    if len(capacities) < 2 or not ((capacities > 0) & np.isfinite(capacities)).all():
        return None
    logs = np.log(capacities)
    return (exp(logs.mean()), float(logs.std(ddof=1))) if np.ptp(logs) > 1e-9 else None


def fit_outcomes(levels: Array, collapsed: Flags) -> tuple[float, float] | None:
    """Return the likeliest median and dispersion in P = Phi(ln(level / median) / dispersion).

    The dispersion is negative if collapse grows rarer with the size of the level. There is no fit if the levels
    change sign, or if one level parts all the collapses from all the rest: the likelihood then has no peak.
    """
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    levels, collapsed = levels[(used := (levels != 0) & np.isfinite(levels))], collapsed[used]
    if collapsed.all() or not collapsed.any() or levels.min() * levels.max() < 0:
        return None
    logs = np.log(np.abs(levels))
    if logs[collapsed].min() >= logs[~collapsed].max() or logs[collapsed].max() <= logs[~collapsed].min():
        return None
    terms = np.where(collapsed, 1, -1) * np.stack([np.ones_like(logs), (logs - logs.mean()) / logs.std()])

    def misfit(line: Array) -> tuple[float, Array]:
        scores = line @ terms
        likelihood = log_ndtr(scores)
        slopes = np.exp(-(scores**2) / 2 - likelihood) / np.sqrt(2 * np.pi)
        return -likelihood.mean(), -(terms * slopes).mean(axis=1)

    offset, slope = minimize(misfit, np.zeros(2), jac=True, tol=1e-10).x
    if abs(offset) * logs.std() >= 50 * abs(slope):  # so flat that the median is nowhere near
        return None
    dispersion = float(logs.std() / slope)
    return float(np.sign(levels[0])) * exp(logs.mean() - offset * dispersion), dispersion


def bins(values: Array, count: int) -> NDArray[np.intp]:
    """Return each value's place among at most `count` groups of about equal size. Equal values stay together."""
    edges = np.quantile(values, np.arange(1, count) / count)
    return np.unique(np.searchsorted(edges, values), return_inverse=True)[1]


def listed_share(groups: NDArray[Any], output: Array) -> float:
    """Return Var(E[output | group]) / Var(output): the first-order Sobol index of a listed input."""
    sizes = np.bincount(groups)
    sums = np.bincount(groups, output - output.mean())
    return min(float((sums[sizes > 0] ** 2 / sizes[sizes > 0]).sum() / (len(output) * output.var())), 1.0)


def drawn_share(values: Array, output: Array) -> float:
    """Return the same index of a drawn input, from sqrt(n) bins, less the share that chance alone gives them."""
    groups = bins(values, isqrt(len(np.unique(values))))
    spare = len(output) - 1 - int(groups.max())
    return max(1 - (1 - listed_share(groups, output)) * (len(output) - 1) / spare, 0.0)


def rank_correlation(values: Array, output: Array) -> float | None:
    from scipy.stats import rankdata

    ranks = rankdata(values), rankdata(output)
    return float(np.corrcoef(ranks)[0, 1]) if all(map(np.ptp, ranks)) else None
