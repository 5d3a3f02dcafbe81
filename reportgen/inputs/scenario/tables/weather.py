"""The [weather] table: reference ET and rain for each day of a season."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from reportgen.common.arrays import Floats
from reportgen.common.constants import DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.inputs.readers.tables.dates import listed_spans
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.log import Log
from reportgen.inputs.scenario.values import (
    Latitude,
    Line,
    NameOrNumber,
    Parsed,
    Share,
    choice,
    number,
    quantity,
    read_quantity,
    slug,
)

if TYPE_CHECKING:
    from reportgen.inputs.readers.weather.types import Weather

# Spread evenly, a month's rain would all be kept; real storms partly run off or drain. An assumption.
_EFFECTIVE_MONTHLY_RAIN = 0.8
_LONGEST_GAP = 14  # days that may be interpolated
_OPTIONS = {
    "columns",
    "units",
    "column_units",
    "reference",
    "latitude",
    "elevation",
    "wind_height",
    "date_order",
    "compute_eto",
    "sheet",
    "station",
    "running_totals",
}
_MONTH = 365.25 / 12  # days
_SHORTEST_MONTH = 28  # days
_MOST_GAPS_SHOWN = 12
_PER_MONTH = re.compile(r"(.*?)\s*(?:/|\bper\b|\ba\b)\s*mo(?:nth)?\s*")


def _daily_et(value: object) -> tuple[float, bool]:
    """Return a depth (m), and whether it is for the whole month. A bare depth could be either."""
    if isinstance(value, str) and (monthly := _PER_MONTH.fullmatch(value.lower())):
        return read_quantity(monthly[1], "length", "0 mm", f"{20 * _MONTH:.0f} mm"), True
    try:
        return read_quantity(value, "rate", "0 mm/day", "20 mm/day") * DAY, False
    except ValueError as error:
        if "limit" in str(error) or "negative" in str(error):
            raise
        raise ValueError(f'expected a figure such as "4.5 mm/day" or "5.4 in/month"; got "{value}"') from None


def _no_rain(value: object) -> object:
    return ["0 mm"] * 12 if isinstance(value, str) and slug(value) == "none" else value


_TWELVE = Field(min_length=12, max_length=12)
MonthlyRain = Annotated[
    list[Annotated[float, quantity("length", "0 mm", "3000 mm")]],
    _TWELVE,
    BeforeValidator(_no_rain, json_schema_input_type=Annotated[list[str], _TWELVE] | str),
]


class WeatherTable(TomlTable):
    """Give a file, or twelve monthly figures. With a [log], the file is for the past alone."""

    displaces = {"eto": {"file"}}
    file_keys = ("file",)

    file: Line | None = None
    """A station's daily record or monthly means."""
    eto: Annotated[list[Annotated[tuple[float, bool], Parsed(_daily_et)]], _TWELVE] | None = None
    """Grass reference ET, January to December, such as "4.5 mm/day"."""
    rain: MonthlyRain | None = None
    """Totals, January to December, or "none"."""
    effective_rain: Share | None = None
    """The share that enters the soil: all of daily rain, and 80 % of monthly."""
    year: Annotated[int, number(1800, 2200, whole=True)] | None = None
    """Which year of the file stands for the year of planting."""
    gaps: Annotated[str, choice("refuse", "interpolate")] = "refuse"
    columns: dict[str, str] = {}
    """Labels of the file by quantity, as { eto = "ETOS" }."""
    units: Annotated[str, choice("metric", "us")] | None = None
    column_units: dict[str, str] = {}
    """Units by quantity, as { solar = "W/m2" }."""
    reference: Annotated[str, choice("grass", "alfalfa")] | None = None
    latitude: Latitude | None = None
    elevation: Annotated[float, quantity("length", "-450 m", "6000 m")] | None = None
    wind_height: Annotated[float, quantity("length", "0.5 m", "100 m")] | None = None
    date_order: Line | None = None
    """Such as "dmy" or "mdy", if the file does not show it."""
    compute_eto: bool = False
    sheet: Line | None = None
    """Of a workbook."""
    station: NameOrNumber | None = None
    """Which of several stations in the file."""
    running_totals: list[Annotated[str, choice("rain", "eto")]] | None = None
    """The columns that hold the total so far, if their labels do not say."""


@dataclass(frozen=True)
class LocalTime:
    """What tells when the field's days begin: its time zone, or else its longitude in degrees east."""

    timezone: str | None
    longitude: float | None


@dataclass(frozen=True, eq=False)
class SeasonWeather:
    """Reference ET and effective rain (m), as [days], and the year of the record if they are not averages."""

    eto: Floats
    rain: Floats
    averaged: bool
    year: int | None
    notes: tuple[Message, ...]


def _by_month(values: Sequence[tuple[float, bool]], dates: list[date]) -> Floats:
    """Return daily values from twelve pairs of a figure and whether it is the month's total."""
    daily = []
    for day in dates:
        value, is_total = values[day.month - 1]
        if is_total:
            value /= _days_in_month(day.year, day.month)
        daily.append(value)
    return np.array(daily)


def _days_in_month(year: int, month: int) -> int:
    _first_weekday, days = calendar.monthrange(year, month)
    return days


def resolve_weather(
    document: Document, table: WeatherTable, start: date, days: int, log: Log | None, local: LocalTime
) -> SeasonWeather:
    """Return the weather of so many days from `start`. Up to a log's today it is as it really was."""
    dates = [start + timedelta(day) for day in range(days)]
    if log:
        return _with_the_past(document, table, _read(document, table, local), dates, log)
    eto_given_in, _ = document.place(("weather", "eto"))
    file_given_in, _ = document.place(("weather", "file"))
    inherited = eto_given_in != file_given_in
    if (table.file is None) == (table.eto is None) and not (table.file and inherited):
        raise document.error(
            "give a file, or twelve monthly figures as eto; both go only with a [log]", "weather"
        )
    return _whole_season(document, table, _read(document, table, local), dates)


def _read(document: Document, table: WeatherTable, local: LocalTime) -> "Weather | None":
    """Return the record in the table's file, or None if it names none."""
    if table.file is None:
        return None
    from reportgen.inputs.readers.weather.read import read_weather
    from reportgen.inputs.readers.weather.types import WeatherOptions

    path = document.named_file(table.file, "weather", "file")
    given = table.model_dump(include=_OPTIONS, exclude_defaults=True)
    return read_weather(path, WeatherOptions(**given, timezone=local.timezone, longitude=local.longitude))


def _with_the_past(
    document: Document, table: WeatherTable, record: "Weather | None", dates: list[date], log: Log
) -> SeasonWeather:
    """Return the expected weather, but the station's record and the farm's gauge where known."""
    past = []
    if record and record.days:
        past = [day for day in dates if day < log.today and day <= record.days[-1].date]
    expected = table.model_copy(update={"file": None}) if table.eto else table
    if past and record and not table.eto and not table.year:
        expected = _monthly_means(document, table, record, dates)
    whole = _whole_season(document, expected, record, dates)
    eto = whole.eto.copy()
    rain = whole.rain.copy()
    notes = list(whole.notes)
    share = 1 if table.effective_rain is None else table.effective_rain
    if past and record:
        notes += record.notes
        eto[: len(past)] = _daily(document, table, record, past, past[0].year, "eto", notes)
        if record.has_rain:
            rain[: len(past)] = share * _daily(document, table, record, past, past[0].year, "rain", notes)
        notes.append(say("The station's record is used up to {day}.", day=past[-1].isoformat()))
    if log.rain is not None:
        for at, day in enumerate(dates):
            if log.since <= day < log.today or day in log.rain:
                rain[at] = share * log.rain.get(day, 0)
        notes.append(
            say(
                "Your gauge gives the rain from {day}; a day with no reading had none.",
                day=log.since.isoformat(),
            )
        )
    elif not (past and record and record.has_rain):
        notes.append(say("The log has no rain, so the expected rain is taken to have fallen."))
    return replace(whole, eto=eto, rain=rain, notes=tuple(dict.fromkeys(notes)))


def _monthly_means(
    document: Document, table: WeatherTable, record: "Weather", dates: list[date]
) -> WeatherTable:
    """Return the table with the record's means for each month in place of the file."""
    eto = _values_by_month(record, "eto")
    to_come = {day.month for day in dates if day > record.days[-1].date}
    if any(len(eto[month]) < _SHORTEST_MONTH for month in to_come):
        text = "the file has no earlier year to stand for the rest of the season; add monthly eto and rain"
        raise document.error(text, "weather", "file")
    daily_eto = [(_mean(values), False) for values in eto.values()]
    rain_totals = table.rain
    if not rain_totals and record.has_rain:
        rain = _values_by_month(record, "rain")
        rain_totals = [_mean(values) * _days_in_month(dates[0].year, month) for month, values in rain.items()]
    return table.model_copy(update={"file": None, "eto": daily_eto, "rain": rain_totals})


def _values_by_month(record: "Weather", quantity: str) -> dict[int, list[float]]:
    """Return the record's daily values (m) of "eto" or "rain" for each month from 1 to 12."""
    by_month: dict[int, list[float]] = {month: [] for month in range(1, 13)}
    for day in record.days:
        value = getattr(day, quantity)
        if value is not None:
            by_month[day.date.month].append(value)
    return by_month


def _mean(values: list[float]) -> float:
    return sum(values) / len(values) if values else 0.0


def _whole_season(
    document: Document, table: WeatherTable, weather: "Weather | None", dates: list[date]
) -> SeasonWeather:
    if table.file is None and table.eto is None:
        raise document.error("give a file, or twelve monthly figures as eto", "weather")
    monthly_eto = table.eto
    monthly_rain = table.rain
    eto = rain = year = None
    notes: list[Message] = []
    if weather and table.file is not None:
        notes += weather.notes
        if weather.months:
            monthly_eto = [(month.eto, False) for month in weather.months]
            if monthly_rain is None and weather.has_rain:
                monthly_rain = [month.rain or 0.0 for month in weather.months]
        else:
            year = _year(document, table, weather, dates)
            eto = _daily(document, table, weather, dates, year, "eto", notes)
            if monthly_rain is None and weather.has_rain:
                rain = _daily(document, table, weather, dates, year, "rain", notes)
    if rain is None and monthly_rain is None:
        raise document.error(
            'no rain is given: write twelve monthly totals as rain, or rain = "none"', "weather", "rain"
        )
    share = table.effective_rain
    if rain is None:
        rain = _by_month([(total, True) for total in monthly_rain or ()], dates)
        share = _EFFECTIVE_MONTHLY_RAIN if share is None else share
        if rain.any():
            notes.append(
                say(
                    "Monthly rain is spread evenly over its days, and {share} of it is counted.",
                    share=Amount(share, "share"),
                )
            )
    if share is not None:
        rain = rain * share
    if eto is None:
        eto = _by_month(monthly_eto or (), dates)
    return SeasonWeather(eto, rain, averaged=year is None, year=year, notes=tuple(notes))


def _in_year(day: date, years: int) -> date:
    """Return the same day so many years later, with 28 February for a 29th that the year lacks."""
    year = day.year + years
    return date(year, day.month, min(day.day, _days_in_month(year, day.month)))


def _year(document: Document, table: WeatherTable, weather: "Weather", dates: list[date]) -> int:
    """Return the year of the record that stands for the year of planting."""
    first = weather.days[0].date
    last = weather.days[-1].date
    planted = dates[0].year
    whole = [
        year
        for year in range(first.year, last.year + 1)
        if first <= _in_year(dates[0], year - planted) and _in_year(dates[-1], year - planted) <= last
    ]
    if (table.year or planted) in whole:
        return table.year or planted
    if len(whole) == 1 and table.year is None:
        return whole[0]
    if not whole:
        season = f"{dates[0]:%m-%d} to {dates[-1]:%m-%d}"
        text = f"the file runs from {first} to {last}, which holds no whole season from {season}"
        raise document.error(text, "weather", "file")
    raise document.error(
        f"expected the year of the file to use, from {whole[0]} to {whole[-1]}", "weather", "year"
    )


def _daily(
    document: Document,
    table: WeatherTable,
    weather: "Weather",
    dates: list[date],
    year: int,
    quantity: str,
    notes: list[Message],
) -> Floats:
    """Return "eto" or "rain" (m) on these dates from a `year` of the record, and note any gaps filled."""
    known = {day.date: getattr(day, quantity) for day in weather.days}
    wanted = [_in_year(day, year - dates[0].year) for day in dates]
    values = np.array([known.get(day) for day in wanted], dtype=float)
    if quantity == "rain":
        # A day that stands for 29 February as well rains once, and a 29th with no place rains on the 28th.
        for at, (day, following) in enumerate(pairwise(wanted)):
            if following == day:
                values[at + 1] = 0
            elif (following - day).days == 2:
                values[at] += known.get(day + timedelta(1)) or 0
    missing = np.flatnonzero(np.isnan(values))
    if not len(missing):
        return values
    gaps = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
    listed = listed_spans([(wanted[gap[0]], wanted[gap[-1]]) for gap in gaps], _MOST_GAPS_SHOWN)
    if table.gaps == "refuse" or max(map(len, gaps)) > _LONGEST_GAP or len(missing) > len(values) / 2:
        advice = f'Mend the file, or set gaps = "interpolate", which bridges up to {_LONGEST_GAP} days'
        name = "reference ET" if quantity == "eto" else "rain"
        raise document.error(f"the file has no {name} for {listed}. {advice}", "weather", "file")
    if quantity == "rain":
        notes.append(say("Rain is missing, and taken as none, for {days}.", days=listed))
        return np.asarray(np.nan_to_num(values))
    notes.append(say("Reference ET is missing, and interpolated, for {days}.", days=listed))
    present = np.flatnonzero(~np.isnan(values))
    return np.asarray(np.interp(np.arange(len(values)), present, values[present]))
