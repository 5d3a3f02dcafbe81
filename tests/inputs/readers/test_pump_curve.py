import json

import pytest

from tests.support import command, small, write

TYPED = [["0 gpm", "160 ft"], ["30 gpm", "150 ft"], ["60 gpm", "110 ft"]]
TABLE = """Model 3, 3,450 rpm
Flow (gpm),Flow (L/s),TDH (ft),Efficiency (%)
0,0,160,
30,1.9,150,55
60,3.8,110,61
"""


def test_a_curve_in_a_table_is_the_same_as_one_typed(run, tmp_path):
    write(tmp_path, {"pump.csv": TABLE})
    from_file = run(small(supply={"pressure": None, "pump_file": "pump.csv"}))
    assert from_file["positions"] == run(small(supply={"pressure": None, "pump_curve": TYPED}))["positions"]
    assert any('"Flow (L/s)", "Efficiency (%)"' in note for note in from_file["notes"])


def test_inspect_shows_a_curve_and_a_catalogue(saved):
    curve = json.loads(command("inspect", saved(TABLE), "--json").out)
    assert curve["points"][1] == pytest.approx({"flow_l_min": 113.562, "head_m": 45.72}, abs=1e-3)
    catalogue = saved("model,pressure (bar),flow (L/h),radius (m)\nA,3,1200,12\n")
    (row,) = json.loads(command("inspect", catalogue, "--json").out)["sprinklers"]
    assert (row["pressure_kpa"], row["flow_l_min"]) == (300, 20)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("flow (gpm),head (ft),head (ft)\n0,160,140\n60,110,95\n", "more than one column for the head"),
        ("flow,head (m)\n0,40\n60,30\n", "flow needs a unit"),
        ("flow (gpm),head (m)\n0,40\n60,\n", "head is missing"),
        ("flow (gpm),head (m)\n0,40\n", "has 1 points"),
    ],
)
def test_a_curve_that_cannot_be_read_is_refused(refusal, tmp_path, table, cause):
    write(tmp_path, {"pump.csv": table})
    assert cause in refusal(small(supply={"pressure": None, "pump_file": "pump.csv"}))


@pytest.mark.parametrize(("first", "warned"), [("300 L/min", True), ("20 L/min", False)])
def test_a_duty_before_the_curve_s_first_point_is_warned_of(run, first, warned):
    result = run(small(supply={"pressure": None, "pump_curve": [[first, "40 m"], ["600 L/min", "22 m"]]}))
    assert any("before the first point" in text for text in result["warnings"]) == warned
