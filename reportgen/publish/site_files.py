"""The pages that are not one scenario's: the index, comparisons, audits and methods."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.analysis.audit import Audit
from reportgen.analysis.validation.validate import Validation
from reportgen.inputs.scenario.site_schema import AuditTable, FarmTable
from reportgen.publish.blocks import Link
from reportgen.publish.comparison import Comparison
from reportgen.publish.figures.water_layers import water_png
from reportgen.publish.guides.source import Guide
from reportgen.publish.page import Page, data_uri
from reportgen.publish.pages.audit import audit_headlines, audit_sections
from reportgen.publish.pages.comparison import comparison_sections
from reportgen.publish.pages.estimates import is_estimated
from reportgen.publish.pages.measures import measure_label, measure_text
from reportgen.publish.pages.methods import methods_sections
from reportgen.publish.pages.validation import validation_sections
from reportgen.publish.pages.water_maps import shared_depth_scale
from reportgen.publish.report import Report
from reportgen.publish.site import PLOTLY, Site, plotly_script
from reportgen.publish.verdict import verdict

FIXED_PAGES = ("index.html", "compare.html", "methods.html", "validation.html", "field-sheet.html")
_THUMBNAIL = 176  # pixels
SHARED_FOLDERS = ("assets", "audits", "comparisons", "guides")


@dataclass(frozen=True)
class Card:
    """An entry of the index."""

    link: Link
    facts: Sequence[str] = ()
    verdict: str = ""
    feasible: bool = True
    tags: Sequence[str] = ()
    picture: str = ""  # an address that holds a small map
    state: str = "met"  # that of its verdict


class CardGroup(NamedTuple):
    """A section of the index."""

    name: str
    title: str
    cards: Sequence[Card]


def audit_file(table: AuditTable, audit: Audit, site: Site) -> dict[str, bytes]:
    """Return the page of a catch-can test, keyed by its path."""
    locale = site.locale(table.units)
    return Page(site, f"audits/{table.name}.html", locale, embedded={}).file(
        "audit.html",
        title=table.title or table.name,
        description=table.description,
        date=locale.day(table.date, "yMMMd") if table.date else "",
        headlines=audit_headlines(audit, locale),
        sections=audit_sections(audit, locale),
    )


def comparison_file(comparison: Comparison, site: Site) -> dict[str, bytes]:
    """Return the page of a comparison, keyed by its path."""
    locale = site.locale(comparison.units)
    path = f"comparisons/{comparison.name}.html" if comparison.name else "compare.html"
    return Page(site, path, locale, embedded={}).file(
        "comparison.html",
        title=comparison.title,
        description=comparison.description,
        sections=comparison_sections(comparison, locale),
    )


def _plan_card(report: Report, site: Site) -> Card:
    _ = locale = site.locale(report.source.units)
    names = ("moves", "labour", "water", "du") if report.plan.positions else ()
    facts = [
        f"{'DU' if name == 'du' else measure_label(name, locale)}: {measure_text(report, name, locale)}"
        for name in names
    ]
    if facts and is_estimated(report):
        facts[-1] = _("{figure}, estimated", figure=facts[-1])
    standing = verdict(report, locale)
    return Card(
        Link(report.source.title, f"{report.folder}/index.html"),
        [locale.compact(report.system.field.area, "area"), *facts],
        standing.brief,
        report.feasible,
        report.source.tags,
        data_uri("map.png", water_png(report.maps.depth, shared_depth_scale([report], locale), _THUMBNAIL))
        if report.result.maps
        else "",
        state=standing.state,
    )


def _plan_groups(reports: Sequence[Report], site: Site) -> list[CardGroup]:
    """Return the plans that name no group, and then each group in the order of its first plan."""
    cards: dict[str, list[Card]] = {}
    for report in sorted(reports, key=lambda report: bool(report.source.group)):
        cards.setdefault(report.source.group, []).append(_plan_card(report, site))
    return [
        CardGroup(f"plans-{number + 1}" if number else "plans", title or site.locale()("Plans"), group)
        for number, (title, group) in enumerate(cards.items())
    ]


def index_file(
    site: Site,
    reports: Sequence[Report],
    guides: Sequence[Guide],
    comparisons: Sequence[Comparison],
    farms: Sequence[FarmTable],
    audits: Sequence[AuditTable],
    outdated: Sequence[str],
) -> dict[str, bytes]:
    """Return the site's index, keyed by its path. `outdated` are pages kept from an earlier build."""
    _ = locale = site.locale()
    guides = sorted(guides, key=lambda guide: (not guide.number, len(guide.number), guide.number))
    compared = [Card(Link(one.title, f"comparisons/{one.name}.html")) for one in comparisons]
    tested = [Card(Link(one.title or one.name, f"audits/{one.name}.html")) for one in audits]
    old = [Card(Link(path.removesuffix(".html").removesuffix("/index"), path)) for path in outdated]
    groups = [
        CardGroup(
            "guides",
            _("Guides"),
            [Card(Link(g.title, g.path), list(filter(None, (g.number, g.summary)))) for g in guides],
        ),
        *_plan_groups(reports, site),
        CardGroup(
            "farms",
            _("Farms"),
            [Card(Link(one.title or one.name, f"farms/{one.name}/index.html")) for one in farms],
        ),
        CardGroup("comparisons", _("Comparisons"), compared),
        CardGroup(
            "audits", _("Catch-can tests"), [*tested, Card(Link(_("Blank field sheet"), "field-sheet.html"))]
        ),
        CardGroup("outdated", _("From an earlier build, and perhaps out of date"), old),
    ]
    return Page(site, "index.html", locale).file(
        "index.html", groups=[group for group in groups if group.cards]
    )


def fixed_files(site: Site, validation: Validation) -> dict[str, bytes]:
    """Return the files that depend on no scenario, by path: methods, validation, field sheet and assets."""
    locale = site.locale()
    return {
        **Page(site, "methods.html", locale).file("methods.html", sections=methods_sections(locale)),
        **Page(site, "validation.html", locale).file(
            "validation.html", sections=validation_sections(validation, locale)
        ),
        **Page(site, "field-sheet.html", locale).file("field-sheet.html"),
        **({} if site.single_file else {**site.assets(), PLOTLY: plotly_script()}),
    }
