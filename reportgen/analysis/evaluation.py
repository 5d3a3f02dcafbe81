"""What a scenario gives: its calibration, layout, timetable, season and verdict."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.analysis.breaches import problem_limits
from reportgen.analysis.calibration import Calibration, calibrate, with_calibration
from reportgen.analysis.explain import explain, explain_obstacles
from reportgen.analysis.findings import Findings
from reportgen.model.layout import Layout
from reportgen.model.scenario import Scenario
from reportgen.planning.hydrants import with_hydrants
from reportgen.planning.routine import Rounding
from reportgen.planning.search import FoundLayout, find_layout, simulate_found
from reportgen.simulation.season.simulate import simulate_season
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A scenario, with what each stage made of it."""

    scenario: Scenario  # as it was given, before any calibration
    calibration: Calibration | None
    search: FoundLayout
    simulation: Simulation | None = None  # None if the search found no layout
    rounding: Rounding | None = None  # if any run time was worked out

    @cached_property
    def season(self) -> SeasonPlan | None:
        """Return the season's timetables. They take longest, so they wait until they are wanted."""
        if not self.scenario.season or not self.simulation:
            return None
        return simulate_season(self.scenario.season, self.simulation)

    @cached_property
    def calibrated(self) -> Scenario:
        """Return the scenario with the sprinkler that was simulated."""
        return with_calibration(self.scenario, self.calibration)

    @cached_property
    def missed_limits(self) -> set[str]:
        """Return the limits that the problems of `findings` name."""
        missed = {problem.limit for problem in explain_obstacles(self.calibrated, self.search).problems}
        if self.simulation:
            missed |= problem_limits(self.simulation) | self.simulation.plan.broken_limits
        if self.season:
            missed |= {breach.limit for breach in self.season.breaches}
        return missed

    @cached_property
    def findings(self) -> Findings:
        """Return all that is said of the plan. It takes more simulation, so it waits until it is wanted."""
        if not self.simulation:
            return explain_obstacles(self.calibrated, self.search)
        return explain(self.calibrated, self.search, self.simulation, self.season)


def evaluate(scenario: Scenario, cores: int = 1, *, layout: Layout | None = None) -> Evaluation:
    """Return what the scenario gives, which is the same on any number of cores.

    A `layout` is simulated in place of the one that the scenario gives or leaves to the planner.
    """
    calibration = None
    if scenario.field_test:
        calibration = calibrate(scenario.system, scenario.field_test)
    calibrated = with_calibration(scenario, calibration)

    if layout:
        search = FoundLayout(with_hydrants(calibrated).system, layout)
    else:
        search = find_layout(calibrated, cores)
    if not search.layout:
        return Evaluation(scenario, calibration, search)

    simulation, rounding = simulate_found(search)
    return Evaluation(scenario, calibration, search, simulation, rounding)
