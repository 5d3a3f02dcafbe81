"""A test beside one lateral, overlapped with copies of itself that stand for the neighbouring sets."""

import math
from dataclasses import replace

import numpy as np

from reportgen.analysis.audit.cans import DRY_EDGE, CanGrid, CanTest
from reportgen.analysis.audit.scores import Audit, SpacingScore, score_cans
from reportgen.common.arrays import Floats
from reportgen.common.messages import say
from reportgen.simulation.distribution.uniformity import christiansen_uniformity, distribution_uniformity

_SAME_PLACE = 1e-3  # m
_MOST_POINTS = 500  # across one gap between sets
NEEDS_DISTANCES = (
    'overlapping needs the distances between the cans: give --can-spacing "10 ft", '
    "or --distance-unit ft if the file has distances without a unit"
)


def audit_lateral(test: CanTest, spacing: float | None, along: float | None) -> Audit:
    """Return the scores for laterals `spacing` metres apart, or for the lateral alone if that is None.

    `along` is the sprinkler spacing in metres, which is used only if one sprinkler ran alone.
    """
    cans = test.cans
    notes = []
    if not cans.to_scale and spacing:
        raise test.refusal(NEEDS_DISTANCES)
    lone_head = cans.surround_one_head
    if along and lone_head and cans.to_scale:
        y, turned = _overlap(cans.y, cans.values.T, _checked_spacing(test, cans.y, along))
        cans = replace(cans, y=y, values=turned.T)
    elif along:
        along = None  # the sprinklers of a lateral already overlap
    elif lone_head:
        note = say("If one sprinkler ran alone, give the sprinklers' spacing to overlap it along the line.")
        notes.append(note.about("--sprinkler-spacing"))
    if np.nansum(cans.values[:, [0, -1]], axis=0).max() > DRY_EDGE * np.nansum(cans.values, axis=0).max():
        notes.append(say("The outermost cans were far from dry. Water beyond them is not counted."))
    scored = cans
    if spacing:
        x, values = _overlap(cans.x, cans.values, _checked_spacing(test, cans.x, spacing))
        scored = replace(cans, x=x, values=values)
        if not all(_falls_on_a_can(point, cans.x, spacing) for point in x):
            notes.append(
                say("The cans do not line up at this spacing, so catches between them were interpolated.")
            )
    else:
        notes.append(
            say(
                "These are the cans of one lateral alone, without the water from the sets on either side. "
                "Give the laterals' spacing to score the field."
            ).about("--lateral-spacing")
        )
    by_spacing = _scores_by_spacing(cans, spacing) if cans.to_scale else ()
    result = score_cans(test, scored, *notes)
    return replace(result, lateral_spacing=spacing, sprinkler_spacing=along, by_spacing=by_spacing)


def _falls_on_a_can(point: float, positions: Floats, spacing: float) -> bool:
    """Return whether some can lies a whole number of spacings from a point. All are in metres."""
    offsets = (positions - point + spacing / 2) % spacing - spacing / 2
    return bool(np.abs(offsets).min() < _SAME_PLACE)


def _can_step(positions: Floats) -> float:
    return float(np.median(np.diff(positions)))


def _checked_spacing(test: CanTest, positions: Floats, spacing: float) -> float:
    width = float(np.ptp(positions)) + _can_step(positions)
    if not max(_can_step(positions) * 0.999, width / 200) <= spacing <= 10 * width:
        raise test.refusal(
            f"a spacing of {spacing:.4g} m does not suit cans {_can_step(positions):.4g} m apart that cover "
            f"{width:.4g} m; check the units",
        )
    return spacing


def _overlap(x: Floats, values: Floats, spacing: float) -> tuple[Floats, Floats]:
    """Return points across one gap between sets (m), and the catches there, shape (rows, points).

    Each is the sum over every set that reaches the point. Catches are linear between cans and fall to zero
    one step beyond the outermost. At a whole number of can steps the points are the cans themselves. A sum
    that needs a missing can is missing.
    """
    step = _can_step(x)
    count = min(max(2, round(spacing / step)), _MOST_POINTS)
    phase = round(float(x[np.abs(x).argmin()]) / step, 6) % 1
    points = (phase + np.arange(count)) * spacing / count
    edges = np.concatenate([[x[0] - step], x, [x[-1] + step]])
    sets = np.arange(math.floor(edges[0] / spacing) - 1, math.ceil(edges[-1] / spacing) + 1)
    offsets = points + spacing * sets[:, None]

    def summed(row: Floats) -> Floats:
        return np.asarray(np.interp(offsets, edges, np.pad(row, 1)).sum(axis=0))

    totals = np.array([summed(row) for row in np.nan_to_num(values)])
    unknown = np.array([summed(row) for row in np.isnan(values).astype(float)])
    return points, np.where(unknown > 1e-4, np.nan, totals)


def _scores_by_spacing(cans: CanGrid, asked: float | None) -> tuple[SpacingScore, ...]:
    """Return scores at whole can steps from a third of the cans' width to all of it, and at `asked` (m)."""
    step = _can_step(cans.x)
    steps = round(float(np.ptp(cans.x)) / step) + 1
    spacings = [step * n for n in range(max(2, math.ceil(steps / 3)), steps + 1, 1 + steps // 30)]
    if asked:
        spacings = sorted([asked, *(spacing for spacing in spacings if abs(spacing - asked) > _SAME_PLACE)])
    scores = []
    for spacing in spacings:
        values = _overlap(cans.x, cans.values, spacing)[1]
        if (known := values[~np.isnan(values)]).size > 1:
            scores.append(
                SpacingScore(spacing, distribution_uniformity(known), christiansen_uniformity(known))
            )
    return tuple(scores)
