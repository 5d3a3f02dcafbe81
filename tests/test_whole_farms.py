"""Seeded farms in which every key of work, water, crop, hay, log and farm meets the others."""

import math
import random
from datetime import date

import pytest

from tests.farms import MORE, TURN, drawn_field, hand_line, solved
from tests.follow import follow
from tests.follow_farms import farm_faults, field_faults
from tests.support import toml


def with_less(tables, draw):
    """The same field with some of its water or of its hours taken away."""
    supply, work = tables["supply"], tables["work"]
    takings = [
        {"supply": supply | {"closed": "2027-06-17 to 2027-06-26"}},
        {"work": work | {"days_off": ["sunday", "wednesday"]}},
        {"work": work | {"hours": ["06:00-09:00", "15:00-20:00"]}},
    ]
    if "hours" not in supply:
        takings.append({"supply": supply | {"hours": TURN}})
    return tables | draw.choice(takings)


def named(result):
    return {problem["limit"] for problem in result["unmet"]}


@pytest.mark.parametrize("seed", range(30 * MORE))
def test_any_field_can_be_followed_and_gains_nothing_by_a_loss(run, seed):
    draw = random.Random(seed)
    tables = drawn_field(draw)
    result = run(toml(tables))
    if result["feasible"]:
        closed_from = 13 * 1440 if "closed" in tables["supply"] else math.inf
        assert follow(result, closed_from=closed_from)[0] == set()
    else:
        assert not run(toml(with_less(tables, draw)))["feasible"]
    if season := result.get("season"):
        faults = field_faults(tables, result, season["cycles"], date.fromisoformat(season["start"]), season)
        assert faults <= named(result) & {"hours", "supply", "rate"}


@pytest.mark.parametrize("seed", range(10 * MORE))
def test_any_farm_can_be_followed(tmp_path, seed):
    draw = random.Random(seed)
    fields = {name: drawn_field(draw) for name in "abc"[: draw.choice([2, 2, 3])]}
    keys = {
        "share": draw.choice(
            [["supply", "people"]] * 2 + [["people"], ["supply"], ["supply", "people", "pipe"]]
        ),
        "crews": draw.choice([1, 1, 2]),
        "travel_time": draw.choice(["0 min", "20 min"]),
    }
    if draw.random() < 0.5:
        keys["max_flow"] = "100 L/min"
    farm, results = solved(tmp_path, fields, **keys)
    owned_up_to = set().union(*map(named, results.values())) & {"hours", "supply", "rate"}
    assert farm_faults(farm, keys, fields, results) <= owned_up_to


def test_on_a_ditch_turn_a_grower_who_comes_twice_a_day_leaves_the_water_on_between_visits(run):
    tables = hand_line(
        valves=10,
        supply={"hours": {"from": "2027-06-07 06:00", "every": "14 days", "lasts": "9 days"}},
        water={"min_depth": "30 mm", "every": "7 days"},
        work={"hours": ["06:00-08:00", "18:00-20:00"], "move_time": "30 min"},
    )
    result = run(toml(tables))
    totals = result["season"]["totals"]
    # A visit lasts 2 h and the next comes 10 h later, so a set that is left on runs for 9.5 h or more.
    assert totals["pump_h"] / totals["moves"] >= 9.5
    assert not follow(result)[0] & {"hours", "supply"}
