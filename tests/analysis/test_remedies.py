"""Each remedy is pasted into its file, as a user would, and must do what it says."""

import random
import tomllib
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reportgen
from reportgen.analysis import can_comparison
from reportgen.analysis.remedies import trials
from tests.farms import MORE, drawn_field, hand_line
from tests.follow import follow
from tests.support import ROOT, even, pasted, places, small, toml

MAINLINE = {"from": ["0 m", "0 m"], "to": ["60 m", "0 m"], "diameter": "75 mm", "valve_spacing": "15 m"}
LINE = {"length": "90 m", "diameter": "50 mm", "sprinklers": 8}


def with_remedy(text, remedy):
    return pasted(text, remedy["toml"], remedy["replaces"])


def unmet(result):
    return {problem["limit"] for problem in result["unmet"]}


def assert_each_works(run, text, result):
    for remedy in result["remedies"]:
        after = run(with_remedy(text, remedy))
        assert after["feasible"] and not remedy["still_unmet"]
        assert {key: after["metrics"][key] for key in remedy["metrics"]} == pytest.approx(remedy["metrics"])
        assert follow(after)[0] == set()


def offered(result, fault):
    return [tomllib.loads(remedy["toml"]) for remedy in result["remedies"] if remedy["mends"] == fault]


def on_valves(**tables):
    own = {
        "field": {"length": "60 m", "width": "90 m"},
        "lateral": LINE,
        "layout": None,
        "mainline": MAINLINE,
    }
    own |= {
        "sprinkler": {"nozzle": "4 mm", "radius": "14 m"},
        "water": {"cover": "85 %", "max_rate": "12 mm/h"},
    }
    return small(**own | {name: (own.get(name) or {}) | keys for name, keys in tables.items()})


@settings(max_examples=14)
@given(
    units=st.sampled_from(["metric", "us"]),
    tables=st.fixed_dictionaries(
        {},
        optional={
            "water": st.sampled_from(
                [{"every": "1 day", "min_depth": "25 mm"}, {"rate_rule": "instant", "max_rate": "3 mm/h"}]
            ),
            "work": st.sampled_from([{"pump_timer": False, "hours": "08:00-10:00"}, {"move_time": "13 h"}]),
            "supply": st.just({"pressure": "60 kPa"}),
            "field": st.just({"length": "60 m"}),
            "layout": st.sampled_from(
                [
                    {"min_du": "93 %"},
                    {"max_water": "9 m3"},
                    {"positions": places((20, 2), (20, 18), run_time="20 min")},
                ]
            ),
            "hose": st.just({"length": "10 m", "diameter": "25 mm", "hydrants": [["0 m", "10 m"]]}),
        },
    ),
)
def test_every_remedy_mends_the_limit_that_it_claims_to(run, units, tables):
    text = small(units=units, **tables)
    assert_each_works(run, text, run(text, remedies=True))


def test_a_longer_cycle_gives_the_crop_as_much_each_day_and_another_lateral_is_offered(run):
    text = on_valves(water={"min_depth": "30 mm", "every": "1 day"})
    result = run(text, remedies=True)
    assert {"mainline": {"laterals": 2}} in offered(result, "time")
    for water in (keys["water"] for keys in offered(result, "time") if "water" in keys):
        assert float(water["min_depth"].split()[0]) / float(water["every"].split()[0]) >= 30
    assert_each_works(run, text, result)


def test_on_a_hill_the_lateral_is_run_downhill_or_given_flow_control_and_no_wider_pipe_is_offered(run):
    text = on_valves(
        field={"slope": "7 %", "downhill": "south"},
        supply={"pressure": "300 kPa"},
        lateral={"diameter": "45 mm"},
    )
    result = run(text, remedies=True)
    assert [next(iter(keys)) for keys in offered(result, "lateral")] == ["mainline", "sprinkler"]
    assert_each_works(run, text, result)


def test_heads_with_no_pressure_get_a_stock_pipe_and_not_another_position(run):
    keys = offered(
        run(small(lateral={"diameter": "9 mm"}, sprinkler={"radius": None}), remedies=True), "depth"
    )
    assert {"lateral": {"pipe": "2 in aluminium"}} in keys and not any("layout" in one for one in keys)


@pytest.mark.parametrize(
    ("pipe", "kind"), [({"diameter": "30 mm"}, "HDPE DR 11"), ({"pipe": "40 mm PE100 PN16"}, "PE100 PN16")]
)
def test_a_pod_line_that_is_too_narrow_gets_wider_polyethylene_and_never_rigid_pipe(run, pipe, kind):
    lateral = {"kind": "pods", "diameter": None} | pipe
    text = on_valves(lateral=lateral, supply={"pressure": "300 kPa"})
    keys = [tomllib.loads(remedy["toml"]) for remedy in run(text, remedies=True)["remedies"]]
    pipes = [change["lateral"]["pipe"] for change in keys if "lateral" in change]
    assert pipes and all(name.endswith(kind) for name in pipes)


def test_a_lateral_so_long_that_no_head_reaches_the_field_misses_its_depth(run):
    # Its four heads stand at y = -170, -50, 70 and 190 m, and throw 19 m.
    lateral = {"length": "360 m", "sprinklers": 4}
    layout = {"positions": places((7, 10, 90), (22, 10, 90))}
    result = run(small(lateral=lateral, layout=layout, work={"pump_timer": False}), remedies=True)
    assert "depth" in unmet(result) and result["metrics"]["min_depth_mm"] == 0


def test_a_failure_in_a_trial_is_reported(run, monkeypatch):
    def fail(*_arguments, **_options):
        raise ZeroDivisionError("in a trial")

    monkeypatch.setattr(trials, "evaluate", fail)
    with pytest.raises(reportgen.InputError, match="cannot be computed: in a trial"):
        run(small(water={"max_rate": "6 mm/h"}), remedies=True)


def test_remedies_rest_on_the_cans_which_are_fitted_once_for_one_sprinkler(run, monkeypatch):
    fits, fit_pattern = [], can_comparison.fit_pattern
    monkeypatch.setattr(
        can_comparison, "fit_pattern", lambda *given: fits.append(given) or fit_pattern(*given)
    )
    test = tomllib.loads((ROOT / "tests/design/calibrated/brief.toml").read_text())["field_test"]
    test["file"] = (ROOT / "tests/design/calibrated/cans.csv").as_posix()
    text = on_valves(field_test=test, layout={"positions": None, "min_du": "80 %"})
    result = run(text, remedies=True)
    assert result["field_test"]["calibrated"] and offered(result, "du") and len(fits) == 1
    assert_each_works(run, text, result)


def test_a_plan_that_pulses_names_a_nozzle_that_need_not(run):
    text = small(water={"max_rate": "6 mm/h"})
    result = run(text, remedies=True)
    after = run(with_remedy(text, result["remedies"][0]))
    assert len(result["timetable"]) > 4 and len(after["timetable"]) == 4
    assert any(warning.startswith("To water without pulses: Fit nozzles") for warning in result["warnings"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            small(
                sprinkler={"radius": "15 m"},
                water={"min_depth": "0.2 mm"},
                layout={"positions": places((20, 10))},
            ),
            "The watering is poor",
        ),
        (even(), "Much water is wasted: of all that is pumped, 17 % meets the need and 68 % lands outside"),
    ],
)
def test_a_plan_that_meets_its_limits_badly_says_so_at_the_top(build, site, text, words):
    build({"a.toml": text})
    top = (site / "a/index.html").read_text(encoding="utf-8").partition('class="headlines"')[0]
    assert "meets every limit, but it has faults" in top and words in top


@pytest.mark.parametrize(("flow", "too_small"), [("2 L/min", True), ("20 L/min", False)])
def test_a_system_is_called_too_small_only_if_its_crop_goes_short(run, flow, too_small):
    result = run(
        small(
            crop={"name": "pasture", "kc": [1, 1, 1], "until": date(2027, 8, 7)},
            soil={"texture": "loam"},
            weather={"eto": ["8 mm/day"] * 12, "rain": "none"},
            sprinkler={"flow": flow},
            water={"min_depth": "3 mm"},
        )
    )
    said = " ".join(result["problems"] + result["warnings"])
    assert ("too small for the crop" in said and "8 mm a day" in said) == too_small
    assert result["feasible"] != too_small


def test_the_carry_back_is_named_where_it_is_what_does_not_fit(run):
    # The run ends at 02:00, and a cycle of 20 hours is over before anyone is there again at 07:00.
    layout = {"positions": places((10, 10), run_time="18 h 30 min")}
    assert "move back" in run(even(layout=layout, water={"every": "20 h"}))["problems"][0]


def lowest_pressure(result):
    return min(head["pressure_kpa"] for position in result["positions"] for head in position["sprinklers"])


@pytest.mark.parametrize(("pressure", "works"), [("145 kPa", False), ("170 kPa", True)])
def test_heads_far_below_their_working_pressure_fail_the_plan(run, pressure, works):
    # A 4 mm nozzle works from 25 psi, or 172 kPa, and fails below 146. The riser takes 10 kPa.
    text = on_valves(supply={"pressure": pressure}, lateral={"diameter": "100 mm"})
    result = run(text, remedies=True)
    assert unmet(result) == (set() if works else {"pressure"})
    assert works == any("below its working range" in warning for warning in result["warnings"])
    for remedy in result["remedies"]:
        assert lowest_pressure(run(with_remedy(text, remedy))) >= 172
    assert works or result["remedies"]


def test_no_remedy_starves_the_heads(run):
    supply = {"pressure": "350 kPa", "max_flow": "170 L/min"}  # one lateral draws about 150
    text = on_valves(supply=supply, water={"min_depth": "30 mm", "every": "1 day"})
    result = run(text, remedies=True)
    assert result["remedies"] and not any("laterals" in remedy["toml"] for remedy in result["remedies"])


def test_a_longer_cycle_is_not_offered_if_the_soil_cannot_hold_its_depth(run):
    def cycles_offered(available_water):
        tables = hand_line(8, eto=2, water={"min_depth": "25 mm", "every": "2 days", "cover": "85 %"})
        tables["soil"]["available_water"] = available_water
        tables["work"]["hours"] = "05:00-22:00"
        tables["work"]["pump_timer"] = True
        tables["supply"]["max_flow"] = "25 L/min"
        return [
            remedy for remedy in run(toml(tables), remedies=True)["remedies"] if "every" in remedy["toml"]
        ]

    assert cycles_offered("250 mm/m") and not cycles_offered("40 mm/m")


def test_two_faults_get_a_pair_of_changes(run):
    text = small(supply={"pressure": "150 kPa"}, work={"hours": "07:00-07:20"})
    result = run(text, remedies=True)
    assert unmet(result) >= {"pressure", "hours"}
    assert {"supply", "work"} in [set(tomllib.loads(remedy["toml"])) for remedy in result["remedies"]]
    assert_each_works(run, text, result)


@pytest.mark.parametrize("seed", range(4 * MORE))
def test_every_remedy_for_a_whole_farm_works_and_owns_up_to_a_worse_season(run, seed):
    draw = random.Random(seed)
    while (result := run(text := toml(drawn_field(draw))))["feasible"] or not result.get("season"):
        pass
    result = run(text, remedies=True)
    assert len([remedy for remedy in result["remedies"] if remedy["mends"] in unmet(result)]) <= 3
    for remedy in result["remedies"]:
        after = run(with_remedy(text, remedy))
        assert after["feasible"] and after["season"]["totals"] == pytest.approx(remedy["season"])
        if after["season"]["totals"]["unmet_mm"] > result["season"]["totals"]["unmet_mm"] + 1:
            assert "goes shorter than it does now" in " ".join(result["problems"] + result["warnings"])
        if not any("more than the soil holds" in warning for warning in result["warnings"]):
            assert not any("more than the soil holds" in warning for warning in after["warnings"])
