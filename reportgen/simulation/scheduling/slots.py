"""The slots between a farm's fixed move times, and which of them have water enough to be worth a move."""

import itertools
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache

from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.hours import Hours, Span
from reportgen.model.work import Work
from reportgen.simulation.scheduling.rules import Rules, timing_rules

NEARLY_WHOLE = 0.8  # of a slot's water, which makes it worth a move
_LONGEST_SURVEY = 8 * MINUTES_PER_WEEK
_MOST_SLOTS = 30  # in one set
_MOST_SEARCHED = 2000  # slots, for the later ones of a set


class Slots:
    """The time from one fixed move time to the next, for a field with these regular hours of water."""

    def __init__(self, work: Work, water: Hours, period: int) -> None:
        self._rules = timing_rules(work, water)
        self._move_at = _times_that_are_kept(work)
        self.survey = min(period, _LONGEST_SURVEY) + water.period  # minutes in which every kind of slot comes
        self._most_water = cache(self._find_most_water)
        self.least_water = cache(self._find_least_water)

    def times(self, start: int) -> Iterator[int]:
        """Yield the move times from this minute on, without end."""
        for day in itertools.count(start // MINUTES_PER_DAY):
            for time_of_day in self._move_at:
                time = day * MINUTES_PER_DAY + time_of_day
                if time >= start:
                    yield time

    def times_between(self, start: int, end: int) -> Iterator[int]:
        """Yield the move times from `start` to before `end`."""
        return itertools.takewhile(lambda time: time < end, self.times(start))

    def after(self, time: int) -> int:
        """Return the first move time that is later than this minute."""
        day, time_of_day = divmod(time, MINUTES_PER_DAY)
        passed = bisect_right(self._move_at, time_of_day)
        days_on, index = divmod(passed, len(self._move_at))
        return (day + days_on) * MINUTES_PER_DAY + self._move_at[index]

    def have_water(self, move_minutes: int) -> bool:
        """Return whether any slot has water after a move of this length."""
        return self._most_water(move_minutes) > 0

    def windows(self, rules: Rules, index: int, move_time: int, move: Span, count: int) -> list[Span] | None:
        """Return the stretches in which a set fills `count` slots after a move, or None if the first is dry.

        The move was due at `move_time`. Later slots that have too little water are passed over.
        """
        first = Span(move.end, self.after(move.end))
        whole = first.end - move_time - (move.end - move.start)
        best = min(whole, self._most_water(move.end - move.start))
        if _water_in(rules, index, first) < NEARLY_WHOLE * best:
            return None
        windows = [first]
        later = (Span(*pair) for pair in itertools.pairwise(self.times(first.end)))
        usable = (
            slot for slot in itertools.islice(later, _MOST_SEARCHED) if self._can_fill(rules, index, slot)
        )
        for slot in itertools.islice(usable, count - 1):
            if windows[-1].end == slot.start:
                windows[-1] = Span(windows[-1].start, slot.end)
            else:
                windows.append(slot)
        return windows

    def count_for(self, minutes: float, move_minutes: int) -> int:
        """Return the fewest slots that always give so many minutes of water after a move of this length."""
        if not self.have_water(move_minutes):
            return 1
        count = 1
        while count < _MOST_SLOTS and self.least_water(count, move_minutes) < minutes:
            count += 1
        return count

    def _can_fill(self, rules: Rules, index: int, slot: Span) -> bool:
        best = min(slot.end - slot.start, self._most_water(0))
        return _water_in(rules, index, slot) >= NEARLY_WHOLE * best

    def _moves(self, move_minutes: int) -> Iterator[Span]:
        """Yield a move of this length at each move time at which one can be made, until they come round."""
        for time in self.times_between(0, self.survey):
            if self._rules.first_move_start(time, move_minutes) == time:
                yield Span(time, time + move_minutes)

    def _find_most_water(self, move_minutes: int) -> int:
        slots = [Span(move.end, self.after(move.end)) for move in self._moves(move_minutes)]
        return max((_water_in(self._rules, 0, slot) for slot in slots), default=0)

    def _find_least_water(self, count: int, move_minutes: int) -> int:
        """Return the fewest minutes of water in a set of so many slots, or 0 if no slot has any."""
        if not self.have_water(move_minutes):
            return 0
        totals = []
        for move in self._moves(move_minutes):
            windows = self.windows(self._rules, 0, move.start, move, count)
            if windows:
                totals.append(sum(_water_in(self._rules, 0, window) for window in windows))
        return min(totals)


def _water_in(rules: Rules, index: int, window: Span) -> int:
    return sum(end - start for start, end in rules.runs_between(window.start, window.end, index))


def _times_that_are_kept(work: Work) -> list[int]:
    """Return the times of day that end a slot. With no timer, those at which nobody is ever there do not."""
    if work.pump_timer:
        return list(work.move_at)
    attended = [time for time in work.move_at if work.hours.hold_on_some_day(time)]
    return attended or list(work.move_at)
