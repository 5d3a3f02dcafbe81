"""What the pump or hydrant gives."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from reportgen.common.arrays import Point
from reportgen.common.constants import GRAVITY, PASCALS_PER_METRE
from reportgen.model.hours import ALWAYS, Hours
from reportgen.model.pipes import Pipe


class PumpPoint(NamedTuple):
    """A point of a pump's curve: a flow (m³/s), and the gauge pressure (Pa) at that flow."""

    flow: float
    pressure: float


class Duty(NamedTuple):
    """The flow (m³/s) and the total head (m) at which a pump works."""

    flow: float
    head: float

    @property
    def power(self) -> float:
        """Return the power (W) that it gives the water."""
        return self.flow * self.head * PASCALS_PER_METRE


@dataclass(frozen=True)
class Suction:
    """The pipe through which a pump draws its water. Lengths and heads are in metres."""

    length: float
    pipe: Pipe
    friction_at_unit_flow: float  # the pipe's loss of head at 1 m³/s
    intake: str  # "foot-valve" or "strainer"
    intake_loss: float  # velocity heads lost in that and in an elbow
    height: float  # of the pump above the water
    elevation: float  # above the sea
    npsh: float  # the net positive suction head that the pump needs

    def friction(self, flow: float) -> float:
        """Return the head lost in the pipe at this flow (m³/s), by Hazen-Williams."""
        return float(self.friction_at_unit_flow * abs(flow) ** 1.852)

    def at_the_intake(self, flow: float) -> float:
        """Return the head lost in the fittings at this flow (m³/s)."""
        speed = flow / self.pipe.area
        return self.intake_loss * speed**2 / (2 * GRAVITY)


@dataclass(frozen=True)
class Supply:
    """A steady gauge pressure (Pa) or a pump's curve, and a greatest flow (m³/s).

    With a curve, whose flows ascend, `pressure` is that of its first point. Pressures are at the pump's
    outlet, after the lift; the suction side's loss has still to come off a curve. If `wanted_at_nozzles` is
    set, `pressure` is only a first guess at the one that gives it.
    """

    pressure: float
    max_flow: float | None = None
    pump_curve: tuple[PumpPoint, ...] = ()
    lift: float = 0.0  # m from the water's surface to the pump's outlet
    wanted_at_nozzles: float | None = None  # Pa, as the mean of the worst set
    at: Point | None = None  # where the water is
    hours: Hours = ALWAYS  # when water may run, in the timetable's minutes
    suction: Suction | None = None

    def fixed_at(self, pressure: float) -> "Supply":
        """Return the supply with this steady pressure (Pa)."""
        return replace(self, pressure=pressure, pump_curve=(), wanted_at_nozzles=None)

    def suction_loss(self, flow: float) -> float:
        """Return the head (m) lost between the water and the pump at this flow (m³/s)."""
        if not self.suction:
            return 0.0
        return self.suction.friction(flow) + self.suction.at_the_intake(flow)

    def duty(self, flow: float, pressure: float) -> Duty:
        """Return what the pump does to give this flow (m³/s) at this pressure (Pa)."""
        return Duty(flow, pressure / PASCALS_PER_METRE + self.lift + self.suction_loss(flow))

    @property
    def capacity(self) -> float | None:
        """Return the most that can be drawn (m³/s). A pump is not trusted beyond the end of its curve."""
        curve_end = self.pump_curve[-1].flow if self.pump_curve else None
        return min(filter(None, (self.max_flow, curve_end)), default=None)

    def pressure_at(self, flow: float) -> float:
        """Return the gauge pressure (Pa) while this flow (m³/s) is drawn."""
        if not self.pump_curve:
            return self.pressure
        on_curve = min(max(flow, self.pump_curve[0].flow), self.pump_curve[-1].flow)
        return float(self._spline(on_curve)) - self.suction_loss(flow) * PASCALS_PER_METRE

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import PchipInterpolator

        return PchipInterpolator(*zip(*self.pump_curve, strict=True))
