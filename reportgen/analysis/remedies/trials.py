"""Evaluating each proposal, and keeping those that mend what they are meant to."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from reportgen.analysis.evaluation import Evaluation, evaluate
from reportgen.analysis.explain import likely_obstacles
from reportgen.analysis.findings import Remedy
from reportgen.analysis.pipe_loads import too_fast_for_plastic
from reportgen.analysis.remedies.ladders import LADDERS
from reportgen.analysis.remedies.trouble import Trouble
from reportgen.changes.change import Change, apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.model.layout import Layout
from reportgen.model.plan import Plan, variation
from reportgen.model.scenario import Scenario
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.simulate import Simulation

_MOST_OFFERED = 4  # for one fault
_MOST_TRIALS = 20  # for one fault, where the positions are fixed
_MOST_PLANS, _MOST_LARGE_PLANS = 5, 2  # for one fault, where each trial is a whole search
_LARGE = 12  # positions


def _flow_spread(flows: Sequence[float]) -> float:
    """Return the range of these flows as the range of pressure that would give it in plain nozzles."""
    return variation(1e5 * (np.array(flows) / max(*flows, 1e-12)) ** 2)


def _uneven_lateral(simulation: Simulation) -> bool:
    flows = ([head.flow for head in position.heads] for position in simulation.plan.positions)
    return any(_flow_spread(along_the_lateral) > MOST_VARIATION for along_the_lateral in flows)


def _uneven_mainline(simulation: Simulation) -> bool:
    means = [position.flow / len(position.heads) for position in simulation.plan.positions]
    return bool(simulation.system.mainline) and _flow_spread(means) > MOST_VARIATION


# What breaks no limit, but is worth a remedy.
CONCERNS: dict[str, Callable[[Simulation], bool]] = {
    "pulses": lambda simulation: not simulation.scheduler.steady,
    "lateral": _uneven_lateral,
    "mainline": _uneven_mainline,
    "surge": lambda simulation: bool(too_fast_for_plastic(simulation.distribution.hydraulics)),
}


def _concerns(simulation: Simulation) -> list[str]:
    return [name for name, holds in CONCERNS.items() if holds(simulation)]


def find_remedies(evaluation: Evaluation, cores: int) -> tuple[Remedy, ...]:
    """Return the changes that mend each broken limit and each concern. None breaks a limit that was met."""
    trials = _Trials(evaluation, cores)
    return tuple(remedy for fault in _faults(evaluation) for remedy in trials.remedies(fault))


def _faults(evaluation: Evaluation) -> list[str]:
    """Return the limits and the concerns for which remedies are sought."""
    limits = list(dict.fromkeys(problem.limit for problem in evaluation.findings.problems))
    simulation = evaluation.simulation
    if not simulation:
        return limits
    if "time" in limits and "depth" in limits and simulation.schedule.uncut:
        limits.remove("depth")  # it is one fault, and the remedies must mend both
    concerns = _concerns(simulation)
    if limits and "pulses" in concerns:
        concerns.remove("pulses")
    return limits + concerns


def _trouble(evaluation: Evaluation) -> Trouble:
    obstacles = evaluation.search.obstacles
    if evaluation.simulation and not obstacles:
        obstacles = likely_obstacles(evaluation.search, evaluation.simulation.plan)
    return Trouble(evaluation.calibrated, obstacles, evaluation.simulation)


class _Outcome(NamedTuple):
    """A changed scenario's plan, with the limits that it misses and its concerns."""

    plan: Plan
    missed: set[str]
    faults: set[str]


class _Trials:
    def __init__(self, before: Evaluation, cores: int) -> None:
        self.before = before
        self.cores = cores
        self.trouble = _trouble(before)
        self._known: dict[tuple[tuple[Change, ...], bool], _Outcome | None] = {}

    def remedies(self, fault: str) -> list[Remedy]:
        """Return the least change of each kind that mends this fault, as far as the trials allowed go."""
        in_place = self.before.scenario.is_planned and fault in CONCERNS
        trials_left = self._most_trials(in_place)
        found: list[Remedy] = []
        costly: list[Remedy] = []
        # The first rung of every ladder comes before any second one, since the trials may run out.
        waiting = deque(map(iter, LADDERS[fault](self.trouble)))
        while waiting and trials_left and len(found) < _MOST_OFFERED:
            ladder = waiting.popleft()
            proposal = next(ladder, None)
            if not proposal:
                continue
            changed = apply_changes(self.before.scenario, proposal.changes)
            if isinstance(changed, Misfit):  # such as more laterals than there are valves
                waiting.append(ladder)
                continue
            trials_left -= 1
            trial = (proposal.changes, in_place)
            if trial not in self._known:
                self._known[trial] = self._outcome(changed, in_place)
            outcome = self._known[trial]
            if outcome and not self._remains(fault, outcome.faults):
                plan = outcome.plan
                still_broken = tuple(sorted(outcome.missed))
                remedy = Remedy(fault, proposal.text, proposal.changes, plan.metrics, still_broken, in_place)
                if outcome.missed <= self.before.missed_limits:
                    found.append(remedy)
                    continue
                costly.append(remedy)
            waiting.append(ladder)
        # A reader who must pulse should know what would end it, even at the price of another limit.
        if not found and fault == "pulses":
            return costly[:1]
        return found

    def _most_trials(self, in_place: bool) -> int:
        if in_place or not self.before.scenario.is_planned:
            return _MOST_TRIALS
        if len(self.before.search.layout) > _LARGE:
            return _MOST_LARGE_PLANS
        return _MOST_PLANS

    def _remains(self, fault: str, faults: set[str]) -> bool:
        # Runs that are cut short to fit show as a lack of depth, and so does ground beyond a hose.
        return fault in faults or (
            fault in ("time", "hose", "layout") and "depth" in faults and self._depth_follows(fault)
        )

    def _depth_follows(self, fault: str) -> bool:
        simulation = self.before.simulation
        if self.before.scenario.is_planned or not simulation:
            return True
        return fault == "time" and bool(simulation.schedule.uncut)

    def _outcome(self, changed: Scenario, in_place: bool) -> _Outcome | None:
        """Return what the changed scenario gives, or None if no plan for it can meet its limits."""
        after = evaluate(changed, self.cores, layout=self._untimed_layout() if in_place else None)
        if after.search.obstacles or not after.simulation:
            return None
        return _Outcome(
            after.simulation.plan, after.missed_limits, after.missed_limits | set(_concerns(after.simulation))
        )

    def _untimed_layout(self) -> Layout:
        assert self.before.simulation
        layout = self.before.simulation.plan.layout
        return layout.timed([None] * len(layout))
