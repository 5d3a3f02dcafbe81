"""The heights in a terrain file of either kind."""

from pathlib import Path

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.heights.geotiff import is_geotiff
from reportgen.inputs.readers.heights.raster import raster_heights
from reportgen.inputs.readers.heights.spots import spot_heights
from reportgen.inputs.readers.heights.types import HeightOptions, Heights
from reportgen.inputs.readers.tables.table import read_table


def read_heights(path: Path, options: HeightOptions) -> Heights:
    """Return the heights in a GeoTIFF or a table, in the field's own metres."""
    try:
        if is_geotiff(path):
            return raster_heights(path, options)
        return spot_heights(read_table(path), options)
    except ValueError as error:
        raise refusal(str(error), str(path)) from None
