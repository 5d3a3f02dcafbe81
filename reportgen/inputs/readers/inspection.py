"""What was read from a user's file, whichever kind it is, judged by its content alone."""

import math
from pathlib import Path
from typing import Any

from reportgen.analysis.audit.cans import CanGrid, CanTest
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.errors import InputError
from reportgen.common.messages import say
from reportgen.inputs.readers.cans.read import cans_in
from reportgen.inputs.readers.catalogue import Catalogue, catalogue_in, is_catalogue
from reportgen.inputs.readers.heights.geotiff import is_geotiff
from reportgen.inputs.readers.heights.raster import describe_geotiff
from reportgen.inputs.readers.heights.spots import describe_spot_heights, holds_spot_heights
from reportgen.inputs.readers.log import LogFile, LogOptions, is_log, log_in
from reportgen.inputs.readers.maps.boundaries import read_map
from reportgen.inputs.readers.maps.description import describe_map
from reportgen.inputs.readers.maps.sources import holds_map
from reportgen.inputs.readers.pump_curve import PumpCurve, is_pump_curve, pump_curve_in
from reportgen.inputs.readers.tables.table import Table, read_table
from reportgen.inputs.readers.weather.climwat import climwat_kind
from reportgen.inputs.readers.weather.header import find_header
from reportgen.inputs.readers.weather.quantities import QUANTITIES
from reportgen.inputs.readers.weather.read import weather_in
from reportgen.inputs.readers.weather.types import Weather, WeatherOptions

_ROWS_SHOWN = 20
_LITRES_A_MINUTE = 60_000  # in a m³/s
_CATCH_UNITS = {"depth": ("mm", 1e3), "rate": ("mm/h", 3.6e6), "volume": ("mL", 1e6), "unknown": (None, 1.0)}


def inspect_file(
    path: Path, weather: WeatherOptions, crs: str | None = None, field: str | None = None
) -> dict[str, Any]:
    """Return what was read from a file as plain data for JSON, but for `notes`, which holds messages."""
    if is_geotiff(path):
        return describe_geotiff(path, crs)
    if holds_map(path):
        return describe_map(read_map(path, crs=crs))
    table = read_table(path, weather.sheet)
    if is_log(table) and not weather.columns:
        fields = [field] if field else []
        return _describe_log(log_in(table, LogOptions(weather.date_order, None, fields, bool(field))))
    if _is_weather(table, weather):
        return _describe_weather(weather_in(table, path, weather))
    if holds_spot_heights(table):
        return describe_spot_heights(table)
    if is_catalogue(table):
        return _describe_catalogue(catalogue_in(table))
    try:
        return _describe_cans(cans_in(table, with_details=True))
    except InputError as error:
        fault = error.faults[0]
    if is_pump_curve(table):
        return _describe_pump_curve(pump_curve_in(table))
    reason = f"line {fault.line}: {fault.text}" if fault.line else fault.text
    return {
        "kind": "table",
        "row_count": len(table.rows),
        "rows": [{"line": row.line, "cells": list(row.cells)} for row in table.rows[:_ROWS_SHOWN]],
        "notes": [
            *table.notes,
            say("Its header is not that of weather, a log, spot heights, a pump's curve or a catalogue."),
            say("It was not read as catch cans: {reason}", reason=reason),
        ],
    }


def _describe_log(log: LogFile) -> dict[str, Any]:
    watered = [
        {"date": day.isoformat(), "position": label, "run_min": minutes}
        for day, label, minutes in log.watered
    ]
    rain = [
        {"date": day.isoformat(), "rain_mm": _rounded(depth, 1e3)} for day, depth in (log.rain or {}).items()
    ]
    described = {"kind": "log", "watered": watered, "rain": rain}
    if log.soil:
        described["soil"] = [
            {
                "date": reading.day.isoformat(),
                "position": reading.label,
                "depletion_mm": None if reading.is_share else _rounded(reading.depletion, 1e3),
                "depletion_share": reading.depletion if reading.is_share else None,
            }
            for reading in log.soil
        ]
    return described | {"notes": [*log.warnings, *log.notes]}


def _describe_pump_curve(curve: PumpCurve) -> dict[str, Any]:
    points = [
        {"flow_l_min": _rounded(flow, _LITRES_A_MINUTE), "head_m": _rounded(pressure / PASCALS_PER_METRE)}
        for flow, pressure in curve.points
    ]
    return {"kind": "pump curve", "points": points, "notes": list(curve.notes)}


def _describe_catalogue(catalogue: Catalogue) -> dict[str, Any]:
    sprinklers = [
        {
            "model": row.model,
            "nozzle_mm": _rounded(row.nozzle, 1e3),
            "pressure_kpa": _rounded(row.pressure, 1e-3),
            "flow_l_min": _rounded(row.flow, _LITRES_A_MINUTE),
            "radius_m": _rounded(row.radius),
        }
        for row in catalogue.rows
    ]
    return {"kind": "catalogue", "sprinklers": sprinklers, "notes": list(catalogue.notes)}


def _is_weather(table: Table, options: WeatherOptions) -> bool:
    if climwat_kind(table) or options.columns:
        return True
    header = find_header(table, {})
    if header is None:
        return False
    measured = header.found.keys() & QUANTITIES.keys()
    if measured and header.has_dates():
        return True
    return len(measured) > 2 or "eto" in measured


def _rounded(value: float | None, factor: float = 1.0) -> float | None:
    return None if value is None or math.isnan(value) else round(value * factor, 4)


def _describe_weather(weather: Weather) -> dict[str, Any]:
    return {
        "kind": "weather",
        "layout": weather.layout,
        "has_rain": weather.has_rain,
        "days": [
            {
                "date": day.date.isoformat(),
                "eto_mm": _rounded(day.eto, 1e3),
                "rain_mm": _rounded(day.rain, 1e3),
            }
            for day in weather.days
        ],
        "months": [
            {"month": number, "eto_mm": _rounded(month.eto, 1e3), "rain_mm": _rounded(month.rain, 1e3)}
            for number, month in enumerate(weather.months, 1)
        ],
        "gaps": [
            {"quantity": gap.quantity, "first": gap.first.isoformat(), "last": gap.last.isoformat()}
            for gap in weather.gaps
        ],
        "notes": list(weather.notes),
    }


def _places(cans: CanGrid) -> list[tuple[float, float]]:
    """Return the x and y of each can, row by row."""
    if cans.scattered:
        return list(zip(cans.x.tolist(), cans.y.tolist(), strict=True))
    return [(x, y) for y in cans.y.tolist() for x in cans.x.tolist()]


def _describe_cans(test: CanTest) -> dict[str, Any]:
    unit, factor = _CATCH_UNITS[test.measure]
    cans = test.cans
    catches = [
        {"x": _rounded(x), "y": _rounded(y), "catch": _rounded(value, factor)}
        for (x, y), value in zip(_places(cans), cans.values.ravel().tolist(), strict=True)
    ]
    missing = sum(can["catch"] is None for can in catches)
    return {
        "kind": "cans",
        "layout": test.layout,
        "cans": len(catches) - missing,
        "missing": missing,
        "unit": unit,
        "distance_unit": "m" if cans.to_scale else None,
        "catches": catches,
        "notes": list(test.notes),
    }
