"""A scenario's numbers as CSV, in the units of its page."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Kind
from reportgen.model.plan import Head
from reportgen.publish.locale import Locale, clock_time
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda

_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


class _TimetableRow(NamedTuple):
    """A move or a pulse of one lateral. The names are the file's headings."""

    week: int
    cycle: int
    date: str | int
    weekday: str
    action: str
    lateral: int
    position: str
    start: str
    end_date: str | int
    end: str
    minutes: int
    start_min: int
    end_min: int


class _Column(NamedTuple):
    kind: Kind
    values: Floats | Sequence[float]  # in SI


def _defused(value: object) -> object:
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_SIGNS):
        return f"'{value}"
    return value


def csv_bytes(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Return a CSV file. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    for row in (headings, *rows):
        writer.writerow(map(_defused, row))
    text = stream.getvalue()
    if text.isascii():
        return text.encode("ascii")
    return text.encode("utf-8-sig")  # Excel reads UTF-8 only when it is marked


def _in_units(locale: Locale, **columns: _Column) -> dict[str, list[float]]:
    """Return columns in the page's units, each with its unit in its heading."""
    scaled = {}
    for name, (kind, values) in columns.items():
        size, symbol, decimals = locale.unit(kind)
        scaled[f"{name} ({symbol})"] = (np.round(np.asarray(values) / size, decimals + 1) + 0.0).tolist()
    return scaled


def map_csv(report: Report, locale: Locale) -> bytes:
    """Return a row for each point of the map's grid in the field, with its depth and peak rate."""
    maps = report.maps
    depth = maps.depth
    assert maps.peak_rate
    rows, columns = np.nonzero(~np.isnan(depth.values))
    table = _in_units(
        locale,
        x=_Column("length", depth.x + columns * depth.step),
        y=_Column("length", depth.y + rows * depth.step),
        depth=_Column("depth", depth.values[rows, columns]),
        peak_rate=_Column("rate", maps.peak_rate.values[rows, columns]),
    )
    return csv_bytes(list(table), zip(*table.values(), strict=True))


def sprinklers_csv(report: Report, locale: Locale) -> bytes:
    """Return a row for each sprinkler at each position, with its place, pressure and flow."""
    labels = []
    numbers: list[int] = []
    from_inlet = []
    heads: list[Head] = []
    for position in report.plan.positions:
        placement = position.placement
        labels += [placement.label] * len(position.heads)
        numbers += range(1, len(position.heads) + 1)
        from_inlet += [outlet - placement.inlet_at for outlet in placement.outlets]
        heads += position.heads
    table = _in_units(
        locale,
        from_inlet=_Column("length", from_inlet),
        x=_Column("length", [head.x for head in heads]),
        y=_Column("length", [head.y for head in heads]),
        pressure=_Column("pressure", [head.pressure for head in heads]),
        flow=_Column("flow", [head.flow for head in heads]),
    )
    rows = zip(labels, numbers, *table.values(), strict=True)
    return csv_bytes(["position", "sprinkler", *table], rows)


def soil_water_csv(report: Report, locale: Locale) -> bytes:
    """Return a row for each day of the season, with its water balance as depths."""
    season = report.season
    plan = report.season_plan
    depths = {
        "eto": season.eto,
        "crop_et": season.crop_et,
        "rain": season.rain,
        "irrigation": plan.irrigation,
        "stress_line": season.readily_available,
    }
    for number, ground in enumerate(plan.grounds):
        labels = " and ".join(report.placements[position].label for position in ground)
        depths[f"depletion at {labels}"] = plan.depletion[:, number]
    table = _in_units(locale, **{name: _Column("depth", values) for name, values in depths.items()})
    dates = [(season.start + timedelta(day)).isoformat() for day in range(season.days)]
    return csv_bytes(["date", *table], zip(dates, *table.values(), strict=True))


def timetable_csv(agendas: Sequence[Agenda], locale: Locale) -> bytes:
    """Return a row for each move and each pulse. With several fields, a last column names each."""
    if len(agendas) == 1:
        return csv_bytes(_TimetableRow._fields, _timetable_rows(agendas[0], locale))
    headings = [*_TimetableRow._fields, "field"]
    rows = [
        (*row, agenda.report.source.name) for agenda in agendas for row in _timetable_rows(agenda, locale)
    ]
    rows.sort(key=itemgetter(headings.index("start_min")))
    return csv_bytes(headings, rows)


def _timetable_rows(agenda: Agenda, locale: Locale) -> Iterator[_TimetableRow]:
    def day(minute: int) -> str | int:  # without a start date, days are numbered from 1
        return agenda.moment(minute).date().isoformat() if agenda.start else minute // MINUTES_PER_DAY + 1

    for job in agenda.jobs:
        labels = dict(zip(job.laterals, agenda.labels(job), strict=True))
        steps = [
            (move.start, move.end, move.end - move.start, job.chore or "move", move.lateral)
            for move in job.moves
        ]
        steps += [
            (run.start, run.end, run.minutes, "run", lateral) for run in job.runs for lateral in run.laterals
        ]
        for start, end, minutes, action, lateral in steps:
            yield _TimetableRow(
                week=agenda.week_of(start) + 1,
                cycle=job.cycle + 1,
                date=day(start),
                weekday=agenda.weekday(start, locale),
                action=action,
                lateral=lateral + 1,
                position=labels[lateral],
                start=clock_time(start),
                end_date=day(end),
                end=clock_time(end),
                minutes=minutes,
                start_min=start,
                end_min=end,
            )
