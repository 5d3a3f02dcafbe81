"""The points at which a field's water is measured, and the rates that sprinklers give there."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from reportgen.common.arrays import Bools, Floats, Ints, Point
from reportgen.model.field import Field
from reportgen.simulation.distribution.footprints import Footprint

FINEST_STEP = 0.25  # m
_FEWEST_ACROSS = 20  # cells, on a very small field
MOST_CELLS = 400_000
_BATCH = 16_000  # cells at a time, to stay within the processor's cache
_MOST_CELL_VISITS = 1e8  # only thousands of heavily overlapping heads come near this
_MOST_CELLS_IN_BOUNDS = 6_000_000  # a thin diagonal strip fills little of its bounding box


@dataclass(frozen=True, eq=False)
class Source:
    """A sprinkler at x, y (m), and the flow from it that reaches the ground (m³/s)."""

    x: float
    y: float
    flow: float
    footprint: Footprint


@dataclass(frozen=True, eq=False)
class Patch:
    """Rates (m/s) at those of a grid's points that get any water, in the points' order."""

    points: Ints
    rates: Floats


@dataclass(frozen=True, eq=False)
class Grid:
    """Square cells of side `step` (m), centred at `x` and `y`, and single `spots`, as [n, 2].

    `inside[row, column]` tells which cells are in the field. Points are numbered with those cells first.
    Cells measure areas; spots are only held to the limits.
    """

    step: float
    x: Floats
    y: Floats
    inside: Bools
    spots: Floats

    @cached_property
    def cells(self) -> int:
        """Return the number of cells in the field."""
        return int(self.inside.sum())

    @property
    def size(self) -> int:
        """Return the number of points: cells and spots together."""
        return self.cells + len(self.spots)

    @cached_property
    def _numbers(self) -> Ints:
        return np.cumsum(self.inside).reshape(self.inside.shape) - 1

    @cached_property
    def points(self) -> Floats:
        """Return x and y of every point, as [size, 2]."""
        rows, columns = np.nonzero(self.inside)
        return np.vstack([np.column_stack([self.x[columns], self.y[rows]]), self.spots])

    def point(self, number: int) -> Point:
        """Return x and y of one point."""
        return float(self.points[number, 0]), float(self.points[number, 1])

    def _windows(self, axis: Floats, centres: Floats, reach: float) -> Ints:
        """Return, for each centre, a run of indices that takes in its reach. All are of one length."""
        length = min(math.floor(2 * reach / self.step + 1e-6) + 1, len(axis))
        first = np.ceil((centres - reach - axis[0]) / self.step - 1e-9).astype(np.intp)
        return np.asarray(np.clip(first, 0, len(axis) - length)[:, None] + np.arange(length))

    def _on_cells(self, sources: Sequence[Source], heads: Floats, reach: float) -> Patch:
        columns = self._windows(self.x, heads[:, 0], reach)
        rows = self._windows(self.y, heads[:, 1], reach)
        east = self.x[columns] - heads[:, :1]
        north = self.y[rows] - heads[:, 1:]
        left = columns.min()
        bottom = rows.min()
        width = columns.shape[1]
        height = rows.shape[1]
        block = np.s_[bottom : rows.max() + 1, left : columns.max() + 1]
        box = np.zeros(self.inside[block].shape)
        corners = np.column_stack([rows[:, 0] - bottom, columns[:, 0] - left]).tolist()
        batch = max(_BATCH // (width * height), 1)
        start = 0
        # Neighbours on a pipe mostly share a footprint, which is then looked up for several at once.
        for footprint, group in itertools.groupby(sources, lambda source: source.footprint):
            flows = np.array([source.flow for source in group])
            for done in range(0, len(flows), batch):
                some = slice(start + done, start + min(done + batch, len(flows)))
                rates = footprint.share(east[some, None, :], north[some, :, None])
                rates *= flows[done : done + batch, None, None]
                for (row, column), window in zip(corners[some], rates, strict=True):
                    box[row : row + height, column : column + width] += window
            start += len(flows)
        wet = (box > 0) & self.inside[block]
        return Patch(self._numbers[block][wet], box[wet])

    def _on_spots(self, sources: Sequence[Source], heads: Floats, reach: float) -> Patch:
        reach += 1e-6
        in_box = (self.spots >= heads.min(axis=0) - reach) & (self.spots <= heads.max(axis=0) + reach)
        near = np.flatnonzero(in_box.all(axis=1))
        near = near[np.argsort(self.spots[near, 0], kind="stable")]
        x, y = self.spots[near].T.copy()
        rates = np.zeros(len(near))
        strips = np.searchsorted(x, heads[:, :1] + (-reach, reach)).tolist()
        for source, (first, last) in zip(sources, strips, strict=True):
            if first < last:
                close = first + np.flatnonzero(np.abs(y[first:last] - source.y) <= reach)
                rates[close] += source.flow * source.footprint.share(x[close] - source.x, y[close] - source.y)
        wet = np.flatnonzero(rates > 0)
        wet = wet[np.argsort(near[wet])]
        return Patch(self.cells + near[wet], rates[wet])

    def patch(self, sources: Sequence[Source]) -> Patch:
        """Return the rate from these sprinklers together. Each touches only the points within its reach."""
        reach = max(source.footprint.reach for source in sources)
        heads = np.array([(source.x, source.y) for source in sources])
        cells = self._on_cells(sources, heads, reach)
        spots = self._on_spots(sources, heads, reach)
        return Patch(np.concatenate([cells.points, spots.points]), np.concatenate([cells.rates, spots.rates]))


@lru_cache(maxsize=4)  # searches, sweeps and remedies simulate one field many times
def _cells(ground: shapely.Polygon, step: float) -> tuple[float, Floats, Floats, Bools]:
    west, south, east, north = ground.bounds
    step = max(step, math.sqrt((east - west) * (north - south) / _MOST_CELLS_IN_BOUNDS))
    step = min(step, (east - west) / 2, (north - south) / 2)
    x = np.arange(west + step / 2, east, step)
    y = np.arange(south + step / 2, north, step)
    return step, x, y, shapely.contains_xy(ground, x, y[:, None])


def cell_grid(field: Field, step: float, spots: Floats | None = None) -> Grid:
    """Return a grid over the field with cells of about `step` (m), and these spots, as [n, 2]."""
    return Grid(*_cells(field.polygon, step), np.empty((0, 2)) if spots is None else spots)


def checking_step(field: Field, heads: int, reach: float) -> float:
    """Return the size (m) of the verifier's cells, for this many heads of this reach (m)."""
    step = min(max(FINEST_STEP, math.sqrt(field.area / MOST_CELLS)), math.sqrt(field.area) / _FEWEST_ACROSS)
    return max(step, math.sqrt(heads * min(4 * reach**2, field.area) / _MOST_CELL_VISITS))


def checking_grid(field: Field, heads: Floats, step: float) -> Grid:
    """Return cells, plus the boundary and the heads' own spots, where the driest and wettest points lie."""
    edge = shapely.get_coordinates(field.polygon.boundary.segmentize(step))
    within = shapely.dwithin(field.polygon, shapely.points(heads), 1e-6)
    return cell_grid(field, step, np.vstack([edge, heads[within]]))
