"""HingeLaw: all that a frame analysis knows of a section's strength."""

from dataclasses import dataclass
from math import inf

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class HingeLaw:
    """A rigid-plastic hinge. Strengths are positive magnitudes; infinity means no limit.

    Pairs are (sagging, hogging).

    surface: the corners (N, M) of a whole convex polygon, anticlockwise, with the origin strictly inside.
        N is positive in tension. It bounds the moment in place of `sagging` and `hogging`, which then only
        report the strength at the section's reference load.
    backbones: (plastic rotation, moment over the first moment), from (0, 1) on. A repeated rotation is a
        sudden drop, and the hinge ruptures at the last point. Empty means perfectly plastic. A backbone
        scales a surface's moments and leaves its axial limits alone.
    rotation_capacity: the plastic rotation that checks allow. It does not change the response.
    acceptance: named limits on plastic rotation, mildest first, as (name, sagging, hogging).
    """

    sagging: float = inf
    hogging: float = inf
    tension: float = inf
    compression: float = inf
    shear: float = inf
    surface: Points = ()
    backbones: tuple[Points, Points] = ((), ())
    rotation_capacity: tuple[float, float] = (inf, inf)
    acceptance: tuple[tuple[str, float, float], ...] = ()
