"""Changes to the hose and its hydrants."""

from dataclasses import dataclass, replace
from typing import Any

from reportgen.changes.change import Change, with_system
from reportgen.changes.misfits import HOSE_OR_MAINLINE, Misfit, out_of_range
from reportgen.common.arrays import Point
from reportgen.model.pipes import HOSE_C, MOST_HYDRANTS, Hose, Pipe
from reportgen.model.scenario import Scenario

_LONGEST_HOSE = 2000  # m


def _pipe(scenario: Scenario, bore: float) -> Pipe:
    """Return a hose of this bore (m), with the lateral's friction law."""
    of_the_lateral = scenario.system.lateral.sections[0].pipe
    coefficient = scenario.stated.hose_c or HOSE_C
    return replace(of_the_lateral, diameter=bore, hazen_williams_c=coefficient, size=None)


def _with_hose(scenario: Scenario, hose: Hose) -> Scenario | Misfit:
    if hose.length > _LONGEST_HOSE:
        return out_of_range("hose", "length")
    if hose.hydrant_count > MOST_HYDRANTS:
        return out_of_range("hose", "hydrants")
    return with_system(scenario, hose=hose)


def _altered(scenario: Scenario, **values: Any) -> Scenario | Misfit:
    if not scenario.system.hose:
        return Misfit("there is none", ("hose",))
    return _with_hose(scenario, replace(scenario.system.hose, **values))


@dataclass(frozen=True)
class NewHose(Change):
    """A hose of this length and bore (m) from one hydrant, where there is neither hose nor mainline."""

    length: float
    bore: float
    hydrant: Point

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if scenario.system.mainline:
            return Misfit(HOSE_OR_MAINLINE, ("hose",))
        if scenario.system.hose:
            return Misfit("there is one already", ("hose",))
        return _with_hose(scenario, Hose(self.length, _pipe(scenario, self.bore), (self.hydrant,), 1))


@dataclass(frozen=True)
class HoseLength(Change):
    """A hose of this length (m)."""

    length: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _altered(scenario, length=self.length)


@dataclass(frozen=True)
class HoseBore(Change):
    """A hose of this inside diameter (m)."""

    bore: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _altered(scenario, pipe=_pipe(scenario, self.bore))


@dataclass(frozen=True)
class Hydrants(Change):
    """Hydrants at these places (m), and no others."""

    places: tuple[Point, ...]

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _altered(scenario, hydrants=self.places, hydrant_count=len(self.places))


@dataclass(frozen=True)
class HydrantLoss(Change):
    """So many velocity heads of the hose lost in a hydrant."""

    velocity_heads: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _altered(scenario, valve_loss=self.velocity_heads)
