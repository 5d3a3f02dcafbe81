"""The single-lateral test of Merriam and Keller (1978), Form II-1.

Catches and answers are those of the spreval R package's article on lateral-move systems
(github.com/glgrabow/spreval, commit fee4c8f), which cites the book; the answers are spreval's.
"""

import json

import pytest

from reportgen.analysis.audit import audit
from reportgen.inputs.readers.cans.read import read_cans
from tests.support import command

FEET_FROM_LATERAL = range(-35, 26, 10)
HUNDREDTHS_OF_AN_INCH_AN_HOUR = {
    "upper": {
        55: (10, 21, 24, 28, 23, 21, 3),
        45: (11, 21, 26, 31, 31, 16, 1),
        35: (10, 16, 22, 32, 31, 15, 4),
    },
    "lower": {25: (10, 23, 27, 32, 27, 17, 3), 15: (8, 20, 25, 30, 35, 19, 3), 5: (6, 16, 19, 33, 27, 11, 4)},
}


@pytest.mark.parametrize(("unit", "per_foot"), [("ft", 1), ("m", 0.3048)])
@pytest.mark.parametrize(
    ("feet", "half", "cu", "du", "du_low_half"),
    [
        (40, "upper", 85, 81, 86),
        (40, "lower", 86, 79, 86),
        (50, "upper", 87, 82, 88),
        (50, "lower", 86, 75, 87),
        (60, "upper", 75, 61, 75),
        (60, "lower", 69, 51, 69),
    ],
)
def test_published_uniformities(tmp_path, unit, per_foot, feet, half, cu, du, du_low_half):
    rows = [[f"y ({unit})", *(f"{x * per_foot:g}" for x in FEET_FROM_LATERAL)]]
    for y, catches in HUNDREDTHS_OF_AN_INCH_AN_HOUR[half].items():
        rows.append([f"{y * per_foot:g}", *(str(catch / 100) for catch in catches)])
    path = tmp_path / "cans.csv"
    path.write_text("\n".join(map(",".join, rows)))
    result = audit(read_cans(path), lateral_spacing=feet * 0.3048)
    assert [round(100 * score) for score in (result.cu, result.du, result.du_low_half)] == [
        cu,
        du,
        du_low_half,
    ]
    assert result.cans == 3 * feet // 10


@pytest.mark.parametrize(
    ("feet", "half", "pelq", "aelq"),
    [
        (40, "upper", 72, 51),
        (40, "lower", 70, None),
        (50, "upper", 74, 63),
        (50, "lower", 67, None),
        (60, "upper", 55, 55),
        (60, "lower", 46, None),
    ],
)
def test_published_efficiencies(tmp_path, feet, half, pelq, aelq):
    rows = [["y (ft)", *map(str, FEET_FROM_LATERAL)]]
    for y, catches in HUNDREDTHS_OF_AN_INCH_AN_HOUR[half].items():
        rows.append([str(y), *(str(catch / 100) for catch in catches)])
    path = tmp_path / "cans.csv"
    path.write_text("\n".join(map(",".join, rows)))
    spacings = ("--lateral-spacing", f"{feet} ft", "--sprinkler-spacing", "30 ft")
    readings = ("--nozzle-flow", "4.6 gpm", "--set-time", "23.5 h", "--soil-deficit", "4.4 in")
    result = json.loads(command("audit", path, "--unit", "in/h", *spacings, *readings, "--json").out)
    assert 100 * result["pelq"] == pytest.approx(pelq, abs=0.6)
    if aelq:
        assert 100 * result["aelq"] == pytest.approx(aelq, abs=0.6)
