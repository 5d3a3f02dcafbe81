"""What the fields of a farm hold of the pump, the people and the pipe that they share."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.model.hours import Span
from reportgen.model.timetable import Move, Run, Stay

_ROUNDING = 1e-9  # of the capacity
_AT_THE_VALVE = 1  # minute for which starting or stopping the water holds a person


def visit_at(minute: int) -> Span:
    """Return the time for which someone is held by starting or stopping the water at this minute."""
    return Span(minute - _AT_THE_VALVE, minute)


class Booking(NamedTuple):
    """An amount of something that one field holds between two of the farm's minutes."""

    start: int
    end: int
    field: int
    amount: float


class Resource:
    """Something that fields share. After a field's use, `changeover` minutes pass before another's."""

    def __init__(self, capacity: float, changeover: int = 0) -> None:
        self.capacity = capacity
        self.changeover = changeover
        self.bookings: list[Booking] = []  # in order, each with its changeover
        self._longest = 0

    def book(self, booking: Booking) -> None:
        """Keep a booking."""
        insort(self.bookings, booking)
        self._longest = max(self._longest, booking.end - booking.start)

    def first_clash(self, wanted: Booking) -> tuple[int, int] | None:
        """Return the first minute of this booking at which too little is left, and when that may change."""
        first = bisect_left(self.bookings, (wanted.start - self._longest,))
        last = bisect_left(self.bookings, (wanted.end,))
        others = [
            booking
            for booking in self.bookings[first:last]
            if booking.field != wanted.field and booking.end > wanted.start
        ]
        for minute in [max(booking.start, wanted.start) for booking in others]:
            holding = [booking for booking in others if booking.start <= minute < booking.end]
            if _held(holding) + wanted.amount > self.capacity * (1 + _ROUNDING):
                return minute, min(booking.end for booking in holding)
        return None


def _held(bookings: Sequence[Booking]) -> float:
    """Return the amount that these bookings hold at once. One field's are of the same water or crews."""
    by_field: dict[int, float] = {}
    for booking in bookings:
        by_field[booking.field] = max(by_field.get(booking.field, 0), booking.amount)
    return sum(by_field.values())


@dataclass(frozen=True)
class Bookings:
    """One field's dealings with a resource, in its own minutes, which begin at the farm's minute `zero`."""

    resource: Resource
    field: int
    zero: int

    def _booking(self, start: int, end: int, amount: float) -> Booking:
        end = max(end, start + 1) + self.resource.changeover
        return Booking(start + self.zero, end + self.zero, self.field, amount)

    def book(self, start: int, end: int, amount: float) -> None:
        """Hold this amount between these minutes."""
        self.resource.book(self._booking(start, end, amount))

    def next_free(self, start: int, end: int, amount: float) -> int:
        """Return the first minute from `start` at which this amount is free for as long as until `end`."""
        length = end - start
        while clash := self.resource.first_clash(self._booking(start, start + length, amount)):
            start = clash[1] - self.zero
        return start

    def free_until(self, start: int, end: int, amount: float) -> int:
        """Return how long, up to `end`, this amount stays free from `start`."""
        clash = self.resource.first_clash(self._booking(start, end, amount))
        if clash is None:
            return end
        return max(clash[0] - self.zero - self.resource.changeover, start)

    def is_free(self, start: int, end: int, amount: float) -> bool:
        """Return whether this amount is free between these minutes."""
        return not self.resource.first_clash(self._booking(start, end, amount))

    def was_elsewhere(self, minute: int) -> bool:
        """Return whether the last to hold the resource before this minute was another field."""
        before = bisect_left(self.resource.bookings, (minute + self.zero,))
        return before > 0 and self.resource.bookings[before - 1].field != self.field


@dataclass(frozen=True)
class Share:
    """One field's part in what a farm shares. What is not shared is None."""

    pump: Bookings | None
    crews: Bookings | None
    pipe: Bookings | None
    draws: Sequence[float]  # what each of its sets takes of the pump's capacity
    movers: int  # the crews that move its laterals at once

    @property
    def jobs_booked(self) -> int:
        """Return the number of bookings that all fields have made so far."""
        shared = filter(None, (self.pump, self.crews, self.pipe))
        return sum(len(bookings.resource.bookings) for bookings in shared)

    def has_room_for(self, stay: Stay, *, by_hand: bool) -> bool:
        """Return whether the pump and the crews are free for all that a stay would book of them."""
        if self.pump and not all(
            self.pump.is_free(run.start, run.end, self.draws[run.set]) for run in stay.runs
        ):
            return False
        if not self.crews:
            return True
        if not all(self.crews.is_free(move.start, move.end, self.movers) for move in stay.moves):
            return False
        if not by_hand:
            return True
        visits = [visit_at(minute) for run in stay.runs for minute in (run.start, run.end)]
        return all(self.crews.is_free(*visit, 1) for visit in visits)

    def book_moves(self, moves: Iterable[Move]) -> None:
        """Hold the crews for these moves."""
        if self.crews:
            for move in moves:
                self.crews.book(move.start, move.end, self.movers)

    def book_runs(self, runs: Iterable[Run], *, by_hand: bool) -> None:
        """Hold the pump for these runs, and someone to start and stop each if that is done `by_hand`."""
        for run in runs:
            if self.pump:
                self.pump.book(run.start, run.end, self.draws[run.set])
            if self.crews and by_hand:
                self.crews.book(*visit_at(run.start), 1)
                self.crews.book(*visit_at(run.end), 1)

    def book_pipe(self, stay: Stay, before: Stay | None) -> None:
        """Hold the pipe for a stay, and since any stay `before` it if the pipe has lain here meanwhile."""
        if not self.pipe:
            return
        start = stay.start
        if before and not self.pipe.was_elsewhere(start):
            start = min(before.end, start)
        self.pipe.book(start, stay.end, 1)
