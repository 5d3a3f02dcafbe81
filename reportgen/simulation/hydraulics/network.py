"""Pressure and flow throughout a tree of pipes, at a cost that is linear in its size."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.model.curve import PressureCurve
from reportgen.model.pipes import Lateral, Pipe
from reportgen.model.supply import Supply
from reportgen.simulation.hydraulics.friction import friction_gradient, junction_gain, velocity_pressure

SUPPLY = -1  # the parent of a tree's first node
_DRIBBLE = 200.0  # Pa; below this a nozzle is taken as linear, since √p has no finite slope at zero
_TOLERANCE = 0.01  # Pa
_ACCEPTABLE = 50  # Pa; if Newton's method stalls, an error this small still changes no figure
_MOST_STEPS = 400
_FLOW_NUDGE = 1e-9  # m³/s, for slopes
_PRESSURE_NUDGE = 0.5  # Pa, likewise


class Node(NamedTuple):
    """A point of a tree, with the pipe that feeds it. Each is listed just before all that it feeds."""

    parent: int
    length: float  # m
    pipe: Pipe
    fittings: float  # velocity heads lost on the way, besides friction
    height: float  # m: of its ground, above the supply's
    nozzle: PressureCurve | None = None  # the flow of the sprinkler that stands on it


@dataclass(frozen=True, eq=False)
class TreeFlows:
    """Gauge pressures (Pa) and flows (m³/s). Arrays have an entry for each node."""

    supply_pressure: float
    starved: bool  # whether the nozzles would draw more than the supply gives, so that its pressure fell
    pipe_pressures: Floats  # at ground level
    pipe_flows: Floats  # arriving
    friction: Floats  # lost in the pipe that arrives
    fittings: Floats  # lost in its fittings
    nozzle_pressures: Floats
    nozzle_flows: Floats  # zero where there is no sprinkler


class _Tree:
    """Newton's method on the nozzle pressures."""

    def __init__(self, supply: Supply, lateral: Lateral, nodes: tuple[Node, ...]) -> None:
        self.supply = supply
        self.lateral = lateral
        self.parents = [node.parent for node in nodes]
        self.lengths = np.array([node.length for node in nodes], dtype=float)
        self.fittings = np.array([node.fittings for node in nodes], dtype=float)
        self.heights = np.array([node.height for node in nodes], dtype=float)
        self.areas = np.array([node.pipe.area for node in nodes])
        self.lift = (self.heights + lateral.riser_height) * PASCALS_PER_METRE
        pipes = defaultdict(list)
        nozzles = defaultdict(list)
        for index, node in enumerate(nodes):
            pipes[node.pipe].append(index)
            nozzles[node.nozzle].append(index)
        self.by_pipe = {pipe: np.array(indices) for pipe, indices in pipes.items()}
        self.by_nozzle = {nozzle: np.array(indices) for nozzle, indices in nozzles.items() if nozzle}
        # A node feeds those from itself up to its end, so sums over the tree are differences of running sums.
        ends = [*range(1, len(nodes) + 1), 0]
        for index in reversed(range(len(nodes))):
            ends[self.parents[index]] = max(ends[self.parents[index]], ends[index])
        self.ends = np.array(ends[:-1])

    def discharge(self, pressure: Floats) -> Floats:
        """Return the flow (m³/s) of each nozzle at its pressure (Pa)."""
        flow = np.zeros(len(pressure))
        for nozzle, at in self.by_nozzle.items():
            flow[at] = nozzle(np.maximum(pressure[at], _DRIBBLE))
        return flow * np.clip(pressure / _DRIBBLE, 0, 1)

    def pipe_flows(self, flow: Floats) -> Floats:
        """Return the flow (m³/s) that arrives at each node when the nozzles give these."""
        before = np.concatenate([[0.0], np.cumsum(flow)])
        return np.asarray(np.maximum(before[self.ends] - before[:-1], 0) * (1 + self.lateral.leaks))

    def lost_on_the_way(self, losses: Floats) -> Floats:
        """Return, for each node, the sum of these losses from the supply to it."""
        return np.asarray(np.cumsum(losses - np.bincount(self.ends, losses, len(losses) + 1)[:-1]))

    def friction(self, flow: Floats) -> Floats:
        """Return the friction (Pa) in each node's pipe at its flow (m³/s)."""
        gradient = np.empty(len(flow))
        for pipe, at in self.by_pipe.items():
            gradient[at] = friction_gradient(pipe, flow[at])
        return np.asarray(gradient * self.lengths)

    def fitting_losses(self, flow: Floats) -> Floats:
        """Return the loss (Pa) in each node's fittings at its flow (m³/s)."""
        return np.asarray(self.fittings * velocity_pressure(flow / self.areas))

    def droop(self, flow: float) -> float:
        """Return by how much (Pa) the pump's pressure falls when it gives this flow (m³/s)."""
        return self.supply.pressure - self.supply.pressure_at(flow)

    def _losses(self, flow: Floats) -> Floats:
        losses = self.friction(flow) + self.fitting_losses(flow)
        losses[0] += self.droop(float(flow[0]))
        return losses

    def _riser_losses(self, flow: Floats) -> Floats:
        riser = self.lateral.riser
        return friction_gradient(riser, flow) * self.lateral.riser_height if riser else np.zeros_like(flow)

    def residual(self, pressure: Floats, source: float) -> Floats:
        """Return by how much (Pa) each nozzle's pressure exceeds what `source` less the losses leaves it."""
        lateral = self.lateral
        flow = self.discharge(pressure)
        arriving = self.pipe_flows(flow)
        left = source - self.lift - self.lost_on_the_way(self._losses(arriving)) - self._riser_losses(flow)
        if lateral.energy_balance:
            rising = flow / (lateral.riser.area if lateral.riser else self.areas)
            left += junction_gain(arriving / self.areas, (arriving - flow) / self.areas, rising)
        return np.asarray(pressure - left)

    def newton_step(self, pressure: Floats, error: Floats) -> Floats:
        """Return the fall in each pressure (Pa) that would cancel these errors if all losses were linear.

        Going up the tree, all that a node feeds is folded into one line: when the loss before it grows by u,
        its flow falls by conductance × u + surplus. Going down, each u then follows from its parent's.
        """
        flow = self.discharge(pressure)
        arriving = self.pipe_flows(flow)
        opening = (self.discharge(pressure + _PRESSURE_NUDGE) - flow) / _PRESSURE_NUDGE
        more_riser_loss = self._riser_losses(flow + _FLOW_NUDGE) - self._riser_losses(flow)
        risers = 1 + opening * more_riser_loss / _FLOW_NUDGE
        resistance = ((self._losses(arriving + _FLOW_NUDGE) - self._losses(arriving)) / _FLOW_NUDGE).tolist()
        at_nozzles = opening / risers * (1 + self.lateral.leaks)
        # One place more, at the end, stands for the supply.
        conductance = [*at_nozzles.tolist(), 0.0]
        surplus = [*(at_nozzles * error).tolist(), 0.0]
        for index in reversed(range(len(flow))):
            through = 1 + conductance[index] * resistance[index]
            conductance[index] /= through
            surplus[index] /= through
            conductance[self.parents[index]] += conductance[index]
            surplus[self.parents[index]] += surplus[index]
        growth = [0.0] * len(conductance)
        for index, parent in enumerate(self.parents):
            less_flow = conductance[index] * growth[parent] + surplus[index]
            growth[index] = growth[parent] - resistance[index] * less_flow
        return np.asarray((error + growth[:-1]) / risers)

    def solve(self, source: float) -> Floats:
        """Return each nozzle's pressure (Pa) when the supply's, with no flow, is `source`."""
        pressure = source - self.lift
        error = self.residual(pressure, source)
        for _ in range(_MOST_STEPS):
            if np.abs(error).max() < _TOLERANCE:
                break
            step = self.newton_step(pressure, error)
            for damping in 0.5 ** np.arange(12):
                trial = pressure - damping * step
                trial_error = self.residual(trial, source)
                if trial_error @ trial_error < error @ error:
                    break
            pressure = trial
            error = trial_error
        if np.abs(error).max() > _ACCEPTABLE:
            raise ArithmeticError(
                "the pressures do not settle; the pipes are far too small for these nozzles"
            )
        return np.asarray(pressure)

    def drawn(self, pressure: Floats) -> float:
        """Return the flow (m³/s) from the supply when the nozzles are at these pressures (Pa)."""
        return float(self.discharge(pressure).sum()) * (1 + self.lateral.leaks)


@lru_cache(maxsize=256)
def solve_tree(supply: Supply, lateral: Lateral, nodes: tuple[Node, ...]) -> TreeFlows:
    """Return the pressure and flow at every node. `lateral` gives the risers and the leaks.

    If the nozzles would draw more than the supply's capacity, its pressure falls until they do not.
    """
    tree = _Tree(supply, lateral, nodes)
    source = supply.pressure
    capacity = supply.capacity
    pressure = tree.solve(source)
    starved = capacity is not None and tree.drawn(pressure) > capacity * (1 + 1e-9)
    if capacity is not None and starved:
        from scipy.optimize import brentq

        source = brentq(lambda trial: tree.drawn(tree.solve(trial)) - capacity, tree.lift.min(), source)
        pressure = tree.solve(source)
    flow = tree.discharge(pressure)
    arriving = tree.pipe_flows(flow)
    at_supply = source - tree.droop(tree.drawn(pressure))
    friction = tree.friction(arriving)
    fittings = tree.fitting_losses(arriving)
    pipe_pressures = at_supply - tree.heights * PASCALS_PER_METRE - tree.lost_on_the_way(friction + fittings)
    return TreeFlows(
        supply_pressure=max(at_supply, 0.0),
        starved=starved,
        pipe_pressures=pipe_pressures,
        pipe_flows=arriving,
        friction=friction,
        fittings=fittings,
        nozzle_pressures=np.maximum(pressure, 0),
        nozzle_flows=flow,
    )
