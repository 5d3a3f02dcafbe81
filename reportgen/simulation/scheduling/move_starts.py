"""When to start a move: at a fixed time, or else so that its water follows with no trip of its own.

Where the rules allow no move at all, one is placed anyway, for the verifier to report.
"""

from functools import partial

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.timetable import Stop
from reportgen.simulation.scheduling.context import Context
from reportgen.simulation.scheduling.rules import SHORTEST_PIECE, Rules
from reportgen.simulation.scheduling.slots import NEARLY_WHOLE


def earliest_move(context: Context, time: int, minutes: int) -> int:
    """Return the first minute from `time` at which a move of this length can start."""
    slots = context.slots
    if not slots:
        return _first_allowed(context, context.rules, time, minutes)
    for move_time in slots.times_between(time, time + slots.survey):
        start = start_at_move_time(context, move_time, minutes)
        if start is not None:
            return start
    move_time = slots.after(time - 1)
    if context.work.hours.hold(move_time, minutes):  # only other fields' jobs are in the way
        return straight_after(context, move_time, minutes)
    return move_time


def straight_after(context: Context, time: int, minutes: int) -> int:
    """Return the same for a move that follows on from another, and waits for no round or fixed time."""
    return _first_allowed(context, context.rules.unrounded, time, minutes)


def _first_allowed(context: Context, rules: Rules, time: int, minutes: int) -> int:
    start = rules.first_move_start(time, minutes)
    if start is not None:
        return start
    hours = context.work.hours
    return hours.next_fit(time, min(minutes, hours.longest)) or time


def start_at_move_time(context: Context, move_time: int, minutes: int) -> int | None:
    """Return when a move that is due at a fixed time starts, or None if it cannot be made then.

    It may be a little late, as when the crew or the pipe is on its way from another field.
    """
    assert context.slots
    if not context.work.hours.hold(move_time, minutes):
        return None
    start = context.rules.unrounded.first_move_start(move_time, minutes)
    slot_minutes = context.slots.after(move_time) - move_time
    if start is None or start - move_time > (1 - NEARLY_WHOLE) * slot_minutes:
        return None
    return start


def timed_move_start(context: Context, stop: Stop, ready: int, minutes: int) -> int:
    """Return when to start a move of this length, from the minute `ready`, for a stop with a run time."""
    work = context.work
    first_run = context.pulses(stop)[0]
    earliest = earliest_move(context, ready, minutes)
    moved = earliest + minutes
    if context.rules.about_water.first_run_start(moved, first_run, stop.set) != moved:
        earliest = _before_the_water(context, stop, earliest, minutes)
        if context.water_comes_and_goes:
            return earliest
    if work.pump_timer or work.move_at:
        return earliest
    if context.is_left_on(stop):  # overnight, but not through days off
        done = earliest + minutes + first_run
        back = context.attended(done)
        if back - done < MINUTES_PER_DAY:
            return earliest
        return earliest_move(context, back, minutes)
    if context.hurry:
        return earliest
    # Whoever moves the pipe starts the water, which saves a visit.
    back_after = context.rules.mark(minutes) + first_run
    someone_returns = partial(work.hours.next_fit_and_return, length=minutes, back_after=back_after)
    start = context.rules.first_move_start(earliest, minutes, someone_returns)
    return earliest if start is None else start


def _before_the_water(context: Context, stop: Stop, earliest: int, minutes: int) -> int:
    """Return when to move so that the pipe is ready for the water: just before, or within a day of it."""
    rules = context.rules
    first_run = context.pulses(stop)[0]
    moved = earliest + minutes
    water = None
    if not context.hurry:
        water = rules.first_run_start(moved, first_run, stop.set)
    if not water:
        water = rules.about_water.first_run_start(moved, min(first_run, SHORTEST_PIECE), stop.set) or 0
    just_before = (water - minutes) // rules.step * rules.step
    for sooner in (0, MINUTES_PER_DAY):
        start = earliest_move(context, max(just_before - sooner, earliest), minutes)
        if start + minutes <= water:
            return start
    return earliest
