"""Yield planes: their rows, their place in an element's tangent, and the plastic deformation they leave."""

from frame_fe.solver.kernels.algebra import sweep
from frame_fe.solver.kernels.elements import first_order_strain, times, triple
from frame_fe.solver.kernels.lanes import load, only, spread, store
from frame_fe.solver.kernels.records import CONJUGATE, LANES, PIN, SIZES, STATE, Array, Record, Work
from section_lib.compiled import kernel

Cubic = tuple[float, float, float, float]

# A mechanism inside one element has no stiffness at all. Under displacement control it must still be solved
# for, so its pivot is given this share of its elastic value. Only the tangent is touched, never a strength.
LEAST_LOCAL_PIVOT = 1e-9


@kernel
def value_at(cubic: Cubic, x: float) -> float:
    return cubic[0] + x * (cubic[1] + x * (cubic[2] + x * cubic[3]))


@kernel
def set_row(work: Work, e: int, a: int) -> None:
    """Linearise the plane in a slot about the present state."""
    run, element, slot, state = work.run[0], work.elements[e], work.slots[e, a], work.vectors[STATE]
    kind, place, x = work.kinds[element.kind], work.places[slot.place], slot.position
    q = triple(state, element.at)
    factors = (state[run.factors_at], state[run.factors_at + 1])
    axial, moment, shear, strength, scale = 0.0, 1.0, 0.0, 0.0, 1.0
    slot.size, slot.backbone, slot.hardening = 1.0, -1, 0.0
    if slot.facet != PIN:
        facet = work.facets[slot.facet]
        axial, moment, shear, strength = facet.axial, facet.moment, facet.shear, facet.strength
        slot.size = facet.size
        if facet.side >= 0:
            slot.backbone = 2 * (slot.site + work.sites[slot.site].owner[facet.side]) + facet.side
            scale = state[run.scales_at + slot.backbone]
    # The member bows: M gains N times the cubic deflection that its end rotations give.
    first, second = (
        -element.bows * kind.length * x * (1 - x) ** 2,
        -element.bows * kind.length * x * x * (1 - x),
    )
    strain = first_order_strain(kind, q, factors[0], factors[1])
    offset, f = first * strain[1] + second * strain[2], kind.flexibility
    slot.normal[0] = axial * scale + moment * offset
    slot.normal[1] = moment * (1 - x + q[0] * (first * f[1] + second * f[2])) - shear / kind.length
    slot.normal[2] = moment * (x + q[0] * (first * f[2] + second * f[3])) + shear / kind.length
    force = q[0]
    value = slot.normal[0] * q[0] + slot.normal[1] * q[1] + slot.normal[2] * q[2] - moment * offset * q[0]
    for case in range(2):
        n, m, free = place.axial[case], place.moment[case], kind.free_strain[case]
        span_force = n[0] + x * (n[1] + x * n[2])
        span_moment = value_at((m[0], m[1], m[2], m[3]), x) + q[0] * (first * free[1] + second * free[2])
        span_shear = (m[1] + x * (2 * m[2] + 3 * x * m[3])) / kind.length
        load = axial * scale * span_force + moment * span_moment + shear * span_shear
        if slot.facet == PIN:
            load -= place.pin_moment[case]
        slot.load[case] = load
        work.vectors[CONJUGATE + case, element.at + 3 + a] = load
        force += factors[case] * span_force
        value += factors[case] * load
    slot.value = value - scale * strength
    slot.lever = strength - axial * force
    if slot.backbone >= 0:
        site, side = work.sites[slot.backbone // 2], slot.backbone % 2
        if not site.shedding[side]:
            slot.hardening = slot.lever * work.segments[site.first_segment[side] + site.segment[side]].slope


@kernel
def plane_change(slot: Record, run: Record, element: Record, vector: Array) -> float:
    """Return how much a response raises a plane towards its strength."""
    q, normal = triple(vector, element.at), slot.normal
    change = normal[0] * q[0] + normal[1] * q[1] + normal[2] * q[2]
    change += slot.load[0] * vector[run.factors_at] + slot.load[1] * vector[run.factors_at + 1]
    if slot.backbone >= 0:
        change -= slot.lever * vector[run.scales_at + slot.backbone]
    return float(change)


@kernel
def condense(work: Work, e: int) -> None:
    """Sweep an element's active planes out of [[k, k n], [n'k, n'k n + H]].

    That leaves the plastic tangent stiffness in the first three rows. Each further row gives one multiplier.
    """
    element, slots, tangent = work.elements[e], work.slots[e], work.tangents[e]
    k, size, sizes = element.stiffness, 3 + element.count, work.vectors[SIZES, element.at + 3 :]
    for i in range(3):
        for j in range(3):
            tangent[i, j] = k[i, j]
    for a in range(len(slots)):
        sizes[a] = slots[a].size if a < element.count else 0.0
    for a in range(element.count):
        forces = times(k, triple(slots[a].normal, 0))
        for i in range(3):
            tangent[i, 3 + a] = tangent[3 + a, i] = forces[i]
        for b in range(a + 1):
            normal = slots[b].normal
            term = normal[0] * forces[0] + normal[1] * forces[1] + normal[2] * forces[2]
            if slots[a].backbone == slots[b].backbone:
                term += slots[a].hardening
            tangent[3 + a, 3 + b] = tangent[3 + b, 3 + a] = term
    element.negatives = 0
    for a in range(element.count):
        normal = slots[a].normal
        least = LEAST_LOCAL_PIVOT * (normal[1] ** 2 * abs(k[1, 1]) + normal[2] ** 2 * abs(k[2, 2]))
        least += 1e-15 * normal[0] ** 2 * k[0, 0]
        if abs(tangent[3 + a, 3 + a]) < least:
            tangent[3 + a, 3 + a] = least
        element.negatives += tangent[3 + a, 3 + a] < 0
        sweep(tangent, size, 3 + a)
    rows, response = element.compatibility, work.responses[e]
    for movement in range(4):
        total, j = spread(0.0), (3, 4, 2, 5)[movement]
        for i in range(3):
            total = total + rows[i, j] * load(tangent[i], 0)
        store(response, movement * LANES, only(total, 0, size))


@kernel
def bank(work: Work, e: int) -> None:
    """Move an element's multipliers into its lasting record of plastic deformation."""
    run, element, state = work.run[0], work.elements[e], work.vectors[STATE]
    for a in range(element.count):
        slot, at = work.slots[e, a], element.at + 3 + a
        flow, site = state[at], work.sites[slot.site]
        state[at] = 0.0
        run.banked_work += slot.load[1] * flow
        for i in range(3):
            element.plastic[i] += slot.normal[i] * flow
        if slot.facet == PIN:
            site.pin_rotation += flow
            continue
        facet = work.facets[slot.facet]
        scale = state[run.scales_at + slot.backbone] if slot.backbone >= 0 else 1.0
        site.rotation += facet.moment * flow
        site.elongation += facet.axial * scale * flow
        site.slip += facet.shear * flow
        site.turned += abs(facet.moment * flow)
        site.first_moment += abs(facet.moment * flow) * slot.position


@kernel
def mark_changed(run: Record, e: int) -> None:
    run.changed[0], run.changed[1] = min(run.changed[0], e), max(run.changed[1], e + 1)
