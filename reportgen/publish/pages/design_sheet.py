"""The design sheet: each figure with its working, in the handbook's order."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from reportgen.analysis.studies.pumping import Pumping
from reportgen.analysis.wind_spacing import spacing_rule
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.design.costs import Costing
from reportgen.model.weather import mean_speed
from reportgen.publish.blocks import Block, Row, Table, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.pages.parts import nozzle_name
from reportgen.publish.pages.pump import budget_table, section_name
from reportgen.publish.report import Report
from reportgen.simulation.hydraulics.pipework import Part


class _Sheet:
    """The rows of one report's sheet. Each is an item, how it is found, and its value."""

    def __init__(self, report: Report, pumping: Pumping, locale: Locale) -> None:
        self.report, self.pumping, self.locale = report, pumping, locale
        self.system, self.plan, self.metrics = report.system, report.plan, report.metrics
        self.longest = max(self.plan.positions, key=lambda position: position.flow)

    def need(self) -> Iterator[Row]:
        _, show, limits = self.locale, self.locale.amount, self.system.limits
        yield _("Area"), "A", show(self.system.field.area, "area")
        yield (
            _("Water needed"),
            _("d, on {share} of the field", share=show(limits.cover, "share", -1)),
            show(limits.min_depth, "depth"),
        )
        yield _("Cycle"), "f", _.duration(limits.every)
        yield _("Each day"), "d / f", show(limits.min_depth * MINUTES_PER_DAY / limits.every, "depth", 1)

    def capacity(self) -> Iterator[Row]:
        _, show, metrics, capacity = (
            self.locale,
            self.locale.amount,
            self.metrics,
            self.system.supply.capacity,
        )
        net = self.system.limits.min_depth * self.system.field.area
        yield _("Net volume"), "A × d", show(net, "volume")
        yield _("Water pumped"), _("V, from the simulation"), show(metrics.pumped, "volume")
        yield _("Net over pumped"), "A × d / V", show(net / metrics.pumped, "share")
        yield _("Pumping"), "T", show(metrics.pump_time, "hours")
        yield _("Mean flow"), "V / T", show(metrics.pumped / metrics.pump_time, "flow")
        limit = _("the supply gives {flow}", flow=show(capacity, "flow")) if capacity else _("any flow")
        yield _("Greatest flow from the supply"), f"Q; {limit}", show(self.plan.greatest_flow, "flow")

    def sprinkler(self) -> Iterator[Row]:
        _, show, system = self.locale, self.locale.amount, self.system
        heads = [head for position in self.plan.positions for head in position.heads]
        flow, pressure = (
            statistics.mean(getattr(head, name) for head in heads) for name in ("flow", "pressure")
        )
        wetted, rule = (
            2 * self.plan.patterns[heads[len(heads) // 2].pattern].reach,
            spacing_rule(mean_speed(system.winds)),
        )
        yield _("Nozzle"), system.sprinkler.model or "", nozzle_name(system.sprinkler.nozzle, _)
        yield _("Pressure"), _("p, the mean"), show(pressure, "pressure")
        yield _("Flow"), _("q, the mean"), show(flow, "flow", 1)
        yield _("Wetted diameter"), "D", show(wetted, "length")
        along = (
            float(np.mean(np.diff(self.longest.placement.outlets))) if len(self.longest.heads) > 1 else None
        )
        spacings = [
            (_("Sprinkler spacing"), "Sl", along, rule.along),
            (_("Between laterals"), "Sm", system.mainline and system.mainline.valve_spacing, rule.between),
        ]
        for label, symbol, spacing, most in spacings:
            if spacing:
                working = _(
                    "{symbol} = {share} of D; the rule for this wind is {most}",
                    symbol=symbol,
                    share=show(spacing / wetted, "share", -1),
                    most=show(most, "share", -1),
                )
                yield label, working, show(spacing, "length")
        if along and system.mainline:
            yield _("Mean rate"), "q / (Sl × Sm)", show(flow / along / system.mainline.valve_spacing, "rate")
        yield (
            _("Peak rate"),
            "≤ " + show(system.limits.max_rate, "rate"),
            show(self.metrics.peak_rate, "rate"),
        )
        yield _("Run time"), _("the longest set"), _.duration(max(self.plan.run_minutes))
        yield _("Uniformity (DU)"), _("from the simulation"), show(self.metrics.du, "share")

    def lateral(self) -> Iterator[Row]:
        _, show = self.locale, self.locale.amount
        yield (
            _("Laterals"),
            _("that run at once"),
            str(max(len(one.placements) for one in self.plan.layout.sets)),
        )
        yield _("Sprinklers"), _("N, on the longest"), str(len(self.longest.heads))
        yield _("Flow"), "≈ N × q", show(self.longest.flow, "flow")
        yield from self._pipes(lambda part: part.kind == "lateral" and not part.number)
        yield (
            _("Range of pressure"),
            "≤ 20 %",
            show(max(one.pressure_variation for one in self.plan.positions), "share"),
        )

    def mainline(self) -> Iterator[Row]:
        yield from self._pipes(lambda part: part.kind != "lateral")

    def _pipes(self, wanted: Callable[[Part], bool]) -> Iterator[Row]:
        _, show = self.locale, self.locale.amount
        for load in (load for load in self.pumping.loads if wanted(load.part)):
            name, length = section_name(load, self.system, _)
            working = _(
                "{length} at up to {flow} and {speed}; its friction",
                length=show(length, "length", -1),
                flow=show(load.flow, "flow", -1),
                speed=show(load.speed, "velocity"),
            )
            yield name, working, show(load.friction, "pressure")

    def pump(self) -> Iterator[Row]:
        _, duty = self.locale, self.plan.duty
        assert duty
        for label, pressure, head in budget_table(self.report, self.pumping, _).rows:
            yield label, f"{pressure} {_.unit('pressure').symbol}", f"{head} {_.unit('length').symbol}"
        yield _("Power given to the water"), "ρ g Q H", _.amount(duty.power, "power")

    def parts(self) -> Iterator[Row]:
        _, report = self.locale, self.report
        costing = Costing.of(report.source.prices, report.scenario)
        relative = costing.is_relative(report.parts)
        money = _.number if relative else partial(money_text, report, locale=_)
        basis = (
            _("relative, since some prices are not given; it is no quotation")
            if relative
            else _("at your prices")
        )
        yield _("Parts"), basis, money(costing.of_parts(report.parts))
        working = _(
            "{charge} of that, and {count} cycles",
            charge=_.compact(costing.prices.yearly_charge, "share"),
            count=costing.cycles,
        )
        yield (
            _("Yearly cost"),
            working,
            money(costing.of_plan(report.parts, costing.a_year(self.metrics, None))),
        )


def design_sheet_blocks(report: Report, pumping: Pumping, locale: Locale) -> list[Block]:
    """Return the sheet's seven steps, and the lines to sign."""
    _, sheet = locale, _Sheet(report, pumping, locale)
    if not report.metrics.pumped:
        return []
    steps = {
        _("Need"): sheet.need,
        _("Capacity"): sheet.capacity,
        _("Sprinkler"): sheet.sprinkler,
        _("Lateral"): sheet.lateral,
        _("Hose") if report.system.hose else _("Mainline"): sheet.mainline,
        _("Pump"): sheet.pump,
        _("Parts"): sheet.parts,
    }
    headings = (_("Item"), _("Working"), _("Value"))
    tables = [
        Table(f"{number}. {title}", headings, list(rows()), words=(1,))
        for number, (title, rows) in enumerate(steps.items(), 1)
    ]
    blank = "_" * 18
    return [
        *tables,
        Text(
            _("Checked by {name}  Signed {signature}  Date {date}", name=blank, signature=blank, date=blank)
        ),
    ]
