import math

import pytest

from tests.support import places, small

NOZZLE = 0.97 * math.pi / 4 * 0.006**2


def heads(result):
    return result["positions"][0]["sprinklers"]


def test_the_pressure_falls_until_the_nozzles_draw_what_the_supply_gives(run):
    result = run(small(supply={"max_flow": "60 L/min"}))
    assert sum(head["flow_l_min"] for head in heads(result)) == pytest.approx(60)
    assert heads(result)[0]["pressure_kpa"] == pytest.approx(0.5 * (30 / 60_000 / NOZZLE) ** 2, rel=1e-3)
    assert any("its pressure falls" in warning for warning in result["warnings"])


def test_absolute_pressure_is_an_atmosphere_less(run):
    first = heads(run(small(supply={"pressure_is": "absolute"})))[0]
    assert first["pressure_kpa"] == pytest.approx(420 - 101.325 - 9.807, abs=0.01)


def test_a_pump_works_where_its_curve_meets_the_nozzles(run):
    result = run(
        small(supply={"pressure": None, "pump_curve": [["0 L/min", "500 kPa"], ["200 L/min", "100 kPa"]]})
    )
    flow = sum(head["flow_l_min"] for head in heads(result))
    assert result["positions"][0]["supply_kpa"] == pytest.approx(500 - 2 * flow, abs=0.01)
    assert flow == pytest.approx(2 * 60_000 * NOZZLE * math.sqrt(2 * (500 - 2 * flow - 9.807)), rel=1e-3)


def test_a_tee_costs_its_velocity_heads(run):
    first, last = heads(run(small(lateral={"diameter": "20 mm", "friction": "none", "tee_loss": 2})))
    speed = last["flow_l_min"] / 60_000 / (math.pi / 4 * 0.02**2)
    assert first["pressure_kpa"] - last["pressure_kpa"] == pytest.approx(2 * 0.5 * speed**2, rel=1e-3)


def test_a_catalogue_model_follows_its_table(run):
    sprinkler = {"nozzle": None, "radius": None, "model": "py1-20"}
    result = run(small(supply={"pressure": "300 kPa"}, lateral={"riser_height": "0 m"}, sprinkler=sprinkler))
    # Wang, Wen and Yu, Table 5: 2.17 m³/h and 18 m at 300 kPa.
    assert heads(result)[0]["flow_l_min"] * 0.06 == pytest.approx(2.17)
    assert result["patterns"][0]["radius_m"][-1] == 18


def test_wear_adds_to_the_sprinklers_and_leaks_only_to_the_pump(run):
    new, old = run(small()), run(small(sprinkler={"wear": "10 %"}, lateral={"leaks": "5 %"}))
    assert heads(old)[0]["flow_l_min"] == pytest.approx(1.1 * heads(new)[0]["flow_l_min"])
    assert old["metrics"]["pumped_m3"] == pytest.approx(1.05 * old["metrics"]["water_m3"])


def test_the_pipe_advised_for_the_20_per_cent_rule_is_the_least_stock_size_that_meets_it(run):
    def line(**size):
        lateral = {"length": "200 m", "diameter": None, "sprinklers": 17} | size
        field, layout = {"length": "200 m"}, {"positions": places((100, 10))}
        return small(
            field=field,
            lateral=lateral,
            sprinkler={"nozzle": "4.4 mm"},
            water={"max_rate": "20 mm/h"},
            layout=layout,
        )

    remedies = [one["toml"] for one in run(line(diameter="40 mm"), remedies=True)["remedies"]]
    assert [lines for lines in remedies if "pipe" in lines] == ['[lateral]\npipe = "3 in aluminium"']
    warned = [
        any("20 %" in text for text in run(line(pipe=f"{size} in aluminium"))["warnings"]) for size in (2, 3)
    ]
    assert warned == [True, False]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sprinkler": {"min_pressure": "450 kPa"}}, "below its working range"),
        ({"sprinkler": {"max_pressure": "300 kPa"}}, "above its working range"),
        ({"sprinkler": {"radius": None}}, "is an estimate"),
        ({"lateral": {"diameter": "15 mm"}}, "Hazen-Williams friction formula is outside its range"),
        ({"wind": {"speed": "10 m/s", "from": "west"}}, "wind model is outside"),
    ],
)
def test_a_model_outside_its_range_is_named(run, changes, words):
    assert words in " ".join(run(small(**changes))["warnings"])
    assert words not in " ".join(run(small())["warnings"])
