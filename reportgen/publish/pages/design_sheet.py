"""The design package: each figure with its working, in the handbook's order, for the page and as a PDF."""

from collections.abc import Sequence

from reportgen.analysis.design_steps import depth_steps
from reportgen.analysis.studies.pumping import Pumping
from reportgen.publish.blocks import Block, Cell, Points, Section, Table, Text
from reportgen.publish.bulletin import Masthead, sections_pdf
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page
from reportgen.publish.pages.assumptions import assumption_blocks
from reportgen.publish.pages.design.costs import cost_blocks
from reportgen.publish.pages.design.plan import plan_figure
from reportgen.publish.pages.design.pump import friction_note, losses, pump_and_motor
from reportgen.publish.pages.design.sprinklers import laterals, sprinklers
from reportgen.publish.pages.design.steps import steps_table
from reportgen.publish.pages.design.water import depth_needed, set_time, soil_and_crop
from reportgen.publish.pages.estimates import estimate_note
from reportgen.publish.pages.routine import routine_blocks
from reportgen.publish.report import Report
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.site import Site
from reportgen.publish.verdict import verdict

_LINE_TO_WRITE_ON = Cell("_" * 22, tone="blank")


def has_design_sheet(report: Report) -> bool:
    """Return whether a report asks for a design package, and has a plan that waters its field."""
    return bool(report.source.design_sheet and report.result.pumping and report.metrics.mean_depth)


def design_sheet_blocks(report: Report, pumping: Pumping, locale: Locale) -> list[Block]:
    """Return the drawing, the working and the lines to sign, for a page that says the rest elsewhere."""
    if not report.metrics.mean_depth:
        return []
    working = [block for section in _working(report, pumping, locale) for block in section.blocks]
    return [plan_figure(report, locale), *working, _signatures(locale)]


def design_pdf(report: Report, followed: PrintedTimetable | None, site: Site, locale: Locale) -> Files:
    """Return the whole package as design.pdf, with the routine of the timetable that is `followed`."""
    _ = locale
    pumping = report.result.pumping
    assert pumping
    sections = [
        Section("plan", "", [*_standing(report, locale), plan_figure(report, locale)]),
        *_working(report, pumping, locale),
        Section("routine", _("The routine"), routine_blocks(report, followed, locale)),
        Section(
            "inputs", _("Assumptions"), [*assumption_blocks(report, locale), *estimate_note([report], locale)]
        ),
        Section("signatures", "", [_signatures(locale)]),
    ]
    masthead = Masthead(report.title(locale), series=_("Design package"))
    page = Page(site, f"{report.folder}/design.pdf", locale)
    return sections_pdf(masthead, sections, page, report.source.description)


def _standing(report: Report, locale: Locale) -> Sequence[Block]:
    """Return the verdict with every fault and warning, which whoever signs must have seen."""
    faults = [problem.text for problem in report.problems]
    faults += [caution.text for caution in report.cautions]
    faults += report.other_warnings
    blocks: list[Block] = [Text(verdict(report, locale).sentence)]
    if faults:
        blocks.append(Points([locale.tell(fault) for fault in faults]))
    return blocks


def _working(report: Report, pumping: Pumping, locale: Locale) -> list[Section]:
    """Return the steps from the soil to the year's cost."""
    _ = locale
    steps = depth_steps(report.system, report.plan)
    need: list[Block] = []
    if season := report.scenario.season:
        need.append(steps_table(_("Soil and crop"), soil_and_crop(season, locale), locale))
    need.append(steps_table(_("Interval and depth"), depth_needed(report, steps, locale), locale))
    need.append(Text(_("Figures are rounded, so a check by hand may differ in the last digit.")))
    watering = [
        steps_table(_("Sprinkler"), sprinklers(report, locale), locale),
        steps_table(_("Lateral"), laterals(report, steps, locale), locale),
        steps_table(_("Set time"), set_time(report, steps, locale), locale),
    ]
    way = _("From the water's surface to the weakest nozzle (position {label})", label=pumping.label)
    pump: list[Block] = [
        steps_table(way, losses(report, pumping, locale), locale),
        friction_note(report, locale),
        steps_table(
            _("The pump's duty, at the most demanding set"), pump_and_motor(report, pumping, locale), locale
        ),
    ]
    return [
        Section("need", _("Water needed"), need),
        Section("watering", _("Sprinklers and sets"), watering),
        Section("pump", _("Pump and pipes"), pump),
        Section("costs", _("Parts and costs"), cost_blocks(report, locale)),
    ]


def _signatures(locale: Locale) -> Table:
    _ = locale
    roles = (_("Designed by"), _("Checked by"), _("Accepted by"))
    rows = [(role, _LINE_TO_WRITE_ON, _LINE_TO_WRITE_ON, _LINE_TO_WRITE_ON) for role in roles]
    return Table(_("Signatures"), (_("Role"), _("Name"), _("Signed"), _("Date")), rows, words=(1, 2, 3))
