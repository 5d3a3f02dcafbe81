"""The heights of a GeoTIFF over a field, less the cells that are not ground."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.heights.geotiff import GeoTiff, open_geotiff
from reportgen.inputs.readers.heights.systems import crs_name, map_unit, vertical_unit
from reportgen.inputs.readers.heights.types import HeightOptions, Heights
from reportgen.inputs.readers.maps.geography import Projection
from reportgen.inputs.readers.tables.labels import known_unit, squash
from reportgen.model.outliers import fill_values, is_earthly, wild_cells

_SAMPLES_ACROSS = 120
_MOST_CELLS_ACROSS = 500  # that are read; of a wider window, every second or third and so on
_BORDER = 3  # cells read round the window, by which to judge those at its edge
_MOST_VALUES_NAMED = 4
_FILL_CODES = (0, -1, -99, 255, -999, 9999, -9999, 32767, -32767, -32768, 65535)


def raster_heights(path: Path, options: HeightOptions) -> Heights:
    """Return the heights at a lattice of points over the ground of interest, less those with no data."""
    from scipy.ndimage import map_coordinates

    west, south, east, north = options.bounds
    x = np.linspace(west, east, _SAMPLES_ACROSS)
    y = np.linspace(south, north, _SAMPLES_ACROSS)
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    with open_geotiff(path, options.crs) as raster:
        unit, unit_warnings = _height_unit(raster, options.unit)
        places = _rows_and_columns(raster, points, options)
        inside = ((places >= 0) & (places <= raster.shape)).all(axis=1)
        if not inside.any():
            hint = "" if raster.crs else 'The file states no CRS; give terrain_crs, such as "EPSG:26911"'
            return Heights(np.empty((0, 3)), why_few=hint)
        places = places[inside] - 0.5  # a height is that of its cell's centre
        rows = _span(places[:, 0], raster.shape[0])
        columns = _span(places[:, 1], raster.shape[1])
        ground, cell_warnings = _ground(raster, raster.read(rows, columns), unit)
    in_window = (places - (rows.start, columns.start)) / (rows.step, columns.step)
    heights = map_coordinates(ground, in_window.T, order=1, mode="nearest")
    known = np.isfinite(heights)
    spots = np.column_stack([points[inside], heights.round(4)])[known]
    warnings = unit_warnings + cell_warnings
    if known.all():
        return Heights(spots, warnings=warnings)
    note = say("Where the terrain file has no data, the ground was drawn from the heights round it.")
    why_few = (
        f"The file has no data, or only a fill value such as 0, for {1 - known.mean():.0%} of this ground"
    )
    if not known.any():
        why_few += '. If its heights are not in metres, give terrain_unit, such as "cm"'
    return Heights(spots, (note,), warnings, why_few=why_few)


def describe_geotiff(path: Path, crs: str | None = None) -> dict[str, Any]:
    """Return what a GeoTIFF holds as plain data for JSON, but for `notes`, which holds messages."""
    with open_geotiff(path, crs) as raster:
        rows, columns = (_span(np.array([0, count]), count) for count in raster.shape)
        unit = _stated_unit(raster)
        ground, notes = _ground(raster, raster.read(rows, columns), unit or 1.0)
        name = crs_name(raster.crs) if raster.crs else None
    if unit is None:
        notes += (say("It states no known unit for its heights, so they are shown as metres."),)
    if max(rows.step, columns.step) > 1:
        notes += (say("The range of its heights is that of a sample of its cells."),)
    heights = ground[np.isfinite(ground)].round(4).tolist()
    step = raster.transform
    has_code = raster.no_data is not None and math.isfinite(raster.no_data)
    return {
        "kind": "raster",
        "columns": raster.shape[1],
        "rows": raster.shape[0],
        "crs": name,
        "cell": [math.hypot(step.a, step.d), math.hypot(step.b, step.e)],
        "unit": raster.unit or None,
        "unit_m": unit,
        "scale": raster.scale,
        "offset": raster.offset,
        "no_data": raster.no_data if has_code else None,
        "no_data_share": round(1 - len(heights) / ground.size, 4),
        "lowest_m": min(heights, default=None),
        "highest_m": max(heights, default=None),
        "notes": list(notes),
    }


def _rows_and_columns(raster: GeoTiff, points: Floats, options: HeightOptions) -> Floats:
    """Return the field's points as rows and columns. A field with no anchor is in the raster's CRS."""
    if raster.crs and options.anchor:
        on_map = Projection(raster.crs).from_lon_lat(options.anchor.to_lon_lat(points))
    else:
        on_map = points / map_unit(raster.crs)
    to_cells = np.reshape(tuple(~raster.transform), (3, 3))
    columns, rows, _ = to_cells @ [*on_map.T, np.ones(len(points))]
    return np.column_stack([rows, columns])


def _span(places: Floats, count: int) -> range:
    """Return which of `count` rows or columns to read, so as to take in these places."""
    step = math.ceil((np.ptp(places) + 1) / _MOST_CELLS_ACROSS)
    first = math.floor(places.min()) - _BORDER * step
    last = math.ceil(places.max()) + _BORDER * step
    return range(max(first, 0), min(last + 1, count), step)


def _stated_unit(raster: GeoTiff) -> float | None:
    """Return the size (m) of the heights' unit, from the band or else from a compound CRS, or None."""
    for word in (squash(raster.unit), *re.findall("[A-Za-z]+", raster.unit)):  # as in "m above sea level"
        if word != "in" and (unit := known_unit(word, "length")):
            return unit.size
    return vertical_unit(raster.crs)


def _height_unit(raster: GeoTiff, given: float | None) -> tuple[float, tuple[Message, ...]]:
    """Return the size (m) of the heights' unit, with a warning if it is in doubt."""
    stated = _stated_unit(raster)
    if given and math.isclose(given, raster.scale):
        return stated or 1.0, ()  # "cm" and a scale of 0.01 say the same thing, which counts once
    if given and stated and not math.isclose(given, stated, rel_tol=1e-4):
        warning = say("The terrain file states another unit for its heights than the one that was used.")
        return given, (warning.about("terrain_unit"),)
    if unit := given or stated:
        return unit, ()
    if map_unit(raster.crs) != 1:
        raise ValueError('is mapped in feet, and its heights have no unit; give terrain_unit = "ft" or "m"')
    if raster.unit:
        warning = say(
            'The terrain file\'s unit, "{unit}", is not known, so its heights were taken as metres.',
            unit=raster.unit[:40],
        )
        return 1.0, (warning.about("terrain_unit"),)
    return 1.0, ()


def _ground(raster: GeoTiff, cells: Floats, unit: float) -> tuple[Floats, tuple[Message, ...]]:
    """Return the cells' heights (m), with NaN for those that are not ground, and warnings that name them."""

    def in_metres(values: Floats) -> Floats:
        return (values * raster.scale + raster.offset) * unit

    heights = in_metres(cells)
    is_fill = ~np.isnan(cells) & ~is_earthly(heights)
    is_fill |= np.isin(cells, (-9999, -32767, -32768))
    codes = in_metres(np.array(_FILL_CODES, dtype=float))
    precision = abs(raster.scale) * unit if raster.holds_integers else 0.0
    is_fill |= np.isin(heights, fill_values(np.where(is_fill, np.nan, heights), codes, precision))
    heights[is_fill] = np.nan
    is_wild = wild_cells(heights)
    heights[is_wild] = np.nan

    warnings = []
    if is_fill.any():
        warnings.append(
            say(
                "Cells of the terrain file that hold {values} were left out as having no data, though the "
                "file does not say so.",
                values=_named(cells[is_fill]),
            )
        )
    if is_wild.any():
        warnings.append(
            say(
                "Cells of the terrain file that hold {values} were left out, as they are far from the "
                "neighbouring heights.",
                values=_named(cells[is_wild]),
            )
        )
    return heights, tuple(warnings)


def _named(values: Floats) -> str:
    distinct = np.unique(values)
    names = [f"{value:g}" for value in distinct[:_MOST_VALUES_NAMED]]
    if len(distinct) > _MOST_VALUES_NAMED:
        names.append("…")
    return ", ".join(names)
