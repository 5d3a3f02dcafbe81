"""The tables from which the logbook on today's page keeps the soil's balance. Its depths are in mm."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.inputs.readers.log import LogFile
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda
from reportgen.publish.sheets.logbook_words import logbook_words

Json = dict[str, Any]
_MM = 1000
_NEARLY_ALL = 0.9  # of an allocation; a plan that pumps more has no water to spare


class Logbook(NamedTuple):
    """What the page's scripts read, and the name of the file that they export."""

    data: Json
    file: str


def logbook(agendas: Sequence[Agenda], folder: str, locale: Locale) -> Logbook | None:
    """Return the logbook of the fields that follow a season, or None if none does."""
    fields = [_field(agenda, locale) for agenda in agendas if agenda.season and agenda.season.checkbook]
    if not fields:
        return None
    unit = locale.unit("depth")
    data = {
        "fields": fields,
        "words": logbook_words(locale),
        "unit": {"symbol": unit.symbol, "mm": unit.size * _MM, "decimals": unit.decimals},
        "language": locale.identifier.replace("_", "-"),
    }
    return Logbook(data, f"{folder.rpartition('/')[2]}-log.csv")


def _in_mm(depths: Floats) -> list[float]:
    return [round(depth * _MM, 4) for depth in depths.tolist()]


def _field(agenda: Agenda, locale: Locale) -> Json:
    _ = locale
    report = agenda.report
    source = report.source
    place = _("position {label}", label="{label}")
    if report.system.mainline:
        place = _("valve {label}", label="{label}")
    return {
        "name": source.name,
        "title": source.title,
        "nameInLog": (source.log and source.log.field) or source.name,
        "inAFarm": agenda.in_a_farm,
        "zone": report.system.work.timezone or "",
        "place": place,
        "labels": [placement.label for placement in report.placements],
        "minutes": list(report.plan.position_minutes),
        "sheet": _sheet(agenda, locale),
        **_season(report),
        **_checkbook(agenda, locale),
        **_log(report),
    }


def _season(report: Report) -> Json:
    season = report.season
    return {
        "start": season.start.isoformat(),
        "use": _in_mm(season.crop_et),
        "rain": _in_mm(season.rain),
        "available": _in_mm(season.total_available),
        "line": _in_mm(season.readily_available),
        "initial": season.initial_depletion * float(season.total_available[0]) * _MM,
        "effectiveRain": season.effective_rain,
        "countsOnRain": season.averaged,
    }


def _checkbook(agenda: Agenda, locale: Locale) -> Json:
    assert agenda.season and agenda.season.checkbook
    book = agenda.season.checkbook
    allocation = agenda.report.season.allocation
    return {
        "wets": [
            [(ground, round(float(rates[ground]) * _MM, 8)) for ground in np.flatnonzero(rates).tolist()]
            for rates in book.wetting.T
        ],
        "areas": book.areas.round(8).tolist(),
        "round": book.round,
        "usualDepths": _in_mm(book.usual_depths),
        "shortDepths": _in_mm(book.short_depths),
        "shortDays": book.short_days,
        "chances": [{"start": start, "end": end, "time": locale.time(start)} for start, end in book.chances],
        "turnEnds": book.turn_ends,
        "dryEnough": book.dry_enough,
        "margin": book.margin,
        "isRationed": bool(allocation and agenda.season.totals.pumped > _NEARLY_ALL * allocation),
    }


def _sheet(agenda: Agenda, locale: Locale) -> list[Json]:
    """Return the sets to tick. As in a log, a place's runs that start on one day are one set."""
    sets: dict[tuple[int, tuple[str, ...]], Json] = {}
    for job in agenda.jobs:
        if not job.runs:
            continue
        placements = agenda.report.plan.layout.sets[job.set].placements
        labels = tuple(placements[lateral].label for lateral in job.laterals)
        start = job.start - agenda.season_zero
        first = {"labels": labels, "start": start, "time": locale.time(start), "minutes": 0}
        ticked = sets.setdefault((start // MINUTES_PER_DAY, labels), first)
        ticked["minutes"] += sum(run.minutes for run in job.runs)
        ticked["end"] = job.end - agenda.season_zero
    return list(sets.values())


def _log(report: Report) -> Json:
    """Return the log so far. The phone exports what came from a file, and leaves what was typed."""
    log = report.source.log
    if not log:
        return {"typed": [], "filed": [], "hasGauge": False}
    return {
        "typed": list(_entries(log.typed, report)),
        "filed": list(_entries(log.from_file, report)),
        "hasGauge": log.rain is not None,
    }


def _entry(kind: str, day: date, label: str, value: float) -> Json:
    return {"kind": kind, "date": day.isoformat(), "position": label, "value": round(value, 4)}


def _entries(log: LogFile, report: Report) -> Iterator[Json]:
    """Yield one entry for each kind, date and position."""
    season = report.season
    planned = dict(zip((spot.label for spot in report.placements), report.plan.position_minutes, strict=True))
    minutes: Counter[tuple[date, str]] = Counter()
    for day, named, time in log.watered:
        for label in planned if named == "ALL" else [named]:
            minutes[day, label] += time or planned.get(label, 0)
    for (day, label), total in minutes.items():
        if total and day >= season.start:
            yield _entry("set", day, label, total)
    for day, depth in (log.rain or {}).items():
        yield _entry("rain", day, "", depth * _MM)

    readings: dict[tuple[date, str], list[float]] = {}
    for reading in log.soil:
        depth = reading.depth(float(season.total_available[(reading.day - season.start).days]))
        readings.setdefault((reading.day, reading.label), []).append(depth * _MM)
    for (day, label), depths in readings.items():
        yield _entry("soil", day, "" if label == "ALL" else label, sum(depths) / len(depths))
