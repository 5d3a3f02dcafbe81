"""From a system and a layout to a verified plan: hydraulics, distribution, scheduling and verification."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.layout import Layout
from reportgen.model.limits import Limits
from reportgen.model.plan import Plan
from reportgen.model.system import System
from reportgen.model.timetable import position_minutes, set_minutes
from reportgen.model.work import Routine
from reportgen.simulation.distribution.distribute import Distribution, distribute
from reportgen.simulation.distribution.offset import OffsetCycle, offset_cycle
from reportgen.simulation.distribution.reach import is_reached, low_quarter_cover
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.scheduling.calendar import across_clock_changes, around_closures
from reportgen.simulation.scheduling.least_water import least_water_schedule
from reportgen.simulation.scheduling.moving import move_times
from reportgen.simulation.scheduling.routine import routine_schedule
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.scheduling.scheduler import Schedule, Scheduler
from reportgen.simulation.verification.cycle import verify_cycles


@dataclass(frozen=True, eq=False)
class Simulation:
    """A plan, with the stages behind it. Those hold large maps, so searches keep only the plan."""

    system: System  # with its pressure found, and the limits that its plan was held to
    plan: Plan
    distribution: Distribution
    offset: OffsetCycle | None  # if the farm offsets every other cycle
    scheduler: Scheduler
    schedule: Schedule  # as it would be with no closures


def simulate(
    system: System, layout: Layout, distribution: Distribution | None = None, routine: Routine | None = None
) -> Simulation:
    """Return what this layout does: its pressures, its timetable, its figures and the limits that it breaks.

    Run times do not change where the water lands, so a search that tries several for the same positions
    passes their `distribution`, and it is not worked out again.
    """
    distribution = distribution or distribute(solve_layout(system, layout))
    hydraulics = distribution.hydraulics
    layout = hydraulics.layout.timed(irrigation_set.run_minutes for irrigation_set in layout.sets)
    given = layout.given_minutes
    if system.work.run_time:
        given = np.nan_to_num(given, nan=system.work.run_time)
    offset = offset_cycle(distribution) if system.mainline and system.mainline.offset else None
    limits, aims = _limits_and_aims(system, distribution, given)
    scheduler = Scheduler(
        layout=layout,
        position_rates=distribution.position_rates,
        rates=distribution.rates,
        flows=hydraulics.nozzle_flows,
        area=system.field.area,
        move_times=partial(move_times, system.work, layout),
        limits=aims,
        work=system.work,
        water=system.supply.hours,
        routine=routine or Routine(system.work.round_to or 1),
        offset_rates=offset.rates if offset else None,
    )
    if system.work.run_time or scheduler.fills_slots:
        schedule = routine_schedule(scheduler, given)
    else:
        schedule = least_water_schedule(scheduler, given)
    scheduler = replace(scheduler, limits=schedule.limits)
    system = replace(
        system, supply=hydraulics.system.supply, limits=replace(schedule.limits, cover=limits.cover)
    )

    table = around_closures(scheduler, schedule.timetable)
    dated = across_clock_changes(scheduler, schedule.timetable)
    rules = timing_rules(system.work, system.supply.hours)
    verdict = verify_cycles(system, distribution, table, rules, offset, dated)
    runs = table.cycles[0].runs
    plan = Plan(
        layout=layout,
        positions=distribution.positions,
        patterns=distribution.patterns,
        loss=distribution.loss,
        greatest_flow=float(hydraulics.supply_flows.max()),
        duty=max(hydraulics.duties, key=lambda duty: duty.power),
        timetable=table,
        dated=dated,
        run_minutes=tuple(set_minutes(runs, len(layout)).astype(int).tolist()),
        position_minutes=tuple(position_minutes(runs, layout).astype(int).tolist()),
        metrics=verdict.metrics,
        breaches=verdict.breaches,
    )
    return Simulation(system, plan, distribution, offset, scheduler, schedule)


def _limits_and_aims(system: System, distribution: Distribution, given: Floats) -> tuple[Limits, Limits]:
    """Return the limits that the plan is held to, and those that its run times are worked out for.

    They differ only if the depth is asked for on ground that no sprinkler reaches. Running longer would not
    water that, so whole slots and equal sets are then timed for the driest quarter of the rest.
    """
    limits = system.limits
    work = system.work
    if not (limits.depth_from_crop or limits.efficiency or work.has_routine or work.equal_sets):
        return limits, limits
    usual = np.nanmax(np.append(given, 1))
    depths = distribution.rates.depths(np.nan_to_num(given, nan=usual))
    cells = depths[: distribution.rates.grid.cells]
    for_low_quarter = replace(limits, cover=low_quarter_cover(cells))
    if limits.for_low_quarter:
        return for_low_quarter, for_low_quarter
    reached = is_reached(depths) if limits.cover >= 1 else is_reached(cells)
    if reached.mean() < limits.cover:
        return limits, for_low_quarter
    return limits, limits
