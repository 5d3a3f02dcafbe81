"""Putting a field's stops on the clock, one after another, as soon as the rules and the rate limit allow."""

import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.model.limits import Limits
from reportgen.model.timetable import Cycle, Move, Run, Stay, Stop
from reportgen.model.work import Work
from reportgen.simulation.scheduling.moving import shared_among_crews
from reportgen.simulation.scheduling.rate_limit import RateGuard, minutes_an_hour, pulse_lengths
from reportgen.simulation.scheduling.rules import SHORTEST_PIECE, Rules, visit_at
from reportgen.simulation.scheduling.slots import NEARLY_WHOLE, Slots

_RECENT_RUNS = 60  # as many as can end within an hour
_LONGEST_WAIT = 800 * MINUTES_PER_DAY  # for a slot with water; no closure is later


class LateralState(NamedTuple):
    """Where a lateral lies, and the minute until which it runs."""

    set: int
    runs_until: int


class _Turn(NamedTuple):
    """The laterals that are moved together and then run together, with each move timed from minute 0."""

    set: int
    moves: dict[int, Span]

    @property
    def laterals(self) -> tuple[int, ...]:
        return tuple(self.moves)

    @property
    def minutes(self) -> int:
        return max(span.end for span in self.moves.values())

    def from_minute(self, start: int) -> list[Move]:
        return [
            Move(start + span.start, start + span.end, self.set, lateral)
            for lateral, span in self.moves.items()
        ]


@dataclass(frozen=True, eq=False)
class Setting:
    """What does not change as a field's stops are placed.

    With `hurry` the placer finishes as early as can be; otherwise it would rather wait than add a visit.
    """

    rules: Rules
    work: Work
    limits: Limits
    peaks: Floats  # the greatest rate of each set, m/s
    guard: RateGuard
    slots: Slots | None  # if the moves have fixed times
    water_comes_and_goes: bool
    same_hours: bool  # whether each day's first move is at one time
    hurry: bool
    haul_minutes: int  # to lay a lateral that comes from another field


class Placer:
    """Keeps the state of a field's laterals. `plan` finds the times for a stop, and `keep` commits to them."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.rules = setting.rules
        self.work = setting.work
        self.laterals: dict[int, LateralState] = {}
        self.first: Stay | None = None
        self.last: Stay | None = None
        self._recent: list[Run] = []
        self._water_rules = setting.rules.about("supply")

    @property
    def water_off(self) -> int:
        """Return the minute from which no lateral runs."""
        return max((state.runs_until for state in self.laterals.values()), default=0)

    def plan(self, stop: Stop) -> Stay:
        """Return the stop at the first times that are allowed. Nothing changes until it is kept."""
        while True:
            stay = self._stay(stop)
            start = self.rules.stay_start(stay.start, stay.end)
            hauled = self._hauled(stop, stay.start)
            if start == stay.start and hauled == stop:
                return stay
            stop = hauled._replace(not_before=start)

    def keep(self, stay: Stay, *, same_cycle: bool) -> None:
        """Commit to a stay that was planned, and book what it takes of anything that the farm shares."""
        self.book_moves(stay.moves)
        self._book_runs(stay.runs)
        self._book_pipe(stay, same_cycle)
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

    def earliest_move(self, time: int, minutes: int) -> int:
        """Return the first minute from `time` at which a move of this length can start.

        Where the hours allow no such move at all, one is placed anyway, for the verifier to report.
        """
        slots = self.setting.slots
        if not slots:
            return self._any_move_start(time, minutes)
        for move_time in self._move_times(time, slots.survey):
            start = self._start_for(move_time, minutes)
            if start is not None:
                return start
        return self._any_move_start(next(slots.times(time)), minutes, rounded=False)

    def book_moves(self, moves: Iterable[Move]) -> None:
        """Hold the farm's crews for these moves, if they are shared."""
        share = self.rules.share
        if share and share.crews:
            for move in moves:
                share.crews.book(move.start, move.end, share.movers)

    # Keeping a stay.

    def _advance(self, stay: Stay) -> None:
        for run in stay.runs:
            for lateral in run.laterals:
                self.laterals[lateral] = LateralState(run.set, run.end)
        self.first = self.first or stay
        self.last = stay
        self._recent = [*self._recent, *stay.runs][-_RECENT_RUNS:]

    def _book_runs(self, runs: Sequence[Run]) -> None:
        share = self.rules.share
        if not share:
            return
        for run in runs:
            if share.pump:
                share.pump.book(run.start, run.end, share.draws[run.set])
            if share.crews and not self.work.pump_timer:
                share.crews.book(*visit_at(run.start), 1)
                share.crews.book(*visit_at(run.end), 1)

    def _book_pipe(self, stay: Stay, same_cycle: bool) -> None:
        """Hold the pipe for a stay and, within a cycle, for as long as it has lain here since the last."""
        share = self.rules.share
        if not share or not share.pipe:
            return
        start = stay.start
        if self.last and same_cycle and not share.pipe.was_elsewhere(start):
            start = min(self.last.end, start)
        share.pipe.book(start, stay.end, 1)

    def _hauled(self, stop: Stop, start: int) -> Stop:
        """Return the stop with longer moves if the pipe must first be brought from another field."""
        share = self.rules.share
        if not share or not share.pipe or not share.pipe.was_elsewhere(start):
            return stop
        haul = self.setting.haul_minutes
        return stop._replace(move_minutes=tuple(max(time, haul) if time else 0 for time in stop.move_minutes))

    # Planning a stay.

    def _turns(self, index: int, move_minutes: Sequence[int]) -> list[_Turn]:
        """Return one turn for all of the laterals or, if they are staggered, one for each that the crews make."""
        moved = [lateral for lateral, minutes in enumerate(move_minutes) if minutes]
        size = self.work.crews if self.work.stagger else len(moved)
        turns = []
        for first in range(0, len(moved), size):
            laterals = moved[first : first + size]
            spans = shared_among_crews([move_minutes[lateral] for lateral in laterals], self.work.crews)
            turns.append(_Turn(index, dict(zip(laterals, spans, strict=True))))
        return turns

    def _ready(self, turn: _Turn, time: int) -> int:
        """Return the first minute from `time` at which a turn's laterals are off and the crews are free."""
        if not self.work.stagger:
            return max(time, self.water_off)
        off = [state.runs_until for lateral, state in self.laterals.items() if lateral in turn.laterals]
        moved = [move.end for move in self.last.moves] if self.last else []
        return max(time, *off, *moved)

    def _stay(self, stop: Stop) -> Stay:
        turns = self._turns(stop.set, stop.move_minutes)
        if self.setting.slots and (stay := self._stay_in_slots(stop, turns, self.setting.slots)):
            return stay
        pulses = self._pulses(stop)
        moves: list[Move] = []
        runs: list[Run] = []
        ready = stop.not_before
        for turn in turns:
            ready = self._ready(turn, ready)
            if moves and self.work.move_at:
                start = self._any_move_start(ready, turn.minutes, rounded=False)
            else:
                start = self._move_start(stop, ready, turn.minutes, pulses[0])
            if not moves:
                start = self._at_the_usual_hour(stop, start, turn.minutes, pulses[0])
            moves += turn.from_minute(start)
            ready = start + turn.minutes
            runs += self._timed_runs(stop, turn, ready, runs)
        return Stay(stop, tuple(moves), tuple(runs))

    def _pulses(self, stop: Stop) -> list[int]:
        an_hour = minutes_an_hour(self.setting.peaks[stop.set], self.setting.limits)
        return pulse_lengths(stop.run_minutes, an_hour)

    # Sets that begin at fixed move times.

    def _move_times(self, time: int, within: int) -> Iterable[int]:
        assert self.setting.slots
        for move_time in self.setting.slots.times(time):
            if move_time > time + within:
                return
            yield move_time

    def _start_for(self, move_time: int, minutes: int) -> int | None:
        """Return when a move that is due at a fixed time starts, or None if it cannot be made then.

        It may be a little late if the crew or the pipe is on its way from another field.
        """
        assert self.setting.slots
        if not self.work.hours.hold(move_time, minutes):
            return None
        if not self.rules.share:
            return move_time
        start = self.rules.unrounded().move_start(move_time, minutes)
        latest = move_time + (1 - NEARLY_WHOLE) * (self.setting.slots.after(move_time) - move_time)
        if start is None or start > latest:
            return None
        return start

    def _stay_in_slots(self, stop: Stop, turns: list[_Turn], slots: Slots) -> Stay | None:
        """Return the stay at the first move time after which its water can come straight on, or None."""
        first = turns[0]
        all_moves = sum(turn.minutes for turn in turns)
        if not slots.have_water(all_moves):
            return None
        if not stop.slots and (self.setting.hurry or len(self._pulses(stop)) > 1):
            return None
        ready = self._ready(first, stop.not_before)
        within = _LONGEST_WAIT if stop.slots else slots.survey
        # A set that keeps its length as the clocks go forward makes the next move late, and does not lose it.
        overrun = -min(self.last.runs[0].gain, 0) if self.last and stop.slots else 0
        for move_time in self._move_times(ready - overrun, within):
            start = self._start_for(max(move_time, ready), all_moves)
            if start is None:
                continue
            move = Span(start, start + first.minutes)
            if stop.slots:
                windows = slots.windows(self.rules, stop.set, move_time, move, stop.slots)
                if windows:
                    return self._filling(stop, turns, start, windows)
            elif self._runs_straight_on(stop, move.end):
                return self._timed_from(stop, turns, start)
        return None

    def _runs_straight_on(self, stop: Stop, moved: int) -> bool:
        begin = self.rules.mark(moved)
        return self.rules.run_start(begin, stop.run_minutes, stop.set) == begin

    def _timed_from(self, stop: Stop, turns: list[_Turn], start: int) -> Stay:
        """Return a stay of the stop's own minutes, whose turns follow one another from this minute."""
        moves: list[Move] = []
        runs: list[Run] = []
        for turn in turns:
            start = self._any_move_start(self._ready(turn, start), turn.minutes, rounded=False)
            moves += turn.from_minute(start)
            start += turn.minutes
            runs += self._timed_runs(stop, turn, start, runs)
        return Stay(stop, tuple(moves), tuple(runs))

    def _filling(self, stop: Stop, turns: list[_Turn], start: int, windows: list[Span]) -> Stay:
        """Return a stay that fills these windows. Each later turn runs on until the crews next get to it."""
        next_turns = self._turns(stop.set, stop.next_move_minutes or stop.move_minutes)
        if len(next_turns) < len(turns):
            next_turns = turns
        moves: list[Move] = []
        runs: list[Run] = []
        lag = 0
        for turn, next_turn in zip(turns, next_turns, strict=False):
            start = self._any_move_start(self._ready(turn, start), turn.minutes, rounded=False)
            moves += turn.from_minute(start)
            start += turn.minutes
            own = [*windows[:-1], Span(windows[-1].start, windows[-1].end + lag)]
            filled = self._runs_within(turn, start, own, runs)
            runs += filled or self._timed_runs(stop, turn, start, runs)
            lag += next_turn.minutes
        return Stay(stop, tuple(moves), tuple(runs))

    def _runs_within(self, turn: _Turn, moved: int, windows: list[Span], beside: list[Run]) -> list[Run]:
        """Return a turn's runs through these windows, from the minute at which it has been moved."""
        begin = self._clear_start(turn, moved, 60, beside)
        runs: list[Run] = []
        for window in windows:
            for start, end in self.rules.runs_between(max(window.start, begin), window.end, turn.set):
                if self.rules.gain(start, end):  # the clocks change, and the run keeps its length
                    runs += self._one_run(turn, end - start, start, pulsed=False)
                else:
                    runs.append(Run(start, end, turn.set, turn.laterals))
                begin = runs[-1].end
        return runs

    # Sets that begin whenever they can.

    def _any_move_start(self, time: int, minutes: int, *, rounded: bool = True) -> int:
        rules = self.rules if rounded else self.rules.unrounded()
        start = rules.move_start(time, minutes)
        if start is not None:
            return start
        hours = self.work.hours
        return hours.next_fit(time, min(minutes, hours.longest)) or time

    def _move_start(self, stop: Stop, ready: int, minutes: int, first_run: int) -> int:
        """Return when to start a move of this length, so that the run after it can be attended."""
        earliest = self.earliest_move(ready, minutes)
        moved = earliest + minutes
        if self._water_rules.run_start(moved, first_run, stop.set) != moved:
            earliest = self._before_the_water(stop.set, earliest, minutes, first_run)
            if self.setting.water_comes_and_goes:
                return earliest
        if self.work.pump_timer or self.work.move_at:
            return earliest
        if self._is_left_on(stop):  # overnight, but not through days off
            done = earliest + minutes + first_run
            back = self._attended(done)
            if back - done < MINUTES_PER_DAY:
                return earliest
            return self.earliest_move(back, minutes)
        if self.setting.hurry:
            return earliest
        # Whoever moves the pipe starts the water, which saves a visit.
        back_after = self.rules.mark(minutes) + first_run
        someone_returns = partial(self.work.hours.next_fit_and_return, length=minutes, back_after=back_after)
        start = self.rules.move_start(earliest, minutes, someone_returns)
        return earliest if start is None else start

    def _before_the_water(self, index: int, earliest: int, minutes: int, first_run: int) -> int:
        """Return when to move so that the pipe is ready for the water: just before, or within a day of it."""
        moved = earliest + minutes
        water = None
        if not self.setting.hurry:
            water = self.rules.run_start(moved, first_run, index)
        if not water:
            water = self._water_rules.run_start(moved, min(first_run, SHORTEST_PIECE), index) or 0
        just_before = -self.rules.mark(minutes - water)
        for sooner in (0, MINUTES_PER_DAY):
            start = self.earliest_move(max(just_before - sooner, earliest), minutes)
            if start + minutes <= water:
                return start
        return earliest

    def _at_the_usual_hour(self, stop: Stop, start: int, minutes: int, first_run: int) -> int:
        """Return a move's start, put off to the hour of the very first if it is its day's first."""
        if not self.setting.same_hours or self.work.move_at or not self.first or not self.last:
            return start
        midnight = start - start % MINUTES_PER_DAY
        usual = self.first.start % MINUTES_PER_DAY
        opens_later = midnight + usual < start == self.earliest_move(midnight, minutes)
        if self.last.moves[-1].start >= midnight or opens_later:
            return start
        return self._move_start(stop, start + (usual - start) % MINUTES_PER_DAY, minutes, first_run)

    def _is_left_on(self, stop: Stop) -> bool:
        limits = self.setting.limits
        steady_limit = limits.max_rate if limits.rate_rule == "any-hour" else math.inf
        return stop.left_on and self.setting.peaks[stop.set] <= steady_limit

    def _attended(self, time: int) -> int:
        return self.work.hours.next_fit(time) or time

    def _timed_runs(self, stop: Stop, turn: _Turn, moved: int, beside: list[Run]) -> list[Run]:
        """Return a turn's run or pulses for the stop's minutes. `beside` are the runs of its earlier turns."""
        pulses = self._pulses(stop)
        if self._is_left_on(stop):
            start = self._attended(self._clear_start(turn, moved, stop.run_minutes, beside))
            end = self._attended(start + stop.run_minutes)
            allowed = self.rules.unrounded().run_start(start, end - start, stop.set) == start
            if allowed and not self.rules.gain(start, end):
                return [Run(start, end, stop.set, turn.laterals)]
            pulses = [end - start]
        runs: list[Run] = []
        for minutes in pulses:
            earliest = max(runs[-1].end, runs[-1].start + 60) if runs else moved
            start = self._clear_start(turn, earliest, minutes, [*beside, *runs[-_RECENT_RUNS:]])
            runs += self._one_run(turn, minutes, start, pulsed=len(pulses) > 1)
        return runs

    def _clear_start(self, turn: _Turn, earliest: int, minutes: int, beside: list[Run]) -> int:
        """Return the first round time from which a run keeps under the rate limit, after those before it."""
        if self.setting.limits.rate_rule == "any-hour":
            run = Run(earliest, earliest + minutes, turn.set, turn.laterals)
            earliest = self.setting.guard.clear_start(run, [*self._recent, *beside])
        return self.rules.mark(earliest)

    def _one_run(self, turn: _Turn, minutes: int, earliest: int, *, pulsed: bool) -> list[Run]:
        """Return one run or pulse: whole if there is water for it and it can be stopped, and else in pieces."""
        start = self.rules.run_start(earliest, minutes, turn.set)
        if start is None:
            return self._pieces(turn, minutes, earliest)
        if start > earliest and self.setting.hurry and not pulsed:
            pieces = self._pieces(turn, minutes, earliest)
            if pieces[-1].end < start + minutes:
                return pieces
        return [self._run(turn, start, self.rules.end_after(start, minutes))]

    def _pieces(self, turn: _Turn, minutes: int, time: int) -> list[Run]:
        """Return the parts of a run that is cut wherever the water ends, or nobody would be there to stop it.

        Where the rules allow no run at all, one is placed anyway, for the verifier to report.
        """
        pieces: list[Run] = []
        while minutes > 0:
            start = self._piece_start(turn.set, minutes, time)
            if start is None:
                return [*pieces, self._run(turn, time, time + minutes)]
            time = self.rules.run_end(start, self.rules.end_after(start, minutes), turn.set)
            pieces.append(self._run(turn, start, time))
            minutes -= pieces[-1].minutes
        return pieces

    def _piece_start(self, index: int, minutes: int, time: int) -> int | None:
        least = min(minutes, SHORTEST_PIECE)
        unrounded = self.rules.unrounded()
        for rules, length in ((self.rules, least), (unrounded, least), (unrounded, 1)):
            start = rules.run_start(time, length, index)
            if start is not None:
                return start
        return None

    def _run(self, turn: _Turn, start: int, end: int) -> Run:
        return Run(start, end, turn.set, turn.laterals, self.rules.gain(start, end))
