"""The design package, read as an engineer would check it."""

import html
import re
from datetime import date

import pytest
from pypdf import PdfReader

from tests.support import built_site, small

CROP = {
    "title": "Paddock",
    "description": "It saves **two moves**.",
    "units": "us",
    "design_sheet": True,
    "layout": None,
    "field": {"slope": "2 %", "downhill": "south"},
    "supply": {"suction": {"length": "6 m", "diameter": "40 mm", "height": "2 m"}},
    "mainline": {
        "from": ["0 m", "0 m"],
        "to": ["40 m", "0 m"],
        "valve_spacing": "20 m",
        "first_valve": "10 m",
        "valve_loss": 8,
        "sections": [{"length": "20 m", "pipe": "50 mm poly"}, {"length": "20 m", "pipe": "40 mm poly"}],
    },
    "lateral": {"diameter": "30 mm"},
    "water": {"min_depth": None, "every": "5 days", "max_rate": "30 mm/h", "efficiency": "70 %"},
    "crop": {
        "name": "alfalfa",
        "until": date(2027, 6, 27),
        "cuttings": [],
        "root_depth": "4 ft",
        "allowed_depletion": "50 %",
    },
    "soil": {"texture": "loam", "available_water": "1.8 in/ft"},
    "weather": {"eto": ["150 mm/month"] * 12, "rain": "none"},
    "prices": {"propane": "2 per gal"},
}
NO_CROP = {
    "design_sheet": True,
    "water": {"cover": "80 %", "loss": "10 %", "max_rate": "30 mm/h"},
    "hose": {"length": "40 m", "diameter": "32 mm", "hydrants": [["0 m", "10 m"]]},
    "prices": {
        "currency": "$",
        "labour": "20 per hour",
        "energy": "0.125 per kWh",
        "water": "0.05 per m3",
        "pipe": {'"10 cm"': "10 per m"},
        "hose": "3 per m",
        "valve": 50,
        "riser": 5,
        "sprinkler": 20,
        "nozzle": 2,
    },
}
NUMBER = r"\d[\d,]*\.?\d*"


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    return built_site(
        tmp_path_factory.mktemp("packages"), {"crop.toml": small(**CROP), "no-crop.toml": small(**NO_CROP)}
    )


def steps(site, name):
    """Each row of the sheet's tables of working, as its item, its value and its working."""
    page = (site / name / "index.html").read_text(encoding="utf-8")
    sheet = re.search(r'(?s)<section id="design">.*?</section>', page)[0]
    rows = re.findall(
        r'<th scope="row">([^<]*)</th>\s*<td>([^<]*)</td>\s*<td class="words">([^<]*)</td>\s*</tr>', sheet
    )
    return [tuple(map(html.unescape, row)) for row in rows]


def by_hand(working):
    """The arithmetic at the start of a working, done as it is printed."""
    sum_only = re.split(r"[;:]|, (?:for|at|by) ", working)[0].split("=")[0]
    sum_only = re.sub(r"(ft|m)[²³]|acre-in", "", sum_only).replace(",", "").replace("%", "×0.01")
    tokens = re.findall(r"\d+\.?\d*|[×÷+−()²]", re.sub(r"÷ ([\d.]+ ×0.01)", r"÷ (\1)", sum_only))
    return eval("".join(tokens).translate(str.maketrans({"×": "*", "÷": "/", "−": "-", "²": "**2"})))


def figure(value):
    number = float(re.search(f"-?{NUMBER}", value.replace("−", "-"))[0].replace(",", ""))
    return number / 100 if value.endswith("%") else number


@pytest.mark.parametrize(("name", "least"), [("crop", 28), ("no-crop", 22)])
def test_every_working_gives_its_figure(packages, name, least):
    worked = [row for row in steps(packages, name) if re.search("[×÷]", row[2]) and row[0] != "Motor size"]
    assert len(worked) >= least
    for item, value, working in worked:
        last_digit = 10.0 ** -len(re.search(NUMBER, value)[0].partition(".")[2]) / (
            100 if "%" in value else 1
        )
        assert by_hand(working) == pytest.approx(figure(value), rel=0.01, abs=last_digit), item


@pytest.mark.parametrize("name", ["crop", "no-crop"])
def test_the_losses_add_up_to_the_total_head(packages, name):
    rows = steps(packages, name)
    items = [item for item, _, _ in rows]
    *heads, total = rows[items.index("Lift from the water") : items.index("Total head") + 1]
    assert sum(figure(value) for _, value, _ in heads if value != "–") == pytest.approx(
        figure(total[1]), abs=0.25
    )


def test_a_gradient_follows_the_printed_formula(packages):
    assert "1,047 × (Q ÷ C)^1.852 ÷ D^4.871" in (packages / "crop/index.html").read_text(encoding="utf-8")
    pattern = r"([\d.]+) %, for ([\d.]+) gpm .* of ([\d.]+) in, C (\d+)"
    pipes = [
        found.groups() for _, _, working in steps(packages, "crop") if (found := re.search(pattern, working))
    ]
    assert len(pipes) == 4  # the suction pipe, two sizes of mainline and the lateral
    for gradient, flow, bore, c in (map(float, pipe) for pipe in pipes):
        assert gradient == pytest.approx(1047 * (flow / c) ** 1.852 / bore**4.871, rel=0.01)


def text_of(file):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(file).pages).split())


def test_the_pdf_has_the_whole_package_in_order(packages):
    assert 'href="design.pdf"' in (packages / "crop/index.html").read_text(encoding="utf-8")
    parts = [
        "Paddock",
        "It saves two moves",
        "M2: 40 mm PE100 PN10",
        "Allowed depletion",
        "Gross depth",
        "Set time",
        "Suction pipe",
        "Motor size",
        "Valve opener",
        "hours of labour",
        "The routine",
        "Assumptions",
        "Checked by",
    ]
    assert re.search(".*".join(parts), text_of(packages / "crop/design.pdf"))
    assert PdfReader(packages / "crop/design.pdf").pages[0].mediabox.width == 612
    assert "at your prices. Fittings with no price are left out: end plug" in text_of(
        packages / "no-crop/design.pdf"
    )


def test_the_pdf_is_in_the_sites_language_under_its_name(tmp_path):
    site = built_site(
        tmp_path,
        {"a.toml": small(design_sheet=True), "_site.toml": 'name = "Riegos del Valle"\nlanguage = "es"'},
    )
    text = text_of(site / "a/design.pdf")
    assert text.startswith("Riegos del Valle") and "Lámina neta" in text and "Revisado por" in text
