"""Simulated annealing, after "A Simulated Annealing Approach to Irrigation" (2006), section 4.2.

All coordinates are nudged at once, and a rise ΔQ in the squared deviation is accepted with probability
e^(−ΔQ/T). The paper gives no step or cooling schedule; here both fall geometrically.
"""

import math

import numpy as np

from reportgen.planning.methods.equal_runs import EqualRuns
from reportgen.planning.problem import Candidate, SearchProblem

_STEPS = 8000
_TEMPERATURES = (0.03, 1e-5)  # first and last, of the variance, for one position
_NUDGES = (0.5, 0.02)  # first and last, in throws, for one position


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return the layout at which the cooling ends."""
    runs = EqualRuns(problem)
    centres = runs.random(rng)
    cost = runs.variance(centres)
    steps = runs.steps(_STEPS * effort)
    temperatures = np.geomspace(*_TEMPERATURES, steps) / problem.count
    nudges = np.geomspace(*_NUDGES, steps) * problem.kernel.reach / math.sqrt(problem.count)
    for temperature, nudge in zip(temperatures, nudges, strict=True):
        trial = runs.clipped(centres + rng.normal(0, nudge, centres.shape))
        trial_cost = runs.variance(trial)
        if trial_cost < cost or math.exp((cost - trial_cost) / temperature) > rng.random():
            centres = trial
            cost = trial_cost
    return [problem.candidate(centres, runs.angles)]
