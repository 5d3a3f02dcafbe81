"""Each limit just inside and just outside, and each figure of a plan, against arithmetic done by hand."""

import itertools
import math
import tomllib
from pathlib import Path

import pytest

from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.loading import resolve
from reportgen.inputs.scenario.scenario_file import Defaults
from reportgen.model.timetable import Cycle, Move, Run, Stay, Stop, Timetable
from reportgen.planning.search import find_layout
from reportgen.simulation.distribution.distribute import distribute
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.verification.cycle import verify_cycles
from tests.support import EVEN_RATE, even, places

DEPTH = 10 * EVEN_RATE  # mm
HAIR = 1e-4
BOTH_SIDES = pytest.mark.parametrize(("factor", "met"), [(1 + HAIR, True), (1 - HAIR, False)])
# Two squares joined by a thread, too far apart for either head to reach the other's.
SOUTH = [[0, 0], [20, 0], [20, 0.001], [60, 0.001], [60, 0], [80, 0]]
NORTH = [[80, 20], [60, 20], [60, 0.002], [20, 0.002], [20, 20], [0, 20]]
TWO_SQUARES = {"length": None, "width": None, "outline_unit": "m", "outline": SOUTH + NORTH}


def unmet(result):
    limits = [one["limit"] for one in result["unmet"]]
    assert result["feasible"] == (not limits) == (not result["problems"])
    return limits


def two_squares(first="10 h", second="5 h", water=None, **changes):
    field = TWO_SQUARES | changes.pop("field", {})
    positions = places((10, 10), run_time=first) + places((70, 10), run_time=second)
    layout = {"positions": positions} | changes.pop("layout", {})
    water = {"min_depth": "4 mm", "cover": "99 %"} | (water or {})
    return even(field=field, layout=layout, water=water, **changes)


@BOTH_SIDES
@pytest.mark.parametrize("loss", [0, 0.2])
def test_depth(run, factor, met, loss):
    water = {"min_depth": f"{DEPTH * (1 - loss) / factor} mm", "loss": f"{100 * loss} %"}
    result = run(even(water=water))
    assert unmet(result) == ([] if met else ["depth"]) and result["metrics"]["covered"] == met


@pytest.mark.parametrize(("cover", "met"), [("49 %", True), ("51 %", False)])
def test_cover(run, cover, met):
    result = run(two_squares(water={"min_depth": f"{0.9 * DEPTH} mm", "cover": cover}))
    assert unmet(result) == ([] if met else ["depth"])
    assert result["metrics"]["covered"] == 0.5
    assert result["metrics"]["depth_reached_mm"] == pytest.approx(DEPTH if met else DEPTH / 2)


def test_a_dry_corner_breaks_the_depth_though_every_cell_is_wet(run):
    # The corners are 14.14 m from the head, and the farthest cells' centres 13.97 m.
    result = run(even(sprinkler={"radius": "14.1 m"}))
    assert unmet(result) == ["depth"] and result["metrics"]["covered"] == 1
    assert result["metrics"]["min_depth_mm"] == 0
    assert {abs(at - 10) for at in result["unmet"][0]["where_m"]} == {10}


@BOTH_SIDES
@pytest.mark.parametrize(("rule", "rate"), [("instant", EVEN_RATE), ("cycle-average", EVEN_RATE * 10 / 15)])
def test_rate(run, factor, met, rule, rate):
    result = run(two_squares(water={"max_rate": f"{rate * factor} mm/h", "rate_rule": rule}))
    assert unmet(result) == ([] if met else ["rate"])
    assert result["metrics"]["peak_rate_mm_h"] == pytest.approx(rate)


@BOTH_SIDES
def test_the_hourly_rate_is_met_by_pulses_of_two_minutes_but_no_shorter(run, factor, met):
    water = {"max_rate": f"{EVEN_RATE * 10 / 30 * factor} mm/h"}
    result = run(
        even(
            sprinkler={"flow": "200 L/min"},
            water=water,
            layout={"positions": places((10, 10), run_time="1 h")},
        )
    )
    assert unmet(result) == ([] if met else ["rate"])
    assert result["metrics"]["peak_rate_mm_h"] == pytest.approx(10 * EVEN_RATE / (30 if met else 1))


@pytest.mark.parametrize(("run_time", "met"), [("23 h 30 min", True), ("23 h 31 min", False)])
def test_time(run, run_time, met):
    result = run(even(water={"every": "1 day"}, layout={"positions": places((10, 10), run_time=run_time)}))
    assert unmet(result) == ([] if met else ["time"])


@pytest.mark.parametrize(("hours", "met"), [("07:00-07:30", True), ("07:00-07:29", False)])
def test_hours_for_a_move(run, hours, met):
    assert unmet(run(even(work={"hours": hours}))) == ([] if met else ["hours"])


@BOTH_SIDES
def test_du(run, factor, met):
    # The driest quarter gets 5 hours' water, and the field 7.5 on average.
    result = run(two_squares(layout={"min_du": f"{100 * 2 / 3 / factor} %"}))
    assert unmet(result) == ([] if met else ["du"])


@BOTH_SIDES
def test_the_water_cap_counts_leaks(run, factor, met):
    result = run(even(lateral={"leaks": "10 %"}, layout={"max_water": f"{12 * 1.1 * factor} m3"}))
    assert unmet(result) == ([] if met else ["water"])
    assert met or "uses 13.2 m³" in result["problems"][0]


def test_a_plan_that_lands_on_its_limits_meets_them(run):
    # Each limit is a part in a billion too tight, as a conversion of units can leave it.
    water = {"min_depth": f"{DEPTH * (1 + 1e-9)} mm", "max_rate": f"{EVEN_RATE * (1 - 1e-9)} mm/h"}
    hose = {"length": f"{9 * (1 - 1e-9)} m", "diameter": "10 cm", "hydrants": [["0 m", "10 m"]]}
    layout = {"max_water": f"{12 * (1 - 1e-9)} m3"}
    result = run(even(water=water | {"rate_rule": "instant"}, layout=layout, hose=hose))
    assert unmet(result) == [] and result["metrics"]["covered"] == 1


@BOTH_SIDES
def test_the_hose_must_reach_the_farthest_inlet(run, factor, met):
    # The inlets are at the west ends of the pipes, 9 and 69 m from the hydrant.
    hose = {"length": f"{69 * factor} m", "diameter": "10 cm", "hydrants": [["0 m", "10 m"]]}
    result = run(two_squares(hose=hose))
    assert result["unmet"] == ([] if met else [{"limit": "hose", "where_m": [69, 10]}])


def road(allowed, south=-4):
    """A strip along both squares that may get this depth (mm) in all, of which 0.1 mm is always allowed."""
    outline = [[-30, south], [110, south], [110, south - 30], [-30, south - 30]]
    return {"keep_dry": [{"name": "The road", "outline": outline, "max_depth": f"{allowed - 0.1} mm"}]}


@BOTH_SIDES
def test_a_dry_strip(run, factor, met):
    result = run(two_squares(field=road(DEPTH * factor)))
    assert unmet(result) == ([] if met else ["dry"])
    assert met or (math.dist(result["unmet"][0]["where_m"], (10, 10)) < 20 and "9.5" in result["problems"][0])


@pytest.mark.parametrize(("south", "met"), [(-10.1, True), (-9.5, False)])
def test_a_dry_strip_at_the_end_of_the_throw(run, south, met):
    assert unmet(run(two_squares(field=road(0.1, south)))) == ([] if met else ["dry"])


def offset(radius):
    """One valve in the middle of the square. Offset cycles lie 5 m to the east, 15 m from the far side."""
    mainline = {"from": ["10 m", "9 m"], "to": ["19 m", "9 m"], "diameter": "10 cm", "offset": True}
    mainline |= {"first_valve": "0 m", "valve_spacing": "10 m"}
    work = {"move_at": ["07:00"], "move_time": "1 h"}
    changes = {"mainline": mainline, "layout": {"positions": None}, "work": work}
    return even(sprinkler={"radius": f"{radius} m"}, **changes)


@BOTH_SIDES
def test_depth_in_an_offset_cycle(run, factor, met):
    result = run(offset(math.hypot(15, 10) * factor))
    assert unmet(result) == ([] if met else ["depth"])
    assert met or result["problems"][0].startswith("Offset cycles")


def test_every_figure_of_a_plan(run):
    prices = {
        "labour": "20 per hour",
        "water": "0.5 per m3",
        "energy": "0.3 per kWh",
        "pump_efficiency": "50 %",
    }
    work = {"pump_timer": False, "visit_time": "6 min", "hours": "00:00-24:00"}
    changes = {"lateral": {"leaks": "10 %"}, "prices": prices, "work": work}
    result = run(two_squares(water={"loss": "20 %", "min_depth": "5 mm"}, **changes))
    wetter, drier, sprayed = 0.8 * DEPTH, 0.4 * DEPTH, 15 * 1.2
    labour = 2 * 0.5 + 0.1  # the first run stops as the second move begins, and the second needs a visit
    expected = {
        "du": 2 / 3,
        "du_low_half": 2 / 3,
        "cu": 2 / 3,
        "scheduling_coefficient": 1.5,
        "variance_mm2": (drier / 2) ** 2,
        "min_depth_mm": 0,  # on the thread of ground between the squares
        "mean_depth_mm": 1.5 * drier,
        "max_depth_mm": wetter,
        "moves": 2,
        "visits": 1,
        "labour_h": labour,
        "pump_h": 15,
        "carried_m": 120,
        "water_m3": sprayed,
        "pumped_m3": 1.1 * sprayed,
        "outside_m3": 0.8 * sprayed - 0.4 * (wetter + drier),
        "efficiency": 0.4 * (5 + drier) / (1.1 * sprayed),
    }
    assert {key: result["metrics"][key] for key in expected} == pytest.approx(expected, rel=2e-4)
    kilowatt_hours = 1.1 * sprayed * 420 / 3600 / 0.5
    costs = {"labour": 20 * labour, "water": 0.5 * 1.1 * sprayed, "energy": 0.3 * kilowatt_hours}
    assert result["cost"] == pytest.approx(costs | {"total": sum(costs.values())})


def test_a_pump_timer_needs_no_visits(run):
    metrics = run(two_squares())["metrics"]
    assert (metrics["visits"], metrics["labour_h"]) == (0, 1)


def test_water_that_stops_as_the_next_cycle_begins_needs_no_visit(run):
    positions = places((10, 10), run_time="23 h 30 min")
    result = run(even(water={"every": "1 day"}, work={"pump_timer": False}, layout={"positions": positions}))
    assert (result["metrics"]["visits"], result["metrics"]["labour_h"]) == (0, 0.5)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"field": {"slope": "30 %", "downhill": "south"}}, "They stand up to 58.5 m above the supply"),
        ({"lateral": {"diameter": "25 mm"}}, "Friction in the pipes"),
        ({"supply": {"max_flow": "60 L/min"}}, "cannot hold its pressure"),
        ({"supply": {"pressure": "80 kPa"}}, "own pressure is too low"),
    ],
)
def test_ground_that_is_dry_for_want_of_pressure_says_so(run, changes, cause):
    tables = {
        "field": {"width": "200 m"},
        "lateral": {"length": "200 m", "sprinklers": None, "spacing": "10 m"},
        "sprinkler": {"flow": None, "nozzle": "4 mm", "radius": None, "pattern": "cone"},
        "layout": {"positions": places((10, 100, 90), run_time="1 h")},
    }
    tables = {name: tables.get(name, {}) | changes.get(name, {}) for name in {*tables, *changes}}
    (problem,) = run(even(**tables))["problems"]
    assert "The cause is pressure" in problem and cause in problem and "add a position" not in problem


def test_the_rate_is_broken_where_it_is_fastest(run):
    result = run(
        even(
            sprinkler={"pattern": "cone"},
            water={"max_rate": "2 mm/h", "rate_rule": "instant", "min_depth": "1 mm"},
        )
    )
    assert result["unmet"] == [{"limit": "rate", "where_m": [10, 10]}]


def verdict(cycles, period, **changes):
    """The verifier alone, on a timetable that the scheduler would never make."""
    tables = tomllib.loads(two_squares(**changes))
    scenario = resolve(Document(Path("a.toml"), tables, {}), Defaults()).scenario
    distribution = distribute(solve_layout(scenario.system, find_layout(scenario).layout))
    made = []
    for moves, runs in cycles:
        stays = []
        for move, following in itertools.pairwise([*moves, (math.inf,)]):
            own = tuple(Run(*run) for run in runs if move[0] <= run[0] < following[0])
            stays.append(Stay(Stop(move[2], (30,), 0), (Move(*move, 0),), own))
        made.append(Cycle(tuple(stays)))
    system = scenario.system
    rules = timing_rules(system.work, system.supply.hours)
    return verify_cycles(system, distribution, Timetable(tuple(made), period, fits=True), rules)


def both_squares(start, minutes=300, pause=0):
    middle = start + 30 + minutes
    runs = [(start + 30, middle, 0), (middle + 30 + pause, middle + 30 + pause + minutes, 1)]
    return [(start, start + 30, 0), (middle, middle + 30, 1)], runs


def test_every_cycle_is_held_to_the_limits_and_not_only_the_first():
    every, good = 4 * 1440, both_squares(420)

    def broken(*later):
        return [(breach.limit, breach.value) for breach in verdict([good, *later], 3 * every).breaches]

    assert broken(both_squares(every + 420, pause=every - 660)) == []
    assert broken(both_squares(every + 420, pause=every - 659)) == [("time", 0)]
    assert broken(both_squares(every + 420, 240)) == [("depth", pytest.approx(4 * EVEN_RATE / 1000))]
    assert broken(both_squares(every + 419), both_squares(2 * every + 400)) == [("hours", every + 419)]


def test_a_dry_strip_is_held_to_the_wettest_cycle():
    cycles = [both_squares(420), both_squares(4 * 1440 + 420, 360)]
    (breach,) = verdict(cycles, 8 * 1440, field=road(5.5 * EVEN_RATE)).breaches
    assert (breach.limit, 1000 * breach.value) == ("dry", pytest.approx(6 * EVEN_RATE))


@pytest.mark.parametrize(
    ("hours", "first"),
    [("07:30-18:00", None), ("07:31-18:00", 450), ("07:30-17:59", 780), ("07:31-17:59", 450)],
)
def test_every_run_lies_within_the_hours_with_water(hours, first):
    breaches = verdict([both_squares(420)], 4 * 1440, supply={"hours": hours}).breaches
    assert [(one.limit, one.value) for one in breaches] == ([("supply", first)] if first else [])


@pytest.mark.parametrize(("hours", "met"), [("07:00-18:00", True), ("07:00-17:59", False)])
def test_without_a_timer_someone_is_there_when_the_water_stops(hours, met):
    found = verdict([both_squares(420)], 4 * 1440, work={"hours": hours, "pump_timer": False})
    assert [(one.limit, one.value) for one in found.breaches] == ([] if met else [("hours", 1080)])


def test_water_that_stops_as_the_second_of_two_cycles_begins_needs_no_visit():
    cycles = [both_squares(420), both_squares(1080)]
    assert verdict(cycles, 8 * 1440, work={"hours": "00:00-24:00", "pump_timer": False}).metrics.visits == 0


def test_no_water_is_counted_outside_when_all_of_it_lands_inside(run):
    assert run(even(sprinkler={"radius": "9 m", "pattern": "cone"}))["metrics"]["outside_m3"] < 0.02


@pytest.mark.parametrize(
    ("runs", "minutes"),
    [
        ([(500, 510, 0), (550, 590, 0)], 40),  # an hour that opens as a run starts
        (
            [(500, 540, 0), (550, 565, 0), (700, 705, 1)],
            50,
        ),  # one that holds the end of one run and all of the next
        ([(10, 30, 0), (5740, 5760, 0), (600, 605, 1)], 40),  # one across the join of two cycles
        ([(15, 35, 0), (5750, 5770, 0), (600, 605, 1)], 40),  # likewise, with a run that crosses it
        ([(100, 140, 1), (900, 910, 0), (2000, 2005, 1)], 40),  # a gentler hour does not hide an earlier one
    ],
)
def test_the_wettest_hour_is_found_wherever_it_falls(runs, minutes):
    runs = sorted(runs)
    moves = [(start - 1, start, index) for start, _, index in runs]
    peak = verdict([(moves, runs)], 4 * 1440).metrics.peak_rate
    assert peak * 3.6e6 == pytest.approx(EVEN_RATE * minutes / 60)
