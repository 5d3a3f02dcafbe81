"""An aerial picture is placed by two points or by its own coordinates, and is only ever drawn."""

import base64
import io

import numpy as np
import pytest
import rasterio
from PIL import Image

from reportgen.building.cache import key_of
from reportgen.building.results import load_file
from reportgen.common.errors import InputError
from reportgen.publish.figures.aerial import aerial_layer
from reportgen.publish.figures.frame import Frame
from tests.support import small, write

POINTS = [{"pixel": [0, 40], "at": ["0 m", "0 m"]}, {"pixel": [80, 40], "at": ["40 m", "0 m"]}]


def loaded(source, files=(), **field):
    """A field under a picture of 80 by 40 pixels, which is black in its top left quarter."""
    image = Image.new("RGB", (80, 40), "white")
    image.paste("black", (0, 0, 40, 20))
    write(source, {"a.toml": small(field={"picture": "air.png"} | field), **dict(files)})
    image.save(source / "air.png")
    return load_file(source / "a.toml")[0]


def test_two_points_scale_and_turn_it_and_change_nothing_that_is_computed(source):
    pictured = loaded(source, picture_points=POINTS)
    assert pictured.picture.corners == ((0, 20), (40, 20), (0, 0))
    assert key_of(pictured.scenario) == key_of(loaded(source, picture=None).scenario)
    northward = [POINTS[0], {"pixel": [80, 40], "at": ["0 m", "40 m"]}]
    assert loaded(source, picture_points=northward).picture.corners == ((-20, 0), (-20, 40), (0, 0))


def test_it_lies_pale_and_in_its_place_under_a_map(source):
    frame = Frame.around(np.array([(0, 0), (40, 20)]), 400, 300)
    layer = aerial_layer(loaded(source, picture_points=POINTS).picture, frame)
    image = Image.open(io.BytesIO(base64.b64decode(layer))).convert("L").resize((frame.width, frame.height))
    shades = [image.getpixel(frame.spot(point)) for point in ((10, 15), (30, 15), (10, 5))]
    assert shades == pytest.approx([0.6 * 255, 255, 255], abs=4)


def test_a_world_file_places_it(source):
    world = {"air.pgw": "0.5\n0\n0\n-0.5\n500000.25\n19.75\n"}
    assert loaded(source, world).picture.corners == ((0, 20), (40, 20), (0, 0))
    with pytest.raises(InputError, match="give picture_crs"):
        loaded(source, world, latitude=0, longitude=3)
    # On its middle meridian, 3° east, UTM zone 31 draws the ground at 0.9996 of its size.
    placed = loaded(source, world, latitude=0, longitude=3, picture_crs="EPSG:32631").picture
    assert np.array(placed.corners) == pytest.approx(np.array([(0, 20), (40, 20), (0, 0)]) / 0.9996, abs=1e-3)


def test_a_geotiff_s_tags_place_it(source):
    source.mkdir(parents=True, exist_ok=True)
    placing = {"crs": "EPSG:4326", "transform": rasterio.Affine(1e-5, 0, 3, 0, -1e-5, 4e-4)}
    with rasterio.open(source / "air.tif", "w", "GTiff", 80, 40, 3, dtype="uint8", **placing) as file:
        file.write(np.zeros((3, 40, 80), "uint8"))
    placed = loaded(source, picture="air.tif", latitude=0, longitude=3).picture
    assert placed.corners[1] == pytest.approx((8e-4 * 111_319, 4e-4 * 110_574), abs=0.01)


@pytest.mark.parametrize(
    ("field", "words"),
    [
        ({}, "needs a scale"),
        ({"picture_points": [POINTS[0]] * 2}, "must differ"),
        ({"picture": "a.toml"}, "is not an aerial picture"),
        ({"picture": "cut.png"}, "damaged"),
    ],
)
def test_a_picture_that_cannot_be_placed_is_refused(source, field, words):
    with pytest.raises(InputError, match=words):
        loaded(source, {"cut.png": b"\x89PNG\r\n"}, **field)
