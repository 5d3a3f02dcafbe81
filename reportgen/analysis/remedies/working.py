"""Other ways of working: hours, crews, laterals and cycles."""

import math
from collections.abc import Iterator

from reportgen.analysis.remedies.equipment import other_nozzles
from reportgen.analysis.remedies.trouble import Ladder, Proposal, Trouble, propose
from reportgen.changes.limits import Cycle
from reportgen.changes.mainline import Laterals
from reportgen.changes.work import Crews, DailyHours, NoFixedMoveTimes, OneRound, PumpTimer, Staggered
from reportgen.common.constants import DAY, MINUTE, MINUTES_PER_DAY
from reportgen.common.messages import Amount, say
from reportgen.model.hours import Span, mark_after
from reportgen.planning.obstacles import TooLittleFlow
from reportgen.simulation.rolling import strips

_LONG_DAY = Span(5 * 60, 22 * 60)
_TIMER = propose(say("Fit a pump timer."), PumpTimer())
_ANY_TIME = propose(say("Move the pipe when each set ends, not at fixed times."), NoFixedMoveTimes())


def quicker_rounds(trouble: Trouble) -> Iterator[Ladder]:
    """Yield the changes that get round the field sooner, or allow longer."""
    work = trouble.system.work
    too_long = _times_too_long(trouble)
    if not work.pump_timer:
        yield [_TIMER]
    main = trouble.system.mainline
    if main and main.laterals > work.crews and not work.stagger:
        yield [propose(say("Move the laterals in turn, while the others keep running."), Staggered())]
    yield _more_laterals(trouble, too_long)
    yield other_nozzles(trouble, too_long)
    if work.style != "grouped":
        yield [propose(say("Go round the field once in a cycle."), OneRound())]
    if work.move_at:
        yield [_ANY_TIME]
    yield _longer_hours(trouble)
    if not trouble.system.limits.every_from_crop:
        yield _longer_cycles(trouble, too_long)


def _times_too_long(trouble: Trouble) -> float:
    """Return about how many cycles it takes to get round the field."""
    every = trouble.system.limits.every
    too_long = 1.5
    if trouble.simulation:
        schedule = trouble.simulation.schedule
        table = schedule.uncut or schedule.timetable
        taken = table.interval if table.flat_out else table.cycles[0].length
        too_long = max(taken / trouble.simulation.system.limits.every, 1.05)
    pace = trouble.season.flat_out if trouble.season else None
    peak_use = trouble.system.limits.peak_use
    if pace and peak_use:
        too_long = max(too_long, peak_use * pace.days / max(pace.depth, 1e-6))
    for obstacle in trouble.obstacles:
        if isinstance(obstacle, TooLittleFlow):
            too_long = max(too_long, 1.5 * obstacle.needed / max(obstacle.flow * every * MINUTE, 1e-9))
    return too_long


def _more_laterals(trouble: Trouble, too_long: float) -> Iterator[Proposal]:
    main = trouble.system.mainline
    if not main:
        return
    step = 1
    if trouble.system.lateral.is_rolled and trouble.simulation:  # each side needs as many as the other
        step = len(strips(trouble.simulation.plan.layout.placements))
    enough = mark_after(math.ceil(main.laterals * too_long), step)
    for count in sorted({mark_after(main.laterals + 1, step), enough, enough + step}):
        text = say("Run {count} laterals at once.", count=count)
        if trouble.system.work.move_at:  # they are all moved at one time
            yield propose(text, Laterals(count), Crews(count))
        else:
            yield propose(text, Laterals(count))


def _longer_hours(trouble: Trouble) -> Iterator[Proposal]:
    work = trouble.system.work
    if not all(work.by_weekday) or work.hours.share < (_LONG_DAY.end - _LONG_DAY.start) / MINUTES_PER_DAY:
        text = say(
            "Be at the field from {first} to {last}, every day.",
            first=Amount(_LONG_DAY.start * MINUTE, "clock"),
            last=Amount(_LONG_DAY.end * MINUTE, "clock"),
        )
        yield propose(text, DailyHours(_LONG_DAY))


def _longer_cycles(trouble: Trouble, too_long: float) -> Iterator[Proposal]:
    """Yield longer cycles with a greater depth, so that the crop gets as much each day."""
    limits = trouble.system.limits
    fewest = math.ceil(limits.every * too_long / MINUTES_PER_DAY)
    turn = math.ceil(trouble.system.supply.hours.period / MINUTES_PER_DAY)
    for days in dict.fromkeys((mark_after(fewest, turn), fewest + 1, mark_after(fewest, 7), 2 * fewest)):
        every = days * MINUTES_PER_DAY
        depth = trouble.numbers.up(limits.min_depth * every / limits.every, "depth", 0.5, 0.05)
        values = {"depth": Amount(depth, "depth"), "every": Amount(days * DAY, "duration")}
        text = say("Give {depth} every {every}, if the soil can hold that much.", **values)
        if limits.root_zone:
            if depth > limits.root_zone.deepest_set:
                continue
            text = say("Give {depth} every {every}.", **values)
        yield propose(text, Cycle(every, depth))


def other_hours(trouble: Trouble) -> Iterator[Ladder]:
    """Yield the changes that bring each job within the hours."""
    work = trouble.system.work
    main = trouble.system.mainline
    if main and main.laterals > work.crews:
        text = say("Move the laterals with {count} crews at once.", count=main.laterals)
        yield [propose(text, Crews(main.laterals))]
    if not work.pump_timer:
        yield [_TIMER]
    yield _longer_hours(trouble)
    if work.move_at:
        yield [_ANY_TIME]
