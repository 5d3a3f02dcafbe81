"""The grower's question: how long a set is and how often it is due, with the pipe moved as usual."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.timetable import Cycle, Timetable, set_minutes
from reportgen.simulation.scheduling.least_water import bounded, equal_minutes, wants_equal_sets
from reportgen.simulation.scheduling.run_times import POORLY_SERVED, least_water_minutes
from reportgen.simulation.scheduling.scheduler import Schedule, Scheduler

SHORT_SET_STEP = 30  # minutes, of which a set that is shorter than its slot is a multiple
_MOST_SLOTS_FOR_A_CROP = 4  # in a set for a crop
_LONGEST_CYCLE = 21 * MINUTES_PER_DAY  # for a crop, unless its water comes more seldom
_MOST_CYCLES_A_TURN = 4
_SHORT_WAIT = 60  # minutes, as for the rate limit or a round time


class _Sets(NamedTuple):
    """The minutes asked of each set, and those that then run on to a move time."""

    minutes: Floats
    run_on: Bools


def routine_schedule(scheduler: Scheduler, given: Floats) -> Schedule:
    """Return the timetable of a farm with a routine, whose sets are whole slots where their minutes are NaN.

    Sets are never cut to fit. If no cycle is quick enough, the pipe goes round flat out.
    """
    if scheduler.limits.every_from_crop:
        return _with_cycle_from_crop(scheduler, given)
    table = _with_enough_water(scheduler, given)
    if not table.fits:
        return scheduler.at_its_own_pace(table)
    return Schedule(table, scheduler.limits)


def _least_given(scheduler: Scheduler, table: Timetable) -> Floats:
    """Return the fewest minutes that each set gets in any cycle."""
    return np.asarray(np.min([set_minutes(c.runs, len(scheduler.flows)) for c in table.cycles], axis=0))


def _whole_slots(scheduler: Scheduler, given: Floats, count: int) -> _Sets:
    free = np.isnan(given)
    if not scheduler.slots or not free.any():
        return _Sets(given, free)
    minutes = scheduler.slots.least_water(count, scheduler.usual_move)
    if not minutes:  # no slot has water, so the sets are timed, and the verifier will say what is wrong
        return _Sets(bounded(scheduler, equal_minutes(scheduler, np.nan_to_num(given), free), free), free)
    return _Sets(np.where(free, minutes, given), free)


def _shorter(scheduler: Scheduler, whole: _Sets, depth: float) -> _Sets | None:
    """Return sets that give about this depth (m), if whole slots would overfill the soil."""
    soil = scheduler.limits.root_zone
    whole_depth = scheduler.depth_reached(whole.minutes)
    if not soil or not whole.run_on.any() or whole_depth <= max(soil.deepest_set, depth):
        return None
    minutes = np.ceil(whole.minutes * depth / whole_depth / SHORT_SET_STEP) * SHORT_SET_STEP
    if (minutes >= whole.minutes)[whole.run_on].any():
        return None
    return _Sets(np.where(whole.run_on, minutes, whole.minutes), np.zeros_like(whole.run_on))


def is_easily_kept(scheduler: Scheduler, cycle: Cycle) -> bool:
    """Return whether each timed set is one run, which whoever moves the pipe starts unless a timer does."""
    for stay in cycle.stays:
        if stay.stop.slots or not scheduler.steady:
            continue
        wait = stay.runs[0].start - max(move.end for move in stay.moves)
        if not stay.is_unbroken or (wait > _SHORT_WAIT and not scheduler.work.pump_timer):
            return False
    return True


def _is_kept_to(scheduler: Scheduler, table: Timetable) -> bool:
    return table.fits and all(is_easily_kept(scheduler, cycle) for cycle in table.cycles)


def _with_enough_water(scheduler: Scheduler, given: Floats) -> Timetable:
    """Return the timetable with the fewest slots that give the depth, whether or not they fit the cycle."""
    limits = scheduler.limits
    single = _whole_slots(scheduler, given, 1)
    if limits.root_zone:
        shorter = _shorter(scheduler, single, max(limits.min_depth, limits.root_zone.easy))
        if shorter and _is_kept_to(scheduler, table := scheduler.lay_out(*shorter)):
            return table
    table = scheduler.lay_out(*single)
    minutes = _least_given(scheduler, table)
    free = single.run_on
    if not table.fits or not free.any() or scheduler.depth_reached(minutes) >= limits.min_depth:
        return table
    for needed in _longer_sets(scheduler, minutes, free):
        # A set that has enough in one slot keeps to it, though another day's slot may be shorter.
        longer = np.where(needed > minutes, _within_the_soil(scheduler, needed, single), single.minutes)
        table = scheduler.lay_out(longer, free)
        if table.fits:
            break
    return table


def _longer_sets(scheduler: Scheduler, minutes: Floats, free: Bools) -> Iterator[Floats]:
    """Yield minutes that give the depth: to all of the ground that can have it, then to the well served."""
    limits = scheduler.limits
    if wants_equal_sets(scheduler):
        yield bounded(scheduler, equal_minutes(scheduler, np.where(free, 0, minutes), free), free)
        return
    least = least_water_minutes(scheduler.rates, scheduler.flows, limits, minutes, free)
    modest = least_water_minutes(scheduler.rates, scheduler.flows, limits, minutes, free, POORLY_SERVED)
    offset = scheduler.offset_rates
    if scheduler.depth_reached(least) >= limits.min_depth or offset:
        if offset:
            both = least_water_minutes(offset, scheduler.flows, limits, least, free, POORLY_SERVED)
            yield _capped_at_one_cycle(scheduler, both, free)
        yield _capped_at_one_cycle(scheduler, least, free)
    yield _capped_at_one_cycle(scheduler, modest, free)


def _capped_at_one_cycle(scheduler: Scheduler, minutes: Floats, free: Bools) -> Floats:
    return np.where(free, np.minimum(minutes, scheduler.limits.every), minutes)


def _within_the_soil(scheduler: Scheduler, minutes: Floats, single: _Sets) -> Floats:
    """Return the minutes, less any slots with which a crop's set would overfill the soil."""
    limits = scheduler.limits
    if not limits.root_zone or not limits.depth_from_crop:
        return minutes
    depth = max(scheduler.depth_reached(single.minutes), 1e-9)
    most_slots = max(math.floor(limits.root_zone.deepest_set / depth), 1)
    return np.minimum(minutes, most_slots * single.minutes)


def _with_cycle_from_crop(scheduler: Scheduler, given: Floats) -> Schedule:
    """Return the cycle that comes round when the crop, at its thirstiest, has used what a set gives."""
    for sets in _set_lengths(scheduler, given):
        for every in _intervals(scheduler, _minutes_until_dry(scheduler, sets.minutes)):
            trial = replace(scheduler, limits=scheduler.limits.for_cycle(every))
            table = trial.lay_out(*sets)
            enough = trial.depth_reached(_least_given(trial, table)) >= trial.limits.min_depth
            if enough and _is_kept_to(trial, table):
                return Schedule(table, trial.limits)
    return scheduler.at_its_own_pace(scheduler.lay_out(*_whole_slots(scheduler, given, 1)))


def _set_lengths(scheduler: Scheduler, given: Floats) -> Iterator[_Sets]:
    """Yield one slot for each set, or less if that overfills the soil, then more while there is room."""
    soil = scheduler.limits.root_zone
    assert soil
    single = _whole_slots(scheduler, given, 1)
    if shorter := _shorter(scheduler, single, soil.easy):
        yield shorter
    yield single
    for count in range(2, _MOST_SLOTS_FOR_A_CROP + 1):
        longer = _whole_slots(scheduler, given, count)
        if not longer.run_on.any() or scheduler.depth_reached(longer.minutes) > soil.deepest_set:
            return
        yield longer


def _minutes_until_dry(scheduler: Scheduler, minutes: Floats) -> int:
    """Return the minutes in which the crop, at its thirstiest, uses what it can keep of these sets' water."""
    limits = scheduler.limits
    assert limits.root_zone and limits.peak_use
    kept = min(scheduler.depth_reached(minutes), limits.root_zone.deepest_set)
    return int(kept / limits.peak_use * MINUTES_PER_DAY)


def _intervals(scheduler: Scheduler, lasts: int) -> list[int]:
    """Return cycles (min) from this length down to half of it: whole days, and even parts of a turn."""
    period = scheduler.water.period
    longest = min(lasts, max(_LONGEST_CYCLE, period))
    intervals = set(range(MINUTES_PER_DAY, longest + 1, MINUTES_PER_DAY))
    if period > MINUTES_PER_DAY:
        parts = range(1, _MOST_CYCLES_A_TURN + 1)
        intervals |= {period // part for part in parts if period % (part * 60) == 0}
    return sorted((every for every in intervals if longest / 2 <= every <= longest), reverse=True)
