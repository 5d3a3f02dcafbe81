import pytest

from reportgen.analysis.comparison.basis import Figures
from reportgen.analysis.comparison.ranking import find_leaders
from tests.support import command, small, write

TIMED = {"run_time": "3 h"}


def test_the_range_is_that_of_whole_runs_with_each_shape(run):
    results = [
        run(small(sprinkler={"pattern": pattern}, work=TIMED))["metrics"]
        for pattern in ("cone", "elliptical", "exponential")
    ]
    dus = [metrics["du"] for metrics in results]
    assert max(dus) - min(dus) > 0.02
    for metrics in results:
        assert metrics["du_range"] == pytest.approx([min(dus), max(dus)], abs=0.005)


def test_a_head_below_its_working_pressure_may_lay_a_ring(run):
    low, high = run(small(work=TIMED))["metrics"]["du_range"]
    weak = run(small(sprinkler={"min_pressure": "450 kPa"}, work=TIMED))["metrics"]["du_range"]
    assert weak[0] < low - 0.05 and weak[1] == high


def test_a_measured_pattern_has_no_range(run):
    profile = {"radius": None, "profile_points": [["0 m", 5], ["10 m", 3], ["19 m", 0]]}
    assert run(small(sprinkler=profile))["metrics"]["du_range"] is None


def test_the_terminal_gives_the_range_and_the_loss_left_out(tmp_path):
    printed = command("run", write(tmp_path, {"a.toml": small()}) / "a.toml").out
    assert "depending on the shape of the spray" in printed
    assert printed.count("5 to 10 %") == 1


@pytest.mark.parametrize(("water", "noted"), [({}, 1), ({"loss": "5 %"}, 0), ({"efficiency": "70 %"}, 0)])
def test_a_loss_that_is_left_out_is_noted(run, water, noted):
    assert " ".join(run(small(water=water))["notes"]).count("5 to 10 %") == noted


@pytest.mark.parametrize(
    ("rival", "leaders"),
    [
        ({"cone": 0.85, "elliptical": 0.65}, [1]),  # the ranges overlap, but it trails under each shape
        ({"cone": 0.85, "elliptical": 0.75}, [1, 2]),
        ({}, [1, 2]),  # measured, and within the other's range
    ],
)
def test_a_plan_wins_in_evenness_only_if_it_leads_under_every_shape(rival, leaders):
    plans = {
        1: Figures(1, 1, 1, 1, 1, 0.9, {"cone": 0.9, "elliptical": 0.7}),
        2: Figures(1, 1, 1, 1, 1, 0.85, rival),
    }
    assert find_leaders(plans).du == leaders
