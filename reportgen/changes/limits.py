"""Changes to what a plan must achieve."""

from dataclasses import dataclass, replace
from typing import Any

from reportgen.changes.change import Change, with_stated, with_system
from reportgen.changes.misfits import Misfit, out_of_range
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.limits import LOW_QUARTER_COVER
from reportgen.model.scenario import Scenario

_LONGEST_CYCLE = 120 * MINUTES_PER_DAY
_GREATEST_DEPTH = 0.5  # m
_MOST_WATER = 1e7  # m³


def with_limits(scenario: Scenario, **limits: Any) -> Scenario:
    """Return the scenario with these limits in place of its own."""
    return with_system(scenario, limits=replace(scenario.system.limits, **limits))


@dataclass(frozen=True)
class Cycle(Change):
    """A depth (m) every so many minutes, in place of any that come from the crop."""

    every: int
    depth: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if self.every > _LONGEST_CYCLE:
            return out_of_range("water", "every")
        if self.depth > _GREATEST_DEPTH:
            return out_of_range("water", "min_depth")
        scenario = with_stated(scenario, every_without_days_off=self.every, depth_without_days_off=self.depth)
        limits = scenario.system.limits
        if limits.for_low_quarter and not limits.efficiency:  # a typed depth is for every point
            scenario = Cover(1.0).apply(scenario)
        return with_limits(
            scenario, every=self.every, min_depth=self.depth, depth_from_crop=False, every_from_crop=False
        )


@dataclass(frozen=True)
class Cover(Change):
    """The full depth on this share of the field."""

    share: float

    def apply(self, scenario: Scenario) -> Scenario:
        return with_limits(scenario, cover=self.share, for_low_quarter=False, efficiency=None)


@dataclass(frozen=True)
class Efficiency(Change):
    """This share of the nozzles' mean depth counted on, in place of any cover and loss."""

    share: float

    def apply(self, scenario: Scenario) -> Scenario:
        scenario = with_system(scenario, loss=0.0)
        return with_limits(scenario, efficiency=self.share, cover=LOW_QUARTER_COVER, for_low_quarter=True)


@dataclass(frozen=True)
class RateRule(Change):
    """The rate measured by this one of `RATE_RULES`."""

    rule: str

    def apply(self, scenario: Scenario) -> Scenario:
        return with_limits(scenario, rate_rule=self.rule)


@dataclass(frozen=True)
class LeastDu(Change):
    """A DU of at least this share."""

    du: float

    def apply(self, scenario: Scenario) -> Scenario:
        return with_limits(with_stated(scenario, min_du=self.du), min_du=self.du)


@dataclass(frozen=True)
class MostWater(Change):
    """At most this volume (m³) pumped in a cycle."""

    volume: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if self.volume > _MOST_WATER:
            return out_of_range("layout", "max_water")
        return with_limits(scenario, max_water=self.volume)
