"""Examples 12.1 to 12.3 of Eisenhauer and others (2021), Irrigation Systems Management, at second hand."""

import numpy as np
import pytest

import reportgen
from tests.support import CASES

INCH, PSI, GPM, DAY = 25.4, 6.894757, 3.785412, 1440


@pytest.fixture(scope="module")
def result():
    return reportgen.run(CASES / "side-roll.toml")


def pressures(result, label):
    (position,) = (position for position in result["positions"] if position["label"] == label)
    return np.array([head["pressure_kpa"] for head in position["sprinklers"]]) / PSI


def test_the_flows_are_within_2_per_cent(result):
    flows = [sum(head["flow_l_min"] for head in position["sprinklers"]) for position in result["positions"]]
    assert np.mean(flows) / GPM == pytest.approx(340, rel=0.02)
    assert result["pump"]["flow_l_min"] / GPM == pytest.approx(680, rel=0.02)


def test_the_loss_in_the_main_is_within_5_per_cent(result):
    # The book sends both lines' flow down all 1,320 ft. Here both pass the 600 ft from valve 1 to valve 11.
    loss = pressures(result, "1L")[0] - pressures(result, "11L")[0]
    assert loss * 1320 / 600 == pytest.approx(6.5, rel=0.05)


def test_the_losses_in_a_lateral_are_within_a_few_tenths_of_a_psi(result):
    uphill, downhill = pressures(result, "1R"), pressures(result, "22L")
    to_first_head = 1.44 * 20 / 100  # the book's gradient, over 20 ft
    up = uphill[0] - uphill[-1] + to_first_head
    down = downhill[0] - downhill[-1] + to_first_head
    assert (up + down) / 2 == pytest.approx(6.84, abs=0.4)
    assert (up - down) / 2 == pytest.approx(3.5, abs=0.4)
    assert up == pytest.approx(10.3, abs=0.6)
    assert up / uphill.mean() == pytest.approx(0.19, abs=0.02)


def test_the_depths_are_within_2_per_cent(result):
    gross = result["metrics"]["water_m3"] / result["field"]["area_m2"] * 1000
    assert gross / INCH == pytest.approx(4.5, rel=0.02)
    assert result["metrics"]["depth_reached_mm"] / INCH == pytest.approx(3.38, rel=0.02)


def test_22_sets_of_11_h_and_12_h_to_return_make_exactly_the_interval(result):
    assert result["feasible"]
    assert [position["run_min"] for position in result["positions"]] == [11 * 60] * 44
    first, last = result["timetable"][0], result["timetable"][-1]
    assert last["end_min"] - first["start_min"] + 12 * 60 == 11.5 * DAY
    assert result["later_cycles"][0][0]["start_min"] - first["start_min"] == 11.5 * DAY
