"""A comparison's page, and the shorter report that is printed."""

from dataclasses import replace

from reportgen.common.constants import HOUR
from reportgen.publish.blocks import Block, Figure, Section, Table
from reportgen.publish.comparison import Comparison, FieldPlans
from reportgen.publish.figures.charts import Chart, Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.comparison_maps import depth_gallery, difference_figures
from reportgen.publish.pages.comparison_savings import savings_blocks
from reportgen.publish.pages.comparison_tables import (
    assumptions_tables,
    basis_name,
    figure_texts,
    summary_table,
)
from reportgen.publish.pages.comparison_verdict import (
    field_blocks,
    field_title,
    lone_plans_blocks,
    opening_blocks,
)
from reportgen.publish.pages.estimates import estimate_note
from reportgen.publish.pages.papers import paper_tables
from reportgen.publish.pages.published import compared_published_blocks
from reportgen.publish.pages.same_terms import same_terms_blocks
from reportgen.publish.verdict import verdict

_FEW_PLANS = 4  # whose maps do not make the page long
_PRINTED_DETAIL = ("same-terms", "assumptions")
_FEW_POINTS = 6  # that a low chart has room for
_LEAST_SPAN = 0.25  # of its greatest value: on a narrower axis a tie would look like a lead


def _chart(plans: FieldPlans, locale: Locale) -> Chart:
    """Return a chart of work against DU. A point's area shows its water, and its style its verdict."""
    _ = locale
    most_water = max(figures.pumped for figures in plans.figures.values()) or 1.0
    states = {number: verdict(plans.reports[number], locale).state for number in plans.figures}
    series = []
    for state, name, style in (
        ("met", _("Meets the limits"), "main"),
        ("doubtful", _("Meets them, with faults"), "third"),
        ("missed", _("Misses a limit"), "limit"),
    ):
        shown = {number: figures for number, figures in plans.figures.items() if states[number] == state}
        if not shown:
            continue
        hours = [figures.labour / HOUR for figures in shown.values()]
        percents = [100 * figures.du for figures in shown.values()]
        sizes = [figures.pumped / most_water for figures in shown.values()]
        series.append(Series(name, hours, percents, style, "points", list(map(str, shown)), sizes))
    return chart(
        series,
        locale.column_heading(_("Work"), "hours"),
        locale.column_heading("DU", "share"),
        locale,
        from_zero=False,
        height=300 if len(plans.figures) <= _FEW_POINTS else 480,
        ceiling=100,
        least_span=_LEAST_SPAN,
    )


def _labour_against_du(plans: FieldPlans, locale: Locale) -> list[Block]:
    _ = locale
    if len(plans.figures) < 2:
        return []
    dus = [figures.du for figures in plans.figures.values()]
    caption = _(
        "DU runs from {low} to {high}. The best plans lie towards the top left: more even, for less "
        "work. A larger point pumps more water. Numbers are those of the table.",
        low=locale.amount(min(dus), "share"),
        high=locale.amount(max(dus), "share"),
    )
    rows = []
    for number, figures in plans.figures.items():
        texts = figure_texts(figures, locale)
        name = f"{number}. {plans.reports[number].source.title}"
        rows.append((name, texts["labour"], texts["du"], texts["water"]))
    title = _("Work against uniformity, for {basis}", basis=basis_name(plans.basis, locale))
    table = Table(title, (_("Plan"), _("Work"), "DU", _("Water")), rows)
    return [Figure(title, caption, _chart(plans, locale), table)]


def _savings_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    _ = locale
    if not comparison.changes:
        return []
    return [
        Section("savings", _("What to change, and what it saves"), savings_blocks(comparison.changes, locale))
    ]


def _verdict_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    """Return the verdict: one section if all the plans are for one field, or else one more for each field."""
    _ = locale
    opening = opening_blocks(comparison, locale)
    estimate = estimate_note(comparison.reports, locale)
    if len(comparison.fields) == 1:
        (plans,) = comparison.fields
        blocks = [*_labour_against_du(plans, locale), *opening, *field_blocks(plans, locale), *estimate]
        return [Section("verdict", _("Verdict"), blocks)]

    sections = [Section("verdict", _("Verdict"), [*opening, *estimate])]
    for number, plans in enumerate(comparison.contested, 1):
        blocks = [*_labour_against_du(plans, locale), *field_blocks(plans, locale)]
        sections.append(Section(f"field-{number}", field_title(plans, locale), blocks))
    sections.append(Section("fields", _("Fields with one plan"), lone_plans_blocks(comparison, locale)))
    return sections


def _map_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    _ = locale
    folded = len(comparison.reports) > _FEW_PLANS
    return [
        Section(
            "differences", _("Difference maps"), difference_figures(comparison.contested, locale), folded
        ),
        Section("maps", _("Maps"), depth_gallery(comparison.reports, locale), folded),
    ]


def _detail_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    _ = locale
    reports = comparison.reports
    assumed = [table for plans in comparison.contested for table in assumptions_tables(plans, locale)]
    return [
        Section(
            "same-terms",
            _("On the same terms"),
            same_terms_blocks(comparison, locale) if comparison.same_terms else [],
        ),
        Section(
            "published",
            _("Published against computed"),
            compared_published_blocks(reports, locale) if comparison.name else [],
        ),
        Section(
            "papers",
            _("The papers' worked figures"),
            paper_tables(locale) if comparison.paper_figures else [],
        ),
        Section("assumptions", _("Assumptions"), assumed),
    ]


def comparison_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    """Return the sections of a comparison's page that have anything to show."""
    if not comparison.reports:
        return []
    sections = [
        *_savings_sections(comparison, locale),
        *_verdict_sections(comparison, locale),
        *_map_sections(comparison, locale),
        *(replace(section, folded=True) for section in _detail_sections(comparison, locale)),
    ]
    return [section for section in sections if section.blocks]


def printed_sections(comparison: Comparison, locale: Locale) -> list[Section]:
    """Return the sections of a comparison's PDF, which has no maps. Savings take the verdict's place."""
    _ = locale
    if not comparison.reports:
        return []
    sections = _savings_sections(comparison, locale)
    if comparison.changes:
        tables = [summary_table(plans, locale) for plans in comparison.fields]
        blocks = [*opening_blocks(comparison, locale), *tables, *estimate_note(comparison.reports, locale)]
        sections.append(Section("plans", _("Plans compared"), blocks))
    else:
        for section in _verdict_sections(comparison, locale):
            charts_last = sorted(section.blocks, key=lambda block: isinstance(block, Figure))
            sections.append(replace(section, blocks=charts_last))
    details = _detail_sections(comparison, locale)
    sections += [section for section in details if section.name in _PRINTED_DETAIL]
    return [section for section in sections if section.blocks]
