"""What an adviser would say first of a plan, whatever limits were set for it."""

from collections.abc import Iterator

from reportgen.analysis.audit.advice import POOR_DU
from reportgen.analysis.findings import Caution
from reportgen.common.messages import Amount, say
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan

_UNEVEN_DU = 0.7
_WASTEFUL = 0.5  # of the pumped water put to use
_MUCH_OUTSIDE = 0.25  # of it, past the boundary


def cautions(simulation: Simulation, season: SeasonPlan | None) -> Iterator[Caution]:
    """Yield poor evenness and wasted water. With a season, the water is that of its timetables."""
    metrics = simulation.plan.metrics
    if not metrics.pumped:
        return
    du = Amount(metrics.du, "share")
    if metrics.du < POOR_DU:
        text = say("The watering is poor: the driest quarter of the field gets only {du} of the mean.", du=du)
        yield Caution("uneven", text)
    elif metrics.du < _UNEVEN_DU:
        text = say("The watering is uneven: the driest quarter of the field gets {du} of the mean.", du=du)
        yield Caution("uneven", text)
    used = metrics.efficiency
    if season:
        totals = season.totals
        kept = max(totals.irrigation - totals.drainage, 0) * simulation.system.field.area
        used = kept / totals.pumped if totals.pumped else 1.0
    outside = metrics.outside / metrics.pumped
    if used < _WASTEFUL or outside > _MUCH_OUTSIDE:
        text = say(
            "Much water is wasted: of all that is pumped, {used} meets the need and {outside} lands outside "
            "the field.",
            used=Amount(round(used, 2), "share"),
            outside=Amount(round(outside, 2), "share"),
        )
        yield Caution("waste", text)
