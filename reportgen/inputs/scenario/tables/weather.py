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
_MONTH = 365.25 / 12


def _daily_et(value: object) -> tuple[float, bool]:
    """Return a depth (m), and whether it is for the whole month. A bare depth could be either."""
    if isinstance(value, str) and (
        monthly := re.fullmatch(r"(.*?)\s*(?:/|\bper\b|\ba\b)\s*mo(?:nth)?\s*", value.lower())
    ):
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
    pairs = ((values[day.month - 1], calendar.monthrange(day.year, day.month)[1]) for day in dates)
    return np.array([value / length if is_total else value for (value, is_total), length in pairs])


def resolve_weather(
    document: Document, table: WeatherTable, start: date, days: int, log: Log | None, local: LocalTime
) -> SeasonWeather:
    """Return the weather of so many days from `start`. Up to a log's today it is as it really was."""
    dates = [start + timedelta(day) for day in range(days)]
    if log:
        return _with_the_past(document, table, _read(document, table, local), dates, log)
    inherited = document.place(("weather", "eto"))[0] != document.place(("weather", "file"))[0]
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
    past = [
        day for day in dates if record and record.days and day < log.today and day <= record.days[-1].date
    ]
    expected = table.model_copy(update={"file": None}) if table.eto else table
    if past and record and not table.eto and not table.year:
        expected = _monthly_means(document, table, record, dates)
    whole = _whole_season(document, expected, record, dates)
    eto, rain, notes = whole.eto.copy(), whole.rain.copy(), list(whole.notes)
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
    by_month = {
        quantity: [
            [
                value
                for day in record.days
                if day.date.month == month and (value := getattr(day, quantity)) is not None
            ]
            for month in range(1, 13)
        ]
        for quantity in ("eto", "rain")
    }
    to_come = {day.month for day in dates if day > record.days[-1].date}
    if any(len(by_month["eto"][month - 1]) < 28 for month in to_come):
        text = "the file has no earlier year to stand for the rest of the season; add monthly eto and rain"
        raise document.error(text, "weather", "file")
    eto, rain = ([sum(values) / max(len(values), 1) for values in months] for months in by_month.values())
    totals = [mean * calendar.monthrange(dates[0].year, month)[1] for month, mean in enumerate(rain, 1)]
    own = {
        "eto": [(mean, False) for mean in eto],
        "rain": table.rain or (totals if record.has_rain else None),
    }
    return table.model_copy(update={"file": None, **own})


def _whole_season(
    document: Document, table: WeatherTable, weather: "Weather | None", dates: list[date]
) -> SeasonWeather:
    if table.file is None and table.eto is None:
        raise document.error("give a file, or twelve monthly figures as eto", "weather")
    monthly_eto, monthly_rain, year = table.eto, table.rain, None
    eto = rain = None
    notes: list[Message] = []
    if weather and table.file is not None:
        notes += weather.notes
        if weather.months:
            monthly_eto = [(month[0], False) for month in weather.months]
            if monthly_rain is None and weather.has_rain:
                monthly_rain = [month[1] or 0.0 for month in weather.months]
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
    eto = _by_month(monthly_eto or (), dates) if eto is None else eto
    return SeasonWeather(eto, rain * (1 if share is None else share), year is None, year, tuple(notes))


def _in_year(day: date, years: int) -> date:
    year = day.year + years
    return date(year, day.month, min(day.day, calendar.monthrange(year, day.month)[1]))


def _year(document: Document, table: WeatherTable, weather: "Weather", dates: list[date]) -> int:
    first, last, planted = weather.days[0].date, weather.days[-1].date, dates[0].year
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
    spans = [f"{wanted[gap[0]]}" + (f" – {wanted[gap[-1]]}" if len(gap) > 1 else "") for gap in gaps]
    listed = ", ".join(spans[:12]) + (", …" if len(spans) > 12 else "")
    if table.gaps == "refuse" or max(map(len, gaps)) > _LONGEST_GAP or len(missing) > len(values) / 2:
        advice = f'Mend the file, or set gaps = "interpolate", which bridges up to {_LONGEST_GAP} days'
        raise document.error(
            f"the file has no {'reference ET' if quantity == 'eto' else 'rain'} for {listed}. {advice}",
            "weather",
            "file",
        )
    if quantity == "rain":
        notes.append(say("Rain is missing, and taken as none, for {days}.", days=listed))
        return np.asarray(np.nan_to_num(values))
    notes.append(say("Reference ET is missing, and interpolated, for {days}.", days=listed))
    present = np.flatnonzero(~np.isnan(values))
    return np.asarray(np.interp(np.arange(len(values)), present, values[present]))
