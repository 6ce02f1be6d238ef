"""Beams under P-delta, which are second order in compression and first order in tension, so as to count no catenary.

Between the two a beam can be *slack*: first order would compress it, but its sag would then pull it into tension. Its
axial force stays at zero, and its sag takes up whatever its ends close by.
"""

from math import inf

from frame_fe.solver.kernels.elements import bowing_terms, first_order_strain, slenderness, strain_of, triple
from frame_fe.solver.kernels.records import RATE, STATE, Work
from frame_fe.solver.kernels.yielding import distance
from section_lib.compiled import kernel


@kernel
def to_switch(work: Work, e: int, back: bool) -> float:
    """Return the step at which a beam passes from one of its three states to another."""
    run, element = work.run[0], work.elements[e]
    kind, sign = work.kinds[element.kind], 1.0 if element.bows else -1.0
    if element.slack:
        if back:
            return inf
        opening, sagging = _axial_rates(work, e)
        return 0.0 if max(opening, -opening - sagging) > run.rate_tolerance * kind.flexibility[0] / run.length else inf
    slack, rising = -sign * work.vectors[STATE, element.at], sign * work.vectors[RATE, element.at]
    if kind.column or rising * run.length < run.rate_tolerance:
        return inf
    return distance(slack, rising, 1e-3 / slenderness(kind), run, back)


@kernel
def switch_thrusts(work: Work) -> None:
    for e in range(len(work.elements)):
        element = work.elements[e]
        if to_switch(work, e, False) == 0:
            if element.slack:
                element.bows, element.slack = _axial_rates(work, e)[0] < 0, 0
            elif element.switched:
                element.bows, element.slack = 0, 1
            else:
                element.bows = 1 - element.bows
            element.switched = 1
    work.run[0].stale = 1


@kernel
def _axial_rates(work: Work, e: int) -> tuple[float, float]:
    """Return how fast a slack element would stretch in first order, and how much faster with its sag."""
    run, element, state, rate = work.run[0], work.elements[e], work.vectors[STATE], work.vectors[RATE]
    kind, strain, (near, far) = (
        work.kinds[element.kind],
        strain_of(element, rate),
        bowing_terms(work.kinds[element.kind]),
    )
    elastic = first_order_strain(kind, triple(rate, element.at), rate[run.factors_at], rate[run.factors_at + 1])
    opening = strain[0] - elastic[0]
    for a in range(element.count):
        opening -= work.slots[e, a].normal[0] * rate[element.at + 3 + a]
    first, second = element.strain[1], element.strain[2]
    sagging = kind.length * element.chord[1] * (strain[1] + rate[element.dofs[2]])
    sagging += (near * first + far * second) * elastic[1] + (far * first + near * second) * elastic[2]
    for end in range(2):
        sagging += kind.arms[end] * state[element.dofs[2 + 3 * end]] * rate[element.dofs[2 + 3 * end]]
    return opening, sagging
