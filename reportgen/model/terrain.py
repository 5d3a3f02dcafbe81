"""The height of the ground: an even slope, or a survey."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from reportgen.common.arrays import Floats

_SLOPE_SAMPLES = 30  # across the field, each way
_STEEP_PERCENTILE = 90  # so that one bank or ditch does not stand for the field


@dataclass(frozen=True)
class EvenSlope:
    """A plane through (0, 0). `slope` is fall over run, and `downhill` the bearing of the fall (rad)."""

    slope: float = 0.0
    downhill: float = 0.0

    def height(self, points: Floats) -> Floats:
        """Return the ground's height (m) at points of shape [n, 2]."""
        fall = self.slope * np.array([math.sin(self.downhill), math.cos(self.downhill)])
        return np.asarray(points @ -fall)

    def steepness(self, ground: shapely.Polygon) -> float:
        """Return the fall over the run."""
        return self.slope


@dataclass(frozen=True, eq=False)
class Survey:
    """Spot heights as rows of x, y and height (m), joined by flat triangles.

    Beyond the outermost spots the ground carries on from their edge at the slope of the best-fitting plane.
    """

    spots: Floats

    @cached_property
    def hull(self) -> shapely.Polygon:
        """The ground that lies between the spots."""
        return shapely.multipoints(self.spots[:, :2]).convex_hull

    @cached_property
    def _triangles(self) -> Any:
        from scipy.interpolate import LinearNDInterpolator

        return LinearNDInterpolator(self.spots[:, :2] - self.spots[0, :2], self.spots[:, 2])

    @cached_property
    def _trend(self) -> Floats:
        from_mean = self.spots - self.spots.mean(axis=0)
        return np.asarray(np.linalg.lstsq(from_mean[:, :2], from_mean[:, 2])[0], dtype=float)

    def height(self, points: Floats) -> Floats:
        """Return the ground's height (m) at points of shape [n, 2]."""
        heights = self._triangles(points - self.spots[0, :2])
        if (beyond := np.isnan(heights)).any():
            ways = shapely.shortest_line(self.hull.buffer(-1e-6), shapely.points(points[beyond]))
            edge = shapely.get_coordinates(ways)[::2]
            heights[beyond] = (
                self._triangles(edge - self.spots[0, :2]) + (points[beyond] - edge) @ self._trend
            )
        return np.asarray(heights)

    def steepness(self, ground: shapely.Polygon) -> float:
        """Return the fall over the run that only the steepest tenth of this ground exceeds."""
        west, south, east, north = ground.bounds
        x = np.linspace(west, east, _SLOPE_SAMPLES)
        y = np.linspace(south, north, _SLOPE_SAMPLES)
        points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        slopes = np.hypot(*np.gradient(self.height(points).reshape(len(y), len(x)), y, x)).ravel()
        inside = shapely.intersects_xy(ground, *points.T)
        return float(np.percentile(slopes[inside] if inside.any() else slopes, _STEEP_PERCENTILE))


Terrain = EvenSlope | Survey
LEVEL = EvenSlope()
