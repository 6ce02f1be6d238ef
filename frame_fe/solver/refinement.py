"""Internal nodes for second-order geometry.

An element bows as a cubic, which is within 0.02 % while N L^2 / EI stays under 0.4, and only kinks at its ends
move the line of its axial force. So a run is repeated, with members cut where the last run shows the need.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from math import ceil

import numpy as np

from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads
from frame_fe.solver.layout import Detail
from frame_fe.solver.path import Path

_MOST_LOAD = 0.4  # N L^2 / EI
_MOST_CHANGE = 0.003  # of N L^2 / EI, from one end to the other
_MOST_BENDING = 0.1  # rad, of an end against its chord
_SHORTEST = 1 / 33  # of a member
_MOST_PASSES = 6


def refined(run: Callable[[Mapping[str, Detail]], list[Path]], details: Mapping[str, Detail]) -> list[Path]:
    """Return the paths of `run` on members that are cut finely enough for them."""
    for _ in range(_MOST_PASSES):
        paths, finer = run(details), dict(details)
        for path in paths:
            for name, cuts in _wanted_cuts(path):
                finer[name] = _with_cuts(finer.get(name, Detail()), cuts)
        if all(detail == details.get(name, Detail()) for name, detail in finer.items()):
            break
        details = finer
    return paths


def first_cuts(frame: Frame, cases: tuple[AppliedLoads, ...], geometry: str) -> dict[str, Detail]:
    """Cut at pins and point loads, where a kink is certain or likely."""
    details: dict[str, Detail] = {}
    if geometry != "linear":
        for name, member in frame.members.items():
            forces = [load.start for loads in cases for load in loads.spans.get(name, ()) if load.start == load.end]
            if (pins := tuple(at for at in member.pins if 0 < at < 1)) or forces:
                details[name] = _with_cuts(Detail(pins), forces)
    return details


def _with_cuts(detail: Detail, wanted: list[float]) -> Detail:
    cuts = list(detail.cuts)
    for at in wanted:
        if all(abs(at - other) > _SHORTEST for other in (0, 1, *cuts)):
            cuts.append(at)
    return detail._replace(cuts=tuple(sorted(cuts)))


def _wanted_cuts(path: Path) -> list[tuple[str, list[float]]]:
    system, sites = path.system, path.last.sites
    if system.geometry == "linear":
        return []
    kinds, (least, greatest, bending) = system.kinds[system.elements["kind"]], path.last.elements["extremes"].T
    kinks: dict[int, list[float]] = {}
    for s in np.flatnonzero((sites["turned"] > 0) | (sites["flowing"] & 1 > 0)):
        position = sites["first_moment"][s] / sites["turned"][s] if sites["turned"][s] else sites["position"][s]
        e, law = int(system.site_elements[s]), system.catalogue.place_zones[system.site_places[s]].facets.law
        offset = kinds["length"][e] * position * (1 - position) * max(sites["turned"][s], 0.01)
        # A cut would stop a backbone from travelling with its hinge, so it has to earn its place.
        matters = max(-least[e], greatest[e]) * offset > law.sagging * (0.02 if any(law.backbones) else 0.001)
        if 1e-9 < position < 1 - 1e-9 and (matters or system.geometry == "large"):
            kinks.setdefault(e, []).append(float(position))
    slenderness = kinds["length"] * (kinds["flexibility"] @ (0, 1, 2, 1))
    load = np.maximum(-least, greatest * (bending > 1e-9)) * slenderness  # a straight tie needs no cuts
    needed = np.maximum(np.sqrt(load / _MOST_LOAD), bending / _MOST_BENDING)
    # An element takes its mean N, so one with an axial load along it needs to be shorter still.
    along = system.places["section"][system.site_places, :, 0] @ path.points["factors"].max(axis=0)
    firsts = system.elements["first_site"]
    change = np.maximum.reduceat(along, firsts) - np.minimum.reduceat(along, firsts)
    needed = np.maximum(needed, np.cbrt(change * slenderness / _MOST_CHANGE))
    wanted = []
    for e in sorted({*kinks, *np.flatnonzero(needed > 1).tolist()}):
        positions = sorted(kinks.get(e, ()))
        for start, end in list(pairwise([0.0, *positions, 1.0])):
            parts = min(ceil(needed[e] * (end - start)), 8)
            parts += parts % 2 * (parts > 1)  # an even number leaves a node at the middle
            positions += [start + (end - start) * k / parts for k in range(1, parts)]
        cuts = system.fraction(np.full(len(positions), e), np.array(positions)).tolist()
        wanted.append((system.member_names[system.member_of[e]], cuts))
    return wanted
