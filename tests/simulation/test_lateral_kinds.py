"""Wheel lines and pod lines, from the file to the sheet."""

import json
from datetime import date

import pytest

from tests.support import places, small

WHEELS = {"kind": "wheel-line"}
PODS = {"kind": "pods"}
MONTHLY = {"soil": {"texture": "loam"}, "weather": {"eto": ["5 mm/day"] * 12, "rain": "none"}}


def valves(lateral, mainline=None, **changes):
    """Six valves 60 ft apart, along the south side of a field that is 120 ft wide."""
    main = {"from": ["0 ft", "0 ft"], "to": ["360 ft", "0 ft"], "diameter": "4 in", "valve_spacing": "60 ft"}
    tables = {
        "units": "us",
        "field": {"length": "360 ft", "width": "120 ft"},
        "mainline": main | (mainline or {}),
        "lateral": {"length": "120 ft", "sprinklers": 4} | lateral,
        "water": {"cover": "80 %", "max_rate": "30 mm/h"},
        "layout": None,
    }
    return small(**tables | changes)


def both_sides(laterals, **changes):
    middle = {"from": ["0 ft", "60 ft"], "to": ["360 ft", "60 ft"], "side": "both", "laterals": laterals}
    return valves(WHEELS | {"length": "60 ft", "sprinklers": 2}, middle, **changes)


def crop(name, **keys):
    return MONTHLY | {"crop": {"name": name, "until": date(2027, 7, 10), **keys}}


def moves(result):
    return [step for step in result["timetable"] if step["action"] == "move"]


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("lateral", "work", "back", "usual"),
    [
        (WHEELS, {}, 40, 30),  # 27 min, and 15 min or 3 min of rolling, to the nearest five
        (WHEELS, {"move_time": "auto", "carry_back_time": "2 h"}, 120, 30),
        (WHEELS, {"move_time": "45 min"}, 45, 45),
        (PODS, {}, 12, 10),  # 570 s, and 91 s or 18 s of towing
        ({}, {}, 30, 30),
    ],
)
def test_move_times_follow_the_kind_unless_they_are_typed(run, lateral, work, back, usual):
    result = run(valves(lateral, work=work))
    assert [move["end_min"] - move["start_min"] for move in moves(result)] == [back] + 5 * [usual]
    assert result["lateral"]["kind"] == lateral.get("kind", "hand-line")


@pytest.mark.parametrize("laterals", [2, 3])
def test_each_wheel_line_stays_on_its_side(run, laterals):
    sides = {(move["lateral"], move["position"][-1]) for move in moves(run(both_sides(laterals)))}
    assert len(sides) == laterals and {side for _, side in sides} == {"L", "R"}


def test_remedies_add_wheel_lines_in_pairs(run):
    work = {"move_at": ["07:00"], "run_time": "2 h"}  # six days to get round, where four are allowed
    remedies = run(both_sides(2, work=work), remedies=True)["remedies"]
    counts = [int(remedy["text"].split()[1]) for remedy in remedies if "laterals at once" in remedy["text"]]
    assert counts and all(count % 2 == 0 for count in counts)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (both_sides(1), "stays on its own side"),
        (valves(WHEELS, {"via": [["180 ft", "0 ft"]], "to": ["360 ft", "40 ft"]}), "valve 3 to valve 4"),
        (small(lateral=WHEELS, layout={"positions": places((20, 2), (20, 10, 90))}), "position 2 turns it"),
        (small(lateral=WHEELS, layout={"positions": places((10, 2), (30, 18))}), "along its own length"),
        (small(lateral=WHEELS, layout={"positions": None, "angles": "any"}), "cannot be turned"),
        (small(lateral=PODS, work={"move_time": "walk-and-carry"}), "is for a hand line"),
        (small(lateral={"wheel_diameter": "5 ft"}), 'goes with kind = "wheel-line"'),
    ],
    ids=["one for two sides", "bend", "turned", "shifted", "any angle", "carried", "wheels on a hand line"],
)
def test_what_the_kind_cannot_do_is_refused(refusal, text, words):
    assert words in refusal(text)


def test_the_planner_rolls_a_wheel_line_straight_across_the_field(run):
    lateral = WHEELS | {"length": "40 m", "sprinklers": 4}
    field = {"length": "80 m", "width": "40 m"}
    result = run(small(field=field, lateral=lateral, layout={"positions": None}))
    assert result["feasible"]
    assert {(position["angle_deg"], position["y_m"]) for position in result["positions"]} == {(90, 20)}
    eastings = [position["x_m"] for position in result["positions"]]
    assert len(eastings) > 2 and eastings in (sorted(eastings), sorted(eastings, reverse=True))


WEDGE = {
    "length": None,
    "width": None,
    "outline": [(0, 0), (360, 0), (360, 60), (0, 120)],
    "outline_unit": "ft",
}
RECTANGLE = {"length": "360 ft", "width": "120 ft"}
POND = RECTANGLE | {"holes": [[(110, 50), (130, 50), (130, 70), (110, 70)]], "outline_unit": "ft"}
LONG = {"length": "1400 ft", "sprinklers": 5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (valves(WHEELS, field=WEDGE), "keeps its length"),
        (valves(WHEELS, field=POND), "in the wheel line's path"),
        (valves(WHEELS, field=RECTANGLE | {"slope": "12 %", "downhill": "north"}), "slopes of up to 10"),
        (valves({}, field=RECTANGLE | {"slope": "22 %", "downhill": "north"}), "slopes of up to 20"),
        (valves(WHEELS | LONG, field=RECTANGLE | {"width": "1400 ft"}), "on rough ground"),
        (valves(WHEELS | {"wheel_diameter": "7 ft"}), "2.73 turns"),  # 60 / 7π
        (valves(WHEELS, work={"move_time": "20 min"}), "would take about 40 min"),
        (valves(WHEELS, **crop("maize")), "taller than a wheel line"),
        (valves(PODS, **crop("alfalfa")), "Pods suit grazed pasture"),
        (valves(PODS | {"sprinklers": 13}), "13 pods"),
    ],
    ids=lambda text: "" if "\n" in text else text,
)
def test_what_does_not_suit_the_kind_is_warned_of(run, text, words):
    assert warned(run(text), words)


def test_the_sheets_speak_of_rolling_and_towing(build, site):
    hay = crop("alfalfa", cuttings=[date(2027, 6, 24)])
    build({"wheels.toml": valves(WHEELS, **hay), "pods.toml": valves(PODS, work={"weeks": 1})})

    def text(path):
        return " ".join((site / path).read_text(encoding="utf-8").split())

    assert not warned(json.loads(text("wheels/result.json")), "wheel")
    for words in ("Roll back empty", "Roll to the edge", "to the next (60 ft): 3.", "let the line drain"):
        assert words in text("wheels/season.html")
    assert "Take the pipe off" not in text("wheels/season.html")
    assert "Roll back empty to valve 1" in text("wheels/today.html")
    assert "Drain the line and roll it to valve 2" in text("wheels/season.ics")
    assert "By the estimate for wheel lines" in text("wheels/index.html")
    assert "Tow the pods back to valve 1" in text("pods/timetable.ics")
    assert "The pipe is carried" not in text("pods/index.html")
