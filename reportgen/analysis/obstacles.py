"""For each reason that no plan can be found: the sum that shows it."""

import math
from collections.abc import Callable
from typing import Any

from reportgen.analysis.findings import Problem, place
from reportgen.common.constants import DAY, MINUTE
from reportgen.common.messages import Amount, Message, say
from reportgen.model.scenario import Scenario
from reportgen.model.system import System
from reportgen.planning.obstacles import (
    HoseTooShort,
    NoFlow,
    NothingFound,
    Obstacle,
    OutOfReach,
    PipeTooLong,
    SoilTooSlow,
    TooFast,
    TooFewPositions,
    TooLittleFlow,
    TooManyMoves,
    WaterCapTooLow,
)


def explain_obstacle(obstacle: Obstacle, scenario: Scenario) -> Problem:
    """Return the obstacle as a problem in words."""
    return _EXPLAINERS[type(obstacle)](obstacle, scenario)


def _pipe_too_long(obstacle: PipeTooLong, scenario: Scenario) -> Problem:
    text = say(
        "The lateral is {length} long, and the longest straight run allowed in this field is {longest}.",
        length=Amount(scenario.system.lateral.length, "length"),
        longest=Amount(obstacle.longest_run, "length"),
    )
    return Problem("layout", text)


def _no_flow(obstacle: NoFlow, scenario: Scenario) -> Problem:
    text = say("The supply's pressure does not lift the water to the sprinklers.")
    return Problem("depth", text)


def _too_few_positions(obstacle: TooFewPositions, scenario: Scenario) -> Problem:
    system = scenario.system
    text = say(
        "A throw of {reach} on a {length} lateral needs at least {fewest} positions to wet {area}, and "
        "only {allowed} are allowed.",
        reach=Amount(obstacle.throw, "length"),
        length=Amount(system.lateral.length, "length"),
        fewest=obstacle.fewest,
        area=Amount(system.field.area * system.limits.cover, "area"),
        allowed=obstacle.allowed,
    )
    return Problem("layout", text)


def _out_of_reach(obstacle: OutOfReach, scenario: Scenario) -> Problem:
    text = say(
        "The {length} lateral cannot be laid nearer than about {gap} to the ground at {place}, "
        "and the throw is {reach}.",
        length=Amount(scenario.system.lateral.length, "length"),
        gap=Amount(obstacle.gap, "length"),
        place=place(obstacle.where),
        reach=Amount(obstacle.throw, "length"),
    )
    cause = say(
        "It can barely reach about {share} of the field, if at all.",
        share=Amount(max(math.ceil(obstacle.share * 100), 1) / 100, "share"),
    )
    return Problem(obstacle.limit, text, (cause,), obstacle.where)


def _hose_too_short(obstacle: HoseTooShort, scenario: Scenario) -> Problem:
    assert scenario.system.hose
    text = say(
        "A hose of {length} leaves about {share} of the field out of reach, the farthest at {place}.",
        length=Amount(scenario.system.hose.length, "length"),
        share=Amount(max(math.ceil(obstacle.share * 100), 1) / 100, "share"),
        place=place(obstacle.where),
    )
    return Problem("hose", text, (), obstacle.where)


def _too_fast(obstacle: TooFast, scenario: Scenario) -> Problem:
    text = say(
        "Wherever it lies, the running lateral gives {got}, and {allowed} is allowed.",
        got=Amount(obstacle.rate, "rate"),
        allowed=Amount(scenario.system.limits.max_rate, "rate"),
    )
    return Problem("rate", text)


def _need(volume: float, system: System) -> Message:
    return say(
        "{depth} on {area} takes at least {volume}",
        depth=Amount(system.limits.min_depth, "depth"),
        area=Amount(system.field.area * system.limits.cover, "area"),
        volume=Amount(volume, "volume"),
    )


def _water_cap_too_low(obstacle: WaterCapTooLow, scenario: Scenario) -> Problem:
    text = say(
        "{need}, and only {allowed} is allowed.",
        need=_need(obstacle.needed, scenario.system),
        allowed=Amount(scenario.system.limits.max_water or 0, "volume", stated=True),
    )
    return Problem("water", text)


def _too_many_moves(obstacle: TooManyMoves, scenario: Scenario) -> Problem:
    cycle = scenario.system.limits.every * MINUTE
    text = say(
        "At least {moves} moves are needed, which take {moving}, and a cycle has about {hours} of "
        "working time.",
        moves=obstacle.moves,
        moving=Amount(obstacle.moving_time, "hours"),
        hours=Amount(obstacle.daily_work_time * cycle / DAY, "hours"),
    )
    return Problem("time", text)


def _too_little_flow(obstacle: TooLittleFlow, scenario: Scenario) -> Problem:
    limits = scenario.system.limits
    flow = obstacle.flow
    needed = obstacle.needed
    left = limits.every * MINUTE - obstacle.moving_time
    text = say(
        "{need}, but {flow} gives only {volume} during the {time} that the moves leave of a cycle.",
        need=_need(needed, scenario.system),
        flow=Amount(flow, "flow"),
        volume=Amount(flow * left, "volume"),
        time=Amount(left, "duration"),
    )
    return Problem("time", text)


def _soil_too_slow(obstacle: SoilTooSlow, scenario: Scenario) -> Problem:
    limits = scenario.system.limits
    text = say(
        "At {rate} a point can take only {depth} each cycle.",
        rate=Amount(limits.max_rate, "rate"),
        depth=Amount(limits.max_rate * limits.every * MINUTE, "depth"),
    )
    return Problem("rate", text)


def _nothing_found(obstacle: NothingFound, scenario: Scenario) -> Problem:
    text = say(
        "The {method} method found no layout with these numbers of positions and sprinklers.",
        method=scenario.search.method,
    )
    return Problem("layout", text)


_EXPLAINERS: dict[type, Callable[[Any, Scenario], Problem]] = {
    PipeTooLong: _pipe_too_long,
    NoFlow: _no_flow,
    TooFewPositions: _too_few_positions,
    OutOfReach: _out_of_reach,
    HoseTooShort: _hose_too_short,
    TooFast: _too_fast,
    WaterCapTooLow: _water_cap_too_low,
    TooManyMoves: _too_many_moves,
    TooLittleFlow: _too_little_flow,
    SoilTooSlow: _soil_too_slow,
    NothingFound: _nothing_found,
}
