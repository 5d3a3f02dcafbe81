"""Changes to the sprinkler, and to the pressure that it works at."""

from dataclasses import dataclass, replace
from typing import Any

from reportgen.changes.change import Change, with_stated, with_system
from reportgen.changes.misfits import Misfit, out_of_range, sprinkler_misfit
from reportgen.common.constants import MINUTE
from reportgen.model.scenario import Scenario
from reportgen.model.stated import USUAL_DISCHARGE_COEFFICIENT
from reportgen.simulation.sprinklers import make_sprinkler

_LITRE_A_MINUTE = 1e-3 / MINUTE  # m³/s


def _restated(scenario: Scenario, **keys: Any) -> Scenario | Misfit:
    """Return the scenario with its sprinkler made again, from these keys and the rest of its own."""
    stated = replace(scenario.stated.sprinkler, **keys)
    if misfit := sprinkler_misfit(stated):
        return misfit
    sprinkler = make_sprinkler(stated, scenario.system.lateral.riser_height)
    return with_system(with_stated(scenario, sprinkler=stated), sprinkler=sprinkler)


@dataclass(frozen=True)
class NozzleBore(Change):
    """A main nozzle of this bore (m)."""

    bore: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _restated(scenario, nozzle=self.bore)


@dataclass(frozen=True)
class CatalogueNozzle(Change):
    """The same head with another of its catalogue's nozzles, whose figures replace any that are stated."""

    model: str

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        models = {model.name: model for model in scenario.stated.sprinkler.same_head}
        if self.model not in models:
            return Misfit("is not a nozzle of this head", ("sprinkler", "model"))
        return _restated(
            scenario,
            model=models[self.model],
            nozzle=None,
            flow=None,
            discharge_coefficient=USUAL_DISCHARGE_COEFFICIENT,
            entry_loss=0.0,
            radius=None,
            radius_at=None,
            throw=None,
        )


@dataclass(frozen=True)
class FlowControl(Change):
    """Nozzles that give this flow (m³/s) at any working pressure."""

    flow: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if not 0.1 <= self.flow / _LITRE_A_MINUTE <= 100_000:
            return out_of_range("sprinkler", "flow")
        return _restated(scenario, flow=self.flow)


@dataclass(frozen=True)
class Radius(Change):
    """A throw (m) that is known, at the pressure of `radius_at` if that is stated."""

    radius: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if not 1 <= self.radius <= 100:
            return out_of_range("sprinkler", "radius")
        return _restated(scenario, radius=self.radius, throw=None)


@dataclass(frozen=True)
class PartCircles(Change):
    """Whether heads near the boundary may water only part of a circle."""

    allowed: bool

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _restated(scenario, part_circle=self.allowed)


@dataclass(frozen=True)
class WorkingPressure(Change):
    """A gauge pressure (Pa): at the nozzles if the supply's is worked out from theirs, or else its own."""

    pressure: float

    def apply(self, scenario: Scenario) -> Scenario:
        supply = scenario.system.supply.fixed_at(self.pressure)
        if scenario.system.supply.wanted_at_nozzles:
            supply = replace(supply, wanted_at_nozzles=self.pressure)
        return with_system(scenario, supply=supply)
