"""The farms that _site.toml asks for."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from reportgen.analysis.farm import FarmResult, solve_farm
from reportgen.analysis.findings import Problem
from reportgen.building import cache
from reportgen.building.comparisons import named_scenarios
from reportgen.building.discovery import Sources
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import say
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.site_schema import FarmTable
from reportgen.model.farm import Farm, FarmField
from reportgen.publish.farm import FarmReport
from reportgen.publish.report import Report


def load_farm(
    number: int, table: FarmTable, document: Document, scenarios: Collection[str], sources: Sources
) -> FarmTable:
    """Return the farm with its scenarios' plain names, or raise InputError."""
    names = named_scenarios(table.scenarios, document, sources, "farm", number)
    if broken := [name for name in names if name not in scenarios]:
        raise document.error(f'it needs "{broken[0]}", which has faults', "farm", number, "scenarios")
    if len(names) < 2:
        raise document.error("expected two different scenarios or more", "farm", number, "scenarios")
    return table.model_copy(update={"scenarios": names})


def farm_report(table: FarmTable, reports: Sequence[Report], use_cache: bool) -> FarmReport:
    """Return the farm with its one timetable, from the cache where it can be."""
    farm = _farm(table, reports)
    result = FarmResult()
    if all(report.metrics.mean_depth > 0 for report in reports):
        result = cache.kept(farm, FarmResult, partial(solve_farm, farm), use_cache)
    if failing := [report.source.title for report in reports if _fails_alone(report)]:
        text = say("These fields do not meet their own limits: {names}.", names=", ".join(failing))
        result = replace(result, problems=(Problem("layout", text), *result.problems))
    return FarmReport(table, reports, farm, result)


def _fails_alone(report: Report) -> bool:
    """Return whether a field misses any limit but its crop's need, which the farm judges afresh."""
    return any(problem.limit != "crop" for problem in report.problems)


def _farm(table: FarmTable, reports: Sequence[Report]) -> Farm:
    fields = tuple(map(_field, reports))
    start = table.start or _start(fields)
    return Farm(
        fields=fields,
        start=start,
        weeks=_weeks(fields, start, table.weeks),
        max_flow=_max_flow(table, fields),
        crews=table.crews if "people" in table.share else None,
        one_pipe="pipe" in table.share,
        travel_time=table.travel_time,
    )


def _field(report: Report) -> FarmField:
    field = FarmField(report.source.title, report.system, report.plan)
    if season := report.result.season:
        return replace(
            field, season=report.season, season_cycles=season.cycles, unmet_alone=season.totals.unmet
        )
    return field


def _start(fields: Sequence[FarmField]) -> date | None:
    seasons = [field.season.start for field in fields if field.season]
    if seasons:
        return min(seasons)
    return max((field.start for field in fields if field.start), default=None)


def _weeks(fields: Sequence[FarmField], start: date | None, least: int) -> int:
    """Return the weeks that take in every season, and two of each cycle that has none."""
    weeks = least
    for field in fields:
        days_until_it_starts = (field.start - start).days if field.start and start else 0
        if field.season and start:
            days = start.weekday() + days_until_it_starts + field.season.days
        else:
            days = max(days_until_it_starts, 0) + math.ceil(2 * field.system.limits.every / MINUTES_PER_DAY)
        weeks = max(weeks, math.ceil(days / 7))
    return weeks


def _max_flow(table: FarmTable, fields: Sequence[FarmField]) -> float | None:
    if "supply" not in table.share:
        return math.inf
    # Two fields on one pump's curve would change each other's pressure.
    supplies = [field.system.supply for field in fields if not field.system.supply.pump_curve]
    return table.max_flow or min((supply.max_flow for supply in supplies if supply.max_flow), default=None)
