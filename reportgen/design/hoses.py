"""Systems on one hydrant and a hose, for a small field."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.analysis.remedies.equipment import HOSE_INCHES
from reportgen.common.constants import INCH, MINUTE
from reportgen.design.brief import Brief, HeadChoice, Part
from reportgen.design.choices import Choices, hose_choices
from reportgen.model.layout import Placement
from reportgen.model.pipes import HOSE_C, Hose, Lateral, Pipe, Section
from reportgen.simulation.hydraulics.friction import friction_gradient
from reportgen.simulation.hydraulics.hoses import hose_ways
from reportgen.simulation.scheduling.moving import move_minutes

_LARGEST_FIELD = 1.2e4  # m²; beyond it a hose is too long to drag
_MOST_HEADS = 6
_IN_HAND = 0.95  # of the soil's rate and the supply's flow, since the first head gives more than the mean
_LEAST_OF_SUPPLY = 0.7  # of a fixed supply's pressure, that is likely to reach the nozzles
_HOSE_SHARE = 0.2  # of the nozzles' pressure, that the hose may lose
_ROWS_APART = 1.05  # throws between positions, and ...
_USED = 0.55  # ... the share of the water that is put to use, as a small field's plans go


class _Estimate(NamedTuple):
    """One system, with its rough yearly cost."""

    cost: float
    choices: Choices


def hose_options(brief: Brief, capacity: float | None) -> list[Choices]:
    """Return the likeliest system for each number of sprinklers, the cheapest first."""
    system = brief.system
    suits_a_hose = system.field.area <= _LARGEST_FIELD and system.lateral.kind != "wheel-line"
    if system.mainline or not (suits_a_hose or system.hose):
        return []
    found = []
    for lateral, spacing in _laterals(brief):
        estimates = [_estimate(brief, head, lateral, spacing, capacity or math.inf) for head in brief.heads]
        if workable := [estimate for estimate in estimates if estimate]:
            found.append(min(workable, key=lambda estimate: estimate.cost))
    found.sort(key=lambda estimate: estimate.cost)
    return [estimate.choices for estimate in found]


def _laterals(brief: Brief) -> Iterator[tuple[Lateral, float]]:
    """Yield each lateral that is worth trying, with the spacing (m) of its sprinklers."""
    given = brief.system.lateral
    spacing = brief.lengths(brief.equipment.sprinkler_spacings)[-1]
    if brief.gives(Part.OUTLETS) and len(given.outlets) > 1:
        spacing = float(np.diff(given.outlets).mean())
    if brief.gives(Part.LATERAL_LENGTH):
        lengths = [given.length]
    else:
        west, south, east, north = brief.system.field.bounds
        extent = max(east - west, north - south)
        lengths = [gaps * spacing for gaps in range(1, _MOST_HEADS) if gaps * spacing < extent]
    for length in lengths:
        pipe = given.sections[0].pipe if brief.gives(Part.LATERAL_SIZE) else brief.lateral_pipes[0]
        outlets = tuple(np.arange(0, length + 1e-6, spacing).tolist())
        yield replace(given, length=length, sections=(Section(length, pipe),), outlets=outlets), spacing


def _estimate(
    brief: Brief, head: HeadChoice, lateral: Lateral, spacing: float, capacity: float
) -> _Estimate | None:
    """Return the rough yearly cost and the choices of one system, or None if it plainly cannot serve."""
    system = brief.system
    costing = brief.costing
    limits = brief.system.limits
    flow = len(lateral.outlets) * head.flow
    throw = head.profile.reach
    pressure = head.pressure if system.supply.wanted_at_nozzles else system.supply.pressure_at(flow)
    if head.peak(spacing) > _IN_HAND * limits.max_rate or flow > _IN_HAND * capacity:
        return None
    if not _LEAST_OF_SUPPLY * pressure <= head.pressure <= pressure:
        return None
    hose = _hose(brief, head, flow)
    if not hose:
        return None
    moves = system.field.area / ((lateral.length + spacing) * _ROWS_APART * throw) + 1
    placement = Placement("", 0, 0, 0, lateral.length, lateral.outlets)
    moving = moves * move_minutes(system.work, placement, throw) * MINUTE
    pumped = limits.min_depth * system.field.area / _USED
    running = system.work.hours.share
    if system.work.pump_timer:  # a set may then run on into the night
        running = system.supply.hours.share * (1 + running) / 2
    if pumped / flow + moving > running * limits.every * MINUTE:
        return None
    parts = lateral.length * costing.of_pipe(lateral.sections[0].pipe)
    parts += len(lateral.outlets) * costing.of_a_head
    parts += hose.length * (costing.prices.hose or 0)
    cost = costing.yearly(parts, moving, pumped, pumped * pressure)
    return _Estimate(cost, hose_choices(brief, head, lateral, spacing, hose))


def _hose(brief: Brief, head: HeadChoice, flow: float) -> Hose | None:
    """Return the narrowest hose that brings this flow (m³/s) to within a throw of every corner, or None."""
    field = brief.system.field
    given = brief.system.hose
    hydrants = given.hydrants if given and given.hydrants else (brief.source,)
    farthest = float(hose_ways(field, hydrants).lengths(np.array(field.outline)).max())
    length = brief.numbers.up(max(farthest - head.profile.reach, 5), "length", 5, 25)
    if given and brief.gives(Part.HOSE_LENGTH):
        length = given.length
    if given and brief.gives(Part.HOSE_SIZE):
        return replace(given, length=length)
    for inches in HOSE_INCHES:
        pipe = Pipe(inches * INCH, hazen_williams_c=HOSE_C)
        if length * friction_gradient(pipe, np.array(flow)) <= _HOSE_SHARE * head.pressure:
            return Hose(length, pipe, hydrants, 1)
    return None
