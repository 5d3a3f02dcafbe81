"""What the papers' random searches share: one orientation, equal run times and the variance of depth."""

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.planning.problem import SearchProblem
from reportgen.planning.starts import square_angles

_FULL_SIZE = 15_000  # pairs of a head and a point, up to which a search takes all of its steps
_FEWEST_STEPS = 200


class EqualRuns:
    """A problem in which only the centres, as [positions, 2], are free."""

    def __init__(self, problem: SearchProblem) -> None:
        self.problem = problem
        self.coverage = problem.coverage(coarseness=2)
        self.angles = np.full(problem.count, square_angles(problem)[0])
        self.low, self.high = problem.space.centre_bounds(self.angles)

    def steps(self, wanted: float) -> int:
        """Return the steps to take: fewer than wanted on a large field, where each costs more."""
        pairs = self.coverage.pairs_per_head * self.problem.count * len(self.problem.outlets)
        return max(round(wanted * min(1, _FULL_SIZE / pairs)), _FEWEST_STEPS)

    def random(self, rng: np.random.Generator) -> Floats:
        """Return centres drawn at random from the field."""
        samples = self.coverage.samples
        return self.clipped(samples.points[rng.integers(samples.cells, size=self.problem.count)])

    def clipped(self, centres: Floats) -> Floats:
        """Return the centres moved into the box in which the pipe may lie."""
        return np.asarray(np.clip(centres, self.low, self.high))

    def variance(self, centres: Floats) -> float:
        """Return the variance of depth. Off the papers' rectangle, pipe out of bounds is charged for too."""
        problem = self.problem
        variance = float(problem.even_depths(self.coverage, centres, self.angles).var())
        if problem.space.is_box:
            return variance
        along_pipes = problem.heads(centres, self.angles, np.linspace(0, problem.space.length, 5))
        beyond, _ = problem.space.trespass(along_pipes)
        return variance + float(beyond @ beyond) / problem.kernel.reach**2 / problem.count
