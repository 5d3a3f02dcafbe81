"""How hard each section of pipe is worked, and warnings where that is too hard."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.findings import place
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.messages import Amount, Message, say
from reportgen.model.pipes import Pipe, TradeSize
from reportgen.model.plan import Position
from reportgen.simulation.hydraulics.network import SUPPLY
from reportgen.simulation.hydraulics.pipework import Part
from reportgen.simulation.hydraulics.sets import Hydraulics, SetFlows, solve_set
from reportgen.simulation.hydraulics.suction import most_suction_lift

FASTEST_IN_PLASTIC = 1.524  # m/s: the trade's 5 ft/s, above which a shut valve's surge can burst the pipe
_SMOOTH_AS_PLASTIC = 140  # Hazen-Williams C, for a pipe that has no name
_PROFILE_STEPS = 60


@dataclass(frozen=True)
class PipeLoad:
    """A section of pipe with its greatest flow (m³/s) and its greatest friction (Pa) in any set."""

    part: Part
    pipe: Pipe
    flow: float
    friction: float

    @property
    def speed(self) -> float:
        """Return the water's speed (m/s) at that flow."""
        return self.flow / self.pipe.area


def pipe_loads(hydraulics: Hydraulics) -> list[PipeLoad]:
    """Return the load on each section of the mainline, the hose and the laterals."""
    worst: dict[Part, PipeLoad] = {}
    for solved in hydraulics.sets:
        sections: dict[Part, list[int]] = {}
        for node, part in enumerate(solved.pipework.parts):
            sections.setdefault(part, []).append(node)
        for part, nodes in sections.items():
            flow = solved.tree.pipe_flows[nodes].max()
            friction = solved.tree.friction[nodes].sum()
            if before := worst.get(part):
                flow = max(flow, before.flow)
                friction = max(friction, before.friction)
            worst[part] = PipeLoad(part, solved.pipework.nodes[nodes[0]].pipe, float(flow), float(friction))
    in_order = sorted(worst, key=lambda part: (part.kind == "lateral", part))
    return [worst[part] for part in in_order if part.kind != "valve"]


def is_plastic(pipe: Pipe) -> bool:
    """Return whether a pipe is plastic: by its name or, with none, by its smoothness."""
    return pipe.size.material != "aluminium" if pipe.size else pipe.hazen_williams_c >= _SMOOTH_AS_PLASTIC


def weakest_set_in_detail(hydraulics: Hydraulics) -> SetFlows:
    """Return the set with the lowest pressure, solved with nodes close enough to follow the ground."""
    main = hydraulics.system.mainline
    step = sum(run.length for run in main.runs) / _PROFILE_STEPS if main else np.inf
    return solve_set(hydraulics.system, hydraulics.layout.sets[hydraulics.weakest_set].placements, step)


def too_fast_for_plastic(hydraulics: Hydraulics) -> PipeLoad | None:
    """Return the section of plastic mainline with the fastest water, if that is too fast."""
    mainline = [load for load in pipe_loads(hydraulics) if load.part.kind == "mainline"]
    too_fast = [load for load in mainline if is_plastic(load.pipe) and load.speed > FASTEST_IN_PLASTIC]
    return max(too_fast, key=lambda load: load.speed, default=None)


def pipe_warnings(hydraulics: Hydraulics) -> Iterator[Message]:
    """Yield a warning for water that is too fast, and for pressure that is too high or below the air's."""
    if fastest := too_fast_for_plastic(hydraulics):
        yield say(
            "The water's speed reaches {speed} in the {bore} plastic mainline. Keep it under {limit}, or the "
            "surge when a valve is shut can burst the pipe.",
            speed=Amount(fastest.speed, "velocity"),
            bore=Amount(fastest.pipe.diameter, "bore"),
            limit=Amount(FASTEST_IN_PLASTIC, "velocity"),
        )
    detailed = weakest_set_in_detail(hydraulics)
    yield from _over_rating([detailed, *hydraulics.sets], hydraulics.system.supply.pressure)
    on_mainline = np.array([part.kind == "mainline" for part in detailed.pipework.parts])
    flowing = np.where(on_mainline & (detailed.tree.pipe_flows > 0), detailed.tree.pipe_pressures, np.inf)
    if flowing.min() < 0:
        x, y = detailed.pipework.points[flowing.argmin()].tolist()
        yield say(
            "The mainline crosses ground at {place} that is higher than the pressure lifts the water. "
            "It may not fill there, and the figures beyond it then do not hold.",
            place=place((x, y)),
        )


def suction_warnings(hydraulics: Hydraulics) -> Iterator[Message]:
    """Yield a warning if the pump stands too high above the water to draw its greatest flow."""
    supply = hydraulics.system.supply
    if not supply.suction:
        return
    lift = supply.suction.height + supply.suction_loss(float(hydraulics.supply_flows.max()))
    most = most_suction_lift(supply.suction)
    if lift > most:
        yield say(
            "The suction lift is {lift} with its losses, and the pump can draw only about {most}. It would "
            "cavitate or lose its prime. Set it nearer to the water, or widen the suction pipe.",
            lift=Amount(lift, "length"),
            most=Amount(most, "length"),
        ).about("suction")


def _over_rating(sets: list[SetFlows], standing: float) -> Iterator[Message]:
    """Yield a warning for each named pipe whose rating the `standing` pressure (Pa) and the fall exceed."""
    greatest: dict[TradeSize, float] = {}
    for solved in sets:
        nodes = solved.pipework.nodes
        for node in nodes:
            if size := node.pipe.size:
                lowest = min(node.height, nodes[node.parent].height if node.parent != SUPPLY else 0.0)
                greatest[size] = max(standing - lowest * PASCALS_PER_METRE, greatest.get(size, 0.0))
    for size, pressure in greatest.items():
        if size.rating and pressure > size.rating:
            yield say(
                "With the water standing, the {name} pipe holds up to {pressure}, above its rating of "
                "{rating}.",
                name=size.name,
                pressure=Amount(pressure, "pressure"),
                rating=Amount(size.rating, "pressure"),
            )


def flows_in_lateral(position: Position) -> list[float]:
    """Return the flow (m³/s) in the pipe on the inlet's side of each sprinkler, without any leaks."""
    flows = [head.flow for head in position.heads]
    in_pipe = []
    for index, outlet in enumerate(position.placement.outlets):
        if outlet >= position.placement.inlet_at:
            in_pipe.append(sum(flows[index:]))
        else:
            in_pipe.append(sum(flows[: index + 1]))
    return in_pipe
