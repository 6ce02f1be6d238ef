"""Small dense helpers."""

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
