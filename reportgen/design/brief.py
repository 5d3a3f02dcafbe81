"""What a design starts from, and the sizes from which it may choose."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from reportgen.analysis.calibration import calibrate
from reportgen.changes.change import Change, apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.changes.sprinkler import CatalogueNozzle
from reportgen.common.arrays import Point
from reportgen.common.constants import FOOT, INCH, PSI
from reportgen.design.costs import Costing
from reportgen.model.pipes import Pipe
from reportgen.model.profile import Profile
from reportgen.model.scenario import Scenario
from reportgen.model.sprinkler import Sprinkler
from reportgen.model.system import System
from reportgen.model.weather import CALM
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

LEAST_DU = 0.75
VALVE_LOSS, BEND_LOSS = 8, 1  # velocity heads; assumed, where the brief gives none
LONGEST_LATERAL = 403.0  # m: a quarter mile
_WIDEST_CARRIED = 4 * INCH  # a length of wider tubing is too heavy to move by hand


class Part(Enum):
    """A thing that a design chooses, unless its brief gives it."""

    SUPPLY_PRESSURE = auto()
    NOZZLE = auto()
    NOZZLE_PRESSURE = auto()
    LATERAL_LENGTH = auto()
    LATERAL_SIZE = auto()
    OUTLETS = auto()
    ROUTE = auto()
    BRANCHES = auto()
    SIDE = auto()
    FIRST_VALVE = auto()
    VALVE_SPACING = auto()
    MAINLINE_SIZE = auto()
    LATERALS = auto()
    VALVE_LOSS = auto()
    BEND_LOSS = auto()
    HYDRANTS = auto()
    HOSE_LENGTH = auto()
    HOSE_SIZE = auto()
    HYDRANT_LOSS = auto()
    POSITIONS = auto()
    LEAST_DU = auto()
    COVER = auto()
    MOVE_TIME = auto()
    EQUAL_SETS = auto()
    ROUND_TO = auto()


@dataclass(frozen=True, eq=False)
class Brief:
    """A scenario with stand-ins for all but the parts that are `given`."""

    scenario: Scenario
    given: frozenset[Part]
    costing: Costing

    @property
    def system(self) -> System:
        """Return the field, the need and the work, with the stand-ins."""
        return self.scenario.system

    @property
    def numbers(self) -> RoundNumbers:
        """Return what rounds values to the brief's units."""
        return RoundNumbers(self.scenario.in_feet)

    @property
    def source(self) -> Point:
        """Return where the water is."""
        assert self.system.supply.at
        return self.system.supply.at

    @property
    def least_du(self) -> float:
        """Return the DU that a design must reach."""
        return self.system.limits.min_du or LEAST_DU

    def gives(self, part: Part) -> bool:
        """Return whether the brief settles this part."""
        return part in self.given

    def changed(self, *changes: Change) -> "Brief":
        """Return the brief with changes that fit any scenario, such as another limit."""
        scenario = apply_changes(self.scenario, changes)
        assert not isinstance(scenario, Misfit), scenario
        return replace(self, scenario=scenario)

    def lengths(self, feet: Iterable[int], metres: Iterable[float]) -> list[float]:
        """Return whichever of these lengths suit the brief's units, in metres."""
        return [length * FOOT for length in feet] if self.scenario.in_feet else list(map(float, metres))

    @cached_property
    def heads(self) -> list["HeadChoice"]:
        """Return each sprinkler at each pressure that it may work at."""
        pressures = self._pressures()
        heads = []
        for sprinkler in self._sprinklers():
            for pressure in pressures:
                if len(pressures) == 1 or pressure <= (sprinkler.greatest_pressure or math.inf):
                    heads.append(self._head(sprinkler, pressure))
        return heads

    def _sprinklers(self) -> list[Sprinkler]:
        sprinklers = [self.system.sprinkler]
        if self.gives(Part.NOZZLE):
            return sprinklers
        for nozzle in self.system.sprinkler.other_nozzles:
            fitted = CatalogueNozzle(nozzle.model).apply(self.scenario)
            if not isinstance(fitted, Misfit):  # its range may lie below the brief's min_pressure
                sprinklers.append(fitted.system.sprinkler)
        return sprinklers

    def _head(self, sprinkler: Sprinkler, pressure: float) -> "HeadChoice":
        """Return the sprinkler at this pressure (Pa), calibrated as it will be in a design."""
        test = self.scenario.field_test
        if test and test.calibrate:
            calibration = calibrate(replace(self.system, sprinkler=sprinkler), test, usual_pressure=pressure)
            sprinkler = calibration.sprinkler or sprinkler
        profile = Spray(sprinkler, pressure, self.system.lateral.riser_height, CALM).profile(pressure)
        return HeadChoice(sprinkler, pressure, sprinkler.discharge.at(pressure), profile)

    def _pressures(self) -> list[float]:
        """Return the pressures (Pa) to try at the nozzles. A supply that is fixed may impose unusual ones."""
        wanted = self.system.supply.wanted_at_nozzles
        if wanted and self.gives(Part.NOZZLE_PRESSURE):
            return [wanted]
        if self.scenario.in_feet:
            return [psi * PSI for psi in (range(40, 61, 5) if wanted else range(30, 81, 5))]
        return [kpa * 1e3 for kpa in ((275, 300, 350, 400) if wanted else range(200, 551, 35))]

    @cached_property
    def lateral_pipes(self) -> list[Pipe]:
        """Return the sizes of aluminium tubing that can be carried, from the smallest."""
        pipes = self._pipes("aluminium", self.scenario.stated.lateral_c)
        return [pipe for pipe in pipes if pipe.diameter <= _WIDEST_CARRIED]

    @cached_property
    def mainline_pipes(self) -> list[Pipe]:
        """Return the sizes of buried PVC, from the smallest."""
        return self._pipes("PVC class 160", self.scenario.stated.mainline_c)

    def _pipes(self, kind: str, stated_c: float | None) -> list[Pipe]:
        usual = self.system.lateral.sections[0].pipe
        sizes = [size for name, size in trade_sizes().items() if name.endswith(f" in {kind}")]
        return [usual.in_size(size, stated_c) for size in sizes]


@dataclass(frozen=True, eq=False)
class HeadChoice:
    """A sprinkler at a pressure (Pa), with its flow (m³/s) and its still-air pattern."""

    sprinkler: Sprinkler
    pressure: float
    flow: float
    profile: Profile

    def peak(self, spacing: float) -> float:
        """Return the greatest rate (m/s) under a long lateral with heads so far apart (m)."""
        along = np.arange(-8, 9) * spacing + np.array([[0.0], [spacing / 2]])
        return self.flow * float(self.profile.at(np.abs(along)).sum(axis=1).max())
