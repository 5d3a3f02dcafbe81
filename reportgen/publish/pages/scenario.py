"""A scenario's page: the answer first, and the engineering folded away below."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.publish.blocks import Block, Link, Section, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.alternatives import alternatives_blocks
from reportgen.publish.pages.answer import Headline, headlines, limits_table, uniformity_table
from reportgen.publish.pages.assumptions import assumption_blocks
from reportgen.publish.pages.design_sheet import design_sheet_blocks, has_design_sheet
from reportgen.publish.pages.estimates import estimate_note
from reportgen.publish.pages.field_test import field_test_blocks
from reportgen.publish.pages.hydraulics import hydraulics_blocks
from reportgen.publish.pages.moving import moving_blocks
from reportgen.publish.pages.parts import parts_blocks
from reportgen.publish.pages.published import published_blocks
from reportgen.publish.pages.pump import pump_blocks
from reportgen.publish.pages.remedies import remedy_blocks
from reportgen.publish.pages.routine import routine_blocks
from reportgen.publish.pages.season import season_blocks
from reportgen.publish.pages.spacing import spacing_blocks
from reportgen.publish.pages.stability import stability_blocks
from reportgen.publish.pages.sweep import sweep_table
from reportgen.publish.pages.water_maps import depth_figure, position_figure, rate_figure
from reportgen.publish.report import Report
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.verdict import verdict


class ProblemText(NamedTuple):
    """A missed limit in the reader's language, with what would mend it."""

    text: str
    remedies: list[str]


@dataclass(frozen=True)
class ScenarioPage:
    """Everything that a scenario's page says, which its template knows as `report`."""

    name: str
    title: str
    description: str  # Markdown
    feasible: bool
    verdict: str
    problems: list[ProblemText]
    warnings: list[str]
    headlines: list[Headline]
    actions: list[Link]
    sections: list[Section]
    downloads: list[Link]
    parent: Link | None
    cautioned: bool = False
    has_charts: bool = False
    farms: Sequence[Text] = ()  # a notice of each farm that the field is part of


def _downloads(report: Report, followed: PrintedTimetable | None, locale: Locale) -> list[Link]:
    _ = locale
    names = {"result.json": "result.json"}
    if report.plan.positions:
        names |= {
            "map.csv": _("Every cell (CSV)"),
            "sprinklers.csv": _("Every sprinkler (CSV)"),
            "parts.csv": _("Parts (CSV)"),
            "network.inp": _("Network for EPANET"),
            "map.svg": _("Map (SVG)"),
        }
        if report.source.anchor:
            names |= {
                "plan.kml": _("Plan for Google Earth (KML)"),
                "plan.geojson": _("Plan for GIS (GeoJSON)"),
            }
    if report.result.season:
        names["soil-water.csv"] = _("Every day (CSV)")
    links = [Link(text, f"{report.folder}/{name}") for name, text in names.items()]
    if followed:
        links.insert(1, Link(_("Timetable (CSV)"), followed.path(".csv")))
    return links


def _answer_sections(report: Report, followed: PrintedTimetable | None, locale: Locale) -> list[Section]:
    _ = locale
    result = report.result
    sections: list[Section] = []
    if result.maps:
        overview: list[Block] = [depth_figure(report, locale)]
        if not (report.system.mainline or report.system.hose):
            unfed = _(
                "No feed was planned: the supply's full pressure is taken to be at every inlet, wherever "
                "it lies. Add a hose or a mainline to plan how the water gets there."
            )
            overview.append(Text(unfed))
        sections.append(Section("map", _("Where the water goes"), overview))
        sections.append(Section("routine", _("The routine"), routine_blocks(report, followed, locale)))
    if remedies := remedy_blocks(report, locale):
        sections.append(Section("remedies", _("What would help"), remedies))
    if report.swept and not report.subfolder:
        sections.append(Section("sweep", _("Other settings"), [sweep_table(report, locale)]))
    return sections


def _engineering_sections(report: Report, locale: Locale) -> list[Section]:
    _ = locale
    result = report.result
    sections: list[Section] = []
    if has_design_sheet(report) and result.pumping:
        sections.append(
            Section("design", _("Design sheet"), design_sheet_blocks(report, result.pumping, locale))
        )
    if result.maps:
        sections.append(Section("limits", _("Against the limits"), [limits_table(report, locale)]))
    if result.season:
        sections.append(Section("season", _("Through the season"), season_blocks(report, locale)))
    if result.maps:
        figures = (rate_figure(report, locale), position_figure(report, locale))
        sections.append(
            Section(
                "uniformity",
                _("How even it is"),
                [uniformity_table(report, locale), *estimate_note([report], locale), *figures],
            )
        )
    if result.calibration:
        sections.append(Section("field-test", _("Your catch cans"), field_test_blocks(report, locale)))
    if choices := result.choices:
        sections.append(Section("choices", _("Other plans"), alternatives_blocks(report, choices, locale)))
    if report.source.published and not report.subfolder:
        sections.append(Section("published", _("As published"), published_blocks(report, locale)))
    if (study := result.study) and result.pumping:
        sections += [
            Section("moving", _("Moving the pipe"), moving_blocks(report, study, locale)),
            Section("pump", _("Pump and pipes"), pump_blocks(report, result.pumping, locale)),
            Section("parts", _("Parts"), parts_blocks(report, locale)),
            Section("hydraulics", _("Hydraulics"), hydraulics_blocks(report, study, locale)),
            Section("spacing", _("Sprinkler and spacing"), spacing_blocks(report, study, locale)),
            Section("stability", _("Wind and low pressure"), stability_blocks(report, study, locale)),
        ]
    inputs = assumption_blocks(report, locale)
    inputs.append(Text("", [Link(_("Each model's equation, range and source"), "methods.html")]))
    return [*sections, Section("inputs", _("Assumptions"), inputs)]


def _problem_texts(report: Report, locale: Locale) -> list[ProblemText]:
    """Return each missed limit with its causes and remedies, and then each fault."""
    texts = []
    for problem in report.problems:
        lines = [locale.tell(cause) for cause in problem.causes]
        lines += [locale.tell(remedy.text) for remedy in report.remedies(problem.limit)]
        texts.append(ProblemText(locale.tell(problem.text), lines))
    return texts + [ProblemText(locale.tell(caution.text), []) for caution in report.cautions]


def scenario_page(
    report: Report, followed: PrintedTimetable | None, locale: Locale, other_languages: list[str]
) -> ScenarioPage:
    """Return the content of a scenario's page, which offers the timetable `followed` and no other."""
    _ = locale
    plan = report.plan
    sections = _answer_sections(report, followed, locale)
    sections += [replace(section, folded=True) for section in _engineering_sections(report, locale)]
    parent = None
    if report.subfolder:
        parent = Link(_("Back to the recommended plan"), f"{report.source.name}/index.html")
    return ScenarioPage(
        name=report.folder,
        title=report.title(locale),
        description=report.source.description,
        feasible=report.feasible,
        verdict=verdict(report, locale).sentence,
        problems=_problem_texts(report, locale),
        warnings=[locale.tell(warning) for warning in report.other_warnings],
        headlines=headlines(report, locale) if plan.positions else [],
        actions=followed.links(locale, other_languages) if followed else [],
        cautioned=bool(report.cautions),
        has_charts=bool(plan.positions),
        sections=sections,
        downloads=_downloads(report, followed, locale),
        parent=parent,
    )
