"""One line of cans running out from a lone sprinkler, turned full circle and overlapped on a rectangle."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.analysis.audit.cans import CanGrid, CanTest
from reportgen.analysis.audit.scores import Audit, score_cans
from reportgen.common.arrays import Floats
from reportgen.common.messages import say
from reportgen.model.profile import Profile

_LATTICE_POINTS = 40  # along each side of the rectangle between four sprinklers


class RadialLeg(NamedTuple):
    """Radii in metres, ascending from 0, and the catch at each. Both have shape (points,)."""

    radii: Floats
    catches: Floats


def radial_leg(test: CanTest) -> RadialLeg:
    """Return the mean catch at each radius, from 0 to the first dry spot past the water.

    The nearest can stands for the ground inside it. If the last can is wet, the water ends a step beyond.
    """
    present = ~np.isnan(test.cans.values)
    radii, which = np.unique(test.cans.x[present], return_inverse=True)
    catches = np.bincount(which, test.cans.values[present]) / np.bincount(which)
    if len(radii) < 3 or not catches.any():
        raise test.refusal("a radial leg needs cans at three distances or more, and some water in them")
    radii = np.append(radii, 2 * radii[-1] - radii[-2])
    catches = np.append(catches, 0.0)
    if radii[0] > 0:
        radii = np.insert(radii, 0, 0.0)
        catches = np.insert(catches, 0, catches[0])
    end = np.flatnonzero(catches)[-1] + 2
    return RadialLeg(radii[:end], catches[:end])


def audit_radial(test: CanTest, across: float | None, along: float | None) -> Audit:
    """Return the pattern, and its scores on a rectangle of `across` by `along` metres if both are given."""
    radii, catches = radial_leg(test)
    notes = []
    if radii[-1] > test.cans.x[~np.isnan(test.cans.values)].max():
        notes.append(say("The last can was not dry, so the water was taken to end one can farther out."))
    result = replace(score_cans(test, test.cans), profile=Profile.scaled(radii, catches))
    if not (across and along):
        note = say("One sprinkler has no uniformity. Give the spacing of the laterals and of the sprinklers.")
        notes.append(note.about("--lateral-spacing and --sprinkler-spacing"))
        return replace(result, du=None, cu=None, du_low_half=None, notes=tuple(notes))
    reach = float(radii[-1])
    if not all(reach / 25 <= spacing <= 10 * reach for spacing in (across, along)):
        raise test.refusal(f"the spacings do not suit a sprinkler that throws {reach:.3g} m; check the units")
    middles = (np.arange(_LATTICE_POINTS) + 0.5) / _LATTICE_POINTS
    values = np.zeros((_LATTICE_POINTS, _LATTICE_POINTS))
    for column in range(-math.ceil(reach / across), math.ceil(reach / across) + 2):
        for row in range(-math.ceil(reach / along), math.ceil(reach / along) + 2):
            distance = np.hypot((middles - column) * across, (middles[:, None] - row) * along)
            values += np.interp(distance, radii, catches)
    notes.append(say("The leg was turned full circle and overlapped as in still air. Wind will do worse."))
    lattice = score_cans(test, CanGrid(middles * across, middles * along, values, to_scale=True), *notes)
    return replace(
        lattice, cans=result.cans, profile=result.profile, lateral_spacing=across, sprinkler_spacing=along
    )
