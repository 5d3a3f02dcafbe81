"""A field drawn to scale with north up: its water, its laterals and their numbers."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
import shapely

from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats, Point
from reportgen.inputs.scenario.picture import PlacedPicture
from reportgen.model.field import Field
from reportgen.model.layout import Placement
from reportgen.model.pipes import feed_points
from reportgen.model.system import System
from reportgen.publish.figures.aerial import aerial_layer
from reportgen.publish.figures.contours import contours, label_point
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import Scale
from reportgen.publish.figures.svg import Label, svg_dots, svg_path, svg_shifted
from reportgen.publish.figures.water_layers import CONTOUR_BUDGET, Band, Picture, water_layers
from reportgen.publish.locale import Locale

MOST_HEADS_DRAWN = 1200
FULL_SIZE, GALLERY_SIZE = (720, 560), (460, 380)  # the greatest width and height, in the drawing's units


class CanMarker(NamedTuple):
    """A catch can on a map, in the drawing's units."""

    x: float
    y: float
    colour: str
    text: str


class ScaleBar(NamedTuple):
    """A bar that starts at x and y, in the drawing's units, with the distance that its length stands for."""

    x: float
    y: float
    length: float
    text: str


@dataclass(frozen=True)
class FieldMap:
    """A map ready for its SVG template. Places are in the drawing's units, and shapes are path data."""

    template: ClassVar[str] = "figures/map.svg"
    width: int
    height: int
    outline: str
    x_ticks: Sequence[Label]
    y_ticks: Sequence[Label]
    north: str = ""
    scale: Scale | None = None
    bands: Sequence[Band] = ()  # each drawn over the last
    picture: Picture | None = None
    aerial: str = ""  # a JPEG in base64, which fills the drawing under all else
    mainline: str = ""
    strips: str = ""
    hoses: str = ""
    contours: str = ""
    heights: Sequence[Label] = ()
    laterals: str = ""
    inlets: str = ""
    heads: str = ""
    head_size: float = 7
    labels: Sequence[Label] = ()
    corners: Sequence[Label] = ()
    crosses: Sequence[Point] = ()
    cans: Sequence[CanMarker] = ()
    scale_bar: ScaleBar | None = None
    notes: Sequence[Label] = ()  # each starts at its x


def spaced_labels(placements: Sequence[Placement], frame: Frame) -> list[Label]:
    """Return each position's label, on its pipe between two heads, unless it would cover another."""
    labels: list[Label] = []
    # All get the room of the longest, so that a row of laterals is labelled in a regular pattern.
    room = 8 * max((len(placement.label) for placement in placements), default=0) + 10
    for placement in placements:
        outlets = placement.outlets
        middle = max((len(outlets) - 1) // 2, 0)
        along = (outlets[middle] + outlets[middle + 1]) / 2 if len(outlets) > 1 else placement.length / 4
        for at in (along, 0.8 * placement.length, 0.2 * placement.length):
            x, y = frame(placement.along([at]))[0].round().tolist()
            if all(abs(x - u) > room or abs(y - v) > 19 for u, v, _ in labels):
                labels.append(Label(x, y, placement.label))
                break
    return labels


def dry_strips(field: Field) -> list[tuple[str, Floats]]:
    """Return the name and the ring (m) of each part of a dry strip that lies near the field."""
    near = field.polygon.envelope.buffer(0.15 * math.sqrt(field.area), join_style="mitre")
    parts = (
        (one.name, part)
        for one in field.keep_dry
        for part in shapely.get_parts(shapely.Polygon(one.outline) & near)
    )
    return [(name, shapely.get_coordinates(part)) for name, part in parts if part.area]


def middle_of(ring: Floats) -> Point:
    """Return a point well within a ring."""
    x, y = shapely.Polygon(ring).point_on_surface().coords[0]
    return x, y


def named_hydrants(system: System) -> list[tuple[Point, str]]:
    """Return each hydrant's place (m) with the name that maps and sheets give it."""
    return [
        (point, f"H{number}") for number, point in enumerate(system.hose.hydrants if system.hose else (), 1)
    ]


def map_frame(
    system: System, placements: Sequence[Placement], size: tuple[int, int], extent: Floats | None
) -> Frame:
    """Return the frame of at most this size that holds a field, its pipes and any points (m) of `extent`."""
    in_view = [
        *system.field.outline,
        *feed_points(system.mainline, system.hose),
        *(point for _, ring in dry_strips(system.field) for point in ring),
        *(end for placement in placements for end in placement.ends),
        *([] if extent is None else extent),
    ]
    return Frame.around(np.array(in_view), *size)


def field_map(
    system: System,
    placements: Sequence[Placement],
    locale: Locale,
    water: tuple[Map, Scale] | None = None,
    *,
    crosses: Sequence[Point] = (),
    corners: Sequence[tuple[Point, str]] = (),
    size: tuple[int, int] = FULL_SIZE,
    extent: Floats | None = None,
    as_picture: bool = False,
    aerial: PlacedPicture | None = None,
) -> FieldMap:
    """Return the map of a field with its pipes and any water. Points are given in metres.

    `extent` holds more points to keep in view, of shape (n, 2), so that maps side by side share one scale.
    The water is coarser but lighter `as_picture` than as contours.
    """
    field, main = system.field, system.mainline
    ends = [placement.ends for placement in placements]
    pipes = [np.array(run.route) for run in main.runs] if main else []
    strips = dry_strips(field)
    frame = map_frame(system, placements, size, extent)
    levels = contours(field, locale) if size == FULL_SIZE else []
    heads = np.vstack([np.empty((0, 2)), *(placement.heads for placement in placements)])
    gap = (
        min((float(np.diff(p.outlets).min()) for p in placements if len(p.outlets) > 1), default=math.inf)
        * frame.scale
    )
    boundary = shapely.get_parts(field.polygon.boundary.simplify(0.3 / frame.scale))
    x_ticks, y_ticks = frame.ticks(locale)
    budget = 0 if as_picture else CONTOUR_BUDGET * size[0] // FULL_SIZE[0]
    layers = water_layers(*water, frame, budget) if water else {}
    return FieldMap(
        width=frame.width,
        height=frame.height,
        outline=svg_path((frame(shapely.get_coordinates(ring)) for ring in boundary), close=True),
        x_ticks=x_ticks,
        y_ticks=y_ticks,
        north=locale("N"),
        aerial=aerial_layer(aerial, frame) if aerial else "",
        mainline=svg_path(map(frame, pipes)),
        strips=svg_path((frame(ring) for _, ring in strips), close=True),
        hoses=svg_path(frame(one.hose.points) for one in placements if one.hose),
        contours=svg_path(frame(level.points) for level in levels),
        heights=[Label(*frame.spot(label_point(level)), level.text) for level in levels if level.text]
        + [Label(*frame.spot(middle_of(ring)), name) for name, ring in strips],
        laterals=svg_path(map(frame, ends)),
        inlets=svg_dots(frame(np.array([one.inlet for one in placements]))) if ends else "",
        heads=svg_dots(frame(heads)) if len(heads) <= MOST_HEADS_DRAWN and gap > 4 else "",
        head_size=round(min(max(gap / 5, 2.5), 7 if len(placements) < 20 else 4), 1),
        labels=spaced_labels(placements, frame),
        corners=[Label(*frame.spot(point), name) for point, name in (*corners, *named_hydrants(system))],
        crosses=[frame.spot(point) for point in crosses],
        **layers,
    )


def side_by_side(maps: Sequence[tuple[str, FieldMap]], across: int) -> FieldMap:
    """Return plain maps as one, so many `across`, each with its title below it in place of its axes."""
    width, height = max(one.width for _, one in maps), max(one.height for _, one in maps)
    paths, marks = defaultdict[str, str](str), defaultdict[str, list[Label]](list)
    for number, (title, one) in enumerate(maps):
        right, down = number % across * width, number // across * height
        for name in ("outline", "mainline", "hoses", "laterals", "inlets", "heads"):
            paths[name] += svg_shifted(getattr(one, name), right, down)
        for name in ("labels", "corners"):
            marks[name] += [Label(x + right, y + down, text) for x, y, text in getattr(one, name)]
        marks["labels"].append(
            Label(
                right + width / 2,
                down + one.height - 16,
                textwrap.shorten(title, width // 9, placeholder="…"),
            )
        )
    layers: dict[str, Any] = {**paths, **marks}
    head_size = min(one.head_size for _, one in maps)
    return FieldMap(
        across * width,
        math.ceil(len(maps) / across) * height,
        x_ticks=(),
        y_ticks=(),
        north=maps[0][1].north,
        head_size=head_size,
        **layers,
    )
