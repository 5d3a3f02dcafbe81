"""A set of reports that are shown side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.analysis.comparison.basis import Basis, Figures, choose_basis, figures_on
from reportgen.analysis.comparison.fields import Ground, group_by_field
from reportgen.analysis.comparison.savings import PricedPlan, Saving, Year, yearly_saving
from reportgen.design.costs import Costing
from reportgen.publish.report import Report


@dataclass(frozen=True)
class FieldPlans:
    """The plans for one field, by their numbers in the comparison."""

    reports: Mapping[int, Report]
    starving: frozenset[int] = frozenset()  # those that leave the crop shorter than a baseline does

    @cached_property
    def basis(self) -> Basis:
        """Return what they are all measured over."""
        reports = self.reports.values()
        seasons = [report.scenario.season for report in reports]
        return choose_basis([report.result for report in reports], seasons)

    @cached_property
    def figures(self) -> dict[int, Figures]:
        """Return the figures on that basis of each plan that has any."""
        found = {number: figures_on(self.basis, report.result) for number, report in self.reports.items()}
        return {number: figures for number, figures in found.items() if figures}


def _priced(report: Report) -> PricedPlan:
    return PricedPlan(report.result, report.source.prices, report.scenario.season)


@dataclass(frozen=True)
class Changes:
    """A system as it is, and the other plans for its field by their numbers in the comparison."""

    baseline: Report
    reports: Mapping[int, Report]
    costs: Mapping[str, float]  # of changing to each, by its name

    @property
    def currency(self) -> str:
        """Return the currency that any of the plans' prices name."""
        currencies = (report.source.prices.currency for report in (self.baseline, *self.reports.values()))
        return next(filter(None, currencies), "")

    @cached_property
    def cycles(self) -> float:
        """Return the baseline's cycles in a year, for plans that share no season with it."""
        return Costing.of(self.baseline.source.prices, self.baseline.scenario).cycles

    @cached_property
    def savings(self) -> dict[int, Saving]:
        """Return the yearly saving of each plan that has figures."""
        savings = {}
        for number, report in self.reports.items():
            cost = self.costs.get(report.source.name)
            if saving := yearly_saving(_priced(self.baseline), _priced(report), self.cycles, cost):
                savings[number] = saving
        return savings

    @property
    def year(self) -> Year:
        """Return the baseline's year: its season, if any plan is measured on that. There must be savings."""
        return max(self.savings.values(), key=lambda saving: saving.from_seasons).before


@dataclass(frozen=True)
class Comparison:
    """The reports of one comparison page. The comparison of all plans has no name."""

    name: str
    title: str
    description: str  # Markdown
    reports: Sequence[Report]
    same_terms: Sequence[Sequence[Report]] = ()  # for each result, one under each rate rule
    paper_figures: bool = False
    left_out: Sequence[str] = ()  # names of scenarios with faults
    farms: Mapping[str, frozenset[str]] = field(default_factory=dict)  # those that list each scenario
    baseline: str | None = None  # the name of the scenario that savings are measured against
    costs: Mapping[str, float] = field(default_factory=dict)  # of changing to each of the others

    @cached_property
    def changes(self) -> Changes | None:
        """Return the plans as changes to the baseline, or None if it has none or that could not be built."""
        reports = dict(enumerate(self.reports, 1))
        for number, report in enumerate(self.reports, 1):
            if report.source.name == self.baseline:
                return Changes(reports.pop(number), reports, self.costs)
        return None

    @property
    def units(self) -> str | None:
        """Return the unit system of its scenarios, or None if they disagree."""
        units = {report.source.units for report in self.reports}
        return units.pop() if len(units) == 1 else None

    @cached_property
    def fields(self) -> list[FieldPlans]:
        """Return its plans, field by field."""
        fields = self._by_field(self.reports)
        if not self.changes:
            return fields
        starving = frozenset(number for number, saving in self.changes.savings.items() if saving.starves_crop)
        return [replace(plans, starving=starving) for plans in fields]

    @property
    def contested(self) -> list[FieldPlans]:
        """Return the fields that have more than one plan."""
        return [plans for plans in self.fields if len(plans.reports) > 1]

    def fields_under_rule(self, rule: int) -> list[FieldPlans]:
        """Return its plans on the same terms, field by field, under the rate rule with this index."""
        return self._by_field([variants[rule] for variants in self.same_terms])

    def _by_field(self, reports: Sequence[Report]) -> list[FieldPlans]:
        grounds = [
            Ground(report.system.field, report.source.anchor, self.farms.get(report.source.name, frozenset()))
            for report in reports
        ]
        groups = group_by_field(grounds)
        return [FieldPlans({index + 1: reports[index] for index in group}) for group in groups]
