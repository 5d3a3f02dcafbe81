"""Pressures and flows on a scenario's page."""

import numpy as np

from reportgen.analysis.pipe_loads import flows_in_lateral
from reportgen.analysis.studies.study import Study
from reportgen.model.pipes import MOST_SPRINKLERS
from reportgen.publish.blocks import Block, Figure, Link, Table
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION


def lateral_figure(report: Report, locale: Locale) -> Figure:
    """Return the chart of pressure along the lateral, at the position where it varies most."""
    _ = locale
    worst = max(report.plan.positions, key=lambda position: round(position.pressure_variation, 6))
    outlets = worst.placement.outlets
    heads = worst.heads
    inlet = worst.placement.inlet_at
    distances = (np.array(outlets) - inlet) / locale.unit("length").size
    pressures = np.array([head.pressure for head in heads]) / locale.unit("pressure").size
    flows = [head.flow for head in heads]
    headings = (
        _("Sprinkler"),
        locale.column_heading(_("From the inlet"), "length"),
        locale.column_heading(_("Pressure"), "pressure"),
        locale.column_heading(_("Flow"), "flow"),
        locale.column_heading(_("Flow in the pipe"), "flow"),
    )
    rows = [
        (
            str(number),
            locale.without_unit(at - inlet, "length"),
            locale.without_unit(head.pressure, "pressure", 1),
            locale.without_unit(head.flow, "flow", 1),
            locale.without_unit(in_pipe, "flow"),
        )
        for number, (at, head, in_pipe) in enumerate(
            zip(outlets, heads, flows_in_lateral(worst), strict=True), 1
        )
    ]
    ends = np.array([-inlet, worst.placement.length - inlet]) / locale.unit("length").size
    series = [
        Series(_("At each sprinkler"), distances, pressures, shape="dots"),
        Series(
            _("Lowest that the 20 % rule allows"),
            ends,
            [pressures.max() - MOST_VARIATION * pressures.mean()] * 2,
            "limit",
        ),
    ]
    caption = _(
        "At position {label}, the worst, pressure varies by {variation} and each sprinkler gives "
        "{flow}. The design rule allows 20 %.",
        label=worst.placement.label,
        variation=locale.amount(worst.pressure_variation, "share"),
        flow=locale.span(min(flows), max(flows), "flow"),
    )
    title = _("Pressure and flow along the lateral")
    drawing = chart(series, headings[1], headings[2], locale, from_zero=False)
    return Figure(
        title,
        caption,
        drawing,
        Table(title, headings, rows),
        Link(_("Every sprinkler (CSV)"), f"{report.folder}/sprinklers.csv"),
    )


def hydraulics_blocks(report: Report, study: Study, locale: Locale) -> list[Block]:
    """Return the table of the supply's figures and the chart of the lateral."""
    _ = locale
    positions = report.plan.positions
    pressures = [head.pressure for position in positions for head in position.heads]
    least_at_supply = min(position.supply_pressure for position in positions)
    most = str(study.most_sprinklers)
    if study.most_sprinklers == MOST_SPRINKLERS:
        most += "+"
    rows = [
        (_("Sprinklers on the lateral"), str(max(len(position.heads) for position in positions))),
        (_("Most that the supply and pipe can carry on one level lateral"), most),
        (_("Greatest flow from the supply"), locale.amount(report.plan.greatest_flow, "flow")),
        (_("Least pressure at the supply"), locale.amount(least_at_supply, "pressure")),
        (_("Pressure at the sprinklers"), locale.span(min(pressures), max(pressures), "pressure")),
    ]
    leaked = report.metrics.pumped - report.metrics.water
    if leaked > 0:
        rows.append((_("Lost to leaks in a cycle"), locale.amount(leaked, "volume")))
    table = Table(_("The supply and the lateral"), (_("Measure"), _("Value")), rows)
    return [table, lateral_figure(report, locale)]
