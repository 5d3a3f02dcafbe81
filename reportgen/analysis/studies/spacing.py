"""What this sprinkler would give at other spacings, and near an edge."""

from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.simulation.distribution.footprints import Footprint
from reportgen.simulation.distribution.lattices import LATTICES, edge_shares, lattice_shares
from reportgen.simulation.distribution.uniformity import christiansen_uniformity, distribution_uniformity

_ROUND_STEPS = (0.25, 0.5, 1, 2, 3, 5, 10, 20, 50, 100)
_STEPS_A_THROW = 4.3  # as nearly as a round step allows


@dataclass(frozen=True, eq=False)
class SpacingTables:
    """`du` and `cu` hold a table for each lattice, as [along the lateral, between laterals]."""

    spacings: Floats
    du: dict[str, Floats]
    cu: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class EdgeCurve:
    """DU along an edge for each margin (m) from it to the first lateral, at one pair of spacings (m)."""

    along: float
    between: float
    margins: Floats
    du: Floats


def round_spacings(throw: float, unit: float) -> Floats:
    """Return six spacings (m), in round numbers of `unit` (m), from about half a throw (m) up."""
    step = unit * min(_ROUND_STEPS, key=lambda size: abs(np.log(size * unit / throw * _STEPS_A_THROW)))
    first = max(round(0.45 * throw / step), 1)
    return np.asarray(np.arange(first, first + 6) * step, dtype=float)


def spacing_tables(footprint: Footprint, spacings: Floats) -> SpacingTables:
    """Return DU and CU for every pair of these spacings (m), in the middle of a large field."""
    du = {}
    cu = {}
    for lattice in LATTICES:
        cans = [
            [lattice_shares(footprint, along, between, lattice) for between in spacings] for along in spacings
        ]
        du[lattice] = np.array([[distribution_uniformity(shares) for shares in row] for row in cans])
        cu[lattice] = np.array([[christiansen_uniformity(shares) for shares in row] for row in cans])
    return SpacingTables(spacings, du, cu)


def edge_curve(footprint: Footprint, along: float, between: float, throw: float) -> EdgeCurve:
    """Return DU along an edge, as the first lateral moves from the edge to a throw (m) inside it."""
    margins = np.linspace(0, throw, 11)
    du = [distribution_uniformity(edge_shares(footprint, along, between, margin)) for margin in margins]
    return EdgeCurve(along, between, margins, np.array(du))
