import json
from datetime import date

import pytest
from pypdf import PdfReader

from tests.publish.test_comparisons import words
from tests.support import command, even, places, write

PRICES = {
    "currency": "$",
    "labour": "20 per hour",
    "water": "0.50 per m3",
    "energy": "0.25 per kWh",
    "pump_efficiency": "50 %",
    "cycles_a_year": 20,
}
DIESEL = {"diesel": "1.50 per L", "cycles_a_year": 20}
LEAKY = {"leaks": "10 %"}
SEASON = {
    "crop": {"name": "alfalfa", "until": date(2027, 7, 6)},
    "soil": {"texture": "sand"},
    "weather": {"eto": ["4 mm/day"] * 12, "rain": "none"},
    "prices": PRICES,
}
# The leak is a tenth of 20 L/min, for 10 h in each of 20 cycles, and is pumped to 420 kPa.
LEAKED_M3 = 0.1 * 0.020 * 600 * 20
LEAKED_KWH = LEAKED_M3 * 420e3 / 3.6e6


def lasting(hours):
    return {"positions": places((10, 10), run_time=f"{hours} h")}


def comparison(name, baseline, *others, costs=""):
    keys = f'scenarios = {[baseline, *others]}\nbaseline = "{baseline}"\ncosts = {{{costs}}}\n'
    return f'[[comparison]]\nname = "{name}"\n{keys}'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("savings")
    scenarios = {
        "leaky": even(lateral=LEAKY, prices=PRICES),
        "mended": even(prices=PRICES),
        "starved": even(layout=lasting(3), prices=PRICES),
        "longer": even(layout=lasting(20), water={"min_depth": "10 mm", "every": "8 days"}),
        "diesel": even(prices=DIESEL),
        "ample": even(**SEASON, layout=lasting(20)),
        "rationed": even(**SEASON, layout=lasting(20), supply={"max_water": "20 m3"}),
    }
    files = {f"{name}.toml": text.replace("Small field", name) for name, text in scenarios.items()}
    files["_site.toml"] = (
        'name = "Valley Extension"\n'
        + comparison(
            "visit", "leaky", "mended", "starved", "longer", "diesel", costs="mended = 60, starved = 0"
        )
        + comparison("season", "ample", "rationed", costs="rationed = 10")
        + '[[comparison]]\nname = "plain"\nscenarios = ["leaky", "mended"]\n'
    )
    done = command("build", write(folder / "scenarios", files), "--out", folder / "site", "--jobs", 1)
    assert done.status == 0, done.err
    return folder / "site"


def plans(site, name):
    data = json.loads((site / "comparisons" / f"{name}.json").read_text())
    return {plan["name"]: plan for plan in data["plans"]}


def page(site, name):
    return (site / "comparisons" / f"{name}.html").read_text(encoding="utf-8")


def test_the_savings_of_a_leak_mended_are_plain_arithmetic(built):
    mended = plans(built, "visit")["mended"]
    money = 0.50 * LEAKED_M3 + 0.25 * LEAKED_KWH / 0.5
    assert mended["water_saved_m3"] == pytest.approx(LEAKED_M3)
    assert mended["energy_saved_kwh"] == pytest.approx(LEAKED_KWH / 0.5)
    assert mended["labour_saved_h"] == 0
    assert mended["saved"] == pytest.approx(money)
    assert mended["payback_years"] == pytest.approx(60 / money)
    said = words(page(built, "visit"), "savings")
    assert (
        f"“mended” saves ${money:.0f} a year. It costs $60, and pays back in {60 / money:.1f} years." in said
    )


def test_longer_cycles_are_counted_for_the_same_water_and_no_price_is_assumed(built):
    longer = plans(built, "visit")["longer"]
    labour = json.loads((built / "leaky" / "result.json").read_text())["metrics"]["labour_h"]
    assert longer["water_saved_m3"] == pytest.approx(LEAKED_M3)
    assert longer["labour_saved_h"] == pytest.approx(10 * labour)
    assert longer["saved"] is None and longer["payback_years"] is None
    assert "leaves out what has no price" in words(page(built, "visit"), "savings")


def test_a_change_to_an_engine_saves_the_meter_and_adds_fuel(built):
    diesel = plans(built, "visit")["diesel"]
    metered = 11 * LEAKED_KWH / 0.5
    litres = 10 * LEAKED_KWH / 0.7457 / 12.5 * 3.785  # 12.5 water hp-h a US gallon
    assert diesel["energy_saved_kwh"] == pytest.approx(metered)
    assert diesel["fuel_saved_l"] == {"diesel": pytest.approx(-litres, rel=1e-3)}
    assert diesel["saved"] == pytest.approx(0.25 * metered - 1.50 * litres, rel=1e-2)


@pytest.mark.parametrize(("name", "plan"), [("visit", "starved"), ("season", "rationed")])
def test_a_plan_that_starves_the_crop_is_not_praised(built, name, plan):
    figures = plans(built, name)[plan]
    assert figures["saved"] > 0 and figures["starves_crop"]
    assert figures["payback_years"] is None and not figures["advised"]
    assert f"Not advised: “{plan}”. It leaves the crop shorter" in words(page(built, name), "savings")
    assert f"hoose “{plan}”" not in words(page(built, name))


def test_a_year_is_the_season_where_there_is_one(built):
    before, after = (
        json.loads((built / name / "result.json").read_text())["season"]["totals"]
        for name in ("ample", "rationed")
    )
    rationed = plans(built, "season")["rationed"]
    assert rationed["water_saved_m3"] == pytest.approx(before["pumped_m3"] - after["pumped_m3"])
    assert rationed["yield_loss"] == after["yield_loss"] > before["yield_loss"]
    assert "The estimated yield lost goes from" in words(page(built, "season"), "savings")


def test_every_comparison_has_a_pdf_and_a_visit_has_one_in_each_language(built):
    def first_page(name):
        return " ".join(PdfReader(built / "comparisons" / name).pages[0].extract_text().split())

    assert "Valley Extension" in first_page("visit.pdf") and "“mended” saves $13" in first_page("visit.pdf")
    assert "“mended” ahorra $13" in first_page("visit.es.pdf")
    assert "least water, choose “mended”" in first_page("plain.pdf")
    assert 'href="visit.pdf"' in page(built, "visit") and 'href="visit.es.pdf"' in page(built, "visit")
    assert not (built / "comparisons" / "plain.es.pdf").exists() and plans(built, "plain") == {}


@pytest.mark.parametrize(
    ("keys", "other", "message"),
    [
        ('baseline = "befor"', {}, '"befor" is not among the scenarios of this comparison. Did you mean'),
        ('baseline = "before"\ncosts = { later = 5 }', {}, '"later" is not among the scenarios'),
        ('baseline = "before"\ncosts = { before = 5 }', {}, '"before" is the baseline'),
        ('baseline = "before"\ncosts = { after = -5 }', {}, "expected a number from 0"),
        ("costs = { after = 5 }", {}, "name one with baseline"),
        ('baseline = "before.toml"', {"field": {"length": "30 m"}}, '"after" is for another field'),
        ('baseline = "before"', {"prices": {"currency": "€"}}, '"after" is priced in €'),
    ],
)
def test_a_baseline_or_a_cost_that_does_not_fit_is_refused(build, keys, other, message):
    files = {
        "before.toml": even(prices=PRICES),
        "after.toml": even(**other),
        "_site.toml": f'[[comparison]]\nname = "c"\nscenarios = ["before", "after"]\n{keys}',
    }
    assert message in " ".join(build(files, status=1).err.split())
