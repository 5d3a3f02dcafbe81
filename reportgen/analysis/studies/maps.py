"""A plan's water on a grid coarse enough to put on a page."""

import math
from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE
from reportgen.model.field import Field
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.distribution.grid import Grid, Patch, cell_grid
from reportgen.simulation.scheduling.rate_limit import timetable_peaks
from reportgen.simulation.simulate import Simulation

_CELLS = 20_000
_POSITION_CELLS = 45_000
_FINEST = 0.5  # m
_CELLS_A_ROW = 150  # what a position's row in a table weighs
_LEAST_POSITION_CELLS = 10_000


@dataclass(frozen=True, eq=False)
class Map:
    """Values as [north, east], at cell centres `step` (m) apart from (x, y), and NaN outside the field."""

    x: float
    y: float
    step: float
    values: Floats


@dataclass(frozen=True, eq=False)
class Maps:
    """A cycle's depth (m), and its peak rate (m/s) under the rate rule."""

    depth: Map
    peak_rate: Map | None = None
    positions: tuple[Map, ...] = ()  # the rate from each alone, cut to the ground that it wets


def display_step(field: Field) -> float:
    """Return the size (m) of the cells that a page shows."""
    west, south, east, north = field.bounds
    return max(min(_FINEST, math.sqrt(field.area) / 40), math.sqrt((east - west) * (north - south) / _CELLS))


def _whole(grid: Grid, values: Floats) -> Map:
    image = np.full(grid.inside.shape, np.nan)
    image[grid.inside] = values
    return Map(float(grid.x[0]), float(grid.y[0]), grid.step, image)


def _cropped(grid: Grid, patch: Patch) -> Map:
    rates = np.full(grid.size, np.nan)
    rates[patch.points] = patch.rates
    image = _whole(grid, rates).values
    wet = ~np.isnan(image)
    rows = np.flatnonzero(wet.any(axis=1))
    columns = np.flatnonzero(wet.any(axis=0))
    if not len(rows):
        return Map(float(grid.x[0]), float(grid.y[0]), grid.step, image[:1, :1].copy())
    window = image[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return Map(float(grid.x[columns[0]]), float(grid.y[rows[0]]), grid.step, window.copy())


def display_maps(simulation: Simulation, depth_alone: bool = False) -> Maps:
    """Return the plan's maps, on grids coarse enough to keep a page light."""
    plan = simulation.plan
    distribution = simulation.distribution
    field = simulation.system.field
    grid = cell_grid(field, display_step(field))
    rates = distribution.position_rates_on(grid)
    depth = _whole(grid, rates.depths(np.array(plan.position_minutes) * MINUTE))
    if depth_alone:
        return Maps(depth)
    assert plan.timetable
    peak = _whole(grid, timetable_peaks(rates, plan.layout, plan.timetable, simulation.system.limits))
    return Maps(depth, peak, _position_maps(distribution, grid))


def _position_maps(distribution: Distribution, grid: Grid) -> tuple[Map, ...]:
    """Return the rate from each position alone, on this grid or one coarse enough for a page to hold all."""
    budget = max(_POSITION_CELLS - _CELLS_A_ROW * len(distribution.positions), _LEAST_POSITION_CELLS)
    for _ in range(4):
        maps = []
        for position in distribution.positions:
            mean_rates, _fastest = distribution.patches(grid, position.heads)
            maps.append(_cropped(grid, mean_rates))
        excess = sum(image.values.size for image in maps) / budget
        if excess <= 1:
            break
        grid = cell_grid(distribution.system.field, grid.step * math.sqrt(excess) * 1.05)
    return tuple(maps)
