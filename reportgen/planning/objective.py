"""What the planner minimises: minus DU, with soft penalties for dry points and for pipe out of bounds."""

import math
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import directions
from reportgen.model.pipes import is_symmetric
from reportgen.planning import tuning
from reportgen.planning.coverage import Coverage
from reportgen.planning.problem import Candidate, SearchProblem

_TIME_RANGE = math.log(tuning.TIME_RATIO)


class Scored(NamedTuple):
    """A candidate with its cost, of which less is better."""

    cost: float
    candidate: Candidate


class Objective:
    """The cost of a layout and its gradient. After each call, `du` is that layout's.

    The variables are centres, log run times, angles and outlets; bounds pin those that are not free.
    Lengths are in throws, and an angle in the throws that the pipe's end moves, so that all scale alike.
    """

    def __init__(self, problem: SearchProblem, coverage: Coverage, stiffness: float) -> None:
        space = problem.space
        self.problem = problem
        self.coverage = coverage
        self.stiffness = stiffness
        self.du = 0.0
        self.scale = problem.kernel.reach
        self.arm = max(space.length / 2 / self.scale, tuning.SHORTEST_ARM)
        between = math.ceil(space.length / self.scale * tuning.PROBES_PER_THROW)
        probes = 2 if space.is_convex else min(between + 2, tuning.MOST_PROBES)
        self._probes = np.linspace(0, space.length, probes)
        self._reversible = is_symmetric(problem.outlets, space.length) and not problem.free_outlets
        self._confined = space.is_box and not space.any_angle  # the bounds alone then keep the pipe in
        self._dry = space.dry_points(self.scale)
        # A head on the boundary wets nothing behind its line.
        self._exposed = np.ones((problem.count * len(problem.outlets), len(self._dry)), dtype=bool)
        if pins := problem.pins:
            np.logical_and.at(self._exposed, pins.heads, pins.normals @ self._dry.T > pins.offsets[:, None])

    def pack(self, candidate: Candidate) -> Floats:
        """Return the candidate as one vector of variables."""
        times = np.clip(np.log(candidate.times) - np.log(candidate.times).mean(), -_TIME_RANGE, _TIME_RANGE)
        outlets = np.array(candidate.outlets[0]) / self.scale
        return np.concatenate(
            [candidate.centres.ravel() / self.scale, times, candidate.angles * self.arm, outlets]
        )

    def _parts(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the centres, angles, times and outlets that this vector holds."""
        count = self.problem.count
        centres = x[: 2 * count].reshape(-1, 2) * self.scale
        times = np.exp(x[2 * count : 3 * count])
        angles = x[3 * count : 4 * count] / self.arm
        outlets = x[4 * count :] * self.scale
        return centres, angles, times, outlets

    def unpack(self, x: Floats) -> Candidate:
        """Return the candidate that this vector stands for."""
        centres, angles, times, outlets = self._parts(x)
        kept = tuple(outlets.tolist()) if self.problem.free_outlets else self.problem.outlets
        return Candidate(centres, angles, times, (kept,) * len(angles))

    def bounds(self, start: Candidate) -> tuple[Floats, Floats]:
        """Return the least and the greatest of each variable, for a search from this start."""
        problem = self.problem
        space = problem.space
        low, high = space.centre_bounds(start.angles)
        if space.any_angle:
            low, high = (np.tile(corner, (problem.count, 1)) for corner in (space.low, space.high))
        time = np.full(problem.count, 0.0 if problem.aims.equal_times else _TIME_RANGE)
        swing = math.pi if space.any_angle else 0.0
        first = last = np.array(problem.outlets)
        if problem.free_outlets:  # each keeps to its own stretch of the pipe
            fences = np.linspace(0, space.length, len(problem.outlets) + 1)
            gap = tuning.CLOSEST_OUTLETS * fences[1]
            first = np.r_[0, fences[1:-1] + gap]
            last = np.r_[fences[1:-1] - gap, space.length]
        least = [low.ravel() / self.scale, -time, (start.angles - swing) * self.arm, first / self.scale]
        greatest = [high.ravel() / self.scale, time, (start.angles + swing) * self.arm, last / self.scale]
        return np.concatenate(least), np.concatenate(greatest)

    def __call__(self, x: Floats) -> tuple[float, Floats]:
        """Return the cost of this vector, and its gradient."""
        problem = self.problem
        centres, angles, times, outlets = self._parts(x)
        count = problem.count
        heads = len(outlets)
        weights = np.repeat(times * (problem.space.area / heads / times.sum()), heads)
        if problem.pins:
            weights *= problem.pins.gains
        places = problem.heads(centres, angles, outlets)
        cost, by_depth = self._score(self.coverage.depths(places, weights))
        by_place, by_weight = self.coverage.gradients(by_depth, weights)
        cost += self._hold_heads(places, by_place)
        by_place = by_place.reshape(count, heads, 2)
        along = directions(angles)
        across = along[:, ::-1] * (-1, 1)
        by_centre = by_place.sum(axis=1)
        by_angle = np.vecdot(by_place, across[:, None]) @ (outlets - problem.space.length / 2)
        by_share = (by_weight * weights).reshape(count, heads).sum(axis=1)
        by_time = by_share - times * (by_share.sum() / times.sum())
        by_outlet = np.vecdot(by_place, along[:, None]).sum(axis=0)
        if not self._confined:
            cost += self._keep_in_bounds(centres, angles, across, by_centre, by_angle)
        cost += self._keep_in_reach(centres, angles, by_centre, by_angle)
        return cost, np.concatenate(
            [by_centre.ravel() * self.scale, by_time, by_angle / self.arm, by_outlet * self.scale]
        )

    def _keep_in_bounds(
        self, centres: Floats, angles: Floats, across: Floats, by_centre: Floats, by_angle: Floats
    ) -> float:
        """Return the penalty for pipe that lies where it may not, and add its gradients."""
        problem = self.problem
        beyond, slope = problem.space.trespass(problem.heads(centres, angles, self._probes))
        weight = tuning.TRESPASS_PENALTY * math.sqrt(self.stiffness) / self.scale**2 / problem.count
        push = (slope * (2 * weight * beyond)[:, None]).reshape(problem.count, -1, 2)
        by_centre += push.sum(axis=1)
        by_angle += np.vecdot(push, across[:, None]) @ (self._probes - problem.space.length / 2)
        return weight * float(beyond @ beyond)

    def _keep_in_reach(self, centres: Floats, angles: Floats, by_centre: Floats, by_angle: Floats) -> float:
        """Return the penalty for inlets that a hose does not reach, and add its gradients."""
        reach = self.problem.space.reach
        if not reach:
            return 0.0
        lacking, to_centre, to_angle = reach.shortfall(centres, angles, self._reversible)
        lacking = np.maximum(lacking + tuning.HOSE_MARGIN, 0)
        weight = tuning.HOSE_PENALTY * self.stiffness / self.scale**2 / self.problem.count
        by_centre += (2 * weight * lacking)[:, None] * to_centre
        by_angle += 2 * weight * lacking * to_angle
        return weight * float(lacking @ lacking)

    def _hold_heads(self, places: Floats, by_place: Floats) -> float:
        """Return the penalty for heads that are off their pins or wet a dry strip, and add its gradient."""
        cost = 0.0
        weight = tuning.HEAD_PENALTY * self.stiffness / self.scale**2 / self.problem.count
        if pins := self.problem.pins:
            off = np.vecdot(places[pins.heads], pins.normals) - pins.offsets
            cost += weight * float(off @ off)
            np.add.at(by_place, pins.heads, 2 * weight * off[:, None] * pins.normals)
        if len(self._dry):
            away = (places + self.problem.kernel.drift)[:, None] - self._dry
            distances = np.where(self._exposed, np.sqrt(np.vecdot(away, away)) + 1e-9, np.inf)
            nearest = np.arange(len(places)), distances.argmin(axis=1)
            too_near = np.maximum(self.scale * tuning.DRY_MARGIN - distances[nearest], 0)
            cost += weight * float(too_near @ too_near)
            by_place -= (2 * weight * too_near / distances[nearest])[:, None] * away[nearest]
        return cost

    def _score_evenness(self, depths: Floats) -> tuple[float, Floats]:
        """Return the part of the cost that is for DU and for spill, and its gradient by depth."""
        aims = self.problem.aims
        cells = self.coverage.samples.cells
        quarter = max(cells // 4, 1)
        mean = max(float(depths[:cells].sum()) / cells, 1e-12)
        low = np.argpartition(depths[:cells], quarter - 1)[:quarter]
        self.du = du = float(depths[low].sum()) / quarter / mean
        missing = max(aims.least_du + tuning.DU_MARGIN - du, 0) if aims.least_du else 0.0
        cost = -aims.du_weight * du + tuning.LOW_DU_PENALTY * self.stiffness * missing**2
        by_du = -aims.du_weight - 2 * tuning.LOW_DU_PENALTY * self.stiffness * missing
        gradient = np.zeros(len(depths))
        cost += aims.spill_weight * (1 - mean)
        gradient[:cells] = (-by_du * du / mean - aims.spill_weight) / cells
        gradient[low] += by_du / mean / quarter
        return cost, gradient

    def _score(self, depths: Floats) -> tuple[float, Floats]:
        """Return the cost and its gradient by depth, for depths as multiples of the water spread evenly."""
        aims = self.problem.aims
        cells = self.coverage.samples.cells
        cost, gradient = self._score_evenness(depths)
        held: slice | Ints = slice(None)
        if aims.cover < 1:
            spared = int((1 - aims.cover) * cells)
            held = np.argpartition(depths[:cells], spared)[spared:]
        wanted = depths[held]
        least = float(wanted.min())
        target = aims.least_efficiency * tuning.SAFETY
        unit = max(aims.least_efficiency, tuning.LEAST_DRY_SCALE)
        short = np.maximum(target - wanted, 0) / unit
        weight = self.stiffness * min(1.0, tuning.DRY_POINTS / math.sqrt(cells))
        weight *= min(1.0, tuning.DRY_POSITIONS / self.problem.count) ** 0.5
        cost += weight * float(short @ short)
        pull = -2 * weight / unit * short
        if aims.efficiency_weight:
            soft = np.exp((least - wanted) / tuning.SOFTNESS)
            cost -= aims.efficiency_weight * (least - tuning.SOFTNESS * math.log(soft.sum()))
            pull -= aims.efficiency_weight * soft / soft.sum()
        gradient[held] += pull
        if math.isfinite(aims.greatest_average):
            over = np.maximum(depths * tuning.SAFETY / aims.greatest_average - 1, 0)
            cost += weight * float(over @ over)
            gradient += 2 * weight * tuning.SAFETY / aims.greatest_average * over
        return cost, gradient

    def descend(self, start: Candidate, evaluations: int) -> Scored:
        """Return the layout that L-BFGS-B reaches from this start, within so many evaluations."""
        from scipy.optimize import Bounds, minimize

        low, high = self.bounds(start)
        x = np.clip(self.pack(start), low, high)
        free = low < high
        if not free.any():
            return Scored(self(x)[0], self.unpack(x))

        def of_free(values: Floats) -> tuple[float, Floats]:
            x[free] = values
            cost, gradient = self(x)
            return cost, gradient[free]

        options = {"maxfun": evaluations, "maxiter": evaluations, "ftol": 1e-7, "gtol": 1e-7, "maxls": 12}
        found = minimize(
            of_free,
            x[free],
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(low[free], high[free]),
            options=options,
        )
        x[free] = found.x
        return Scored(float(found.fun), self.unpack(x))
