"""The water of laterals that have been moved: one run, hourly pulses, or pieces where it must be split.

Where the rules allow no run at all, one is placed anyway, for the verifier to report.
"""

from collections.abc import Sequence

from reportgen.model.hours import Span
from reportgen.model.timetable import Run, Stop
from reportgen.simulation.scheduling.rules import SHORTEST_PIECE
from reportgen.simulation.scheduling.setting import Setting, Turn

RECENT_RUNS = 60  # as many as can end within an hour


def timed_runs(setting: Setting, stop: Stop, turn: Turn, moved: int, before: Sequence[Run]) -> list[Run]:
    """Return a turn's runs for the stop's minutes, from the minute `moved` and after the runs `before`."""
    rules = setting.rules
    pulses = setting.pulses(stop)
    if setting.is_left_on(stop):
        start = setting.attended(_clear_start(setting, turn, moved, stop.run_minutes, before))
        end = setting.attended(start + stop.run_minutes)
        is_allowed = rules.unrounded.run_start(start, end - start, turn.set) == start
        if is_allowed and not rules.gain(start, end):
            return [_run(setting, turn, start, end)]
        pulses = [end - start]
    runs: list[Run] = []
    earliest = moved
    for minutes in pulses:
        start = _clear_start(setting, turn, earliest, minutes, [*before, *runs[-RECENT_RUNS:]])
        runs += _whole_or_pieces(setting, turn, minutes, start, pulsed=len(pulses) > 1)
        earliest = max(runs[-1].end, runs[-1].start + 60)
    return runs


def filling_runs(
    setting: Setting, turn: Turn, moved: int, windows: Sequence[Span], before: Sequence[Run]
) -> list[Run]:
    """Return a turn's runs through these windows, from the minute `moved` and after the runs `before`."""
    rules = setting.rules
    earliest = _clear_start(setting, turn, moved, 60, before)
    runs: list[Run] = []
    for window in windows:
        for start, end in rules.runs_between(max(window.start, earliest), window.end, turn.set):
            if rules.gain(start, end):  # the clocks change, and the run keeps its length
                runs += _whole_or_pieces(setting, turn, end - start, start, pulsed=False)
            else:
                runs.append(_run(setting, turn, start, end))
            earliest = runs[-1].end
    return runs


def _clear_start(setting: Setting, turn: Turn, earliest: int, minutes: int, before: Sequence[Run]) -> int:
    """Return the first round time from which a run keeps under the rate limit, after those before it."""
    if setting.limits.rate_rule == "any-hour":
        run = Run(earliest, earliest + minutes, turn.set, turn.laterals)
        earliest = setting.guard.clear_start(run, before)
    return setting.rules.mark(earliest)


def _whole_or_pieces(setting: Setting, turn: Turn, minutes: int, earliest: int, *, pulsed: bool) -> list[Run]:
    """Return one run or pulse: whole if there is water for it and it can be stopped, or else split."""
    start = setting.rules.run_start(earliest, minutes, turn.set)
    if start is None:
        return _pieces(setting, turn, minutes, earliest)
    if start > earliest and setting.hurry and not pulsed:
        pieces = _pieces(setting, turn, minutes, earliest)
        if pieces[-1].end < start + minutes:
            return pieces
    return [_run(setting, turn, start, setting.rules.end_after(start, minutes))]


def _pieces(setting: Setting, turn: Turn, minutes: int, time: int) -> list[Run]:
    """Return the parts of a run that is cut wherever the water ends, or nobody would be there to stop it."""
    rules = setting.rules
    pieces: list[Run] = []
    while minutes > 0:
        start = _piece_start(setting, turn, minutes, time)
        if start is None:
            return [*pieces, _run(setting, turn, time, time + minutes)]
        time = rules.run_end(start, rules.end_after(start, minutes), turn.set)
        pieces.append(_run(setting, turn, start, time))
        minutes -= pieces[-1].minutes
    return pieces


def _piece_start(setting: Setting, turn: Turn, minutes: int, time: int) -> int | None:
    """Return when a piece can start: at a round time and for a fair spell if it can, or else anyhow."""
    least = min(minutes, SHORTEST_PIECE)
    unrounded = setting.rules.unrounded
    for rules, length in ((setting.rules, least), (unrounded, least), (unrounded, 1)):
        start = rules.run_start(time, length, turn.set)
        if start is not None:
            return start
    return None


def _run(setting: Setting, turn: Turn, start: int, end: int) -> Run:
    return Run(start, end, turn.set, turn.laterals, setting.rules.gain(start, end))
