"""What the figures of sections share: colours, and axes that carry units."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from frame_fe.model.units import Dimension, Units

MAIN, ACCENT, MUTED, GOOD = "#1f5fa8", "#c8442b", "#777777", "#2e8b57"


@dataclass(frozen=True, slots=True)
class Chart:
    """An axis that takes (x, y) points in kN and m, and shows them in the chosen units."""

    axis: Axes
    units: Units
    x: Dimension | None
    y: Dimension | None

    def frame(self, title: str, x_name: str, y_name: str) -> None:
        """Add the title, the labels, a grid, and a legend if more than one thing is named."""
        self.axis.set(title=title, xlabel=self._label(x_name, self.x), ylabel=self._label(y_name, self.y))
        self.axis.grid(color="0.9")
        self.axis.set_axisbelow(True)
        if len(self.axis.get_legend_handles_labels()[0]) > 1:
            self.axis.legend(fontsize="small")

    def line(self, points: ArrayLike, color: Any = MAIN, **style: Any) -> None:
        xs, ys = np.asarray(points, float).T
        self.axis.plot(self.units.convert(xs, self.x), self.units.convert(ys, self.y), color=color, **style)

    def mark(self, x: float, y: float, label: str, marker: str = "o", color: str = ACCENT) -> None:
        self.line([(x, y)], color, marker=marker, linestyle="none", label=label, zorder=3)

    def cross_hairs(self) -> None:
        self.axis.axhline(0, color=MUTED, linewidth=0.6)
        self.axis.axvline(0, color=MUTED, linewidth=0.6)

    def _label(self, name: str, dimension: Dimension | None) -> str:
        return f"{name} [{unit}]" if (unit := self.units.label(dimension)) else name


def direction(angle: float) -> str:
    """Return the words for a moment's direction, or nothing for the usual one."""
    return f" at {np.degrees(angle):.4g}°" if angle else ""
