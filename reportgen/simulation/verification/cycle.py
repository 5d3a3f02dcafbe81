"""The figures of a timetable of cycles, and the limits that it breaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.common.constants import MINUTE
from reportgen.model.hours import Hours
from reportgen.model.limits import Limits
from reportgen.model.plan import Breach, Metrics
from reportgen.model.system import System
from reportgen.model.timetable import Timetable, position_minutes
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.distribution.offset import OffsetCycle
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.distribution.reach import LOW_QUARTER, is_reached
from reportgen.simulation.distribution.uniformity import (
    christiansen_uniformity,
    depth_reached,
    distribution_uniformity,
    scheduling_coefficient,
)
from reportgen.simulation.scheduling.moving import carries
from reportgen.simulation.scheduling.rate_limit import in_elapsed_minutes, peak_rates, timetable_peaks
from reportgen.simulation.scheduling.rules import Rules
from reportgen.simulation.verification.follow import broken_rules, usage

_ROUNDING = 1e-7  # of a limit: a miss this small is floating-point noise
_A_FEW_DROPS = 1e-4  # m in a cycle, which leave a strip dry
_HOSE_SLACK = 1e-4  # m; points of a route are rounded


@dataclass(frozen=True)
class Verdict:
    """A timetable's figures, and the limits that its worst cycle breaks."""

    metrics: Metrics
    breaches: tuple[Breach, ...]


class Extreme(NamedTuple):
    """A depth (m) or a rate (m/s), and the point of the field at which it is worst."""

    value: float
    where: Point


def verify_cycles(
    system: System,
    distribution: Distribution,
    table: Timetable,
    rules: Rules,
    offset: OffsetCycle | None = None,
    dated: Timetable | None = None,
) -> Verdict:
    """Return the verdict on this timetable, with any offset cycle and any `dated` form that is printed."""
    limits = system.limits
    rates = distribution.position_rates
    layout = distribution.hydraulics.layout
    different = np.unique([position_minutes(cycle.runs, layout) for cycle in table.cycles], axis=0)
    grounds = [_driest_ground(distribution, minutes, limits) for minutes in different]
    driest = min(grounds, key=lambda ground: ground.value)
    fastest = _fastest_ground(distribution, table, limits)
    metrics = _measure(system, distribution, table, fastest.value)
    breaches = list(_pressure_breaches(distribution))
    if limits.for_low_quarter and metrics.unreached > LOW_QUARTER:
        breaches.append(Breach("depth", 0.0, driest.where))
    elif too_dry(driest.value, limits):
        breaches.append(Breach("depth", *driest))
    if dated:
        elapsed = in_elapsed_minutes(dated.cycles, system.work.clock_changes)
        peaks = peak_rates(rates, layout, elapsed, limits.rate_rule)
        fastest = max(fastest, Extreme(float(peaks.max()), rates.grid.point(int(peaks.argmax()))))
    if too_fast(fastest.value, limits):
        breaches.append(Breach("rate", *fastest))
    if not table.fits or _has_too_long_a_cycle(table, limits, system.supply.hours):
        breaches.append(Breach("time"))
    breaches += broken_rules(table.cycles, rules) or broken_rules(dated.cycles if dated else (), rules)
    if limits.min_du is not None and metrics.du < limits.min_du:
        breaches.append(Breach("du", metrics.du))
    if limits.max_water is not None and metrics.pumped > limits.max_water * (1 + _ROUNDING):
        breaches.append(Breach("water", metrics.pumped))
    breaches += _hose_breaches(distribution)
    breaches += _wetted_strips(distribution, different.max(axis=0))
    if offset:
        breaches += _wetted_strips(offset.distribution, different.max(axis=0))
        breaches += _offset_breaches(offset, table, limits)
    return Verdict(metrics, tuple(breaches))


def _has_too_long_a_cycle(table: Timetable, limits: Limits, water: Hours) -> bool:
    """Return whether a cycle outlasts its interval. Once a closure has upset them, none is to blame."""
    first_closure = min((span.start for span in water.closed if span.end > 0), default=math.inf)
    return any(cycle.length > limits.every for cycle in table.cycles if cycle.end <= first_closure)


def _pressure_breaches(distribution: Distribution) -> Iterator[Breach]:
    heads = (head for position in distribution.positions for head in position.heads)
    weakest = min(heads, key=lambda head: head.pressure)
    if weakest.pressure < distribution.system.sprinkler.failing_pressure:
        yield Breach("pressure", weakest.pressure, (weakest.x, weakest.y))


def _hose_breaches(distribution: Distribution) -> Iterator[Breach]:
    hose = distribution.system.hose
    routes = [placement.hose for placement in distribution.hydraulics.layout.placements if placement.hose]
    longest = max(routes, key=lambda route: route.length, default=None)
    if hose and longest and longest.length > hose.length + _HOSE_SLACK:
        yield Breach("hose", longest.length, longest.points[-1])


def _wetted_strips(distribution: Distribution, minutes: Floats) -> Iterator[Breach]:
    field = distribution.system.field
    for strip in field.keep_dry:
        reach = 3 * max(
            pattern.reach for pattern in distribution.patterns
        )  # wind, and heads past the boundary
        heads = distribution.head_points
        standing = heads[shapely.contains_xy(shapely.Polygon(strip.outline).buffer(-0.05), *heads.T)]
        points = np.vstack([field.dry_points(strip, reach, distribution.checking_step), standing])
        depths = distribution.depths_at(points, minutes * MINUTE)
        if depths.max(initial=0) > strip.max_depth + _A_FEW_DROPS:
            x, y = points[depths.argmax()].tolist()
            yield Breach("dry", float(depths.max()), (x, y))


def _offset_breaches(offset: OffsetCycle, table: Timetable, limits: Limits) -> Iterator[Breach]:
    minutes = position_minutes(table.cycles[0].runs, offset.distribution.hydraulics.layout)
    driest = _driest_ground(offset.distribution, minutes, limits, offset.position_rates)
    if too_dry(driest.value, limits):
        yield Breach("depth", *driest, in_offset_cycle=True)
    # The wettest points moved with the heads, so the rate is checked on the offset cycle's own grid.
    fastest = _fastest_ground(offset.distribution, table, limits)
    if too_fast(fastest.value, limits):
        yield Breach("rate", *fastest, in_offset_cycle=True)


def _measure(system: System, distribution: Distribution, table: Timetable, peak_rate: float) -> Metrics:
    """Return the figures of the timetable's first cycle."""
    layout = distribution.hydraulics.layout
    rates = distribution.position_rates
    limits = system.limits
    area = system.field.area
    cycle = table.cycles[0]
    following = table.cycles[1].stays[0] if len(table.cycles) > 1 else cycle.stays[0].shifted(table.period)
    next_moves = following.moves if system.work.stagger else following.moves[:1]
    used = usage(distribution.hydraulics, system.work, cycle.moves, cycle.runs, table.step, next_moves)
    minutes = position_minutes(cycle.runs, layout)
    depths = rates.depths(minutes * MINUTE)
    cells = depths[: rates.grid.cells]
    visited = [stay.stop.set for stay in cycle.stays]
    useful = float(np.minimum(cells, limits.min_depth).mean()) * area
    return Metrics(
        du=distribution_uniformity(cells),
        du_low_half=distribution_uniformity(cells, 0.5),
        cu=christiansen_uniformity(cells),
        scheduling_coefficient=scheduling_coefficient(cells),
        variance=float(cells.var()),
        min_depth=float(depths.min()),
        mean_depth=float(cells.mean()),
        max_depth=float(depths.max()),
        depth_reached=_depth_counted(distribution, minutes, depths, rates.grid.cells, limits),
        covered=float((cells >= limits.min_depth * (1 - _ROUNDING)).mean()),
        peak_rate=peak_rate,
        moves=used.moves,
        visits=used.visits,
        labour=used.labour,
        pump_time=used.pump_time,
        carried=sum(map(sum, carries(layout, visited))),
        water=used.sprayed,
        pumped=used.pumped,
        outside=max(used.sprayed * (1 - distribution.loss) - float(cells.mean()) * area, 0.0),
        efficiency=useful / used.pumped if used.pumped else 0.0,
        energy=used.energy,
        unreached=1 - float(is_reached(cells).mean()),
    )


def too_dry(depth: float, limits: Limits) -> bool:
    """Return whether this depth (m) falls short of the required one."""
    return depth < limits.min_depth * (1 - _ROUNDING)


def too_fast(rate: float, limits: Limits) -> bool:
    """Return whether this rate (m/s) is over the limit."""
    return rate > limits.max_rate * (1 + _ROUNDING)


def _depth_counted(
    distribution: Distribution, minutes: Floats, depths: Floats, cells: int, limits: Limits
) -> float:
    """Return the depth (m) that is held to the required one, given each position's minutes and their map."""
    if not limits.efficiency:
        return depth_reached(depths, cells, limits.cover)
    return limits.efficiency * distribution.gross_depth(minutes)


def _driest_ground(
    distribution: Distribution, minutes: Floats, limits: Limits, rates: RateMaps | None = None
) -> Extreme:
    """Return the depth that counts from each position's minutes, and the driest point."""
    rates = rates or distribution.position_rates
    depths = rates.depths(minutes * MINUTE)
    counted = _depth_counted(distribution, minutes, depths, rates.grid.cells, limits)
    return Extreme(counted, rates.grid.point(int(depths.argmin())))


def _fastest_ground(distribution: Distribution, table: Timetable, limits: Limits) -> Extreme:
    rates = distribution.position_rates
    peaks = timetable_peaks(rates, distribution.hydraulics.layout, table, limits)
    return Extreme(float(peaks.max()), rates.grid.point(int(peaks.argmax())))
