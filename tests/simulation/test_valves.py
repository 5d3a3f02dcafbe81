import tomllib
from statistics import mean

import pytest

from tests.follow import follow
from tests.support import small


def on_a_mainline(mainline=None, field=None, **changes):
    main = {"from": ["0 m", "0 m"], "to": ["90 m", "0 m"], "diameter": "100 mm", "valve_spacing": "15 m"}
    return small(
        field=field or {"length": "90 m", "width": "48 m"},
        mainline=main | (mainline or {}),
        lateral={"length": "42 m", "sprinklers": None, "spacing": "12 m"},
        sprinkler={"nozzle": "4 mm", "radius": "14 m"},
        water={"cover": "90 %"},
        layout=None,
        **changes,
    )


def moves(result, lateral=1):
    return [
        step["position"]
        for step in result["timetable"]
        if (step["action"], step["lateral"]) == ("move", lateral)
    ]


@pytest.mark.parametrize(
    ("order", "valves", "carried"), [("straight", "123456", 150), ("skip", "135642", 150)]
)
def test_move_orders_count_the_carry_back(run, order, valves, carried):
    result = run(on_a_mainline({"order": order}))
    assert moves(result) == list(valves)
    assert result["metrics"]["carried_m"] == pytest.approx(carried)


def test_only_the_straight_order_has_a_long_carry_back(run):
    hours = [
        run(on_a_mainline({"order": order}, work={"carry_back_time": "2 h"}))["metrics"]["labour_h"]
        for order in ("straight", "skip")
    ]
    assert hours == [2 + 5 * 0.5, 6 * 0.5]


def test_both_sides_go_up_one_and_down_the_other(run):
    main = {"from": ["0 m", "48 m"], "to": ["45 m", "48 m"], "side": "both"}
    result = run(on_a_mainline(main, {"length": "45 m", "width": "96 m"}))
    assert moves(result) == ["1L", "2L", "3L", "3R", "2R", "1R"]


def test_the_boundary_shortens_the_lateral(run):
    field = {
        "length": None,
        "width": None,
        "outline": [[0, 0], [90, 0], [90, 12], [0, 48]],
        "outline_unit": "m",
    }
    # The far side is at y = 48 − 0.4x, and heads stand at 6, 18, 30 and 42 m.
    assert [len(one["sprinklers"]) for one in run(on_a_mainline(field=field))["positions"]] == [
        4,
        3,
        3,
        2,
        2,
        1,
    ]


def test_a_lateral_that_is_cut_ends_at_its_last_head_and_one_that_fits_keeps_its_length(run):
    field = {"length": None, "width": None, "outline": [[0, 0], [90, 0], [90, 12], [0, 48]]}
    text = on_a_mainline(field=field | {"outline_unit": "m"}).replace('"42 m"', '"44 m"')
    # At the valves the field is 45, 39, 33, 27, 21 and 15 m wide. Heads stand at 6, 18, 30 and 42 m.
    lengths = [position["length_m"] for position in run(text)["positions"]]
    assert lengths == pytest.approx([44, 30, 30, 18, 18, 6])


def test_two_laterals_run_together(run):
    result = run(on_a_mainline({"laterals": 2}))
    assert (moves(result, 1), moves(result, 2)) == (list("123"), list("456"))
    assert result["feasible"] and follow(result)[0] == set()


def test_a_restart_begins_at_the_valve_named(run, refusal):
    assert moves(run(on_a_mainline(work={"restart_at": 5}))) == list("561234")
    assert "work.restart_at" in refusal(on_a_mainline(work={"restart_at": 7}))


def test_offsetting_evens_out_a_wide_spacing(run):
    result = run(
        on_a_mainline({"to": ["480 m", "0 m"], "valve_spacing": "24 m"}, {"length": "480 m", "width": "48 m"})
    )
    assert result["offset"]["distance_m"] == 12
    assert result["offset"]["du_two_cycles"] > result["metrics"]["du"] + 0.2


def test_worked_out_runs_serve_the_offset_cycle_too(run):
    plain, offset = (run(on_a_mainline({"offset": used})) for used in (False, True))
    assert plain["offset"]["depth_reached_mm"] < 10 <= offset["offset"]["depth_reached_mm"]
    assert offset["feasible"]


def test_the_advised_mainline_mends_a_thin_one(run):
    thin = run(on_a_mainline({"diameter": "25 mm"}), remedies=True)
    advice = next(remedy["toml"] for remedy in thin["remedies"] if remedy["mends"] == "mainline")
    result = run(on_a_mainline({"diameter": None} | tomllib.loads(advice)["mainline"]))
    means = [
        mean(head["pressure_kpa"] for head in position["sprinklers"]) for position in result["positions"]
    ]
    assert any("valve to valve" in text for text in thin["warnings"])
    assert (max(means) - min(means)) / mean(means) <= 0.2


def test_the_number_of_sprinklers_is_chosen_for_the_offset_cycle_too(run):
    def with_sprinklers(count, offset):
        main = {"from": ["0 m", "0 m"], "to": ["40 m", "0 m"], "diameter": "80 mm", "valve_spacing": "15 m"}
        text = small(
            mainline=main | {"offset": offset},
            lateral={"sprinklers": count},
            water={"cover": "90 %", "max_rate": "14 mm/h"},
            layout={"positions": None, "goal": "most-uniform", "max_water": "30 m3"},
        )
        return run(text)

    best_without_offset = len(with_sprinklers("auto", False)["positions"][0]["sprinklers"])
    assert not with_sprinklers(best_without_offset, True)["feasible"]
    assert with_sprinklers("auto", True)["feasible"]
