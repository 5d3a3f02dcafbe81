"""Changes to the mainline and its valves."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.changes.change import Change, with_system
from reportgen.changes.misfits import (
    FOR_THE_PLANNER,
    HOSE_OR_MAINLINE,
    POSITIONS_ARE_VALVES,
    Misfit,
    mainline_misfit,
    out_of_range,
)
from reportgen.common.arrays import Point
from reportgen.model.pipes import MOST_LATERALS, Mainline, PipeRun, Section, TradeSize, cut_to, joined
from reportgen.model.scenario import Scenario


def _with_runs(main: Mainline, runs: Sequence[PipeRun]) -> Mainline | Misfit:
    """Return the mainline with these runs, each as long as its route and joined to the one that feeds it."""
    if misfit := mainline_misfit(runs):
        return misfit
    laid = [replace(run, sections=cut_to(run.sections, run.length)) for run in runs]
    return replace(main, runs=joined(laid))


@dataclass(frozen=True)
class NewMainline(Change):
    """These pipes and valves, in place of any that there are."""

    runs: tuple[PipeRun, ...]

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if scenario.system.hose:
            return Misfit(HOSE_OR_MAINLINE, ("hose",))
        if scenario.given:
            return Misfit(POSITIONS_ARE_VALVES, ("layout", "positions"))
        if scenario.stated.planner_keys:
            return Misfit(FOR_THE_PLANNER, ("layout", scenario.stated.planner_keys[0]))
        main = _with_runs(scenario.system.mainline or Mainline(()), self.runs)
        if isinstance(main, Misfit):
            return main
        limits = replace(scenario.system.limits, min_du=scenario.stated.min_du)  # not the planner's default
        return with_system(scenario, mainline=main, limits=limits)


class _MainlineChange(Change):
    """A change to a mainline that is there already."""

    @abstractmethod
    def altered(self, main: Mainline, scenario: Scenario) -> Mainline | Misfit:
        """Return the scenario's mainline with this change."""

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if not scenario.system.mainline:
            return Misfit("there is none", ("mainline",))
        main = self.altered(scenario.system.mainline, scenario)
        if isinstance(main, Misfit):
            return main
        return with_system(scenario, mainline=main)


@dataclass(frozen=True)
class MainlineAtLeast(_MainlineChange):
    """This size in place of every length of the mainline and its branches that is no wider."""

    size: TradeSize

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline | Misfit:
        wide = main.runs[0].sections[0].pipe.in_size(self.size, scenario.stated.mainline_c)
        runs = []
        for run in main.runs:
            sections = tuple(
                section if section.pipe.diameter > wide.diameter else Section(section.length, wide)
                for section in run.sections
            )
            if all(section.pipe == wide for section in sections):
                sections = (Section(run.length, wide),)
            runs.append(replace(run, sections=sections))
        return _with_runs(main, runs)


@dataclass(frozen=True)
class ValveSpacing(_MainlineChange):
    """Valves so far apart (m) on each run that has any, with the first so far (m) from its inlet."""

    spacing: float
    first_valve: float

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline | Misfit:
        runs = []
        for run in main.runs:
            if run.valve_spacing:
                run = replace(run, valve_spacing=self.spacing, first_valve=self.first_valve)
            runs.append(run)
        return _with_runs(main, runs)


@dataclass(frozen=True)
class MovedMainline(_MainlineChange):
    """A straight mainline with no branches, laid between these points (m) with its laterals on this side."""

    start: Point
    end: Point
    side: str

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline | Misfit:
        if not main.is_one_straight_pipe:
            return Misfit("only a straight mainline with no branches can be moved", ("mainline",))
        return _with_runs(main, [replace(main.runs[0], route=(self.start, self.end), side=self.side)])


@dataclass(frozen=True)
class Laterals(_MainlineChange):
    """So many laterals running at once."""

    count: int

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline | Misfit:
        if self.count > MOST_LATERALS:
            return out_of_range("mainline", "laterals")
        return replace(main, laterals=self.count)


@dataclass(frozen=True)
class ValveLoss(_MainlineChange):
    """So many velocity heads of the lateral lost in a valve and its elbow."""

    velocity_heads: float

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline:
        return replace(main, valve_loss=self.velocity_heads)


@dataclass(frozen=True)
class BendLoss(_MainlineChange):
    """So many velocity heads lost at each bend, and in turning into a branch."""

    velocity_heads: float

    def altered(self, main: Mainline, scenario: Scenario) -> Mainline:
        return replace(main, bend_loss=self.velocity_heads)
