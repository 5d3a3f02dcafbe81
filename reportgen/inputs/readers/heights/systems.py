"""The units that a coordinate reference system (CRS) gives to places and to heights."""

from typing import Any


def _system(crs: str) -> Any:
    import pyproj

    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.ProjError:
        raise ValueError(f'"{" ".join(crs.split())[:60]}" is not a known CRS') from None


def map_unit(crs: str | None) -> float:
    """Return the size (m) of the unit of eastings and northings, or 1 if the CRS has none."""
    if not crs or not (system := _system(crs)).is_projected:
        return 1.0
    return float(system.axis_info[0].unit_conversion_factor)


def vertical_unit(crs: str | None) -> float | None:
    """Return the size (m) of the unit of heights in a compound CRS, or None if it states none."""
    if not crs:
        return None
    for axis in _system(crs).axis_info:
        if axis.direction == "up":
            return float(axis.unit_conversion_factor)
    return None


def crs_name(crs: str) -> str:
    """Return the CRS's name in words."""
    return str(_system(crs).name)
