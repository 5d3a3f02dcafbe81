"""A grower's routine: sets that fill the slots between move times, run times, and staggered laterals."""

import math
from datetime import date
from itertools import pairwise

import numpy as np
import pytest

from tests.farms import NO_CROP, day, hand_line
from tests.follow import follow, rates_by_position
from tests.follow_farms import DAY, field_faults, spans_of, steps_of
from tests.support import EVEN_RATE, even, places, toml

TWICE_A_DAY = {"move_at": ["06:00", "18:00"]}
TYPED = {"min_depth": "25 mm", "every": "7 days", "cover": "85 %"}
TURN = {"from": "2027-06-07 06:00", "every": "14 days", "lasts": "10 days"}


def runs(cycles):
    return spans_of(steps_of(cycles, "run"))


def lengths(cycles):
    return {end - start for start, end in runs(cycles)}


def cycles_of(result):
    return [result["timetable"], *result.get("later_cycles", ())]


def one_spot(flow, days=60, eto=5, work=None, supply=None, **soil):
    """An evenly watered square, with Kc 1 and by default 100 mm of water of which half is easy to get."""
    tables = hand_line(days=days, eto=eto, soil={"available_water": "100 mm/m"} | soil)
    return even(
        sprinkler={"flow": f"{flow} L/min"},
        water={"min_depth": None, "every": None, "max_rate": "50 mm/h"},
        work={"hours": "06:00-21:00", "move_time": "1 h", "pump_timer": False} | TWICE_A_DAY | (work or {}),
        supply=supply or {},
        layout={"positions": places((10, 10))},
        **{name: tables[name] for name in ("crop", "soil", "weather")},
    )


def slot_depth(flow):
    return 11 * EVEN_RATE * flow / 20


def test_a_cycle_from_the_crop_lasts_as_long_as_one_slots_water(run):
    result = run(one_spot(60))  # 31.5 mm a set, at 5 mm a day
    assert runs([result["timetable"]]) == [(7 * 60, 18 * 60)]
    assert (result["limits"]["every_h"], result["limits"]["min_depth_mm"]) == (6 * 24, 30)


def test_the_season_pumps_the_fewest_whole_slots_that_spare_the_crop(run):
    season = run(one_spot(60))["season"]
    # Of the 300 mm that the crop uses, the soil gives up to 50.
    assert len(runs(season["cycles"])) in (math.ceil(250 / slot_depth(60)), math.ceil(255 / slot_depth(60)))
    assert lengths(season["cycles"]) == {11 * 60} and season["totals"]["stress_days"] == 0
    assert {day["available_mm"] for day in season["days"]} == {100}


def test_the_soil_is_filled_before_the_water_goes(run):
    season = run(one_spot(30, supply={"closed": "2027-07-01 to 2027-07-08"}))["season"]
    # Eight days take 40 of the 50 mm that are easy to get, and a set gives 16.
    assert season["days"][23]["depletion_mm"][0] <= 10 and season["totals"]["stress_days"] == 0


def test_a_slot_that_would_overfill_the_soil_gives_way_to_one_shorter_set_by_day(run):
    result = run(one_spot(200))  # a whole slot gives 105 mm
    season = result["season"]
    (minutes,) = lengths(season["cycles"])
    assert 35 <= minutes / 660 * slot_depth(200) <= 55
    assert {start % DAY for start, _ in runs(season["cycles"])} == {7 * 60}
    assert max(lengths(cycles_of(result))) / 660 * slot_depth(200) <= 60
    assert season["totals"]["stress_days"] == 0 and not result["warnings"][1:]


def test_sets_that_nobody_can_stop_sooner_are_said_to_overfill(run):
    result = run(one_spot(200, work={"hours": ["06:00-07:00", "18:00-19:00"]}))
    assert lengths(result["season"]["cycles"]) == {660}
    assert any("more than the soil holds: up to 105" in warning for warning in result["warnings"])


def test_a_system_that_is_too_small_runs_flat_out_and_is_said_to_be(run):
    result = run(toml(hand_line(valves=8, days=60, eto=8, sprinkler={"flow": "4 L/min"}, work=TWICE_A_DAY)))
    assert [problem["limit"] for problem in result["unmet"]] == ["crop"]
    assert "too small for the crop: flat out, it gets round once in about" in result["problems"][0]
    assert lengths(cycles_of(result)) == {660} and result["limits"]["every_h"] == 4 * 24
    assert result["season"]["totals"]["pump_h"] > 0.85 * 22 * 60


def test_a_typed_depth_that_takes_too_long_lengthens_the_cycle_and_not_cuts_the_sets(run):
    water = TYPED | {"min_depth": "50 mm", "every": "3 days"}
    result = run(toml(hand_line(water=water, work=TWICE_A_DAY | {"equal_sets": True}, **NO_CROP)))
    assert lengths(cycles_of(result)) == {23 * 60} and result["repeats_after_min"] == 4 * DAY
    assert [problem["limit"] for problem in result["unmet"]] == ["time"] and "too small" in result[
        "problems"
    ][0]


@pytest.mark.parametrize("hours", [TURN, TURN | {"from": "2027-06-09 18:00"}])
def test_sets_run_from_move_to_move_within_a_turn(run, hours):
    tables = hand_line(days=60, supply={"hours": hours}, work=TWICE_A_DAY)
    result = run(toml(tables))
    for cycles in (cycles_of(result), result["season"]["cycles"]):
        assert {(start % 720, end % 720) for start, end in runs(cycles)} == {(7 * 60, 6 * 60)}
    assert field_faults(tables, result, result["season"]["cycles"], day(0), result["season"]) == set()


def test_with_night_power_a_set_is_the_part_of_its_slot_that_has_water(run):
    work = TWICE_A_DAY | {"pump_timer": True}
    result = run(
        toml(
            hand_line(
                water=TYPED | {"min_depth": "15 mm"}, supply={"hours": "21:00-05:00"}, work=work, **NO_CROP
            )
        )
    )
    assert runs([result["timetable"]]) == [
        (night * DAY + 21 * 60, night * DAY + 29 * 60) for night in range(4)
    ]


def test_a_run_time_holds_for_every_valve_and_all_season(run):
    result = run(toml(hand_line(work={"run_time": "7 h"})))
    assert lengths(cycles_of(result)) == lengths(result["season"]["cycles"]) == {7 * 60}
    assert result["feasible"] and not follow(result)[0]


def test_a_positions_own_run_time_comes_before_that_of_work(run):
    positions = places((10, 10), run_time="3 h") + places((10, 11))
    result = run(even(layout={"positions": positions}, work={"run_time": "5 h"}))
    assert [position["run_min"] for position in result["positions"]] == [180, 300]


def test_the_planner_keeps_to_a_run_time(run):
    result = run(even(layout={"positions": None}, work={"run_time": "6 h"}))
    assert result["feasible"] and lengths(cycles_of(result)) == {360}


def two_lines(**work):
    return hand_line(water=TYPED, mainline={"laterals": 2}, work=TWICE_A_DAY | work, **NO_CROP)


def by_lateral(result, action):
    steps = steps_of([result["timetable"]], action)
    return [spans_of(step for step in steps if step["lateral"] == lateral) for lateral in (1, 2)]


def test_one_crew_stops_both_laterals_unless_they_are_staggered(run):
    together, staggered = (run(toml(two_lines(stagger=stagger))) for stagger in (False, True))
    assert by_lateral(together, "run") == [[(480, 1080), (1200, 1800)]] * 2
    assert by_lateral(staggered, "run") == [[(420, 1080), (1140, 1800)], [(480, 1140), (1200, 1860)]]
    assert by_lateral(staggered, "move") == by_lateral(together, "move")
    assert staggered["metrics"]["water_m3"] == pytest.approx(4 * 11 * 24 * 0.06)
    assert staggered["metrics"]["pump_h"] == 24 and not follow(staggered)[0]


def test_a_staggered_lateral_runs_until_the_crew_gets_to_it_after_a_long_carry(run):
    tables = hand_line(8, water=TYPED | {"every": "2 days"}, mainline={"laterals": 2}, **NO_CROP)
    tables["work"] |= TWICE_A_DAY | {"stagger": True, "carry_back_time": "90 min"}
    result = run(toml(tables))
    for moves, lateral_runs in zip(by_lateral(result, "move"), by_lateral(result, "run"), strict=True):
        following = [start for start, _ in moves[1:]] + [moves[0][0] + 2 * DAY]
        assert lateral_runs == list(zip([end for _, end in moves], following, strict=True))
    assert result["feasible"] and result["metrics"]["visits"] == 0
    assert follow(result)[1]["mean_depth_mm"] == pytest.approx(result["metrics"]["mean_depth_mm"], rel=0.01)


def test_staggered_laterals_have_a_line_each_on_the_sheet(build, site):
    build({"a.toml": toml(two_lines(stagger=True))})
    page = (site / "a/timetable.html").read_text(encoding="utf-8")
    assert "Move the pipe at 06:00 and 18:00, water for 11 h at each set" in page
    assert "Move the laterals in turn" in page
    assert "08:00–19:00" in page and "07:00–18:00" in page


def test_a_log_credits_only_the_lateral_that_it_names(run):
    log = {"today": day(7), "watered": [{"date": day(6), "position": "1, 2", "run_time": "10 h"}]}
    season = run(toml(hand_line(mainline={"laterals": 2}, log=log)))["season"]
    both = run(
        toml(
            hand_line(mainline={"laterals": 2}, log=log | {"watered": [{"date": day(6), "run_time": "10 h"}]})
        )
    )
    assert season["days"][6]["irrigation_mm"] == pytest.approx(both["season"]["days"][6]["irrigation_mm"] / 2)
    depletion = dict(zip(map(tuple, season["depletion_at"]), season["days"][6]["depletion_mm"], strict=True))
    assert depletion["4",] == 7 * 6 and depletion["1",] < 21
    first_round = [step["position"] for step in steps_of(season["cycles"][:1], "run")]
    assert first_round[-2:] == ["3", "4"] and "2" not in first_round
    assert both["season"]["depletion_at"] == [["1", "3"], ["2", "4"]]


def low_quarter(result, ground=slice(None)):
    rates, inner = rates_by_position(result, 20_000)
    depths = sum(rates[position["label"]] * position["run_min"] / 60 for position in result["positions"])
    ascending = np.sort(depths[:inner])[ground]
    return ascending[: len(ascending) // 4].mean()


def test_a_depth_from_the_crop_is_for_the_driest_quarter(run):
    result = run(toml(hand_line(work={"pump_timer": True, "round_to": "1 min"})))
    assert result["feasible"] and result["metrics"]["min_depth_mm"] < 0.7 * 54
    assert low_quarter(result) == pytest.approx(result["limits"]["min_depth_mm"], rel=0.015)
    assert len({position["run_min"] for position in result["positions"]}) == 1


@pytest.mark.parametrize("work", [{"pump_timer": True}, TWICE_A_DAY])
def test_ground_that_no_sprinkler_reaches_is_told_of_and_lengthens_no_set(run, work):
    plain = run(toml(hand_line(work=work)))
    # The last lateral is at x = 42 m and throws 12 m, so nothing lands on the last 10 m of 64.
    longer = run(toml(hand_line(work=work, field={"length": "64 m"})))
    assert longer["metrics"]["unreached"] == pytest.approx(11 / 64, abs=0.02)
    assert longer["season"]["left_out"] == pytest.approx(longer["metrics"]["unreached"])
    assert any("No sprinkler reaches 1" in warning for warning in longer["warnings"])
    # The thin edge of the last lateral's throw is now within the field, and is all that tells.
    assert max(lengths(cycles_of(longer))) < 1.5 * max(lengths(cycles_of(plain)))


def test_a_typed_depth_on_ground_out_of_reach_fails_with_sets_of_one_slot(run):
    water = TYPED | {"cover": "100 %", "min_depth": "15 mm"}
    result = run(toml(hand_line(water=water, work=TWICE_A_DAY, field={"length": "64 m"}, **NO_CROP)))
    assert [problem["limit"] for problem in result["unmet"]] == ["depth"] and "nearest" in result["problems"][
        0
    ]
    assert lengths(cycles_of(result)) == {660}


def test_a_crop_of_which_over_a_quarter_is_out_of_reach_fails(run):
    assert "depth" in [
        problem["limit"] for problem in run(toml(hand_line(field={"length": "80 m"})))["unmet"]
    ]


@pytest.mark.parametrize(
    "closed", ["2027-06-15 to 2027-06-21", "2027-06-14 to 2027-06-27", "2027-06-08 to 2027-06-08"]
)
def test_a_closure_is_waited_out_and_fails_no_plan(run, closed):
    tables = hand_line(water=TYPED, supply={"closed": closed}, work=TWICE_A_DAY, **NO_CROP)
    result = run(toml(tables))
    assert result["feasible"] and field_faults(tables, result, cycles_of(result), day(0)) == set()


def test_a_cycle_is_begun_sooner_to_be_done_before_a_closure(run):
    tables = hand_line(
        water=TYPED, supply={"closed": "2027-06-15 to 2027-06-21"}, work=TWICE_A_DAY, **NO_CROP
    )
    second = runs(run(toml(tables))["later_cycles"][:1])
    # Four sets take two days, and the last ends at 06:00.
    assert (second[0][0], second[-1][1]) == (5 * DAY + 420, 7 * DAY + 360)


def test_water_that_comes_more_seldom_than_the_cycle_is_the_reason_given(run):
    turn = TURN | {"lasts": "4 days"}
    (problem,) = run(toml(hand_line(water=TYPED, supply={"hours": turn}, **NO_CROP)))["problems"]
    assert "comes only every 14 days" in problem and "a cycle of 7 days cannot be kept" in problem


def test_no_run_outlasts_the_season_and_its_totals_are_those_printed(run):
    tables = hand_line(days=39, eto=8, supply={"hours": "01:00-09:00"}, work={"pump_timer": True})
    result = run(toml(tables))
    season = result["season"]
    assert field_faults(tables, result, season["cycles"], day(0), season) == set()
    assert 36 * DAY < runs(season["cycles"])[-1][1] <= 39 * DAY


def test_a_round_once_begun_is_carried_through(run):
    season = run(toml(hand_line(6, days=60, work=TWICE_A_DAY, water={"cover": "60 %"})))["season"]
    for cycle in season["cycles"]:
        assert {later[0] - earlier[1] for earlier, later in pairwise(runs([cycle]))} <= {60}


def test_move_times_outside_the_hours_are_kept_and_reported(run):
    result = run(toml(hand_line(water=TYPED, work={"move_at": ["05:00", "22:00"]}, **NO_CROP)))
    assert "hours" in [problem["limit"] for problem in result["unmet"]]
    assert {start % DAY for start, _ in spans_of(steps_of([result["timetable"]], "move"))} <= {300, 1320}


def test_rotating_takes_no_more_slots_than_the_depth_needs(run):
    work = TWICE_A_DAY | {"style": "rotating"}
    assert run(toml(hand_line(water=TYPED, work=work, **NO_CROP)))["metrics"]["pump_h"] == 4 * 11


def test_pulses_stay_an_hour_apart_as_the_clocks_go_forward(run):
    work = {
        "start": date(2027, 3, 13),
        "timezone": "America/Boise",
        "pump_timer": True,
        "hours": "19:00-23:00",
    }
    crop = {"until": date(2027, 3, 25)}
    tables = hand_line(work=work, crop=crop, water={"max_rate": "4 mm/h"}, soil={"initial_depletion": "50 %"})
    starts = [start for start, _ in runs(run(toml(tables))["season"]["cycles"])]
    change = DAY + 120
    elapsed = [start - 60 * (start > change) for start in starts if abs(start - change) < 200]
    assert len(elapsed) > 3 and set(np.diff(elapsed)) == {60}
