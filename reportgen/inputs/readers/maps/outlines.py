"""A shape's rings and paths, checked and turned into metres that are true on the ground."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Point
from reportgen.common.constants import FOOT
from reportgen.common.messages import Amount, Message, say
from reportgen.inputs.readers.maps.geography import GeoAnchor, Projection
from reportgen.inputs.readers.maps.shapes import Polygon, Ring, Shape, Track, can_enclose
from reportgen.model import tracks

MOST_POINTS = 50_000  # in one field
MOST_SEGMENTS = 1000  # in one track
WIDEST_FIELD = 50_000.0  # m
_LARGEST_LOOP = 1e-3  # that is trimmed off, as a share of the area
_FEWEST_FIXES = 30  # a line with fewer points was drawn, not walked
_NOWHERE = GeoAnchor(0.0, 0.0)
_LARGEST_COORDINATE = 1e9  # in any CRS
_ANTIMERIDIAN = 180  # degrees east or west


@dataclass(frozen=True)
class Outline:
    """The corners and holes (m), area (m²) and perimeter (m) of a polygon, and its place on the earth.

    x runs east and y true north from the south-west corner of the bounding box. Rings are unclosed.
    One that cannot be used has a `problem` and no corners, and a size of NaN if that is unknown.
    """

    corners: tuple[Point, ...] = ()
    holes: tuple[tuple[Point, ...], ...] = ()
    area: float = math.nan
    perimeter: float = math.nan
    anchor: GeoAnchor = _NOWHERE
    problem: str | None = None
    gap: float | None = None  # m between the ends, if it is a path that does not close
    notes: tuple[Message, ...] = ()


@dataclass(frozen=True)
class Surveyor:
    """Measures the shapes of one layer. Without a projection, they are in degrees on WGS 84."""

    projection: Projection | None
    crs_advice: str

    def outlines(self, shape: Shape, *, walks: bool) -> list[Outline]:
        """Return an outline for each of the shape's polygons, or else for each of its paths.

        With `walks`, GPS tracks count too, and so do lines of enough points to have been walked.
        """
        if shape.problem:
            return [Outline(problem=shape.problem)]
        if shape.polygons:
            polygons = shape.polygons if self.projection else _joined_across_antimeridian(shape.polygons)
            return [self._polygon(rings) for rings in polygons]
        if walks and (shape.track or sum(map(len, shape.paths)) >= _FEWEST_FIXES):
            return self._walks(shape.track or shape.paths)
        return [outline for path in shape.paths if (outline := self._drawn_path(path))]

    def _polygon(self, rings: Polygon) -> Outline:
        outer, *holes = rings
        if len(set(outer)) < 3:
            return Outline(area=0.0, problem="an outline needs at least three different corners")
        try:
            if any(0 < len(set(hole)) < 3 for hole in holes):
                raise ValueError("a hole needs at least three different corners")
            in_metres, centre = self._in_metres([outer, *filter(None, holes)], outer=1)
            return _measure(in_metres, centre)
        except ValueError as error:
            return Outline(problem=str(error))

    def _drawn_path(self, path: Ring) -> Outline | None:
        if len(set(path)) < 3 or not np.isfinite(path).all() or np.abs(path).max() > _LARGEST_COORDINATE:
            return None
        points = np.array(path)
        if tracks.gap(points) <= tracks.WIDEST_GAP * tracks.length(points):
            return self._polygon([path])
        try:
            start, end = self._lon_lat([path[0], path[-1]])
        except ValueError as error:
            return Outline(problem=str(error), gap=math.nan)
        east, north = GeoAnchor.at_origin(*start).to_xy(end)[0]
        return _open_path(math.hypot(east, north))

    def _walks(self, track: Track) -> list[Outline]:
        """Return an outline for each lap of the track, or else one that says how far it is from closing."""
        if len({point for segment in track for point in segment}) < 3:
            return []
        try:
            if len(track) > MOST_SEGMENTS:
                raise ValueError(f"it has more than the limit of {MOST_SEGMENTS:,} segments")
            segments, centre = self._in_metres(list(filter(None, track)), outer=len(track))
        except ValueError as error:
            return [Outline(problem=str(error))]
        if laps := tracks.find_laps(segments):
            return [_walked(lap, centre) for lap in laps]
        walk = np.concatenate(tracks.in_order(segments))
        return [_open_path(tracks.gap(walk))]

    def _in_metres(self, rings: list[Ring], outer: int) -> tuple[list[Floats], GeoAnchor]:
        """Return the rings in metres from the middle of the first `outer` of them, and that place."""
        if sum(map(len, rings)) > MOST_POINTS:
            raise ValueError(f"it has more than the limit of {MOST_POINTS:,} points; simplify it")
        in_degrees = [self._lon_lat(ring) for ring in rings]
        first = GeoAnchor.at_origin(*in_degrees[0][0])
        around_first = first.to_xy(np.concatenate(in_degrees[:outer]))
        width = np.ptp(around_first, axis=0).max()
        if width > WIDEST_FIELD:
            raise ValueError(
                f"it is {width / 1000:,.0f} km across, over the limit of {WIDEST_FIELD / 1000:g} km; "
                f"if its coordinates were misread, {self.crs_advice}"
            )
        middle = first.to_lon_lat((around_first.min(axis=0) + around_first.max(axis=0)) / 2)[0]
        centre = GeoAnchor.at_origin(*middle)
        return [centre.to_xy(ring) for ring in in_degrees], centre

    def _lon_lat(self, ring: Ring) -> Floats:
        points = np.array(ring)
        if not np.isfinite(points).all():
            raise ValueError("a coordinate is not a finite number")
        if self.projection is None or self.projection.in_degrees:
            widest, highest = np.abs(points).max(axis=0)
            if widest <= 90 < highest <= 180 and np.ptp(points, axis=0).max() < 1:
                raise ValueError("its latitudes are over 90°; longitude must come first in each pair")
            if widest > 360 or highest > 90:
                raise ValueError(f"its coordinates are not degrees; {self.crs_advice}")
        return self.projection.to_lon_lat(points) if self.projection else points


def _open_path(gap: float) -> Outline:
    shown = f"{gap:,.0f} m ({gap / FOOT:,.0f} ft)" if gap >= 1 else f"{gap:.1f} m"
    problem = f"the path is open, and ends {shown} from its start; carry it on to its first point"
    return Outline(problem=problem, gap=gap)


def _walked(lap: tracks.Lap, centre: GeoAnchor) -> Outline:
    notes = []
    if lap.longest_join > tracks.GPS_ERROR:
        join = Amount(lap.longest_join, "length")
        notes.append(say("A gap of {length} in the GPS track was closed with a straight line.", length=join))
    if lap.left_out > tracks.GPS_ERROR:
        away = Amount(lap.left_out, "length")
        notes.append(say("The GPS track leaves the outline for {length}, which was left out.", length=away))
    return replace(_measure([lap.outline], centre), notes=tuple(notes))


def _joined_across_antimeridian(polygons: list[Polygon]) -> list[Polygon]:
    """Return the polygons with the parts that GeoJSON cuts at 180° made one again."""
    longitudes = {lon for outer, *_holes in polygons for lon, _lat in outer}
    is_cut = len(polygons) > 1 and {-_ANTIMERIDIAN, _ANTIMERIDIAN} <= longitudes
    if not is_cut or not all(can_enclose(ring) for polygon in polygons for ring in polygon):
        return polygons
    pieces = []
    for polygon in polygons:
        outer, *holes = map(_with_eastern_longitudes, polygon)
        pieces.append(shapely.Polygon(outer, holes))
    if not all(piece.is_valid for piece in pieces):
        return polygons
    joined = shapely.get_parts(shapely.union_all(pieces))
    return [_rings_of(piece) for piece in joined]


def _with_eastern_longitudes(ring: Ring) -> Ring:
    """Return the ring with longitudes from 0° to 360°, which have no break at 180°."""
    return [(lon % 360, lat) for lon, lat in ring]


def _rings_of(polygon: Any) -> Polygon:
    return [list(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]


def _measure(rings: list[Floats], centre: GeoAnchor) -> Outline:
    """Return the outline of rings in metres from `centre`, without the spikes and tiny loops of tracing."""
    polygon = shapely.Polygon(rings[0], rings[1:])
    if not polygon.is_valid:
        pieces = shapely.get_parts(shapely.get_parts(shapely.make_valid(polygon)))
        largest = max(pieces, key=lambda piece: piece.area)
        total_area = sum(piece.area for piece in pieces)
        areas = [polygon.area, largest.area, total_area]
        if max(areas) - min(areas) > _LARGEST_LOOP * largest.area:
            return Outline(area=total_area, perimeter=polygon.length, problem=_crossing(polygon, centre))
        polygon = largest
    if polygon.area < 1:
        problem = "it encloses less than a square metre; are its corners and its CRS right?"
        return Outline(area=polygon.area, problem=problem)
    polygon = shapely.orient_polygons(polygon)
    west, south = polygon.bounds[:2]
    corners, *holes = (_unclosed(ring, west, south) for ring in _rings_of(polygon))
    return Outline(corners, tuple(holes), polygon.area, polygon.length, replace(centre, x=-west, y=-south))


def _crossing(polygon: Any, centre: GeoAnchor) -> str:
    reason, _, place = shapely.is_valid_reason(polygon).rstrip("]").partition("[")
    lon, lat = centre.to_lon_lat(np.array(place.split()[:2], dtype=float))[0]
    trouble = "its outline crosses itself or a hole" if "ntersection" in reason else "a hole is misplaced"
    return f"{trouble} near latitude {lat:.6f}, longitude {lon:.6f}; redraw it there"


def _unclosed(corners: Ring, west: float, south: float) -> tuple[Point, ...]:
    """Return the corners in metres from `west` and `south`, without repeats and the closing point."""
    points = [(x - west, y - south) for x, y in corners]
    return tuple(point for point, following in pairwise(points) if point != following)
