"""Terrain files as users bring them. The ground is always the plane 100 m + 0.05 x + 0.08 y."""

import json
import random
import shutil
from pathlib import Path

import numpy as np
import pyproj
import pytest
import rasterio

from reportgen.common.errors import InputError
from reportgen.inputs.readers import text
from reportgen.inputs.readers.heights.geotiff import is_geotiff
from reportgen.inputs.readers.heights.raster import describe_geotiff
from reportgen.inputs.readers.heights.read import read_heights
from reportgen.inputs.readers.heights.spots import describe_spot_heights, holds_spot_heights
from reportgen.inputs.readers.heights.types import HeightOptions
from reportgen.inputs.readers.maps.geography import GeoAnchor
from reportgen.inputs.readers.tables.table import read_table
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import Defaults
from reportgen.model.outliers import spike_slopes
from tests.support import command, small, write

FILES = Path(__file__).parent.parent / "faults" / "terrain"
BOUNDS = (0, 0, 48, 36)
LOCAL = HeightOptions(BOUNDS, None)
ON_THE_MAP = HeightOptions(BOUNDS, GeoAnchor(-116.2, 43.4), 1.0, "EPSG:26911")
US_FOOT = 1200 / 3937
GRID = [(x, y) for x in range(0, 49, 12) for y in range(0, 37, 9)]


def plane(x, y):
    return 100 + 0.05 * x + 0.08 * y


def cells():
    """The plane in cells of 2 m, from 10 m west of the field and 10 m north of it."""
    return plane(*np.meshgrid(np.arange(-9, 58, 2), np.arange(45, -10, -2)))


def geotiff(file, values, dtype="float32", crs=None, unit=None, mask=None, tags=None):
    place = rasterio.Affine(2, 0, -10, 0, -2, 46)
    with rasterio.open(file, "w", "GTiff", *values.shape[::-1], 1, crs, place, dtype) as raster:
        raster.write(values.astype(dtype), 1)
        if unit:
            raster.units = [unit]
        if mask is not None:
            raster.write_mask(mask)
        if tags:
            raster.update_tags(**tags)
    return file


def assert_on_the_plane(heights, within=0.01):
    x, y, height = heights.spots.T
    assert len(height) >= 12
    assert height == pytest.approx(plane(x, y), abs=within)


def pressures(scenario):
    done = command("run", scenario, "--json")
    assert done.out, done.err
    result = json.loads(done.out)
    found = [head["pressure_kpa"] for position in result["positions"] for head in position["sprinklers"]]
    return [min(found), max(found)], " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("alpha", ""),
        ("band-unit", ""),
        ("code-32767", "hold 32767 were left out"),
        ("pnezd", ""),
        ("scaled", ""),
        ("sidecar", ""),
        ("wild-spot", "on line 14 of the terrain file was left out"),
        ("world-file", ""),
        ("zero-fill", "hold 0 were left out"),
    ],
)
def test_each_file_gives_the_pressures_of_the_plane(name, warning):
    found, warnings = pressures(FILES / f"ground-{name}.toml")
    assert found == pytest.approx([294.9, 333.7], abs=0.5)
    assert warning in warnings and ("left out" in warnings) == bool(warning)


def test_a_system_in_feet_needs_the_unit_of_the_heights(tmp_path):
    scenario = shutil.copytree(FILES, tmp_path / "files") / "ground-state-plane.toml"
    assert "is mapped in feet" in command("run", scenario).err
    scenario.write_text(scenario.read_text().replace("EPSG:2243", "EPSG:2243+6360"))
    assert pressures(scenario)[0] == pytest.approx([294.9, 333.7], abs=0.5)


@pytest.mark.parametrize("fill", [0, -1, 255, -99, 9999, -9999, 32767, -3.4e38, 3.4e38, np.inf, 42])
def test_an_undeclared_fill_is_left_out_and_named(tmp_path, wording, fill):
    values = cells()
    values[8:16, :15] = fill
    heights = read_heights(geotiff(tmp_path / "a.tif", values), LOCAL)
    assert_on_the_plane(heights)
    assert f"hold {fill:g} were left out" in wording(heights.warnings)


def test_one_wild_cell_is_left_out_and_named(tmp_path, wording):
    values = cells()
    values[12, 14] = 1025
    heights = read_heights(geotiff(tmp_path / "a.tif", values), LOCAL)
    assert_on_the_plane(heights)
    assert "1025" in wording(heights.warnings)


def test_a_shore_a_terrace_and_whole_metres_are_ground(tmp_path):
    shore = np.maximum(cells() - 102, 0)
    terrace = cells() + 6 * (np.arange(34) > 15)
    for values, dtype in ((shore, "float32"), (terrace, "float32"), (cells() - 102, "int16")):
        heights = read_heights(geotiff(tmp_path / "a.tif", values, dtype), LOCAL)
        assert len(heights.spots) == 120 * 120 and not heights.warnings


def test_a_field_that_lies_wholly_in_fill_is_refused(tmp_path, refusal):
    geotiff(tmp_path / "a.tif", 0 * cells())
    assert "only a fill value" in refusal(small(field={"terrain": "a.tif"}))


@pytest.mark.parametrize("inside", [True, False])
def test_a_mask_is_heeded_inside_the_file_or_beside_it(tmp_path, inside):
    values = cells()
    values[8:16, :15] += 2
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=inside):
        geotiff(tmp_path / "a.tif", values, mask=values == cells())
    assert (tmp_path / "a.tif.msk").exists() != inside
    assert_on_the_plane(read_heights(tmp_path / "a.tif", LOCAL))


@pytest.mark.parametrize(
    ("size", "stated"),
    [
        (0.1, {"unit": "decimetres"}),
        (0.01, {"unit": "cm"}),
        (0.3048, {"unit": "feet above sea level"}),
        (US_FOOT, {"unit": "US survey foot"}),
        (US_FOOT, {"crs": "EPSG:26911+6360"}),
    ],
)
def test_a_stated_unit_is_used(tmp_path, size, stated):
    assert_on_the_plane(read_heights(geotiff(tmp_path / "a #1!?.tif", cells() / size, **stated), LOCAL))


def test_decimetres_that_are_not_stated_bring_a_warning(tmp_path, wording):
    geotiff(tmp_path / "a.tif", cells() * 10)
    write(tmp_path, {"a.toml": small(field={"terrain": "a.tif"})})
    assert "Check the unit of its heights" in wording(load_scenario(tmp_path / "a.toml", Defaults()).warnings)


def test_a_world_file_takes_its_system_from_the_prj(tmp_path):
    shutil.copy(FILES / "ground-world-file.tif", tmp_path / "a.tif")
    shutil.copy(FILES / "ground-world-file.tfw", tmp_path / "a.wld")
    (tmp_path / "a.prj").write_text(pyproj.CRS("EPSG:26911").to_wkt("WKT1_ESRI"))
    assert_on_the_plane(read_heights(tmp_path / "a.tif", HeightOptions(BOUNDS, ON_THE_MAP.anchor)))


def test_a_wide_window_is_thinned_in_its_right_place(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.inputs.readers.heights.raster._MOST_CELLS_ACROSS", 10)
    assert_on_the_plane(read_heights(geotiff(tmp_path / "a.tif", cells()), LOCAL))


def test_no_other_file_or_driver_is_followed(tmp_path):
    other = geotiff(tmp_path / "other.tif", cells())
    virtual = (
        f'<VRTDataset rasterXSize="34" rasterYSize="28"><SourceFilename>{other}</SourceFilename></VRTDataset>'
    )
    write(tmp_path, {"virtual.tif": virtual, "masked.tif.msk": virtual})
    geotiff(tmp_path / "masked.tif", cells())
    geotiff(tmp_path / "linked.tif", cells(), tags={"ns": "OVERVIEWS", "OVERVIEW_FILE": str(other)})
    for name, cause in (("virtual", "is XML"), ("masked", "not a TIFF"), ("linked", "another file")):
        with pytest.raises(InputError, match=cause):
            read_heights(tmp_path / f"{name}.tif", LOCAL)


def test_a_build_notices_a_changed_sidecar(build, source, site):
    def fall(files):
        build(files)
        heads = json.loads((site / "a" / "result.json").read_text())["positions"][0]["sprinklers"]
        return heads[0]["pressure_kpa"] - heads[1]["pressure_kpa"]

    scaled = '<PAMDataset><PAMRasterBand band="1"><Scale>{}</Scale></PAMRasterBand></PAMDataset>'
    geotiff(write(source, {"a.tif.aux.xml": scaled.format(1)}) / "a.tif", cells())
    first = fall({"a.toml": small(field={"terrain": "a.tif"}, lateral={"friction": "none"})})
    assert first == pytest.approx(0.05 * 20 * 9.8, abs=0.2)
    assert fall({"a.tif.aux.xml": scaled.format(2)}) == pytest.approx(2 * first, abs=0.2)


def test_a_large_raster_is_known_to_have_changed_without_being_read(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_LARGEST_COMPARED", 2000)
    file = geotiff(tmp_path / "a.tif", cells())
    before = text.state_of(file)
    assert len(before) < 100 and text.state_of(file) == before
    assert text.state_of(geotiff(file, cells() / 2)) != before


def test_the_watcher_is_told_of_a_sidecar_that_is_not_there_yet(tmp_path):
    with text.recording() as read:
        read_heights(geotiff(tmp_path / "a.tif", cells()), LOCAL)
    assert {tmp_path / "a.tif", tmp_path / "a.tif.aux.xml"} <= read.keys()


@pytest.mark.parametrize("separator", [",", " ", "\t"])
@pytest.mark.parametrize("order", ["PNEZD", "PENZD", "PNEZ", "NEZ", "ENZ", "NEZD"])
def test_a_point_file_is_ordered_by_where_the_field_lies(saved, order, separator):
    lines = (FILES / "ground-pnezd.csv").read_text().replace("FENCE", "FENCE POST").splitlines()
    rows = [dict(zip("PNEZD", line.split(","), strict=True)) for line in lines]
    file = saved("\n".join(separator.join(row[letter] for letter in order) for row in rows))
    assert_on_the_plane(read_heights(file, ON_THE_MAP))


def test_a_point_file_that_fits_either_way_is_asked_for_a_header(saved):
    points = "\n".join(f"{number},{y},{x},{plane(x, y):.2f},GS" for number, (x, y) in enumerate(GRID, 1))
    options = HeightOptions(BOUNDS, None, 1.0)
    with pytest.raises(InputError, match="northing or the easting"):
        read_heights(saved(points), options)
    assert_on_the_plane(read_heights(saved("point,northing,easting,height,description\n" + points), options))


@pytest.mark.parametrize("wild", [{12: 1025}, {0: 10}, {12: 112}, {24: 32767}, {0: 0, 1: 0, 5: 0, 6: 0}])
def test_wild_spots_and_no_others_stand_out(wild):
    spots = np.array([(x, y, wild.get(at, plane(x, y))) for at, (x, y) in enumerate(GRID)])
    assert set(np.flatnonzero(spike_slopes(spots) > 0.5)) == set(wild)


def test_a_typed_height_is_left_out_if_wild_and_kept_if_doubtful(run):
    def warnings(middle):
        spots = [[f"{x} m", f"{y} m", "100 m"] for x in (0, 40) for y in (0, 20)]
        return " ".join(run(small(field={"heights": [*spots, ["20 m", "10 m", middle]]}))["warnings"])

    assert "m at 20 m east, 10 m north was left out" in warnings("1025 m")
    assert "It was used; check it" in warnings("107 m")


def test_a_table_is_described_with_all_that_was_left_out(saved, wording):
    table = read_table(saved("x (m),y (m),z (ft),crop\n0,0,100,hay\n9,0,,hay\n0,9,200,hay\nMean,,150,"))
    found = describe_spot_heights(table)
    assert found["spots"] == [
        {"line": 2, "x": 0, "y": 0, "height": 30.48},
        {"line": 4, "x": 0, "y": 9, "height": 60.96},
    ]
    assert all(words in wording(found["notes"]) for words in ('"crop"', "lines: 3.", "lines: 5."))
    assert holds_spot_heights(table) and holds_spot_heights(read_table(FILES / "ground-pnezd.csv"))
    assert not holds_spot_heights(read_table(saved("0,0,12\n3,0,11\n0,3,14")))


def test_a_geotiff_is_described():
    assert is_geotiff(FILES / "ground-scaled.tif") and not is_geotiff(FILES / "ground-pnezd.csv")
    found = describe_geotiff(FILES / "ground-scaled.tif")
    assert (found["columns"], found["rows"], found["cell"]) == (24, 20, [3, 3])
    assert (found["crs"], found["lowest_m"], found["highest_m"]) == ("NAD83 / UTM zone 11N", 98.59, 106.58)


@pytest.mark.parametrize(
    ("name", "damaged"),
    [
        ("wild-spot.csv", "wild-spot.csv"),
        ("pnezd.csv", "pnezd.csv"),
        ("alpha.tif", "alpha.tif"),
        ("scaled.tif", "scaled.tif"),
        ("scaled.tif", "scaled.tif.aux.xml"),
        ("world-file.tif", "world-file.tfw"),
    ],
)
def test_a_damaged_file_gives_heights_or_a_refusal(tmp_path, name, damaged):
    folder = shutil.copytree(FILES, tmp_path / "files")
    whole = (FILES / f"ground-{damaged}").read_bytes()
    chance = random.Random(1)
    pieces = [b"", b",", b"\n", b" ", b"-", b"0", b"e99", b"nan", b"ft", b'"', b"\xff", b"\0"]
    for _ in range(40):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(min(len(data), 450))
            data[at : at + 1] = chance.randbytes(1) if damaged.endswith("tif") else chance.choice(pieces)
        (folder / f"ground-{damaged}").write_bytes(data[: chance.choice([None, None, None, at])])
        try:
            spots = read_heights(folder / f"ground-{name}", LOCAL if "wild" in name else ON_THE_MAP).spots
        except InputError as error:
            assert error.faults[0].file
        else:
            assert np.isfinite(spots).all() and (spike_slopes(spots[:200]) >= 0).all()
