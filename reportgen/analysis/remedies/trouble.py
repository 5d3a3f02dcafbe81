"""What a search for remedies starts from, and what it tries."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.changes.change import Change
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.common.messages import Message
from reportgen.model.scenario import Scenario
from reportgen.model.system import System
from reportgen.planning.obstacles import Obstacle
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan

_LEAST_PRESSURE = 1e4  # Pa


class Proposal(NamedTuple):
    """Changes that are tried together, and the same in a few words."""

    text: Message
    changes: tuple[Change, ...]


Ladder = Iterable[Proposal]  # ever larger changes of one kind, of which the first that works is offered


def propose(text: Message, *changes: Change) -> Proposal:
    """Return the proposal of these changes."""
    return Proposal(text, changes)


@dataclass(frozen=True, eq=False)
class Trouble:
    """A calibrated scenario to be mended, whose search met these obstacles and gave any simulation."""

    scenario: Scenario
    obstacles: tuple[Obstacle, ...]
    simulation: Simulation | None
    season: SeasonPlan | None

    @property
    def system(self) -> System:
        """Return the system before its hydrants were placed or its pressure was found."""
        return self.scenario.system

    @property
    def numbers(self) -> RoundNumbers:
        """Return what rounds values to the scenario's units."""
        return RoundNumbers(self.scenario.in_feet)

    @property
    def pressure(self) -> float:
        """Return the usual pressure at the nozzles (Pa)."""
        if self.simulation:
            return max(self.simulation.distribution.hydraulics.mean_pressure, _LEAST_PRESSURE)
        return max(self.system.supply.pressure, _LEAST_PRESSURE)
