"""A collapse mechanism, and its name in an engineer's words."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from frame_fe.analyses.hinges import MODES, Hinge, Mode
from frame_fe.model.frame import Frame
from frame_fe.model.frozen import FrozenDict
from frame_fe.model.loads import Triple
from frame_fe.model.names import listing
from frame_fe.model.topology import indeterminacy, levels, storey_of
from frame_fe.solver.kernels.records import PIN
from frame_fe.solver.motion import Motion, plastic_rates
from frame_fe.solver.system import System

Kind = Literal["beam", "sway", "combined", "vertical sway", "joint", "other"]

_ONE_HINGE = 0.01  # planes nearer than this share of a member are one span hinge
_STILL = 1e-6
# P-M hinges lengthen as they turn, which moves the rest of the frame a little. That is not worth a name.
_NOTABLE = 0.1


@dataclass(frozen=True, slots=True)
class MechanismHinge:
    """A hinge that moves in a mechanism, on the scale of its `shape`."""

    member: str
    at: float
    mode: Mode
    rotation: float
    elongation: float
    slip: float


@dataclass(frozen=True, slots=True)
class Mechanism:
    """`extent` is total when there are more hinges than the frame's degree of indeterminacy.

    shape: for each member, the (at, ux, uy) of its ends and kinks, scaled so that the largest movement is 1.
    falling: the beams that fall.
    """

    kind: Kind
    extent: Literal["partial", "total"]
    description: str
    hinges: tuple[MechanismHinge, ...]
    falling: tuple[str, ...] = field(default=(), repr=False)
    shape: Mapping[str, tuple[Triple, ...]] = field(default_factory=FrozenDict, repr=False)


def locked_hinges(hinges: Iterable[Hinge], mechanism: Mechanism | None) -> tuple[Hinge, ...]:
    """Return the yielded hinges that take no part in the mechanism."""
    if mechanism is None:
        return ()
    moving: dict[str, list[float]] = {}
    for hinge in mechanism.hinges:
        moving.setdefault(hinge.member, []).append(hinge.at)
    return tuple(h for h in hinges if all(abs(h.at - at) > _ONE_HINGE for at in moving.get(h.member, ())))


def mechanism_of(system: System, motion: Motion) -> Mechanism:
    frame, rates = system.frame, plastic_rates(system, motion)
    shape = _shape(system, motion, rates)
    largest = max(abs(complex(ux, uy)) for points in shape.values() for _, ux, uy in points)
    length = float(system.run["length"][0])
    sizes = abs(rates) @ (1.0, length, 1.0)
    moves = largest > _STILL * sizes.max(initial=0)
    scale = 1 / (largest if moves else sizes.max(initial=0) or 1.0)
    shape = {name: tuple((at, scale * ux, scale * uy) for at, ux, uy in points) for name, points in shape.items()}
    hinges = _hinges(system, motion, scale * rates, (sizes > _STILL * sizes.max(initial=0)) & (motion.facets != PIN))
    kind, description, falling = _name(frame, shape, hinges, motion)
    extent: Literal["partial", "total"] = "total" if len(hinges) > indeterminacy(frame) else "partial"
    return Mechanism(kind, extent, description, hinges, falling, FrozenDict(shape))


def _hinges(system: System, motion: Motion, rates: np.ndarray, moving: np.ndarray) -> tuple[MechanismHinge, ...]:
    members = system.member_of[motion.elements[moving]].tolist()
    fractions = system.fraction(motion.elements[moving], motion.positions[moving]).tolist()
    modes = system.facets["mode"][motion.facets[moving]].tolist()
    groups: list[tuple[int, int, list[float], list[list[float]]]] = []
    for member, mode, at, rate in sorted(zip(members, modes, fractions, rates[moving].tolist(), strict=True)):
        if not groups or groups[-1][:2] != (member, mode) or at - groups[-1][2][-1] > _ONE_HINGE:
            groups.append((member, mode, [], []))
        groups[-1][2].append(at)
        groups[-1][3].append(rate)
    hinges = []
    for member, mode, places, parts in groups:
        elongation, rotation, slip = map(sum, zip(*parts, strict=True))
        at = places[0] if places[0] == places[-1] else float(np.average(places, weights=np.abs(parts).sum(axis=1)))
        hinges.append(MechanismHinge(system.member_names[member], at, MODES[mode], rotation, elongation, slip))
    return tuple(hinges)


def _shape(system: System, motion: Motion, rates: np.ndarray) -> dict[str, tuple[Triple, ...]]:
    kinks: dict[int, list[tuple[float, float]]] = {}
    for e, x, rotation in zip(motion.elements.tolist(), motion.positions.tolist(), rates[:, 1].tolist(), strict=True):
        if 0 < x < 1 and rotation:
            kinks.setdefault(e, []).append((x, rotation))
    kinds = system.kinds[system.elements["kind"]]
    shifts = (motion.nodes[:, :2] @ (1, 1j))[system.nodes_of]
    normals = 1j * (kinds["cos"] + 1j * kinds["sin"])
    faces = shifts + motion.nodes[system.nodes_of, 2] * kinds["arms"] * (1, -1) * normals[:, None]
    shifts, faces, lifts, spans = (
        shifts.tolist(),
        faces.tolist(),
        (normals * kinds["length"]).tolist(),
        system.faces.tolist(),
    )
    shape = {}
    for name, elements in system.member_elements.items():
        backwards = spans[elements[0]][0] > spans[elements[0]][1]
        points = {float(backwards): shifts[elements[0]][0], float(not backwards): shifts[elements[-1]][1]}
        for e in elements:
            for x in (0.0, 1.0, *(x for x, _ in kinks.get(e, ()))):
                sag = sum(rotation * min(x * (1 - at), at * (1 - x)) for at, rotation in kinks.get(e, ()))
                points[spans[e][0] * (1 - x) + spans[e][1] * x] = (
                    faces[e][0] * (1 - x) + faces[e][1] * x - sag * lifts[e]
                )
        shape[name] = tuple((at, shift.real, shift.imag) for at, shift in sorted(points.items()))
    return shape


def _name(
    frame: Frame, shape: Mapping[str, tuple[Triple, ...]], hinges: tuple[MechanismHinge, ...], motion: Motion
) -> tuple[Kind, str, tuple[str, ...]]:
    columns = {name for name in frame.members if frame.is_column(name)}
    stretched = [h for h in hinges if abs(h.elongation) + abs(h.slip) > 0.3 * abs(h.rotation) * frame.length(h.member)]
    threshold = _NOTABLE if any(hinge.elongation for hinge in hinges) else _STILL
    broken = {hinge.member for hinge in stretched if hinge.mode != "shear"}
    moving = [name for name in frame.members if name not in columns and name not in broken]
    falling = tuple(name for name in moving if min(uy for _, _, uy in shape[name]) < -threshold)
    lifting = [name for name in moving if name not in falling and max(uy for _, _, uy in shape[name]) > threshold]
    storeys = _swaying_storeys(frame, shape, columns, threshold / 10)
    bent = list(dict.fromkeys(h.member for h in hinges if h.member in columns and h not in stretched))
    bent = [] if storeys else [name for name in bent if max(abs(ux) for _, ux, _ in shape[name]) > threshold]
    phrases = [f"sway of storey{'s' * (len(storeys) > 1)} {_ranges(storeys)}"] if storeys else []
    for names, noun, verb in ((falling, "beam", "fall"), (lifting, "beam", "lift"), (bent, "column", "bend")):
        phrases += [_clause(noun, names, verb)] if names else []
    for verb, names in (
        ("crush", [h.member for h in stretched if h.mode != "shear" and h.elongation < 0]),
        ("stretch", [h.member for h in stretched if h.mode != "shear" and h.elongation > 0]),
        ("shear", [h.member for h in stretched if h.mode == "shear"]),
    ):
        noun = "column" if columns.issuperset(names) else "member"
        phrases += [_clause(noun, dict.fromkeys(names), verb)] if names else []
    kind: Kind = "other"
    if storeys:
        kind = "combined" if falling or lifting else "sway"
    elif (falling or lifting or bent) and not broken:
        kind = "vertical sway" if columns and _has_free_edge(frame, shape, falling, columns, threshold) else "beam"
        phrases[0] = f"vertical sway: {phrases[0]}" if kind == "vertical sway" else phrases[0]
    elif not phrases:
        turns = abs(motion.nodes[: len(frame.nodes), 2])
        joints = [name for name, turn in zip(frame.nodes, turns, strict=True) if turn > _NOTABLE * turns.max()]
        kind, phrases = ("joint", [_clause("joint", joints, "turn")]) if joints else (kind, ["local yielding"])
    return kind, "; ".join(phrases), falling


def _swaying_storeys(
    frame: Frame, shape: Mapping[str, tuple[Triple, ...]], columns: set[str], threshold: float
) -> list[int]:
    heights, drifts = levels(frame), dict[int, list[float]]()
    for name in columns:
        drift = (shape[name][-1][1] - shape[name][0][1]) * (1 if frame.span(name)[1] > 0 else -1)
        drifts.setdefault(storey_of(frame, name, heights), []).append(drift)
    return sorted(storey for storey, each in drifts.items() if abs(sum(each)) > threshold * len(each))


def _has_free_edge(
    frame: Frame,
    shape: Mapping[str, tuple[Triple, ...]],
    falling: Iterable[str],
    columns: set[str],
    threshold: float,
) -> bool:
    """Say whether the falling floor ends at a node that falls with it."""
    beam_ends = [node for name, member in frame.members.items() if name not in columns for node in member[:2]]
    return any(
        shape[name][end][2] < -threshold and beam_ends.count(frame.members[name][-end]) == 1
        for name in falling
        for end in (0, -1)
    )


def _clause(noun: str, names: Iterable[str], verb: str) -> str:
    items = list(names)
    if len(items) > 1:
        return f"{noun}s {listing(items)} {verb}"
    return f"{noun} {items[0]} {verb}{'es' if verb.endswith('h') else 's'}"


def _ranges(numbers: list[int]) -> str:
    """Return, for example, "1-3 and 5"."""
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return listing(f"{a}-{b}" if a != b else f"{a}" for a, b in zip(firsts, lasts, strict=True))
