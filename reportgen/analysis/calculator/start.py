"""The choices with which a calculator opens: a plan's own, or those of an ordinary field."""

import math
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.calculator.heads import WIND_SPEEDS
from reportgen.analysis.design_steps import depth_steps
from reportgen.common.constants import ACRE, DAY, FOOT, HOUR, INCH, MINUTE, PSI
from reportgen.model.plan import Plan
from reportgen.model.system import System
from reportgen.model.weather import mean_speed

WIND_ANGLES = (0, 45, 90)  # degrees between the wind and the line
MOVES_A_DAY = (1, 2, 3, 0)  # with none, the line is moved whenever its set ends


@dataclass(frozen=True)
class Start:
    """A calculator's first figures, in SI."""

    pressure: float
    along: float  # between sprinklers
    between: float  # between lines
    area: float
    line: float  # its length
    use: float  # a day
    move: float = HOUR
    loss: float = 0.0
    wind: float = 0.0  # one of WIND_SPEEDS
    wind_angle: int = 90  # one of WIND_ANGLES
    moves: int = 2  # one of MOVES_A_DAY


def ordinary_start(in_feet: bool) -> Start:
    """Return a small field on a usual spacing, in round figures of either system of units."""
    if in_feet:
        return Start(50 * PSI, 40 * FOOT, 50 * FOOT, area=10 * ACRE, line=640 * FOOT, use=0.25 * INCH)
    return Start(350e3, 12.0, 15.0, area=4e4, line=192.0, use=0.006)


def working_pressure(plan: Plan) -> float:
    """Return the mean pressure (Pa) of all of a plan's sprinklers."""
    return float(np.concatenate([position.pressures for position in plan.positions]).mean())


def plan_start(system: System, plan: Plan) -> Start:
    """Return the nearest that a calculator's even spacings and steady wind come to a plan."""
    steps = depth_steps(system, plan)
    longest = max(plan.layout.placements, key=lambda placement: len(placement.outlets))
    heads = len(longest.outlets)
    along = math.sqrt(steps.area_of_a_position)  # a lone sprinkler is moved about a square grid
    if heads > 1:
        along = float(np.median(np.diff(longest.outlets)))
    if system.mainline and system.mainline.valve_spacings:
        between = system.mainline.valve_spacings[0]
    else:
        between = steps.area_of_a_position / (heads * along)
    moves = len(system.work.move_at)
    if moves not in MOVES_A_DAY:
        moves = 0
    return Start(
        pressure=working_pressure(plan),
        along=along,
        between=between,
        area=steps.area,
        line=heads * along,
        use=system.limits.peak_use or steps.net / steps.interval * DAY,
        move=_usual_move(plan),
        loss=plan.loss,
        wind=min(WIND_SPEEDS, key=lambda speed: abs(speed - mean_speed(system.winds))),
        wind_angle=_wind_angle(system, longest.angle),
        moves=moves,
    )


def _usual_move(plan: Plan) -> float:
    """Return the time (s) that most of a plan's moves take."""
    assert plan.timetable
    minutes = [move.end - move.start for stay in plan.timetable.cycles[0].stays for move in stay.moves]
    return float(np.median(minutes or [0])) * MINUTE


def _wind_angle(system: System, line_angle: float) -> int:
    """Return the listed angle nearest to that between the main wind and a line at this angle (rad)."""
    wind = max(system.winds, key=lambda wind: wind.share * wind.speed)
    angle = math.degrees(math.asin(abs(math.cos(wind.bearing + line_angle))))
    return min(WIND_ANGLES, key=lambda listed: abs(listed - angle))
