"""When people are there, or water is. Times are whole minutes from midnight of the timetable's first day."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from reportgen.common.constants import MINUTES_PER_DAY

_FOR_EVER = 10**9  # minutes


class Span(NamedTuple):
    """A stretch of time, in minutes."""

    start: int
    end: int


Week = tuple[tuple[Span, ...], ...]  # for Monday to Sunday; a span may end after midnight


class ClockChange(NamedTuple):
    """The times that a change of the clocks skips or repeats, and the minutes that a run across it gains."""

    during: Span
    gain: int


def merged(spans: Iterable[Span]) -> list[Span]:
    """Return the spans in order, with those that overlap or touch joined."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1].end:
            joined[-1] = Span(joined[-1].start, max(joined[-1].end, end))
        else:
            joined.append(Span(start, end))
    return joined


@dataclass(frozen=True)
class Hours:
    """Spans that come round every `period` minutes, but for those `closed`. A span includes both its ends."""

    spans: tuple[Span, ...] = (Span(0, MINUTES_PER_DAY),)
    period: int = MINUTES_PER_DAY
    closed: tuple[Span, ...] = ()  # in order

    @classmethod
    def weekly(cls, by_weekday: Week, first_weekday: int) -> "Hours":
        """Return the hours of a timetable whose first day is this day of the week, with Monday as 0."""
        days = 1 if len(set(by_weekday)) == 1 else 7
        spans = (
            Span(day * MINUTES_PER_DAY + start, day * MINUTES_PER_DAY + end)
            for day in range(days)
            for start, end in by_weekday[(day + first_weekday) % 7]
        )
        return cls(tuple(spans), days * MINUTES_PER_DAY)

    def seen_from(self, minute: int) -> "Hours":
        """Return the same hours for a timetable that counts from this minute."""
        spans = tuple(Span(start - minute, end - minute) for start, end in self.spans)
        closed = tuple(Span(start - minute, end - minute) for start, end in self.closed)
        return Hours(spans, self.period, closed)

    def closing(self, spans: Iterable[Span]) -> "Hours":
        """Return the hours with these spans closed too."""
        return replace(self, closed=tuple(merged((*self.closed, *spans))))

    @property
    def regular(self) -> "Hours":
        """Return the hours with nothing closed."""
        return replace(self, closed=()) if self.closed else self

    @cached_property
    def lap(self) -> list[Span]:
        """Return the joined spans that start within the first period; none if they never end."""
        folded = [(start % self.period, end - start) for start, end in self.spans]
        laps = range(-2 * self.period, 3 * self.period, self.period)
        joined = merged(Span(lap + start, lap + start + length) for lap in laps for start, length in folded)
        return [span for span in joined if 0 <= span.start < self.period]

    @property
    def unbroken(self) -> bool:
        """Return whether they are round the clock, but for any that are closed."""
        return not self.lap

    @property
    def share(self) -> float:
        """Return the share of all time that they take up."""
        return sum(end - start for start, end in self.lap) / self.period or 1.0

    @property
    def longest(self) -> int:
        """Return the minutes of the longest unbroken span."""
        return max((end - start for start, end in self.lap), default=_FOR_EVER)

    @property
    def longest_absence(self) -> int:
        """Return the minutes of the longest gap between two spans."""
        again = [Span(start + self.period, end) for start, end in self.lap[:1]]
        return max((after.start - before.end for before, after in pairwise(self.lap + again)), default=0)

    def _repeated(self, time: int, until: int) -> Iterator[Span]:
        if self.unbroken:
            yield Span(time, _FOR_EVER)
        for base in range(time - time % self.period - self.period, until, self.period):
            for start, end in self.lap:
                if end + base >= time:
                    yield Span(max(start + base, time), end + base)

    def after(self, time: int, until: int = 0) -> Iterator[Span]:
        """Yield what is left of the span at this time, then others: to `until`, and past all closures."""
        if not self.closed:
            yield from self._repeated(time, max(time + self.period + 1, until))
            return
        for start, end in self._repeated(time, max(max(time, self.closed[-1].end) + self.period + 1, until)):
            for shut, reopened in self.closed:
                if shut < end and reopened > start:
                    if shut > start:
                        yield Span(start, shut)
                    start = reopened
            if start < end or (start == end == time):
                yield Span(start, end)

    def between(self, start: int, end: int) -> list[Span]:
        """Return the spans that lie between these minutes, cut to them."""
        cut = [Span(span.start, min(span.end, end)) for span in self.after(start, end)]
        return [span for span in cut if span.start < span.end]

    def _plainly_hold(self, time: int, length: int = 0) -> bool:
        """Return whether nothing is closed and one span takes in a job. It spares most jobs a search."""
        if self.closed:
            return False
        for start, end in self.lap:
            if (time - start) % self.period + length <= end - start:
                return True
        return self.unbroken

    def next_fit(self, time: int, length: int = 0) -> int | None:
        """Return the earliest start of a job of this length, or None if no span is long enough."""
        if self._plainly_hold(time, length):
            return time
        return next((start for start, end in self.after(time) if start + length <= end), None)

    def hold(self, time: int, length: int = 0) -> bool:
        """Return whether one span takes in `length` minutes from `time`."""
        if self.closed:
            return self.next_fit(time, length) == time
        return self._plainly_hold(time, length)

    def hold_on_some_day(self, time_of_day: int, length: int = 0) -> bool:
        """Return whether, on any day, one span takes in `length` minutes from this time of day."""
        return any(
            self.hold(midnight + time_of_day, length) for midnight in range(0, self.period, MINUTES_PER_DAY)
        )

    def next_fit_and_return(self, time: int, length: int, back_after: int) -> int | None:
        """Return the earliest start of a job such that someone is also there `back_after` minutes later."""
        if self._plainly_hold(time, length) and self._plainly_hold(time + back_after):
            return time
        for start, end in self.after(time):
            back = self.next_fit(start + back_after)
            if back is not None and back - back_after + length <= end:
                return back - back_after
        return None

    def last_within(self, start: int, end: int) -> int:
        """Return the latest time of any span from `start`, which must be in one, to `end`."""
        if self._plainly_hold(end):
            return end
        earliest = max(start, end - self.period)
        return max((min(stop, end) for begin, stop in self.after(earliest) if begin <= end), default=start)


ALWAYS = Hours()


def mark_after(time: int, step: int) -> int:
    """Return the first multiple of `step` minutes that is not before this time."""
    return -(-time // step) * step


def clock_changes(zone: str | None, start: date | None, days: int) -> tuple[ClockChange, ...]:
    """Return the changes to and from daylight saving in so many days from `start`."""
    if not zone or not start:
        return ()
    midnight = datetime.combine(start, time(), ZoneInfo(zone))

    def offset(minute: int) -> int:
        return ((midnight + timedelta(minutes=minute)).utcoffset() or timedelta()) // timedelta(minutes=1)

    changes = []
    for before, after in pairwise(range(0, (days + 1) * MINUTES_PER_DAY, MINUTES_PER_DAY)):
        if gain := offset(before) - offset(after):
            at = next(minute for minute in range(before, after + 1, 15) if offset(minute) != offset(before))
            changes.append(ClockChange(Span(at - abs(gain), at), gain))
    return tuple(changes)
