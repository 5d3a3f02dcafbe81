"""Columns in which each row holds the total so far, as a gauge's counter does."""

import numpy as np

from reportgen.common.arrays import Bools, Floats

_FEWEST_STEPS = 3  # without a fall, to suspect a running total
_LONG_RISE = 7  # rows; rain hardly ever grows for so long
_STEADY_FLOOD = 25.0  # mm; the same on several days running is a total that stood still
_HIGH_ET = 12.0  # mm


def looks_running(values: Floats, new_period: Bools, is_rain: bool) -> bool:
    """Return whether depths (mm) grow as a running total does, falling only when it starts again.

    `new_period` marks the rows at which a total might start again: a month's first day, or a day's first
    hour.
    """
    known = ~np.isnan(values)
    values = values[known]
    within = ~new_period[known][1:]
    before = values[:-1]
    steps = np.diff(values)
    falls = within & (steps < 0)
    if falls.sum() > 1 or (falls & (values[1:] > before / 2)).any():
        return False
    held = within & (before > 0) & (steps >= 0)
    always_flooded = bool(values.min(initial=np.inf) >= _STEADY_FLOOD)
    fewest_steps = _FEWEST_STEPS - 1 if always_flooded else _FEWEST_STEPS
    if held.sum() < fewest_steps:
        return False
    if not is_rain:
        return bool(values.max() > _HIGH_ET and (steps[held] > 0.5).mean() > 0.5)
    rises = within & (steps > 0)
    if not rises.any():
        return always_flooded
    if falls.any():  # a wet spell also ends in a fall
        return bool(held.sum() >= 2 * _LONG_RISE)
    return bool((steps[held] == 0).any() or held.sum() >= _LONG_RISE or always_flooded)


def increments(totals: Floats, new_period: Bools, follows: Bools) -> Floats:
    """Return what each row adds to a running total. It is NaN unless the row `follows` the one before it."""
    before = np.append(np.nan, totals[:-1])
    restarts = totals < before
    could_show = new_period & (before > 0)
    if 2 * restarts[could_show].sum() > could_show.sum():
        restarts |= new_period
    return np.where(restarts, totals, np.where(follows, totals - before, np.nan))
