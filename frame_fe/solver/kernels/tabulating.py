"""Giving each kind of element the stiffness and the hinge laws of its zones."""

from math import inf

from frame_fe.solver.kernels.records import Array, Record
from section_lib.compiled import kernel


@kernel
def tabulate(kinds: Array, places: Array, parts: Array, zones: Array, length: float) -> None:
    """Complete the rows that were copied from layouts. Each kind's places, parts and zones follow the last one's."""
    p = part = first_zone = 0
    for k in range(len(kinds)):
        kind = kinds[k]
        for i in range(part, part + int(kind.parts)):
            _add_flexibility(kind, parts[i], zones[first_zone + int(parts[i].zone)])
        for i in range(p, p + int(kind.places)):
            place = places[i]
            zone = zones[first_zone + int(place.zone)]
            for end in range(2):
                place.facets[end] = zone.facets[int(place.facets[end])]
            for side in range(6):
                place.box[side] = zone.box[side]
        f = kind.flexibility
        kind.first_place, kind.softest = p, min(length * length / f[0], 1 / (f[1] + f[3]) if kind.jointed else inf)
        p, part, first_zone = p + int(kind.places), part + int(kind.parts), first_zone + int(kind.zones)


@kernel
def _add_flexibility(kind: Record, part: Record, zone: Record) -> None:
    a, b, s = 1 / zone.stiffness[0], 1 / zone.stiffness[1], 1 / zone.stiffness[2]
    kind.flexibility[0] += a * part.length
    for i in range(3):
        kind.flexibility[1 + i] += b * part.bending[i] + (-s if i == 1 else s) * part.shear
        kind.compliance[i] += a * part.work[i, 0] + b * part.work[i, 1] + s * part.work[i, 2]
    for case in range(2):
        strain, loaded = kind.free_strain[case], part.loaded[case]
        strain[0] += a * loaded[0]
        strain[1] += b * loaded[1] - s * loaded[3]
        strain[2] += b * loaded[2] + s * loaded[3]
