"""Making a timetable easy to keep: round times and equal sets, wherever they cost little."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import MINUTE
from reportgen.model.plan import Plan
from reportgen.model.work import Routine
from reportgen.planning import tuning
from reportgen.simulation.scheduling.least_water import equal_minutes, rounded_up, wants_equal_sets
from reportgen.simulation.scheduling.run_times import least_water_minutes
from reportgen.simulation.simulate import Simulation, simulate


@dataclass(frozen=True)
class Rounding:
    """What a routine changed, beside the timetable that is exact to the minute."""

    step: int  # minutes; 1 if it could not be rounded
    equal_sets: bool
    extra_water: float  # as a share of the exact timetable's
    refused: str = ""  # why not: a limit that it would break, or "visits", "waste" or "evenness"


def keep_routine(exact: Simulation, free: Bools) -> tuple[Simulation, Rounding | None]:
    """Return the most regular timetable that is about as good. Only the `free` sets' run times may change."""
    work, minutes = exact.system.work, np.array(exact.plan.run_minutes, dtype=float)
    wanted_exact = work.round_to == 1 and work.equal_sets is False
    if wanted_exact or not free.any() or not exact.plan.metrics.pumped:
        return exact, None
    step, refused = work.round_to or tuning.USUAL_STEP, ""
    for times in _run_times(exact, minutes, free, step):
        layout = exact.plan.layout if times is None else exact.plan.layout.timed(times)
        for same_hours in (True, False):
            routine = Routine(step, same_hours)
            if refused := "" if times is None else _plainly_worse(exact, times, routine):
                continue
            trial = simulate(exact.distribution.system, layout, exact.distribution, routine)
            if not (refused := _worse(trial.plan, exact.plan)):
                return trial, _rounding(trial.plan, exact.plan, step)
    if work.round_to:  # the exact timetable keeps to that step already
        return exact, _rounding(exact.plan, exact.plan, step)
    return exact, replace(_rounding(exact.plan, exact.plan, 1), refused=refused)


def _rounding(plan: Plan, exact: Plan, step: int) -> Rounding:
    equal = len(set(filter(None, plan.run_minutes))) == 1
    return Rounding(step, equal, plan.metrics.pumped / exact.metrics.pumped - 1)


def _run_times(exact: Simulation, minutes: Floats, free: Bools, step: int) -> Iterator[Floats | None]:
    """Yield minutes for each set, the most regular first. None leaves them to the scheduler."""
    scheduler, limits = replace(exact.scheduler, routine=Routine(step)), exact.scheduler.limits
    used, worked_out = free & (minutes > 0), np.isnan(exact.plan.layout.given_minutes).any()
    table = exact.schedule.timetable
    if worked_out and (exact.system.work.move_at or table.left_on or table.flat_out or exact.schedule.uncut):
        yield None  # the clock sets these runs' lengths
        return
    if exact.system.work.equal_sets is not False:
        yield equal_minutes(scheduler, np.where(used, 0, minutes), used)
    if wants_equal_sets(scheduler):
        return
    if worked_out and used.any():
        usual = np.where(used, np.median(minutes[used]) // step * step, minutes)
        most_alike = least_water_minutes(scheduler.rates, scheduler.flows, limits, usual, used)
        yield rounded_up(most_alike, step, used, minutes)
    nearest = [
        np.where(used, np.maximum(np.round(minutes * more / step), 1) * step, minutes)
        for more in tuning.ROUNDING_SCALES
    ]
    yield from np.unique(nearest, axis=0)
    yield rounded_up(minutes, step, used, minutes)
    if used.any() and exact.system.work.equal_sets is not False:
        yield np.where(used, minutes[used].max(), minutes)
    yield minutes


def _plainly_worse(exact: Simulation, minutes: Floats, routine: Routine) -> str:
    """Return what a quick look shows to be wrong with these run times, or nothing."""
    if not minutes.any():  # the least water for a field that no sprinkler reaches, but no timetable
        return "depth"
    scheduler, plan = replace(exact.scheduler, routine=routine), exact.plan
    if (
        exact.distribution.hydraulics.pumped(minutes * MINUTE)
        > (1 + tuning.ROUTINE_WATER) * plan.metrics.pumped
    ):
        return "waste"
    if scheduler.depth_reached(minutes) < min(exact.system.limits.min_depth, plan.metrics.depth_reached) * (
        1 - 1e-7
    ):
        return "depth"
    return "time" if exact.schedule.timetable.fits and not scheduler.lay_out(minutes).fits else ""


def _worse(plan: Plan, exact: Plan) -> str:
    """Return the way in which a rounded plan is too much worse than the exact one, or nothing."""
    if newly_broken := plan.broken_limits - exact.broken_limits:
        return min(newly_broken)
    after, before = plan.metrics, exact.metrics
    too_dry = "depth" in plan.broken_limits and after.depth_reached < before.depth_reached * (
        1 - tuning.ROUTINE_WATER
    )
    faults = {
        "depth": too_dry,
        "waste": after.pumped > (1 + tuning.ROUTINE_WATER) * before.pumped,
        "visits": after.labour > before.labour + 1e-6,
        "evenness": after.du < before.du - tuning.ROUTINE_DU,
    }
    return next((name for name, is_worse in faults.items() if is_worse), "")
