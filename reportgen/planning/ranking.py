"""Choosing between plans."""

from collections.abc import Sequence

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.limits import Limits
from reportgen.model.plan import Metrics, Plan
from reportgen.model.scenario import SearchOptions
from reportgen.planning import tuning


def shortfall(plan: Plan, limits: Limits) -> float:
    """Return how badly a plan misses its limits, as a sum of shares, to rank those that do."""
    metrics = plan.metrics
    depth_breaches = [breach for breach in plan.breaches if breach.limit == "depth"]
    offset_depths = [breach.value for breach in depth_breaches if breach.in_offset_cycle]
    misses = (
        1 - min([metrics.depth_reached, *offset_depths]) / limits.min_depth,
        1 - metrics.covered / limits.cover,
        1 - limits.max_rate / max(metrics.peak_rate, 1e-12),
        (limits.min_du or 0) - metrics.du,
        1 - (limits.max_water or np.inf) / max(metrics.pumped, 1e-12),
    )
    on_dry_strips = [breach.value for breach in plan.breaches if breach.limit == "dry"]
    total = sum(max(miss, 0) for miss in misses)
    total += sum(min(depth / limits.min_depth, 1) for depth in on_dry_strips)
    if plan.timetable is None or not plan.timetable.fits:
        total += tuning.OVERRUN_SHORTFALL
    return total + tuning.BREACH_SHORTFALL * len(plan.breaches)


def running_cost(plan: Plan, search: SearchOptions) -> float:
    """Return the cost of a cycle's labour, water and energy."""
    return sum(search.prices.running_costs(plan.metrics).values())


def beats(metrics: Metrics, rival: Metrics) -> bool:
    """Return whether a plan is as good as its rival in work, water and evenness, and better in one."""
    pairs = list(zip(_drawbacks(metrics), _drawbacks(rival), strict=True))
    no_worse = all(ours <= theirs for ours, theirs in pairs)
    return no_worse and any(ours < theirs for ours, theirs in pairs)


def _drawbacks(metrics: Metrics) -> tuple[float, float, float]:
    """Return the work, water and unevenness to the digits that matter. Less of each is better."""
    return round(metrics.labour / MINUTE), round(metrics.pumped, 1), -round(metrics.du, 3)


def best_plan(plans: Sequence[Plan], search: SearchOptions, limits: Limits) -> Plan:
    """Return the feasible plan that best serves the goal or, if none is feasible, the nearest miss.

    Ties go to the more even plan, to a tenth of a point, and then to less water.
    """
    feasible = [plan for plan in plans if plan.feasible]
    if not feasible:
        return min(plans, key=lambda plan: (round(shortfall(plan, limits), 2), plan.metrics.labour))
    if search.goal == "least-cost":
        return min(feasible, key=lambda plan: (round(running_cost(plan, search), 2), -plan.metrics.du))
    if search.goal == "least-water":
        return min(feasible, key=lambda plan: (round(plan.metrics.pumped, 1), -plan.metrics.du))
    if search.goal == "least-labour":
        least = min(plan.metrics.labour for plan in feasible)
        feasible = [plan for plan in feasible if plan.metrics.labour <= tuning.LABOUR_TIE * least + 1e-6]
    return min(feasible, key=lambda plan: (-round(plan.metrics.du, 3), plan.metrics.pumped))
