"""Where a wheel line can go. It rolls square to itself, so it keeps to one strip of ground."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.layout import Placement

_SLIGHT_TURN = math.radians(0.5)
_SLIGHT_SHIFT = 1.0  # m along the pipe, which the hose at its inlet takes up


def is_turned(before: Placement, after: Placement) -> bool:
    """Return whether the lateral points another way at the second placement."""
    return abs(math.remainder(after.angle - before.angle, math.tau)) > _SLIGHT_TURN


def can_roll(before: Placement, after: Placement) -> bool:
    """Return whether a wheel line gets from one placement to the other without turning or sliding."""
    along = np.array([math.cos(before.angle), math.sin(before.angle)])
    shift = float((after.inlet - before.inlet) @ along)
    return abs(shift) <= _SLIGHT_SHIFT and not is_turned(before, after)


def strips(placements: Sequence[Placement]) -> list[list[Placement]]:
    """Return the placements in groups that one wheel line can roll between, each from end to end."""
    groups: list[list[Placement]] = []
    for placement in placements:
        for group in groups:
            if can_roll(group[0], placement):
                group.append(placement)
                break
        else:
            groups.append([placement])
    return [_end_to_end(group) for group in groups]


def _end_to_end(strip: list[Placement]) -> list[Placement]:
    onward: Floats = strip[-1].inlet - strip[0].inlet
    return sorted(strip, key=lambda placement: float(placement.inlet @ onward))
