"""How one sprinkler spreads its water in still air."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.common.arrays import Floats


@dataclass(frozen=True)
class Arc:
    """The sector that a part-circle head sweeps, in radians anticlockwise from east."""

    start: float
    width: float


@dataclass(frozen=True, eq=False)
class Profile:
    """A still-air, full-circle pattern: the share of the water per m² at each radius (m).

    It is linear between the listed radii and zero beyond them.
    """

    radii: Floats
    shares: Floats

    @classmethod
    def scaled(cls, radii: Floats, heights: Floats) -> Self:
        """Return the profile with the shape of `heights` that holds exactly all of the sprinkler's water."""
        return cls(radii, heights / cls(radii, heights).held()[-1])

    @property
    def reach(self) -> float:
        """Return the radius (m) beyond which no water lands."""
        return float(self.radii[-1])

    def at(self, distance: Floats) -> Floats:
        """Return the share per m² at each distance (m) from the head."""
        return np.asarray(np.interp(distance, self.radii, self.shares, right=0.0))

    def share(self, east: Floats, north: Floats) -> Floats:
        """Return the share per m² at offsets (m) from the head, which broadcast against each other."""
        return self.at(np.sqrt(east * east + north * north))

    def held(self) -> Floats:
        """Return the share of the water that lands within each listed radius, integrated exactly."""
        inner = self.radii[:-1]
        outer = self.radii[1:]
        near = self.shares[:-1]
        far = self.shares[1:]
        rings = math.pi / 3 * (outer - inner) * (near * (2 * inner + outer) + far * (inner + 2 * outer))
        return np.concatenate([[0.0], np.cumsum(rings)])

    def stretched(self, factor: float) -> "Profile":
        """Return the same shape, thrown `factor` times as far."""
        return Profile(self.radii * factor, self.shares / factor**2)
