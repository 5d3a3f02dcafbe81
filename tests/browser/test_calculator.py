"""The calculator in a browser, against `reportgen run` and against sums done by hand."""

import gzip
import io
import random
import re
from datetime import date
from urllib.parse import urlencode

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.simulation.agronomy.crops import CROPS
from reportgen.simulation.agronomy.soils import SOILS
from tests.browser.checks import assert_accessible_and_whole
from tests.support import places, small, toml, write

FOOT = 0.3048
NOZZLES = ["3/32", "7/64", "1/8", "9/64", "5/32", "11/64", "3/16", "13/64", "7/32", "15/64", "1/4", "9/32"]
# Each is a spacing along the line and between lines, in feet, at which such a nozzle is used.
SPACINGS = {
    "small": [(20, 30), (30, 30), (30, 40)],
    "large": [(30, 40), (30, 50), (40, 40), (40, 50), (40, 60)],
}
ETO = [1, 1, 2, 3, 4, 5, 7, 6, 4, 2, 1, 1]  # mm a day
OWN_HEAD = {
    "nozzle": "4 mm",
    "wear": "10 %",
    "profile_points": [["0 m", 5], ["6 m", 4], ["10 m", 3], ["14 m", 0]],
}
NORTH = {
    "title": "North <b>field</b>",
    "sprinkler": OWN_HEAD | {"radius": None},
    "lateral": {"length": "36 m", "sprinklers": 4},
    "layout": {"positions": places((20, 3), (20, 17))},
    "water": None,
    "crop": {"name": "pasture", "planted": date(2027, 6, 20), "until": date(2027, 8, 10)},
    "soil": {"texture": "loam", "available_water": "150 mm/m"},
    "weather": {"eto": [f"{mm} mm/day" for mm in ETO], "rain": "none"},
}
GUIDE = "# Guide\n\n[[calculator north]]\n\n## Again\n\n[[calculator north]]\n\n[[calculator plain]]\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calculator")
    files = {
        "_site.toml": 'address = "https://example.org/water/"',
        "north.toml": small(**NORTH),
        "plain.toml": small(),
        "guides/guide.md": GUIDE,
    }
    reportgen.build(write(folder / "scenarios", files), out=folder / "site", jobs=1)
    return folder / "site"


def choose(page, **choices):
    """Open the address of these choices in the page that is already loaded."""
    page.evaluate(
        "hash => new Promise(done => { onhashchange = () => done(); location.hash = hash; })",
        urlencode(choices),
    )


def shown(calculator):
    texts = calculator.locator("[data-shows]").evaluate_all(
        "places => places.map(place => [place.dataset.shows, place.textContent.replaceAll('\u00a0', ' ')])"
    )
    return dict(texts)


def warnings(page):
    return " ".join(page.locator(".warnings li").all_inner_texts()).replace("\xa0", " ")


def number(text):
    return float(re.match(r"[\d.,]+", text)[0].replace(",", ""))


def minutes(text):
    return sum(int(count) * {"h": 60, "min": 1}[unit] for count, unit in re.findall(r"(\d+) (h|min)", text))


def seeded_choices(seed):
    draw = random.Random(seed)
    nozzle = draw.choice(NOZZLES)
    is_small = NOZZLES.index(nozzle) < 2
    along, between = draw.choice(SPACINGS["small" if is_small else "large"])
    return {
        "units": "metric",
        "nozzle": f"impact-{nozzle}",
        "pressure": draw.randrange(220, 380 if is_small else 540),
        "along": round(along * FOOT, 1),
        "between": round(between * FOOT, 1),
        "wind": draw.choice(["0mph", "5mph", "10mph", "15mph"]),
        "angle": draw.choice([0, 45, 90]),
        "loss": draw.choice([0, 5, 10]),
        "soil": draw.choice(list(SOILS)[2:]),
        "crop": draw.choice(["pasture", "maize", "cotton", "sugar beet", "grass hay"]),
        "use": draw.choice([3, 4.5, 6, 7.5]),
        "moves": 0,
        "move": 30,
    }


def interior(choices, sprinkler=None):
    """A field of just one spacing, amid laterals and sprinklers that reach well beyond it."""
    along, between = choices["along"], choices["between"]
    crop = CROPS[choices["crop"]]
    pipe = {"diameter": "20 cm", "friction": "none"}
    routines = {0: {"round_to": "1 min"}, 1: {"move_at": ["06:00"]}, 2: {"move_at": ["06:00", "18:00"]}}
    return toml(
        {
            "field": {"length": f"{along} m", "width": f"{between} m"},
            "supply": {"pressure": "auto"},
            "lateral": {"length": f"{7 * along} m", "sprinklers": 8, **pipe},
            "sprinkler": (sprinkler or {"model": choices["nozzle"]})
            | {"pressure": f"{choices['pressure']} kPa"},
            "wind": {"speed": choices["wind"], "from": f"{270 - choices['angle']} deg"},
            "water": {"loss": f"{choices['loss']} %", "max_rate": "200 mm/h"},
            "crop": {
                "name": crop.name,
                "perennial": True,
                "kc": [1, 1, 1],
                "planted": date(2027, 7, 1),
                "until": date(2027, 7, 7),
            },
            "soil": {"texture": choices["soil"]},
            "weather": {"eto": [f"{choices['use']} mm/day"] * 12, "rain": "none"},
            "work": {
                "hours": "00:00-24:00",
                "pump_timer": True,
                "move_time": f"{choices['move']} min",
                **routines[choices["moves"]],
            },
            "layout": {"positions": places(*((along / 2, row * between) for row in range(-1, 3)))},
        }
    )


def differences(page, result):
    """Those of DU in points, and of set time and depth as shares, between the page and a run."""
    answer = shown(page)
    du = float(page.locator("data").first.get_attribute("value"))
    assert number(answer["du"]) == round(100 * du)
    return (
        abs(100 * (du - result["metrics"]["du"])),
        abs(minutes(answer["time"]) / result["positions"][0]["run_min"] - 1),
        abs(number(answer["depth"]) / result["metrics"]["mean_depth_mm"] - 1),
    )


def assert_agrees(found):
    du, time, depth = (max(column) for column in zip(*found.values(), strict=True))
    print(f"DU within {du:.2f} points, set time within {time:.2%} and depth within {depth:.2%}")
    assert du < 1 and time < 0.02 and depth < 0.02, found


def test_fifty_choices_agree_with_a_run_on_an_interior_spacing(built, visit, run):
    page = visit(built / "calculator.html")
    found = {}
    for seed in range(50):
        choices = seeded_choices(seed)
        choose(page, **choices)
        found[seed] = differences(page, run(interior(choices)))
    assert_agrees(found)


@pytest.mark.parametrize(("nozzle", "moves"), [("1/8", 2), ("3/16", 1)])
def test_a_routine_has_the_set_and_the_cycle_of_a_run(built, visit, run, nozzle, moves):
    choices = seeded_choices(0) | {"nozzle": f"impact-{nozzle}", "pressure": 350, "along": 12, "between": 15}
    choices |= {"wind": "0mph", "loss": 0, "soil": "loam", "crop": "pasture", "use": 5, "moves": moves}
    page = visit(built / "calculator.html")
    choose(page, **choices)
    result = run(interior(choices))
    assert minutes(shown(page)["time"]) == result["positions"][0]["run_min"]
    assert 24 * number(shown(page)["every"]) == result["limits"]["every_h"]
    assert ("Overfilling" in warnings(page)) == (moves == 1)


def test_lines_flow_and_rate_are_those_of_a_hand_calculation(built, visit):
    page = visit(built / "calculator.html")
    field = {"along": 40, "between": 60, "area": 80, "line": "1,320", "moves": 2, "move": 60}
    choose(page, units="us", nozzle="impact-5/32", pressure=50, crop="alfalfa", use="0,3", **field)
    answer = shown(page)
    # The catalogue gives 5.0 gpm. 96.3 × 5.0 / (40 × 60) is 0.20 in/h, and 11 h of that 2.21 in.
    assert (answer["time"], answer["rate"], answer["depth"]) == ("11 h", "0.2 in/h", "2.21 in")
    assert number(answer["every"]) == int(2.206 * number(answer["du"]) / 100 / 0.3) == 5
    # 44 positions at two a day take five lines, of 33 sprinklers each.
    assert (answer["linesNote"], answer["lines"]) == ("of 33 sprinklers, for 44 positions", "5")
    assert answer["flow"] == "825 gpm"


def test_it_warns_of_runoff_and_pressure_and_gives_no_time_that_would_not_work(built, visit):
    page = visit(built / "calculator.html")
    assert warnings(page) == ""
    for choices, warning, has_time in [
        ({"soil": "clay", "nozzle": "impact-3/16"}, "Runoff", True),
        ({"pressure": 160}, "Low pressure: the working range starts at 172 kPa", True),
        ({"pressure": 600}, "High pressure", True),
        ({"wind": "10mph", "between": 18}, "Too wide for this wind", True),
        ({"pressure": 100}, "does not work at 100 kPa", False),
        ({"between": 40}, "Some ground gets no water", False),
        (
            {"nozzle": "impact-3/32", "between": 12, "use": 20, "crop": "lettuce", "soil": "sand"},
            "cannot",
            False,
        ),
    ]:
        choose(page, **choices)
        assert warning in warnings(page)
        assert (shown(page)["time"] != "–") == has_time


def test_choices_survive_a_change_of_units_and_language_and_a_reload(built, visit):
    page = visit(built / "calculator.html", width=360)
    page.get_by_label("Crop's use in a day").fill("7,5")
    page.get_by_label("Nozzle").first.select_option("impact-9/64")
    before = shown(page)
    assert "7.5 mm" in before["everyNote"]
    page.get_by_label("Units").select_option("us")
    assert page.get_by_label("Between sprinklers (ft)").input_value() == "39.37"
    page.reload()
    assert shown(page)["depth"].endswith(" in")
    page.get_by_label("Units").select_option("metric")
    assert shown(page) == before
    assert_accessible_and_whole(page)
    page.get_by_role("link", name="Español").click()
    page.wait_for_url("**/calculator.es.html*")
    assert page.get_by_label("Consumo diario").input_value() == "7,5"
    assert shown(page)["time"] == before["time"]
    assert_accessible_and_whole(page)


def test_what_cannot_be_read_is_named_and_stays_text(built, visit):
    page = visit(built / "calculator.html")
    usual = shown(page)
    assert page.get_by_role("alert").count() == 0
    for bad in ({"nozzle": "<img src=x>"}, {"soil": "__proto__"}, {"along": "-3"}, {"units": "x", "use": 3}):
        choose(page, **bad)
        assert page.get_by_role("alert").is_visible()
        assert shown(page) == usual
    page.get_by_label("Gauge").fill("lots")
    assert warnings(page).startswith("Gauge at a nozzle: type a number from 10 kPa to")
    assert shown(page)["time"] == "–"


def test_a_month_has_the_weather_of_its_scenario(built, visit):
    page = visit(built / "calculator.html")
    page.get_by_label("Crop").first.select_option("maize")
    page.get_by_label("Month").select_option(label="July")
    assert "at 8.4 mm a day" in shown(page)["everyNote"]  # FAO-56's 1.2, by 7 mm
    assert "North <b>field</b>" in shown(page)["weather"]
    assert not page.get_by_label("Crop's use in a day").is_visible()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_it_prints_on_one_page_with_its_warnings(built, visit, paper):
    page = visit(built / "calculator.es.html")
    choose(
        page,
        nozzle="impact-1/4",
        pressure=160,
        soil="clay",
        wind="15mph",
        between=20,
        month="north-7",
        moves=1,
    )
    assert page.locator(".warnings li").count() >= 4
    (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    assert "Escorrentía" in sheet.extract_text()


def test_a_guide_has_calculators_that_open_on_their_plans_and_keep_apart(built, visit, run):
    page = visit(built / "guides" / "guide.html", width=360)
    first, second, plain = page.locator(".calculator").all()
    assert first.get_by_label("Month").input_value() == "north-7"
    assert "to 75 mm of water" in shown(first)["soil"]  # the plan's 150 mm/m, by 0.5 m of roots
    assert not first.locator(".estimate").is_visible()
    assert plain.locator(".estimate").is_visible()
    assert plain.get_by_label("Crop's use in a day").input_value() == "2.5"  # 10 mm in 4 days
    assert not page.locator(".calculator-stand-in").first.is_visible()
    assert_accessible_and_whole(page)

    untouched = shown(first)
    second.get_by_label("Between laterals").fill("10")
    changed = shown(second)
    page.reload()
    assert shown(first) == untouched != changed == shown(second)

    choices = seeded_choices(0) | {
        "nozzle": "plan",
        "pressure": 380,
        "wind": "10mph",
        "use": 5,
        "month": "typed",
    }
    choose(page, **{f"north.{name}": value for name, value in choices.items()})
    assert_agrees({"plan": differences(first, run(interior(choices, OWN_HEAD)))})


def test_the_guides_pdf_has_a_worked_example_and_the_address(built):
    text = " ".join(sheet.extract_text() for sheet in PdfReader(built / "guides" / "guide.pdf").pages)
    assert "A worked example" in text
    assert "example.org/water/guides/guide.html" in "".join(text.split())
    assert "Wind direction" not in text


def test_the_page_with_its_data_is_light(built):
    assert len(gzip.compress((built / "calculator.html").read_bytes())) < 300_000
