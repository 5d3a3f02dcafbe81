"""A table of spot heights, with a header or without."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.errors import InputError
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.heights.point_files import find_point_columns
from reportgen.inputs.readers.heights.systems import vertical_unit
from reportgen.inputs.readers.heights.types import HeightOptions, Heights
from reportgen.inputs.readers.maps.geography import Projection
from reportgen.inputs.readers.tables.cells import split_unit
from reportgen.inputs.readers.tables.labels import Unit
from reportgen.inputs.readers.tables.named import Column, Kind, NamedTable
from reportgen.inputs.readers.tables.table import Table, line_numbers

_FARTHEST = 1e9  # of any coordinate on a map
_LEAST_ON_A_MAP = 1000  # coordinates as large as this tell bare spot heights from bare catch cans
_KINDS = {
    "x": Kind(r"x(coord(inate)?)?|e|east(ing)?|este", ("length", "angle"), "m", -_FARTHEST, _FARTHEST),
    "y": Kind(r"y(coord(inate)?)?|n|north(ing)?|norte", ("length", "angle"), "m", -_FARTHEST, _FARTHEST),
    "longitude": Kind(r"lon|long|lng|longitude?", ("angle",), least=-360, most=360),
    "latitude": Kind(r"lat|latitude?", ("angle",), least=-90, most=90),
    "height": Kind(
        r"z(coord(inate)?)?|h|(ground|spot)?(height|level|elev(ation)?)|ele|alt(itude?|ura)?|rl|cota|elevacion",
        ("length",),
        "m",
    ),
}


@dataclass(frozen=True, eq=False)
class _Spots:
    """A table's rows of two coordinates and a height, before they are placed in a field."""

    values: Floats
    lines: tuple[int, ...]
    notes: tuple[Message, ...]


def spot_heights(table: Table, options: HeightOptions) -> Heights:
    """Return a table's spots in the field's own metres."""
    named = _find(table)
    columns = _columns(named)
    crs = "EPSG:4326" if "longitude" in columns else options.crs
    sizes: dict[str, float | None] = dict.fromkeys(columns, options.unit)
    sizes["height"] = options.unit or vertical_unit(options.crs)
    spots = _read(named, columns, sizes, on_a_map=bool(crs))
    if not spots.lines:
        return Heights(spots.values, spots.notes)
    if crs and not options.anchor:
        raise ValueError(
            "places its spots on the Earth, so [field] needs a boundary, or latitude and longitude"
        )

    places = spots.values[:, :2]
    notes = spots.notes
    if not named.cut.line:
        if _has_northing_first(named, places, crs, options):
            places = places[:, ::-1]
            notes += (
                say("Its columns were taken as northing, easting and height, by where the field lies."),
            )
        else:
            notes += (say("Its columns were taken as x, y and height."),)
    in_field = np.column_stack([_in_field(places, crs, options), spots.values[:, 2]])
    hint = "" if crs else 'If its x and y are on a map, give terrain_crs, such as "EPSG:26911"'
    why_few = "" if _meets(in_field[:, :2], options) else hint
    return Heights(in_field, notes, lines=spots.lines, why_few=why_few)


def holds_spot_heights(table: Table) -> bool:
    """Return whether a table's header names spot heights, or it has none and its spots are on a map."""
    try:
        named = _find(table)
        if named.cut.line:
            # A weather station's records give its one place on every row.
            x, y, _ = (named.named[name][0].index for name in _names(named))
            return len({(row[x], row[y]) for row in named.rows}) > 1
        columns = _columns(named)
        places = _read(named, columns, dict.fromkeys(columns, 1.0)).values[:, :2]
    except InputError:
        return False
    return len(places) > 0 and bool((abs(places) >= _LEAST_ON_A_MAP).all())


def describe_spot_heights(table: Table) -> dict[str, Any]:
    """Return a table's spots as plain data for JSON, but for `notes`, which holds messages.

    A column whose unit is None states none, and its figures are as written.
    """
    named = _find(table)
    columns = _columns(named)
    spots = _read(named, columns, dict.fromkeys(columns, 1.0), on_a_map="longitude" in columns)
    units: dict[str, str | None] = {}
    for name, column in columns.items():
        if name in ("longitude", "latitude"):
            units[name] = "deg"
        else:
            units[name] = "m" if _states_unit(named, column) else None
    notes = list(spots.notes)
    if not named.cut.line:
        notes.append(
            say("It has no header, so only the field's place can tell its easting from its northing.")
        )
    return {
        "kind": "heights",
        "count": len(spots.lines),
        "units": units,
        "spots": [
            {"line": line, **dict(zip(columns, values, strict=True))}
            for line, values in zip(spots.lines, spots.values.round(8).tolist(), strict=True)
        ],
        "notes": notes,
    }


def _find(table: Table) -> NamedTable:
    """Return the table cut at its header, or else as a point file. Raise InputError if it is neither."""
    named = NamedTable.find(table, _KINDS, fewest=3)
    if named:
        named.check_widths()
    else:
        named = find_point_columns(table)
    if not named or not all(name in named for name in _names(named)):
        raise refusal(
            "needs a header with x, y and height, or with longitude, latitude and height", table.file
        )
    return named


def _names(named: NamedTable) -> tuple[str, str, str]:
    if "longitude" in named and "latitude" in named:
        return "longitude", "latitude", "height"
    return "x", "y", "height"


def _columns(named: NamedTable) -> dict[str, Column]:
    return {name: named.only(name) for name in _names(named)}


def _states_unit(named: NamedTable, column: Column) -> bool:
    return bool(column.unit) or any(split_unit(row[column.index])[1] for row in named.rows)


def _read(
    named: NamedTable, columns: dict[str, Column], sizes: dict[str, float | None], on_a_map: bool = False
) -> _Spots:
    """Return the rows that have all three figures, in metres but for coordinates `on_a_map`.

    `sizes` gives the unit (m) of each column that states none.
    """
    figures = []
    for name, column in columns.items():
        kind = _KINDS[name]
        size = sizes[name]
        if on_a_map and name != "height":
            column = replace(column, unit=None)  # the CRS has its own
            size = 1.0
        elif column.unit and column.unit.dimension == "angle":
            raise named.refusal(f'"{column.title}" is in degrees; head it longitude or latitude')
        elif not size and not _states_unit(named, column):
            raise named.refusal(f'needs units: in its header, as in "{name} (m)", or as terrain_unit = "m"')
        unit = Unit("", "length", size) if size else None
        figures.append([named.measure(row, column, name, kind, unit) for row in named.rows])
    named.faults.raise_any()

    values = np.array(figures, dtype=float).T
    whole = ~np.isnan(values).any(axis=1)
    notes = named.notes()
    if lacking := [named.rows[at] for at in np.flatnonzero(~whole)]:
        lines = line_numbers(lacking)
        notes += (say("Spots that lack a figure were left out, on these lines: {lines}.", lines=lines),)
    return _Spots(values[whole], tuple(named.rows[at].line for at in np.flatnonzero(whole)), notes)


def _in_field(places: Floats, crs: str | None, options: HeightOptions) -> Floats:
    """Return eastings and northings as the field's x and y (m). Raise ValueError if they are nowhere."""
    if not (crs and options.anchor):
        return places
    in_field = options.anchor.to_xy(Projection(crs).to_lon_lat(places))
    if not np.isfinite(in_field).all():
        raise ValueError("has a latitude beyond 90 degrees; are its columns in the right order?")
    return in_field


def _meets(places: Floats, options: HeightOptions) -> bool:
    """Return whether the rectangle round these places (m) meets the ground of interest."""
    west, south, east, north = options.bounds
    return bool((places.min(axis=0) <= (east, north)).all() and (places.max(axis=0) >= (west, south)).all())


def _has_northing_first(named: NamedTable, places: Floats, crs: str | None, options: HeightOptions) -> bool:
    """Return whether a point file meets the field only with its northing first. Ask if it does both ways."""

    def meets_field(ordered: Floats) -> bool:
        try:
            return _meets(_in_field(ordered, crs, options), options)
        except ValueError:
            return False

    if not meets_field(places[:, ::-1]):
        return False
    if not meets_field(places):
        return True
    if all(len(row.filled) <= 3 for row in named.rows):
        return False  # three bare columns are x, y and height by custom
    raise named.refusal(
        "has no header, and its spots meet the field whether the northing or the easting comes first; add "
        'a first line that names each column, such as "point,northing,easting,height,description"'
    )
