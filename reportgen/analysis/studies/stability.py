"""How a plan holds up, with its timetable unchanged, when the wind rises or the pressure falls."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.curve import PressureCurve
from reportgen.model.supply import PumpPoint
from reportgen.model.system import System
from reportgen.model.weather import CALM, Wind, mean_speed
from reportgen.simulation.distribution.distribute import Distribution, distribute
from reportgen.simulation.distribution.grid import Grid, checking_grid
from reportgen.simulation.distribution.uniformity import depth_reached, distribution_uniformity
from reportgen.simulation.hydraulics.nozzles import THROW_EXPONENT
from reportgen.simulation.hydraulics.sets import Hydraulics, solve_layout
from reportgen.simulation.simulate import Simulation

WIND_SPEEDS = (0.0, 2.0, 4.0, 6.0)
PRESSURE_SHARES = (1.0, 0.9, 0.8, 0.7)
_CELLS = 40_000


@dataclass(frozen=True)
class Trial:
    """The DU, and the depth (m) that the share `cover` gets, under one changed condition."""

    setting: float  # a wind speed, or a share of the supply's pressure
    du: float
    depth_reached: float


@dataclass(frozen=True)
class Stability:
    """A trial for each of WIND_SPEEDS and of PRESSURE_SHARES."""

    winds: tuple[Trial, ...]
    pressures: tuple[Trial, ...]


def _grid(distribution: Distribution) -> Grid:
    field = distribution.system.field
    heads = distribution.head_points
    step = max(distribution.checking_step, math.sqrt(field.area / _CELLS))
    return checking_grid(field, heads, step)


def farthest_from_a_head(distribution: Distribution) -> float:
    """Return the greatest distance (m) from any point of the field to its nearest sprinkler."""
    from scipy.spatial import cKDTree

    return float(cKDTree(distribution.head_points).query(_grid(distribution).points)[0].max())


def stability(simulation: Simulation) -> Stability:
    """Return how the plan fares in each wind and at each lower pressure."""
    system = simulation.system
    plan = simulation.plan
    grid = _grid(simulation.distribution)

    seconds = np.array(plan.position_minutes) * MINUTE

    def trial(setting: float, changed: System) -> Trial:
        if changed is system or changed is simulation.distribution.system:
            return Trial(setting, plan.metrics.du, plan.metrics.depth_reached)
        depths = distribute(solve_layout(changed, plan.layout)).position_rates_on(grid).depths(seconds)
        cells = depths[: grid.cells]
        return Trial(
            setting,
            distribution_uniformity(cells),
            depth_reached(depths, grid.cells, system.limits.cover),
        )

    along = math.pi / 2 - plan.layout.placements[0].angle
    in_winds = []
    for speed in WIND_SPEEDS:
        trials = []
        for winds in _winds_at(speed, system.winds, along):
            windy = system if winds == system.winds else replace(system, winds=winds)
            trials.append(trial(speed, windy))
        in_winds.append(min(trials, key=lambda result: result.du))
    hydraulics = simulation.distribution.hydraulics
    at_pressures = [trial(share, _weaker(hydraulics, share)) for share in PRESSURE_SHARES]
    return Stability(tuple(in_winds), tuple(at_pressures))


def _winds_at(speed: float, winds: tuple[Wind, ...], along: float) -> list[tuple[Wind, ...]]:
    """Return the winds to try at this mean speed: the given ones scaled, or else along and across."""
    if not speed:
        return [CALM]
    if given := mean_speed(winds):
        return [tuple(replace(wind, speed=wind.speed * speed / given) for wind in winds)]
    return [(Wind(speed, along),), (Wind(speed, along + math.pi / 2),)]


def _weaker(hydraulics: Hydraulics, share: float) -> System:
    """Return the system with this share of its pressure. A radius that was given shrinks with it."""
    system = hydraulics.system
    supply = system.supply
    throw = system.sprinkler.throw
    if share == 1:
        return system
    if throw and throw.is_constant:
        throw = PressureCurve.through([(max(hydraulics.mean_pressure, 1.0), throw.values[0])], THROW_EXPONENT)
    curve = tuple(PumpPoint(flow, pressure * share) for flow, pressure in supply.pump_curve)
    weaker = replace(supply, pressure=supply.pressure * share, pump_curve=curve)
    return replace(system, supply=weaker, sprinkler=replace(system.sprinkler, throw=throw))
