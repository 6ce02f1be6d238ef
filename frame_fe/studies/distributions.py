"""Uncertain inputs, described by their mean and scatter as engineers quote them."""

from dataclasses import dataclass
from math import inf, log1p, pi, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frame_fe.model.numbers import finite, positive
from section_lib.errors import InputError, suggestion

KINDS = ("normal", "lognormal", "gumbel", "gamma", "uniform", "triangular")
_LEAST_KEPT = 1e-9  # of the probability, between low and high


@dataclass(frozen=True, slots=True)
class Distribution:
    """`mean` and `sd` are those before it is cut off at `low` and `high`."""

    kind: str
    mean: float
    sd: float
    low: float = -inf
    high: float = inf

    def ppf(self, shares: ArrayLike) -> NDArray[np.float64]:
        """Return the values below which these shares of the probability lie."""
        sign, law = self._law()
        first, last = self._kept()
        values = sign * law.ppf(first + np.asarray(shares, float) * (last - first))
        return np.asarray(np.clip(values, self.low, self.high))

    def _kept(self) -> tuple[float, float]:
        sign, law = self._law()
        return law.cdf(sign * self.low), law.cdf(sign * self.high)

    def _law(self) -> tuple[float, Any]:
        """Return a sign and scipy's distribution. A skewed one is mirrored, so that a gravity load can follow it."""
        from scipy import stats

        size, width = abs(self.mean), self.high - self.low
        if self.kind == "normal":
            return 1.0, stats.norm(self.mean, self.sd)
        if self.kind == "uniform":
            return 1.0, stats.uniform(self.mean - sqrt(3) * self.sd, sqrt(12) * self.sd)
        if self.kind == "triangular":
            return 1.0, stats.triang(min(max(3 * (self.mean - self.low) / width - 1, 0), 1), self.low, width)
        sign = -1.0 if self.mean < 0 else 1.0
        if self.kind == "gumbel":
            scale = self.sd * sqrt(6) / pi
            return sign, stats.gumbel_r(size - np.euler_gamma * scale, scale)
        spread = (self.sd / size) ** 2
        if self.kind == "gamma":
            return sign, stats.gamma(1 / spread, scale=size * spread)
        return sign, stats.lognorm(sqrt(log1p(spread)), scale=size / sqrt(1 + spread))


def distribution(
    kind: str,
    *,
    mean: float | None = None,
    sd: float | None = None,
    cov: float | None = None,
    low: float | None = None,
    high: float | None = None,
    mode: float | None = None,
) -> Distribution:
    """Return an uncertain input of a study.

    "normal", "lognormal", "gumbel" (of maxima), "gamma": give the variable's own `mean`, and its standard deviation
        `sd` or its coefficient of variation `cov`. `low` and `high` cut it off. A negative mean mirrors it.
    "uniform": give `low` and `high`, or the mean and scatter. "triangular": give `low`, `mode` and `high`.
    """
    if kind not in KINDS:
        raise InputError(f'no distribution "{kind}". {suggestion(str(kind), KINDS)}')
    first, last = -inf if low is None else finite(low, "low"), inf if high is None else finite(high, "high")
    if first >= last:
        raise InputError(f"low is {first:g} and high is {last:g}. Give a low that is below the high.")
    bounded = last - first < inf and (mean, sd, cov) == (None, None, None)
    if kind == "triangular":
        if not bounded or mode is None or not first <= finite(mode, "mode") <= last:
            raise InputError("a triangular distribution takes low, high, and a mode between them. Give those alone.")
        variance = ((last - first) ** 2 + (mode - first) * (mode - last)) / 18
        return Distribution(kind, (first + mode + last) / 3, sqrt(variance), first, last)
    if mode is not None:
        raise InputError(f"a {kind} distribution takes no mode. Remove it.")
    if kind == "uniform" and bounded:
        return Distribution(kind, (first + last) / 2, (last - first) / sqrt(12), first, last)
    if mean is None or (sd is None) == (cov is None):
        either = "low and high, or " * (kind == "uniform")
        raise InputError(f"a {kind} distribution is not yet defined. Give {either}a mean with one of sd and cov.")
    if finite(mean, "mean") == 0 and (cov is not None or kind in ("lognormal", "gamma")):
        raise InputError("mean is 0. Give another, or a normal distribution with its sd.")
    if cov is not None and positive(cov, "cov") > 3:
        raise InputError(f"cov is {cov:g}. It is sd over the mean, so for {cov:g} % write {cov / 100:g}.")
    found = Distribution(kind, float(mean), positive(sd, "sd") if cov is None else cov * abs(mean), first, last)
    if (low, high) != (None, None) and np.ptp(found._kept()) < _LEAST_KEPT:
        raise InputError("low and high leave nothing of the distribution. Check their units, or widen them.")
    return found
