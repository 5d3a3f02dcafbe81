"""What a scenario states, where its system holds only what follows from that.

A change to one thing works the rest out again from these: another nozzle's flow needs the nozzles' wear, and
a shorter lateral's outlets need their spacing.
"""

import math
from dataclasses import dataclass

from reportgen.model.curve import PressureCurve
from reportgen.model.pipes import evenly_spread
from reportgen.model.profile import Profile

USUAL_DISCHARGE_COEFFICIENT = 0.97


@dataclass(frozen=True)
class SprinklerModel:
    """A catalogue's sprinkler: its bore (m), its flow (m³/s) and throw (m), and its working range (Pa)."""

    name: str
    nozzle: float | None
    discharge: PressureCurve
    throw: PressureCurve
    least_pressure: float | None
    greatest_pressure: float | None
    source: str


@dataclass(frozen=True, eq=False)
class StatedSprinkler:
    """The keys of [sprinkler] in SI, with its files read. None stands for a key that is left out."""

    model: SprinklerModel | None
    same_head: tuple[SprinklerModel, ...]  # the catalogue's models that differ from it only in their nozzle
    nozzle: float | None
    spreader: float | None
    spreader_angle: float
    discharge_coefficient: float
    entry_loss: float
    flow: float | None
    wear: float
    min_pressure: float | None
    max_pressure: float | None
    pattern: str | None
    profile: Profile | None
    radius: float | None
    radius_at: float | None
    throw: str | None
    drag: float
    angle: float
    part_circle: bool
    spill: float
    seed: int

    @property
    def least_pressure(self) -> float | None:
        """Return the bottom of the working range (Pa), which is the model's unless it is stated."""
        if self.model and not self.min_pressure:
            return self.model.least_pressure
        return self.min_pressure

    @property
    def greatest_pressure(self) -> float | None:
        """Return the top of the working range (Pa), which is the model's unless it is stated."""
        if self.model and not self.max_pressure:
            return self.model.greatest_pressure
        return self.max_pressure


@dataclass(frozen=True)
class StatedOutlets:
    """Where a lateral's sprinklers stand, in m from its inlet. With nothing stated, the planner chooses."""

    count: int | None = None
    spacing: float | None = None
    first_at: float | None = None  # None: half a spacing
    places: tuple[float, ...] = ()

    def along(self, length: float) -> tuple[float, ...]:
        """Return the outlets (m) for a lateral of this length (m). They may lie beyond its end."""
        if self.places:
            return self.places
        if self.spacing:
            first = self.spacing / 2 if self.first_at is None else self.first_at
            that_fit = math.floor((length - first) / self.spacing + 1e-6) + 1
            count = self.count or max(that_fit, 1)
            return tuple(first + number * self.spacing for number in range(count))
        if self.count:
            return evenly_spread(length, self.count)
        return ()


@dataclass(frozen=True, eq=False)
class Stated:
    """All that a change needs to know of a scenario's file. None stands for a key that is left out."""

    sprinkler: StatedSprinkler
    outlets: StatedOutlets
    lateral_c: float | None  # this and the next two are the Hazen-Williams C of any size of that pipe
    mainline_c: float | None
    hose_c: float | None
    min_du: float | None
    planner_keys: tuple[str, ...]  # those of [layout] that cannot go with a mainline
    # A cycle that comes from the crop lasts at least a week if there are days off. These hold without any.
    every_without_days_off: int  # minutes
    depth_without_days_off: float  # m
