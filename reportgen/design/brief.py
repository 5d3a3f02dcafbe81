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
from reportgen.common.constants import MINUTES_PER_DAY, PSI
from reportgen.design.costs import Costing
from reportgen.design.equipment import EQUIPMENT, Equipment, Lengths
from reportgen.design.thirst import Thirst
from reportgen.model.pipes import Pipe
from reportgen.model.profile import Profile
from reportgen.model.scenario import Scenario
from reportgen.model.sprinkler import Sprinkler
from reportgen.model.system import System
from reportgen.model.weather import CALM
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

LEAST_DU = 0.75
# In velocity heads. They are assumed, where the brief gives none.
VALVE_LOSS = 8
BEND_LOSS = 1
MOST_EFFICIENCY = 0.75  # the top of the NRCS's range for systems that are moved between sets
DRIFT = 0.05  # of the nozzles' water: the least of the NRCS's range for drift and evaporation
_EDGES_MATTER = 0.95  # of cover, above which the outer valves and heads go right to the boundary
_LEAST_EFFICIENCY = 0.2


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
    LOSS = auto()
    EFFICIENCY = auto()
    ROUTINE = auto()
    STAGGER = auto()
    MOVE_TIME = auto()
    EQUAL_SETS = auto()
    ROUND_TO = auto()


@dataclass(frozen=True, eq=False)
class Brief:
    """A scenario with stand-ins for all but the parts that are `given`."""

    scenario: Scenario
    given: frozenset[Part]
    costing: Costing
    cover: float | None  # the share of the field that it asks to get the depth, if it says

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

    @property
    def equipment(self) -> Equipment:
        """Return what is sold for its kind of lateral."""
        return EQUIPMENT[self.system.lateral.kind]

    @property
    def laterals(self) -> int | None:
        """Return how many laterals run at once, if it says."""
        mainline = self.system.mainline
        return mainline.laterals if mainline and self.gives(Part.LATERALS) else None

    @property
    def edges_matter(self) -> bool:
        """Return whether it asks for the full depth on the very edges of the field."""
        return (self.cover or 0) > _EDGES_MATTER

    @cached_property
    def assumes_efficiency(self) -> bool:
        """Return whether the efficiency is left to the design, with no losses or cans to go by."""
        test = self.scenario.field_test
        has_cans = bool(test and test.calibrate)
        return not (has_cans or self.edges_matter or self.gives(Part.EFFICIENCY) or self.gives(Part.LOSS))

    @property
    def landing(self) -> float:
        """Return the share of the nozzles' water that reaches the ground, as far as a quick look knows."""
        loss = self.system.loss
        return 1 - loss if isinstance(loss, float) else 1.0

    def efficiency(self, low_quarter: float, at_cover: float) -> float:
        """Return the share of the nozzles' mean depth to count on.

        The pattern gives its driest quarter, and the ground that `cover` asks for, these shares of it.
        """
        if self.gives(Part.EFFICIENCY):
            return self.system.limits.efficiency or 0
        if not self.assumes_efficiency:
            return at_cover * self.landing
        attained = min(low_quarter, at_cover) if self.cover else low_quarter
        whole_percent = math.floor(100 * attained * (1 - DRIFT)) / 100
        return min(max(whole_percent, _LEAST_EFFICIENCY), MOST_EFFICIENCY)

    @cached_property
    def thirst(self) -> Thirst | None:
        """Return the quick look at its season, if it has one."""
        season = self.scenario.season
        if not season:
            return None
        later = (season.start - (self.system.work.start or season.start)).days * MINUTES_PER_DAY
        return Thirst(season, self.system.supply.hours.seen_from(later))

    @cached_property
    def unavoidable_stress(self) -> float:
        """Return how far (m) its crop would pass the stress line under an ample system."""
        return self.thirst.unavoidable_stress if self.thirst else 0.0

    def gives(self, part: Part) -> bool:
        """Return whether the brief settles this part."""
        return part in self.given

    def changed(self, *changes: Change) -> "Brief":
        """Return the brief with changes that fit any scenario, such as another limit."""
        scenario = apply_changes(self.scenario, changes)
        assert not isinstance(scenario, Misfit), scenario
        return replace(self, scenario=scenario)

    def lengths(self, lengths: Lengths) -> list[float]:
        """Return whichever of these lengths suit the brief's units, in metres."""
        return lengths.in_metres(self.scenario.in_feet)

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
        """Return the sizes that its kind of lateral comes in, from the smallest."""
        names = self.equipment.pipes_in_feet if self.scenario.in_feet else self.equipment.pipes_in_metres
        return self._pipes(names, self.scenario.stated.lateral_c)

    @cached_property
    def mainline_pipes(self) -> list[Pipe]:
        """Return the sizes of buried PVC, from the smallest."""
        names = [name for name in trade_sizes() if name.endswith(" in PVC class 160")]
        return self._pipes(names, self.scenario.stated.mainline_c)

    def _pipes(self, names: Iterable[str], stated_c: float | None) -> list[Pipe]:
        usual = self.system.lateral.sections[0].pipe
        return [usual.in_size(trade_sizes()[name], stated_c) for name in names]


@dataclass(frozen=True, eq=False)
class HeadChoice:
    """A sprinkler at a pressure (Pa), with its flow (m³/s) and its still-air pattern."""

    sprinkler: Sprinkler
    pressure: float
    flow: float
    profile: Profile

    def tolerates(self, more: float) -> bool:
        """Return whether it still works within its range at so much more pressure (Pa)."""
        return self.pressure + more <= (self.sprinkler.greatest_pressure or math.inf)

    def peak(self, spacing: float) -> float:
        """Return the greatest rate (m/s) under a long lateral with heads so far apart (m)."""
        along = np.arange(-8, 9) * spacing + np.array([[0.0], [spacing / 2]])
        return self.flow * float(self.profile.at(np.abs(along)).sum(axis=1).max())
