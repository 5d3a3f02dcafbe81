"""Sprinklers on an endless lattice: the uniformity that a spacing gives away from any edge."""

import math

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.simulation.distribution.footprints import Footprint

# How far alternate laterals are shifted along their length, in sprinkler spacings.
LATTICES = {"rectangular": 0.0, "triangular": 0.5}


def _cans(length: float, count: int) -> Floats:
    return (np.arange(count) + 0.5) / count * length


def _row(footprint: Footprint, x: Floats, y: Floats, spacing: float, shift: float) -> Floats:
    """Return the share per m² from an endless east-west row of heads on y = 0."""
    count = math.ceil(footprint.reach / spacing) + 1
    heads = (np.arange(-count, count + 1) + shift) * spacing
    return np.asarray(footprint.share(x - heads[:, None, None], y[:, None]).sum(axis=0))


def lattice_shares(
    footprint: Footprint, along: float, between: float, lattice: str, cans: int = 30
) -> Floats:
    """Return the share per m², as [cans, cans], between two neighbouring laterals and sprinklers.

    Heads are `along` (m) apart on a lateral, and laterals `between` (m) apart.
    """
    x = _cans(along, cans)
    y = _cans(between, cans)
    count = math.ceil(footprint.reach / between)
    shift = LATTICES[lattice]
    rows = [
        _row(footprint, x, y - row * between, along, shift * (row % 2)) for row in range(1 - count, count + 1)
    ]
    return np.asarray(np.sum(rows, axis=0))


def edge_shares(footprint: Footprint, along: float, between: float, margin: float, cans: int = 30) -> Floats:
    """Return the share per m², as [cans, cans], from a field's edge to half way past the first lateral.

    That lateral lies `margin` (m) inside the edge.
    """
    x = _cans(along, cans)
    y = _cans(margin + between / 2, cans) - margin
    rows = [
        _row(footprint, x, y - row * between, along, 0)
        for row in range(math.ceil(footprint.reach / between) + 1)
    ]
    return np.asarray(np.sum(rows, axis=0))
