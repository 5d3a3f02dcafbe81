"""The pages that are not one scenario's: the index, comparisons and methods."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

from reportgen.analysis.validation.validate import Validation
from reportgen.inputs.scenario.site_schema import AuditTable
from reportgen.publish.blocks import Link
from reportgen.publish.bulletin import Masthead, report_pdfs, sections_pdf
from reportgen.publish.comparison import Comparison
from reportgen.publish.exports.comparison_json import comparison_json
from reportgen.publish.exports.result_json import to_text
from reportgen.publish.farm import FarmReport, farm_verdict
from reportgen.publish.figures.water_layers import water_png
from reportgen.publish.guides.source import Guide
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.pages.answer import headlines
from reportgen.publish.pages.comparison import comparison_sections, printed_sections
from reportgen.publish.pages.estimates import is_estimated
from reportgen.publish.pages.methods import methods_sections
from reportgen.publish.pages.validation import validation_sections
from reportgen.publish.pages.water_maps import shared_depth_scale
from reportgen.publish.report import Report
from reportgen.publish.site import PLOTLY, Site, plotly_script
from reportgen.publish.verdict import verdict

FIXED_PAGES = ("index.html", "compare.html", "methods.html", "validation.html", "field-sheet.html")
_THUMBNAIL = 176  # pixels
_MOST_UNFOLDED = 9  # cards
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

    @property
    def folded(self) -> bool:
        """Return whether this is a large group, other than the first, which is folded away at the end."""
        return self.name.startswith("plans-") and len(self.cards) > _MOST_UNFOLDED


def _comparison_pdf(comparison: Comparison, page: Page) -> Files:
    _ = locale = page.locale
    masthead = Masthead(comparison.title, series=_("Plans compared"))
    return sections_pdf(masthead, printed_sections(comparison, locale), page, comparison.description)


def comparison_files(comparison: Comparison, site: Site) -> Files:
    """Return the page of a comparison, with its PDFs and its JSON unless it is that of all plans."""
    locale = site.locale(comparison.units)
    path = "compare.html"
    files = Files()
    downloads: list[Link] = []
    if comparison.name:
        path = f"comparisons/{comparison.name}.html"
        other_languages = site.other_languages if comparison.baseline else ()  # savings are for a grower
        make = partial(_comparison_pdf, comparison)
        stem = f"comparisons/{comparison.name}"
        files, downloads = report_pdfs(stem, comparison.units, other_languages, site, make)
        json_path = f"comparisons/{comparison.name}.json"
        files.contents[json_path] = to_text(comparison_json(comparison)).encode()
        downloads.append(Link("JSON", json_path))

    embedded = {}
    if site.single_file:
        embedded = {name: data_uri(name, content) for name, content in files.contents.items()}
    files.contents |= Page(site, path, locale, embedded).file(
        "comparison.html",
        title=comparison.title,
        description=comparison.description,
        downloads=downloads,
        sections=comparison_sections(comparison, locale),
    )
    return files


def _plan_facts(report: Report, locale: Locale) -> Iterator[str]:
    """Yield the field's area, and the figures that the plan's page opens with."""
    _ = locale
    yield locale.compact(report.system.field.area, "area")
    if not report.plan.positions:
        return
    moves, work, water, du, *_cost = headlines(report, locale)
    yield _("DU: {du}, estimated", du=du.value) if is_estimated(report) else f"DU: {du.value}"
    yield _("Moves: {count} {period}", count=moves.value, period=moves.note)
    yield f"{work.label}: {work.value}"
    yield f"{water.label}: {water.value}"


def _plan_card(report: Report, farms: Sequence[FarmReport], site: Site) -> Card:
    _ = locale = site.locale(report.source.units)
    facts = list(_plan_facts(report, locale))
    for farm in farms:
        if any(field.folder == report.folder for field in farm.reports):
            facts.append(_("These figures are for the field alone. It is part of “{farm}”.", farm=farm.title))
    standing = verdict(report, locale)
    return Card(
        Link(report.source.title, f"{report.folder}/index.html"),
        facts,
        standing.brief,
        report.feasible,
        report.source.tags,
        data_uri("map.png", water_png(report.maps.depth, shared_depth_scale([report], locale), _THUMBNAIL))
        if report.result.maps
        else "",
        state=standing.state,
    )


def _guide_card(guide: Guide) -> Card:
    return Card(Link(guide.title, guide.path), [text for text in (guide.number, guide.summary) if text])


def _farm_card(farm: FarmReport, locale: Locale) -> Card:
    fields = locale.listed([report.source.title for report in farm.reports])
    is_served = not farm.result.problems
    return Card(
        Link(farm.title, f"{farm.folder}/index.html"),
        [fields],
        farm_verdict(farm, locale),
        is_served,
        state="met" if is_served else "missed",
    )


def _by_group(cards: Iterable[tuple[str, Card]]) -> defaultdict[str, list[Card]]:
    """Return the cards under the name of each one's group, which is empty for those that name none."""
    groups = defaultdict(list)
    for group, card in cards:
        groups[group].append(card)
    return groups


def _plan_groups(
    plans: Mapping[str, list[Card]], others: Sequence[Mapping[str, list[Card]]], locale: Locale
) -> list[CardGroup]:
    """Return the plans that name no group, and then each group, led by its cards among the `others`."""
    cards = {"": plans[""]} if "" in plans else {}
    for title in filter(None, chain(plans, *others)):
        cards[title] = [card for kind in (*others, plans) for card in kind.get(title, [])]
    return [
        CardGroup(f"plans-{number + 1}" if number else "plans", title or locale("Plans"), group)
        for number, (title, group) in enumerate(cards.items())
    ]


def index_file(
    site: Site,
    reports: Sequence[Report],
    guides: Sequence[Guide],
    comparisons: Sequence[Comparison],
    farms: Sequence[FarmReport],
    audits: Sequence[AuditTable],
    outdated: Sequence[str],
) -> dict[str, bytes]:
    """Return the site's index, keyed by its path. `outdated` are pages kept from an earlier build."""
    _ = locale = site.locale()
    guides = sorted(guides, key=lambda guide: (not guide.number, len(guide.number), guide.number))
    group_of = {table.name: table.group or "" for table in site.settings.comparison}
    guide_cards = _by_group((guide.group, _guide_card(guide)) for guide in guides)
    plan_cards = _by_group((report.source.group, _plan_card(report, farms, site)) for report in reports)
    comparison_cards = _by_group(
        (group_of[compared.name], Card(Link(compared.title, f"comparisons/{compared.name}.html")))
        for compared in comparisons
    )
    tested = [Card(Link(audit.title or audit.name, f"audits/{audit.name}.html")) for audit in audits]
    old = [Card(Link(path.removesuffix(".html").removesuffix("/index"), path)) for path in outdated]
    groups = [
        CardGroup("farms", _("Farms"), [_farm_card(farm, locale) for farm in farms]),
        CardGroup("guides", _("Guides"), guide_cards[""]),
        *_plan_groups(plan_cards, (guide_cards, comparison_cards), locale),
        CardGroup("comparisons", _("Comparisons"), comparison_cards[""]),
        CardGroup(
            "audits", _("Catch-can tests"), [*tested, Card(Link(_("Blank field sheet"), "field-sheet.html"))]
        ),
        CardGroup("outdated", _("From an earlier build, and perhaps out of date"), old),
    ]
    shown = sorted((group for group in groups if group.cards), key=lambda group: group.folded)
    return Page(site, "index.html", locale).file("index.html", groups=shown)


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
