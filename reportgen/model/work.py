"""The way that a farm works: when people are there, and how long their jobs take."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from reportgen.model.hours import ClockChange, Hours, Week, clock_changes

MOST_WEEKS = 53


@dataclass(frozen=True)
class WalkAndCarry:
    """A move whose time follows from the distance that the pipe is carried."""

    coupling_time: float = 300.0  # s, to couple or uncouple one piece
    walking_speed: float = 1.0  # m/s
    pieces: int | None = None  # None: one for each sprinkler


@dataclass(frozen=True)
class HandMove:
    """A move whose time is estimated from the lateral's length, as for an ordinary hand line."""


@dataclass(frozen=True)
class Roll:
    """A wheel line's move, whose time is estimated from its draining and the distance that it rolls."""


@dataclass(frozen=True)
class Tow:
    """A pod line's move, whose time is estimated from the distance that it is towed."""


MoveEstimate = HandMove | Roll | Tow
MOVE_ESTIMATES: dict[str, MoveEstimate] = {"hand-line": HandMove(), "wheel-line": Roll(), "pods": Tow()}


@dataclass(frozen=True)
class Work:
    """The meaning of a scenario's [work] table. Times are in minutes."""

    by_weekday: Week  # when someone can be there
    move_time: int | WalkAndCarry | MoveEstimate = 30
    move_time_assumed: bool = False  # whether that is only the default
    visit_time: float = 5.0  # for a trip made only to start or stop the water
    pump_timer: bool = False  # whether the water starts and stops with nobody there
    move_at: tuple[int, ...] = ()  # the times of day at which moves start, if they are fixed
    carry_back_time: int | None = None  # for the move from the last position to the first
    crews: int = 1  # how many laterals can be moved at once
    style: str = "grouped"  # or "rotating", which visits each position several times in a cycle
    rounds: int | None = None  # how many times, when rotating
    start: date | None = None
    weeks: int | None = None  # to print
    round_to: int | None = None  # jobs start on multiples of it; None: wherever that costs little
    equal_sets: bool | None = None  # None: wherever that costs little
    timezone: str | None = None
    run_time: int | None = None  # of every set whose position gives none
    stagger: bool = False  # whether laterals are moved in turn while the others keep running

    @property
    def has_routine(self) -> bool:
        """Return whether the farm's habits set how long a set runs, and not the depth that is wanted."""
        return bool(self.move_at or self.run_time)

    @cached_property
    def hours(self) -> Hours:
        """Return when someone can be there, in the timetable's minutes."""
        return Hours.weekly(self.by_weekday, self.start.weekday() if self.start else 0)

    @cached_property
    def clock_changes(self) -> tuple[ClockChange, ...]:
        """Return the changes of the clocks in as many weeks as any timetable or season lasts."""
        return clock_changes(self.timezone, self.start, 7 * (MOST_WEEKS + 6))


@dataclass(frozen=True)
class Routine:
    """How regular a timetable is kept."""

    step: int = 1  # jobs start, and worked-out runs last, in multiples of so many minutes
    same_hours: bool = False  # whether each day's first move is at one time
