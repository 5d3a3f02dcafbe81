"""Warnings of figures that are guessed, and of models that are used outside their range."""

import math
from collections.abc import Iterator

import numpy as np

from reportgen.analysis.pipe_loads import pipe_loads
from reportgen.common.constants import MINUTE
from reportgen.common.messages import Amount, Kind, Message, say
from reportgen.model.layout import Layout
from reportgen.model.pipes import Pipe
from reportgen.model.weather import Air
from reportgen.model.work import WalkAndCarry, Work
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.distribution.throw import THROW_FORMULAS
from reportgen.simulation.hydraulics.friction import HAZEN_WILLIAMS_FASTEST, TURBULENT_ABOVE, reynolds_number
from reportgen.simulation.scheduling.moving import (
    WALK_AND_CARRY_LONGEST,
    WALK_AND_CARRY_LONGEST_PIECE,
    hand_move_seconds,
    usual_carry,
)

_FASTEST_CHECKED_WIND = 9.0  # m/s; the handbook's table of CU by wind ends at 20 mph
_HIGHEST_LOSS = 0.4
_HOPEFUL_MOVE = 1.5  # times the default, beyond which an estimate is worth a warning


def range_warnings(distribution: Distribution) -> Iterator[Message]:
    """Yield a warning for each estimate that the figures rest on, and each model that is out of its depth."""
    system = distribution.system
    yield from _throw(distribution)
    yield from _friction(distribution)
    yield from _move_time(system.work, distribution.hydraulics.layout)
    if max(wind.speed for wind in system.winds) > _FASTEST_CHECKED_WIND:
        yield say(
            "The wind model is outside the range in which it was checked, up to {limit}. "
            "Read the map as a guide.",
            limit=Amount(_FASTEST_CHECKED_WIND, "speed"),
        )
    if isinstance(system.loss, Air) and distribution.loss > _HIGHEST_LOSS:
        yield say(
            "The computed loss of {loss} is outside the range of its formula.",
            loss=Amount(distribution.loss, "share"),
        )


def _throw(distribution: Distribution) -> Iterator[Message]:
    sprinkler = distribution.system.sprinkler
    pressure = distribution.hydraulics.mean_pressure
    radius = Amount(distribution.spray.throw(pressure), "length")
    if sprinkler.throw_basis == "impact":
        yield say(
            "The throw radius of {radius} is an estimate for an ordinary impact sprinkler. "
            "For any other kind, give the maker's or a measured radius.",
            radius=radius,
        )
    elif sprinkler.throw_basis in ("empirical", "linear-drag", "droplets"):
        yield say(
            "The throw radius of {radius} is an estimate and can be 10 to 25 % too long. "
            "Give the maker's or a measured radius.",
            radius=radius,
        )
    if formula := THROW_FORMULAS.get(sprinkler.throw_basis):
        ranges: list[tuple[float, tuple[float, float] | None, Kind]] = [
            (pressure, formula.pressures, "pressure"),
            (sprinkler.nozzle, formula.nozzles, "nozzle"),
        ]
        for value, bounds, kind in ranges:
            if not bounds:
                continue
            low, high = bounds
            if not low * (1 - 1e-6) <= value <= high * (1 + 1e-6):
                yield say(
                    "The throw formula is used outside its range of {low} to {high}.",
                    low=Amount(low, kind),
                    high=Amount(high, kind),
                )


def _friction(distribution: Distribution) -> Iterator[Message]:
    flows: dict[Pipe, float] = {}
    for load in pipe_loads(distribution.hydraulics):
        flows[load.pipe] = max(load.flow, flows.get(load.pipe, 0.0))
    for pipe, flow in flows.items():
        speed = flow / pipe.area
        turbulent = reynolds_number(np.array(speed), pipe.diameter) >= TURBULENT_ABOVE
        in_range = turbulent and speed <= HAZEN_WILLIAMS_FASTEST
        if pipe.law == "hazen-williams" and flow > 0 and not in_range:
            yield say(
                "The Hazen-Williams friction formula is outside its range at {speed} in the {bore} pipe. "
                "Darcy-Weisbach holds at any speed.",
                speed=Amount(speed, "velocity"),
                bore=Amount(pipe.diameter, "bore"),
            ).about('friction = "darcy-weisbach"')


def _move_time(work: Work, layout: Layout) -> Iterator[Message]:
    longest = max(layout.placements, key=lambda placement: placement.length)
    taken = work.move_time
    seconds = hand_move_seconds(usual_carry(layout), longest.length)
    estimate = Amount(math.ceil(seconds / MINUTE) * MINUTE, "duration")
    if isinstance(taken, int) and work.move_time_assumed and seconds > _HOPEFUL_MOVE * taken * MINUTE:
        yield say(
            "No time for a move is given, so it is taken as {default}. One person would need about "
            "{estimate} for a lateral of {length}. Time a move of your own, and plan with that.",
            default=Amount(taken * MINUTE, "duration"),
            estimate=estimate,
            length=Amount(longest.length, "length"),
        ).about('move_time, which may be "auto"')
    if isinstance(taken, WalkAndCarry):
        piece = longest.length / (taken.pieces or len(longest.outlets))
        if longest.length > WALK_AND_CARRY_LONGEST or piece > WALK_AND_CARRY_LONGEST_PIECE:
            yield say(
                "Walk-and-carry was made for a lateral of up to {length} in pieces of up to {piece}, and "
                "overstates the time beyond that. The estimate for farm hand lines is about {estimate}.",
                length=Amount(WALK_AND_CARRY_LONGEST, "length"),
                piece=Amount(WALK_AND_CARRY_LONGEST_PIECE, "length"),
                estimate=estimate,
            ).about('move_time = "auto"')
