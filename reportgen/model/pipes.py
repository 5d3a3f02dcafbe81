"""The pipework: a lateral, and the mainline or hose that feeds it. Lengths are in metres."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.common.constants import INCH

MOST_SPRINKLERS = 200
MOST_LATERALS = 12
MOST_HYDRANTS = 50
LATERAL_KINDS = ("hand-line", "wheel-line", "pods")
USUAL_WHEEL = 76.4 * INCH  # in diameter; it rolls 20 ft in a turn
HOSE_C = 150.0  # the Hazen-Williams C of a hose that states none


@dataclass(frozen=True)
class TradeSize:
    """A pipe as it is sold: its name, its bore (m), its Hazen-Williams C and any rated pressure (Pa)."""

    name: str
    material: str
    diameter: float
    hazen_williams_c: float
    rating: float | None
    source: str

    @property
    def kind(self) -> str:
        """Return its name without the size: "PVC class 160" for "4 in PVC class 160"."""
        _number, _unit, kind = self.name.split(" ", 2)
        return kind


@dataclass(frozen=True)
class Pipe:
    """An inside diameter (m), and how its friction is worked out.

    `law` names one of `FRICTION_LAWS`. `roughness` (m) is for Darcy-Weisbach.
    """

    diameter: float
    law: str = "hazen-williams"
    hazen_williams_c: float = 120.0
    roughness: float = 1.5e-6
    size: TradeSize | None = None  # if it was named

    @property
    def area(self) -> float:
        """Return the area of the bore (m²)."""
        return math.pi / 4 * self.diameter**2

    def in_size(self, size: TradeSize, stated_c: float | None) -> Self:
        """Return a named pipe with this one's friction law. Its C is its name's, unless one is stated."""
        coefficient = stated_c or size.hazen_williams_c
        return replace(self, diameter=size.diameter, hazen_williams_c=coefficient, size=size)


class Section(NamedTuple):
    """A length of one size of pipe."""

    length: float
    pipe: Pipe


def section_ends(sections: Sequence[Section]) -> list[float]:
    """Return the distance from the inlet at which each section ends."""
    return list(accumulate(section.length for section in sections))


def cut_to(sections: Sequence[Section], length: float) -> tuple[Section, ...]:
    """Return the sections of a pipe that is cut or lengthened at its far end, to this length."""
    ends = section_ends(sections)
    last = min(bisect_left(ends, length - 1e-6), len(sections) - 1)
    whole = sections[:last]
    rest = length - sum(section.length for section in whole)
    return (*whole, Section(rest, sections[last].pipe))


@dataclass(frozen=True)
class Lateral:
    """The pipe that is moved, with its risers."""

    length: float
    sections: tuple[Section, ...]  # from the inlet; both ways, if that is in the middle
    outlets: tuple[float, ...] = ()  # distances from its first end; none if they are left to the planner
    riser_height: float = 1.0
    riser: Pipe | None = None  # None: its friction is not counted
    tee_loss: float = 0.0  # velocity heads lost in passing an outlet
    energy_balance: bool = False  # whether a riser gains pressure as the pipe's water slows
    leaks: float = 0.0  # lost at couplers, as a share of the nozzles' flow
    inlet_at: float = 0.0  # from its first end
    piece_length: float | None = None  # as it is bought
    kind: str = "hand-line"  # one of LATERAL_KINDS
    wheel_diameter: float = USUAL_WHEEL  # if it is a wheel line

    @property
    def is_rolled(self) -> bool:
        """Return whether it is a wheel line."""
        return self.kind == "wheel-line"

    @property
    def is_towed(self) -> bool:
        """Return whether it is a line of pods."""
        return self.kind == "pods"

    @property
    def wheel_roll(self) -> float:
        """Return how far a wheel line rolls in one turn."""
        return math.pi * self.wheel_diameter

    def wheel_turns(self, distance: float) -> float:
        """Return the turns in which a wheel line rolls this distance."""
        return distance / self.wheel_roll

    @classmethod
    def of_one_size(cls, length: float, pipe: Pipe, outlets: tuple[float, ...], riser_height: float) -> Self:
        """Return a plain lateral that is fed at its end."""
        return cls(length, (Section(length, pipe),), outlets, riser_height)

    def densely_fitted(self) -> Self:
        """Return the lateral with sprinklers so close that one lands in any field that the pipe crosses."""
        return replace(self, outlets=evenly_spread(self.length, 50))


@dataclass(frozen=True)
class PipeRun:
    """The mainline's own pipe, or one branch of it, with any valves from which laterals run square."""

    route: tuple[Point, ...]  # from its inlet, round any bends
    sections: tuple[Section, ...]
    valve_spacing: float | None = None  # None for a plain supply pipe
    first_valve: float = 0.0
    side: str = "left"  # looking along the flow; or "right" or "both"
    parent: int | None = None  # the run that feeds it, as an index into the mainline's
    joins_at: float = 0.0  # along that run

    @cached_property
    def corners(self) -> list[float]:
        """Return the distance from the inlet of each point of the route."""
        return [0.0, *accumulate(math.dist(*leg) for leg in pairwise(self.route))]

    @property
    def length(self) -> float:
        """Return the length along the route."""
        return self.corners[-1]

    @property
    def valves(self) -> list[float]:
        """Return each valve's distance from the inlet."""
        if self.valve_spacing is None:
            return []
        count = math.floor((self.length - self.first_valve) / self.valve_spacing + 1e-6) + 1
        return [self.first_valve + number * self.valve_spacing for number in range(count)]

    def _leg(self, distance: float) -> int:
        return min(max(bisect_left(self.corners, distance - 1e-6), 1), len(self.route) - 1) - 1

    def heading(self, distance: float) -> float:
        """Return the direction in which the water reaches this distance, anticlockwise from east (rad)."""
        leg = self._leg(distance)
        x0, y0 = self.route[leg]
        x1, y1 = self.route[leg + 1]
        return math.atan2(y1 - y0, x1 - x0)

    def point(self, distance: float) -> Floats:
        """Return x and y at this distance from the inlet. Past the end, the last leg carries on."""
        leg = self._leg(distance)
        heading = self.heading(distance)
        direction = np.array([math.cos(heading), math.sin(heading)])
        return np.asarray(self.route[leg] + (distance - self.corners[leg]) * direction)


def joined(runs: Sequence[PipeRun]) -> tuple[PipeRun, ...]:
    """Return the runs, with each but the first fed by the earlier one that passes nearest to its start."""
    lines = [shapely.LineString(run.route) for run in runs]
    tree = [runs[0]]
    for branch in runs[1:]:
        start = shapely.Point(branch.route[0])
        gaps = shapely.distance(lines[: len(tree)], start).round(6)
        parent = int(gaps.argmin())
        tree.append(replace(branch, parent=parent, joins_at=float(lines[parent].project(start))))
    return tuple(tree)


@dataclass(frozen=True)
class Mainline:
    """A tree of pipes. The first run starts at the supply, and each of the others on an earlier one."""

    runs: tuple[PipeRun, ...]
    order: str = "straight"  # or "skip": every other valve going out, and the rest coming back
    offset: bool = False  # whether alternate cycles lie half a spacing past each valve
    laterals: int = 1  # that run at once
    valve_loss: float = 0.0  # velocity heads of the lateral, lost in a valve and its elbow
    bend_loss: float = 0.0  # velocity heads lost at each bend, and in turning into a branch
    piece_length: float | None = None  # as it is bought

    @property
    def valve_spacing(self) -> float:
        """Return the spacing on the run that has most valves."""
        return max(self.runs, key=lambda run: len(run.valves)).valve_spacing or 0.0

    @property
    def valve_spacings(self) -> list[float]:
        """Return each spacing that any of the runs has, from the least."""
        return sorted({run.valve_spacing for run in self.runs if run.valve_spacing})

    @property
    def is_one_straight_pipe(self) -> bool:
        """Return whether it has neither branches nor bends."""
        return len(self.runs) == 1 and len(self.runs[0].route) == 2

    @property
    def valve_count(self) -> int:
        """Return the number of valves on all of the runs."""
        return sum(len(run.valves) for run in self.runs)


@dataclass(frozen=True)
class Hose:
    """A hose that feeds the lateral from the nearest hydrant. The supply's pressure is at each hydrant."""

    length: float
    pipe: Pipe
    hydrants: tuple[Point, ...]  # none while they are still to be placed
    hydrant_count: int
    valve_loss: float = 0.0  # velocity heads of the hose, lost in a hydrant


def evenly_spread(length: float, count: int) -> tuple[float, ...]:
    """Return outlets (m from the inlet) with one at each end of the pipe, or a single one in the middle."""
    if count == 1:
        return (length / 2,)
    return tuple(length * number / (count - 1) for number in range(count))


def within_pipe(outlets: Sequence[float], length: float) -> tuple[float, ...]:
    """Return the outlets in order, with any that rounding has put past the pipe's end brought back to it."""
    return tuple(sorted(min(outlet, length) for outlet in outlets))


def is_symmetric(outlets: Sequence[float], length: float) -> bool:
    """Return whether a pipe with these outlets is the same when it is turned end for end."""
    return bool(np.allclose(np.add(outlets, outlets[::-1]), length))


def feed_points(mainline: Mainline | None, hose: Hose | None) -> list[Point]:
    """Return the ends and bends of the mainline's pipes, and the hydrants."""
    bends = [point for run in mainline.runs for point in run.route] if mainline else []
    return [*bends, *(hose.hydrants if hose else ())]
