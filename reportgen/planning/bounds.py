"""What arithmetic alone can prove: the fewest moves, and that no plan exists."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import DAY, MINUTE
from reportgen.common.geometry import directions, rotated
from reportgen.model.layout import MOST_POSITIONS
from reportgen.model.limits import Limits
from reportgen.planning import tuning
from reportgen.planning.lateral_option import LateralOption
from reportgen.planning.obstacles import (
    HoseTooShort,
    NoFlow,
    Obstacle,
    OutOfReach,
    PipeTooLong,
    SoilTooSlow,
    TooFast,
    TooFewPositions,
    TooLittleFlow,
    TooManyMoves,
    WaterCapTooLow,
)
from reportgen.planning.space import DEGREES_BETWEEN_LANES, Samples, Space
from reportgen.simulation.scheduling.rate_limit import SHORTEST_PULSE


def fewest_moves(space: Space, heads: int, span: float, reach: float, cover: float) -> int:
    """Return a lower bound on the positions of `heads` heads, `span` (m) apart, that throw `reach` (m).

    One position wets no more than the ground within reach of its heads. And if every point must be wet,
    points farther apart than the pipe and two throws each need a position of their own.
    """
    disc = math.pi * reach**2
    by_area = math.ceil(cover * space.area / min(disc + 2 * reach * span, heads * disc) - 1e-9)
    if cover < 1 or by_area > MOST_POSITIONS:
        return by_area
    points = _samples(space, reach).points
    sweeps = np.arange(8) * math.pi / 4 + 0.1
    by_distance = max(_count_apart(points, span + 2 * reach, angle) for angle in sweeps)
    return max(by_area, by_distance, 1)


def _count_apart(points: Floats, distance: float, angle: float) -> int:
    """Return how many points more than `distance` (m) apart are picked in one sweep at this angle (rad)."""
    remaining = points[np.argsort(rotated(points, angle)[:, 0])]
    count = 0
    while len(remaining):
        remaining = remaining[np.hypot(*(remaining - remaining[0]).T) > distance]
        count += 1
    return count


def _slack_for_angles(space: Space) -> float:
    """Return how far (m) the pipe's end can swing between two of the angles that are tried."""
    if not space.any_angle:
        return 0.0
    return space.length / 2 * math.radians(DEGREES_BETWEEN_LANES)


def _samples(space: Space, reach: float) -> Samples:
    return space.samples(max(reach / 3, math.sqrt(space.area) / 60))


def cannot_run(space: Space, options: list[LateralOption]) -> Obstacle | None:
    """Return why the lateral cannot be used in this field at all, or None if it can."""
    if not space.usable_lanes:
        runs = (float((lanes[:, 2] - lanes[:, 1]).max(initial=0)) for lanes in space.lanes.values())
        return PipeTooLong(max(runs))
    return NoFlow() if min(option.flow for option in options) <= 0 else None


def impossibilities(
    space: Space, options: list[LateralOption], fewest: int, moves: int | None
) -> Iterator[Obstacle]:
    """Yield each proof that no plan meets the limits. `moves` is the number of positions, if it is fixed."""
    allowed = moves or MOST_POSITIONS
    if fewest > allowed:
        yield TooFewPositions(max(option.reach for option in options), fewest, allowed)
    elif far := out_of_reach(space, options, proof=True) or beyond_the_hose(space, options, proof=True):
        yield far
    yield from _too_fast(options)
    yield from _too_little_water(options, moves or fewest)


def out_of_reach(space: Space, options: list[LateralOption], *, proof: bool) -> OutOfReach | None:
    """Return the ground that is too far from anywhere that the pipe fits, or None.

    With `proof`, it is returned only if it surely breaks a limit.
    """
    limits = options[0].system.limits
    reach = max(option.reach for option in options)
    lines = []
    for angle, lanes in space.usable_lanes.items():
        lines += [rotated(np.array([[start, offset], [end, offset]]), angle) for offset, start, end in lanes]
    # The lanes are only samples of where the pipe may lie.
    diagonal = float(np.hypot(*(space.high - space.low)))
    slack = _slack_for_angles(space) + diagonal / (space.lanes_across - 1)
    samples = _samples(space, reach)
    tree = shapely.STRtree(shapely.linestrings(lines))
    gaps = tree.query_nearest(shapely.points(samples.points), return_distance=True, all_matches=False)[1]
    dry = gaps > (reach + slack if proof else tuning.USEFUL_THROW * reach)
    if not (limit := _limit_broken(dry, samples.cells, limits, proof)):
        return None
    x, y = space.to_world(samples.points[gaps.argmax()]).tolist()
    return OutOfReach(limit, (x, y), float(gaps.max()), reach, float(dry[: samples.cells].mean()))


def _limit_broken(dry: Bools, cells: int, limits: Limits, proof: bool) -> str | None:
    """Return "depth" or "du" if leaving these samples dry breaks that limit; without `proof`, if it may."""
    dry_share = max(float(dry[:cells].mean()) - 0.01, 0)  # less a margin for the coarse samples
    too_dry = dry.any() if limits.cover >= 1 else dry_share > 1 - limits.cover
    if too_dry:
        return "depth"
    best_du = max(1 - 4 * dry_share, 0) / (1 - dry_share)  # were all the rest watered evenly
    too_uneven = best_du < (limits.min_du or 0) if proof else dry_share > 0
    return "du" if too_uneven else None


def beyond_the_hose(space: Space, options: list[LateralOption], *, proof: bool) -> HoseTooShort | None:
    """Return the ground that is too far from anywhere that the hose can feed the pipe, or None.

    With `proof`, it is returned only if it surely breaks a limit.
    """
    if not space.reach:
        return None
    system = options[0].system
    throw = max(option.reach for option in options)
    samples = _samples(space, throw)
    slack = space.berths.spacing + _slack_for_angles(space)
    if proof:
        dry = _hose_to_water(space, samples.points, throw + slack) > space.reach.length + slack
    else:
        dry = _hose_to_water(space, samples.points, tuning.USEFUL_THROW * throw) > space.reach.length
    if not (limit := _limit_broken(dry, samples.cells, system.limits, proof)):
        return None
    needed = _hose_to_water(space, samples.points, tuning.WELL_WATERED * throw)
    needed[np.isinf(needed)] = 0  # the pipe itself cannot get there
    x, y = space.to_world(samples.points[np.where(dry, needed, -1).argmax()]).tolist()
    return HoseTooShort(limit, (x, y), float(dry[: samples.cells].mean()), float(needed.max()))


def _hose_to_water(space: Space, points: Floats, throw: float) -> Floats:
    """Return, for each point, the least hose (m) with which the pipe comes within `throw` (m) of it."""
    centres, angles, _ = space.berths
    half = directions(angles) * space.length / 2
    pipes = shapely.STRtree(shapely.linestrings(np.stack([centres - half, centres + half], axis=1)))
    point, berth = pipes.query(shapely.points(points), "dwithin", throw)
    least = np.full(len(points), np.inf)
    np.minimum.at(least, point, space.hose_to_berths[berth])
    return least


def _too_fast(options: list[LateralOption]) -> Iterator[Obstacle]:
    limits = options[0].system.limits
    gentlest = min(option.peak for option in options)
    pulsing = {"instant": 1, "any-hour": 60 / SHORTEST_PULSE}.get(limits.rate_rule, math.inf)
    if gentlest > limits.max_rate * pulsing * tuning.RATE_MARGIN:
        yield TooFast(gentlest)


def _too_little_water(options: list[LateralOption], moves: int) -> Iterator[Obstacle]:
    system = options[0].system
    limits = system.limits
    area = system.field.area * limits.cover
    needed = limits.min_depth * area / (1 - min(option.loss for option in options))
    if limits.max_water is not None and limits.max_water < needed:
        yield WaterCapTooLow(needed)
    moving = moves * min(option.move_minutes(0) for option in options) * MINUTE
    work_minutes = [sum(span.end - span.start for span in day) for day in system.work.by_weekday]
    cycle = limits.every * MINUTE
    if moving > math.ceil(cycle / DAY) * max(work_minutes) * MINUTE or moving >= cycle:
        yield TooManyMoves(moves, moving, sum(work_minutes) / 7 * MINUTE)
        return
    # Pulses of one position can share an hour with those of another, so pulsing is left out of a proof.
    flow = max(option.flow for option in options)
    if flow * (cycle - moving) < needed:
        yield TooLittleFlow(needed, flow, moving)
    if limits.max_rate * cycle < limits.min_depth:
        yield SoilTooSlow()
