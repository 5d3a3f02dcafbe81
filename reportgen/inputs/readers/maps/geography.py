"""Between longitude and latitude and a field's own metres."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from reportgen.common.arrays import Floats

if TYPE_CHECKING:
    import pyproj


@dataclass(frozen=True)
class GeoAnchor:
    """The place at `lon`, `lat` (degrees, WGS 84) is at `x`, `y` (m) in the field.

    Distances and bearings from it are exact (azimuthal equidistant), and y is true north there.
    """

    lon: float
    lat: float
    x: float = 0.0
    y: float = 0.0

    @classmethod
    def at_origin(cls, lon: float, lat: float) -> Self:
        """Return the anchor that puts this place (degrees) at x = y = 0."""
        return cls(float(lon), float(lat))

    def to_xy(self, lon_lat: Floats) -> Floats:
        """Return the field's x and y (m) of longitudes and latitudes (degrees), both of shape (points, 2)."""
        lon, lat = np.asarray(lon_lat, dtype=float).reshape(-1, 2).T.tolist()
        bearing, _, distance = _ellipsoid().inv([self.lon] * len(lon), [self.lat] * len(lon), lon, lat)
        angle = np.radians(bearing)
        distance = np.asarray(distance)
        return np.column_stack([self.x + distance * np.sin(angle), self.y + distance * np.cos(angle)])

    def to_lon_lat(self, xy: Floats) -> Floats:
        """Return the longitudes and latitudes (degrees) of x and y (m), both of shape (points, 2)."""
        east, north = (np.asarray(xy, dtype=float).reshape(-1, 2) - (self.x, self.y)).T
        bearing = np.degrees(np.arctan2(east, north)).tolist()
        distance = np.hypot(east, north).tolist()
        lon, lat, _ = _ellipsoid().fwd([self.lon] * len(east), [self.lat] * len(east), bearing, distance)
        return np.column_stack([lon, lat])


def _ellipsoid() -> "pyproj.Geod":
    import pyproj

    return pyproj.Geod(ellps="WGS84")


class Projection:
    """A coordinate reference system (CRS), with coordinates in the order east, north.

    A name that is not that of a CRS for maps raises ValueError.
    """

    def __init__(self, name: str) -> None:
        import pyproj
        import pyproj.network

        pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
        in_wkt = re.match(r'\w+\["([^"]*)', name)
        title = in_wkt[1] if in_wkt else " ".join(name.split())
        self.name = title[:60]
        try:
            system = pyproj.CRS.from_user_input(name)
            self._to_degrees = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
        except pyproj.exceptions.ProjError:
            raise ValueError(f'"{self.name}" is not a known CRS') from None
        if not (system.is_projected or system.is_geographic):
            raise ValueError(f'"{self.name}" is not a CRS for maps')
        self.in_degrees = system.is_geographic
        self._region = system.area_of_use

    def to_lon_lat(self, points: Floats) -> Floats:
        """Return the points as longitude and latitude (degrees, WGS 84), both of shape (points, 2).

        Raise ValueError if they lie far outside the region that the CRS is meant for.
        """
        lon_lat = np.column_stack(self._to_degrees.transform(*points.T.tolist()))
        if not np.isfinite(lon_lat).all() or not (self.in_degrees or self._covers(*lon_lat[0])):
            raise ValueError(
                f'its coordinates lie outside the region of "{self.name}"; is that the right CRS?'
            )
        return lon_lat

    def from_lon_lat(self, lon_lat: Floats) -> Floats:
        """Return longitudes and latitudes (degrees, WGS 84) as this CRS's points, both as [n, 2]."""
        lon, lat = lon_lat.T.tolist()
        return np.column_stack(self._to_degrees.transform(lon, lat, direction="INVERSE"))

    def _covers(self, lon: float, lat: float, margin: float = 8.0) -> bool:
        """Return whether a place is within `margin` of the CRS's region, all in degrees."""
        if self._region is None:
            return True
        west, south, east, north = self._region.bounds
        width = (east - west) % 360 or 360
        from_west = (lon - west + margin) % 360
        return from_west <= width + 2 * margin and south - margin <= lat <= north + margin
