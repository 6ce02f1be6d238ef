"""Paths of equilibrium of a section bent in one direction. Every analysis is built on these."""

from functools import cached_property, lru_cache
from math import inf

import numpy as np

from section_lib.analyses import kernels
from section_lib.analyses.tables import tabulate, turn
from section_lib.errors import InputError
from section_lib.materials.law import Array
from section_lib.plausible import finite
from section_lib.sections.section import FibreSection

# The columns of a state.
CURVATURE, AXIAL, LATERAL, MOMENT, LATERAL_MOMENT = range(5)

RESIDUAL = 0.8  # a softening section is spent when its moment has fallen to this share of the peak

# Curvature times size. Softening needs steps short enough to see the cover spall.
_SHORT_STEPS = np.append(0, np.geomspace(1e-4, 1e3, 170))
_LONG_STEPS = np.append(0, np.geomspace(1e-3, 1e3, 14))
_ZOOM = np.linspace(0, 1, 13)


class Bending:
    """A section turned so that the direction `angle` is up.

    If `free`, the neutral axis turns as it must to keep the moment in that direction, and the curvature is
    the component in that direction. Otherwise the neutral axis stays square to it.
    """

    def __init__(self, section: FibreSection, angle: float, free: bool = True) -> None:
        self.data = tabulate(section)
        self.angle, self.free = angle, free
        edges, points, pieces, gauges, pivots = self.data.tables
        self.tables = (turn(edges, angle, 2), turn(points, angle), pieces, turn(gauges, angle), pivots)
        self._scale = self.data.squash

    def follow(
        self,
        compression: float,
        curvatures: Array,
        *,
        start: Array | None = None,
        residual: float | None = None,
        to_yield: bool = False,
    ) -> Array:
        """Return the states at rising curvatures, as far as the section lasts; the last is then its very end."""
        states = np.zeros((len(curvatures), 5))
        if start is None:
            states[0, AXIAL] = self._uniform_strain(compression)
        else:
            states[0] = start
        tables = self.tables
        if to_yield:
            tables = (*tables[:3], turn(self.data.yield_gauges, self.angle), tables[4][:0])
        drop = inf if residual is None else 1.0 - residual
        force = -float(compression)
        return states[
            : kernels.follow(tables, force, curvatures, self.free, drop, self._scale, self.data.size, states)
        ]

    def _uniform_strain(self, compression: float) -> float:
        """Return the first tabulated strain, on the way out from zero, that carries the load."""
        strains, forces = self.data.strains, self.data.forces
        slack = 1e-12 * self._scale
        if compression > 0:
            return float(strains[forces <= slack - compression].max(initial=strains[0]))
        return float(strains[forces >= -slack - compression].min(initial=strains[-1]))

    def survey(self, compression: float, residual: float = RESIDUAL) -> Array:
        """Return a coarse path from no curvature to the end, with its highest moment among the states."""
        steps = _SHORT_STEPS if self.data.softens else _LONG_STEPS
        states = self.follow(compression, steps / self.data.size, residual=residual)
        if not len(states):
            self.check_load(compression)
            raise InputError(
                f"compression: the section finds no equilibrium under {compression:g} kN. Reduce it."
            )
        if not self.data.softens or len(states) < 2:
            return states
        moments = states[:, MOMENT]
        padded = np.concatenate([[-inf], moments, [-inf]])
        high = moments >= moments.max() - 0.03 * np.ptp(moments)
        humps = np.flatnonzero((moments > padded[:-2]) & (moments >= padded[2:]) & high)
        top = max((self._zoom(compression, states, hump) for hump in humps), key=lambda state: state[MOMENT])
        if top[MOMENT] <= moments.max():
            return states
        return np.insert(states, np.searchsorted(states[:, CURVATURE], top[CURVATURE]), top, axis=0)

    def _zoom(self, compression: float, states: Array, index: int) -> Array:
        for _ in range(4):
            before, after = states[max(index - 1, 0)], states[min(index + 1, len(states) - 1)]
            curvatures = before[CURVATURE] + (after[CURVATURE] - before[CURVATURE]) * _ZOOM
            if not len(closer := self.follow(compression, curvatures, start=before)):
                break
            states, index = closer, int(closer[:, MOMENT].argmax())
        return np.asarray(states[index])

    def peak(self, compression: float) -> Array:
        """Return the state of highest moment."""
        states = self.survey(compression)
        return np.asarray(states[states[:, MOMENT].argmax()])

    def strength(self, compression: float) -> float:
        """Return the highest moment."""
        return float(self.peak(compression)[MOMENT])

    @cached_property
    def load_range(self) -> tuple[float, float]:
        """The least and the greatest compression; less than the squash load if that needs a lateral moment."""
        return (self._furthest(-self.data.tension), self._furthest(self.data.squash))

    def _furthest(self, load: float) -> float:
        straight, carried, lost = np.zeros(1), 0.0, load
        if len(self.follow(load, straight)):
            return load
        for _ in range(30):
            trial = (carried + lost) / 2
            carried, lost = (trial, lost) if len(self.follow(trial, straight)) else (carried, trial)
        return carried * (1 - 1e-6)  # the opposite direction must reach it too, whatever the rounding

    def check_load(self, compression: float) -> None:
        """Refuse an axial load that the section cannot carry."""
        least, greatest = self.load_range
        if finite("compression", compression) > greatest:
            raise InputError(f"compression: {compression:g} kN is above the squash load, {greatest:.6g} kN.")
        if compression < least:
            raise InputError(
                f"compression: a tension of {-compression:g} kN is above the strength, {-least:.6g} kN."
            )

    def strain_limit(self, state: Array) -> str | None:
        """Return the name of the strain limit that a state lies on, if any."""
        gauges, pivots = self.tables[3:]
        strains = state[AXIAL] - state[CURVATURE] * gauges[:, 1] - state[LATERAL] * gauges[:, 0]
        usage = strains[:, None] * gauges[:, 2:]
        gauge, sense = divmod(int(usage.argmax()), 2)
        if usage[gauge, sense] > 1 - 1e-6:
            return self.data.causes[gauge][sense]
        if any((strains.min() + share * np.ptp(strains)) * inverse > 1 - 1e-6 for share, inverse in pivots):
            return "concrete crushing"
        return None


@lru_cache(maxsize=256)
def bending(section: FibreSection, angle: float) -> Bending:
    """Return the section under a moment in the direction `angle`."""
    return Bending(section, finite("angle", angle))
