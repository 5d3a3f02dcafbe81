"""Where a mainline could run: lines of valves over the field, and the pipe to them from the water."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.common.geometry import rotated
from reportgen.model.field import Field
from reportgen.model.pipes import PipeRun

_MOST_DIRECTIONS = 3
_SAME_DIRECTION = math.radians(8)
_MOST_LINES = 4
_OVERREACH = 1.04  # of its length, that a lateral waters with its last sprinkler's throw
_OFF_CENTRE = 0.55  # of the width; a line that reaches less far is as good as the middle one
_NEAR = 1.0  # m; a source so near a line needs no pipe to it
_PAST_THE_LAST = 0.4  # m of pipe beyond a run's last valve, so that rounding does not lose it
_LOOKING_BACK = {"left": "right", "right": "left", "both": "both"}


@dataclass(frozen=True)
class Route:
    """Parallel lines of valves in a frame turned by `angle` (rad), and how far (m) laterals reach."""

    angle: float
    offsets: tuple[float, ...]
    side: str  # looking along the frame's x
    reach: float


def routes(field: Field, longest: float) -> Iterator[Route]:
    """Yield lines along an edge, down the middle or past an inner corner, for laterals so long (m)."""
    for angle in _directions(field):
        across = rotated(np.array(field.outline), -angle)[:, 1]
        low = float(across.min())
        high = float(across.max())
        width = high - low
        if width <= _OVERREACH * longest:
            yield Route(angle, (low,), "left", width)
            yield Route(angle, (high,), "right", width)
        fewest = math.ceil(width / 2 / (_OVERREACH * longest))
        for count in range(fewest, min(fewest + 1, _MOST_LINES) + 1):
            reach = width / 2 / count
            yield Route(angle, tuple(low + reach * (2 * line + 1) for line in range(count)), "both", reach)
        for offset in _inner_corners(field, angle, width / 10)[:2]:
            reach = max(offset - low, high - offset)
            if _OFF_CENTRE * width < reach <= longest:
                yield Route(angle, (offset,), "both", reach)


def _inner_corners(field: Field, angle: float, depth: float) -> list[float]:
    """Return the offsets (m), in a frame turned by `angle`, of the corners that dent the field so deeply."""
    outline = field.polygon.exterior.simplify(math.sqrt(field.area) / 30)
    corners = rotated(shapely.get_coordinates(outline), -angle)
    inner = shapely.Polygon(corners).convex_hull.buffer(-depth).contains(shapely.points(corners))
    return sorted(set(corners[inner, 1].round(1).tolist()))


def _directions(field: Field) -> list[float]:
    """Return the directions (rad) of the field's longest sides, and those square to them."""
    outline = field.polygon.exterior.simplify(math.sqrt(field.area) / 50)
    sides = np.diff(shapely.get_coordinates(outline), axis=0)
    kept: list[float] = []
    for x, y in sorted(sides.tolist(), key=lambda side: -math.hypot(*side)):
        angle = math.atan2(y, x) % (math.pi / 2)
        if all(abs(math.sin(2 * (angle - other))) > math.sin(2 * _SAME_DIRECTION) for other in kept):
            kept.append(angle)
    return [angle + turn for angle in kept[:_MOST_DIRECTIONS] for turn in (0, math.pi / 2)]


def runs_along(
    route: Route, field: Field, source: Point, spacing: float, to_the_edge: bool, mark: float
) -> tuple[PipeRun, ...]:
    """Return the pipes of a route with valves `spacing` (m) apart, on multiples of `mark` (m) and unsized.

    The valves are centred on the field. With `to_the_edge`, the outer ones may lie on its boundary.
    """
    ground = shapely.transform(field.polygon, lambda points: rotated(points, -route.angle))
    source_along, source_offset = rotated(np.array(source), -route.angle).tolist()
    runs: list[PipeRun] = []

    def world(x: float, y: float) -> Point:
        east, north = (np.round(rotated(np.array([x, y]), route.angle) / mark) * mark).round(6).tolist()
        return east + 0.0, north + 0.0  # never minus zero

    def add(start: Point, end: Point, **valves: Any) -> None:
        """Add a pipe from the source or from the end of an earlier one."""
        parent = None
        joins_at = 0.0
        if runs:
            parent = next((number for number, run in enumerate(runs) if run.route[-1] == start), 0)
            if start != source:
                joins_at = runs[parent].length
        runs.append(PipeRun((start, end), (), parent=parent, joins_at=joins_at, **valves))

    tees: dict[float, Point] = {}
    for offset in sorted(route.offsets, key=lambda offset: abs(offset - source_offset)):
        band = ground & shapely.box(-1e9, offset - route.reach, 1e9, offset + route.reach)
        first, _, last, _ = band.bounds
        valves = _centred_valves(first, last, spacing, to_the_edge)
        at = float(np.clip(source_along, min(first, valves[0]), max(last, valves[-1])))
        tee = world(at, offset)
        feed = source
        if tees:
            neighbour = tees[min(tees, key=lambda other: abs(other - offset))]
            if math.dist(neighbour, tee) <= math.dist(source, tee):
                feed = neighbour
        if math.dist(feed, tee) < _NEAR:
            tee = feed
        else:
            add(feed, tee)
        tees[offset] = tee
        ahead = valves[valves >= at - 1e-6]
        behind = valves[valves < at - 1e-6][::-1]
        for way, arm, side in ((1, ahead, route.side), (-1, behind, _LOOKING_BACK[route.side])):
            if not len(arm):
                continue
            first_valve = round(abs(arm[0] - at) / mark) * mark
            length = first_valve + (len(arm) - 1) * spacing + _PAST_THE_LAST
            if tee == source:  # which may lie a little off the line
                length += _NEAR
            end = world(at + way * length, offset)
            add(tee, end, valve_spacing=spacing, first_valve=first_valve, side=side)
    return tuple(runs)


def _centred_valves(first: float, last: float, spacing: float, to_the_edge: bool) -> Floats:
    """Return the places (m) of as many valves as fit between these two, and of one at least."""
    leeway = 1e-6 if to_the_edge else -0.1  # spacings
    count = math.floor((last - first) / spacing + leeway) + 1
    return (first + last) / 2 + (np.arange(max(count, 1)) - (count - 1) / 2) * spacing
