"""Band LDL' and its rank-one update.

Row j of a band holds column j of L, from the row `first_row(j)` down, with zeros on and above the diagonal. All
columns then meet a vector in the same aligned groups of lanes, so the processor never waits on a half-written one.
`inverses` holds 1 / D. Vectors, and the band, run on with zeros for one band row past the last equation.
"""

from frame_fe.solver.kernels.lanes import load, only_after, plus_product, spread, store, summed
from frame_fe.solver.kernels.records import LANES, Array
from section_lib.compiled import kernel


@kernel
def first_row(j: int) -> int:
    return j & -LANES


@kernel
def eliminate_column(band: Array, inverses: Array, j: int) -> None:
    """Take one step of LDL' on a band that still holds the lower triangle of K."""
    column, top = band[j], first_row(j)
    inverse = inverses[j] = 1.0 / column[j - top]
    for k in range(j - top + 1):
        column[k] = 0.0
    for k in range(j - top + 1, len(column)):
        if column[k] != 0.0:
            target, multiplier, skipped = band[top + k], spread(-column[k] * inverse), first_row(k)
            for i in range(skipped, len(column), LANES):
                store(target, i - skipped, plus_product(load(target, i - skipped), multiplier, load(column, i)))
    for k in range(len(column)):
        column[k] *= inverse


@kernel
def solve_band(band: Array, inverses: Array, x: Array) -> None:
    """Overwrite x with the solution of L D L' y = x. Leading zeros cost nothing on the way down."""
    count, width = len(inverses), len(band[0])
    for j in range(count):
        if x[j] != 0.0:
            column, below, value = band[j], x[first_row(j) :], spread(-x[j])
            for i in range(0, width, LANES):
                store(below, i, plus_product(load(below, i), value, load(column, i)))
    for j in range(count):
        x[j] *= inverses[j]
    for top in range(first_row(count - 1), -1, -LANES):
        below, block = x[top:], band[top:]
        # What lies under a block of columns is known, so their sums do not wait for one another.
        s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = spread(0.0)
        for i in range(width - LANES, 0, -LANES):
            known = load(below, i)
            s0, s1 = plus_product(s0, known, load(block[0], i)), plus_product(s1, known, load(block[1], i))
            s2, s3 = plus_product(s2, known, load(block[2], i)), plus_product(s3, known, load(block[3], i))
            s4, s5 = plus_product(s4, known, load(block[4], i)), plus_product(s5, known, load(block[5], i))
            s6, s7 = plus_product(s6, known, load(block[6], i)), plus_product(s7, known, load(block[7], i))
        sums = (summed(s0), summed(s1), summed(s2), summed(s3), summed(s4), summed(s5), summed(s6), summed(s7))
        for k in range(LANES - 1, -1, -1):
            value = below[k] - sums[k]
            for i in range(LANES - 1, k, -1):
                value -= block[k, i] * below[i]
            below[k] = value


@kernel
def update_band(band: Array, inverses: Array, weight: float, w: Array) -> float:
    """Make the factor that of K + weight w w', and destroy w. Return det K after over det K before.

    This is method C1 of Gill, Golub, Murray and Saunders (1974).
    """
    t = 1.0 / weight
    for j in range(len(inverses)):
        p = w[j]
        if p != 0.0:
            scaled = p * inverses[j]
            previous, t = t, t + p * scaled
            inverse = 1.0 / t
            inverses[j] *= previous * inverse
            column, below, less, beta = band[j], w[first_row(j) :], spread(-p), spread(scaled * inverse)
            for i in range(0, len(column), LANES):
                entries = load(column, i)
                rest = plus_product(load(below, i), less, entries)
                rest = rest if i else only_after(rest, j - first_row(j))
                store(below, i, rest)
                store(column, i, plus_product(entries, beta, rest))
    return t * weight
