"""What an adviser would say first of a plan, whatever limits were set for it."""

from collections.abc import Iterator

from reportgen.analysis.audit.advice import POOR_DU
from reportgen.common.messages import Amount, Message, say
from reportgen.simulation.simulate import Simulation

_UNEVEN_DU = 0.7
_WASTEFUL = 0.5  # of the pumped water put to use
_MUCH_OUTSIDE = 0.25  # of it, past the boundary


def cautions(simulation: Simulation) -> Iterator[Message]:
    """Yield poor evenness and wasted water."""
    metrics = simulation.plan.metrics
    if not metrics.pumped:
        return
    du = Amount(metrics.du, "share")
    if metrics.du < POOR_DU:
        yield say("The watering is poor: the driest quarter of the field gets only {du} of the mean.", du=du)
    elif metrics.du < _UNEVEN_DU:
        yield say("The watering is uneven: the driest quarter of the field gets {du} of the mean.", du=du)
    outside = metrics.outside / metrics.pumped
    if metrics.efficiency < _WASTEFUL or outside > _MUCH_OUTSIDE:
        yield say(
            "Much water is wasted: {used} of it goes to meet the need, and {outside} lands outside the "
            "field.",
            used=Amount(round(metrics.efficiency, 2), "share"),
            outside=Amount(round(outside, 2), "share"),
        )
