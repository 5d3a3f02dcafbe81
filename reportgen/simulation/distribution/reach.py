"""The ground that the sprinklers reach, and the share of it that a crop's depth is for."""

import math

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.simulation.distribution.uniformity import low_mean

NEXT_TO_NOTHING = 0.02  # of the mean depth: such ground cannot be watered by running longer
LOW_QUARTER = 0.25


def is_reached(cells: Floats) -> Bools:
    """Return which of these depths, each of an equal area, are more than next to nothing."""
    return np.asarray(cells > NEXT_TO_NOTHING * cells.mean())


def low_quarter_cover(cells: Floats) -> float:
    """Return the share of the field that gets at least the mean of its reached ground's driest quarter."""
    reached = cells[is_reached(cells)]
    if not len(reached):
        return 1.0
    share = float((cells >= low_mean(reached, LOW_QUARTER) * (1 - 1e-9)).mean())
    return max(math.floor(1000 * share), 1) / 1000
