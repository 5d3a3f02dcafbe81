"""The papers' question: the timetable that gives the ground its depth with the least water."""

import math
from bisect import bisect_left

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.model.hours import mark_after
from reportgen.model.timetable import Timetable, set_minutes
from reportgen.simulation.scheduling.run_times import POORLY_SERVED, least_water_minutes
from reportgen.simulation.scheduling.scheduler import Schedule, Scheduler

_MOST_CYCLES_OF_RUNNING = 10  # enough to show how hopeless a timetable is
_CUT_BISECTIONS = 10
_TOKEN_OF_CYCLE, _TOKEN_OF_NEED = 1 / 20, 1 / 4  # runs cut to less than both are no timetable at all


def least_water_schedule(scheduler: Scheduler, given: Floats) -> Schedule:
    """Return the timetable for these minutes of each set, worked out where they are NaN.

    Where the least runs do not fit the cycle, they run on until someone is there, if that fits. Failing that,
    they are cut short, unless the depth is a crop's or a crop waits on turns of the water: shorter sets would
    only give it less.
    """
    limits = scheduler.limits
    free = np.isnan(given)
    minutes = np.where(free, 0, given)
    equal = wants_equal_sets(scheduler)
    if equal:
        needed = bounded(scheduler, equal_minutes(scheduler, minutes, free), free)
    else:
        least = least_water_minutes(scheduler.rates, scheduler.flows, limits, minutes, free)
        needed = bounded(scheduler, least, free)
    ways = [np.zeros_like(free)]
    if scheduler.can_run_on and free.any():
        ways.append(free)
    if scheduler.offset_rates and not equal:
        both = least_water_minutes(
            scheduler.offset_rates, scheduler.flows, limits, needed, free, POORLY_SERVED
        )
        table = _until_one_fits(scheduler, bounded(scheduler, both, free), ways)[-1]
        if table.fits:
            return Schedule(table, limits)
    full = _until_one_fits(scheduler, needed, ways)
    if full[-1].fits or not free.any():
        return Schedule(full[-1], limits)
    quickest = min(full, key=lambda table: table.cycles[0].end)
    crop_on_a_turn = bool(limits.root_zone) and not scheduler.water.unbroken
    if limits.depth_from_crop or crop_on_a_turn or scheduler.work.has_routine:
        return scheduler.at_its_own_pace(quickest)
    modest = needed
    if not equal:
        modest = least_water_minutes(scheduler.rates, scheduler.flows, limits, minutes, free, POORLY_SERVED)
    token = min(limits.every * _TOKEN_OF_CYCLE, needed.sum() * _TOKEN_OF_NEED)
    cuts = []
    if not scheduler.water.unbroken:  # sets left on would fill the turn, and leave mere minutes to the rest
        ways = ways[:1]
    for run_on in ways:
        cut = _cut_to_fit(scheduler, bounded(scheduler, modest, free), free, run_on)
        if cut and set_minutes(cut.cycles[0].runs, len(given)).sum() > token:
            cuts.append(cut)
    if not cuts:
        return Schedule(full[0], limits)
    return Schedule(max(cuts, key=lambda cut: _merit(scheduler, cut)), limits, uncut=quickest)


def wants_equal_sets(scheduler: Scheduler) -> bool:
    """Return whether all sets are to be of one length, as they are for a crop's driest quarter."""
    if scheduler.limits.efficiency:  # a mean depth says nothing of how to share the time
        return True
    if scheduler.work.equal_sets is None:
        return scheduler.limits.for_low_quarter
    return scheduler.work.equal_sets


def equal_minutes(scheduler: Scheduler, minutes: Floats, free: Bools) -> Floats:
    """Return these minutes with the least one time, for all `free` sets, that gives the depth."""

    def with_each(time: int) -> Floats:
        return np.where(free, time, minutes)

    def is_enough(time: int) -> bool:
        return scheduler.depth_reached(with_each(time)) >= least

    step = scheduler.routine.step
    least = scheduler.limits.min_depth * (1 - 1e-9)
    times = range(step, _MOST_CYCLES_OF_RUNNING * scheduler.limits.every, step)
    if (minutes[~free] == 0).all():  # depth is then in proportion to time
        needed = least / max(scheduler.depth_reached(with_each(1)), least / times.stop)
        return with_each(mark_after(math.ceil(needed), step))
    return with_each(step * (bisect_left(times, True, key=is_enough) + 1))


def bounded(scheduler: Scheduler, minutes: Floats, free: Bools) -> Floats:
    """Return round minutes that are neither none nor the years that the rim of a throw can ask for."""
    step = scheduler.routine.step
    if not minutes.any():
        return np.where(free, step, minutes)
    excess = max(minutes[free].sum() / (_MOST_CYCLES_OF_RUNNING * scheduler.limits.every), 1)
    return rounded_up(minutes / excess, step, free, minutes)


def rounded_up(minutes: Floats, step: int, free: Bools, others: Floats) -> Floats:
    """Return the minutes of the `free` sets, raised to a multiple of `step`, and else the `others`."""
    return np.where(free, np.ceil(minutes / step) * step, others)


def _until_one_fits(scheduler: Scheduler, minutes: Floats, ways: list[Bools]) -> list[Timetable]:
    """Return the timetable for each way of running on, as far as the first that fits."""
    tables = []
    for run_on in ways:
        tables.append(scheduler.lay_out(minutes, run_on))
        if tables[-1].fits:
            break
    return tables


def _cut_to_fit(scheduler: Scheduler, minutes: Floats, free: Bools, run_on: Bools) -> Timetable | None:
    """Return the timetable with the free runs cut by the least share that fits, or None."""
    best = None
    low, high = 0.0, 1.0
    share = 1.0
    for _ in range(_CUT_BISECTIONS):
        table = scheduler.lay_out(rounded_up(minutes * share, scheduler.routine.step, free, minutes), run_on)
        if table.fits:
            best = table
            low = share
        else:
            high = share
        if low == high:
            break
        share = (low + high) / 2
    return best


def _merit(scheduler: Scheduler, table: Timetable) -> float:
    """Return the depth reached, marked down for the water that unequal sets waste."""
    minutes = set_minutes(table.cycles[0].runs, len(scheduler.flows))
    depth = scheduler.rates.depth_reached(minutes, scheduler.limits.cover)
    return depth**2 / max(float(minutes @ scheduler.flows), 1e-12)
