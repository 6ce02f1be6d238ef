"""Frames that the tests, the benchmarks and the validation page share."""

from itertools import pairwise

import frame_fe as fe

RIGID = 1e12  # an EA that makes a member axially rigid

# storeys, bays: V, the collapse factor, and the roof displacement then
BENCHMARKS = {
    (3, 3): (0.5, 223.55556, 0.135267),
    (10, 5): (1.0, 119.9, 0.898483),
    (30, 10): (1.5, 118.67308, 8.385897),
    (60, 20): (0.5, 183.55756, None),
    (100, 40): (0.5, 326.01752, None),
}


def beam_section(strength):
    return fe.Section(EA=3.6e6, EI=48_000, Mp=strength)


def column_section(strength):
    return fe.Section(EA=4.8e6, EI=64_000, Mp=strength)


def regular_frame(storeys, bays, beam=150, column=274):
    return fe.grid(bays=[6] * bays, storeys=[3] * storeys, beams=beam_section(beam), columns=column_section(column))


def floor_loads(storeys):
    return fe.Loads().nodal(f"N[1-{storeys}]-1", fx=1)


def midspan_loads():
    return fe.Loads().point("B*", at=0.5, fy=-1)


def benchmark_frame(storeys, bays):
    """Return the frame and its push. Strengths grow with the number of storeys above."""
    above = range(storeys - 1, -1, -1)
    frame = fe.grid(
        bays=[6] * bays,
        storeys=[3] * storeys,
        beams=[beam_section(150 + 10 * k) for k in above],
        columns=[column_section(274 + 25 * k) for k in above],
    )
    return frame, floor_loads(storeys).point("B*", at=0.5, fy=-BENCHMARKS[storeys, bays][0])


def chain(points, section, supports, **member_options):
    """Return members end to end through named points. Each is named after its two nodes."""
    names = list(points)
    members = {a + b: fe.Member(a, b, section, **member_options) for a, b in pairwise(names)}
    return fe.Frame(points, members, supports)


def beam(section, first="fixed", second="fixed", length=6.0, **member_options):
    supports = {node: held for node, held in (("A", first), ("B", second)) if held}
    return chain({"A": (0, 0), "B": (length, 0)}, section, supports, **member_options)


def cantilever(section, height=3.0, **member_options):
    return chain({"A": (0, 0), "B": (0, height)}, section, {"A": "fixed"}, **member_options)


def textbook_portal():
    """Return the portal, with unit loads H at B and V at C."""
    points = {"A": (0, 0), "B": (0, 5), "C": (5, 5), "D": (15, 5), "E": (15, 0)}
    frame = chain(points, fe.Section(EA=RIGID, EI=10_000, Mp=100), {"A": "fixed", "E": "fixed"})
    return frame, fe.Loads().nodal("B", fx=1), fe.Loads().nodal("C", fy=-1)


def unloading_portal():
    """Return the portal, its held load and its push."""
    beams, columns = fe.Section(EA=RIGID, EI=20_000, Mp=(150, 100)), fe.Section(EA=RIGID, EI=80_000, Mp=200)
    frame = fe.grid(bays=[8], storeys=[4], beams=beams, columns=columns)
    return frame, fe.Loads().uniform("B1-1", fy=-24), fe.Loads().nodal("N1-1", fx=1)


def node_at(frame, hinge):
    """Return the node at which a hinge or an event stands."""
    return frame.members[hinge.member][{0.0: 0, 1.0: 1}[hinge.at]]
