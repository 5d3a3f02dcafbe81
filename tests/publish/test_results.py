"""What docs/results.md says of a scenario's folder, checked on one built site."""

import csv
import json
import math
from datetime import date

import numpy as np
import pytest

from tests.support import command, places, small, write

SEASON = {
    "crop": {"name": "alfalfa", "planted": date(2027, 6, 7), "until": date(2027, 6, 27)},
    "soil": {"texture": "loam"},
    "weather": {"eto": ["5 mm/day"] * 12, "rain": "none"},
}
TWO_LATERALS = {
    "from": ["0 m", "0 m"],
    "to": ["40 m", "0 m"],
    "diameter": "10 cm",
    "valve_spacing": "10 m",
    "laterals": 2,
}
SCENARIOS = {
    "given.toml": small(
        units="us",
        field={"latitude": 45, "longitude": 7},
        lateral={"leaks": "10 %"},
        work={"hours": {"default": "07:00-15:00", "saturday": "12:00-19:00"}, "weeks": 1},
        wind={"speed": "2 m/s", "from": "west"},
        prices={"labour": "20 per hour"},
    ),
    "dry.toml": small(
        layout={"positions": places((10, 10), run_time="1 h")}, work={"start": None, "weeks": 1}
    ),
    "planned.toml": small(layout=None, work={"weeks": 1}),
    "season.toml": small(layout=None, mainline=TWO_LATERALS, work={"weeks": 1}, **SEASON),
    "none.toml": small(lateral={"length": "90 m"}, layout=None),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    done = command("build", write(folder / "scenarios", SCENARIOS), "--out", folder / "site", "--jobs", 1)
    assert done.status == 0, done.err
    return folder / "site"


def result_in(folder):
    return json.loads((folder / "result.json").read_text())


def rows_of(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def test_a_folder_holds_the_files_that_apply(site):
    def names(folder):
        return {file.name for file in (site / folder).iterdir() if file.is_file()}

    def timetables(stem, *kinds):
        return {f"{stem}.csv"} | {f"{stem}{language}.{kind}" for language in ("", ".es") for kind in kinds}

    always = {"index.html", "result.json", "map.csv", "map.svg", "sprinklers.csv", "parts.csv", "network.inp"}
    dated = always | timetables("timetable", "html", "pdf", "ics") | {"today.html", "today.es.html"}
    dated |= {"today.webmanifest", "today.es.webmanifest", "today-worker.js"}
    assert names("dry") == always | timetables("timetable", "html", "pdf")
    assert names("given") == dated | {"plan.kml", "plan.geojson"}
    season = {"soil-water.csv", "today-cycle.html", "today-cycle.es.html"}
    assert names("season") == dated | timetables("season", "html", "pdf", "ics") | season
    assert names(next((site / "planned").glob("moves-*"))) == dated


def test_every_plan_gives_its_own_farthest_point_and_running_rate(site):
    folders = [site / "planned", *(site / "planned").glob("moves-*")]
    assert len(folders) > 1
    x, y = np.meshgrid(np.linspace(0, 40, 401), np.linspace(0, 20, 201))
    for folder in folders:
        result = result_in(folder)
        distances, peak = [], 0
        for position in result["positions"]:
            rate = 0
            for head in position["sprinklers"]:
                distances.append(np.hypot(x - head["x_m"], y - head["y_m"]))
                pattern = result["patterns"][head["pattern"]]
                share = np.interp(distances[-1], pattern["radius_m"], pattern["share_per_m2"], right=0)
                rate += share * head["flow_l_min"] * 60
            peak = max(peak, rate.max())
        assert result["metrics"]["farthest_m"] == pytest.approx(np.min(distances, axis=0).max(), abs=0.2)
        assert f"one position gives up to {peak:.1f} mm/h" in (folder / "index.html").read_text("utf-8")


def test_the_result_is_metric_and_the_tables_follow_the_page(site):
    result, head = result_in(site / "given"), rows_of(site / "given" / "sprinklers.csv")[0]
    assert result["field"]["area_m2"] == 800 and result["positions"][0]["sprinklers"][0]["x_m"] == 10
    assert float(head["x (ft)"]) == pytest.approx(10 / 0.3048, abs=0.01)
    assert list(rows_of(site / "given" / "map.csv")[0]) == [
        "x (ft)",
        "y (ft)",
        "depth (in)",
        "peak_rate (in/h)",
    ]


def test_keys_appear_where_they_apply(site):
    given, dry = result_in(site / "given"), result_in(site / "dry")
    assert given.keys() - dry.keys() == {"later_cycles", "wind", "cost", "routine"}
    assert given["wind"] == {"speed_m_s": 2, "from_deg": 270}
    assert given["cost"] == {"labour": 20, "total": 20}  # two moves of half an hour
    assert given["limits"]["work_hours"] == [["07:00", "19:00"]]
    assert given["limits"]["work_hours_by_day"]["saturday"] == [["12:00", "19:00"]]
    # Four-day cycles meet the week again after seven, and all count from the first day.
    assert [cycle[0]["start_min"] // 1440 for cycle in given["later_cycles"]] == [4, 8, 12, 16, 20, 24]
    # At 45° a degree is 111,132 m of latitude and 78,847 m of longitude. The lateral's centre is at (20, 2).
    centre = given["positions"][0]
    assert (centre["latitude"], centre["longitude"]) == pytest.approx(
        (45 + 2 / 111_132, 7 + 20 / 78_847), abs=1e-7
    )


def test_the_metrics_add_up_from_the_timetable(site):
    result = result_in(site / "given")
    metrics, positions = result["metrics"], result["positions"]
    litres = sum(one["run_min"] * head["flow_l_min"] for one in positions for head in one["sprinklers"])
    assert metrics["water_m3"] == pytest.approx(litres / 1000)
    assert metrics["pumped_m3"] == pytest.approx(1.1 * litres / 1000)
    assert metrics["outside_m3"] == pytest.approx(litres / 1000 - metrics["mean_depth_mm"] * 0.8)
    assert metrics["efficiency"] == pytest.approx(8 / metrics["pumped_m3"])  # 10 mm on 800 m²
    assert (metrics["moves"], metrics["carried_m"]) == (2, 2 * 16)


def test_a_missed_limit_is_placed_and_no_plan_has_no_figures(site):
    (unmet,) = result_in(site / "dry")["unmet"]
    assert unmet["limit"] == "depth"
    assert min(math.dist(unmet["where_m"], (x, 10)) for x in (0, 20)) >= 19  # beyond the throw
    none = result_in(site / "none")
    assert none["unmet"] == [{"limit": "layout", "where_m": None}]
    assert none["positions"] == none["timetable"] == []
    assert {value for key, value in none["metrics"].items() if key != "fewest_moves"} == {0, None}


def test_laterals_that_run_together_count_their_moves_and_share_a_depletion(site):
    result = result_in(site / "season")
    assert len(result["positions"]) == result["metrics"]["moves"] == 4
    assert len(result["season"]["days"]) == 21
    assert {len(day["depletion_mm"]) for day in result["season"]["days"]} == {2}
