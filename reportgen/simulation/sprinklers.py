"""A sprinkler's flow and throw, worked out from what is stated of it."""

import math

import numpy as np

from reportgen.model.curve import PressureCurve
from reportgen.model.sprinkler import Nozzle, Spreader, Sprinkler
from reportgen.model.stated import USUAL_DISCHARGE_COEFFICIENT, StatedSprinkler
from reportgen.simulation.distribution.droplets.jet import Jet
from reportgen.simulation.distribution.droplets.stream import relative_throw
from reportgen.simulation.distribution.throw import THROW_FORMULAS, linear_drag_throw
from reportgen.simulation.hydraulics.nozzles import (
    REGULATES_ABOVE,
    THROW_EXPONENT,
    flow_control,
    jet_speed,
    orifice,
)

_SAMPLED_PRESSURES = np.geomspace(10e3, 3000e3, 25).tolist()
_SELF_THROWING = ("break-up", "two-nozzle")
_ORDINARY = 350e3  # Pa


def make_sprinkler(stated: StatedSprinkler, riser_height: float) -> Sprinkler:
    """Return the sprinkler, standing on a riser of this height (m)."""
    discharge = _main_discharge(stated)
    throw, basis = _throw(stated, riser_height)
    spreader = _spreader(stated, riser_height)
    if spreader:
        discharge = discharge.scaled(1 / (1 - spreader.share))
    is_as_listed = basis == "catalogue" and not stated.flow and not stated.spreader
    return Sprinkler(
        nozzle=main_bore(stated),
        discharge=discharge.scaled(1 + stated.wear),
        throw=throw,
        throw_basis=basis,
        pattern=stated.pattern or ("measured" if stated.profile else "cone"),
        measured=stated.profile,
        spreader=spreader,
        angle=stated.angle,
        entry_loss=stated.entry_loss,
        least_pressure=stated.least_pressure,
        greatest_pressure=stated.greatest_pressure,
        spill=stated.spill if stated.part_circle else None,
        model=stated.model.name if stated.model else None,
        source=stated.model.source if stated.model else None,
        seed=stated.seed,
        other_nozzles=_other_nozzles(stated) if is_as_listed else (),
    )


def main_bore(stated: StatedSprinkler) -> float:
    """Return the main nozzle's bore (m). Failing a stated size, it is the plain one that gives its flow."""
    if stated.nozzle:
        return stated.nozzle
    if stated.model and stated.model.nozzle:
        return stated.model.nozzle
    from_a_metre = orifice(1, USUAL_DISCHARGE_COEFFICIENT).at(_ORDINARY)
    return math.sqrt(_main_discharge(stated).at(_ORDINARY) / from_a_metre)


def _main_discharge(stated: StatedSprinkler) -> PressureCurve:
    """Return the flow (m³/s) of the main nozzle when it is new."""
    if stated.flow:
        return flow_control(stated.flow, stated.least_pressure or REGULATES_ABOVE)
    if stated.model:
        return stated.model.discharge
    assert stated.nozzle
    return orifice(stated.nozzle, stated.discharge_coefficient, stated.entry_loss)


def _other_nozzles(stated: StatedSprinkler) -> tuple[Nozzle, ...]:
    assert stated.model
    return tuple(
        Nozzle(model.name, model.nozzle, model.discharge.scaled(1 + stated.wear), model.throw)
        for model in stated.same_head
        if model.nozzle and model.nozzle != stated.model.nozzle
    )


def _spreader(stated: StatedSprinkler, riser_height: float) -> Spreader | None:
    """Return the second nozzle, with its shares of flow and throw as they are at an ordinary pressure."""
    if stated.spreader is None:
        return None
    flow = orifice(stated.spreader, stated.discharge_coefficient, stated.entry_loss).at(_ORDINARY)
    main_flow = _main_discharge(stated).at(_ORDINARY)
    speed = jet_speed(_ORDINARY, stated.entry_loss)
    height = max(riser_height, 0.1)
    jet = Jet(stated.spreader, speed, stated.spreader_angle, height)
    main_jet = Jet(main_bore(stated), speed, stated.angle, height)
    return Spreader(stated.spreader, flow / (flow + main_flow), relative_throw(jet, main_jet))


def _throw(stated: StatedSprinkler, riser_height: float) -> tuple[PressureCurve | None, str]:
    """Return the throw (m) by pressure, and the word for what it rests on."""
    if stated.radius:
        return _known_throw(stated.radius, stated.radius_at), "given"
    if stated.throw == "linear-drag":
        return _linear_drag_throw(stated, riser_height), "linear-drag"
    if not stated.throw:
        if stated.profile:
            return _known_throw(stated.profile.reach, stated.radius_at), "measured"
        if stated.model:
            return stated.model.throw, "catalogue"
        if stated.pattern in _SELF_THROWING:
            return None, "droplets"
    formula = stated.throw or "impact"
    return THROW_FORMULAS[formula].curve(main_bore(stated)), formula


def _known_throw(radius: float, pressure: float | None) -> PressureCurve:
    """Return a throw (m) that is known at this pressure (Pa), or else is the same at every pressure."""
    if pressure:
        return PressureCurve.through([(pressure, radius)], THROW_EXPONENT)
    return PressureCurve.through([(1e5, radius)], 0.0)


def _linear_drag_throw(stated: StatedSprinkler, riser_height: float) -> PressureCurve:
    points = []
    for pressure in _SAMPLED_PRESSURES:
        speed = stated.discharge_coefficient * jet_speed(pressure, stated.entry_loss)
        throw = linear_drag_throw(speed, stated.angle, riser_height, stated.drag)
        points.append((pressure, max(throw, 0.1)))
    return PressureCurve.through(points, 0.5)
