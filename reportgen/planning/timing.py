"""Giving a search's positions their route and their run times in whole minutes."""

from collections.abc import Sequence

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE
from reportgen.model.layout import Layout, Placement
from reportgen.model.plan import Plan
from reportgen.model.scenario import SearchOptions
from reportgen.model.system import System
from reportgen.model.timetable import set_minutes
from reportgen.planning import tuning
from reportgen.planning.problem import spares_water
from reportgen.planning.ranking import best_plan, shortfall
from reportgen.planning.route import shortest_route
from reportgen.simulation.distribution.distribute import Distribution, distribute
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.scheduling.run_times import least_water_minutes
from reportgen.simulation.simulate import Simulation, simulate


def timed_plan(system: System, placements: Sequence[Placement], times: Floats, search: SearchOptions) -> Plan:
    """Return the best plan found for these placements, whose `times` are in proportion to their runs."""
    order = list(range(len(placements)))
    if not system.lateral.is_rolled:  # a wheel line's are in rolling order already
        order = shortest_route(placements, quick=True)
    layout = Layout.of_one_lateral(placements[index] for index in order)
    distribution = distribute(solve_layout(system, layout))
    found = _least_needed(distribution, times[order], spares_water(search))
    cycle = found.schedule.timetable.cycles[0]
    if system.work.run_time or not found.scheduler.can_run_on or len(cycle.runs) <= len(cycle.moves):
        return found.plan
    # Short working hours have cut the runs into pieces; sets that last until the next visit may do better.
    needed = np.array(found.plan.run_minutes, dtype=float)
    left_on = set_minutes(found.scheduler.lay_out(needed, needed > 0).cycles[0].runs, len(needed))
    equal = np.full(len(needed), left_on.max())
    others = [_simulate(distribution, minutes).plan for minutes in (left_on, equal)]
    return best_plan([found.plan, *others], search, system.limits)


def _simulate(distribution: Distribution, minutes: Floats | None = None) -> Simulation:
    """Return the simulation with these run times or, given none, with the scheduler's own."""
    layout = distribution.hydraulics.layout
    if minutes is not None:
        step = distribution.system.work.round_to or 1
        layout = layout.timed(np.ceil(minutes / step) * step)
    return simulate(distribution.system, layout, distribution)


def _least_needed(distribution: Distribution, times: Floats, sparing: bool) -> Simulation:
    """Return the search's own run times, moved towards the least-water ones as far as the limits demand."""
    limits = distribution.system.limits
    depth = distribution.rates.depth_reached(times, limits.cover)
    hopeless = depth * limits.every < limits.min_depth * times.sum() / tuning.HOPELESS_CYCLES
    if distribution.system.has_equal_sets or hopeless:
        return _simulate(distribution)
    even = times * limits.min_depth / depth
    floor = max(even.mean() * tuning.SHORTEST_RUN_SHARE, min(tuning.SHORTEST_RUN, even.mean()))
    even = np.maximum(even, floor)
    if not sparing:
        as_searched = _simulate(distribution, np.ceil(even))
        if as_searched.plan.broken_limits <= {"du", "hours", "dry"}:  # less water would mend none of these
            return as_searched
    shares = tuning.FROM_LEAST_WATER if sparing else tuning.TOWARDS_LEAST_WATER
    return _best_blend(distribution, even, floor, shares)


def _best_blend(
    distribution: Distribution, even: Floats, floor: float, shares: Sequence[float]
) -> Simulation:
    """Return the first feasible blend of the `even` minutes with the least-water ones, or the nearest miss.

    `shares` are those of the least-water minutes in each blend. No run is shorter than `floor` minutes.
    """
    hydraulics = distribution.hydraulics
    rates = distribution.rates
    limits = distribution.system.limits
    shortest = np.full(len(even), np.ceil(floor))
    free = np.ones(len(even), dtype=bool)
    least = least_water_minutes(rates, hydraulics.nozzle_flows, limits, shortest, free)
    in_time = []
    for share in shares:
        blend = (1 - share) * even + share * least
        enough = blend * limits.min_depth / max(rates.depth_reached(blend, limits.cover), 1e-12)
        minutes = np.ceil(np.maximum(enough, floor) - 1e-9)
        within_cap = hydraulics.pumped(minutes * MINUTE) <= (limits.max_water or np.inf)
        if share == 1 or (within_cap and minutes.sum() <= limits.every):
            trial = _simulate(distribution, np.minimum(minutes, limits.every))
            if trial.plan.feasible:
                return trial
            if "time" not in trial.plan.broken_limits:
                in_time.append(trial)
    if not in_time:
        return _simulate(distribution)
    return min(in_time, key=lambda trial: shortfall(trial.plan, limits))
