"""How far DU moves with the shape of a pattern that nobody measured."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.findings import OffsetEffect
from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE
from reportgen.model.curve import PressureCurve
from reportgen.model.sprinkler import Sprinkler
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.distribution.grid import Grid, cell_grid
from reportgen.simulation.distribution.patterns import measured
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.distribution.uniformity import distribution_uniformity
from reportgen.simulation.hydraulics.nozzles import THROW_EXPONENT
from reportgen.simulation.simulate import Simulation

# A peak, a dome and a plateau. "flat" is left out, since no real head's water ends in a step.
PLAUSIBLE_PATTERNS = ("cone", "elliptical", "exponential")

# A jet too weak to break up lays a ring. These catches (mm), every 0.5 m from a head at 138 kPa in calm air,
# are from github.com/jburguete/mpcotool, applications/sprinkler. It is not an impact head.
_RING_CATCHES = (6.2, 6.2, 7.2, 6.2, 4.1, 4.1, 4.1, 4.8, 4.1, 2.4, 4.5, 4.8, 10.3, 21.4, 37.9, 43.5, 40.7, 0)
_RING_CAN_SPACING = 0.5  # m

_CELLS_IN_A_THROW = 12
_FEWEST_CELLS = 2500


@dataclass(frozen=True)
class DuByShape:
    """A plan's DU under each plausible shape of pattern, with the same throw, positions and run times."""

    one_cycle: dict[str, float]
    two_cycles: dict[str, float]  # empty unless alternate cycles are offset


def du_by_shape(simulation: Simulation, offset: OffsetEffect | None) -> DuByShape | None:
    """Return the DU under each plausible shape, or None if the pattern was measured or fitted to cans.

    The coarse grid gives only the change from the plan's own pattern. That is added to the verified DU, or
    to that of the `offset` for two cycles.
    """
    plan = simulation.plan
    distribution = simulation.distribution
    if distribution.system.sprinkler.pattern == "measured":
        return None

    grid = _coarse_grid(distribution)
    seconds = np.array(plan.position_minutes, dtype=float) * MINUTE
    sprinklers = _plausible_sprinklers(distribution)
    stated, shaped = _depths(distribution, sprinklers, grid, seconds)
    one_cycle = _shifted(plan.metrics.du, stated, shaped)
    if not simulation.offset or not offset:
        return DuByShape(one_cycle, {})

    offset_stated, offset_shaped = _depths(simulation.offset.distribution, sprinklers, grid, seconds)
    both = {shape: shaped[shape] + offset_shaped[shape] for shape in sprinklers}
    return DuByShape(one_cycle, _shifted(offset.du, stated + offset_stated, both))


def _coarse_grid(distribution: Distribution) -> Grid:
    field = distribution.system.field
    throw = distribution.spray.throw(distribution.hydraulics.mean_pressure)
    step = min(throw / _CELLS_IN_A_THROW, math.sqrt(field.area / _FEWEST_CELLS))
    return cell_grid(field, max(step, distribution.checking_step))


def _plausible_sprinklers(distribution: Distribution) -> dict[str, Sprinkler]:
    """Return the plan's sprinkler with each plausible shape. A ring is one only below its working range."""
    spray = distribution.spray
    sprinkler = spray.sprinkler
    if sprinkler.throw is None:  # a droplet model found it
        throw = PressureCurve.through([(spray.pressure, spray.throw(spray.pressure))], THROW_EXPONENT)
        sprinkler = replace(sprinkler, throw=throw)

    sprinklers = {pattern: replace(sprinkler, pattern=pattern) for pattern in PLAUSIBLE_PATTERNS}
    if distribution.hydraulics.mean_pressure < sprinkler.least_working_pressure:
        distances = _RING_CAN_SPACING * np.arange(1, len(_RING_CATCHES) + 1, dtype=np.float64)
        ring = measured(distances, np.array(_RING_CATCHES))
        sprinklers["ring"] = replace(sprinkler, pattern="measured", measured=ring)
    return sprinklers


def _depths(
    distribution: Distribution, sprinklers: dict[str, Sprinkler], grid: Grid, seconds: Floats
) -> tuple[Floats, dict[str, Floats]]:
    """Return the depths (m) from the plan's own pattern, and those from each of these sprinklers."""
    stated = distribution.position_rates_on(grid).depths(seconds)
    shaped = {}
    for shape, sprinkler in sprinklers.items():
        if shape == distribution.system.sprinkler.pattern:
            shaped[shape] = stated
        else:
            shaped[shape] = _reshaped(distribution, sprinkler).position_rates_on(grid).depths(seconds)
    return stated, shaped


def _reshaped(distribution: Distribution, sprinkler: Sprinkler) -> Distribution:
    """Return the same heads, with their flows and arcs, laying their water in this sprinkler's shape."""
    system = distribution.system
    spray = Spray(sprinkler, distribution.spray.pressure, system.lateral.riser_height, system.winds)
    heads = {head.pattern: head for position in distribution.positions for head in position.heads}
    patterns = tuple(spray.profile(heads[index].pressure, heads[index].nozzle) for index in sorted(heads))
    return replace(distribution, spray=spray, patterns=patterns)


def _shifted(du: float, stated: Floats, shaped: dict[str, Floats]) -> dict[str, float]:
    """Return the DU of each shape's depths, less the error that the grid makes in the `stated` ones' `du`."""
    error = distribution_uniformity(stated) - du
    return {
        shape: float(np.clip(distribution_uniformity(depths) - error, 0, 1))
        for shape, depths in shaped.items()
    }
