"""Seeded briefs of every kind. `REPORTGEN_TEST_SEEDS=5` draws twenty."""

import random
import re
import shutil
import tomllib

import pytest

import reportgen
from tests.farms import MORE, day
from tests.follow import follow
from tests.support import ROOT, command, toml, write

CALIBRATED = tomllib.loads((ROOT / "tests/design/calibrated/brief.toml").read_text())
PSI = 6.89476  # kPa


def drawn_brief(seed):
    draw = random.Random(seed)
    length = draw.randrange(120, 220, 10)
    brief = {
        "field": {"length": f"{length} m", "width": f"{draw.randrange(90, 150, 10)} m"},
        "supply": {"at": [f"{draw.choice([0, length // 2, -40])} m", "0 m"]},
        "sprinkler": {"max_pressure": "420 kPa"},
        "water": {"min_depth": f"{draw.choice([30, 40, 55])} mm", "every": "8 days", "max_rate": "12 mm/h"},
        "work": {
            "start": day(0),
            "hours": draw.choice(["06:00-21:00", "07:00-18:00"]),
            "move_time": "40 min",
        },
    }
    if draw.random() < 0.5:
        brief["field"] |= {
            "slope": f"{draw.choice([2, 4])} %",
            "downhill": draw.choice(["north", "west", "south"]),
        }
    if seed % 4 == 1:
        brief |= {
            "water": {},
            "crop": {"name": draw.choice(["pasture", "alfalfa"]), "until": day(60), "cuttings": []},
            "soil": {"texture": "loam", "intake_rate": "12 mm/h"},
            "weather": {"eto": [f"{draw.choice([5, 7])} mm/day"] * 12, "rain": "none"},
        }
    if seed % 4 == 2:
        brief |= {name: CALIBRATED[name] for name in ("lateral", "sprinkler", "field_test")}
        brief["water"] |= {"max_rate": "20 mm/h", "cover": "85 %"}
    if seed % 8 == 3:
        brief["lateral"] = {"kind": "wheel-line"}
    if seed % 8 == 7:
        brief["lateral"] = {"kind": "pods"}
        brief["work"]["move_time"] = "10 min"
    return brief


def number(pattern, text):
    return float(re.search(pattern, text)[1].replace(",", ""))


@pytest.mark.parametrize("seed", range(4 * MORE))
def test_each_design_runs_as_it_was_announced_and_is_no_worse_than_the_handbook_s(tmp_path, seed):
    brief = drawn_brief(seed)
    shutil.copy(ROOT / "tests/design/calibrated/cans.csv", tmp_path)
    done = command(
        "design", write(tmp_path, {"brief.toml": toml(brief)}) / "brief.toml", "--out", tmp_path / "out"
    )
    assert done.status == 0, done.err
    announced = dict(re.findall(r"^(\S+\.toml): (.*)", done.out, re.MULTILINE))
    assert "cheapest.toml" in announced
    for name, line in announced.items():
        result = reportgen.run(tmp_path / "out" / name)
        tables = tomllib.loads((tmp_path / "out" / name).read_text())
        totals = result["season"]["totals"] if "season" in result else result["metrics"]
        assert result["feasible"] and follow(result)[0] == set()
        assert number(r"DU ([\d.]+)", line) == pytest.approx(100 * result["metrics"]["du"], abs=0.051)
        assert number(r"([\d.,]+) h of work", line) == pytest.approx(totals["labour_h"], rel=0.005, abs=0.051)
        assert number(r"pump of ([\d.,]+)", line) == pytest.approx(result["pump"]["flow_l_min"], rel=0.005)
        if "season" in result:
            assert number(r"(\d+) days of stress", line) == totals["stress_days"]

        pressures = [
            head["pressure_kpa"] for position in result["positions"] for head in position["sprinklers"]
        ]
        greatest = 420 if "max_pressure" in brief["sprinkler"] else 80 * PSI
        assert min(pressures) >= 25 * PSI and max(pressures) <= greatest
        assert "field_test" in brief or result["limits"]["efficiency"] <= 0.75
        assert not any("counted on" in warning for warning in result["warnings"])

        if name == "cheapest.toml" and "As designed" in tables["description"]:
            costs = re.search(r"costs ([\d.,]+) .* against its ([\d.,]+)", tables["description"]).groups()
            ours, theirs = (float(cost.replace(",", "")) for cost in costs)
            stress = re.search(r"stress: (\d+) against (\d+)", tables["description"])
            assert ours <= theirs or int(stress[1]) < int(stress[2])
