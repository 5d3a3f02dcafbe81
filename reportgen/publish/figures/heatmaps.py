"""What the page's script needs to draw a map with Plotly: one byte a grid point, and the pipes."""

import base64
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely

from reportgen.analysis.comparison.differences import Difference
from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats, Point
from reportgen.model.layout import Placement
from reportgen.model.system import System
from reportgen.publish.figures.contours import contours, label_point
from reportgen.publish.figures.field_map import (
    FULL_SIZE,
    MOST_HEADS_DRAWN,
    dry_strips,
    middle_of,
    named_hydrants,
    spaced_labels,
)
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import Scale, difference_scale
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
    size, symbol, _ = locale.unit("length")
    listed = partial(_listed, size=size)

    polygon, main = system.field.polygon, system.mainline
    rings = shapely.get_parts(polygon.boundary.simplify(math.sqrt(polygon.area) / 1000))
    with_heads = sum(len(placement.outlets) for placement in placements) <= MOST_HEADS_DRAWN
    frame = Frame.around(np.array(system.field.outline), *FULL_SIZE)
    labelled = {text: (x, y) for x, y, text in spaced_labels(placements, frame)}
    origin = frame([(0.0, 0.0)])[0]
    levels, strips = contours(system.field, locale), dry_strips(system.field)
    pipes = [
        {
            "label": placement.label,
            "ends": listed(placement.ends),
            "inlet": listed(placement.inlet)[0],
            "hose": listed(placement.hose.points) if placement.hose else [],
            "heads": [round(at / placement.length, 3) for at in placement.outlets] if with_heads else [],
            "labelAt": listed((np.array(labelled[placement.label]) - origin) / frame.scale * (1, -1))[0]
            if placement.label in labelled
            else None,
        }
        for placement in placements
    ]
    return {
        "lengthUnit": symbol,
        "separators": ", " if locale.identifier == "es" else ".,",
        "rings": [listed(shapely.get_coordinates(ring)) for ring in rings],
        "mainline": listed(main.runs[0].route) if main else [],
        "branches": [listed(run.route) for run in main.runs[1:]] if main else [],
        "hydrants": [[*listed([point])[0], name] for point, name in named_hydrants(system)],
        "contours": [listed(level.points) for level in levels],
        "heights": [[*listed([label_point(level)])[0], level.text] for level in levels if level.text]
        + [[*listed([middle_of(ring)])[0], name] for name, ring in strips],
        "strips": [listed(ring) for _, ring in strips],
        "pipes": pipes,
        "north": locale("N"),
    }
