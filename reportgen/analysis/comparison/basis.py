"""The common basis on which plans for one field are compared, and each plan's figures on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from reportgen.analysis.result import Result
from reportgen.analysis.studies.shapes import DuByShape
from reportgen.model.season import Season

_SAME_DEPTH = 0.001  # as a share: a depth may be typed in other units


@dataclass(frozen=True)
class SameSeason:
    """Each plan follows its own timetables through the same days."""

    start: date
    days: int


@dataclass(frozen=True)
class SameCycle:
    """Every plan is asked for the same depth (m) in a cycle of the same minutes, so none is scaled."""

    depth: float
    minutes: int


@dataclass(frozen=True)
class SameDepth:
    """Each plan runs as many cycles as give the driest quarter this depth (m) in these minutes."""

    depth: float
    minutes: int


Basis = SameSeason | SameCycle | SameDepth


@dataclass(frozen=True)
class Figures:
    """What a plan takes on a basis, in s, m³ and J, and how evenly it waters."""

    cycles: float
    moves: float
    labour: float
    pumped: float
    energy: float
    du: float  # over two cycles, if alternate ones are offset
    du_by_shape: Mapping[str, float]  # the same under each plausible shape; empty for a measured pattern


def uses_offset(result: Result) -> bool:
    """Return whether the plan lays alternate cycles between the valves."""
    mainline = result.system.mainline
    return bool(mainline and mainline.offset and result.findings.offset)


def low_quarter_depth(result: Result) -> float:
    """Return the mean depth (m) that one cycle gives the driest quarter of the field."""
    return result.plan.metrics.du * result.plan.metrics.mean_depth


def choose_basis(results: Sequence[Result], seasons: Sequence[Season | None]) -> Basis:
    """Return the season if every plan has one over the same days, or else the basis of their cycles."""
    spans = {SameSeason(season.start, season.days) for season in seasons if season}
    if all(seasons) and len(spans) == 1:
        return spans.pop()
    return cycle_basis(results)


def cycle_basis(results: Sequence[Result]) -> SameCycle | SameDepth:
    """Return the cycle that all the plans are asked for, or else a cycle of the slowest.

    The slowest gives the least depth a day, so the others can match it by resting between their cycles.
    Plans that miss a limit set the basis only if all do.
    """
    first = results[0].system.limits
    asked = [result.system.limits for result in results]
    same_days = all(limits.every == first.every for limits in asked)
    same_depth = all(math.isclose(limits.min_depth, first.min_depth, rel_tol=_SAME_DEPTH) for limits in asked)
    if same_days and same_depth:
        return SameCycle(first.min_depth, first.every)

    watering = [result for result in results if low_quarter_depth(result) > 0]
    if not watering:
        return SameDepth(first.min_depth, first.every)
    sound = [result for result in watering if result.feasible]
    slowest = min(
        sound or watering, key=lambda result: low_quarter_depth(result) / result.system.limits.every
    )
    return SameDepth(low_quarter_depth(slowest), slowest.system.limits.every)


def _evenness(result: Result) -> tuple[float, Mapping[str, float]]:
    """Return the DU by which a plan is judged, and the same under each plausible shape of pattern."""
    shapes = result.du_by_shape or DuByShape({}, {})
    if uses_offset(result):
        assert result.findings.offset
        return result.findings.offset.du, shapes.two_cycles
    return result.plan.metrics.du, shapes.one_cycle


def figures_on(basis: Basis, result: Result) -> Figures | None:
    """Return a plan's figures, or None if it has no layout or can never give the depth of the basis."""
    if not result.plan.positions:
        return None
    metrics = result.plan.metrics
    du, du_by_shape = _evenness(result)

    if isinstance(basis, SameSeason):
        assert result.season
        totals = result.season.totals
        return Figures(
            cycles=len(result.season.cycles),
            moves=totals.moves,
            labour=totals.labour,
            pumped=totals.pumped,
            energy=totals.energy,
            du=du,
            du_by_shape=du_by_shape,
        )

    cycles = 1.0
    if isinstance(basis, SameDepth):
        if low_quarter_depth(result) <= 0:
            return None
        cycles = basis.depth / low_quarter_depth(result)
    return Figures(
        cycles=cycles,
        moves=cycles * metrics.moves,
        labour=cycles * metrics.labour,
        pumped=cycles * metrics.pumped,
        energy=cycles * metrics.energy,
        du=du,
        du_by_shape=du_by_shape,
    )
