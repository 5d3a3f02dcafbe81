"""Run times that give every point its depth with the least water: a linear programme."""

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import MINUTE
from reportgen.model.limits import Limits
from reportgen.simulation.distribution.rates import RateMaps

_HOPELESS = 1e-3  # of the mean: ground at the very rim of a throw cannot be watered by running longer
POORLY_SERVED = 0.25  # of the mean depth; when time is short, such ground is not worth chasing
_SPARING_ROUNDS = 4  # of choosing the ground that `cover` spares
_MOST_ROUNDS = 80  # of adding points that bind
_WORST_TAKEN = 8  # points added in a round, besides one for each set
_RATE_AIM = 0.995  # of the limit, since rounding to whole minutes disturbs an average


def least_water_minutes(
    rates: RateMaps,
    flows: Floats,
    limits: Limits,
    least: Floats,
    free: Bools,
    give_up_below: float = _HOPELESS,
) -> Floats:
    """Return whole minutes for each set: at least `least`, or just that if not `free`.

    Points that equal times would give less than `give_up_below` of the mean depth are left out, for the
    verifier to report. Where `cover` spares some ground, the driest is spared, and chosen again for each
    new answer; that is a good choice but not a proven best one.
    """
    cells = rates.grid.cells
    if not free.any():
        return least
    even = rates.depths(free.astype(float))
    servable = even > give_up_below * even[:cells].mean()
    minutes, depths = least, rates.depths(np.ones(len(least)))
    for _ in range(1 if limits.cover >= 1 else _SPARING_ROUNDS):
        wanted = servable.copy()
        if limits.cover < 1:
            wanted[cells:] = False
            spared = int((1 - limits.cover) * cells)
            wanted[:cells] &= depths[:cells] >= np.partition(depths[:cells], spared)[spared]
        if not wanted.any():
            break
        minutes = _solve(rates, flows, limits, least, free, wanted)
        depths = rates.depths(minutes)
    return np.asarray(np.ceil(minutes - 1e-7))


def _solve(
    rates: RateMaps, flows: Floats, limits: Limits, least: Floats, free: Bools, wanted: Bools
) -> Floats:
    """Return the least-water minutes, unrounded, that give the `wanted` points their depth.

    Only a few of the points bind, so the worst are added round by round until none is short.
    """
    from scipy.optimize import linprog

    bounds = [(low, None if is_free else low) for low, is_free in zip(least, free, strict=True)]
    cost = np.maximum(flows / flows.max(), 1e-6)
    dry_rows = wet_rows = np.empty((0, len(least)))
    minutes, watch_average = least, limits.rate_rule == "cycle-average"
    for _ in range(_MOST_ROUNDS):
        trial = minutes if len(dry_rows) else np.where(free, 1e-6, least)
        depths = rates.depths(trial * MINUTE)
        short = _worst(rates, np.where(wanted, 1 - depths / limits.min_depth, 0))
        average = _RATE_AIM * limits.max_rate
        allowed = max(trial.sum(), 1e-9) * MINUTE * average
        wet = _worst(rates, depths / allowed - 1) if watch_average else wet_rows[:0]
        if not len(short) and not len(wet):
            break
        dry_rows = np.vstack([dry_rows, short * MINUTE / limits.min_depth])
        wet_rows = np.vstack([wet_rows, wet / average - 1])
        targets = np.r_[np.full(len(dry_rows), -1 - 1e-6), np.zeros(len(wet_rows))]
        answer = linprog(cost, np.vstack([-dry_rows, wet_rows]), targets, bounds=bounds, method="highs")
        if answer.success:
            minutes = np.maximum(answer.x, least)
        elif watch_average:  # no times meet the rate; meet the depth and let the verifier say so
            watch_average, wet_rows = False, wet_rows[:0]
        else:
            break
    return minutes


def _worst(rates: RateMaps, misses: Floats) -> Floats:
    """Return the rates, as [points, sets], where the miss is worst, overall and within each set's reach."""
    missing = np.flatnonzero(misses > 1e-9)
    if len(missing) > _WORST_TAKEN:
        missing = missing[np.argpartition(misses[missing], -_WORST_TAKEN)[-_WORST_TAKEN:]]
    picks = [missing]
    picks += [patch.points[[misses[patch.points].argmax()]] for patch in rates.patches if len(patch.points)]
    points = np.unique(np.concatenate(picks))
    return rates.rows(points[misses[points] > 1e-9])
