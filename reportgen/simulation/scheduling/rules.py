"""Every rule of when a job may be done.

The placer asks these rules for the next time that they all allow, and the verifier asks them whether they
allow what is printed. A new rule of timing is a subclass of `Rule` that is listed in `timing_rules`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from reportgen.model.hours import ClockChange, Hours, Span, mark_after
from reportgen.model.work import Work
from reportgen.simulation.scheduling.bookings import Bookings, Share, visit_at

SHORTEST_PIECE = 15  # minutes of a run that is split, as across a night
_MOST_TRIES = 40  # at finding a time that suits every rule, besides those that other fields' jobs cost
_CLOCK_STEP = 15  # minutes by which a run is put off to clear a change of the clocks
_KEPT_RULES = 32  # sets of rules whose answers are remembered
_BACK_STEP = 5  # minutes by which a run is cut to suit a crew that is busy

Condition = Callable[[int], int | None]  # gives the first minute from this one that it allows, if any


class Rule:
    """A rule that allows everything. A subclass overrides what it restricts.

    A job is given by its start and end on the wall clock. The first three methods return that start if the
    job is allowed, or else a later start to try, or None if there is none.
    """

    limit = "hours"  # the limit that a timetable misses if it breaks this rule: or "supply", or "time"
    holds_back_water = False  # whether the pipe should wait, and be moved just before this rule lets it run

    def move_start(self, start: int, end: int) -> int | None:
        """Return when a move of this length may start."""
        return start

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return when a run of this length may start at the set with this index."""
        return start

    def stay_start(self, start: int, end: int) -> int:
        """Return when a whole stay of this length may start, from its first move to its last run."""
        return start

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return the latest minute, up to `end`, at which a run from an allowed `start` may stop."""
        return end

    def fault_in_run(self, start: int, end: int) -> int:
        """Return the minute to name, for a run that this rule forbids."""
        return start


@dataclass(frozen=True)
class WorkingHours(Rule):
    """Moves are made while someone is there, and so is each start and stop unless there is a pump timer."""

    hours: Hours
    pump_timer: bool

    def move_start(self, start: int, end: int) -> int | None:
        """Return when someone is next there for the whole move."""
        return self.hours.next_fit(start, end - start)

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return when someone is next there both to start the run and to stop it."""
        if self.pump_timer:
            return start
        return self.hours.next_fit_and_return(start, 0, end - start)

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return when someone is last there to stop the run."""
        if self.pump_timer:
            return end
        return self.hours.last_within(start, end)

    def fault_in_run(self, start: int, end: int) -> int:
        """Return whichever end of the run first needs someone who is not there."""
        return end if self.hours.hold(start) else start


@dataclass(frozen=True)
class WaterHours(Rule):
    """Water runs only within the supply's hours, and not on closed dates or while hay is down."""

    hours: Hours
    limit = "supply"
    holds_back_water = True

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return when there is next water for the whole run."""
        return self.hours.next_fit(start, end - start)

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return when the water ends, if that is sooner."""
        if self.hours.unbroken and not self.hours.closed:
            return end
        return min(end, next(self.hours.after(start)).end)


@dataclass(frozen=True)
class PlainTimes(Rule):
    """No run starts or stops at a time that a change of the clocks skips or repeats."""

    changes: Sequence[ClockChange]

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return a slightly later start if either end of the run could be misread."""
        for during, _gain in self.changes:
            if during.start <= start < during.end or during.start < end < during.end:
                return start + _CLOCK_STEP
        return start

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return the moment of the change, if the run would stop during it."""
        for during, _gain in self.changes:
            if start <= during.start < end < during.end:
                return during.start
        return end


@dataclass(frozen=True)
class SharedPump(Rule):
    """The fields that run at once draw no more than the supply gives."""

    pump: Bookings
    draws: Sequence[float]  # of each set
    limit = "supply"
    holds_back_water = True

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return when the other fields next leave enough water for the whole run."""
        return self.pump.next_free(start, end, self.draws[index])

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return when another field takes the water, if that is sooner."""
        return self.pump.free_until(start, end, self.draws[index])


@dataclass(frozen=True)
class SharedCrews(Rule):
    """People do one job at a time, and need time to get from one field to another."""

    crews: Bookings
    movers: int  # the crews that move this field's laterals at once
    pump_timer: bool

    def move_start(self, start: int, end: int) -> int | None:
        """Return when the crews are next free for the whole move."""
        return self.crews.next_free(start, end, self.movers)

    def run_start(self, start: int, end: int, index: int) -> int | None:
        """Return when someone is next free both to start the run and to stop it."""
        if self.pump_timer:
            return start
        return start + max(self._wait(start), self._wait(end))

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return when someone is last free to stop the run."""
        while not self.pump_timer and end > start and self._wait(end):
            end = max(mark_after(end, _BACK_STEP) - _BACK_STEP, start)
        return end

    def _wait(self, minute: int) -> int:
        arrives, leaves = visit_at(minute)
        return self.crews.next_free(arrives, leaves, 1) - arrives


@dataclass(frozen=True)
class SharedPipe(Rule):
    """The laterals lie on one field at a time, and need time to get to the next."""

    pipe: Bookings
    limit = "time"

    def move_start(self, start: int, end: int) -> int | None:
        """Return when the pipe is next free to be laid."""
        return self.pipe.next_free(start, end, 1)

    def stay_start(self, start: int, end: int) -> int:
        """Return when the pipe is next free for the whole stay."""
        return self.pipe.next_free(start, end, 1)


class Rules:
    """All of the rules for one field, asked together. Jobs start on multiples of `step` minutes."""

    def __init__(
        self,
        rules: tuple[Rule, ...],
        step: int = 1,
        changes: Sequence[ClockChange] = (),
        share: Share | None = None,
    ) -> None:
        self.rules = rules
        self.step = step
        self.changes = changes
        self.share = share

    @cached_property
    def about_water(self) -> "Rules":
        """Return only the rules that say when there is water, with no rounding."""
        return type(self)(tuple(rule for rule in self.rules if rule.holds_back_water), share=self.share)

    @cached_property
    def unrounded(self) -> "Rules":
        """Return the same rules for a job that may start at any minute."""
        return type(self)(self.rules, 1, self.changes, self.share)

    def mark(self, time: int) -> int:
        """Return the first round time that is not before this one."""
        return mark_after(time, self.step)

    def first_move_start(self, time: int, minutes: int, *wishes: Condition) -> int | None:
        """Return the first minute from `time` at which a move may start, and which suits any `wishes`."""

        def allowed(start: int) -> int | None:
            for rule in self.rules:
                later = rule.move_start(start, start + minutes)
                if later != start:
                    return later
            return start

        return self._first(time, [self.mark, allowed, *wishes])

    def first_run_start(self, time: int, minutes: int, index: int) -> int | None:
        """Return the first minute from `time` at which a set may start an unbroken run of so many minutes."""

        def allowed(start: int) -> int | None:
            for rule in self.rules:
                later = rule.run_start(start, self.end_after(start, minutes), index)
                if later is None:
                    return None
                start = later
            return start

        return self._first(time, [self.mark, allowed])

    def stay_start(self, start: int, end: int) -> int:
        """Return this stay's own start if it is allowed, and else a later one to try."""
        return max(rule.stay_start(start, end) for rule in self.rules)

    def run_end(self, start: int, end: int, index: int) -> int:
        """Return the latest minute, up to `end`, at which a run from an allowed `start` may stop."""
        while True:
            sooner = min(rule.run_end(start, end, index) for rule in self.rules)
            if sooner == end:
                return end
            end = sooner

    def runs_between(self, start: int, end: int, index: int) -> Sequence[Span]:
        """Return the longest runs that a set may have between these minutes."""
        runs = []
        while start < end:
            begin = self.first_run_start(start, 0, index)
            if begin is None or begin >= end:
                break
            stop = self.run_end(begin, end, index)
            if stop == end or stop - begin >= SHORTEST_PIECE:
                runs.append(Span(begin, stop))
            start = stop + 1
        return runs

    def end_after(self, start: int, minutes: int) -> int:
        """Return the time on the wall clock so many minutes after `start`."""
        end = start + minutes
        for during, gain in self.changes:
            changes_at = during.end if gain > 0 else during.start  # by the clocks as they were before
            if start < during.start and end >= changes_at:
                end -= gain
        return end

    def gain(self, start: int, end: int) -> int:
        """Return the minutes that a run between these times gains from changes of the clocks."""
        if not self.changes:
            return 0
        return sum(gain for during, gain in self.changes if start < during.start < end)

    def _first(self, time: int, conditions: Iterable[Condition]) -> int | None:
        """Return the first minute from `time` that meets every condition, or None if none is found."""
        tries = _MOST_TRIES
        if self.share:
            tries += self.share.jobs_booked
        for _ in range(tries):
            before = time
            for condition in conditions:
                later = condition(time)
                if later is None:
                    return None
                time = later
            if time == before:
                return time
        return None


class _FixedRules(Rules):
    """The rules of a field that shares nothing. They are the same for every set, and never change.

    So each answer is worked out once, for all the ways of watering and all the remedies that are tried.
    """

    def __init__(
        self, rules: tuple[Rule, ...], step: int = 1, changes: Sequence[ClockChange] = (), share: None = None
    ) -> None:
        super().__init__(rules, step, changes, share)
        self._first_move_start = cache(super().first_move_start)
        self._first_run_start = cache(super().first_run_start)
        self._runs_between = cache(super().runs_between)

    def first_move_start(self, time: int, minutes: int, *wishes: Condition) -> int | None:
        if wishes:
            return super().first_move_start(time, minutes, *wishes)
        return self._first_move_start(time, minutes)

    def first_run_start(self, time: int, minutes: int, index: int) -> int | None:
        return self._first_run_start(time, minutes, 0)

    def runs_between(self, start: int, end: int, index: int) -> Sequence[Span]:
        return self._runs_between(start, end, 0)


def timing_rules(
    work: Work, water: Hours, step: int = 1, changes: Sequence[ClockChange] = (), share: Share | None = None
) -> Rules:
    """Return the rules of a field with this water, these changes of the clocks and any share in a farm."""
    rules: list[Rule] = [WaterHours(water), WorkingHours(work.hours, work.pump_timer)]
    if changes:
        rules.append(PlainTimes(tuple(changes)))
    if not share:
        return _fixed_rules(tuple(rules), step, tuple(changes))
    if share.pump:
        rules.append(SharedPump(share.pump, share.draws))
    if share.crews:
        rules.append(SharedCrews(share.crews, share.movers, work.pump_timer))
    if share.pipe:
        rules.append(SharedPipe(share.pipe))
    return Rules(tuple(rules), step, changes, share)


@lru_cache(maxsize=_KEPT_RULES)
def _fixed_rules(rules: tuple[Rule, ...], step: int, changes: tuple[ClockChange, ...]) -> Rules:
    return _FixedRules(rules, step, changes)
