"""What breaks no limit, but is worth a remedy."""

from collections.abc import Callable, Sequence

import numpy as np

from reportgen.analysis.pipe_loads import too_fast_for_plastic
from reportgen.model.plan import variation
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.simulate import Simulation


def _flow_spread(flows: Sequence[float]) -> float:
    """Return the range of these flows as the range of pressure that would give it in plain nozzles."""
    return variation(1e5 * (np.array(flows) / max(*flows, 1e-12)) ** 2)


def _uneven_lateral(simulation: Simulation) -> bool:
    flows = ([head.flow for head in position.heads] for position in simulation.plan.positions)
    return any(_flow_spread(along_the_lateral) > MOST_VARIATION for along_the_lateral in flows)


def _uneven_mainline(simulation: Simulation) -> bool:
    means = [position.flow / len(position.heads) for position in simulation.plan.positions]
    return bool(simulation.system.mainline) and _flow_spread(means) > MOST_VARIATION


CONCERNS: dict[str, Callable[[Simulation], bool]] = {
    "pulses": lambda simulation: not simulation.scheduler.steady,
    "lateral": _uneven_lateral,
    "mainline": _uneven_mainline,
    "surge": lambda simulation: bool(too_fast_for_plastic(simulation.distribution.hydraulics)),
}
