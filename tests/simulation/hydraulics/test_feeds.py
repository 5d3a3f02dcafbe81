"""Hoses, mainlines and the pump, through the command and against arithmetic."""

import csv
import math
import re

import numpy as np
import pytest

import reportgen
from tests.farms import day, hand_line
from tests.follow import follow
from tests.support import CASES, places, small, toml

METRE = 9.80665  # kPa
STEADY = {"flow": "50 L/min"}  # so that each pipe's flow is known beforehand
SHED = {"holes": [[[2, 4], [8, 4], [8, 16], [2, 16]]], "outline_unit": "m"}


def friction(litres_a_minute, length, bore, c):
    """Hazen-Williams, in kPa."""
    return METRE * 10.67 * length * (litres_a_minute / 60_000 / c) ** 1.852 / bore**4.871


def velocity_head(litres_a_minute, bore):
    return (litres_a_minute / 60_000 / (math.pi / 4 * bore**2)) ** 2 / 2


def hose(**keys):
    return {"length": "40 m", "diameter": "32 mm", "hydrants": [["0 m", "10 m"]]} | keys


def mainline(**keys):
    table = {
        "from": ["0 m", "0 m"],
        "to": ["40 m", "0 m"],
        "diameter": "60 mm",
        "valve_spacing": "20 m",
    } | keys
    return {key: value for key, value in table.items() if value is not None}


def on_mainline(main, **tables):
    return small(**{"layout": None, "mainline": main, "sprinkler": STEADY} | tables)


def test_the_whole_hose_its_hydrant_and_the_rise_count(run):
    result = run(
        small(field={"slope": "10 %", "downhill": "south"}, sprinkler=STEADY, hose=hose(valve_loss=3))
    )
    lost = friction(100, 40, 0.032, 150) + 3 * velocity_head(100, 0.032)
    first_heads = [position["sprinklers"][0]["pressure_kpa"] for position in result["positions"]]
    assert first_heads == pytest.approx([420 - lost - METRE * (1 + rise) for rise in (-0.8, 0.8)], abs=0.01)
    assert result["hose"] == {"length_m": 40, "hydrants_m": [[0, 10]]}


def test_a_hose_goes_round_a_hole_from_the_nearest_hydrant(run):
    layout = {"positions": places((20, 11), (20, 18, 180))}
    result = run(small(field=SHED, layout=layout, hose=hose(hydrants=[["0 m", "10 m"], ["45 m", "18 m"]])))
    assert [one["hose_m"] for one in result["positions"]] == [
        [[0, 10], [2, 16], [8, 16], [10, 11]],
        [[45, 18], [30, 18]],
    ]


def test_a_hose_too_short_to_go_round_a_hole_is_marked_at_the_inlet(run):
    result = run(small(field=SHED, layout={"positions": places((20, 11))}, hose=hose(length="15 m")))
    assert {"limit": "hose", "where_m": [10, 11]} in result["unmet"]


@pytest.mark.parametrize(("length", "reaches"), [(12.81, True), (12.8, False)])
def test_a_given_position_must_be_in_reach(run, length, reaches):
    result = run(small(hose=hose(length=f"{length} m")))  # √(10² + 8²) is 12.806
    assert result["feasible"] == reaches and follow(result)[0] == (set() if reaches else {"hose"})
    assert reaches or ("1, 2" in result["problems"][0] and "12.8 m" in result["problems"][0])


def test_the_planner_keeps_every_inlet_in_reach():
    result = reportgen.run(CASES / "plan-hose.toml")
    assert result["feasible"] and not follow(result)[0]
    assert result["metrics"]["du"] >= 0.86 and result["metrics"]["pumped_m3"] <= 135


def test_ground_out_of_reach_is_named_with_a_hose_that_does_reach(run):
    def text(length):
        feed = hose(length=f"{length} m", diameter="75 mm")
        return small(
            field={"length": "80 m"},
            layout={"positions": None, "moves": 4, "goal": "most-uniform"},
            hose=feed,
        )

    result = run(text(15), remedies=True)
    assert result["unmet"][0]["limit"] == "hose" and result["unmet"][0]["where_m"][0] == pytest.approx(80)
    assert run(text(re.findall(r"Use a hose ([\d.]+) m long", result["problems"][0])[0]))["feasible"]


def test_hydrants_are_placed_where_only_their_number_is_given(run):
    layout = {"positions": None, "moves": 4, "goal": "most-uniform"}
    result = run(small(field={"length": "80 m"}, layout=layout, hose=hose(length="12 m", hydrants=2)))
    assert result["feasible"] and not follow(result)[0]
    assert np.array(result["hose"]["hydrants_m"]) == pytest.approx(np.array([[20, 10], [60, 10]]), abs=1.5)


def test_a_supply_pipe_a_bend_a_valve_and_two_sizes_each_take_their_share(run):
    branch = {
        "from": ["0 m", "0 m"],
        "to": ["40 m", "0 m"],
        "sections": [{"length": "20 m", "diameter": "50 mm"}, {"length": "20 m", "diameter": "40 mm"}],
    }
    main = mainline(
        **{"from": ["0 m", "-100 m"]},
        to=["0 m", "0 m"],
        valves=False,
        valve_loss=6,
        bend_loss=2,
        branches=[branch],
    )
    lost = friction(100, 100, 0.06, 120) + friction(100, 20, 0.05, 120) + friction(100, 10, 0.04, 120)
    lost += 2 * velocity_head(100, 0.05) + 6 * velocity_head(100, 0.1)
    far = run(on_mainline(main))["positions"][1]
    assert far["sprinklers"][0]["pressure_kpa"] == pytest.approx(420 - METRE - lost, abs=0.01)


def test_a_lateral_fed_in_its_middle_carries_half_each_way(run):
    main = mainline(**{"from": ["0 m", "10 m"]}, to=["40 m", "10 m"])
    heads = run(on_mainline(main, lateral={"fed_at": "middle", "diameter": "25 mm"}))["positions"][0][
        "sprinklers"
    ]
    expected = 420 - METRE - friction(100, 10, 0.06, 120) - friction(50, 10, 0.025, 120)
    assert [(head["y_m"], head["pressure_kpa"]) for head in heads] == [
        (y, pytest.approx(expected, abs=0.01)) for y in (0, 20)
    ]


def test_auto_finds_the_least_pressure_that_serves_every_set_and_the_lift_adds_to_the_head(run):
    result = run(
        on_mainline(
            mainline(),
            supply={"pressure": "auto", "lift": "12 m"},
            sprinkler=STEADY | {"pressure": "300 kPa"},
        )
    )
    needed = 300 + METRE + friction(100, 30, 0.06, 120) + friction(50, 20, 0.1, 120) / 2
    head = needed / METRE + 12
    assert result["positions"][0]["supply_kpa"] == pytest.approx(needed, abs=0.01)
    duty = {key: result["pump"][key] for key in ("flow_l_min", "head_m", "water_kw")}
    assert duty == pytest.approx(
        {"flow_l_min": 100, "head_m": head, "water_kw": head * METRE / 600}, rel=1e-4
    )


def test_the_lift_comes_off_a_pumps_curve(run):
    supply = {"pressure": None, "pump_curve": [["0 L/min", "60 m"], ["200 L/min", "40 m"]], "lift": "10 m"}
    result = run(small(supply=supply, sprinkler=STEADY))
    assert result["positions"][0]["supply_kpa"] == pytest.approx(40 * METRE) and result["pump"][
        "head_m"
    ] == pytest.approx(50)


def test_a_cycle_s_energy_raises_the_water_through_the_lift_as_well(run):
    layout = {"positions": places((20, 2), (20, 18), run_time="3 h")}
    prices = {"energy": "0.2 per kWh", "pump_efficiency": "50 %"}
    result = run(small(supply={"lift": "30 m"}, sprinkler=STEADY, layout=layout, prices=prices))
    pumped = 2 * 3 * 6  # m³, from two sets of 3 h at 100 L/min
    kilowatt_hours = pumped * (420 + 30 * METRE) / 3600
    assert result["cost"]["energy"] == pytest.approx(0.2 * kilowatt_hours / 0.5)


def test_a_season_s_energy_counts_the_lift_for_logged_and_planned_water(run):
    log = {"watered": [{"date": day(1), "position": "1-2", "run_time": "4 h"}]}
    tables = hand_line(days=14, supply={"lift": "30 m"}, log=log)
    season = run(toml(tables))["season"]
    runs = [step for cycle in season["cycles"] for step in cycle if step["action"] == "run"]
    planned_minutes = sum(step["end_min"] - step["start_min"] for step in runs)
    pumped = (2 * 4 * 60 + planned_minutes) * 3 * 8 / 1000  # m³, from three heads of 8 L/min
    assert planned_minutes > 0
    assert season["totals"]["hydraulic_kwh"] == pytest.approx(pumped * (350 + 30 * METRE) / 3600)


def test_diesel_is_costed_by_the_nebraska_criteria(run):
    result = run(small(sprinkler=STEADY, prices={"diesel": "4 per gal"}))
    horsepower_hours = 420 / 600 / 0.7457 * result["metrics"]["pump_h"]
    assert result["cost"]["energy"] == pytest.approx(4 * horsepower_hours / 12.5, rel=1e-4)


@pytest.mark.parametrize(
    ("pipe", "flow", "warned"),
    [("2 in PVC", 112, True), ("2 in PVC", 110, False), ("2 in aluminium", 112, False)],
)
def test_fast_water_is_warned_of_in_plastic(run, pipe, flow, warned):
    result = run(
        on_mainline(mainline(diameter=None, pipe=pipe), sprinkler={"flow": f"{flow} L/min"})
    )  # 5 ft/s is 222.8 L/min
    assert any("surge" in warning for warning in result["warnings"]) == warned


@pytest.mark.parametrize(("pressure", "warned"), [("157 psi", True), ("155 psi", False)])
def test_pressure_over_a_pipes_rating_is_warned_of_with_the_fall_counted(run, pressure, warned):
    ground = {"slope": "7 %", "downhill": "east"}  # 2.8 m of fall is 4 psi
    result = run(
        on_mainline(
            mainline(diameter=None, pipe="3 in PVC class 160"), field=ground, supply={"pressure": pressure}
        )
    )
    assert any("rating" in warning for warning in result["warnings"]) == warned


BRANCH = {"from": ["20 m", "0 m"], "to": ["20 m", "15 m"]}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (
            {"branches": [BRANCH | {"from": ["20 m", "3 m"]}]},
            "branches[1].from: the branch touches no earlier pipe; the nearest passes 3.0 m",
        ),
        ({"branches": [{"from": BRANCH["to"], "to": BRANCH["from"]}]}, "swap from and to"),
        ({"branches": [BRANCH | {"via": [["20 m", "15 m"]], "to": ["35 m", "0 m"]}]}, "makes a loop"),
        ({"via": [["20 m", "10 m"], ["10 m", "10 m"]]}, "makes a loop"),
        (
            {"diameter": None, "sections": [{"length": "30 m", "pipe": "3 in PVC"}]},
            "add up to 30.0 m (98 ft), but from its inlet it is 40.0 m",
        ),
        ({"valves": False}, "neither the mainline nor any branch has valves"),
        ({"valve_spacing": None}, "valve_spacing: missing"),
    ],
)
def test_pipework_that_cannot_be_laid_is_refused_by_its_cause(refusal, keys, said):
    assert said in refusal(on_mainline(mainline(**keys)))


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"hose": hose(), "mainline": mainline(), "layout": None}, "give one or the other"),
        ({"hose": hose(hydrants=[["5 m", "10 m"]]), "field": SHED}, "hydrant 1 stands within a hole"),
        ({"supply": {"pressure": "auto"}}, "needs the pressure wanted at the nozzles"),
        ({"sprinkler": {"pressure": "300 kPa"}}, 'goes only with pressure = "auto"'),
    ],
)
def test_a_feed_that_makes_no_sense_is_refused(refusal, tables, said):
    assert said in refusal(small(**tables))


def test_the_page_the_sheet_and_the_parts_list(build, site):
    prices = {
        "pipe": {'"2 in PVC"': "5 per m", '"10 cm"': "10 per m"},
        "valve": 40,
        "sprinkler": "$12.50 each",
    }
    main = mainline(diameter=None, pipe="2 in PVC")
    build(
        {
            "main.toml": on_mainline(main, prices=prices),
            "hose.toml": small(hose=hose()),
            "unfed.toml": small(),
        }
    )
    rows = {
        row["part"]: (row["count"], row["cost"])
        for row in csv.DictReader((site / "main/parts.csv").read_text("utf-8-sig").splitlines())
    }
    # 40 m is seven lengths of 6 m, and 20 m three of 9 m.
    assert rows == {
        "mainline": ("7", "210.0"),
        "valve": ("2", "80.0"),
        "lateral": ("3", "270.0"),
        "riser": ("2", ""),
        "sprinkler": ("2", "25.0"),
        "nozzle": ("2", ""),
        "valve_opener": ("1", ""),
        "end_plug": ("1", ""),
        "drain": ("1", ""),
    }
    pages = {
        name: (site / name / "index.html").read_text(encoding="utf-8") for name in ("main", "hose", "unfed")
    }
    assert [name for name, page in pages.items() if "No feed was planned" in page] == ["unfed"]
    assert "Friction in the mainline" in pages["main"] and "Friction in the hose" in pages["hose"]
    assert "<td>H1" in (site / "hose/timetable.html").read_text(encoding="utf-8")
