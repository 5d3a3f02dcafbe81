"""How many sprinklers a supply and a lateral can carry."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from reportgen.model.layout import Layout, Placement
from reportgen.model.pipes import MOST_SPRINKLERS, evenly_spread
from reportgen.model.system import System
from reportgen.model.terrain import LEVEL
from reportgen.simulation.hydraulics.sets import Hydraulics, solve_layout

MOST_VARIATION = 0.2  # of pressure along a lateral: the trade's rule, which keeps flows within about 10 %
_LEAST_OF_SUPPLY = 0.8  # with no working range known, a fifth off the supply's pressure is too much


def on_level_ground(system: System) -> System:
    """Return the system with no slope, no mainline and any hose coiled up, for judging its lateral alone."""
    hose = replace(system.hose, hydrants=()) if system.hose else None
    return replace(system, field=replace(system.field, terrain=LEVEL), mainline=None, hose=hose)


def solve_alone(system: System, outlets: tuple[float, ...]) -> Hydraulics:
    """Return the hydraulics of one level lateral with these outlets (m), centred on the origin."""
    placement = Placement("", 0, 0, 0, system.lateral.length, outlets)
    return solve_layout(on_level_ground(system), Layout.of_one_lateral([placement]))


def supply_carries(system: System, outlets: tuple[float, ...]) -> bool:
    """Return whether a level lateral with these outlets (m) keeps the 20 % rule and a working pressure."""
    alone = solve_alone(system, outlets)
    solved = alone.sets[0]
    supply = alone.system.supply
    pressures = solved.pressures[0]
    least = system.sprinkler.least_pressure
    if np.ptp(pressures) > MOST_VARIATION * pressures.mean():
        return False
    if least is not None:
        return bool(pressures.min() >= least)
    at_inlet = solved.tree.pipe_pressures[0]
    return bool(at_inlet >= _LEAST_OF_SUPPLY * supply.pressure_at(solved.nozzle_flow))


def most_sprinklers(system: System) -> int:
    """Return the most evenly spread sprinklers that the supply and pipe can carry, up to MOST_SPRINKLERS."""

    def too_many(count: int) -> bool:
        return not supply_carries(system, evenly_spread(system.lateral.length, count))

    # Doubling first spares the solver counts far beyond what the pipe can carry.
    high = 1
    while high <= MOST_SPRINKLERS and not too_many(high):
        high *= 2
    untried = range(high // 2 + 1, min(high, MOST_SPRINKLERS + 1))
    return high // 2 + bisect_left(untried, True, key=too_many)
