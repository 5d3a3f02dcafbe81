"""One sprinkler's pattern, and how even it would be at other spacings."""

import numpy as np

from reportgen.analysis.findings import OffsetEffect
from reportgen.analysis.studies.spacing import SpacingTables
from reportgen.analysis.studies.study import Study
from reportgen.publish.blocks import Block, Cell, Figure, Row, Table, Text
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.assumptions import PATTERN_NAMES
from reportgen.publish.pages.measures import du_tone
from reportgen.publish.report import Report
from reportgen.simulation.distribution.lattices import LATTICES


def profile_figure(report: Report, study: Study, locale: Locale) -> Figure:
    """Return the chart of one sprinkler's application rate against distance."""
    _ = locale
    profile = study.profile
    landing = study.head_flow * (1 - report.plan.loss)
    headings = (
        locale.column_heading(_("Distance from the sprinkler"), "length"),
        locale.column_heading(_("Rate"), "rate"),
    )
    radii = np.linspace(0, profile.reach, 11)
    rows = [
        (locale.without_unit(radius, "length"), locale.without_unit(rate, "rate", 1))
        for radius, rate in zip(radii, profile.at(radii) * landing, strict=True)
    ]
    line = Series(
        "",
        np.r_[profile.radii, profile.reach] / locale.unit("length").size,
        np.r_[profile.shares, 0] * landing / locale.unit("rate").size,
    )
    caption = _(
        "At {pressure}, one sprinkler gives {flow} and throws {radius} in still air. Pattern: {pattern}.",
        pressure=locale.amount(study.head_pressure, "pressure"),
        flow=locale.amount(study.head_flow, "flow"),
        radius=locale.amount(study.throw, "length"),
        pattern=PATTERN_NAMES[report.system.sprinkler.pattern],
    )
    if source := report.system.sprinkler.source:
        caption += " " + _("Source of the sprinkler's data: {source}.", source=source)
    return Figure(
        _("One sprinkler"),
        caption,
        chart([line], *headings, locale),
        Table(_("One sprinkler"), headings, rows),
    )


def _uniformity_cell(du: float, cu: float, locale: Locale) -> Cell:
    return Cell(f"{locale.number(du * 100)} ({locale.number(cu * 100)})", tone=du_tone(du))


def spacing_tables(tables: SpacingTables, locale: Locale) -> list[Table]:
    """Return a table of DU and CU by spacing for each lattice."""
    _ = locale
    spacings = [locale.compact(spacing, "length") for spacing in tables.spacings]
    captions = {
        "rectangular": _("Sprinklers in a rectangular pattern: DU (and CU), %"),
        "triangular": _("Sprinklers in a triangular pattern: DU (and CU), %"),
    }
    headings = (_("Along the lateral ↓, between laterals →"), *spacings)
    shown = []
    for lattice in LATTICES:
        rows: list[Row] = []
        for along, dus, cus in zip(spacings, tables.du[lattice], tables.cu[lattice], strict=True):
            cells = [_uniformity_cell(du, cu, locale) for du, cu in zip(dus, cus, strict=True)]
            rows.append((along, *cells))
        shown.append(Table(captions[lattice], headings, rows))
    return shown


def edge_figure(study: Study, locale: Locale) -> Figure:
    """Return the chart of DU along an edge against the first lateral's distance from it."""
    _ = locale
    edge = study.edge
    headings = (
        locale.column_heading(_("From the edge to the first lateral"), "length"),
        locale.column_heading("DU", "share"),
    )
    rows = [
        (locale.without_unit(margin, "length"), locale.without_unit(du, "share"))
        for margin, du in zip(edge.margins, edge.du, strict=True)
    ]
    caption = _(
        "With sprinklers {along} apart and laterals {between} apart, the strip along an edge is most even, "
        "at {du}, with the first lateral {margin} from the edge.",
        along=locale.compact(edge.along, "length"),
        between=locale.compact(edge.between, "length"),
        du=locale.amount(float(edge.du.max()), "share"),
        margin=locale.compact(float(edge.margins[edge.du.argmax()]), "length"),
    )
    line = Series("", edge.margins / locale.unit("length").size, edge.du * 100, shape="dots")
    return Figure(
        _("Near an edge"),
        caption,
        chart([line], *headings, locale, from_zero=False, ceiling=100),
        Table(_("Near an edge"), headings, rows),
    )


def _offset_text(report: Report, offset: OffsetEffect, in_use: bool, locale: Locale) -> str:
    _ = locale
    values = {
        "distance": locale.compact(offset.distance, "length"),
        "one": locale.amount(report.metrics.du, "share"),
        "two": locale.amount(offset.du, "share"),
    }
    if in_use:
        return _(
            "Every other cycle is offset by {distance}. Over two cycles that takes DU from {one} to {two}.",
            **values,
        )
    return _(
        "Offsetting every other cycle by {distance} would take DU over two cycles from {one} to {two}.",
        **values,
    )


def spacing_blocks(report: Report, study: Study, locale: Locale) -> list[Block]:
    """Return the sprinkler's profile, the spacing tables, the edge chart and the effect of an offset."""
    introduction = locale(
        "The tables show what this sprinkler would give at other spacings, in the middle of a large "
        "field. Green is a DU of 85 % or more, and orange under 70 %."
    )
    blocks: list[Block] = [
        profile_figure(report, study, locale),
        Text(introduction),
        *spacing_tables(study.spacing, locale),
        edge_figure(study, locale),
    ]
    if report.offset and (mainline := report.system.mainline):
        blocks.append(Text(_offset_text(report, report.offset, mainline.offset, locale)))
    return blocks
