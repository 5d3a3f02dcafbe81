"""The pipes that carry one set's water, as one tree: a mainline or a hose, and the laterals on it."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.model.curve import PressureCurve
from reportgen.model.layout import Placement
from reportgen.model.pipes import Hose, Mainline, Section, section_ends
from reportgen.model.system import System
from reportgen.simulation.hydraulics.network import SUPPLY, Node

_DIGITS = 6  # of a metre; sets that are alike to this share one cached solution


class Part(NamedTuple):
    """Which pipe leads to a node: "mainline", "hose", "valve" or "lateral"."""

    kind: str
    number: int = 0  # an index into the mainline's runs, or into the set's laterals
    section: int = 0


@dataclass(frozen=True, eq=False)
class Pipework:
    """A set's nodes, each with its part and its x and y (m), and the nodes of each lateral's sprinklers."""

    nodes: tuple[Node, ...]
    parts: tuple[Part, ...]
    points: Floats
    source: Floats  # x and y of the supply
    sprinklers: tuple[Ints, ...]

    def path_to(self, node: int) -> list[int]:
        """Return the nodes that the water passes from the supply to this one, which is the last."""
        path = [node]
        while (parent := self.nodes[path[-1]].parent) != SUPPLY:
            path.append(parent)
        return path[::-1]


def pipework(system: System, placements: Sequence[Placement], step: float = math.inf) -> Pipework:
    """Return the tree that feeds these laterals together, with nodes at most `step` (m) apart on a mainline.

    The supply is at the mainline's inlet, at the hose's hydrant, or else at the lateral's own inlet.
    """
    builder = _Builder(system, placements, step)
    first = placements[0]
    if system.mainline:
        source = np.array(system.mainline.runs[0].route[0])
        builder.add_run(system.mainline, 0, SUPPLY)
    else:
        source = np.array(first.hose.points[0]) if first.hose else first.inlet
        feed = builder.add_hose(system.hose) if system.hose else SUPPLY
        builder.add_lateral(0, feed, valve_loss=0.0)
    points = np.array(builder.points)
    heights = system.field.terrain.height(np.vstack([source, points]))
    rises = (heights[1:] - heights[0]).round(_DIGITS).tolist()
    nodes = tuple(node._replace(height=rise) for node, rise in zip(builder.nodes, rises, strict=True))
    return Pipework(nodes, tuple(builder.parts), points, source, tuple(builder.sprinklers))


def _stations(distances: Iterable[float], end: float) -> list[float]:
    """Return the different distances (m) up to `end`, in order."""
    return sorted({round(min(distance, end), _DIGITS) for distance in distances})


def _section_at(sections: Sequence[Section], distance: float) -> int:
    """Return the index of the section through which the water reaches this distance (m)."""
    return min(bisect_left(section_ends(sections), distance - 1e-5), len(sections) - 1)


class _Builder:
    """Lists nodes depth first, as the solver needs them. Their heights are left at zero."""

    def __init__(self, system: System, placements: Sequence[Placement], step: float) -> None:
        self.system = system
        self.placements = placements
        self.step = step
        self.nodes: list[Node] = []
        self.parts: list[Part] = []
        self.points: list[Floats] = []
        self.sprinklers = [np.zeros(len(placement.outlets), dtype=np.intp) for placement in placements]

    def _add(
        self,
        parent: int,
        pipe: Section,
        fittings: float,
        part: Part,
        point: Floats,
        nozzle: PressureCurve | None = None,
    ) -> int:
        self.nodes.append(Node(parent, pipe.length, pipe.pipe, fittings, 0.0, nozzle))
        self.parts.append(part)
        self.points.append(point)
        return len(self.nodes) - 1

    def add_hose(self, hose: Hose) -> int:
        """Add the whole hose, however little of it is stretched out, and return the node at its end."""
        placement = self.placements[0]
        length = max(hose.length, placement.hose.length if placement.hose else 0.0)
        return self._add(SUPPLY, Section(length, hose.pipe), hose.valve_loss, Part("hose"), placement.inlet)

    def add_run(self, main: Mainline, number: int, node: int) -> None:
        """Add one run of the mainline after this node, with all that it feeds."""
        run = main.runs[number]

        def station(distance: float) -> float:
            return round(min(distance, run.length), _DIGITS)

        taps = {}
        for lateral, placement in enumerate(self.placements):
            if placement.valve and placement.valve.run == number:
                taps[lateral] = station(placement.valve.distance)
        branches = {
            index: station(branch.joins_at)
            for index, branch in enumerate(main.runs)
            if branch.parent == number
        }
        between = np.arange(0, run.length, min(self.step, run.length)).tolist()
        marks = [*taps.values(), *branches.values(), *run.corners, *section_ends(run.sections), *between]
        first_bend = 1 if run.parent is None else 0  # a branch turns where it leaves its parent
        bends = {station(corner) for corner in run.corners[first_bend:-1]}
        reached = 0.0
        for distance in _stations(marks, run.length):
            section = _section_at(run.sections, distance)
            pipe = Section(distance - reached, run.sections[section].pipe)
            after_a_bend = reached in bends and distance > reached
            fittings = main.bend_loss if after_a_bend else 0.0
            node = self._add(node, pipe, fittings, Part("mainline", number, section), run.point(distance))
            reached = distance
            for lateral, at in taps.items():
                if at == distance:
                    self.add_lateral(lateral, node, main.valve_loss)
            for branch, at in branches.items():
                if at == distance:
                    self.add_run(main, branch, node)

    def add_lateral(self, number: int, node: int, valve_loss: float) -> None:
        """Add a lateral's valve after this node, and then its pipe each way from there."""
        placement = self.placements[number]
        first_pipe = self.system.lateral.sections[0].pipe
        inlet = self._add(node, Section(0.0, first_pipe), valve_loss, Part("valve", number), placement.inlet)
        offsets = [round(at - placement.inlet_at, _DIGITS) for at in placement.outlets]
        self._add_arm(number, inlet, 1, {at: head for head, at in enumerate(offsets) if at >= 0})
        self._add_arm(number, inlet, -1, {-at: head for head, at in enumerate(offsets) if at < 0})

    def _add_arm(self, number: int, node: int, way: int, heads: dict[float, int]) -> None:
        """Add the pipe on one side of the inlet. `heads` are its sprinklers by distance (m) from there."""
        if not heads:
            return
        lateral = self.system.lateral
        placement = self.placements[number]
        distances = _stations([*heads, *section_ends(lateral.sections)], max(heads))
        points = placement.along(placement.inlet_at + way * distance for distance in distances)
        reached = 0.0
        tee = 0.0
        for distance, point in zip(distances, points, strict=True):
            section = _section_at(lateral.sections, distance)
            pipe = Section(distance - reached, lateral.sections[section].pipe)
            nozzle = self._discharge(placement, heads[distance]) if distance in heads else None
            node = self._add(node, pipe, tee, Part("lateral", number, section), point, nozzle)
            if nozzle:
                self.sprinklers[number][heads[distance]] = node
            reached = distance
            tee = lateral.tee_loss if nozzle else 0.0

    def _discharge(self, placement: Placement, head: int) -> PressureCurve:
        nozzle = placement.settings[head].nozzle if placement.settings else None
        return (nozzle or self.system.sprinkler).discharge
