"""The water of laterals that have been moved: one run, hourly pulses, or pieces where it must be split.

Where the rules allow no run at all, one is placed anyway, for the verifier to report.
"""

from collections.abc import Sequence

from reportgen.model.hours import Span
from reportgen.model.timetable import Run, Stop
from reportgen.simulation.scheduling.context import Context, LateralGroup
from reportgen.simulation.scheduling.rules import SHORTEST_PIECE

RECENT_RUNS = 60  # as many as can end within an hour


def timed_runs(
    context: Context, stop: Stop, group: LateralGroup, moved: int, before: Sequence[Run]
) -> list[Run]:
    """Return a group's runs for the stop's minutes, from the minute `moved` and after the runs `before`."""
    rules = context.rules
    pulses = context.pulses(stop)
    if context.is_left_on(stop):
        start = context.attended(_clear_start(context, group, moved, stop.run_minutes, before))
        end = context.attended(start + stop.run_minutes)
        is_allowed = rules.unrounded.first_run_start(start, end - start, group.set) == start
        if is_allowed and not rules.gain(start, end):
            return [_run(context, group, start, end)]
        pulses = [end - start]
    runs: list[Run] = []
    earliest = moved
    for minutes in pulses:
        start = _clear_start(context, group, earliest, minutes, [*before, *runs[-RECENT_RUNS:]])
        placed = _whole_or_pieces(context, group, minutes, start, pulsed=len(pulses) > 1)
        paused = bool(runs) or start > rules.mark(earliest)
        last_start = (runs or before or placed)[-1].start
        if paused and rules.gain(last_start, placed[0].start) < 0:
            # The clocks go forward, so the pause for the rate limit is an hour shorter than it looks.
            placed = _whole_or_pieces(context, group, minutes, start + 60, pulsed=len(pulses) > 1)
        runs += placed
        earliest = max(runs[-1].end, runs[-1].start + 60)
    return runs


def filling_runs(
    context: Context, group: LateralGroup, moved: int, windows: Sequence[Span], before: Sequence[Run]
) -> list[Run]:
    """Return a group's runs through these windows, from the minute `moved` and after the runs `before`."""
    rules = context.rules
    earliest = _clear_start(context, group, moved, 60, before)
    runs: list[Run] = []
    for window in windows:
        for start, end in rules.runs_between(max(window.start, earliest), window.end, group.set):
            if rules.gain(start, end):  # the clocks change, and the run keeps its length
                runs += _whole_or_pieces(context, group, end - start, start, pulsed=False)
            else:
                runs.append(_run(context, group, start, end))
            earliest = runs[-1].end
    return runs


def _clear_start(
    context: Context, group: LateralGroup, earliest: int, minutes: int, before: Sequence[Run]
) -> int:
    """Return the first round time from which a run keeps under the rate limit, after those before it."""
    if context.limits.rate_rule == "any-hour":
        run = Run(earliest, earliest + minutes, group.set, group.laterals)
        earliest = context.guard.clear_start(run, before)
    return context.rules.mark(earliest)


def _whole_or_pieces(
    context: Context, group: LateralGroup, minutes: int, earliest: int, *, pulsed: bool
) -> list[Run]:
    """Return one run or pulse: whole if there is water for it and it can be stopped, or else split."""
    start = context.rules.first_run_start(earliest, minutes, group.set)
    if start is None:
        return _pieces(context, group, minutes, earliest)
    if start > earliest and context.hurry and not pulsed:
        pieces = _pieces(context, group, minutes, earliest)
        if pieces[-1].end < start + minutes:
            return pieces
    return [_run(context, group, start, context.rules.end_after(start, minutes))]


def _pieces(context: Context, group: LateralGroup, minutes: int, time: int) -> list[Run]:
    """Return the parts of a run that is cut wherever the water ends, or nobody would be there to stop it."""
    rules = context.rules
    pieces: list[Run] = []
    while minutes > 0:
        start = _piece_start(context, group, minutes, time)
        if start is None:
            return [*pieces, _run(context, group, time, time + minutes)]
        time = rules.run_end(start, rules.end_after(start, minutes), group.set)
        pieces.append(_run(context, group, start, time))
        assert pieces[-1].minutes > 0, "a rule allows a run to start and not to go on"
        minutes -= pieces[-1].minutes
    return pieces


def _piece_start(context: Context, group: LateralGroup, minutes: int, time: int) -> int | None:
    """Return when a piece can start: at a round time and for a fair spell if it can, or else anyhow."""
    least = min(minutes, SHORTEST_PIECE)
    unrounded = context.rules.unrounded
    for rules, length in ((context.rules, least), (unrounded, least), (unrounded, 1)):
        start = rules.first_run_start(time, length, group.set)
        if start is not None:
            return start
    return None


def _run(context: Context, group: LateralGroup, start: int, end: int) -> Run:
    return Run(start, end, group.set, group.laterals, context.rules.gain(start, end))
