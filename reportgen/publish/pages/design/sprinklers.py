"""The sprinklers and the laterals of a design, against the trade's rules."""

from collections.abc import Iterator
from statistics import fmean

from reportgen.analysis.design_steps import DepthSteps
from reportgen.analysis.wind_spacing import spacing_rule
from reportgen.model.weather import mean_speed
from reportgen.publish.locale import Locale
from reportgen.publish.pages.design.steps import Step
from reportgen.publish.pages.measures import RULE_NAMES
from reportgen.publish.pages.parts import nozzle_name
from reportgen.publish.report import Report
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION


def sprinklers(report: Report, locale: Locale) -> Iterator[Step]:
    """Yield the sprinkler's pressure, flow and reach, its spacings, and how it waters."""
    _ = locale
    system = report.system
    heads = [head for position in report.plan.positions for head in position.heads]
    pressures = [head.pressure for head in heads]
    wetted = 2 * report.plan.patterns[heads[len(heads) // 2].pattern].reach
    spread = _("the mean of {range}", range=locale.span(min(pressures), max(pressures), "pressure"))
    yield Step(_("Nozzle"), nozzle_name(system.sprinkler.nozzle, locale), system.sprinkler.model or "")
    yield Step(_("Pressure"), locale.amount(fmean(pressures), "pressure"), spread)
    yield Step(_("Flow"), locale.amount(fmean(head.flow for head in heads), "flow", 1), _("the mean"))
    yield Step(_("Wetted diameter"), locale.amount(wetted, "length"), _("in still air"))
    if wetted:
        yield from _spacings(report, wetted, locale)
    rule = locale.tell(RULE_NAMES[system.limits.rate_rule])
    limit = f"≤ {locale.compact(system.limits.max_rate, 'rate')} {rule}"
    yield Step(_("Peak rate"), locale.amount(report.metrics.peak_rate, "rate"), limit)
    yield Step(_("Uniformity (DU)"), locale.amount(report.metrics.du, "share"), _("from the simulation"))


def _spacings(report: Report, wetted: float, locale: Locale) -> Iterator[Step]:
    _ = locale
    rule = spacing_rule(mean_speed(report.system.winds))

    def step(label: str, spacing: float, most: float) -> Step:
        working = _(
            "{share} of the wetted diameter; the rule for this wind is {most}",
            share=locale.amount(spacing / wetted, "share", -1),
            most=locale.amount(most, "share", -1),
        )
        return Step(label, locale.compact(spacing, "length"), working)

    outlets = max((placement.outlets for placement in report.placements), key=len)
    if len(outlets) > 1:
        yield step(_("Sprinkler spacing"), (outlets[-1] - outlets[0]) / (len(outlets) - 1), rule.along)
    if mainline := report.system.mainline:
        yield step(_("Between laterals"), mainline.valve_spacing, rule.between)


def laterals(report: Report, steps: DepthSteps, locale: Locale) -> Iterator[Step]:
    """Yield how many laterals run, the flow of each, and the worst range of pressure along one."""
    _ = locale
    positions = report.plan.positions
    at_once = max(len(irrigation_set.placements) for irrigation_set in report.plan.layout.sets)
    yield Step(_("Laterals"), str(at_once), _("that run at once"))
    heads = fmean(len(position.heads) for position in positions)
    working = _(
        "{count} sprinklers × {flow}",
        count=round(heads, 1),
        flow=locale.amount(steps.lateral_flow / heads, "flow", 1),
    )
    yield Step(_("Mean flow of a lateral"), locale.amount(steps.lateral_flow, "flow", 1), working)
    worst = max(positions, key=lambda position: position.pressure_variation)
    working = _(
        "({most} − {least}) ÷ {mean}, at position {label}; the rule is {limit}",
        most=locale.amount(worst.pressures.max(), "pressure"),
        least=locale.amount(worst.pressures.min(), "pressure"),
        mean=locale.amount(worst.pressures.mean(), "pressure"),
        label=worst.placement.label,
        limit=locale.compact(MOST_VARIATION, "share"),
    )
    yield Step(_("Range of pressure"), locale.amount(worst.pressure_variation, "share", -1), working)
