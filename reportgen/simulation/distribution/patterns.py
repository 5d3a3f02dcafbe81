"""Still-air patterns from a formula or a measured table. Each holds exactly its sprinkler's water."""

from collections.abc import Callable

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.profile import Profile
from reportgen.model.sprinkler import Spreader


def cone(radius: float) -> Profile:
    """Return the pattern 3(R − r)/(πR³) for a throw R (m). Wang, Wen and Yu (2006)."""
    return Profile.scaled(np.array([0.0, radius]), np.array([1.0, 0.0]))


def exponential(radius: float) -> Profile:
    """Return the pattern (1 + 3e^(−0.7r)) e^(−(r/R)^20) for a throw R, with r and R in metres.

    Fischer, Levin and Bliznashki (2006) use it for a throw of 19.5 m. The tail runs past R; at 1.12 R
    it is under 0.01 % of the plateau, and is ended there.
    """
    # Nodes crowd where the curve bends: in the spike at the head and on the shoulder at the rim.
    spike = min(8.0, 0.6 * radius)
    radii = np.r_[
        spike * np.linspace(0, 1, 24, endpoint=False) ** 1.6,
        np.linspace(spike, 0.78 * radius, 8, endpoint=False),
        np.linspace(0.78, 1.12, 103) * radius,
    ]
    heights = (1 + 3 * np.exp(-0.7 * radii)) * np.exp(-((radii / radius) ** 20))
    heights[-1] = 0
    return Profile.scaled(radii, heights)


def elliptical(radius: float) -> Profile:
    """Return the pattern 3 √(R² − r²)/(2πR³) for a throw R (m): half an ellipse in section."""
    turn = np.linspace(0, np.pi / 2, 41)
    return Profile.scaled(radius * np.sin(turn), np.cos(turn).round(12))


def flat(radius: float) -> Profile:
    """Return the pattern 1/(πR²) out to a throw R (m): the same depth everywhere."""
    return Profile.scaled(np.array([0.0, radius]), np.array([1.0, 1.0]))


def measured(distances: Floats, catches: Floats) -> Profile:
    """Return the pattern through catches, in any unit, at ascending distances (m) from the head.

    It is a shape-preserving cubic (PCHIP), which unlike a plain spline never goes negative.
    The first catch holds back to the head. The pattern ends at the first dry can past the last wet one,
    or one can spacing farther if every can was wet.
    """
    from scipy.interpolate import PchipInterpolator

    if catches[-1] > 0:
        distances = np.r_[distances, 2 * distances[-1] - distances[-2]]
        catches = np.r_[catches, 0]
    end = np.flatnonzero(catches)[-1] + 2
    distances = distances[:end]
    catches = catches[:end]
    if distances[0] > 0:
        distances = np.r_[0, distances]
        catches = np.r_[catches[0], catches]
    parts = max(1, 96 // (len(distances) - 1))
    knots = np.arange(len(distances))
    radii = np.interp(np.arange(knots[-1] * parts + 1) / parts, knots, distances)
    return Profile.scaled(radii, np.maximum(PchipInterpolator(distances, catches)(radii), 0))


def with_spreader(main: Profile, spreader: Spreader) -> Profile:
    """Return the main nozzle's pattern with the spreader's share of the water laid nearer, in like shape."""
    near = main.stretched(spreader.throw)
    radii = np.unique(np.r_[main.radii, near.radii, near.reach * (1 + 1e-6)].clip(max=main.reach))
    return Profile.scaled(radii, (1 - spreader.share) * main.at(radii) + spreader.share * near.at(radii))


# A new pattern is a function above and a line here. Its name is then a choice for `pattern` in [sprinkler].
FORMULA_PATTERNS: dict[str, Callable[[float], Profile]] = {
    "cone": cone,
    "exponential": exponential,
    "elliptical": elliptical,
    "flat": flat,
}
