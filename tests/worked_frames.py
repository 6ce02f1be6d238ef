"""Second-order examples with published or closed-form answers."""

import numpy as np

import frame_fe as fe
from tests.frames import beam, chain


def propped_column():
    """Return the W12x65 of McGuire, Gallagher and Ziemian and its push, in kip and inch."""
    ratios = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 121))
    surface = [(955 * p, 4840 * np.sqrt(max(1 - p**2, 0) / (1 + 3.5 * p**2))) for p in ratios]
    frame = beam(fe.Section(EA=29_000 * 19.1, EI=29_000 * 533, surface=_convex(surface)), "fixed", "roller", 288)
    return frame, fe.Loads().point("AB", at=1 / 3, fy=-0.3).nodal("B", fx=-1)


def two_bars():
    """Return two pinned bars in line, 4 long with EA = 10,000, and a pull across them."""
    points, section = {"A": (0, 0), "B": (4, 0), "C": (8, 0)}, fe.Section(EA=1e4, EI=10)
    return chain(points, section, {"A": "pinned", "C": "pinned"}, release="both"), fe.Loads().nodal("B", fy=-1)


def held_beam():
    """Return a nearly rigid rectangular beam with both ends held, its push, its depth and its first-order load."""
    depth, squash, span = 0.1, 4000.0, 6.0
    surface = [(squash * p, squash * depth / 4 * (1 - p**2)) for p in np.linspace(-1, 1, 41)]
    frame = beam(fe.Section(EA=4e9, EI=4e6, surface=surface), length=span)
    return frame, fe.Loads().point("AB", at=0.5, fy=-1), depth, 2 * squash * depth / span


def _convex(points):
    from scipy.spatial import ConvexHull

    return [points[i] for i in ConvexHull(points).vertices]
