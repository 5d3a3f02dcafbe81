"""`reportgen design`, from a brief to scenarios that are followed with none of the package's code."""

import math
import re
import tomllib

import pytest

import reportgen
from tests.exhaustive import SMALL_BRIEF, every_system, yearly_cost
from tests.follow import follow
from tests.support import CASES, ROOT, command, extending, toml, write

BRIEF = {
    "title": "Brief",
    "field": {"length": "150 m", "width": "110 m"},
    "supply": {"at": ["0 m", "0 m"], "max_flow": "400 L/min"},
    "water": {"min_depth": "25 mm", "every": "7 days", "max_rate": "10 mm/h", "cover": "90 %"},
    "work": {"hours": "06:00-20:00"},
}
# With these settled there are few systems to look at, so that a test is quick.
OWNED = {"sprinkler": {"model": "impact-9/64", "pressure": "350 kPa"}, "lateral": {"spacing": "12 m"}}


@pytest.fixture
def design(tmp_path):
    """From a brief's tables to the finished command and its scenarios' files by name."""

    def designed(tables, status=0):
        brief = write(tmp_path, {"brief.toml": toml(tables)}) / "brief.toml"
        done = command("design", brief, "--out", tmp_path / "designs")
        assert done.status == status, done.err
        return done, {file.stem: file for file in (tmp_path / "designs").glob("[!_]*.toml")}

    return designed


def outline(*corners):
    return {"field": {"outline": list(corners), "outline_unit": "m"}}


def assert_sound(result, most_flow):
    assert result["feasible"] and follow(result)[0] == set()
    assert result["pump"]["flow_l_min"] <= most_flow and result["metrics"]["du"] >= 0.75
    for position in result["positions"]:
        pressures = [head["pressure_kpa"] for head in position["sprinklers"]]
        assert max(pressures) - min(pressures) <= 0.2 * sum(pressures) / len(pressures)


@pytest.mark.parametrize(
    "change",
    [
        outline((0, 0), (220, 0), (220, 130)),
        outline((0, 0), (170, 0), (170, 70), (80, 70), (80, 150), (0, 150)),
        {"field": BRIEF["field"] | {"slope": "5 %", "downhill": "200 deg"}},
        {"supply": BRIEF["supply"] | {"at": ["-120 m", "-60 m"]}},
    ],
    ids=["wedge", "L", "slope", "source outside"],
)
def test_every_design_keeps_the_rules_and_what_is_owned(design, change):
    done, files = design(BRIEF | OWNED | change)
    assert "cheapest" in files and "no quotation" in done.out and "[5/5]" in done.err
    for file in files.values():
        assert_sound(reportgen.run(file), 400)
        assert tomllib.loads(file.read_text())["sprinkler"] == OWNED["sprinkler"]


def test_a_pump_s_curve_is_kept_to(design):
    curve = [["0 L/min", "50 m"], ["150 L/min", "44 m"], ["300 L/min", "25 m"]]
    _, files = design(
        BRIEF | {"supply": {"at": ["0 m", "0 m"], "pump_curve": curve}, "sprinkler": {"model": "impact-9/64"}}
    )
    result = reportgen.run(files["cheapest"])
    assert_sound(result, 300)
    assert 25 < result["pump"]["head_m"] < 50


def test_a_hose_is_designed_for_where_the_brief_has_one(design):
    tables = {
        "field": {"length": "50 m", "width": "30 m"},
        "hose": {"length": "50 m"},
        "layout": {"moves": 5},
    }
    _, files = design(BRIEF | OWNED | tables | {"lateral": {"length": "24 m", "spacing": "12 m"}})
    result = reportgen.run(files["cheapest"])
    assert_sound(result, 400)
    assert result["hose"] == {"length_m": 50, "hydrants_m": [[0, 0]]}


def test_too_little_water_is_answered_with_a_flow_that_serves(design, tmp_path):
    done, files = design(BRIEF | OWNED | {"supply": BRIEF["supply"] | {"max_flow": "30 L/min"}}, status=1)
    needed = float(re.search(r"found is ([\d.]+) L/min", done.err)[1])
    net = 150 * 110 * 25 / (7 * 1440)  # L/min, day and night, with no loss at all
    assert not files and net < needed and "would serve about" in done.err
    design(BRIEF | OWNED | {"supply": BRIEF["supply"] | {"max_flow": f"{0.9 * needed} L/min"}}, status=1)
    _, files = design(
        BRIEF | OWNED | {"supply": BRIEF["supply"] | {"max_flow": f"{math.ceil(needed + 1)} L/min"}}
    )
    assert_sound(reportgen.run(files["cheapest"]), needed + 2)


def test_no_system_of_the_catalogue_is_cheaper(design, run):
    _, files = design(SMALL_BRIEF)
    chosen = tomllib.loads(files["cheapest"].read_text())
    costs = [cost for tables in every_system(chosen) if (cost := yearly_cost(tables, run(toml(tables))))]
    assert len(costs) > 5
    assert yearly_cost(chosen, reportgen.run(files["cheapest"])) == pytest.approx(min(costs), rel=1e-6)


def test_forty_acres_beat_the_usual_quarter_mile(design, run):
    brief = tomllib.loads((CASES / "brief-forty-acres.toml").read_text())
    usual = tomllib.loads((CASES / "quarter-mile.toml").read_text())
    timed_alike = brief["work"] | {"move_time": usual["work"]["move_time"]}
    _, files = design(brief | {"work": timed_alike, "prices": SMALL_BRIEF["prices"]})
    theirs = run(extending("quarter-mile"))
    chosen = tomllib.loads(files["cheapest"].read_text())
    usual["mainline"]["pipe"], usual["lateral"]["pipe"] = "6 in PVC class 160", "4 in aluminium"  # for prices
    ours = reportgen.run(files["cheapest"])
    assert_sound(ours, 300 * 3.7854)
    assert ours["metrics"]["labour_h"] <= theirs["metrics"]["labour_h"]
    assert yearly_cost(chosen, ours) <= yearly_cost(usual, theirs)


def test_the_example_is_what_its_brief_gives_and_the_folder_builds(tmp_path):
    examples = ROOT / "scenarios"
    assert command("design", examples / "_ten-acres-brief.toml", "--out", tmp_path / "designs").status == 0
    text = (tmp_path / "designs" / "cheapest.toml").read_text()
    assert tomllib.loads(text) == tomllib.loads((examples / "designed-ten-acres.toml").read_text())
    assert re.search(r"# .*wetted diameter.*\n(# .*\n)*valve_spacing", text)
    assert all(reportgen.build(tmp_path / "designs", out=tmp_path / "site", jobs=1).values())
    assert "For the least work" in (tmp_path / "site" / "comparisons" / "designs.html").read_text()
    page = (tmp_path / "site" / "cheapest" / "index.html").read_text()
    assert "conventional layout" in page and "it is no quotation" in page and "Signed" in page
    assert (tmp_path / "site" / "cheapest" / "design.pdf").is_file()


def test_the_textbook_s_brief_gives_the_textbook_s_system(tmp_path):
    assert command("design", CASES / "side-roll-brief.toml", "--out", tmp_path / "out").status == 0
    result = reportgen.run(tmp_path / "out" / "cheapest.toml")
    tables = tomllib.loads((tmp_path / "out" / "cheapest.toml").read_text())
    assert 630 <= result["pump"]["flow_l_min"] / 3.7854 <= 700
    assert (tables["mainline"]["laterals"], tables["lateral"]["pipe"]) == (2, "5 in aluminium")
    assert (tables["sprinkler"]["model"], tables["mainline"]["valve_spacing"]) == ("impact-7/32", "60 ft")


@pytest.mark.parametrize(
    ("hours", "depth", "move_at", "run_min"),
    [
        ("06:00-20:00", "35 mm", ["06:00", "18:00"], 690),
        ("07:00-17:00", "70 mm", ["07:00"], 1410),
        ("05:00-23:00", "22 mm", ["06:00", "14:00", "22:00"], 450),
    ],
)
def test_a_design_keeps_to_hours_that_people_keep(design, hours, depth, move_at, run_min):
    every = {2: "6 days", 1: "12 days", 3: "4 days"}[len(move_at)]
    water = BRIEF["water"] | {"min_depth": depth, "every": every}
    work = {"hours": hours, "move_time": "30 min"}
    given = {"mainline": {"valve_spacing": "15 m", "laterals": 1}, "water": water, "work": work}
    _, files = design(BRIEF | OWNED | given)
    assert tomllib.loads(files["cheapest"].read_text())["work"]["move_at"] == move_at
    assert {position["run_min"] for position in reportgen.run(files["cheapest"])["positions"]} == {run_min}


def test_a_depth_far_less_than_any_usual_set_gives_is_timed(design):
    _, files = design(BRIEF | OWNED | {"water": BRIEF["water"] | {"min_depth": "8 mm"}})
    assert "move_at" not in tomllib.loads(files["cheapest"].read_text())["work"]
    assert reportgen.run(files["cheapest"])["metrics"]["depth_reached_mm"] < 9


@pytest.mark.parametrize(
    ("own", "written"), [({}, "75 %"), ({"efficiency": "82 %"}, "82 %"), ({"loss": "10 %"}, None)]
)
def test_a_design_counts_on_75_per_cent_at_most_unless_the_brief_has_its_own_figure(design, own, written):
    water = {"min_depth": "35 mm", "every": "7 days", "max_rate": "10 mm/h"} | own
    field = {"length": "240 m", "width": "180 m"}
    _, files = design(
        OWNED
        | BRIEF
        | {
            "field": field,
            "supply": {"at": ["0 m", "0 m"]},
            "water": water,
            "mainline": {"valve_spacing": "12 m"},
        }
    )
    assert tomllib.loads(files["cheapest"].read_text())["water"].get("efficiency") == written
    if written:
        assert reportgen.run(files["cheapest"])["metrics"]["water_m3"] >= 0.035 * 240 * 180 / (
            int(written[:2]) / 100
        )


def test_on_a_slope_no_edge_for_the_mainline_is_cheaper_than_the_route_that_is_found(tmp_path):
    sloping = {"field": {"length": "120 m", "width": "120 m", "slope": "4 %", "downhill": "south"}}

    def cost(name, **tables):
        brief = write(tmp_path, {f"{name}.toml": toml(BRIEF | OWNED | sloping | tables)}) / f"{name}.toml"
        done = command("design", brief, "--out", tmp_path / name)
        assert done.status == 0, done.err
        return float(re.search(r"yearly cost of ([\d.]+)", done.out)[1])

    south = {"from": ["0 m", "0 m"], "to": ["120 m", "0 m"], "side": "left"}
    west = {"from": ["0 m", "0 m"], "to": ["0 m", "120 m"], "side": "right"}
    assert cost("free") <= 1.01 * min(cost("south", mainline=south), cost("west", mainline=west))


def test_a_wheel_line_is_refused_a_field_on_which_it_cannot_keep_its_length(design):
    wedge = outline((0, 0), (220, 0), (220, 130))
    done, _ = design(BRIEF | wedge | {"lateral": {"kind": "wheel-line"}}, status=1)
    assert "keeps its length" in done.err


def test_a_brief_needs_its_water_and_a_folder_of_its_own(design, tmp_path):
    assert "supply.at: missing" in design(BRIEF | {"supply": {"max_flow": "400 L/min"}}, status=1)[0].err
    write(tmp_path, {"designs/cheapest.toml": "mine"})
    done, files = design(BRIEF, status=1)
    assert "not an empty folder" in done.err and files["cheapest"].read_text() == "mine"


def test_too_much_pipe_to_move_is_answered_with_crews_that_serve(design):
    work = {"hours": "06:00-09:00", "move_time": "2 h", "pump_timer": True}
    done, _ = design(BRIEF | OWNED | {"work": work}, status=1)
    crews = int(re.search(r"\(crews = (\d+)", done.err)[1])
    _, files = design(BRIEF | OWNED | {"work": work | {"crews": crews}})
    assert_sound(reportgen.run(files["cheapest"]), 400)


def test_a_du_out_of_reach_is_answered_with_one_that_is_reached(design):
    done, _ = design(BRIEF | OWNED | {"layout": {"min_du": "98 %"}}, status=1)
    reached = float(re.search(r"a DU of ([\d.]+) %", done.err)[1])
    _, files = design(BRIEF | OWNED | {"layout": {"min_du": f"{reached - 1} %"}})
    assert reached - 1 <= 100 * reportgen.run(files["cheapest"])["metrics"]["du"] < 98


def test_a_calibrated_brief_s_designs_rest_on_its_cans_and_run_as_they_were_announced(tmp_path):
    done = command("design", ROOT / "tests/design/calibrated/brief.toml", "--out", tmp_path / "designs")
    announced = dict(re.findall(r"(\S+\.toml): DU ([\d.]+) %", done.out))
    assert "cheapest.toml" in announced
    for name, du in announced.items():
        result = reportgen.run(tmp_path / "designs" / name)
        assert result["field_test"]["calibrated"] and f"{100 * result['metrics']['du']:.1f}" == du
        assert_sound(result, 400)
        valve_spacing = tomllib.loads((tmp_path / "designs" / name).read_text())["mainline"]["valve_spacing"]
        assert valve_spacing in ("9 m", "12 m")  # the trade allows 60 % of a wetted diameter of about 19 m


def test_a_mainline_that_is_laid_already_is_kept_with_its_branches(design):
    branch = {"from": ["0 m", "55 m"], "to": ["150 m", "55 m"], "side": "both", "diameter": "70 mm"}
    laid = {"from": ["0 m", "0 m"], "to": ["0 m", "55 m"], "valves": False, "pipe": "4 in PVC class 160"}
    done, files = design(BRIEF | OWNED | {"mainline": laid | {"branches": [branch]}})
    written = tomllib.loads(files["cheapest"].read_text())["mainline"]
    assert laid.items() <= written.items() and branch.items() <= written["branches"][0].items()
    result = reportgen.run(files["cheapest"])
    assert_sound(result, 400)
    assert f"cheapest.toml: DU {100 * result['metrics']['du']:.1f} %" in done.out


def test_a_key_with_which_no_system_can_be_made_is_named(design):
    done, _ = design(BRIEF | OWNED | {"layout": {"angles": "any"}}, status=1)
    assert "layout.angles: is for the planner" in done.err
