"""Part circles in the search, and strips that must stay dry."""

import json

import pytest

from tests.follow import follow, rates_by_position
from tests.support import extending, places, small

ROAD = {
    "keep_dry": [{"name": "The road", "outline": [[-20, 0], [90, 0], [90, -8], [-20, -8]]}],
    "outline_unit": "m",
}


def paddock(part_circle, **tables):
    own = {
        "field": {"length": "48 m", "width": "40 m"},
        "lateral": {"length": "24 m", "sprinklers": 3},
        "sprinkler": {"nozzle": None, "radius": None, "model": "impact-5/32", "part_circle": part_circle},
        "water": {"max_rate": "30 mm/h"},
        "layout": {"positions": None, "goal": "most-uniform", "moves": 8},
    }
    return small(**own | {name: own.get(name, {}) | keys for name, keys in tables.items()})


def test_every_corner_is_watered_with_less_over_the_fence(run):
    result = run(extending("plan-part-circle"))
    broken, figures = follow(result, cells=20_000)
    assert result["feasible"] and not broken
    # Over ten seeds, docs/planner.md gives at worst 88 m³ and a DU of 92.9 %; full circles spill 111 m³.
    # Another processor acts as another seed, so the bounds are those figures rounded outwards.
    assert figures["du"] >= 0.92 and result["metrics"]["outside_m3"] <= 90


@pytest.mark.parametrize(
    ("goal", "measure", "sign"), [("most-uniform", "du", 1), ("least-water", "pumped_m3", -1)]
)
def test_allowing_part_circles_never_makes_a_plan_worse(run, goal, measure, sign):
    full, part = (run(paddock(allowed, layout={"goal": goal})) for allowed in (False, True))
    assert part["feasible"] and not follow(part)[0]
    assert sign * (part["metrics"][measure] - full["metrics"][measure]) >= -0.001
    assert part["metrics"]["outside_m3"] <= full["metrics"]["outside_m3"]


def test_a_road_is_kept_dry_and_the_sheet_says_how_to_set_each_head(build, site):
    build({"a.toml": paddock(True, field=ROAD)})
    result = json.loads((site / "a/result.json").read_text())
    road = {"field": {"outline_m": [[-20, -0.1], [90, -0.1], [90, -8], [-20, -8]], "holes_m": []}}
    assert result["feasible"] and sum(rates_by_position(result | road)[0].values()).max() < 0.01
    sheet = (site / "a/timetable.html").read_text(encoding="utf-8")
    assert "half circle facing north (270°→90°)" in sheet and "The road" in sheet


def test_a_wetted_strip_is_a_missed_limit_that_part_circles_mend(run):
    result = run(
        small(
            field=ROAD,
            layout={"positions": places((10, 0), (30, 0), (20, 20))},
            water={"max_rate": "30 mm/h"},
        ),
        remedies=True,
    )
    assert [one["limit"] for one in result["unmet"]] == ["dry"] and result["problems"][0].startswith(
        "The road must stay dry"
    )
    assert "part_circle = true" in result["remedies"][0]["toml"]


def test_a_half_circle_beside_full_ones_gets_the_nozzle_with_half_the_flow(run):
    layout = {"goal": None, "moves": None, "positions": places(*((x, 12, 90) for x in (0, 12, 24, 36, 48)))}
    heads = run(paddock(True, field={"width": "30 m"}, layout=layout))["positions"][2]["sprinklers"]
    # At 55 psi the catalogue's 5/32 in gives 5.2 gpm, and its 7/64 in gives 2.6.
    assert [head.get("model") for head in heads[:2]] == ["impact-7/64", None]


def test_a_strip_within_the_field_is_refused(refusal):
    inside = {"keep_dry": [{"name": "House", "outline": [[5, 5], [9, 5], [9, 9]]}], "outline_unit": "m"}
    assert '"House" overlaps the field' in refusal(small(field=inside))
