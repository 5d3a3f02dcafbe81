"""Sprinklers as tables: flow and throw by pressure, and where the water lands in each wind.

Measured in throws, a footprint changes little and smoothly with nozzle and pressure. So drops are flown for
a few of each, and the results for the rest are interpolated.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MPH, PSI
from reportgen.model.sprinkler import Sprinkler
from reportgen.model.stated import SprinklerModel
from reportgen.model.weather import CALM, Wind
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.hydraulics import catalogue

WIND_SPEEDS = (0.0, 5 * MPH, 10 * MPH, 15 * MPH)
_USUAL_RISER = 1.0  # m, as in a scenario that gives none
_FLOWN_NOZZLES = ("impact-3/32", "impact-9/64", "impact-1/4")
_FLOWN_PRESSURES = (32 * PSI, 65 * PSI)
_USUAL_PRESSURE = 50 * PSI
_AROUND_WORKING = (0.7, 1.0, 1.4)  # the pressures that are flown, over that at which a plan's head works
_TOP_OF_TABLE = 100 * PSI
_FROM_THE_WEST = 1.5 * math.pi
_CALM_STEP = 0.005  # throws; only still air leaves a sharp rim
_WINDY_STEP = 0.016
_WINDY_ANGLES = 25


@dataclass(frozen=True, eq=False)
class Shape:
    """A footprint as [angle, distance], in shares of the water per square throw.

    Angles run evenly from downwind to upwind, and distances are `step` throws apart.
    """

    step: float
    shares: Floats


@dataclass(frozen=True, eq=False)
class HeadTable:
    """A sprinkler's flow (m³/s) and throw (m) at each of some pressures (Pa), and its working range."""

    name: str
    bore: float
    pressures: Floats
    flows: Floats
    throws: Floats
    failing_pressure: float
    least_pressure: float
    greatest_pressure: float | None
    blend: Floats  # the weight of each of its family's flown nozzles


@dataclass(frozen=True, eq=False)
class Family:
    """Heads of one kind, with `shapes` as [wind, flown nozzle, flown pressure (Pa)]."""

    heads: tuple[HeadTable, ...]
    pressures: tuple[float, ...]
    shapes: tuple[tuple[tuple[Shape, ...], ...], ...]


def _shape(sprinkler: Sprinkler, pressure: float, riser: float, wind_speed: float) -> Shape:
    spray = Spray(sprinkler, pressure, riser, [Wind(wind_speed, _FROM_THE_WEST)])
    throw = spray.throw(pressure)
    footprint = spray.footprint(spray.profile(pressure))
    if wind_speed:
        step = _WINDY_STEP
        angles = np.linspace(0, math.pi, _WINDY_ANGLES)
    else:
        step = _CALM_STEP
        angles = np.zeros(1)
    distances = np.arange(0, footprint.reach / throw + step, step) * throw
    east = np.outer(np.cos(angles), distances)
    north = np.outer(np.sin(angles), distances)
    return Shape(step, footprint.share(east, north) * throw**2)


def _head_table(name: str, sprinkler: Sprinkler, spray: Spray, blend: Floats) -> HeadTable:
    """Return a row for each whole psi at which the head works. The `spray` is in still air."""
    top = max(_TOP_OF_TABLE, _AROUND_WORKING[-1] * spray.pressure)
    bottom = min(sprinkler.failing_pressure, spray.pressure)
    pressures = np.arange(math.floor(bottom / PSI), math.ceil(top / PSI) + 1, dtype=np.float64) * PSI
    return HeadTable(
        name=name,
        bore=sprinkler.nozzle,
        pressures=pressures,
        flows=sprinkler.discharge(pressures),
        throws=np.array([spray.throw(pressure) for pressure in pressures]),
        failing_pressure=sprinkler.failing_pressure,
        least_pressure=sprinkler.least_working_pressure,
        greatest_pressure=sprinkler.greatest_pressure,
        blend=blend,
    )


def _family(
    heads: Sequence[HeadTable], flown: Sequence[Sprinkler], pressures: Sequence[float], riser: float
) -> Family:
    shapes = []
    for speed in WIND_SPEEDS:
        by_nozzle = []
        for sprinkler in flown:
            by_nozzle.append(tuple(_shape(sprinkler, pressure, riser, speed) for pressure in pressures))
        shapes.append(tuple(by_nozzle))
    return Family(tuple(heads), tuple(pressures), tuple(shapes))


def _as_listed(model: SprinklerModel) -> Sprinkler:
    assert model.nozzle
    return Sprinkler(
        nozzle=model.nozzle,
        discharge=model.discharge,
        throw=model.throw,
        throw_basis="catalogue",
        least_pressure=model.least_pressure,
        greatest_pressure=model.greatest_pressure,
    )


@cache
def impact_family() -> Family:
    """Return the catalogue's brass impact heads, as a scenario that names one of them has it."""
    models = catalogue.built_in()
    sprinklers = {name: _as_listed(model) for name, model in models.items() if name.startswith("impact-")}
    flown = [sprinklers[name] for name in _FLOWN_NOZZLES]
    # How far wind moves the water, in throws, goes with the throw more closely than with the bore.
    flown_throws = np.log([models[name].throw.at(_USUAL_PRESSURE) for name in _FLOWN_NOZZLES])
    heads = []
    for name, sprinkler in sprinklers.items():
        throw = math.log(models[name].throw.at(_USUAL_PRESSURE))
        blend = [np.interp(throw, flown_throws, row) for row in np.eye(len(flown))]
        spray = Spray(sprinkler, _USUAL_PRESSURE, _USUAL_RISER, CALM)
        heads.append(_head_table(name, sprinkler, spray, np.array(blend)))
    return _family(heads, flown, _FLOWN_PRESSURES, _USUAL_RISER)


def family_of_one(name: str, sprinkler: Sprinkler, pressure: float, riser: float) -> Family:
    """Return the tables of any one sprinkler, which works near this pressure (Pa) on this riser (m)."""
    spray = Spray(sprinkler, pressure, riser, CALM)
    head = _head_table(name, sprinkler, spray, np.ones(1))
    pressures = [share * spray.pressure for share in _AROUND_WORKING]
    return _family([head], [sprinkler], pressures, riser)
