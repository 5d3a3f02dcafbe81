"""Setting a part-circle head so that its water stays in the field."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from reportgen.common.arrays import Floats
from reportgen.common.geometry import directions
from reportgen.model.field import Field
from reportgen.model.layout import HeadSetting
from reportgen.model.profile import Arc, Profile
from reportgen.model.sprinkler import Sprinkler

_RINGS = 40
_SECTORS = 72  # a head can be set to about 5°
_NARROWEST = 6  # sectors


def inward_arc(field: Field, x: float, y: float, profile: Profile, spill: float) -> Arc | None:
    """Return the widest arc whose every direction throws at most the share `spill` out of the field.

    The head is at x, y (m), and skips any direction that reaches a dry strip. None is a full circle: no
    direction spills that much, or no useful arc is left.
    """
    width = math.tau / _SECTORS
    turns = field.main_angle + (np.arange(_SECTORS) + 0.5) * width
    radii = (np.arange(_RINGS) + 0.5) / _RINGS * profile.reach
    water = profile.at(radii) * radii
    east = x + np.outer(np.cos(turns), radii)
    north = y + np.outer(np.sin(turns), radii)
    share_inside = shapely.contains_xy(field.polygon, east, north) @ water / water.sum()
    kept = share_inside >= 1 - spill - 1e-9
    for strip in field.keep_dry:
        dry_ground = shapely.Polygon(strip.outline).buffer(-0.02)
        kept &= ~shapely.intersects(dry_ground, _wedges(x, y, turns, profile.reach))
    closed = np.flatnonzero(~kept)
    if not len(closed):
        return None
    runs = np.diff(closed, append=closed[0] + _SECTORS) - 1
    best = int(runs.argmax())
    if runs[best] < _NARROWEST:
        return None
    return Arc((field.main_angle + (int(closed[best]) + 1) * width) % math.tau, int(runs[best]) * width)


def _wedges(x: float, y: float, turns: Floats, reach: float) -> Any:
    """Return the triangle that each sector sweeps."""
    sides = [(x, y) + reach * 1.002 * directions(turns + way * math.pi / _SECTORS) for way in (-1, 1)]
    return shapely.polygons(np.stack([np.broadcast_to((x, y), sides[0].shape), *sides], axis=1))


def matched_settings(
    arcs: Sequence[Arc | None], sprinkler: Sprinkler, pressure: float
) -> tuple[HeadSetting, ...]:
    """Return one lateral's settings, with any nozzle that brings a narrow arc's rate to the widest's."""
    widest = max(arc.width if arc else math.tau for arc in arcs)
    settings = []
    for arc in arcs:
        nozzle = None
        if arc and sprinkler.other_nozzles:
            nozzle = sprinkler.nozzle_for(arc.width / widest, pressure)
        settings.append(HeadSetting(arc, nozzle))
    return tuple(settings)
