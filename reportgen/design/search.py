"""The search for designs: options are refined and evaluated in the order of their promise."""

import heapq
import math
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from reportgen.changes.misfits import Misfit
from reportgen.common.constants import PSI
from reportgen.design.brief import Brief
from reportgen.design.choices import Choices, mainline_choices
from reportgen.design.hoses import hose_options
from reportgen.design.options import DU_DOUBT, Option, Options
from reportgen.design.routines import SetRoutine
from reportgen.design.spacings import Arrangement, arrangements
from reportgen.design.trials import Design, Failure, try_choices

_MUCH_DEARER = 1.25  # times the cheapest design's yearly cost, beyond which evenness is not bought
_SAME_DU = 0.005
_SAME_WORK = 1.05  # times
_MAY_BE_LESS = 0.98  # of an estimate, once that is corrected by the designs so far
_MOST_SIZED = 400  # linear programmes for each aim
_FEWEST_TRIALS = 5  # evaluations for each aim, ...
_MOST_TRIALS = 20
_TRIALS_BY_AREA = 100e4  # ... which are this over the field's area (m²)
_PATIENCE = 8  # times those evaluations, while there is no design at all
_RATE_TRIALS = 3  # a head is dropped once it is too fast so often, ...
_LIKE_SPREAD = 1.2  # ... on laterals of like friction
_HOSES_TRIED = 2
_CONVENTIONS_TRIED = 3  # at each pair of spacings
_USUAL_PRESSURE = 50 * PSI
_STRESS_STEP = 3e-3  # m, by which the quick look must promise better once a crop has been stressed
_MOST_STRESS_STEPS = 5
_STRESS_MARKUPS = ((2, 1.05), (14, 1.1))  # past so many days of stress, a design must be so much better


class _Stage(IntEnum):
    """How far an option has been refined."""

    GLANCED = 0
    TIMED = 1
    SIZED = 2


class Figures(NamedTuple):
    """A year's cost and labour (s), the DU and the greatest flow (m³/s): as estimated, or as evaluated."""

    cost: float
    labour: float
    du: float
    flow: float

    @classmethod
    def of(cls, design: Design) -> "Figures":
        """Return a design's, with its cost and labour marked up for days of stress."""
        markup = _markup(design)
        du = design.plan.metrics.du
        return cls(markup * design.cost, markup * design.year.labour, du, design.plan.greatest_flow)


Aim = Callable[[Figures], tuple[float, ...]]  # less is better


def _cheapest(figures: Figures) -> tuple[float, ...]:
    return (figures.cost,)


def _least_work(figures: Figures) -> tuple[float, ...]:
    return round(math.log(max(figures.labour, 1), _SAME_WORK)), figures.cost


def _most_even(figures: Figures) -> tuple[float, ...]:
    return -round(figures.du / _SAME_DU), figures.cost


def _least_flow(figures: Figures) -> tuple[float, ...]:
    return (figures.flow,)


@dataclass(frozen=True)
class Designs:
    """The design for each aim, by its name, and the handbook's layout if that keeps the rules."""

    by_aim: dict[str, Design]
    conventional: Design | None


class Designer:
    """One search of a brief, among systems that keep one of these routines."""

    def __init__(
        self, brief: Brief, routines: list[SetRoutine], progress: Callable[[int, int, str], None]
    ) -> None:
        self.brief = brief
        self.progress = progress
        self.options = Options(brief, routines)
        self.found: list[Design] = []
        self.failures = Counter[str]()  # the rules that evaluated systems broke
        self.misfits: list[Misfit] = []  # why others could not be made from the brief
        self._timed = cache(self.options.on_the_clock)
        self._sized = cache(self.options.with_mainline)
        self._tried: dict[Option, Design | Failure] = {}
        self._stressed: list[Option] = []  # whose crop a larger system might have spared

    @cached_property
    def _at_a_glance(self) -> list[Option]:
        if self.brief.system.hose:
            return []
        return [option for arrangement in arrangements(self.brief) for option in self.options.of(arrangement)]

    @cached_property
    def _least_stress(self) -> float:
        return min((option.stress for option in self._at_a_glance), default=0.0)

    def _most_stress(self, option: Option) -> float:
        """Return the most stress (m) that it may promise: less than any like it that stressed the crop."""
        most = max(self.brief.unavoidable_stress, self._least_stress + _STRESS_STEP)
        for stressed in self._stressed:
            if stressed.arrangement.spacings == option.arrangement.spacings:
                most = min(most, stressed.stress - _STRESS_STEP)
        return most

    def designs(self) -> Designs | None:
        """Return the cheapest to own, the least work and the most even; or None if there is no design."""
        self.progress(0, 5, "routes and spacings")
        self.progress(1, 5, f"the cheapest of {len(self._at_a_glance):,} systems")
        conventional = self._conventional()
        self._seek(_cheapest)
        self.progress(2, 5, "a hydrant and hose")
        for choices in hose_options(self.brief, self.options.capacity)[:_HOSES_TRIED]:
            self._try(choices)
        if not self.found:
            return None
        self.progress(3, 5, "the least work")
        self._seek(_least_work)
        self.progress(4, 5, "the most even")
        self._seek(_most_even, _MUCH_DEARER * self._best(_cheapest).cost)
        return Designs(self._for_each_aim(conventional), conventional)

    def _for_each_aim(self, conventional: Design | None) -> dict[str, Design]:
        """Return the three designs. None serves its crop markedly worse than the cheapest does."""
        cheapest = self._best(_cheapest)
        eligible = [
            design
            for design in self.found
            if design.shortfall_rank == cheapest.shortfall_rank and _markup(design) <= _markup(cheapest)
        ]
        least_labour = min(design.year.labour for design in eligible)
        easiest = [design for design in eligible if design.year.labour <= _SAME_WORK * least_labour]
        affordable = [
            design
            for design in eligible
            if design.cost <= _MUCH_DEARER * cheapest.cost and not _is_beaten(design, conventional)
        ]
        return {
            "cheapest": cheapest,
            "least-work": min(easiest, key=lambda design: design.cost),
            "most-even": min(affordable or [cheapest], key=lambda design: _most_even(Figures.of(design))),
        }

    def least_flow(self) -> Design | None:
        """Return the design that draws least, or None."""
        self._seek(_least_flow)
        return self._best(_least_flow) if self.found else None

    def most_even(self) -> Design | None:
        """Return the most even design at any cost, or None."""
        self._seek(_most_even)
        return self._best(_most_even) if self.found else None

    def _best(self, aim: Aim) -> Design:
        """Return the best of the designs that serve the crop best."""
        return min(self.found, key=lambda design: (design.shortfall_rank, aim(Figures.of(design))))

    def _conventional(self) -> Design | None:
        """Return the layout that is nearest to the handbook's, of those that keep the rules."""
        widest = self.brief.equipment.usual_valve_spacing + 0.01
        options = [option for option in self._at_a_glance if option.arrangement.between <= widest]
        misses = Counter[tuple[float, float]]()
        for option in sorted(options, key=_departure_from_the_handbook):
            spacings = option.arrangement.spacings
            if misses[spacings] == _CONVENTIONS_TRIED or self._is_hopeless(option):
                continue
            timed = self._timed(option)
            if not timed or self._is_hopeless(timed) or not (sized := self._sized(timed)):
                continue
            outcome = self._try_option(sized)
            if isinstance(outcome, Design):
                return outcome
            misses[spacings] += 1
        return None

    def _seek(self, aim: Aim, dearest: float = math.inf) -> None:
        """Refine and evaluate the most promising options, until none could beat the best design."""
        queue = [
            (aim(_estimate(option)), number, _Stage.GLANCED, option)
            for number, option in enumerate(self._at_a_glance)
        ]
        heapq.heapify(queue)
        most = round(np.clip(_TRIALS_BY_AREA / self.brief.system.field.area, _FEWEST_TRIALS, _MOST_TRIALS))
        sizings = 0
        trials = 0
        misses = Counter[Arrangement]()
        while queue and trials < (most if self._sound(dearest) else _PATIENCE * most):
            _, number, stage, option = heapq.heappop(queue)
            hope = self._hope(option)
            if any(aim(Figures.of(design)) <= aim(hope) for design in self._sound(dearest)):
                return
            if hope.cost > dearest or misses[option.arrangement] > most // 2 or self._is_hopeless(option):
                continue
            if stage is _Stage.SIZED:
                if option not in self._tried:
                    trials += 1
                if isinstance(self._try_option(option), Failure):
                    misses[option.arrangement] += 1
                continue
            if stage is _Stage.TIMED:
                sizings += 1
                if sizings > _MOST_SIZED and self.found:
                    continue
            refined = self._timed(option) if stage is _Stage.GLANCED else self._sized(option)
            if refined:
                heapq.heappush(queue, (aim(_estimate(refined)), number, _Stage(stage + 1), refined))

    def _sound(self, dearest: float) -> list[Design]:
        """Return the designs that cost no more than this, and whose crop no other would serve better."""
        may_do_better = self._may_lessen_stress()
        return [
            design
            for design in self.found
            if design.cost <= dearest and not (design.shortfall_rank and may_do_better)
        ]

    def _may_lessen_stress(self) -> bool:
        if any(not design.shortfall_rank for design in self.found):
            return True
        has_room = self._least_stress < -_STRESS_STEP and not self.brief.unavoidable_stress
        return has_room and len(self._stressed) < _MOST_STRESS_STEPS

    def _hope(self, option: Option) -> Figures:
        """Return the best that an option is likely to give, by how the estimates have fared so far."""
        evaluated = [(tried, design) for tried, design in self._tried.items() if isinstance(design, Design)]
        cost = min((design.cost / tried.cost for tried, design in evaluated), default=1.0)
        labour = min((design.year.labour / tried.labour for tried, design in evaluated), default=1.0)
        return Figures(
            cost=_MAY_BE_LESS * cost * option.cost,
            labour=labour * option.labour,
            du=option.du - self._du_error(),
            flow=option.flow / _MAY_BE_LESS,
        )

    def _du_error(self) -> float:
        """Return by how much evaluations have fallen short of the quick look's DU, as they do in a wind."""
        errors = [0.0]
        for option, outcome in self._tried.items():
            du = outcome.plan.metrics.du if isinstance(outcome, Design) else outcome.du
            if du is not None:
                errors.append(option.du - du)
        return statistics.median(errors)

    def _is_hopeless(self, option: Option) -> bool:
        """Return whether the evaluations so far show that it is too small, too uneven or too fast."""
        if option.stress > self._most_stress(option):
            return True
        if option.du - self._du_error() < self.brief.least_du - DU_DOUBT:
            return True
        too_fast = [
            other
            for other, outcome in self._tried.items()
            if other.head is option.head
            and isinstance(outcome, Failure)
            and outcome.rule == "rate"
            and math.isclose(other.arrangement.along, option.arrangement.along)
            and other.lateral.spread <= _LIKE_SPREAD * option.lateral.spread
        ]
        return len(too_fast) >= _RATE_TRIALS

    def _try_option(self, option: Option) -> Design | Failure:
        if option not in self._tried:
            outcome = self._try(mainline_choices(self.brief, option))
            self._tried[option] = outcome
            is_stressed = outcome.shortfall_rank if isinstance(outcome, Design) else outcome.rule == "crop"
            if is_stressed and self._may_lessen_stress():
                self._stressed.append(option)
        return self._tried[option]

    def _try(self, choices: Choices) -> Design | Failure:
        outcome = try_choices(self.brief, choices)
        if isinstance(outcome, Design):
            self.found.append(outcome)
        elif outcome.misfit:
            self.misfits.append(outcome.misfit)
        else:
            self.failures[outcome.rule] += 1
        return outcome


def _markup(design: Design) -> float:
    """Return by how much a design must be cheaper or easier, to make up for its days of stress."""
    return max((factor for days, factor in _STRESS_MARKUPS if design.stress_days > days), default=1.0)


def _estimate(option: Option) -> Figures:
    return Figures(option.cost, option.labour, option.du, option.flow)


def _is_beaten(design: Design, rival: Design | None) -> bool:
    """Return whether a rival is better in cost, in work and in stress."""
    if not rival:
        return False
    is_easier = rival.cost < design.cost and rival.year.labour < design.year.labour
    return is_easier and rival.stress_days < design.stress_days


def _departure_from_the_handbook(option: Option) -> tuple[float, ...]:
    """Return how unlike the usual layout an option is, from what matters most.

    That has one straight line of valves, the widest usual spacings, moves morning and evening, laterals of
    one size, and about 50 psi at the nozzles.
    """
    arrangement = option.arrangement
    return (
        len(arrangement.route.offsets) if arrangement.route else 1,
        not option.pace.routine.is_morning_and_evening,
        -round(arrangement.along, 1),
        -round(arrangement.between, 1),
        len(option.lateral.sections),
        round(abs(option.head.pressure - _USUAL_PRESSURE) / (10 * PSI)),
        option.cost,
    )
