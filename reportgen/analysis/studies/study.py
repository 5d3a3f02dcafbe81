"""Everything that a scenario's page shows besides the plan itself."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.studies.spacing import (
    EdgeCurve,
    SpacingTables,
    edge_curve,
    round_spacings,
    spacing_tables,
)
from reportgen.analysis.studies.stability import Stability, stability
from reportgen.model.profile import Profile
from reportgen.model.work import MOVE_ESTIMATES
from reportgen.simulation.hydraulics.capacity import most_sprinklers
from reportgen.simulation.scheduling.moving import estimated_seconds, usual_carry
from reportgen.simulation.simulate import Simulation


@dataclass(frozen=True, eq=False)
class Study:
    """The sprinkler at the plan's mean pressure, and what it would do in other conditions, in SI."""

    profile: Profile
    throw: float
    head_pressure: float
    head_flow: float
    spacing: SpacingTables
    edge: EdgeCurve
    stability: Stability
    most_sprinklers: int
    mean_carry: float
    move_estimate: float  # for an ordinary move of such a lateral


def study(simulation: Simulation, unit: float) -> Study:
    """Return the engineering detail for a plan's page. Spacings are round numbers of `unit` (m)."""
    system = simulation.system
    plan = simulation.plan
    spray = simulation.distribution.spray
    pressure = simulation.distribution.hydraulics.mean_pressure
    profile = spray.profile(pressure)
    throw = spray.throw(pressure)
    footprint = spray.footprint(profile)
    longest = max(plan.layout.placements, key=lambda placement: len(placement.outlets))
    along = max(float(np.diff(longest.outlets).mean()), throw / 10) if len(longest.outlets) > 1 else throw
    between = max(system.mainline.valve_spacing, throw / 10) if system.mainline else throw
    carry = plan.metrics.carried / plan.metrics.moves
    estimate = MOVE_ESTIMATES[system.lateral.kind]
    return Study(
        profile=profile,
        throw=throw,
        head_pressure=pressure,
        head_flow=float(np.mean([head.flow for position in plan.positions for head in position.heads])),
        spacing=spacing_tables(footprint, round_spacings(throw, unit)),
        edge=edge_curve(footprint, along, between, throw),
        stability=stability(simulation),
        most_sprinklers=most_sprinklers(system),
        mean_carry=carry,
        move_estimate=estimated_seconds(estimate, usual_carry(plan.layout), longest.length),
    )
