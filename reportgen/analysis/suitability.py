"""Warnings of ground, crops and layouts that do not suit the kind of lateral.

docs/laterals.md gives the source of each limit.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from reportgen.common.constants import FOOT, MINUTE
from reportgen.common.messages import Amount, Message, say
from reportgen.model.layout import Layout
from reportgen.model.season import Season
from reportgen.model.system import System
from reportgen.simulation.rolling import strips
from reportgen.simulation.scheduling.moving import carries, roll_seconds, whole_minutes

_STEEPEST_FOR_HAND_LINES = 0.2
_STEEPEST_FOR_WHEEL_LINES = 0.1
_LONGEST_ON_SMOOTH_GROUND = 1600 * FOOT
_LONGEST_ON_ROUGH_GROUND = 1320 * FOOT
_MOST_PODS = 12
_TALLEST_CROP = 1.0  # m
_SLIGHT_LENGTH = 0.5  # m
_SLIGHT_TURNS = 0.1
_HOPEFUL_ROLL_BACK = 1.5  # times the typed move, beyond which an estimate is worth a warning


def suitability_warnings(system: System, layout: Layout, season: Season | None) -> Iterator[Message]:
    """Yield what a grower should know before putting this kind of lateral on this field."""
    if system.lateral.is_rolled:
        yield from _slope(system, _STEEPEST_FOR_WHEEL_LINES)
        yield from _wheel_line_length(layout)
        yield from _wheel_line_path(system, layout)
        yield from _wheel_turns(system)
        yield from _roll_back(system, layout)
        if season and _is_tall(season):
            yield say("This crop grows taller than a wheel line's pipe, which cannot be rolled through it.")
    elif system.lateral.is_towed:
        yield from _pods(layout, season)
    else:
        yield from _slope(system, _STEEPEST_FOR_HAND_LINES)


def _is_tall(season: Season) -> bool:
    return season.crop_height is not None and season.crop_height > _TALLEST_CROP


def _slope(system: System, steepest: float) -> Iterator[Message]:
    if system.field.slope > steepest + 1e-9:
        yield say(
            "The ground slopes {slope}, and this kind of lateral suits slopes of up to {limit}.",
            slope=Amount(system.field.slope, "share"),
            limit=Amount(steepest, "share", stated=True),
        )


def _wheel_line_length(layout: Layout) -> Iterator[Message]:
    longest = max(placement.length for placement in layout.placements)
    if longest > _LONGEST_ON_ROUGH_GROUND + _SLIGHT_LENGTH:
        yield say(
            "The wheel line is {length} long. The limit is {smooth} on smooth ground with a close-growing "
            "crop, and {rough} on rough ground or across deep furrows.",
            length=Amount(longest, "length", stated=True),
            smooth=Amount(_LONGEST_ON_SMOOTH_GROUND, "length"),
            rough=Amount(_LONGEST_ON_ROUGH_GROUND, "length"),
        )


def _wheel_line_path(system: System, layout: Layout) -> Iterator[Message]:
    """Yield a warning if the field cuts a wheel line short, and if a hole lies in its way."""
    holes = [shapely.Polygon(ring).buffer(-_SLIGHT_LENGTH) for ring in system.field.holes]
    cut_lengths = []
    is_blocked = False
    for strip in strips(layout.placements):
        lengths = [placement.length for placement in strip]
        if max(lengths) - min(lengths) > _SLIGHT_LENGTH:
            cut_lengths += lengths
        swept = shapely.MultiPoint(np.vstack([placement.ends for placement in strip])).convex_hull
        if any(swept.intersects(hole) for hole in holes):
            is_blocked = True
    if cut_lengths:
        yield say(
            "The field's shape cuts the wheel line to between {shortest} and {longest}, but a wheel line "
            "keeps its length. Sections must be taken off and put back by hand, and that time is not "
            "counted. Or shorten it, and water the rest with hand line.",
            shortest=Amount(min(cut_lengths), "length"),
            longest=Amount(max(cut_lengths), "length"),
        )
    if is_blocked:
        yield say(
            "Ground that is left out of the field lies in the wheel line's path. Unless the wheels can "
            "cross it, the line must be taken apart there, and that time is not counted."
        )


def _wheel_turns(system: System) -> Iterator[Message]:
    lateral = system.lateral
    if not system.mainline:
        return
    for spacing in system.mainline.valve_spacings:
        turns = lateral.wheel_turns(spacing)
        nearest = max(round(2 * turns) / 2, 0.5)
        if abs(turns - nearest) > _SLIGHT_TURNS:
            yield say(
                "Valves {spacing} apart are {turns} turns of the wheel. That is no whole or half number, "
                "so counting turns will not bring the line to a valve. These wheels roll {roll} "
                "in a turn.",
                spacing=Amount(spacing, "length", stated=True),
                turns=round(turns, 2),
                roll=Amount(lateral.wheel_roll, "length", stated=True),
            ).about("wheel_diameter")


def _roll_back(system: System, layout: Layout) -> Iterator[Message]:
    """Yield a warning if the time typed for a move also stands for a much longer roll back."""
    work = system.work
    if not isinstance(work.move_time, int) or work.carry_back_time:
        return
    if not any(placement.carried_back for placement in layout.placements):
        return
    farthest = max(map(max, carries(layout, range(len(layout)))))
    minutes = whole_minutes(roll_seconds(farthest))
    if minutes > _HOPEFUL_ROLL_BACK * work.move_time:
        yield say(
            "The empty roll back of {distance} is given only {time}, like any other move. It would take "
            "about {estimate}.",
            distance=Amount(farthest, "length"),
            time=Amount(work.move_time * MINUTE, "duration"),
            estimate=Amount(minutes * MINUTE, "duration"),
        ).about("carry_back_time")


def _pods(layout: Layout, season: Season | None) -> Iterator[Message]:
    count = max(len(placement.outlets) for placement in layout.placements)
    if count > _MOST_PODS:
        yield say(
            "The line has {count} pods, and few are towed with more than {limit}.",
            count=count,
            limit=_MOST_PODS,
        )
    if season and (season.crop == "alfalfa" or _is_tall(season)):
        yield say("Pods suit grazed pasture. They do poorly in alfalfa and in tall crops such as maize.")
