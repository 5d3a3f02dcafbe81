"""The parts of a design with their prices, and what it costs in a year."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.messages import Kind
from reportgen.design.costs import Costing
from reportgen.model.fuels import WORK_FROM_FUEL
from reportgen.publish.blocks import Block, Table, Text
from reportgen.publish.costs import cost_text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.design.steps import Step, factor, steps_table
from reportgen.publish.pages.parts import PART_NAMES, parts_note, parts_table
from reportgen.publish.pages.pump import FUEL_NAMES
from reportgen.publish.report import Report


def cost_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the parts with their prices, a year's use and cost, and which prices those rest on."""
    _ = locale
    sheet = _CostSheet(report, locale)
    return [
        sheet.parts(),
        parts_note(report, locale),
        steps_table(_("What a year takes"), sheet.use(), locale),
        steps_table(_("Yearly cost"), sheet.costs(), locale),
        Text(sheet.basis()),
    ]


class _CostSheet:
    """One plan's costs: at the prices given or, if some chief ones are not, in hours of labour."""

    def __init__(self, report: Report, locale: Locale) -> None:
        self.report = report
        self.locale = locale
        self.costing = Costing.of(report.source.prices, report.scenario)
        self.relative = self.costing.is_relative(report.parts)
        season = report.result.season
        self.is_the_seasons = bool(season) and not self.costing.given.cycles_a_year
        self.year = self.costing.a_year(report.metrics, season.totals if season else None)

    def _cost(self, cost: float) -> str:
        return cost_text(cost, self.costing, self.locale, relative=self.relative, to_check=True)

    def _priced(self, label: str, amount: float, price: float, kind: Kind) -> Step:
        """Return the cost of an amount at a price for one, both in SI."""
        _ = self.locale
        unit = self.locale.unit(kind, amount)
        working = _(
            "{amount} × {price} per {unit}",
            amount=self.locale.amount(amount, kind),
            price=self._cost(price * unit.size),
            unit=unit.symbol,
        )
        return Step(label, self._cost(amount * price), working)

    def parts(self) -> Table:
        """Return the table of parts. A relative cost adds each one's worth in hours of labour."""
        _ = self.locale
        table = parts_table(self.report, self.locale)
        if not self.relative:
            return table
        costs = [item.count * self.costing.of_one(item) for item in self.report.parts]
        rows = list(table.rows)
        if len(rows) == len(costs):  # with no prices, it has no total yet
            rows.append([_("Total"), "", ""])
        hours = [self.locale.number(cost / self.costing.hour, 1) for cost in (*costs, sum(costs))]
        return replace(
            table,
            headings=[*table.headings, _("In hours of labour")],
            rows=[[*row, cell] for row, cell in zip(rows, hours, strict=True)],
        )

    def use(self) -> Iterator[Step]:
        """Yield the labour, the water and the energy of a year."""
        _ = locale = self.locale
        metrics = self.report.metrics

        def working(of_a_cycle: float, kind: Kind) -> str:
            if self.is_the_seasons:
                return _("the season's timetable")
            return _(
                "{count} cycles × {amount}", count=self.costing.cycles, amount=locale.amount(of_a_cycle, kind)
            )

        yield Step(_("Work"), locale.amount(self.year.labour, "hours"), working(metrics.labour, "hours"))
        yield Step(
            _("Water pumped"), locale.amount(self.year.pumped, "volume"), working(metrics.pumped, "volume")
        )
        if self.year.pumped:
            yield self._energy_used()

    def _energy(self) -> tuple[str, Kind, float]:
        """Return the name and the kind of what the pump runs on, and the work (J) from an SI unit of it."""
        _ = self.locale
        prices = self.costing.prices
        if prices.fuel:
            return self.locale.tell(FUEL_NAMES[prices.fuel.name]), "fuel", WORK_FROM_FUEL[prices.fuel.name]
        return _("Electricity"), "energy", prices.pump_efficiency

    def _energy_used(self) -> Step:
        _ = locale = self.locale
        name, kind, work = self._energy()
        pumped = self.year.pumped
        of_one_unit = locale.unit("volume", pumped).size * locale.unit("length").size * PASCALS_PER_METRE
        product = _(
            "{volume} × {head} of mean head",
            volume=locale.amount(pumped, "volume"),
            head=locale.amount(self.year.energy / pumped / PASCALS_PER_METRE, "length"),
        )
        if kind == "fuel":
            divisor = factor(locale.unit(kind).size * work / of_one_unit, locale)
            working = _("{product} ÷ {factor}, by the Nebraska criteria", product=product, factor=divisor)
        else:
            divisor = factor(locale.unit(kind).size / of_one_unit, locale)
            working = f"{product} ÷ {divisor} ÷ {locale.compact(work, 'share')}"
        return Step(name, locale.amount(self.year.energy / work, kind), working)

    def costs(self) -> Iterator[Step]:
        """Yield the cost of owning the parts and of running the system, and their sum."""
        _ = self.locale
        prices = self.costing.prices
        parts = self.costing.of_parts(self.report.parts)
        working = f"{self.locale.compact(prices.yearly_charge, 'share')} × {self._cost(parts)}"
        yield Step(_("Interest, wear and repair"), self._cost(parts * prices.yearly_charge), working)
        work = self._priced(_("Work"), self.year.labour, prices.labour or 0.0, "hours")
        yield work._replace(working="") if self.relative else work
        if prices.water:
            yield self._priced(_("Water"), self.year.pumped, prices.water, "volume")
        name, kind, from_a_unit = self._energy()
        yield self._priced(name, self.year.energy / from_a_unit, (prices.pumping or 0.0) * from_a_unit, kind)
        total = self.costing.of_plan(self.report.parts, self.year)
        yield Step(_("Total"), self._cost(total), _("the sum of these"))

    def basis(self) -> str:
        """Return which prices the costs rest on, and what they leave out."""
        _ = locale = self.locale
        sentences = []
        if self.relative:
            sentences.append(
                _(
                    "Some prices are not given, so the cost is relative, in hours of labour; it is no "
                    "quotation."
                )
            )
        else:
            sentences.append(_("The cost is at your prices."))
        if left_out := self.costing.left_out(self.report.parts):
            names = dict.fromkeys(locale.tell(PART_NAMES[item.kind]).lower() for item in left_out)
            sentences.append(
                _("Fittings with no price are left out: {names}.", names=locale.listed(list(names)))
            )
        sentences.append(_("The pump and its motor are not priced."))
        return " ".join(sentences)
