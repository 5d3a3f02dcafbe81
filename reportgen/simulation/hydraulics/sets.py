"""The first stage of a simulation: the pressures and flows of every set of a layout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.layout import Layout, Placement
from reportgen.model.supply import Duty, Supply
from reportgen.model.system import System
from reportgen.simulation.hydraulics.hoses import connected
from reportgen.simulation.hydraulics.network import TreeFlows, solve_tree
from reportgen.simulation.hydraulics.pipework import Pipework, pipework

_CLOSE_ENOUGH = 1.0  # Pa, of the pressure wanted at the nozzles
_MOST_GUESSES = 60
_NO_FLOW = 1e-15  # m³/s; laterals that get no water still have shares that add up to one


@dataclass(frozen=True, eq=False)
class SetFlows:
    """The pipework of one set with the water on. Pressures are gauge (Pa), and flows m³/s."""

    pipework: Pipework
    tree: TreeFlows

    @cached_property
    def pressures(self) -> tuple[Floats, ...]:
        """Return the pressure at each nozzle, with an array for each lateral."""
        return tuple(self.tree.nozzle_pressures[nodes] for nodes in self.pipework.sprinklers)

    @cached_property
    def flows(self) -> tuple[Floats, ...]:
        """Return the flow of each nozzle, with an array for each lateral."""
        return tuple(self.tree.nozzle_flows[nodes] for nodes in self.pipework.sprinklers)

    @property
    def mean_pressure(self) -> float:
        """Return the mean pressure over all of the set's nozzles."""
        return float(np.concatenate(self.pressures).mean())

    @property
    def weakest(self) -> int:
        """Return the node of the sprinkler with the lowest pressure."""
        nodes = np.concatenate(self.pipework.sprinklers)
        return int(nodes[self.tree.nozzle_pressures[nodes].argmin()])

    @property
    def supply_pressure(self) -> float:
        """Return the pressure that the supply holds."""
        return self.tree.supply_pressure

    @property
    def supply_flow(self) -> float:
        """Return the flow from the supply."""
        return float(self.tree.pipe_flows[0])

    @property
    def nozzle_flow(self) -> float:
        """Return what the couplers do not lose of it."""
        return float(self.tree.nozzle_flows.sum())


@dataclass(frozen=True, eq=False)
class Hydraulics:
    """A layout, joined to its supply, with each set solved. The system's supply has a known pressure."""

    system: System
    layout: Layout
    sets: tuple[SetFlows, ...]

    @cached_property
    def mean_pressure(self) -> float:
        """Return the mean pressure (Pa) over every nozzle of every set."""
        by_lateral = [pressures for solved in self.sets for pressures in solved.pressures]
        return float(np.concatenate(by_lateral).mean())

    @cached_property
    def nozzle_flows(self) -> Floats:
        """Return the flow (m³/s) through the nozzles of each set."""
        return np.array([solved.nozzle_flow for solved in self.sets])

    @cached_property
    def supply_flows(self) -> Floats:
        """Return the flow (m³/s) that each set draws from the supply."""
        return np.array([solved.supply_flow for solved in self.sets])

    @cached_property
    def _flow_shares(self) -> Floats:
        """Return each position's share of its set's flow, as [sets, positions]."""
        shares = np.zeros((len(self.sets), len(self.layout.placements)))
        for index, solved in enumerate(self.sets):
            flows = np.array([lateral.sum() for lateral in solved.flows]) + _NO_FLOW
            shares[index, self.layout.positions_of(index)] = flows / flows.sum()
        return shares

    def set_seconds(self, position_seconds: Floats) -> Floats:
        """Return the time (s) in which each whole set would draw what its positions do in their own times."""
        return np.asarray(self._flow_shares @ position_seconds)

    def pumped(self, seconds: Floats) -> float:
        """Return the water (m³) drawn from the supply when each set runs for its time."""
        return float(seconds @ self.supply_flows)

    @cached_property
    def duties(self) -> list[Duty]:
        """Return the pump's flow and head for each set."""
        return [self.system.supply.duty(solved.supply_flow, solved.supply_pressure) for solved in self.sets]

    @property
    def weakest_set(self) -> int:
        """Return the index of the set that has the lowest pressure at any sprinkler."""
        return int(np.argmin([solved.tree.nozzle_pressures[solved.weakest] for solved in self.sets]))

    def energy(self, seconds: Floats) -> float:
        """Return the energy (J) that the pump gives the water when each set runs for its time."""
        return float(seconds @ [duty.power for duty in self.duties])


def solve_layout(system: System, layout: Layout) -> Hydraulics:
    """Return the pressures and flows of each set of the layout."""
    layout = connected(system, layout)
    trees = [pipework(system, irrigation_set.placements) for irrigation_set in layout.sets]
    if system.supply.wanted_at_nozzles:
        system = replace(system, supply=system.supply.fixed_at(_least_pressure(system, trees)))
    return Hydraulics(system, layout, tuple(_solved(system.supply, system, tree) for tree in trees))


def solve_set(system: System, placements: Sequence[Placement], step: float = math.inf) -> SetFlows:
    """Return one set of a solved layout, solved with mainline nodes at most `step` (m) apart."""
    return _solved(system.supply, system, pipework(system, placements, step))


def _solved(supply: Supply, system: System, tree: Pipework) -> SetFlows:
    return SetFlows(tree, solve_tree(supply, system.lateral, tree.nodes))


def _least_pressure(system: System, trees: Sequence[Pipework]) -> float:
    """Return the least supply pressure (Pa) at which every set's nozzles average the pressure wanted."""
    wanted = system.supply.wanted_at_nozzles or 0.0

    def shortfall(pressure: float, tree: Pipework) -> float:
        return wanted - _solved(Supply(pressure), system, tree).mean_pressure

    pressure = 0.0  # a supply far above the field needs no more
    for tree in reversed(trees):  # the last valves mostly need most, and the others are then only checked
        lacking = shortfall(pressure, tree)
        if lacking <= _CLOSE_ENOUGH:
            continue
        gain = 1.0  # Pa at the nozzles for each Pa at the supply
        for _ in range(_MOST_GUESSES):
            step = lacking / gain
            pressure += step
            lacked_before = lacking
            lacking = shortfall(pressure, tree)
            if abs(lacking) < _CLOSE_ENOUGH:
                break
            gain = min(max((lacked_before - lacking) / step, 0.05), 1.0)
    return pressure
