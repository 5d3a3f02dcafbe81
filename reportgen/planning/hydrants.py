"""Where hydrants go so that the least hose reaches every point that needs one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.model.field import Field
from reportgen.model.scenario import Scenario
from reportgen.simulation.distribution.grid import cell_grid
from reportgen.simulation.hydraulics.hoses import connected

_STARTS = 12
_ROUNDS = 25
_SAMPLES_ACROSS = 20


def with_hydrants(scenario: Scenario) -> Scenario:
    """Return the scenario with its hydrants placed, if it gives only their number."""
    system = scenario.system
    hose = system.hose
    if not hose or hose.hydrants:
        return scenario
    inlets = [placement.inlet for placement in connected(system, scenario.given).placements]
    points = np.array(inlets) if inlets else field_points(system.field)
    hydrants = place_hydrants(system.field, points, hose.hydrant_count, scenario.search.rounding)
    return replace(scenario, system=replace(system, hose=replace(hose, hydrants=hydrants)))


def field_points(field: Field) -> Floats:
    """Return points (m), as [n, 2], spread over the field and along its edge."""
    step = field.area**0.5 / _SAMPLES_ACROSS
    edge = field.polygon.exterior.simplify(step / 4).segmentize(step)
    return cell_grid(field, step, shapely.get_coordinates(edge)).points


def place_hydrants(field: Field, points: Floats, count: int, mark: float) -> tuple[Point, ...]:
    """Return so many hydrants in the field, on multiples of `mark` (m), from which no point is far.

    This is the k-centre problem, by Lloyd's iteration on smallest enclosing circles from several starts.
    """
    rng = np.random.default_rng(0)
    tries = []
    for _ in range(_STARTS):
        first = int(rng.integers(len(points)))
        tries.append(_settled(points, _spread(points, first, count)))
    centres = min(tries, key=lambda centres: _farthest(points, centres))
    ground = field.polygon.buffer(-mark) or field.polygon
    inside = shapely.get_coordinates(shapely.shortest_line(ground, shapely.points(centres)))[::2]
    return tuple(sorted({(x, y) for x, y in (np.round(inside / mark) * mark).round(6).tolist()}))


def _gaps(points: Floats, centres: Floats | Sequence[Floats]) -> Floats:
    return np.asarray(np.linalg.norm(points[:, None] - np.array(centres), axis=2))


def _farthest(points: Floats, centres: Floats) -> float:
    """Return the greatest distance (m) from any point to its nearest centre, to the millimetre."""
    return round(float(_gaps(points, centres).min(axis=1).max()), 3)


def _spread(points: Floats, first: int, count: int) -> Floats:
    """Return so many of the points, each the farthest from those chosen before it."""
    centres = [points[first]]
    while len(centres) < count:
        centres.append(points[_gaps(points, centres).min(axis=1).argmax()])
    return np.array(centres)


def _settled(points: Floats, centres: Floats) -> Floats:
    """Return the centres, moved again and again to the middle of the points that are nearest to them."""
    for _ in range(_ROUNDS):
        owners = _gaps(points, centres).argmin(axis=1)
        groups = [shapely.multipoints(points[owners == owner]) for owner in np.unique(owners)]
        centres = shapely.get_coordinates(shapely.centroid(shapely.minimum_bounding_circle(groups)))
    return centres
