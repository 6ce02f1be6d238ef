"""A frame and its two load cases as the arrays that the event loop and the limit programme read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Any, Literal

import numpy as np

from frame_fe.model.errors import UnstableFrame
from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads
from frame_fe.solver.facets import FacetTable
from frame_fe.solver.kernels import records
from frame_fe.solver.kernels.records import Array, Work
from frame_fe.solver.kinds import Catalogue, Detail
from frame_fe.solver.numbering import node_order
from section_lib.errors import InputError, suggestion

Geometry = Literal["linear", "p-delta", "large"]
GEOMETRIES = {"linear": records.LINEAR, "p-delta": records.P_DELTA, "large": records.LARGE}
_PLAIN = Detail()


@dataclass(frozen=True, eq=False)
class System:
    """Nodes keep the frame's order, and internal nodes follow. Elements are in order of position."""

    frame: Frame
    cases: tuple[AppliedLoads, AppliedLoads]
    geometry: Geometry
    details: Mapping[str, Detail]
    catalogue: Catalogue
    member_of: Array  # each element's member, as an index into the frame's
    nodes_of: Array
    points: Array
    node_dofs: Array
    spinning: list[int]  # joints of pinned ends only, whose rotation is held at zero
    sites: int
    width: int  # of the band
    slots: int
    run: Array
    kinds: Array
    places: Array
    facets: Array
    segments: Array
    dofs: Array
    elements: Array
    cache: dict[str, Any] = field(default_factory=dict)  # for tables that other modules derive

    @cached_property
    def member_names(self) -> list[str]:
        return list(self.frame.members)

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.frame.nodes)}

    @cached_property
    def member_elements(self) -> dict[str, range]:
        _, firsts, counts = np.unique(self.member_of, return_index=True, return_counts=True)
        ranges = map(range, firsts.tolist(), (firsts + counts).tolist())
        return dict(zip(self.member_names, ranges, strict=True))

    @cached_property
    def site_elements(self) -> Array:
        return np.repeat(np.arange(len(self.elements)), self.kinds["places"][self.elements["kind"]].astype(int))

    @cached_property
    def site_places(self) -> Array:
        elements = self.elements[self.site_elements]
        return self.kinds["first_place"][elements["kind"]].astype(int) + np.arange(self.sites) - elements["first_site"]

    @cached_property
    def faces(self) -> Array:
        """Each element's positions 0 and 1, as fractions of its member."""
        return np.array([kind.faces for kind in self.catalogue.kinds])[self.elements["kind"]]

    def fraction(self, elements: Array, positions: Array) -> Array:
        """Return the member's fraction at a position in an element."""
        return self.faces[elements, 0] * (1 - positions) + self.faces[elements, 1] * positions

    def offset(self, name: str) -> int:
        """Return where a part of a state vector starts."""
        return int(self.run[name][0])

    @property
    def perfectly_plastic(self) -> bool:
        return len(self.segments) == 1

    def new_work(self) -> Work:
        """Return the memory for one run, in the unloaded state."""
        count, equations, size = len(self.elements), self.offset("equations"), 3 + self.slots
        return Work(
            _copy(self.run),
            self.kinds,
            self.places,
            self.facets,
            self.segments,
            _copy(self.dofs),
            _copy(self.elements),
            np.zeros(self.sites, records.SITE),
            np.zeros((count, self.slots), records.SLOT),
            np.empty((count, size, size)),
            np.zeros(count, np.int64),
            _aligned(equations + self.width, self.width),
            np.empty(equations),
            _aligned(records.VECTORS, self.offset("factors_at") + 2),
            np.empty(256 + self.sites, records.POINT),
            np.empty(256 + 6 * self.sites, records.EVENT),
        )


def _aligned(rows: int, columns: int) -> Array:
    """Return zeros whose rows each start on a cache line. The rows may be longer than asked."""
    columns += -columns % records.LANES
    memory = np.zeros(rows * columns + records.LANES)
    start = -memory.__array_interface__["data"][0] // 8 % records.LANES
    return memory[start : start + rows * columns].reshape(rows, columns)


def _copy(array: Array) -> Array:
    return array.view(np.uint8).copy().view(array.dtype)  # numpy would copy field by field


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
    typical = frame.length(max(list(frame.members)[:: len(frame.members) // 5 + 1], key=frame.length)) / 2
    catalogue = Catalogue(GEOMETRIES[geometry], FacetTable(typical))
    rows = _elements(frame, catalogue, (held, pushed), details, index, points)
    coordinates, table = np.array(points), np.array(rows).reshape(-1, 6)
    # Ties go to the least index, so an order by position makes the result independent of the user's order.
    table = table[np.lexsort((*coordinates[table[:, 5]].T, *coordinates[table[:, 4]].T))]
    kind_of, nodes_of = table[:, 1], table[:, 2:4]
    stiffness = np.zeros((len(points), 3))
    for name, support in frame.supports.items():
        stiffness[index[name]] = support
    spinning = _spinning_joints(catalogue, kind_of, nodes_of, stiffness)
    stiffness[spinning, 2] = inf
    node_dofs, equations, width = _number(stiffness == inf, coordinates, nodes_of)
    kinds = np.array(catalogue.kind_rows).view(records.KIND)
    elements = np.zeros(len(table), records.ELEMENT)
    elements["dofs"], elements["kind"] = node_dofs[nodes_of].reshape(-1, 6), kind_of
    counts = np.array([kind.places for kind in catalogue.kinds])[kind_of]
    last_sites = counts.cumsum()
    elements["first_site"] = last_sites - counts
    dofs = _dofs(node_dofs, stiffness, typical, width, index, (held, pushed))
    sites, backbones = int(last_sites[-1]), len(catalogue.table.segments) > 1
    slots = 8 if backbones else 4 if geometry == "linear" else 5
    multipliers_at = len(dofs) + 3 * len(table)
    rotations_at, per_backbone = multipliers_at + slots * len(table), 2 * sites * backbones
    run = np.zeros(1, records.RUN)
    run.view(np.int64)[:11] = (
        *(catalogue.geometry, geometry != "linear" or catalogue.table.curved, backbones, catalogue.stretches),
        *(equations, equations + width, len(dofs), multipliers_at, rotations_at),
        *(rotations_at + per_backbone, rotations_at + 2 * per_backbone),
    )
    run["length"], run["stiffness"], run["control"] = (
        typical,
        _typical_stiffness(catalogue, kinds, typical),
        -1,
    )
    return System(
        *(frame, (held, pushed), geometry, details, catalogue, table[:, 0], nodes_of, coordinates, node_dofs),
        *(spinning, sites, width, slots, run, kinds, np.array(catalogue.place_rows).view(records.PLACE)),
        *(
            np.array(catalogue.table.facets, records.FACET),
            np.array(catalogue.table.segments, records.SEGMENT),
        ),
        *(dofs, elements),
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
    dofs = np.zeros((node_dofs.size + width, 6))
    dofs[:, 1] = 1.0
    dofs[node_dofs] = table
    return dofs.view(records.DOF)[:, 0]


def _typical_stiffness(catalogue: Catalogue, kinds: Array, length: float) -> float:
    """Return the median of the kinds' softest stiffness, as a moment for each radian."""
    stiffnesses = sorted(
        min(length**2 / axial, 1 / (first + second) if any(kind.rigid_joints) else inf)
        for kind, (axial, first, _, second) in zip(catalogue.kinds, kinds["flexibility"].tolist(), strict=True)
    )
    return float(stiffnesses[(len(stiffnesses) - 1) // 2])
