"""The calculator as a page of the site, and as a part of a guide."""

from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from reportgen.analysis.design_steps import depth_steps
from reportgen.publish.blocks import Table
from reportgen.publish.calculator.calculator import OF_THE_PLAN, Calculator
from reportgen.publish.calculator.data import family_data, script_data
from reportgen.publish.calculator.form import form_groups
from reportgen.publish.figures.scales import depth_scale
from reportgen.publish.locale import LANGUAGES, Locale
from reportgen.publish.page import Page
from reportgen.publish.pages.estimates import estimate_caveat, general_caveat, is_estimated
from reportgen.publish.pages.measures import measure_text
from reportgen.publish.report import Report
from reportgen.publish.sheets.qr import qr_code
from reportgen.publish.site import Site

CALCULATOR_PAGES = ("calculator.html", *(f"calculator.{language}.html" for language in LANGUAGES))
_MAP_DRY = 0.8  # of the mean depth; less is orange
_MAP_WET = 1.2


def calculator_paths(site: Site) -> dict[str, str]:
    """Return the path of the calculator's page in each of the site's languages."""
    paths = {site.settings.language: "calculator.html"}
    return paths | {language: f"calculator.{language}.html" for language in site.other_languages}


def _context(calculator: Calculator, page: Page, locale: Locale) -> dict[str, Any]:
    report = calculator.report
    measured = [OF_THE_PLAN] if report and not is_estimated(report) else []
    catalogue = None
    if page.is_first("calculator"):
        catalogue = family_data(calculator.families[-1])
    return {
        "catalogue": catalogue,
        "groups": form_groups(calculator, locale),
        "data": script_data(calculator, locale),
        "scale": depth_scale(_MAP_DRY, _MAP_WET, locale.unit("share"), ""),
        "measured": measured,
        "caveat": general_caveat(locale),
        "report": report,
    }


def calculator_files(calculator: Calculator, site: Site) -> dict[str, bytes]:
    """Return the calculator's page in each language, by path."""
    paths = calculator_paths(site)
    files: dict[str, bytes] = {}
    for language, path in paths.items():
        locale = site.locale(language=language)
        page = Page(site, path, locale)
        files |= page.file("calculator.html", translated=paths, **_context(calculator, page, locale))
    return files


def _worked_example(calculator: Calculator, report: Report, locale: Locale) -> Table:
    """Return the plan's own figures, for paper and for a browser without scripts."""
    _ = locale
    start = calculator.start
    steps = depth_steps(report.system, report.plan)
    du = measure_text(report, "du", locale)
    if is_estimated(report):
        du = f"{du} ({estimate_caveat(report, locale)})"
    spacings = (locale.compact(start.along, "length"), locale.compact(start.between, "length"))
    rows = [
        (_("Nozzle"), locale.compact(report.system.sprinkler.nozzle, "nozzle")),
        (_("Gauge at a nozzle"), locale.amount(start.pressure, "pressure")),
        (_("Spacing"), " × ".join(spacings)),
        (_("Run each set"), locale.amount(steps.set_time, "duration")),
        (_("Water every"), locale.amount(steps.interval, "duration")),
        (_("Flow"), locale.amount(report.plan.greatest_flow, "flow")),
        (_("Depth"), locale.amount(report.metrics.mean_depth, "depth")),
        ("DU", du),
    ]
    caption = _("A worked example, over the whole field: {title}", title=report.source.title)
    return Table(caption, [_("Figure"), _("Value")], rows, words=[1])


def calculator_html(calculator: Calculator, page: Page, locale: Locale) -> Markup:
    """Return a scenario's calculator for a guide, with what stands in for it on paper."""
    report = calculator.report
    assert report
    address = page.site.address_of(page.path)
    qr = None
    if address:
        # A choice in the address makes the page open at this calculator.
        qr = qr_code(f"{address}#{quote(report.source.name)}.units={locale.units}", address)
    example = _worked_example(calculator, report, locale)
    context = _context(calculator, page, locale)
    return Markup(page.render("calculator-embed.html", example=example, qr=qr, **context))
