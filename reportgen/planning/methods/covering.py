"""Hexagonal covering, shifted into the field, with its spots joined into pipe set-ups.

After "Optimization of irrigation time, pipe set placements, and irrigation uniformity for a hand move
system" (2006), sections 4.1.2 to 4.1.5. The paper covers with circles of 11.5 m for a throw of 13.43 m.
Here the circles shrink from the full throw until the set-ups number as many as the problem asks for.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.arrays import Floats
from reportgen.common.geometry import directions, rotated
from reportgen.planning.coverage import Coverage
from reportgen.planning.problem import Candidate, SearchProblem

_NUDGE = 0.25  # of the circle: how far a spot may be moved sideways to share a pipe
_CIRCLES = np.geomspace(1, 0.35, 40)  # the radii to try, in throws
_ENOUGH = 6  # coverings with the right number of set-ups, from which the best two are taken
_SLACK = 1e-3  # m
_CLOSEST_HEADS = 1  # m


class _SetUp(NamedTuple):
    """One pipe through some of the spots, which `taken` lists."""

    touches_boundary: bool
    taken: list[int]
    centre: Floats
    angle: float
    outlets: tuple[float, ...]


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return up to two coverings: those that leave no ground dry first, and then the most even."""
    coverage = problem.coverage(coarseness=2)
    layouts = []
    for radius in _CIRCLES * problem.kernel.reach:
        for angle in (0.0, math.pi / 2):
            spots = hexagonal_spots(problem, radius, angle)
            if not problem.count <= len(spots) <= problem.count * len(problem.outlets):
                continue
            layout = join(problem, spots, _NUDGE * radius)
            if layout and len(layout.angles) == problem.count:
                layouts.append(layout)
        if len(layouts) >= _ENOUGH:
            break
    layouts.sort(key=lambda layout: _faults(problem, coverage, layout))
    return layouts[:2]


def _faults(problem: SearchProblem, coverage: Coverage, layout: Candidate) -> tuple[bool, float]:
    """Return whether the layout leaves any ground dry, and the coefficient of variation of its depth."""
    by_pipe = []
    for centre, angle, outlets in zip(layout.centres, layout.angles, layout.outlets, strict=True):
        by_pipe.append(problem.heads(centre[None], np.array([angle]), np.array(outlets)))
    heads = np.vstack(by_pipe)
    depths = coverage.depths(heads, np.ones(len(heads)))
    return bool(depths.min() <= 0), float(depths.std() / depths.mean())


def hexagonal_spots(problem: SearchProblem, radius: float, angle: float) -> Floats:
    """Return spots (m), as [n, 2], √3 R apart in rows 1.5 R apart. Those outside the field are shifted in."""
    polygon = problem.space.polygon
    corners = rotated(shapely.get_coordinates(polygon), -angle)
    low = corners.min(axis=0)
    high = corners.max(axis=0)
    pitch = math.sqrt(3) * radius
    rows = max(math.ceil((high[1] - low[1] - radius) / (1.5 * radius)), 0) + 1
    columns = math.ceil((high[0] - low[0]) / pitch) + 2
    row, column = np.divmod(np.arange(rows * columns), columns)
    x = (column - (columns - 1) / 2 + (row % 2 - 0.5) / 2) * pitch
    y = (row - (rows - 1) / 2) * 1.5 * radius
    spots = rotated(np.column_stack([x, y]) + (low + high) / 2, angle)
    # A spot is needed if the field reaches well into its own hexagon.
    needed = shapely.points(spots[shapely.dwithin(polygon, shapely.points(spots), 0.4 * pitch)])
    return np.asarray(shapely.get_coordinates(shapely.shortest_line(polygon, needed))[::2])


def join(problem: SearchProblem, spots: Floats, nudge: float) -> Candidate | None:
    """Return pipes through all the spots, each taking as many as it can, or None if one fits no pipe."""
    left = spots[np.lexsort((spots[:, 1], spots[:, 0]))]
    pipes = []
    while len(left):
        each_way = [_pipe(problem, left, quarter * math.pi / 2, nudge) for quarter in range(4)]
        options = [pipe for pipe in each_way if pipe]
        if not options:
            return None
        pipes.append(max(options, key=lambda option: (option.touches_boundary, len(option.taken))))
        left = np.delete(left, pipes[-1].taken, axis=0)
    _, _, centres, angles, all_outlets = zip(*pipes, strict=True)
    return Candidate(np.array(centres), np.array(angles), np.ones(len(pipes)), all_outlets)


def _pipe(problem: SearchProblem, spots: Floats, angle: float, nudge: float) -> _SetUp | None:
    """Return the pipe through the first spot at this angle. Far from any boundary it starts at that spot."""
    space = problem.space
    local = rotated(spots, -angle)
    first_x = local[0, 0]
    for chord in space.chords(angle, local[:1, 1], space.allowed):
        offset, start, end = chord
        if start - _SLACK <= first_x <= end + _SLACK and end - start >= space.length:
            break
    else:
        return None
    touches = bool(first_x - start <= space.length)
    inlet = start if touches else min(first_x, end - space.length)
    along = local[:, 0] - inlet
    near = (np.abs(local[:, 1] - offset) <= nudge) & (along >= -_SLACK) & (along <= space.length + _SLACK)
    taken = [0]
    for spot in np.flatnonzero(near)[1:].tolist():
        if len(taken) < len(problem.outlets) and _has_room_for_last(problem, along[[*taken, spot]]):
            taken.append(spot)
    centre = rotated(np.array([inlet, offset]), angle) + directions(np.array(angle)) * space.length / 2
    outlets = tuple(np.sort(np.clip(along[taken], 0, space.length)).tolist())
    return _SetUp(touches, taken, centre, angle, outlets)


def _has_room_for_last(problem: SearchProblem, outlets: Floats) -> bool:
    """Return whether the last of these outlets (m) is clear of the others, and keeps to the rate limit."""
    kernel = problem.kernel
    radii = np.linspace(0, kernel.reach, len(kernel.heights))
    gaps = np.abs(outlets[:, None] - outlets)
    nearest = gaps[-1, :-1].min()
    # The paper checks the rate at each head, and halfway between two, where their circles overlap.
    at_heads = np.interp(gaps, radii, kernel.heights).sum(axis=1).max()
    halfway = 2 * np.interp(nearest / 2, radii, kernel.heights)
    return bool(nearest > _CLOSEST_HEADS and max(at_heads, halfway) <= problem.greatest_share)
