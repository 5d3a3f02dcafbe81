"""The still-air pattern that best explains a catch-can test.

The pattern has no set shape. It is a plain dome that ends at the throw, times a smooth curve of any form (a
Gaussian process), so the catches are linear in its heights and the best heights have a closed form. Many
throws, domes and degrees of smoothness are tried, and their patterns are averaged by how likely each makes
the catches. With few cans the answer stays near a plain dome, and with many it follows them.
"""

import itertools
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.profile import Profile

_KNOTS = np.linspace(0, 1, 25)  # in throws
_THROWS = 48
_DOME_POWERS = (1, 2, 5, 14)  # of 1 − (r/R)^n: from a cone to nearly flat
_WAVELENGTHS = (0.13, 0.3)  # of the curve's bumps, in throws
_SWINGS = (0.1, 0.3, 0.8)  # of the curve, as a share of the dome
_NOISES = np.geomspace(0.02, 0.5, 10)  # of a can, as a share of its catch
_NOISE_FLOOR = 0.1  # of the mean catch: a can's error grows with its catch, but a dry can is not exact
_RADII = 65
_WETTED_SHARE = 0.999  # unlikely throws leave a thin tail, which is cut off


@dataclass(frozen=True, eq=False)
class PatternFit:
    """A pattern, and the log-likelihood that it gives the catches, for choosing between fits to them."""

    profile: Profile
    likelihood: float


class _Family(NamedTuple):
    """Patterns near one dome: its heights at the knots, and as [knots, n] the ways that they may vary."""

    dome: Floats
    variations: Floats


class _Trial(NamedTuple):
    throw: float
    heights: Floats
    likelihood: float


def catches_from(profile: Profile, cans: Floats, heads: Floats) -> Floats:
    """Return the share per m² at each can from all of the heads. Both are x and y (m), as [n, 2]."""
    return np.asarray(profile.at(_distances(cans, heads)).sum(axis=1))


def fit_pattern(cans: Floats, catches: Floats, heads: Floats, shortest: float, longest: float) -> PatternFit:
    """Return the pattern of these like heads, with a throw from `shortest` to `longest` (m).

    `cans` and `heads` are x and y (m), as [n, 2]. The catches, as [cans], may be in any unit.
    """
    distances = _distances(cans, heads)
    catches = catches / catches.mean()
    designs = {throw: _design(distances, throw) for throw in np.geomspace(shortest, longest, _THROWS)}
    expected = catches
    for _ in range(2):  # weights from the catches themselves would favour the cans that read low
        weights = 1 / (expected + _NOISE_FLOOR)
        trials = [
            _trial(throw, family, design * weights[:, None], catches * weights)
            for throw, design in designs.items()
            for family in _families()
        ]
        best = max(trials, key=lambda trial: trial.likelihood)
        expected = designs[best.throw] @ best.heights
    return PatternFit(_averaged(trials), best.likelihood + float(np.log(weights).sum()))


@cache
def _families() -> list[_Family]:
    families = []
    for power, wavelength, swing in itertools.product(_DOME_POWERS, _WAVELENGTHS, _SWINGS):
        dome = 1 - _KNOTS**power
        # The constant leaves the pattern's overall height free.
        covariance = 0.1 + swing**2 * np.exp(-(((_KNOTS[:, None] - _KNOTS) / wavelength) ** 2) / 2)
        sizes, shapes = np.linalg.eigh(covariance)
        kept = sizes > 1e-4 * sizes[-1]
        families.append(_Family(dome, dome[:, None] * shapes[:, kept] * np.sqrt(sizes[kept])))
    return families


def _distances(cans: Floats, heads: Floats) -> Floats:
    return np.asarray(np.linalg.norm(cans[:, None] - heads, axis=2))


def _design(distances: Floats, throw: float) -> Floats:
    """Return what each can catches from a unit of height at each knot, as [cans, knots]."""
    units = np.eye(len(_KNOTS))
    return np.column_stack([np.interp(distances / throw, _KNOTS, unit).sum(axis=1) for unit in units])


def _trial(throw: float, family: _Family, design: Floats, catches: Floats) -> _Trial:
    """Return the likeliest heights within this family, by ridge regression at the likeliest noise."""
    from_dome = design @ family.dome
    scale = catches.sum() / max(from_dome.sum(), 1e-9)
    misses = catches - scale * from_dome
    left, gains, right = np.linalg.svd(scale * design @ family.variations, full_matrices=False)
    explained = left.T @ misses
    unexplained = misses @ misses - explained @ explained
    variances = gains**2 + _NOISES[:, None] ** 2
    deviances = (explained**2 / variances + np.log(variances)).sum(axis=1)
    deviances += unexplained / _NOISES**2 + (len(catches) - len(gains)) * np.log(_NOISES**2)
    best = deviances.argmin()
    heights = family.dome + family.variations @ (right.T @ (explained * gains / variances[best]))
    return _Trial(throw, scale * np.maximum(heights, 0), float(-deviances[best] / 2))


def _averaged(trials: list[_Trial]) -> Profile:
    likelihoods = np.array([trial.likelihood for trial in trials])
    odds = np.exp(likelihoods - likelihoods.max())

    def mean_at(radii: Floats) -> Floats:
        heights = [np.interp(radii / trial.throw, _KNOTS, trial.heights) for trial in trials]
        return np.asarray(odds @ heights)

    wide = np.linspace(0, trials[-1].throw, 8 * _RADII)
    reach = np.interp(_WETTED_SHARE, Profile.scaled(wide, mean_at(wide)).held(), wide)
    radii = np.linspace(0, reach, _RADII)
    return Profile.scaled(radii, np.r_[mean_at(radii[:-1]), 0])
