"""Layouts to start a search from."""

import math
from collections.abc import Iterator

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import rotated
from reportgen.model.pipes import is_symmetric
from reportgen.model.plan import Plan
from reportgen.planning import tuning
from reportgen.planning.problem import Candidate, SearchProblem


def square_angles(problem: SearchProblem) -> list[float]:
    """Return those of 0 and π/2 at which the pipe fits, or else the angle at which it fits best."""
    lanes = problem.space.usable_lanes
    if square := [angle for angle in (0.0, math.pi / 2) if angle in lanes]:
        return square
    return [max(lanes, key=lambda angle: len(lanes[angle]))]


def row_counts(problem: SearchProblem, angle: float) -> list[int]:
    """Return likely numbers of rows at this angle (rad), best first."""
    span = problem.outlets[-1] - problem.outlets[0]
    share = problem.space.area / problem.count  # m² for each position
    spacing = (math.sqrt(span**2 + 4 * tuning.ROW_ASPECT * share) - span) / (2 * tuning.ROW_ASPECT)
    low, high = problem.space.width_across(angle, problem.space.polygon)
    ideal = min((high - low) / spacing, problem.count)
    counts = {
        min(max(round(ideal * factor) + step, 1), problem.count)
        for factor in tuning.ROW_FACTORS
        for step in (-1, 0, 1)
    }
    return sorted(counts, key=lambda rows: (abs(math.log(rows / ideal)), rows))


def in_rows(
    problem: SearchProblem, angle: float, rows: int, inset: float, end_inset: float, stagger: float
) -> Candidate | None:
    """Return laterals shared among parallel rows by their length, or None if no row crosses the field.

    The outer rows lie `inset` row spacings from the edge and the end heads `end_inset` gaps from it.
    Alternate rows are shifted by `stagger` spacings of the sprinklers.
    """
    space = problem.space
    span = problem.outlets[-1] - problem.outlets[0]
    low, high = space.width_across(angle, space.polygon)
    offsets = low + (np.arange(rows) + inset) * (high - low) / (rows - 1 + 2 * inset)
    chords = space.chords(angle, offsets, space.polygon)
    if not len(chords):
        return None
    lengths = chords[:, 2] - chords[:, 1]
    counts = np.zeros(len(chords), dtype=int)
    for _ in range(problem.count):
        counts[np.argmax(lengths / (counts + tuning.SHORT_ROW_BIAS))] += 1
    heads_off_centre = (problem.outlets[0] + problem.outlets[-1] - space.length) / 2
    centres = []
    for (offset, start, end), count in zip(chords, counts, strict=True):
        if not count:
            continue
        gap = (end - start - count * span) / (count - 1 + 2 * end_inset)
        margin = max(gap, 0) * end_inset + span / 2
        if count > 1:
            along = np.linspace(start + margin, end - margin, count)
        else:
            along = np.array([(start + end) / 2])
        spacing = span / (len(problem.outlets) - 1) if span else gap
        row = int(np.abs(offsets - offset).argmin())
        shift = stagger * spacing * (row % 2 - 0.5)
        centres += [(x + shift - heads_off_centre, offset) for x in along]
    angles = np.full(problem.count, angle)
    within_bounds = np.clip(rotated(np.array(centres), angle), *space.centre_bounds(angles))
    return problem.candidate(within_bounds, angles)


def row_starts(problem: SearchProblem) -> Iterator[Candidate]:
    """Yield layouts in rows, the likeliest first."""
    patterns = []
    for angle in square_angles(problem):
        for rows_rank, rows in enumerate(row_counts(problem, angle)):
            for style_rank, (inset, stagger) in enumerate(tuning.ROW_STYLES):
                patterns.append((rows_rank + style_rank, angle, rows, inset, stagger))
    for _, angle, rows, inset, stagger in sorted(patterns):
        if start := in_rows(problem, angle, rows, inset, inset, stagger):
            yield start


def any_angles(problem: SearchProblem, rng: np.random.Generator, count: int) -> Floats:
    """Return random angles (rad): all alike, mirrored in turn, or each its own, as good plans are."""
    space = problem.space
    if space.any_angle:
        angles = rng.choice(list(space.usable_lanes), count)
        angles += rng.uniform(-tuning.ANGLE_JITTER, tuning.ANGLE_JITTER, count)
    else:
        angles = rng.choice(square_angles(problem), count)
    kind = ("alike", "mirrored", "varied")[rng.integers(3)]
    if kind == "alike":
        angles[:] = angles[0]
    elif kind == "mirrored" and space.any_angle:
        angles = angles[0] * (-1.0) ** np.arange(count)
    half_turns = rng.integers(2, size=count)
    if problem.free_outlets or not is_symmetric(problem.outlets, space.length):
        angles = angles + math.pi * half_turns
    return np.asarray(angles)


def scattered_starts(problem: SearchProblem, points: Floats, rng: np.random.Generator) -> Iterator[Candidate]:
    """Yield, without end, random centres that are spread by a few rounds of k-means."""
    from scipy.spatial import cKDTree

    while True:
        centres = points[rng.choice(len(points), problem.count, replace=len(points) < problem.count)]
        for _ in range(rng.integers(1, 6)):
            centres = _centroids(points, cKDTree(centres).query(points)[1], centres)
        centres = centres[np.argsort(centres[:, 0])]
        if rng.random() < tuning.ZIGZAG_CHANCE:
            swing = rng.uniform(-tuning.ZIGZAG, tuning.ZIGZAG) * problem.kernel.reach
            centres[:, 1] += swing * (-1.0) ** np.arange(problem.count)
        start = problem.candidate(centres, any_angles(problem, rng, problem.count))
        yield _settled(problem, start, points) if rng.random() < tuning.SETTLE_CHANCE else start


def _centroids(points: Floats, owner: Ints, centres: Floats) -> Floats:
    """Return the middle of the points that each centre owns, or the centre itself if it owns none."""
    members = np.bincount(owner, minlength=len(centres))[:, None]
    sums = np.column_stack([np.bincount(owner, axis, len(centres)) for axis in points.T])
    return np.where(members > 0, sums / np.maximum(members, 1), centres)


def _settled(problem: SearchProblem, start: Candidate, points: Floats) -> Candidate:
    """Return the start after k-means for pipes: each takes the nearest ground, and lies along it."""
    from scipy.spatial import cKDTree

    centres = start.centres
    angles = start.angles
    half_turns = np.where(start.angles >= math.pi, math.pi, 0.0)
    choices = np.array(
        list(problem.space.usable_lanes) if problem.space.any_angle else square_angles(problem)
    )
    for turn in range(tuning.SETTLE_ROUNDS):
        owner = cKDTree(problem.heads(centres, angles)).query(points)[1] // len(problem.outlets)
        centres = _centroids(points, owner, centres)
        if turn % 2:
            x, y = (points - centres[owner]).T
            # Second moments give twice the angle of each patch's long axis.
            product = np.bincount(owner, 2 * x * y, problem.count)
            difference = np.bincount(owner, x * x - y * y, problem.count)
            doubled_axis = np.arctan2(product, difference)
            nearest = choices[np.cos(doubled_axis[:, None] - 2 * choices).argmax(axis=1)]
            angles = nearest + half_turns
    return problem.candidate(centres, angles)


def shaken(problem: SearchProblem, best: Candidate, points: Floats, rng: np.random.Generator) -> Candidate:
    """Return a good layout with one or two laterals turned or moved, to hop to a neighbouring basin."""
    centres = best.centres + rng.normal(0, tuning.SHAKE * problem.kernel.reach, best.centres.shape)
    angles = best.angles.copy()
    chosen = rng.integers(problem.count, size=rng.integers(1, 3))
    angles[chosen] = any_angles(problem, rng, len(chosen))
    if rng.random() < tuning.JUMP_CHANCE:
        centres[chosen[0]] = points[rng.integers(len(points))]
    return Candidate(centres, angles, np.sqrt(best.times), best.outlets)


def starts_from(problem: SearchProblem, plan: Plan, rng: np.random.Generator) -> Iterator[Candidate]:
    """Yield a plan's layout with positions split, added or dropped until they number as the problem's do."""
    placements = plan.layout.placements
    centres = problem.space.from_world(np.array([(placement.x, placement.y) for placement in placements]))
    angles = np.array([placement.angle for placement in placements]) - problem.space.turn
    times = np.maximum(plan.run_minutes, 1.0)
    extra = problem.count - len(placements)
    for attempt in range(tuning.STARTS_FROM_A_PLAN if extra else 1):
        shortest_first = np.argsort(times * rng.uniform(1, 1 + attempt, len(times)), kind="stable")
        if extra >= 0:
            longest = np.resize(shortest_first[::-1], extra)
            kept = np.r_[np.arange(len(times)), longest]
        else:
            kept = shortest_first[-extra:]
        copies = np.bincount(kept)[kept]
        # Two halves of one position water as it did, so more moves start out no worse.
        apart = rng.normal(0, tuning.SPLIT * (attempt + 0.1) * problem.kernel.reach, (len(kept), 2))
        apart[copies == 1] = 0
        outlets = (problem.outlets,) * len(kept)
        yield Candidate(centres[kept] + apart, angles[kept], times[kept] / copies, outlets)
