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
        self.system, self.search = system, search
        self.space = Space(system, search.overhang, search.angles == "any")
        self.option = cache(partial(LateralOption, system))

    def __reduce__(self) -> tuple[type, tuple[System, SearchOptions]]:
        return Searcher, (self.system, self.search)

    def __call__(self, task: Task) -> Plan | None:
        """Return the best plan found, or None if the method gives no layout."""
        if self.system.lateral.is_rolled:
            return self._rolled(task)
        search, option = self.search, self.option(task.outlets)
        # A large field's number of moves is settled by short searches, and should not turn on the seed.
        settling = task.positions > tuning.MANY_POSITIONS and task.effort < tuning.FULL and not search.moves
        rng = np.random.default_rng(
            [0 if settling else search.seed, len(task.outlets), task.positions, round(task.effort * 100)]
        )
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
        outlets = {placement.outlets for placement in full.layout.placements}
        one_pipe = len(outlets) == 1 and len(min(outlets)) == len(task.outlets)
        if self.system.sprinkler.spill is None or not one_pipe or task.effort <= tuning.FOLLOW_UP:
            return full
        start = replace(plans[full], outlets=(min(outlets),) * task.positions)
        edges = PartCircles(replace(problem, outlets=min(outlets)), self.system.sprinkler, option.pressure)
        found = [full]
        heavy_first = task.positions > tuning.MANY_POSITIONS and not spares_water(search)
        for layout in edges.search(start, task.effort, rng, heavy_first=heavy_first):
            found.append(
                timed_plan(
                    self.system, edges.placements(layout, search.rounding), layout.candidate.times, search
                )
            )
            if self._serves_as_well(found[-1], full):
                return found[-1]
        return self._best(found)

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
        mine, theirs = plan.metrics, full.metrics
        as_good = mine.du >= theirs.du - tuning.DU_TIE and mine.labour <= theirs.labour
        return plan.feasible and as_good and mine.outside < theirs.outside and not spares_water(self.search)
