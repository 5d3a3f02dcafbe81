"""Trying ways of watering a season, and keeping the one that a grower would."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.timetable import Cycle, Stay
from reportgen.simulation.scheduling.dispatch import dispatch
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.outlook import Outlook
from reportgen.simulation.season.rota import Habit, SeasonRota
from reportgen.simulation.season.set_lengths import SetLengths, set_lengths
from reportgen.simulation.season.soil_water import SoilWater

_NO_STRESS = 5e-5  # m of the crop's use, lost in the season
PLAIN_SHARES = (1.0, 0.75, 0.5, 0.25, 0.1)  # of a set, that the ground lacks when the plain rule waters it
# A tenth more water must spare the crop this much (m) in the season, or it is not pumped.
_WORTH_A_TENTH_MORE = 5e-3
_MOST_GIVEN_UP = 7.5e-3  # m of the crop's use, for any saving of water
_WORTH_A_CHANGE = 1e-3  # m of it, or as much in water, to leave a more usual way of watering
_MARGIN = 0.9  # of the stress line, which leaves a day or so in hand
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


def try_habit(field: SeasonField, habit: Habit) -> Outcome:
    """Return the season of a field that shares nothing, watered in this way."""
    rota = SeasonRota(field, habit)
    dispatch([rota])
    return Outcome.of(rota)


def flat_out(lengths: SetLengths) -> list[Stay]:
    """Return every stay that the system could make with sets of these lengths."""
    cycles = try_habit(lengths.field, Habit(lengths, dry_enough=0)).cycles
    return [stay for cycle in cycles for stay in cycle.stays]


def best_watering(field: SeasonField) -> Outcome:
    """Return the season watered with no ration."""
    outcomes = [outcome for lengths in set_lengths(field) for outcome in _tried(lengths)]
    scores = [(outcome.unmet, outcome.pumped) for outcome in outcomes]
    return outcomes[best_of(scores)]


def best_of(scores: Sequence[tuple[float, float]]) -> int:
    """Return the index of the best of these pairs of unmet use (m) and water pumped. Earlier ones are preferred."""
    least_unmet = min(unmet for unmet, _ in scores)
    costs = []
    for unmet, pumped in scores:
        cost = unmet + _WORTH_A_TENTH_MORE * math.log(max(pumped, 1e-3), 1.1)
        if unmet > _NO_STRESS:
            cost += _WORTH_A_CHANGE
        costs.append(cost if unmet <= least_unmet + _MOST_GIVEN_UP else math.inf)
    return next(index for index, cost in enumerate(costs) if cost <= min(costs) + _WORTH_A_CHANGE)


def _tried(lengths: SetLengths) -> Iterator[Outcome]:
    """Yield the season under each habit with these sets: looking ahead, and then by the plain rule."""
    field = lengths.field
    stays = flat_out(lengths)
    outlook = Outlook(lengths, stays, _MARGIN)
    for share in (0.25, 0.5, 0.75):
        yield try_habit(field, Habit(lengths, share, outlook))
    yield try_habit(field, Habit(lengths, 0.1, Outlook(lengths, stays, 0.7)))
    for share in PLAIN_SHARES:
        yield try_habit(field, Habit(lengths, share))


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
    return min(outcomes, key=lambda outcome: _harm(outcome.soil))


def _harm(soil: SoilWater) -> float:
    """Return the sum of each day's use (m) times the square of the share of it that is not met."""
    use = np.maximum(soil.season.crop_et, 1e-9)[:, None]
    return float((soil.unmet**2 / use).sum(axis=0) @ soil.zones.areas)
