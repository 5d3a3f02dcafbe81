"""The work in a timetable, and the time for which its pump runs."""

from collections.abc import Sequence

from reportgen.model.hours import Span, mark_after, merged
from reportgen.model.timetable import Move, Run
from reportgen.model.work import Work


def count_visits(
    moves: Sequence[Move], runs: Sequence[Run], work: Work, step: int, next_moves: Sequence[Move] = ()
) -> int:
    """Return the trips made only to start or stop the water: not those as a move begins or ends.

    Waiting for the next multiple of `step` minutes makes no trip of its own. `next_moves` are those that
    begin the next cycle.
    """
    if work.pump_timer:
        return 0
    there_anyway = {mark_after(move.start, step) for move in (*moves, *next_moves)}
    there_anyway |= {mark_after(move.end, step) for move in moves}
    needed = {mark_after(time, step) for run in runs for time in (run.start, run.end)}
    return len(needed - there_anyway)


def labour_minutes(moves: Sequence[Move], visits: int, work: Work) -> float:
    """Return the minutes that people spend on these moves and visits."""
    return sum(move.end - move.start for move in moves) + visits * work.visit_time


def pump_minutes(runs: Sequence[Run]) -> int:
    """Return the minutes for which any of these runs has the water on."""
    running = merged(Span(run.start, run.end) for run in runs)
    # Staggered laterals cross the same change of the clocks, and a timetable has one of each kind at most.
    gained = sum({run.gain for run in runs})
    return sum(end - start for start, end in running) + gained
