"""What the page's script needs to draw a map with Plotly: one byte a grid point, and the pipes."""

import base64
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from reportgen.analysis.comparison.differences import Difference
from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats, Point
from reportgen.model.layout import Placement
from reportgen.model.system import System
from reportgen.publish.figures.field_map import FULL_SIZE, spaced_labels
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import Scale, difference_scale
from reportgen.publish.figures.shapes import MapShapes, Mark
from reportgen.publish.locale import Locale

_NO_VALUE = 255


def _layer(image: Map, scale: Scale, length_unit: float) -> dict[str, Any]:
    """Return a map as bytes. The limit falls between two steps, so no value is rounded across it."""
    quantum = scale.levels[-1] / 254
    if scale.mark and scale.mark >= quantum:
        quantum = scale.mark / math.floor(scale.mark / quantum)
    steps = np.clip(np.floor(image.values / scale.size / quantum + 1e-6), 0, 254)
    if scale.mark == scale.levels[-1]:
        steps = np.minimum(steps, round(scale.levels[-1] / quantum) - 1)
    return {
        "x": round(image.x / length_unit, 3),
        "y": round(image.y / length_unit, 3),
        "step": round(image.step / length_unit, 5),
        "columns": image.values.shape[1],
        "quantum": float(f"{quantum:.7g}"),
        "cells": base64.b64encode(np.nan_to_num(steps, nan=_NO_VALUE).astype(np.uint8).tobytes()).decode(),
    }


def _listed(points: Floats | Sequence[Point], size: float) -> Any:
    return (np.reshape(points, (-1, 2)) / size).round(1).tolist()


def heatmap(
    images: Sequence[Map], scale: Scale, locale: Locale, crosses: Sequence[Point] = ()
) -> dict[str, Any]:
    """Return maps in SI as the script's data. Given one for each position, the reader picks which to see."""
    size = locale.unit("length").size
    return {
        "layers": [_layer(image, scale, size) for image in images],
        "levels": [round(level, 6) for level in scale.levels],
        "colours": scale.colours,
        "unit": scale.unit,
        "crosses": _listed(crosses, size),
    }


def differences_heatmap(
    depths: Sequence[Map], names: Sequence[str], sizes: Sequence[Sequence[Difference]], locale: Locale
) -> dict[str, Any]:
    """Return depths (m) on one grid as the script's data, of which it draws any one less another.

    `sizes` has a row for each map, with its difference from itself and from each map before it.
    """
    _ = locale
    unit = locale.unit("depth")
    layers = []
    for image in depths:
        greatest = max(float(np.nanmax(image.values)) / unit.size, 1e-6)
        whole_range = Scale((0, greatest), (), unit.symbol, unit.size)
        layers.append(_layer(image, whole_range, locale.unit("length").size))

    scales: list[Scale] = []
    pairs = []
    for row in sizes:
        fitted = [difference_scale(size.reach, size.finest, unit) for size in row]
        scales += [scale for scale in dict.fromkeys(fitted) if scale not in scales]
        pairs.append(
            [(scales.index(scale), size.negligible) for scale, size in zip(fitted, row, strict=True)]
        )
    legends = [
        {"levels": scale.levels, "labels": [locale.number(level, 2, trim=True) for level in scale.levels]}
        for scale in scales
    ]
    first_shown, _negligible = pairs[1][0]
    return heatmap([], scales[first_shown], locale) | {
        "layers": layers,
        "plans": names,
        "pairs": pairs,
        "legends": legends,
        "alike": _("There is next to no difference between these two."),
    }


def field_overlay(system: System, placements: Sequence[Placement], locale: Locale) -> dict[str, Any]:
    """Return the outline and the pipes in display units. A report's first map carries them for the rest."""
    unit = locale.unit("length")
    listed = partial(_listed, size=unit.size)
    shapes = MapShapes(system, placements, locale)
    mains = [listed(route) for route in shapes.mains]
    rings = shapes.rings(math.sqrt(system.field.polygon.area) / 1000)
    return {
        "lengthUnit": unit.symbol,
        "separators": ", " if locale.identifier == "es" else ".,",
        "rings": [listed(ring) for ring in rings],
        "mainline": mains[0] if mains else [],
        "branches": mains[1:],
        "hydrants": _marks(shapes.hydrants, unit.size),
        "contours": [listed(contour.points) for contour in shapes.contours],
        "heights": _marks([*shapes.heights, *shapes.strip_names], unit.size),
        "strips": [listed(strip.ring) for strip in shapes.strips],
        "pipes": _pipes(shapes, unit.size),
        "north": locale("N"),
    }


def _marks(marks: Sequence[Mark], size: float) -> list[list[float | str]]:
    """Return each mark as its x and y, in units of this size (m), and its text."""
    return [[*_listed([point], size)[0], text] for point, text in marks]


def _pipes(shapes: MapShapes, size: float) -> list[dict[str, Any]]:
    """Return each position in units of this size (m), with its heads as shares of its length."""
    frame = Frame.around(np.array(shapes.system.field.outline), *FULL_SIZE)
    origin = frame([(0.0, 0.0)])[0]
    label_places = {}
    for x, y, text in spaced_labels(shapes.placements, frame):
        in_metres = (np.array([x, y]) - origin) / frame.scale * (1, -1)
        label_places[text] = _listed(in_metres, size)[0]
    shows_heads = shapes.shows_heads
    pipes = []
    for placement in shapes.placements:
        outlets = placement.outlets if shows_heads else ()
        pipes.append(
            {
                "label": placement.label,
                "ends": _listed(placement.ends, size),
                "inlet": _listed(placement.inlet, size)[0],
                "hose": _listed(placement.hose.points, size) if placement.hose else [],
                "heads": [round(at / placement.length, 3) for at in outlets],
                "labelAt": label_places.get(placement.label),
            }
        )
    return pipes
