"""A plan as GeoJSON and KML, for mapping programs."""

import json
from typing import NamedTuple
from xml.etree import ElementTree

import shapely

from reportgen.publish.figures.shapes import named_hydrants
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report

# KML's order is aabbggrr.
_LINE_COLOURS = {"field": "ff00ffff", "mainline": "ff0080ff", "lateral": "ffffaa00", "hose": "ffffffff"}


class _Feature(NamedTuple):
    properties: dict[str, str | int]
    shape: shapely.Geometry


def _features(report: Report, locale: Locale) -> list[_Feature]:
    """Return the field, the pipes and the sprinklers in degrees of longitude and latitude."""
    system = report.system
    anchor = report.source.anchor
    assert anchor
    features: list[_Feature] = [
        _Feature(
            {"kind": "field", "name": report.title(locale)}, shapely.orient_polygons(system.field.polygon)
        )
    ]
    if main := system.mainline:
        for run in main.runs:
            features.append(
                _Feature({"kind": "mainline", "name": locale("Mainline")}, shapely.LineString(run.route))
            )
    for hydrant, name in named_hydrants(system):
        features.append(_Feature({"kind": "hydrant", "name": name}, shapely.Point(hydrant)))
    for position in report.plan.positions:
        placement = position.placement
        minutes = report.plan.run_minutes[position.set]
        features += [
            _Feature(
                {"kind": "lateral", "name": placement.label, "run_min": minutes},
                shapely.LineString(placement.ends),
            ),
            _Feature({"kind": "inlet", "name": placement.label}, shapely.Point(placement.inlet)),
            _Feature({"kind": "sprinklers", "name": placement.label}, shapely.MultiPoint(placement.heads)),
        ]
        if placement.hose:
            features.append(
                _Feature({"kind": "hose", "name": placement.label}, shapely.LineString(placement.hose.points))
            )
    return [
        _Feature(properties, shapely.transform(shape, lambda xy: anchor.to_lon_lat(xy).round(8)))
        for properties, shape in features
    ]


def plan_geojson(report: Report, locale: Locale) -> bytes:
    """Return the plan as GeoJSON. The field must have a place on the earth."""
    features = [
        {"type": "Feature", "properties": properties, "geometry": shapely.geometry.mapping(shape)}
        for properties, shape in _features(report, locale)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def plan_kml(report: Report, locale: Locale) -> bytes:
    """Return the plan as KML, without the sprinklers, whose pins would hide the field."""

    def add(parent: ElementTree.Element, path: str, text: str | None = None) -> ElementTree.Element:
        for tag in path.split("/"):
            parent = ElementTree.SubElement(parent, tag)
        parent.text = text
        return parent

    def listed(shape: shapely.Geometry) -> str:
        return " ".join(f"{lon:.8f},{lat:.8f}" for lon, lat in shapely.get_coordinates(shape))

    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", report.title(locale))
    for properties, shape in _features(report, locale):
        if properties["kind"] == "sprinklers":
            continue
        mark = add(document, "Placemark")
        add(mark, "name", str(properties["name"]))
        if colour := _LINE_COLOURS.get(str(properties["kind"])):
            style = add(mark, "Style")
            line = add(style, "LineStyle")
            add(line, "color", colour)
            add(line, "width", "2")
            add(style, "PolyStyle/fill", "0")
        geometry = add(mark, shape.geom_type)
        if properties["kind"] == "field":
            add(geometry, "outerBoundaryIs/LinearRing/coordinates", listed(shape.exterior))
            for hole in shape.interiors:
                add(geometry, "innerBoundaryIs/LinearRing/coordinates", listed(hole))
        else:
            add(geometry, "coordinates", listed(shape))
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
