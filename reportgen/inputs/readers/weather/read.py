"""Reference ET and rain from a weather file. Gaps are reported and never filled."""

import math
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.errors import did_you_mean
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.tables.dates import ORDERS, listed_spans
from reportgen.inputs.readers.tables.table import Table, read_table
from reportgen.inputs.readers.weather.beside import file_beside
from reportgen.inputs.readers.weather.climwat import climwat_kind, read_climwat
from reportgen.inputs.readers.weather.header import Header, find_headers, is_snapshot
from reportgen.inputs.readers.weather.quantities import KEY_NAMES, QUANTITIES, recognise
from reportgen.inputs.readers.weather.records import Records
from reportgen.inputs.readers.weather.reference_et import (
    columns_lacking,
    compute_eto,
    hargreaves_eto,
    site_lacking,
)
from reportgen.inputs.readers.weather.types import Gap, Weather, WeatherDay, WeatherOptions

COLUMN_NAMES = (*KEY_NAMES, *QUANTITIES)
ALFALFA_TO_GRASS = 1.2  # the usual round figure; dry, windy places have more, so it errs towards more water
_NO_OPTIONS = WeatherOptions()
_ASK_REFERENCE = '[weather] reference = "grass" or "alfalfa" (--reference grass)'
_REFERENCE_CROPS = {"eto": "grass", "etr": "alfalfa"}
_MOST_ET_IN_INCHES = 0.65  # a day
_FEWEST_DAYS_TO_JUDGE = 5
_MOST_GAPS_SHOWN = 6


def read_weather(path: Path, options: WeatherOptions = _NO_OPTIONS) -> Weather:
    """Return the reference ET and rain that a weather file holds, in metres."""
    return weather_in(read_table(path, options.sheet), path, options)


def weather_in(table: Table, path: Path, options: WeatherOptions) -> Weather:
    """Return the reference ET and rain, in metres, of a table already read from `path`."""
    _check_options(options, table.file)
    if climwat_kind(table):
        return read_climwat(path, table)
    header, *others = _dated_headers(table, options)
    records = Records(header, options)
    gauge = _rain_records(records, others, path)
    has_rain = gauge is not None
    rain = _rain_on(records.days.dates, gauge)
    eto = _reference_et(records)
    records.raise_faults()
    notes = [*header.notes(), *records.notes]
    if gauge and gauge is not records:
        gauge.raise_faults()
        notes += [note for note in (*gauge.notes, *gauge.header.notes()) if note not in notes]
    notes += [_left_out_note(other) for other in others if not gauge or other is not gauge.header]
    if negative := int((eto < 0).sum()):
        notes.append(
            say("Days with slightly negative reference ET (dew), set to zero: {count}.", count=negative)
        )
    days = tuple(map(WeatherDay, records.days.dates, _metres(np.maximum(eto, 0)), _metres(rain)))
    gaps = _gaps(days, "eto")
    if has_rain:
        gaps += _gaps(days, "rain")
    else:
        notes.append(say("No column of the file was recognised as rain."))
    return Weather(header.layout.name, days, (), has_rain, tuple(gaps), (*notes, *_gap_notes(gaps)))


def _dated_headers(table: Table, options: WeatherOptions) -> list[Header]:
    """Return the headers of the file's tables, the best first, or refuse it if that one has no dates."""
    headers = find_headers(table, options.columns)
    if not headers:
        raise refusal(
            'has no header that names its columns, such as "date, ETo (mm), rain (mm)". Add one '
            '(CoAgMET: header=yes), or map yours with [weather] columns = { date = "Day", eto = "ET" } '
            "(--column date=Day --column eto=ET)",
            table.file,
        )
    header = headers[0]
    if not header.has_dates():
        raise refusal(
            "has no dates: it needs a date, or year, month and day, or year and doy. Name the column with "
            '[weather] columns = { date = "Day" } (--column date=Day). '
            "Monthly means are typed in the scenario",
            table.file,
            header.cut.line,
        )
    return headers


def _rain_on(dates: list[date], gauge: Records | None) -> Floats:
    """Return the rain (mm) on each of these dates, with NaN where there is no record of it."""
    by_day = {}
    if gauge:
        by_day = dict(zip(gauge.days.dates, gauge.values("rain").tolist(), strict=True))
    return np.array([by_day.get(day, math.nan) for day in dates])


def _left_out_note(header: Header) -> Message:
    first = header.cut.line
    last = header.table.rows[-1].line
    return say("The table on lines {first} to {last} was left out.", first=first, last=last)


def _rain_records(records: Records, others: list[Header], path: Path) -> Records | None:
    """Return the records that hold the rain: these, another table of the file, or a file beside it."""
    if records.count("rain"):
        return records
    suffix = records.header.layout.rain_beside
    if suffix and (beside := file_beside(path, suffix)):
        others = find_headers(read_table(beside), {})
        records.notes.append(say("Rain was taken from the {suffix} file beside this one.", suffix=suffix))
        if not any("rain" in header and header.has_dates() for header in others):
            raise refusal(f"should hold the rain for {path.name}, but has no daily rain", str(beside))
    gauges = [
        header for header in others if "rain" in header and header.has_dates() and not is_snapshot(header)
    ]
    if not gauges:
        return None
    gauge = Records(min(gauges, key=lambda header: len(header.rows)), records.options)
    return gauge if gauge.count("rain") else None


def _check_options(options: WeatherOptions, file: str) -> None:
    faults = Faults(file)
    choices = {"units": ["metric", "us"], "reference": ["grass", "alfalfa"], "date_order": list(ORDERS)}
    for key, allowed in choices.items():
        if (value := getattr(options, key)) not in (None, *allowed):
            faults.add(f'{key} is one of {listed(allowed)}, not "{value}"')
    if set(options.running_totals or ()) - {"rain", "eto"}:
        faults.add('running_totals names "rain", "eto", both or neither')
    for names, known in ((options.columns, COLUMN_NAMES), (options.column_units, tuple(QUANTITIES))):
        for name in names:
            if name not in known:
                hint = did_you_mean(name, known)
                faults.add(f'"{name}" is not a weather column.{hint} Use {", ".join(known)}')
    faults.raise_any()


def _reference_et(records: Records) -> Floats:
    """Return grass reference ET in mm: the file's own, else computed, else scaled from alfalfa's."""
    key = next((key for key in ("eto", "etr", "et") if records.count(key)), None)
    if key and records.header.layout.zero_without_sensor and records.is_all_zero(key):
        records.notes.append(
            say("The file's ET is zero throughout, as from a station without a solar sensor.")
        )
        key = None
    if key is None or records.options.compute_eto:
        return _computed_et(records, file_has_et=key is not None)
    alfalfa = _is_alfalfa(records, key)
    if alfalfa and not columns_lacking(records) and not site_lacking(records):
        records.notes.append(
            say("The file's ET is for alfalfa, so the grass reference was computed instead.")
        )
        return compute_eto(records)
    values = records.values(key)
    _check_not_inches(records, key, values)
    if records.header.layout.makkink:
        records.notes.append(
            say(
                "The file's ET is Makkink's, from sunlight and temperature. It stands for grass reference ET."
            )
        )
    if not alfalfa:
        return values
    records.notes.append(
        say(
            "The file's ET is for alfalfa and was divided by {ratio} to estimate the grass reference. "
            "In dry, windy places this overstates the need by a tenth or more: use grass ETo if you can.",
            ratio=ALFALFA_TO_GRASS,
        )
    )
    return values / ALFALFA_TO_GRASS


def _computed_et(records: Records, *, file_has_et: bool) -> Floats:
    """Return grass reference ET (mm) by the best equation that the columns allow, or refuse the file."""
    lacking = columns_lacking(records)
    if lacking and not file_has_et and records.count("tmax") and records.count("tmin"):
        return hargreaves_eto(records)
    if lacking:
        trouble = "has no reference ET values, and cannot compute them"
        if file_has_et:
            trouble = "cannot compute reference ET"
        records.faults.add(
            f"{trouble} without {'; '.join(lacking)}. If the file has them under other names, give "
            '[weather] columns = { eto = "ETOS" } (--column eto=ETOS)',
            records.header.cut.line,
        )
        records.raise_faults()
    return compute_eto(records)


def _is_alfalfa(records: Records, key: str) -> bool:
    """Return whether a column's ET is for alfalfa. Add a fault if nothing says, or the sources disagree."""
    header = records.header
    said = records.options.reference
    label = header.found[key].label
    named, _unit = recognise(label) or (key, "")
    stated = header.layout.reference or _REFERENCE_CROPS.get(named)
    mapped = _REFERENCE_CROPS.get(key) if key in records.options.columns else None
    if mapped and said:
        return said == "alfalfa"
    if said and stated == "grass" and "etr" in header.found:
        return False  # the file has both, and the grass one needs no conversion
    claims = {said, stated, mapped or _REFERENCE_CROPS.get(key)} - {None}
    if not claims:
        records.faults.add(f'does not state whether "{label}" is for grass or alfalfa; give {_ASK_REFERENCE}')
    elif len(claims) > 1:
        records.faults.add(
            f'the file gives "{label}" as {stated} reference ET, against what was asked. If it is wrong, '
            f'give both --column "eto={label}" and {_ASK_REFERENCE}'
        )
    return claims == {"alfalfa"}


def _check_not_inches(records: Records, key: str, values: Floats) -> None:
    """Refuse inches read as millimetres, which would leave the crop a 25th of its water."""
    known = values[~np.isnan(values)]
    if not known.size or not 0 < known.max() < _MOST_ET_IN_INCHES:
        return
    if key in records.options.column_units or records.unit(key) == "in":
        return
    if known.size >= _FEWEST_DAYS_TO_JUDGE:
        records.faults.add(
            f"its reference ET never passes {known.max():.2g} mm a day, which looks like inches. Give "
            f'[weather] units = "us" (--units us), or column_units = {{ {key} = "in" }}; "mm" there '
            "confirms a winter record"
        )
    else:
        records.notes.append(say("The reference ET is very low. Check that it is not in inches."))


def _metres(millimetres: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value / 1000 for value in millimetres.tolist()]


def _gaps(days: tuple[WeatherDay, ...], quantity: Literal["eto", "rain"]) -> list[Gap]:
    one_day = timedelta(1)
    known: list[date] = [day.date for day in days if getattr(day, quantity) is not None]
    starts = [days[0].date, *(day + one_day for day in known)]
    ends = [*(day - one_day for day in known), days[-1].date]
    return [Gap(quantity, first, last) for first, last in zip(starts, ends, strict=True) if first <= last]


def _gap_notes(gaps: list[Gap]) -> list[Message]:
    notes = []
    if without_et := [gap for gap in gaps if gap.quantity == "eto"]:
        count, dates = _count_and_dates(without_et)
        notes.append(say("Days without reference ET: {count} ({dates}).", count=count, dates=dates))
    if without_rain := [gap for gap in gaps if gap.quantity == "rain"]:
        count, dates = _count_and_dates(without_rain)
        notes.append(say("Days without a record of rain: {count} ({dates}).", count=count, dates=dates))
    return notes


def _count_and_dates(gaps: list[Gap]) -> tuple[int, str]:
    """Return how many days the gaps cover, and the first few of them in writing."""
    count = sum((gap.last - gap.first).days + 1 for gap in gaps)
    return count, listed_spans([(gap.first, gap.last) for gap in gaps], _MOST_GAPS_SHOWN)
