"""Compared plans run again with a comparison's `same_terms`, under each rate rule."""

from dataclasses import replace

from reportgen.model.limits import RATE_RULES
from reportgen.publish.blocks import Block, Cell, Points, Table, Text
from reportgen.publish.comparison import Comparison
from reportgen.publish.locale import Locale
from reportgen.publish.pages.assumptions import assumptions
from reportgen.publish.pages.comparison_tables import figure_texts, plan_link
from reportgen.publish.pages.comparison_verdict import basis_text, field_title, verdict_lines
from reportgen.publish.pages.measures import RULE_NAMES, verdict_cell


def _cells_under_rule(comparison: Comparison, rule: int, locale: Locale) -> dict[int, Cell]:
    """Return each plan's verdict under the rate rule with this index, with its figures if it is sound."""
    cells = {}
    for plans in comparison.fields_under_rule(rule):
        for number, report in plans.reports.items():
            cell = verdict_cell(report, locale)
            if report.feasible and number in plans.figures:
                figures = plans.figures[number]
                texts = figure_texts(figures, locale)
                text = f"{cell.text}. {texts['labour']}, DU {texts['du']}, {texts['water']}"
                cell = replace(cell, text=text, sort=figures.du)
            cells[number] = cell
    return cells


def same_terms_table(comparison: Comparison, locale: Locale) -> Table:
    """Return whether each plan meets the limits under each rate rule, with its figures if so."""
    _ = locale
    columns = [_cells_under_rule(comparison, rule, locale) for rule in range(len(RATE_RULES))]
    rows = [
        (plan_link(report, number), *(column[number] for column in columns))
        for number, report in enumerate(comparison.reports, 1)
    ]
    headings = (_("Plan"), *(_("Rate {rule}", rule=RULE_NAMES[rule]) for rule in RATE_RULES))
    return Table(
        _("Does the plan meet the limits, on the same terms?"), headings, rows, words=(1, 2, 3), sortable=True
    )


def same_terms_blocks(comparison: Comparison, locale: Locale) -> list[Block]:
    """Return the shared sprinkler's description, the table, and a verdict for each rate rule."""
    _ = locale
    shared = assumptions(comparison.same_terms[0][0], locale)
    intro = _(
        "Here every plan has the same sprinkler. {sprinkler}. Throw: {throw}. Pattern: {pattern}. "
        "Given positions "
        "are kept and their run times worked out afresh; planned ones are planned again. "
        "Each is run under all three readings of the rate limit.",
        sprinkler=shared[_("Sprinkler")],
        throw=shared[_("Throw")],
        pattern=shared[_("Pattern")],
    )
    lines = []
    for column, rule in enumerate(RATE_RULES):
        fields = comparison.fields_under_rule(column)
        for plans in fields:
            if len(plans.reports) == 1:
                continue
            sentences = [_("Rate {rule}", rule=RULE_NAMES[rule]) + "."]
            if len(fields) > 1:
                sentences.append(f"{field_title(plans, locale)}.")
            sentences += [basis_text(plans, locale), *verdict_lines(plans, locale)]
            lines.append(" ".join(sentences))
    blocks: list[Block] = [Text(intro), same_terms_table(comparison, locale)]
    if lines:
        blocks.append(Points(lines))
    return blocks
