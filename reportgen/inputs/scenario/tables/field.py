"""The [field] table: the ground to be watered."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Annotated, Any

import pydantic
import shapely

from reportgen.common.arrays import Point
from reportgen.inputs.readers.maps.geography import GeoAnchor
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable, without
from reportgen.inputs.scenario.terrain import LengthUnit, TerrainKeys, resolve_terrain
from reportgen.inputs.scenario.values import (
    Latitude,
    Line,
    Longitude,
    Parsed,
    Place,
    number,
    quantity,
)
from reportgen.inputs.units import unit_size
from reportgen.model.field import DryStrip, Field

LARGEST_AREA = 500e4
SMALLEST_AREA = 4.0
LONGEST_SPAN = 20_000

_RINGS = {"outline", "holes"}

Side = Annotated[float, quantity("length", "0.1 m", "20 km", usual=("3 m", "5 km"))]
Corner = tuple[Annotated[float, number(-1e8, 1e8)], Annotated[float, number(-1e8, 1e8)]]
Ring = Annotated[list[Corner], pydantic.Field(min_length=3, max_length=10_000)]
_FEATURE = Parsed(lambda value: value if type(value) is int else str(value), {"type": ["string", "integer"]})


class DryStripTable(TomlTable):
    """Ground beside the field, or in one of its holes, that must stay dry."""

    name: Line
    outline: Ring
    """Corners as [x, y], in outline_unit."""
    max_depth: Annotated[float, quantity("length", "0 mm", "500 mm")] = 0.0
    """In a cycle."""


class PicturePointTable(TomlTable):
    """A point that is known both on an aerial picture and on the ground."""

    pixel: Corner
    """Pixels from the picture's left edge, and from its top."""
    at: Place
    """Its x and y."""


class FieldTable(TerrainKeys):
    """Give length and width, or an outline, or a boundary file. x runs east and y north."""

    alternatives = ({"length", "width"}, {"outline"}, {"boundary", "feature", "crs"})
    qualifiers = {"feature", "crs"}
    file_keys = ("boundary",)

    length: Side | None = None
    """Along x."""
    width: Side | None = None
    """Along y."""
    outline: Ring | None = None
    """Corners as [x, y], in outline_unit."""
    holes: Annotated[list[Ring], pydantic.Field(max_length=200)] = []
    """Outlines of ground within the field that is not watered, in outline_unit."""
    keep_dry: Annotated[list[DryStripTable], pydantic.Field(max_length=50)] = []
    """Strips that must stay dry, each with a name, an outline and any max_depth."""
    outline_unit: LengthUnit | None = None
    """Such as "m" or "ft"."""
    boundary: Line | None = None
    """A KML, KMZ, GeoJSON, GeoPackage or GPX file, or a shapefile, zipped or not."""
    feature: Annotated[str | int, _FEATURE] | None = None
    """Which field of the file: its name, or a number from 1."""
    crs: Line | None = None
    """The file's coordinate system, such as "EPSG:2193", if it does not say."""
    latitude: Latitude | None = None
    """Of x = 0, y = 0, for a field that is typed in."""
    longitude: Longitude | None = None
    picture: Line | None = None
    """An aerial picture to trace over and to print under the map: a PNG, a JPEG or a GeoTIFF."""
    picture_points: Annotated[list[PicturePointTable], pydantic.Field(min_length=2, max_length=2)] | None = (
        None
    )
    """They place and scale a picture that has no coordinates of its own."""
    picture_crs: Line | None = None
    """The coordinate system of the picture's world file, such as "EPSG:2193", if it does not say."""

    @classmethod
    def inherited(cls, base: dict[str, Any], written: dict[str, Any]) -> dict[str, Any]:
        """Return what is kept of a base, whose corners keep their size beside new ones in another unit."""
        kept = without(
            super().inherited(base, written), {"latitude", "longitude"} if "boundary" in written else set()
        )
        if written.keys() & _RINGS and "outline_unit" in written and "outline_unit" in base:
            with suppress(ValueError, TypeError):  # the check of the merged table names the fault
                old, new = (unit_size(str(table["outline_unit"]), "length") for table in (base, written))
                kept |= {key: _scaled(kept[key], old / new) for key in kept.keys() & _RINGS}
        return kept


def _scaled(corners: Any, factor: float) -> Any:
    """Return a number, or lists of numbers to any depth, multiplied by the factor."""
    return [_scaled(part, factor) for part in corners] if isinstance(corners, list) else corners * factor


@dataclass(frozen=True)
class Ground:
    """A field, and where on the Earth it lies if that is known."""

    field: Field
    anchor: GeoAnchor | None


def resolve_field(document: Document, table: FieldTable, pipes: Sequence[Point]) -> Ground:
    """Return the field, typed in or read from its boundary file. Its terrain takes in the `pipes` too."""
    ways = [key for key in ("length", "outline", "boundary") if getattr(table, key) is not None]
    if len(ways) != 1 or (table.length is None) != (table.width is None):
        raise document.error("give length and width, or an outline, or a boundary file", "field")
    rings = [key for key in ("outline", "holes", "keep_dry") if getattr(table, key)]
    if rings and table.outline_unit is None:
        raise document.error('needs outline_unit, such as "m" or "ft"', "field", rings[0])
    if (table.latitude is None) != (table.longitude is None) or (
        table.boundary and table.latitude is not None
    ):
        raise document.error(
            "give both latitude and longitude, and only for a field that is typed in", "field"
        )
    ground = _from_file(document, table) if table.boundary else _typed(table)
    if table.boundary is not None and not table.boundary:
        raise document.error("expected the name of a file", "field", "boundary")
    holes = ground.field.holes + tuple(_ring(hole, table.outline_unit or 1) for hole in table.holes)
    field = replace(ground.field, holes=holes)
    if trouble := _trouble(field, table.outline_unit or 1):
        raise document.error(trouble, "field", ways[0])
    terrain = resolve_terrain(document, table, field, ground.anchor, pipes)
    return Ground(
        replace(field, terrain=terrain, keep_dry=tuple(_strips(document, table, field))), ground.anchor
    )


def _strips(document: Document, table: FieldTable, field: Field) -> Iterator[DryStrip]:
    for index, strip in enumerate(table.keep_dry):
        corners = _ring(strip.outline, table.outline_unit or 1)
        if len(corners) < 3 or not shapely.Polygon(corners).is_valid:
            raise document.error("expected corners in order round it", "field", "keep_dry", index, "outline")
        if shapely.Polygon(corners).buffer(-0.05).intersects(field.polygon):
            text = f'"{strip.name}" overlaps the field; make it one of the holes, or redraw the outline'
            raise document.error(text, "field", "keep_dry", index, "outline")
        yield DryStrip(strip.name, corners, strip.max_depth)


def _ring(corners: list[tuple[float, float]], unit: float) -> tuple[Point, ...]:
    """Return the corners in metres, without repeats, the closing one included."""
    points = [(round(x * unit, 9), round(y * unit, 9)) for x, y in corners]
    return tuple(
        point for point, after in zip(points, points[1:] + points[:1], strict=True) if point != after
    )


def _typed(table: FieldTable) -> Ground:
    length, width = table.length or 0, table.width or 0
    rectangle = ((0.0, 0.0), (length, 0.0), (length, width), (0.0, width))
    outline = _ring(table.outline, table.outline_unit or 1) if table.outline else rectangle
    if table.longitude is None or table.latitude is None:
        return Ground(Field(outline), None)
    return Ground(Field(outline), GeoAnchor.at_origin(table.longitude, table.latitude))


def _from_file(document: Document, table: FieldTable) -> Ground:
    from reportgen.inputs.readers.maps.boundaries import pick_field, read_map

    path = document.named_file(table.boundary or "", "field", "boundary")
    found = read_map(path, crs=table.crs)
    outline = pick_field(found, table.feature)
    document.note(*outline.notes, *(found.sliver_notes if table.feature is None else ()))
    return Ground(Field(outline.corners, outline.holes), outline.anchor)


def _trouble(field: Field, unit: float) -> str | None:
    """Return what is wrong with the field's shape or size, or None."""
    if min(map(len, (field.outline, *field.holes))) < 3 or field.polygon.convex_hull.area == 0:
        return "an outline needs three different corners that are not in one line"
    if not field.polygon.is_valid:
        where = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(field.polygon))
        near = f" near [{float(where[1]) / unit:g}, {float(where[2]) / unit:g}]" if where else ""
        if shapely.Polygon(field.outline).is_valid:
            return f"a hole crosses itself, another hole or the outline, or lies outside it{near}"
        return f"the outline crosses itself{near}; list the corners in order round the field"
    west, south, east, north = field.bounds
    if field.area > LARGEST_AREA * (1 + 1e-9):
        return f"the field is {field.area / 1e4:,.0f} ha; the limit is {LARGEST_AREA / 1e4:.0f} ha"
    if max(east - west, north - south) > LONGEST_SPAN:
        return f"the field is too long; the limit is {LONGEST_SPAN / 1000:.0f} km"
    if field.area < SMALLEST_AREA or 2 * field.area / field.polygon.length < 0.4:
        return f"the field must be at least {SMALLEST_AREA:g} m² and about half a metre wide; check the unit"
    return None
