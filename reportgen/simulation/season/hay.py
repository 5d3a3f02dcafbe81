"""Taking the pipe off the field before each cutting."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.model.season import Season
from reportgen.model.timetable import Cycle, Move, Run
from reportgen.simulation.scheduling.moving import shared_among_crews
from reportgen.simulation.scheduling.placer import Placer

_DAYS_SEARCHED = 8  # before a cutting, for one on which someone works


class Cutting(NamedTuple):
    """A cutting's day, the minutes with no water, and the moves that take the pipe off."""

    day: int
    dry: Span
    take_off: tuple[Move, ...]


def book_cuttings(season: Season, placer: Placer, move_minutes: Sequence[int]) -> list[Cutting]:
    """Return each cutting, with any shared crews booked to take the pipe off.

    It comes off on the last working day before the cutting, as early as that allows.
    """
    spans = shared_among_crews(move_minutes, placer.context.work.crews)
    length = max(span.end for span in spans)
    cuttings = []
    for day, window in zip(season.cuttings, season.hay_windows, strict=True):
        start = _take_off_start(placer, day, length)
        if start is None:
            start = window.start - length
        moves = [Move(start + span.start, start + span.end, 0, lateral) for lateral, span in enumerate(spans)]
        if placer.share:
            placer.share.book_moves(moves)
        cuttings.append(Cutting(day, Span(min(window.start, start), window.end), tuple(moves)))
    return cuttings


def _take_off_start(placer: Placer, cutting_day: int, minutes: int) -> int | None:
    for days_before in range(1, _DAYS_SEARCHED + 1):
        start = placer.earliest_move((cutting_day - days_before) * MINUTES_PER_DAY, minutes)
        if start + minutes <= cutting_day * MINUTES_PER_DAY:
            return start
    return None


def with_needed_take_offs(
    cuttings: Sequence[Cutting], cycles: Sequence[Cycle], logged: Sequence[Run], today: int
) -> tuple[Cutting, ...]:
    """Return the cuttings, with a take-off for each lateral that is on the field, unless it is past."""
    laid = [(run.start, lateral, run.set) for run in logged for lateral in run.laterals]
    laid += [(move.start, move.lateral, move.set) for cycle in cycles for move in cycle.moves]
    kept = []
    off_since = -1
    for cutting in cuttings:
        start = cutting.take_off[0].start
        lying_at = {lateral: index for time, lateral, index in laid if off_since < time < start}
        moves = [
            move._replace(set=lying_at[move.lateral]) for move in cutting.take_off if move.lateral in lying_at
        ]
        if start < today * MINUTES_PER_DAY:
            moves = []
        kept.append(cutting._replace(take_off=tuple(moves)))
        off_since = start
    return tuple(kept)
