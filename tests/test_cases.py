"""Plans whose figures were worked out independently, and every shipped example."""

import json

import pytest

import reportgen
from tests.follow import follow
from tests.support import CASES, ROOT


def test_six_given_positions():
    result = reportgen.run(CASES / "given-six.toml")
    metrics = result["metrics"]
    assert result["feasible"] and metrics["moves"] == 6
    assert metrics["du"] == pytest.approx(0.925, abs=0.0005)
    assert metrics["min_depth_mm"] == pytest.approx(21.6, abs=0.05)
    assert metrics["water_m3"] == pytest.approx(6 * 125 * 150 / 1000)
    assert follow(result)[0] == set()


def test_two_given_positions_leave_the_corners_short():
    result = reportgen.run(CASES / "given-two.toml")
    assert not result["feasible"]
    assert result["metrics"]["min_depth_mm"] == pytest.approx(19.55, abs=0.005)
    assert result["metrics"]["du"] == pytest.approx(0.637, abs=0.0005)
    (unmet,) = result["unmet"]
    assert unmet["limit"] == "depth" and unmet["where_m"] in result["field"]["outline_m"]
    assert (
        "19.5 mm where 20 mm" in result["problems"][0]
        and "Leave the run times to be worked out" in result["problems"][0]
    )
    assert follow(result)[0] == {"depth"}


def test_the_quarter_mile_line():
    result = reportgen.run(CASES / "quarter-mile.toml")
    assert result["feasible"] and result["metrics"]["moves"] == 22
    assert result["metrics"]["du"] == pytest.approx(0.801, abs=0.005)
    assert result["metrics"]["water_m3"] == pytest.approx(8800, rel=0.01)
    assert {step["start_min"] % 1440 for step in result["timetable"] if step["action"] == "move"} == {
        420,
        1140,
    }


@pytest.mark.parametrize("name", [file.stem for file in sorted((ROOT / "scenarios").glob("[!_]*.toml"))])
def test_an_example_and_its_alternatives_say_what_they_do(example_site, name):
    files = sorted((example_site / name).rglob("result.json"))
    assert files
    for file in files:
        result = json.loads(file.read_text())
        broken, figures = follow(result, cells=20_000)
        assert not (result["feasible"] and broken)
        if "wind" not in result:  # the follower knows only still air
            assert result["metrics"]["du"] == pytest.approx(figures["du"], abs=0.01)
        assert result["metrics"]["mean_depth_mm"] == pytest.approx(figures["mean_depth_mm"], rel=0.01)


def test_every_example_with_worked_out_times_starts_on_the_quarter_hour_or_says_why_not(example_site):
    for file in example_site.glob("*/result.json"):
        result = json.loads(file.read_text())
        if routine := result.get("routine"):
            moves = [step for step in result["timetable"] if step["action"] == "move"]
            # One lateral moved straight after another is the same job on the sheet.
            jobs = {move["start_min"] for move in moves} - {move["end_min"] for move in moves}
            on_the_quarter = all(start % 15 == 0 for start in jobs)
            assert on_the_quarter or "not rounded" in (file.parent / "index.html").read_text(
                encoding="utf-8"
            ), file
            assert routine["extra_water"] <= 0.05
