"""Fuels, the suction side and the motor."""

import math

import pytest

from reportgen.simulation.hydraulics.motors import motor_for
from tests.support import small

HP = 745.7
STEADY = {"flow": "300 L/min"}  # from each of two sprinklers, so 10 L/s in all
SUCTION = {"length": "10 m", "diameter": "75 mm", "height": "3 m"}


def suction_loss(flow, velocity_heads=2.39):
    speed = flow / (math.pi / 4 * 0.075**2)
    return 10.67 * 10 * (flow / 120) ** 1.852 / 0.075**4.871 + velocity_heads * speed**2 / 19.6133


@pytest.mark.parametrize(("fuel", "hp_hours"), [("petrol", 8.66), ("gasoline", 8.66), ("propane", 6.89)])
def test_a_fuel_is_costed_by_the_nebraska_criteria(run, fuel, hp_hours):
    result = run(small(sprinkler=STEADY, prices={fuel: "3 per gal"}))
    work = result["pump"]["water_kw"] * 1000 / HP * result["metrics"]["pump_h"]
    assert result["cost"]["energy"] == pytest.approx(3 * work / hp_hours, rel=1e-3)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"prices": {"diesel": "1 per L", "propane": "1 per L"}}, "diesel or propane, but only one"),
        ({"supply": {"lift": "2 m", "suction": SUCTION}}, "supply.suction.height: is more than supply.lift"),
        ({"supply": {"suction": {"length": "5 m"}}}, "supply.suction.diameter: missing"),
    ],
)
def test_what_no_pump_can_be_is_refused(refusal, tables, words):
    assert words in refusal(small(**tables))


@pytest.mark.parametrize(("intake", "velocity_heads"), [("foot-valve", 2.39), ("strainer", 1.59)])
def test_the_suction_side_adds_to_the_head_and_the_energy(run, intake, velocity_heads):
    tables = {"sprinkler": STEADY, "prices": {"energy": "1 per kWh"}}
    plain = run(small(**tables))
    drawn = run(small(supply={"suction": SUCTION | {"intake": intake}}, **tables))
    head = plain["pump"]["head_m"] + 3 + suction_loss(plain["pump"]["flow_l_min"] / 60000, velocity_heads)
    assert drawn["pump"]["head_m"] == pytest.approx(head, rel=1e-4)
    assert drawn["cost"]["energy"] / plain["cost"]["energy"] == pytest.approx(
        head / plain["pump"]["head_m"], rel=1e-4
    )


def test_the_suction_side_comes_off_a_pumps_curve(run):
    curve = [["0 L/min", "50 m"], ["1000 L/min", "30 m"]]
    result = run(
        small(
            supply={"pressure": None, "pump_curve": curve, "suction": SUCTION}, sprinkler={"nozzle": "15 mm"}
        )
    )
    flow = result["pump"]["flow_l_min"]
    head = 50 - flow / 50
    assert result["pump"]["head_m"] == pytest.approx(head, rel=1e-4)
    at_the_outlet = result["positions"][0]["supply_kpa"] / 9.80665
    assert at_the_outlet == pytest.approx(head - 3 - suction_loss(flow / 60000), rel=1e-4)


# The losses are 1.6 m, and a pump draws 6.1 m at sea level or 3.9 m at 2,000 m.
@pytest.mark.parametrize(
    ("suction", "warned"),
    [
        ({"height": "4 m"}, False),
        ({"height": "5 m"}, True),
        ({"elevation": "2000 m"}, True),
        ({"height": "5 m", "npsh": "2 m"}, False),
    ],
)
def test_a_pump_too_high_above_the_water_is_warned_of(run, suction, warned):
    result = run(small(sprinkler=STEADY, supply={"suction": SUCTION | suction}))
    assert any("suction lift" in warning for warning in result["warnings"]) == warned


@pytest.mark.parametrize(
    ("shaft", "size"), [(3.9, 5), (4.1, 7.5), (20.5, 30), (26.5, 40), (90, 100), (92, 125)]
)
def test_the_margin_shrinks_as_motors_grow(shaft, size):
    assert motor_for(shaft * HP * 0.75, 0.66, nema=True).rating == pytest.approx(size * HP, rel=1e-4)


def test_the_motor_follows_the_units(run):
    # 10 L/s at 420 kPa is 4.2 kW. At 65 / 88 the shaft takes 5.69 kW, and with the margin 7.11 kW or 9.53 hp.
    assert run(small(sprinkler=STEADY))["pump"]["motor_kw"] == 7.5
    assert run(small(sprinkler=STEADY, units="us"))["pump"]["motor_kw"] == pytest.approx(
        10 * HP / 1000, rel=1e-4
    )
    assert motor_for(150e3, 0.65, nema=False).rating is None
