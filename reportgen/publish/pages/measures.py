"""The measures by which plans are described and compared, by name."""

from dataclasses import dataclass

from reportgen.common.constants import MINUTE
from reportgen.common.messages import Kind, Message, say
from reportgen.model.limits import Limits
from reportgen.publish.blocks import Cell
from reportgen.publish.costs import with_currency
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.verdict import verdict

_NEARLY_ALL = 0.999  # of the field
_GOOD_DU = 0.85
_FAIR_DU = 0.7


@dataclass(frozen=True)
class Measure:
    """How one of a plan's figures is labelled, shown and explained."""

    label: Message
    kind: Kind | None  # None for a count or a ratio
    meaning: Message | None = None


MEASURES = {
    "du": Measure(
        say("Uniformity (DU)"),
        "share",
        say(
            "The mean depth on the driest quarter of the field, over the mean on all of it. "
            "Under 70 % is uneven, under 60 % poor, and over 90 % excellent."
        ),
    ),
    "cu": Measure(
        say("Christiansen's uniformity (CU)"),
        "share",
        say("100 % less the average departure from the mean depth. It is kinder to dry patches than DU."),
    ),
    "du_low_half": Measure(say("Low-half DU"), "share", say("As DU, for the drier half.")),
    "scheduling_coefficient": Measure(
        say("Scheduling coefficient"),
        None,
        say("How many times longer the water must run for the driest 5 % to get the mean depth."),
    ),
    "min_depth": Measure(
        say("Least depth"), "depth", say("At the driest point, edges and corners included.")
    ),
    "mean_depth": Measure(say("Mean depth"), "depth", say("Over the whole field, in one cycle.")),
    "max_depth": Measure(say("Greatest depth"), "depth", say("At the wettest point.")),
    "covered": Measure(
        say("Field fully watered"), "share", say("The share of the field that gets the required depth.")
    ),
    "peak_rate": Measure(
        say("Peak rate"), "rate", say("The fastest that any point is watered, under the rate rule.")
    ),
    "outside": Measure(say("Water past the boundary"), "volume", say("It lands outside the field.")),
    "efficiency": Measure(
        say("Efficiency"), "share", say("The share of the pumped water that goes to meet the required depth.")
    ),
    "moves": Measure(say("Moves"), None),
    "visits": Measure(say("Extra visits"), None),
    "labour": Measure(say("Work"), "hours"),
    "pump_time": Measure(say("Pumping"), "hours"),
    "water": Measure(say("Water"), "volume"),
    "carried": Measure(say("Distance carried"), "length"),
    "farthest": Measure(say("Farthest from a sprinkler"), "length"),
    "running_rate": Measure(say("Greatest rate while running"), "rate"),
    "least_rate": Measure(say("Least depth for each hour of a set"), "rate"),
    "cost": Measure(say("Cost"), None),
}


def measure_value(report: Report, name: str) -> float | None:
    """Return the value of one of `MEASURES` in SI, or None if there is no plan or no price."""
    if not report.plan.positions:
        return None
    metrics = report.metrics
    match name:
        case "water":
            return metrics.pumped
        case "farthest":
            return report.result.farthest
        case "running_rate":
            return report.result.running_rate
        case "least_rate":
            return metrics.min_depth / (max(report.plan.run_minutes, default=1) * MINUTE)
        case "cost":
            costs = report.costs(metrics)
            return sum(costs.values()) if costs else None
    value: float = getattr(metrics, name)
    return value


def money_text(report: Report, amount: float, locale: Locale, *, to_the_cent: bool = False) -> str:
    """Return a sum of money with the scenario's currency. An estimate is rounded, and a price is not."""
    number = locale.number(amount, 2) if to_the_cent else locale.money(amount)
    return with_currency(number, report.source.prices.currency)


def format_measure(name: str, value: float | None, locale: Locale) -> str:
    """Return a value in SI as the named measure is shown, or a dash for None."""
    kind = MEASURES[name].kind
    if value is None:
        return "–"
    return locale.amount(value, kind) if kind else locale.number(value, 2, trim=True)


def measure_text(report: Report, name: str, locale: Locale) -> str:
    """Return one of a plan's measures with its unit."""
    value = measure_value(report, name)
    # A dry corner can be too small to show in the share, which must not then read as the whole field.
    has_dry_spot = report.metrics.min_depth < 0.99999 * report.system.limits.min_depth
    if name == "covered" and (value or 0) > _NEARLY_ALL and has_dry_spot:
        return f"> {locale.amount(_NEARLY_ALL, 'share')}"
    if name == "cost" and value is not None:
        return money_text(report, value, locale)
    return format_measure(name, value, locale)


def measure_cell(report: Report, name: str, locale: Locale) -> Cell:
    """Return one of a plan's measures as a table cell that sorts by value."""
    value = measure_value(report, name)
    return Cell(measure_text(report, name, locale), None if value is None else float(f"{value:.6g}"))


def measure_label(name: str, locale: Locale) -> str:
    """Return the name of a measure in the reader's language."""
    return locale.tell(MEASURES[name].label)


RULE_NAMES = {
    "any-hour": say("in any hour"),
    "instant": say("while running"),
    "cycle-average": say("averaged over the pumping time"),
}


def depth_label(limits: Limits, locale: Locale) -> str:
    """Return the name of the depth that is held to the limit."""
    _ = locale
    if limits.efficiency:
        return _("Net depth, at an efficiency of {share}", share=locale.compact(limits.efficiency, "share"))
    if limits.for_low_quarter:
        return _("Depth on the driest quarter")
    if limits.cover >= 1:
        return _("Depth at every point")
    return _("Depth on {share} of the field", share=locale.compact(limits.cover, "share"))


def verdict_cell(report: Report, locale: Locale) -> Cell:
    """Return a table cell that says whether a plan meets its limits, and if not, why."""
    _ = locale
    standing = verdict(report, locale)
    if standing.state == "met":
        return Cell(_("Yes"), 2, tone="good")
    if standing.state == "doubtful":
        return Cell(_("Yes, with faults: {reasons}", reasons=standing.reasons), 1, tone="fair")
    return Cell(_("No: {reasons}", reasons=standing.reasons), 0, tone="poor")


def du_tone(du: float) -> str:
    """Return "good", "fair" or "poor" for a DU given as a fraction."""
    if du >= _GOOD_DU:
        return "good"
    if du >= _FAIR_DU:
        return "fair"
    return "poor"


def du_key(locale: Locale) -> list[Cell]:
    """Return what each tone of `du_tone` means, for a table's key."""
    _ = locale
    good = locale.compact(_GOOD_DU, "share")
    fair = locale.compact(_FAIR_DU, "share")
    return [
        Cell(_("Green: DU of {good} or more", good=good), tone="good"),
        Cell(_("Yellow: {fair} to {good}", fair=fair, good=good), tone="fair"),
        Cell(_("Orange: under {fair}", fair=fair), tone="poor"),
    ]
