"""A layout's sets with their run times, laid out as cycles that repeat."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.hours import ClockChange, Hours, mark_after
from reportgen.model.layout import Layout
from reportgen.model.limits import Limits
from reportgen.model.timetable import Cycle, Stop, Timetable, set_minutes
from reportgen.model.work import Routine, Work
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.context import Context
from reportgen.simulation.scheduling.dispatch import CycleRota, dispatch
from reportgen.simulation.scheduling.moving import minutes_to_move_all
from reportgen.simulation.scheduling.placer import Placer
from reportgen.simulation.scheduling.rate_limit import RateGuard, minutes_an_hour, pulse_lengths
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.scheduling.slots import Slots

_MOST_DIFFERENT_CYCLES = 200
_MOST_ROUNDS = 12
_LONG_TURN = 2 * MINUTES_PER_DAY  # of water, within which a set can be left on overnight
_PRINTED_WEEKS = 12  # at most, unless more are asked for

# Minutes to move each lateral of a set there, given the sets visited in turn.
MoveTimes = Callable[[Sequence[int]], list[tuple[int, ...]]]


@dataclass(frozen=True)
class Schedule:
    """A timetable with the limits that it is held to, which a routine may have chosen for a crop."""

    timetable: Timetable
    limits: Limits
    uncut: Timetable | None = None  # what would have been needed, if the runs were cut short to fit


@dataclass(frozen=True, eq=False)
class Scheduler:
    """All that is needed to put one layout's sets on the clock.

    Arrays have one entry for each set, and times are in minutes.
    """

    layout: Layout
    position_rates: RateMaps
    rates: RateMaps  # of each set
    flows: Floats  # through each set's nozzles, m³/s
    area: float  # of the field, m²
    move_times: MoveTimes
    limits: Limits
    work: Work
    water: Hours
    routine: Routine
    offset_rates: RateMaps | None = None  # of each set in every other cycle, if those are offset

    @cached_property
    def _guard(self) -> RateGuard:
        return RateGuard(self.position_rates, self.layout, self.limits.max_rate)

    @cached_property
    def slots(self) -> Slots | None:
        """Return the slots between the fixed move times, if there are any."""
        if not self.work.move_at:
            return None
        return Slots(self.work, self.water.regular, self.period)

    @cached_property
    def longest_moves(self) -> tuple[int, ...]:
        """Return the minutes to move each lateral in the longest move of a cycle, which is the carry back."""
        return max(self.move_times(range(len(self.rates.peaks))))

    @property
    def period(self) -> int:
        """Return the minutes after which the hours for work and for water both come round."""
        return math.lcm(self.work.hours.period, self.water.period)

    @property
    def printed_until(self) -> int:
        """Return the last minute that the printed weeks can need."""
        return (self.work.weeks or _PRINTED_WEEKS) * MINUTES_PER_WEEK + self.limits.every

    @cached_property
    def steady(self) -> bool:
        """Return whether no set needs pulsing."""
        return all(minutes_an_hour(peak, self.limits) == 60 for peak in self.rates.peaks)

    @property
    def fills_slots(self) -> bool:
        """Return whether sets can run from one fixed move time to another."""
        return bool(self.work.move_at) and self.steady

    @property
    def can_run_on(self) -> bool:
        """Return whether water that nobody is there to stop may be left on."""
        water_lasts = self.water.longest >= _LONG_TURN
        return not self.work.pump_timer and not self.work.move_at and water_lasts and self.steady

    def depth_reached(self, minutes: Floats) -> float:
        """Return the depth (m) that the share `cover` gets, in the worse kind of cycle if some are offset.

        With an `efficiency`, it is that share of the nozzles' mean depth.
        """
        if self.limits.efficiency:
            return self.limits.efficiency * float(self.flows @ minutes) * MINUTE / self.area
        maps = filter(None, (self.rates, self.offset_rates))
        return min(rates.depth_reached(minutes, self.limits.cover) for rates in maps)

    def placer(
        self, water: Hours, *, hurry: bool, changes: Sequence[ClockChange] = (), share: Share | None = None
    ) -> Placer:
        """Return a placer with nothing placed, for this water and any changes of the clocks and farm."""
        context = Context(
            rules=timing_rules(self.work, water, self.routine.step, changes, share),
            work=self.work,
            limits=self.limits,
            peaks=self.rates.peaks,
            guard=self._guard,
            slots=self.slots,
            water_comes_and_goes=not water.unbroken,
            same_hours=self.routine.same_hours,
            hurry=hurry,
            haul_minutes=max(self.longest_moves) if share else 0,
        )
        return Placer(context)

    def stops(self, minutes: Floats, run_on: Bools, rounds: int = 1) -> list[list[Stop]]:
        """Return the stops of each round, among which each set's minutes are shared.

        Sets marked in `run_on` keep running until a move time or, with none, until someone is there.
        """
        visits = []
        for round_number in range(rounds):
            for index, time in enumerate(minutes.astype(int).tolist()):
                share, extra = divmod(time, rounds)
                if round_number < extra:
                    share += 1
                if share:
                    visits.append((round_number, index, share))
        moves = self.move_times([index for _, index, _ in visits])
        stops: list[list[Stop]] = [[] for _ in range(rounds)]
        for number, (round_number, index, share) in enumerate(visits):
            stop = Stop(index, moves[number], share, next_move_minutes=moves[(number + 1) % len(moves)])
            stops[round_number].append(self._running_on(stop) if run_on[index] else stop)
        return stops

    def _running_on(self, stop: Stop) -> Stop:
        if not self.slots:
            return stop._replace(left_on=True)
        if minutes_an_hour(self.rates.peaks[stop.set], self.limits) < 60:
            return stop
        return stop._replace(slots=self.slots.count_for(stop.run_minutes, self.usual_move))

    @cached_property
    def usual_move(self) -> int:
        """Return the minutes from the start of an ordinary move until the first lateral can run."""
        moves = sorted(self.move_times(range(len(self.rates.peaks))), key=sum)
        usual = moves[(len(moves) - 1) // 2]
        if self.work.stagger:
            usual = usual[: self.work.crews]
        return minutes_to_move_all(usual, self.work.crews)

    def lay_out(self, minutes: Floats, run_on: Bools | None = None) -> Timetable:
        """Return the least hurried timetable that fits or, failing that, the quickest.

        Sets marked in `run_on` keep running until a move time or, with none, until someone is there.
        """
        if run_on is None:
            run_on = np.zeros(len(minutes), dtype=bool)
        for rounds in self._round_counts(minutes, run_on):
            stops = self.stops(minutes, run_on, rounds)
            for spread in (True, False) if rounds > 1 else (False,):
                for hurry in self._hurry_options(stops[0]):
                    table = self._cycles(stops, spread, hurry)
                    if table.fits:
                        return table
        return table

    def for_new_dates(self, table: Timetable) -> Timetable:
        """Return the first cycle of a timetable that was made for other dates, laid out for these."""
        stops = [stay.stop for stay in table.cycles[0].stays]
        laid_out = self._cycles([stops], spread=False, hurry=table.hurried)
        if laid_out.fits:
            return laid_out
        return self.flat_out(stops, hurry=table.hurried)

    def _hurry_options(self, stops: Sequence[Stop]) -> list[bool]:
        """Return whether to hurry, in the order in which to try. Hurrying can split a set, or add a visit."""
        if all(stop.slots for stop in stops) or self.work.run_time:
            return [False]
        if self.work.pump_timer and self.water.unbroken:
            return [True]
        return [False, True]

    def _round_counts(self, minutes: Floats, run_on: Bools) -> Sequence[int]:
        """Return the rounds to try. Rotating makes one for each pulse or else each day, if they fit."""
        if self.work.style == "grouped" or np.count_nonzero(minutes) == 1:
            return [1]
        if self.work.rounds:
            return [self.work.rounds]
        if self.fills_slots and self.slots and run_on.any():  # each visit takes a whole slot
            return [self.slots.count_for(minutes[run_on].min(), self.usual_move)]
        pulses = max(
            len(pulse_lengths(int(time), minutes_an_hour(peak, self.limits)))
            for time, peak in zip(minutes, self.rates.peaks, strict=True)
            if time
        )
        most = pulses if pulses > 1 else self.limits.every // MINUTES_PER_DAY
        return range(min(max(most, 2), _MOST_ROUNDS), 1, -1)

    def _cycle_count(self) -> int:
        """Return how many cycles differ, or how many can be printed if they never come round in print."""
        every = self.limits.every
        count = math.lcm(every, self.period) // every
        if count > _MOST_DIFFERENT_CYCLES:
            return math.ceil(self.printed_until / every)
        return count

    def _cycles(self, rounds: list[list[Stop]], spread: bool, hurry: bool) -> Timetable:
        """Return each different cycle on the clock. `spread` spaces the rounds evenly through a cycle."""
        every = self.limits.every
        count = self._cycle_count()
        placer = self.placer(self.water.regular, hurry=hurry)
        rota = CycleRota(placer)
        first_move = max(rounds[0][0].move_minutes)
        opens = self._opening(placer, first_move)

        def is_late(number: int) -> bool:
            cycle = rota.cycles[number]
            if number == count - 1:
                due = rota.cycles[0].start + count * every
            else:
                due = placer.earliest_move(opens + (number + 1) * every, first_move)
            return cycle.end_of(0) > due or cycle.moves[-1].end > due or cycle.length > every

        def until_one_is_late() -> Iterator[list[Stop]]:
            for number in range(count):
                yield _due_from(rounds, opens + number * every, every if spread else 0)
                if is_late(number):
                    return

        rota.follow(until_one_is_late())
        dispatch([rota])
        table = Timetable(tuple(rota.cycles), count * every, True, self.routine.step, hurry)
        if is_late(len(rota.cycles) - 1) or not self._joins_up(table):
            return self._overrun(table)
        return table

    def _opening(self, placer: Placer, first_move: int) -> int:
        """Return the first minute for a move, which is within a day of the first water."""
        first_water = self.water.regular.next_fit(0, 1) or 0
        return placer.earliest_move(max(first_water - MINUTES_PER_DAY, 0), first_move)

    def _joins_up(self, table: Timetable) -> bool:
        """Return whether the first cycle, when it comes round again, keeps clear of the one before it."""
        first = table.cycles[0]
        last = table.cycles[-1]
        for lateral in first.laterals & last.laterals:
            if last.end_of(lateral) > first.start_of(lateral) + table.period:
                return False
        if self.limits.rate_rule != "any-hour":
            return True
        run = first.runs[0]
        for period, before in ((table.period, last), (self.limits.every, first)):
            again = run._replace(start=run.start + period, end=run.end + period)
            if self._guard.clear_start(again, before.runs) > again.start:
                return False
        return True

    def _overrun(self, table: Timetable) -> Timetable:
        """Return the timetable's first cycle alone, which does not fit, and repeats as soon as it can."""
        cycle = table.cycles[0]
        clear = max(cycle.end + 60 - cycle.runs[0].start, cycle.end - cycle.start, self.limits.every)
        return replace(table, cycles=(cycle,), period=mark_after(clear, self.period), fits=False)

    def at_its_own_pace(self, table: Timetable) -> Schedule:
        """Return a timetable that does not fit, worked flat out.

        If the cycle's length was only worked out from the crop, it becomes as long as it takes, with the
        depth that it gives. Whether that serves the crop is for the season to show.
        """
        table = self.flat_out([stay.stop for stay in table.cycles[0].stays], hurry=table.hurried)
        if not self.limits.every_from_crop:
            return Schedule(table, self.limits)
        longest = max(table.interval, *(cycle.length for cycle in table.cycles))
        depth = min(self.depth_reached(set_minutes(cycle.runs, len(self.layout))) for cycle in table.cycles)
        limits = self.limits.for_cycle(mark_after(longest, 60), most_depth=depth)
        return Schedule(replace(table, fits=True), limits)

    def flat_out(self, stops: Sequence[Stop], *, hurry: bool) -> Timetable:
        """Return these stops with each cycle straight after the last, as a timetable that does not fit."""
        at_once = [stop._replace(not_before=0) for stop in stops]
        rota = CycleRota(self.placer(self.water.regular, hurry=hurry))

        def has_come_round() -> bool:
            return len(rota.cycles) > 1 and (rota.cycles[-1].start - rota.cycles[0].start) % self.period == 0

        def until_they_repeat() -> Iterator[list[Stop]]:
            while not has_come_round() and (
                len(rota.cycles) < 2 or rota.cycles[-1].start < self.printed_until
            ):
                yield at_once

        rota.follow(until_they_repeat())
        dispatch([rota])
        cycles: list[Cycle] = rota.cycles[:-1]
        period = mark_after(rota.cycles[-1].start - cycles[0].start, self.period)
        return Timetable(tuple(cycles), period, False, self.routine.step, hurry, flat_out=True)


def _due_from(rounds: list[list[Stop]], start: int, spread_over: int) -> list[Stop]:
    """Return the stops of a cycle that is due at `start`, with its rounds spread over so many minutes."""
    stops = []
    for round_number, round_stops in enumerate(rounds):
        due = start + round_number * spread_over // len(rounds)
        stops += [stop._replace(not_before=due) for stop in round_stops]
    return stops
