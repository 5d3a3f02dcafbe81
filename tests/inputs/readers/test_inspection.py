import contextlib
import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from reportgen.analysis.audit import audit
from reportgen.common.errors import InputError
from reportgen.inputs.readers.cans.profiles import read_profile
from reportgen.inputs.readers.cans.read import read_cans
from reportgen.inputs.readers.catalogue import read_catalogue
from reportgen.inputs.readers.inspection import inspect_file
from reportgen.inputs.readers.log import LogOptions, read_log
from reportgen.inputs.readers.pump_curve import read_pump_curve
from reportgen.inputs.readers.weather.types import WeatherOptions

FILES = {
    "weather": "date,ETo (in),rain (in)\n2024-06-01,0.2,\n2024-06-02,0.1,1\n",
    "boundary": '{"type":"Polygon","coordinates":[[[0,0],[0.001,0],[0.001,0.001],[0,0.001]]]}',
    "cans": "y (m),-3,-1,1,3\n1,1,8,9,2\n3,2,7,,1\n",
    "log": "date,field,position,hours,minutes,rain (mm)\n2027-06-10,A,1-2,4,30,\n,A,3,2:15,,T\n,,,,,5\n",
    "pump curve": "flow (L/min),head (m)\n0,40\n300,35\n",
    "table": "name,colour\nA,red\nB,green\n",
    "catalogue": "model,pressure (kPa),flow (L/min),radius (m)\nA,300,20,12\nB,350,22,13\n",
}
PIECES = [
    "",
    ",",
    ";",
    "\t",
    "\n",
    " ",
    '"',
    "#",
    "-",
    "0",
    "1e308",
    "NA",
    "x",
    "Total",
    "(",
    "[]",
    "é",
    "\0",
]


@pytest.mark.parametrize("kind", FILES)
def test_kind_comes_from_the_content_and_the_result_is_plain_json(saved, kind):
    one, other = (inspect_file(saved(FILES[kind], name), WeatherOptions()) for name in ("a.kml", "b.csv"))
    assert one == other
    assert json.loads(json.dumps(one | {"notes": []}, allow_nan=False))["kind"] == kind


def test_days_are_in_millimetres_and_areas_in_square_metres(saved):
    days = inspect_file(saved(FILES["weather"]), WeatherOptions())["days"]
    assert days[0] == {"date": "2024-06-01", "eto_mm": 5.08, "rain_mm": None}
    (field,) = inspect_file(saved(FILES["boundary"]), WeatherOptions())["fields"]
    assert field["area_m2"] == pytest.approx(111.319 * 110.574, rel=1e-4)  # 0.001° each way at the equator


@settings(derandomize=True, deadline=None, max_examples=300, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from([*FILES.values(), "r_m,depth\n1,4\n2,3\n3,0\n", "4,5,6\n7,5,3\n"]),
    st.lists(st.tuples(st.integers(0, 80), st.integers(0, 6), st.sampled_from(PIECES)), max_size=4),
)
def test_damaged_files_raise_nothing_but_input_errors(saved, text, edits):
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    readers = [
        lambda path: inspect_file(path, WeatherOptions()),
        lambda path: audit(read_cans(path), lateral_spacing=5),
        read_catalogue,
        read_pump_curve,
        lambda path: read_log(path, LogOptions()),
        read_profile,
    ]
    for reader in readers:
        with contextlib.suppress(InputError):
            reader(saved(text))
