"""Several fields on one supply, one pair of hands or one set of pipe."""

import json
import tomllib
from itertools import pairwise

from tests.farms import NO_CROP, day, hand_line, solved
from tests.follow_farms import DAY, farm_faults, spans_of, steps_of
from tests.support import ROOT, even, places, small, toml

TWICE_A_DAY = {"move_at": ["06:00", "18:00"]}
TYPED = {"min_depth": "25 mm", "every": "7 days", "cover": "85 %"}


def field(hours, **tables):
    """One set, of 20 L/min for so many hours a day."""
    water = {"min_depth": "1 mm", "every": "1 day"}
    layout = {"positions": places((10, 10), run_time=f"{hours} h")}
    return tomllib.loads(even(**{"water": water, "layout": layout} | tables))


def followed(folder, fields, **keys):
    """The farm's result, once it is known that it can be followed."""
    farm, results = solved(folder, fields, **keys)
    assert farm_faults(farm, keys, fields, results) == set()
    return farm


def cycles_of(farm, name):
    return next(field["cycles"] for field in farm["fields"] if field["name"] == name)


def move_times(farm, name):
    return {step["start_min"] % DAY for step in steps_of(cycles_of(farm, name), "move")}


def unmet(farm):
    return [field["season"]["totals"]["unmet_mm"] for field in farm["fields"]]


def test_the_example_farm_has_one_sheet_and_one_calendar_that_can_be_followed(example_site):
    folder = example_site / "farms" / "one-pump"
    names = ("ditch-turn", "home-pasture")
    results = {name: json.loads((example_site / name / "result.json").read_text()) for name in names}
    tables = {name: tomllib.loads((ROOT / "scenarios" / f"{name}.toml").read_text()) for name in names}
    tables["ditch-turn"]["supply"].pop("hours")  # they are checked below
    farm = json.loads((folder / "result.json").read_text())
    assert farm["feasible"] and farm_faults(farm, {}, tables, results) == set()
    for start, end in spans_of(steps_of(cycles_of(farm, "ditch-turn"), "run")):
        assert DAY + 360 <= start % 10080 < end % 10080 <= 3 * DAY + 1080
    for name in ("timetable.html", "timetable.es.html", "timetable.ics"):
        text = (folder / name).read_text(encoding="utf-8")
        assert "Ditch field" in text and "Home pasture" in text


def test_a_supply_that_is_too_small_is_shared_out_and_named_with_a_flow_that_serves(tmp_path):
    fields = {"a": field(14), "b": field(14)}
    short = followed(tmp_path, fields)
    (problem,) = short["problems"]
    assert "28 h a day" in problem and "goes short" in problem and "40.4 L/min" in problem
    assert min(len(cycles_of(short, name)) for name in fields) >= 14
    assert followed(tmp_path, fields, max_flow="40.4 L/min")["feasible"]
    assert followed(tmp_path, fields, share="people")["feasible"]


def test_one_crew_makes_two_fields_moves_in_turn_with_time_to_get_there(tmp_path):
    fields = dict.fromkeys("ab", hand_line(8, eto=8, work=TWICE_A_DAY))
    farm = followed(tmp_path, fields, max_flow="50 L/min", travel_time="20 min")
    # An hour's move and 20 minutes on the road, to the next quarter hour.
    assert (move_times(farm, "a"), move_times(farm, "b")) == ({360, 1080}, {450, 1170})
    assert farm["feasible"]
    with_two = followed(tmp_path, fields, max_flow="50 L/min", travel_time="20 min", crews=2)
    assert move_times(with_two, "b") == {360, 1080}


def test_a_farm_waits_out_a_closure_as_each_field_does(tmp_path):
    closed = hand_line(water=TYPED, supply={"closed": "2027-06-14 to 2027-06-23"}, **NO_CROP)
    farm = followed(tmp_path, {"north": closed, "south": closed})
    assert farm["feasible"] and all(len(field["cycles"]) >= 3 for field in farm["fields"])


def test_a_farm_keeps_hay_dry_and_still_waters_the_other_field_each_week(build, site):
    fields = {"hay": hand_line(crop={"cuttings": [day(17)]}), "pasture": hand_line(water=TYPED, **NO_CROP)}
    settings = '[[farm]]\nname = "home"\nscenarios = ["hay", "pasture"]'
    build({f"{name}.toml": toml(tables) for name, tables in fields.items()} | {"_site.toml": settings})
    farm = json.loads((site / "farms/home/result.json").read_text())
    results = {name: json.loads((site / name / "result.json").read_text()) for name in fields}
    assert farm["feasible"] and farm_faults(farm, {}, fields, results) == set()
    assert farm["fields"][0]["season"]["cuttings"][0]["dry_min"] == [14 * DAY, 23 * DAY]
    assert [cycle[0]["start_min"] // (7 * DAY) for cycle in cycles_of(farm, "pasture")] == [0, 1, 2, 3, 4]
    sheets = (site / "farms/home/timetable.html").read_text(encoding="utf-8")
    assert "Take the pipe off" in sheets and "does not allow for that" not in sheets


def test_each_field_has_its_whole_season_in_the_farms_minutes(tmp_path):
    fields = {"early": hand_line(), "late": hand_line(days=70, crop={"planted": day(30)})}
    farm = followed(tmp_path, fields)
    early, late = (spans_of(steps_of(cycles_of(farm, name), "run")) for name in fields)
    assert farm["start"] == "2027-06-07" and early[-1][1] <= 35 * DAY
    assert late[0][0] > 30 * DAY and 55 * DAY < late[-1][1] <= 70 * DAY


def test_a_farm_that_starts_later_takes_the_days_before_as_each_field_planned_them(tmp_path):
    fields = dict.fromkeys("ab", hand_line(days=50, eto=4, work=TWICE_A_DAY))
    farm = followed(tmp_path, fields, start=day(21))
    assert steps_of(cycles_of(farm, "a"))[0]["start_min"] >= 0 and max(unmet(farm)) < 5


def test_the_shortfall_goes_to_the_field_that_can_bear_it_and_that_field_is_named(tmp_path):
    thirsty = {"days": 49, "eto": 8, "work": TWICE_A_DAY}
    fields = {
        "deep": hand_line(8, soil={"available_water": "250 mm/m"}, **thirsty),
        "thin": hand_line(8, **thirsty),
    }
    farm = followed(tmp_path, fields)
    # The pump gives one field at a time, and neither can keep to its stress line on half of it.
    assert sum(field["season"]["totals"]["pump_h"] for field in farm["fields"]) > 0.85 * 22 * 49
    deep, thin = (field["season"] for field in farm["fields"])
    assert deep["totals"]["pumped_m3"] < thin["totals"]["pumped_m3"]
    assert not farm["feasible"] and "thin goes short" in farm["problems"][0]


def test_one_set_of_pipe_goes_from_field_to_field(build, site, tmp_path):
    fields = dict.fromkeys("ab", hand_line(eto=4, work=TWICE_A_DAY | {"carry_back_time": "2 h"}))
    keys = {"share": ["pipe"], "travel_time": "30 min"}
    farm = followed(tmp_path, fields, **keys)
    moves = sorted(
        (start, end, name)
        for name in fields
        for start, end in spans_of(steps_of(cycles_of(farm, name), "move"))
    )
    hauls = [later for earlier, later in pairwise(moves) if earlier[2] != later[2]]
    assert farm["feasible"] and len(hauls) >= 3 and {end - start for start, end, _ in hauls} == {120}
    settings = "[[farm]]\n" + toml({"name": "home", "scenarios": ["a", "b"], **keys})
    build({f"{name}.toml": toml(tables) for name, tables in fields.items()} | {"_site.toml": settings})
    assert (site / "farms/home/timetable.html").read_text(encoding="utf-8").count(
        "Bring the pipe here"
    ) == len(hauls)


def test_a_field_that_alone_draws_more_than_the_supply_leaves_no_timetable(tmp_path):
    farm, _ = solved(tmp_path, {"a": field(4), "b": field(4)}, max_flow="15 L/min")
    assert not farm["fields"] and "One field alone draws 20 L/min" in farm["problems"][0]


def test_a_farm_names_scenarios_that_exist(build):
    files = {"north.toml": small(), "_site.toml": '[[farm]]\nname = "x"\nscenarios = ["north", "nort"]'}
    assert 'there is no scenario "nort". Did you mean "north"?' in build(files, status=1).err
