"""Changes to the positions, and to what the planner is asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from reportgen.changes.change import Change, with_stated, with_system
from reportgen.changes.misfits import FOR_THE_PLANNER, POSITIONS_ARE_VALVES, Misfit, out_of_range
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.model.layout import MOST_POSITIONS, Layout, Placement
from reportgen.model.scenario import Scenario, SearchOptions


@dataclass(frozen=True)
class GivenPosition:
    """Where the lateral's centre lies (m), and its angle (rad) anticlockwise from east."""

    x: float
    y: float
    angle: float
    run_minutes: int | None = None  # None: it is worked out
    outlets: tuple[float, ...] = ()  # m from the inlet, where they differ from the lateral's

    @classmethod
    def near(cls, placement: Placement, numbers: RoundNumbers) -> Self:
        """Return the position of a placement in round numbers, with the lateral's own outlets."""
        x, y = numbers.place((placement.x, placement.y))
        degrees = round(math.degrees(placement.angle) % 360, 3)
        return cls(x, y, math.radians(degrees))


def given_positions(scenario: Scenario) -> list[GivenPosition]:
    """Return the positions that a scenario gives, in the order of its file."""
    positions = []
    for irrigation_set in scenario.given.sets:
        (placement,) = irrigation_set.placements
        minutes = irrigation_set.run_minutes
        positions.append(GivenPosition(placement.x, placement.y, placement.angle, minutes, placement.outlets))
    return positions


def _with_positions(scenario: Scenario, positions: Sequence[GivenPosition]) -> Scenario | Misfit:
    """Return the scenario with these positions, which replace all that was asked of the planner."""
    if scenario.system.mainline:
        return Misfit(POSITIONS_ARE_VALVES, ("layout", "positions"))
    if not 1 <= len(positions) <= MOST_POSITIONS:
        return out_of_range("layout", "positions")
    length = scenario.system.lateral.length
    placements = [
        Placement("", position.x, position.y, position.angle, length, position.outlets)
        for position in positions
    ]
    given = Layout.of_one_lateral(placements).timed(position.run_minutes for position in positions)
    scenario = replace(scenario, given=given, search=SearchOptions(rounding=scenario.search.rounding))
    limits = replace(scenario.system.limits, min_du=scenario.stated.min_du)  # not the planner's default
    return with_system(with_stated(scenario, planner_keys=()), limits=limits)


@dataclass(frozen=True)
class Positions(Change):
    """These positions, and no others."""

    positions: tuple[GivenPosition, ...]

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _with_positions(scenario, self.positions)


@dataclass(frozen=True)
class AddedPositions(Change):
    """These positions after those that are given."""

    positions: tuple[GivenPosition, ...]

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _with_positions(scenario, [*given_positions(scenario), *self.positions])


@dataclass(frozen=True)
class TurnedPositions(Change):
    """The lateral turned end for end at the given positions with these indices."""

    indices: tuple[int, ...]

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        positions = given_positions(scenario)
        for index, position in enumerate(positions):
            if index in self.indices:
                positions[index] = replace(position, angle=(position.angle + math.pi) % math.tau)
        return _with_positions(scenario, positions)


@dataclass(frozen=True)
class WorkedOutTimes(Change):
    """The given positions without their run times."""

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        untimed = [replace(position, run_minutes=None) for position in given_positions(scenario)]
        return _with_positions(scenario, untimed)


def _asked_of_the_planner(scenario: Scenario, key: str, value: Any) -> Scenario | Misfit:
    if not scenario.is_planned:
        return Misfit(FOR_THE_PLANNER, ("layout", key))
    search = replace(scenario.search, **{key: value})
    planner_keys = tuple(sorted({*scenario.stated.planner_keys, key}))
    return with_stated(replace(scenario, search=search), planner_keys=planner_keys)


@dataclass(frozen=True)
class Moves(Change):
    """So many moves in a cycle."""

    count: int

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if self.count > MOST_POSITIONS:
            return out_of_range("layout", "moves")
        return _asked_of_the_planner(scenario, "moves", self.count)


@dataclass(frozen=True)
class UsualSearch(Change):
    """The planner's usual method."""

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _asked_of_the_planner(scenario, "method", "auto")


@dataclass(frozen=True)
class AnyAngle(Change):
    """Leave for the planner to lay the pipe at any angle."""

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _asked_of_the_planner(scenario, "angles", "any")
