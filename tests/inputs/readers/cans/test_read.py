import numpy as np
import pytest

from reportgen.inputs.readers.cans.read import read_cans

CATCHES = [7, 8, 9, 10, 11, 12, 12, 13, 15]


def caught(test):
    return sorted(test.cans.values[~np.isnan(test.cans.values)].tolist())


@pytest.mark.parametrize(
    "text",
    [
        "10,12,9\n8,13,11\n12,7,15\n",
        "10 12 9\n8 13 11\n12 7 15\n",
        "North field, calm\nDate,2024-06-01\nPressure,50\n\n"
        ",10,12,9\n,8,13,11\n\n,12,7,15\nMean,10,10.7,11.7\n",
        "A,B,C\n10,12,9\n8,13,11\n12,7,15\n",
        "Can 1,Can 2,Can 3\n10,12,9\n8,13,11\n12,7,15\n",
        "Row,A,B,C,Mean\n1,10,12,9,10.3\n2,8,13,11,10.7\n3,12,7,15,11.3\n",
        ",A,B,C\n1,10,12,9\n2,8,13,11\n3,12,7,15\n",
        "Depth,A,B,C\n1,10,12,9\n2,8,13,11\n3,12,7,15\n",
        "Depth\nA,B,C\n10,12,9\n8,13,11\n12,7,15\n",
        "Row 1,10,12,9\nRow 2,8,13,11\nRow 3,12,7,15\n",
        "A,10,12,9\nB,8,13,11\nC,12,7,15\n",
        ",1,2,3\nA,10,12,9\nB,8,13,11\nC,12,7,15\n",
        ",5,15,25\n5,10,12,9\n15,8,13,11\n25,12,7,15\n",
        "0,5,15,25\n5,10,12,9\n15,8,13,11\n25,12,7,15\n",
        "y\\x,5,15,25,notes\n5,10,12,9,\n15,8,13,11,windy\n25,12,7,15,\n",
        "5 ft,15 ft,25 ft\n10,12,9\n8,13,11\n12,7,15\n",
        "can,catch\n" + "".join(f"{n},{depth}\n" for n, depth in enumerate(CATCHES, 1)),
        "".join(f"{depth}\n" for depth in CATCHES),
        "depth,y,x\n" + "".join(f"{depth},{n // 3},{n % 3}\n" for n, depth in enumerate(CATCHES)),
        "# x y depth\n" + "".join(f"{n // 3} {n % 3} {depth}\n" for n, depth in enumerate(CATCHES)),
        "".join(f"{n // 3},{n % 3},{depth}\n" for n, depth in enumerate(CATCHES)),
    ],
)
def test_labels_titles_and_totals_never_become_cans(saved, text):
    test = read_cans(saved(text))
    assert caught(test) == CATCHES
    assert not np.isnan(test.cans.values).any()


def test_a_header_one_cell_short_could_be_a_title_or_head_labelled_rows(saved, faults_of):
    (fault,) = faults_of(read_cans, saved("Depth,mm\n10,12,9\n8,13,11\n12,7,15\n"))
    assert fault.line == 1 and "cannot tell which" in fault.text


def test_a_counting_grid_is_all_cans(saved):
    assert caught(read_cans(saved("1,2,3,4\n5,6,7,8\n9,10,11,12\n13,14,15,16\n"))) == list(range(1, 17))


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "-", "#N/A", "-999", "spilled"])
def test_a_missing_can_is_not_a_dry_can(saved, mark):
    test = read_cans(saved(f"{mark},12,9\n8,0,11\n12,7,15\n"))
    assert caught(test) == [0, 7, 8, 9, 11, 12, 12, 15]
    assert np.isnan(test.cans.values[-1, 0])


@pytest.mark.parametrize(
    "text",
    [
        "5,15,25,35\n1.1,1.2,0.9,1.4\n0.8,1.3,1.1,1.0\n",
        "10,1.1,1.2\n20,0.9,1.4\n30,0.8,1.3\n40,1.1,1.0\n",
        "1,9\n2,7\n3,8\n4,4\n5,1\n",
    ],
)
def test_numbers_that_may_be_labels_are_asked_about(saved, faults_of, text):
    assert "--layout" in faults_of(read_cans, saved(text))[0].text
    assert len(caught(read_cans(saved(text), layout="grid"))) == len(text.replace(",", " ").split())


def test_volumes_become_depths_with_the_size_of_the_can(saved):
    path = saved("x (ft),y (ft),Volume (ML)\n0,0,78.54\n10,0,157.08\n")
    assert read_cans(path).measure == "volume"
    test = read_cans(path, can_diameter=0.1)  # 78.54 cm² of opening
    assert (test.measure, caught(test)) == ("depth", pytest.approx([0.01, 0.02], rel=1e-4))
    assert test.cans.x == pytest.approx([0, 3.048])


@pytest.mark.parametrize(
    ("heading", "measure", "size"),
    [
        ("# in/h; deficit 4.4 in", "rate", 0.0254 / 3600),
        ("Depths in mm", "depth", 1e-3),
        ("# 4 mm nozzle", "unknown", 1),
    ],
)
def test_the_unit_may_be_in_a_heading(saved, heading, measure, size):
    test = read_cans(saved(f"{heading}\n1.5,2,1\n2,1,3\n"))
    assert (test.measure, caught(test)[0]) == (measure, pytest.approx(size))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("y (m),-3,-1,1,3\n1,1,8,9,2\n3,2,7,8,1\n", {}),
        ("y (m),3L,1L,1R,3R\n1,1,8,9,2\n3,2,7,8,1\n", {}),
        ("y (m),1,3\n-3,1,2\n-1,8,7\n1,9,8\n3,2,1\n", {}),
        ("y (m),10,12,14,16\n1,1,8,9,2\n3,2,7,8,1\n", {"lateral_at": 13}),
        ("2,7,8,1\n1,8,9,2\n", {"can_spacing": 2}),
        ("x_m,y_m,depth\n-3,1,1\n-1,1,8\n1,1,9\n3,1,2\n-3,3,2\n-1,3,7\n1,3,8\n3,3,1\n", {}),
    ],
)
def test_a_lateral_runs_along_y_at_zero(saved, text, options):
    test = read_cans(saved(text), **options)
    assert (test.layout, test.cans.x.tolist()) == ("lateral", [-3, -1, 1, 3])
    assert test.cans.values.tolist() == [[1, 8, 9, 2], [2, 7, 8, 1]]


def test_scattered_cans_stay_a_list(saved):
    test = read_cans(saved("x,y,depth\n0,1,5\n2,3,6\n4,5,7\n"))
    assert (test.layout, test.cans.scattered, test.cans.y.tolist()) == ("list", True, [1, 3, 5])


def test_faults_name_their_lines_and_are_capped(saved, faults_of):
    faults = faults_of(read_cans, saved("x,y,depth (mm)\n0,0,five\n1,0,-2\n2,0,1 in\n2,0,4\n,1,4\n"))
    assert [fault.line for fault in faults] == [2, 3, 4, 5, 6]
    faults = faults_of(read_cans, saved("depth\n" + "-1\n" * 100))
    assert (len(faults), faults[-1].text) == (21, "and 80 more faults")


def test_a_column_that_lost_its_distance_is_not_dropped(saved, faults_of):
    assert "not by a distance" in faults_of(read_cans, saved("y (m),,-1,1,3\n1,1,8,9,2\n3,2,7,8,1\n"))[0].text


def test_a_comment_with_separators_is_not_a_header(saved):
    test = read_cans(saved("# mm/h; lateral at x=0; calm\ny (m);-1;1\n1;8;9\n3;7;8\n"))
    assert (test.layout, test.measure, test.cans.values.shape) == ("lateral", "rate", (2, 2))


@pytest.mark.parametrize(
    ("text", "line"),
    [("-1,12,14\n8,13,11\n7,8,9\n", 1), ("abc,12,14\n8,13,11\n7,8,9\n", 1), ("8,13,11\nabc,def,9\n", 2)],
)
def test_a_mistyped_can_does_not_turn_its_row_into_labels(saved, faults_of, text, line):
    assert faults_of(read_cans, saved(text))[0].line == line


def test_a_table_of_something_else_is_not_scored(saved, faults_of):
    assert "cannot tell" in faults_of(read_cans, saved("year,price,yield\n2020,3,4\n2021,5,6\n"))[0].text


def test_a_check_can_is_left_out_and_a_stray_catch_pointed_out(tmp_path):
    (file := tmp_path / "cans.csv").write_text("can,catch\n1,10\n2,12\n3,9\n4,130\n5,11\n6,8\nControl,2\n")
    test = read_cans(file)
    assert caught(test) == [8, 9, 10, 11, 12, 130]
    assert [note.values for note in test.notes[-2:]] == [{"line": 8}, {"catch": "130"}]


@pytest.mark.parametrize("name", ["", "NaN", "#REF!"])
def test_a_first_can_that_lost_its_number_is_not_taken_for_the_mean(saved, name):
    test = read_cans(saved(f"can,catch\n{name},10\n2,12\n3,9\n4,8\n5,11\n"))
    assert caught(test) == [8, 9, 10, 11, 12]


def test_can_numbers_alone_are_not_scored(saved, faults_of):
    assert "no column of catches" in faults_of(read_cans, saved("Can\n1\n2\n3\n4\n"))[0].text
