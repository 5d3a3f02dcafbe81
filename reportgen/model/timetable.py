"""When the pipe is moved and the water runs, in whole minutes from midnight of the first day."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.hours import mark_after
from reportgen.model.layout import Layout


class Stop(NamedTuple):
    """What is asked of the placer: to bring the laterals to a set, and to water there.

    The water runs for `run_minutes`, or else through so many whole `slots` between fixed move times.
    """

    set: int  # an index into the layout
    move_minutes: tuple[int, ...]  # for each lateral; 0 leaves one idle where it lies
    run_minutes: int
    slots: int = 0
    left_on: bool = False  # whether the water runs on past its minutes until someone is there
    not_before: int = 0
    next_move_minutes: tuple[int, ...] = ()  # of the stop after it, which staggered laterals run until


class Move(NamedTuple):
    """The bringing of one lateral to a set, which is an index into the layout."""

    start: int
    end: int
    set: int
    lateral: int  # its place in the set, from 0


class Run(NamedTuple):
    """An unbroken spell of water through some of the laterals of a set."""

    start: int
    end: int
    set: int  # an index into the layout
    laterals: tuple[int, ...] = (0,)  # their places in the set, from 0
    gain: int = 0  # the minutes by which a change of the clocks makes it longer than it looks

    @property
    def minutes(self) -> int:
        """Return how long the water runs."""
        return self.end - self.start + self.gain


class Stay(NamedTuple):
    """A stop on the clock: the moves to its set, and the runs there."""

    stop: Stop
    moves: tuple[Move, ...]
    runs: tuple[Run, ...]

    @property
    def start(self) -> int:
        """Return the minute at which the first move starts."""
        return self.moves[0].start

    @property
    def end(self) -> int:
        """Return the minute at which the last of the water stops."""
        return max(run.end for run in self.runs)

    @property
    def first_free(self) -> int:
        """Return the minute at which the lateral that was moved first has finished."""
        return max(run.end for run in self.runs if self.moves[0].lateral in run.laterals)

    @property
    def is_unbroken(self) -> bool:
        """Return whether each of its laterals has one run, with no pulses or pieces."""
        return sum(len(run.laterals) for run in self.runs) == len(self.moves)

    def shifted(self, minutes: int) -> "Stay":
        """Return the same stay, so many minutes later."""
        moves = [move._replace(start=move.start + minutes, end=move.end + minutes) for move in self.moves]
        runs = [run._replace(start=run.start + minutes, end=run.end + minutes) for run in self.runs]
        return Stay(self.stop, tuple(moves), tuple(runs))


@dataclass(frozen=True)
class Cycle:
    """One watering of the whole field."""

    stays: tuple[Stay, ...]

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        """Return the moves of every stay."""
        return tuple(move for stay in self.stays for move in stay.moves)

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """Return the runs of every stay."""
        return tuple(run for stay in self.stays for run in stay.runs)

    @property
    def start(self) -> int:
        """Return the minute at which the first move starts."""
        return self.stays[0].start

    @property
    def end(self) -> int:
        """Return the minute at which the last run ends."""
        return max(run.end for run in self.runs)

    def start_of(self, lateral: int) -> int:
        """Return the minute at which this lateral is first moved."""
        return next(move.start for move in self.moves if move.lateral == lateral)

    def end_of(self, lateral: int) -> int:
        """Return the minute at which this lateral's last run ends."""
        return next(run.end for run in reversed(self.runs) if lateral in run.laterals)

    @property
    def laterals(self) -> set[int]:
        """Return the laterals that it moves."""
        return {move.lateral for move in self.moves}

    @property
    def length(self) -> int:
        """Return the most minutes that any lateral takes, from its first move to the end of its last run."""
        return max(self.end_of(lateral) - self.start_of(lateral) for lateral in self.laterals)

    def shifted(self, minutes: int) -> "Cycle":
        """Return the same cycle, so many minutes later."""
        if not minutes:
            return self
        return Cycle(tuple(stay.shifted(minutes) for stay in self.stays))


@dataclass(frozen=True)
class Timetable:
    """Cycles that together repeat every `period` minutes.

    There are several only where a cycle does not start at the same hour of the same kind of day each time.
    """

    cycles: tuple[Cycle, ...]
    period: int
    fits: bool  # whether each cycle ends before the next is due, leaving aside dates with no water
    step: int = 1  # a job that waits for the next multiple of so many minutes needs no visit of its own
    hurried: bool = False  # whether visits were added to finish sooner
    flat_out: bool = False  # whether each cycle follows straight on from the last, with no time to spare

    @property
    def interval(self) -> int:
        """Return the mean minutes from the start of one cycle to the next."""
        return self.period // len(self.cycles)

    @property
    def left_on(self) -> bool:
        """Return whether some runs may go on until someone is there."""
        return any(stay.stop.left_on for stay in self.cycles[0].stays)


def period_past(end: int) -> int:
    """Return a period (min) for jobs that end by this minute and are not meant to repeat: whole weeks."""
    return mark_after(end + MINUTES_PER_DAY, MINUTES_PER_WEEK)


def set_minutes(runs: Iterable[Run], sets: int) -> Floats:
    """Return the minutes of water that these runs give each set's first lateral, as [sets]."""
    minutes = np.zeros(sets)
    for run in runs:
        if 0 in run.laterals:
            minutes[run.set] += run.minutes
    return minutes


def position_minutes(runs: Iterable[Run], layout: Layout) -> Floats:
    """Return the minutes of water that these runs give each position, as [positions]."""
    minutes = np.zeros(len(layout.placements))
    for run in runs:
        for position in layout.positions_of(run.set, run.laterals):
            minutes[position] += run.minutes
    return minutes
