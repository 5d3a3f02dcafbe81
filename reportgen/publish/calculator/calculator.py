"""What one calculator offers."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.analysis.calculator.heads import Family
from reportgen.analysis.calculator.months import Month
from reportgen.analysis.calculator.start import Start
from reportgen.publish.report import Report

OF_THE_PLAN = "plan"  # the choice of a scenario's own sprinkler, soil or crop


@dataclass(frozen=True)
class Weather:
    """The months of a scenario's season, under the scenario's name and title."""

    name: str
    title: str
    months: Sequence[Month]

    def key(self, month: Month) -> str:
        """Return what stands for one of its months in an address."""
        return f"{self.name}-{month.number}"


@dataclass(frozen=True)
class Calculator:
    """Sprinklers, weather and first choices. One in a guide has the `report` of its scenario."""

    families: Sequence[Family]  # any scenario's own, and then the catalogue's
    weathers: Sequence[Weather]
    start: Start
    report: Report | None = None

    @property
    def seasonal(self) -> Report | None:
        """Return the report if its scenario has a crop, a soil and weather."""
        if self.report and self.report.scenario.season:
            return self.report
        return None
