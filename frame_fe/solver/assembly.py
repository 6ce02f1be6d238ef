"""Building a System from a frame and its loads."""

from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np

from frame_fe.model.errors import UnstableFrame
from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads
from frame_fe.solver.facets import FacetTable
from frame_fe.solver.kernels import records
from frame_fe.solver.kernels.records import Array
from frame_fe.solver.kinds import Catalogue
from frame_fe.solver.layout import Detail
from frame_fe.solver.numbering import node_order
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
    table = np.array(_elements(frame, catalogue, (held, pushed), details, index, points)).reshape(-1, 6)
    coordinates = np.array(points)
    # Ties go to the least index, so an order by position makes the result independent of the user's order.
    table = table[np.lexsort((*coordinates[table[:, 5]].T, *coordinates[table[:, 4]].T))]
    return _connect(frame, (held, pushed), geometry, details, catalogue, table[:, :4], coordinates, index)


def without(whole: System, frame: Frame, cases: tuple[AppliedLoads, AppliedLoads]) -> System:
    """Return the system of a frame whose members and span loads are some of those of `whole`, unchanged."""
    members = np.array([name in frame.members for name in whole.member_names])
    kept = members[whole.member_of]
    used = np.zeros(len(whole.points), bool)
    used[whole.nodes_of[kept]] = True
    renumbered = ((members.cumsum() - 1)[whole.member_of], whole.elements["kind"], (used.cumsum() - 1)[whole.nodes_of])
    index, table = {name: i for i, name in enumerate(frame.nodes)}, np.column_stack(renumbered)[kept]
    return _connect(frame, cases, whole.geometry, whole.details, whole.catalogue, table, whole.points[used], index)


def _connect(
    frame: Frame,
    cases: tuple[AppliedLoads, AppliedLoads],
    geometry: Geometry,
    details: Mapping[str, Detail],
    catalogue: Catalogue,
    table: Array,
    points: Array,
    index: dict[str, int],
) -> System:
    """Number the equations and lay out the arrays. A row of `table` is an element's member, kind and two nodes."""
    kind_of, nodes_of, laws = table[:, 1], table[:, 2:], catalogue.table
    stiffness = np.zeros((len(points), 3))
    for name, support in frame.supports.items():
        stiffness[index[name]] = support
    if spinning := _spinning_joints(catalogue, kind_of, nodes_of, stiffness):
        stiffness[spinning, 2] = inf
    node_dofs, equations, width = _number(stiffness == inf, points, nodes_of)
    elements = np.zeros(len(table), records.ELEMENT)
    counts = np.array([len(kind.places) for kind in catalogue.kinds])[kind_of]
    last_sites = counts.cumsum()
    elements["dofs"], elements["kind"] = node_dofs[nodes_of].reshape(-1, 6), kind_of
    elements["first_site"] = last_sites - counts
    dofs = _dofs(node_dofs, stiffness, laws.length, width, index, cases)
    sites, backbones = int(last_sites[-1]), len(laws.segments) > 1
    slots = 8 if backbones else 5
    runs = np.zeros(1, records.RUN)
    run = runs[0]
    run["geometry"], run["curved"] = catalogue.geometry, geometry != "linear" or laws.curved
    run["backbones"], run["stretches"], run["length"] = backbones, catalogue.stretches, laws.length
    run["stiffness"] = sorted(catalogue.softest)[(len(catalogue.softest) - 1) // 2]
    run["equations"], run["first_fixed"], offset = equations, equations + width, 0
    sizes = (len(dofs), (3 + slots) * len(table), 2 * sites * backbones, 2 * sites * backbones)
    for name, size in zip(("forces_at", "rotations_at", "scales_at", "factors_at"), sizes, strict=True):
        run[name] = offset = offset + size
    elements["at"] = np.arange(run["forces_at"], run["rotations_at"], 3 + slots)
    return System(
        frame=frame,
        cases=cases,
        geometry=geometry,
        details=details,
        catalogue=catalogue,
        member_of=table[:, 0],
        nodes_of=nodes_of,
        points=points,
        node_dofs=node_dofs,
        spinning=spinning,
        sites=sites,
        width=width,
        slots=slots,
        run=runs,
        kinds=np.frombuffer(catalogue.kind_rows, records.KIND),
        places=np.frombuffer(catalogue.place_rows, records.PLACE),
        facets=np.array(laws.facets, records.FACET),
        segments=np.array(laws.segments, records.SEGMENT),
        dofs=dofs,
        elements=elements,
    )


def _elements(
    frame: Frame,
    catalogue: Catalogue,
    cases: tuple[AppliedLoads, AppliedLoads],
    details: Mapping[str, Detail],
    index: dict[str, int],
    points: list[tuple[float, float]],
) -> list[int]:
    """Return, flat, each element's member, kind and nodes, and its member's nodes. Add the internal points."""
    known: dict[tuple[Any, ...], tuple[int, int, bool]] = {}
    rows: list[int] = []
    drawn, held, pushed = list(frame.nodes.values()), cases[0].spans.get, cases[1].spans.get
    for m, (name, member) in enumerate(frame.members.items()):
        i, j = index[member[0]], index[member[1]]
        (x0, y0), (x1, y1) = drawn[i], drawn[j]
        loads, detail = (held(name, ()), pushed(name, ())), details.get(name) if details else None
        cantilever = getattr(member[2], "fibres", True) is not None and frame.is_cantilever(name)
        key = (id(member[2]), x1 - x0, y1 - y0, member[3:], loads, detail, cantilever)
        if (found := known.get(key)) is None:
            try:
                found = known[key] = catalogue.add(
                    member, key[1:3], frame.span(name), loads, detail or _PLAIN, cantilever
                )
            except InputError as error:
                raise InputError(f"members.{name}: {error}") from None
            if len(member.pins) > 2:
                raise UnstableFrame(f"member {name} folds at its pins", [name], "Leave it two at most.")
        kind, count, backwards = found
        first, last = (j, i) if backwards else (i, j)
        start = first
        while count > 1:
            at, (x0, y0), (x1, y1) = catalogue.kinds[kind].faces[1], points[i], points[j]
            rows += (m, kind, start, len(points), first, last)
            start, kind, count = len(points), kind + 1, count - 1
            points.append((x0 + at * (x1 - x0), y0 + at * (y1 - y0)))
        rows += (m, kind, start, last, first, last)
    return rows


def _spinning_joints(catalogue: Catalogue, kind_of: Array, nodes_of: Array, stiffness: Array) -> list[int]:
    if all(all(kind.rigid_joints) for kind in catalogue.kinds):
        return []
    spinning = stiffness[:, 2] == 0
    spinning[nodes_of[np.array([kind.rigid_joints for kind in catalogue.kinds])[kind_of]]] = False
    joints: list[int] = np.flatnonzero(spinning).tolist()
    return joints


def _number(held: Array, points: Array, nodes_of: Array) -> tuple[Array, int, int]:
    """Number the free dofs first, then leave one bandwidth of zeros, then number the held ones."""
    order = node_order(points, nodes_of)
    free = ~held[order].ravel()
    numbers = np.empty(held.shape, np.int64)
    counted = free.cumsum()
    equations = int(counted[-1])
    numbers[order] = np.where(free, counted - 1, -1).reshape(-1, 3)
    joined = numbers[nodes_of].reshape(-1, 6)
    width = max(int((joined.max(axis=1) - np.where(joined < 0, equations, joined).min(axis=1)).max()), 1)
    width += records.LANES + -width % records.LANES  # a column starts at the top of its block of lanes
    numbers[held] = np.arange(equations + width, held.size + width)
    return numbers, equations, width


def _dofs(
    node_dofs: Array,
    stiffness: Array,
    length: float,
    width: int,
    index: dict[str, int],
    cases: tuple[AppliedLoads, AppliedLoads],
) -> Array:
    table = np.zeros((len(stiffness), 3, 6))  # the fields of DOF
    table[:, :, 0], table[:, :, 1] = np.where(stiffness == inf, 0.0, stiffness), (length, length, 1.0)
    for case, loads in enumerate(cases):
        if loads.nodal:
            table[[index[node] for node in loads.nodal], :, 2 + case] = list(loads.nodal.values())
        for node, move in loads.settlements.items():
            rows = table[index[node]]
            rows[:, 2 + case] += rows[:, 0] * move  # the far end of a spring moves
            rows[:, 4 + case] = move
    dofs = np.zeros((node_dofs.size + width + -node_dofs.size % records.LANES, 6))
    dofs[:, 1] = 1.0
    dofs[node_dofs] = table
    return dofs.view(records.DOF)[:, 0]
