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

_SAME_DEPTH = 1 - 1e-7  # of a depth; less than this is not just rounding
_SAME_LABOUR = 1e-6  # s


@dataclass(frozen=True)
class Rounding:
    """What a routine changed, beside the timetable that is exact to the minute."""

    step: int  # minutes; 1 if it could not be rounded
    equal_sets: bool
    extra_water: float  # as a share of the exact timetable's
    refused: str = ""  # why not: a limit that it would break, or "visits", "waste" or "evenness"


def keep_routine(exact: Simulation, free: Bools) -> tuple[Simulation, Rounding | None]:
    """Return the most regular timetable that is about as good. Only the `free` sets' run times may change."""
    work = exact.system.work
    wanted_exact = work.round_to == 1 and work.equal_sets is False
    if wanted_exact or not free.any() or not exact.plan.metrics.pumped:
        return exact, None
    step = work.round_to or tuning.USUAL_STEP
    refused = ""
    for minutes in _regular_run_times(exact, free, step):
        for same_hours in (True, False):
            trial, refused = _try_routine(exact, minutes, Routine(step, same_hours))
            if trial:
                return trial, _rounding(trial.plan, exact.plan, step)
    if work.round_to:  # the exact timetable keeps to that step already
        return exact, _rounding(exact.plan, exact.plan, step)
    unrounded = _rounding(exact.plan, exact.plan, step=1)
    return exact, replace(unrounded, refused=refused)


def _try_routine(
    exact: Simulation, minutes: Floats | None, routine: Routine
) -> tuple[Simulation | None, str]:
    """Return the simulation of these run times, or else None and the reason for refusing them."""
    layout = exact.plan.layout
    if minutes is not None:
        if reason := _plainly_worse(exact, minutes, routine):
            return None, reason
        layout = layout.timed(minutes)
    trial = simulate(exact.distribution.system, layout, exact.distribution, routine)
    if reason := _worse(trial.plan, exact.plan):
        return None, reason
    return trial, ""


def _rounding(plan: Plan, exact: Plan, step: int) -> Rounding:
    run_lengths = {minutes for minutes in plan.run_minutes if minutes}
    extra_water = plan.metrics.pumped / exact.metrics.pumped - 1
    return Rounding(step, equal_sets=len(run_lengths) == 1, extra_water=extra_water)


def _regular_run_times(exact: Simulation, free: Bools, step: int) -> Iterator[Floats | None]:
    """Yield minutes for each set, the most regular first. None leaves them to the scheduler."""
    scheduler = replace(exact.scheduler, routine=Routine(step))
    minutes = np.array(exact.plan.run_minutes, dtype=float)
    adjustable = free & (minutes > 0)
    left_to_scheduler = np.isnan(exact.plan.layout.given_minutes).any()
    may_be_equal = exact.system.work.equal_sets is not False
    if left_to_scheduler and _clock_sets_run_times(exact):
        yield None
        return
    if may_be_equal:
        yield equal_minutes(scheduler, np.where(adjustable, 0, minutes), adjustable)
    if wants_equal_sets(scheduler):
        return
    if left_to_scheduler and adjustable.any():
        usual = np.median(minutes[adjustable]) // step * step
        at_least = np.where(adjustable, usual, minutes)
        most_alike = least_water_minutes(
            scheduler.rates, scheduler.flows, scheduler.limits, at_least, adjustable
        )
        yield rounded_up(most_alike, step, adjustable, minutes)
    yield from _nearest_steps(minutes, adjustable, step)
    yield rounded_up(minutes, step, adjustable, minutes)
    if may_be_equal and adjustable.any():
        longest = minutes[adjustable].max()
        yield np.where(adjustable, longest, minutes)
    yield minutes


def _clock_sets_run_times(exact: Simulation) -> bool:
    """Return whether runs end when the clock says, and not when they have given enough water."""
    timetable = exact.schedule.timetable
    return bool(exact.system.work.move_at or timetable.left_on or timetable.flat_out or exact.schedule.uncut)


def _nearest_steps(minutes: Floats, adjustable: Bools, step: int) -> Floats:
    """Return the run times, stretched a little and put on the nearest step, with a row for each outcome."""
    outcomes = []
    for scale in tuning.ROUNDING_SCALES:
        steps = np.maximum(np.round(minutes * scale / step), 1)
        outcomes.append(np.where(adjustable, steps * step, minutes))
    return np.unique(outcomes, axis=0)


def _plainly_worse(exact: Simulation, minutes: Floats, routine: Routine) -> str:
    """Return what a quick look shows to be wrong with these run times, or nothing."""
    if not minutes.any():  # the least water for a field that no sprinkler reaches, but no timetable
        return "depth"
    before = exact.plan.metrics
    pumped = exact.distribution.hydraulics.pumped(minutes * MINUTE)
    if pumped > (1 + tuning.ROUTINE_WATER) * before.pumped:
        return "waste"
    scheduler = replace(exact.scheduler, routine=routine)
    least_depth = min(exact.system.limits.min_depth, before.depth_reached)
    if scheduler.depth_reached(minutes) < least_depth * _SAME_DEPTH:
        return "depth"
    if exact.schedule.timetable.fits and not scheduler.lay_out(minutes).fits:
        return "time"
    return ""


def _worse(plan: Plan, exact: Plan) -> str:
    """Return the way in which a rounded plan is too much worse than the exact one, or nothing."""
    if newly_broken := plan.broken_limits - exact.broken_limits:
        return min(newly_broken)
    before = exact.metrics
    after = plan.metrics
    drier = after.depth_reached < before.depth_reached * (1 - tuning.ROUTINE_WATER)
    if drier and "depth" in plan.broken_limits:
        return "depth"
    if after.pumped > (1 + tuning.ROUTINE_WATER) * before.pumped:
        return "waste"
    if after.labour > before.labour + _SAME_LABOUR:
        return "visits"
    if after.du < before.du - tuning.ROUTINE_DU:
        return "evenness"
    return ""
