"""The top of a scenario's page: the main figures, the limits and the uniformity."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.common.messages import Kind
from reportgen.model.hours import ALWAYS
from reportgen.model.plan import Metrics
from reportgen.publish.blocks import Cell, Row, Table
from reportgen.publish.locale import Locale
from reportgen.publish.pages.estimates import du_range_text, estimate_caveat, is_estimated
from reportgen.publish.pages.measures import (
    MEASURES,
    RULE_NAMES,
    depth_label,
    measure_label,
    measure_text,
    money_text,
)
from reportgen.publish.report import Report
from reportgen.simulation.verification.season import Totals

_UNIFORMITY = (
    "du",
    "cu",
    "du_low_half",
    "scheduling_coefficient",
    "min_depth",
    "mean_depth",
    "max_depth",
    "covered",
    "peak_rate",
    "outside",
    "efficiency",
)


class _Check(NamedTuple):
    limit: str
    label: str
    asked: str
    achieved: str


@dataclass(frozen=True)
class Headline:
    """A figure shown large at the top of a page."""

    value: str
    label: str
    note: str


def headlines(report: Report, locale: Locale) -> list[Headline]:
    """Return the moves, work, water, uniformity and any cost: of the season, or else of one cycle."""
    _ = locale
    used: Metrics | Totals = report.metrics
    period = _("every {cycle}", cycle=locale.duration(report.system.limits.every))
    work = _("moving the pipe")
    cost_label = _("Cost of a cycle")
    if season := report.result.season:
        used = season.totals
        period = _("in the season")
        cost_label = _("Cost of the season")
    elif report.metrics.visits:
        work = _("with extra visits ({count})", count=report.metrics.visits)
    evenness = _("driest quarter against the mean")
    if is_estimated(report):
        evenness += f"; {estimate_caveat(report, locale)}"
    pumping = _("in {time} of pumping", time=locale.amount(used.pump_time, "hours"))
    shown = [
        Headline(locale.number(used.moves), _("Moves"), period),
        Headline(locale.amount(used.labour, "hours"), _("Work"), work),
        Headline(locale.amount(used.pumped, "volume"), _("Water"), pumping),
        Headline(measure_text(report, "du", locale), _("Uniformity (DU)"), evenness),
    ]
    if costs := report.costs(used):
        names = {"labour": _("work"), "water": _("water"), "energy": _("energy")}
        breakdown = ", ".join(
            f"{names[name]} {money_text(report, cost, locale)}" for name, cost in costs.items()
        )
        shown.append(Headline(money_text(report, sum(costs.values()), locale), cost_label, breakdown))
    return shown


def _achieved(value: float, limit: float, kind: Kind, is_missed: bool, locale: Locale) -> str:
    """Return the plan's figure. One that misses its limit must not read as equal to it."""
    if is_missed:
        return locale.against(value, limit, kind)
    return locale.amount(value, kind, trim=True)


def _all_or_not(limit: str, label: str, broken: set[str], locale: Locale) -> _Check:
    """Return the check of a limit that has no figure."""
    _ = locale
    return _Check(limit, label, _("all"), _("not all") if limit in broken else _("all"))


def _cycle_checks(report: Report, broken: set[str], locale: Locale) -> Iterator[_Check]:
    """Yield the checks that every cycle has: depth, rate, length and working hours."""
    _ = locale
    limits = report.system.limits
    metrics = report.metrics
    asked = "≥ " + locale.compact(limits.min_depth, "depth", 1)
    depth = _achieved(metrics.depth_reached, limits.min_depth, "depth", "depth" in broken, locale)
    yield _Check("depth", depth_label(limits, locale), asked, depth)
    asked = "≤ " + locale.compact(limits.max_rate, "rate", 1)
    rate = _achieved(metrics.peak_rate, limits.max_rate, "rate", "rate" in broken, locale)
    yield _Check("rate", _("Rate {rule}", rule=RULE_NAMES[limits.rate_rule]), asked, rate)
    timetable = report.plan.timetable
    taken = max(cycle.length for cycle in timetable.cycles) if timetable else 0
    asked = "≤ " + locale.duration(limits.every)
    yield _Check("time", _("Length of the timetable"), asked, locale.duration(taken))
    yield _all_or_not("hours", _("Jobs in working hours"), broken, locale)


def _further_checks(report: Report, broken: set[str], locale: Locale) -> Iterator[_Check]:
    """Yield the checks of the limits that only some scenarios have."""
    _ = locale
    system = report.system
    limits = system.limits
    if "pressure" in report.plan.broken_limits:
        lowest = min(float(position.pressures.min()) for position in report.plan.positions)
        asked = "≥ " + locale.compact(system.sprinkler.least_working_pressure, "pressure")
        yield _Check("pressure", _("Least pressure"), asked, locale.compact(max(lowest, 0), "pressure"))
    if system.supply.hours != ALWAYS:
        yield _all_or_not("supply", _("Runs while there is water"), broken, locale)
    if limits.min_du is not None:
        asked = "≥ " + locale.compact(limits.min_du, "share")
        du = _achieved(report.metrics.du, limits.min_du, "share", "du" in broken, locale)
        yield _Check("du", measure_label("du", locale), asked, du)
    if limits.max_water is not None:
        asked = "≤ " + locale.compact(limits.max_water, "volume")
        yield _Check(
            "water", _("Water"), asked, locale.against(report.metrics.pumped, limits.max_water, "volume")
        )
    if strips := system.field.keep_dry:
        names = ", ".join(strip.name for strip in strips)
        yield _all_or_not("dry", _("Kept dry: {names}", names=names), broken, locale)
    if hose := system.hose:
        longest = max(placement.hose.length for placement in report.placements if placement.hose)
        asked = "≤ " + locale.compact(hose.length, "length")
        length = _achieved(longest, hose.length, "length", "hose" in broken, locale)
        yield _Check("hose", _("Hose to the farthest inlet"), asked, length)


def limits_table(report: Report, locale: Locale) -> Table:
    """Return each limit beside what the plan achieves, and whether it is met."""
    _ = locale
    broken = {problem.limit for problem in report.problems}
    if "pressure" in report.plan.broken_limits:
        broken.add("pressure")
    checks = list(_cycle_checks(report, broken, locale))
    if season := report.result.season:
        if report.system.limits.depth_from_crop:  # the plain cycle's depth and length then bind nobody
            checks = [check for check in checks if check.limit in broken | {"rate", "hours"}]
        allowed = "≤ " + locale.amount(season.tolerated, "depth")
        unmet = locale.against(season.unmet_from_today, season.tolerated, "depth")
        checks.insert(0, _Check("crop", _("Crop's need not met"), allowed, unmet))
    checks += _further_checks(report, broken, locale)
    rows: list[Row] = []
    for check in checks:
        met = Cell(_("No"), tone="poor") if check.limit in broken else Cell(_("Yes"), tone="good")
        rows.append((check.label, check.asked, check.achieved, met))
    headings = (_("Limit"), _("Asked"), _("This plan"), _("Met"))
    return Table(_("The limits, checked on the printed timetable"), headings, rows)


def uniformity_table(report: Report, locale: Locale) -> Table:
    """Return the measures of uniformity and depth, each with its meaning."""
    _ = locale
    rows = [
        (
            measure_label(name, locale),
            measure_text(report, name, locale),
            locale.tell(MEASURES[name].meaning or MEASURES[name].label),
        )
        for name in _UNIFORMITY
    ]
    size, symbol, _digits = locale.unit("depth")
    variance = (
        f"{locale.number(report.metrics.variance / size**2, 1 if locale.units == 'metric' else 3)} {symbol}²"
    )
    rows.insert(4, (_("Variance"), variance, _("The mean of the squared departures from the mean depth.")))
    if du_range := report.result.du_range:
        meaning = _(
            "The sprinkler's pattern was not measured. This is the DU over the shapes that such a head "
            "may have, with the same throw, positions and run times."
        )
        rows.insert(1, (_("Range of DU"), du_range_text(du_range, locale), meaning))
    return Table(_("Uniformity and depth"), (_("Measure"), _("Value"), _("What it means")), rows, words=(2,))
