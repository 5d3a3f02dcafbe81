"""The order of moves that carries the pipe least far, round a closed tour."""

from collections.abc import Sequence

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.layout import Placement

EXACT_UP_TO = 12


def shortest_tour(points: Floats, *, quick: bool = False) -> list[int]:
    """Return the order of these points, as [n, 2], along a closed tour from the first.

    It is exact for small tours. Beyond, it is Christofides' tour improved by 2-opt and Or-opt.
    `quick` starts the improvement from nearest neighbours, for plans that are only being compared.
    """
    if len(points) <= 3:
        return list(range(len(points)))
    distances = np.hypot(*(points[:, None] - points).transpose(2, 0, 1))
    if len(points) <= EXACT_UP_TO:
        return _held_karp(distances)
    order = _improved(distances, _nearest_neighbours(distances) if quick else _christofides(distances))
    return order[order.index(0) :] + order[: order.index(0)]


def _held_karp(distances: Floats) -> list[int]:
    """Return the shortest tour. best[visited, last] is the shortest path from 0 through that bit set."""
    count = len(distances) - 1
    best = np.full((1 << count, count), np.inf)
    best[1 << np.arange(count), np.arange(count)] = distances[0, 1:]
    sets = np.arange(1 << count)
    for size in range(2, count + 1):
        of_size = sets[np.bitwise_count(sets) == size]
        for last in range(count):
            bit = 1 << last
            visited = of_size[(of_size & bit) != 0]
            best[visited, last] = (best[visited ^ bit] + distances[1:, last + 1]).min(axis=1)
    order = [0]
    left = (1 << count) - 1
    while left:
        last = int((best[left] + distances[1:, order[-1]]).round(9).argmin())
        order.append(last + 1)
        left ^= 1 << last
    return order


def _nearest_neighbours(distances: Floats) -> list[int]:
    order = [0]
    for _ in distances[1:]:
        onward = distances[order[-1]].copy()
        onward[order] = np.inf
        order.append(int(onward.argmin()))
    return order


def _christofides(distances: Floats) -> list[int]:
    import networkx

    # A zero would be read as no edge at all.
    graph = networkx.from_numpy_array((distances + 1e-9) * (1 - np.eye(len(distances))))
    return [int(node) for node in networkx.approximation.christofides(graph)[:-1]]


def _improved(distances: Floats, start: list[int]) -> list[int]:
    """Return the tour after 2-opt and Or-opt moves, until none shortens it."""
    order = np.array(start)
    improved = True
    while improved:
        improved = False
        for _ in start:
            order = np.roll(order, -1)
            after = np.roll(order, -1)
            edges = distances[order, after]
            # Reverse the stretch that follows the first point ...
            reversing = (distances[order[0], order] + distances[order[1], after] - edges[0] - edges)[2:-1]
            # ... or put the first point somewhere else.
            saved = edges[0] + edges[-1] - distances[order[-1], order[1]]
            moving = (distances[order[0], order] + distances[order[0], after] - edges - saved)[1:-1]
            if reversing.min() < -1e-9:
                end = int(reversing.argmin()) + 3
                order[1:end] = order[1:end][::-1].copy()
                improved = True
            elif moving.min() < -1e-9:
                order = np.insert(order[1:], int(moving.argmin()) + 1, order[0])
                improved = True
    return [int(point) for point in order]


def shortest_route(placements: Sequence[Placement], *, quick: bool = False) -> list[int]:
    """Return the indices of the placements along the shortest tour, from the one nearest the south-west."""
    points = np.array([(placement.x, placement.y) for placement in placements])
    by_corner = np.argsort(points.sum(axis=1), kind="stable")
    return [int(by_corner[index]) for index in shortest_tour(points[by_corner], quick=quick)]
