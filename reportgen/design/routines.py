"""The routines that a design may ask people to keep: sets of 8, 12 or 24 hours, less the move."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import mark_after
from reportgen.model.work import Work

_EIGHT_HOURS = 480  # minutes
_TWELVE_HOURS = 720
_EARLIEST_USUAL = 360  # minutes from midnight: nobody is asked to start sooner unless the day needs it


@dataclass(frozen=True)
class SetRoutine:
    """The minutes of the day at which the pipe is moved. With none, sets are timed for their depth.

    A set lasts until the next move, unless it `stops_after` so many minutes from the start of its own.
    """

    move_at: tuple[int, ...] = ()
    stops_after: int | None = None
    is_given: bool = False  # by the brief, whose keys then stand

    @property
    def is_morning_and_evening(self) -> bool:
        """Return whether it is the handbook's: two sets of 12 hours a day."""
        return len(self.move_at) == 2 and not self.stops_after


TIMED = SetRoutine()


class Shifts(NamedTuple):
    """A routine for so many laterals: the way of working, and the minutes of water in one slot."""

    work: Work
    minutes: int  # 0 if the sets are timed for their depth


def routines(work: Work) -> list[SetRoutine]:
    """Return the brief's own routine, or else those whose moves start within its hours."""
    if work.has_routine:
        return [SetRoutine(work.move_at, is_given=True)]
    found = []
    for count, gap, stops_after in (
        (1, 0, None),
        (2, _TWELVE_HOURS, None),
        (3, _EIGHT_HOURS, None),
        (2, _EIGHT_HOURS, _EIGHT_HOURS),
        (1, 0, _TWELVE_HOURS),
        (1, 0, _EIGHT_HOURS),
    ):
        if times := _move_times(work, count, gap):
            found.append(SetRoutine(times, stops_after))
    return found


def _move_times(work: Work, count: int, gap: int) -> tuple[int, ...]:
    """Return so many times of day, `gap` minutes apart, at which someone is there; or none."""
    opening = min(start for day in work.by_weekday for start, _ in day)
    latest_opening = max(day[0].start for day in work.by_weekday if day)
    usual = mark_after(max(opening, _EARLIEST_USUAL), 30)
    if count > 1:  # the last move needs all of the evening that there is
        usual = min(usual, mark_after(opening + 60, 30))
    for first in (max(usual, latest_opening), usual, opening):
        times = tuple(first + number * gap for number in range(count))
        if times[-1] < MINUTES_PER_DAY and all(work.hours.hold_on_some_day(time, 60) for time in times):
            return times
    return ()


def shifts(routine: SetRoutine, work: Work, laterals: int, move: int, may_stagger: bool) -> Shifts | None:
    """Return how so many laterals, each moved in so many minutes, keep a routine; None if they cannot."""
    if not routine.move_at and not routine.is_given:
        return Shifts(work, 0)
    turns = math.ceil(laterals / work.crews)
    if may_stagger:
        work = replace(work, stagger=turns > 1)
    if work.run_time:
        return Shifts(work, work.run_time)
    has_time = [work.hours.hold_on_some_day(time, turns * move) for time in routine.move_at]
    if not any(has_time) or not (all(has_time) or routine.is_given):
        return None

    idle = mark_after(move if work.stagger else turns * move, work.round_to or 1)
    slot = routine.stops_after or MINUTES_PER_DAY // len(routine.move_at)
    if turns * move >= slot / 2:
        return None
    work = replace(work, move_at=routine.move_at)
    if not routine.stops_after:
        return Shifts(work, slot - idle)
    last_stop = routine.move_at[-1] + slot + turns * move - idle
    if not work.pump_timer and not work.hours.hold_on_some_day(last_stop % MINUTES_PER_DAY):
        return None
    return Shifts(replace(work, run_time=slot - idle), slot - idle)
