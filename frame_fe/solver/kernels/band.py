"""Band LDL' and its rank-one update, a block of LANES columns at a time.

Row j of a band holds column j of L, from the row `first_row(j)` down, with zeros on and above the diagonal. All the
columns of a block then meet a vector in the same aligned groups of lanes, which stay in registers meanwhile.
`inverses` holds 1 / D, and zeros up to a whole block. Vectors, and the band, run on with zeros for one band row past
the last equation.
"""

from frame_fe.solver.kernels.lanes import (
    all_between,
    lane,
    load,
    only,
    plus_product,
    spread,
    store,
    sums_of,
    with_lane,
)
from frame_fe.solver.kernels.records import LANES, Array
from section_lib.compiled import kernel


@kernel
def first_row(j: int) -> int:
    return j & -LANES


@kernel
def eliminate_column(band: Array, inverses: Array, j: int) -> None:
    """Take one step of LDL' within a block, on a band that still holds the lower triangle of K."""
    column, top = band[j], first_row(j)
    inverse = inverses[j] = 1.0 / column[j - top]
    store(column, 0, only(load(column, 0), j - top + 1, LANES))
    for k in range(j - top + 1, LANES):
        target, multiplier = band[top + k], -column[k] * inverse
        for i in range(0, len(column), LANES):
            store(target, i, plus_product(load(target, i), multiplier, load(column, i)))


@kernel
def eliminate_block(band: Array, inverses: Array, top: int) -> None:
    """Take a block whose columns have been eliminated out of all later ones."""
    block, scales, zero = band[top:], load(inverses, top), spread(0.0)
    for i in range(len(block[0]) - LANES, -1, -LANES):
        scaled = (
            plus_product(zero, lane(scales, 0), load(block[0], i)),
            plus_product(zero, lane(scales, 1), load(block[1], i)),
            plus_product(zero, lane(scales, 2), load(block[2], i)),
            plus_product(zero, lane(scales, 3), load(block[3], i)),
            plus_product(zero, lane(scales, 4), load(block[4], i)),
            plus_product(zero, lane(scales, 5), load(block[5], i)),
            plus_product(zero, lane(scales, 6), load(block[6], i)),
            plus_product(zero, lane(scales, 7), load(block[7], i)),
        )
        for j in range(LANES, i + LANES):
            entries = load(block[j], i - first_row(j))
            for k in range(LANES):
                entries = plus_product(entries, -block[k, j], scaled[k])
            store(block[j], i - first_row(j), entries)
        for k in range(LANES):
            store(block[k], i, scaled[k])


@kernel
def solve_band(band: Array, inverses: Array, x: Array) -> None:
    """Overwrite x with the solution of L D L' y = x. Leading zeros cost nothing on the way down."""
    count, width, zero = len(inverses), len(band[0]), spread(0.0)
    for top in range(0, count, LANES):
        below, block, head = x[top:], band[top:], load(x, top)
        if all_between(head, zero, zero):
            continue
        for k in range(1, LANES):
            value = lane(head, k)
            for i in range(k):
                value -= block[i, k] * lane(head, i)
            head = with_lane(head, k, value)
        for i in range(LANES, width, LANES):
            rest = load(below, i)
            for k in range(LANES):
                rest = plus_product(rest, -lane(head, k), load(block[k], i))
            store(below, i, rest)
        store(below, 0, plus_product(zero, head, load(inverses, top)))
    head = zero
    for top in range(count - LANES, -1, -LANES):
        below, block = x[top:], band[top:]
        s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = zero
        for i in range(width - LANES, 0, -LANES):
            known = load(below, i)
            s0, s1 = plus_product(s0, known, load(block[0], i)), plus_product(s1, known, load(block[1], i))
            s2, s3 = plus_product(s2, known, load(block[2], i)), plus_product(s3, known, load(block[3], i))
            s4, s5 = plus_product(s4, known, load(block[4], i)), plus_product(s5, known, load(block[5], i))
            s6, s7 = plus_product(s6, known, load(block[6], i)), plus_product(s7, known, load(block[7], i))
        head = plus_product(load(below, 0), -1.0, sums_of((s0, s1, s2, s3, s4, s5, s6, s7)))
        for k in range(LANES - 2, -1, -1):
            value = lane(head, k)
            for i in range(LANES - 1, k, -1):
                value -= block[k, i] * lane(head, i)
            head = with_lane(head, k, value)
        store(below, 0, head)


@kernel
def update_band(band: Array, inverses: Array, weight: float, w: Array) -> float:
    """Make the factor that of K + weight w w', and destroy w. Return det K after over det K before.

    This is method C1 of Gill, Golub, Murray and Saunders (1974).
    """
    t, zero = 1.0 / weight, spread(0.0)
    for top in range(0, len(inverses), LANES):
        below, block, head, betas = w[top:], band[top:], load(w, top), zero
        if all_between(head, zero, zero):
            continue
        for k in range(LANES):
            p, entries = lane(head, k), load(block[k], 0)
            scaled = p * inverses[top + k]
            previous, t = t, t + p * scaled
            inverse = 1.0 / t
            inverses[top + k] *= previous * inverse
            betas, head = with_lane(betas, k, scaled * inverse), plus_product(head, -p, entries)
            store(block[k], 0, plus_product(entries, scaled * inverse, only(head, k + 1, LANES)))
        for i in range(LANES, len(block[0]), LANES):
            rest = load(below, i)
            for k in range(LANES):
                entries = load(block[k], i)
                rest = plus_product(rest, -lane(head, k), entries)
                store(block[k], i, plus_product(entries, lane(betas, k), rest))
            store(below, i, rest)
    return t * weight
