"""Shapes from GeoJSON, with the `crs` member that QGIS writes for projected layers, and from Esri JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.maps.shapes import (
    UNREADABLE_CRS,
    Layer,
    Polygon,
    Ring,
    Shape,
    crs_in_wkt,
    name_among,
    nest_rings,
)
from reportgen.inputs.readers.text import decode

_FENCE_OR_COMMENT = re.compile(r"^[ \t]*(?:```|//).*", re.MULTILINE)
_FIRST_ESRI_CODE = 32_768  # lower codes of coordinate systems are EPSG's


def read_geojson(data: bytes, file: str) -> list[Layer]:
    """Return one layer, with a shape for each feature."""
    text = _FENCE_OR_COMMENT.sub("", decode(data, file))
    try:
        document = json.loads(text, strict=False)
        shapes = [_shape(feature) for feature in _features(document)]
    except json.JSONDecodeError as error:
        raise refusal(f"is not valid JSON: {error.msg} at column {error.colno}", file, error.lineno) from None
    except (RecursionError, ValueError):
        raise refusal("is not GeoJSON: it is nested too deeply or has an endless number", file) from None
    return [Layer(shapes, crs=_declared_crs(document) or _esri_crs(document))]


def _features(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, list):
        for member in node:
            yield from _features(member)
    elif isinstance(node, dict):
        if "features" in node:
            yield from _features(node["features"])
        else:
            yield node


def _shape(feature: dict[str, Any]) -> Shape:
    properties = feature.get("properties") or feature.get("attributes")
    shape = Shape(name_among(properties if isinstance(properties, dict) else {}))
    if not shape.name and isinstance(feature.get("id"), str):
        shape.name = name_among({"id": feature["id"]})
    try:
        add_geometry(shape, feature.get("geometry", feature))
    except (TypeError, ValueError, LookupError, OverflowError):
        shape.problem = "its coordinates are not lists of number pairs, nested as its type requires"
    return shape


def add_geometry(shape: Shape, geometry: Any) -> None:
    """Add the polygons and paths of a GeoJSON or Esri JSON geometry to the shape. Points are ignored."""
    if not isinstance(geometry, dict):
        return
    kind = str(geometry.get("type")).lower().strip()
    coordinates: Any = geometry.get("coordinates")
    if kind == "geometrycollection":
        for member in geometry["geometries"]:
            add_geometry(shape, member)
    elif kind == "polygon":
        shape.polygons += _polygons([coordinates])
    elif kind == "multipolygon":
        shape.polygons += _polygons(coordinates)
    elif kind == "linestring":
        shape.paths.append(_ring(coordinates))
    elif kind == "multilinestring":
        shape.paths += [_ring(path) for path in coordinates]
    elif "rings" in geometry:
        shape.polygons += nest_rings([_ring(ring) for ring in geometry["rings"]])
    elif "paths" in geometry:
        shape.paths += [_ring(path) for path in geometry["paths"]]
    elif "curveRings" in geometry or "curvePaths" in geometry:
        shape.problem = "it is stored as curves; export it as GeoJSON or a shapefile, which have none"
    elif coordinates and kind not in ("point", "multipoint"):
        shape.problem = f'"{kind[:30]}" is not a type of GeoJSON geometry'


def _polygons(coordinates: Any) -> list[Polygon]:
    return [list(map(_ring, rings)) for rings in coordinates if len(rings)]


def _ring(points: Any) -> Ring:
    if not all(isinstance(point, list | tuple) for point in points):
        raise TypeError
    return [(float(point[0]), float(point[1])) for point in points]


def _member(document: Any, key: str) -> Any:
    """Return this member of the document, or else of its first geometry, or None."""
    first_feature = next(_features(document), {})
    for holder in (document, first_feature.get("geometry")):
        if isinstance(holder, dict) and holder.get(key):
            return holder[key]
    return None


def _esri_crs(document: Any) -> str | None:
    reference = _member(document, "spatialReference")
    if not isinstance(reference, dict):
        return None
    code = reference.get("latestWkid") or reference.get("wkid")
    if isinstance(code, int):
        authority = "EPSG" if code < _FIRST_ESRI_CODE else "ESRI"
        return f"{authority}:{code}"
    if reference.get("wkt"):
        return crs_in_wkt(str(reference["wkt"]))
    return None


def _declared_crs(document: Any) -> str | None:
    declared = _member(document, "crs")
    if declared is None:
        return None
    text = json.dumps(declared, sort_keys=True)[:2000]
    # Only a code is taken from the file: a PROJ string or a link could name other files.
    if re.search("CRS:?84", text, re.IGNORECASE):
        return "EPSG:4326"
    if code := re.search(r"(EPSG|ESRI)(?::[\d.]*:|/\d/|:|\.xml#)(\d{4,6})", text, re.IGNORECASE):
        return f"{code[1].upper()}:{code[2]}"
    code = re.search(r'"code": "?(\d{4,6})', text)
    return f"EPSG:{code[1]}" if code else UNREADABLE_CRS
