"""The square or triangular lattice of least variance, after Fischer, Levin and Bliznashki (2006)."""

import itertools

import numpy as np

from reportgen.planning.problem import Candidate, SearchProblem
from reportgen.planning.starts import in_rows, row_counts, square_angles
from reportgen.simulation.distribution.lattices import LATTICES


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return the lattice of least variance, or none if the pipe fits in no row."""
    coverage = problem.coverage(coarseness=2)

    def relative_variance(layout: Candidate) -> float:
        depths = problem.even_depths(coverage, layout.centres, layout.angles)
        return float(depths.var() / max(depths.mean() ** 2, 1e-12))

    layouts = []
    insets = (0.1, 0.2, 0.3, 0.4, 0.5) if problem.count <= 40 else (0.2, 0.5)
    for angle in square_angles(problem):
        shapes = itertools.product(row_counts(problem, angle)[:4], insets, insets, LATTICES.values())
        for rows, inset, end_inset, stagger in shapes:
            if layout := in_rows(problem, angle, rows, inset, end_inset, stagger):
                layouts.append(layout)
    return sorted(layouts, key=relative_variance)[:1]
