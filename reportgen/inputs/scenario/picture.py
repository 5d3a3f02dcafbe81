"""Where a field's aerial picture lies. It is only ever drawn, and no result rests on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats, Point
from reportgen.common.digests import digest
from reportgen.inputs.readers.heights.systems import map_unit
from reportgen.inputs.readers.maps.geography import GeoAnchor, Projection
from reportgen.inputs.readers.picture import AerialPicture, read_picture
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.tables.field import FieldTable, Ground, PicturePointTable

_LARGEST_PIXEL_IN_DEGREES = 0.002  # in metres or feet, no aerial picture's pixels are as small


@dataclass(frozen=True)
class PlacedPicture:
    """A picture with the x and y (m) of its top left, top right and bottom left corners."""

    picture: AerialPicture
    corners: tuple[Point, ...]

    @property
    def fingerprint(self) -> str:
        """Return a digest of what is drawn."""
        return digest(self.picture.jpeg, repr(self.corners))


def resolve_picture(document: Document, table: FieldTable, ground: Ground) -> PlacedPicture | None:
    """Return the field's picture, placed by its two points or else by its own coordinates."""
    if not table.picture:
        return None
    picture = read_picture(document.named_file(table.picture, "field", "picture"))
    width, height = picture.size
    pixels = np.array([(0, 0), (width, 0), (0, height)], dtype=float)
    key = "picture_points" if table.picture_points else "picture"
    try:
        if table.picture_points:
            corners = _by_two_points(pixels, table.picture_points)
        else:
            corners = _by_coordinates(pixels, picture, table.picture_crs or picture.crs, ground)
        if not np.isfinite(corners).all() or not np.linalg.det(corners[1:] - corners[0]):
            raise ValueError("its coordinates give it no size")
    except ValueError as error:
        raise document.error(str(error), "field", key) from None
    return PlacedPicture(picture, tuple((x, y) for x, y in corners.tolist()))


def _by_two_points(pixels: Floats, points: Sequence[PicturePointTable]) -> Floats:
    """Return x and y (m) of pixels, with the picture shifted, turned and scaled onto both points."""
    # As complex numbers, one product turns and scales. Rows run down, so they count as negative.
    first, second = (complex(point.pixel[0], -point.pixel[1]) for point in points)
    start, end = (complex(*point.at) for point in points)
    if first == second or start == end:
        raise ValueError("the two points must differ, both on the picture and on the ground")
    places = start + (pixels[:, 0] - 1j * pixels[:, 1] - first) * (end - start) / (second - first)
    return np.column_stack([places.real, places.imag])


def _by_coordinates(pixels: Floats, picture: AerialPicture, crs: str | None, ground: Ground) -> Floats:
    """Return x and y (m) of pixels. For a field with no place on the Earth, the bottom left is at 0, 0."""
    if not picture.placement:
        raise ValueError("has no coordinates of its own, so it needs a scale: give picture_points")
    terms = np.reshape(picture.placement, (2, 3))
    mapped = terms[:, 0] + pixels @ terms[:, 1:].T
    if not crs and np.abs(terms[:, 1:]).max() < _LARGEST_PIXEL_IN_DEGREES:
        crs = "EPSG:4326"
    if not ground.anchor:
        surveyed = mapped * map_unit(crs)
        middle = np.array(ground.field.polygon.centroid.coords[0])
        if (surveyed.min(axis=0) < middle).all() and (middle < surveyed.max(axis=0)).all():
            return np.asarray(surveyed)  # the field is typed in the picture's own coordinates
        if not crs:
            return np.asarray(mapped - mapped[2])
    if not crs:
        raise ValueError('does not name its coordinate system; give picture_crs, such as "EPSG:2193"')
    lon_lat = Projection(crs).to_lon_lat(mapped)
    return (ground.anchor or GeoAnchor.at_origin(*lon_lat[2])).to_xy(lon_lat)
