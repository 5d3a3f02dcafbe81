"""Seeded farms in which every key of work, water, crop, hay, log and farm meets the others."""

import math
import os
import random
from datetime import date

import pytest

from tests.farms import NO_CROP, day, hand_line, solved
from tests.follow import follow
from tests.follow_farms import farm_faults, field_faults
from tests.support import toml

MORE = int(os.environ.get("REPORTGEN_TEST_SEEDS", 1))  # times as many seeds, for a longer search
TURN = {"from": "2027-06-08 07:00", "every": "7 days", "lasts": "4 days"}


def drawn_work(draw):
    routine = draw.choice(
        [
            {},
            {"equal_sets": draw.choice([True, False]), "round_to": draw.choice(["auto", "30 min"])},
            {"style": "rotating", "rounds": 2},
            {"move_at": ["07:00", "19:00"]},
            {"move_at": ["07:00", "19:00"]},
            {"move_at": ["06:30", "17:00"]},
            {"move_at": ["08:00"]},
            {"run_time": "11 h"},
            {"run_time": "7 h", "move_at": ["07:00", "15:00"]},
        ]
    )
    return routine | {
        "hours": draw.choice(["06:00-21:00", "06:00-21:00", ["06:00-10:00", "15:00-21:00"]]),
        "days_off": draw.choice([None, None, ["sunday"]]),
        "pump_timer": draw.random() < 0.4,
        "move_time": draw.choice(["20 min", "45 min", "auto"]),
        "carry_back_time": draw.choice([None, None, "1 h"]),
        "crews": draw.choice([1, 1, 2]),
        "stagger": draw.random() < 0.4,
        "restart_at": draw.choice([None, None, 2]),
    }


def drawn_field(draw):
    water_hours = [None, None, None, TURN, "18:00-08:00", {"default": "00:00-24:00", "monday": "off"}]
    tables = {
        "work": drawn_work(draw),
        "mainline": {"laterals": draw.choice([1, 2]), "order": draw.choice(["straight", "skip"])},
        "sprinkler": {"flow": draw.choice(["5 L/min", "8 L/min", "12 L/min"])},
        "supply": {
            "hours": draw.choice(water_hours),
            "closed": draw.choice([None, None, "2027-06-20 to 2027-06-23"]),
        },
        "water": {
            "cover": draw.choice([None, "85 %"]),
            "max_rate": draw.choice(["15 mm/h"] * 5 + ["6 mm/h"]),
        },
    }
    typed = {"min_depth": "25 mm", "every": "7 days", "cover": "85 %"}
    kind = draw.random()
    if kind < 0.35:
        tables["water"] |= typed
    if kind < 0.2:
        return hand_line(draw.choice([4, 5]), **tables, **NO_CROP)
    tables["crop"] = {
        "planted": draw.choice([None, None, day(3)]),
        "root_depth": draw.choice(["0.4 m", "1 m"]),
        "cuttings": draw.choice([None, [day(22)]]),
    }
    tables["supply"]["max_water"] = draw.choice([None, None, None, "150 m3"])
    if draw.random() < 0.25:
        watered = [{"date": day(6), "position": draw.choice(["1", "1-2", "all"]), "run_time": "6 h"}]
        tables["log"] = {"today": day(9), "watered": watered, "rain": [{"date": day(4), "depth": "9 mm"}]}
    return hand_line(draw.choice([4, 5]), eto=draw.choice([4, 7]), **tables)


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
