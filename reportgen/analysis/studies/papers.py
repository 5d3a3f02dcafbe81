"""The worked figures of the five papers, computed again with this program's models.

Each is in the unit that its paper uses, and rests on that paper's own inputs.
"""

import math
from functools import cache

import numpy as np

from reportgen.common.constants import ATMOSPHERE, FOOT, GALLON, HOUR, INCH, MINUTE, PSI, WATER_DENSITY
from reportgen.model.field import Field
from reportgen.model.pipes import Lateral, Pipe
from reportgen.model.supply import Supply
from reportgen.planning.methods.enumeration import KINDS, SEGMENTS, orders
from reportgen.simulation.distribution.grid import Source, cell_grid
from reportgen.simulation.distribution.lattices import lattice_shares
from reportgen.simulation.distribution.patterns import cone, exponential, flat
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.distribution.throw import EMPIRICAL, fit_linear_drag
from reportgen.simulation.distribution.uniformity import distribution_uniformity
from reportgen.simulation.hydraulics import friction
from reportgen.simulation.hydraulics.friction import friction_gradient
from reportgen.simulation.hydraulics.network import Node, solve_tree
from reportgen.simulation.hydraulics.nozzles import jet_speed, orifice

_FIELD = Field(((0, 0), (80, 0), (80, 30), (0, 30)))
_PIPE = Pipe(0.1)
_NOZZLE = 0.006
_PRESSURE = 420e3
_FLOW = 150e-3 / MINUTE
_L_MIN = 1e-3 / MINUTE
_VISCOSITY = 0.00089  # as Field of Pipe Dreams takes it


def _loss(pipe: Pipe, flow: float, length: float) -> float:
    return float(friction_gradient(pipe, np.array(flow))) * length


def _lazy_but_smart() -> dict[str, float]:
    rising = np.full(4, _FLOW / 4 / _PIPE.area)
    arriving = rising * np.arange(4, 0, -1)
    risers = _PRESSURE - WATER_DENSITY * 9.8 + friction.junction_gain(arriving, arriving - rising, rising)
    lattices = {
        name: 100 * distribution_uniformity(lattice_shares(cone(19), 10, 20, name))
        for name in ("rectangular", "triangular")
    }
    peak = float(cone(19).at(np.array([10.0, 0, 10])).sum()) * 50 * _L_MIN
    figures = {f"riser_{number}": float(pressure) for number, pressure in enumerate(risers, start=1)}
    return figures | lattices | {"peak": peak * 100 * MINUTE, "throw": EMPIRICAL(_NOZZLE, 400e3)}


def _annealing() -> dict[str, float]:
    gauge = _PRESSURE - ATMOSPHERE
    return {
        "friction": _loss(_PIPE, _FLOW, 20) / 1e3,
        "absolute_speed": jet_speed(gauge),
        "absolute_flow": orifice(_NOZZLE, 1).at(gauge) / _L_MIN,
    }


def _pipe_dreams() -> dict[str, float]:
    reynolds = friction.reynolds_number(np.array(0.212), 0.1, _VISCOSITY)
    return {
        "reynolds": float(reynolds),
        "friction_factor": float(friction.friction_factor(reynolds, _PIPE.roughness / 0.1)),
        "darcy_loss": float(friction.darcy_weisbach(_PIPE, np.array(0.212 * _PIPE.area), _VISCOSITY)) * 80,
        "entry_speed": jet_speed(_PRESSURE, 1.8),
        "flow_on_radius": orifice(_NOZZLE, 0.62**2, 1.8).at(_PRESSURE) / _L_MIN,
        "flow_on_area": orifice(_NOZZLE, 0.62, 1.8).at(_PRESSURE) / _L_MIN,
        "orders": len(orders(len(KINDS), SEGMENTS)[0]),
    }


def _covering() -> dict[str, float]:
    flow = orifice(0.236 * INCH, 0.97).at(60.9 * PSI)
    spots = np.array(
        [(x, 23.75) for x in (1, 23.75, 46.75, 69.5)] + [(x, 6.25) for x in (10, 32.75, 55.5, 78.25)]
    )
    gaps = np.hypot(*(cell_grid(_FIELD, 0.1).points[:, None] - spots).T).min(axis=0)
    return {
        "gpm": flow / GALLON * MINUTE,
        "pipe_loss": _loss(_PIPE, 4 * flow, 20) / PSI,
        "riser_loss": _loss(Pipe(INCH), flow, 2.5 * FOOT) / PSI,
        "beyond_limit": 100 * float((gaps > 11.5).mean()),
        "beyond_throw": 100 * float((gaps > 13.43).mean()),
        "flat_rate": float(flat(13.43).shares[0]) * flow * 100 * HOUR,
    }


def _most_even_side(lattice: str, height: float) -> float:
    """Return the side, in throws, at which a lattice with rows `height` sides apart varies least."""
    sides = np.arange(0.8, 1.21, 0.05)
    return float(min(sides, key=lambda side: lattice_shares(cone(1), side, side * height, lattice, 60).var()))


def _fastidious() -> dict[str, float]:
    nozzle = orifice(_NOZZLE, 0.983)
    pipe = Pipe(0.1, "none")
    nodes = tuple(Node(head - 1, 5, pipe, 0, 0, nozzle) for head in range(4))
    four = solve_tree(Supply(_PRESSURE, _FLOW), Lateral.of_one_size(20, pipe, (), riser_height=0), nodes)
    pattern = exponential(19.5)
    # In m³/h under the paper's own scaling, which peaks at 4 × 0.00267 m/h.
    held = 0.00267 * 4 / float(pattern.shares[0])
    grid = cell_grid(_FIELD, 0.25, np.array(_FIELD.outline, dtype=float))
    figures = dict[str, float]()
    for name, rows in (("lazy", (15,)), ("conservative", (5, 25))):
        heads = [Source(x, y, held, pattern) for x in (10, 30, 50, 70) for y in rows]
        rates = RateMaps(grid, [grid.patch(heads)]).depths(np.ones(1))
        figures[f"{name}_variance"] = float(rates[: grid.cells].var()) * 1e6
        figures[f"{name}_least"] = float(rates.min()) * 9.75 * 100
    return figures | {
        "square_side": _most_even_side("rectangular", 1),
        "triangle_side": _most_even_side("triangular", math.sqrt(3) / 2),
        "nozzle_flow": nozzle.at(_PRESSURE) / _L_MIN,
        "four_speed": float(four.nozzle_flows[0]) / (math.pi / 4 * _NOZZLE**2),
        "four_pressure": four.supply_pressure / 1e3,
        "drag": fit_linear_drag(19.5, 28.5, math.radians(21), 1),
        "pattern_holds": held,
    }


@cache
def worked_figures() -> dict[str, float]:
    """Return every worked figure by name, each in the unit that its paper uses."""
    return _lazy_but_smart() | _annealing() | _pipe_dreams() | _covering() | _fastidious()
