"""What the small files beside a TIFF say of it.

GDAL is not left to read them: it passes over a damaged one in silence, and follows one to other files.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import ParseError

from defusedxml import ElementTree

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.text import read_text, record

_SIZE_LIMIT = 20_000_000  # bytes

Placement = tuple[float, ...]  # GDAL's order: x of the corner, x per column, x per row, and the same for y


@dataclass(frozen=True)
class Auxiliary:
    """What an .aux.xml states of a raster and of its first band. It overrides the TIFF's own tags."""

    crs: str | None = None
    placement: Placement | None = None
    no_data: float | None = None
    scale: float | None = None
    offset: float | None = None
    unit: str | None = None


def find_sidecar(path: Path, *suffixes: str) -> Path | None:
    """Return the first file that has one of these suffixes after the TIFF's own, or in place of it."""
    for suffix in suffixes:
        for stem in (path.name, path.stem):
            for name in (stem + suffix, stem + suffix.upper()):
                sidecar = path.with_name(name)
                record(sidecar)  # so that its coming is noticed too
                if sidecar.is_file():
                    return sidecar
    return None


def read_auxiliary(path: Path) -> Auxiliary:
    """Return what the .aux.xml beside a TIFF states, which is nothing if there is none."""
    file = find_sidecar(path, ".aux.xml")
    if not file:
        return Auxiliary()
    text = read_text(file, _SIZE_LIMIT).strip()
    if not text:
        return Auxiliary()
    try:
        root = ElementTree.fromstring(text)
    except (ParseError, ValueError):
        raise refusal("is damaged; get it again, or delete it", str(file)) from None

    def stated(tag: str) -> str | None:
        return (root.findtext(tag) or "").strip() or None

    def number(tag: str) -> float | None:
        written = stated(f"PAMRasterBand[@band='1']/{tag}")
        return _numbers([written], file)[0] if written else None

    placement = None
    if written := stated("GeoTransform"):
        placement = _six_numbers(written.split(","), file)
    return Auxiliary(
        crs=stated("SRS"),
        placement=placement,
        no_data=number("NoDataValue"),
        scale=number("Scale"),
        offset=number("Offset"),
        unit=stated("PAMRasterBand[@band='1']/UnitType"),
    )


def read_world_file(
    path: Path, suffixes: Sequence[str] = (".tfw", ".tifw", ".tiffw", ".wld")
) -> Placement | None:
    """Return where the world file beside a raster puts it, or None if there is none."""
    file = find_sidecar(path, *suffixes)
    if not file:
        return None
    words = read_text(file, _SIZE_LIMIT).split()
    x_per_column, y_per_column, x_per_row, y_per_row, x, y = _six_numbers(words, file)
    # A world file places the centre of the first cell, not its corner.
    x -= (x_per_column + x_per_row) / 2
    y -= (y_per_column + y_per_row) / 2
    return x, x_per_column, x_per_row, y, y_per_column, y_per_row


def read_prj(path: Path) -> str | None:
    """Return the CRS in the .prj beside a TIFF, or None if there is none."""
    file = find_sidecar(path, ".prj")
    if not file:
        return None
    text = read_text(file, _SIZE_LIMIT).strip()
    if not re.match(r"\w+\[", text):
        raise refusal("does not hold a CRS as WKT; give terrain_crs in its place", str(file))
    return text


def _numbers(words: Sequence[str], file: Path) -> tuple[float, ...]:
    numbers = []
    for word in words:
        try:
            numbers.append(float(word.replace(",", ".")))
        except ValueError:
            raise refusal(f'"{word[:40]}" is not a number', str(file)) from None
    return tuple(numbers)


def _six_numbers(words: Sequence[str], file: Path) -> tuple[float, ...]:
    numbers = _numbers(words, file)
    if len(numbers) != 6 or not all(map(math.isfinite, numbers)):
        raise refusal("needs six numbers to place the TIFF", str(file))
    return numbers
