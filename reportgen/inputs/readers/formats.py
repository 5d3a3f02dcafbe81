"""Telling a file's format from its content, and what to say of one that cannot be used."""

import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Literal

from reportgen.common.errors import InputError
from reportgen.inputs.readers.archives import is_zip, member_names, unzip
from reportgen.inputs.readers.faults import refusal

Content = Literal["map", "table", "scenario", "other"]

_BYTES_SEARCHED = 65_536
# What may come before the first element of an XML file.
_XML = rb"(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]|\[.*?\])*>)\s*)*+<(?:\w+:)?"
# JSON that was copied from a page may come with its code fence, or with comments above it.
_JSON = rb"(?:(?:```|//)[^\n]*\s*)*+(?:\[\s*)*+\{"
_WKT = rb"(?:SRID=\d+;)?(?:MULTI)?POLYGON ?Z?M? ?\(\s*\("
TIFF_START = rb"II[*+]\0|MM\0[*+]"
_OFFICE = rb"\xd0\xcf\x11\xe0"

# A GeoPackage keeps every layer, and the CRS. Its new name keeps a file of the user's from being replaced.
OGR2OGR = 'convert it with GDAL: ogr2ogr -nlt CONVERT_TO_LINEAR -dim XY "{stem}-converted.gpkg" "{file}"'
_GPSBABEL = 'convert it with GPSBabel: gpsbabel -i %s -f "{file}" -o gpx -F "{stem}-converted.gpx"'
_EXPORT = "have the program that made it export the fields as a shapefile, KML or GeoJSON"
_SAVE_AS = "open it in the program that made it, and save it as xlsx or CSV"
_COPY_OUT = "copy a table into a spreadsheet, or trace a field in Google Earth and save it as KML"
_UNPACK = "unpack it, and give the file that is inside"
_GIVE_SHP = "give the .shp file, with its other files beside it, or a zip of them all"


@dataclass(frozen=True)
class Format:
    """A format's name in a sentence, what it holds, and what to do with it if it is not read."""

    name: str
    holds: Content
    advice: str = ""


GEOJSON = Format("GeoJSON", "map")
ESRI_JSON = Format("Esri JSON", "map")
KML = Format("KML", "map")
GPX = Format("GPX", "map")
SHAPEFILE = Format("a shapefile", "map")
GEOPACKAGE = Format("a GeoPackage", "map")
ZIPPED_MAP = Format("a KMZ or another zipped map", "map")
XLSX = Format("an xlsx workbook", "table")
XLS = Format("an xls workbook", "table")
ODS = Format("an ods workbook", "table")
JSON = Format("JSON, but not GeoJSON", "other", "get a table as CSV, or a field as GeoJSON or KML")
XML = Format("XML, but not KML or GPX", "other", "get a table as CSV, or a field as GeoJSON or KML")
ZIP = Format("a zip file", "other", _UNPACK)
GEODATABASE = Format("an Esri file geodatabase", "map", OGR2OGR)
WKT_TABLE = Format("a table of WKT outlines", "map", "head their column WKT, save it as CSV, and " + OGR2OGR)
WEB_PAGE = Format("a web page (HTML)", "other", "download the file itself, or " + _COPY_OUT)

# In each table the first pattern that matches wins. These match at the start of the file's bytes.
_BINARY = {
    rb"\0\0\x27\x0a.{96}\0\0\0\x32": Format("the index (.shx) of a shapefile", "map", _GIVE_SHP),
    rb"\0\0\x27\x0a": SHAPEFILE,
    rb"SQLite format 3\0(?:.{52}GP|.*gpkg_contents)": GEOPACKAGE,
    rb"SQLite format 3\0.*geometry_columns": Format("a SpatiaLite database", "map", OGR2OGR),
    rb"SQLite format 3\0": Format("an SQLite database", "other", "export a table from it as CSV"),
    rb"[\x03\x30\x83].[\x01-\x0c][\x01-\x1f].{8}\0\0": Format(
        "a dBASE table (.dbf)", "other", f"save a table as CSV; for the fields of a shapefile, {_GIVE_SHP}"
    ),
    rb"fgb\x03": Format("FlatGeobuf", "map", OGR2OGR),
    rb"AC10\d\d\0": Format("an AutoCAD drawing (DWG)", "map", "save it as DXF, which GDAL can convert"),
    rb"AutoCAD Binary DXF": Format(
        "a binary DXF drawing", "map", "save it as ASCII DXF, which GDAL can convert"
    ),
    rb"[\x0c\x0e].{7}\.FIT": Format("a Garmin FIT activity", "map", _GPSBABEL % "garmin_fit"),
    rb"%PDF-": Format("a PDF", "other", _COPY_OUT),
    rb"\x89PNG": Format("a PNG image", "other", _COPY_OUT),
    rb"\xff\xd8\xff": Format("a JPEG image", "other", _COPY_OUT),
    TIFF_START: Format("a TIFF or GeoTIFF image", "other", _COPY_OUT),
    rb"GIF8[79]a|RIFF.{4}WEBP|BM.{4}\0{4}.\0\0\0|\0.{3}ftyp(?:hei|mif1|avif)": Format(
        "an image", "other", _COPY_OUT
    ),
    rb"\{\\rtf": Format("a document (RTF)", "other", _COPY_OUT),
    rb"\x1f\x8b": Format("a gzip file", "other", _UNPACK),
    rb"7z\xbc\xaf": Format("a 7z archive", "other", _UNPACK),
    rb"Rar!\x1a": Format("a RAR archive", "other", _UNPACK),
    rb".{257}ustar[\0 ]": Format("a tar archive", "other", _UNPACK),
    rb"CDF[\x01\x02\x05]|\x89HDF": Format("NetCDF or HDF", "other", "get the data for one place as CSV"),
    rb"PAR1\x15": Format("Parquet", "other", "get a table as CSV, or a field as GeoJSON or KML"),
}
# These match at the start of the text, in any case.
_TEXT = {
    _JSON + rb'.*"type"\s*:\s*"Topology"': Format("TopoJSON", "map", OGR2OGR),
    rb'\x1e\{|(?=\{[^\n]*"coordinates")[^\n]*\}\s*\n\{': Format("newline-delimited GeoJSON", "map", OGR2OGR),
    _JSON + rb'.*"coordinates"\s*:': GEOJSON,
    _JSON + rb'.*"(?:esriGeometry|(?:curve)?(?:rings|paths)"\s*:\s*\[\s*\[)': ESRI_JSON,
    _JSON + rb'.*"Feature(?:Collection)?"': GEOJSON,
    _JSON + rb'\s*["}]': JSON,
    _XML + rb"(?:kml|Placemark)\b|<.*<(?:\w+:)?Placemark\b": KML,
    _XML + rb"gpx\b": GPX,
    _XML + rb"(?:ISO11783_TaskData|XFC)\b": Format("ISOXML (ISO 11783 task data)", "map", _EXPORT),
    _XML + rb"TrainingCenterDatabase\b": Format("a Garmin TCX activity", "map", _GPSBABEL % "gtrnctr"),
    _XML + rb"osm\b": Format("OpenStreetMap XML", "map", OGR2OGR),
    _XML + rb"LandXML\b": Format("LandXML", "map", _EXPORT),
    _XML + rb"qgis\b": Format("a QGIS project", "map", "give the file of the layer that holds the fields"),
    _XML + rb"svg\b": Format("an SVG image", "other", _COPY_OUT),
    _XML + rb"Workbook\b": Format("an Excel 2003 XML workbook", "table", _SAVE_AS),
    _XML + rb"document\b.*opendocument\.spreadsheet": Format("a flat ods workbook", "table", _SAVE_AS),
    rb"(?=<.*opengis\.net/gml).*<(?:\w+:)?(?:pos|posList|coordinates)[\s>]": Format("GML", "map", OGR2OGR),
    _XML + rb"(?:html|head|body|pre|table|meta)\b": WEB_PAGE,
    rb"<\?xml|<(\w+)[\s>].*</\1>\s*$": XML,
    rb"(?:999\s*\n[^\n]*\n\s*)*0\s*\n\s*SECTION\s": Format("a DXF drawing", "map", OGR2OGR),
    rb"!table\s+!version": Format("a MapInfo table", "map", OGR2OGR),
    rb"version +\d+\s+charset\s": Format("a MapInfo MIF file", "map", OGR2OGR),
    rb"\$G[PNL][A-Z]{3},": Format("an NMEA log", "map", _GPSBABEL % "nmea"),
    rb'(?:PROJ|GEOG)CR?S\["': Format("the CRS (.prj) of a shapefile", "map", _GIVE_SHP),
    _WKT: Format(
        "WKT",
        "map",
        'put it in double quotes below a first line "WKT,name", and save that as CSV, which GDAL can convert',
    ),
    rb'[^\n]*\n(?:[^\n]*[,;\t])?"?' + _WKT: WKT_TABLE,
}
# These match the whole name of any file in a zip, in any case.
_ZIPPED = {
    r"xl/workbook\.xml": XLSX,
    r"xl/workbook\.bin": Format("a binary Excel workbook (xlsb)", "table", _SAVE_AS),
    r"Index/.*\.iwa": Format("an Apple Numbers or Pages file", "other", "export it as xlsx or CSV"),
    r"(?:word|ppt)/.*\.xml|content\.xml": Format("a document or slide show", "other", _COPY_OUT),
    r".*\.(?:kml|shp|gpkg|geojson|gpx)": ZIPPED_MAP,
}
# These are the names of streams in an old Office file.
_OFFICE_STREAMS = {
    "EncryptedPackage": Format("protected by a password", "other", "save a copy without the password"),
    "WordDocument": Format("a Word document", "other", _COPY_OUT),
    "Workbook": XLS,
    "Book": XLS,
}


def identify(data: bytes, file: str) -> Format | None:
    """Return the format of a file's contents, or None for plain text and for anything unknown."""
    if is_zip(data):
        return _zipped_format(data, file)
    if re.match(_OFFICE, data):
        return _office_format(data)
    start = data[:_BYTES_SEARCHED]
    # Without its NULs and its byte-order mark, UTF-16 or UTF-32 matches as ASCII does.
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return _first_match(_BINARY, start, re.DOTALL) or _first_match(_TEXT, text, re.DOTALL | re.IGNORECASE)


def _zipped_format(data: bytes, file: str) -> Format:
    declared = unzip(data, file, _BYTES_SEARCHED, lambda name: name == "mimetype")
    if b"opendocument.spreadsheet" in declared.get("mimetype", b""):
        return ODS
    names = member_names(data, file)
    for pattern, known in _ZIPPED.items():
        if any(re.fullmatch(pattern, name, re.IGNORECASE) for name in names):
            return known
    return ZIP


def _office_format(data: bytes) -> Format:
    for stream, known in _OFFICE_STREAMS.items():
        if stream.encode("utf-16-le") in data:
            return known
    return Format("an old Office file, and damaged or not a workbook", "other", _SAVE_AS)


def _first_match(formats: dict[bytes, Format], start: bytes, flags: re.RegexFlag) -> Format | None:
    return next((known for pattern, known in formats.items() if re.match(pattern, start, flags)), None)


def is_geodatabase(path: Path) -> bool:
    """Return whether the path is the folder of an Esri file geodatabase."""
    return path.is_dir() and any(path.glob("*.gdbtable"))


def advice_for(advice: str, file: str) -> str:
    """Return the advice with this file's name in its command."""
    return advice.format(file=file, stem=file.removesuffix(PurePosixPath(file).suffix))


def wrong_format(found: Format, wanted: Content, file: str) -> InputError:
    """Return the error that names a file's format, and says what to do, where it cannot serve as `wanted`."""
    if wanted == "scenario":
        return refusal(f"is {found.name}, not a scenario; give a TOML file here", file)
    if found.holds in (wanted, "other"):
        return refusal(f"is {found.name}; {advice_for(found.advice, file)}", file)
    if wanted == "table":
        return refusal(f"is {found.name}, which holds a map; a table is wanted here, as CSV or xlsx", file)
    return refusal(
        f"is {found.name}, not a map; give a map file, or type the corners as [field] outline", file
    )
