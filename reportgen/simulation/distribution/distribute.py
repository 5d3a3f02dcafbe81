"""The second stage of a simulation: from pressures and flows to where the water lands."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE
from reportgen.model.layout import HeadSetting
from reportgen.model.plan import Head, Position
from reportgen.model.profile import Profile
from reportgen.model.system import System
from reportgen.model.weather import Air, Wind
from reportgen.simulation.distribution.arcs import inward_arc
from reportgen.simulation.distribution.evaporation import trimmer_loss, vapour_pressure_deficit
from reportgen.simulation.distribution.grid import Grid, Patch, Source, checking_grid, checking_step
from reportgen.simulation.distribution.rates import RateMaps, over_winds
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.hydraulics.sets import Hydraulics

_GREATEST_LOSS = 0.9  # the formula for evaporation has no ceiling of its own


@dataclass(frozen=True, eq=False)
class Distribution:
    """Every head of a layout with its pattern, and the rates that they give on the ground."""

    hydraulics: Hydraulics
    spray: Spray
    loss: float  # the share lost to evaporation and drift
    positions: tuple[Position, ...]
    patterns: tuple[Profile, ...]

    @property
    def system(self) -> System:
        """Return the system whose water this is."""
        return self.hydraulics.system

    @property
    def head_points(self) -> Floats:
        """Return x and y of every sprinkler of every position, as [n, 2]."""
        return np.array([(head.x, head.y) for position in self.positions for head in position.heads])

    @property
    def checking_step(self) -> float:
        """Return the size (m) of the verifier's cells."""
        return checking_step(self.system.field, len(self.head_points), self.patterns[0].reach)

    @cached_property
    def rates(self) -> RateMaps:
        """Return each set's rates on the verifier's grid."""
        return self.position_rates.by_set(self.hydraulics.layout)

    @cached_property
    def position_rates(self) -> RateMaps:
        """Return each position's rates on the verifier's grid."""
        return self.position_rates_on(checking_grid(self.system.field, self.head_points, self.checking_step))

    def position_rates_on(self, grid: Grid) -> RateMaps:
        """Return each position's rates on this grid."""
        patches = [self.patches(grid, position.heads) for position in self.positions]
        return RateMaps(grid, *zip(*patches, strict=True))

    def gross_depth(self, minutes: Floats) -> float:
        """Return what the nozzles give in these minutes at each position, as a depth (m) over the field."""
        flows = np.array([position.flow for position in self.positions])
        return float(flows @ minutes) * MINUTE / self.system.field.area

    def depths_at(self, points: Floats, seconds: Floats) -> Floats:
        """Return the depth (m) at any points, as [n, 2], after each position has run for its seconds."""
        no_cells = np.zeros((1, 1), dtype=bool)
        spots = Grid(1, np.zeros(1), np.zeros(1), no_cells, points)
        return self.position_rates_on(spots).depths(seconds)

    def patches(self, grid: Grid, heads: Sequence[Head]) -> tuple[Patch, Patch]:
        """Return the mean rates of these heads together over all of the winds, and their greatest in any."""
        winds = self.system.winds
        by_wind = [grid.patch([self._source(head, wind) for head in heads]) for wind in winds]
        return over_winds(by_wind, [wind.share for wind in winds])

    def _source(self, head: Head, wind: Wind) -> Source:
        footprint = self.spray.footprint_in(wind, self.patterns[head.pattern], head.arc)
        return Source(head.x, head.y, head.flow * (1 - self.loss), footprint)


def distribute(hydraulics: Hydraulics) -> Distribution:
    """Return the pattern of every head at its own pressure, and the share lost on the way to the ground."""
    system = hydraulics.system
    spill = hydraulics.system.sprinkler.spill
    spray = Spray(system.sprinkler, hydraulics.mean_pressure, system.lateral.riser_height, system.winds)
    pattern_numbers: dict[Profile, int] = {}

    def head(point: list[float], pressure: float, flow: float, setting: HeadSetting | None) -> Head:
        x, y = point
        arc, nozzle = setting or HeadSetting()
        profile = spray.profile(pressure, nozzle)
        if spill is not None and not setting:
            arc = inward_arc(system.field, x, y, profile, spill)
        pattern = pattern_numbers.setdefault(profile, len(pattern_numbers))
        return Head(x, y, pressure, flow, pattern, arc, nozzle)

    positions = []
    for index, solved in enumerate(hydraulics.sets):
        for lateral, placement in enumerate(hydraulics.layout.sets[index].placements):
            pressures = solved.pressures[lateral].tolist()
            flows = solved.flows[lateral].tolist()
            settings = placement.settings or itertools.repeat(None)
            heads = tuple(map(head, placement.heads.tolist(), pressures, flows, settings))
            positions.append(Position(placement, index, lateral, heads, solved.supply_pressure))
    loss = _loss(system, hydraulics.mean_pressure)
    return Distribution(hydraulics, spray, loss, tuple(positions), tuple(pattern_numbers))


def _loss(system: System, pressure: float) -> float:
    if not isinstance(system.loss, Air):
        return system.loss
    deficit = vapour_pressure_deficit(system.loss.temperature, system.loss.humidity)
    nozzle = system.sprinkler.nozzle
    loss = sum(wind.share * trimmer_loss(nozzle, pressure, deficit, wind.speed) for wind in system.winds)
    return min(loss, _GREATEST_LOSS)
