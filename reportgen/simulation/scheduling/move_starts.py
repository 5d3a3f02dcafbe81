"""When to start a move: at a fixed time, or else so that its water follows with no trip of its own.

Where the rules allow no move at all, one is placed anyway, for the verifier to report.
"""

from functools import partial

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.timetable import Stop
from reportgen.simulation.scheduling.rules import SHORTEST_PIECE, Rules
from reportgen.simulation.scheduling.setting import Setting
from reportgen.simulation.scheduling.slots import NEARLY_WHOLE


def earliest_move(setting: Setting, time: int, minutes: int) -> int:
    """Return the first minute from `time` at which a move of this length can start."""
    slots = setting.slots
    if not slots:
        return _first_allowed(setting, setting.rules, time, minutes)
    for move_time in slots.times_between(time, time + slots.survey):
        start = start_at_move_time(setting, move_time, minutes)
        if start is not None:
            return start
    return straight_after(setting, slots.after(time - 1), minutes)


def straight_after(setting: Setting, time: int, minutes: int) -> int:
    """Return the same for a move that follows on from another, and waits for no round or fixed time."""
    return _first_allowed(setting, setting.rules.unrounded, time, minutes)


def _first_allowed(setting: Setting, rules: Rules, time: int, minutes: int) -> int:
    start = rules.move_start(time, minutes)
    if start is not None:
        return start
    hours = setting.work.hours
    return hours.next_fit(time, min(minutes, hours.longest)) or time


def start_at_move_time(setting: Setting, move_time: int, minutes: int) -> int | None:
    """Return when a move that is due at a fixed time starts, or None if it cannot be made then.

    It may be a little late, as when the crew or the pipe is on its way from another field.
    """
    assert setting.slots
    if not setting.work.hours.hold(move_time, minutes):
        return None
    start = setting.rules.unrounded.move_start(move_time, minutes)
    slot_minutes = setting.slots.after(move_time) - move_time
    if start is None or start - move_time > (1 - NEARLY_WHOLE) * slot_minutes:
        return None
    return start


def timed_move_start(setting: Setting, stop: Stop, ready: int, minutes: int) -> int:
    """Return when to start a move of this length, from the minute `ready`, for a stop with a run time."""
    work = setting.work
    first_run = setting.pulses(stop)[0]
    earliest = earliest_move(setting, ready, minutes)
    moved = earliest + minutes
    if setting.rules.about_water.run_start(moved, first_run, stop.set) != moved:
        earliest = _before_the_water(setting, stop, earliest, minutes)
        if setting.water_comes_and_goes:
            return earliest
    if work.pump_timer or work.move_at:
        return earliest
    if setting.is_left_on(stop):  # overnight, but not through days off
        done = earliest + minutes + first_run
        back = setting.attended(done)
        if back - done < MINUTES_PER_DAY:
            return earliest
        return earliest_move(setting, back, minutes)
    if setting.hurry:
        return earliest
    # Whoever moves the pipe starts the water, which saves a visit.
    back_after = setting.rules.mark(minutes) + first_run
    someone_returns = partial(work.hours.next_fit_and_return, length=minutes, back_after=back_after)
    start = setting.rules.move_start(earliest, minutes, someone_returns)
    return earliest if start is None else start


def _before_the_water(setting: Setting, stop: Stop, earliest: int, minutes: int) -> int:
    """Return when to move so that the pipe is ready for the water: just before, or within a day of it."""
    rules = setting.rules
    first_run = setting.pulses(stop)[0]
    moved = earliest + minutes
    water = None
    if not setting.hurry:
        water = rules.run_start(moved, first_run, stop.set)
    if not water:
        water = rules.about_water.run_start(moved, min(first_run, SHORTEST_PIECE), stop.set) or 0
    just_before = (water - minutes) // rules.step * rules.step
    for sooner in (0, MINUTES_PER_DAY):
        start = earliest_move(setting, max(just_before - sooner, earliest), minutes)
        if start + minutes <= water:
            return start
    return earliest
