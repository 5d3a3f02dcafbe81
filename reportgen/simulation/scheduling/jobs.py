"""A timetable as the jobs that a person does, and the weeks that it takes to print them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.timetable import Cycle, Move, Run, Stay, Timetable

_USUAL_WEEKS, _LONGEST_PATTERN = 4, 12
_MOST_JOBS = 240  # keeps a printed timetable light


@dataclass(frozen=True)
class Job:
    """One line of a timetable: any moves to a set, then a run or a train of hourly pulses."""

    cycle: int  # from 0
    number: int  # within its cycle
    set: int
    moves: tuple[Move, ...]
    runs: tuple[Run, ...]
    chore: str = ""  # "take-off" or "lay-back" about a cutting, or "haul" from another field

    @property
    def start(self) -> int:
        """Return the minute at which its first move, or else its water, starts."""
        return self.moves[0].start if self.moves else self.runs[0].start

    @property
    def moved(self) -> int:
        """Return the minute at which its last move ends, if it has any."""
        return max(move.end for move in self.moves)

    @property
    def end(self) -> int:
        """Return the minute at which its water, or else its last move, ends."""
        return self.runs[-1].end if self.runs else self.moved

    @property
    def laterals(self) -> tuple[int, ...]:
        """Return the places in the set of the laterals that it moves or runs."""
        if self.runs:
            return self.runs[0].laterals
        return tuple(move.lateral for move in self.moves)


def jobs(cycles: Iterable[tuple[int, Cycle]]) -> Iterator[Job]:
    """Yield the lines of the timetable for these numbered cycles."""
    for number, cycle in cycles:
        lines = [line for stay in cycle.stays for line in _lines(stay)]
        lines.sort(key=lambda line: (line[0] or line[1])[0].start)
        for count, (moves, runs) in enumerate(lines):
            index = (moves or runs)[0].set
            yield Job(number, count, index, tuple(moves), tuple(runs))


def _lines(stay: Stay) -> Iterator[tuple[list[Move], list[Run]]]:
    """Yield the moves and runs of each line of a stay. Staggered laterals have lines of their own.

    Water that starts on a later day than its move has a line too, so that it shows on that day.
    """
    for laterals in dict.fromkeys(run.laterals for run in stay.runs):
        moves = [move for move in stay.moves if move.lateral in laterals]
        first, *later = _trains([run for run in stay.runs if run.laterals == laterals])
        if first[0].start // MINUTES_PER_DAY == moves[0].start // MINUTES_PER_DAY:
            yield moves, first
        else:
            yield moves, []
            yield [], first
        for train in later:
            yield [], train


def _trains(runs: Sequence[Run]) -> list[list[Run]]:
    trains: list[list[Run]] = []
    for run in runs:
        if trains and _continues(trains[-1], run):
            trains[-1].append(run)
        else:
            trains.append([run])
    return trains


def _continues(train: list[Run], run: Run) -> bool:
    """Return whether a run is a train's next pulse: an hour on, and as long unless it is the last."""
    first, last = train[0], train[-1]
    return run.start == last.start + 60 and first.minutes == last.minutes >= run.minutes


def pattern_weeks(table: Timetable, alternating: bool) -> int:
    """Return after how many weeks the sheets repeat. `alternating` is for offsets in every other cycle."""
    laps = 2 if alternating and len(table.cycles) % 2 else 1
    return math.lcm(table.period * laps, MINUTES_PER_WEEK) // MINUTES_PER_WEEK


def usual_weeks(table: Timetable, first_weekday: int, alternating: bool) -> int:
    """Return the weeks to print: until they repeat if that is soon, else four; and always one whole cycle."""
    first = table.cycles[0]
    whole_cycle = math.ceil((first_weekday * MINUTES_PER_DAY + first.end) / MINUTES_PER_WEEK)
    jobs_a_week = len(list(jobs([(0, first)]))) * MINUTES_PER_WEEK * len(table.cycles) / table.period
    pattern = pattern_weeks(table, alternating) + (first_weekday > 0)
    weeks = pattern if _USUAL_WEEKS <= pattern <= _LONGEST_PATTERN else _USUAL_WEEKS
    return max(min(weeks, int(_MOST_JOBS / jobs_a_week)), whole_cycle, 1)
