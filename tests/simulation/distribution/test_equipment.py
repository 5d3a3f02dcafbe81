"""Several winds, spreader nozzles, named pipes, and the warnings that go with real equipment."""

import fluids.piping
import numpy as np
import pytest

from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes
from tests.support import extending, places, small

WEST, CALM = {"speed": "5 m/s", "from": "west"}, {"speed": "0 m/s"}


def said(result):
    return " ".join(result["warnings"])


def test_depth_is_the_mean_over_the_winds_and_the_rate_is_their_worst(run):
    def metrics(wind):
        layout = {"positions": places((20, 10), run_time="1 h")}
        return run(small(wind=wind, layout=layout, water={"rate_rule": "instant"}))["metrics"]

    windy, calm, both = metrics(WEST), metrics(CALM), metrics({"winds": [WEST | {"share": "30 %"}, CALM]})
    assert both["mean_depth_mm"] == pytest.approx(0.3 * windy["mean_depth_mm"] + 0.7 * calm["mean_depth_mm"])
    assert both["peak_rate_mm_h"] == pytest.approx(max(windy["peak_rate_mm_h"], calm["peak_rate_mm_h"]))


def test_a_windy_field_holds_all_of_its_water(run):
    winds = {"winds": [WEST, {"speed": "8 m/s", "from": "north-east"}]}
    layout = {"positions": places((50, 50), run_time="1 h")}
    metrics = run(small(field={"length": "100 m", "width": "100 m"}, wind=winds, layout=layout))["metrics"]
    assert metrics["mean_depth_mm"] * 10 == pytest.approx(metrics["water_m3"], rel=1e-3)


@pytest.mark.parametrize(
    ("winds", "words"),
    [
        ([WEST | {"share": "60 %"}], "add up to 60 %. For calm, add one"),
        ([WEST | {"share": "100 %"}, CALM], "leaves nothing for the rest"),
        ([{"speed": "3 m/s"}], "winds[1].from: missing"),
    ],
)
def test_winds_that_do_not_add_up_are_refused(refusal, winds, words):
    assert words in refusal(small(wind={"winds": winds}))


@pytest.mark.parametrize(
    ("mph", "along", "warned"), [(2, 45, False), (6, 45, True), (6, 40, False), (10, 40, True)]
)
def test_a_spacing_too_wide_for_the_wind(run, mph, along, warned):
    # Of a wetted diameter of 92 ft, 50, 45 and 40 % are 46, 41.4 and 36.8 ft, and 60 % is 55.2 ft.
    text = extending(
        "quarter-mile",
        field={"length": "165 ft", "width": "200 ft"},
        mainline={"valve_spacing": "55 ft"},
        lateral={"spacing": f"{along} ft"},
        wind={"speed": f"{mph} mph", "from": "west"},
    )
    assert ("too widely spaced" in said(run(text))) == warned


def test_a_spreader_adds_its_own_flow_near_the_head(run):
    plain, both = (run(small(sprinkler={"spreader": bore})) for bore in (None, "3 mm"))
    flows = [result["positions"][0]["sprinklers"][0]["flow_l_min"] for result in (plain, both)]
    assert flows[1] / flows[0] == pytest.approx(1 + (3 / 6) ** 2, rel=1e-3)
    near, far = np.transpose(
        [
            flow
            * np.interp([1, 15], result["patterns"][0]["radius_m"], result["patterns"][0]["share_per_m2"])
            for flow, result in zip(flows, (plain, both), strict=True)
        ]
    )
    assert near[1] > 1.25 * near[0] and far[1] == pytest.approx(far[0], rel=1e-3)


@pytest.mark.parametrize(
    ("nozzle", "psi", "warned"), [("1/8 in", 27, False), ("1/8 in", 23, True), ("1/4 in", 27, True)]
)
def test_too_little_pressure_warns_of_a_ring(run, nozzle, psi, warned):
    text = small(
        supply={"pressure": f"{psi} psi"}, lateral={"riser_height": "0 m"}, sprinkler={"nozzle": nozzle}
    )
    assert ("a ring of water" in said(run(text))) == warned


@pytest.mark.parametrize(
    ("names", "inches", "c"),
    [
        (["3 in aluminium", '3" Aluminum', "aluminium 3-inch", "76 mm aluminio", "3in alu tubing"], 2.9, 120),
        (["4 in PVC", "PVC class 160 4 in", "4 inch 160 psi pvc"], 4.154, 150),
        (["2 1/2 in PVC class 200", "2.5 in PVC Class 200"], 2.581, 150),
    ],
)
def test_a_pipe_by_its_trade_size(run, names, inches, c):
    expected = run(small(lateral={"diameter": f"{inches} in", "hazen_williams_c": c}))["positions"]
    for name in names:
        assert run(small(lateral={"diameter": None, "pipe": name}))["positions"] == expected


@pytest.mark.parametrize(
    ("lateral", "words"),
    [
        ({"pipe": "3 in aluminium"}, "not both"),
        ({"diameter": None, "pipe": "7 in aluminium"}, '"6 in aluminium"'),
        ({"diameter": None, "pipe": "50 mm PVC"}, "give its inside diameter"),
        ({"diameter": None, "pipe": "3 in"}, "a size and a material"),
        ({"diameter": None}, "lateral.diameter: missing"),
    ],
)
def test_a_pipe_that_is_not_known_is_refused(refusal, lateral, words):
    assert words in refusal(small(lateral=lateral))


def test_class_160_is_astms_sdr_26():
    for name, size in trade_sizes().items():
        if name.endswith("class 160"):
            _, inside, _, _ = fluids.piping.nearest_pipe(NPS=float(name.split()[0]), schedule="DR26D2241")
            assert size.diameter == pytest.approx(inside, rel=1e-3)  # the book rounds 6 in its own way


def quarter_mile(**work):
    tables = {"field": {"length": "1320 ft", "width": "1320 ft"}, "layout": None, "work": work}
    mainline = {
        "from": ["0 ft", "0 ft"],
        "to": ["300 ft", "0 ft"],
        "pipe": "6 in PVC",
        "valve_spacing": "60 ft",
    }
    lateral = {"length": "1320 ft", "sprinklers": 33}
    return small(mainline=mainline, lateral=lateral, sprinkler={"nozzle": "4 mm"}, **tables)


def test_a_quarter_mile_takes_one_person_an_hour_and_a_half_to_two(run):
    moves = [step for step in run(quarter_mile(move_time="auto"))["timetable"] if step["action"] == "move"]
    carry_back, *others = (step["end_min"] - step["start_min"] for step in moves)
    assert others and all(90 <= minutes <= 120 for minutes in others) and 120 < carry_back < 240
    assert run(small(work={"move_time": "auto"}))["metrics"]["labour_h"] < 2 * 20 / 60


def test_a_move_time_that_does_not_suit_a_long_line_gets_a_warning(run):
    assert "so it is taken as 30 min" in said(run(quarter_mile()))
    assert "Walk-and-carry was made for" in said(run(quarter_mile(move_time="walk-and-carry")))
    quiet = (quarter_mile(move_time="30 min"), small(), small(work={"move_time": "walk-and-carry"}))
    assert not any("move_time" in said(run(text)) for text in quiet)
