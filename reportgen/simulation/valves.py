"""The positions that a mainline's valves give."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from reportgen.common.arrays import Floats
from reportgen.model.field import Field
from reportgen.model.layout import IrrigationSet, Layout, Placement, Valve
from reportgen.model.pipes import Lateral, Mainline, PipeRun
from reportgen.simulation.rolling import strips

_ON_THE_LINE = 0.05  # m; a head this near the boundary counts as inside
_LONGEST_STEP = 2  # valves; a longer move is a carry back


def valve_layout(field: Field, main: Mainline, lateral: Lateral) -> Layout:
    """Return a position for each valve and side from which the lateral reaches the field.

    Run by run, the circuit goes up the left side and down the right. Each lateral takes one stretch of it.
    """
    circuit: list[Placement] = []
    numbers = itertools.count(1)
    for index, run in enumerate(main.runs):
        valves = [(next(numbers), distance) for distance in run.valves]
        on_run: list[Placement] = []
        for side in ("left", "right") if run.side == "both" else (run.side,):
            laid = (_at_valve(field, run, lateral, Valve(number, index, at, side)) for number, at in valves)
            placed = list(filter(None, laid))
            on_run += placed[::-1] if on_run else placed
        circuit += on_run
    return shared_among_laterals(circuit, main, lateral)


def shared_among_laterals(circuit: Sequence[Placement], main: Mainline, lateral: Lateral) -> Layout:
    """Return the sets in which each of the mainline's laterals takes one stretch of this circuit.

    Wheel lines keep to their strips. With fewer lines than strips they cannot, which is a `Misfit`.
    """
    stretches = _cut(circuit, main.laterals)
    if lateral.is_rolled:
        rolled = strips(circuit)
        if 0 < len(rolled) <= main.laterals:
            stretches = _cut_strips(rolled, main.laterals)
    turns = itertools.zip_longest(*(_in_order(stretch, main) for stretch in stretches))
    return Layout(tuple(IrrigationSet(tuple(filter(None, turn))) for turn in turns))


def _cut(circuit: Sequence[Placement], count: int) -> list[list[Placement]]:
    """Return so many stretches of nearly equal length, leaving out any that are empty."""
    each_takes, extra = divmod(len(circuit), count)
    cuts = np.cumsum([0] + [each_takes + (number < extra) for number in range(count)])
    return [list(circuit[start:end]) for start, end in itertools.pairwise(cuts) if end > start]


def _cut_strips(rolled: list[list[Placement]], count: int) -> list[list[Placement]]:
    """Return a stretch for each wheel line. Every strip gets one, and each spare line goes to the busiest."""
    lines = [1] * len(rolled)
    for _ in range(count - len(rolled)):
        busiest = max(range(len(rolled)), key=lambda index: len(rolled[index]) / lines[index])
        lines[busiest] += 1
    stretches = [part for strip, share in zip(rolled, lines, strict=True) for part in _cut(strip, share)]
    # A lateral is known by its place in a set, so those that finish early must come last.
    return sorted(stretches, key=len, reverse=True)


def offset_layout(field: Field, main: Mainline, lateral: Lateral, layout: Layout) -> Layout:
    """Return the layout moved half a valve spacing along the mainline, as on alternate cycles.

    A position that would leave the field stays where it is.
    """

    def shifted(placement: Placement) -> Placement:
        assert placement.valve
        run = main.runs[placement.valve.run]
        return _at_valve(field, run, lateral, placement.valve, main.valve_spacing / 2) or placement

    return layout.with_each(shifted)


def _at_valve(
    field: Field, run: PipeRun, lateral: Lateral, valve: Valve, shift: float = 0
) -> Placement | None:
    """Return the lateral laid `shift` (m) past this valve, or None if no head of it is in the field.

    Each way from its inlet it ends at its last head within the field. Heads short of the field are plugged.
    """
    angle = run.heading(valve.distance) + (math.pi / 2 if valve.side == "left" else -math.pi / 2)
    inlet, direction = run.point(valve.distance + shift), np.array([math.cos(angle), math.sin(angle)])
    offsets = [at - lateral.inlet_at for at in lateral.outlets]
    ahead, far = _arm(field, inlet, direction, lateral.length - lateral.inlet_at, offsets)
    behind, back = _arm(field, inlet, -direction, lateral.inlet_at, [-at for at in offsets[::-1] if at < 0])
    if not (kept := [back - at for at in behind[::-1]] + [back + at for at in ahead]):
        return None
    x, y = (inlet + (far - back) / 2 * direction).tolist()
    label = f"{valve.number}{valve.side[0].upper()}" if run.side == "both" else str(valve.number)
    return Placement(label, x, y, angle % math.tau, back + far, tuple(kept), valve, inlet_at=back)


@lru_cache(maxsize=4)
def _with_its_line(ground: shapely.Polygon) -> shapely.Polygon:
    return ground.buffer(_ON_THE_LINE)


def _arm(
    field: Field, inlet: Floats, direction: Floats, length: float, outlets: list[float]
) -> tuple[list[float], float]:
    """Return the outlets (m from the inlet) on the pipe's first stretch of the field, and the pipe to lay."""
    pipe = shapely.LineString([inlet, inlet + length * direction])
    stretches = [
        sorted((shapely.get_coordinates(part)[[0, -1]] - inlet) @ direction)
        for part in (shapely.get_parts(pipe & _with_its_line(field.polygon)) if length else ())
        if part.length > 4 * _ON_THE_LINE
    ]
    for near, far in sorted(stretches):
        if kept := [at for at in outlets if near - 1e-6 <= at <= far + 1e-6]:
            return kept, length if far >= length - 1e-6 else max(kept[-1], _ON_THE_LINE)
    return [], 0.0


def _in_order(stretch: list[Placement], main: Mainline) -> list[Placement]:
    """Return one lateral's positions in the order of its moves, with each long carry marked."""
    if main.order == "skip":
        stretch = stretch[::2] + stretch[1::2][::-1]

    def is_far(before: Placement, after: Placement) -> bool:
        assert before.valve and after.valve
        if before.valve.run != after.valve.run:
            return math.dist(before.inlet, after.inlet) > (_LONGEST_STEP + 0.5) * main.valve_spacing
        return after is stretch[0] and abs(before.valve.number - after.valve.number) > _LONGEST_STEP

    return [
        replace(after, carried_back=is_far(before, after))
        for before, after in itertools.pairwise([stretch[-1], *stretch])
    ]
