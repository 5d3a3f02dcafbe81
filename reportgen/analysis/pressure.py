"""Whether a plan fails for want of pressure, which no position or run time can mend."""

from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.messages import Amount, Message, say
from reportgen.simulation.simulate import Simulation

_FAILING = 0.5  # of the least working pressure: below this a head hardly throws
_WIDESPREAD = 0.1  # of the heads


def short_of_pressure(simulation: Simulation) -> Message | None:
    """Return how many sprinklers have too little pressure to throw, and why; None if they do not matter."""
    system = simulation.system
    positions = simulation.plan.positions
    pressures = [head.pressure for position in positions for head in position.heads]
    working = _FAILING * system.sprinkler.least_working_pressure
    failing = sum(pressure < working for pressure in pressures)
    dry_points = [
        breach.where for breach in simulation.plan.breaches if breach.limit == "depth" and breach.where
    ]
    at_dry_point = any(simulation.plan.nearest_head(point).pressure < working for point in dry_points)
    if failing < _WIDESPREAD * len(pressures) and not at_dry_point:
        return None
    return say(
        "The cause is pressure: {count} of the {total} sprinklers have under {working}, and the lowest has "
        "{lowest}. {cause}",
        count=failing,
        total=len(pressures),
        working=Amount(working, "pressure"),
        lowest=Amount(min(pressures), "pressure"),
        cause=why_pressure_is_low(simulation),
    )


def why_pressure_is_low(simulation: Simulation) -> Message:
    """Return whichever of the supply, the height and the pipes takes most from the weakest sprinkler."""
    system = simulation.system
    position = min(simulation.plan.positions, key=lambda position: position.pressures.min())
    solved = simulation.distribution.hydraulics.sets[position.set]
    rise = max(solved.pipework.nodes[node].height for node in solved.pipework.sprinklers[position.lateral])
    lacking_at_the_supply = system.sprinkler.least_working_pressure - system.supply.pressure
    unheld = system.supply.pressure - solved.supply_pressure
    friction = solved.supply_pressure - position.pressures.min() - rise * PASCALS_PER_METRE
    uphill = say("They stand up to {rise} above the supply.", rise=Amount(rise, "length"))
    causes = [
        (lacking_at_the_supply, say("The supply's own pressure is too low.")),
        (unheld, say("The supply cannot hold its pressure at this flow.")),
        (rise * PASCALS_PER_METRE, uphill),
        (friction, say("Friction in the pipes takes most of it.")),
    ]
    _, greatest_cause = max(causes, key=lambda cause: cause[0])
    return greatest_cause
