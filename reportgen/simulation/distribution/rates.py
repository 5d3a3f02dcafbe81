"""The rates that each set of a layout gives on a grid."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.constants import MINUTE
from reportgen.model.layout import Layout
from reportgen.simulation.distribution.grid import Grid, Patch
from reportgen.simulation.distribution.uniformity import depth_reached


class RateMaps:
    """The rates on a grid, as one patch for each position or each set. `peaks` are the greatest (m/s).

    Where the wind varies, depth follows the mean rates of `patches`, but any one hour has one wind, so the
    rate limit is held against the `fastest`.
    """

    def __init__(self, grid: Grid, patches: Iterable[Patch], fastest: Iterable[Patch] = ()) -> None:
        self.grid = grid
        self.patches = tuple(patches)
        self.fastest = tuple(fastest) or self.patches
        self.peaks = np.array([patch.rates.max(initial=0.0) for patch in self.fastest])
        self._scratch = np.zeros(grid.size)

    def by_set(self, layout: Layout) -> "RateMaps":
        """Return the rates of each set of the layout, if these are the rates of its positions."""
        if len(layout) == len(self.patches):
            return self
        groups = [layout.positions_of(index) for index in range(len(layout))]
        patches = [self._sum(self.patches, group) for group in groups]
        if all(mean is fastest for mean, fastest in zip(self.patches, self.fastest, strict=True)):
            return RateMaps(self.grid, patches)
        return RateMaps(self.grid, patches, [self._sum(self.fastest, group) for group in groups])

    def _sum(self, patches: Sequence[Patch], indices: Iterable[int]) -> Patch:
        total = np.zeros(self.grid.size)
        for index in indices:
            total[patches[index].points] += patches[index].rates
        wet = np.flatnonzero(total)
        return Patch(wet, total[wet])

    def depths(self, seconds: Floats) -> Floats:
        """Return the depth (m) at every point after each patch has run for its seconds."""
        total = np.zeros(self.grid.size)
        for patch, time in zip(self.patches, seconds, strict=True):
            np.add.at(total, patch.points, time * patch.rates)
        return total

    def depth_reached(self, minutes: Floats, cover: float) -> float:
        """Return the depth (m) that the share `cover` of the field gets from these minutes at each set."""
        return depth_reached(self.depths(minutes * MINUTE), self.grid.cells, cover)

    def blend(self, weights: Mapping[int, float]) -> Patch:
        """Return the weighted sum of a few patches' fastest rates. Its points come in turn, with repeats."""
        for index, weight in weights.items():
            np.add.at(self._scratch, self.fastest[index].points, weight * self.fastest[index].rates)
        points = np.concatenate([self.fastest[index].points for index in weights])
        rates = self._scratch[points]
        self._scratch[points] = 0
        return Patch(points, rates)

    def rows(self, points: Ints) -> Floats:
        """Return the rate (m/s) from each set at these points, as [points, sets]."""
        table = np.zeros((len(points), len(self.patches)))
        for column, patch in enumerate(self.patches):
            if len(patch.points):
                at = np.searchsorted(patch.points, points).clip(max=len(patch.points) - 1)
                table[:, column] = np.where(patch.points[at] == points, patch.rates[at], 0)
        return table


def over_winds(patches: Sequence[Patch], shares: Sequence[float]) -> tuple[Patch, Patch]:
    """Return the mean and the greatest rate at each point, from one set's patch in each wind."""
    if len(patches) == 1:
        return patches[0], patches[0]
    points = np.unique(np.concatenate([patch.points for patch in patches]))
    rates = np.zeros((len(patches), len(points)))
    for row, patch in zip(rates, patches, strict=True):
        row[np.searchsorted(points, patch.points)] = patch.rates
    return Patch(points, shares @ rates), Patch(points, rates.max(axis=0))
