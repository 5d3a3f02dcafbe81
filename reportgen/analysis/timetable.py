"""Warnings about a timetable that breaks no limit by them: wasted water, long waits, idle positions."""

from collections.abc import Iterator

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.common.messages import Amount, Message, say
from reportgen.model.timetable import Timetable
from reportgen.simulation.scheduling.scheduler import Scheduler
from reportgen.simulation.simulate import Simulation

_WASTEFUL = 1.5  # times the water that would do
_USUAL_COVER = 0.9
_LONG_WAIT = 1.1  # cycles
_WORTH_NAMING = 0.005  # of the field


def layout_warnings(simulation: Simulation) -> Iterator[Message]:
    """Yield the positions that get no water, and the ground that none reaches."""
    plan = simulation.plan
    limits = simulation.system.limits
    metrics = plan.metrics
    minutes = plan.run_minutes
    idle = ", ".join(position.placement.label for position in plan.positions if not minutes[position.set])
    if idle:
        if "depth" in plan.broken_limits:
            yield say("The timetable leaves out {labels}, where running would not help.", labels=idle)
        else:
            yield say(
                "The other positions give enough water without {labels}, so the timetable leaves them out.",
                labels=idle,
            )
    if limits.efficiency and metrics.water:
        attained = metrics.du * metrics.mean_depth * simulation.system.field.area / metrics.water
        if attained < limits.efficiency - _WORTH_NAMING:
            yield say(
                "An efficiency of {assumed} is counted on, but with this pattern the driest quarter gets "
                "only {attained} of what the nozzles give, before any loss to wind.",
                assumed=Amount(limits.efficiency, "share"),
                attained=Amount(attained, "share"),
            ).about("efficiency")
    if limits.for_low_quarter and metrics.unreached >= _WORTH_NAMING:
        yield say(
            "No sprinkler reaches {share} of the field. The sets are timed for the driest quarter of the "
            "rest.",
            share=Amount(metrics.unreached, "share"),
        )


def timetable_warnings(simulation: Simulation) -> Iterator[Message]:
    """Yield what is wasteful or awkward in a timetable of cycles, though it breaks no limit."""
    plan = simulation.plan
    limits = simulation.system.limits
    metrics = plan.metrics
    table = plan.timetable
    assert table
    minutes = np.array(plan.run_minutes, dtype=float)
    least = simulation.scheduler.depth_reached(minutes)
    on_most = 0.0
    if limits.cover > _USUAL_COVER and not limits.efficiency:
        on_most = simulation.distribution.rates.depth_reached(minutes, _USUAL_COVER)
    if table.left_on:
        yield say("To fit the cycle, some runs go on until someone is there to stop them.")
    if least > _WASTEFUL * limits.min_depth and not table.flat_out:
        yield say(
            "The runs give {got} where {wanted} is needed. Just enough would be about "
            "{water} instead of {pumped}.",
            got=Amount(least, "depth"),
            wanted=Amount(limits.min_depth, "depth"),
            water=Amount(metrics.pumped * limits.min_depth / least, "volume"),
            pumped=Amount(metrics.pumped, "volume"),
        )
    elif on_most > _WASTEFUL**2 * max(least, limits.min_depth):
        yield say(
            "For the sake of its driest ground, the field gets {mean} on average. Giving the full depth "
            "to {cover} of it would take about {water} instead of {pumped}.",
            mean=Amount(metrics.mean_depth, "depth"),
            cover=Amount(_USUAL_COVER, "share"),
            water=Amount(metrics.pumped * limits.min_depth / on_most, "volume"),
            pumped=Amount(metrics.pumped, "volume"),
        ).about(f'cover = "{100 * _USUAL_COVER:.0f} %"')
    wait = _longest_wait(table, limits.every, simulation.scheduler)
    if wait > _LONG_WAIT * limits.every:
        yield say(
            "The hours for work and water make the cycles uneven: some ground waits {wait} between "
            "waterings.",
            wait=Amount(wait * MINUTE, "duration"),
        )


def _longest_wait(table: Timetable, every: int, scheduler: Scheduler) -> int:
    """Return the most minutes between one watering of a set and its next, where the cycles differ."""
    if len(table.cycles) < 2 or table.flat_out:
        return 0
    firsts = [{run.set: run.start for run in reversed(cycle.runs)} for cycle in table.cycles]
    starts = np.array([[first[index] for index in firsts[0]] for first in firsts])
    # A cycle that never comes round in print has no last wait to count.
    repeats = table.period % scheduler.period == 0 and table.period == every * len(table.cycles)
    if repeats:
        starts = np.vstack([starts, starts[0] + table.period])
    return int(np.diff(starts, axis=0).max())
