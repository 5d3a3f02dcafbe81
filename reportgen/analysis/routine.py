"""What a grower should see at the gauge and in the field, and how long a rain lets the pipe stand."""

import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.model.plan import Plan, Position
from reportgen.model.season import Season
from reportgen.model.system import System
from reportgen.simulation.scheduling.jobs import Job
from reportgen.simulation.verification.season import WeekBalance

_LOW_GAUGE = 0.9  # of the least expected reading
_LEAST_PRESSURE = 1  # Pa; keeps the share of flow finite on a dry lateral
_LEAST_DAILY_USE = 5e-4  # m; keeps the rule for rain finite while the crop is dormant
_LONGEST_RAIN_DELAY = 14  # days


class GaugeReadings(NamedTuple):
    """The pressures (Pa) at the first sprinkler, over all the positions that run."""

    least: float
    most: float
    too_low: float  # a reading under this points to a fault
    flow_lost: float  # at that reading, as a share of the flow at the least


class RainDelay(NamedTuple):
    """The rule that watering waits a day for each `daily_use` (m) of extra rain, up to `most_days`."""

    daily_use: float
    most_days: int


def gauge_readings(system: System, plan: Plan) -> GaugeReadings:
    """Return what a gauge should read under a plan that runs water."""
    readings = [_at_the_inlet(position) for position in plan.positions if plan.run_minutes[position.set]]
    least = min(readings)
    too_low = _LOW_GAUGE * least
    discharge = system.sprinkler.discharge
    flow_lost = 1 - discharge.at(too_low) / discharge.at(max(least, _LEAST_PRESSURE))
    return GaugeReadings(least, max(readings), too_low, flow_lost)


def _at_the_inlet(position: Position) -> float:
    """Return the pressure (Pa) at the sprinkler that is nearest to the inlet."""
    from_inlet = np.abs(np.subtract(position.placement.outlets, position.placement.inlet_at))
    return position.heads[int(from_inlet.argmin())].pressure


def set_lengths(all_jobs: Sequence[Job], jobs: Sequence[Job]) -> list[int]:
    """Return the minutes of water in each set that any of `jobs` is part of.

    A set lasts from one move of its laterals to the next, so it may take in several of `all_jobs`.
    """
    sets: list[list[Job]] = []
    in_hand: dict[tuple[int, ...], list[Job]] = {}
    for job in all_jobs:
        if job.moves or job.laterals not in in_hand:
            in_hand[job.laterals] = []
            sets.append(in_hand[job.laterals])
        in_hand[job.laterals].append(job)
    wanted = set(jobs)
    lengths = []
    for jobs_of_set in sets:
        minutes = sum(run.minutes for job in jobs_of_set for run in job.runs)
        if minutes and wanted.intersection(jobs_of_set):
            lengths.append(minutes)
    return lengths


def depth_from_sets(plan: Plan, minutes: int) -> float:
    """Return the mean depth (m) that the field gets if every set runs for this many minutes."""
    planned_minutes = statistics.mean(filter(None, plan.run_minutes))
    return plan.metrics.mean_depth * minutes / planned_minutes


def rain_delay(season: Season, week: WeekBalance) -> RainDelay:
    """Return the rule for one week. The wait is no longer than the soil's store of water lasts."""
    daily_use = max(week.daily_use, _LEAST_DAILY_USE)
    store = season.readily_available[max(week.first_day, 0)]
    days_of_store = max(int(store / daily_use), 1)
    return RainDelay(daily_use, min(days_of_store, _LONGEST_RAIN_DELAY))
