"""Throw, wind, friction and whole systems against the handbooks, through the command."""

import math
import re

import numpy as np
import pytest

from reportgen.analysis.validation.cans import estimate_errors
from reportgen.analysis.validation.equipment import throw_check
from reportgen.simulation.distribution.throw import IMPACT
from tests.support import ROOT, places, small

FOOT, INCH, PSI, GPM = 0.3048, 0.0254, 6.894757, 3.785412


def rms(errors):
    return math.sqrt(np.mean(np.square(errors)))


def test_the_default_throw_is_the_least_squares_fit_to_the_catalogue():
    cases = throw_check(fitted=True).cases
    bores = [
        25.4 * int(top) / int(bottom)
        for top, bottom in (re.findall(r"\d+", case.setting[0]) for case in cases)
    ]
    heads = [case.setting[1].value / 9806.65 for case in cases]
    logs = np.log([np.full(len(cases), math.e), bores, heads]).T
    k, a, b = np.linalg.lstsq(logs, np.log([case.published for case in cases]))[0]
    assert (IMPACT.k, IMPACT.a, IMPACT.b) == pytest.approx((math.exp(k), a, b), abs=1e-3)
    assert len(cases) == 146 and rms(throw_check(fitted=True).relative_errors) < 0.05


@pytest.mark.parametrize(
    ("nozzle", "psi", "feet"), [("5/32 in", 50, 90), ("3/16 in", 60, 102), ("1/4 in", 40, 109)]
)
def test_a_nozzle_alone_throws_as_the_maker_says(run, nozzle, psi, feet):
    lateral = {"sprinklers": 1, "riser_height": "0 m"}
    result = run(
        small(
            supply={"pressure": f"{psi} psi"}, lateral=lateral, sprinkler={"nozzle": nozzle, "radius": None}
        )
    )
    assert result["patterns"][0]["radius_m"][-1] == pytest.approx(feet / 2 * FOOT, rel=0.05)
    assert "ordinary impact sprinkler" in " ".join(result["warnings"])


def test_nelsons_heads_were_not_fitted_and_come_within_5_per_cent():
    check = throw_check(fitted=False)
    nelson = [case.setting[0].startswith(("R2000", "R33")) for case in check.cases]
    assert rms(check.relative_errors[nelson]) < 0.05


def handbook_cu(run, mph, bearing):
    """CU in one 40 × 60 ft rectangle of a large block of 3/16 in heads at 50 psi."""
    positions = [{"x": "20 ft", "y": f"{60 * row} ft", "run_time": "1 h"} for row in range(-2, 4)]
    text = small(
        field={"length": "40 ft", "width": "60 ft"},
        supply={"pressure": f"{50 * PSI + 9.81} kPa"},
        lateral={"length": "280 ft", "sprinklers": 8, "friction": "none"},
        sprinkler={"nozzle": None, "radius": None, "model": "impact-3/16"},
        wind={"speed": f"{mph} mph", "from": f"{bearing} deg"},
        layout={"positions": positions},
    )
    return 100 * run(text)["metrics"]["cu"]


def test_cu_falls_with_the_wind_as_in_the_handbook(run):
    by_bearing = np.array(
        [[handbook_cu(run, mph, bearing) for bearing in (0, 45, 90)] for mph in (2, 7, 12.5, 17.5)]
    )
    cu = by_bearing.mean(axis=1)
    assert cu[0] - cu[-1] == pytest.approx(85 - 73, abs=4)
    assert np.abs(cu - [85, 83, 78, 73]).mean() < 7
    assert (by_bearing[0] - by_bearing[-1] > 8).all()  # a wind along the lateral costs too


@pytest.mark.parametrize(("fall", "inlet", "far_end"), [(0, 56.7, 47.8), (2, 51, 53.8), (-2, 62.4, 42.1)])
def test_the_textbooks_example_11_4(run, fall, inlet, far_end):
    text = small(
        field={"length": "1320 ft", "slope": f"{abs(fall)} %", "downhill": "east" if fall > 0 else "west"},
        supply={"pressure": f"{inlet} psi"},
        lateral={"length": "1320 ft", "diameter": None, "pipe": "4 in aluminium", "riser_height": "0 m"}
        | {"sprinklers": 44, "spacing": "30 ft", "first_at": "30 ft"},
        sprinkler={"nozzle": None, "radius": None, "model": "impact-5/32"},
        layout={"positions": places((660 * FOOT, 10), run_time="1 h")},
    )
    heads = run(text)["positions"][0]["sprinklers"]
    psi = [head["pressure_kpa"] / PSI for head in heads]
    assert psi[-1] == pytest.approx(far_end, abs=0.6)
    assert np.mean(psi) == pytest.approx(50, abs=0.6)
    assert sum(head["flow_l_min"] for head in heads) / GPM == pytest.approx(220, rel=0.01)


def test_the_textbooks_two_side_rolls(run):
    # Figure 12.7: each line takes 22 of the 44 sets, at 12 h a set, and then 12 h to roll back.
    text = small(
        field={"length": "2640 ft", "width": "1320 ft"},
        supply={"pressure": "65 psi"},
        mainline={"from": ["0 ft", "0 ft"], "to": ["2640 ft", "0 ft"], "diameter": "7.872 in"}
        | {"valve_spacing": "60 ft", "laterals": 2},
        lateral={"length": "1320 ft", "diameter": "4.856 in", "sprinklers": None, "spacing": "40 ft"},
        sprinkler={"nozzle": None, "radius": None, "model": "impact-7/32"},
        water={"min_depth": "3 in", "every": "11.5 days", "max_rate": "1 in/h", "cover": "90 %"},
        work={"hours": "00:00-24:00", "move_at": ["07:00", "19:00"], "move_time": "1 h", "crews": 2}
        | {"carry_back_time": "13 h"},
        layout=None,
    )
    result = run(text)
    heads = [head for position in result["positions"] for head in position["sprinklers"]]
    assert np.mean([head["pressure_kpa"] for head in heads]) / PSI == pytest.approx(55, abs=2)
    assert sum(head["flow_l_min"] for head in heads) / 44 / GPM == pytest.approx(340, rel=0.02)
    assert [position["run_min"] for position in result["positions"]] == [11 * 60] * 44
    assert result["metrics"]["water_m3"] / result["field"]["area_m2"] / INCH == pytest.approx(4.5, abs=0.1)
    steps = result["timetable"]
    assert result["feasible"] and steps[-1]["end_min"] - steps[0]["start_min"] == 11.5 * 1440


def test_the_loss_along_a_lateral_is_christiansens_share_of_the_full_pipes(run):
    # F = 0.376 for 20 like outlets, and h = 10.67 L Q^1.852 / (C^1.852 D^4.871).
    lateral = {
        "length": "200 m",
        "diameter": "75 mm",
        "sprinklers": 20,
        "spacing": "10 m",
        "first_at": "10 m",
    }
    text = small(lateral=lateral | {"riser_height": "0 m"}, sprinkler={"flow": "20 L/min"})
    lost = 420 - run(text)["positions"][0]["sprinklers"][-1]["pressure_kpa"]
    full = 10.67 * 200 * (400 / 60_000) ** 1.852 / (120**1.852 * 0.075**4.871) * 9.80665
    assert lost / full == pytest.approx(0.376, abs=0.001)


def test_the_validation_page_and_the_readme_say_the_same(example_site):
    page = " ".join(
        re.sub("<[^>]+>", " ", (example_site / "validation.html").read_text(encoding="utf-8")).split()
    )
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    for subject in ("Throw of brass impact heads", "Throw of other makers&#39; heads"):
        assert re.search(rf"{subject} ([\d.]+ %), root", page)[1] in readme
    assert re.search(r"On average it is ([\d.]+ points)", page)[1] in readme
    assert f"{100 * min(estimate_errors()):.0f} to {100 * max(estimate_errors()):.0f} points" in readme
    assert "Range of DU" in (example_site / "forty-acres" / "index.html").read_text(encoding="utf-8")
    calibrated = (example_site / "calibrated-hand-line" / "index.html").read_text(encoding="utf-8")
    assert "Range of DU" not in calibrated and 'id="field-test"' in calibrated
