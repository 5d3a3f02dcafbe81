"""The keys of [field] that give the height of the ground."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
import pydantic
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.common.messages import Amount, Message, say
from reportgen.inputs.readers.heights.types import HeightOptions, Heights
from reportgen.inputs.readers.maps.geography import GeoAnchor
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import Bearing, Coordinate, Line, Parsed, quantity
from reportgen.inputs.units import unit_size
from reportgen.model.field import Field
from reportgen.model.outliers import spike_slopes
from reportgen.model.terrain import EvenSlope, Survey, Terrain

_MARGIN = 0.15  # of the spots' extent, to which the ground may be carried on beyond them
_LEAST_BETWEEN = 1 / 3  # of the field that must lie between the spots; three of them span half a rectangle
_UNREMARKED = 0.9
_SAME_HEIGHT = 0.05  # m
_WILD_SLOPE = 0.5  # up or down to one spot from all of its neighbours, which no irrigated ground has
_DOUBTFUL_SLOPE = 0.1
_STEEPEST_USUAL = 0.3
_MOST_NAMED = 5

Height = Annotated[float, quantity("length", "-500 m", "9000 m")]
LengthUnit = Annotated[float, Parsed(lambda unit: unit_size(str(unit), "length"))]
Spots = Annotated[
    list[tuple[Coordinate, Coordinate, Height]], pydantic.Field(min_length=3, max_length=10_000)
]


class TerrainKeys(TomlTable):
    """Give a slope, or heights, or a terrain file."""

    displaces = {
        "slope": {"heights", "terrain"},
        "heights": {"slope", "downhill", "terrain"},
        "terrain": {"slope", "downhill", "heights"},
    }

    slope: Annotated[float, quantity("share", "0 %", "50 %", usual=("0 %", "30 %"))] = 0.0
    """One even slope, falling towards downhill."""
    downhill: Bearing | None = None
    """The way the ground falls, such as "south"."""
    heights: Spots | None = None
    """Spots as [x, y, height], in place of slope."""
    terrain: Line | None = None
    """A GeoTIFF or a table of spot heights, in place of slope."""
    terrain_unit: LengthUnit | None = None
    """Of that file's figures, if it does not say."""
    terrain_crs: Line | None = None
    """That file's coordinate system, such as "EPSG:2193", if it does not say."""


def resolve_terrain(
    document: Document, table: TerrainKeys, field: Field, anchor: GeoAnchor | None, pipes: Sequence[Point]
) -> Terrain:
    """Return the height of the ground under the field and under these points of its pipework."""
    ways = [key for key in ("slope", "heights", "terrain") if getattr(table, key)]
    if len(ways) > 1:
        raise document.error("give one of slope, heights and terrain", "field", ways[-1])
    if table.slope and table.downhill is None:
        raise document.error('needs downhill, the way the ground falls, such as "south"', "field", "slope")
    if not (table.heights or table.terrain):
        return EvenSlope(table.slope, table.downhill or 0.0)
    heights = _heights(document, table, shapely.multipoints([*field.outline, *pipes]).bounds, anchor)
    slopes = spike_slopes(heights.spots)
    is_wild = slopes > _WILD_SLOPE
    survey = Survey(np.unique(heights.spots[~is_wild], axis=0))
    if trouble := _trouble(survey, field):
        sentences = [trouble]
        if is_wild.any():
            height = heights.spots[slopes.argmax(), 2]
            sentences.append(
                f"A height of {height:g} m was left out, as it is far from the neighbouring spots"
            )
        if "cover" in trouble and heights.why_few:
            sentences.append(heights.why_few)
        if "cover" in trouble and table.terrain and not anchor:
            sentences.append(
                "A file in map coordinates needs the field's latitude and longitude, or its boundary file"
            )
        raise document.error(". ".join(sentences), "field", ways[0])
    document.note(*heights.notes)
    document.warnings.extend(heights.warnings)
    document.warnings.extend(_wild_heights(heights, slopes))
    document.warnings.extend(_beyond_the_spots(survey, field, pipes))
    if table.terrain and (steepness := survey.steepness(field.polygon)) > _STEEPEST_USUAL:
        warning = say(
            "The terrain file gives slopes of {slope}. Check the unit of its heights.",
            slope=Amount(round(steepness, 2), "share"),
        )
        document.warnings.append(warning.about("terrain_unit"))
    return survey


def _heights(
    document: Document,
    table: TerrainKeys,
    bounds: tuple[float, float, float, float],
    anchor: GeoAnchor | None,
) -> Heights:
    """Return the spots that are typed, or those of the terrain file for the ground within `bounds` (m)."""
    if not table.terrain:
        return Heights(np.array(table.heights))
    from reportgen.inputs.readers.heights.read import read_heights

    options = HeightOptions(bounds, anchor, table.terrain_unit, table.terrain_crs)
    return read_heights(document.named_file(table.terrain, "field", "terrain"), options)


def _wild_heights(heights: Heights, slopes: Floats) -> Iterator[Message]:
    """Yield a warning for each spot that stands out from its neighbours by these slopes, the worst first."""
    # Of three spots, one may fairly stand above the other two.
    least = _DOUBTFUL_SLOPE if len(slopes) > 3 else _WILD_SLOPE
    doubtful = sorted(np.flatnonzero(slopes > least), key=lambda at: -slopes[at])
    for at in doubtful[:_MOST_NAMED]:
        x, y, height = (Amount(value, "length", stated=True) for value in heights.spots[at].tolist())
        if heights.lines:
            spot = say("{height} on line {line} of the terrain file", height=height, line=heights.lines[at])
        else:
            spot = say("{height} at {x} east, {y} north", height=height, x=x, y=y)
        if slopes[at] > _WILD_SLOPE:
            yield say(
                "The height of {spot} was left out, as it is far from the neighbouring spots.", spot=spot
            )
        else:
            yield say(
                "The height of {spot} is far from the neighbouring spots. It was used; check it.", spot=spot
            )
    if len(doubtful) > _MOST_NAMED:
        yield say(
            "In all, {count} heights are far from the neighbouring spots, and {wild} of them were left out.",
            count=len(doubtful),
            wild=int((slopes > _WILD_SLOPE).sum()),
        )


def _trouble(survey: Survey, field: Field) -> str | None:
    """Return why these spots cannot give the field's ground, or None."""
    spots = survey.spots
    if not len(spots):
        return "the heights do not cover the field: none lies on it"
    steps = np.diff(spots, axis=0)
    same_place = ~steps[:, :2].any(axis=1)
    twice = same_place & (steps[:, 2] > _SAME_HEIGHT)
    if twice.any():
        x, y, _ = spots[twice.argmax()]
        return f"the spot at x = {x:g} m, y = {y:g} m has two heights"
    if survey.hull.area < 1e-6 * field.area:
        return "the heights do not cover the field: they need three spots that are not in one line"
    low = spots[:, :2].min(axis=0)
    high = spots[:, :2].max(axis=0)
    margin = _MARGIN * (high - low)
    near = shapely.box(*(low - margin), *(high + margin))
    if near.covers(field.polygon) and _between(survey, field) >= _LEAST_BETWEEN:
        return None
    x, y = max(field.outline, key=lambda corner: survey.hull.distance(shapely.Point(corner)))
    return (
        f"the heights do not cover the field: {_between(survey, field):.0%} of it lies between them, "
        f"and none is near its corner at x = {x:.0f} m, y = {y:.0f} m"
    )


def _between(survey: Survey, field: Field) -> float:
    """Return the share of the field that lies between the spots."""
    return float((survey.hull & field.polygon).area / field.area)


def _beyond_the_spots(survey: Survey, field: Field, pipes: Sequence[Point]) -> Iterator[Message]:
    if (share := _between(survey, field)) < _UNREMARKED:
        yield say(
            "{share} of the field lies beyond the spot heights, and is taken to carry on at their general "
            "slope.",
            share=Amount(round(1 - share, 2), "share"),
        )
    farthest = max((survey.hull.distance(shapely.Point(point)) for point in pipes), default=0)
    if farthest > _MARGIN * math.sqrt(survey.hull.area):
        yield say(
            "The pipework runs {distance} beyond the spot heights, so its height there is a guess. Add a "
            "spot there.",
            distance=Amount(round(farthest), "length"),
        )
