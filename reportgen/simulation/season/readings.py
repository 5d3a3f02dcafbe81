"""Correcting the soil's balance by what was measured in the ground. All depths are in metres."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.season import SoilReading

_HALVINGS = 40


def corrected(
    depletion: Floats, readings: Sequence[SoilReading], labels: Sequence[str], areas: Floats, available: float
) -> Floats:
    """Return each position's depletion after one morning's readings. `areas` are shares of the field.

    A position that was read takes its reading. The others all shift alike, between full and empty, and so
    keep their places in the round: until the field's mean is the reading for the whole field, or with no
    such reading, by the mean error at the positions that were read. Readings of one place are averaged.
    """
    measured = {
        label: fmean(reading.depletion for reading in readings if reading.label == label)
        for label in dict.fromkeys(reading.label for reading in readings)
    }
    read = [position for position, label in enumerate(labels) if label in measured]
    if "ALL" in measured:
        shift = _shift_to_mean(depletion, areas, measured["ALL"], available)
    elif read:
        shift = fmean(measured[labels[position]] - depletion[position] for position in read)
    else:
        return depletion
    result = np.clip(depletion + shift, 0, available)
    for position in read:
        result[position] = measured[labels[position]]
    return np.asarray(result)


def _shift_to_mean(depletion: Floats, areas: Floats, mean: float, available: float) -> float:
    """Return the shift that gives the field this mean, when no ground goes past full or empty."""
    low = -float(depletion.max())
    high = available
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if np.clip(depletion + middle, 0, available) @ areas < mean:
            low = middle
        else:
            high = middle
    return high
