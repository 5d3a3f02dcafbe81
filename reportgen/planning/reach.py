"""How far a hose falls short of a lateral, in the planner's frame."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import directions, rotated
from reportgen.model.system import System
from reportgen.simulation.hydraulics.hoses import hose_ways

_TABLE_POINTS = 4000


class Reach:
    """A system's hose. `to_world` and `turn` (rad) take the planner's points back to the field's."""

    def __init__(self, system: System, to_world: Callable[[Floats], Floats], turn: float) -> None:
        assert system.hose
        self.length = system.hose.length
        self._field = system.field
        self._ways = hose_ways(system.field, system.hose.hydrants)
        self._to_world = to_world
        self._turn = turn
        self.arm = system.lateral.inlet_at - system.lateral.length / 2  # from the pipe's centre to its inlet

    def _inlets(self, centres: Floats, angles: Floats) -> Floats:
        return self._to_world(centres + self.arm * directions(angles))

    def needed(self, centres: Floats, angles: Floats) -> Floats:
        """Return the hose (m) that reaches the inlet of a pipe at each centre and angle."""
        return self._ways.lengths(self._inlets(centres, angles))

    def needed_either_way(self, centres: Floats, angles: Floats) -> Floats:
        """Return the hose (m) that reaches each pipe if it may be turned end for end."""
        return np.minimum(self.needed(centres, angles), self.needed(centres, angles + math.pi))

    @cached_property
    def _table(self) -> tuple[Floats, float, Ints]:
        """Return a grid's corner and step (m), and the last anchor of a hose to each node, as [x, y]."""
        low, high = np.reshape(self._field.bounds, (2, 2))
        step = math.sqrt((high - low).prod() / _TABLE_POINTS)
        x, y = (np.arange(start, end + step, step) for start, end in zip(low, high, strict=True))
        nodes = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)
        return low, step, self._ways.last_anchors(nodes).reshape(len(x), len(y))

    def _lacking(self, centres: Floats, angles: Floats) -> tuple[Floats, Floats]:
        """Return the hose (m) that each inlet lacks, and the direction of the hose as it arrives there."""
        inlets = self._inlets(centres, angles)
        if self._field.holes:
            corner, step, table = self._table
            nodes = np.clip(np.rint((inlets - corner) / step).astype(np.intp), 0, np.array(table.shape) - 1)
            last = table[nodes[:, 0], nodes[:, 1]]
        else:
            last = self._ways.last_anchors(inlets)
        away = inlets - self._ways.anchors[last]
        straight = np.hypot(*away.T) + 1e-9
        return self._ways.hose[last] + straight - self.length, away / straight[:, None]

    def shortfall(self, centres: Floats, angles: Floats, reversible: bool) -> tuple[Floats, Floats, Floats]:
        """Return the hose (m) that each pipe lacks, and its gradients by the centre and by the angle."""
        lacking, pull = self._lacking(centres, angles)
        arms = np.full(len(angles), self.arm)
        if reversible:
            other, other_pull = self._lacking(centres, angles + math.pi)
            turned = other < lacking
            lacking[turned] = other[turned]
            pull[turned] = other_pull[turned]
            arms[turned] = -self.arm
        pull = rotated(pull, -self._turn)
        return lacking, pull, arms * np.vecdot(pull, directions(angles + math.pi / 2))
