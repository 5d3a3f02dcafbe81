"""The layers of a map file, whichever format it has, and whether or not it is zipped."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from reportgen.common.errors import InputError
from reportgen.inputs.readers import formats
from reportgen.inputs.readers.archives import member_names, unzip
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.formats import advice_for, identify, is_geodatabase, wrong_format
from reportgen.inputs.readers.maps import shapefiles
from reportgen.inputs.readers.maps.geojson import read_geojson
from reportgen.inputs.readers.maps.geopackage import read_geopackage
from reportgen.inputs.readers.maps.gpx import read_gpx
from reportgen.inputs.readers.maps.kml import read_kml
from reportgen.inputs.readers.maps.shapefiles import read_shapefile
from reportgen.inputs.readers.maps.shapes import Layer
from reportgen.inputs.readers.text import decode, encoding_notes, read_bytes

SIZE_LIMIT = 20_000_000  # bytes, of a file and of the maps inside a zip

Reader = Callable[[bytes, str], list[Layer]]
_READERS: dict[formats.Format | None, Reader] = {
    formats.GEOJSON: read_geojson,
    formats.ESRI_JSON: read_geojson,
    formats.KML: read_kml,
    formats.GPX: read_gpx,
}
_READERS_BY_SUFFIX: dict[str, Reader] = {
    ".kml": read_kml,
    ".gpkg": read_geopackage,
    ".geojson": read_geojson,
    ".gpx": read_gpx,
}


def holds_map(path: Path) -> bool:
    """Return whether the file is a map, in a format that is read or not."""
    if is_geodatabase(path):
        return True
    data = read_bytes(path, SIZE_LIMIT)
    found = identify(data, str(path))
    if found == formats.ZIP:
        return _map_inside(data, str(path)) is not None
    return found is not None and found.holds == "map"


def read_layers(path: Path) -> list[Layer]:
    """Return the file's layers. Refuse a format that is not read, with its name and what to do."""
    file = str(path)
    if is_geodatabase(path):
        raise wrong_format(formats.GEODATABASE, "map", file)
    data = read_bytes(path, SIZE_LIMIT)
    found = identify(data, file)
    if found == formats.SHAPEFILE:
        return [read_shapefile(path.stem, _files_beside(path) | {".shp": data}, file)]
    if found == formats.ZIPPED_MAP:
        return _read_zip(data, file)
    if found == formats.ZIP:
        raise _map_inside(data, file) or _no_map_inside(data, file)
    if found == formats.GEOPACKAGE:
        _check_closed(path)
        return read_geopackage(data, file)
    return _read_text(data, found, file)


def _read_text(data: bytes, found: formats.Format | None, file: str) -> list[Layer]:
    """Return the layers of a map that is written as text, with notes on its encoding."""
    if found is not None and found not in (*_READERS, formats.JSON, formats.XML):
        raise wrong_format(found, "map", file)
    reader = _READERS.get(found) or _reader_of_text(decode(data, file), file)
    layers = reader(data, file)
    if found in (formats.JSON, formats.XML) and not any(_has_content(layer) for layer in layers):
        raise wrong_format(found, "map", file)
    notes = () if b"encoding=" in data[:100] else encoding_notes(data)
    return [replace(layer, notes=notes) for layer in layers]


def _reader_of_text(text: str, file: str) -> Reader:
    """Return the reader for text whose start does not show its format, or refuse it."""
    if text.lstrip().startswith("<"):
        return read_kml
    if text.lstrip().startswith(("{", "[[")):
        return read_geojson
    if not text.strip():
        raise refusal("is empty", file)
    raise refusal(
        "is a table or other text, not GeoJSON, KML, GPX, a shapefile or a GeoPackage; "
        "give one of those, or type the corners as [field] outline",
        file,
    )


def _has_content(layer: Layer) -> bool:
    return any(shape.polygons or shape.paths or shape.track or shape.problem for shape in layer.shapes)


def _files_beside(path: Path) -> dict[str, bytes]:
    """Return the other files of a shapefile by suffix, whatever the case of their names."""
    wanted = {path.stem.lower() + suffix for suffix in shapefiles.SUFFIXES}
    beside = [other for other in path.parent.iterdir() if other.name.lower() in wanted]
    beside.sort(key=lambda other: other.stem == path.stem)  # the exact name comes last, and so wins
    return {other.suffix.lower(): read_bytes(other, SIZE_LIMIT) for other in beside}


def _check_closed(path: Path) -> None:
    """Refuse a GeoPackage whose latest edits are still in SQLite's log beside it."""
    log = path.with_name(f"{path.name}-wal")
    if log.is_file() and log.stat().st_size:
        raise refusal(
            f'has edits that are still in "{log.name}"; close the program that has it open, '
            "or open and close it once",
            str(path),
        )


def _read_zip(data: bytes, file: str) -> list[Layer]:
    """Return the layers of the first format that the zip holds, since the others are likely copies."""
    present = set(map(_suffix, member_names(data, file)))
    suffix = next(suffix for suffix in (".kml", ".shp", *_READERS_BY_SUFFIX) if suffix in present)
    if suffix == ".shp":
        return _read_zipped_shapefiles(data, file)
    reader = _READERS_BY_SUFFIX[suffix]
    members = unzip(data, file, SIZE_LIMIT, lambda name: _suffix(name) == suffix)
    return [layer for content in members.values() for layer in reader(content, file)]


def _read_zipped_shapefiles(data: bytes, file: str) -> list[Layer]:
    members = unzip(data, file, SIZE_LIMIT, lambda name: _suffix(name) in shapefiles.SUFFIXES)
    by_name = {name.lower(): content for name, content in members.items()}
    layers = []
    for stem in sorted(name[: -len(".shp")] for name in members if _suffix(name) == ".shp"):
        names = {suffix: stem.lower() + suffix for suffix in shapefiles.SUFFIXES}
        parts = {suffix: by_name[name] for suffix, name in names.items() if name in by_name}
        layers.append(read_shapefile(stem, parts, file))
    return layers


def _suffix(name: str) -> str:
    return "." + name.rpartition(".")[2].lower()


def _map_inside(data: bytes, file: str) -> InputError | None:
    """Return the error that names a map which must first be taken out of this zip, if there is one."""
    for name, content in unzip(data, file, SIZE_LIMIT, lambda name: True).items():
        found = identify(content, file)
        if _suffix(name) == ".gdbtable":
            name = str(PurePosixPath(name).parent)
            found = formats.GEODATABASE
        if found is not None and found.holds == "map":
            advice = advice_for(found.advice, name) or "give that file"
            return refusal(f'holds "{name}", which is {found.name}; unzip it, and {advice}', file)
    return None


def _no_map_inside(data: bytes, file: str) -> InputError:
    return refusal(
        f"is a zip file with no map in it, only {listed(member_names(data, file)) or 'folders'}", file
    )
