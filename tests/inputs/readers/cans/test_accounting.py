"""Every number on a sheet is a can, a label or a total, or is named as left out, or is asked about."""

import json
import random
from statistics import mean

import pytest

from reportgen.common.errors import InputError
from reportgen.inputs.readers.cans.read import read_cans
from tests.support import command, small, write

ROWS = [[42, 38, 47, 29], [45, 41, 39, 51], [44, 33, 48, 36]]
CATCHES = [catch for row in ROWS for catch in row]
LATER = [[40, 39, 43, 37], [41, 45, 38, 44], [46, 38, 42, 35]]
LATER_CATCHES = [catch for row in LATER for catch in row]


def text(*rows):
    return "".join((row if isinstance(row, str) else ",".join(map(str, row))) + "\n" for row in rows)


def numbered(catches, first=1):
    return [[number, catch] for number, catch in enumerate(catches, first)]


def beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    right = [*right, *[[]] * (len(left) - len(right))]
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip(left, right, strict=True)]


def caught(test):
    size = 1e6 if test.measure == "volume" else 1
    return sorted(round(value * size, 6) for value in test.cans.values.ravel().tolist())


def audited(path, *flags):
    done = command("audit", path, "--json", *flags)
    assert done.status == 0, done.err
    return json.loads(done.out)


HEAD = ["Can", "Volume (mL)"]
LIST = [HEAD, *numbered(CATCHES)]
DETAILS = [["Run time (min)", 15], ["Pressure (psi)", 50]]
SUMS = [131, 112, 134, 116]

WITH_ASIDES = {
    "details under a list": text(*LIST, "", *DETAILS),
    "details straight under a list": text(*LIST, *DETAILS),
    "details with units under a list": text(*LIST, "Run time,15,min", "Pressure,50 psi"),
    "unknown details under a list": text(*LIST, "Tractor,2", "Helpers,3"),
    "details over a list": text(*DETAILS, *LIST),
    "details beside a list": text(*beside(LIST, DETAILS)),
    "details against a list": text(*beside(LIST, DETAILS, gap=0)),
    "details headed under a list": text(*LIST, "", "Run time,Pressure", "15,50"),
    "details under one column": text("Volume", *([c] for c in CATCHES), *DETAILS),
    "details under a grid": text(*ROWS, *DETAILS),
    "details in one row": text(*ROWS, "Run time,15,Pressure,50,Wind,3"),
    "a pressure for each column": text(*ROWS, "Pressure (psi),52,50,49,48"),
    "details headed over a grid": text("Run time,Pressure,Wind,Temp", "15,50,3,21", "", *ROWS),
    "details right of a grid": text(*beside(ROWS, DETAILS)),
    "details against a grid": text(*beside(ROWS, DETAILS, gap=0)),
    "details left of a grid": text(*beside([*DETAILS, []], ROWS)),
    "unknown details beside a grid": text(*beside(ROWS, [["Tractor", 2], ["Helpers", 3]])),
    "details labelled after": text(*ROWS, "15,minutes,,"),
    "details between spaces": text(*ROWS, *DETAILS).replace(",", " "),
    "a bare number apart": text(*ROWS, ",,,", "15,,,"),
    "a bare number beside": text(*beside(ROWS, [[15]])),
    "spanish list": text("Vaso,Volumen (mL)", *LIST[1:], "Suma,493", "Promedio,41.1", "Presión (bar),3"),
    "spanish totals": text(*ROWS, ["Totales", *SUMS], "Media,43.7,37.3,44.7,38.7"),
    "spanish column": text("Fila,A,B,C,D,Suma", *([n, *r, sum(r)] for n, r in enumerate(ROWS, 1))),
    "total without a name": text(*LIST, ",493"),
    "mean without a name": text(*LIST, ",41"),
    "total numbered as a can": text(*LIST, "13,493"),
    "subtotals without names": text(*LIST[:7], ",242", *LIST[7:], ",251", ",493"),
    "total under one column": text(*([c] for c in CATCHES), "493"),
    "total and mean under one column": text("Volume", *([c] for c in CATCHES), "493", "41"),
    "mean under one column": text("Volume", *([c] for c in CATCHES), "41.08"),
    "bare row of totals": text(*ROWS, SUMS),
    "bare row of totals on top": text(SUMS, *ROWS),
    "bare column of totals": text(*([*r, sum(r)] for r in ROWS)),
    "bare column of totals first": text(*([sum(r), *r] for r in ROWS)),
    "bare totals both ways": text(*([*r, sum(r)] for r in [*ROWS, SUMS])),
    "bare row of means": text(*ROWS, "43.7,37.3,44.7,38.7"),
    "bare row of rounded means": text(*ROWS, "44,37,45,39"),
    "bare totals and means": text(*([*r, sum(r), mean(r)] for r in ROWS), SUMS),
    "grand total alone": text(*ROWS, ",,,493"),
    "row numbers": text(*([n, *r] for n, r in enumerate(ROWS, 1))),
    "row numbers and totals": text(*([n, *r, sum(r)] for n, r in enumerate(ROWS, 1)), ["", *SUMS, 493]),
    "column numbers": text("1,2,3,4", *ROWS),
    "a column of pressures": text("A,B,C,D,Pressure", *([*r, 50] for r in ROWS)),
    "more columns in a list": text("Can,Volume (mL),Minutes", *([*r, 15] for r in LIST[1:])),
}
WHOLE = {
    "a list in two halves": text(*beside(LIST[:7], [HEAD, *LIST[7:]], gap=0)),
    "a list in uneven halves": text(*beside(LIST[:8], [HEAD, *LIST[8:]])),
    "a list on two pages": text(*LIST[:7], "", HEAD, *LIST[7:]),
    "a list with a blank line": text(*LIST[:7], "", *LIST[7:]),
    "a list across the page": text(["Can", *range(1, 13)], ["Volume (mL)", *CATCHES]),
    "cans numbered in each row": text(
        "Row,Can,Volume", *([n // 4 + 1, n % 4 + 1, c] for n, c in enumerate(CATCHES))
    ),
    "cans with names": text("Can,Volume", *([f"{'ABC'[n // 4]}{n % 4}", c] for n, c in enumerate(CATCHES))),
    "a double-spaced grid": text(*ROWS).replace("\n", "\n\n"),
    "the sides of a lateral": text("Left", CATCHES[:3], CATCHES[3:6], "Right", CATCHES[6:9], CATCHES[9:]),
}


@pytest.mark.parametrize("name", WITH_ASIDES)
def test_numbers_that_are_not_cans_are_left_out_and_named(saved, wording, name):
    test = read_cans(saved(WITH_ASIDES[name]))
    assert caught(test) == sorted(CATCHES)
    assert "left out" in wording(test.notes) or "numbering" in wording(test.notes)


@pytest.mark.parametrize("name", WHOLE)
def test_the_parts_of_one_test_are_scored_together(saved, name):
    assert caught(read_cans(saved(WHOLE[name]))) == sorted(CATCHES)


def test_the_command_scores_the_cans_alone(saved):
    result = audited(saved(WITH_ASIDES["details under a list"]))
    assert (result["cans"], result["du"]) == (12, pytest.approx((29 + 33 + 36) / 3 / (493 / 12)))
    assert result["notes"][0] == "Details were read from these lines: 15, 16."
    assert result["run_time_h"] == 0.25


PAIRS = list(zip(range(1, 13), CATCHES, LATER_CATCHES, strict=True))
LATER_LIST = [HEAD, *numbered(LATER_CATCHES)]
TWO_TESTS = {
    "titled grids": text("Before new nozzles", *ROWS, "", "After new nozzles", *LATER),
    "titled grids with no gap": text("North field", *ROWS, "South field", *LATER),
    "titles in comments": text("# one", *ROWS, "# two", *LATER),
    "untitled grids": text(*ROWS, "", *LATER),
    "grids under their details": text("Pressure,40", *ROWS, "Pressure,50", *LATER),
    "grids with totals": text("Antes", *ROWS, SUMS, "Después", *LATER, "Total,127,122,123,116"),
    "grids with distances": text(
        *(
            line
            for rows in (ROWS, LATER)
            for line in ["y,5,15,25,35", *([5 + 10 * n, *r] for n, r in enumerate(rows))]
        )
    ),
    "grids abreast": text(*beside(ROWS, LATER)),
    "titled grids abreast": text(*beside([["North field"], *ROWS], [["South field"], *LATER])),
    "titled grids that touch": text(*beside([["Test 1"], *ROWS], [["Test 2"], *LATER], gap=0)),
    "grids named down the side": text(*(["Jim", *r] for r in ROWS), *(["Ana", *r] for r in LATER)),
    "grids with a column for the test": text(
        "Test,A,B,C,D", *([1, *r] for r in ROWS), *([2, *r] for r in LATER)
    ),
    "lists": text(*LIST, "", *LATER_LIST),
    "lists under one header": text(*LIST, *LATER_LIST[1:]),
    "lists abreast": text(*beside(LIST, LATER_LIST)),
    "titled lists abreast": text(*beside([["June"], *LIST], [["July"], HEAD, *numbered(LATER_CATCHES, 13)])),
    "a column for each": text("Can,Before (mL),After (mL)", *PAIRS),
    "numbered columns": text("Can,Volume 1,Volume 2", *PAIRS),
    "dated columns": text("Can,2026-06-01,2026-07-01", *PAIRS),
    "columns and their difference": text("Can,Test 1,Test 2,Change", *([*p, p[2] - p[1]] for p in PAIRS)),
    "a column that names them": text(
        "Test,Can,Volume", *(["A", *r] for r in LIST[1:]), *(["B", *r] for r in LATER_LIST[1:])
    ),
    "a column of dates": text(
        "Date,Volume", *(["2026-06-01", c] for c in CATCHES), *(["2026-07-01", c] for c in LATER_CATCHES)
    ),
    "mixed rows": text("Can,Volume,kPa", *(row for n, a, b in PAIRS for row in ([n, a, 300], [n, b, 400]))),
}


@pytest.mark.parametrize("name", TWO_TESTS)
def test_two_tests_are_never_pooled_and_either_can_be_chosen(saved, faults_of, name):
    path = saved(TWO_TESTS[name])
    (fault,) = faults_of(read_cans, path)
    assert "2 tests" in fault.text and "--test 1" in fault.text
    assert caught(read_cans(path, test="1")) == sorted(CATCHES)
    assert caught(read_cans(path, test="2")) == sorted(LATER_CATCHES)


@pytest.mark.parametrize(
    "name", ["untitled grids", "grids abreast", "lists", "lists abreast", "numbered columns"]
)
def test_all_joins_what_only_looked_like_two_tests(saved, name):
    assert audited(saved(TWO_TESTS[name]), "--test", "all")["cans"] == 24


def test_a_test_is_chosen_by_name_with_the_flag_or_the_key(tmp_path):
    audit = '[[audit]]\nname = "june"\nfile = "cans.csv"\n'
    write(tmp_path, {"cans.csv": TWO_TESTS["titled grids"], "_site.toml": audit, "a.toml": small()})
    assert audited(tmp_path / "cans.csv", "--test", "after")["mean"] == pytest.approx(mean(LATER_CATCHES))
    assert 'no one test called "nozzles"' in command("audit", tmp_path / "cans.csv", "--test", "nozzles").err
    assert 'test = "1"' in " ".join(command("check", tmp_path).err.split())
    for value in ('"1"', "2"):
        write(tmp_path, {"_site.toml": f"{audit}test = {value}\n"})
        assert command("check", tmp_path).status == 0


LATERAL = [[2, 19, 41, 47, 22, 3], [4, 23, 44, 39, 18, 1], [1, 17, 38, 45, 25, 5]]
ACROSS = [-25, -15, -5, 5, 15, 25]


def lateral_rows(catches=LATERAL):
    return [["y (ft)", *ACROSS], *([10 * n - 10, *row] for n, row in enumerate(catches))]


@pytest.mark.parametrize("shift", [0, 30])
def test_distance_from_the_lateral_may_run_down_the_side(saved, shift):
    down = [["ft", -10, 0, 10], *([x + shift, *row] for x, *row in zip(ACROSS, *LATERAL, strict=True))]
    result = audited(saved(text(*down)), "--lateral-spacing", "30 ft")
    overlapped = [row[at] + row[at + 3] for row in LATERAL for at in range(3)]
    expected = 1 - mean(abs(catch - mean(overlapped)) for catch in overlapped) / mean(overlapped)
    assert (result["layout"], result["cu"]) == ("lateral", pytest.approx(expected))


MISADDED = text(*ROWS, "131,112,143,116")
SMALL_ROWS = "1,2.5,3.1,1.9\n2,1.4,2.2,2.8\n3,2.6,1.7,2.1\n"
STEEP = "1,80,90,70\n2,85,75,95\n"
REMEDIES = [
    # the file, its flags, words of the message; then the mended file, its flags, and the cans scored
    (MISADDED, [], 'Label them "Total"', text(*ROWS, "Total,131,112,143,116"), [], 12),
    (MISADDED, [], "delete them", text(*ROWS), [], 12),
    (MISADDED, [], "--layout grid", None, ["--layout", "grid"], 16),
    (SMALL_ROWS, [], '"row" in the top', "row,5,15,25\n" + SMALL_ROWS, [], 9),
    (SMALL_ROWS, [], '"y (m)"', "y (m),5,15,25\n" + SMALL_ROWS, [], 9),
    (STEEP, [], "--layout grid", None, ["--layout", "grid"], 8),
    (WITH_ASIDES["row numbers"], [], "--layout grid", None, ["--layout", "grid"], 15),
    (text(*LIST, ",15"), [], "number it", text(*LIST, "13,15"), [], 13),
    (text(*LIST, ",15"), [], "label it", text(*LIST, "Run time,15"), [], 12),
    (text(*ROWS), ["--test", "2"], "leave out --test", None, [], 12),
    (text(*LIST[1:]), [], '"can, depth (mm)"', text("can, depth (mm)", *LIST[1:]), [], 12),
    (text(*LIST[1:]), [], '"radius (m), depth (mm)"', text("radius (m), depth (mm)", *LIST[1:]), [], 12),
    (text(*LIST[1:]), [], "--layout radial", None, ["--layout", "radial", "--distance-unit", "m"], 12),
    (text(*LIST[1:]), ["--layout", "list"], "needs a header", text("can, depth (mm)", *LIST[1:]), [], 12),
    ("foo,bar\n4,5\n7,3\n", [], 'head it "depth"', "foo,depth\n4,5\n7,3\n", [], 2),
    ("foo,bar\n4,5\n7,3\n", [], "--layout grid", None, ["--layout", "grid"], 4),
    ("x,y,foo,bar\n0,0,4,5\n0,1,7,3\n", [], 'headed "depth"', "x,y,foo,depth\n0,0,4,5\n0,1,7,3\n", [], 2),
    ("4,5,6\n7,oops,3\n", [], "write NA", "4,5,6\n7,NA,3\n", [], 5),
    ("4,9,6\n7,-2,3\n", [], "leave the cell empty", "4,9,6\n7,,3\n", [], 5),
    ("A B C\n4 9 6\n7 3\n", [], "write NA", "A B C\n4 9 6\n7 NA 3\n", [], 5),
    ("depth\n4 mm\n1 in\n", [], "one unit", "depth\n4 mm\n25 mm\n", [], 2),
    ("y (m),3,1,1,3\n1,1,8,9,2\n", [], "negative", "y (m),-3,-1,1,3\n1,1,8,9,2\n", [], 4),
    (
        text(*lateral_rows(), *lateral_rows()[1:]),
        [],
        "a title on a line above",
        text("First", *lateral_rows(), "Second", *lateral_rows()[1:]),
        ["--test", "second"],
        18,
    ),
    (
        text(*LATERAL),
        ["--lateral-spacing", "30 ft"],
        "--can-spacing",
        None,
        ["--lateral-spacing", "30 ft", "--can-spacing", "10 ft"],
        9,
    ),
    (
        text(*lateral_rows()).replace(" (ft)", ""),
        ["--lateral-spacing", "30 ft"],
        "--distance-unit ft",
        None,
        ["--lateral-spacing", "30 ft", "--distance-unit", "ft"],
        9,
    ),
    (
        text(*LATERAL),
        ["--lateral-at", "25 ft"],
        "--can-spacing",
        None,
        ["--lateral-at", "25 ft", "--can-spacing", "10 ft"],
        18,
    ),
    (text(*lateral_rows()), [], "(--lateral-spacing)", None, ["--lateral-spacing", "40 ft"], 12),
    ("radius,depth\n0,4\n1,3\n2,1\n", [], "--distance-unit m", None, ["--distance-unit", "m"], 3),
    ("radius,depth\n0,4\n1,3\n2,1\n", [], '"radius (ft)"', "radius (ft),depth\n0,4\n1,3\n2,1\n", [], 3),
    ("4\n3\n1\n", ["--layout", "radial"], "two columns", "radius (m), depth (mm)\n0,4\n1,3\n2,1\n", [], 3),
]


@pytest.mark.parametrize(("content", "flags", "remedy", "mended", "new_flags", "cans"), REMEDIES)
def test_each_remedy_works(saved, content, flags, remedy, mended, new_flags, cans):
    done = command("audit", saved(content), *flags)
    assert remedy in " ".join((done.out + done.err).split())
    assert audited(saved(mended or content), *new_flags)["cans"] == cans


TREES = ["oak", "ash", "elm", "fir", "yew", "birch", "beech", "pine", "larch", "lime", "holly", "hazel"]
# The cans, the layout that takes every row, and a row with a label in no language that the reader knows.
MISFITS = {
    "named rows": ([[f"Row {n}", *row] for n, row in enumerate(ROWS, 1)], "grid", "Druck,52,50,49,48"),
    "lettered rows": ([[n, *row] for n, row in zip("ABC", ROWS, strict=True)], "grid", "Druck,52,50,49,48"),
    "numbered rows": (
        ["Row,A,B,C,D", *([n, *r] for n, r in enumerate(ROWS, 1))],
        "grid",
        "Druck,52,50,49,48",
    ),
    "numbered cans": (LIST, "list", "RH,55"),
    "coded cans": ([HEAD, *([f"{'ABC'[n // 4]}{n % 4}", c] for n, c in enumerate(CATCHES))], "list", "P,50"),
    "named cans": ([HEAD, *zip(TREES, CATCHES, strict=True), ""], "list", "Druck,50"),
}


@pytest.mark.parametrize("name", MISFITS)
def test_a_row_that_breaks_the_pattern_is_asked_about_and_either_answer_works(saved, name):
    rows, layout, misfit = MISFITS[name]
    assert audited(saved(text(*rows)))["cans"] == 12
    done = command("audit", saved(text(*rows, misfit)))
    said = " ".join(done.err.split())
    assert done.status and "Start its line with #" in said and f"--layout {layout}" in said
    assert audited(saved(text(*rows, f"#{misfit}")))["mean"] == pytest.approx(mean(CATCHES))
    assert audited(saved(text(*rows, misfit)), "--layout", layout)["cans"] == 12 + misfit.count(",")


@pytest.mark.parametrize("at", [0, 5, 11])
@pytest.mark.parametrize("name", ["A{}", "Can {}"])
def test_a_mistyped_catch_is_refused_wherever_it_stands(saved, name, at):
    rows = [[name.format(n + 1), "about 40" if n == at else catch] for n, catch in enumerate(CATCHES)]
    done = command("audit", saved(text(HEAD, *rows)))
    assert done.status and f':{at + 2}: "about 40" is not a number' in " ".join(done.err.split())


def test_the_notes_on_volumes_lead_to_depths(saved):
    path = saved(text(*ROWS))
    assert "(--unit mL)" in " ".join(audited(path, "--can-diameter", "10 cm")["notes"])
    assert "(--can-diameter)" in " ".join(audited(path, "--unit", "mL")["notes"])
    result = audited(path, "--unit", "mL", "--can-diameter", "10 cm")
    assert (result["unit"], result["mean"]) == ("mm", pytest.approx(493 / 12 / 7.854, rel=1e-4))


def clean_table(rng, form):
    """Return a header, rows, and how many columns of labels they start with."""
    height, width, decimals = rng.randint(3, 6), rng.randint(4, 6), rng.choice([None, 1, 2])

    def catch(share=1.0):
        return round(rng.uniform(25, 60) * share / (10 if decimals else 1), decimals)

    if form == "list":
        return [["Can", "Catch"]], numbered([catch() for _ in range(height * width)]), 1
    if form == "grid":
        return [], [[catch() for _ in range(width)] for _ in range(height)], 0
    header, *rows = lateral_rows([[catch(s) for s in (0.1, 0.5, 1, 1, 0.5, 0.1)] for _ in range(height)])
    return [header], rows, 1


def cluttered(rng, form, header, rows, labels):
    """Return the table as text, with some of the things that people add to one."""

    def statistic():
        decimals = rng.choice([2, 3])
        if rng.random() < 0.5:
            return rng.choice(["", "", "Total", "Suma"]), lambda values: round(sum(values), 2)
        return rng.choice(["", "", "Mean", "Promedio"]), lambda values: round(mean(values), decimals)

    cans = [row[labels:] for row in rows]
    if form == "grid" and rng.random() < 0.4:
        rows, labels = [[number, *row] for number, row in enumerate(rows, 1)], 1
    if form == "list" and rng.random() < 0.5:
        header = [[*header[0], rng.choice(["Minutes", "Pressure (psi)", "Rank", "Can height"])]]
        rows = [[*row, rng.randint(1, 60)] for row in rows]
    elif form != "list" and rng.random() < 0.5:
        name, work = statistic()
        header = [[*row, name] for row in header]
        rows = [[*row, work(values)] for row, values in zip(rows, cans, strict=True)]
    if rng.random() < 0.5:
        name, work = statistic()
        rows = [*rows, [name] * (labels or bool(name)) + [work(column) for column in zip(*cans, strict=True)]]
    notes = [*DETAILS, ["Viento (km/h)", 8], ["Date", "2026-06-01"], ["Nozzle", "5/32"], ["Operator", "Jo"]]
    rng.shuffle(notes)
    table = header + rows
    if rng.random() < 0.4:
        table = beside(table, [notes.pop(), notes.pop()], gap=rng.randint(1, 2))
    above, below = ([notes.pop() for _ in range(rng.randint(0, 2))] for _ in "ab")
    table = [*above, *[[]] * rng.randint(0, 1), *table, *[[]] * rng.randint(0, 1), *below]
    width = max(map(len, table)) * rng.randint(0, 1)  # a spreadsheet pads its rows
    return text(*([*row, *[""] * (width - len(row))] for row in table))


@pytest.mark.parametrize("form", ["list", "grid", "lateral"])
def test_clutter_gives_the_clean_result_or_a_refusal(saved, form, trials=60):
    rng, refused = random.Random(form), 0
    for _ in range(trials):
        header, rows, labels = clean_table(rng, form)
        clean = read_cans(saved(text(*header, *rows)))
        assert caught(clean) == sorted(catch for row in rows for catch in row[labels:])
        content = cluttered(rng, form, header, rows, labels)
        try:
            test = read_cans(saved(content))
        except InputError:
            refused += 1
            continue
        assert (test.layout, test.cans.values.tolist()) == (clean.layout, clean.cans.values.tolist()), content
    assert refused < trials / 3  # row numbers among catches of 2 to 6 are rightly asked about
