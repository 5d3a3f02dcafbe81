"""Laying heads on the boundary, where a part circle keeps their water in the field.

A half circle on a straight edge gives the field twice what a full circle there would, so the search needs no
other pattern: it holds such heads to their edge, and weighs them more.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import directions
from reportgen.model.layout import HeadSetting, Placement
from reportgen.model.profile import Arc
from reportgen.model.sprinkler import Sprinkler
from reportgen.planning import tuning
from reportgen.planning.coverage import Coverage
from reportgen.planning.objective import Objective
from reportgen.planning.problem import Candidate, Pins, SearchProblem
from reportgen.planning.rounding import round_positions
from reportgen.planning.starts import in_rows, row_counts, square_angles
from reportgen.simulation.distribution.arcs import matched_settings

_JUST_OUTSIDE = 5e-7  # m; a head a hair inside the boundary would leave the line behind it dry
_PARALLEL = 1e-6  # rad
_FOLLOWS_AN_EDGE = math.radians(20)  # a pipe that may take any angle is turned by up to so much
_SHARP = math.radians(45)  # the least turn of the boundary that is a corner
_RING = np.stack(np.meshgrid(np.arange(-6, 7), np.arange(-6, 7)), axis=-1).reshape(-1, 2)  # nearby marks
_ON_THE_EDGE = 1e-3  # spacings: the inset of a row or a head that stands on the boundary

# For each head of one position, the edges on which it stands: none, one, or the two of a corner in turn.
Standing = tuple[tuple[int, ...], ...]


class Pinned(NamedTuple):
    """A layout, with the edges that each position's heads stand on."""

    cost: float
    candidate: Candidate
    standing: tuple[Standing, ...]


def _heads_and_edges(edges_by_head: Sequence[tuple[int, ...]]) -> tuple[Ints, Ints]:
    """Return the head and the edge of each pin. A head in a corner has two."""
    pins = [(head, edge) for head, edges in enumerate(edges_by_head) for edge in edges]
    heads, edges = np.array(pins, dtype=np.intp).reshape(-1, 2).T
    return heads, edges


def _row_gain(standing: Standing) -> float:
    """Return how many times as fast a position waters: a row of half circles is twice as fast."""
    return 2.0 if all(standing) else 1.0


class PartCircles:
    """The search for one problem. Edges run with the field on their left."""

    def __init__(self, problem: SearchProblem, sprinkler: Sprinkler, pressure: float) -> None:
        self.problem = replace(problem, free_outlets=False)
        self.sprinkler = sprinkler
        self.pressure = pressure
        self.throw = problem.kernel.reach
        self._unpinned: Standing = ((),) * len(problem.outlets)
        ground = shapely.orient_polygons(problem.space.polygon).simplify(1e-7)
        sides = np.array([side for ring in shapely.get_rings(ground) for side in pairwise(ring.coords)])
        self.edges = sides[np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1) > self.throw / 3]
        self.lines = shapely.linestrings(self.edges)
        east, north = (self.edges[:, 1] - self.edges[:, 0]).T
        self.turns = np.arctan2(north, east)
        self.normals = directions(self.turns + math.pi / 2)
        self.offsets = np.vecdot(self.normals, self.edges[:, 0])

    def search(
        self, full: Candidate, effort: float, rng: np.random.Generator, *, heavy_first: bool
    ) -> Iterator[Pinned]:
        """Yield layouts with part circles, each more even than the last but spilling more, as a rule.

        With `heavy_first`, a longer series that weighs the spill more heavily comes before the usual one.
        """
        if not len(self.edges):
            return
        distinct = {}
        for candidate in (full, *self._rows(effort)):
            for within in tuning.PIN_WITHIN:
                start = self._all_pinned(candidate, within)
                distinct[start.standing, start.candidate.centres.tobytes()] = start
        starts = list(distinct.values())
        if heavy_first:
            yield from self._easing(starts, tuning.HEAVY_SPILL_WEIGHTS, effort, rng)
        yield from self._easing(starts, tuning.SPILL_WEIGHTS, effort, rng)

    def _easing(
        self, starts: list[Pinned], weights: Sequence[float], effort: float, rng: np.random.Generator
    ) -> Iterator[Pinned]:
        """Yield the best layout for each weight of the spill, each sought from the one before."""
        coarse, middling, fine = map(self.problem.coverage, tuning.PIN_GRIDS)
        tries = round(tuning.PIN_TRIES * effort * min(self.problem.count / 20, 1))
        for weight in weights:
            descend = partial(self._descend, coarse, weight, 1, tuning.SCREENING)
            best, *others = sorted(map(descend, starts), key=lambda pinned: pinned.cost)
            for _ in range(tries):
                change = self._one_moved if rng.random() < tuning.PIN_MOVE_CHANCE else self._one_changed
                trial = descend(change(best, rng))
                if trial.cost < best.cost:
                    best = trial
            starts = [best, *others[:1]]
            nearly = self._descend(middling, weight, 1, tuning.PIN_POLISHING, best)
            yield self._descend(fine, weight, tuning.PIN_STIFFNESS, tuning.PIN_POLISHING // 2, nearly)

    def _rows(self, effort: float) -> Iterator[Candidate]:
        """Yield layouts in rows, of which the outer ones lie on the boundary."""
        for angle in square_angles(self.problem):
            for rows in row_counts(self.problem, angle)[: math.ceil(tuning.PIN_ROWS * effort)]:
                for end_inset in (_ON_THE_EDGE, 0.3):
                    if start := in_rows(self.problem, angle, rows, _ON_THE_EDGE, end_inset, stagger=0):
                        yield start

    def _descend(
        self, coverage: Coverage, spill: float, stiffness: float, steps: int, start: Pinned
    ) -> Pinned:
        aims = replace(self.problem.aims, spill_weight=spill)
        problem = replace(self.problem, aims=aims, pins=self._pins(start.standing))
        cost, candidate = Objective(problem, coverage, stiffness).descend(start.candidate, steps)
        return Pinned(cost, candidate, start.standing)

    def _pins(self, standing: Sequence[Standing]) -> Pins:
        heads, edges = _heads_and_edges([edges for position in standing for edges in position])
        gains = [self._gain(setting) for position in standing for setting in self._settings(position)]
        return Pins(heads, self.normals[edges], self.offsets[edges], np.array(gains))

    def _gain(self, setting: HeadSetting) -> float:
        """Return the rate of a head that is so set, over that of a full circle with the usual nozzle."""
        gain = math.tau / setting.arc.width if setting.arc else 1.0
        if setting.nozzle:
            gain *= setting.nozzle.discharge.at(self.pressure) / self.sprinkler.discharge.at(self.pressure)
        return gain

    def _arc(self, edges: tuple[int, ...]) -> Arc | None:
        if not edges:
            return None
        first, last = self.turns[[edges[0], edges[-1]]].tolist()
        return Arc((last + self.problem.space.turn) % math.tau, math.pi - (last - first) % math.tau)

    def _settings(self, standing: Standing) -> tuple[HeadSetting, ...]:
        return matched_settings([self._arc(edges) for edges in standing], self.sprinkler, self.pressure)

    def _standing(self, centre: Floats, angle: float, within: float) -> tuple[Standing, float]:
        """Return how a position would stand on edges within so many throws, and its angle (rad) then."""
        heads = self.problem.heads(centre[None], np.array([angle]))
        gaps = shapely.distance(shapely.points(heads)[:, None], self.lines) / self.throw  # [heads, edges]
        skews = (self.turns - angle + math.pi / 2) % math.pi - math.pi / 2
        standing = list(self._unpinned)
        side = self._edge_alongside(gaps, skews, within)
        if side is not None:
            standing = [(side,)] * len(heads)
            angle += float(skews[side])
        gap, head, edge = self._edge_across_an_end(gaps, skews)
        if gap < within:
            standing[head] = self._end_head_edges(side, edge)
        return tuple(standing), angle

    def _edge_alongside(self, gaps: Floats, skews: Floats, within: float) -> int | None:
        """Return the nearest edge within so many throws that the pipe could lie along, or None."""
        most_skew = _FOLLOWS_AN_EDGE if self.problem.space.any_angle else _PARALLEL
        mean_gaps = gaps.mean(axis=0)
        edges = np.flatnonzero((np.abs(skews) < most_skew) & (mean_gaps < within))
        if not len(edges):
            return None
        return int(edges[mean_gaps[edges].argmin()])

    def _edge_across_an_end(self, gaps: Floats, skews: Floats) -> tuple[float, int, int]:
        """Return the least gap (throws) from an end head to an edge across the pipe, that head and that edge.

        The gap is infinite if no end head can stand on such an edge.
        """
        space = self.problem.space
        outlets = self.problem.outlets
        pipe_beyond = {0: outlets[0], -1: space.length - outlets[-1]}
        ends = [head for head, stub in pipe_beyond.items() if stub <= space.overhang + 1e-9]
        across = np.flatnonzero(np.abs(skews) > _SHARP).tolist()
        choices = [(gaps[head, edge], head, edge) for head in ends for edge in across]
        return min(choices, default=(math.inf, 0, 0))

    def _end_head_edges(self, side: int | None, across: int) -> tuple[int, ...]:
        """Return what an end head stands on, given any edge along its pipe and the edge across it."""
        if side is None:
            return (across,)
        if self._is_corner(side, across):
            return side, across
        if self._is_corner(across, side):
            return across, side
        return (side,)

    def _is_corner(self, before: int, after: int) -> bool:
        meet = bool((self.edges[before, 1] == self.edges[after, 0]).all())
        return meet and bool((self.turns[after] - self.turns[before]) % math.tau < math.pi)

    def _all_pinned(self, start: Candidate, within: float) -> Pinned:
        """Return the layout with every position pinned to the edges within so many throws of it."""
        layout = Pinned(math.inf, start, (self._unpinned,) * self.problem.count)
        for index in range(self.problem.count):
            standing, angle = self._standing(start.centres[index], start.angles[index], within)
            layout = self._with(layout, index, standing, angle)
        return layout

    def _one_changed(self, layout: Pinned, rng: np.random.Generator) -> Pinned:
        """Return the layout with one position near the boundary pinned another way, or set free."""
        for index in rng.permutation(self.problem.count).tolist():
            centre = layout.candidate.centres[index]
            angle = float(layout.candidate.angles[index])
            standing, turned = self._standing(centre, angle, tuning.PIN_REACH * rng.uniform(0.3, 1))
            if standing != layout.standing[index]:
                return self._with(layout, index, standing, turned)
            if any(standing):
                return self._with(layout, index, self._unpinned, angle)
        return layout

    def _one_moved(self, layout: Pinned, rng: np.random.Generator) -> Pinned:
        """Return the layout with a position that runs briefly moved beside one that runs long."""
        old = layout.candidate
        noise = rng.uniform(1, 1.5, self.problem.count)
        gains = np.array([_row_gain(standing) for standing in layout.standing])
        load = old.times * noise * gains
        brief = int(load.argmin())
        long = int(load.argmax())
        freed = self._with(layout, brief, self._unpinned, float(old.angles[long]))
        freed.candidate.centres[brief] = old.centres[long] + rng.normal(0, self.throw / 2, 2)
        return freed

    def _with(self, layout: Pinned, index: int, standing: Standing, angle: float) -> Pinned:
        """Return the layout with one position on these edges. A row of half circles runs half as long."""
        old = layout.candidate
        centres = old.centres.copy()
        angles = old.angles.copy()
        times = old.times.copy()
        centres[index] = self._onto(standing, centres[index][None], angle)[0]
        angles[index] = angle
        times[index] *= _row_gain(layout.standing[index]) / _row_gain(standing)
        changed = (*layout.standing[:index], standing, *layout.standing[index + 1 :])
        return Pinned(math.inf, Candidate(centres, angles, times, old.outlets), changed)

    def _onto(self, standing: Standing, centres: Floats, angle: float) -> Floats:
        """Return the centres, as [n, 2], each moved the least that puts its heads on their edges."""
        if not any(standing):
            return centres
        heads, edges = _heads_and_edges(standing)
        arms = self.problem.heads(np.zeros((1, 2)), np.array([angle]))[heads]
        wanted = self.offsets[edges] - _JUST_OUTSIDE - np.vecdot(arms, self.normals[edges])
        inverse = np.linalg.pinv(self.normals[edges], rcond=1e-6)
        return np.asarray(centres + (wanted - centres @ self.normals[edges].T) @ inverse.T)

    def _exact_angle(self, standing: Standing, angle: float) -> float:
        """Return the angle (rad) of the edge that the pipe lies along, or else the nearest whole degree."""
        shared = set(standing[0]).intersection(*standing)
        for turn in self.turns[list(shared)].tolist():
            if abs(math.sin(turn - angle)) < math.sin(_SHARP):
                opposed = math.cos(turn - angle) < 0
                return float(turn + math.pi if opposed else turn)
        return math.radians(round(math.degrees(angle)))

    def placements(self, layout: Pinned, mark: float) -> list[Placement]:
        """Return the positions on the tape's marks (m) but exactly on their edges, with heads set."""
        candidate = layout.candidate
        placements = round_positions(self.problem.space, candidate, mark, self.problem.outlets)
        for index, standing in enumerate(layout.standing):
            if any(standing):
                centre = candidate.centres[index]
                angle = self._exact_angle(standing, float(candidate.angles[index]))
                placements[index] = self._on_its_edges(placements[index], standing, centre, angle, mark)
        return placements

    def _on_its_edges(
        self, rounded: Placement, standing: Standing, centre: Floats, angle: float, mark: float
    ) -> Placement:
        """Return a rounded placement put back on its edges, or as it is if the pipe may not lie there."""
        space = self.problem.space
        if math.cos(rounded.angle - space.turn - angle) < 0:  # it is better laid end for end
            angle += math.pi
            standing = standing[::-1]
        marks = space.from_world((np.round(space.to_world(centre) / mark) + _RING) * mark)
        spots = self._onto(standing, marks, angle)
        spots = spots[space.holds(spots, np.full(len(spots), angle))]
        if not len(spots):
            return rounded
        nearest = spots[np.hypot(*(spots - centre).T).argmin()]
        x, y = space.to_world(nearest).round(9).tolist()
        field_angle = (angle + space.turn) % math.tau
        return replace(rounded, x=x, y=y, angle=field_angle, settings=self._settings(standing))
