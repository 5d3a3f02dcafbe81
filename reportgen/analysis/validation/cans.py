"""Estimated and fitted patterns against published tests of a single lateral."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from reportgen.analysis.audit import audit
from reportgen.analysis.audit.cans import CanGrid, CanTest
from reportgen.analysis.can_comparison import Prediction, compare
from reportgen.analysis.validation.published import inches, published
from reportgen.common.constants import FOOT, GALLON, MINUTE
from reportgen.model.field_test import FieldTest, Uniformity
from reportgen.simulation.distribution.patterns import cone
from reportgen.simulation.distribution.throw import IMPACT
from reportgen.simulation.hydraulics.catalogue import built_in

_ASSUMED_NOZZLE = "5/32"  # Merriam and Keller's flow of 4.6 gpm is this nozzle's at about 43 psi
_ORDINARY_THROW = 18.0  # m; only to centre the search where the equipment is not known


@dataclass(frozen=True, eq=False)
class LateralCheck:
    """A published test, with the default model's prediction if its equipment is known, and a fit to it."""

    test: FieldTest
    source: str
    estimated: Prediction | None
    fitted: Prediction | None


def _test(name: str, calibrate: bool) -> FieldTest:
    table = published(name)
    x, y = (FOOT * np.array(table[key]) for key in ("across_ft", "along_ft"))
    catches = np.array(table["catches"], dtype=float)
    cans = CanTest("lateral", CanGrid(x, y, catches, to_scale=True))
    measured = []
    for feet in table["lateral_spacings_ft"]:
        scores = audit(cans, lateral_spacing=feet * FOOT)
        measured.append(Uniformity(feet * FOOT, scores.du or 0, scores.cu or 0))
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    along = table["sprinkler_spacing_ft"] * FOOT
    return FieldTest(
        "lateral", points, catches.ravel(), tuple(measured), sprinkler_spacing=along, calibrate=calibrate
    )


def lateral_check(name: str, *, calibrate: bool = True) -> LateralCheck:
    """Return the comparison with the test of this name in published.toml."""
    table = published(name)
    test = _test(name, calibrate)
    throw = _ORDINARY_THROW
    known = "gpm" in table
    if known:
        discharge = built_in()[f"impact-{_ASSUMED_NOZZLE}"].discharge
        pressure = np.interp(table["gpm"] * GALLON / MINUTE, discharge.values, discharge.pressures)
        throw = IMPACT(inches(_ASSUMED_NOZZLE), float(pressure))
    found = compare(cone(throw), test, test.sprinkler_spacing)
    return LateralCheck(test, table["source"], found.model if known else None, found.fitted)


@cache
def estimate_errors() -> tuple[float, ...]:
    """Return the default model's DU less the measured one, at each spacing of Merriam and Keller's test."""
    check = lateral_check("merriam_keller", calibrate=False)
    assert check.estimated
    return tuple(
        ours.du - theirs.du for ours, theirs in zip(check.estimated.scores, check.test.measured, strict=True)
    )
