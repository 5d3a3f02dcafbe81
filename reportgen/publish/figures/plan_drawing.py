"""A design's plan to scale: the field with its pipes' sizes, the water's place, a key and a scale bar."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from reportgen.common.arrays import Floats, Point
from reportgen.model.layout import Placement
from reportgen.model.pipes import Mainline, Pipe, section_ends
from reportgen.model.system import System
from reportgen.publish.figures.field_map import FULL_SIZE, FieldMap, ScaleBar, field_map, map_frame
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import round_step
from reportgen.publish.figures.shapes import MapShapes
from reportgen.publish.figures.svg import Label, svg_path
from reportgen.publish.locale import Locale

# In the drawing's units.
_LEFT = 46
_LINE_HEIGHT = 20
_LETTER_WIDTH = 7
_ROOM_FOR_THE_BAR = 260
_HALF_A_TICK = 9


def size_marks(mainline: Mainline) -> dict[Pipe, str]:
    """Return the mark, M1, M2 and so on, of each size of pipe in a mainline."""
    pipes = dict.fromkeys(section.pipe for run in mainline.runs for section in run.sections)
    return {pipe: f"M{number}" for number, pipe in enumerate(pipes, 1)}


def plan_drawing(
    system: System,
    placements: Sequence[Placement],
    water: tuple[Point, str] | None,
    key: Sequence[str],
    locale: Locale,
) -> FieldMap:
    """Return the map with a mark at the `water` (m) and on each section of mainline, over the key's lines."""
    marks = [water] if water else []
    extent = np.array([point for point, _mark in marks]).reshape(-1, 2)
    frame = map_frame(MapShapes(system, placements, locale), FULL_SIZE, extent)
    ticks = ""
    if system.mainline:
        marks += _section_marks(system.mainline)
        ticks = svg_path(_size_changes(system.mainline, frame))
    drawing = field_map(system, placements, locale, corners=marks, extent=extent)
    bar_at = frame.height + _LINE_HEIGHT
    notes = [Label(_LEFT, bar_at + _LINE_HEIGHT * number, line) for number, line in enumerate(key, 1)]
    longest = max(len(line) for line in key)
    return replace(
        drawing,
        width=max(frame.width, _ROOM_FOR_THE_BAR, _LEFT + _LETTER_WIDTH * longest),
        height=bar_at + _LINE_HEIGHT * (len(key) + 1),
        mainline=drawing.mainline + ticks,
        notes=notes,
        scale_bar=_scale_bar(frame, bar_at, locale),
    )


def _section_marks(mainline: Mainline) -> Iterator[tuple[Point, str]]:
    """Yield the middle (m) of each section, with the mark of its size."""
    marks = size_marks(mainline)
    for run in mainline.runs:
        for section, end in zip(run.sections, section_ends(run.sections), strict=True):
            x, y = run.point(end - section.length / 2).tolist()
            yield (x, y), marks[section.pipe]


def _size_changes(mainline: Mainline, frame: Frame) -> Iterator[Floats]:
    """Yield a short line across the pipe, in the drawing's units, wherever one section joins the next."""
    for run in mainline.runs:
        for end in section_ends(run.sections)[:-1]:
            heading = run.heading(end)
            across = np.array([-math.sin(heading), math.cos(heading)]) * _HALF_A_TICK / frame.scale
            yield frame(np.array([run.point(end) - across, run.point(end) + across]))


def _scale_bar(frame: Frame, y: float, locale: Locale) -> ScaleBar:
    unit = locale.unit("length")
    length = round_step(_ROOM_FOR_THE_BAR / frame.scale / unit.size, 4) * unit.size
    return ScaleBar(_LEFT, y, round(length * frame.scale, 1), locale.compact(length, "length"))
