"""The share of one sprinkler's water that lands on each square metre around it. Each integrates to 1."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.profile import Arc, Profile


class Footprint(Protocol):
    """Where one head's water lands. A still-air, full-circle `Profile` is the simplest kind."""

    @property
    def reach(self) -> float:
        """Return how far east, west, north or south of the head any water lands (m)."""

    def share(self, east: Floats, north: Floats) -> Floats:
        """Return the share per m² at offsets (m) from the head, which broadcast against each other."""


@dataclass(frozen=True, eq=False)
class Sector:
    """A part-circle head in still air: the whole flow falls within the arc."""

    profile: Profile
    arc: Arc

    @property
    def reach(self) -> float:
        """Return how far east, west, north or south of the head any water lands (m)."""
        return self.profile.reach

    def share(self, east: Floats, north: Floats) -> Floats:
        """Return the share per m² at offsets (m) from the head, which broadcast against each other."""
        # The tolerance keeps points on the arc's two edges, such as a boundary, inside it.
        turned = (np.arctan2(north, east) - self.arc.start + 1e-6) % math.tau
        within = (turned <= self.arc.width + 2e-6) | (np.hypot(east, north) < 1e-6)
        return self.profile.share(east, north) * within * (math.tau / self.arc.width)


@dataclass(frozen=True, eq=False)
class Raster:
    """Any two-dimensional pattern, bilinear between nodes. The head is at the middle node.

    `shares` is square, odd-sized and indexed [north, east], with zeros all round its rim.
    """

    step: float
    shares: Floats

    @property
    def reach(self) -> float:
        """Return how far east, west, north or south of the head any water lands (m)."""
        return self.step * (len(self.shares) // 2)

    def share(self, east: Floats, north: Floats) -> Floats:
        """Return the share per m² at offsets (m) from the head, which broadcast against each other."""
        last = len(self.shares) - 1
        x = np.clip(east / self.step + last / 2, 0, last)
        y = np.clip(north / self.step + last / 2, 0, last)
        column = np.minimum(x.astype(np.intp), last - 1)
        row = np.minimum(y.astype(np.intp), last - 1)
        across = x - column
        up = y - row
        below = self.shares[row, column] * (1 - across) + self.shares[row, column + 1] * across
        above = self.shares[row + 1, column] * (1 - across) + self.shares[row + 1, column + 1] * across
        return np.asarray(below * (1 - up) + above * up)


@dataclass(frozen=True, eq=False)
class Mixture:
    """The mean of a head's footprints in several winds, by each one's share of the time."""

    parts: tuple[Footprint, ...]
    weights: tuple[float, ...]

    @property
    def reach(self) -> float:
        """Return how far east, west, north or south of the head any water lands (m)."""
        return max(part.reach for part in self.parts)

    def share(self, east: Floats, north: Floats) -> Floats:
        """Return the share per m² at offsets (m) from the head, which broadcast against each other."""
        pairs = zip(self.parts, self.weights, strict=True)
        return np.asarray(sum(weight * part.share(east, north) for part, weight in pairs))
