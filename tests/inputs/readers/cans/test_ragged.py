"""Every can of a plot that is not a rectangle is scored."""

import itertools
import random

import numpy as np
import pytest

from reportgen.inputs.readers.cans.read import read_cans

SHAPES = {
    "short at the bottom": [10, 10, 10, 8, 4, 4],
    "short at the top": [2, 3, 8, 8, 8],
    "short in the middle": [8, 8, 2, 1, 8],
    "triangle": [1, 2, 3, 4, 5, 6],
    "triangle on its tip": [7, 5, 3, 1],
    "round": [2, 4, 6, 8, 8, 6, 4, 2],
    "one long row": [3, 3, 9, 3, 3],
}
LABELS = {
    "none": [],
    "letters": list("ABCDEFGH"),
    "lettered rows": [f"Row {letter}" for letter in "ABCDEFGH"],
    "numbered rows": [f"Fila {number}" for number in range(1, 9)],
    "names": ["oak", "ash", "elm", "fir", "yew", "birch", "beech", "pine"],
    "numbers": list("12345678"),
}
GRID = "42,38,47,29\n45,41,39,51\n44,33,48,36\n"


def caught(test):
    size = 1000 if test.measure == "depth" else 1
    return sorted(np.round(test.cans.values[~np.isnan(test.cans.values)] * size).tolist())


def plot(shape):
    rng = random.Random(shape)
    return [[rng.randint(17, 61) for _ in range(length)] for length in SHAPES[shape]]


def sheet(rows, labels, heading, padding):
    width = max(map(len, rows))
    lines = []
    if heading == "title":
        lines.append(["Depth (mm)"])
    if heading == "header":
        lines.append([f"Can {number + 1}" for number in range(width)])
        if labels:
            lines[0].insert(0, "Row")
    for at, row in enumerate(rows):
        indent = (width - len(row)) // 2 if padding == "centred" else 0
        lines.append([*labels[at : at + 1], *[""] * indent, *map(str, row)])
    if padding != "none":
        longest = max(map(len, lines))
        lines = [line + [""] * (longest - len(line)) for line in lines]
    return "".join(",".join(line) + "\n" for line in lines)


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("shape", SHAPES)
def test_short_rows_are_cans(saved, shape, labels):
    rows = plot(shape)
    for heading, padding in itertools.product(["none", "title", "header"], ["none", "trailing", "centred"]):
        content = sheet(rows, LABELS[labels], heading, padding)
        assert caught(read_cans(saved(content))) == sorted(itertools.chain(*rows)), content


@pytest.mark.parametrize("labels", ["none", "lettered rows", "numbered rows"])
@pytest.mark.parametrize(("old", "new"), [(",", " "), (",", "\t"), ("\n", "\n\n")])
@pytest.mark.parametrize("shape", ["short at the bottom", "triangle"])
def test_spaces_tabs_and_blank_lines_lose_no_short_row(saved, shape, labels, old, new):
    rows = plot(shape)
    content = sheet(rows, LABELS[labels], "none", "none").replace(old, new)
    assert caught(read_cans(saved(content))) == sorted(itertools.chain(*rows))


@pytest.mark.parametrize("shape", ["short at the bottom", "round", "triangle"])
def test_totals_of_unequal_rows_are_left_out(saved, wording, shape):
    rows = plot(shape)
    cans = sorted(itertools.chain(*rows))
    for totalled in ([[*row, sum(row)] for row in rows], [*rows, [sum(cans)]]):
        for padding in ("none", "trailing"):
            test = read_cans(saved(sheet(totalled, [], "none", padding)))
            assert caught(test) == cans
            assert "left out" in wording(test.notes)


@pytest.mark.parametrize(
    "content", ["2026\n" + GRID, GRID + "15min\n", GRID + "\n40\n", GRID + "Tractor,2\n"]
)
def test_a_detail_is_no_short_row(saved, wording, content):
    test = read_cans(saved(content))
    assert len(caught(test)) == 12
    assert "left out" in wording(test.notes)


def test_between_spaces_a_row_shorter_than_its_header_is_refused_since_its_gap_has_no_place(saved, faults_of):
    full = "y -15 -5 5 15\n5 42 38 47 29\n15 45 41 39 51\n25 44 33 48 36\n"
    assert caught(read_cans(saved(full), distance_unit="ft")) == sorted(
        map(int, GRID.replace(",", " ").split())
    )
    (fault,) = faults_of(read_cans, saved(full.replace("41 ", "")), distance_unit="ft")
    assert fault.line == 3 and "write NA for a missing can" in fault.text


@pytest.mark.parametrize("name", ["Row", "Fila", "Line"])
def test_a_first_row_that_is_counted_like_the_rest_is_cans_though_its_catches_rise(saved, name):
    content = f"{name}1,29,38,42,47\n{name}2,45,41,39,51\n{name}3,44,33,48,36\n"
    assert caught(read_cans(saved(content))) == [29, 33, 36, 38, 39, 41, 42, 44, 45, 47, 48, 51]


def test_a_lone_number_unlike_the_full_rows_is_asked_about(saved, faults_of):
    assert len(caught(read_cans(saved(GRID + "40\n")))) == 13
    (fault,) = faults_of(read_cans, saved(GRID + "15\n"))
    assert fault.line == 4 and "short row" in fault.text
    assert len(caught(read_cans(saved(GRID + "15\n"), layout="grid"))) == 13
    assert len(caught(read_cans(saved(GRID + "# 15\n")))) == 12
