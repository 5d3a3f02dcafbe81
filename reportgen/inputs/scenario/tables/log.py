"""The [log] table: the season so far, as it really went."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Annotated

from pydantic import Field

from reportgen.common.constants import INCH
from reportgen.common.messages import say
from reportgen.common.names import source_name
from reportgen.inputs.readers.log import Entry, LogFile, LogOptions, Reading, position_labels, read_log
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.times import Date
from reportgen.inputs.scenario.values import (
    Line,
    NameOrNumber,
    Parsed,
    choice,
    minutes,
    quantity,
    read_quantity,
)
from reportgen.model.season import Season, SoilReading

_ANOTHER_YEAR = timedelta(days=240)  # before the season
_MOST_DATES_NAMED = 6
_ROUNDING = 1e-4  # m


class WateredTable(TomlTable):
    """One entry of what was watered."""

    date: Date
    position: NameOrNumber = "all"
    """A position or valve, several as "3, 4" or "1-6", or "all"."""
    run_time: Annotated[int, minutes("1 min", "7 days")] | None = None
    """At each; as planned if left out."""


class RainTable(TomlTable):
    """One reading of the rain gauge."""

    date: Date
    depth: Annotated[float, quantity("length", "0 mm", "1000 mm")]


def _depletion(value: object) -> tuple[float, bool]:
    """Return a depth (m) or a share, and whether it is a share."""
    if isinstance(value, str) and re.search(r"%|per ?cent", value, re.IGNORECASE):
        return read_quantity(value, "share", "0 %", "100 %"), True
    return read_quantity(value, "length", "0 mm", "1000 mm"), False


class SoilReadingTable(TomlTable):
    """One measurement of the soil, for the morning of its date."""

    date: Date
    depletion: Annotated[tuple[float, bool], Parsed(_depletion, expects='"45 mm", "1.8 in" or "40 %"')]
    """What the root zone lacks, as a depth or as a share of the available water."""
    position: NameOrNumber = "all"
    """Where it was measured; by default it is the field's mean."""


class LogTable(TomlTable):
    """What was watered, what rain fell and what the soil lacked, typed in or as a file, or both."""

    file_keys = ("file",)

    today: Date | None = None
    """The first day to plan; the day after the last entry if left out."""
    file: Line | None = None
    """A table with a date, and a position with its hours, or rain."""
    sheet: Line | None = None
    """Of a workbook."""
    field: NameOrNumber | None = None
    """This field's name in a file that has several; by default its title or its file's name."""
    date_order: Annotated[str, choice("dmy", "mdy", "ymd")] | None = None
    watered: Annotated[list[WateredTable], Field(max_length=5000)] = []
    """Entries, each with a date, a position and a run_time."""
    rain: Annotated[list[RainTable], Field(max_length=400)] | None = None
    """Readings, each with a date and a depth."""
    soil: Annotated[list[SoilReadingTable], Field(max_length=5000)] = []
    """Measurements, each with a date, a depletion and perhaps a position."""


@dataclass(frozen=True)
class Log:
    """The waterings in order of date, and the gauge's rain (m) by day from `since`, if one is kept."""

    today: date
    watered: list[Entry]
    rain: dict[date, float] | None
    typed: LogFile  # the part that is in the scenario itself ...
    from_file: LogFile  # ... and the rest
    field: str | None  # its name in the file, if that is stated

    @property
    def soil(self) -> list[Reading]:
        """Return the soil readings."""
        return [*self.from_file.soil, *self.typed.soil]

    @property
    def since(self) -> date:
        """Return the day of the first entry."""
        return min([*_days(self.watered, self.rain, self.soil), self.today])


def _days(watered: list[Entry], rain: dict[date, float] | None, soil: list[Reading]) -> list[date]:
    return [*(entry.day for entry in watered), *(rain or ()), *(reading.day for reading in soil)]


def resolve_log(document: Document, table: LogTable) -> Log:
    """Return the typed entries together with those of the file."""
    if "crop" not in document.data:
        raise document.error("a log needs a season: [crop], [soil] and [weather]", "log")
    from_file = _read(document, table)
    typed = _typed(table)
    watered = [*from_file.watered, *typed.watered]
    rain = from_file.rain
    if typed.rain is not None:
        rain = dict(rain or {})
        for day, depth in typed.rain.items():
            rain[day] = rain.get(day, 0) + depth

    days = _days(watered, rain, [*from_file.soil, *typed.soil])
    if not days and not table.today:
        raise document.error("has no entries, so it needs today, such as today = 2027-07-01", "log")
    today = table.today or max(days) + timedelta(1)
    if days and max(days) > today:
        raise document.error(f"the log has an entry on {max(days)}, which is after {today}", "log", "today")
    return Log(today, sorted(watered, key=lambda entry: entry.day), rain, typed, from_file, table.field)


def _typed(table: LogTable) -> LogFile:
    watered = []
    for entry in table.watered:
        watered += [Entry(entry.date, label, entry.run_time) for label in position_labels(entry.position)]
    soil = []
    for probe in table.soil:
        soil += [Reading(probe.date, label, *probe.depletion) for label in position_labels(probe.position)]
    if table.rain is None:
        return LogFile(watered, None, soil=soil)
    rain: dict[date, float] = {}
    for gauge in table.rain:
        rain[gauge.date] = rain.get(gauge.date, 0) + gauge.depth
    return LogFile(watered, rain, soil=soil)


def _read(document: Document, table: LogTable) -> LogFile:
    if not table.file:
        return LogFile([], None)
    names = [str(document.data.get("title", "")), source_name(document.file)]
    options = LogOptions(
        table.date_order, table.sheet, [table.field] if table.field else names, bool(table.field)
    )
    from_file = read_log(document.named_file(table.file, "log", "file"), options)
    document.note(*from_file.notes)
    document.warnings.extend(from_file.warnings)
    return from_file


def within_the_season(document: Document, log: Log, start: date, days: int) -> Log:
    """Return the log less the entries that cannot belong to a season of so many days, and warn of those.

    A gauge that was read earlier in the same year stays, since it shows that the gauge was kept.
    """
    last = start + timedelta(days - 1)
    for reading in log.soil:
        if not start <= reading.day <= last:
            text = f"the soil reading of {reading.day} is not within the season, from {start} to {last}"
            raise document.error(text, "log", _key_of(reading, log))
    if not start <= log.today <= start + timedelta(days):
        text = f"{log.today} is not within the season, which starts on {start}"
        if "today" not in document.data["log"]:
            text = f"the day after the last entry, {text}. Check that entry's year"
        raise document.error(text, "log", "today")
    early = {entry.day for entry in log.watered if entry.day < start}
    stale = {day for day in log.rain or () if day < start - _ANOTHER_YEAR}
    if left_out := sorted(early | stale):
        dates = [day.isoformat() for day in left_out[:_MOST_DATES_NAMED]]
        if len(left_out) > _MOST_DATES_NAMED:
            dates.append("…")
        warning = say(
            "The log has entries before the season, and they are left out: {dates}. Check their dates.",
            dates=", ".join(dates),
        )
        document.warnings.append(warning)
    if any(day < start for day in (log.rain or {}).keys() - stale):
        document.note(say("Rain in the log from before the season is not counted."))
    rain = log.rain and {day: depth for day, depth in log.rain.items() if day not in stale}
    return replace(log, watered=[entry for entry in log.watered if entry.day >= start], rain=rain)


def _key_of(reading: Reading, log: Log) -> str:
    return "soil" if reading in log.typed.soil else "file"


def _depth(depth: float) -> str:
    return f"{depth * 1000:.1f} mm ({depth / INCH:.2f} in)"


def with_soil_readings(document: Document, log: Log, season: Season) -> Season:
    """Return the season with the log's readings as depths. None may be more than the root zone holds."""
    readings = []
    for reading in log.soil:
        day = (reading.day - season.start).days
        available = float(season.total_available[day])
        depletion = reading.depth(available)
        if depletion > available + _ROUNDING:
            text = (
                f"the soil reading of {reading.day} is {_depth(depletion)}, but the root zone then holds "
                f"only {_depth(available)}. Check the reading, the soil's available_water and the "
                "crop's root_depth"
            )
            raise document.error(text, "log", _key_of(reading, log))
        readings.append(SoilReading(day, reading.label, min(depletion, available)))
    return replace(season, soil_readings=tuple(readings))
