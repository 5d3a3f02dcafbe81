"""A set of reports that are shown side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from reportgen.analysis.comparison.basis import Basis, Figures, choose_basis, figures_on
from reportgen.analysis.comparison.fields import Ground, group_by_field
from reportgen.publish.report import Report


@dataclass(frozen=True)
class FieldPlans:
    """The plans for one field, by their numbers in the comparison."""

    reports: Mapping[int, Report]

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

    @property
    def units(self) -> str | None:
        """Return the unit system of its scenarios, or None if they disagree."""
        units = {report.source.units for report in self.reports}
        return units.pop() if len(units) == 1 else None

    @cached_property
    def fields(self) -> list[FieldPlans]:
        """Return its plans, field by field."""
        return self._by_field(self.reports)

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
