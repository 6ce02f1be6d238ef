"""Allocating the kernels' arrays. NumPy would clear and copy records field by field, which is slow."""

from ctypes import addressof, c_char
from math import prod
from typing import Any

import numpy as np

from frame_fe.solver.kernels.records import LANES, Array


def blank(count: int, record: np.dtype[Any]) -> Array:
    """Return records full of zeros."""
    return np.frombuffer(bytearray(count * record.itemsize), record)


def copy_of(table: Array) -> Array:
    return np.ndarray(table.shape, table.dtype, bytearray(table.tobytes()))


def whole_lanes(count: int) -> int:
    return count + -count % LANES


def aligned(*shapes: tuple[int, ...]) -> list[Array]:
    """Return arrays of numbers, not yet cleared, that each start on a cache line."""
    sizes = [whole_lanes(prod(shape)) for shape in shapes]
    memory, arrays = np.empty(sum(sizes) + LANES), []
    offset = -addressof(c_char.from_buffer(memory.data)) % (LANES * memory.itemsize)
    for shape, size in zip(shapes, sizes, strict=True):
        arrays.append(np.ndarray(shape, float, memory, offset))
        offset += size * memory.itemsize
    return arrays
