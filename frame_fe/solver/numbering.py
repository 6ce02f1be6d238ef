"""The order of the equations."""

import numpy as np

from frame_fe.solver.kernels.records import Array


def node_order(points: Array, ends: Array) -> Array:
    """Return the nodes in an order that gives a narrow band, whatever the user's order.

    A sweep up or across a regular frame beats reverse Cuthill-McKee and costs far less, so that is tried first.
    """
    count = len(points)
    best = np.lexsort(points.T)
    width = _width(best, ends)
    if width * width > 1.5 * count + 16:
        across = np.lexsort(points.T[::-1])
        if (narrower := _width(across, ends)) < width:
            best, width = across, narrower
    if width * width > 1.5 * count + 16 and count > 40:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        links = np.argsort(best)[ends]
        graph = csr_array((np.ones(len(ends)), (links[:, 0], links[:, 1])), shape=(count, count))
        order = best[reverse_cuthill_mckee(graph)]
        if _width(order, ends) < width:
            best = order
    return best


def _width(order: Array, ends: Array) -> int:
    ranks = order.argsort()[ends]
    return int(abs(ranks[:, 0] - ranks[:, 1]).max())
