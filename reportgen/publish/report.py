"""A scenario file with its computed result, which is what pages and exports are made from."""

from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.analysis.findings import Caution, OffsetEffect, Problem, Remedy
from reportgen.analysis.parts import Item, parts_list
from reportgen.analysis.result import Result
from reportgen.analysis.studies.maps import Maps
from reportgen.common.messages import Message, say
from reportgen.inputs.scenario.change_keys import Paste, to_paste
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.model.layout import Placement
from reportgen.model.plan import Metrics, Plan
from reportgen.model.scenario import Scenario
from reportgen.model.season import Season
from reportgen.model.system import System
from reportgen.publish.locale import Locale
from reportgen.simulation.hydraulics.motors import Motor, motor_for
from reportgen.simulation.verification.season import SeasonPlan, Totals

# The range is that of the NRCS National Engineering Handbook, part 623, chapter 11 (second-hand).
_NO_LOSS = say(
    "These figures count no loss to evaporation and drift. In the field, expect to lose 5 to 10 % of the "
    "water that way, or more in heat and wind."
)


@dataclass(frozen=True, eq=False)
class Report:
    """A scenario file and its result, with a result in `swept` for each setting of its sweep."""

    source: ScenarioFile
    result: Result
    swept: tuple[Result, ...] = ()
    subfolder: str = ""  # set for one of the planner's alternatives

    @property
    def folder(self) -> str:
        """Return the path of the report's folder in the site."""
        return f"{self.source.name}/{self.subfolder}".rstrip("/")

    def title(self, locale: Locale) -> str:
        """Return the scenario's title, to which an alternative plan adds its number of moves."""
        _ = locale
        if not self.subfolder:
            return self.source.title
        return _("{title} (moves: {count})", title=self.source.title, count=self.metrics.moves)

    @cached_property
    def scenario(self) -> Scenario:
        """Return the scenario, in SI, with its system as it was simulated."""
        return replace(self.source.scenario, system=self.system)

    @property
    def plan(self) -> Plan:
        """Return the verified plan, which has no positions if none was found."""
        return self.result.plan

    @property
    def system(self) -> System:
        """Return the field, the equipment and the limits."""
        return self.result.system

    @property
    def metrics(self) -> Metrics:
        """Return the figures of one cycle."""
        return self.plan.metrics

    @property
    def placements(self) -> list[Placement]:
        """Return where the lateral lies at each position."""
        return [position.placement for position in self.plan.positions]

    @property
    def maps(self) -> Maps:
        """Return the maps of a plan that was computed for a page."""
        assert self.result.maps
        return self.result.maps

    @property
    def season(self) -> Season:
        """Return the crop, soil and weather of a scenario that has a season."""
        assert self.scenario.season
        return self.scenario.season

    @property
    def season_plan(self) -> SeasonPlan:
        """Return the cycles and the water balance of a scenario that has a season."""
        assert self.result.season
        return self.result.season

    @property
    def warnings(self) -> tuple[Message, ...]:
        """Return the warnings about the file's values, then about the cycle, then about the season."""
        from_cans = self.result.calibration.warnings if self.result.calibration else ()
        return (
            self.source.warnings
            + from_cans
            + self.result.findings.warnings
            + self.result.findings.season_warnings
        )

    @property
    def notes(self) -> tuple[Message, ...]:
        """Return the notes on how the files were read, and on any loss that the figures leave out."""
        if self.plan.positions and self.system.loss == 0 and not self.system.limits.efficiency:
            return (*self.source.notes, _NO_LOSS)
        return self.source.notes

    @property
    def other_warnings(self) -> list[Message]:
        """Return the warnings that are not said already, of a missed limit or as a fault."""
        said = [text for problem in self.problems for text in (problem.text, *problem.causes)]
        said += [caution.text for caution in self.cautions]
        return [warning for warning in self.warnings if warning not in said]

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Return the limits that the plan misses."""
        return self.result.findings.problems

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """Return the faults that an adviser would name first, whatever the limits."""
        return self.result.findings.cautions

    def remedies(self, *faults: str) -> list[Remedy]:
        """Return the tried changes that mend these limits or concerns."""
        return [remedy for remedy in self.result.findings.remedies if remedy.mends in faults]

    def to_paste(self, remedy: Remedy) -> Paste:
        """Return what is done to the scenario's file to take up a remedy."""
        return to_paste(remedy.changes, self.source.scenario, self.source.document)

    @property
    def feasible(self) -> bool:
        """Return whether the plan meets every limit."""
        return self.result.feasible

    @property
    def offset(self) -> OffsetEffect | None:
        """Return the effect of offsetting alternate cycles, where that applies."""
        return self.result.findings.offset

    def costs(self, used: Metrics | Totals) -> dict[str, float]:
        """Return the cost of whichever of labour, water and energy has a price, in the prices' currency."""
        return self.source.prices.running_costs(used)

    @property
    def motor(self) -> Motor:
        """Return the motor for the pump's duty, in a plan that has positions."""
        assert self.plan.duty
        return motor_for(
            self.plan.duty.power, self.source.prices.pump_efficiency, nema=self.source.units == "us"
        )

    @cached_property
    def parts(self) -> list[Item]:
        """Return what the plan is built from."""
        return parts_list(self.system, self.plan.layout, in_feet=self.source.units == "us")


def alternatives(report: Report) -> list[Report]:
    """Return a report for each of the planner's plans with another number of moves."""
    if not report.result.choices:
        return []
    reports = []
    for other in report.result.choices.alternatives:
        result = Result(
            other.system,
            other.plan,
            other.findings,
            report.result.fewest_moves,
            farthest=other.farthest,
            running_rate=other.running_rate,
            calibration=report.result.calibration,
            du_by_shape=other.du_by_shape,
            maps=other.maps,
        )
        reports.append(replace(report, result=result, subfolder=f"moves-{len(other.plan.layout)}"))
    return reports
