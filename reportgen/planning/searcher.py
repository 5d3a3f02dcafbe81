"""One search: the best plan for so many positions of one arrangement of sprinklers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from reportgen.model.plan import Plan
from reportgen.model.scenario import SearchOptions
from reportgen.model.system import System
from reportgen.planning import tuning
from reportgen.planning.lateral_option import LateralOption
from reportgen.planning.methods import SEARCH_METHODS
from reportgen.planning.part_circles import PartCircles
from reportgen.planning.problem import search_problem, spares_water
from reportgen.planning.ranking import best_plan
from reportgen.planning.rounding import round_positions
from reportgen.planning.space import Space
from reportgen.planning.starts import starts_from
from reportgen.planning.timing import timed_plan
from reportgen.planning.wheel_line import rolled_positions


class Task(NamedTuple):
    """What to search, how hard, and any plan to start from. Its outcome depends on nothing else."""

    outlets: tuple[float, ...]
    positions: int
    effort: float
    start: Plan | None = None


class Searcher:
    """Does the tasks of one system. It can be sent to another process, where it gives the same plans."""

    def __init__(self, system: System, search: SearchOptions) -> None:
        self.system = system
        self.search = search
        self.space = Space(system, search.overhang, search.angles == "any")
        self.option = cache(partial(LateralOption, system))

    def __reduce__(self) -> tuple[type, tuple[System, SearchOptions]]:
        return Searcher, (self.system, self.search)

    def __call__(self, task: Task) -> Plan | None:
        """Return the best plan found, or None if the method gives no layout."""
        if self.system.lateral.is_rolled:
            return self._rolled(task)
        search = self.search
        option = self.option(task.outlets)
        rng = self._generator(task)
        problem = search_problem(self.space, option, task.positions, search)
        if task.start and search.method == "auto":
            problem = replace(problem, starts=tuple(starts_from(problem, task.start, rng)))
        plans = {}
        for candidate in SEARCH_METHODS[search.method](problem, task.effort, rng):
            placements = round_positions(self.space, candidate, search.rounding, task.outlets)
            plans[timed_plan(self.system, placements, candidate.times, search)] = candidate
        if not plans:
            return None
        full = self._best(list(plans))
        pipes = {placement.outlets for placement in full.layout.placements}
        outlets = min(pipes)
        one_pipe = len(pipes) == 1 and len(outlets) == len(task.outlets)
        if self.system.sprinkler.spill is None or not one_pipe or task.effort <= tuning.FOLLOW_UP:
            return full
        start = replace(plans[full], outlets=(outlets,) * task.positions)
        part_circles = PartCircles(replace(problem, outlets=outlets), self.system.sprinkler, option.pressure)
        heavy_first = task.positions > tuning.MANY_POSITIONS and not spares_water(search)
        found = [full]
        for layout in part_circles.search(start, task.effort, rng, heavy_first=heavy_first):
            placements = part_circles.placements(layout, search.rounding)
            plan = timed_plan(self.system, placements, layout.candidate.times, search)
            if self._serves_as_well(plan, full):
                return plan
            found.append(plan)
        return self._best(found)

    def _generator(self, task: Task) -> np.random.Generator:
        """Return random numbers that depend only on the task and the seed."""
        # A large field's number of moves is settled by short searches, and should not turn on the seed.
        short_and_large = task.effort < tuning.FULL and task.positions > tuning.MANY_POSITIONS
        seed = 0 if short_and_large and not self.search.moves else self.search.seed
        return np.random.default_rng([seed, len(task.outlets), task.positions, round(task.effort * 100)])

    def _rolled(self, task: Task) -> Plan | None:
        """Return the best plan for a wheel line, or None if no strip is clear for it."""
        layouts = rolled_positions(self.space, task.positions, task.outlets, self.search.rounding)
        times = np.ones(task.positions)
        plans = [timed_plan(self.system, placements, times, self.search) for placements in layouts]
        return self._best(plans) if plans else None

    def _best(self, plans: Sequence[Plan]) -> Plan:
        return best_plan(plans, self.search, self.system.limits)

    def _serves_as_well(self, plan: Plan, full: Plan) -> bool:
        """Return whether a plan with part circles spills less than one without, and is no worse."""
        as_even = plan.metrics.du >= full.metrics.du - tuning.DU_TIE
        as_easy = plan.metrics.labour <= full.metrics.labour
        spills_less = plan.metrics.outside < full.metrics.outside
        return plan.feasible and as_even and as_easy and spills_less and not spares_water(self.search)
