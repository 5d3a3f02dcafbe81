"""A log as people keep it: each cell is credited, or is named, or the file is refused."""

import json

import pytest

from tests.farms import day, hand_line
from tests.support import command, toml, write

GAUGE = "date,rain (mm),note\n2027-06-08,8,\n2027-06-12,3.5,\n2027-06-14,5,\n"
TWO_FIELDS = (
    "date,field,position,hours,rain (mm)\n2027-06-10,Creek,1,4,\n,,2,6,\n2027-06-10,Hilltop,1,9,\n,,2,9,\n"
    "2027-06-12,,,,7\n"
)


@pytest.fixture
def scenario(tmp_path):
    def with_log(table, title="Creek", **keys):
        write(tmp_path, {"log.csv": table})
        return toml({"title": title} | hand_line(days=21, log={"file": "log.csv", "today": day(20), **keys}))

    return with_log


@pytest.fixture
def inspect(saved):
    def found(text, *flags):
        done = command("inspect", saved(text), "--json", *flags)
        return json.loads(done.out) if done.status == 0 else done.err

    return found


def logged_hours(result):
    steps = [step for cycle in result["season"]["cycles"] for step in cycle if step["action"] == "run"]
    return (
        result["season"]["totals"]["pump_h"] - sum(step["end_min"] - step["start_min"] for step in steps) / 60
    )


def rain_of(result):
    return {number: day["rain_mm"] for number, day in enumerate(result["season"]["days"]) if day["rain_mm"]}


@pytest.mark.parametrize(
    ("header", "first", "second", "minutes"),
    [
        ("time on (h)", "4", "6", [240, 360]),
        ("hours,minutes", "2,45", "3,30", [165, 210]),
        ("Min,Hrs", "45,2", "30,", [165, 30]),
        ("hours,minutes", "2.5,150", "1,60", [150, 60]),
        ("on,off", "06:30,18:00", "7 pm,6:15 am", [690, 675]),
        ("start,stop,hours", "06:00,18:00,11", "18:00,06:00,10.5", [660, 630]),
        ("duration", "2 h 45 min", "90 min", [165, 90]),
    ],
)
def test_run_times_in_their_usual_forms(inspect, header, first, second, minutes):
    found = inspect(f"date,position,{header}\n2027-06-10,1,{first}\n2027-06-11,2,{second}\n")
    assert found["kind"] == "log"
    assert [entry["run_min"] for entry in found["watered"]] == minutes


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("hours,minutes", "2,300", "disagree"),
        ("on,off", "06:00,", "needs a time of day"),
    ],
)
def test_a_row_with_two_readings_is_refused(inspect, columns, cells, cause):
    assert cause in inspect(f"date,position,{columns}\n2027-06-10,1,{cells}\n")


def test_of_two_columns_for_one_thing_the_other_is_named(inspect):
    found = inspect("date,set,valve,hours,run time (h)\n2027-06-10,1,4,2,3\n")
    assert found["watered"] == [{"date": "2027-06-10", "position": "4", "run_min": 120}]
    assert 'figures under "set", "run time (h)" were not used' in found["notes"][0]


def test_figures_that_are_not_understood_are_warned_of_and_remarks_are_listed(run, scenario):
    result = run(scenario("date,position,water (h),by\n2027-06-10,1,4,us\n"))
    assert any('"water (h)"' in text and "as planned" in text for text in result["warnings"])
    assert any('"water (h)", "by"' in text for text in result["notes"])


@pytest.mark.parametrize("total", [",16.5,Total", "Total June,16.5,", ",16.5,", ",16.5,sum of the above"])
def test_a_total_is_not_more_rain(run, scenario, total):
    result = run(scenario(GAUGE + total))
    assert rain_of(result) == {1: 8, 5: 3.5, 7: 5}
    assert any("on these lines: 5" in text for text in result["notes"])


def test_a_second_reading_of_a_day_is_more_rain(run, scenario):
    assert rain_of(run(scenario(GAUGE + ",2,evening")))[7] == 7


@pytest.mark.parametrize(("title", "keys", "hours"), [("Creek", {}, 10), ("Mine", {"field": "hilltop"}, 18)])
def test_only_this_field_s_rows_are_credited_and_the_gauge_serves_all(run, scenario, title, keys, hours):
    result = run(scenario(TWO_FIELDS, title, **keys))
    assert logged_hours(result) == pytest.approx(hours)
    assert rain_of(result) == {5: 7}
    assert any("other fields were left out" in text for text in result["notes"])


def test_a_log_of_several_fields_asks_which(refusal, scenario, inspect):
    assert '"Creek", "Hilltop"' in refusal(scenario(TWO_FIELDS, "Mine"))
    assert [entry["run_min"] for entry in inspect(TWO_FIELDS, "--field", "Creek")["watered"]] == [240, 360]


def test_from_the_first_entry_to_today_a_day_with_no_reading_had_no_rain(run, tmp_path):
    station = "\n".join(["Date,ETo (mm),Rain (mm)", *(f"{day(number)},6,2" for number in range(10))])
    write(tmp_path, {"station.csv": station})
    log = {
        "watered": [{"date": day(2), "position": 1, "run_time": "4 h"}],
        "rain": [{"date": day(4), "depth": "9 mm"}],
        "today": day(7),
    }
    weather = {"file": "station.csv", "year": 2027, "eto": None, "rain": None}
    result = run(toml(hand_line(days=10, weather=weather, log=log)))
    assert [entry["rain_mm"] for entry in result["season"]["days"]] == [2, 2, 0, 0, 9, 0, 0, 2, 2, 2]


def test_a_date_in_the_wrong_year_is_named_and_does_not_start_the_gauge(run, scenario):
    table = "date,position,hours,rain (mm)\n2027-06-10,1,4,\n2026-06-11,2,6,9\n2027-06-12,3,5,\n"
    result = run(scenario(table))
    assert logged_hours(result) == pytest.approx(9)
    assert any("before the season" in text and "2026-06-11" in text for text in result["warnings"])
    assert any("gives the rain from 2027-06-10" in text for text in result["notes"])


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        ("2027-06-10,1-4,150", "150 h"),
        ("2027-06-08,1,20\n2027-06-09,1-4,20\n2027-06-10,1,20", "80 h"),
        ("2027-06-10,1-4,11", None),  # a round, under the day on which it began
    ],
)
def test_more_hours_than_there_were_are_warned_of(run, scenario, rows, hours):
    warnings = run(scenario(f"date,position,hours\n{rows}\n"))["warnings"]
    said = [text for text in warnings if "more than a day holds" in text]
    assert [hours in text for text in said] == ([True] if hours else [])
