"""The planner's other plans: a move more or fewer, and other numbers of sprinklers."""

import math
from collections.abc import Iterator, Sequence

from reportgen.analysis.studies.choices import Choices
from reportgen.common.constants import HOUR
from reportgen.publish.blocks import Block, Cell, Figure, Table, Text
from reportgen.publish.figures.charts import Chart, Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import (
    measure_cell,
    measure_label,
    measure_text,
    measure_value,
    verdict_cell,
)
from reportgen.publish.report import Report, alternatives

_MUCH_WATER = 0.1  # of a cycle's


def labour_chart(reports: Sequence[Report], labels: Sequence[str], measure: str, locale: Locale) -> Chart:
    """Return a chart of labour against "du" or "water", with the plans that miss a limit drawn hollow.

    Against DU, each point's area stands for its water.
    """
    _ = locale
    most_water = max(report.metrics.pumped for report in reports)
    size, symbol, _digits = locale.unit("share") if measure == "du" else locale.unit("volume", most_water)
    series = []
    for feasible, name, style in (
        (True, _("Meets the limits"), "main"),
        (False, _("Misses a limit"), "limit"),
    ):
        shown = {
            report: label
            for report, label in zip(reports, labels, strict=True)
            if report.feasible == feasible
        }
        if not shown:
            continue
        hours = [report.metrics.labour / HOUR for report in shown]
        values = [(measure_value(report, measure) or 0) / size for report in shown]
        sizes = [report.metrics.pumped / most_water for report in shown] if measure == "du" else []
        series.append(Series(name, hours, values, style, "points", list(shown.values()), sizes))
    return chart(
        series,
        locale.column_heading(_("Work in a cycle"), "hours"),
        f"{measure_label(measure, locale)}, {symbol}",
        locale,
        from_zero=False,
        height=300 if len(reports) < 7 else 480,
        ceiling=100 if measure == "du" else math.inf,
    )


def alternatives_blocks(report: Report, options: Choices, locale: Locale) -> list[Block]:
    """Return the tables and charts that set a plan beside the planner's others."""
    _ = locale
    plans = sorted([report, *alternatives(report)], key=lambda plan: len(plan.plan.layout))
    rows = []
    for plan in plans:
        moves = Cell(_("{count}: open this plan", count=plan.metrics.moves), path=f"{plan.folder}/index.html")
        if plan is report:
            moves = Cell(_("{count} (this plan)", count=plan.metrics.moves), tone="chosen")
        figures = [measure_cell(plan, name, locale) for name in ("labour", "du", "water")]
        rows.append((moves, verdict_cell(plan, locale), *figures))
    table = Table(
        _("A move more or fewer"), (_("Moves"), _("Meets the limits"), _("Work"), "DU", _("Water")), rows
    )
    labels = [str(plan.metrics.moves) for plan in plans]
    blocks: list[Block] = [table]
    blocks += [Text(text) for text in _water_saved(report, plans, locale)]
    blocks.append(Text(_("Plans that another beats in work, water and evenness alike are left out.")))
    if len(plans) > 1:
        ends = {"few": plans[0].metrics.moves, "many": plans[-1].metrics.moves}
        for measure, title in (("du", _("Work against uniformity")), ("water", _("Work against water"))):
            caption = _(
                "From {few} moves to {many}, {measure} goes from {first} to {last}. "
                "Points are labelled with their moves.",
                measure="DU" if measure == "du" else _("the water used"),
                first=measure_text(plans[0], measure, locale),
                last=measure_text(plans[-1], measure, locale),
                **ends,
            )
            blocks.append(Figure(title, caption, labour_chart(plans, labels, measure, locale), table))
    note = _(
        "Each cell is the best plan of a short search. “Too few” is proven. "
        "“None found” is not: a longer search might succeed. "
        "“Supply” means that the pressure would fall too far."
    )
    return [*blocks, _feasibility(options, locale), Text(note)]


def _water_saved(report: Report, plans: Sequence[Report], locale: Locale) -> Iterator[str]:
    """Yield a sentence if the next plan with more moves saves much water."""
    after = next((plan for plan in plans if plan.metrics.moves > report.metrics.moves), None)
    if after and (saved := 1 - after.metrics.pumped / report.metrics.pumped) >= _MUCH_WATER:
        yield locale(
            "With {count} moves the field takes {share} less water, which is {volume} a cycle, for {work} "
            "more work.",
            count=after.metrics.moves,
            share=locale.amount(saved, "share", -1),
            volume=locale.amount(report.metrics.pumped - after.metrics.pumped, "volume"),
            work=locale.amount(max(after.metrics.labour - report.metrics.labour, 0), "hours"),
        )


def _feasibility(options: Choices, locale: Locale) -> Table:
    _ = locale
    words = {"not found": _("None found"), "too few": _("Too few"), "supply": _("Supply")}
    counts = sorted({combination.positions for combination in options.combinations})
    rows: dict[int, list[Cell | str]] = {}
    for combination in options.combinations:
        shown = Cell(words.get(combination.verdict, ""), tone="poor")
        if (metrics := combination.metrics) and combination.verdict not in words:
            text = f"{locale.amount(metrics.du, 'share')}, {locale.amount(metrics.labour, 'hours')}"
            shown = Cell(text, tone="chosen" if combination.verdict == "chosen" else "good")
        rows.setdefault(combination.sprinklers, [str(combination.sprinklers)]).append(shown)
    return Table(
        _("What is feasible: DU and work"),
        (_("Sprinklers ↓, positions →"), *map(str, counts)),
        list(rows.values()),
    )
