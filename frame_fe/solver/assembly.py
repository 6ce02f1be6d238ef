"""Building a System from a frame and its loads."""

from collections.abc import Mapping
from itertools import chain
from math import inf
from typing import Any

import numpy as np

from frame_fe.model.errors import UnstableFrame
from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads, Triple
from frame_fe.solver.facets import FacetTable
from frame_fe.solver.kernels import records
from frame_fe.solver.kernels.connecting import LOAD, SETTLEMENT, SUPPORT, Plan
from frame_fe.solver.kernels.records import Array
from frame_fe.solver.kinds import Catalogue
from frame_fe.solver.layout import Detail
from frame_fe.solver.memory import blank
from frame_fe.solver.numbering import connect_narrowly
from frame_fe.solver.system import Geometry, System
from section_lib.errors import InputError, suggestion

GEOMETRIES = {"linear": records.LINEAR, "p-delta": records.P_DELTA, "large": records.LARGE}
_PLAIN = Detail()


def build_system(
    frame: Frame,
    held: AppliedLoads,
    pushed: AppliedLoads,
    geometry: Geometry = "linear",
    details: Mapping[str, Detail] | None = None,
) -> System:
    if geometry not in GEOMETRIES:
        raise InputError(f'geometry: no geometry "{geometry}". {suggestion(str(geometry), GEOMETRIES)}')
    details = details or {}
    index = {name: i for i, name in enumerate(frame.nodes)}
    points = list(frame.positions.values())
    typical = max(map(frame.length, list(frame.members)[:: len(frame.members) // 5 + 1])) / 2
    catalogue = Catalogue(GEOMETRIES[geometry], FacetTable(typical))
    links = np.array(_elements(frame, catalogue, (held, pushed), details, index, points), np.int64).reshape(-1, 6)
    coordinates = np.fromiter(chain.from_iterable(points), float).reshape(-1, 2)
    # Ties go to the least index, so an order by position makes the result independent of the user's order.
    links = links.take(np.lexsort(coordinates.take(links[:, 4:], 0).reshape(-1, 4).T), 0)
    return _connect(frame, (held, pushed), geometry, details, catalogue, links, coordinates, index)


def without(whole: System, frame: Frame, cases: tuple[AppliedLoads, AppliedLoads]) -> System:
    """Return the system of a frame whose members and span loads are some of those of `whole`, unchanged."""
    members = np.array([name in frame.members for name in whole.member_names])
    kept = members[whole.member_of]
    used = np.zeros(len(whole.points), bool)
    used[whole.nodes_of[kept]] = True
    renumbered = ((members.cumsum() - 1)[whole.member_of], whole.elements["kind"], (used.cumsum() - 1)[whole.nodes_of])
    index, links = {name: i for i, name in enumerate(frame.nodes)}, np.column_stack(renumbered)[kept]
    return _connect(frame, cases, whole.geometry, whole.details, whole.catalogue, links, whole.points[used], index)


def _connect(
    frame: Frame,
    cases: tuple[AppliedLoads, AppliedLoads],
    geometry: Geometry,
    details: Mapping[str, Detail],
    catalogue: Catalogue,
    links: Array,
    points: Array,
    index: dict[str, int],
) -> System:
    """Number the equations and lay out the arrays. A row of `links` starts with an element's member, kind and nodes."""
    laws, spinning = catalogue.table, _spinning_joints(frame, catalogue, links, len(points), index)
    given: list[tuple[int, Mapping[str, Triple]]] = [(SUPPORT, frame.supports)]
    for case, loads in enumerate(cases):
        given += [(LOAD + case, loads.nodal), (SETTLEMENT + case, loads.settlements)]
    rows = [(index[node], what, *values) for what, by_node in given for node, values in by_node.items()]
    rows += [(node, SUPPORT, 0.0, 0.0, inf) for node in spinning]
    plan = Plan(
        links,
        np.fromiter(chain.from_iterable(rows), float).reshape(-1, 5),
        np.frombuffer(catalogue.kind_rows, records.KIND),
        blank(1, records.RUN),
        np.empty((len(points), 3), np.int64),
        blank(len(links), records.ELEMENT),
        blank(6 * len(points) + 3 * records.LANES, records.DOF),
    )
    run, backbones = plan.run[0], len(laws.segments) > 1
    run["geometry"], run["curved"] = catalogue.geometry, geometry != "linear" or laws.curved
    run["backbones"], run["stretches"], run["length"] = backbones, catalogue.stretches, laws.length
    run["stiffness"], run["slots"] = sorted(catalogue.softest)[(len(catalogue.softest) - 1) // 2], records.LANES - 3
    if backbones:  # all the stations of an element can harden at once
        run["slots"] = min(max(8, *(len(kind.places) + 3 for kind in catalogue.kinds)), records.MOST_SLOTS)
    connect_narrowly(plan, points)
    return System(
        frame=frame,
        cases=cases,
        geometry=geometry,
        details=details,
        catalogue=catalogue,
        member_of=links[:, 0],
        nodes_of=links[:, 2:4],
        points=points,
        node_dofs=plan.node_dofs,
        spinning=spinning,
        run=plan.run,
        kinds=plan.kinds,
        places=np.frombuffer(catalogue.place_rows, records.PLACE),
        facets=np.frombuffer(laws.facet_rows, records.FACET),
        segments=np.array(laws.segments, records.SEGMENT),
        dofs=plan.dofs[: run["forces_at"]],
        elements=plan.elements,
    )


def _elements(
    frame: Frame,
    catalogue: Catalogue,
    cases: tuple[AppliedLoads, AppliedLoads],
    details: Mapping[str, Detail],
    index: dict[str, int],
    points: list[tuple[float, float]],
) -> list[int]:
    """Return, flat, each element's member, kind and nodes, and its member's nodes reversed. Add the internal points."""
    known: dict[tuple[Any, ...], tuple[int, int, bool]] = {}
    rows: list[int] = []
    drawn, held, pushed = list(frame.nodes.values()), cases[0].spans.get, cases[1].spans.get
    for m, (name, member) in enumerate(frame.members.items()):
        start_node, end_node, section, pins, flip, arms, share = member
        i, j = index[start_node], index[end_node]
        (x0, y0), (x1, y1) = drawn[i], drawn[j]
        loads, detail = (held(name, ()), pushed(name, ())), details.get(name) if details else None
        cantilever = getattr(section, "fibres", True) is not None and frame.is_cantilever(name)
        key = (id(section), x1 - x0, y1 - y0, pins, flip, arms, share, loads, detail, cantilever)
        if (found := known.get(key)) is None:
            span = (points[j][0] - points[i][0], points[j][1] - points[i][1])
            try:
                found = known[key] = catalogue.add(member, key[1:3], span, loads, detail or _PLAIN, cantilever)
            except InputError as error:
                raise InputError(f"members.{name}: {error}") from None
            if len(pins) > 2:
                raise UnstableFrame(f"member {name} folds at its pins", [name], "Leave it two at most.")
        kind, count, backwards = found
        first, last = (j, i) if backwards else (i, j)
        start = first
        while count > 1:
            at, (x0, y0), (x1, y1) = catalogue.kinds[kind].faces[1], points[i], points[j]
            rows += (m, kind, start, len(points), last, first)
            start, kind, count = len(points), kind + 1, count - 1
            points.append((x0 + at * (x1 - x0), y0 + at * (y1 - y0)))
        rows += (m, kind, start, last, last, first)
    return rows


def _spinning_joints(frame: Frame, catalogue: Catalogue, links: Array, count: int, index: dict[str, int]) -> list[int]:
    if not catalogue.pinned_ends:
        return []
    spinning = np.ones(count, bool)
    spinning[[index[name] for name, support in frame.supports.items() if support.rz]] = False
    spinning[links[:, 2:4][np.array([kind.rigid_joints for kind in catalogue.kinds])[links[:, 1]]]] = False
    joints: list[int] = np.flatnonzero(spinning).tolist()
    return joints
