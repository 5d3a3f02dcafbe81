"""Where the pressure goes from the source to the weakest nozzle, and what the system asks of a pump."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from reportgen.analysis.pipe_loads import PipeLoad, pipe_loads, weakest_set_in_detail
from reportgen.common.arrays import Floats
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.model.pipes import Pipe
from reportgen.model.supply import Duty, Supply
from reportgen.simulation.hydraulics.friction import friction_gradient
from reportgen.simulation.hydraulics.pipework import Part
from reportgen.simulation.hydraulics.sets import Hydraulics, SetFlows, solve_set

_CURVE_SHARES = np.linspace(0.1, 1.4, 14)  # of the working pressure


@dataclass(frozen=True)
class PressureBudget:
    """The pressure (Pa) at the supply, what each thing takes of it, and what is left at the nozzle."""

    flow: float  # m³/s from the supply
    suction: float  # lost before the pump
    supply: float
    feed_friction: float  # in the mainline or the hose
    fittings: float  # valves and bends
    lateral_friction: float  # its tees included
    rise: float  # of the ground; negative for a fall
    riser: float
    nozzle: float


@dataclass(frozen=True)
class Leg:
    """A stretch (m) of one pipe, or a valve, on the way to a nozzle. Losses are in Pa."""

    part: Part
    pipe: Pipe
    length: float
    flow: float  # m³/s, where the water enters it
    gradient: float  # Pa/m at that flow
    friction: float
    velocity_heads: float  # of its valve, bends or tees
    fittings: float

    @property
    def speed(self) -> float:
        """Return the water's speed (m/s) where it enters."""
        return self.flow / self.pipe.area

    @property
    def outlet_factor(self) -> float:
        """Return its friction over what it would lose if no water left on the way: Christiansen's F."""
        if not self.friction:
            return 1.0
        return self.friction / (self.gradient * self.length)


@dataclass(frozen=True, eq=False)
class Pumping:
    """The way to the nozzle with the lowest pressure, which is at the position `label`."""

    label: str
    budget: PressureBudget
    legs: tuple[Leg, ...]
    distances: Floats  # m of pipe from the supply
    heights: Floats  # m of ground there, on the terrain's own datum
    pressures: Floats  # Pa in the pipe there
    busiest_set: int  # the index of the one that takes most power
    system_curve: tuple[Duty, ...]  # of that set
    loads: tuple[PipeLoad, ...]

    @property
    def grade_line(self) -> Floats:
        """Return the height (m) to which the water would rise at each of the `distances`."""
        return self.heights + self.pressures / PASCALS_PER_METRE


def pumping(hydraulics: Hydraulics) -> Pumping:
    """Return the study of a layout's pipework and pump."""
    solved = weakest_set_in_detail(hydraulics)
    pipework = solved.pipework
    path = solved.pipework.path_to(solved.weakest)
    placements = hydraulics.layout.sets[hydraulics.weakest_set].placements
    busiest = int(np.argmax([duty.power for duty in hydraulics.duties]))
    return Pumping(
        label=placements[pipework.parts[solved.weakest].number].label,
        budget=_budget(hydraulics.system.supply, solved, path),
        legs=_legs(solved, path),
        distances=np.cumsum([0.0, *(pipework.nodes[node].length for node in path)]),
        heights=hydraulics.system.field.terrain.height(np.vstack([pipework.source, pipework.points[path]])),
        pressures=np.append(solved.supply_pressure, solved.tree.pipe_pressures[path]),
        busiest_set=busiest,
        system_curve=_system_curve(hydraulics, busiest),
        loads=tuple(pipe_loads(hydraulics)),
    )


def _budget(supply: Supply, solved: SetFlows, path: list[int]) -> PressureBudget:
    tree = solved.tree
    last = path[-1]
    lateral = [node for node in path if solved.pipework.parts[node].kind == "lateral"]
    feed = path[: -len(lateral)]
    return PressureBudget(
        flow=solved.supply_flow,
        suction=supply.suction_loss(solved.supply_flow) * PASCALS_PER_METRE,
        supply=solved.supply_pressure,
        feed_friction=float(tree.friction[feed].sum()),
        fittings=float(tree.fittings[feed].sum()),
        lateral_friction=float(tree.friction[lateral].sum() + tree.fittings[lateral].sum()),
        rise=solved.pipework.nodes[last].height * PASCALS_PER_METRE,
        riser=float(tree.pipe_pressures[last] - tree.nozzle_pressures[last]),
        nozzle=float(tree.nozzle_pressures[last]),
    )


def _legs(solved: SetFlows, path: list[int]) -> tuple[Leg, ...]:
    """Return the path in legs: each section of the lateral, and each stretch of the feed at one flow."""
    tree = solved.tree
    nodes = solved.pipework.nodes

    def leg_of(node: int) -> tuple[Part, float]:
        part = solved.pipework.parts[node]
        if part.kind == "lateral":
            return part, 0.0
        return part, round(float(tree.pipe_flows[node]), 9)

    legs = []
    for (part, _flow), group in groupby(path, leg_of):
        members = list(group)
        pipe = nodes[members[0]].pipe
        flow = tree.pipe_flows[members[0]]
        leg = Leg(
            part=part,
            pipe=pipe,
            length=sum(nodes[node].length for node in members),
            flow=float(flow),
            gradient=float(friction_gradient(pipe, np.array([flow]))[0]),
            friction=float(tree.friction[members].sum()),
            velocity_heads=sum(nodes[node].fittings for node in members),
            fittings=float(tree.fittings[members].sum()),
        )
        legs.append(leg)
    return tuple(legs)


def _system_curve(hydraulics: Hydraulics, busiest: int) -> tuple[Duty, ...]:
    system = hydraulics.system
    placements = hydraulics.layout.sets[busiest].placements
    curve = []
    for pressure in (_CURVE_SHARES * hydraulics.sets[busiest].supply_pressure).tolist():
        flow = solve_set(replace(system, supply=Supply(pressure)), placements).supply_flow
        curve.append(system.supply.duty(flow, pressure))
    return tuple(curve)
