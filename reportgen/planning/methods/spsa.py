"""Simultaneous perturbation stochastic approximation, with the gains of the covering paper's appendix.

"Optimization of irrigation time, pipe set placements, and irrigation uniformity for a hand move system"
(2006) moves single sprinklers; here it moves laterals, which is the same with one sprinkler to a pipe.
"""

import math

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.planning.methods.equal_runs import EqualRuns
from reportgen.planning.problem import Candidate, SearchProblem

# The paper's a, c, A, α and γ: at iteration k, the step is a / (k + A)^α and the probe c / k^γ.
A_GAIN = 5
C_GAIN = 5
STABILITY = 50
ALPHA = 0.2
GAMMA = 0.101
_GRADIENT_GAIN = 30
_ITERATIONS = 5000
# The gains suit the paper's sizes, so other problems are scaled to them: its throw, and the depth of its
# eight sprinklers' six hours at 47.58 L/min on 2400 m².
_THROW = 13.43
_DEPTH_CM = 5.7


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return the layout at which the iterations end."""
    runs = EqualRuns(problem)
    scale = problem.kernel.reach / _THROW

    def loss(centres: Floats) -> float:
        deviation = _DEPTH_CM * math.sqrt(runs.variance(runs.clipped(centres)))
        return deviation / (1 + deviation)

    centres = runs.random(rng)
    for k in range(runs.steps(_ITERATIONS * effort)):
        step = A_GAIN / (k + 1 + STABILITY) ** ALPHA
        probe = C_GAIN / (k + 1) ** GAMMA
        signs = rng.integers(2, size=centres.shape) * 2.0 - 1
        rise = loss(centres + scale * probe * signs) - loss(centres - scale * probe * signs)
        centres = runs.clipped(centres - scale * step * _GRADIENT_GAIN * rise / (2 * probe * signs))
    return [problem.candidate(centres, runs.angles)]
