"""Checks that do not rest on the path: how far the strengths are passed, and the work of a mechanism."""

from frame_fe.solver.kernels.elements import strain_of
from frame_fe.solver.kernels.planes import value_at
from frame_fe.solver.kernels.records import PIN, STATE, Work
from frame_fe.solver.kernels.screens import next_suspect
from frame_fe.solver.kernels.sections import along, forces_and_rates, peak, slope_sign
from frame_fe.solver.kernels.yielding import candidate, governing_site, is_idle, only_bows
from section_lib.compiled import kernel


@kernel
def overstress(work: Work, exact: bool) -> float:
    """Return the most that any plane is passed by, over its strength. `exact` looks between the planes too."""
    run, state, worst, e = work.run[0], work.vectors[STATE], -1.0, -1
    while True:
        e = e + 1 if exact else next_suspect(work, e + 1, 0.0)
        if e == len(work.elements):
            break
        element = work.elements[e]
        kind = work.kinds[element.kind]
        now, _ = forces_and_rates(element, kind, run, state, state)
        for i in range(int(kind.places)):
            place, s = work.places[int(kind.first_place) + i], element.first_site + i
            if place.start != place.end and only_bows(place, work.sites[s]) and slope_sign(place, kind.length, now):
                continue
            for f in range(int(place.facets[0]), int(place.facets[1])):
                facet, scale, fixed, x = work.facets[f], 1.0, False, place.start
                if is_idle(work, s, place, facet.side):
                    continue
                if facet.side >= 0:
                    donor = s + work.sites[s].owner[facet.side]
                    if place.start != place.end:
                        donor, fixed = governing_site(work, s, place, facet.side)
                    scale = state[run.scales_at + 2 * donor + facet.side]
                value = along(
                    place,
                    kind.length,
                    now,
                    facet.axial * scale,
                    facet.moment,
                    facet.shear,
                    scale * facet.strength,
                )
                if fixed:
                    x = work.sites[s].position
                elif place.start != place.end:
                    x = peak(value) if exact else candidate(place, work.sites[s], peak(value), run.geometry)
                    if not place.start < x < place.end:
                        continue
                worst = max(worst, value_at(value, x) / facet.strength)
    return worst


@kernel
def audit_motion(work: Work) -> None:
    """Sum the plastic and external work of the final movement, and measure how far it is from rigid."""
    run = work.run[0]
    motion = work.vectors[run.motion]
    plastic, held, pushed, misfit, size = 0.0, 0.0, 0.0, 0.0, 1e-300
    for j in range(run.equations):
        dof = work.dofs[j]
        held += dof.load[0] * motion[j]
        pushed += dof.load[1] * motion[j]
        if dof.spring > 0:
            misfit = max(misfit, abs(motion[j]) / dof.lever)
    for e in range(len(work.elements)):
        stretch, first, second = strain_of(work.elements[e], motion)
        for a in range(work.elements[e].count + work.elements[e].pending):
            slot, flow = work.slots[e, a], motion[work.elements[e].at + 3 + a]
            stretch -= slot.normal[0] * flow
            first -= slot.normal[1] * flow
            second -= slot.normal[2] * flow
            held += slot.load[0] * flow
            pushed += slot.load[1] * flow
            if slot.facet != PIN:
                plastic += work.facets[slot.facet].strength * flow
                size, misfit = max(size, flow * slot.size), max(misfit, -flow * slot.size)
        misfit = max(misfit, abs(stretch) / run.length, abs(first), abs(second))
    run.plastic_work, run.load_work[0], run.load_work[1], run.misfit = plastic, held, pushed, misfit / size
