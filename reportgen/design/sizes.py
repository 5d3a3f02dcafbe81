"""The economic sizes of pipe: for a lateral by trying each, and for a mainline by a linear programme."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reportgen.analysis.parts import usual_piece
from reportgen.analysis.pipe_loads import FASTEST_IN_PLASTIC
from reportgen.common.arrays import Floats
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.design.brief import Brief, HeadChoice, Part
from reportgen.design.spacings import Arrangement, mean_rises
from reportgen.model.layout import Layout, Placement
from reportgen.model.pipes import Lateral, Mainline, Pipe, Section, cut_to, section_ends
from reportgen.simulation.hydraulics.friction import friction_gradient

_KPA = 1e3  # the programme is better scaled in these
_KEPT_IN_HAND = 0.95  # of the greatest speed, since heads near the pump give a little more than the mean
_FRICTION_SHARE = 0.15  # of the nozzles' pressure, that a mainline may lose, so that all valves water alike
_TAPERS = (1 / 3, 1 / 2, 2 / 3)  # of a two-size lateral that is of the larger


class LateralSize(NamedTuple):
    """A lateral's sections and their price, its mean loss (Pa), and its worst range of pressure (Pa)."""

    sections: tuple[Section, ...]
    price: float
    loss: float
    spread: float


def lateral_sizes(brief: Brief, arrangement: Arrangement, flow: float) -> list[LateralSize]:
    """Return the lateral in each size, and each two in a row, for heads of this flow (m³/s)."""
    lateral = arrangement.system.lateral
    piece = arrangement.along
    outlets = np.array([at - lateral.inlet_at for at in lateral.outlets if at >= lateral.inlet_at])
    outlets = outlets[: arrangement.heads.max()]
    flows = flow * (1 + lateral.leaks) * np.arange(len(outlets), 0.0, -1.0)
    gaps = np.diff(outlets, prepend=0)
    rises = arrangement.rises[:, : len(outlets)] * PASCALS_PER_METRE
    gradients = cache(lambda pipe: friction_gradient(pipe, flows))
    sized = []
    for sections in _lateral_sections(brief, lateral, piece):
        section_of_gap = np.searchsorted(section_ends(sections)[:-1], outlets - gaps / 2)
        lost = np.cumsum(np.choose(section_of_gap, [gradients(pipe) for _, pipe in sections]) * gaps)
        spread = float(np.ptp(lost + rises, axis=1).max())
        price = sum(
            math.ceil(length / piece - 1e-4) * piece * brief.costing.of_pipe(pipe)
            for length, pipe in sections
        )
        sized.append(LateralSize(sections, price, float(lost.mean()), spread))
    return sized


def _lateral_sections(brief: Brief, lateral: Lateral, piece: float) -> Iterator[tuple[Section, ...]]:
    """Yield the sizes from the inlet to the far end. They change only between pieces so long (m)."""
    length = lateral.length - lateral.inlet_at
    if brief.gives(Part.LATERAL_SIZE):
        yield cut_to(lateral.sections, length)
        return
    for pipe in brief.lateral_pipes:
        yield (Section(length, pipe),)
    if lateral.inlet_at or not brief.equipment.tapers:
        return
    cuts = sorted({round(share * length / piece) * piece for share in _TAPERS})
    for small, large in pairwise(brief.lateral_pipes):
        for cut in cuts:
            if 0 < cut < length - piece:
                yield Section(cut, large), Section(length - cut, small)


class SizedMainline(NamedTuple):
    """A mainline with its sections, their price, and the pressure (Pa) that it needs at its inlet."""

    mainline: Mainline
    price: float
    pressure: float
    spread: float  # Pa, from the position that is best served to the worst


def size_mainline(
    brief: Brief, main: Mainline, layout: Layout, head: HeadChoice, at_valves: float, per_pascal: float
) -> SizedMainline | None:
    """Return the mainline that costs least a year, or None if none keeps the rules.

    The unknowns are each stretch's length of each size, and the pump's pressure, of which a Pa costs
    `per_pascal` a year. At every set, that pressure less the friction and the rise must leave `at_valves`
    (Pa).
    """
    from scipy.optimize import linprog

    owned = _owned_pipe(brief)
    supply = brief.system.supply
    pipes = [owned] if owned else brief.mainline_pipes
    stretches = _stretches(main)
    flows, friction = _friction(layout, main, pipes, head.flow * (1 + brief.system.lateral.leaks))
    needed = at_valves + mean_rises(brief.system.field, main, layout) * PASCALS_PER_METRE
    allowed = np.full(len(needed), head.pressure * (1 if owned else _FRICTION_SHARE))
    too_fast = flows[:, None] / [pipe.area for pipe in pipes] > FASTEST_IN_PLASTIC * _KEPT_IN_HAND
    length_bounds = [(0, 0 if barred and not owned else None) for barred in too_fast.ravel()]
    lengths_by_stretch = np.kron(np.eye(len(stretches)), np.ones(len(pipes)))
    prices = np.tile([brief.costing.of_pipe(pipe) for pipe in pipes], len(stretches))
    most = None if supply.wanted_at_nozzles else supply.pressure_at(float(flows[0])) / _KPA
    pump = np.ones((len(needed), 1))
    answer = linprog(
        c=np.append(prices * brief.costing.prices.yearly_charge, per_pascal * _KPA),
        A_ub=np.block([[friction / _KPA, -pump], [friction / _KPA, 0 * pump]]),
        b_ub=np.append(-needed, allowed) / _KPA,
        A_eq=np.column_stack([lengths_by_stretch, np.zeros(len(stretches))]),
        b_eq=[stretch.end - stretch.start for stretch in stretches],
        bounds=[*length_bounds, (0, most)],
    )
    if not answer.success:
        return None
    lengths = answer.x[:-1]
    pressure = float(answer.x[-1]) * _KPA
    spread = float(np.ptp(friction @ lengths + needed))
    piece = main.piece_length or usual_piece(plastic=True, in_feet=brief.scenario.in_feet)
    by_stretch = lengths.reshape(len(stretches), -1)
    runs = []
    for number, run in enumerate(main.runs):
        in_run = [stretch.run == number for stretch in stretches]
        sections = _in_whole_pieces(by_stretch[in_run].sum(axis=0), pipes, piece)
        runs.append(replace(run, sections=sections))
    return SizedMainline(replace(main, runs=tuple(runs)), float(prices @ lengths), pressure, spread)


def _owned_pipe(brief: Brief) -> Pipe | None:
    """Return the narrowest size of a mainline that the brief gives. The simulation has them all."""
    given = brief.system.mainline
    if not given or not brief.gives(Part.MAINLINE_SIZE):
        return None
    pipes = [section.pipe for run in given.runs for section in run.sections]
    return min(pipes, key=lambda pipe: pipe.diameter)


def _friction(
    layout: Layout, main: Mainline, pipes: Sequence[Pipe], head_flow: float
) -> tuple[Floats, Floats]:
    """Return each stretch's greatest flow (m³/s), and the loss (Pa/m) as [positions, stretches × pipes]."""
    stretches = _stretches(main)
    uses = np.array([_feeds(main, stretches, placement) for placement in layout.placements])
    draws = head_flow * np.array([len(placement.outlets) for placement in layout.placements])
    set_of = np.repeat(
        np.arange(len(layout)), [len(irrigation_set.placements) for irrigation_set in layout.sets]
    )
    flows = np.equal.outer(np.arange(len(layout)), set_of) @ (uses * draws[:, None])
    losses = np.stack([friction_gradient(pipe, flows)[set_of] * uses for pipe in pipes], axis=2)
    return flows.max(axis=0), losses.reshape(len(uses), -1)


class _Stretch(NamedTuple):
    """A part of a run, between valves and branches, in which the flow is the same. Its ends are in m."""

    run: int
    start: float
    end: float


def _stretches(main: Mainline) -> list[_Stretch]:
    stretches = []
    for number, run in enumerate(main.runs):
        tees = [branch.joins_at for branch in main.runs if branch.parent == number]
        marks = sorted({round(at, 6) for at in (0, *run.valves, *tees, run.length)})
        stretches += [_Stretch(number, start, end) for start, end in pairwise(marks)]
    return stretches


def _feeds(main: Mainline, stretches: Sequence[_Stretch], placement: Placement) -> list[bool]:
    """Return for each stretch whether it carries this position's water."""
    assert placement.valve
    number = placement.valve.run
    as_far_as = {number: placement.valve.distance}  # m along each run on the way
    while (parent := main.runs[number].parent) is not None:
        as_far_as[parent] = main.runs[number].joins_at
        number = parent
    return [end <= as_far_as.get(run, -1) + 1e-5 for run, _, end in stretches]


def _in_whole_pieces(lengths: Floats, pipes: Sequence[Pipe], piece: float) -> tuple[Section, ...]:
    """Return these lengths of each size as sections from the largest, in whole pieces."""
    sections = []
    total = float(lengths.sum())
    wanted = 0.0
    laid = 0.0
    for length, pipe in zip(lengths[::-1].tolist(), pipes[::-1], strict=True):
        wanted += length
        end = math.ceil(wanted / piece - 1e-6) * piece
        if wanted > 1e-6 and end > total - piece:  # a stub is not worth a reducer
            end = total
        if end > laid + 1e-6:
            sections.append(Section(end - laid, pipe))
            laid = end
    return tuple(sections)
