"""The shortest way for a hose from a hydrant to any point, round the field's holes."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Ints, Point
from reportgen.model.field import Field
from reportgen.model.layout import HoseRoute, Layout, Placement
from reportgen.model.system import System

GRAZE = 0.02  # m by which a hose may cut the edge of a hole
_MOST_CORNERS = 200  # of all holes together; finer outlines are simplified outwards


class HoseWays:
    """The hydrants and the holes' corners, as `anchors`, each with the least `hose` (m) that reaches it.

    A taut hose runs straight from its last anchor to its end.
    """

    def __init__(self, field: Field, hydrants: tuple[Point, ...]) -> None:
        from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

        holes = shapely.MultiPolygon([shapely.Polygon(ring) for ring in field.holes])
        self._blocked = holes.buffer(-GRAZE)
        shapely.prepare(self._blocked)
        self.anchors = np.vstack([hydrants, _corners(holes)])
        graph = csgraph_from_dense(self._straight(self.anchors) + 1e-9, null_value=np.inf)
        self.hose, self._before, self._hydrant = dijkstra(
            graph, indices=range(len(hydrants)), min_only=True, return_predecessors=True
        )

    def _straight(self, points: Floats) -> Floats:
        """Return the distance (m), as [points, anchors], or infinity where a hole is in the way."""
        starts, ends = np.broadcast_arrays(points[:, None], self.anchors)
        lengths = np.linalg.norm(ends - starts, axis=2)
        if not self._blocked.is_empty:
            lines = shapely.linestrings(np.stack([starts, ends], axis=2).reshape(-1, 2, 2))
            lengths[shapely.intersects(self._blocked, lines).reshape(lengths.shape)] = np.inf
        return np.asarray(lengths)

    def last_anchors(self, points: Floats) -> Ints:
        """Return the anchor from which the shortest hose runs straight to each point, as [n, 2].

        A point within a hole gets the anchor that would serve if the hole were not there.
        """
        around = self.hose + self._straight(points)
        direct = self.hose + np.linalg.norm(points[:, None] - self.anchors, axis=2)
        reachable = np.isfinite(around).any(axis=1)
        return np.asarray(np.where(reachable, around.argmin(axis=1), direct.argmin(axis=1)))

    def lengths(self, points: Floats) -> Floats:
        """Return the hose (m) that reaches each point, as [n, 2]."""
        last = self.last_anchors(points)
        return np.asarray(self.hose[last] + np.linalg.norm(points - self.anchors[last], axis=1))

    def route(self, point: Floats) -> HoseRoute:
        """Return the shortest way from any hydrant to this point."""
        chain = [int(self.last_anchors(point[None])[0])]
        while self._before[chain[-1]] >= 0:
            chain.append(int(self._before[chain[-1]]))
        points = np.vstack([self.anchors[chain[::-1]], point]).round(6).tolist()
        return HoseRoute(int(self._hydrant[chain[0]]), tuple((x, y) for x, y in points))


def _corners(holes: shapely.MultiPolygon) -> Floats:
    outline = holes
    tolerance = GRAZE
    for _ in range(8):
        if shapely.count_coordinates(outline) <= _MOST_CORNERS:
            break
        tolerance *= 2
        outline = holes.buffer(tolerance, join_style="mitre").simplify(tolerance)
    return np.unique(shapely.get_coordinates(outline), axis=0)


@lru_cache(maxsize=8)
def hose_ways(field: Field, hydrants: tuple[Point, ...]) -> HoseWays:
    """Return the ways from these hydrants, worked out once for all the layouts of a search."""
    return HoseWays(field, hydrants)


def connected(system: System, layout: Layout) -> Layout:
    """Return the layout with the inlet, and any hose, of each lateral that is not on a valve."""

    def connect(placement: Placement) -> Placement:
        if placement.valve:
            return placement
        placement = replace(placement, inlet_at=system.lateral.inlet_at, hose=None)
        if system.hose and system.hose.hydrants:
            route = hose_ways(system.field, system.hose.hydrants).route(placement.inlet)
            return replace(placement, hose=route)
        return placement

    return layout.with_each(connect)
