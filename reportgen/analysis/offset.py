"""What offsetting alternate cycles gains."""

import numpy as np

from reportgen.analysis.findings import OffsetEffect
from reportgen.common.constants import MINUTE
from reportgen.simulation.distribution.offset import offset_cycle
from reportgen.simulation.distribution.uniformity import distribution_uniformity
from reportgen.simulation.simulate import Simulation


def offset_effect(simulation: Simulation) -> OffsetEffect | None:
    """Return the effect of offset cycles, whether or not the farm uses them; None with no mainline."""
    system = simulation.system
    plan = simulation.plan
    rates = simulation.distribution.position_rates
    if system.mainline is None:
        return None
    offset = simulation.offset or offset_cycle(simulation.distribution)
    minutes = np.array(plan.position_minutes, dtype=float)
    both = rates.depths(minutes * MINUTE) + offset.position_rates.depths(minutes * MINUTE)
    pairs = zip(plan.layout.placements, offset.distribution.hydraulics.layout.placements, strict=True)
    return OffsetEffect(
        distance=system.mainline.valve_spacing / 2,
        du=distribution_uniformity(both[: rates.grid.cells]),
        depth_reached=offset.position_rates.depth_reached(minutes, system.limits.cover),
        unshifted=tuple(before.label for before, after in pairs if before == after),
    )
