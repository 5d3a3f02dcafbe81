"""The parts that a plan is built from."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.fittings import Fitting, mainline_fittings, reducers
from reportgen.analysis.pipe_loads import is_plastic
from reportgen.common.constants import FOOT
from reportgen.model.layout import Layout, Placement
from reportgen.model.pipes import Lateral, Pipe, Section, cut_to
from reportgen.model.prices import Prices
from reportgen.model.system import System

_SPACINGS_AS_PIECES = (5.5, 12.5)  # m; a hand line with heads so spaced has one on each piece
_SHORTEST_ARM = 1e-3  # m

Arm = tuple[Section, ...]  # a lateral's pipe on one side of its inlet


@dataclass(frozen=True)
class Item:
    """So many of one kind of part. Any kind but a pipe or a hydrant is also the name of its price."""

    kind: str
    count: int
    pipe: Pipe | None = None  # if it is a length of pipe
    size: float = 0.0  # m: a piece's length, a riser's height or a nozzle's bore
    fits: tuple[Pipe, ...] = ()  # if it is a fitting

    def price(self, prices: Prices) -> float | None:
        """Return the price of one, or None if there is none."""
        if self.pipe:
            per_metre = prices.hose if self.kind == "hose" else prices.of_pipe(self.pipe)
            return None if per_metre is None else per_metre * self.size
        if self.kind == "hydrant":
            return prices.valve
        price: float | None = getattr(prices, self.kind)
        return price


def parts_list(system: System, layout: Layout, in_feet: bool) -> list[Item]:
    """Return the pipe in whole pieces, the valves, the sprinklers and the fittings that a layout needs."""
    visited = _placements_by_lateral(layout)
    laterals = [_arms(system.lateral, placements) for placements in visited]
    heads = sum(max(len(placement.outlets) for placement in placements) for placements in visited)
    lateral_pipe = _lateral_pipe(system.lateral, laterals, in_feet)
    items = [
        *_feed(system, in_feet),
        *lateral_pipe,
        *_mountings(system.lateral, len(laterals), lateral_pipe, heads),
        Item("sprinkler", heads),
        Item("nozzle", heads, size=system.sprinkler.nozzle),
    ]
    if spreader := system.sprinkler.spreader:
        items.append(Item("nozzle", heads, size=spreader.nozzle))
    fittings = Counter(_fittings(system, laterals, lateral_pipe))
    return items + [Item(kind, count, fits=pipes) for (kind, pipes), count in fittings.items()]


def _placements_by_lateral(layout: Layout) -> list[list[Placement]]:
    """Return the places that each of the laterals visits."""
    laterals: dict[int, list[Placement]] = {}
    for irrigation_set in layout.sets:
        for number, placement in enumerate(irrigation_set.placements):
            laterals.setdefault(number, []).append(placement)
    return list(laterals.values())


def _arms(lateral: Lateral, placements: list[Placement]) -> list[Arm]:
    """Return a lateral's pipe as far, each way from its inlet, as it is ever laid."""
    ahead = max(placement.length - placement.inlet_at for placement in placements)
    behind = max(placement.inlet_at for placement in placements)
    return [cut_to(lateral.sections, length) for length in (ahead, behind) if length > _SHORTEST_ARM]


def _feed(system: System, in_feet: bool) -> Iterator[Item]:
    """Yield the pipes and the valves that bring the water to the laterals."""
    if suction := system.supply.suction:
        yield Item("suction", 1, suction.pipe, suction.length)
    if main := system.mainline:
        sections = [section for run in main.runs for section in run.sections]
        yield from _pieces("mainline", sections, main.piece_length, in_feet)
        yield Item("valve", main.valve_count)
    if hose := system.hose:
        yield Item("hydrant", len(hose.hydrants))
        yield Item("hose", 1, hose.pipe, hose.length)


def _lateral_pipe(lateral: Lateral, laterals: Sequence[list[Arm]], in_feet: bool) -> list[Item]:
    sections = [section for arms in laterals for arm in arms for section in arm]
    if lateral.kind == "pods" and not lateral.piece_length:  # its tube is cut from a coil
        return [Item("lateral", count, pipe, length) for (length, pipe), count in Counter(sections).items()]
    return _pieces("lateral", sections, _lateral_piece(lateral), in_feet)


def _mountings(lateral: Lateral, laterals: int, pipe: Sequence[Item], heads: int) -> Iterator[Item]:
    """Yield what holds the sprinklers up: wheels with their movers, pods or risers."""
    if lateral.kind == "wheel-line":
        pieces = sum(item.count for item in pipe)
        yield Item("wheel", pieces + laterals)  # at every joint, and at both ends
        yield Item("mover", laterals)
    elif lateral.kind == "pods":
        yield Item("pod", heads)
    elif lateral.riser_height:
        yield Item("riser", heads, size=lateral.riser_height)


def _fittings(
    system: System, laterals: Sequence[list[Arm]], lateral_pipe: Sequence[Item]
) -> Iterator[Fitting]:
    """Yield each fitting, from the water's surface to the laterals' ends."""
    if suction := system.supply.suction:
        yield Fitting(suction.intake.replace("-", "_"), (suction.pipe,))
        yield Fitting("elbow", (suction.pipe,))
    if system.mainline:
        yield from mainline_fittings(system.mainline)
    at_the_inlet = (system.lateral.sections[0].pipe,)
    for arms in laterals:
        if system.mainline:
            yield Fitting("valve_opener", at_the_inlet)
        if len(arms) > 1:
            yield Fitting("tee", at_the_inlet)
        for arm in arms:
            yield from reducers(arm)
            yield Fitting("end_plug", (arm[-1].pipe,))
    if system.lateral.kind == "wheel-line":  # which must empty itself before it is rolled
        for item in lateral_pipe:
            assert item.pipe
            yield from [Fitting("drain", (item.pipe,))] * item.count


def _lateral_piece(lateral: Lateral) -> float | None:
    """Return the length (m) of the lateral's pieces, if that is given or its sprinklers' spacing shows it."""
    if lateral.piece_length:
        return lateral.piece_length
    gaps = np.diff(lateral.outlets)
    evenly_spaced = len(gaps) > 0 and np.ptp(gaps) < 1e-3
    shortest, longest = _SPACINGS_AS_PIECES
    if evenly_spaced and shortest < gaps[0] < longest:
        return float(gaps[0])
    return None


def usual_piece(*, plastic: bool, in_feet: bool) -> float:
    """Return the length (m) that is assumed for pipe whose piece_length is not given."""
    if plastic:
        return 20 * FOOT if in_feet else 6.0
    return 30 * FOOT if in_feet else 9.0


def _pieces(kind: str, sections: Iterable[Section], piece: float | None, in_feet: bool) -> list[Item]:
    """Return the whole pieces of each size. No offcut is used again."""
    counts: Counter[tuple[Pipe, float]] = Counter()
    for length, pipe in sections:
        piece_length = piece or usual_piece(plastic=is_plastic(pipe), in_feet=in_feet)
        counts[pipe, piece_length] += math.ceil(length / piece_length - 1e-4)
    return [Item(kind, count, pipe, size) for (pipe, size), count in counts.items() if count]
