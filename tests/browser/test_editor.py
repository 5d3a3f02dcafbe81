"""The editor, used as a person would use it."""

import io
import re
import tomllib
from contextlib import contextmanager
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import reportgen
from tests.browser.checks import assert_accessible_and_whole
from tests.support import command, small, write

LONG = {"timeout": 120_000}
KML = b"""<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Yard</name><Polygon><outerBoundaryIs>
<LinearRing><coordinates>0,0 0.0004,0 0.0004,0.0003 0,0.0003 0,0</coordinates></LinearRing>
</outerBoundaryIs></Polygon></Placemark></kml>"""
WEATHER = "date,ETo (mm),rain (mm)\n" + "".join(
    f"{date(2027, 1, 1) + timedelta(n)},4,0\n" for n in range(365)
)
NOTE_CURRENT_FIGURES = """() => {
  window.currentFigures = new Set();
  const results = document.querySelector("#results");
  const note = () => results.matches(".stale") || currentFigures.add(results.querySelector("dd").textContent);
  new MutationObserver(note).observe(results, { attributeFilter: ["class"] });
}"""


def field(page, name):
    return page.locator(f'#form [name="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def type_in(page, name, text):
    field(page, name).fill(text)
    field(page, name).blur()


def save(page):
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Saved.", **LONG)


def shown_du(page):
    text = page.locator("#results:not(.stale) #figures dd").first.inner_text(**LONG)
    return float(text.split()[0]) / 100


@contextmanager
def held_back(page, action):
    """Holds up the next request for an action, and gives the function that has it answered."""
    held = []

    def let_go():
        with page.expect_request_finished(lambda request: request == held[0].request, **LONG):
            held[0].continue_()

    page.route(f"**/{action}", lambda route: route.continue_() if held else held.append(route))
    yield let_go
    for _ in range(3000):
        if held:
            return
        page.wait_for_timeout(10)
    pytest.fail(f"the page never asked for {action}")


@pytest.fixture
def editing(serve, visit, source):
    def opened(text, **options):
        page = visit(serve(write(source, {"a.toml": text}), "--edit") + "_edit/", 1300, **options)
        shown_du(page)
        return page, source / "a.toml"

    return opened


def test_from_a_new_project_to_a_pdf_without_touching_a_file(serve, visit, tmp_path):
    command("new", tmp_path / "farm")
    address = serve(tmp_path / "farm", "--edit")
    page = visit(f"{address}_edit/", 1300)
    expect(field(page, "field.length")).to_have_value("90 m")
    type_in(page, "title", "The yard")
    uploads = {"Yard 2.KML": KML, "station.csv": WEATHER.encode()}
    page.get_by_label("Add a boundary").set_input_files(
        [
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            for name, data in uploads.items()
        ]
    )
    expect(field(page, "field.boundary")).to_have_value("data/Yard-2.kml", **LONG)
    expect(field(page, "field.length")).to_have_value("")
    type_in(page, "lateral.length", "30 m")
    type_in(page, "sprinkler.model", "impact-5/32")
    type_in(page, "crop.name", "potato")
    expect(page.locator('details[data-name="crop"]')).to_contain_text("needs a [soil] table", **LONG)
    field(page, "soil.texture").select_option("loam")
    press(page, "Place a hydrant")
    page.locator("#map").click()
    expect(page.get_by_role("button", name="Hydrant 1")).to_be_focused()
    save(page)
    live = page.frame_locator("iframe")
    expect(live.get_by_role("heading", name="The yard")).to_be_visible(**LONG)
    expect(live.get_by_role("link", name="Season booklet")).to_be_visible()
    pdf = page.request.get(live.get_by_role("link", name="PDF").evaluate("link => link.href")).body()
    text = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    assert "The yard" in text and "H1" in text and "5/32" in text
    result = page.request.get(f"{address}my-field/result.json").json()
    # On the equator a degree is 111,319 m east and 110,574 m north.
    assert result["field"]["area_m2"] == pytest.approx(44.53 * 33.17, rel=0.002)
    assert result["hose"]["hydrants_m"] == [pytest.approx([22.3, 16.6], abs=0.5)]


def test_evenness_follows_a_drag_or_a_key_and_a_save_can_be_undone(editing):
    page, file = editing(small())
    original, before = file.read_bytes(), shown_du(page)
    one, corner = (page.locator(name).bounding_box() for name in ("#position-0", "#corner-0"))
    page.locator("#position-0").hover()
    page.mouse.down()
    page.mouse.move((one["x"] + corner["x"]) / 2 + 13, one["y"] + 13, steps=3)  # half way to x = 0
    page.mouse.up()
    for key in ("r", "ArrowDown", "ArrowDown"):
        page.locator("#position-1").press(key)
    after = shown_du(page)
    assert file.read_bytes() == original
    save(page)
    result = reportgen.run(file)
    assert abs(after - before) > 0.02 and after == pytest.approx(result["metrics"]["du"], abs=0.0006)
    moved = [(one["x_m"], one["y_m"], one["angle_deg"]) for one in result["positions"]]
    assert moved == [pytest.approx((10, 2, 0), abs=0.3), pytest.approx((20, 17, 15))]
    for width in (1300, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert_accessible_and_whole(page)
    press(page, "Undo last save")
    expect(page.locator("#status")).to_contain_text("undone")
    assert file.read_bytes() == original and shown_du(page) == before


@pytest.mark.parametrize("asks", ["splice", "check"])
def test_a_plan_that_a_later_change_overtook_is_never_shown_as_current(editing, asks):
    page, file = editing(small())
    page.evaluate(NOTE_CURRENT_FIGURES)
    with held_back(page, "plan") as let_plan_go:
        page.locator("#position-1").press("r")
    with held_back(page, asks) as let_change_go:
        if asks == "splice":
            page.locator("#position-1").press("Shift+ArrowDown")
        else:
            type_in(page, "supply.pressure", "250 kPa")
    let_plan_go()
    let_change_go()
    after = shown_du(page)
    save(page)
    assert after == pytest.approx(reportgen.run(file)["metrics"]["du"], abs=0.0006)
    assert len(page.evaluate("[...currentFigures]")) == 1


def test_no_figures_stand_for_a_change_that_could_not_be_checked(editing):
    page, file = editing(small(), expected=(409,))
    file.write_text(file.read_text().replace("Small field", "Renamed"))
    type_in(page, "supply.pressure", "250 kPa")
    expect(page.locator("#trouble")).to_contain_text("changed outside")
    expect(page.locator("#results:not(.stale) #figures")).to_be_empty()
    press(page, "Load the new file, and keep my changes")
    after = shown_du(page)
    save(page)
    assert after == pytest.approx(reportgen.run(file)["metrics"]["du"], abs=0.0006)


def test_an_outline_and_a_mainline_are_drawn_by_keyboard(editing):
    page, file = editing(small(layout=None, field={"length": "20 m"}, water={"cover": "50 %"}))

    def draw(what, *legs):
        page.get_by_role("button", name=what).press("Enter")
        for leg in legs:
            for letter in leg:
                page.keyboard.press(
                    "Shift+Arrow" + {"L": "Left", "R": "Right", "U": "Up", "D": "Down"}[letter]
                )
            page.keyboard.press("Enter")
        page.get_by_role("button", name="Finish").press("Enter")

    # The cross starts in the middle, and each step is 5 m.
    draw("Draw the outline", "LLDD", "RRRR", "UUUU", "LL")
    draw("Draw the mainline", "LLDD", "RRRR")
    page.get_by_role("button", name="Corner 4").press("Delete")
    expect(page.locator(".handle.corner")).to_have_count(3)
    save(page)
    data = tomllib.loads(file.read_text())
    assert data["field"] == {"outline": [[0, 0], [20, 0], [20, 20]], "outline_unit": "m"}
    assert (data["mainline"]["from"], data["mainline"]["to"]) == (["0 m", "0 m"], ["20 m", "0 m"])


def test_a_fault_shows_at_its_field_and_a_change_outside_is_not_overwritten(editing):
    page, file = editing(small(), expected=(404, 409, 422))  # a new scenario has no page until it is built
    original = file.read_text()
    type_in(page, "supply.pressure", "60")
    expect(field(page, "supply.pressure")).to_have_accessible_description(re.compile("needs a unit"))
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Not saved.")
    type_in(page, "supply.pressure", "60 psi")
    expect(page.locator("#status")).to_have_text("Not saved yet.")
    file.write_text(outside := original.replace("Small field", "Renamed"))
    press(page, "Save")
    expect(page.locator("#trouble")).to_contain_text("changed outside")
    assert file.read_text() == outside
    press(page, "Load the new file, and keep my changes")
    expect(field(page, "title")).to_have_value("Renamed")
    save(page)
    assert file.read_text() == outside.replace("420 kPa", "60 psi")
    press(page, "New…")
    page.get_by_label("Its title").fill("Río Bajo")
    page.get_by_label("Start from").select_option("Forty acres on a mainline")
    press(page, "Create")
    expect(field(page, "title")).to_have_value("Río Bajo")
    assert shown_du(page) == pytest.approx(0.8, abs=0.01) and (file.parent / "río-bajo.toml").is_file()
