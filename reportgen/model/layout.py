"""Where the laterals lie through a cycle."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats, Point
from reportgen.model.profile import Arc
from reportgen.model.sprinkler import Nozzle

MOST_POSITIONS = 500


@dataclass(frozen=True)
class Valve:
    """An outlet of the mainline, and the side of it on which a lateral lies."""

    number: int  # from 1, at the inlet
    run: int  # an index into the mainline's runs
    distance: float  # m along that run
    side: str


@dataclass(frozen=True)
class HoseRoute:
    """The way that a hose takes, from a hydrant to a lateral's inlet."""

    hydrant: int  # an index into the hose's hydrants
    points: tuple[Point, ...]

    @property
    def length(self) -> float:
        """Return the length (m) of hose that it takes."""
        return sum(math.dist(*leg) for leg in pairwise(self.points))


class HeadSetting(NamedTuple):
    """How one sprinkler is set. The defaults are a full circle with the usual nozzle."""

    arc: Arc | None = None
    nozzle: Nozzle | None = None


@dataclass(frozen=True)
class Placement:
    """One lateral on the ground. x and y (m) are the pipe's centre."""

    label: str
    x: float
    y: float
    angle: float  # rad, anticlockwise from east, from its first end to its far end
    length: float
    outlets: tuple[float, ...]  # m from its first end
    valve: Valve | None = None
    carried_back: bool = False  # whether reaching it is the long carry from the end of the circuit
    inlet_at: float = 0.0  # m from its first end
    hose: HoseRoute | None = None
    settings: tuple[HeadSetting, ...] = ()  # for each outlet; with none, arcs follow the sprinkler's `spill`

    def along(self, distances: Iterable[float]) -> Floats:
        """Return x and y, as [n, 2], at these distances (m) from its first end."""
        direction = np.array([math.cos(self.angle), math.sin(self.angle)])
        from_centre = np.array(list(distances)) - self.length / 2
        return np.asarray(np.array([self.x, self.y]) + np.outer(from_centre, direction))

    @property
    def ends(self) -> Floats:
        """Return x and y of its first end and of its far end, as [2, 2]."""
        return self.along((0, self.length))

    @property
    def inlet(self) -> Floats:
        """Return x and y of the place where the water enters it."""
        return np.asarray(self.along([self.inlet_at])[0])

    @property
    def heads(self) -> Floats:
        """Return x and y of each sprinkler, as [n, 2]."""
        return self.along(self.outlets)


@dataclass(frozen=True)
class IrrigationSet:
    """What the trade calls a set: the laterals that run together between two moves."""

    placements: tuple[Placement, ...]  # one for each lateral
    run_minutes: int | None = None  # in each cycle; None if it is to be worked out, and 0 leaves it out


@dataclass(frozen=True)
class Layout:
    """The sets of a cycle, in the order of their watering."""

    sets: tuple[IrrigationSet, ...] = ()

    @classmethod
    def of_one_lateral(cls, placements: Iterable[Placement]) -> "Layout":
        """Return the layout that visits these placements in turn, numbered from 1."""
        numbered = (
            replace(placement, label=str(number), carried_back=number == 1)
            for number, placement in enumerate(placements, 1)
        )
        return cls(tuple(IrrigationSet((placement,)) for placement in numbered))

    def __len__(self) -> int:
        return len(self.sets)

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        """Return those of every set, in order."""
        return tuple(placement for irrigation_set in self.sets for placement in irrigation_set.placements)

    @cached_property
    def _first_positions(self) -> list[int]:
        return [0, *accumulate(len(irrigation_set.placements) for irrigation_set in self.sets)]

    def positions_of(self, index: int, laterals: Iterable[int] | None = None) -> list[int]:
        """Return the indices, among all placements, of some laterals of a set, or else of all of them."""
        first = self._first_positions[index]
        if laterals is None:
            return list(range(first, self._first_positions[index + 1]))
        return [first + lateral for lateral in laterals]

    def for_each_position(self, by_set: Floats) -> Floats:
        """Return a value for each placement, which is that of its set."""
        return np.repeat(by_set, np.diff(self._first_positions))

    @property
    def given_minutes(self) -> Floats:
        """Return each set's run time (min), or NaN where it is to be worked out."""
        return np.array([irrigation_set.run_minutes for irrigation_set in self.sets], dtype=float)

    def timed(self, minutes: Iterable[float | None]) -> "Layout":
        """Return the layout with these whole minutes as its run times. None leaves one to be worked out."""
        sets = []
        for irrigation_set, time in zip(self.sets, minutes, strict=True):
            sets.append(replace(irrigation_set, run_minutes=None if time is None else int(time)))
        return Layout(tuple(sets))

    def with_each(self, change: Callable[[Placement], Placement]) -> "Layout":
        """Return the layout with this change made to every placement."""
        sets = []
        for irrigation_set in self.sets:
            placements = tuple(change(placement) for placement in irrigation_set.placements)
            sets.append(replace(irrigation_set, placements=placements))
        return Layout(tuple(sets))

    def starting_at(self, label: str) -> "Layout":
        """Return the same circuit, begun at the set with this position, or unchanged if there is none."""
        for index, irrigation_set in enumerate(self.sets):
            if any(placement.label == label for placement in irrigation_set.placements):
                return Layout(self.sets[index:] + self.sets[:index])
        return self
