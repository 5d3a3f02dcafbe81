"""The outline that a walk round a field encloses, despite GPS jitter, pauses and an overshoot.

Points are arrays of shape (points, 2), in metres east and north.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from reportgen.common.arrays import Floats

GPS_ERROR = 10.0  # m: two fixes this near may be of one spot
WIDEST_GAP = 0.01  # between the ends of any closed path, as a share of its length
_WIDEST_WALKED_GAP = 0.1  # likewise, so that GPS_ERROR does not close three sides of a small plot
_LEAST_ON_OUTLINE = 0.25  # share of the walk; a shorter loop is only a turn on the way
_NARROWEST = 5.0  # m: a narrower loop is jitter
_LONGEST_USUAL_STEP = 4  # times the median step
_SMOOTHING_RADII = (0.0, 4.0, 8.0, 16.0)  # m, tried in turn
_MOST_IN_LOOPS = 0.01  # share of the area that may lie in the small loops of jitter
_OVERSHOOT = 0.001  # m


@dataclass(frozen=True)
class Lap:
    """The outline of a walk, and the lengths (m) that were made up or left out to get it."""

    outline: Floats
    area: float  # m², or 0 if the outline crosses itself
    longest_join: float  # of the straight lines that join segments, and the end to the start
    left_out: float  # walked away from the outline, as on the way to the field


def gap(path: Floats) -> float:
    """Return the distance between the path's ends."""
    return math.dist(path[0], path[-1])


def length(path: Floats) -> float:
    """Return the distance along the path."""
    return float(np.hypot(*np.diff(path, axis=0).T).sum())


def find_laps(segments: list[Floats]) -> list[Lap]:
    """Return the lap that the segments make together, or their own laps if those enclose more.

    The list is empty if the walk does not come round.
    """
    together = _find_lap(in_order(segments))
    apart = _separate_laps(segments) if len(segments) > 1 else []
    if together and together.area >= (1 - _MOST_IN_LOOPS) * sum(lap.area for lap in apart):
        return [together]
    return apart


def _separate_laps(segments: list[Floats]) -> list[Lap]:
    """Return the laps of the segments that close by themselves, if those are most of the walk."""
    laps = [_find_lap([segment]) for segment in segments]
    unused = sum(length(segment) for segment, lap in zip(segments, laps, strict=True) if not lap)
    if unused > sum(map(length, segments)) / 2:
        return []
    return [replace(lap, left_out=lap.left_out + unused) for lap in laps if lap]


def in_order(segments: list[Floats]) -> list[Floats]:
    """Return the segments as recorded, or turned and sorted end to end if that leaves less to bridge."""
    chained = segments[:1]
    waiting = segments[1:]
    while waiting:
        ends = np.array([(segment[0], segment[-1]) for segment in waiting])
        distances = np.linalg.norm(ends - chained[-1][-1], axis=2)
        nearest = int(distances.min(axis=1).argmin())
        to_start, to_end = distances[nearest]
        segment = waiting.pop(nearest)
        if to_end < to_start:
            segment = segment[::-1]
        chained.append(segment)
    return min(segments, chained, key=_length_bridged)


def _length_bridged(segments: list[Floats]) -> float:
    """Return the length (m) of the straight lines that join the segments into a ring, in this order."""
    return sum(_bridges([*segments, segments[0]]))


def _find_lap(segments: list[Floats]) -> Lap | None:
    """Return the lap that the segments make in this order, or None if they do not come round.

    A walk with a second large loop comes back as it is, for the check of crossings to refuse.
    """
    walk = np.concatenate(segments)
    if len(walk) < 3:
        return None
    walk = _first_lap(_without_stray_fixes(walk))
    reach = max(WIDEST_GAP * length(walk), min(GPS_ERROR, _WIDEST_WALKED_GAP * length(walk)))
    tangled = []
    for radius in _SMOOTHING_RADII:
        path = _smoothed(walk, radius)
        if len(path) < 3:
            break
        closers = _closers(path, reach)
        network = shapely.union_all([shapely.LineString(path), *closers])
        loops = sorted(shapely.get_parts(shapely.polygonize([network])), key=lambda loop: -loop.area)
        if not loops or not _goes_round_a_field(loops[0], path):
            continue
        joins = [*_bridges(segments), *(closer.length for closer in closers)]
        if sum(loop.area for loop in loops[1:]) <= _MOST_IN_LOOPS * loops[0].area:
            return _lap_round(loops[0], path, joins)
        tangled.append((path, loops, joins))
    if not tangled:
        return None
    path, (field, *others), joins = tangled[0]
    if all(loop.buffer(-GPS_ERROR / 2).is_empty for loop in others):
        return _lap_round(field, path, joins)
    return Lap(path, 0.0, 0.0, 0.0)


def _goes_round_a_field(loop: Any, path: Floats) -> bool:
    if loop.exterior.length < _LEAST_ON_OUTLINE * length(path):
        return False
    return not loop.buffer(-_NARROWEST / 2).is_empty


def _lap_round(field: Any, path: Floats, joins: list[float]) -> Lap:
    away = shapely.LineString(path).difference(field.exterior.buffer(GPS_ERROR)).length
    return Lap(shapely.get_coordinates(field.exterior), field.area, max(joins, default=0.0), away)


def _bridges(segments: list[Floats]) -> list[float]:
    """Return the distance (m) from the end of each segment to the start of the next."""
    return [math.dist(before[-1], after[0]) for before, after in pairwise(segments)]


def _without_stray_fixes(walk: Floats) -> Floats:
    """Return the walk without single points that leap far out and straight back."""
    steps = np.linalg.norm(np.diff(walk, axis=0), axis=1)
    leap = np.minimum(steps[:-1], steps[1:])
    across = np.linalg.norm(walk[2:] - walk[:-2], axis=1)
    usual = _LONGEST_USUAL_STEP * np.median(steps)
    stray = (leap > max(2 * GPS_ERROR, usual)) & (across < np.minimum(leap / 2, usual))
    return np.delete(walk, np.flatnonzero(stray) + 1, axis=0)


def _first_lap(walk: Floats) -> Floats:
    """Return the walk up to its return to the start, if it then only goes over the same ground again."""
    from_start = np.linalg.norm(walk - walk[0], axis=1)
    away = from_start > from_start.max() / 2
    for first, last in pairwise(np.flatnonzero(away)):
        back = first + int(from_start[first:last].argmin())
        if last > first + 1 and from_start[back] <= GPS_ERROR:
            lap = shapely.LineString(walk[: back + 1])
            rest = shapely.points(walk[back:])
            if shapely.dwithin(lap, rest, GPS_ERROR).all():
                return walk[: back + 1]
    return walk


def _smoothed(walk: Floats, radius: float) -> Floats:
    """Return the mean of each run of points that stay within `radius` (m) of its first."""
    starts = [0]
    points = walk.tolist()
    for at, point in enumerate(points):
        if math.dist(point, points[starts[-1]]) > radius:
            starts.append(at)
    return np.array([run.mean(axis=0) for run in np.split(walk, starts[1:])])


def _closers(path: Floats, reach: float) -> list[Any]:
    """Return lines of at most `reach` (m) that join the ends, or else each end to the path's other half."""
    if gap(path) <= reach:
        return [shapely.LineString(path[[-1, 0]])]
    middle = len(path) // 2
    lines = [
        shapely.shortest_line(shapely.Point(path[-1]), shapely.LineString(path[: middle + 1])),
        shapely.shortest_line(shapely.Point(path[0]), shapely.LineString(path[middle:])),
    ]
    return [_overshooting(line) for line in lines if 0 < line.length <= reach]


def _overshooting(line: Any) -> Any:
    """Return the line a millimetre longer, so that rounding cannot leave it short of what it should meet."""
    start, end = shapely.get_coordinates(line)
    return shapely.LineString([start, end + (end - start) * _OVERSHOOT / line.length])
