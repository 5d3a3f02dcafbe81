"""The audit of a test, by whichever method suits its layout."""

import math
from dataclasses import replace

from reportgen.analysis.audit.advice import advice_on, general_notes
from reportgen.analysis.audit.cans import CanTest, tapers
from reportgen.analysis.audit.lateral import NEEDS_DISTANCES, audit_lateral
from reportgen.analysis.audit.radial import audit_radial
from reportgen.analysis.audit.scores import Audit, score_cans
from reportgen.common.messages import say


def audit(
    test: CanTest, *, lateral_spacing: float | None = None, sprinkler_spacing: float | None = None
) -> Audit:
    """Return a test's scores, notes and advice, overlapped at any spacings given in metres."""
    for spacing in (lateral_spacing, sprinkler_spacing):
        if spacing is not None and not 0 < spacing < math.inf:
            raise test.refusal("a spacing must be more than zero")
    if test.layout == "radial":
        result = audit_radial(test, lateral_spacing, sprinkler_spacing)
    elif test.layout == "lateral":
        result = audit_lateral(test, lateral_spacing, sprinkler_spacing)
    else:
        result = _audit_as_caught(test, spacing_given=bool(lateral_spacing or sprinkler_spacing))
    return replace(
        result, notes=(*test.notes, *result.notes, *general_notes(result)), advice=advice_on(result)
    )


def _audit_as_caught(test: CanTest, spacing_given: bool) -> Audit:
    if not spacing_given:
        return score_cans(test, test.cans)
    if not test.cans.to_scale and not test.cans.scattered and tapers(test.cans.values):
        raise test.refusal(NEEDS_DISTANCES)
    note = say(
        "These cans were taken to hold the water of every sprinkler near them, and were not overlapped. "
        "If one lateral ran alone, score them as one lateral's."
    ).about("--layout lateral")
    return score_cans(test, test.cans, note)
