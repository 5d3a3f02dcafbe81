"""Trying ways of watering a season, and keeping the one that a grower would."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.timetable import Cycle
from reportgen.simulation.scheduling.dispatch import dispatch
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.outlook import Outlook
from reportgen.simulation.season.rota import Habit, SeasonRota
from reportgen.simulation.season.set_lengths import SetLengths, other_lengths, usual_lengths
from reportgen.simulation.season.soil_water import SoilWater

_NO_STRESS = 5e-5  # m of the crop's use, lost in the season
_PLAIN_SHARES = (1.0, 0.75, 0.5, 0.25, 0.1)  # of a set, that the ground lacks when the plain rule waters it
NOT_WORTH_PUMPING_FOR = 5e-3  # m of the crop's use in a season ...
_MUCH_MORE_WATER = 1.09  # ... if sparing it that takes this many times the water
_MOST_GIVEN_UP = 7.5e-3  # m of the crop's use, for any saving of water
_WORTH_A_CHANGE = 1e-3  # m of it, or as much in water, to leave a more usual way of watering
_MARGIN = 0.9  # of the stress line, which leaves a day or so in hand
_WIDE_MARGIN = 0.7
_MOVES_AS_WATER = 0.25  # the power of the number of moves by which water is weighed, with no routine
_HEAD_STARTS = (
    0,
    0.25,
    0.5,
    1,
)  # how far a ration leans from an even share of each day's need to the first days


@dataclass(frozen=True, eq=False)
class Outcome:
    """A way of watering, with its rounds and the soil under them."""

    field: SeasonField
    habit: Habit
    cycles: Sequence[Cycle]
    soil: SoilWater

    @classmethod
    def of(cls, rota: SeasonRota) -> "Outcome":
        """Return what a rota did, once it has been dispatched."""
        return cls(rota.field, rota.habit, rota.cycles, rota.soil)

    @cached_property
    def daily_water(self) -> np.ndarray:
        """Return the water (m³) pumped on each day."""
        hydraulics = self.field.hydraulics
        return np.asarray(hydraulics.supply_flows @ hydraulics.set_seconds(self.soil.minutes.T * MINUTE))

    @cached_property
    def pumped(self) -> float:
        """Return the water (m³) pumped in the season."""
        return float(self.daily_water.sum())

    @cached_property
    def unmet(self) -> float:
        """Return the crop's use (m) that stress has cost, as a mean over the field."""
        return self.soil.mean_unmet

    @property
    def score(self) -> "Score":
        """Return what it is judged by. With no routine, each move is a trip, so more moves count as water."""
        if self.field.scheduler.work.has_routine:
            return Score(self.unmet, self.pumped)
        moves = sum(len(cycle.stays) for cycle in self.cycles)
        return Score(self.unmet, self.pumped * moves**_MOVES_AS_WATER)

    @property
    def serves_the_crop(self) -> bool:
        """Return whether the crop goes no shorter than is tolerated."""
        return self.field.is_served(self.soil)


def try_habit(field: SeasonField, habit: Habit) -> Outcome:
    """Return the season of a field that shares nothing, watered in this way."""
    rota = SeasonRota(field, habit)
    dispatch([rota])
    return Outcome.of(rota)


def flat_out(lengths: SetLengths) -> Outcome:
    """Return the season with every chance to water taken."""
    return try_habit(lengths.field, Habit(lengths, dry_enough=0))


def best_watering(field: SeasonField) -> Outcome:
    """Return the season watered with no ration. Sets leave their usual lengths only to spare the crop."""
    usual = _best(_worth_trying([flat_out(lengths) for lengths in usual_lengths(field)]))
    if usual.unmet <= NOT_WORTH_PUMPING_FOR and usual.serves_the_crop:
        return usual
    others = [flat_out(lengths) for lengths in other_lengths(field)]
    promising = [most for most in others if _is_much_better(most, usual)]
    better = [outcome for outcome in _worth_trying(promising) if _is_much_better(outcome, usual)]
    return _best(better) if better else usual


def _worth_trying(flat_outs: Sequence[Outcome]) -> list[Outcome]:
    """Return the seasons of every habit, but for sets that leave the crop far shorter even flat out."""
    least_unmet = min((most.unmet for most in flat_outs), default=0)
    outcomes: list[Outcome] = []
    for most in flat_outs:
        if most.unmet <= least_unmet + _MOST_GIVEN_UP:
            outcomes += _tried(most)
    return outcomes


def _is_much_better(outcome: Outcome, usual: Outcome) -> bool:
    if outcome.serves_the_crop and not usual.serves_the_crop:
        return True
    return outcome.unmet < usual.unmet - NOT_WORTH_PUMPING_FOR


def _best(outcomes: Sequence[Outcome]) -> Outcome:
    """Return the best of those that serve the crop, if any do."""
    serving = [outcome for outcome in outcomes if outcome.serves_the_crop] or outcomes
    return serving[best_of([outcome.score for outcome in serving])]


class Score(NamedTuple):
    """The crop's use that goes unmet in a season (m), and the water pumped (m³)."""

    unmet: float
    pumped: float

    @property
    def cost(self) -> float:
        """Return both as unmet use (m). Any stress at all costs a little more."""
        water = NOT_WORTH_PUMPING_FOR * math.log(max(self.pumped, 1e-3), _MUCH_MORE_WATER)
        if self.unmet > _NO_STRESS:
            return self.unmet + water + _WORTH_A_CHANGE
        return self.unmet + water

    def wastes_water_beside(self, other: "Score") -> bool:
        """Return whether it pumps much more than the other, for hardly better a crop."""
        return (
            self.pumped > _MUCH_MORE_WATER * other.pumped and self.unmet > other.unmet - NOT_WORTH_PUMPING_FOR
        )


def best_of(scores: Sequence[Score]) -> int:
    """Return the index of the best score. Of those that are about as good, it is the first."""
    least_unmet = min(score.unmet for score in scores)
    serving = [score for score in scores if score.unmet <= least_unmet + _MOST_GIVEN_UP]
    thrifty = [score for score in serving if not any(map(score.wastes_water_beside, serving))]
    least_cost = min(score.cost for score in thrifty)
    best = next(score for score in thrifty if score.cost <= least_cost + _WORTH_A_CHANGE)
    return scores.index(best)


def _tried(most: Outcome) -> Iterator[Outcome]:
    """Yield the season under each habit with the sets of this flat-out one: looking ahead, then by the rule.

    Once a habit serves the crop as well as flat out, one that waters sooner could only pump more.
    """
    field = most.field
    lengths = most.habit.lengths
    least_unmet = most.unmet + _NO_STRESS
    usual = Outlook(lengths, most.cycles, _MARGIN)
    looking_ahead = try_habit(field, Habit(lengths, 0.25, usual))
    yield looking_ahead
    yield try_habit(field, Habit(lengths, 0.6, usual))
    if looking_ahead.unmet > least_unmet:
        yield try_habit(field, Habit(lengths, 0.1, Outlook(lengths, most.cycles, _WIDE_MARGIN)))
    if lengths.poorly_served.any():
        yield try_habit(field, Habit(lengths, 0.25, Outlook(lengths, most.cycles, _MARGIN, for_all=False)))
    for share in _PLAIN_SHARES:
        by_the_rule = try_habit(field, Habit(lengths, share))
        yield by_the_rule
        if by_the_rule.unmet <= least_unmet:
            break
    yield most


def within_the_allocation(ample: Outcome) -> Outcome:
    """Return this season or, if it pumps more than its allocation, a ration paced to harm the crop least."""
    allocation = ample.field.season.allocation
    if allocation is None or ample.pumped <= allocation:
        return ample
    today = ample.field.season.today
    wanted = np.cumsum(ample.daily_water)
    spent = float(wanted[today - 1]) if today else 0.0
    share = max(allocation - spent, 0) / max(wanted[-1] - spent, 1e-9)
    outcomes = []
    for lead in _HEAD_STARTS:
        pace = np.minimum(spent + (wanted - spent) * (share + lead * (1 - share)), allocation)
        outcomes.append(try_habit(ample.field, replace(ample.habit, pace=pace)))
    if not any(outcome.serves_the_crop for outcome in outcomes):  # other sets may waste less
        every_length = [*usual_lengths(ample.field), *other_lengths(ample.field)]
        tried = (outcome for lengths in every_length for outcome in _tried(flat_out(lengths)))
        outcomes += [outcome for outcome in tried if outcome.pumped <= allocation and outcome.serves_the_crop]
    return min(outcomes, key=lambda outcome: (not outcome.serves_the_crop, _harm(outcome.soil)))


def _harm(soil: SoilWater) -> float:
    """Return the sum of each day's use (m) times the square of the share of it that is not met."""
    use = np.maximum(soil.season.crop_et, 1e-9)[:, None]
    return float((soil.unmet**2 / use).sum(axis=0) @ soil.zones.areas)
