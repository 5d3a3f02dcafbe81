"""Sheets that were once misread give their right values, and damaged ones a result or a refusal."""

import json
import random
from pathlib import Path

import numpy as np
import pytest

from reportgen.common.errors import InputError
from reportgen.inputs.readers.cans.read import read_cans
from tests.support import command

SHEETS = Path(__file__).parents[2] / "faults" / "cans"


@pytest.mark.parametrize(
    ("name", "cans", "du", "cu"),
    [
        ("cans-details-below.csv", 12, 0.7951, 0.8763),
        ("cans-row-numbers.csv", 12, 0.7951, 0.8763),
        ("cans-bare-totals.csv", 16, 0.8194, 0.8892),
        ("cans-side-by-side.csv", 12, 0.7951, 0.8763),
        ("cans-ragged.csv", 46, 0.6729, 0.8038),
    ],
)
def test_a_sheet_gives_its_scores(name, cans, du, cu):
    result = json.loads(command("audit", SHEETS / name, "--json").out)
    assert [result["cans"], result["du"], result["cu"]] == pytest.approx([cans, du, cu], abs=1e-4)


@pytest.mark.parametrize(
    ("name", "cause"), [("cans-two-tests.csv", "2 tests"), ("profile-three-pressures.csv", "one pressure")]
)
def test_a_sheet_of_several_tests_is_refused(name, cause):
    done = command("audit", SHEETS / name)
    assert done.status and cause in " ".join(done.err.split())


def test_the_first_of_two_tests_gives_its_scores():
    result = json.loads(command("audit", SHEETS / "cans-two-tests.csv", "--json", "--test", "1").out)
    assert [result["cans"], result["du"], result["cu"]] == pytest.approx([12, 0.5475, 0.6567], abs=1e-4)


CELLS = ["", "", "NA", "0", "-3", "1e999", "2,5", "7 mm", "15L", "1/0", "2026-06-01", "#", '"', "trace"]
CELLS += ["Total", "Row A", "x", "y (m)", "Radius (m)", "Depth", "Can", "Test", "300 kPa", "Wind", "Control"]


def damage(rng, rows):
    """Make one slip in the rows."""
    at = rng.randrange(len(rows))
    column = rng.randint(0, len(rows[at]))
    slip = rng.choice(["retype", "insert", "cut", "repeat", "new row", "end", "narrow"])
    if slip == "retype":
        rows[at][column : column + 1] = [rng.choice(CELLS)]
    elif slip == "insert":
        rows[at].insert(column, rng.choice(CELLS))
    elif slip == "cut":
        del rows[at][column:]
    elif slip == "repeat":
        rows.insert(rng.randrange(len(rows)), list(rows[at]))
    elif slip == "new row":
        rows.insert(at, rng.choices(CELLS, k=rng.randint(0, 4)))
    elif slip == "end":
        del rows[at + 1 :]
    else:
        for row in rows:
            del row[column : column + 1]


def test_a_damaged_sheet_gives_a_result_or_a_refusal(saved, trials=250):
    rng = random.Random(0)
    sheets = [path.read_text() for path in sorted(SHEETS.iterdir())]
    sheets += ["y (m),-3,-1,1,3\n1,1,8,9,2\n3,2,7,8,1\n", "x,y,depth\n0,0,5\n0,3,6\n3,0,7\n3,3,4\n"]
    read = 0
    for _ in range(trials):
        rows = [line.split(",") for line in rng.choice(sheets).splitlines()]
        for _ in range(rng.randint(1, 5)):
            damage(rng, rows)
        separator = rng.choice(",,;\t ")
        content = "\n".join(separator.join(row) for row in rows)
        layout = rng.choice([None, None, None, "grid", "list", "lateral", "radial"])
        try:
            test = read_cans(saved(content), layout=layout, test=rng.choice([None, None, "1", "all"]))
        except InputError:
            continue
        read += 1
        assert np.nanmin(test.cans.values) >= 0, content
    assert read > trials / 10
