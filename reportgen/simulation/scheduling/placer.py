"""Putting a field's stops on the clock, one after another, as soon as the rules and the rate limit allow."""

import copy
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.model.timetable import Cycle, Move, Run, Stay, Stop
from reportgen.simulation.scheduling.context import Context, LateralGroup
from reportgen.simulation.scheduling.move_starts import (
    earliest_move,
    start_at_move_time,
    straight_after,
    timed_move_start,
)
from reportgen.simulation.scheduling.runs import RECENT_RUNS, filling_runs, timed_runs
from reportgen.simulation.scheduling.slots import Slots

_LONGEST_WAIT = 800 * MINUTES_PER_DAY  # for a slot with water; no closure is later


class LateralState(NamedTuple):
    """The set at which a lateral lies, and the minute until which it runs."""

    set: int
    runs_until: int


class Placer:
    """Keeps the state of a field's laterals. `plan` finds the times for a stop, and `keep` commits to it."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.share = context.rules.share
        self.laterals: dict[int, LateralState] = {}  # of those that have been laid
        self.first: Stay | None = None
        self.last: Stay | None = None
        self._recent: list[Run] = []

    @property
    def water_off(self) -> int:
        """Return the minute from which no lateral runs."""
        return max((state.runs_until for state in self.laterals.values()), default=0)

    def earliest_move(self, time: int, minutes: int) -> int:
        """Return the first minute from `time` at which a move of this length can start."""
        return earliest_move(self.context, time, minutes)

    def plan(self, stop: Stop) -> Stay:
        """Return the stop at the first times that are allowed. Nothing changes until it is kept."""
        while True:
            stay = self._stay(stop)
            start = self.context.rules.stay_start(stay.start, stay.end)
            hauled = self._hauled(stop, stay.start)
            if start == stay.start and hauled == stop:
                return stay
            stop = hauled._replace(not_before=start)

    def still_allows(self, stay: Stay) -> bool:
        """Return whether a planned stay stands, whatever other fields have booked since."""
        if not self.share or self.share.pipe:  # where the pipe has been changes how long a move takes
            return False
        return self.share.has_room_for(stay, by_hand=not self.context.work.pump_timer)

    def keep(self, stay: Stay, *, same_cycle: bool) -> None:
        """Commit to a stay that was planned, and book what it takes of anything that the farm shares."""
        if self.share:
            self.share.book_moves(stay.moves)
            self.share.book_runs(stay.runs, by_hand=not self.context.work.pump_timer)
            self.share.book_pipe(stay, self.last if same_cycle else None)
        self._advance(stay)

    def try_cycle(self, stops: Iterable[Stop]) -> Cycle:
        """Return the cycle that these stops would make, and keep none of it."""
        trial = copy.copy(self)
        trial.laterals = dict(self.laterals)
        stays = []
        for stop in stops:
            stays.append(trial.plan(stop))
            trial._advance(stays[-1])
        return Cycle(tuple(stays))

    def _advance(self, stay: Stay) -> None:
        for run in stay.runs:
            for lateral in run.laterals:
                self.laterals[lateral] = LateralState(run.set, run.end)
        self.first = self.first or stay
        self.last = stay
        self._recent = [*self._recent, *stay.runs][-RECENT_RUNS:]

    def _hauled(self, stop: Stop, start: int) -> Stop:
        """Return the stop with longer moves if the pipe must first be brought from another field."""
        if not self.share or not self.share.pipe or not self.share.pipe.was_elsewhere(start):
            return stop
        haul = self.context.haul_minutes
        return stop._replace(move_minutes=tuple(max(time, haul) if time else 0 for time in stop.move_minutes))

    def _ready(self, group: LateralGroup, time: int) -> int:
        """Return the first minute from `time` at which a group's laterals are off and the crews are free."""
        if not self.context.work.stagger:
            return max(time, self.water_off)
        off = [state.runs_until for lateral, state in self.laterals.items() if lateral in group.laterals]
        moved = [move.end for move in self.last.moves] if self.last else []
        return max([time, *off, *moved])

    def _stay(self, stop: Stop) -> Stay:
        context = self.context
        groups = context.groups(stop.set, stop.move_minutes)
        if context.slots and (stay := self._stay_at_a_move_time(stop, groups, context.slots)):
            return stay
        ready = self._ready(groups[0], stop.not_before)
        start = timed_move_start(context, stop, ready, groups[0].minutes)
        return self._stay_from(stop, groups, self._at_the_usual_hour(stop, start, groups[0].minutes))

    def _stay_at_a_move_time(self, stop: Stop, groups: Sequence[LateralGroup], slots: Slots) -> Stay | None:
        """Return the stay at the first fixed move time after which its water can come straight on, if any."""
        context = self.context
        rules = context.rules
        all_moves = sum(group.minutes for group in groups)
        if not slots.have_water(all_moves):
            return None
        if not stop.slots and (context.hurry or len(context.pulses(stop)) > 1):
            return None
        ready = self._ready(groups[0], stop.not_before)
        due_from = ready
        if stop.slots and self.last:
            # A set that kept its length as the clocks went forward makes this move late, not lost.
            due_from += min(self.last.runs[0].gain, 0)
        until = ready + (_LONGEST_WAIT if stop.slots else slots.survey)
        for move_time in slots.times_between(due_from, until):
            start = start_at_move_time(context, max(move_time, ready), all_moves)
            if start is None:
                continue
            move = Span(start, start + groups[0].minutes)
            if not stop.slots:
                water_on = rules.mark(move.end)
                if rules.first_run_start(water_on, stop.run_minutes, stop.set) == water_on:
                    return self._stay_from(stop, groups, start)
            elif windows := slots.windows(rules, stop.set, move_time, move, stop.slots):
                return self._stay_from(stop, groups, start, windows)
        return None

    def _at_the_usual_hour(self, stop: Stop, start: int, minutes: int) -> int:
        """Return a move's start, put off to the hour of the very first if it is its day's first."""
        context = self.context
        if not context.same_hours or context.work.move_at or not self.first or not self.last:
            return start
        midnight = start - start % MINUTES_PER_DAY
        usual = self.first.start % MINUTES_PER_DAY
        is_first_today = self.last.moves[-1].start < midnight
        day_opens_too_late = start > midnight + usual and start == self.earliest_move(midnight, minutes)
        if not is_first_today or day_opens_too_late:
            return start
        return timed_move_start(context, stop, start + (usual - start) % MINUTES_PER_DAY, minutes)

    def _stay_from(
        self, stop: Stop, groups: Sequence[LateralGroup], start: int, windows: Sequence[Span] = ()
    ) -> Stay:
        """Return the stay whose first move starts at this minute, and whose water fills any `windows`."""
        moves: list[Move] = []
        runs: list[Run] = []
        for group, lag in zip(groups, self._lags(stop, groups), strict=True):
            if moves:
                start = self._later_group_start(stop, group, start)
            moves += group.moves_from(start)
            start += group.minutes
            before = [*self._recent, *runs]
            filled = []
            if windows:
                last = Span(windows[-1].start, windows[-1].end + lag)
                filled = filling_runs(self.context, group, start, [*windows[:-1], last], before)
            runs += filled or timed_runs(self.context, stop, group, start, before)
        return Stay(stop, tuple(moves), tuple(runs))

    def _later_group_start(self, stop: Stop, group: LateralGroup, crews_free: int) -> int:
        ready = self._ready(group, crews_free)
        if self.context.work.move_at:
            return straight_after(self.context, ready, group.minutes)
        return timed_move_start(self.context, stop, ready, group.minutes)

    def _lags(self, stop: Stop, groups: Sequence[LateralGroup]) -> list[int]:
        """Return the minutes after the next move time at which the crews reach each group of laterals.

        A group keeps watering until they do.
        """
        if len(groups) == 1:
            return [0]
        next_groups = self.context.groups(stop.set, stop.next_move_minutes)
        if len(next_groups) < len(groups):  # the next set has fewer laterals, so these moves stand in
            next_groups = groups
        lags = [0]
        for group in next_groups[: len(groups) - 1]:
            lags.append(lags[-1] + group.minutes)
        return lags
