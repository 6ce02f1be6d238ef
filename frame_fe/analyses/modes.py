"""What buckling and vibration share: members cut finely enough, and the shapes of modes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from frame_fe.model.frame import Frame
from frame_fe.model.frozen import FrozenDict
from frame_fe.model.loads import AppliedLoads, Triple
from frame_fe.solver.layout import Detail
from frame_fe.solver.linearised import Linearised
from section_lib.plausible import whole

MOST_MODES = 200
_SHORTEST = 0.01  # of a member


@dataclass(frozen=True, eq=False)
class ModeShape:
    """A shape whose largest translation is 1. `shape` holds (at, ux, uy) along each member."""

    displacements: Mapping[str, Triple]
    shape: Mapping[str, tuple[Triple, ...]] = field(repr=False)


def mode_count(modes: int) -> int:
    return whole("modes", modes, 1, MOST_MODES)


def _stretches(frame: Frame, name: str, loads: AppliedLoads) -> list[tuple[float, float]]:
    """Return the parts of a member between its rigid ends, pins, zones and point loads, as fractions."""
    member, length = frame.members[name], frame.length(name)
    start, end = member.rigid_ends[0] / length, 1 - member.rigid_ends[1] / length
    ends = [start, *(at for at in member.pins if start + 1e-9 < at < end - 1e-9), end]
    forces = [load.start for load in loads.spans.get(name, ()) if load.start == load.end]
    for at in (*forces, *(to for to, _ in member.zones)):
        if start < at < end and all(abs(at - other) > _SHORTEST for other in ends):
            ends.append(at)
    return list(pairwise(sorted(ends)))


def cut_members(
    frame: Frame, loads: AppliedLoads, divide: Callable[[str, float], Iterable[float]]
) -> dict[str, Detail]:
    """Cut into smooth stretches, and where `divide(member, length of a stretch)` says, in fractions of that."""
    details = {}
    for name in frame.members:
        cuts = []
        for start, end in _stretches(frame, name, loads):
            cuts += [start + share * (end - start) for share in divide(name, (end - start) * frame.length(name))]
            cuts.append(end)
        details[name] = Detail(cuts=tuple(cuts[:-1]))
    return details


def evenly(parts: int) -> list[float]:
    return [k / parts for k in range(1, parts)]


def mode_shapes(model: Linearised, vectors: Any) -> tuple[Any, list[tuple[Any, Any]]]:
    """Return the vectors scaled to a largest translation of +1, and the fields of a ModeShape for each."""
    along = model.shapes(vectors)
    moves = np.concatenate(list(along.values()), axis=1)[:, :, 1:].reshape(vectors.shape[1], -1)
    sizes = abs(moves).max(axis=1, keepdims=True)
    first = np.argmax(abs(moves) >= sizes * (1 - 1e-6), axis=1)  # so that rounding does not choose the sign
    scales = sizes[:, 0] * np.sign(moves[np.arange(len(moves)), first])
    shapes = []
    for i, (scale, nodal) in enumerate(zip(scales, model.at_nodes(vectors / scales) + 0.0, strict=True)):
        members = {name: tuple(map(tuple, (points[i] / (1, scale, scale)).tolist())) for name, points in along.items()}
        nodes = zip(model.system.frame.nodes, map(tuple, nodal.tolist()), strict=True)
        shapes.append((FrozenDict(nodes), FrozenDict(members)))
    return vectors / scales, shapes
