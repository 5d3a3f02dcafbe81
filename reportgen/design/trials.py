"""Evaluating one set of choices as its file will be, and the rules that a design keeps."""

import math
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.evaluation import Evaluation, evaluate
from reportgen.analysis.parts import parts_list
from reportgen.analysis.pipe_loads import pipe_warnings
from reportgen.changes.change import apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.design.brief import Brief
from reportgen.design.choices import Choices, efficiency_choice, planned_positions
from reportgen.design.costs import Year
from reportgen.model.plan import Plan
from reportgen.model.system import System
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan

_NEXT_TO_NONE = 1.5e-3  # m of the crop's use in a season, which is a few hours' worth
_A_POINT = 0.011  # of efficiency, by which the quick look may have been too kind


@dataclass(frozen=True, eq=False)
class Design:
    """A system that has been evaluated as its file will be, and keeps every rule."""

    choices: Choices
    system: System
    plan: Plan
    season: SeasonPlan | None
    year: Year
    cost: float  # a year
    relative: bool  # whether that rests on any assumed price

    @property
    def stress_days(self) -> int:
        """Return the days of its season on which any position is past the stress line."""
        return self.season.totals.stress_days if self.season else 0

    @property
    def shortfall_rank(self) -> int:
        """Return 0 if its crop lacks next to nothing, 1 if it lacks too little to notice, or else 2."""
        if not self.season or self.season.totals.unmet <= _NEXT_TO_NONE:
            return 0
        return 2 if self.season.goes_short else 1


@dataclass(frozen=True)
class Failure:
    """The rule that some choices break, with their DU if they were simulated, or why they cannot be made."""

    rule: str
    du: float | None = None
    misfit: Misfit | None = None


def try_choices(brief: Brief, choices: Choices) -> Design | Failure:
    """Return the design that these choices make, or why they make none."""
    scenario = apply_changes(brief.scenario, choices.changes)
    if isinstance(scenario, Misfit):
        return Failure("misfit", misfit=scenario)
    evaluation = evaluate(scenario)
    simulation = evaluation.simulation
    if not simulation:
        return Failure("limits")
    if rule := broken_rule(simulation):
        return Failure(rule, simulation.plan.metrics.du)
    if amended := _amended(brief, choices, evaluation, simulation):
        return try_choices(brief, amended)
    if evaluation.missed_limits:
        return Failure("crop", simulation.plan.metrics.du)

    plan = simulation.plan
    season = evaluation.season
    parts = parts_list(simulation.system, plan.layout, scenario.in_feet)
    year = brief.costing.a_year(plan.metrics, season.totals if season else None)
    cost = brief.costing.of_plan(parts, year)
    return Design(choices, simulation.system, plan, season, year, cost, brief.costing.is_relative(parts))


def _amended(
    brief: Brief, choices: Choices, evaluation: Evaluation, simulation: Simulation
) -> Choices | None:
    """Return the choices with what only a simulation can tell, or None if they stand as they are."""
    amended = choices
    if evaluation.scenario.is_planned:  # so that the file builds at once, and gives this plan on any machine
        amended += planned_positions(brief, simulation.plan)
    if brief.assumes_efficiency:
        efficiency = _efficiency(brief, simulation)
        if efficiency < (simulation.system.limits.efficiency or math.inf) - _A_POINT:
            amended += efficiency_choice(brief, efficiency)
    return None if amended is choices else amended


def _efficiency(brief: Brief, simulation: Simulation) -> float:
    """Return the efficiency that may be counted on with the pattern that was simulated."""
    plan = simulation.plan
    distribution = simulation.distribution
    minutes = np.array(plan.position_minutes, dtype=float)
    gross = distribution.gross_depth(minutes)
    low_quarter = plan.metrics.du * plan.metrics.mean_depth
    at_cover = distribution.position_rates.depth_reached(minutes, brief.system.limits.cover)
    return brief.efficiency(low_quarter / gross, at_cover / gross)


def broken_rule(simulation: Simulation) -> str | None:
    """Return the name of a limit or a rule of the trade that a plan breaks, or None."""
    plan = simulation.plan
    hydraulics = simulation.distribution.hydraulics
    sprinkler = simulation.system.sprinkler
    pressures = np.concatenate([position.pressures for position in plan.positions])
    too_low = pressures.min() < sprinkler.least_working_pressure
    too_high = pressures.max() > (sprinkler.greatest_pressure or math.inf)
    rules = {
        "flow": any(solved.tree.starved for solved in hydraulics.sets),
        "rate": "rate" in plan.broken_limits or not simulation.scheduler.steady,
        "time": bool(simulation.schedule.uncut) or "time" in plan.broken_limits,
        "evenness": "du" in plan.broken_limits,
        "variation": max(position.pressure_variation for position in plan.positions) > MOST_VARIATION,
        "pressure": too_low or too_high or any(pipe_warnings(hydraulics)),
        "limits": not plan.feasible,
    }
    return next((name for name, broken in rules.items() if broken), None)
