"""A field drawn to scale with north up: its water, its laterals and their numbers."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats, Point
from reportgen.inputs.scenario.picture import PlacedPicture
from reportgen.model.layout import Placement
from reportgen.model.system import System
from reportgen.publish.figures.aerial import aerial_layer
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import Scale
from reportgen.publish.figures.shapes import MapShapes
from reportgen.publish.figures.svg import Label, svg_dots, svg_path, svg_shifted
from reportgen.publish.figures.water_layers import CONTOUR_BUDGET, Band, Picture, water_layers
from reportgen.publish.locale import Locale

# The greatest width and height, in the drawing's units.
FULL_SIZE = (720, 560)
GALLERY_SIZE = (460, 380)
_LEAST_HEAD_GAP = 4  # in the drawing's units; heads that are closer would blot out their pipe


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


def map_frame(shapes: MapShapes, size: tuple[int, int], extent: Floats | None) -> Frame:
    """Return the frame of at most this size that holds the shapes and any points (m) of `extent`."""
    points = shapes.in_view
    if extent is not None:
        points = np.vstack([points, extent])
    return Frame.around(points, *size)


def _closest_heads(placements: Sequence[Placement]) -> float:
    """Return the least distance (m) between two sprinklers on a lateral."""
    gaps = [np.diff(placement.outlets).min() for placement in placements if len(placement.outlets) > 1]
    return float(min(gaps, default=math.inf))


def _labels(marks: Iterable[tuple[Point, str]], frame: Frame) -> list[Label]:
    return [Label(*frame.spot(point), text) for point, text in marks]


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
    shapes = MapShapes(system, placements, locale)
    frame = map_frame(shapes, size, extent)
    x_ticks, y_ticks = frame.ticks(locale)
    head_gap = _closest_heads(placements) * frame.scale
    largest_head = 7 if len(placements) < 20 else 4
    drawing = FieldMap(
        width=frame.width,
        height=frame.height,
        outline=svg_path(map(frame, shapes.rings(0.3 / frame.scale)), close=True),
        x_ticks=x_ticks,
        y_ticks=y_ticks,
        north=locale("N"),
        aerial=aerial_layer(aerial, frame) if aerial else "",
        mainline=svg_path(map(frame, shapes.mains)),
        strips=svg_path((frame(strip.ring) for strip in shapes.strips), close=True),
        hoses=svg_path(map(frame, shapes.hoses)),
        heights=_labels(shapes.strip_names, frame),
        laterals=svg_path(map(frame, shapes.laterals)),
        inlets=svg_dots(frame(shapes.inlets)),
        head_size=round(min(max(head_gap / 5, 2.5), largest_head), 1),
        labels=spaced_labels(placements, frame),
        corners=_labels([*corners, *shapes.hydrants], frame),
        crosses=[frame.spot(point) for point in crosses],
    )
    if shapes.shows_heads and head_gap > _LEAST_HEAD_GAP:
        drawing = replace(drawing, heads=svg_dots(frame(shapes.heads)))
    if size == FULL_SIZE:
        drawing = replace(
            drawing,
            contours=svg_path(frame(contour.points) for contour in shapes.contours),
            heights=_labels([*shapes.heights, *shapes.strip_names], frame),
        )
    if water:
        budget = 0 if as_picture else CONTOUR_BUDGET * size[0] // FULL_SIZE[0]
        drawing = replace(drawing, **water_layers(*water, frame, budget))
    return drawing


def side_by_side(maps: Sequence[tuple[str, FieldMap]], across: int) -> FieldMap:
    """Return plain maps as one, so many `across`, each with its title below it in place of its axes."""
    drawings = [drawing for _title, drawing in maps]
    width = max(drawing.width for drawing in drawings)
    height = max(drawing.height for drawing in drawings)
    paths: dict[str, str] = defaultdict(str)
    marks: dict[str, list[Label]] = defaultdict(list)
    for number, (title, drawing) in enumerate(maps):
        row, column = divmod(number, across)
        right = column * width
        down = row * height
        for name in ("outline", "mainline", "hoses", "laterals", "inlets", "heads"):
            paths[name] += svg_shifted(getattr(drawing, name), right, down)
        for name in ("labels", "corners"):
            marks[name] += [Label(x + right, y + down, text) for x, y, text in getattr(drawing, name)]
        caption = textwrap.shorten(title, width // 9, placeholder="…")
        marks["labels"].append(Label(right + width / 2, down + drawing.height - 16, caption))
    layers: dict[str, Any] = {**paths, **marks}
    return FieldMap(
        across * width,
        math.ceil(len(maps) / across) * height,
        x_ticks=(),
        y_ticks=(),
        north=drawings[0].north,
        head_size=min(drawing.head_size for drawing in drawings),
        **layers,
    )
