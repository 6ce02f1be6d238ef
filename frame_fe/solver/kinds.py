"""Members as kinds of element. Equal members with equal loads share their kinds, which are worked out once."""

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from frame_fe.model.frame import Member, is_steep
from frame_fe.model.loads import SpanLoad
from frame_fe.model.numbers import SAME_PLACE
from frame_fe.model.section import Properties
from frame_fe.solver.facets import FacetRange, FacetTable, as_placed
from frame_fe.solver.kernels.records import LARGE, LINEAR, PLACE
from frame_fe.solver.statics import Piece, statics
from section_lib.hinges import HingeLaw

NO_PLACE = -9


class Detail(NamedTuple):
    """What an analysis adds to a member. Positions are fractions from its first node."""

    cuts: tuple[float, ...] = ()  # internal nodes, at which it can bow and kink
    stations: tuple[float, ...] = ()
    pin_moments: tuple[tuple[float, float], ...] = ()  # (position, moment): held, and taken off by the push


class Zone(NamedTuple):
    properties: Properties
    facets: FacetRange


class Kind(NamedTuple):
    """The part of a kind that only Python reads. `faces` are the member's fractions at positions 0 and 1."""

    faces: tuple[float, float]
    pieces: tuple[tuple[Piece, Zone | None, int, int, int], ...]  # with its first, inner and last place, or NO_PLACE
    places: int
    rigid_joints: tuple[bool, bool]


@dataclass
class Catalogue:
    """The kinds of a system, and the rows of the kernels' tables as flat lists."""

    geometry: int
    table: FacetTable
    kinds: list[Kind] = field(default_factory=list)
    kind_rows: list[float] = field(default_factory=list)
    place_rows: list[float] = field(default_factory=list)
    place_zones: list[Zone] = field(default_factory=list)
    stretches: bool = False
    _ranges: dict[tuple[HingeLaw, bool, float], FacetRange] = field(default_factory=dict)

    def add(
        self,
        member: Member,
        drawn: tuple[float, float],
        span: tuple[float, float],
        cases: tuple[tuple[SpanLoad, ...], tuple[SpanLoad, ...]],
        detail: Detail,
        cantilever: bool,
    ) -> tuple[int, int, bool]:
        """Add a member's kinds, left to right or upwards. Return the first, their number, and if that reverses it."""
        column, length = is_steep(*drawn), hypot(*span)
        backwards = drawn[column] < 0
        cos, sin = (-span[0] / length, -span[1] / length) if backwards else (span[0] / length, span[1] / length)
        arms = member.rigid_ends[::-1] if backwards else member.rigid_ends
        faces = (arms[0] / length, 1 - arms[1] / length)
        breaks = sorted({0.0, *faces, 1.0})

        def snap(at: float, clear: bool = True) -> float:
            x = 1 - at if backwards else at
            x = min(max(x, faces[0]), faces[1]) if clear else x
            i = bisect_left(breaks, x - SAME_PLACE)
            if breaks[i] - x > SAME_PLACE:
                breaks.insert(i, x)
            return breaks[i]

        zones, start = [], 0.0
        for to, section in member.zones:
            properties = section.properties(
                column=column, length=length - sum(arms), large=self.geometry == LARGE, cantilever=cantilever
            )
            zones.append((snap(start if backwards else to), self._zone(properties, member)))
            start = to
        local = [
            [_local(load, snap(load.start, False), snap(load.end, False), cos, sin, length) for load in loads]
            for loads in cases
        ]
        pins = dict.fromkeys(map(snap, member.pins), 0.0)
        pins.update((snap(at), moment) for at, moment in detail.pin_moments)
        for at in detail.stations:
            snap(at)
        cuts = sorted(set(map(snap, detail.cuts)) - set(faces))
        first = len(self.kinds)
        shared = _Shared(
            length,
            cos,
            sin,
            column,
            backwards,
            faces,
            breaks,
            zones[::-1] if backwards else zones,
            local,
            pins,
        )
        for ends in pairwise((0.0, *cuts, 1.0)):
            self._add_element(shared, *ends)
        return first, len(self.kinds) - first, backwards

    def _zone(self, properties: Properties, member: Member) -> Zone:
        share, law = member.share, properties.law
        key = (law, member.flip, share)
        if (facets := self._ranges.get(key)) is None:
            facets = self._ranges[key] = self.table.add(as_placed(law, share, member.flip))
        if share != 1:
            properties = Properties(share * properties.EA, share * properties.EI, share * properties.GAv, law)
        return Zone(properties, facets)

    def _add_element(self, member: "_Shared", start: float, end: float) -> None:
        low, high = max(start, member.faces[0]), min(end, member.faces[1])
        length = (high - low) * member.length
        position = {x: (x - low) / (high - low) for x in member.breaks if start <= x <= end}
        cases = tuple(
            tuple(filter(None, (_clip(load, start, end, position) for load in loads))) for loads in member.loads
        )
        solved = statics(length, tuple(position.values()), cases)
        first_place, sums, pieces = len(self.place_zones), [0.0] * 13, []
        pins = {position[x]: moment for x, moment in member.pins.items() if x in position and (x > start or x == 0)}
        before: tuple[Piece, Zone] | None = None
        for piece, to in zip(solved.pieces, list(position)[1:], strict=True):
            if piece.start < 0 or piece.end > 1:
                pieces.append((piece, None, NO_PLACE, NO_PLACE, NO_PLACE))
                continue
            zone = next(zone for zone_end, zone in member.zones if to <= zone_end)
            axial, bending, shear, _ = zone.properties
            sums = [
                total + a / axial + b / bending + s / shear
                for total, a, b, s in zip(sums, piece.by_axial, piece.by_bending, piece.by_shear, strict=True)
            ]
            at_cut = start > 0 and before is None and any(zone.facets.law.backbones)
            at_cut = at_cut and zone is next(z for zone_end, z in member.zones if start <= zone_end)
            places = self._add_places(piece, zone, before, at_cut, pins)
            pieces.append((piece, zone, *(place if place == NO_PLACE else place - first_place for place in places)))
            before = piece, zone
        arms = ((low - start) * member.length, (end - high) * member.length)
        cos, sin, ends = member.cos, member.sin, solved.end_loads
        self.kind_rows += (length, cos, sin, *arms, member.column, *sums)
        for i in range(0, 12, 3):
            self.kind_rows += (
                cos * ends[i] - sin * ends[i + 1],
                sin * ends[i] + cos * ends[i + 1],
                ends[i + 2],
            )
        count = len(self.place_zones) - first_place
        self.kind_rows += (first_place, count)
        rigid = (arms[0] > 0 or 0.0 not in pins, arms[1] > 0 or 1.0 not in pins)
        self.kinds.append(Kind((1 - low, 1 - high) if member.backwards else (low, high), tuple(pieces), count, rigid))

    def _add_places(
        self,
        piece: Piece,
        zone: Zone,
        before: tuple[Piece, Zone] | None,
        at_cut: bool,
        pins: dict[float, float],
    ) -> tuple[int, int, int]:
        """Add a piece's stations and its stretch. One section is one hinge, so no facet is checked twice there."""
        facets, first_facet = zone.facets, zone.facets.axial if at_cut else zone.facets.first
        if before is not None and before[1].facets is facets:
            previous, following = before[0].at_end, piece.at_start
            jump = max(abs(previous[i] - following[i]) - 1e-12 * abs(previous[i]) for i in (0, 3)) > 1e-300
            first_facet = facets.shear if not jump else facets.first if facets.law.surface else facets.axial
        first = len(self.place_zones) - 1
        if before is None or first_facet < facets.end:
            pin = pins.get(piece.start) if before is None else None
            self._add_place(
                piece, zone, (piece.start, piece.start, first_facet, facets.end), pin, (0, 0), piece.at_start
            )
            first += first_facet == facets.first  # else the station before, which may be in the element before
        inner = NO_PLACE
        if (piece.bulges or self.geometry != LINEAR) and facets.first < facets.end:
            inner, self.stretches = len(self.place_zones), True
            extent = (piece.start, piece.end, facets.first, facets.end if piece.bulges else facets.axial)
            self._add_place(piece, zone, extent, None, (first - inner, 1), piece.at_start)
        extent = (piece.end, piece.end, facets.first, facets.end)
        self._add_place(piece, zone, extent, pins.get(piece.end), (0, 0), piece.at_end)
        if piece.bulges and any(facets.law.backbones):
            self._share_backbone(piece, inner if at_cut else first)
        return first, inner, len(self.place_zones) - 1

    def _share_backbone(self, piece: Piece, first: int) -> None:
        """Give a piece's places one backbone on the side that its load bends it to, so a hinge can travel in it."""
        middle, terms = 1.5 * (piece.start + piece.end), piece.terms
        curvature = terms[8] + middle * terms[9] or terms[12] + middle * terms[13]
        width = PLACE.itemsize // 8
        at = PLACE.fields["owner"][1] // 8 + (curvature > 0)  # type: ignore[index]
        owner = first + self.place_rows[first * width + at]
        for place in range(first, len(self.place_zones)):
            self.place_rows[place * width + at] = owner - place

    def _add_place(
        self,
        piece: Piece,
        zone: Zone,
        extent: tuple[float, float, int, int],
        pin_moment: float | None,
        neighbours: tuple[int, int],
        section: tuple[float, ...],
    ) -> None:
        moment = pin_moment or 0.0
        self.place_rows += (
            *extent,
            *zone.facets.box,
            pin_moment is not None,
            *neighbours,
            0,
            0,
            moment,
            -moment,
            *section,
            *piece.terms,
        )
        self.place_zones.append(zone)


class _Shared(NamedTuple):
    """What the elements of one member have in common. Positions run rightwards or upwards."""

    length: float
    cos: float
    sin: float
    column: bool
    backwards: bool
    faces: tuple[float, float]
    breaks: list[float]
    zones: list[tuple[float, Zone]]
    loads: list[list[SpanLoad]]
    pins: dict[float, float]


def _local(load: SpanLoad, start: float, end: float, cos: float, sin: float, length: float) -> SpanLoad:
    first = (cos * load.fx + sin * load.fy, cos * load.fy - sin * load.fx)
    last = (cos * load.fx_end + sin * load.fy_end, cos * load.fy_end - sin * load.fx_end)
    if start == end and load.start != load.end:  # so short that its ends have merged
        size = (load.end - load.start) * length / 2
        first = last = (size * (first[0] + last[0]), size * (first[1] + last[1]))
    return SpanLoad(start, end, *first, *last) if start <= end else SpanLoad(end, start, *last, *first)


def _clip(load: SpanLoad, start: float, end: float, position: dict[float, float]) -> SpanLoad | None:
    """Return the part of a load on one element, in its positions. A force at a cut goes to the element before."""
    if load.start == load.end:
        inside = start < load.start <= end or load.start == start == 0
        return SpanLoad(position[load.start], position[load.end], *load[2:]) if inside else None
    low, high = max(load.start, start), min(load.end, end)
    if low >= high:
        return None
    shares = [(x - load.start) / (load.end - load.start) for x in (low, high)]
    values = [load[2 + i] + share * (load[4 + i] - load[2 + i]) for share in shares for i in (0, 1)]
    return SpanLoad(position[low], position[high], *values)
