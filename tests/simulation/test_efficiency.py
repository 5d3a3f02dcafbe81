"""A net depth and an efficiency, as the handbooks count them."""

import pytest

from tests.farms import NO_CROP, day, hand_line
from tests.support import EVEN_RATE, even, small, toml

NET = {"min_depth": "30 mm", "every": "7 days"}


def gross_mm(result):
    return 1000 * result["metrics"]["water_m3"] / result["field"]["area_m2"]


@pytest.mark.parametrize("percent", [50, 70])
def test_the_nozzles_give_the_net_depth_over_the_efficiency(run, percent):
    water = NET | {"efficiency": f"{percent} %"}
    result = run(toml(hand_line(water=water, work={"round_to": "1 min", "pump_timer": True}, **NO_CROP)))
    assert result["feasible"] and result["limits"]["efficiency"] == percent / 100
    assert gross_mm(result) == pytest.approx(3000 / percent, rel=0.002)
    assert result["metrics"]["depth_reached_mm"] == pytest.approx(30, rel=0.002)
    assert len({position["run_min"] for position in result["positions"]}) == 1


def test_sets_that_are_too_short_fail_by_the_efficiency(run):
    # Twelve heads of 8 L/min give 28,800 L in 5 h, which is 25 mm on 48 by 24 m.
    result = run(toml(hand_line(water=NET | {"efficiency": "60 %"}, work={"run_time": "5 h"}, **NO_CROP)))
    assert "At an efficiency of 60 %, the sets give 15 mm where 30 mm is needed" in result["problems"][0]


def test_a_season_credits_no_more_than_that_share(run):
    def credited(**water):
        log = {"today": day(11), "watered": [{"date": day(10), "run_time": "5 h"}]}
        days = run(toml(hand_line(days=14, eto=5, water=water, log=log)))["season"]["days"]
        return [
            before + 5 - after
            for before, after in zip(*(days[n]["depletion_mm"] for n in (9, 10)), strict=True)
        ]

    assert min(credited()) > 11
    assert credited(efficiency="40 %") == pytest.approx([0.4 * 25] * 4, abs=0.01)


def test_an_efficiency_that_the_pattern_rules_out_is_warned_of(run):
    # Of 1,200 L an hour, the 400 m² square catches EVEN_RATE mm.
    warnings = run(even(water={"efficiency": "70 %"}))["warnings"]
    assert any(f"gets only {100 * EVEN_RATE * 400 / 1200:.1f} %" in text for text in warnings)


@pytest.mark.parametrize("other", [{"cover": "90 %"}, {"loss": "5 %"}])
def test_it_stands_in_place_of_cover_and_loss(refusal, run, other):
    assert "cannot go with efficiency" in refusal(small(water={"efficiency": "70 %"} | other))
    assert run(small(water=other))["limits"]["efficiency"] is None
