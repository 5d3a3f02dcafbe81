"""Farms that are visited only now and then, and the warnings about what that or a dry corner costs."""

import re

import pytest

from tests.follow import follow, rates_by_position
from tests.support import places, small

TWICE_A_DAY = {"hours": ["06:00-07:00", "18:00-19:00"], "pump_timer": False}
FARM = {
    "field": {"length": "60 m", "width": "40 m"},
    "supply": {"pressure": "300 kPa"},
    "lateral": {"length": "36 m", "diameter": "50 mm", "sprinklers": 4},
    "sprinkler": {"nozzle": "4 mm", "radius": "14 m"},
    "water": {"min_depth": "20 mm", "every": "7 days", "max_rate": "10 mm/h"},
    "layout": {"positions": places(*((x, 20, 90) for x in (2, 20.7, 39.3, 58)))},
}


def runs_of(result):
    return [(row["start_min"], row["end_min"]) for row in result["timetable"] if row["action"] == "run"]


def test_the_water_stays_on_until_the_next_visit(run):
    result = run(small(**FARM, work=TWICE_A_DAY))
    assert runs_of(result) == [(390 + 720 * n, 1080 + 720 * n) for n in range(4)]
    assert result["feasible"] and "until someone is there" in result["warnings"][0]
    assert not follow(result)[0]


def test_the_planner_finds_morning_and_evening_sets(run):
    result = run(small(**FARM | {"layout": None}, work=TWICE_A_DAY))
    assert result["feasible"] and result["metrics"]["moves"] <= 4 and result["metrics"]["visits"] <= 4
    assert not follow(result)[0]


def test_a_long_wait_is_pointed_out(run):
    water = FARM["water"] | {"min_depth": "6 mm", "every": "36 h"}
    result = run(small(**FARM | {"water": water}, work={"pump_timer": False}))
    assert "waits 2 days" in " ".join(result["warnings"])  # the second cycle would start at 19:00


@pytest.mark.parametrize(("work", "warned"), [({"move_at": ["07:00"]}, True), ({}, False)])
def test_runs_far_longer_than_needed_are_pointed_out(run, work, warned):
    assert any("Just enough would be" in text for text in run(small(**FARM, work=work))["warnings"]) == warned


def test_an_average_rate_is_that_of_the_worst_cycle(run):
    water = FARM["water"] | {"min_depth": "14 mm", "every": "60 h", "rate_rule": "cycle-average"}
    work = {"hours": ["06:00-10:00", "16:00-20:00"], "pump_timer": False, "move_time": "45 min"}
    result = run(small(**FARM | {"water": water}, work=work | {"round_to": "1 min", "equal_sets": False}))
    rates, averages = rates_by_position(result, 400_000)[0], []  # fine enough to find a cone's tip
    for cycle in (result["timetable"], *result["later_cycles"]):
        runs = [
            (row["position"], row["end_min"] - row["start_min"]) for row in cycle if row["action"] == "run"
        ]
        averages.append(
            sum(rates[label] * time for label, time in runs).max() / sum(time for _, time in runs)
        )
    assert max(averages) > 1.03 * min(averages)
    assert result["metrics"]["peak_rate_mm_h"] == pytest.approx(max(averages), rel=0.003)


def test_the_water_is_not_left_on_through_a_day_off(run):
    result = run(small(**FARM, work=TWICE_A_DAY | {"days_off": ["tuesday"]}))
    assert [start for start, _ in runs_of(result)] == [390, 2 * 1440 + 390, 2 * 1440 + 1110, 3 * 1440 + 390]


def test_the_cost_of_watering_the_last_corner_is_pointed_out(run):
    rows = {"positions": places((20, 10))}  # the corners are 14 m from a head that throws 15
    result, spared = (
        run(small(layout=rows, sprinkler={"radius": "15 m"}, water={"cover": cover}))
        for cover in ("100 %", "90 %")
    )
    told = re.search(r"depth to 90 % of it would take about ([\d.]+) m³", " ".join(result["warnings"]))
    assert float(told[1]) == pytest.approx(spared["metrics"]["water_m3"], rel=0.02)


def test_days_off_are_named_and_the_runs_not_cut_to_a_token(run):
    hours = {"default": "06:00-20:00", "saturday": "08:00-10:30", "sunday": "off"}
    result = run(small(**FARM | {"water": FARM["water"] | {"every": "2 days"}}, work={"hours": hours}))
    assert not result["feasible"] and "Days off leave" in result["problems"][0]
    assert result["metrics"]["min_depth_mm"] >= 20
