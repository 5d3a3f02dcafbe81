"""Directions and rotations in the plane."""

import math

import numpy as np

from reportgen.common.arrays import Floats


def directions(angles: Floats) -> Floats:
    """Return the unit vectors, as [n, 2], at these angles anticlockwise from x (rad)."""
    return np.array([np.cos(angles), np.sin(angles)]).T


def rotated(points: Floats, angle: float) -> Floats:
    """Return points of shape [..., 2] rotated anticlockwise about the origin by this angle (rad)."""
    cos = math.cos(angle)
    sin = math.sin(angle)
    return np.stack(
        [points[..., 0] * cos - points[..., 1] * sin, points[..., 0] * sin + points[..., 1] * cos], axis=-1
    )
