"""An aerial picture as the pale ground of a map."""

import base64
import io

import numpy as np

from reportgen.inputs.scenario.picture import PlacedPicture
from reportgen.publish.figures.frame import Frame

_PIXELS_PER_UNIT = 1.5
_PALENESS = 0.6  # the share of white, so that black lines and type stay clear on a grey print


def aerial_layer(placed: PlacedPicture, frame: Frame) -> str:
    """Return a JPEG in base64 of the frame's whole drawing, which is white beyond the picture."""
    from PIL import Image

    image = Image.open(io.BytesIO(placed.picture.jpeg)).convert("RGB")
    origin, right, below = frame(placed.corners) * _PIXELS_PER_UNIT
    image = image.reduce(max(1, int(image.width / np.linalg.norm(right - origin))))
    to_drawing = np.column_stack([(right - origin) / image.width, (below - origin) / image.height])
    to_image = np.linalg.inv(to_drawing)
    terms = np.column_stack([to_image, -to_image @ origin]).ravel().tolist()
    size = (round(frame.width * _PIXELS_PER_UNIT), round(frame.height * _PIXELS_PER_UNIT))
    drawn = image.transform(size, Image.Transform.AFFINE, terms, Image.Resampling.BILINEAR, fillcolor="white")
    stream = io.BytesIO()
    Image.blend(drawn, Image.new("RGB", size, "white"), _PALENESS).save(stream, "JPEG", quality=60)
    return base64.b64encode(stream.getvalue()).decode()
