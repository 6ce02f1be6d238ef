"""The samples of a study: every combination of the listed inputs, each with the same draws of the uncertain ones."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from math import ceil, log2, prod
from numbers import Integral
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from section_lib.errors import InputError
from section_lib.plausible import one_of

Sampling = Literal["latin_hypercube", "sobol", "random"]
Cell = float | int | str | bool | None

RESERVED = ("sample", "collapsed", "error")  # columns of every table
MOST_SAMPLES = 5_000_000
_EDGE = 2.0**-53  # keeps a draw off the infinite ends of a distribution


class Levels(NamedTuple):
    """A listed input: what the function is given, and what the table shows for it."""

    values: tuple[Any, ...]
    labels: tuple[Cell, ...]


@dataclass(frozen=True, eq=False)
class Design:
    """Sample i is draw i % draws at point i // draws of the lists, of which the last changes fastest."""

    names: tuple[str, ...]
    listed: Mapping[str, Levels]
    drawn: Mapping[str, NDArray[np.float64]]
    points: int
    draws: int
    paired: bool
    sampling: Sampling | None
    seed: int | None

    def __len__(self) -> int:
        return self.points * self.draws

    def inputs(self, index: int) -> dict[str, Any]:
        point, draw = divmod(index, self.draws)
        listed = {name: levels.values[self._level(name, point)] for name, levels in self.listed.items()}
        return listed | {name: values.item(draw) for name, values in self.drawn.items()}

    def column(self, name: str) -> tuple[Cell, ...]:
        if name in self.drawn:
            return tuple(self.drawn[name].tolist()) * self.points
        labels = (self.listed[name].labels[self._level(name, point)] for point in range(self.points))
        return tuple(label for label in labels for _ in range(self.draws))

    def _level(self, name: str, point: int) -> int:
        for other, levels in reversed(list(self.listed.items())) if not self.paired else ():
            if other == name:
                break
            point //= len(levels.values)
        return point % len(self.listed[name].values)


def design(vary: Mapping[str, Any], samples: int | None, sampling: Sampling, seed: int, paired: bool) -> Design:
    """Lay out the samples. All are drawn here, so they cannot depend on who runs them."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("vary names no input. Give each input's name with its list or its distribution.")
    if unusable := [name for name in vary if not isinstance(name, str) or name in RESERVED]:
        raise InputError(f"vary: {unusable[0]!r} cannot head a column of inputs. Give that input another name.")
    one_of("sampling", sampling, get_args(Sampling))
    uncertain = {name: given for name, given in vary.items() if is_drawn(given)}
    listed = {name: _levels(name, given) for name, given in vary.items() if name not in uncertain}
    counts = [len(levels.values) for levels in listed.values()]
    if paired and len(set(counts) - {1}) > 1:
        raise InputError(f"paired lists have {' and '.join(map(str, counts))} values. Give each the same number.")
    if uncertain and samples is None:
        raise InputError("samples is missing. Say how many to draw from the distributions, such as 1000.")
    if samples is not None and not uncertain:
        raise InputError("samples is given, but no input has a distribution. Remove it: every listed value is run.")
    points = max(counts, default=1) if paired else prod(counts)
    draws = 1 if samples is None else _whole(samples, "samples", 1)
    if points * draws > MOST_SAMPLES:
        raise InputError(f"{points * draws:,} samples are more than the limit of {MOST_SAMPLES:,}. Ask for fewer.")
    if not uncertain:
        return Design(tuple(vary), listed, {}, points, draws, paired, None, None)
    shares = _shares(sampling, draws, len(uncertain), _whole(seed, "seed", 0)).clip(_EDGE, 1 - _EDGE)
    drawn = {name: _values(name, law, own) for (name, law), own in zip(uncertain.items(), shares.T, strict=True)}
    return Design(tuple(vary), listed, drawn, points, draws, paired, sampling, int(seed))


def is_drawn(given: Any) -> bool:
    return hasattr(given, "ppf") or hasattr(given, "icdf")  # scipy's older distributions, and its newer


def quantiles(law: Any, shares: Any) -> Any:
    return law.ppf(shares) if hasattr(law, "ppf") else law.icdf(shares)


def _whole(value: Any, what: str, least: int) -> int:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole or value < least:
        raise InputError(f"{what} is {value!r}. Give a whole number, {least} or more.")
    return int(value)


def _shares(sampling: Sampling, count: int, inputs: int, seed: int) -> NDArray[np.float64]:
    from scipy.stats import qmc

    if sampling == "random":
        return np.random.default_rng(seed).random((count, inputs))
    if sampling == "sobol":
        return np.asarray(qmc.Sobol(inputs, seed=seed).random_base2(ceil(log2(count)))[:count])
    return np.asarray(qmc.LatinHypercube(inputs, seed=seed).random(count))


def _values(name: str, law: Any, shares: NDArray[np.float64]) -> NDArray[np.float64]:
    try:
        values = np.asarray(quantiles(law, shares), float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != shares.shape or not np.isfinite(values).all():
        raise InputError(f"vary: the distribution of {name} gives no single finite values. Check its parameters.")
    return values


def _levels(name: str, given: Any) -> Levels:
    if isinstance(given, Set):
        raise InputError(f"vary: {name} is a set, which has no order. Give a list.")
    if isinstance(given, Mapping):
        if "distribution" in given:
            raise InputError(f"vary: {name} is a dictionary. Call frame_fe.distribution for an uncertain argument.")
        values, shown = tuple(given.values()), tuple(given)
    else:
        several = isinstance(given, Iterable) and not isinstance(given, str)
        values = shown = tuple(map(_native, given if several else [given]))
    if not values:
        raise InputError(f"vary: the list of {name} is empty. Give at least one value.")
    return Levels(values, tuple(_label(value, number) for number, value in enumerate(shown, start=1)))


def _native(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _label(value: Any, number: int) -> Cell:
    if isinstance(value, Cell):
        return value
    text = str(value.tolist() if isinstance(value, np.ndarray) else value)
    return text if len(text) <= 60 and " at 0x" not in text else f"{type(value).__name__} {number}"
