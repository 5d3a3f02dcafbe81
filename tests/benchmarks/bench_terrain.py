"""The memory that a 16 ha field takes from a GeoTIFF of 10,000 by 10,000 cells."""

import tempfile
from pathlib import Path

import numpy as np
import rasterio

from tests.benchmarks.measure import program
from tests.support import extending, write

CELLS = 10_000
BLOCK = 500  # rows written at once
MOST_MEGABYTES = 500


def write_plane(file, cell):
    """Uncompressed, so that the file is 400 MB, with the field at its centre."""
    half = CELLS * cell / 2
    transform = rasterio.Affine(cell, 0, 200 - half, 0, -cell, 200 + half)
    rows = np.tile(500 + 0.01 * cell * np.arange(CELLS, dtype="float32"), (BLOCK, 1))
    with (
        rasterio.Env(GDAL_CACHEMAX=64_000_000),
        rasterio.open(file, "w", "GTiff", CELLS, CELLS, 1, None, transform, "float32", tiled=True) as raster,
    ):
        for top in range(0, CELLS, BLOCK):
            raster.write(rows, 1, window=((top, top + BLOCK), (0, CELLS)))


def run():
    scenario = extending("quarter-mile", field={"terrain": "ground.tif"})
    for label, cell in (("1 m", 1.0), ("4 cm, nearly all on the field", 0.041)):
        with tempfile.TemporaryDirectory() as name:
            folder = write(Path(name), {"in/field.toml": scenario})
            write_plane(folder / "in" / "ground.tif", cell)
            seconds, megabytes = program(
                "build", folder / "in", "--out", folder / "out", "--jobs", 1, cache=folder / "cache"
            )
        assert megabytes < MOST_MEGABYTES, megabytes
        yield f"16 ha built from a 10,000 × 10,000 GeoTIFF at {label}", f"{megabytes:.0f} MB, {seconds:.0f} s"
