"""What a map file holds, before it is checked and measured."""

import re
from dataclasses import dataclass, field

import numpy as np

from reportgen.common.arrays import Point
from reportgen.common.messages import Message
from reportgen.inputs.readers.tables.labels import squash
from reportgen.inputs.units import tidy

Ring = list[Point]  # east and north, in the file's own coordinates
Polygon = list[Ring]  # the outer ring, and then the holes
Track = list[Ring]  # the segments that a GPS receiver recorded

GIVE_CRS = 'give the CRS that the file was made in, as in [field] crs = "EPSG:32611" or --crs EPSG:32611'
UNREADABLE_CRS = "the one named in the file"

_NAME_KEYS = (
    "name",
    "fieldname",
    "field",
    "paddock",
    "paddockname",
    "title",
    "label",
    "nombre",
    "nom",
    "block",
)
_NUMBER_KEYS = ("fieldid", "id")
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|\0")  # a terminal's colours, and padding
_LONGEST_NAME = 200  # characters


@dataclass
class Shape:
    """One feature or placemark, or the `problem` that kept it from being read."""

    name: str
    polygons: list[Polygon] = field(default_factory=list)
    paths: list[Ring] = field(default_factory=list)
    track: Track = field(default_factory=list)
    problem: str | None = None


@dataclass(frozen=True)
class Layer:
    """Shapes that share a coordinate reference system (CRS)."""

    shapes: list[Shape]
    name: str = ""
    crs: str | None = None  # as the file states it: a code, or WKT
    always_degrees: bool = False  # the format allows no other CRS, so the user's is ignored
    crs_advice: str = GIVE_CRS  # for coordinates that turn out not to be degrees
    notes: tuple[Message, ...] = ()


def layer_in_degrees(shapes: list[Shape], format_name: str) -> Layer:
    """Return a layer of a format that is always in longitude and latitude."""
    advice = f"export it again in WGS 84, since {format_name} allows no other CRS"
    return Layer(shapes, always_degrees=True, crs_advice=advice)


def crs_in_wkt(text: str) -> str:
    """Return a file's definition of its CRS, if it is WKT: a PROJ string could name other files."""
    return text if re.match(r"\w+\[", text) else UNREADABLE_CRS


def name_among(properties: dict[str, object]) -> str:
    """Return the value of the attribute that is likeliest to be a feature's name, or an empty string."""
    texts = {
        squash(key): tidy(_CONTROLS.sub("", str(value)))[:_LONGEST_NAME]
        for key, value in properties.items()
        if isinstance(value, str | int) and str(value).strip()
    }
    ending_in_name = [key for key in texts if key.endswith("name")]
    return next((texts[key] for key in (*_NAME_KEYS, *ending_in_name, *_NUMBER_KEYS) if key in texts), "")


def can_enclose(ring: Ring) -> bool:
    """Return whether a closed ring has enough points for a polygon, all of them finite."""
    return len(ring) > 3 and bool(np.isfinite(ring).all())


def nest_rings(rings: list[Ring]) -> list[Polygon]:
    """Return the rings as polygons: one inside an outer ring is its hole, and one inside a hole an island.

    Esri's formats tell them apart by their winding, but not every program that writes them does so.
    """
    import shapely

    if len(rings) < 2:
        return [[ring] for ring in rings]
    areas = [shapely.Polygon(ring if can_enclose(ring) else None) for ring in rings]
    tree = shapely.STRtree(areas)
    polygons: dict[int, Polygon] = {}
    for at in sorted(range(len(rings)), key=lambda at: -areas[at].area):
        around = [
            other
            for other in tree.query(areas[at]).tolist()
            if areas[other].area > areas[at].area and shapely.intersects_xy(areas[other], rings[at]).all()
        ]
        parent = min(around, key=lambda other: areas[other].area, default=None)
        if parent in polygons:
            polygons[parent].append(rings[at])
        else:
            polygons[at] = [rings[at]]
    return [polygons[at] for at in sorted(polygons)]
