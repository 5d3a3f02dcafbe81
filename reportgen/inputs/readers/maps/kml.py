"""Shapes from KML. Links to other files are never followed."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from reportgen.common.arrays import Point
from reportgen.inputs.readers.maps.markup import parse_xml
from reportgen.inputs.readers.maps.shapes import Layer, Polygon, Ring, Shape, layer_in_degrees, name_among


def read_kml(data: bytes, file: str) -> list[Layer]:
    """Return one layer, with a shape for each placemark."""
    root = parse_xml(data, file, "KML")
    return [layer_in_degrees([_shape(placemark) for placemark in _outermost(root, "placemark")], "KML")]


def _shape(placemark: Element) -> Shape:
    properties: dict[str, object] = {}
    for datum in (*placemark.iter("simpledata"), *placemark.iter("data")):
        properties[datum.get("name", "")] = datum.findtext("value") or datum.text
    shape = Shape(name_among({"name": placemark.findtext("name")}) or name_among(properties))
    try:
        for polygon in _outermost(placemark, "polygon"):
            shape.polygons.append(_polygon(polygon))
        if not shape.polygons:
            lines = _outermost(placemark, "linestring", "linearring")
            shape.paths = [ring for line in lines for ring in _rings(line)]
            shape.track = [_fixes(segment) for segment in _outermost(placemark, "track")]
    except ValueError as error:
        shape.problem = str(error)
    return shape


def _polygon(element: Element) -> Polygon:
    outer = [ring for side in element.findall("outerboundaryis") for ring in _rings(side)]
    holes = [ring for side in element.findall("innerboundaryis") for ring in _rings(side)]
    outline = outer[0] if outer else []
    return [outline, *holes]


def _outermost(root: Element, *tags: str) -> Iterator[Element]:
    """Yield the elements with these tags in the file's order, without looking inside them."""
    waiting = [root]
    while waiting:
        element = waiting.pop()
        if element.tag in tags:
            yield element
        else:
            waiting += reversed(element)


def _rings(element: Element) -> Iterator[Ring]:
    for coordinates in element.iter("coordinates"):
        text = " ".join((coordinates.text or "").split()).replace(" ,", ",").replace(", ", ",")
        yield [_point(point) for point in text.split()]


def _fixes(segment: Element) -> Ring:
    """Return the points of a gx:Track, which parts its numbers with spaces and may leave a point empty."""
    texts = (",".join((coord.text or "").split()) for coord in segment.iter("coord"))
    return [_point(text) for text in texts if text]


def _point(text: str) -> Point:
    try:
        lon, lat, *altitude = map(float, text.rstrip(",").split(","))
        if len(altitude) > 1:
            raise ValueError
    except ValueError:
        raise ValueError(f'"{text[:40]}" is not longitude,latitude') from None
    return lon, lat
