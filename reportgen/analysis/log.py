"""Warnings about a log that cannot be what happened."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta

from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.model.plan import Plan
from reportgen.model.season import Season
from reportgen.model.timetable import Run
from reportgen.simulation.season.log import logged_runs

_FAR_LONGER = 1.5  # times the planned run


def log_warnings(season: Season, plan: Plan) -> Iterator[Message]:
    """Yield the log's positions that the plan lacks, and its first date with more hours than time allows."""
    labels = {placement.label for placement in plan.layout.placements}
    named = {entry.label for entry in season.log} | {reading.label for reading in season.soil_readings}
    if unknown := named - labels - {"ALL"}:
        yield say(
            "The log names positions that this plan lacks, and they are left out: {labels}.",
            labels=", ".join(sorted(unknown)),
        )
    runs = logged_runs(season, plan)
    if too_long := _too_long_a_set(runs, plan) or _too_many_sets(runs, season):
        day, minutes = too_long
        yield say(
            "The log has one lateral running for {hours} on {day}, which is more than a day holds. It is "
            "counted as written, so the soil may be drier than this plan takes it to be. Check the hours and "
            "the dates.",
            hours=Amount(minutes * MINUTE, "hours"),
            day=(season.start + timedelta(day)).isoformat(),
        )


def _too_long_a_set(runs: Sequence[Run], plan: Plan) -> tuple[int, int] | None:
    """Return the day and minutes of the first set that lasted over a day, and far longer than planned."""
    for run in runs:
        if run.minutes > max(MINUTES_PER_DAY, _FAR_LONGER * plan.run_minutes[run.set]):
            return run.start // MINUTES_PER_DAY, run.minutes
    return None


def _too_many_sets(runs: Sequence[Run], season: Season) -> tuple[int, int] | None:
    """Return the first day, with its minutes, whose sets do not fit between it and a neighbouring entry.

    A whole round is often logged under the date on which it began or ended.
    """
    minutes: Counter[tuple[int, int]] = Counter()
    for run in runs:
        minutes[run.laterals[0], run.start // MINUTES_PER_DAY] += run.minutes
    for (lateral, day), total in minutes.items():
        days = [other for same, other in minutes if same == lateral]
        before = max((other for other in days if other < day), default=0)
        after = min((other for other in days if other > day), default=season.today)
        if total > (max(day - before, after - day) + 1) * MINUTES_PER_DAY:
            return day, total
    return None
