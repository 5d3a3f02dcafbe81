"""An audit's files: its page, and a PDF in each of the site's languages."""

from functools import partial

from reportgen.analysis.audit.visit import Visit
from reportgen.inputs.scenario.site_schema import AuditTable
from reportgen.publish.bulletin import Masthead, report_pdfs, sections_pdf
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.pages.audit import audit_headlines, audit_sections
from reportgen.publish.pages.audit_findings import finding
from reportgen.publish.site import Site


def audit_files(table: AuditTable, visit: Visit, site: Site) -> Files:
    """Return the page and the PDFs, with any warnings about them."""
    locale = site.locale(table.units)
    stem = f"audits/{table.name}"
    files, links = report_pdfs(stem, table.units, site.other_languages, site, partial(_pdf, table, visit))
    embedded = {}
    if site.single_file:
        embedded = {path: data_uri(path, content) for path, content in files.contents.items()}
    files.contents |= Page(site, f"{stem}.html", locale, embedded).file(
        "audit.html",
        title=table.title or table.name,
        description=table.description,
        date=_date(table, locale),
        finding=finding(visit, locale),
        downloads=links,
        headlines=audit_headlines(visit.scores, locale),
        sections=audit_sections(visit, table.comparison, locale),
    )
    return files


def _date(table: AuditTable, locale: Locale) -> str:
    return locale.day(table.date, "yMMMd") if table.date else ""


def _pdf(table: AuditTable, visit: Visit, page: Page) -> Files:
    _ = locale = page.locale
    title = table.title or table.name
    masthead = Masthead(
        title,
        byline=_date(table, locale),
        summary=finding(visit, locale),
        series=_("Irrigation evaluation"),
        caution=_("These figures rest on one test, on one day. Watch the soil and the crop."),
    )
    sections = audit_sections(visit, table.comparison, locale, on_paper=True)
    return sections_pdf(masthead, sections, page, table.description)
