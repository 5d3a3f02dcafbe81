"""Unrolling a timetable onto the calendar, round dates with no water and changes of the clocks."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import ClockChange, Span
from reportgen.model.timetable import Cycle, Stop, Timetable, period_past
from reportgen.simulation.scheduling.dispatch import CycleRota, dispatch
from reportgen.simulation.scheduling.placer import Placer
from reportgen.simulation.scheduling.scheduler import Scheduler

_WORTH_BEGINNING = 0.25  # of a cycle's interval; with less left before a closure, it waits


def repeated(table: Timetable, until: int) -> Iterator[tuple[int, Cycle]]:
    """Yield the number and the times of every cycle that starts before the minute `until`."""
    for number in itertools.count():
        lap, index = divmod(number, len(table.cycles))
        cycle = table.cycles[index]
        if cycle.start + lap * table.period >= until:
            return
        yield number, cycle.shifted(lap * table.period)


def around_closures(scheduler: Scheduler, table: Timetable) -> Timetable:
    """Return the timetable with no run on a date that has no water."""
    closed = scheduler.water.closed
    if not closed:
        return table
    until = max(scheduler.printed_until, closed[-1].end + scheduler.limits.every)
    return on_the_calendar(scheduler, table, until)


def across_clock_changes(scheduler: Scheduler, table: Timetable) -> Timetable | None:
    """Return the timetable to print if the clocks change within it, so that no run gains or loses."""
    changes = scheduler.work.clock_changes
    if not any(change.during.start < scheduler.printed_until for change in changes):
        return None
    return on_the_calendar(scheduler, table, scheduler.printed_until, changes)


def on_the_calendar(
    scheduler: Scheduler, table: Timetable, until: int, changes: Sequence[ClockChange] = ()
) -> Timetable:
    """Return the cycles up to `until`, placed round closures and these changes of the clocks."""
    rota = CycleRota(scheduler.placer(scheduler.water, hurry=table.hurried, changes=changes))
    wanted = (_at_their_times(cycle) for _, cycle in repeated(table, until))
    rota.follow(catching_up(wanted, rota.placer, table.interval, scheduler.water.closed))
    dispatch([rota])
    period = period_past(max(rota.placer.water_off, until))
    return replace(table, cycles=tuple(rota.cycles), period=period)


def _at_their_times(cycle: Cycle) -> list[Stop]:
    return [stay.stop._replace(not_before=stay.start) for stay in cycle.stays]


def catching_up(
    wanted: Iterator[list[Stop]], placer: Placer, every: int, closed: Sequence[Span]
) -> Iterator[list[Stop]]:
    """Yield the stops of each cycle, as the placer gets to it. One over half a cycle late is left out."""
    for stops in wanted:
        due = stops[0].not_before
        if due + every // 2 < placer.water_off:
            continue
        yield _clear_of_closures(stops, placer, every, closed)


def _clear_of_closures(stops: list[Stop], placer: Placer, every: int, closed: Sequence[Span]) -> list[Stop]:
    """Return a cycle's stops, begun sooner or put off if a closure would draw it out past its interval."""
    due = stops[0].not_before
    if not any(span.end > due and span.start < max(due, placer.water_off) + every for span in closed):
        return stops
    cycle = placer.try_cycle(stops)
    closure = next((span for span in closed if cycle.start < span.end and span.start < cycle.end), None)
    if cycle.length <= every or not closure:
        return stops
    for sooner in range(MINUTES_PER_DAY, every // 2 + 1, MINUTES_PER_DAY):
        earlier = [stop._replace(not_before=max(stop.not_before - sooner, 0)) for stop in stops]
        if placer.try_cycle(earlier).end <= closure.start:
            return earlier
    if closure.start - cycle.start <= _WORTH_BEGINNING * every:
        return [stop._replace(not_before=max(stop.not_before, closure.end)) for stop in stops]
    return stops
