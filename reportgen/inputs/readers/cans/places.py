"""Where the cans stood: their distances in metres, and the lateral or sprinkler among them."""

import re
from dataclasses import replace

import numpy as np

from reportgen.analysis.audit.cans import CanGrid, tapers
from reportgen.common.arrays import Floats
from reportgen.common.messages import say
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.labels import Unit, known_unit

_DISTANCE_UNIT = re.compile(
    r"\b(?:distances?|positions?|offsets?|radi(?:us|i)|[xy])\b[^;]{0,40}?(?<![\w/])(ft|feet|m|met(?:er|re)s)(?![\w/])",
    re.IGNORECASE,
)
_MOST_PLACES_PER_CAN = 1.5  # a list that would make an emptier grid stays a list
_FARTHEST_THROW = 200  # m


def only_unit(texts: list[str], *dimensions: str) -> Unit | None:
    """Return the unit that the texts name, or None if they name none or several."""
    units = {(unit.dimension, unit.size): unit for text in texts if (unit := known_unit(text, *dimensions))}
    return next(iter(units.values())) if len(units) == 1 else None


def placed(sheet: CanSheet, catches: Floats, given: str | None, can_spacing: float | None) -> CanGrid:
    """Return the cans as a flat list, in metres if the unit of distance or their spacing (m) is known."""
    x = np.array(sheet.x, dtype=float)
    y = np.array(sheet.y, dtype=float)
    unit = known_unit(given, "length") if given else sheet.distance_unit
    if unit is None and sheet.has_x and not can_spacing:
        stated = [text for remark in sheet.remarks for text in _DISTANCE_UNIT.findall(remark[:1000])]
        if unit := only_unit(stated, "length"):
            sheet.notes.append(
                say("The distances' unit ({unit}) was read from the file's heading.", unit=unit.text)
            )
    if unit and sheet.has_x:
        # Rows without distances are drawn as far apart as the columns.
        if np.ptp(x) and not sheet.has_y:
            y = y * _usual_step(x)
        return CanGrid(x * unit.size, y * unit.size, catches, to_scale=True)
    if can_spacing and np.ptp(x):
        x = _respaced(x, can_spacing, has_origin=sheet.has_x)
        y = _respaced(y, can_spacing, has_origin=sheet.has_y)
        return CanGrid(x, y, catches, to_scale=True)
    return CanGrid(x, y, catches, to_scale=False)


def _usual_step(axis: Floats) -> float:
    return float(np.median(np.diff(np.unique(axis))))


def _respaced(axis: Floats, spacing: float, *, has_origin: bool) -> Floats:
    """Return the places scaled to a usual step of `spacing` (m), and from 0 if the file gave no origin."""
    if np.ptp(axis):
        axis = axis * spacing / _usual_step(axis)
    if not has_origin:
        axis = axis - axis.min()
    return axis


def gridded(cans: CanGrid) -> CanGrid:
    """Return the cans as rows and columns if they stand so, with NaN where the list has none."""
    x, column = np.unique(cans.x, return_inverse=True)
    y, row = np.unique(cans.y, return_inverse=True)
    places = np.unique(row * len(x) + column).size
    if places < cans.values.size or len(x) * len(y) > _MOST_PLACES_PER_CAN * places:
        return cans
    values = np.full((len(y), len(x)), np.nan)
    values[row, column] = cans.values
    return CanGrid(x, y, values, cans.to_scale)


def _straddles(axis: Floats) -> bool:
    return bool(axis.min() < 0 < axis.max())


def beside_one_lateral(sheet: CanSheet, cans: CanGrid, lateral_at: float | None) -> bool:
    """Return whether the cans lie on both sides of a lateral that ran alone."""
    across_x = _straddles(cans.x) or ((sheet.has_x or cans.to_scale) and tapers(cans.values))
    across_y = (sheet.has_y or cans.to_scale) and tapers(cans.values.T)
    return lateral_at is not None or across_x or across_y


def _lateral_along_rows(cans: CanGrid) -> bool:
    """Return whether distance from the lateral runs down the side: the water thins out that way alone."""
    if tapers(cans.values):
        return False
    return tapers(cans.values.T) or (_straddles(cans.y) and not _straddles(cans.x))


def from_lateral(sheet: CanSheet, cans: CanGrid, lateral_at: float | None) -> CanGrid:
    """Return the cans turned and shifted so that the lateral runs along y at x = 0."""
    if not cans.scattered and _lateral_along_rows(cans):
        cans = CanGrid(cans.y, cans.x, cans.values.T, cans.to_scale)
        sheet.notes.append(say("The lateral was taken to run along the rows, which are columns on the map."))
    if cans.scattered or len(cans.x) < 2:
        raise refusal(
            "a lateral test needs cans in rows across the lateral, one to a place", sheet.table.file
        )
    if lateral_at is not None and not cans.to_scale:
        raise refusal("--lateral-at needs distances: give --can-spacing or --distance-unit", sheet.table.file)
    if lateral_at is None and not _straddles(cans.x):
        lateral_at = float(cans.x[0] + cans.x[-1]) / 2
        sheet.notes.append(say("The lateral was taken to lie midway across the cans.").about("--lateral-at"))
    if lateral_at is not None and not cans.x[0] - np.ptp(cans.x) <= lateral_at <= cans.x[-1] + np.ptp(cans.x):
        raise refusal("--lateral-at lies far outside the cans", sheet.table.file)
    return replace(cans, x=cans.x - (lateral_at or 0.0))


def as_leg(sheet: CanSheet, cans: CanGrid) -> CanGrid:
    """Return the cans in order of their distance (m) from the sprinkler, which is their x."""
    file = sheet.table.file
    if not sheet.has_x:
        raise refusal('a radial leg needs two columns, such as "radius (m), depth (mm)"', file)
    if not cans.to_scale:
        raise refusal(
            'the distances have no unit: head the column "radius (m)" or "radius (ft)", '
            'or give distance_unit = "m" or --distance-unit m',
            file,
        )
    radii = np.hypot(cans.x, cans.y) if sheet.has_y else np.abs(cans.x)
    if radii.max() > _FARTHEST_THROW:
        raise refusal(f"a can is {radii.max():,.0f} m from the sprinkler; check the unit of distance", file)
    order = np.argsort(radii, kind="stable")
    return CanGrid(radii[order], np.zeros(len(radii)), cans.values[order], to_scale=True)
