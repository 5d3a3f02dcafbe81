"""What every search method is given, and what it gives back."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.constants import MINUTE
from reportgen.common.geometry import directions
from reportgen.model.scenario import SearchOptions
from reportgen.planning import tuning
from reportgen.planning.coverage import Coverage, Kernel
from reportgen.planning.lateral_option import LateralOption
from reportgen.planning.space import Space


@dataclass(frozen=True, eq=False)
class Candidate:
    """Positions in the planner's frame: centres (m) as [n, 2], angles (rad), and relative run times."""

    centres: Floats
    angles: Floats
    times: Floats
    outlets: tuple[tuple[float, ...], ...]  # for each position


@dataclass(frozen=True, eq=False)
class Pins:
    """Heads that stand on the boundary and water only inwards. Each pin holds one head to one line."""

    heads: Ints  # as indices into all of the heads, position by position
    normals: Floats  # into the field, as [pins, 2]
    offsets: Floats  # of each line along its normal (m)
    gains: Floats  # of every head: its rate over that of a full circle


@dataclass(frozen=True)
class Aims:
    """What the objective asks for. Efficiency is the least depth over that of all the water spread evenly."""

    least_efficiency: float  # set by the water or the time available
    least_du: float = 0.0
    du_weight: float = 1.0
    efficiency_weight: float = 0.0
    spill_weight: float = 0.0  # for the share of the water that lands outside
    cover: float = 1.0
    greatest_average: float = np.inf  # the cycle-average rate limit, as a multiple of flow over area
    equal_times: bool = False


@dataclass(frozen=True, eq=False)
class SearchProblem:
    """The placing of one lateral, with these outlets (m from the inlet), at `count` positions."""

    space: Space
    kernel: Kernel
    outlets: tuple[float, ...]
    count: int  # of positions
    aims: Aims
    free_outlets: bool = False
    greatest_share: float = np.inf  # the instant rate limit, as a share per m² of one head's flow
    starts: tuple[Candidate, ...] = ()  # from a plan that is known to be good
    pins: Pins | None = None

    def coverage(self, coarseness: float = 1.0) -> Coverage:
        """Return the depth map for this problem, on a grid so many times coarser than the finest."""
        steps = tuning.FINEST_STEPS
        while steps > tuning.COARSEST_STEPS and self._pairs(steps) > tuning.MOST_PAIRS:
            steps -= 1
        steps_a_throw = np.clip(steps / coarseness, tuning.COARSEST_STEPS, tuning.FINEST_STEPS)
        return Coverage(self.space.samples(self.kernel.reach / steps_a_throw), self.kernel)

    def _pairs(self, steps: int) -> float:
        """Return about how many pairs of a head and a point there are with so many grid steps to a throw."""
        near_a_head = 5 * steps**2
        in_the_field = self.space.area * (steps / self.kernel.reach) ** 2
        return self.count * len(self.outlets) * min(near_a_head, in_the_field)

    def heads(self, centres: Floats, angles: Floats, outlets: Floats | None = None) -> Floats:
        """Return x and y (m) of every head, position by position, as [positions × outlets, 2]."""
        arms = (np.array(self.outlets) if outlets is None else outlets) - self.space.length / 2
        return (centres[:, None] + directions(angles)[:, None] * arms[:, None]).reshape(-1, 2)

    def candidate(self, centres: Floats, angles: Floats) -> Candidate:
        """Return these positions with equal run times and the problem's own outlets."""
        return Candidate(centres, angles, np.ones(self.count), (self.outlets,) * self.count)

    def even_depths(self, coverage: Coverage, centres: Floats, angles: Floats) -> Floats:
        """Return the cells' depths for equal run times, as multiples of all the water spread evenly."""
        heads = self.heads(centres, angles)
        depths = coverage.depths(heads, np.full(len(heads), self.space.area / len(heads)))
        return depths[: coverage.samples.cells]


def spares_water(search: SearchOptions) -> bool:
    """Return whether, for a given number of moves, the goal is served by less water."""
    return search.goal == "least-water" or bool(search.prices.water or search.prices.pumping)


def search_problem(space: Space, option: LateralOption, count: int, search: SearchOptions) -> SearchProblem:
    """Return the problem of placing this lateral option `count` times, within its system's limits."""
    system = option.system
    limits = system.limits
    heads = len(option.outlets)
    landing = option.flow * (1 - option.loss)
    within_cap = (limits.max_water or math.inf) * (option.flow / option.supply_flow) * (1 - option.loss)
    within_time = option.most_minutes(count) * count * MINUTE * landing
    most_water = max(min(within_cap, within_time), 1e-9)
    aims = Aims(
        least_efficiency=min(limits.min_depth * space.area / most_water, tuning.MOST_EFFICIENCY),
        efficiency_weight=tuning.WATER_WEIGHT,
        cover=limits.cover,
        equal_times=system.has_equal_sets,
    )
    if spares_water(search):
        aims = replace(
            aims, least_du=limits.min_du or 0, du_weight=tuning.DU_WEIGHT_FOR_LEAST_WATER, efficiency_weight=1
        )
    elif search.goal in ("least-labour", "least-cost") and option.pulsed_by_hand:
        aims = replace(aims, efficiency_weight=tuning.WATER_WEIGHT_WHEN_PULSED)
    if limits.rate_rule == "cycle-average":
        aims = replace(aims, greatest_average=limits.max_rate * space.area / landing)
    return SearchProblem(
        space=space,
        kernel=Kernel.of(option.footprint, space.turn),
        outlets=option.outlets,
        count=count,
        aims=aims,
        free_outlets=not system.lateral.outlets and heads <= tuning.FEW_SPRINKLERS,
        greatest_share=limits.max_rate * heads / landing if limits.rate_rule == "instant" else math.inf,
    )
