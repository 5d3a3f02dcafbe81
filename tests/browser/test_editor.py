"""The editor, used as a person would use it."""

import io
import re
import tomllib
from contextlib import ExitStack, contextmanager
from datetime import date

import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

import reportgen
from reportgen.building.editor.routes import editor
from reportgen.building.options import BuildOptions
from reportgen.building.preview import Preview
from reportgen.building.server import listening, preview_app
from tests.browser.checks import assert_accessible_and_whole
from tests.support import command, places, small, write

LONG = {"timeout": 120_000}
KML = b"""<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Yard</name><Polygon><outerBoundaryIs>
<LinearRing><coordinates>0,0 0.0004,0 0.0004,0.0003 0,0.0003 0,0</coordinates></LinearRing>
</outerBoundaryIs></Polygon></Placemark></kml>"""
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
def editing(visit, source):
    """Opens the editor of one scenario, whose site is never built."""

    def opened(text, **options):
        write(source, {"a.toml": text})
        app = preview_app(Preview([source], source.parent / "site", BuildOptions(), print))
        app.register_blueprint(editor([source]))
        pages.append(visit(servers.enter_context(listening(app, 0)) + "_edit/", 1300, **options))
        shown_du(pages[-1])
        return pages[-1], source / "a.toml"

    pages = []
    with ExitStack() as servers:
        yield opened
        for page in pages:
            page.context.close()


def aerial():
    Image.new("RGB", (800, 400), "green").save(picture := io.BytesIO(), "PNG")
    return picture.getvalue()


def drop(page, files):
    uploads = [
        {"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files.items()
    ]
    page.get_by_label("Add a boundary").set_input_files(uploads)


def test_from_a_new_project_to_a_season_s_pdf_for_hay_on_a_ditch_turn(serve, visit, tmp_path):
    command("new", tmp_path / "farm")
    address = serve(tmp_path / "farm", "--edit", "--jobs", "1")
    page = visit(f"{address}_edit/", 1300)
    expect(field(page, "field.length")).to_have_value("90 m", **LONG)
    page.evaluate("window.typed = ''; addEventListener('input', (event) => (typed += event.target.value))")
    type_in(page, "crop.name", "alfalfa")
    expect(page.locator('details[data-name="crop"]')).to_contain_text("needs a [soil] table", **LONG)
    type_in(page, "title", "The yard")
    drop(page, {"Yard 2.KML": KML, "air.png": aerial(), "air.pgw": b"1e-6 0 0 -1e-6 -0.0002 0.00035"})
    expect(field(page, "field.boundary")).to_have_value("data/Yard-2.kml", **LONG)
    expect(field(page, "field.length")).to_have_value("", **LONG)
    page.get_by_label("When the water is yours: how").select_option("In turns, as on a ditch")
    for label, text in (
        ("One turn starts", "2027-06-07T06:00"),
        ("It comes every", "7 days"),
        ("It lasts", "4 days"),
    ):
        page.get_by_label(label).fill(text)
    type_in(page, "crop.planted", "2027-06-07")
    type_in(page, "crop.until", "2027-07-18")
    press(page, "Add to Days of cutting")
    page.get_by_label("Days of cutting 1", exact=True).fill("2027-07-06")
    field(page, "soil.texture").select_option("loam")
    for name, text in (("weather.eto", "3 mm/day"), ("weather.rain", "20 mm")):
        for month in field(page, name).locator("input").all():
            month.fill(text)
    page.get_by_label("When someone can move pipe: how").select_option("By day of the week")
    field(page, "work.hours").get_by_label("Any day not filled in").fill("6 am to 8 pm")
    field(page, "work.hours").get_by_label("Sunday").fill("off")
    press(page, "Place the water")
    page.locator("#map").click()
    type_in(page, "lateral.length", "30 m")
    for _ in range(3):
        press(page, "Place a position")
        page.locator("#cursor-0").press("Enter")
    for index, y in enumerate(("4", "16.5", "29")):
        page.locator(f"#position-{index}").focus()
        page.locator("#point [name=y]").fill(y)
    type_in(page, "water.max_rate", "30 mm/h")
    type_in(page, "water.min_depth", "")
    save(page)
    expect(page.locator("#building")).to_contain_text("being built")
    expect(page.locator("iframe")).to_be_hidden()
    live = page.frame_locator("iframe")
    expect(live.get_by_role("heading", name="The yard")).to_be_visible(**LONG)
    expect(page.locator("#plan p").first).not_to_have_class("pending", **LONG)
    expect(live.locator("body")).to_contain_text(page.locator("#plan p").first.inner_text())
    assert not re.search(r"[][{}]", page.evaluate("typed"))
    pdf = page.request.get(live.get_by_role("link", name="PDF").first.evaluate("link => link.href")).body()
    text = " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(pdf)).pages)
    assert "The yard" in text and "Jul" in text and re.search("[Cc]ut", text)
    assert b"/DCTDecode" in pdf  # the aerial picture, as a JPEG
    data = tomllib.loads((tmp_path / "farm" / "scenarios" / "my-field.toml").read_text())
    assert data["supply"]["hours"] == {"from": "2027-06-07T06:00", "every": "7 days", "lasts": "4 days"}
    assert (data["crop"]["cuttings"], data["work"]["hours"]["sunday"]) == ([date(2027, 7, 6)], "off")
    expect(page.locator("#area")).to_contain_text("0.148 ha")  # 0.0004° by 0.0003° on the equator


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
    expect(page.locator("#status")).to_have_text("Not saved yet.")
    assert file.read_bytes() == original
    press(page, "Discard changes")
    expect(page.locator("#status")).to_contain_text("discarded")
    assert shown_du(page) == before


@pytest.mark.parametrize("change", ["drag", "typing"])
def test_a_plan_that_a_later_change_overtook_is_never_shown_as_current(editing, change):
    page, file = editing(small())
    page.evaluate(NOTE_CURRENT_FIGURES)
    with held_back(page, "plan") as let_plan_go:
        page.locator("#position-1").press("r")
    with held_back(page, "check") as let_change_go:
        if change == "drag":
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
    page, _ = editing(small(), expected=(500,))
    page.route("**/check", lambda route: route.fulfill(status=500))
    type_in(page, "supply.pressure", "250 kPa")
    expect(page.locator("#trouble")).to_contain_text("refused")
    expect(page.locator("#results:not(.stale) #figures")).to_be_empty()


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
    page, file = editing(small(), expected=(409, 422))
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


def test_typing_outlasts_a_reload_and_a_new_token_and_undo_is_each_tab_s_own(editing):
    page, file = editing(small(), expected=(403, 409))
    page.on("dialog", lambda dialog: dialog.accept())
    field(page, "supply.max_flow").fill("300 L/m")
    page.reload()
    expect(field(page, "supply.max_flow")).to_have_value("300 L/m")
    field(page, "supply.max_flow").fill("300 L/min")
    page.locator("#position-0").focus()
    page.locator("#point [name=x]").fill("19")
    page.route("**/save", lambda route: route.fulfill(status=403), times=1)  # as a restarted server does
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_have_text("Saved.", **LONG)
    assert "300 L/min" in file.read_text() and '"19 m"' in file.read_text()

    other = page.context.new_page()
    other.goto(page.url)
    expect(field(other, "title")).to_have_value("Small field")
    expect(other.locator("#undo")).to_be_disabled()
    type_in(other, "title", "Theirs")
    save(other)
    saved = file.read_text()
    press(page, "Undo last save")
    expect(page.locator("#trouble")).to_contain_text("changed outside")
    assert file.read_text() == saved
    press(other, "Undo last save")
    expect(other.locator("#status")).to_have_text("Not saved yet.")
    assert "Theirs" not in file.read_text()
    press(other, "Redo")
    expect(other.locator("#status")).to_have_text("That was done again.")
    assert file.read_text() == saved

    type_in(other, "title", "Mine")
    file.write_text(saved.replace("Theirs", "Outside"))
    press(other, "Save")
    press(other, "Load the new file, and keep my changes")
    other.get_by_label("The file's: Outside").check()
    assert_accessible_and_whole(other)
    press(other, "Keep these")
    expect(field(other, "title")).to_have_value("Outside")


def test_a_remedy_is_applied_and_a_fault_under_more_is_brought_out(editing):
    page, _ = editing(
        small(work={"pump_timer": False}, layout={"positions": places((20, 2), (20, 18), run_time="20 min")})
    )
    expect(page.locator("#plan")).to_contain_text("does not meet")
    page.get_by_role("button", name="Apply").first.click(**LONG)
    expect(page.locator("#plan")).to_contain_text("meets every limit", **LONG)
    page.locator("#corner-2").press("ArrowUp")
    page.locator('[data-name="field"] .more summary').click()
    type_in(page, "field.slope", "2")
    page.locator('[data-name="field"] .more summary').click()
    page.locator("#trouble").get_by_role("button", name="Slope").click()
    expect(field(page, "field.slope")).to_be_focused()


def test_a_picture_is_scaled_and_the_map_zooms_and_pans(editing):
    page, file = editing(small())
    drop(page, {"air.png": aerial()})
    press(page, "Scale the picture")
    page.locator("#cursor-0").press("Enter")
    for key in ("Shift+ArrowRight", "Enter"):  # 5 m, or 100 pixels as the picture first lies
        page.keyboard.press(key)
    page.get_by_label("How far apart").fill("10")
    press(page, "Finish")
    save(page)
    points = tomllib.loads(file.read_text())["field"]["picture_points"]
    assert points == [
        {"pixel": [400, 200], "at": ["20 m", "10 m"]},
        {"pixel": [500, 200], "at": ["30 m", "10 m"]},
    ]
    expect(page.locator("#map image[href^='data:image/jpeg']")).to_be_visible()

    def corner_across():
        return page.locator("#corner-1").bounding_box()["x"] - page.locator("#corner-0").bounding_box()["x"]

    before = corner_across()
    press(page, "Zoom in")
    assert corner_across() == pytest.approx(1.5 * before, rel=0.01)
    left = page.locator("#corner-0").bounding_box()["x"]
    page.locator("#map").press("ArrowLeft")
    assert page.locator("#corner-0").bounding_box()["x"] > left


def test_a_field_is_picked_on_the_map_and_a_design_is_cancelled(editing):
    page, _ = editing(small())
    yard = re.search(rb"<Placemark>.*</Placemark>", KML, re.DOTALL)[0]
    paddock = yard.replace(b"Yard", b"Paddock").replace(b"0.0004", b"-0.0006")
    drop(page, {"farm.kml": KML.replace(yard, yard + paddock)})
    page.get_by_role("button", name="Paddock (").click()
    expect(page.locator("#area")).to_contain_text("0.222 ha")  # 66.8 m by 33.2 m
    press(page, "Design a system")
    expect(page.locator("#design")).to_contain_text("Designing")
    with page.expect_response("**/cancel"):
        page.locator("#design").get_by_role("button", name="Cancel").click()
    expect(page.locator("#design")).to_have_text("Cancelled.")
