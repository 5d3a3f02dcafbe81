import csv
import json
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from tests.farms import hand_line
from tests.follow import rates_by_position, step_faults, wettest
from tests.support import small, toml, write

START, DAYS = date(2027, 6, 7), 56


def season(eto=5.0, **changes):
    """Eight weeks of a crop with Kc 1, over 100 mm of available water of which half is easy to get."""
    tables = {
        "crop": {
            "name": "pasture",
            "until": START + timedelta(DAYS - 1),
            "kc": [1, 1, 1],
            "root_depth": "1 m",
            "allowed_depletion": "50 %",
        },
        "soil": {"texture": "loam", "available_water": "100 mm/m"},
        "weather": {"eto": [f"{eto} mm/day"] * 12, "rain": "none"},
    }
    return small(**tables | changes)


def weather_file(folder, rain=None, skip=()):
    rows = [
        f"{START + timedelta(day)},5,{(rain or {}).get(day, 0)}" for day in range(DAYS) if day not in skip
    ]
    write(folder, {"weather.csv": "\n".join(["Date,ETo (mm),Rain (mm)", *rows])})
    return {"file": "weather.csv"}


def first_watering(result):
    return result["season"]["cycles"][0][0]["start_min"] // 1440


def test_it_waits_while_the_soil_lasts_and_then_keeps_every_position_out_of_stress(run):
    found = run(season())["season"]
    depletion = np.array([day["depletion_mm"] for day in found["days"]])
    assert depletion[:6].tolist() == [[5 * day] * 2 for day in range(1, 7)]
    assert depletion.max() <= 50 and found["totals"]["stress_days"] == 0 and not found["short_weeks"]
    assert found["totals"]["irrigation_mm"] >= 5 * DAYS - 50


def test_rain_delays_the_cycle_by_the_days_that_it_supplies(run, tmp_path):
    dry = first_watering(run(season(weather=weather_file(tmp_path))))
    assert first_watering(run(season(weather=weather_file(tmp_path, {5: 20})))) == dry + 20 // 5


def test_a_system_that_cannot_keep_up_says_when_and_by_how_much(run):
    result = run(season(eto=9, sprinkler={"flow": "2 L/min"}, water={"min_depth": "3 mm"}))
    found = result["season"]
    # Even without a break, 4 L/min is 7.2 mm a day on 800 m², and much of it lands outside.
    assert found["totals"]["unmet_mm"] > (9 - 7.2) * DAYS
    assert found["short_weeks"][-1]["monday"] == "2027-07-26"
    assert "cannot keep up" in " ".join(result["warnings"])


@settings(max_examples=12)
@given(st.dictionaries(st.integers(0, DAYS - 1), st.integers(1, 60), max_size=8), st.booleans())
def test_any_season_keeps_to_the_hours_and_the_rate(run, tmp_path, rain, timer):
    work = {"pump_timer": timer, "days_off": ["sunday"]}
    result = run(season(weather=weather_file(tmp_path, rain), work=work))
    steps = [step for cycle in result["season"]["cycles"] for step in cycle]
    assert step_faults(steps, result["limits"]) == set()
    assert wettest(steps, rates_by_position(result, 400)[0], 60) <= 7.5


def test_gaps_are_never_filled_silently(run, refusal, tmp_path):
    weather = weather_file(tmp_path, skip=(10, 11))
    assert "2027-06-17 – 2027-06-18" in refusal(season(weather=weather))
    assert "interpolated" in " ".join(run(season(weather=weather | {"gaps": "interpolate"}))["notes"])


def test_the_soil_gives_the_rate_limit_and_a_misspelt_name_gets_suggestions(run, refusal):
    # The USDA's 0.2 in/h for level, covered clay.
    limits = run(season(soil={"texture": "clay"}, water={"max_rate": None}))["limits"]
    assert limits["max_rate_mm_h"] == pytest.approx(5.08, abs=0.03)
    assert '"alfalfa"' in refusal(season(crop={"name": "alfafa"}))


def test_the_booklet_has_a_page_for_each_week_of_work_and_agrees_with_the_totals(build, site, run):
    build({"a.toml": season()})
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(site / "a" / "season.pdf").pages]
    assert all("no forecast" in page and "wait one day for each 5.0 mm" in page for page in pages)
    rows = list(csv.DictReader((site / "a" / "season.csv").read_text().splitlines()))
    assert len(pages) == len({row["week"] for row in rows})
    minutes = sum(int(row["minutes"]) for row in rows if row["action"] == "run")
    assert minutes / 60 == pytest.approx(run(season())["season"]["totals"]["pump_h"])


def test_the_pump_does_not_stand_idle_while_the_crop_goes_short(run):
    work = {"pump_timer": False, "hours": ["06:00-07:00", "18:00-19:00"]}
    # 8 L/min is 14 mm a day on 800 m², and half of it lands outside.
    result = run(season(eto=8, sprinkler={"flow": "4 L/min"}, water={"min_depth": "1 mm"}, work=work))
    assert result["season"]["short_weeks"] and result["season"]["totals"]["pump_h"] > 0.85 * 24 * DAYS


def test_longer_sets_are_run_where_the_plan_s_own_cannot_keep_up(run):
    # One move a day brings a set of 8 mm round every 4 days, in which the crop uses 24 mm.
    work = {"hours": "06:00-07:00", "pump_timer": True}
    water = {"min_depth": "8 mm", "every": "4 days", "cover": "75 %"}
    result = run(toml(hand_line(work=work, water=water)))
    runs = [step for cycle in result["season"]["cycles"] for step in cycle if step["action"] == "run"]
    planned = max(position["run_min"] for position in result["positions"])
    assert max(step["end_min"] - step["start_min"] for step in runs) > 2 * planned
    assert result["season"]["totals"]["unmet_mm"] < 5


def test_more_flow_is_advised_for_a_system_that_is_too_small_for_its_crop(run):
    result = run(season(eto=9, sprinkler={"flow": "2 L/min"}, water={"min_depth": None}), remedies=True)
    assert {remedy["toml"].partition(" =")[0] for remedy in result["remedies"]} == {"[sprinkler]\nflow"}


@pytest.mark.parametrize(("days_off", "days"), [([], 2), (["sunday"], 7)])
def test_a_cycle_from_the_crop_spans_the_days_off(run, days_off, days):
    # 11 mm of easy water lasts two days.
    thin = {"texture": "loam", "available_water": "22 mm/m"}
    result = run(season(soil=thin, water={"min_depth": None, "every": None}, work={"days_off": days_off}))
    assert (result["limits"]["every_h"], result["limits"]["min_depth_mm"]) == (24 * days, 5 * days)


@pytest.mark.parametrize(("eto", "line"), [(5, 50), (8, 38), (2, 62), (19, 10)])
def test_the_stress_line_follows_the_days_use(run, eto, line):
    # FAO-56 table 22: p = 0.5 + 0.04 (5 − ETc), and no less than 0.1.
    assert run(season(eto))["season"]["days"][9]["stress_line_mm"] == pytest.approx(line)


def test_a_thirsty_crop_is_watered_before_its_own_stress_line(run):
    result = run(season(eto=8, water={"min_depth": None, "every": None}))
    assert max(max(day["depletion_mm"]) for day in result["season"]["days"]) <= 38
    assert result["limits"]["every_h"] == 24 * (38 // 8)


def runs_of(result):
    return [step for cycle in result["season"]["cycles"] for step in cycle if step["action"] == "run"]


def hay(**crop):
    table = {"name": "pasture", "until": START + timedelta(DAYS - 1), "kc": [1, 1, 1], "root_depth": "1 m"}
    return season(crop=table | {"allowed_depletion": "50 %", "cuttings": [START + timedelta(20)]} | crop)


def test_hay_is_kept_dry_on_ground_that_was_filled_and_the_pipe_comes_off(build, site):
    build({"a.toml": hay(cut_every="25 days", dry_before_cutting="2 days", dry_after_cutting="4 days")})
    result = json.loads((site / "a/result.json").read_text())
    windows = [(18 * 1440, 25 * 1440), (43 * 1440, 50 * 1440)]
    assert [tuple(cutting["dry_min"]) for cutting in result["season"]["cuttings"]] == windows
    assert not [
        one
        for one in runs_of(result)
        for start, end in windows
        if one["start_min"] < end and start < one["end_min"]
    ]
    # Seven dry days use 35 of the 50 mm that are easy to get.
    assert (
        max(result["season"]["days"][17]["depletion_mm"]) <= 15
        and result["season"]["totals"]["stress_days"] == 0
    )
    rows = csv.DictReader((site / "a/season.csv").read_text().splitlines())
    chores = [(row["action"], row["date"]) for row in rows if "-" in row["action"]]
    assert [action for action, _ in chores[:3]] == ["take-off", "lay-back", "take-off"] and chores[0][
        1
    ] == "2027-06-26"


def test_a_long_pause_costs_stress_that_the_same_season_without_it_has_not(run):
    found = run(hay(dry_after_cutting="12 days"))["season"]
    assert found["totals"]["stress_days"] >= 16 - 50 // 5 and found["unpaused_totals"]["stress_days"] == 0


def test_the_example_has_equal_sets_by_day_and_night_and_none_on_cut_hay(example_site):
    result = json.loads((example_site / "forty-acres-season/result.json").read_text())
    assert {one["end_min"] - one["start_min"] for one in runs_of(result)} == {630}
    for cut in (date(2027, 6, 10), date(2027, 7, 20), date(2027, 8, 30)):
        day = (cut - date(2027, 4, 12)).days
        assert all(
            one["end_min"] <= (day - 3) * 1440 or one["start_min"] >= (day + 6) * 1440
            for one in runs_of(result)
        )
    assert "with no pause" in (example_site / "forty-acres-season/index.html").read_text(encoding="utf-8")


def test_an_allocation_is_used_up_and_spread_over_the_season(run):
    ample = run(season())["season"]["totals"]["pumped_m3"]
    result = run(season(supply={"max_water": f"{0.6 * ample:.0f} m3"}))
    assert 0.54 * ample < result["season"]["totals"]["pumped_m3"] <= round(0.6 * ample)
    # Spent as it is wanted, it would be gone by day 38.
    assert runs_of(result)[-1]["start_min"] // 1440 > 40
    assert any("allocation" in warning for warning in result["warnings"])


def test_the_season_keeps_to_the_turns_of_the_ditch(run):
    result = run(season(supply={"hours": {"default": "off", "wednesday": "06:00-22:00"}}))
    assert {(one["start_min"] // 1440 % 7, one["end_min"] // 1440 % 7) for one in runs_of(result)} == {(2, 2)}


TYPED_LOG = {
    "today": START + timedelta(9),
    "watered": [{"date": START + timedelta(6), "position": "1-2", "run_time": "90 min"}],
    "rain": [{"date": START + timedelta(2), "depth": "8 mm"}],
}


def test_the_log_sets_the_soil_from_which_the_coming_days_are_planned(run):
    dry, logged = (run(season(log=log)) for log in ({"today": TYPED_LOG["today"]}, TYPED_LOG))
    assert dry["season"]["days"][8]["depletion_mm"] == [45, 45] and first_watering(dry) == 9
    rates, inner = rates_by_position(logged)
    low_quarter = np.sort(1.5 * (rates["1"] + rates["2"])[:inner])[: inner // 4].mean()
    assert logged["season"]["days"][8]["depletion_mm"] == pytest.approx([45 - 8 - low_quarter] * 2, abs=0.2)
    assert first_watering(logged) > 10


@pytest.mark.parametrize(
    "table",
    [
        "date,position,hours,rain (mm)\n2027-06-09,,,8\n2027-06-13,1,1.5,\n,2,1:30,\n",
        "date,position,hours,rain (mm)\n2027-06-09,,,8.0E+00\n2027-06-13,1-2,90 min,\n",
        "Riego 2027\n\nFecha;Válvula;Duración (min);Lluvia mm\n09/06/2027;;;8,0\n13/06/2027;todas;90;0\n",
    ],
)
def test_a_log_in_a_table_is_the_same_as_one_typed(run, tmp_path, table):
    write(tmp_path, {"log.csv": table})
    assert (
        run(season(log={"today": TYPED_LOG["today"], "file": "log.csv"}))["season"]
        == run(season(log=TYPED_LOG))["season"]
    )


def test_the_stations_record_serves_up_to_today_and_the_averages_after(run, tmp_path):
    record = weather_file(tmp_path, {3: 12}, skip=range(12, DAYS))
    days = run(
        season(
            weather=record | {"eto": ["3 mm/day"] * 12, "rain": "none"}, log={"today": START + timedelta(10)}
        )
    )["season"]["days"]
    assert [day["eto_mm"] for day in days[8:12]] == [5, 5, 3, 3] and days[3]["rain_mm"] == 12


def test_a_log_that_cannot_be_right_is_refused(refusal):
    assert '"7" is not a position' in refusal(season(log={"watered": [{"date": START, "position": 7}]}))
    assert "which is after" in refusal(season(log=TYPED_LOG | {"today": START}))
    assert "needs a season" in refusal(small(log=TYPED_LOG))
