"""Keeping under the rate limit, by pulses and by pauses, and the greatest rate that a timetable gives."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE
from reportgen.model.hours import ClockChange
from reportgen.model.layout import Layout
from reportgen.model.limits import Limits
from reportgen.model.timetable import Cycle, Run, Timetable, position_minutes
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.scheduling.labour import pump_minutes

SHORTEST_PULSE = 2  # minutes; a rate that needs shorter pulses is reported, not scheduled
WINDOWS = {"any-hour": 60, "instant": 1}  # the minutes over which each rule measures a rate


def minutes_an_hour(peak: float, limits: Limits) -> int:
    """Return the minutes of any hour for which a set with this peak rate (m/s) may run."""
    if limits.rate_rule != "any-hour" or peak <= limits.max_rate:
        return 60
    allowed = math.floor(60 * limits.max_rate / peak + 1e-9)
    return allowed if allowed >= SHORTEST_PULSE else 60


def pulse_lengths(minutes: int, an_hour: int) -> list[int]:
    """Return the minutes of the fewest hourly pulses, equal but for a shorter last one."""
    if an_hour >= 60:
        return [minutes]
    length = math.ceil(minutes / math.ceil(minutes / an_hour))
    return [min(length, minutes - done) for done in range(0, minutes, length)]


def window_shares(runs: Sequence[Run], layout: Layout, window: int) -> Iterator[dict[int, float]]:
    """Yield the share of a window for which each position runs, for every window that could be the wettest.

    Those are the windows, `window` minutes long, that open as a run starts or close as one ends.
    """
    runs = sorted(runs)
    latest_end = np.maximum.accumulate([run.end for run in runs]).tolist()
    seen = set()
    for opens in sorted({run.start for run in runs} | {run.end - window for run in runs}):
        closes = opens + window
        minutes: dict[int, int] = defaultdict(int)
        for run in runs[bisect_left(latest_end, opens) : bisect_left(runs, (closes,))]:
            within = min(run.end, closes) - max(run.start, opens)
            if within > 0:
                for position in layout.positions_of(run.set, run.laterals):
                    minutes[position] += within
        key = frozenset(minutes.items())
        if minutes and key not in seen:
            seen.add(key)
            yield {position: time / window for position, time in minutes.items()}


class RateGuard:
    """Finds how long a run must wait for the hour's water of its neighbours to clear."""

    def __init__(self, position_rates: RateMaps, layout: Layout, max_rate: float) -> None:
        self.rates = position_rates
        self.layout = layout
        self.max_rate = max_rate * (1 + 1e-9)
        self._known: dict[frozenset[tuple[int, float]], bool] = {}

    def clear_start(self, run: Run, before: Sequence[Run]) -> int:
        """Return the earliest start, from the run's own, that keeps every hour under the limit."""
        recent = [earlier for earlier in before if earlier.end > run.start - 60]
        if not recent:
            return run.start
        positions = self.layout.positions_of(run.set, run.laterals)
        alone = dict.fromkeys(positions, min(run.minutes, 60) / 60)
        if not self._under_limit(alone):
            return run.start  # too fast even alone, so waiting cannot help
        if self._is_clear(run, run.start, recent):
            return run.start
        low = run.start + 1
        high = max(earlier.end for earlier in recent) + 60
        while low < high:
            middle = (low + high) // 2
            if self._is_clear(run, middle, recent):
                high = middle
            else:
                low = middle + 1
        return low

    def _is_clear(self, run: Run, start: int, recent: Sequence[Run]) -> bool:
        moved = Run(start, start + run.minutes, run.set, run.laterals)
        position = self.layout.positions_of(run.set, run.laterals)[0]
        windows = window_shares([*recent, moved], self.layout, 60)
        return all(self._under_limit(shares) for shares in windows if position in shares)

    def _under_limit(self, shares: dict[int, float]) -> bool:
        """Return whether positions that run for these shares of an hour keep every point within the limit."""
        if sum(self.rates.peaks[position] * share for position, share in shares.items()) <= self.max_rate:
            return True
        key = frozenset(shares.items())
        if key not in self._known:
            self._known[key] = bool(self.rates.blend(shares).rates.max() <= self.max_rate)
        return self._known[key]


def _two_periods(runs: Sequence[Run], period: int) -> list[Run]:
    """Return two periods of the endless timetable, so that windows across the join are seen too."""
    folded = []
    for run in runs:
        start = run.start
        while start < run.end:
            period_start = start - start % period
            end = min(run.end, period_start + period)
            folded.append(Run(start - period_start, end - period_start, run.set, run.laterals))
            start = end
    return folded + [run._replace(start=run.start + period, end=run.end + period) for run in folded]


def in_elapsed_minutes(cycles: Sequence[Cycle], changes: Sequence[ClockChange]) -> Sequence[Cycle]:
    """Return the cycles with their runs timed by a clock that is never changed."""
    if not changes:
        return cycles

    def elapsed(run: Run) -> Run:
        start = run.start + sum(gain for during, gain in changes if during.start < run.start)
        return Run(start, start + run.minutes, run.set, run.laterals)

    return [
        Cycle(tuple(stay._replace(runs=tuple(map(elapsed, stay.runs))) for stay in c.stays)) for c in cycles
    ]


def peak_rates(
    position_rates: RateMaps, layout: Layout, cycles: Sequence[Cycle], rule: str, period: int | None = None
) -> Floats:
    """Return the greatest rate (m/s) at each point, for cycles that repeat after any `period` of minutes.

    An hour can span two cycles, but an average is each cycle's own.
    """
    peaks = np.zeros(position_rates.grid.size)
    if rule not in WINDOWS:
        different = {(tuple(position_minutes(c.runs, layout)), pump_minutes(c.runs)) for c in cycles}
        for minutes, pumping in different:
            depths = position_rates.depths(np.array(minutes) * MINUTE)
            peaks = np.maximum(peaks, depths / (pumping * MINUTE))
        return peaks
    runs = [run for cycle in cycles for run in cycle.runs]
    if not runs:
        return peaks
    if period:
        runs = _two_periods(runs, period)
    for shares in window_shares(runs, layout, WINDOWS[rule]):
        patch = position_rates.blend(shares)
        peaks[patch.points] = np.maximum(peaks[patch.points], patch.rates)
    return peaks


def timetable_peaks(position_rates: RateMaps, layout: Layout, table: Timetable, limits: Limits) -> Floats:
    """Return the greatest rate (m/s) at each point under a timetable that repeats.

    A cycle that is too long is taken to overlap the next, unless the timetable runs flat out.
    """
    period = table.period
    if not table.fits and not table.flat_out:
        period = limits.every * len(table.cycles)
    return peak_rates(position_rates, layout, table.cycles, limits.rate_rule, period)
