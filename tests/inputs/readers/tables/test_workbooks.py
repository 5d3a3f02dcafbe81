import json
from datetime import date

import pytest

from reportgen.inputs.readers.catalogue import read_catalogue
from tests.inputs.readers.tables.books import ods, xls, xlsx
from tests.support import command

every_format = pytest.mark.parametrize("book", [xlsx, xls, ods])
EVEN, UNEVEN = [[5, 5, 5, 5]] * 4, [[2, 6, 6, 6]] * 4


def shown(*arguments):
    return json.loads(command(*arguments, "--json").out)


@every_format
def test_weather_behind_a_cover_sheet(saved, book):
    days = [[date(2025, 6, day), 4.125, None if day == 2 else 1] for day in (1, 2, 3)]
    path = saved(book({"About": [["From the station"]], "Días": [["Date", "ETo (mm)", "Rain (mm)"], *days]}))
    assert shown("inspect", path)["days"][1:] == [
        {"date": "2025-06-02", "eto_mm": 4.125, "rain_mm": None},
        {"date": "2025-06-03", "eto_mm": 4.125, "rain_mm": 1},
    ]


@every_format
def test_cans_on_another_sheet_are_reached_either_way(saved, book):
    path = saved(book({"May": EVEN, "June": UNEVEN}))
    assert "move it to the front. (--sheet)" in " ".join(shown("audit", path)["notes"])
    assert shown("audit", path)["du"] == 1
    assert shown("audit", path, "--sheet", "June")["du"] == 2 / 5
    assert shown("audit", saved(book({"June": UNEVEN, "May": EVEN})))["du"] == 2 / 5


@every_format
def test_a_catalogue_reads_as_its_csv_does(saved, book):
    rows = [
        ["model", "pressure (kPa)", "flow (L/min)", "radius (m)"],
        ["A", 300, 20.5, 12],
        ["B", 350, 22, 13],
    ]
    as_csv = read_catalogue(saved("\n".join(",".join(map(str, row)) for row in rows)))
    assert read_catalogue(saved(book({"Models": rows}))) == as_csv


@every_format
def test_a_workbook_that_is_cut_short(saved, book):
    assert "damaged" in command("audit", saved(book({"May": EVEN})[:-500][:1500])).err


def test_a_value_repeated_to_the_edge_of_an_ods_is_refused_before_it_is_filled(saved):
    row = (
        '<table:table-cell table:number-columns-repeated="1024" office:value-type="float" office:value="1"/>'
    )
    assert "limit of 2,000,000 cells" in command("audit", saved(ods({"May": EVEN}, last_row=row))).err


@pytest.mark.parametrize(
    ("text", "advice", "mended", "catches"),
    [
        (
            "depth\n12,5\n11,25\n10,5\n9,5\n",
            '"sep=,"',
            "sep=,\ndepth\n12,5\n11,25\n10,5\n9,5\n",
            [5, 5, 5, 9, 10, 11, 12, 25],
        ),
        ("12,5\n11,25\n10,5\n9,5\n", '"sep=;"', "sep=;\n12,5\n11,25\n10,5\n9,5\n", [9.5, 10.5, 11.25, 12.5]),
        ("1.234;0,5\n2;3\n", "write 1234 or 1,234", "1,234;0,5\n2;3\n", [0.5, 1.234, 2, 3]),
        (
            "x y depth\n0 0 1\n0 1 2\n1 0 3\n1 1\n2 0 4\n2 1 5\n",
            "write NA",
            "x y depth\n0 0 1\n0 1 2\n1 0 3\n1 1 NA\n2 0 4\n2 1 5\n",
            [1, 2, 3, 4, 5],
        ),
        (
            "Prés\n1,2,3\n4,5,6\n".encode("cp1252"),
            "save it as UTF-8",
            "Prés\n1,2,3\n4,5,6\n",
            [1, 2, 3, 4, 5, 6],
        ),
    ],
    ids=["columns", "decimals", "thousands", "gap", "encoding"],
)
def test_following_the_advice_on_a_text_table(saved, text, advice, mended, catches):
    before = command("audit", saved(text))
    assert advice in " ".join((before.out + before.err).split())
    found = shown("inspect", saved(mended))["catches"]
    assert sorted(can["catch"] for can in found if can["catch"] is not None) == catches
