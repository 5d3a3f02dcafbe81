"""The season so far, as runs and moves."""

from collections import Counter
from collections.abc import Sequence

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.plan import Plan
from reportgen.model.season import Season
from reportgen.model.timetable import Move, Run
from reportgen.simulation.scheduling.scheduler import Scheduler


def logged_runs(season: Season, plan: Plan) -> tuple[Run, ...]:
    """Return a run for each lateral that the log names, in its order, from midnight of its day."""
    minutes: Counter[tuple[int, int, int]] = Counter()
    for day, label, time in season.log:
        for position, planned in zip(plan.positions, plan.position_minutes, strict=True):
            if label in ("ALL", position.placement.label):
                minutes[day, position.set, position.lateral] += time or planned
    return tuple(
        Run(day * MINUTES_PER_DAY, day * MINUTES_PER_DAY + time, index, (lateral,))
        for (day, index, lateral), time in minutes.items()
        if time
    )


def logged_moves(logged: Sequence[Run], scheduler: Scheduler) -> list[Move]:
    """Return a move of the usual length for each logged lateral, so that its labour is counted."""
    usual = scheduler.move_times(range(len(scheduler.layout)))
    return [
        Move(run.start, run.start + usual[run.set][lateral], run.set, lateral)
        for run in logged
        for lateral in run.laterals
    ]


def logged_pump_minutes(logged: Sequence[Run]) -> int:
    """Return how long the pump ran. The laterals of one set are taken to have run together on each day."""
    longest: dict[tuple[int, int], int] = {}
    for run in logged:
        key = (run.start // MINUTES_PER_DAY, run.set)
        longest[key] = max(longest.get(key, 0), run.minutes)
    return sum(longest.values())
