"""The clock by which a field's days begin, and the hours that clocks skip or repeat."""

from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from reportgen.inputs.readers.weather.header import Header
from reportgen.inputs.readers.weather.types import WeatherOptions

_DEGREES_PER_HOUR = 15
_DAYTIME = range(5, 22)  # hours in which no clocks change


def field_zone(header: Header, options: WeatherOptions) -> tzinfo | None:
    """Return the field's time zone, or else that of the file's country, or else the nearest by longitude."""
    if name := options.timezone or header.layout.country_zone:
        return ZoneInfo(name)
    longitude = options.longitude
    if longitude is None:
        longitude = header.site.get("longitude")
    if longitude is None or abs(longitude) > 180:
        return None
    return timezone(timedelta(hours=round(longitude / _DEGREES_PER_HOUR)))


def is_skipped(clock: datetime, zone: str | None) -> bool:
    """Return whether the clocks went forward over this time, in this zone or, without one, in any."""
    return any(change > timedelta() for change in _changes(clock, zone))


def is_repeated(clock: datetime, zone: str | None) -> bool:
    """Return whether the clocks showed this time twice, in this zone or, without one, in any."""
    return any(change < timedelta() for change in _changes(clock, zone))


def _changes(clock: datetime, name: str | None) -> set[timedelta]:
    if clock.hour in _DAYTIME:
        return set()
    zones = [ZoneInfo(name)] if name else _all_zones()
    later = clock.replace(fold=1)
    return {(zone.utcoffset(later) or timedelta()) - (zone.utcoffset(clock) or timedelta()) for zone in zones}


@cache
def _all_zones() -> list[ZoneInfo]:
    return [ZoneInfo(name) for name in available_timezones()]
