"""For each broken limit: what is wrong, where, and why."""

import math
from collections.abc import Callable

import numpy as np
import shapely

from reportgen.analysis.findings import Problem, place
from reportgen.analysis.pressure import short_of_pressure, why_pressure_is_low
from reportgen.common.arrays import Point
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.model.hours import mark_after
from reportgen.model.plan import Breach, Plan
from reportgen.simulation.distribution.reach import NEXT_TO_NOTHING
from reportgen.simulation.scheduling.rate_limit import SHORTEST_PULSE
from reportgen.simulation.simulate import Simulation

_WELL_WITHIN_THROW = 0.8


def explain_breaches(simulation: Simulation) -> tuple[Problem, ...]:
    """Return a problem for each limit that the plan breaks."""
    problems = []
    for breach in _with_their_cause(simulation):
        explainer = _in_offset_cycle if breach.in_offset_cycle else _EXPLAINERS[breach.limit]
        problems.append(explainer(breach, simulation))
    return tuple(problems)


def problem_limits(simulation: Simulation) -> set[str]:
    """Return the limits that `explain_breaches` would name."""
    return {breach.limit for breach in _with_their_cause(simulation)}


def _with_their_cause(simulation: Simulation) -> tuple[Breach, ...]:
    breaches = simulation.plan.breaches
    limits = {breach.limit for breach in breaches}
    if "pressure" in limits and short_of_pressure(simulation) and "depth" in limits:
        return tuple(breach for breach in breaches if breach.limit != "pressure")  # it is the depth's cause
    too_dry = any(breach.limit == "depth" and not breach.in_offset_cycle for breach in breaches)
    cut_short = too_dry and simulation.schedule.uncut
    if cut_short and not (_out_of_reach(simulation) or short_of_pressure(simulation)):
        return (Breach("time"), *breaches)  # the ground is dry because the runs were cut short
    return breaches


def _out_of_reach(simulation: Simulation) -> bool:
    """Return whether more ground than `cover` spares gets next to nothing, however long the water runs."""
    rates = simulation.distribution.rates
    even = np.ones(len(simulation.plan.layout))
    mean = float(rates.depths(even * MINUTE).mean())
    return rates.depth_reached(even, simulation.system.limits.cover) < NEXT_TO_NOTHING * mean


def _depth(breach: Breach, simulation: Simulation) -> Problem:
    assert breach.where
    limits = simulation.system.limits
    plan = simulation.plan
    got = Amount(breach.value, "depth")
    wanted = Amount(limits.min_depth, "depth")
    if limits.efficiency and breach.value:
        text = say(
            "At an efficiency of {share}, the sets give {got} where {wanted} is needed.",
            share=Amount(limits.efficiency, "share"),
            got=got,
            wanted=wanted,
        )
    elif limits.for_low_quarter:
        text = say(
            "The driest quarter gets {got} where {wanted} is needed; the driest point is at {place}.",
            got=got,
            wanted=wanted,
            place=place(breach.where),
        )
    elif limits.cover >= 1:
        text = say(
            "The least depth is {got} where {wanted} is needed; the driest point is at {place}.",
            got=got,
            wanted=wanted,
            place=place(breach.where),
        )
    else:
        text = say(
            "The depth reached on {cover} of the field is {got} where {wanted} is needed; "
            "the driest point is at {place}.",
            cover=Amount(limits.cover, "share"),
            got=got,
            wanted=wanted,
            place=place(breach.where),
        )
    cause = short_of_pressure(simulation)
    if not cause and (_out_of_reach(simulation) or not breach.value):
        cause = _nearer_head(plan, breach.where)
    return Problem("depth", text, (cause,) if cause else (), breach.where)


def _nearer_head(plan: Plan, dry: Point) -> Message:
    head = plan.nearest_head(dry)
    gap = math.dist((head.x, head.y), dry)
    if head.arc and gap < _WELL_WITHIN_THROW * plan.patterns[head.pattern].reach:
        return say(
            "The part-circle head {gap} from it skips that way.",
            gap=Amount(gap, "length"),
        )
    return say(
        "The nearest sprinkler is {gap} from it.",
        gap=Amount(gap, "length"),
    )


def _rate(breach: Breach, simulation: Simulation) -> Problem:
    assert breach.where
    limits = simulation.system.limits
    text = say(
        "The peak rate is {got} where {allowed} is allowed, at {place}.",
        got=Amount(breach.value, "rate"),
        allowed=Amount(limits.max_rate, "rate"),
        place=place(breach.where),
    )
    if not simulation.schedule.timetable.fits and limits.rate_rule != "cycle-average":
        pulsing = 60 / SHORTEST_PULSE if limits.rate_rule == "any-hour" else 1
        if simulation.distribution.rates.peaks.max() <= pulsing * limits.max_rate:
            overlap = say("This comes of one cycle overlapping the next.")
            return Problem("rate", text, (overlap,), breach.where)
    return Problem("rate", text, (), breach.where)


def _time(breach: Breach, simulation: Simulation) -> Problem:
    schedule = simulation.schedule
    limits = simulation.system.limits
    hours = simulation.system.work.hours
    if reason := _water_too_seldom(simulation) or _too_small(simulation):
        return Problem("time", reason, _caveats(simulation))
    table = schedule.uncut or schedule.timetable
    cycle = max(table.cycles, key=lambda cycle: cycle.length)
    carry_back = cycle.moves[0].end - cycle.moves[0].start
    placer = simulation.scheduler.placer(simulation.scheduler.water.regular, hurry=True)
    again = placer.earliest_move(cycle.end_of(0), carry_back) - cycle.start
    times = {
        "taken": Amount(cycle.length * MINUTE, "duration"),
        "every": Amount(limits.every * MINUTE, "duration"),
    }
    if cycle.length > limits.every:
        text = say("The full timetable takes {taken}, which is longer than the cycle of {every}.", **times)
    elif again > limits.every:
        text = say(
            "The timetable takes {taken}, but the move back to the first position must wait for working "
            "hours until {again}, and the cycle is {every}.",
            again=Amount(again * MINUTE, "duration"),
            **times,
        )
    else:
        text = say(
            "The first cycle takes {taken}. Later ones start at other hours or on other days, or must "
            "pause for "
            "the rate limit, and do not all fit into {every}.",
            **times,
        )
    causes = list(_caveats(simulation))
    if hours.longest_absence > max(MINUTES_PER_DAY, limits.every / 4):
        away = Amount(hours.longest_absence * MINUTE, "duration")
        causes.append(
            say("Days off leave {away} with nobody there, and some cycles fall across them.", away=away)
        )
    return Problem("time", text, tuple(causes))


def _water_too_seldom(simulation: Simulation) -> Message | None:
    """Return that the water stays away for longer than a cycle, if it does."""
    water = simulation.system.supply.hours
    every = simulation.system.limits.every
    if water.longest_absence < every:
        return None
    return say(
        "The water comes only every {period}, and stays away for {away}, so a cycle of {every} cannot "
        "be kept.",
        period=Amount(water.period * MINUTE, "duration"),
        away=Amount(water.longest_absence * MINUTE, "duration"),
        every=Amount(every * MINUTE, "duration"),
    )


def _too_small(simulation: Simulation) -> Message | None:
    """Return how far behind the system is even flat out, if it is."""
    table = simulation.schedule.timetable
    limits = simulation.system.limits
    if not table.flat_out:
        return None
    taken = table.interval
    if taken <= limits.every:
        return None
    return say(
        "The system is too small: flat out, it gets round once in {taken} and gives {got}, where {wanted} is "
        "needed every {every}.",
        taken=Amount(mark_after(taken, 60) * MINUTE, "duration"),
        got=Amount(simulation.plan.metrics.depth_reached, "depth"),
        wanted=Amount(limits.min_depth, "depth"),
        every=Amount(limits.every * MINUTE, "duration"),
    )


def _caveats(simulation: Simulation) -> tuple[Message, ...]:
    """Return what a reader must know of a timetable that is too long."""
    caveats = []
    if simulation.schedule.uncut:
        caveats.append(say("The runs shown are cut short to fit."))
    if simulation.system.limits.depth_from_crop:
        caveats.append(
            say(
                "The depth is the crop's use at its peak, with no help from rain or stored water; "
                "the season shows whether the crop goes short."
            )
        )
    return tuple(caveats)


def _hours(breach: Breach, simulation: Simulation) -> Problem:
    day, minute = divmod(int(breach.value), MINUTES_PER_DAY)
    text = say(
        "The job at {time} on day {day} needs someone outside working hours.",
        time=Amount(minute * MINUTE, "clock"),
        day=day + 1,
    )
    return Problem("hours", text)


def _supply(breach: Breach, simulation: Simulation) -> Problem:
    day, minute = divmod(int(breach.value), MINUTES_PER_DAY)
    text = say(
        "The run at {time} on day {day} falls outside the hours with water: nobody is there while there is "
        "any.",
        time=Amount(minute * MINUTE, "clock"),
        day=day + 1,
    )
    return Problem("supply", text)


def _du(breach: Breach, simulation: Simulation) -> Problem:
    text = say(
        "The uniformity (DU) is {got} where {wanted} is asked for.",
        got=Amount(breach.value, "share"),
        wanted=Amount(simulation.system.limits.min_du or 0, "share"),
    )
    cause = short_of_pressure(simulation)
    return Problem("du", text, (cause,) if cause else ())


def _water(breach: Breach, simulation: Simulation) -> Problem:
    got = Amount(breach.value, "volume")
    allowed = Amount(simulation.system.limits.max_water or 0, "volume", stated=True)
    text = say("The plan uses {got} of water where {allowed} is allowed.", got=got, allowed=allowed)
    return Problem("water", text)


def _pressure(breach: Breach, simulation: Simulation) -> Problem:
    sprinkler = simulation.system.sprinkler
    pressures = [head.pressure for position in simulation.plan.positions for head in position.heads]
    text = say(
        "The pressure is too low for {count} of the {total} sprinklers to work: the lowest has {lowest}, and "
        "such heads need {least}.",
        count=sum(pressure < sprinkler.failing_pressure for pressure in pressures),
        total=len(pressures),
        lowest=Amount(max(breach.value, 0), "pressure"),
        least=Amount(sprinkler.least_working_pressure, "pressure"),
    )
    return Problem("pressure", text, (why_pressure_is_low(simulation),), breach.where)


def _hose(breach: Breach, simulation: Simulation) -> Problem:
    hose = simulation.system.hose
    assert hose
    placements = simulation.plan.layout.placements
    far = [
        placement for placement in placements if placement.hose and placement.hose.length > hose.length + 1e-4
    ]
    text = say(
        "The hose of {length} does not reach these positions: {labels}.",
        length=Amount(hose.length, "length"),
        labels=", ".join(placement.label for placement in far),
    )
    farthest = say("The farthest needs {length}.", length=Amount(breach.value, "length"))
    return Problem("hose", text, (farthest,), breach.where)


def _dry(breach: Breach, simulation: Simulation) -> Problem:
    assert breach.where
    wet = shapely.Point(breach.where)
    strips = simulation.system.field.keep_dry
    strip = min(strips, key=lambda strip: shapely.Polygon(strip.outline).distance(wet))
    text = say(
        "{name} must stay dry, and gets up to {depth}, at {place}.",
        name=strip.name,
        depth=Amount(breach.value, "depth"),
        place=place(breach.where),
    )
    return Problem("dry", text, (), breach.where)


def _in_offset_cycle(breach: Breach, simulation: Simulation) -> Problem:
    assert breach.where
    if breach.limit == "depth":
        text = say(
            "Offset cycles reach only {got} where {wanted} is needed; the driest point is at {place}.",
            got=Amount(breach.value, "depth"),
            wanted=Amount(simulation.system.limits.min_depth, "depth"),
            place=place(breach.where),
        )
    else:
        text = say(
            "Offset cycles reach a rate of {got}, at {place}.",
            got=Amount(breach.value, "rate"),
            place=place(breach.where),
        )
    return Problem(breach.limit, text, (), breach.where)


_EXPLAINERS: dict[str, Callable[[Breach, Simulation], Problem]] = {
    "depth": _depth,
    "rate": _rate,
    "time": _time,
    "hours": _hours,
    "supply": _supply,
    "du": _du,
    "water": _water,
    "hose": _hose,
    "dry": _dry,
    "pressure": _pressure,
}
