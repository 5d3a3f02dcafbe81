"""The tables of a comparison, and the words for the basis that they are on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from reportgen.analysis.comparison.basis import (
    Basis,
    Figures,
    SameCycle,
    SameDepth,
    SameSeason,
    uses_offset,
)
from reportgen.publish.blocks import Cell, Row, Table
from reportgen.publish.comparison import FieldPlans
from reportgen.publish.locale import Locale
from reportgen.publish.pages.assumptions import assumptions
from reportgen.publish.pages.estimates import du_range_text
from reportgen.publish.pages.measures import (
    format_measure,
    measure_cell,
    measure_label,
    money_text,
    verdict_cell,
)
from reportgen.publish.pages.season import crop_name
from reportgen.publish.report import Report

_Cells = dict[str, Cell]  # by the heading of their column
_NO_FIGURE = Cell("–")


def plan_link(report: Report, number: int) -> Cell:
    """Return a table cell with a plan's number and title, linked to its page."""
    return Cell(f"{number}. {report.source.title}", number, f"{report.folder}/index.html")


def quoted_title(report: Report) -> str:
    """Return a scenario's title in quotation marks, for a sentence."""
    return f"“{report.source.title}”"


def field_size(report: Report, locale: Locale) -> str:
    """Return the area and the sides of a plan's field."""
    _ = locale
    return assumptions(report, locale)[_("Field")]


def basis_name(basis: Basis, locale: Locale) -> str:
    """Return what the figures are for, as words that can follow "for"."""
    _ = locale
    if isinstance(basis, SameSeason):
        return _(
            "the season from {first} to {last}",
            first=locale.day(basis.start, "MMMd"),
            last=locale.day(basis.start + timedelta(basis.days - 1), "yMMMd"),
        )
    depth = locale.compact(basis.depth, "depth")
    days = locale.duration(basis.minutes)
    if isinstance(basis, SameCycle):
        return _("one cycle of {days}, with {depth} required", depth=depth, days=days)
    return _("{depth} on the driest quarter in {days}", depth=depth, days=days)


def figure_texts(figures: Figures, locale: Locale) -> dict[str, str]:
    """Return a plan's "labour", "du" and "water", with their units."""
    return {
        "labour": format_measure("labour", figures.labour, locale),
        "du": format_measure("du", figures.du, locale),
        "water": format_measure("water", figures.pumped, locale),
    }


def _sorting(text: str, value: float) -> Cell:
    return Cell(text, float(f"{value:.6g}"))


def _figure_cells(report: Report, figures: Figures, locale: Locale) -> _Cells:
    _ = locale
    texts = figure_texts(figures, locale)
    cells = {
        _("Moves"): _sorting(locale.number(figures.moves), figures.moves),
        _("Work"): _sorting(texts["labour"], figures.labour),
        _("Water"): _sorting(texts["water"], figures.pumped),
        measure_label("du", locale): measure_cell(report, "du", locale),
    }
    if du_range := report.result.du_range:
        cells[_("Range of DU")] = _sorting(du_range_text(du_range, locale), du_range[0])
    if uses_offset(report.result):
        cells[_("DU with offset cycles")] = _sorting(texts["du"], figures.du)
    if costs := report.source.prices.running_costs(figures):
        cost = sum(costs.values())
        cells[_("Cost")] = _sorting(money_text(report, cost, locale), cost)
    return cells


def _basis_cells(report: Report, figures: Figures, basis: Basis, locale: Locale) -> _Cells:
    """Return the cells that show what the plan gives on its basis."""
    _ = locale
    if isinstance(basis, SameSeason):
        unmet = report.season_plan.totals.unmet
        return {_("Crop's need not met"): _sorting(locale.amount(unmet, "depth"), unmet)}
    if isinstance(basis, SameDepth):
        every = report.system.limits.every
        return {
            _("Cycle length"): _sorting(locale.duration(every), every),
            _("Cycles needed"): _sorting(locale.number(figures.cycles, 2), figures.cycles),
        }
    return {
        measure_label(name, locale): measure_cell(report, name, locale) for name in ("min_depth", "peak_rate")
    }


def _table(caption: str, reports: Mapping[int, Report], cells: Mapping[int, _Cells], locale: Locale) -> Table:
    """Return a row for each plan, with every column that any of them has a cell for."""
    _ = locale
    fullest_first = sorted(cells.values(), key=len, reverse=True)
    columns = list(dict.fromkeys(heading for row in fullest_first for heading in row))
    rows: list[Row] = []
    for number, report in reports.items():
        figures = [cells.get(number, {}).get(heading, _NO_FIGURE) for heading in columns]
        rows.append((plan_link(report, number), verdict_cell(report, locale), *figures))
    return Table(caption, (_("Plan"), _("Meets the limits"), *columns), rows, words=(1,))


def summary_table(plans: FieldPlans, locale: Locale) -> Table:
    """Return a sortable table of the plans for one field, on their common basis."""
    _ = locale
    cells = {}
    for number, figures in plans.figures.items():
        report = plans.reports[number]
        cells[number] = _figure_cells(report, figures, locale)
        cells[number] |= _basis_cells(report, figures, plans.basis, locale)
    caption = _("Each plan, for {basis}", basis=basis_name(plans.basis, locale))
    return replace(_table(caption, plans.reports, cells, locale), sortable=True)


def lone_plans_table(fields: Sequence[FieldPlans], locale: Locale) -> Table:
    """Return a list of plans that each have a field to themselves, and so a basis of their own."""
    _ = locale
    reports = {}
    cells = {}
    for plans in fields:
        ((number, report),) = plans.reports.items()
        reports[number] = report
        days = locale.duration(report.system.limits.every)
        if isinstance(plans.basis, SameSeason):
            days = _("The season")
        cells[number] = {
            _("Field"): Cell(locale.compact(report.system.field.area, "area")),
            _("Figures for"): Cell(days),
        }
        if number in plans.figures:
            cells[number] |= _figure_cells(report, plans.figures[number], locale)
    return _table(_("Each plan on its own field, not ranked"), reports, cells, locale)


def _season_assumptions(report: Report, locale: Locale) -> dict[str, str]:
    _ = locale
    season = report.season
    weather = _(
        "the crop needs {use}, and rain brings {rain}",
        use=locale.amount(float(season.crop_et.sum()), "depth", -1),
        rain=locale.amount(float(season.rain.sum()), "depth", -1),
    )
    return {_("Crop"): crop_name(season, locale), _("Soil"): locale(season.soil), _("Weather"): weather}


def differing_assumptions(plans: FieldPlans, locale: Locale) -> dict[str, dict[str, list[int]]]:
    """Return each input on which the plans disagree, with the numbers of the plans for each of its values."""
    inputs: dict[str, dict[str, list[int]]] = {}
    for number, report in plans.reports.items():
        assumed = assumptions(report, locale)
        if isinstance(plans.basis, SameSeason):
            assumed |= _season_assumptions(report, locale)
        for name, value in assumed.items():
            inputs.setdefault(name, {}).setdefault(value, []).append(number)
    return {name: values for name, values in inputs.items() if len(values) > 1}


def assumptions_tables(plans: FieldPlans, locale: Locale) -> list[Table]:
    """Return a table of the inputs on which the plans for one field disagree, or nothing if they agree."""
    _ = locale
    rows = [
        (name, value, ", ".join(map(str, numbers)))
        for name, values in differing_assumptions(plans, locale).items()
        for value, numbers in values.items()
    ]
    if not rows:
        return []
    return [
        Table(_("Where the assumptions differ"), (_("Input"), _("Value"), _("Plans")), rows, words=(1, 2))
    ]
