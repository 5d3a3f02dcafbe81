"""The planner's stand-in for the depth map: coarse points, one smooth pattern, and exact gradients."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import rotated
from reportgen.planning.space import Samples
from reportgen.simulation.distribution.footprints import Footprint

_TABLE = 256
_MARGIN = 0.25  # of the reach: how far a head may move before its neighbours are looked up again
_ANCHOR_STEP = _MARGIN * _TABLE


@dataclass(frozen=True, eq=False)
class Kernel:
    """A round pattern (share per m²) about `drift`, the point to which wind carries its middle."""

    reach: float
    heights: Floats
    slopes: Floats
    drift: Floats

    @classmethod
    def of(cls, footprint: Footprint, turn: float) -> Self:
        """Return the round pattern nearest to this footprint, in a frame rotated by `turn` (rad)."""
        axis = np.linspace(-footprint.reach, footprint.reach, 81)
        weights = footprint.share(axis, axis[:, None])
        drift = (np.array([weights.sum(axis=0) @ axis, weights.sum(axis=1) @ axis]) / weights.sum()).round(3)
        turns = np.linspace(0, math.tau, 24, endpoint=False)[:, None]

        def round_about(radii: Floats) -> Floats:
            east = drift[0] + radii * np.cos(turns)
            north = drift[1] + radii * np.sin(turns)
            return np.asarray(footprint.share(east, north).mean(axis=0))

        radii = np.linspace(0, footprint.reach, _TABLE + 1)
        heights = round_about(radii)
        last_wet = np.flatnonzero(heights > 1e-3 * heights.max())[-1]
        reach = float(radii[min(last_wet + 1, _TABLE)])
        radii = np.linspace(0, reach, _TABLE + 1)
        heights = np.r_[round_about(radii[:-1]), 0]
        # A cliff has no gradient to follow, so it is cut back to a slope, on the safe side.
        steepest = 12 / (math.pi * reach**3)
        heights = np.minimum.accumulate((heights + steepest * radii)[::-1])[::-1] - steepest * radii
        return cls(reach, np.maximum(heights, 0), np.r_[np.diff(heights), 0], rotated(drift, -turn))


class Coverage:
    """The depth at each sample. A head is paired only with the points near it, unless that is most."""

    def __init__(self, samples: Samples, kernel: Kernel) -> None:
        self.samples = samples
        self.kernel = kernel
        radius = kernel.reach * (1 + _MARGIN) / samples.step
        self.neighbours = math.ceil(math.pi * radius**2 + 4 * radius)
        self.dense = len(samples.points) <= 1.7 * self.neighbours
        self._scaled = samples.points * (_TABLE / kernel.reach)
        self._x, self._y = self._scaled.T.copy()
        self._near: Ints = np.empty((0, 0), dtype=np.intp)
        self._anchors: Floats = np.empty((0, 2))
        self._tree: Any = None
        self._around: dict[tuple[float, ...], Ints] = {}

    @property
    def pairs_per_head(self) -> int:
        """Return the work for each head. A pair that must be looked up counts double."""
        return len(self.samples.points) if self.dense else 2 * self.neighbours

    def _find_neighbours(self, heads: Floats) -> None:
        """Give each head the neighbours of the nearest anchor of a lattice, which many starts share."""
        from scipy.spatial import cKDTree

        if self._tree is None:
            self._tree = cKDTree(self._scaled)
        if self._anchors.shape != heads.shape:
            self._anchors = np.full(heads.shape, np.inf)
            self._near = np.empty((len(heads), self.neighbours), dtype=np.intp)
            self._x, self._y = np.empty((2, len(heads), self.neighbours))
        moved = np.flatnonzero(np.hypot(*(heads - self._anchors).T) > _MARGIN * _TABLE)
        if len(moved):
            self._anchors[moved] = np.rint(heads[moved] / _ANCHOR_STEP) * _ANCHOR_STEP
            anchors = list(map(tuple, self._anchors[moved].tolist()))
            if new := [anchor for anchor in anchors if anchor not in self._around]:
                self._around.update(zip(new, self._tree.query(new, self.neighbours)[1], strict=True))
            near = np.array([self._around[anchor] for anchor in anchors])
            self._near[moved] = near
            self._x[moved] = self._scaled[:, 0][near]
            self._y[moved] = self._scaled[:, 1][near]

    def depths(self, heads: Floats, weights: Floats) -> Floats:
        """Return the sum over heads, as [n, 2], of weight × share per m², at every point."""
        heads = (heads + self.kernel.drift) * (_TABLE / self.kernel.reach)
        if not self.dense:
            self._find_neighbours(heads)
        self._east = heads[:, :1] - self._x
        self._north = heads[:, 1:] - self._y
        self._distance = np.sqrt(self._east * self._east + self._north * self._north + 1e-9)
        index = self._distance.astype(np.intp)
        self._slopes = self.kernel.slopes.take(index, mode="clip")
        self._shares = self.kernel.heights.take(index, mode="clip") + self._slopes * (self._distance - index)
        if self.dense:
            return np.asarray(weights @ self._shares)
        sums = np.bincount(self._near.ravel(), (self._shares * weights[:, None]).ravel(), len(self._scaled))
        return np.asarray(sums, dtype=np.float64)

    def gradients(self, by_depth: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Return a gradient by depth as gradients by the heads' places and weights, for the last `depths`."""
        pulls = by_depth if self.dense else by_depth[self._near]
        radial = self._slopes * pulls / self._distance
        by_place = np.column_stack([np.vecdot(radial, self._east), np.vecdot(radial, self._north)])
        return by_place * (weights * _TABLE / self.kernel.reach)[:, None], np.vecdot(self._shares, pulls)
