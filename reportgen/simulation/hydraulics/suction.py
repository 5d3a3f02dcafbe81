"""The suction side of a pump: what it loses, and how high a pump can draw."""

import numpy as np

from reportgen.common.constants import ATMOSPHERE, PASCALS_PER_METRE
from reportgen.model.pipes import Section
from reportgen.model.supply import Suction
from reportgen.simulation.hydraulics.friction import hazen_williams

# Velocity heads for 3 in fittings, which lose most (Eisenhauer and others 2021, Table 8.4; second-hand).
_ELBOW = 0.34
_STRAINER = 1.25
_FOOT_VALVE = 0.80
INTAKE_LOSSES = {"foot-valve": _FOOT_VALVE + _STRAINER + _ELBOW, "strainer": _STRAINER + _ELBOW}

_VAPOUR_PRESSURE = 2340.0  # Pa, of water at 20 °C


def friction_at_unit_flow(section: Section) -> float:
    """Return the head (m) that Hazen-Williams gives a pipe at 1 m³/s, from which any other flow's follows."""
    gradient = hazen_williams(section.pipe, np.array(1.0))
    return float(gradient) * section.length / PASCALS_PER_METRE


def most_suction_lift(suction: Suction) -> float:
    """Return the most (m) that a pump can draw, as its height above the water and the suction losses.

    That is the air's pressure, less the water's vapour pressure and the pump's NPSH. The air's pressure falls
    with the elevation z as ((293 − 0.0065 z) / 293)^5.26 (FAO-56, equation 7).
    """
    air = ATMOSPHERE * ((293 - 0.0065 * suction.elevation) / 293) ** 5.26
    return float((air - _VAPOUR_PRESSURE) / PASCALS_PER_METRE - suction.npsh)
