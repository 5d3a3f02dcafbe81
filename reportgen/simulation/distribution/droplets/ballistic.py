"""The recommended ballistic pattern: a spectrum of drop sizes laid along the calibrated stream."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.profile import Profile
from reportgen.simulation.distribution.droplets.jet import Jet
from reportgen.simulation.distribution.droplets.rings import profile_of_landings
from reportgen.simulation.distribution.droplets.stream import calibrated_stream

TYPICAL_MEDIAN = 1.9e-3  # m
TYPICAL_SHAPE = 2.0


def weibull_finer(diameter: Floats, median: float = TYPICAL_MEDIAN, shape: float = TYPICAL_SHAPE) -> Floats:
    """Return the share of the water in drops finer than `diameter` (m): 1 − exp(−ln 2 (D/D50)^n).

    The form is the one that Robles et al., Water 11(8) 1684 (2019), found to reproduce measured patterns.
    D50 is the typical sprinkler drop of "Field of Pipe Dreams". n = 2 is an assumption: a fine drop's
    range is about proportional to its size, so it leaves neither a hole nor a spike at the head.
    """
    return np.asarray(-np.expm1(-math.log(2) * (diameter / median) ** shape))


def spectrum_profile(jet: Jet, throw: float | None, finer: Callable[[Floats], Floats]) -> Profile:
    """Return the pattern of any spectrum, given as the share of water `finer` than a diameter (m)."""
    stream = calibrated_stream(jet, throw)
    diameters = stream.drops.diameter
    radii = stream.radii
    edges = np.linspace(0, radii[-1], 1025)
    # Water finer than the finest drop is spread evenly within that drop's ring.
    within = finer(np.interp(edges, radii, diameters)) * np.minimum(edges / radii[0], 1) ** 2
    return profile_of_landings((edges[:-1] + edges[1:]) / 2, np.diff(within), radii[-1], throw, rings=64)


@lru_cache(maxsize=128)
def ballistic_profile(jet: Jet, throw: float | None, seed: int) -> Profile:
    """Return an impact sprinkler's pattern: flattened drops of a typical spectrum that reach `throw` (m).

    The spectrum is integrated, not sampled, so `seed` changes nothing.
    """
    return spectrum_profile(jet, throw, weibull_finer)
