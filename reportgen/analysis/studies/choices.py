"""The planner's other choices: a move more or fewer, and other numbers of sprinklers."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.explain import explain_simulation
from reportgen.analysis.findings import Findings
from reportgen.analysis.studies.maps import Maps, display_maps
from reportgen.analysis.studies.shapes import DuByShape, du_by_shape
from reportgen.analysis.studies.stability import farthest_from_a_head
from reportgen.model.layout import MOST_POSITIONS
from reportgen.model.pipes import MOST_SPRINKLERS, evenly_spread
from reportgen.model.plan import Metrics, Plan
from reportgen.model.system import System
from reportgen.planning.lateral_option import LateralOption
from reportgen.planning.planner import Attempt, Planner
from reportgen.planning.ranking import beats
from reportgen.planning.routine import keep_routine
from reportgen.planning.search import FoundLayout
from reportgen.planning.searcher import Task
from reportgen.planning.tuning import FOLLOW_UP, GLANCE, SCAN
from reportgen.simulation.hydraulics.capacity import supply_carries
from reportgen.simulation.simulate import Simulation, simulate

_SMALL = 16  # positions; larger plans get a smaller table and a shorter search


@dataclass(frozen=True, eq=False)
class Alternative:
    """A whole plan with another number of moves."""

    system: System
    plan: Plan
    findings: Findings
    maps: Maps
    farthest: float  # m from any point of the field to a sprinkler
    running_rate: float  # m/s
    du_by_shape: DuByShape | None


@dataclass(frozen=True)
class Combination:
    """A number of sprinklers and of positions, and what a short search made of them."""

    sprinklers: int
    positions: int
    verdict: str  # "chosen", "feasible", "not found", "too few" or "supply"
    metrics: Metrics | None = None


@dataclass(frozen=True, eq=False)
class Choices:
    """What else the planner could have recommended."""

    alternatives: tuple[Alternative, ...]
    combinations: tuple[Combination, ...]


def other_choices(search: FoundLayout, chosen: Plan) -> Choices | None:
    """Return the plans around the chosen one that nothing beats; None if there can be no choice."""
    planner = search.planner
    if planner is None or search.obstacles:
        return None
    leader = planner.leader()
    if not leader:
        return None
    thorough = leader.plan.feasible and leader.positions <= _SMALL
    most = min(leader.positions + (2 if thorough else 1), MOST_POSITIONS)
    counts = range(max(leader.positions - 1, 1), most + 1)
    plans = _with_other_counts(planner, leader, counts, SCAN if thorough else FOLLOW_UP)
    others = [plan for count, plan in plans.items() if plan.feasible and count != leader.positions]
    alternatives = _unbeaten(planner, others, chosen)
    options = _options_to_show(planner, leader, thorough)
    cells = [(option, count) for option in options for count in counts]
    barred = {cell: _ruled_out(planner, *cell) for cell in cells}
    tasks = {}
    for option, count in cells:
        if not barred[option, count]:
            tasks[option, count] = Task(option.outlets, count, FOLLOW_UP, plans.get(count, leader.plan))
    found = dict(zip(tasks, planner.plans_for(list(tasks.values())), strict=True))
    found[leader.option, leader.positions] = chosen
    combinations = [_combination(*cell, barred[cell], found.get(cell), chosen) for cell in cells]
    return Choices(tuple(map(_alternative, alternatives)), tuple(combinations))


def _unbeaten(planner: Planner, others: list[Plan], chosen: Plan) -> list[Simulation]:
    """Return the other plans, finished as the chosen one is, but for any that a feasible plan beats."""
    finished = []
    for plan in others:
        exact = simulate(planner.system, planner.rerouted(plan).layout)
        regular, _ = keep_routine(exact, free=np.ones(len(plan.layout), dtype=bool))
        finished.append(regular)
    plans = [chosen, *(simulation.plan for simulation in finished)]
    rivals = [plan.metrics for plan in plans if plan.feasible]
    return [other for other in finished if not any(beats(rival, other.plan.metrics) for rival in rivals)]


def _with_other_counts(planner: Planner, leader: Attempt, counts: range, effort: float) -> dict[int, Plan]:
    """Return the leader's lateral at each number of positions. Each starts from the plan with one fewer."""
    plans = {leader.positions: leader.plan}
    outlets = leader.option.outlets
    beside = [count for count in counts if abs(count - leader.positions) == 1]
    found = planner.plans_for([Task(outlets, count, effort, leader.plan) for count in beside])
    plans |= {count: plan for count, plan in zip(beside, found, strict=True) if plan}
    for count in range(leader.positions + 2, counts.stop):
        if plan := planner.plan_with(leader.option, count, GLANCE, plans.get(count - 1)):
            plans[count] = plan
    return dict(sorted(plans.items()))


def _alternative(simulation: Simulation) -> Alternative:
    findings = explain_simulation(simulation)
    return Alternative(
        system=simulation.system,
        plan=simulation.plan,
        findings=findings,
        maps=display_maps(simulation),
        farthest=farthest_from_a_head(simulation.distribution),
        running_rate=float(simulation.distribution.rates.peaks.max()),
        du_by_shape=du_by_shape(simulation, findings.offset),
    )


def _options_to_show(planner: Planner, leader: Attempt, thorough: bool) -> list[LateralOption]:
    """Return the planner's own options and, for a small plan, one with fewer sprinklers and one with more."""
    options = {len(option.outlets): option for option in planner.options}
    heads = len(leader.option.outlets)
    step = max(heads // 5, 1)
    if thorough:
        for number in (heads - step, heads + step):
            if 1 <= number <= MOST_SPRINKLERS and number not in options:
                outlets = evenly_spread(planner.system.lateral.length, number)
                options[number] = planner.searcher.option(outlets)
    return [options[number] for number in sorted(options)]


def _ruled_out(planner: Planner, option: LateralOption, count: int) -> str | None:
    if option not in planner.options and not supply_carries(planner.system, option.outlets):
        return "supply"
    return "too few" if count < planner.fewest_moves_with(option) else None


def _combination(
    option: LateralOption, count: int, barred: str | None, plan: Plan | None, chosen: Plan
) -> Combination:
    if barred or not plan:
        return Combination(len(option.outlets), count, barred or "not found")
    if plan is chosen:
        verdict = "chosen"
    elif plan.feasible:
        verdict = "feasible"
    else:
        verdict = "not found"
    return Combination(len(option.outlets), count, verdict, plan.metrics)
