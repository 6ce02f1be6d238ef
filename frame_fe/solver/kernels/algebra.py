"""Band LDL', its rank-one update, and small dense helpers.

Row j of a band holds 1 / D[j] and then the entries of L below the diagonal in column j. Vectors, and the band,
run on with zeros for one bandwidth past the last equation.
"""

from frame_fe.solver.kernels.records import Array
from section_lib.compiled import kernel


@kernel
def fill(vector: Array, value: float) -> None:
    for i in range(len(vector)):
        vector[i] = value


@kernel
def add_multiple(vector: Array, factor: float, other: Array) -> None:
    for i in range(len(vector)):
        vector[i] += factor * other[i]


@kernel
def copy_into(vector: Array, other: Array) -> None:
    for i in range(len(vector)):
        vector[i] = other[i]


@kernel
def dot(vector: Array, other: Array) -> float:
    total = 0.0
    for i in range(len(vector)):
        total += vector[i] * other[i]
    return total


@kernel
def eliminate_column(band: Array, j: int) -> None:
    """Take one step of LDL'."""
    column = band[j]
    inverse = 1.0 / column[0]
    for i in range(1, len(column)):
        if column[i] != 0.0:
            multiplier = column[i] * inverse
            rest, target = column[i:], band[j + i]
            for k in range(len(rest)):
                target[k] -= multiplier * rest[k]
            column[i] = multiplier
    column[0] = inverse


@kernel
def solve_band(band: Array, count: int, x: Array) -> None:
    """Overwrite x with the solution of L D L' y = x."""
    width = len(band[0]) - 1
    for j in range(count):
        value = x[j]
        if value != 0.0:
            column, below = band[j, 1:], x[j + 1 :]
            for i in range(width):
                below[i] -= value * column[i]
            x[j] = value * band[j, 0]
    for j in range(count - 1, -1, -1):
        column, below = band[j, 1:], x[j + 1 :]
        total = 0.0
        for i in range(width):
            total += column[i] * below[i]
        x[j] -= total


@kernel
def update_band(band: Array, count: int, weight: float, w: Array) -> float:
    """Make the factor that of K + weight w w', and destroy w. Return det K after over det K before.

    This is method C1 of Gill, Golub, Murray and Saunders (1974).
    """
    width = len(band[0]) - 1
    t = 1.0 / weight
    for j in range(count):
        p = w[j]
        if p != 0.0:
            scaled = p * band[j, 0]
            previous, t = t, t + p * scaled
            inverse = 1.0 / t
            band[j, 0] *= previous * inverse
            beta = scaled * inverse
            column, below = band[j, 1:], w[j + 1 :]
            for i in range(width):
                rest = below[i] - p * column[i]
                below[i] = rest
                column[i] += beta * rest
    return t * weight


@kernel
def sweep(matrix: Array, size: int, p: int) -> None:
    """Exchange one unknown with its equation. Swept rows hold minus the inverse, the rest the Schur complement."""
    inverse = 1.0 / matrix[p, p]
    for i in range(size):
        if i != p:
            multiplier = matrix[i, p] * inverse
            for j in range(size):
                if j != p:
                    matrix[i, j] -= multiplier * matrix[p, j]
            matrix[i, p] = multiplier
    for j in range(size):
        matrix[p, j] *= inverse
    matrix[p, p] = -inverse
