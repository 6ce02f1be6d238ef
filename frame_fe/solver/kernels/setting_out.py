"""What a run needs before its first step, and would be slow to prepare in Python."""

from frame_fe.solver.kernels.records import CONJUGATE, LINEAR, P_DELTA, PIN, STATE, Work
from frame_fe.solver.kernels.screens import add_screens
from section_lib.compiled import kernel


@kernel
def set_out(work: Work) -> None:
    """Add the span loads to the nodes, seat the pins, and start every backbone."""
    run, state = work.run[0], work.vectors[STATE]
    for k in range(len(work.kinds)):
        work.first_screens[k + 1] = add_screens(work, work.kinds[k], work.first_screens[k])
    for e in range(len(work.elements)):
        element = work.elements[e]
        kind = work.kinds[element.kind]
        element.bows = run.geometry != LINEAR and (run.geometry != P_DELTA or kind.column != 0 or element.bows != 0)
        for case in range(2):
            conjugate = work.vectors[CONJUGATE + case]
            for j in range(6):
                work.dofs[element.dofs[j]].load[case] += kind.end_loads[case, j]
            for i in range(3):
                conjugate[element.at + i] = kind.free_strain[case, i]
            for other in range(2):
                conjugate[run.factors_at + other] += kind.compliance[case + other]
        for i in range(int(kind.places)):
            p, s = int(kind.first_place) + i, element.first_site + i
            place = work.places[p]
            if place.pinned:
                slot = work.slots[e, element.count]
                slot.site, slot.place, slot.facet, slot.position = s, p, PIN, place.start
                element.count += 1
            for f in range(int(place.facets[0]), int(place.facets[1])):
                side = work.facets[f].side
                if side >= 0:
                    site = work.sites[s]
                    if site.first_segment[side] == 0:  # else it is carried over from before some damage
                        state[run.scales_at + 2 * s + side], site.owner[side] = 1.0, int(place.owner[side])
                    site.first_segment[side] = work.facets[f].first_segment
    for j in range(run.forces_at):
        for case in range(2):
            work.vectors[CONJUGATE + case, j] = work.dofs[j].load[case]
    for f in range(len(work.facets)):
        run.strongest = max(run.strongest, work.facets[f].strength / work.facets[f].size)
    run.changed[1] = len(work.elements)  # hinges that are carried over from before some damage may not flow now
    run.started = 1
