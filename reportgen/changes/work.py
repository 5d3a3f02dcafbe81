"""Changes to the way of working."""

from dataclasses import dataclass, replace
from typing import Any

from reportgen.changes.change import Change, with_system
from reportgen.changes.limits import with_limits
from reportgen.changes.misfits import Misfit, out_of_range
from reportgen.model.hours import Span
from reportgen.model.scenario import Scenario
from reportgen.model.work import MOVE_ESTIMATES

MOST_CREWS = 12


def _with_work(scenario: Scenario, **values: Any) -> Scenario:
    return with_system(scenario, work=replace(scenario.system.work, **values))


@dataclass(frozen=True)
class PumpTimer(Change):
    """Water that starts and stops with nobody there."""

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, pump_timer=True)


@dataclass(frozen=True)
class Staggered(Change):
    """Laterals that are moved in turn, while the others keep running."""

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, stagger=True)


@dataclass(frozen=True)
class Crews(Change):
    """So many laterals moved at the same time."""

    count: int

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if self.count > MOST_CREWS:
            return out_of_range("work", "crews")
        return _with_work(scenario, crews=self.count)


@dataclass(frozen=True)
class DailyHours(Change):
    """Someone at the field at these minutes of every day, with no days off."""

    hours: Span

    def apply(self, scenario: Scenario) -> Scenario:
        stated = scenario.stated
        scenario = _with_work(scenario, by_weekday=((self.hours,),) * 7)
        return with_limits(
            scenario, every=stated.every_without_days_off, min_depth=stated.depth_without_days_off
        )


@dataclass(frozen=True)
class NoFixedMoveTimes(Change):
    """Moves made when each set ends."""

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, move_at=())


@dataclass(frozen=True)
class MoveAt(Change):
    """Moves at these minutes of every day."""

    times: tuple[int, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, move_at=tuple(sorted(self.times)))


@dataclass(frozen=True)
class RunTime(Change):
    """So many minutes of water at every set whose position gives none."""

    minutes: int

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, run_time=self.minutes)


@dataclass(frozen=True)
class OneRound(Change):
    """One visit to each position in a cycle."""

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if scenario.system.work.rounds:
            return Misfit('goes with style = "rotating"', ("work", "rounds"))
        return _with_work(scenario, style="grouped")


@dataclass(frozen=True)
class EstimatedMoveTime(Change):
    """Moves whose time is estimated for the kind of lateral."""

    def apply(self, scenario: Scenario) -> Scenario:
        estimate = MOVE_ESTIMATES[scenario.system.lateral.kind]
        return _with_work(scenario, move_time=estimate, move_time_assumed=False)


@dataclass(frozen=True)
class EqualSets(Change):
    """One run time for every set."""

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, equal_sets=True)


@dataclass(frozen=True)
class RoundTo(Change):
    """Jobs that start on multiples of so many minutes."""

    minutes: int

    def apply(self, scenario: Scenario) -> Scenario:
        return _with_work(scenario, round_to=self.minutes)
