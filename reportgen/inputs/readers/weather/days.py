"""Which rows of a weather table belong to each day: one station's, in order, and a row or its hours a day."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise, takewhile
from statistics import median_low

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.tables.cells import Row
from reportgen.inputs.readers.tables.labels import squash
from reportgen.inputs.readers.tables.table import line_numbers
from reportgen.inputs.readers.weather.header import Header
from reportgen.inputs.readers.weather.hours import days_of_hours
from reportgen.inputs.readers.weather.stamps import Stamp, read_stamps, time_columns
from reportgen.inputs.readers.weather.types import Days, WeatherOptions
from reportgen.inputs.readers.weather.zones import field_zone, is_repeated

_HALF_A_DAY = timedelta(hours=12)
_CLOCK_DOUBT = timedelta(hours=3)  # how far summer time and a zone from longitude may put midnight out


def read_days(header: Header, options: WeatherOptions) -> Days:
    """Return the table's rows by day. Faults in single rows are added to the header's."""
    notes = _keep_one_station(header, options.station)
    _leave_out_undated_end(header)
    stamps = read_stamps(header, options.date_order)
    if not stamps:
        header.faults.raise_any()
    step = _step(stamps)
    if step == MINUTES_PER_DAY:
        stamps = [Stamp(stamp.row, _day_measured(stamp, header, options)) for stamp in stamps]
    notes += _notes_of_first_date(header, stamps[0])
    stamps, copies = _in_order(stamps, options.timezone, header.faults, step)
    if copies:
        notes.append(
            say("These lines repeat others, and were left out: {lines}.", lines=line_numbers(copies))
        )
    if step < MINUTES_PER_DAY:
        header.use(*time_columns(header))
        days = days_of_hours(header, stamps, step, options)
    else:
        days = Days(
            dates=[stamp.day for stamp in stamps],
            rows=[stamp.row for stamp in stamps],
            starts=list(range(len(stamps))),
            step=step,
            whole=[True] * len(stamps),
            notes=[],
        )
    _check_daily(days.dates, header.faults)
    return replace(days, notes=[*notes, *days.notes])


def _keep_one_station(header: Header, wanted: str | None) -> list[Message]:
    """Keep the rows of the only station, or of the one that is wanted. Return a note of any others."""
    columns = header.named.get("station") or header.named.get("latitude", [])
    header.use(*columns)
    stations: dict[tuple[str, ...], list[Row]] = {}
    names: tuple[str, ...] = ()
    for row in header.rows:
        written = tuple(row[column.index] for column in columns)
        if any(written):  # a name written once stands for the rows below it
            names = written
        stations.setdefault(names, []).append(row)
    fitting = [
        names for names in stations if not wanted or squash(wanted) in map(squash, (*names, "".join(names)))
    ]
    if len(fitting) != 1:
        known = [" ".join(names) for names in stations]
        problem = f'has no one station called "{wanted}"' if wanted else f"holds {len(known)} stations"
        advice = "It names no stations: leave out station"
        if columns:
            first = known[0]
            advice = f'Choose one of {listed(known)} with [weather] station = "{first}" (--station "{first}")'
        raise refusal(f"{problem}. {advice}", header.table.file)
    header.rows = stations.pop(fitting[0])
    if not stations:
        return []
    others = listed([" ".join(names) for names in stations])
    return [say("The rows of these stations were left out: {names}.", names=others)]


def _leave_out_undated_end(header: Header) -> None:
    column = header.found.get("date") or header.found["year"]
    undated = takewhile(lambda row: not re.search(r"\d", row[column.index]), reversed(header.rows[1:]))
    lines = {row.line for row in undated}
    header.leave_out_totals(lambda row: row.line in lines)


def _step(stamps: list[Stamp]) -> int:
    """Return the usual minutes between rows. A few days with two rows do not make a table hourly."""
    minutes: dict[date, set[int]] = {}
    for stamp in stamps:
        minutes.setdefault(stamp.day, set()).add(stamp.minute)
    steps = [later - earlier for times in minutes.values() for earlier, later in pairwise(sorted(times))]
    return median_low(steps) if len(steps) >= len(minutes) else MINUTES_PER_DAY


def _day_measured(stamp: Stamp, header: Header, options: WeatherOptions) -> date:
    """Return the day that a row of daily values is for."""
    if header.layout.stamps_end:
        return (stamp.clock - _HALF_A_DAY).date()
    is_utc = stamp.offset == 0 and stamp.minute != 0
    if is_utc and (zone := field_zone(header, options)):
        local = stamp.instant.astimezone(zone)
        if local.minute % 15 == 0 and (local + _CLOCK_DOUBT).date() > (local - _CLOCK_DOUBT).date():
            return (local + _CLOCK_DOUBT).date()
        if stamp.is_unix:
            return local.date()
    if stamp.is_unix:
        return (stamp.clock + _HALF_A_DAY - timedelta(minutes=1)).date()  # the nearest midnight starts it
    return stamp.day


def _notes_of_first_date(header: Header, stamp: Stamp) -> list[Message]:
    if "date" not in header:
        return []
    cell = stamp.row[header.found["date"].index]
    if cell.startswith(stamp.day.isoformat()):
        return []
    return [say('The date "{text}" was read as {date}.', text=cell, date=stamp.day.isoformat())]


def _in_order(
    stamps: list[Stamp], zone: str | None, faults: Faults, step: int
) -> tuple[list[Stamp], list[Row]]:
    """Return one row for each moment, in order, and the rows that are mere copies of them."""
    by_instant: dict[datetime, list[Stamp]] = {}
    for stamp in stamps:
        by_instant.setdefault(stamp.instant, []).append(stamp)
    shared = [group for group in by_instant.values() if len(group) > 1]
    # In an hour that the clocks repeat two rows may be alike, unless the file has copies elsewhere too.
    second_passes = []
    copies = []
    clashes = []
    for first, *others in shared:
        if step < MINUTES_PER_DAY and first.offset is None and is_repeated(first.clock, zone):
            second = next((other for other in others if other.row.cells != first.row.cells), others[0])
            second_passes.append(second)
            others = [other for other in others if other.row.cells != second.row.cells]
        copies += [other.row for other in others if other.row.cells == first.row.cells]
        clashes += [(first, other) for other in others if other.row.cells != first.row.cells]
    if copies:
        alike = [
            stamp for stamp in second_passes if stamp.row.cells == by_instant[stamp.instant][0].row.cells
        ]
        copies += [stamp.row for stamp in alike]
        second_passes = [stamp for stamp in second_passes if stamp not in alike]
    _check_clashes(clashes, len(by_instant), faults)
    ordered = sorted((group[0] for group in by_instant.values()), key=lambda stamp: stamp.instant)
    ordered += sorted(second_passes, key=lambda stamp: stamp.instant)
    # The sort is stable, so the second pass through an hour comes after the first.
    return sorted(ordered, key=lambda stamp: stamp.instant.replace(minute=0)), copies


def _check_clashes(clashes: list[tuple[Stamp, Stamp]], moments: int, faults: Faults) -> None:
    if len(clashes) > max(1, moments / 2):
        _first, repeat = clashes[0]
        raise refusal(
            "has several rows for each day, and neither a time nor a station to tell them apart. Name that "
            'column with [weather] columns = { hour = "When" } or { station = "Where" } (--column hour=When)',
            faults.file,
            repeat.row.line,
        )
    for first, other in clashes:
        faults.add(f"{first.day} is also on line {first.row.line}, with other values", other.row.line)


def _check_daily(dates: list[date], faults: Faults) -> None:
    steps = [(later - earlier).days for earlier, later in pairwise(dates)]
    if len(steps) > 2 and min(steps) >= 7:
        faults.add(
            f"its rows are about {median_low(steps)} days apart, but it takes daily values; "
            "check date_order, or type monthly figures in the scenario"
        )
