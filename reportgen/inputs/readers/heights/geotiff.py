"""Opening a local GeoTIFF with its sidecars, and reading only some of its cells."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.formats import TIFF_START
from reportgen.inputs.readers.heights.sidecars import find_sidecar, read_auxiliary, read_prj, read_world_file
from reportgen.inputs.readers.text import read_start, record

_LARGEST_BLOCK = 150_000_000  # cells; GDAL unpacks a whole block to give any part of it
_GDAL_SETTINGS = {
    # With these three GDAL sees no other file, which it would open with any driver.
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_CACHEMAX": 64_000_000,  # bytes
}


def is_geotiff(path: Path) -> bool:
    """Return whether the path is a TIFF, by its first bytes alone."""
    return path.is_file() and bool(re.match(TIFF_START, read_start(path, 4)))


class GeoTiff:
    """An open elevation model. A height in its `unit` is a cell's value times `scale`, plus `offset`."""

    def __init__(self, path: Path, dataset: Any, mask: Any, crs: str | None) -> None:
        from rasterio import Affine

        self._dataset = dataset
        self._mask = mask
        self.shape: tuple[int, int] = dataset.shape
        self.holds_integers = "int" in dataset.dtypes[0]

        beside = read_auxiliary(path)
        tags = {key.lower(): value for key, value in dataset.tags(1).items()}
        self.unit: str = beside.unit or dataset.units[0] or tags.get("units") or tags.get("unit") or ""
        self.scale: float = dataset.scales[0] if beside.scale is None else beside.scale
        self.offset: float = dataset.offsets[0] if beside.offset is None else beside.offset
        self.no_data: float | None = dataset.nodata if beside.no_data is None else beside.no_data
        if not self.scale or not math.isfinite(self.scale + self.offset):
            raise ValueError(f"has a scale of {self.scale:g} and an offset of {self.offset:g}, so no heights")

        tagged_crs = dataset.crs.to_wkt() if dataset.crs else None
        self.crs: str | None = crs or beside.crs or tagged_crs or read_prj(path)
        tagged_placement = None if dataset.transform.is_identity else dataset.transform.to_gdal()
        placement = beside.placement or tagged_placement or read_world_file(path)
        if not placement:
            raise ValueError(
                "does not say where it lies: it is a plain TIFF with no world file (.tfw) beside it, "
                "or a damaged GeoTIFF"
            )
        self.transform = Affine.from_gdal(*placement)
        if self.transform.is_degenerate or not all(map(math.isfinite, placement)):
            raise ValueError("is damaged, or its world file is: its cells have no size")

    def read(self, rows: range, columns: range) -> Floats:
        """Return these cells' values as stored, with NaN where the file says that there is no data."""
        cells = np.empty((len(rows), len(columns)))
        # Row by row, since GDAL would thin a window from overviews, in which fill is averaged with ground.
        for at, row in enumerate(rows):
            window = ((row, row + 1), (columns.start, columns.stop))
            values = self._dataset.read(1, window=window)
            known = self._dataset.read_masks(1, window=window) > 0
            if self._has_alpha():
                known &= self._dataset.read(2, window=window) > 0
            if self._mask:
                known &= self._mask.read(1, window=window) > 0
            if self.no_data is not None:
                known &= values != self.no_data
            cells[at] = np.where(known, values, np.nan)[0, :: columns.step]
        return cells

    def _has_alpha(self) -> bool:
        """Return whether a second band is alpha, which GDAL heeds only if it holds small integers."""
        return bool(self._dataset.count == 2 and self._dataset.colorinterp[1].name == "alpha")


@contextmanager
def open_tiff(path: Path) -> Iterator[Any]:
    """Open a TIFF's dataset, which sees no other file. Any fault meanwhile becomes an InputError."""
    import rasterio

    record(path)
    try:
        with warnings.catch_warnings(action="ignore"), rasterio.Env(**_GDAL_SETTINGS), ExitStack() as files:
            yield _open_tiff(path, files)
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError):
        raise refusal("is a damaged or incomplete TIFF; download it again", str(path)) from None
    except ValueError as error:
        raise refusal(str(error), str(path)) from None


@contextmanager
def open_geotiff(path: Path, crs: str | None = None) -> Iterator[GeoTiff]:
    """Open an elevation model, in this `crs` or else its own. Any fault meanwhile becomes an InputError."""
    with open_tiff(path) as dataset, ExitStack() as files:
        if dataset.count > 2 or "complex" in dataset.dtypes[0]:
            raise ValueError("is a TIFF picture in colour; expected an elevation model, with one band")
        mask = None
        if mask_file := find_sidecar(path, ".msk"):
            mask = _open_tiff(mask_file, files)
            if mask.shape != dataset.shape:
                raise ValueError(f'is not the size of its mask, "{mask_file.name}"')
        yield GeoTiff(path, dataset, mask, crs)


def _open_tiff(path: Path, files: ExitStack) -> Any:
    """Return the dataset of a TIFF on a local disk that refers to no other file."""
    import rasterio

    local = path.resolve()
    if local.as_posix().startswith("/vsi") or not is_geotiff(local):
        raise refusal("is not a TIFF on a local disk", str(path))
    dataset = files.enter_context(rasterio.open(local, driver="GTiff"))
    if dataset.tags(ns="OVERVIEWS"):
        raise refusal("refers to another file for its overviews; save it again without them", str(path))
    if math.prod(dataset.block_shapes[0]) > _LARGEST_BLOCK:
        raise refusal("is damaged, or stored in one piece too large to read; save it in tiles", str(path))
    return dataset
