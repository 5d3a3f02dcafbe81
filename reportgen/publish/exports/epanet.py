"""The set with the lowest sprinkler pressure, as an input file for EPANET 2."""

import math
import re
from collections import defaultdict

from reportgen.common.constants import FOOT, PASCALS_PER_METRE, WATER_DENSITY, WATER_VISCOSITY
from reportgen.model.pipes import Pipe
from reportgen.publish.report import Report
from reportgen.simulation.hydraulics.network import SUPPLY
from reportgen.simulation.hydraulics.sets import solve_set

_SHORTEST = 0.001  # m; EPANET takes no pipe of no length
_LITRES = 1e3
_EPANET_VISCOSITY = 1.1e-5 * FOOT**2  # m²/s, of which its option is a multiple
_LONGEST_TITLE = 75  # characters
_SECTIONS = ("TITLE", "JUNCTIONS", "RESERVOIRS", "PIPES", "EMITTERS", "OPTIONS", "COORDINATES")
_SOURCE = "Supply"


def network_inp(report: Report) -> bytes:
    """Return the network in litres a second and metres. Each sprinkler is a junction with an emitter.

    An emitter gives that sprinkler's flow at its working pressure, and follows the root of the pressure from
    there. The supply is a reservoir at its working head, and leaks are fixed demands.
    """
    system = report.system
    layout = report.plan.layout
    weakest = min(report.plan.positions, key=lambda position: position.pressures.min())
    placements = layout.sets[weakest.set].placements
    solved = solve_set(system, placements)
    pipework = solved.pipework
    tree = solved.tree
    lateral = system.lateral
    ground = float(system.field.terrain.height(pipework.source[None])[0])
    names = {SUPPLY: _SOURCE} | {node: f"J{node + 1}" for node in range(len(pipework.nodes))}
    rows: dict[str, list[tuple[object, ...]]] = defaultdict(list)
    title = re.sub(r"[^\w .,()-]", " ", report.source.title, flags=re.ASCII).strip()
    rows["TITLE"] = [(title[:_LONGEST_TITLE],)]
    rows["RESERVOIRS"] = [(_SOURCE, ground + solved.supply_pressure / PASCALS_PER_METRE)]
    rows["COORDINATES"] = [(_SOURCE, *pipework.source)]
    for index, node in enumerate(pipework.nodes):
        leak = tree.nozzle_flows[index] * lateral.leaks * _LITRES
        rows["JUNCTIONS"].append((names[index], ground + node.height, leak))
        rows["PIPES"].append(
            (f"P{index + 1}", names[node.parent], names[index], *_pipe(node.length, node.pipe), node.fittings)
        )
        rows["COORDINATES"].append((names[index], *pipework.points[index]))
    for placement, nodes in zip(placements, pipework.sprinklers, strict=True):
        for number, index in enumerate(nodes.tolist(), 1):
            name = f"S{placement.label}-{number}"
            node = pipework.nodes[index]
            riser = _pipe(lateral.riser_height, lateral.riser) if lateral.riser else _pipe(0, node.pipe)
            head = tree.nozzle_pressures[index] / PASCALS_PER_METRE
            rows["JUNCTIONS"].append((name, ground + node.height + lateral.riser_height, 0))
            rows["PIPES"].append((f"R{placement.label}-{number}", names[index], name, *riser, 0))
            flow = tree.nozzle_flows[index] * _LITRES
            coefficient = flow / math.sqrt(head) if head else 0
            rows["EMITTERS"].append((name, coefficient))
            rows["COORDINATES"].append((name, *pipework.points[index]))
    rows["OPTIONS"] = [
        ("Units", "LPS"),
        ("Headloss", "D-W" if lateral.sections[0].pipe.law == "darcy-weisbach" else "H-W"),
        ("Viscosity", WATER_VISCOSITY / WATER_DENSITY / _EPANET_VISCOSITY),
        ("Emitter Exponent", 0.5),
        ("Accuracy", 1e-5),
    ]
    lines = []
    for section in _SECTIONS:
        lines += [f"[{section}]", *map(_line, rows[section]), ""]
    return "\n".join([*lines, "[END]", ""]).encode("ascii")


def _pipe(length: float, pipe: Pipe) -> tuple[float, float, float]:
    """Return the length (m), bore (mm) and roughness. A pipe with no friction has next to no length."""
    if pipe.law == "none":
        length = 0
    roughness = pipe.hazen_williams_c
    if pipe.law == "darcy-weisbach":
        roughness = max(pipe.roughness * 1e3, 1e-6)  # mm
    return max(length, _SHORTEST), pipe.diameter * 1e3, roughness


def _line(values: tuple[object, ...]) -> str:
    return "  ".join(f"{value:.10g}" if isinstance(value, float) else str(value) for value in values)
