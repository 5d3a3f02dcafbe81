"""The field as the planner sees it: turned so that its main edge runs along x, with where a pipe may lie."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.arrays import Bools, Floats
from reportgen.common.geometry import directions, rotated
from reportgen.model.system import System
from reportgen.planning.reach import Reach

DEGREES_BETWEEN_LANES = 5  # if the pipe may take any angle

_SLACK = 1e-6  # m
_BERTHS_ACROSS = 50
_DRY_POINTS_A_THROW = 8


@dataclass(frozen=True, eq=False)
class Samples:
    """Points (m), as [n, 2]: the centres of `cells` cells, which measure evenness, then the boundary."""

    points: Floats
    cells: int
    step: float


class Berths(NamedTuple):
    """Centres (m), as [n, 2], and angles (rad), which lie at most `spacing` (m) apart along their lanes."""

    centres: Floats
    angles: Floats
    spacing: float


def _cell_centres(low: float, high: float, step: float) -> Floats:
    """Return the middles (m) of two or more equal cells between these limits, each about `step` (m) wide."""
    count = max(round((high - low) / step), 2)
    return low + (np.arange(count) + 0.5) * (high - low) / count


class Space:
    """A system's field in the planner's frame, and the ground on which its lateral may lie."""

    def __init__(self, system: System, overhang: float, any_angle: bool) -> None:
        field = system.field
        self._field = field
        self.length = system.lateral.length
        self.overhang = overhang
        self.any_angle = any_angle
        self.lanes_across = 61 if any_angle else 401  # at each angle
        self.turn = field.main_angle
        self.origin = np.array(field.main_edge[0])
        self.polygon = shapely.transform(field.polygon, self.from_world)
        self.area = float(self.polygon.area)
        outline = shapely.Polygon(self.polygon.exterior)
        holes = shapely.MultiPolygon([shapely.Polygon(ring) for ring in self.polygon.interiors])
        self.allowed = outline.buffer(overhang + _SLACK) - holes.buffer(-_SLACK)
        shapely.prepare(self.allowed)
        shapely.prepare(self.polygon)
        self.low, self.high = np.reshape(self.allowed.bounds, (2, 2))
        self.is_box = self.allowed.area > (1 - 1e-6) * self.allowed.envelope.area
        self.is_convex = self.allowed.area > (1 - 1e-6) * self.allowed.convex_hull.area
        self.reach = Reach(system, self.to_world, self.turn) if system.hose else None
        self._samples: dict[float, Samples] = {}

    def from_world(self, points: Floats) -> Floats:
        """Return the field's points (m), as [..., 2], in the planner's frame."""
        return rotated(points - self.origin, -self.turn)

    def to_world(self, points: Floats) -> Floats:
        """Return the planner's points (m), as [..., 2], in the field's frame."""
        return np.asarray(rotated(points, self.turn) + self.origin)

    def samples(self, step: float) -> Samples:
        """Return points over the field, about `step` (m) apart."""
        if step not in self._samples:
            west, south, east, north = self.polygon.bounds
            fine = min(step, math.sqrt(self.area) / 8)
            x = _cell_centres(west, east, fine)
            y = _cell_centres(south, north, fine)
            rows, columns = np.nonzero(shapely.contains_xy(self.polygon, x, y[:, None]))
            edge = shapely.get_coordinates(self.polygon.boundary.simplify(fine / 20).segmentize(fine))
            cells = np.column_stack([x[columns], y[rows]]) if len(rows) >= 8 else edge
            self._samples[step] = Samples(np.vstack([cells, np.unique(edge, axis=0)]), len(cells), fine)
        return self._samples[step]

    def dry_points(self, reach: float) -> Floats:
        """Return points (m), as [n, 2], round the dry strips, as far as a throw could reach them."""
        field = self._field
        within = reach + self.overhang
        points = [field.dry_points(strip, within, reach / _DRY_POINTS_A_THROW) for strip in field.keep_dry]
        return self.from_world(np.vstack([np.empty((0, 2)), *points]))

    def holds(self, centres: Floats, angles: Floats) -> Bools:
        """Return, for each centre and angle, whether the pipe lies where it may and any hose reaches it."""
        half = directions(angles) * self.length / 2
        pipes = shapely.linestrings(np.stack([centres - half, centres + half], axis=1))
        fed = self.reach.needed(centres, angles) <= self.reach.length if self.reach else True
        return np.asarray(shapely.covers(self.allowed, pipes) & fed)

    def centre_bounds(self, angles: Floats) -> tuple[Floats, Floats]:
        """Return the corners, each as [n, 2], of the box in which each centre must lie at its angle."""
        half = np.abs(directions(angles)) * self.length / 2
        middle = (self.low + self.high) / 2
        return np.minimum(self.low + half, middle), np.maximum(self.high - half, middle)

    def width_across(self, angle: float, shape: shapely.Geometry) -> tuple[float, float]:
        """Return the least and greatest offset (m) of the shape, measured square to this angle."""
        across = rotated(shapely.get_coordinates(shape), -angle)[:, 1]
        return float(across.min()), float(across.max())

    def chords(self, angle: float, offsets: Floats, shape: shapely.Geometry) -> Floats:
        """Return rows of offset, start and end (m): where lines at this angle and offsets cross the shape."""
        far = 2 * float(np.abs([self.low, self.high]).max()) + 1
        lines = np.stack([np.column_stack([np.full(len(offsets), x), offsets]) for x in (-far, far)], axis=1)
        parts = shapely.get_parts(shapely.intersection(shapely.linestrings(rotated(lines, angle)), shape))
        parts = parts[shapely.length(parts) > 0]
        firsts = rotated(shapely.get_coordinates(shapely.get_point(parts, 0)), -angle)
        lasts = rotated(shapely.get_coordinates(shapely.get_point(parts, -1)), -angle)
        along = np.sort(np.column_stack([firsts[:, 0], lasts[:, 0]]), axis=1)
        return np.column_stack([firsts[:, 1], along])

    @cached_property
    def lanes(self) -> dict[float, Floats]:
        """Return the chords of the allowed ground, for each angle (rad) that is tried."""
        lanes = {}
        degrees_apart = DEGREES_BETWEEN_LANES if self.any_angle else 90
        for angle in np.radians(np.arange(0, 180, degrees_apart)).tolist():
            low, high = self.width_across(angle, self.allowed)
            offsets = np.linspace(low + 2 * _SLACK, high - 2 * _SLACK, self.lanes_across)
            lanes[angle] = self.chords(angle, offsets, self.allowed)
        return lanes

    @cached_property
    def usable_lanes(self) -> dict[float, Floats]:
        """Return the lanes that are long enough for the pipe, at the angles that have any."""
        long_enough = {
            angle: rows[rows[:, 2] - rows[:, 1] >= self.length] for angle, rows in self.lanes.items()
        }
        return {angle: rows for angle, rows in long_enough.items() if len(rows)}

    @cached_property
    def berths(self) -> Berths:
        """Return places along the usable lanes at which the pipe fits, whether or not a hose reaches them."""
        lanes = self.usable_lanes
        spacing = float(np.hypot(*(self.high - self.low))) / _BERTHS_ACROSS
        stride = 1 if self.any_angle else 4
        centres = []
        angles: list[float] = []
        for angle, rows in lanes.items():
            for offset, start, end in rows[::stride].tolist():
                count = math.ceil((end - start - self.length) / spacing) + 1
                along = np.linspace(start + self.length / 2, end - self.length / 2, count)
                centres.append(rotated(np.column_stack([along, np.full(count, offset)]), angle))
                angles += [angle] * count
        return Berths(np.vstack(centres), np.array(angles), spacing)

    @cached_property
    def hose_to_berths(self) -> Floats:
        """Return the hose (m) that reaches the nearer end of the pipe at each berth, or zeros."""
        centres, angles, _ = self.berths
        return self.reach.needed_either_way(centres, angles) if self.reach else np.zeros(len(angles))

    @cached_property
    def _clearance(self) -> tuple[Floats, float, Floats]:
        """Return a grid's corner and step, and each node's signed distance outside the allowed ground."""
        corner = self.low - self.length / 2 - 1
        size = self.high - self.low + self.length + 2
        step = math.sqrt(size.prod() / 25_000)
        x, y = (corner[axis] + step * np.arange(size[axis] // step + 3) for axis in (0, 1))
        nodes = shapely.points(*np.meshgrid(x, y))
        distance = shapely.distance(nodes, self.allowed.boundary.simplify(step / 20))
        return corner, step, np.where(shapely.contains_xy(self.allowed, x, y[:, None]), -distance, distance)

    def trespass(self, points: Floats) -> tuple[Floats, Floats]:
        """Return how far (m) each point lies outside the allowed ground, and that distance's gradient."""
        corner, step, table = self._clearance
        at = np.clip((points - corner) / step, 0, np.array(table.shape[::-1]) - 1.000001)
        cell = at.astype(np.intp)
        across, up = (at - cell).T
        column, row = cell.T
        south_west = table[row, column]
        north_west = table[row + 1, column]
        south_rise = table[row, column + 1] - south_west
        north_rise = table[row + 1, column + 1] - north_west
        south = south_west + across * south_rise
        north = north_west + across * north_rise
        slope = np.column_stack([south_rise + up * (north_rise - south_rise), north - south]) / step
        return np.maximum(south + up * (north - south), 0), slope
