"""Positions for a wheel line: evenly spaced across one strip, since it can neither turn nor slide."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reportgen.common.geometry import rotated
from reportgen.model.layout import Placement
from reportgen.planning.space import Space

_PLACES_ALONG = 11
_PLACES_ACROSS = 201
_INSETS = (0.5, 0.2)  # of a move, from each end of the strip to the nearest position


class _Strip(NamedTuple):
    """The track of the pipe's centre, in metres along and across its angle (rad) in the planner's frame."""

    angle: float
    along: float
    first: float
    last: float

    @property
    def width(self) -> float:
        """Return how far (m) the line can roll."""
        return round(self.last - self.first, 6)


def rolled_positions(
    space: Space, count: int, outlets: tuple[float, ...], mark: float
) -> Iterator[list[Placement]]:
    """Yield layouts of `count` positions, in rolling order and on multiples of `mark` (m)."""
    for angle in space.usable_lanes:
        strip = max(_clear_strips(space, angle), key=lambda strip: strip.width, default=None)
        if not strip:
            continue
        for inset in _INSETS:
            move = strip.width / (count - 1 + 2 * inset)
            offsets = strip.first + (np.arange(count) + inset) * move
            offsets = np.clip(np.round(offsets / mark) * mark, strip.first, strip.last)
            centres = rotated(np.column_stack([np.full(count, strip.along), offsets]), strip.angle)
            heading = (strip.angle + space.turn) % math.tau
            points = space.to_world(centres).round(6).tolist()
            yield [Placement("", x, y, heading, space.length, outlets) for x, y in points]


def _clear_strips(space: Space, lane_angle: float) -> Iterator[_Strip]:
    """Yield strips over which the pipe rolls freely at this angle (rad), fed from either end.

    Those in the middle of the field come first.
    """
    lanes = space.usable_lanes[lane_angle]
    least = lanes[:, 1].min() + space.length / 2
    most = lanes[:, 2].max() - space.length / 2
    places = sorted(np.linspace(least, most, _PLACES_ALONG), key=lambda at: abs(at - (least + most) / 2))
    for along in places:
        yield from _strips_at(space, lane_angle, along)
        if space.reach:
            yield from _strips_at(space, lane_angle + math.pi, -along)


def _strips_at(space: Space, angle: float, along: float) -> Iterator[_Strip]:
    offsets = np.linspace(*space.width_across(angle, space.polygon), _PLACES_ACROSS)
    centres = rotated(np.column_stack([np.full(len(offsets), along), offsets]), angle)
    fits = space.holds(centres, np.full(len(offsets), angle))
    for is_clear, stretch in itertools.groupby(range(len(offsets)), key=lambda index: fits[index]):
        if is_clear:
            clear = offsets[list(stretch)]
            yield _Strip(angle, along, clear[0], clear[-1])
