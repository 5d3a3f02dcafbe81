"""Shapes from a GeoPackage, which is an SQLite database with a table for each layer."""

import sqlite3
from contextlib import closing

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.formats import OGR2OGR, advice_for
from reportgen.inputs.readers.maps.geojson import add_geometry
from reportgen.inputs.readers.maps.shapes import Layer, Shape, crs_in_wkt, name_among

_MOST_STEPS = 20_000_000  # of SQLite's machine in one query: a layer may be a view that never ends
_HEADER_BYTES = 8  # of a geometry, before its envelope and its WKB
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # by bits 1 to 3 of the header's flags
_CURVED_TYPES = range(8, 13)  # WKB's circular string to multi-surface; Z and M add thousands
_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    ORDER BY gpkg_geometry_columns.rowid
"""


def read_geopackage(data: bytes, file: str) -> list[Layer]:
    """Return each layer of features, in the order in which they were added."""
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 may ask for a write-ahead log, which a database in memory cannot have.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            database.text_factory = lambda text: text.decode("utf-8", "replace")
            database.set_progress_handler(lambda: True, _MOST_STEPS)
            if not database.execute("PRAGMA table_info(gpkg_geometry_columns)").fetchall():
                return []
            layers = []
            for table, column, organization, code, definition in database.execute(_LAYERS).fetchall():
                shapes = _shapes(database, str(table), str(column), file)
                layers.append(Layer(shapes, str(table), _crs(organization, code, definition)))
            return layers
    except (sqlite3.Error, ValueError) as error:
        raise refusal(f"is a damaged GeoPackage ({str(error)[:80]}); export it again", file) from None


def _crs(organization: object, code: object, definition: object) -> str | None:
    if str(organization).upper() == "EPSG":
        return f"EPSG:{code}"
    if not isinstance(definition, str) or "undefined" in definition[:40].lower():
        return None
    return crs_in_wkt(definition)


def _shapes(database: sqlite3.Connection, table: str, column: str, file: str) -> list[Shape]:
    keys = database.execute("SELECT name FROM pragma_table_info(?) WHERE pk", [table]).fetchall()
    rows = database.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
    labels = [description[0].lower() for description in rows.description]
    geometry_at = labels.index(column.lower())
    row_ids = {key.lower() for (key,) in keys}
    shapes = []
    for row in rows:
        attributes = {label: value for label, value in zip(labels, row, strict=True) if label not in row_ids}
        shapes.append(_shape(name_among(attributes), row[geometry_at], file))
    return shapes


def _without_header(blob: bytes) -> bytes:
    """Return the well-known binary (WKB) that follows a geometry's header and envelope."""
    flags = blob[3]
    envelope_kind = (flags >> 1) & 0b111
    return blob[_HEADER_BYTES + _ENVELOPE_BYTES[envelope_kind] :]


def _is_curved(wkb: bytes) -> bool:
    is_little_endian = wkb[0] != 0
    geometry_type = int.from_bytes(wkb[1:5], "little" if is_little_endian else "big")
    return geometry_type % 1000 in _CURVED_TYPES


def _shape(name: str, blob: bytes | None, file: str) -> Shape:
    import shapely

    shape = Shape(name)
    if blob is None:
        return shape
    try:
        wkb = _without_header(blob)
        if _is_curved(wkb):
            shape.problem = f"it is stored as curves; {advice_for(OGR2OGR, file)}"
        else:
            add_geometry(shape, shapely.force_2d(shapely.from_wkb(wkb)).__geo_interface__)
    except (shapely.errors.ShapelyError, NotImplementedError, LookupError, TypeError):
        shape.problem = "its geometry is damaged, or of a type that is not read"
    return shape
