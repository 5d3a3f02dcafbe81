"""The tags by which a guide shows a scenario's results."""

import shlex
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from reportgen.common.errors import did_you_mean
from reportgen.publish.blocks import Block, Link, Text
from reportgen.publish.calculator.calculator import Calculator
from reportgen.publish.calculator.pages import calculator_html
from reportgen.publish.comparison import Comparison
from reportgen.publish.locale import Locale
from reportgen.publish.page import Page
from reportgen.publish.pages.answer import uniformity_table
from reportgen.publish.pages.comparison_verdict import verdict_blocks
from reportgen.publish.pages.design_sheet import design_sheet_blocks
from reportgen.publish.pages.estimates import estimate_note
from reportgen.publish.pages.measures import MEASURES, measure_text, measure_value
from reportgen.publish.pages.parts import parts_blocks
from reportgen.publish.pages.pump import (
    budget_table,
    curve_figure,
    duty_table,
    ground_profile_figure,
    pipes_table,
)
from reportgen.publish.pages.same_terms import same_terms_table
from reportgen.publish.pages.season import season_figures, totals_table
from reportgen.publish.pages.sweep import sweep_table
from reportgen.publish.pages.water_maps import depth_figure
from reportgen.publish.report import Report
from reportgen.publish.sheets.booklet import make_booklet
from reportgen.publish.sheets.printed import PrintedTimetable, timetable_to_follow

KINDS = (
    "map",
    "du-table",
    "timetable",
    "sweep",
    "season",
    "pump",
    "pipes",
    "parts",
    "design",
    "calculator",
    "comparison",
    "same-terms",
    "figure",
)
_OF_A_COMPARISON = ("comparison", "same-terms")


@dataclass(frozen=True)
class Tag:
    """A tag such as [[figure north du]]: its kind, its scenario or comparison, and any measure."""

    kind: str
    name: str
    measure: str = ""


def _known(word: str, choices: Collection[str], what: str) -> str:
    if word not in choices:
        listed = f" Expected one of: {', '.join(choices)}." if 0 < len(choices) < 25 else ""
        raise ValueError(f'there is no {what} "{word}".{did_you_mean(word, choices) or listed}')
    return word


def parse_tag(text: str, scenarios: Collection[str], comparisons: Collection[str]) -> Tag:
    """Return the tag for the text between double brackets, or raise ValueError."""
    kind, *words = shlex.split(text) or [""]
    _known(kind, KINDS, "tag")
    if len(words) != (2 if kind == "figure" else 1):
        raise ValueError(
            f"expected [[{kind} NAME{' du' * (kind == 'figure')}]], with quotes round a name that has spaces"
        )
    if kind in _OF_A_COMPARISON:
        return Tag(kind, _known(words[0], comparisons, "comparison"))
    name = _known(words[0].removesuffix(".toml"), scenarios, "scenario")
    return Tag(kind, name, _known(words[1].replace("-", "_"), MEASURES, "figure") if kind == "figure" else "")


def _comparison_blocks(tag: Tag, compared: Comparison, locale: Locale) -> list[Block]:
    more = Text("", [Link(compared.title, f"comparisons/{tag.name}.html")])
    if tag.kind == "comparison":
        return [*verdict_blocks(compared, locale), *estimate_note(compared.reports, locale), more]
    if not compared.same_terms:
        raise ValueError(f'the comparison "{tag.name}" has no same_terms')
    return [same_terms_table(compared, locale), more]


def _scenario_blocks(tag: Tag, report: Report, locale: Locale) -> list[Block]:
    if tag.kind == "map":
        return [replace(depth_figure(report, locale), title=report.source.title)]
    if tag.kind == "du-table":
        return [
            replace(uniformity_table(report, locale), caption=report.source.title),
            *estimate_note([report], locale),
        ]
    if tag.kind == "sweep" and report.swept:
        return [sweep_table(report, locale), *estimate_note([report], locale)]
    if tag.kind == "season" and report.result.season:
        return [totals_table(report, locale), season_figures(report, locale)[0]]
    if tag.kind == "parts":
        return parts_blocks(report, locale)
    if tag.kind == "pump" and (pumping := report.result.pumping):
        return [
            budget_table(report, pumping, locale),
            duty_table(report, locale),
            curve_figure(report, pumping, locale),
        ]
    if tag.kind == "design" and (pumping := report.result.pumping):
        return design_sheet_blocks(report, pumping, locale)
    if tag.kind == "pipes" and (pumping := report.result.pumping):
        return [pipes_table(report, pumping, locale), ground_profile_figure(pumping, locale)]
    raise ValueError(f'the scenario "{tag.name}" has no {tag.kind}')


def tag_html(
    tag: Tag,
    reports: Mapping[str, Report],
    comparisons: Mapping[str, Comparison],
    farms: Sequence[PrintedTimetable],
    calculator_of: Callable[[Report], Calculator],
    page: Page,
) -> Markup:
    """Return what a tag shows, in its scenario's units. Raise ValueError if there is no such thing."""
    if tag.kind in _OF_A_COMPARISON:
        compared = comparisons[tag.name]
        blocks = _comparison_blocks(tag, compared, page.site.locale(compared.units))
        return Markup(page.render("embed.html", blocks=blocks, booklet=None))
    report = reports[tag.name]
    locale = page.site.locale_of(report.source)
    if not report.plan.positions or (tag.measure and measure_value(report, tag.measure) is None):
        raise ValueError(f'the scenario "{tag.name}" has no {tag.measure or "plan"} to show')
    if tag.kind == "figure":
        return escape(measure_text(report, tag.measure, locale))
    if tag.kind == "calculator":
        return calculator_html(calculator_of(report), page, locale)
    if tag.kind == "timetable":
        timetable = timetable_to_follow(report, farms)
        assert timetable
        booklet = make_booklet(timetable.first_week_of_work(), page.site, locale)
        more = Text("", [Link(locale("Every week, to print"), timetable.path(".html"))])
        return Markup(page.render("embed.html", blocks=[more], booklet=booklet))
    return Markup(page.render("embed.html", blocks=_scenario_blocks(tag, report, locale), booklet=None))
