"""An aerial picture: a PNG, a JPEG or a TIFF, with where its own tags or its world file put it."""

import io
import re
import warnings
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.heights.geotiff import is_geotiff, open_tiff
from reportgen.inputs.readers.heights.sidecars import Placement, read_auxiliary, read_prj, read_world_file
from reportgen.inputs.readers.text import read_bytes, read_start

_LONGEST_SIDE = 2400  # pixels that are kept
_SIZE_LIMIT = 100_000_000  # bytes of a PNG or a JPEG
_WORLD_FILES = (".pgw", ".pngw", ".jgw", ".jpgw", ".jpegw", ".tfw", ".tifw", ".tiffw", ".wld")


@dataclass(frozen=True)
class AerialPicture:
    """A picture as a JPEG of modest size. The `size` and the `placement` count the pixels of its file."""

    jpeg: bytes
    size: tuple[int, int]  # width and height
    placement: Placement | None
    crs: str | None


def is_picture(path: Path) -> bool:
    """Return whether a file is a PNG, a JPEG, or a TIFF that holds colours in place of heights."""
    if not is_geotiff(path):
        return bool(re.match(rb"\x89PNG|\xff\xd8\xff", read_start(path, 4)))
    with open_tiff(path) as dataset:
        return bool(dataset.count > 2 or dataset.dtypes[0] == "uint8")


def read_picture(path: Path) -> AerialPicture:
    """Return the picture in a file, or raise InputError."""
    if not is_picture(path):
        raise refusal("is not an aerial picture; expected a PNG, a JPEG or a GeoTIFF of colours", str(path))
    if is_geotiff(path):
        found = _read_tiff(path)
    else:
        found = AerialPicture(*_reduced(read_bytes(path, _SIZE_LIMIT), str(path)), None, None)
    beside = read_auxiliary(path)
    placement = beside.placement or found.placement or read_world_file(path, _WORLD_FILES)
    return AerialPicture(found.jpeg, found.size, placement, beside.crs or found.crs or read_prj(path))


def _jpeg(image: Any) -> bytes:
    """Return an image as a JPEG of modest size, white where the image is clear."""
    from PIL import Image

    image = image.convert("RGBA")
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    flat = Image.new("RGB", image.size, "white")
    flat.paste(image, mask=image)
    stream = io.BytesIO()
    flat.save(stream, "JPEG", quality=80)
    return stream.getvalue()


@lru_cache(maxsize=1)  # the editor reads it again at each change
def _reduced(content: bytes, name: str) -> tuple[bytes, tuple[int, int]]:
    """Return a PNG or a JPEG as a JPEG of modest size, the right way up, with its full size."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"):
            image = ImageOps.exif_transpose(Image.open(io.BytesIO(content), formats=("PNG", "JPEG")))
            return _jpeg(image), image.size
    except Image.DecompressionBombError:
        raise refusal("has too many pixels; cut it down to the farm", name) from None
    except (OSError, ValueError, SyntaxError):
        raise refusal("is a damaged or incomplete picture; save it again", name) from None


def _read_tiff(path: Path) -> AerialPicture:
    from PIL import Image

    with open_tiff(path) as dataset:
        zoom = min(1, _LONGEST_SIDE / max(dataset.shape))
        shape = tuple(max(1, round(side * zoom)) for side in dataset.shape)
        bands = [1, 2, 3] if dataset.count > 2 else [1, 1, 1]
        cells = np.dstack([dataset.read(band, out_shape=shape) for band in bands])
        if dataset.colorinterp[0].name == "palette":
            palette = dataset.colormap(1)
            cells = np.array([palette.get(index, (0, 0, 0))[:3] for index in range(256)])[cells[..., 0]]
        elif cells.dtype != np.uint8:
            cells = np.nan_to_num(cells)
            cells = np.clip(cells / (np.percentile(cells, 99) or 1) * 255, 0, 255)
        return AerialPicture(
            jpeg=_jpeg(Image.fromarray(cells.astype(np.uint8))),
            size=(dataset.width, dataset.height),
            placement=None if dataset.transform.is_identity else dataset.transform.to_gdal(),
            crs=dataset.crs.to_wkt() if dataset.crs else None,
        )
