"""Evaluating each proposal as the plan itself is, and keeping the best of those after which all is well."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reportgen.analysis.evaluation import Evaluation, evaluate
from reportgen.analysis.explain import likely_obstacles
from reportgen.analysis.findings import Remedy
from reportgen.analysis.remedies.concerns import CONCERNS
from reportgen.analysis.remedies.judging import (
    distance_from_limits,
    drawbacks,
    leaves_heads_weak,
    overfills_the_soil,
    strains_the_heads,
)
from reportgen.analysis.remedies.ladders import LADDERS
from reportgen.analysis.remedies.trouble import Ladder, Proposal, Trouble
from reportgen.changes.change import Change, apply_changes
from reportgen.changes.misfits import Misfit
from reportgen.common.messages import say
from reportgen.model.layout import Layout

_MOST_OFFERED = 3  # for the missed limits together, and for each concern
_MOST_FOUND = 4  # from which those are chosen
_MOST_TRIALS = 20  # for one fault, where the positions are fixed
_MOST_PLANS, _MOST_LARGE_PLANS = 5, 2  # for one fault, where each trial is a whole search
_LARGE = 12  # positions
_MOST_BUILT_ON = 3  # changes that help but are not enough, to which a second is added


class _Trial(NamedTuple):
    """A proposal that does no harm, the fault that it was made for, and what it gives."""

    fault: str
    proposal: Proposal
    after: Evaluation
    in_place: bool  # whether a planner's positions were kept

    @property
    def works(self) -> bool:
        """Return whether the plan then meets every limit, and is rid of any concern that was to be mended."""
        assert self.after.simulation
        if self.fault in CONCERNS and CONCERNS[self.fault](self.after.simulation):
            return False
        return not self.after.missed_limits

    def as_remedy(self) -> Remedy:
        """Return what is kept of it."""
        assert self.after.simulation
        season = self.after.season
        return Remedy(
            mends=self.fault,
            text=self.proposal.text,
            changes=self.proposal.changes,
            metrics=self.after.simulation.plan.metrics,
            every=self.after.simulation.system.limits.every,
            season=season.totals if season else None,
            same_positions=self.in_place,
        )


def find_remedies(evaluation: Evaluation, cores: int) -> tuple[Remedy, ...]:
    """Return the best changes for the missed limits, and for each concern. After each, all limits are met."""
    search = _Search(evaluation, cores)
    for_concerns = []
    for concern, holds in CONCERNS.items():
        if concern == "pulses" and evaluation.missed_limits:
            continue  # gentler watering only takes longer
        if evaluation.simulation and holds(evaluation.simulation):
            for_concerns += _best(search.for_a_concern(concern))
    for_limits = []
    if evaluation.missed_limits:
        for_limits = [_going_far_enough(trial, for_concerns) for trial in _best(search.for_the_limits())]
    offered = [trial.proposal for trial in for_limits]
    for_concerns = [trial for trial in for_concerns if trial.proposal not in offered]
    return tuple(trial.as_remedy() for trial in [*for_limits, *for_concerns])


def _best(trials: Iterable[_Trial]) -> list[_Trial]:
    return sorted(trials, key=lambda trial: drawbacks(trial.after))[:_MOST_OFFERED]


def _going_far_enough(trial: _Trial, for_concerns: list[_Trial]) -> _Trial:
    """Return a change of the same kind that also ends a concern, if there is one: pipe is bought once."""
    for further in for_concerns:
        if _kinds(further.proposal) == _kinds(trial.proposal):
            return further._replace(fault=trial.fault)
    return trial


def _faults(evaluation: Evaluation) -> list[str]:
    """Return the missed limits, in the order in which they are told."""
    told = [problem.limit for problem in evaluation.findings.problems]
    return list(dict.fromkeys(told))


def _trouble(evaluation: Evaluation) -> Trouble:
    obstacles = evaluation.search.obstacles
    if evaluation.simulation and not obstacles:
        obstacles = likely_obstacles(evaluation.search, evaluation.simulation.plan)
    return Trouble(evaluation.calibrated, obstacles, evaluation.simulation, evaluation.season)


class _Search:
    def __init__(self, before: Evaluation, cores: int) -> None:
        self.before = before
        self.cores = cores
        self._failed: set[tuple[tuple[Change, ...], bool]] = set()
        self._trials_left = 0

    def for_the_limits(self) -> list[_Trial]:
        """Return single changes after which every limit is met or, if there are none, pairs."""
        found: list[_Trial] = []
        helpful: list[_Trial] = []
        trouble = _trouble(self.before)
        for fault in _faults(self.before):
            self._trials_left = self._most_trials(in_place=False)
            for trial in self._climb(fault, LADDERS[fault](trouble)):
                if not trial.works:
                    helpful = _nearest([*helpful, trial])
                elif all(trial.proposal != other.proposal for other in found):
                    found.append(trial)
                if len(found) == _MOST_FOUND:
                    return found
        return found or self._pairs(helpful)

    def for_a_concern(self, concern: str) -> list[_Trial]:
        """Return single changes that end a concern, with every limit met."""
        in_place = self.before.scenario.is_planned
        self._trials_left = self._most_trials(in_place)
        found = []
        for trial in self._climb(concern, LADDERS[concern](_trouble(self.before)), in_place=in_place):
            if trial.works:
                found.append(trial)
            if len(found) == _MOST_OFFERED:
                break
        return found

    def _pairs(self, helpful: list[_Trial]) -> list[_Trial]:
        """Return, for each change that was not enough, the first that works together with it."""
        found: list[_Trial] = []
        self._trials_left = self._most_trials(in_place=False)
        for first in helpful:
            trouble = _trouble(first.after)
            ladders = [ladder for fault in _faults(first.after) for ladder in LADDERS[fault](trouble)]
            together = [_after(first.proposal, ladder) for ladder in ladders]
            pair = next((trial for trial in self._climb(first.fault, together) if trial.works), None)
            if pair and all(_kinds(pair.proposal) != _kinds(other.proposal) for other in found):
                found.append(pair)
        return found

    def _climb(self, fault: str, ladders: Iterable[Ladder], *, in_place: bool = False) -> Iterator[_Trial]:
        """Yield the harmless proposals of each ladder up to the first that works, while trials are left."""
        # The first rung of every ladder comes before any second one, since the trials may run out.
        waiting = deque(map(iter, ladders))
        while waiting and self._trials_left:
            ladder = waiting.popleft()
            proposal = next(ladder, None)
            if not proposal:
                continue
            after = self._evaluated(proposal.changes, in_place)
            trial = _Trial(fault, proposal, after, in_place) if after else None
            if not trial or not trial.works:
                waiting.append(ladder)
            if trial:
                yield trial

    def _evaluated(self, changes: tuple[Change, ...], in_place: bool) -> Evaluation | None:
        """Return what the changed scenario gives, or None if it cannot be made or does harm."""
        if (changes, in_place) in self._failed:
            return None
        changed = apply_changes(self.before.scenario, changes)
        if isinstance(changed, Misfit):  # such as more laterals than there are valves
            return None
        self._trials_left -= 1
        after = evaluate(changed, self.cores, layout=self._untimed_layout() if in_place else None)
        if self._does_harm(after):
            self._failed.add((changes, in_place))
            return None
        return after

    def _does_harm(self, after: Evaluation) -> bool:
        if not after.simulation or strains_the_heads(self.before, after.simulation):
            return True
        if not after.missed_limits and leaves_heads_weak(self.before, after.simulation):
            return True
        return overfills_the_soil(self.before, after)

    def _most_trials(self, in_place: bool) -> int:
        if in_place or not self.before.scenario.is_planned:
            return _MOST_TRIALS
        if len(self.before.search.layout) > _LARGE:
            return _MOST_LARGE_PLANS
        return _MOST_PLANS

    def _untimed_layout(self) -> Layout:
        assert self.before.simulation
        layout = self.before.simulation.plan.layout
        return layout.timed([None] * len(layout))


def _kinds(proposal: Proposal) -> frozenset[type[Change]]:
    return frozenset(map(type, proposal.changes))


def _nearest(trials: list[_Trial]) -> list[_Trial]:
    """Return the few trials that come nearest to the limits, no two of them of one kind."""
    by_kind: dict[frozenset[type[Change]], _Trial] = {}
    for trial in sorted(trials, key=lambda trial: round(distance_from_limits(trial.after), 2)):
        by_kind.setdefault(_kinds(trial.proposal), trial)
    return list(by_kind.values())[:_MOST_BUILT_ON]


def _after(first: Proposal, ladder: Ladder) -> Iterator[Proposal]:
    """Yield each proposal of a ladder together with this one, unless both change the same thing."""
    for second in ladder:
        if not _kinds(first) & _kinds(second):
            text = say("{first} And also: {second}", first=first.text, second=second.text)
            yield Proposal(text, (*first.changes, *second.changes))
