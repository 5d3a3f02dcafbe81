"""What a map shows of a plan, as shapes in the field's metres, for the SVG, Plotly and the editor alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.model.layout import Placement
from reportgen.model.pipes import feed_points
from reportgen.model.system import System
from reportgen.publish.figures.contours import Contour, contours, label_point
from reportgen.publish.locale import Locale

_MOST_HEADS_DRAWN = 1200
_NEAR_THE_FIELD = 0.15  # of the side of a square of the field's area


class Mark(NamedTuple):
    """A place (m) and its name."""

    point: Point
    text: str


class Strip(NamedTuple):
    """A part of some ground that must stay dry: its name, and its ring (m) as [n, 2]."""

    name: str
    ring: Floats


def named_hydrants(system: System) -> list[Mark]:
    """Return each hydrant's place (m) with the name that maps and sheets give it."""
    if not system.hose:
        return []
    return [Mark(point, f"H{number}") for number, point in enumerate(system.hose.hydrants, 1)]


@dataclass(frozen=True)
class MapShapes:
    """The shapes of a field with these positions. Each line or ring is an array of [n, 2], in metres."""

    system: System
    placements: Sequence[Placement]
    locale: Locale

    def rings(self, tolerance: float) -> list[Floats]:
        """Return the outline and the holes, without detail that is finer than `tolerance` (m)."""
        boundary = self.system.field.polygon.boundary.simplify(tolerance)
        return [shapely.get_coordinates(ring) for ring in shapely.get_parts(boundary)]

    @property
    def mains(self) -> list[Floats]:
        """Return the mainline, and then its branches."""
        if not self.system.mainline:
            return []
        return [np.array(run.route) for run in self.system.mainline.runs]

    @property
    def laterals(self) -> list[Floats]:
        """Return the two ends of the lateral at each position."""
        return [placement.ends for placement in self.placements]

    @property
    def inlets(self) -> Floats:
        """Return where the water enters the lateral at each position."""
        return np.array([placement.inlet for placement in self.placements]).reshape(-1, 2)

    @property
    def hoses(self) -> list[Floats]:
        """Return the hose to each position that has one."""
        return [np.array(placement.hose.points) for placement in self.placements if placement.hose]

    @property
    def shows_heads(self) -> bool:
        """Return whether the sprinklers are few enough to draw."""
        return sum(len(placement.outlets) for placement in self.placements) <= _MOST_HEADS_DRAWN

    @property
    def heads(self) -> Floats:
        """Return the sprinklers of every position."""
        return np.vstack([np.empty((0, 2)), *(placement.heads for placement in self.placements)])

    @property
    def hydrants(self) -> list[Mark]:
        """Return the hydrants, with their names."""
        return named_hydrants(self.system)

    @cached_property
    def strips(self) -> list[Strip]:
        """Return the parts of the dry strips that lie near the field."""
        field = self.system.field
        near = field.polygon.envelope.buffer(_NEAR_THE_FIELD * math.sqrt(field.area), join_style="mitre")
        strips = []
        for dry in field.keep_dry:
            for part in shapely.get_parts(shapely.Polygon(dry.outline) & near):
                if part.area:
                    strips.append(Strip(dry.name, shapely.get_coordinates(part)))
        return strips

    @property
    def strip_names(self) -> list[Mark]:
        """Return each strip's name, at a point well within it."""
        marks = []
        for name, ring in self.strips:
            x, y = shapely.Polygon(ring).point_on_surface().coords[0]
            marks.append(Mark((x, y), name))
        return marks

    @cached_property
    def contours(self) -> list[Contour]:
        """Return the contours of surveyed ground."""
        return contours(self.system.field, self.locale)

    @property
    def heights(self) -> list[Mark]:
        """Return the heights that are written on the contours."""
        return [Mark(label_point(contour), contour.text) for contour in self.contours if contour.text]

    @property
    def in_view(self) -> Floats:
        """Return points that a map must hold, to show the field with all of its pipes."""
        feeds = feed_points(self.system.mainline, self.system.hose)
        rings = [strip.ring for strip in self.strips]
        return np.vstack([self.system.field.outline, *feeds, *rings, *self.laterals])
