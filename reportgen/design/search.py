"""The search for designs: options are refined and simulated in the order of their promise."""

import heapq
import math
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from reportgen.analysis.evaluation import evaluate
from reportgen.analysis.parts import parts_list
from reportgen.analysis.pipe_loads import pipe_warnings
from reportgen.changes.change import apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.common.constants import MINUTE
from reportgen.design.brief import Brief
from reportgen.design.choices import Choices, mainline_choices, planned_positions
from reportgen.design.hoses import hose_options
from reportgen.design.options import DU_DOUBT, Option, Options
from reportgen.design.spacings import Arrangement, arrangements
from reportgen.model.plan import Plan
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.simulate import Simulation

_MUCH_DEARER = 1.25  # times the cheapest design's yearly cost, beyond which evenness is not bought
_SAME_DU = 0.005
_MAY_BE_CHEAPER = 0.96  # of its estimate, that a simulation may show an option to cost
_MOST_SIZED = 250  # linear programmes for each aim
_FEWEST_TRIALS, _MOST_TRIALS, _TRIALS_BY_AREA = 10, 80, 150e4  # simulations for each aim; the last over m²
_PATIENCE = 4  # times those simulations, while there is no design at all
_RATE_TRIALS, _LIKE_SPREAD = 3, 1.2  # a head is dropped once too fast so often, on laterals of like friction
_HOSES_TRIED = 2
_GLANCED, _TIMED, _SIZED = range(3)  # how far an option has been refined


@dataclass(frozen=True, eq=False)
class Design:
    """A system that has been evaluated as its file will be, and keeps every rule."""

    choices: Choices
    plan: Plan
    cost: float  # a year
    relative: bool  # whether that rests on any assumed price


class Aim(NamedTuple):
    """What is sought, as figures of which less is better, for an option and for a design."""

    name: str
    estimate: Callable[[Option], tuple[float, ...]]
    figure: Callable[[Design], tuple[float, ...]]


_CHEAPEST = Aim("cheapest", lambda one: (_MAY_BE_CHEAPER * one.cost,), lambda one: (one.cost,))
_LEAST_WORK = Aim(
    "least-work",
    lambda one: (round(one.labour / MINUTE), _MAY_BE_CHEAPER * one.cost),
    lambda one: (round(one.plan.metrics.labour / MINUTE), one.cost),
)
_MOST_EVEN = Aim(
    "most-even",
    lambda one: (-round(one.du / _SAME_DU), one.cost),
    lambda one: (-round(one.plan.metrics.du / _SAME_DU), one.cost),
)
_LEAST_FLOW = Aim("least-flow", lambda one: (one.flow,), lambda one: (0.95 * one.plan.greatest_flow,))


class Designer:
    """One search of a brief."""

    def __init__(self, brief: Brief, progress: Callable[[int, int, str], None]) -> None:
        self.brief, self.progress = brief, progress
        self.options = Options(brief, brief.system.supply.capacity)
        self.found: list[Design] = []
        self._timed, self._sized = cache(self.options.on_the_clock), cache(self.options.with_mainline)
        self.failures = Counter[str]()  # the rules that simulated systems broke
        self.misfits: list[Misfit] = []  # why others could not be made from the brief
        self._simulated: set[Option] = set()
        self._too_fast: list[Option] = []
        self._du_errors = [0.0]  # by which simulations fell short of the quick look, as in a wind

    @cached_property
    def _at_a_glance(self) -> list[Option]:
        if self.brief.system.hose:
            return []
        return [option for arrangement in arrangements(self.brief) for option in self.options.of(arrangement)]

    def designs(self) -> dict[str, Design]:
        """Return the cheapest to own, the least work and the most even, by those names; or none."""
        self.progress(0, 5, "routes and spacings")
        self.progress(1, 5, f"the cheapest of {len(self._at_a_glance):,} systems")
        self._seek(_CHEAPEST)
        self.progress(2, 5, "a hydrant and hose")
        for choices in hose_options(self.brief, self.options.capacity)[:_HOSES_TRIED]:
            self._try(choices)
        if not self.found:
            return {}
        self.progress(3, 5, "the least work")
        self._seek(_LEAST_WORK)
        self.progress(4, 5, "the most even")
        dearest = _MUCH_DEARER * min(design.cost for design in self.found)
        self._seek(_MOST_EVEN, dearest)
        affordable = [design for design in self.found if design.cost <= dearest]
        return {
            aim.name: min(affordable if aim is _MOST_EVEN else self.found, key=aim.figure)
            for aim in (_CHEAPEST, _LEAST_WORK, _MOST_EVEN)
        }

    def least_flow(self) -> Design | None:
        """Return the design that draws least, or None."""
        return self._best(_LEAST_FLOW)

    def most_even(self) -> Design | None:
        """Return the most even design at any cost, or None."""
        return self._best(_MOST_EVEN)

    def _best(self, aim: Aim) -> Design | None:
        self._seek(aim)
        return min(self.found, key=aim.figure, default=None)

    def _seek(self, aim: Aim, dearest: float = math.inf) -> None:
        """Refine and simulate the most promising options, until none could beat the best design."""
        queue = [
            (aim.estimate(option), number, _GLANCED, option)
            for number, option in enumerate(self._at_a_glance)
        ]
        heapq.heapify(queue)
        most = round(np.clip(_TRIALS_BY_AREA / self.brief.system.field.area, _FEWEST_TRIALS, _MOST_TRIALS))
        sizings, trials, misses = 0, 0, Counter[Arrangement]()
        while queue and trials < most * (1 if self.found else _PATIENCE):
            estimate, number, stage, option = heapq.heappop(queue)
            if any(aim.figure(design) <= estimate for design in self.found if design.cost <= dearest):
                return
            if option.cost > dearest or misses[option.arrangement] > most // 3 or self._hopeless(option):
                continue
            if stage == _GLANCED or (stage == _TIMED and (sizings < _MOST_SIZED or not self.found)):
                sizings += stage == _TIMED
                refine = self._sized if stage == _TIMED else self._timed
                if refined := refine(option):
                    heapq.heappush(queue, (aim.estimate(refined), number, stage + 1, refined))
            elif stage == _SIZED and option not in self._simulated:
                self._simulated.add(option)
                trials += 1
                rule = self._try(mainline_choices(self.brief, option), option.du)
                misses[option.arrangement] += bool(rule)
                if rule == "rate":
                    self._too_fast.append(option)

    def _hopeless(self, option: Option) -> bool:
        """Return whether the simulations so far show that this option is too uneven, or waters too fast."""
        if option.du - statistics.median(self._du_errors) < self.brief.least_du - DU_DOUBT:
            return True
        alike = [
            other
            for other in self._too_fast
            if other.head is option.head
            and math.isclose(other.arrangement.along, option.arrangement.along)
            and other.lateral.spread <= _LIKE_SPREAD * option.lateral.spread
        ]
        return len(alike) >= _RATE_TRIALS

    def _try(self, choices: Choices, expected_du: float | None = None) -> str | None:
        """Evaluate these choices, and return the rule that they break. If none, they are kept as a design."""
        scenario = apply_changes(self.brief.scenario, choices.changes)
        if isinstance(scenario, Misfit):
            self.misfits.append(scenario)
            return "misfit"
        evaluation = evaluate(scenario)
        simulation = evaluation.simulation
        if not simulation:
            self.failures["limits"] += 1
            return "limits"
        plan = simulation.plan
        if expected_du is not None:
            self._du_errors.append(expected_du - plan.metrics.du)
        if rule := broken_rule(simulation):
            self.failures[rule] += 1
            return rule
        if scenario.is_planned:  # so that the file builds at once, and gives this plan on any machine
            return self._try(choices + planned_positions(self.brief, plan))
        parts = parts_list(simulation.system, plan.layout, self.brief.scenario.in_feet)
        costing = self.brief.costing
        self.found.append(
            Design(
                choices,
                plan,
                costing.of_plan(parts, costing.a_year(plan.metrics, None)),
                costing.is_relative(parts),
            )
        )
        return None


def broken_rule(simulation: Simulation) -> str | None:
    """Return the name of a limit or a rule of the trade that a plan breaks, or None."""
    plan, hydraulics, sprinkler = (
        simulation.plan,
        simulation.distribution.hydraulics,
        simulation.system.sprinkler,
    )
    pressures = np.concatenate([position.pressures for position in plan.positions])
    rules = {
        "flow": any(one.tree.starved for one in hydraulics.sets),
        "rate": "rate" in plan.broken_limits or not simulation.scheduler.steady,
        "time": bool(simulation.schedule.uncut),
        "evenness": "du" in plan.broken_limits,
        "variation": max(position.pressure_variation for position in plan.positions) > MOST_VARIATION,
        "pressure": pressures.min() < sprinkler.least_working_pressure or any(pipe_warnings(hydraulics)),
        "limits": not plan.feasible,
    }
    return next((name for name, broken in rules.items() if broken), None)
