"""Shapes from an Esri shapefile: a .shp, with its names in a .dbf and its CRS in a .prj."""

import codecs
import io
import re
import struct
import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.maps.shapes import (
    GIVE_CRS,
    Layer,
    Ring,
    Shape,
    crs_in_wkt,
    name_among,
    nest_rings,
)
from reportgen.inputs.readers.text import decode, encoding_of

SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_LENGTH_AT = 24  # bytes into the header of a .shp


def read_shapefile(name: str, parts: dict[str, bytes], file: str) -> Layer:
    """Return the layer in a shapefile's `parts`, which are by suffix. Only ".shp" must be among them."""
    import shapefile

    try:
        with warnings.catch_warnings(action="ignore"):
            shapes = list(_shapes(parts))
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, OverflowError, MemoryError):
        raise refusal(f'the shapefile "{name}" is damaged or cut short; export it again', file) from None
    if crs := decode(parts.get(".prj", b""), file).strip():
        return Layer(shapes, name, crs_in_wkt(crs))
    return Layer(shapes, name, crs_advice=f"put its missing .prj file with it, or {GIVE_CRS}")


def _shapes(parts: dict[str, bytes]) -> Iterator[Shape]:
    import shapefile

    present = [key for key in ("shp", "shx", "dbf") if parts.get(f".{key}")]
    streams: dict[str, Any] = {key: io.BytesIO(parts[f".{key}"]) for key in present}
    # The header gives the file's length in 16-bit words. Without this, a cut file would lose fields unseen.
    (stated_words,) = struct.unpack_from(">i", parts[".shp"], _LENGTH_AT)
    if 2 * stated_words > len(parts[".shp"]):
        raise ValueError
    with shapefile.Reader(**streams, encoding=_encoding(parts), encodingErrors="replace") as reader:
        for number, geometry in enumerate(reader.iterShapes()):
            shape = Shape("")
            if "dbf" in streams:
                record = reader.record(number)
                if record is None:  # deleted
                    continue
                shape.name = name_among({_in_full(key): value for key, value in record.as_dict().items()})
            if geometry.shapeTypeName.startswith("POLYGON"):
                shape.polygons = nest_rings(_rings(geometry))
            elif geometry.shapeTypeName.startswith("POLYLINE"):
                shape.paths = _rings(geometry)
            yield shape


def _encoding(parts: dict[str, bytes]) -> str:
    """Return the encoding that the .cpg names, as "UTF-8", "1252" or "88591", or else a guess at it."""
    stated = parts.get(".cpg", b"").decode("ascii", "ignore").strip()
    stated = re.sub(r"^8859-?", "iso8859-", stated)
    stated = re.sub(r"^(?:ANSI |OEM )?(?=\d+$)", "cp", stated)
    try:
        return codecs.lookup(stated).name
    except (LookupError, ValueError):
        table = parts.get(".dbf", b"")
        header_length = int.from_bytes(table[8:10], "little")
        return encoding_of(table[header_length:].replace(b"\0", b" "))


def _in_full(key: str) -> str:
    """Return an attribute's name with "name" whole again, where the .dbf's ten letters cut it short."""
    return re.sub(r"(?i)(?<=^.{8})na$|(?<=^.{7})nam$", "name", key)


def _rings(geometry: Any) -> list[Ring]:
    points = [(point[0], point[1]) for point in geometry.points]
    return [points[start:end] for start, end in pairwise([*geometry.parts, len(points)])]
