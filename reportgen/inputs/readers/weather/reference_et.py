"""Gathering and checking what a station's record gives for the equations of reference ET."""

import re
from collections.abc import Iterable

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.messages import Amount, say
from reportgen.inputs.readers.tables.labels import in_brackets, squash
from reportgen.inputs.readers.weather.header import site_figure
from reportgen.inputs.readers.weather.records import Records
from reportgen.simulation.agronomy import reference_et

_ASK = {
    "latitude": "the station's latitude: [weather] latitude = 39.5 (--latitude 39.5)",
    "elevation": 'the station\'s elevation: [weather] elevation = "1200 m" (--elevation "1200 m")',
    "wind_height": 'the height of its wind sensor: [weather] wind_height = "2 m" (--wind-height "2 m")',
}
_SITE_LIMITS = {"latitude": (-90, 90), "elevation": (-450, 6000), "wind_height": (0.5, 50)}
_WIND_HEIGHT = re.compile(r"(?:^u|[a-z ])(\d\d?)(?:m|$)")
_SOURCES: dict[str, list[tuple[str, ...]]] = {
    "maximum temperature (tmax)": [("tmax",)],
    "minimum temperature (tmin)": [("tmin",)],
    "solar radiation (solar) or hours of sunshine (sunshine)": [("solar",), ("sunshine",)],
    "wind speed (wind)": [("wind",), ("wind_run",)],
    "humidity (dew_point, vapour_pressure, rh_max with rh_min, or rh)": [
        ("vapour_pressure",),
        ("dew_point",),
        ("rh_max", "rh_min"),
        ("rh",),
    ],
}
_NEARLY_COMPLETE = 0.95  # of the rows that the fullest source of a measurement has


def columns_lacking(records: Records) -> list[str]:
    """Return, in words, the measurements that the equation needs and the file lacks."""
    return [need for need, sources in _SOURCES.items() if not _best(records, sources)]


def site_lacking(records: Records) -> list[str]:
    """Return a question for each fact about the station that the equation needs and nobody gave."""
    return [question for key, question in _ASK.items() if key not in _site(records)]


def _best(records: Records, sources: list[tuple[str, ...]]) -> tuple[str, ...]:
    """Return the first source that is about as complete as any."""
    counts = [min(map(records.count, keys)) for keys in sources]
    for keys, count in zip(sources, counts, strict=True):
        if count and count >= _NEARLY_COMPLETE * max(counts):
            return keys
    return ()


def _site(records: Records) -> dict[str, float]:
    """Return what the layout, the file and the user say of the station, the last winning."""
    header = records.header
    site = dict(header.layout.site)
    if not records.options.station:  # the banner describes the first station
        site |= header.site
    for key, column in header.found.items():
        is_in_metres = header.units.get(column) == "m" or column.label == "ELEVATION"
        if key == "latitude" or (key == "elevation" and is_in_metres):
            header.use(column)
            if (figure := site_figure(records.days.rows[0][column.index])) is not None:
                site[key] = figure
        elif key == "wind" and (height := _WIND_HEIGHT.search(squash(in_brackets(column.label)[0]))):
            site["wind_height"] = float(height[1])
    given = {key: getattr(records.options, key) for key in _ASK}
    return site | {key: float(value) for key, value in given.items() if value is not None}


def _measurements(
    records: Records, keys: list[str], facts: Iterable[str]
) -> tuple[dict[str, Floats], dict[str, float]]:
    """Return these quantities by day and the station's site, or ask for all that is missing or wrong."""
    site = _site(records)
    for key in facts:
        least, most = _SITE_LIMITS[key]
        if key not in site:
            records.faults.add(f"computing reference ET needs {_ASK[key]}")
        elif not least <= site[key] <= most:
            records.faults.add(f"{key} must be between {least:g} and {most:g}, not {site[key]:g}")
    weather = {key: records.values(key) for key in keys}
    for day in np.flatnonzero(weather["tmin"] > weather["tmax"]).tolist():
        records.faults.add("the minimum temperature is above the maximum", records.line(day))
    records.raise_faults()
    return weather, site


def _days_of_year(records: Records) -> Floats:
    return np.array([day.timetuple().tm_yday for day in records.days.dates])


def hargreaves_eto(records: Records) -> Floats:
    """Return grass reference ET in mm for each day, from temperature alone."""
    weather, site = _measurements(records, ["tmax", "tmin"], ["latitude"])
    records.notes.append(
        say(
            "Grass reference ET was estimated from temperature alone (Hargreaves, FAO-56 equation 52) for "
            "latitude {latitude}°. FAO-56 finds this too low in strong wind and too high in humid air.",
            latitude=f"{site['latitude']:g}",
        )
    )
    return reference_et.hargreaves(weather["tmin"], weather["tmax"], site["latitude"], _days_of_year(records))


def compute_eto(records: Records) -> Floats:
    """Return grass reference ET in mm for each day by Penman-Monteith, with NaN where an input is missing."""
    keys = [key for sources in _SOURCES.values() for key in _best(records, sources)]
    weather, site = _measurements(records, keys, _ASK)
    day_of_year = _days_of_year(records)
    with np.errstate(all="ignore"):  # polar night divides by zero
        eto = reference_et.penman_monteith(
            tmin=weather["tmin"],
            tmax=weather["tmax"],
            solar=_solar(records, weather, site["latitude"], day_of_year),
            vapour_pressure=_vapour_pressure(weather),
            wind=weather["wind"] if "wind" in weather else weather["wind_run"],
            wind_height=site["wind_height"],
            elevation=site["elevation"],
            latitude=site["latitude"],
            day_of_year=day_of_year,
        )
    records.notes.append(
        say(
            "Grass reference ET was computed from the weather (ASCE standardized Penman-Monteith) for "
            "latitude {latitude}°, an elevation of {elevation} and wind measured {height} above the ground.",
            latitude=f"{site['latitude']:g}",
            elevation=Amount(site["elevation"], "length"),
            height=Amount(site["wind_height"], "length"),
        )
    )
    return np.where(np.isnan(list(weather.values())).any(axis=0), np.nan, eto)


def _solar(records: Records, weather: dict[str, Floats], latitude: float, day_of_year: Floats) -> Floats:
    """Return each day's solar radiation (MJ/m²), or refuse it if it is implausible at this latitude."""
    above_air = reference_et.extraterrestrial_radiation(latitude, day_of_year)
    if "solar" in weather:
        solar = weather["solar"]
    else:
        solar = reference_et.radiation_from_sunshine(weather["sunshine"], latitude, day_of_year)
    for at in np.flatnonzero(solar > 1.05 * above_air + 1).tolist():
        records.faults.add(
            f"more sunlight than reaches the top of the atmosphere at latitude {latitude:g} on this day; "
            "check its unit, and that a southern latitude is negative",
            records.line(at),
        )
    known = ~np.isnan(solar) & (above_air > 10)
    if known.sum() >= 14 and (solar[known] < 0.25 * above_air[known]).all():
        records.faults.add(
            "the solar radiation is far too low on every day; state its unit, as in "
            '[weather] column_units = { solar = "kWh/m2" }'
        )
    records.raise_faults()
    return solar


def _vapour_pressure(weather: dict[str, Floats]) -> Floats:
    """Return the vapour pressure in kPa, from whichever measure of humidity was read."""
    if "vapour_pressure" in weather:
        return weather["vapour_pressure"]
    if "dew_point" in weather:
        return reference_et.saturation_pressure(weather["dew_point"])
    if "rh" in weather:
        rh_max = rh_min = weather["rh"]
    else:
        rh_max = weather["rh_max"]
        rh_min = weather["rh_min"]
    return reference_et.vapour_pressure_from_humidity(weather["tmin"], weather["tmax"], rh_max, rh_min)
