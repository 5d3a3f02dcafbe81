"""Warnings about the equipment, and above all its pressures."""

from collections.abc import Iterator

import numpy as np
import shapely

from reportgen.analysis.pipe_loads import pipe_warnings, suction_warnings
from reportgen.analysis.ranges import range_warnings
from reportgen.analysis.wind_spacing import wind_warnings
from reportgen.common.messages import Amount, Message, say
from reportgen.model.plan import variation
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.hydraulics.sets import Hydraulics

_ON_THE_BOUNDARY = 0.06  # m; a sprinkler so little outside the field counts as in it


def equipment_warnings(distribution: Distribution) -> tuple[Message, ...]:
    """Return every warning that holds whatever the timetable is."""
    return (
        *_pressures(distribution),
        *_before_the_curve(distribution.hydraulics),
        *pipe_warnings(distribution.hydraulics),
        *suction_warnings(distribution.hydraulics),
        *range_warnings(distribution),
        *wind_warnings(distribution),
        *_layout(distribution),
    )


def _pressures(distribution: Distribution) -> Iterator[Message]:
    system = distribution.system
    positions = distribution.positions
    if starved := [solved for solved in distribution.hydraulics.sets if solved.tree.starved]:
        yield say(
            "The nozzles would draw more than the supply's {flow}, so its pressure falls to {pressure}.",
            flow=Amount(system.supply.capacity or 0, "flow"),
            pressure=Amount(min(solved.supply_pressure for solved in starved), "pressure"),
        )
    worst = max(positions, key=lambda position: position.pressure_variation)
    if worst.pressure_variation > MOST_VARIATION:
        yield say(
            "Pressure varies by {variation} along the lateral at position {label}; "
            "the rule is {most} at most.",
            most=Amount(MOST_VARIATION, "share"),
            variation=Amount(worst.pressure_variation, "share"),
            label=worst.placement.label,
        )
    means = [float(position.pressures.mean()) for position in positions]
    if system.mainline and variation(np.array(means)) > MOST_VARIATION:
        yield say(
            "From valve to valve the sprinklers' pressure runs from {low} to {high}, more than 20 % apart.",
            low=Amount(min(means), "pressure"),
            high=Amount(max(means), "pressure"),
        )
    pressures = [head.pressure for position in positions for head in position.heads]
    low = min(pressures)
    high = max(pressures)
    least = system.sprinkler.least_working_pressure
    greatest = system.sprinkler.greatest_pressure
    if low <= 0:
        yield say("Some sprinklers get no water: the pressure does not lift it that far.")
    elif system.sprinkler.failing_pressure <= low < least:
        yield say(
            "The lowest pressure at a sprinkler is {got}, below its working range, which starts at {limit}. "
            "The jet then does not break up, and lays a ring of water with dry ground inside it. The map "
            "does not show that, so the field will be less even than it says.",
            got=Amount(low, "pressure"),
            limit=Amount(least, "pressure"),
        )
    if greatest and high > greatest:
        yield say(
            "The highest pressure at a sprinkler is {got}, above its working range, which ends at {limit}.",
            got=Amount(high, "pressure"),
            limit=Amount(greatest, "pressure"),
        )
    if starved and system.sprinkler.throw and system.sprinkler.throw.is_constant:
        yield say(
            "The throw is taken as given although the pressure falls. Give the pressure at which it was "
            "measured, to let it shrink."
        ).about("radius_at")


def _before_the_curve(hydraulics: Hydraulics) -> Iterator[Message]:
    curve = hydraulics.system.supply.pump_curve
    least = float(hydraulics.supply_flows.min())
    if curve and least < curve[0].flow:
        yield say(
            "The nozzles draw as little as {flow}, which is before the first point of the pump's curve, at "
            "{first}. The pressure is taken to be that point's. If it is higher the sets will give more, "
            "and the pump may not be made to run at so low a flow. Add the curve's earlier points.",
            flow=Amount(least, "flow"),
            first=Amount(curve[0].flow, "flow"),
        )


def _layout(distribution: Distribution) -> Iterator[Message]:
    polygon = distribution.system.field.polygon
    in_field = shapely.dwithin(polygon, shapely.points(distribution.head_points), _ON_THE_BOUNDARY)
    outside = int(np.count_nonzero(~in_field))
    if outside:
        yield say("Sprinklers that stand outside the field: {count}.", count=outside)
