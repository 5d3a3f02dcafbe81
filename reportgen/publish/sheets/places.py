"""Where each position lies, as distances that can be measured in the field."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen.common.arrays import Floats, Point
from reportgen.common.geometry import rotated
from reportgen.model.field import Field
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.arcs import arc_column
from reportgen.publish.sheets.kinds import turns_text
from reportgen.simulation.scheduling.moving import carries

_SAME = 1e-3  # m
_MOST_LISTED = 14  # sprinklers


def named_corners(field: Field) -> list[tuple[Point, str]]:
    """Return the corners to measure from, in metres, each with its letter.

    They are the south-west corner, if the field has a square one, or else both ends of its longest side.
    """
    west, south, _east, _north = field.bounds
    square = abs(math.sin(2 * field.main_angle)) < 1e-6
    if square and any(math.dist(corner, (west, south)) < _SAME for corner in field.outline):
        return [((west, south), "A")]
    return list(zip(field.main_edge, "AB", strict=True))


def distances_from_corner(point: Floats, field: Field, locale: Locale) -> str:
    """Return how to reach a point (m) with a tape from corner A."""
    _ = locale
    corners = named_corners(field)
    corner_a, _letter = corners[0]
    follows_a_side = len(corners) > 1
    angle = -field.main_angle if follows_a_side else 0
    x, y = rotated(point - corner_a, angle).round(3).tolist()
    first = {"distance": locale.distance(abs(x))}
    second = {"distance": locale.distance(abs(y))}
    if follows_a_side:
        along = _("{distance} back", **first) if x < 0 else _("{distance} along", **first)
        across = _("{distance} right", **second) if y < 0 else _("{distance} left", **second)
    else:
        along = _("{distance} west", **first) if x < 0 else _("{distance} east", **first)
        across = _("{distance} south", **second) if y < 0 else _("{distance} north", **second)
    return f"{along}, {across}"


def sprinkler_places(outlets: Sequence[float], locale: Locale) -> str:
    """Return where the sprinklers stand, given their distances (m) along the pipe."""
    gaps = np.diff(outlets)
    if len(outlets) > 4 and np.ptp(gaps) < _SAME:
        return locale(
            "{first}, then every {gap} ({count} in all)",
            count=len(outlets),
            first=locale.distance(outlets[0]),
            gap=locale.distance(float(gaps[0])),
        )
    if len(outlets) > _MOST_LISTED:
        return locale("as the report lists them ({count} in all)", count=len(outlets))
    return "; ".join(map(locale.distance, outlets))


def _lat_lon(report: Report, point: Floats) -> str:
    assert report.source.anchor
    longitude, latitude = report.source.anchor.to_lon_lat(point)[0]
    return f"{latitude:.6f}, {longitude:.6f}"  # as a phone's map takes it, in any language


def place_columns(report: Report, locale: Locale) -> dict[str, list[str]]:
    """Return the columns that locate each position, by heading; none if valve numbers say it all."""
    _ = locale
    system = report.system
    columns = {}
    placements = report.placements
    if not system.mainline:
        first = _("First end") if system.lateral.inlet_at else _("Inlet end")
        for end, heading in enumerate((first, _("Far end"))):
            columns[heading] = [
                distances_from_corner(placement.ends[end], system.field, locale) for placement in placements
            ]
    if system.lateral.is_rolled and not system.mainline:
        rolls = carries(report.plan.layout, range(len(placements)))
        columns[_("Turns of the wheel")] = [turns_text(system.lateral, roll, locale) for (roll,) in rolls]
    if system.hose:
        columns[_("Hydrant")] = [
            f"H{placement.hose.hydrant + 1}" for placement in placements if placement.hose
        ]
    if any(abs(placement.length - system.lateral.length) > _SAME for placement in placements):
        columns[_("Pipe to lay")] = [locale.distance(placement.length) for placement in placements]
    if len({placement.outlets for placement in placements}) > 1:
        columns[_("Sprinklers")] = [sprinkler_places(placement.outlets, locale) for placement in placements]
    if arcs := arc_column(report.plan):
        columns[_("Part circles")] = arcs
    if report.source.anchor:
        columns[_("Inlet: latitude, longitude")] = [
            _lat_lon(report, placement.inlet) for placement in placements
        ]
    return columns
