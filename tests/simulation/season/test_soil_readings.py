"""[log] soil: a measured depletion corrects the balance."""

import json

import numpy as np
import pytest

from reportgen.model.season import SoilReading
from reportgen.simulation.season.readings import corrected
from tests.farms import day, hand_line, solved
from tests.support import command, toml, write

USE = 5  # mm a day, from a soil that holds 120


def field(*readings, **log):
    return hand_line(days=21, eto=USE, log={"today": day(6), "soil": list(readings)} | log)


def run(folder, tables, csv=""):
    write(folder, {"field.toml": toml(tables), "log.csv": csv})
    return command("run", folder / "field.toml", "--json")


def season_of(folder, tables, csv=""):
    done = run(folder, tables, csv)
    assert done.status == 0, done.err
    return json.loads(done.out)["season"]


def first_move(season):
    return min(step["start_min"] for step in season["cycles"][0])


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ({"2": 35}, [15, 35, 55, 75]),
        ({"2": 5}, [0, 5, 25, 45]),
        ({"1": 20, "4": 90}, [20, 45, 65, 90]),
        ({"ALL": 50}, [20, 40, 60, 80]),
        ({"ALL": 10}, [0, 0, 10, 30]),
        ({"ALL": 0}, [0, 0, 0, 0]),
        ({"ALL": 50, "1": 3}, [3, 40, 60, 80]),
        ({"4": 100}, [40, 60, 80, 100]),
    ],
)
def test_the_other_positions_keep_their_places(readings, expected):
    measured = [SoilReading(0, label, depth) for label, depth in readings.items()]
    found = corrected(np.array([10.0, 30, 50, 70]), measured, "1234", np.full(4, 0.25), 100)
    assert found == pytest.approx(expected, abs=1e-6)


def test_a_reading_holds_from_its_morning_and_the_balance_closes(tmp_path):
    dry = season_of(tmp_path, field({"date": day(3), "depletion": "30 %"}))
    assert dry["days"][3]["depletion_mm"] == pytest.approx([36 + USE] * 4)
    assert dry["totals"]["correction_mm"] == pytest.approx(3 * USE - 36)
    totals = dry["totals"]
    gained = totals["irrigation_mm"] - totals["drainage_mm"] + totals["correction_mm"]
    used = 21 * USE - totals["unmet_mm"]
    assert used - gained == pytest.approx(np.mean(dry["days"][-1]["depletion_mm"]), abs=0.3)

    wet = season_of(tmp_path, field({"date": day(6), "depletion": "0 mm"}))
    assert first_move(wet) > first_move(dry) + 3 * 1440


def test_a_file_gives_the_same_as_typed_readings(tmp_path):
    typed = field({"date": day(2), "depletion": "25 %"}, {"date": day(4), "depletion": "1 in", "position": 2})
    csv = f"fecha;válvula;horas;agotamiento (mm)\n{day(2)};;;25 %\n{day(4)};2;;25,4\n"
    assert season_of(tmp_path, field(file="log.csv"), csv) == season_of(tmp_path, typed)


def test_a_field_of_a_farm_is_corrected_too(tmp_path):
    farm, _ = solved(tmp_path, {"east": field({"date": day(3), "depletion": "40 mm"}), "west": field()})
    east, west = (member["season"] for member in farm["fields"])
    assert east["days"][3]["depletion_mm"] == pytest.approx([40 + USE] * 4)
    assert west["days"][3]["depletion_mm"] == pytest.approx([4 * USE] * 4)


@pytest.mark.parametrize(
    ("reading", "error"),
    [
        ({"depletion": "130 mm"}, "holds only 120.0 mm"),
        ({"depletion": "140 %"}, "the limit is 100 %"),
        ({"depletion": "-3 mm"}, "must not be negative"),
        ({"depletion": 45}, "with its unit"),
        ({"date": day(-1)}, "is not within the season"),
        ({"date": day(8)}, "which is after"),
        ({"position": 9}, '"9" is not a position'),
    ],
)
def test_a_bad_reading_is_refused(tmp_path, reading, error):
    done = run(tmp_path, field({"date": day(3), "depletion": "10 mm"} | reading))
    assert done.status == 1
    assert error in done.err
