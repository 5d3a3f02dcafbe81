"""A layout with its timetable, and what the verifier found."""

import math
from dataclasses import dataclass, field

import numpy as np

from reportgen.common.arrays import Floats, Point
from reportgen.model.layout import Layout, Placement
from reportgen.model.profile import Arc, Profile
from reportgen.model.sprinkler import Nozzle
from reportgen.model.supply import Duty
from reportgen.model.timetable import Timetable


@dataclass(frozen=True)
class Head:
    """A running sprinkler: its place (m), the gauge pressure at its nozzle (Pa) and its flow (m³/s)."""

    x: float
    y: float
    pressure: float
    flow: float
    pattern: int  # an index into the plan's patterns
    arc: Arc | None  # None for a full circle
    nozzle: Nozzle | None = None  # if it is not the usual one


@dataclass(frozen=True)
class Position:
    """A placement with the water on."""

    placement: Placement
    set: int  # an index into the layout
    lateral: int  # its place in the set, from 0
    heads: tuple[Head, ...]
    supply_pressure: float  # Pa

    @property
    def flow(self) -> float:
        """Return the flow through all of its nozzles (m³/s)."""
        return sum(head.flow for head in self.heads)

    @property
    def pressures(self) -> Floats:
        """Return the pressure at each nozzle (Pa), from the inlet on."""
        return np.array([head.pressure for head in self.heads])

    @property
    def pressure_variation(self) -> float:
        """Return the range of its nozzles' pressures over their mean."""
        return variation(self.pressures)


@dataclass(frozen=True)
class Metrics:
    """The figures of the first cycle, in m, s, m³ and J. The defaults describe a field with no water."""

    du: float = 0.0
    du_low_half: float = 0.0
    cu: float = 0.0
    scheduling_coefficient: float | None = None
    variance: float = 0.0  # of depth
    min_depth: float = 0.0
    mean_depth: float = 0.0
    max_depth: float = 0.0
    depth_reached: float = 0.0  # by the share of the field that `cover` asks for
    covered: float = 0.0  # the share of the field that gets the required depth
    peak_rate: float = 0.0  # the worst of all cycles
    moves: int = 0
    visits: int = 0  # trips made only to start or stop the water
    labour: float = 0.0
    pump_time: float = 0.0
    carried: float = 0.0  # the distance that the laterals are carried
    water: float = 0.0  # through the sprinklers
    pumped: float = 0.0  # from the supply
    outside: float = 0.0  # that lands past the boundary
    efficiency: float = 0.0  # the share of the pumped water that goes to meet the required depth
    energy: float = 0.0  # given to the water, before the pump's own losses
    unreached: float = 0.0  # the share of the field that no sprinkler waters, however long it runs


@dataclass(frozen=True)
class Breach:
    """A broken limit.

    It is "depth", "rate", "time", "hours", "supply", "du", "water", "hose", "dry", "crop" or "pressure".
    `value` is the worst that it reaches, in SI; for "hours" and "supply" it is the minute of the first such
    job.
    """

    limit: str
    value: float = 0.0
    where: Point | None = None
    in_offset_cycle: bool = False


@dataclass(frozen=True, eq=False)
class Plan:
    """The facts of a simulated layout. `Plan()` stands for no plan at all."""

    layout: Layout = field(default_factory=Layout)
    positions: tuple[Position, ...] = ()
    patterns: tuple[Profile, ...] = ()
    loss: float = 0.0  # the share lost to evaporation and drift
    greatest_flow: float = 0.0  # m³/s from the supply
    duty: Duty | None = None  # of the most demanding set
    timetable: Timetable | None = None
    dated: Timetable | None = None  # what is printed, if the clocks change while the water runs
    run_minutes: tuple[int, ...] = ()  # of each set, in the first cycle
    position_minutes: tuple[int, ...] = ()  # the same for each position; staggered laterals can differ
    metrics: Metrics = field(default_factory=Metrics)
    breaches: tuple[Breach, ...] = ()

    @property
    def broken_limits(self) -> set[str]:
        """Return the names of the limits that it breaks."""
        return {breach.limit for breach in self.breaches}

    def nearest_head(self, point: Point) -> Head:
        """Return the sprinkler, of any position, that stands nearest to this point."""
        heads = (head for position in self.positions for head in position.heads)
        return min(heads, key=lambda head: math.dist((head.x, head.y), point))

    @property
    def feasible(self) -> bool:
        """Return whether it has a timetable that meets every limit."""
        return self.timetable is not None and not self.breaches


def variation(pressures: Floats) -> float:
    """Return the range of these pressures (Pa) over their mean."""
    return float(np.ptp(pressures) / max(pressures.mean(), 1))
