"""The whole evaluation, through the command and the build. Expected figures are worked by hand."""

import html
import json
import re

import pytest
from pytest import approx

from reportgen.publish.locale import Locale
from tests.support import ROOT, command

CANS = "x (m),y (m),depth (mm)\n1,1,6\n4,1,10\n1,4,10\n4,4,10\n"  # mean 9 mm, low quarter 6 mm
EVEN_CANS = CANS.replace(",6\n", ",10\n")
NOZZLES = "Run time,90 min\nSpacing,12 x 12 m\nNozzle flow,16 L/min\n"  # 6.67 mm/h applied
PUMP = "Pump flow,396 gpm\nPumping lift,100 ft\nPump pressure,100 ft\nHours a year,1000\n"  # 20 water hp


@pytest.fixture
def audited(tmp_path):
    def result(text, *flags):
        path = tmp_path / "cans.csv"
        path.write_text(text, encoding="utf-8")
        done = command("audit", path, "--json", *flags)
        assert done.status == 0, done.err
        return json.loads(done.out)

    return result


@pytest.mark.parametrize(
    "details",
    [
        "Run time,90 min",
        "Run time (min),90",
        "Run time,1.5,h",
        "run_time_min,90",
        "Duration: 1 h 30 min",
        "# Run time = 90 minutes; wind 3 mph",
        'Tiempo de riego,"1,5 h"',
        "Start time,11:45\nStop time,1:15",
        "Hora de inicio,23:00\nHora final,00:30",
        "Start,11:00 am,Stop,12:30 pm",
        "Water on and off,8:00-9:30",
        "Run time (min),Wind (mph)\n90,3\n",
    ],
)
def test_a_run_time_above_or_below_gives_the_rates(audited, details):
    for text in (f"{details}\n{CANS}", f"{CANS}\n{details}"):
        result = audited(text)
        assert (result["rate_mm_h"], result["low_quarter_rate_mm_h"]) == (6, 4)
        assert (result["applied_rate_mm_h"], result["pelq"]) == (None, None)


def test_details_beside_the_cans(audited):
    result = audited("Can,Depth (mm),,Run time,90 min\n1,6,,Pressure (kPa),300\n2,10\n3,10\n4,10\n")
    assert (result["rate_mm_h"], result["pressure_kpa"]) == (6, 300)


def test_flags_win_and_only_unused_details_are_left_out(audited):
    result = audited(f"{NOZZLES}Wind,3\nPressure,45\nSet time,all night\n{CANS}", "--run-time", "2 h")
    assert (result["rate_mm_h"], result["pelq"], result["loss"]) == approx((4.5, 0.45, 0.325))
    left_out = " ".join(note for note in result["notes"] if "left out" in note)
    assert "lines: 4." in left_out
    assert '"Pressure 45"' in left_out
    assert '"Set time all night"' in left_out


def test_lines_that_disagree_are_not_used(audited):
    assert audited(f"Run time,1 h\nRun time,2 h\n{CANS}")["rate_mm_h"] is None


@pytest.mark.parametrize(
    "layout",
    [
        "Test 1\nRun time,1 h\n{0}\nTest 2\nRun time,3 h\n{0}",
        "Test 1\n{0}Run time,1 h\n\nTest 2\n{0}Run time,3 h",
    ],
)
def test_each_of_two_tests_has_its_own_details(audited, layout):
    assert [audited(layout.format(CANS), "--test", number)["rate_mm_h"] for number in "12"] == [9, 3]


@pytest.mark.parametrize(
    "details",
    [
        "Pressure (psi),50,45,40",
        '"Pressure, first and last sprinkler",50 and 40 psi',
        "Pressure, first sprinkler,50 psi\nPressure, last sprinkler,40 psi",
        "Pressure at sprinkler 1,50 psi\nPressure at sprinkler 16,40 psi",
    ],
)
def test_pressure_along_the_lateral(audited, details):
    result = audited(f"{details}\n{EVEN_CANS}")
    assert result["pressure_variation"] == approx(10 / 45)
    assert [action["name"] for action in result["actions"]] == ["pressure"]


def test_wear_against_a_bore_and_against_the_catalogue(audited):
    new = 29.82 * 0.97 * (5 / 32) ** 2 * 45**0.5
    result = audited(f"Nozzle,5/32 in\nPressure,45 psi\nNozzle flow,5.5 gpm\n{EVEN_CANS}")
    assert result["wear"] == approx(5.5 / new - 1, abs=0.002)
    result = audited(f"Model,impact-3/32\nPressure,40 psi\nNozzle flow,2 gpm\n{EVEN_CANS}")
    assert (result["wear"], result["actions"][0]["water_share"]) == approx((0.25, 0.2))


def test_new_nozzles_save_nothing_where_the_sets_are_too_short(audited):
    sheet = (
        "Model,impact-3/32\nPressure,40 psi\nNozzle flow,2 gpm\nRun time,1 h\nSet time,4 h\nDeficit,60 mm\n"
    )
    actions = audited(sheet + EVEN_CANS)["actions"]
    assert [(action["name"], action["water_share"]) for action in actions] == [
        ("longer-sets", 0),
        ("new-nozzles", 0),
    ]


def test_readings_that_cannot_be_give_a_warning_and_no_advice(audited):
    result = audited(f"{NOZZLES}Set time,11 h\nDeficit,20 mm\n{EVEN_CANS}", "--run-time", "30 min")
    assert result["actions"] == []
    assert "caught more than the nozzles gave" in result["notes"][0]


@pytest.mark.parametrize(
    ("details", "rating"),
    [
        ("Power,30 kW", 20 / 30 / 0.885),
        ("Diesel used (gal/h),2", 20 / 2 / 12.5),
        ("Combustible,gasolina\nConsumo de combustible,3 gal/h", 20 / 3 / 8.66),
        ("Fuel,natural gas\nFuel use,400 ft3/h", 20 / 0.4 / 61.7),
    ],
)
def test_a_pump_against_the_criteria(audited, details, rating):
    assert audited(f"{PUMP}{details}\n{CANS}")["pump"]["rating"] == approx(rating, rel=0.003)


def test_a_bad_flag_is_named(tmp_path):
    (tmp_path / "cans.csv").write_text(CANS)
    done = command("audit", tmp_path / "cans.csv", "--pump-power", "7")
    assert done.status == 1
    assert "--pump-power" in done.err


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_blank_of_the_field_sheet_is_read(audited, language):
    template = (ROOT / "templates" / "field-sheet.html").read_text(encoding="utf-8")
    labels = re.findall(r'_\("([^"]+)"\)', "".join(re.findall(r"(?s)\{\{ blanks\(.*?\}\}", template)))
    values = (
        "1 in|40 ft|60 ft|5/32 in|48 psi|45 psi|42 psi|5.2 gpm|5 gpm|4.8 gpm|7:30|10:30|11 h|10 cm|mL|1500|"
        "100 gpm|5 ft|48 psi|4 kW|diesel|0.3 gal/h"
    )
    assert labels[:2] == ["Farm and field", "Date"]
    _ = Locale(language=language)
    lines = [f"{_(label)},{value}" for label, value in zip(labels[2:], values.split("|"), strict=True)]
    cans = [f"{_('Distance')},-45 ft,-15 ft,15 ft,45 ft", "1,10,100,100,10", "2,10,100,100,10"]
    result = audited("\n".join([*lines[:16], *cans, *lines[16:]]))
    assert not [note for note in result["notes"] if "left out" in note]
    assert result["rate_mm_h"] == approx(110 / 7.854 / 3, rel=1e-4)
    assert result["applied_rate_mm_h"] == approx(25.4 * 96.25 * 5 / 2400)
    assert (result["pressure_variation"], result["flow_variation"]) == approx((6 / 45, 0.08))
    assert result["aelq"] == approx(2400 / (96.25 * 5 * 11))
    assert result["wear"] > 0
    assert result["pump"]["fuel_saved_l"] > 0


def test_the_report_prices_the_things_to_do_in_order(build, site):
    settings = """
        prices = { currency = "$", energy = "0.10 per kWh" }
        [[audit]]
        name = "june"
        file = "cans.csv"
        set_time = "10 h"
        soil_deficit = "40 mm"
    """
    build({"cans.csv": f"{NOZZLES}{PUMP}Power,30 kW\n{EVEN_CANS}", "_site.toml": settings})
    page = html.unescape((site / "audits" / "june.html").read_text(encoding="utf-8"))
    # 6 h of the 10 refill the soil, which saves 40 % of 30,000 kWh. The criteria would save 24.6 %.
    assert re.search(r"(?s)1\. Shorten the sets to 6 h.*\$1,200.*2\. Ask for a price.*\$73\d", page)
    for name in ("june.pdf", "june.es.pdf"):
        assert f'href="{name}"' in page
        assert (site / "audits" / name).read_bytes().startswith(b"%PDF")


def test_a_comparison_that_does_not_exist_is_refused(build):
    settings = '[[audit]]\nname = "june"\ncomparison = "changes"\nfile = "cans.csv"'
    assert (
        'no comparison is named "changes"' in build({"cans.csv": CANS, "_site.toml": settings}, status=1).err
    )
