"""Daily grass reference ET from a station's weather, by the equations of FAO-56.

Arrays have a value for each day. Temperatures are in °C, radiation in MJ/m², vapour pressure in kPa,
latitudes in degrees north and ET in mm, as in the paper.
"""

import numpy as np

from reportgen.common.arrays import Floats

_MM_PER_MEGAJOULE = 0.408  # of water evaporated from a square metre: equation 20


def extraterrestrial_radiation(latitude: float, day_of_year: Floats) -> Floats:
    """Return the sunlight that reaches the top of the atmosphere: equation 21."""
    from refet import calcs

    return np.asarray(calcs.ra_daily(np.radians(latitude), day_of_year, "asce"))


def radiation_from_sunshine(hours: Floats, latitude: float, day_of_year: Floats) -> Floats:
    """Return the sunlight that reaches the ground in so many hours of sunshine: equation 35."""
    from refet import calcs

    sunset = calcs.sunset_hour_angle(np.radians(latitude), calcs.declination(day_of_year, "asce"))
    daylight = np.maximum(24 / np.pi * sunset, 1e-9)
    return np.asarray((0.25 + 0.5 * hours / daylight) * extraterrestrial_radiation(latitude, day_of_year))


def saturation_pressure(temperature: Floats) -> Floats:
    """Return the vapour pressure of saturated air: equation 11, or at the dew point equation 14."""
    from refet import calcs

    return np.asarray(calcs.sat_vapor_pressure(temperature))


def vapour_pressure_from_humidity(tmin: Floats, tmax: Floats, rh_max: Floats, rh_min: Floats) -> Floats:
    """Return the vapour pressure at these relative humidities (%): equation 17, or 19 if they are equal."""
    at_night = saturation_pressure(tmin) * np.minimum(rh_max, 100)
    by_day = saturation_pressure(tmax) * np.minimum(rh_min, 100)
    return np.asarray((at_night + by_day) / 200)


def hargreaves(tmin: Floats, tmax: Floats, latitude: float, day_of_year: Floats) -> Floats:
    """Return reference ET from temperature alone.

    ETo = 0.0023 (Tmean + 17.8) (Tmax - Tmin)^0.5 Ra, with Ra in mm of water: equation 52.
    """
    above_air = _MM_PER_MEGAJOULE * extraterrestrial_radiation(latitude, day_of_year)
    mean = (tmax + tmin) / 2
    return np.asarray(0.0023 * (mean + 17.8) * np.sqrt(tmax - tmin) * above_air)


def penman_monteith(
    *,
    tmin: Floats,
    tmax: Floats,
    solar: Floats,
    vapour_pressure: Floats,
    wind: Floats,
    wind_height: float,
    elevation: float,
    latitude: float,
    day_of_year: Floats,
) -> Floats:
    """Return reference ET by the daily equation of ASCE-EWRI (2005), which is equation 6.

    The wind is in m/s, and its height and the elevation are in metres.
    """
    import refet

    days = refet.Daily(
        tmin=tmin,
        tmax=tmax,
        rs=solar,
        uz=wind,
        zw=wind_height,
        elev=elevation,
        lat=latitude,
        doy=day_of_year,
        ea=vapour_pressure,
    )
    return np.asarray(days.eto())
