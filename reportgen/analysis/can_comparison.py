"""A catch-can test beside what a pattern predicts, and the pattern that best explains it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.messages import Amount, Message, say
from reportgen.model.field_test import FieldTest, Uniformity
from reportgen.model.profile import Profile
from reportgen.simulation.distribution.fitting import PatternFit, catches_from, fit_pattern
from reportgen.simulation.distribution.lattices import lattice_shares
from reportgen.simulation.distribution.uniformity import christiansen_uniformity, distribution_uniformity

_SHORTEST_THROW = 0.5  # of the model's own: a throw is sought between this ...
_LONGEST_THROW = 1.6  # ... and this
_FEWEST_WET_CANS = 12
_FEWEST_DISTANCES = 5  # from a head, at which cans stood
_DRY_ENOUGH = 0.45  # of the wettest: the outermost cans must be drier, or the throw was not seen
_WORST_MISFIT = 0.3  # the root mean square of a fit's errors, over the mean catch
_BREEZE = 0.04  # throws by which the water may lie to one side without a remark ...
_GALE = 0.25  # ... and at all
_FLATTERING = 0.04  # of DU
_COARSE = 0.17  # of the throw: the spacing of cans beyond which a ring or a sharp rim can hide between them


@dataclass(frozen=True, eq=False)
class Prediction:
    """What a still-air pattern gives: catches, as [cans], scaled to the test's mean, and uniformities."""

    throw: float  # m
    catches: Floats | None  # None if the cans' places are not known
    scores: tuple[Uniformity, ...]  # at the test's spacings
    misfit: float | None  # the root mean square of the catches' errors, over the mean catch


class CanComparison(NamedTuple):
    """A pattern's prediction of a test, and any pattern that was fitted to it with its own."""

    model: Prediction
    warnings: tuple[Message, ...] = ()
    profile: Profile | None = None
    fitted: Prediction | None = None


def catch_by_distance(test: FieldTest, catches: Floats) -> tuple[Floats, Floats]:
    """Return each distance (m) of cans from the water's source, and the mean of these catches there.

    The means are in per cent of the test's mean catch.
    """
    away = test.cans[:, 0] if test.source == "lateral" else np.hypot(*test.cans.T)
    distances, groups = np.unique(away.round(2), return_inverse=True)
    return distances, 100 * np.bincount(groups, catches) / np.bincount(groups) / test.catches.mean()


def compare(
    profile: Profile, test: FieldTest, along: float | None, outlets: Sequence[float] = ()
) -> CanComparison:
    """Return the comparison for heads `along` (m) apart, at these `outlets` (m) or else in an endless row."""
    longest = _LONGEST_THROW * profile.reach
    rows = _rows_of_heads(test, along, outlets, longest)
    predictions = [_predict(profile, test, test.cans, heads, along) for heads in rows]
    if not predictions:
        predictions = [_predict(profile, test, test.cans, None, along)]
    model = min(predictions, key=lambda prediction: prediction.misfit or 0)
    if not test.calibrate:
        return CanComparison(model)
    if cause := _why_not(test, rows):
        return CanComparison(model, (_refusal(cause),))
    drift = _drift(test)
    cans = test.cans - drift
    fit, heads = _best_fit(test, along, tuple(outlets), profile.reach)
    fitted = _predict(fit.profile, test, cans, heads, along)
    aside = float(np.hypot(*drift))
    if cause := _why_doubtful(fitted, aside, longest):
        return CanComparison(model, (_refusal(cause),))
    return CanComparison(model, tuple(_cautions(test, fitted, aside)), fit.profile, fitted)


@lru_cache(maxsize=64)  # most changes that are tried on a scenario leave its sprinkler's throw as it was
def _best_fit(
    test: FieldTest, along: float | None, outlets: tuple[float, ...], throw: float
) -> tuple[PatternFit, Floats]:
    """Return the likeliest pattern with about this throw (m), and the heads (m) that it was fitted for."""
    shortest = _SHORTEST_THROW * throw
    longest = _LONGEST_THROW * throw
    cans = test.cans - _drift(test)
    rows = _rows_of_heads(test, along, outlets, longest)
    fits = [(fit_pattern(cans, test.catches, heads, shortest, longest), heads) for heads in rows]
    return max(fits, key=lambda pair: pair[0].likelihood)


def _rows_of_heads(
    test: FieldTest, along: float | None, outlets: Sequence[float], throw: float
) -> list[Floats]:
    """Return each way, as x and y of shape [n, 2], in which heads may have stood among the cans."""
    if test.source == "sprinkler" or (test.source == "lateral" and len(outlets) == 1):
        return [np.zeros((1, 2))]
    if test.source != "lateral" or not along:
        return []
    low = test.cans[:, 1].min() - throw
    high = test.cans[:, 1].max() + throw
    rows = [np.arange(math.floor(low / along), math.ceil(high / along) + 1) * along]
    if outlets and outlets[-1] - outlets[0] < high - low:  # too short to be endless, and any head may be at 0
        rows = [np.array(outlets) - origin for origin in outlets[:: 1 + len(outlets) // 8]]
    return [np.column_stack([np.zeros(len(y)), y]) for y in rows]


def _drift(test: FieldTest) -> Floats:
    """Return how far (m) the middle of the water lay from its source, east and north, as a wind leaves it."""
    x, y = test.cans.T
    surrounded = np.array([x.min() < 0 < x.max(), test.source == "sprinkler" and y.min() < 0 < y.max()])
    middle = (test.catches @ test.cans) / test.catches.sum()
    return np.where(surrounded, middle, 0.0)


def _predict(
    profile: Profile, test: FieldTest, cans: Floats, heads: Floats | None, along: float | None
) -> Prediction:
    scores = []
    for spacing, _, _ in test.measured:
        if spacing and along:
            shares = lattice_shares(profile, along, spacing, "rectangular")
            scores.append(
                Uniformity(spacing, distribution_uniformity(shares), christiansen_uniformity(shares))
            )
    if heads is None:
        return Prediction(profile.reach, None, tuple(scores), None)
    catches = catches_from(profile, cans, heads)
    catches *= test.catches.mean() / max(catches.mean(), 1e-12)
    misfit = float(np.sqrt(np.mean((catches - test.catches) ** 2)) / test.catches.mean())
    return Prediction(profile.reach, catches, tuple(scores), misfit)


def _refusal(cause: Message) -> Message:
    return say("The can test cannot support a fit, so the figures do not rest on it. {cause}", cause=cause)


def _why_not(test: FieldTest, rows: list[Floats]) -> Message | None:
    if test.source == "unknown":
        return say(
            "A fit needs the cans of one lateral or one sprinkler running alone, with their distances. "
            "Between two laterals, no head's water can be told from another's."
        )
    if not rows:
        return say("It needs the spacing of the sprinklers in the test, since the plan does not fix one.")
    away = np.abs(test.cans[:, 0]) if test.source == "lateral" else np.hypot(*test.cans.T)
    distances, which = np.unique(away.round(2), return_inverse=True)
    enough = _FEWEST_WET_CANS if test.source == "lateral" else _FEWEST_DISTANCES
    if np.count_nonzero(test.catches) < enough or len(distances) < 3:
        return say("It takes {count} wet cans or more, at three distances or more.", count=enough)
    means = np.bincount(which, test.catches) / np.bincount(which)
    if means[-1] > _DRY_ENOUGH * means.max():
        return say(
            "The outermost cans were still wet, so the throw was not seen. Set cans out until they are dry."
        )
    return None


def _why_doubtful(fitted: Prediction, aside: float, longest: float) -> Message | None:
    if aside > _GALE * fitted.throw:
        return say(
            "The water lay {aside} to one side. Test again in calm air.", aside=Amount(aside, "length")
        )
    shortest = _SHORTEST_THROW / _LONGEST_THROW * longest
    at_a_bound = not shortest * 1.02 < fitted.throw < longest * 0.98
    if at_a_bound or (fitted.misfit or 0) > _WORST_MISFIT:
        return say(
            "No pattern of this sprinkler comes near the catches. Check the units, the sprinklers' spacing, "
            "and that distances along the lateral start at a sprinkler."
        )
    return None


def _cautions(test: FieldTest, fitted: Prediction, aside: float) -> Iterator[Message]:
    throw = fitted.throw
    gaps = [ours.du - theirs.du for ours, theirs in zip(fitted.scores, test.measured, strict=False)]
    if gaps and np.mean(gaps) > _FLATTERING:
        yield say(
            "The fitted pattern's DU is about {points} points above the cans' own. Gusts, unlike heads and "
            "errors of reading scatter the cans in ways that no one pattern can follow.",
            points=round(100 * float(np.mean(gaps))),
        )
    if aside > _BREEZE * throw:
        yield say(
            "In the can test the water lay {aside} to one side, as in a wind. The fit leaves out that drift, "
            "but keeps that day's shorter throw.",
            aside=Amount(aside, "length"),
        )
    step = float(np.median(np.diff(np.unique(test.cans[:, 0].round(2)))))
    if step > _COARSE * throw:
        yield say(
            "With cans {step} apart, a ring or a sharp rim can hide between them, and the DU may be several "
            "points out. Cans half as far apart give a surer fit.",
            step=Amount(step, "length"),
        )
