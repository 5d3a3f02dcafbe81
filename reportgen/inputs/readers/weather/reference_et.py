"""Daily grass reference ET from a station's weather, by Penman-Monteith or from temperature alone."""

import re
from collections.abc import Iterable

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.messages import Amount, say
from reportgen.inputs.readers.tables.labels import in_brackets, squash
from reportgen.inputs.readers.weather.header import site_figure
from reportgen.inputs.readers.weather.records import Records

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


def columns_lacking(records: Records) -> list[str]:
    """Return, in words, the measurements that the equation needs and the file lacks."""
    return [need for need, sources in _SOURCES.items() if not _best(records, sources)]


def site_lacking(records: Records) -> list[str]:
    """Return a question for each fact about the station that the equation needs and nobody gave."""
    return [question for key, question in _ASK.items() if key not in _site(records)]


def _best(records: Records, sources: list[tuple[str, ...]]) -> tuple[str, ...]:
    """Return the first source that is about as complete as any."""
    counts = [min(map(records.count, keys)) for keys in sources]
    return next((keys for keys, n in zip(sources, counts, strict=True) if n and n >= 0.95 * max(counts)), ())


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
    """Return grass reference ET in mm for each day, from temperature alone.

    ETo = 0.0023 (Tmean + 17.8) (Tmax - Tmin)^0.5 Ra, with Ra in mm of water: FAO-56 equation 52.
    """
    from refet import calcs

    weather, site = _measurements(records, ["tmax", "tmin"], ["latitude"])
    high, low = weather["tmax"], weather["tmin"]
    above_air = 0.408 * calcs.ra_daily(np.radians(site["latitude"]), _days_of_year(records), "asce")
    records.notes.append(
        say(
            "Grass reference ET was estimated from temperature alone (Hargreaves, FAO-56 equation 52) for "
            "latitude {latitude}°. FAO-56 finds this too low in strong wind and too high in humid air.",
            latitude=f"{site['latitude']:g}",
        )
    )
    return np.asarray(0.0023 * ((high + low) / 2 + 17.8) * np.sqrt(high - low) * above_air)


def compute_eto(records: Records) -> Floats:
    """Return grass reference ET in mm for each day, with NaN where any input is missing.

    The equation is the daily Penman-Monteith of ASCE-EWRI (2005), which is FAO-56 equation 6.
    """
    import refet

    keys = [key for sources in _SOURCES.values() for key in _best(records, sources)]
    weather, site = _measurements(records, keys, _ASK)
    day_of_year = _days_of_year(records)
    with np.errstate(all="ignore"):  # polar night divides by zero
        eto = refet.Daily(
            tmin=weather["tmin"],
            tmax=weather["tmax"],
            rs=_solar(records, weather, site["latitude"], day_of_year),
            uz=weather["wind"] if "wind" in weather else weather["wind_run"],
            zw=site["wind_height"],
            elev=site["elevation"],
            lat=site["latitude"],
            doy=day_of_year,
            ea=_vapour_pressure(weather),
        ).eto()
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
    from refet import calcs

    above_air = calcs.ra_daily(np.radians(latitude), day_of_year, "asce")
    if "solar" in weather:
        solar = weather["solar"]
    else:
        sunset = calcs.sunset_hour_angle(np.radians(latitude), calcs.declination(day_of_year, "asce"))
        daylight = np.maximum(24 / np.pi * sunset, 1e-9)
        solar = (0.25 + 0.5 * weather["sunshine"] / daylight) * above_air  # FAO-56 equation 35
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
    """Return the vapour pressure in kPa, by FAO-56 equations 14, 17 and 19."""
    from refet.calcs import sat_vapor_pressure as saturation

    if "vapour_pressure" in weather:
        return weather["vapour_pressure"]
    if "dew_point" in weather:
        return np.asarray(saturation(weather["dew_point"]))
    at_night, by_day = (
        np.minimum(weather.get(key, weather.get("rh", 0)), 100) for key in ("rh_max", "rh_min")
    )
    return np.asarray((saturation(weather["tmin"]) * at_night + saturation(weather["tmax"]) * by_day) / 200)
