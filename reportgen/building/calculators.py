"""Gathering a calculator's tables, from the cache where they are in it."""

from collections.abc import Iterable
from functools import partial

from reportgen.analysis.calculator.heads import Family, family_of_one, impact_family
from reportgen.analysis.calculator.months import season_months
from reportgen.analysis.calculator.start import ordinary_start, plan_start
from reportgen.building import cache
from reportgen.publish.calculator.calculator import OF_THE_PLAN, Calculator, Weather
from reportgen.publish.report import Report


def _impact_heads(use_cache: bool) -> Family:
    return cache.kept("impact heads", Family, impact_family, use_cache)


def _weathers(reports: Iterable[Report]) -> list[Weather]:
    """Return the weather of the scenarios that have any. Of several with the same, the first names it."""
    weathers: dict[object, Weather] = {}
    for report in reports:
        if report.scenario.season:
            months = season_months(report.season)
            figures = tuple((month.number, month.eto) for month in months)
            weathers.setdefault(figures, Weather(report.source.name, report.source.title, months))
    return list(weathers.values())


def site_calculator(reports: Iterable[Report], units: str, use_cache: bool) -> Calculator:
    """Return the calculator of a whole site, which offers the weather of any of its scenarios."""
    return Calculator([_impact_heads(use_cache)], _weathers(reports), ordinary_start(units == "us"))


def scenario_calculator(report: Report, use_cache: bool) -> Calculator:
    """Return a calculator that opens on a scenario's plan, with its sprinkler as that was simulated."""
    system = report.system
    start = plan_start(system, report.plan)
    head = (OF_THE_PLAN, system.sprinkler, start.pressure, system.lateral.riser_height)
    family = cache.kept(head, Family, partial(family_of_one, *head), use_cache)
    return Calculator([family, _impact_heads(use_cache)], _weathers([report]), start, report)
