"""The distance along the rates to the next event."""

from math import floor, inf, isnan, sqrt

from frame_fe.solver.kernels.algebra import dot
from frame_fe.solver.kernels.elements import first_order_strain, slenderness, triple
from frame_fe.solver.kernels.planes import Cubic, value_at
from frame_fe.solver.kernels.records import (
    CAUGHT_UP,
    CONJUGATE,
    CORNER,
    FLOOR,
    GOAL,
    LIMIT,
    NOTHING,
    P_DELTA,
    PLANE,
    PUSHED,
    RATE,
    SPAN_DIVISIONS,
    STATE,
    THRUST,
    Array,
    Record,
    Work,
)
from section_lib.compiled import inlined_kernel, kernel

# N, Mi, Mj, the two load factors, and the two coefficients of the moment that bowing adds.
Forces = tuple[float, float, float, float, float, float, float]

FLAT = 1e-7  # a load rate below this, against 1 for the elastic frame, is a plateau
BEYOND_REASON = 1e7  # a plane that is not reached before forces are this many times any strength is never reached
TIE = 1 - 1e-11  # a later candidate must be nearer by this, so ties go to the least index


@inlined_kernel
def forces_and_rates(
    element: Record, kind: Record, run: Record, e: int, state: Array, rate: Array
) -> tuple[Forces, Forces]:
    q, dq = triple(state, run.forces_at + 3 * e), triple(rate, run.forces_at + 3 * e)
    held, pushed = state[run.factors_at], state[run.factors_at + 1]
    d_held, d_pushed = rate[run.factors_at], rate[run.factors_at + 1]
    bow = d_bow = (0.0, 0.0)
    if run.curved and element.bows:
        t, dt = first_order_strain(kind, q, held, pushed), first_order_strain(kind, dq, d_held, d_pushed)
        bow = (-kind.length * q[0] * t[1], -kind.length * q[0] * t[2])
        d_bow = (-kind.length * (dq[0] * t[1] + q[0] * dt[1]), -kind.length * (dq[0] * t[2] + q[0] * dt[2]))
    return (q[0], q[1], q[2], held, pushed, bow[0], bow[1]), (
        dq[0],
        dq[1],
        dq[2],
        d_held,
        d_pushed,
        d_bow[0],
        d_bow[1],
    )


@kernel
def _at_station(place: Record, inverse_length: float, f: Forces) -> tuple[float, float, float]:
    x, loads = place.start, place.section
    return (
        f[0] + f[3] * loads[0, 0] + f[4] * loads[1, 0],
        (1 - x) * f[1] + x * f[2] + f[3] * loads[0, 1] + f[4] * loads[1, 1] + x * (1 - x) * ((1 - x) * f[5] + x * f[6]),
        (f[2] - f[1]) * inverse_length + f[3] * loads[0, 2] + f[4] * loads[1, 2],
    )


@kernel
def along(place: Record, length: float, f: Forces, axial: float, moment: float, shear: float, less: float) -> Cubic:
    """Return axial N + moment M + shear V - less, as a polynomial in the position."""
    n, m, shear = place.axial, place.moment, shear / length
    m1 = f[2] - f[1] + f[3] * m[0, 1] + f[4] * m[1, 1]
    m2, m3 = f[3] * m[0, 2] + f[4] * m[1, 2], f[3] * m[0, 3] + f[4] * m[1, 3]
    return (
        axial * (f[0] + f[3] * n[0, 0] + f[4] * n[1, 0])
        + moment * (f[1] + f[3] * m[0, 0] + f[4] * m[1, 0])
        + shear * m1
        - less,
        axial * (f[3] * n[0, 1] + f[4] * n[1, 1]) + moment * (m1 + f[5]) + 2 * shear * m2,
        axial * (f[3] * n[0, 2] + f[4] * n[1, 2]) + moment * (m2 - 2 * f[5] + f[6]) + 3 * shear * m3,
        moment * (m3 + f[5] - f[6]),
    )


@kernel
def _plus(a: Cubic, factor: float, b: Cubic) -> Cubic:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2], a[3] + factor * b[3]


@kernel
def peak(c: Cubic) -> float:
    """Return where a cubic has its maximum, or -1 if it has none."""
    discriminant = c[2] * c[2] - 3 * c[3] * c[1]
    if discriminant <= 0:
        return -1.0
    if c[2] < 0:
        return c[1] / (sqrt(discriminant) - c[2])
    return -(c[2] + sqrt(discriminant)) / (3 * c[3]) if c[3] != 0 else -1.0


@kernel
def candidate(place: Record, site: Record, x: float, geometry: int) -> float:
    """Return the position of the plane that stands for a peak at x, or -1 if an end station does."""
    if not place.start < x < place.end:
        return -1.0
    spacing, anchor = (place.end - place.start) / SPAN_DIVISIONS[geometry], site.anchor
    if anchor == 0:  # the first hinge is exact, unless it has just come in from an end
        anchor = place.start if x < place.start + 1.5 * spacing else place.end if x > place.end - 1.5 * spacing else x
    x = anchor + spacing * floor((x - anchor) / spacing + 0.5)
    return x if place.start + 0.25 * spacing < x < place.end - 0.25 * spacing else -1.0


@kernel
def governing_site(work: Work, s: int, place: Record, side: int) -> tuple[int, bool]:
    """Return the site whose backbone scales a stretch, and whether its hinge has softened and so stays put."""
    site, scales = work.sites[s], work.vectors[STATE, work.run[0].scales_at + side :]
    if work.segments[site.first_segment[side] + site.segment[side]].weakened and site.anchor != 0:
        return s, True
    donor = s + site.owner[side]
    for end in range(2):
        neighbour = s + int(place.neighbours[end])
        neighbour += work.sites[neighbour].owner[side]
        if not site.flowing and scales[2 * neighbour] > scales[2 * donor]:
            donor = neighbour
    return donor, False


@kernel
def _distance(slack: float, rate: float, size: float, run: Record, back: bool) -> float:
    """Return slack / rate: zero within rounding, and negative only if the path may go back."""
    tolerance = size * (1e-8 if run.curved else 1e-11)
    return 0.0 if slack <= tolerance and not (back and slack < -tolerance) else slack / rate


@kernel
def _offer(run: Record, slots: Array, count: int, step: float, plane: tuple[int, int, int, int, int], x: float) -> bool:
    """Make a plane, (element, site, donor, place, facet), the next event if it is nearer and not yet active."""
    if not step < run.step * (TIE if run.step > 0 else 1.0):
        return False
    for a in range(count):
        if slots[a].site == plane[1] and slots[a].facet == plane[4] and abs(slots[a].position - x) < 1e-13:
            return False
    run.step, run.next, run.position = step, PLANE, x
    run.element, run.site, run.donor, run.place, run.facet = plane
    return True


@kernel
def _ahead(now: Forces, step: float, change: Forces) -> Forces:
    return (
        now[0] + step * change[0],
        now[1] + step * change[1],
        now[2] + step * change[2],
        now[3] + step * change[3],
        now[4] + step * change[4],
        now[5] + step * change[5],
        now[6] + step * change[6],
    )


@kernel
def _in_box(place: Record, n: float, m: float, v: float) -> bool:
    box = place.box
    return bool((n >= box[0]) & (n <= box[1]) & (m >= box[2]) & (m <= box[3]) & (abs(v) <= box[4]))


@kernel
def _stays_in_box(place: Record, length: float, f: Forces) -> bool:
    """Say whether a stretch's moment peaks inside its box. Only one with constant N and no shear limit can tell."""
    force, moment = along(place, length, f, 1.0, 0.0, 0.0, 0.0), along(place, length, f, 0.0, 1.0, 0.0, 0.0)
    inside = force[1] == 0 and force[2] == 0 and place.box[4] == inf
    for x in (peak(moment), peak(_plus(moment, -2.0, moment)), place.start, place.end):
        if place.start <= x <= place.end:
            inside &= _in_box(place, force[0], value_at(moment, x), 0.0)
    return bool(inside)


@kernel
def _scan_stations(work: Work, back: bool) -> None:
    run, state, rate = work.run[0], work.vectors[STATE], work.vectors[RATE]
    tolerance, nearest = run.rate_tolerance, inf
    for e in range(len(work.elements)):
        element = work.elements[e]
        kind = work.kinds[element.kind]
        now, change = forces_and_rates(element, kind, run, e, state, rate)
        first_place, inverse_length = int(kind.first_place), 1.0 / kind.length
        then = _ahead(now, nearest, change)
        for i in range(int(kind.places)):
            place = work.places[first_place + i]
            if place.start != place.end:
                continue
            n, m, v = _at_station(place, inverse_length, then)
            if _in_box(place, n, m, v) & (element.weakened == 0):  # most stations are far from yield
                continue
            n, m, v = _at_station(place, inverse_length, now)
            dn, dm, dv = _at_station(place, inverse_length, change)
            for f in range(int(place.facets[0]), int(place.facets[1])):
                facet = work.facets[f]
                slack, rising = facet.strength - facet.axial * n, facet.axial * dn
                if facet.side >= 0:
                    s = element.first_site + i
                    at = run.scales_at + 2 * (s + work.sites[s].owner[facet.side]) + facet.side
                    slack, rising = slack * state[at], rising * state[at] - slack * rate[at]
                slack -= facet.moment * m + facet.shear * v
                rising += facet.moment * dm + facet.shear * dv
                if (slack < nearest * rising) & (rising > tolerance * facet.size):
                    s, step = element.first_site + i, _distance(slack, rising, facet.strength, run, back)
                    if _offer(run, work.slots[e], element.count, step, (e, s, s, first_place + i, f), place.start):
                        nearest = step
                        if step == 0 and not back:
                            return


@kernel
def _scan_stretches(work: Work, back: bool) -> None:
    """Find peaks that reach the strength. The highest value is convex in the step, so Newton closes from above."""
    run, state, rate = work.run[0], work.vectors[STATE], work.vectors[RATE]
    for e in range(len(work.elements)):
        element = work.elements[e]
        kind = work.kinds[element.kind]
        for i in range(int(kind.places)):
            p, s = int(kind.first_place) + i, element.first_site + i
            place, site = work.places[p], work.sites[s]
            if place.start == place.end:
                continue
            now, change = forces_and_rates(element, kind, run, e, state, rate)
            if not element.weakened and _stays_in_box(place, kind.length, _ahead(now, run.step, change)):
                continue
            for f in range(int(place.facets[0]), int(place.facets[1])):
                facet = work.facets[f]
                donor, fixed, scale, d_scale = s, False, 1.0, 0.0
                if facet.side >= 0:
                    donor, fixed = governing_site(work, s, place, facet.side)
                    at = run.scales_at + 2 * donor + facet.side
                    scale, d_scale = state[at], rate[at]
                axial, length = facet.axial * scale, kind.length
                value = along(place, length, now, axial, facet.moment, facet.shear, scale * facet.strength)
                rising = along(place, length, change, axial, facet.moment, facet.shear, 0.0)
                if d_scale != 0:
                    rising = _plus(rising, d_scale, along(place, length, now, facet.axial, 0.0, 0.0, facet.strength))
                step, position, halvings = run.step, -1.0, 0
                for _ in range(40):
                    x = peak(rising if step == inf else _plus(value, step, rising))
                    x = site.position if fixed else candidate(place, site, x, run.geometry)
                    if x < 0 and facet.side >= 0 and position < 0 and step < inf and halvings < 6:
                        # The peak leaves by an end, whose own hardening may hide it. Look while it is still inside.
                        step, halvings = 0.5 * step, halvings + 1
                        if step > 0 and place.start < peak(value) < place.end:
                            continue
                    if x < 0 or not value_at(rising, x) > run.rate_tolerance * facet.size:
                        break
                    nearer = _distance(-value_at(value, x), value_at(rising, x), facet.strength, run, back)
                    if not nearer < step and not (halvings and position < 0 and nearer < run.step):
                        if nearer == step and position > 0:
                            position = x
                        break
                    step, position = nearer, x
                if position > 0:
                    _offer(run, work.slots[e], element.count, step, (e, s, donor, p, f), position)


@kernel
def _scan_backbones(work: Work, back: bool) -> None:
    run, state, rate = work.run[0], work.vectors[STATE], work.vectors[RATE]
    noise = run.rate_tolerance / run.stiffness
    for backbone in range(2 * len(work.sites)):
        site, side, turning = work.sites[backbone // 2], backbone % 2, rate[run.rotations_at + backbone]
        if not (turning > noise or site.shedding[side]):
            continue
        segment, rotation = (
            work.segments[site.first_segment[side] + site.segment[side]],
            state[run.rotations_at + backbone],
        )
        step, event = inf, CORNER
        if turning > noise and segment.end < inf:
            step = _distance(segment.end - rotation, turning, segment.end, run, back)
        closing = segment.slope * turning - rate[run.scales_at + backbone]
        if site.shedding[side] and closing > 1e-9:
            excess = state[run.scales_at + backbone] - segment.scale - segment.slope * (rotation - segment.start)
            caught_up = _distance(excess, closing, 1.0, run, back)
            if caught_up < step:
                step, event = caught_up, CAUGHT_UP
        if step < run.step:
            run.step, run.next, run.site = step, event, backbone


@kernel
def to_switch(work: Work, e: int, back: bool) -> float:
    """Return the step at which a beam gains or loses its thrust.

    Under P-delta a beam in tension stays first order, so that no catenary is counted.
    """
    run, element = work.run[0], work.elements[e]
    kind, sign = work.kinds[element.kind], 1.0 if element.bows else -1.0
    slack, rising = -sign * work.vectors[STATE, run.forces_at + 3 * e], sign * work.vectors[RATE, run.forces_at + 3 * e]
    if kind.column or rising * run.length < run.rate_tolerance:
        return inf
    if element.switches > 5 and not element.bows:  # sagging relieves a thrust, which then hovers about zero
        slack += 0.05 / slenderness(kind)
    return _distance(slack, rising, 1e-3 / slenderness(kind), run, back)


@kernel
def displacement(work: Work, row: int) -> float:
    """Return the displacement that the curve follows."""
    run = work.run[0]
    if run.control >= 0:
        return float(work.vectors[row, run.control])
    return dot(work.vectors[CONJUGATE + PUSHED], work.vectors[row]) + (run.banked_work if row == STATE else 0.0)


@kernel
def _scan_ends(work: Work, back: bool) -> None:
    run = work.run[0]
    factor, rising = (
        work.vectors[STATE, run.factors_at + run.case],
        work.vectors[RATE, run.factors_at + run.case],
    )
    step, event = inf, NOTHING
    if rising > FLAT and run.limit < inf:
        step, event = _distance(run.limit - factor, rising, 1e-3 * run.limit, run, back), LIMIT
    elif rising < -FLAT:
        step, event = _distance(factor - run.floor * run.peak, -rising, run.peak, run, back), FLOOR
    if not isnan(run.target) and not run.shedding:
        now, moving, largest = displacement(work, STATE), displacement(work, RATE), 0.0
        for j in range(run.equations):
            largest = max(largest, abs(work.vectors[RATE, j]) / work.dofs[j].lever)
        for j in range(run.multipliers_at, run.rotations_at):
            largest = max(largest, abs(work.vectors[RATE, j]) / (1 + run.length))
        if run.control < 0 or abs(moving) > 1e-7 * largest * work.dofs[run.control].lever:
            if not run.aimed:  # the target lies on whichever side the push moves to
                run.aimed = 1 if moving > 0 else -1
                if (run.target - now) * run.aimed < 0 and run.target * run.aimed < 0:
                    run.target = -run.target
            if moving * run.aimed > 0:
                goal = _distance((run.target - now) * run.aimed, abs(moving), 1e-3 * abs(run.target), run, back)
                if goal <= step:
                    step, event = goal, GOAL
    if step < run.step:
        run.step, run.next = step, event


@kernel
def find_next_event(work: Work, back: bool) -> None:
    """Set the step to the nearest event. With `back`, an event that has been passed gives a negative step."""
    run = work.run[0]
    run.step, run.next = inf, NOTHING
    _scan_stations(work, back)
    if run.stretches and (back or run.step > 0):
        _scan_stretches(work, back)
    if run.step * run.rate_size > BEYOND_REASON * run.strongest and not run.driven:
        run.step, run.next = inf, NOTHING
    if back or run.step > 0:
        if run.backbones:
            _scan_backbones(work, back)
        _scan_ends(work, back)
        for e in range(len(work.elements) if run.geometry == P_DELTA else 0):
            step = to_switch(work, e, back)
            if step < run.step:
                run.step, run.next = step, THRUST
