"""A scenario's numbers as CSV, in the units of its page."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Kind
from reportgen.publish.locale import Locale, clock_time
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda

_TIMETABLE_COLUMNS = (
    "week cycle date weekday action lateral position start end_date end minutes start_min end_min"
)


class _Column(NamedTuple):
    kind: Kind
    values: Floats  # in SI


def csv_bytes(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Return a CSV file. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    for row in (headings, *rows):
        writer.writerow(
            f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@＝＋－＠") else value
            for value in row
        )
    # Excel reads UTF-8 only when it is marked.
    return stream.getvalue().encode("ascii" if stream.getvalue().isascii() else "utf-8-sig")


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
    positions = report.plan.positions
    names = [(one.placement.label, number) for one in positions for number in range(1, len(one.heads) + 1)]
    x, y, pressure, flow = np.array(
        [(h.x, h.y, h.pressure, h.flow) for one in positions for h in one.heads]
    ).T
    table = _in_units(
        locale,
        from_inlet=_Column(
            "length",
            np.concatenate([np.subtract(one.placement.outlets, one.placement.inlet_at) for one in positions]),
        ),
        x=_Column("length", x),
        y=_Column("length", y),
        pressure=_Column("pressure", pressure),
        flow=_Column("flow", flow),
    )
    rows = ((*name, *values) for name, *values in zip(names, *table.values(), strict=True))
    return csv_bytes(["position", "sprinkler", *table], rows)


def soil_water_csv(report: Report, locale: Locale) -> bytes:
    """Return a row for each day of the season, with its water balance as depths."""
    season, plan = report.season, report.season_plan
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
    rows = [
        (*row, agenda.report.source.name) for agenda in agendas for row in _timetable_rows(agenda, locale)
    ]
    headings = _TIMETABLE_COLUMNS.split() + ["field"] * (len(agendas) > 1)
    if len(agendas) > 1:
        rows.sort(key=lambda row: row[headings.index("start_min")])
    return csv_bytes(headings, (row[: len(headings)] for row in rows))


def _timetable_rows(agenda: Agenda, locale: Locale) -> Iterator[tuple[Any, ...]]:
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
            when = (agenda.week_of(start) + 1, job.cycle + 1, day(start), agenda.weekday(start, locale))
            times = (clock_time(start), day(end), clock_time(end), minutes, start, end)
            yield (*when, action, lateral + 1, labels[lateral], *times)
