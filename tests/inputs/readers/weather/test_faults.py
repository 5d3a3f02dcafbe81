"""Files that users bring, one trap each, and the same files damaged at random."""

import json
import random
import re
from contextlib import suppress

import pytest

from reportgen.common.errors import InputError
from reportgen.inputs.readers.weather.read import read_weather
from reportgen.inputs.readers.weather.types import WeatherOptions
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import Defaults
from tests.support import ROOT, command

FOLDER = ROOT / "tests" / "inputs" / "faults" / "weather"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
TABLES = [name for name in EXPECTED if not name.endswith(".toml")]


@pytest.mark.parametrize("name", TABLES)
def test_a_file_gives_its_expected_days(name):
    expected = EXPECTED[name]
    done = command("inspect", FOLDER / name, "--json", *expected.get("args", ()))
    if "refused_naming" in expected:
        assert done.status == 1 and expected["refused_naming"] in done.err.replace(name, "")
        return
    assert done.status == 0, done.err
    days = {day["date"]: day for day in json.loads(done.out)["days"]}
    assert len(days) == expected.get("days", len(days))
    for day, values in expected["on"].items():
        found = {key: days[day][key] for key in values}
        assert found == pytest.approx(values, abs=expected.get("within", 0.06))


@pytest.mark.parametrize("left_out", [b"", b'timezone = "America/Boise"'], ids=["zone", "longitude"])
def test_a_season_has_the_days_of_its_field(left_out):
    path = FOLDER / "weather-utc-hours.toml"
    season = load_scenario(path, Defaults(), path.read_bytes().replace(left_out, b"")).scenario.season
    for day, values in EXPECTED[path.name]["on"].items():
        at = int(day[-2:]) - season.start.day
        found = {"eto_mm": 1000 * season.eto[at], "rain_mm": 1000 * season.rain[at]}
        assert found == pytest.approx(values, abs=0.06)


ODD_CELLS = [
    *(b"", b"-99", b"1e999", b"9" * 30, b"nan", b"24:00", b"99:99", b"0", b"1/0", b"!", b"@", b"#", b'"'),
    *(b"time", b"Date", b"Total", b"mar", b"9999999999", b"2025-02-30", b"2025-06-14T00:00+19:59", b"\xb2"),
]


def damaged(data, rng):
    lines = data.split(b"\n")
    at = rng.randrange(min(len(lines), rng.choice([8, 1000])))
    match rng.randrange(6):
        case 0:
            del lines[at]
        case 1:
            lines.insert(at, rng.choice(lines))
        case 2:
            return data[: rng.randint(0, len(data))]
        case 3:
            place = rng.randint(0, len(data))
            return data[:place] + rng.randbytes(1) + data[place + 1 :]
        case _:
            cells = re.split(rb"([,;\t ]+)", lines[at])
            cells[rng.randrange(0, len(cells), 2)] = rng.choice(ODD_CELLS)
            lines[at] = b"".join(cells)
    return b"\n".join(lines)


@pytest.mark.parametrize("name", TABLES)
def test_a_damaged_file_gives_plausible_days_or_a_refusal(saved, name):
    rng = random.Random(name)
    site = {"units": "metric", "latitude": 45, "elevation": 100, "wind_height": 2}
    for _ in range(20):
        data = (FOLDER / name).read_bytes()
        for _ in range(rng.randint(1, 3)):
            data = damaged(data, rng)
        options = WeatherOptions(**site, timezone=rng.choice([None, "America/Santiago"]))
        with suppress(InputError):
            days = read_weather(saved(data), options).days
            assert [day.date for day in days] == sorted({day.date for day in days}), data
            assert all(0 <= (day.eto or 0) < 0.05 and 0 <= (day.rain or 0) <= 1 for day in days), data
