"""A design in a few words: for the terminal, and against the handbook's layout for its own sheet."""

from reportgen.design.brief import Brief
from reportgen.design.trials import Design
from reportgen.publish.costs import cost_text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import nozzle_name


def _cost(design: Design, brief: Brief, locale: Locale) -> str:
    return cost_text(design.cost, brief.costing, locale, relative=design.relative)


def design_summary(design: Design, brief: Brief, locale: Locale) -> str:
    """Return a design's DU, work, pump and cost, and how its crop fares."""
    _ = locale
    metrics = design.plan.metrics
    duty = design.plan.duty
    assert duty
    work = _("{labour} of work a cycle", labour=locale.amount(metrics.labour, "hours"))
    if design.season:
        work = _(
            "{labour} of work in the season, {days} days of stress",
            labour=locale.amount(design.season.totals.labour, "hours"),
            days=design.stress_days,
        )
    summary = _(
        "DU {du}, {work}, a pump of {flow} at {head}, and a yearly cost of {cost}.",
        du=locale.amount(metrics.du, "share"),
        work=work,
        flow=locale.amount(duty.flow, "flow"),
        head=locale.amount(duty.head, "length"),
        cost=_cost(design, brief, locale),
    )
    if efficiency := design.system.limits.efficiency:
        summary += " " + _(
            "It counts on an efficiency of {share}.", share=locale.compact(efficiency, "share")
        )
    return summary


def against_the_handbook(design: Design, conventional: Design | None, brief: Brief, locale: Locale) -> str:
    """Return what a design gains and loses beside the conventional layout for its brief."""
    _ = locale
    if not conventional:
        return _("No conventional layout was found that keeps the rules on this field.")
    if design is conventional:
        return _("This is the handbook's conventional layout. Nothing better was found for its aim.")
    system = conventional.system
    assert system.mainline
    outlets = system.lateral.outlets
    laterals = _("one lateral")
    if system.mainline.laterals > 1:
        laterals = _("{count} laterals", count=system.mainline.laterals)
    layout = _(
        "The handbook's conventional layout here has {laterals}, with {nozzle} nozzles on {along} by "
        "{between}.",
        nozzle=nozzle_name(system.sprinkler.nozzle, locale),
        along=locale.compact((outlets[-1] - outlets[0]) / max(len(outlets) - 1, 1), "length"),
        between=locale.compact(system.mainline.valve_spacing, "length"),
        laterals=laterals,
    )
    figures = _(
        "As designed, this one costs {cost} a year against its {other_cost}, takes {labour} of work a year "
        "against {other_labour}, and has DU {du} against {other_du}.",
        cost=_cost(design, brief, locale),
        other_cost=_cost(conventional, brief, locale),
        labour=locale.amount(design.year.labour, "hours"),
        other_labour=locale.amount(conventional.year.labour, "hours"),
        du=locale.amount(design.plan.metrics.du, "share"),
        other_du=locale.amount(conventional.plan.metrics.du, "share"),
    )
    if not design.season:
        return f"{layout} {figures}"
    stress = _(
        "Days of stress: {days} against {other}.", days=design.stress_days, other=conventional.stress_days
    )
    return f"{layout} {figures} {stress}"
