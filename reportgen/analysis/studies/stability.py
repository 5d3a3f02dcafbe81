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
    field, heads = distribution.system.field, distribution.head_points
    step = max(distribution.checking_step, math.sqrt(field.area / _CELLS))
    return checking_grid(field, heads, step)


def farthest_from_a_head(distribution: Distribution) -> float:
    """Return the greatest distance (m) from any point of the field to its nearest sprinkler."""
    from scipy.spatial import cKDTree

    return float(cKDTree(distribution.head_points).query(_grid(distribution).points)[0].max())


def stability(simulation: Simulation) -> Stability:
    """Return how the plan fares in each wind and at each lower pressure."""
    system, plan, grid = simulation.system, simulation.plan, _grid(simulation.distribution)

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
    winds = []
    for speed in WIND_SPEEDS:
        windy = [
            system if one == system.winds else replace(system, winds=one)
            for one in _at(speed, system.winds, along)
        ]
        winds.append(min((trial(speed, changed) for changed in windy), key=lambda result: result.du))
    return Stability(
        tuple(winds),
        tuple(trial(share, _weaker(simulation.distribution.hydraulics, share)) for share in PRESSURE_SHARES),
    )


def _at(speed: float, winds: tuple[Wind, ...], along: float) -> list[tuple[Wind, ...]]:
    """Return the winds to try at this mean speed: the given ones scaled, or else along and across."""
    if not speed:
        return [CALM]
    if given := mean_speed(winds):
        return [tuple(replace(wind, speed=wind.speed * speed / given) for wind in winds)]
    return [(Wind(speed, along),), (Wind(speed, along + math.pi / 2),)]


def _weaker(hydraulics: Hydraulics, share: float) -> System:
    """Return the system with this share of its pressure. A radius that was given shrinks with it."""
    system = hydraulics.system
    supply, throw = system.supply, system.sprinkler.throw
    if share == 1:
        return system
    if throw and throw.is_constant:
        throw = PressureCurve.through([(max(hydraulics.mean_pressure, 1.0), throw.values[0])], THROW_EXPONENT)
    curve = tuple(PumpPoint(flow, pressure * share) for flow, pressure in supply.pump_curve)
    weaker = replace(supply, pressure=supply.pressure * share, pump_curve=curve)
    return replace(system, supply=weaker, sprinkler=replace(system.sprinkler, throw=throw))
